"""What the live answer fetches from this server: its scripts, and the frames of a drag."""

import gzip
from collections.abc import Callable
from functools import cache, partial

from plotly.offline import get_plotlyjs
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from queueing_ui.assets import asset
from queueing_ui.widgets import frames, pieces, scenes

_MOST_STOPS = 16
_JAVASCRIPT = "text/javascript; charset=utf-8"


@cache
def _packed_plotly() -> bytes:
    return gzip.compress(get_plotlyjs().encode(), compresslevel=6)


def _caching(request: Request) -> dict[str, str]:
    """A browser may keep a script for good, unless it asked for another version than the one that it gets."""
    if request.path_params["version"] == pieces.script_version():
        return {"Cache-Control": "public, max-age=31536000, immutable"}
    return {"Cache-Control": "no-store"}


def _script(name: str, request: Request) -> Response:
    return Response(asset(name), media_type=_JAVASCRIPT, headers=_caching(request))


def _plotly(request: Request) -> Response:
    kept = _caching(request)
    if "gzip" not in request.headers.get("Accept-Encoding", ""):
        return Response(get_plotlyjs(), media_type=_JAVASCRIPT, headers=kept)
    packed = {"Content-Encoding": "gzip", "Vary": "Accept-Encoding"}
    return Response(_packed_plotly(), media_type=_JAVASCRIPT, headers=kept | packed)


def _frames(request: Request) -> Response:
    """The token is in a header, to keep it out of access logs."""
    source = frames.BY_TOKEN.get(request.headers.get("X-Frames", ""))
    slider, asked = request.query_params.get("slider", ""), request.query_params.getlist("stop")
    if source is None or slider not in source.sliders:
        return Response(status_code=404)
    stops = {str(stop): stop for stop in range(len(source.sliders[slider].stops))}
    if not 0 < len(asked) <= _MOST_STOPS or not stops.keys() >= set(asked):
        return Response(status_code=400)
    found = scenes.as_json(source.batch(slider, [stops[stop] for stop in asked]))
    return Response(found, media_type="application/json", headers={"Cache-Control": "no-store"})


# Each script is named, so that no address of Streamlit's can match under a base path that ends in "live".
_ENDPOINTS: dict[str, Callable[[Request], Response]] = {
    "/live/frames": _frames,
    "/live/{version}/plotly.js": _plotly,
    **{f"/live/{{version}}/{name}": partial(_script, name) for name in pieces.SCRIPTS},
}
# Streamlit does not put its base path before these, and has not read its settings when they are made.
ROUTES = [
    Route(base + path, endpoint) for base in ("", "/{base:path}") for path, endpoint in _ENDPOINTS.items()
]
