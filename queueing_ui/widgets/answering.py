"""A topic's answer on its page, from its first look to its last stage.

The sentence, figures and charts travel as one *scene*, from one fragment. When a slider is let go only that
fragment runs, unless something else on the page has to change too. During the drag the browser shows frames.
"""

from contextlib import suppress

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from queueing_core import InputError
from queueing_ui.kit import runner
from queueing_ui.kit.axes import with_fixed_axes
from queueing_ui.kit.blocks import Answer
from queueing_ui.kit.escape import markdown
from queueing_ui.kit.memory import Memory
from queueing_ui.kit.topic import Topic
from queueing_ui.widgets import display, forms, pieces, scenes, state, waiting, way_back
from queueing_ui.widgets.frames import Frames
from queueing_ui.widgets.sliders import ANSWER_FRAGMENT
from queueing_ui.widgets.visit import this_visit
from queueing_ui.workspace.sections import pinned_baseline
from queueing_ui.workspace.topics import explain

_NEXT_STAGE = "next stage"


class Answering:
    """Making one draws the sentence. Make it after the controls, whose refused entries it has to know of.

    While one is refused, or the inputs have no answer, the last answer stays, marked as out of date.
    """

    answer: Answer

    def __init__(self, topic: Topic) -> None:
        self._topic = topic
        self._run = this_visit().run
        self._next_stage: int | None = None
        self._request: runner.Request | None = None
        with st.container(key="out-of-date"):
            self._work_out_or_explain()
        self._drawn = self._outline() if topic.follows_a_drag else None
        st.fragment(self._scene, key=ANSWER_FRAGMENT)()
        self._place_for_progress: DeltaGenerator = st.container(key="next-stage")

    def finish(self) -> None:
        """Once the page is drawn: work out the next stage if there is one, and draw the page again."""
        if self._next_stage is None:
            run = self._run
            run.can_follow = self._topic.follows_a_drag and not (run.is_out_of_date or run.has_a_download)
        elif not state.problems():
            with self._place_for_progress, suppress(waiting.Stopped):
                self._work_out_the_next_stage()
                st.rerun()

    def _work_out_or_explain(self) -> None:
        reasons = state.problems()
        if not reasons:
            try:
                self._work_out()
                return
            except InputError as error:
                reasons = [explain(error)]
        last = this_visit().shown.answers.get(self._topic.name)
        if last:
            st.error(f"**Out of date.** {markdown(' '.join(reasons))}", icon=":material/history:")
        else:
            st.error(markdown(" ".join(reasons)))
        way_back.button(self._topic.name)
        if last is None:
            st.stop()
        self.answer = last
        self._run.is_out_of_date = True

    def _work_out(self) -> None:
        topic = self._topic
        visit = this_visit()
        inputs = state.inputs(topic.inputs)
        with visit.memory.in_use():
            first = runner.latest_known(topic, inputs)
        request = runner.Request(topic, inputs, self._baseline(), self._is_asking())
        try:
            reached = waiting.result_of(
                topic.name,
                (request, first),
                lambda: runner.soonest(request, first),
                topic.stages[first].doing,
            )
        except waiting.Stopped:
            reached = self._so_far(inputs)
        self._request = request
        self.answer = visit.shown.answers[topic.name] = reached.answer
        self._next_stage = reached.stage + 1 if reached.stage < len(topic.first_looks) else None
        if self.answer.advice:
            visit.shown.has_a_question_open = any(ask.answers for ask in self.answer.asks)
        visit.shown.advised = self.answer.advised if self.answer.advice else {}

    def _is_asking(self) -> bool:
        """A worked example asks nothing. Nor does a slider, to be quick, unless a question is open."""
        visit = this_visit()
        if visit.story.is_of_an_example:
            return False
        return not self._run.is_following or visit.shown.has_a_question_open

    def _baseline(self) -> runner.Baseline | None:
        topic = self._topic
        started = state.baseline()
        if not topic.shows_changes:
            return None
        if pinned := pinned_baseline(state.workspace(), topic):
            return pinned
        return runner.Baseline(started.inputs(topic.inputs), "where you started") if started else None

    def _so_far(self, inputs: object) -> runner.Reached:
        """What can be said of work that the visitor has stopped."""
        if_stopped = self._topic.if_stopped
        if if_stopped:
            with this_visit().memory.in_use():
                if answer := if_stopped(inputs):
                    return runner.Reached(answer, len(self._topic.first_looks))
        raise waiting.Stopped

    def _work_out_the_next_stage(self) -> None:
        topic, stage = self._topic, self._next_stage
        assert self._request and stage is not None
        inputs = self._request.inputs
        with suppress(InputError):  # it is remembered, and the page will explain it
            waiting.result_of(
                _NEXT_STAGE,
                (topic, inputs, stage),
                lambda: runner.worked_out(topic, inputs, stage),
                topic.stages[stage].doing,
            )
        this_visit().jobs.forget(_NEXT_STAGE)  # it is run for what it leaves in memory, which may not last

    def _outline(self) -> object:
        """All that is on the page besides the scene."""
        on_page = self._topic.forms
        controls = list(forms.outline((*on_page.sidebar, *on_page.above, *on_page.editors)))
        what_ifs = on_page.what_ifs(state.workspace(), self.answer)
        return controls, list(what_ifs or ()), display.outline(self.answer)

    def _scene(self) -> None:
        if self._run.is_following:
            self._follow()
        answer = self.answer
        extras = {}
        if self._topic.follows_a_drag and self._request:
            memory = Memory(behind=this_visit().memory)
            self._run.frames = Frames(self._request, state.workspace(), answer, self._run.sliders, memory)
            extras = {"token": self._run.frames.token}
        if self._topic.follows_a_drag:
            answer = with_fixed_axes(answer)
        sliders = {key: {"stop": each.stop, "heard": each.heard} for key, each in self._run.sliders.items()}
        scene = scenes.scene_of(answer) | {"marks": display.marks(answer), "sliders": sliders} | extras
        pieces.mount("top", "live.top", scene)
        if self._run.is_following and self._next_stage is not None:
            self._work_out_the_next_stage()
            st.rerun("fragment")

    def _follow(self) -> None:
        """After a slider's release. Whatever the scene alone cannot show is left to the whole page."""
        if display.has_more_open(self.answer):
            st.rerun()
        try:
            self._work_out()
        except InputError:
            st.rerun()
        if self._next_stage is None and self._outline() != self._drawn:
            st.rerun()
