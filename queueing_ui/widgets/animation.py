"""Two lines side by side, played in the browser."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from queueing_ui.assets import asset
from queueing_ui.kit.numbers import time_unit
from queueing_ui.topics.lessons.films import MOST_SERVERS
from queueing_ui.widgets import waiting


def show(
    make: Callable[..., list[dict[str, Any]]],
    arguments: tuple[Any, ...],
    service_seconds: float,
    caption: str,
) -> None:
    films = waiting.result_of("films", (make, arguments), lambda: make(*arguments))
    unit, seconds = time_unit(service_seconds)
    player = st.components.v2.component(
        "animated_line", html=asset("animation.html"), js=asset("animation.js")
    )
    player(key="film", data={"films": films, "service": service_seconds / seconds, "unit": unit})
    st.caption(
        f"{caption} Orange is waiting, blue is being served. Simulated, with at most {MOST_SERVERS} servers."
    )
