"""All that there is to say of a topic. The page, a drag, Compare, the report and the command run it."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from queueing_ui.kit.blocks import Advice, Answer, Block
from queueing_ui.kit.factor import Factor
from queueing_ui.kit.forms import Form, WhatIf
from queueing_ui.kit.section import Section
from queueing_ui.kit.starts import Start
from queueing_ui.kit.workspace import Workspace
from queueing_ui.kit.yardstick import Yardstick

WORKING = "Working it out"
# The menu's groups. The pages of the first stand in the bar itself.
FOR_EVERYONE = ""
FOR_MANAGERS = "For managers"
FOR_ANALYSTS = "For analysts"
FOR_TEACHERS = "For teachers"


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


class Pins(NamedTuple):
    """`yardstick` names the one for a pin made on this page, from its inputs and the paths that are tried.
    The first pin says that Today has the inputs that it `confirms`, as the page shows them. What it
    `leaves_out` is in use on the page, but no option can hold it. A page that asks no questions
    `tries` every change to these sections, even to what Today only assumed."""

    yardstick: Callable[[Any, Collection[str]], str]
    confirms: tuple[str, ...] = ()
    tries: tuple[str, ...] = ()
    leaves_out: Callable[[Workspace], list[str]] = lambda _: []


def pinned_for(yardstick: str, **others: Any) -> Pins:
    return Pins(lambda _inputs, _tried: yardstick, **others)


class Report(NamedTuple):
    """A topic that `is_worked_on` is in a report unless it is taken out. A report that opens with it has
    this `title`, if the user gives none. One that `is_only_of_its_page` is not offered on the others."""

    is_worked_on: Callable[[Any], object]
    title: str = ""
    is_only_of_its_page: bool = False


OF_ITS_OWN_PAGE = Report(lambda _: False, is_only_of_its_page=True)


class Claim(NamedTuple):
    """A file that `is_its_own`, by its name and content, goes to this topic's `table`, wherever it was
    uploaded. It is `called` something, such as "a rota"."""

    table: str
    called: str
    is_its_own: Callable[[str, bytes], bool]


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
    """`name` is that of its script in `pages/`. It reads the fields of `inputs`.

    `first_looks` are rougher answers, the quickest first, that are shown until the `answer` is ready. If it
    `follows_a_drag`, the first of them is also drawn while a slider is in hand. `if_stopped` gives what can
    be said once the visitor has stopped the work. The `factors` are what its advice may turn on, and with
    `shows_changes` each figure stands beside the baseline's. One that `is_for_a_slide` can be shared in a
    view without menus, as every lesson can. One that `has_symbols` puts λ and μ in its controls' labels.

    It declares the `yardsticks` by which its options are compared. A page that `corrects_today` shows Today
    and changes it, whatever is being tried on the others.

    `handing_out` stores what an answer says, once that is shared. A saved file that a topic `resumes` opens
    on its page.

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
    is_for_a_slide: bool = False
    has_symbols: bool = False
    shows_changes: bool = False
    factors: Callable[[Any, Advice], Iterable[Factor]] = lambda _inputs, _advice: ()
    pins: Pins | None = None
    yardsticks: Sequence[Yardstick] = ()
    corrects_today: bool = False
    report: Report | None = None
    examples: Sequence[Example] = ()
    starts: Sequence[Start] = ()
    handing_out: Callable[[Workspace, Answer], Workspace] | None = None
    resumes: Callable[[Workspace], bool] = lambda _: False
    claims: Claim | None = None
    doubt: Callable[[Workspace], str] = lambda _: ""
    glossary: Callable[[], Sequence[Block]] = tuple
    titles: Mapping[str, str] = field(default_factory=dict)

    @property
    def stages(self) -> tuple[Stage, ...]:
        return (*self.first_looks, Stage(self.answer, self.doing))
