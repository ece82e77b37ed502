"""What an answer is made of. All text in it is plain: whoever displays it escapes it."""

import math
import statistics
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any, Literal, NamedTuple

from queueing_ui.kit import numbers
from queueing_ui.kit.section import Section, specs
from queueing_ui.kit.style import Drawing

Kind = Literal["text", "number", "share", "time", "money"]
Changes = dict[str, Any]  # by path, as "line.servers"
Span = tuple[float, float]
HANGS_ON = "What this hangs on"


def written(value: Any, kind: Kind, currency: str = "", digits: int = 0) -> str:
    """With no `digits`, as a person would say it. Times are in seconds. Text stands as it is in any column,
    and what is unknown is a dash."""
    if isinstance(value, str):
        return value
    if value is None or math.isnan(value):
        return "–"
    if kind == "money":
        return numbers.money(value, currency, cents_below=1000 if digits else 100)
    if kind == "time":
        return numbers.duration(value, digits)
    if kind == "share":
        return numbers.percent(value, digits or 2)
    return numbers.amount(value, digits or 2)


@dataclass(frozen=True)
class Figure:
    """One headline number. `baseline` is the same figure in the scenario that it is compared with.
    A total says how many `days` it is for, where the inputs decide that."""

    label: str
    value: float | str | None
    kind: Kind
    _: KW_ONLY
    basis: str
    half_width: float = 0.0
    help: str = ""
    currency: str = ""
    baseline: float | None = None
    better: Literal["lower", "higher", "neither"] = "lower"
    digits: int = 0
    days: int | None = None

    def text(self, digits: int = 0) -> str:
        return written(self.value, self.kind, self.currency, digits or self.digits)

    @property
    def margin(self) -> str:
        if not self.half_width:
            return ""
        return "± " + written(self.half_width, self.kind, self.currency).replace("under ", "<")

    @property
    def trust(self) -> str:
        return f"{self.basis} {self.margin}".strip()

    @property
    def change(self) -> str | None:
        if self.baseline is None or not isinstance(self.value, (int, float)):
            return None
        difference = self.value - self.baseline
        if abs(difference) <= 1e-9 * (1 if self.kind == "share" else abs(self.value)):
            return "same"
        size = written(abs(difference), self.kind, self.currency).replace("under ", "<")
        return ("+" if difference > 0 else "-") + (
            size.replace("%", " pts") if self.kind == "share" else size
        )


@dataclass(frozen=True)
class Chart:
    """`reading` says in words what the chart shows; it is the caption and the text alternative. One that
    `is_example` rests on nothing that the user gave, and stays out of reports. A `large` one is for a
    projector.

    The rest is for holding its axes still under a slider. Its drawing depends on the `span` of one of
    them, and `over` draws it for another. The `focus` is a place on the x axis that has to stay in view."""

    title: str
    figure: Drawing
    reading: str
    wide: bool = False
    is_example: bool = False
    large: bool = False
    span: Span | None = None
    over: Callable[[Span], Drawing] | None = None
    focus: float | None = None


@dataclass(frozen=True)
class Cell:
    """A value whose kind is not that of its column."""

    value: Any
    kind: Kind

    @property
    def is_a_time(self) -> bool:
        """And not a word or a gap among times."""
        return self.kind == "time" and not isinstance(self.value, str | None) and math.isfinite(self.value)


@dataclass(frozen=True)
class Table:
    """A `half` table can stand beside a chart. One to be worked on gets its `own_sheet` in a workbook, where
    its rows may run `across`. Those that have a place `in_the_brief`, from 1, stand on a report's
    first page."""

    title: str
    columns: Mapping[str, Kind]
    rows: Sequence[Sequence[Any]]
    note: str = ""
    currency: str = ""
    digits: int = 3
    half: bool = False
    own_sheet: bool = False
    across: bool = False
    in_the_brief: int = 0
    on_screen: Mapping[str, str] = field(default_factory=dict)  # other names for columns; files keep theirs

    def cells(self) -> list[list[Cell]]:
        kinds = list(self.columns.values())
        return [
            [
                value if isinstance(value, Cell) else Cell(value, kind)
                for value, kind in zip(row, kinds, strict=True)
            ]
            for row in self.rows
        ]

    def texts(self) -> list[list[str]]:
        """The times of a column are all in one unit, that which suits the middle one unless the longest would
        then run to many digits."""
        columns = [self._written(column) for column in zip(*self.cells(), strict=True)]
        return [list(row) for row in zip(*columns, strict=True)]

    def _written(self, column: Sequence[Cell]) -> list[str]:
        times = [abs(cell.value) for cell in column if cell.is_a_time and cell.value] or [1.0]
        unit, size = numbers.time_unit(max(statistics.median_high(times), max(times) / 10))
        return [
            f"{numbers.amount(cell.value / size, self.digits)} {unit}"
            if cell.is_a_time
            else written(cell.value, cell.kind, self.currency, self.digits)
            for cell in column
        ]

    def transposed(self) -> "Table":
        """The first column becomes the headings."""
        corner, *lines = self.columns
        headings, *values = zip(*self.cells(), strict=True)
        columns: dict[str, Kind] = {corner: "text", **{cell.value: "number" for cell in headings}}
        return replace(
            self, columns=columns, rows=[[name, *cells] for name, cells in zip(lines, values, strict=True)]
        )

    def without(self, *names: str) -> "Table":
        kept = [place for place, name in enumerate(self.columns) if name not in names]
        columns = {name: kind for name, kind in self.columns.items() if name not in names}
        return replace(self, columns=columns, rows=[[row[place] for place in kept] for row in self.rows])

    def without_empty_columns(self) -> "Table":
        """Without those that hold only zeros and blanks. The first names the rows, and stays."""
        values = zip(self.columns, zip(*self.cells(), strict=True), strict=False)
        empty = [
            name
            for name, cells in values
            if not any(cell.value and cell.value == cell.value for cell in cells)
        ]
        return self.without(*(name for name in empty if name != next(iter(self.columns))))


@dataclass(frozen=True)
class Notes:
    title: str
    lines: Sequence[str]


@dataclass(frozen=True)
class Formula:
    title: str
    tex: str


@dataclass(frozen=True)
class Prompt:
    """A question to predict, and its computed answer."""

    question: str
    answer: str


Block = Chart | Table | Notes | Formula | Prompt


class WallChart(NamedTuple):
    """A page to print and pin up. A line has its cells, and whether each half of each hour is worked."""

    title: str
    headings: Sequence[str]
    hours: Sequence[str]
    lines: Sequence[tuple[Sequence[str], Sequence[bool]]]


class Film(NamedTuple):
    """Simulated `lines` to play side by side. Their times are in mean service times."""

    lines: Sequence[Mapping[str, Any]]
    service_seconds: float
    caption: str


class Premise(NamedTuple):
    """An input that an answer rests on. `paths` name its fields, as "line.servers". It may have been measured
    from a `file`. `confirming` has the changes that give it, where its fields do not hold what is shown.
    One that `follows_others` may change with another input, and then has a part in what that seems to do."""

    label: str
    text: str
    given: bool
    paths: tuple[str, ...]
    file: str = ""
    confirming: Mapping[str, Any] = {}
    follows_others: bool = False


class Ask(NamedTuple):
    """What the answer would like to know, and the input that says it. The usual `answers` are a press away.
    `changes` says what a typed value changes, if that is more than the one input. Its box has the
    `other_wording` of the input's own control."""

    text: str
    path: str
    answers: Mapping[str, Changes] = {}
    changes: Callable[[Any], Changes] | None = None
    other_wording: Callable[[Any, str], Any] | None = None


class Advice(NamedTuple):
    """The number that the user acts on, and what it would be `for_inputs` of the same kind. None means that
    no number will do. `in_words` writes one, and `between` begins a sentence with a range of them."""

    value: int | None
    for_inputs: Callable[[Any], int | None]
    unit: str
    in_words: Callable[[int], str]
    between: Callable[[str], str]
    is_exact: bool = False
    can_tell_its_limit: bool = True  # or it is too rough to say up to what demand it holds
    leads: bool = True  # or its range stays out of the sentence, which is about something else
    people_today: float = 0.0
    moves_figures: bool = True  # or they are the same whatever the advice
    what_if: str = ""  # the sentence on what the user is trying, which stays beside a range
    planned_again: Callable[[Any], int | None] | None = None  # slower than `for_inputs`, for a range's ends


@dataclass(frozen=True)
class Answer:
    """At most two sentences and four figures. `method` gives the basis, once. Where the figures are for
    one of several plans, `whose_figures` is a sentence that says which.

    The `minor` assumptions, by path, hardly move the `advice`. The `slow_asks` take work, and are looked for
    only when there is nothing else to ask.
    `details` are one click away, and worked out only when asked for; reports leave out those that are
    `screen_only`. `advised` holds the changes to the line that take the advice, and `offer` is their button.
    An approximate answer comes with a `check` by simulation. `risk` is for the first page of a report, and
    `pin_ups` and `wall_charts` are for the workbook, which opens on the first of the `pin_ups`. A report adds
    the blocks that are only `on_paper`. The `case` is what the answer words, for forms that act on it.
    """

    title: str
    sentence: str
    _: KW_ONLY
    method: str = ""
    whose_figures: str = ""
    warnings: Sequence[str] = ()
    asks: Sequence[Ask] = ()
    slow_asks: Callable[[], Sequence[Ask]] = tuple
    premises: Sequence[Premise] = ()
    is_example: bool = False
    is_a_first_look: bool = False
    figures: Sequence[Figure] = ()
    blocks: Sequence[Block] = ()
    details: Mapping[str, Callable[[], Sequence[Block]]] = field(default_factory=dict)
    screen_only: Collection[str] = ()
    advised: Mapping[str, Any] = field(default_factory=dict)
    offer: str = ""
    check: Callable[[], Sequence[Block]] | None = None
    risk: Callable[[], str] | None = None
    advice: Advice | None = None
    minor: Collection[str] = ()
    pin_ups: Callable[[], Sequence[Table]] = tuple
    wall_charts: Callable[[], Sequence[WallChart]] = tuple
    on_paper: Callable[[], Sequence[Block]] = tuple
    case: Any = None

    @property
    def assumed(self) -> list[Premise]:
        return [premise for premise in self.premises if not premise.given]

    @property
    def assumed_that_matter(self) -> list[Premise]:
        """The others are under “What this hangs on”."""
        return [each for each in self.assumed if not set(each.paths) & set(self.minor)]

    def lead_in(self) -> tuple[str, str]:
        """What the fine print starts with: some words in bold, and the rest."""
        if self.is_example:
            return "An example.", "Put in your own numbers."
        if assumed := "; ".join(f"{each.label.lower()} {each.text}" for each in self.assumed_that_matter):
            return "Assumed:", f"{assumed}."
        return "", ""

    def from_files(self) -> str:
        """A sentence for each file, on what was measured from it."""
        by_file: dict[str, list[str]] = {}
        for each in self.premises:
            if each.file:
                by_file.setdefault(each.file, []).append(f"{each.label.lower()} {each.text}")
        return " ".join(f"From {file}: {'; '.join(found)}." for file, found in by_file.items())

    def settings(self) -> str:
        """What a chart needs beside it, to be understood away from the page."""
        premises = [
            f"{each.label}: {each.text}{'' if each.given else ' (assumed)'}." for each in self.premises
        ]
        return " ".join([*premises, self.method]).strip()

    def remark_on(self, figure: Figure) -> str:
        """Its margin, and its basis if that is not the answer's."""
        return figure.margin if figure.basis in self.method.lower() else figure.trust

    def against(self, baseline: "Answer") -> "Answer":
        """With each figure beside the one of the same name in `baseline`, if that is for as many days."""
        before = {(f.label, f.days): f.value for f in baseline.figures if isinstance(f.value, (int, float))}
        figures = [replace(f, baseline=before.get((f.label, f.days))) for f in self.figures]
        return replace(self, figures=figures)


def premise(section: str, inputs: Section, name: str, label: str = "", text: str = "") -> Premise:
    spec = specs(type(inputs))[name]
    text = text or spec.describe(getattr(inputs, name), inputs.digits_of(name))
    return Premise(
        label or spec.label, text, inputs.is_given(name), (f"{section}.{name}",), inputs.file_of(name)
    )


def assumptions_that_moved(before: Sequence[Premise], now: Sequence[Premise]) -> list[str]:
    """Those that follow other inputs, each in words."""
    earlier = {each.label: each.text for each in before if each.follows_others}
    return [
        f"{each.label}: before, {earlier[each.label]}; now, {each.text}"
        for each in now
        if each.follows_others and earlier.get(each.label, each.text) != each.text
    ]


def if_other(basis: str, answers: str) -> str:
    """The end of a caption: the basis, where it is not the answer's."""
    return "" if basis == answers else f" {basis.capitalize()}."


def figure_table(title: str, figures: Sequence[Figure], digits: int = 3) -> Table:
    """The basis gets a column only if it is not the same for all."""
    currency = next((f.currency for f in figures if f.currency), "")
    columns: dict[str, Kind] = {"Figure": "text", "Value": "number"}
    if len({f.trust for f in figures}) == 1:
        rows = [(f.label, Cell(f.value, f.kind)) for f in figures]
        return Table(
            title, columns, rows, note=f"{figures[0].trust.capitalize()}.", currency=currency, digits=digits
        )
    judged = [(f.label, Cell(f.value, f.kind), f.trust) for f in figures]
    return Table(title, columns | {"Basis": "text"}, judged, currency=currency, digits=digits)


def weakest(*bases: str) -> str:
    """The basis of something built from several results."""
    return max(bases, key=("exact", "approximate", "simulated").index)
