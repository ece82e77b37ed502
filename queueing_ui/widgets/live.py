"""Pages whose answer follows the sliders. No control on such a page may depend on a slider's value.

Streamlit's cost is by the element, so the sentence, figures and charts travel as one: a scene. When a slider
is let go, only its own fragment runs, and sends the new scene. The whole page runs again only if a button
or an open detail has to change too. During the drag the browser shows frames: see `frames.py`.
"""

import hashlib
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache

import plotly
import streamlit as st

from queueing_core import InputError
from queueing_ui.assets import asset
from queueing_ui.kit.blocks import Answer, Topic
from queueing_ui.widgets import display, meeting, scenes, state, waiting
from queueing_ui.widgets.binding import css_class
from queueing_ui.widgets.frames import Frames, Track
from queueing_ui.widgets.visit import this_visit
from queueing_ui.workspace.questions import WhatIf

SCRIPTS = ("live.js", "drawing.js", "hand.js")
_MOUNT = """export default piece => {
  import(location.origin + piece.data.script).then(live => live.mount(piece));
}"""


@dataclass
class LivePage:
    """With a `topic`, the answer follows during a drag as well."""

    work_out: Callable[[], Answer]
    topic: Topic | None
    tracks: dict[str, Track] = field(default_factory=dict)
    values: dict[str, float] = field(default_factory=dict)  # as each slider's own input holds it
    drawn: Answer | None = None
    frames: Frames | None = None

    def slider_drawn(self, key: str, track: Track, value: float) -> None:
        self.tracks[key], self.values[key] = track, value

    def sentence(self) -> Answer:
        """Draws it, and sends the whole scene with it."""
        with display.refusals():
            answer = self.drawn = self.work_out()
        _piece("top", "live.top", self._scene(answer))
        return answer

    def follow(self, slider: str) -> None:
        """From the fragment of a slider that has moved."""
        if self.drawn is None or self._has_more_open(self.drawn):
            st.rerun()
        try:
            with waiting.following_a_slider():
                answer = self.work_out()
        except InputError:
            st.rerun()
        if _buttons_of(answer) != _buttons_of(self.drawn):
            st.rerun()
        _piece("update", f"scene-update.{slider}", self._scene(answer))

    @staticmethod
    def _has_more_open(answer: Answer) -> bool:
        shown = this_visit().shown
        is_checked = answer.check is not None and answer.check == shown.simulated_check
        has_detail = any(st.session_state.get(f"{answer.title}.{title}") for title in answer.details)
        return bool(is_checked or has_detail or shown.is_out_of_date)

    def _scene(self, answer: Answer) -> str:
        scene = scenes.scene_of(answer) | {"time": time.time(), "marks": display.marks(answer)}
        if self.topic:
            baseline = meeting.baseline_for(self.topic.inputs)
            self.frames = Frames(self.topic, state.workspace(), baseline, answer, self.tracks)
            sliders = [
                {"key": key, "cssClass": css_class(key), "stops": len(track.stops), "value": self.values[key]}
                for key, track in self.tracks.items()
            ]
            scene |= {"token": self.frames.token, "sliders": sliders}
        return scenes.as_json(scene)


def _buttons_of(answer: Answer) -> object:
    """What decides the parts of the page that are not in the scene."""
    asked = [(ask.text, ask.path, list(ask.answers)) for ask in answer.asks[:1]]
    return asked, answer.offer, display.can_confirm(answer), bool(answer.check), list(answer.details)


@cache
def script_version() -> str:
    scripts = [plotly.__version__, *map(asset, SCRIPTS)]
    return hashlib.sha256("".join(scripts).encode()).hexdigest()[:12]


def _piece(part: str, key: str, scene: str | None = None) -> None:
    base = f"/{st.get_option('server.baseUrlPath').strip('/')}".rstrip("/")
    component = st.components.v2.component("live_answer", js=_MOUNT, isolate_styles=False)
    component(
        key=key, data={"script": f"{base}/live/{script_version()}/live.js", "part": part, "scene": scene}
    )


def place_for(part: str) -> None:
    """Where the scene's "figures" or "blocks" are drawn."""
    _piece(part, f"live.{part}")


def begin(work_out: Callable[[], Answer], topic: Topic | None = None) -> LivePage:
    """Sliders that are drawn after this are followed."""
    this_visit().shown.live_page = page = LivePage(work_out, topic)
    return page


def answer_to(topic: Topic) -> Callable[[], Answer]:
    return lambda: display.answer_for(topic.inputs, topic.answer)


def show(
    sidebar: Callable[[], None],
    work_out: Callable[[], Answer],
    topic: Topic | None = None,
    extras: display.Extras | None = None,
    questions: Mapping[str, WhatIf] | None = None,
) -> None:
    page = begin(work_out, topic)
    with st.sidebar:
        sidebar()
    answer = page.sentence()
    with st.container(key="live-buttons", gap="xsmall"):
        display.first_question(answer)
        display.actions(answer)
    place_for("figures")
    if questions:
        meeting.buttons(questions)
    place_for("blocks")
    display.details(answer, extras)
