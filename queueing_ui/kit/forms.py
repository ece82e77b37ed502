"""A topic's controls, as data. `widgets/forms.py` draws them.

A form is a list of items. An item may also be the path of an input, such as "line.servers", which stands for
its usual control, or a function that makes a form from the workspace. Whatever changes the workspace is
handed it when the user acts, since a slider may have moved it on since the form was drawn.

An item `names` the paths, or whole sections, that its label says it changes. If it replaces anything else
that was given, the page says what, and offers it back.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

from queueing_core.text import Context
from queueing_ui.kit.blocks import Answer, Chart, Table
from queueing_ui.kit.entry import Entered, TableEntry
from queueing_ui.kit.spec import PLAIN, TYPED_DIGITS, Rows, Spec
from queueing_ui.kit.workspace import Workspace

Changes = Callable[[Workspace, Any], Mapping[str, Any]]
Form = Iterable["Item"]
EDIT = "edit"  # the icon of a fold that holds tables
_IN_THE_TRADES_WORDS = ("line", "target", "costs")


@dataclass(frozen=True, kw_only=True)
class Control:
    """`changes` turns an accepted value into the fields of `section` to set, and `remark` explains them.

    One with an `example` is empty until it is given a value, and shows the example faintly. Text that says
    something other than this value, such as a session's start and end, goes to `other_wording`, which gives
    its step or None. One that `is_a_what_if` has its changes shown against the plan as it stood. The `symbol`
    follows the label on a page that has symbols.
    """

    key: str
    spec: Spec
    label: str
    value: Any
    section: str
    changes: Changes
    symbol: str = ""
    digits: int = TYPED_DIGITS
    names: tuple[str, ...] = ()
    remark: Callable[[Workspace, Any], str] | None = None
    example: Any = None
    placeholder: str = ""
    context: Context = PLAIN
    other_wording: "Callable[[Workspace, str], Step | None] | None" = None
    is_a_what_if: bool = False
    is_an_answer: bool = False  # to a question about Today, and so no trial
    choices: Mapping[Any, str] | None = None  # where they are known only at run time
    look: Literal["usual", "list", "several choices", "heading", "unlabelled", "adding"] = "usual"

    def applied_to(self, workspace: Workspace, value: Any) -> Workspace:
        return workspace.changed(self.section, **self.changes(workspace, value))


def control(workspace: Workspace, path: str, label: str = "", **others: Any) -> Control:
    """The usual control for an input, but for these `others` of its fields."""
    section, name = path.split(".")
    spec = workspace.spec(path)
    value = workspace.get(path)
    is_example = spec.example and not workspace.is_given(path)
    symbol = "" if label else spec.symbol
    if section in _IN_THE_TRADES_WORDS:
        label = label or workspace.line.term(spec.label)
        symbol = workspace.line.symbol(symbol)
    usual = Control(
        key=path,
        spec=spec,
        label=label or spec.label,
        symbol=symbol,
        digits=getattr(workspace, section).digits_of(name),
        value=None if is_example else value,
        section=section,
        changes=lambda _, new: {name: new},
        names=(path,),
        example=value if is_example else None,
    )
    return replace(usual, **others)


class Step(NamedTuple):
    """What a press leads to, where that is more than a new workspace. Later changes are shown against one
    that `is_a_start`. The notice stands at the top. It pops up too if the button
    `is_far_from_its_notice`."""

    workspace: Workspace
    notice: str = ""
    page: str = ""
    is_a_start: bool = False
    is_far_from_its_notice: bool = False


Press = Callable[[Workspace], Workspace | Step]
WhatIf = Callable[[Workspace], Workspace]


def setting(section: str, **values: Any) -> WhatIf:
    return lambda workspace: workspace.changed(section, **values)


def going_to(page: str) -> Press:
    return lambda workspace: Step(workspace, page=page)


def scaling(path: str, factor: float) -> WhatIf:
    return lambda workspace: workspace.with_changes({path: float(f"{workspace.get(path) * factor:.12g}")})


class Button(NamedTuple):
    """If the press is long work, `doing` says what the visitor is waiting for."""

    label: str
    press: Press
    kind: Literal["primary", "secondary", "tertiary"] = "secondary"
    icon: str = ""
    help: str = ""
    key: str = ""
    doing: str = ""
    names: tuple[str, ...] = ()


NEXT_ICON = "arrow_forward"


def next_step(label: str, page: str, carry: Callable[[Workspace], Workspace] | None = None) -> Button:
    """The button that ends a page. It may `carry` something to the next."""
    return Button(f"Next: {label}", lambda now: Step(carry(now) if carry else now, page=page), icon=NEXT_ICON)


class Menu(NamedTuple):
    label: str
    presses: Mapping[str, Press]
    key: str = ""


class Download(NamedTuple):
    """An answer is sent as a workbook, and a table as CSV. What is handed out may have to be `kept`."""

    label: str
    file_name: str
    content: Callable[[], str | bytes | Table] | Answer
    kept: WhatIf | None = None


class Text(NamedTuple):
    text: str
    look: Literal["small", "plain", "bold"] = "small"
    icon: str = ""


class Sheet(NamedTuple):
    """A table to edit. The `rows` stand in for it until the first edit, and `changes` may add to an edit.
    While it `is_folded_away`, only the questions about its cells are shown. One that shows more than its
    input has a `spec` of its own. With `fixed_rows`, none can be added or deleted, or given another name."""

    path: str
    rows: Rows | None = None
    changes: Changes | None = None
    context: Context = PLAIN
    height: int | None = None
    is_folded_away: bool = False
    names: tuple[str, ...] = ()
    spec: Spec | None = None
    fixed_rows: bool = False


class Paste(NamedTuple):
    """A table that is pasted or uploaded, shown as it was read, and then used by pressing a button.
    While it `is_folded_away`, it shows only a file that was uploaded elsewhere and belongs here."""

    key: str
    label: str
    entry: TableEntry
    button: str
    use: Callable[[Workspace, Entered], Workspace | Step]
    is_wide: bool = True
    is_folded_away: bool = False
    names: tuple[str, ...] = ()


class Preview(NamedTuple):
    """The first rows of a file, by column. A `first_is_wide` column stays in view."""

    about: str
    columns: Sequence[tuple[str, Sequence[Any]]]
    first_is_wide: bool = False


class Ticks(NamedTuple):
    """A grid, with a control for each column in each row."""

    title: str
    columns: Sequence[str]
    rows: Mapping[str, Sequence[Control]]


LOCK, UNLOCK = "lock", "unlock"


class GridCell(NamedTuple):
    """Its `note` stands under it, and its `tone` gives it a colour."""

    key: str
    text: str
    note: str = ""
    tone: str = ""
    is_locked: bool = False


class GridRow(NamedTuple):
    name: str
    cells: Sequence[GridCell]
    total: str


class Cells(NamedTuple):
    """A grid that is edited in place. `enter` is handed a cell's key, and what was typed there or else `LOCK`
    or `UNLOCK`. The `sums` are labelled figures under the totals."""

    key: str
    title: str
    headings: Sequence[str]
    rows: Sequence[GridRow]
    sums: Sequence[tuple[str, str]]
    help: str
    enter: Callable[[Workspace, str, str], Workspace]
    names: tuple[str, ...] = ()


class InTheBrowsersZone(NamedTuple):
    """`then` is handed the name of the visitor's time zone, which may be empty."""

    then: Callable[[str], Form]


class File(NamedTuple):
    name: str
    content: bytes


class Slot(NamedTuple):
    """A place for a visitor's files, which are never part of a workspace. Inputs get what was `read` of them
    in their field of this `name`. `taken` gives the workspace once they have come, or have gone as None.
    Before that, `taken_back` is handed what was read of any earlier files, and of these."""

    name: str
    read: Callable[[Sequence[File]], Any]
    taken: Callable[[Workspace, Any], Workspace] = lambda workspace, _: workspace
    taken_back: Callable[[Workspace, Any, Any], Workspace] = lambda workspace, _earlier, _: workspace

    def changed(self, workspace: Workspace, earlier: Any, read: Any) -> Workspace:
        return self.taken(workspace if earlier is None else self.taken_back(workspace, earlier, read), read)


class Upload(NamedTuple):
    slot: Slot
    label: str
    help: str = ""
    way: Literal["one file", "several files", "pasted"] = "one file"


class Forget(NamedTuple):
    """A button that empties a slot, for good."""

    slot: Slot
    label: str


class Box(NamedTuple):
    """For something that is no input, such as which day to look at. With `choices` it is a list."""

    key: str
    label: str
    first: Any = ""
    placeholder: str = ""
    choices: Mapping[Any, str] | None = None
    look: Literal["usual", "lines", "side by side"] = "usual"


class Boxes(NamedTuple):
    """`then` is handed what the boxes hold, and gives the form that follows them."""

    boxes: Sequence[Box]
    then: Callable[..., Form]


class Awaited(NamedTuple):
    """A form that needs some `work` on a `kind` of inputs, files included. `then` is handed its result."""

    kind: type[Any]
    work: Callable[[Any], Any]
    then: Callable[[Workspace, Any], Form]


class Fold(NamedTuple):
    """What is `inside` is drawn only while it is open, and `otherwise` under it while it is shut."""

    title: str
    inside: Form
    icon: str = ""
    otherwise: Form = ()


class Group:
    """Items that are laid out together."""

    def __init__(self, *items: "Item") -> None:
        self.items = items


class Row(Group):
    """Side by side, in equal widths."""


class Buttons(Group):
    """Side by side, each as wide as it needs."""


class Grid(Group):
    """As many to a row as fit."""


class Panel(Group):
    """In a border."""


class Columns(NamedTuple):
    wide: Form
    narrow: Form


class Reading(NamedTuple):
    """A figure in a cell of `Lines`, and its difference from the first line's."""

    label: str
    value: str
    difference: str = ""
    mood: Literal["good", "bad", "neither"] = "neither"


class Lines(NamedTuple):
    """A table whose cells are forms. `widths` are the columns' shares of it."""

    headings: Sequence[str]
    widths: Sequence[float]
    rows: Sequence[Sequence[Form]]


class Tabs(NamedTuple):
    key: str
    forms: Mapping[str, Form]


class Popover(NamedTuple):
    label: str
    inside: Form
    is_primary: bool = False


_Widget = (
    Control
    | Button
    | Menu
    | Download
    | Text
    | Sheet
    | Paste
    | Preview
    | Ticks
    | Cells
    | Upload
    | Forget
    | Chart
    | Reading
)
_Layout = InTheBrowsersZone | Boxes | Awaited | Fold | Group | Columns | Lines | Tabs | Popover
Item = str | _Widget | _Layout | Callable[[Workspace], Form]
