"""The answer at other stops of the slider in hand. The browser asks for these during a drag, over plain
HTTP, so that no script has to run."""

import secrets
import threading
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from weakref import WeakValueDictionary

from queueing_core import InputError
from queueing_core.base import limits, work
from queueing_ui.kit import runner
from queueing_ui.kit.axes import with_fixed_axes
from queueing_ui.kit.blocks import Answer, Chart
from queueing_ui.kit.memory import Memory
from queueing_ui.kit.workspace import Workspace
from queueing_ui.widgets.scenes import Scene, scene_of
from queueing_ui.widgets.visit import Slider
from queueing_ui.workspace.topics import explain

# A frame that takes longer, which is one that needs a long simulation, waits for the slider's release.
FRAME_SECONDS = 0.25
BATCH_SECONDS = 0.06  # after which the browser gets what there is, and says where the hand is now

# The visitor's session holds these, so they go when the visitor does.
BY_TOKEN: WeakValueDictionary[str, "Frames"] = WeakValueDictionary()


@dataclass(eq=False)
class Frames:
    """They start from `now`, which is the answer on the page to this `request`."""

    request: runner.Request
    workspace: Workspace
    now: Answer
    sliders: Mapping[str, Slider]
    memory: Memory
    token: str = field(default_factory=secrets.token_urlsafe)
    _axes: dict[str, dict[str, Chart]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        BY_TOKEN[self.token] = self

    def batch(self, slider: str, stops: Sequence[int]) -> list[Scene]:
        """The first of these stops, and as many more as there is time for."""
        began = time.perf_counter()
        found = list[Scene]()
        for stop in stops:
            found.append(self.frame(slider, stop) | {"stop": stop})
            if time.perf_counter() - began > BATCH_SECONDS:
                break
        return found

    def frame(self, slider: str, stop: int) -> Scene:
        try:
            answer = self._answer_at(slider, stop)
        except InputError as error:
            return {"refusal": explain(error)}
        except work.Cancelled:
            return {"isSlow": True}
        return scene_of(with_fixed_axes(answer, self._held(slider, list(_charts(answer)))))

    def _answer_at(self, key: str, stop: int) -> Answer:
        slider = self.sliders[key]
        moved = slider.control.applied_to(self.workspace, slider.stops[stop])
        request = self.request._replace(
            inputs=moved.inputs(self.request.topic.inputs),
            is_asking=any(ask.answers for ask in self.now.asks),
        )
        progress = work.Work("", limits.MAX_PAGE_STATES, limits.MAX_PAGE_PRESENT)
        timer = threading.Timer(FRAME_SECONDS, progress.cancel)
        timer.start()
        try:
            with work.doing(progress), self.memory.in_use():
                return runner.soonest(request).answer
        finally:
            timer.cancel()

    def _held(self, slider: str, titles: Sequence[str]) -> dict[str, Chart]:
        """The charts on the page. One that only appears during the drag takes its axes from an end of the
        slider, where it is at its largest."""
        if all(title in _charts(self.now) for title in titles):
            return _charts(self.now)
        if slider not in self._axes:
            held: dict[str, Chart] = {}
            for end in (0, -1):
                with suppress(InputError, work.Cancelled):
                    held |= _charts(self._answer_at(slider, end))
            self._axes[slider] = held | _charts(self.now)
        return self._axes[slider]


def _charts(answer: Answer) -> dict[str, Chart]:
    return {block.title: block for block in answer.blocks if isinstance(block, Chart)}
