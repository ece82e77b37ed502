"""The frames of a drag, for every slider that each page draws."""

import gc
import json
from dataclasses import replace
from unittest.mock import Mock

import pytest
from starlette.datastructures import QueryParams

from queueing_core.base import work
from queueing_ui import routes
from queueing_ui.kit.axes import with_fixed_axes
from queueing_ui.widgets import classroom, frames, scenes
from queueing_ui.workspace.sections import DEFAULT
from tests.ui.pages import NONSENSE, opened, scenes_of, visit_of, words_of


@pytest.fixture(autouse=True)
def unhurried(monkeypatch):
    monkeypatch.setattr(frames, "FRAME_SECONDS", 600)


def frames_of(page, workspace=DEFAULT):
    return visit_of(opened(page, workspace)).run.frames


def axes(scene):
    layouts = {block["title"]: block["figure"]["layout"] for block in scene["blocks"] if "figure" in block}
    return {
        (title, layout[side]["title"]["text"]): layout[side].get("range")
        for title, layout in layouts.items()
        for side in ("xaxis", "yaxis")
    }


@pytest.mark.parametrize(
    "page", ["what_if", "staffing", "blow_up", "pooling", "warm_up", "backlog", "appointments"]
)
def test_a_frame_says_what_the_page_says_on_release(page):
    source = frames_of(page)
    assert source.sliders
    for slider, track in source.sliders.items():
        for stop in (0, len(track.stops) // 3, len(track.stops) - 1):
            frame = json.loads(scenes.as_json(source.frame(slider, stop)))
            app = opened(page, track.control.applied_to(DEFAULT, track.stops[stop]))
            if "refusal" in frame:
                assert app.error or "No staffing" in str(scenes_of(app))
                continue
            assert not NONSENSE.search(" ".join(words_of(frame)))
            [released] = scenes_of(app)
            if ", depending " not in released["sentence"]:
                assert frame["sentence"] == released["sentence"]
            assert [each["value"] for each in frame["figures"]] == [
                each["value"] for each in released["figures"]
            ]


@pytest.mark.parametrize("page", ["what_if", "blow_up", "pooling"])
def test_axes_hold_still_along_each_slider(page):
    source = frames_of(page)
    for slider, track in source.sliders.items():
        seen = axes(scenes.scene_of(with_fixed_axes(source.now)))
        for stop in range(0, len(track.stops), 9):
            frame = source.frame(slider, stop)
            for axis, reach in axes(frame).items() if "blocks" in frame else ():
                assert seen.setdefault(axis, reach) == reach, (slider, stop, axis)


def test_past_full_load_the_line_grows_by_what_cannot_be_served():
    source = frames_of("what_if")
    stop = source.sliders["line.arrival_rate"].stops.index(8.0)
    line = source.frame("line.arrival_rate", stop)["blocks"][0]["figure"]["data"][0]
    assert line["x"][-1] == 5 and line["y"][-1] == pytest.approx((8 - 6) * 300, rel=0.01)


def test_a_slow_frame_is_given_up(monkeypatch):
    def never_done(_):
        while True:
            work.check()

    source = frames_of("what_if")
    source.request = source.request._replace(topic=replace(source.request.topic, answer=never_done))
    monkeypatch.setattr(frames, "FRAME_SECONDS", 0.01)
    assert source.frame("line.servers", 5) == {"isSlow": True}


def test_frames_are_only_for_the_visit_that_holds_them():
    source = frames_of("what_if")
    source = frames.Frames(source.request, source.workspace, source.now, source.sliders, source.memory)
    token = source.token

    def asked(query, token=token):
        return routes._frames(Mock(headers={"X-Frames": token}, query_params=QueryParams(query)))

    assert "With 4 servers" in json.loads(asked("slider=line.servers&stop=3").body)[0]["sentence"]
    for stop in ("", "-1", "999", "x"):
        assert asked(f"slider=line.servers&stop={stop}").status_code == 400
    assert asked("slider=other&stop=1").status_code == 404
    assert asked("slider=line.servers&stop=3", "guess").status_code == 404
    del source
    gc.collect()
    assert asked("slider=line.servers&stop=3").status_code == 404


@pytest.mark.parametrize(("host", "has_code"), [("localhost", False), ("planner.example", True)])
def test_a_qr_code_is_shown_only_for_an_address_that_phones_can_reach(host, has_code, monkeypatch):
    address = f"http://{host}:8501/blow-up?embed=true"
    monkeypatch.setattr(classroom, "link", lambda **_: address)
    monkeypatch.setattr(classroom.segno, "make", make := Mock(wraps=classroom.segno.make))
    app = opened("blow_up")
    app.session_state["classroom"] = True
    app.run()
    assert not app.exception and len(app.get("image") or app.get("imgs")) == has_code
    assert any("--host 0.0.0.0" in each.value for each in app.caption) != has_code
    assert [call.args[0] for call in make.call_args_list] == [address] * has_code
