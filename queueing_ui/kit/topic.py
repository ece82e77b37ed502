"""All that there is to say of a topic. The page, a drag, Compare, the report and the command run it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from queueing_ui.kit.blocks import Advice, Answer, Block, Figure
from queueing_ui.kit.factor import Factor
from queueing_ui.kit.forms import Button, Form, WhatIf, next_step
from queueing_ui.kit.section import Section
from queueing_ui.kit.starts import Start
from queueing_ui.kit.workspace import Workspace

WORKING = "Working it out"
HOW_MANY = "How many"
OVER_TIME = "Files, rotas and hires"
ARRANGEMENTS = "Teams and bottlenecks"
TEACHING = "Teaching"


class Stage(NamedTuple):
    """It gives None where it has nothing to show sooner than the next. `doing` is for the progress bar."""

    answer: Callable[[Any], Answer | None]
    doing: str = WORKING


class Upkeep(NamedTuple):
    """Sections that follow from a topic's inputs, and are stored for other topics to read. They are worked
    out before its own page is drawn, and before any page that reads the `section` while it `is_in_use`."""

    section: str
    work_out: Callable[[Any], Mapping[str, Section]]
    is_in_use: Callable[[Any], bool] = lambda _: True
    doing: str = WORKING


class Standing(NamedTuple):
    """How one plan does. Plans are ranked by their first figure, after those with no `fault`."""

    figures: list[Figure]
    fault: str = ""
    caveat: str = ""


class Pins(NamedTuple):
    """How a topic's plans are named and compared. `differences` words what its inputs alone would not."""

    noun: str
    plural: str
    standing: Callable[[Any], Standing]
    differences: Callable[[Any, Any], list[str]] = lambda _base, _other: []


class Report(NamedTuple):
    """A topic that `is_worked_on` is in a report unless it is taken out."""

    is_worked_on: Callable[[Any], object]
    lists_inputs: bool = True


class Example(NamedTuple):
    """It replaces the plan. The changes to a section may be a function of the workspace so far."""

    trade: str
    title: str
    story: str
    sections: Mapping[str, Mapping[str, Any] | Callable[[Workspace], Mapping[str, Any]]]
    page: str = ""

    def applied_to(self, workspace: Workspace) -> Workspace:
        workspace = workspace.afresh()
        for section, values in self.sections.items():
            workspace = workspace.changed(section, **(values(workspace) if callable(values) else values))
        return workspace


def _nothing(_: Workspace, __: Answer) -> Form:
    return ()


class Forms(NamedTuple):
    """A page's controls, from top to bottom. Those that are functions of the answer are drawn after it.

    The `editors` stand between the figures and the charts, unless they are `under_the_charts`. With
    `what_ifs`, which may be empty, the page also has Undo and Reset.
    """

    sidebar: Form = ()
    above: Form = ()
    what_ifs: Callable[[Workspace, Answer], Mapping[str, WhatIf] | None] = lambda _workspace, _answer: None
    actions: Callable[[Workspace, Answer], Form] = _nothing
    before_editors: Callable[[Workspace, Answer], Form] = _nothing
    editors: Form = ()
    under_the_charts: bool = False
    below: Callable[[Workspace, Answer], Form] = _nothing
    in_details: Mapping[str, Form] = {}
    ending: Form = ()


@dataclass(frozen=True, eq=False, kw_only=True)
class Topic:
    """`name` is that of its script in `pages/`, and of its pins. It reads the fields of `inputs`.

    `first_looks` are rougher answers, the quickest first, that are shown until the `answer` is ready. If it
    `follows_a_drag`, the first of them is also drawn while a slider is in hand. `if_stopped` gives what can
    be said once the visitor has stopped the work. The `factors` are what its advice may turn on, and with
    `shows_changes` each figure stands beside the baseline's.

    A `doubt` is an open question about its inputs, which every plan and report then repeats. `titles` are
    its words for the core's names of inputs.
    """

    name: str
    title: str
    address: str
    group: str
    inputs: type[Any]
    answer: Callable[[Any], Answer]
    forms: Forms
    doing: str = WORKING
    first_looks: Sequence[Stage] = ()
    if_stopped: Callable[[Any], Answer | None] | None = None
    upkeep: Upkeep | None = None
    follows_a_drag: bool = False
    shows_changes: bool = False
    factors: Callable[[Any, Advice], Iterable[Factor]] = lambda _inputs, _advice: ()
    pins: Pins | None = None
    pins_the_line: bool = False
    report: Report | None = None
    examples: Sequence[Example] = ()
    starts: Sequence[Start] = ()
    doubt: Callable[[Workspace], str] = lambda _: ""
    glossary: Callable[[], Sequence[Block]] = tuple
    titles: Mapping[str, str] = field(default_factory=dict)

    @property
    def stages(self) -> tuple[Stage, ...]:
        return (*self.first_looks, Stage(self.answer, self.doing))


def pin_and_compare(label: str, name: str, kind: type[Any]) -> Button:
    """A last step, to Compare. The plan of the topic of this `name` is pinned, unless one of its kind is."""

    def carry(workspace: Workspace) -> Workspace:
        if workspace.compare.names_pinned(name):
            return workspace.changed("compare", showing=name)
        pinning = workspace.compare.pinning_plan(name, "Today", workspace.inputs(kind))
        return workspace.changed("compare", **pinning)

    return next_step(label, "compare", carry)
