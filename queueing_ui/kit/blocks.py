"""What an answer is made of. All text in it is plain: whoever displays it escapes it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from queueing_ui.kit import numbers
from queueing_ui.kit.style import Drawing

Kind = Literal["text", "number", "share", "time", "money"]


def written(value: Any, kind: Kind, currency: str = "", digits: int = 3) -> str:
    """Times are in seconds. Text stands as it is in any column, and what is unknown is a dash."""
    if isinstance(value, str):
        return value
    if value is None or value != value:
        return "–"
    if kind == "money":
        return numbers.money(value, currency)
    return {"share": numbers.percent, "time": numbers.duration}.get(kind, numbers.amount)(value, digits)


@dataclass(frozen=True)
class Figure:
    """One headline number. `baseline` is the same figure in the scenario that it is compared with."""

    label: str
    value: float | str | None
    kind: Kind
    basis: str
    half_width: float = 0.0
    help: str = ""
    currency: str = ""
    baseline: float | None = None
    better: Literal["lower", "higher", "neither"] = "lower"
    digits: int = 3

    def text(self, digits: int = 0) -> str:
        return written(self.value, self.kind, self.currency, digits or self.digits)

    @property
    def trust(self) -> str:
        spread = f" ± {written(self.half_width, self.kind, self.currency, 2)}" if self.half_width else ""
        return self.basis + spread.replace("under ", "<")

    @property
    def change(self) -> str | None:
        if self.baseline is None or not isinstance(self.value, (int, float)):
            return None
        difference = self.value - self.baseline
        if abs(difference) <= 1e-9 * abs(self.value):
            return "same"
        size = written(abs(difference), self.kind, self.currency).replace("under ", "<")
        return ("+" if difference > 0 else "-") + (
            size.replace("%", " pts") if self.kind == "share" else size
        )


@dataclass(frozen=True)
class Chart:
    """`reading` says in words what the chart shows; it is the caption and the text alternative."""

    title: str
    figure: Drawing
    reading: str
    wide: bool = False


@dataclass(frozen=True)
class Cell:
    """A value whose kind is not that of its column."""

    value: Any
    kind: Kind


@dataclass(frozen=True)
class Table:
    """A `half` table can stand beside a chart. One to be worked on gets its `own_sheet` in a workbook."""

    title: str
    columns: Mapping[str, Kind]
    rows: Sequence[Sequence[Any]]
    note: str = ""
    currency: str = ""
    digits: int = 3
    half: bool = False
    own_sheet: bool = False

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
        return [[written(c.value, c.kind, self.currency, self.digits) for c in row] for row in self.cells()]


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


@dataclass(frozen=True)
class Answer:
    """`details` are one click away, and worked out only when asked for. `servers` is a staffing on offer.
    An approximate answer comes with a `check` by simulation."""

    title: str
    sentence: str
    method: str = ""
    warnings: Sequence[str] = ()
    figures: Sequence[Figure] = ()
    blocks: Sequence[Block] = ()
    details: Mapping[str, Callable[[], Sequence[Block]]] = field(default_factory=dict)
    servers: int | None = None
    check: Callable[[], Sequence[Block]] | None = None


def figure_table(title: str, figures: Sequence[Figure], digits: int = 3) -> Table:
    rows = [(f.label, Cell(f.value, f.kind), f.trust) for f in figures]
    currency = next((f.currency for f in figures if f.currency), "")
    return Table(
        title, {"Figure": "text", "Value": "number", "Basis": "text"}, rows, currency=currency, digits=digits
    )


def weakest(*bases: str) -> str:
    """The basis of something built from several results."""
    return max(bases, key=("exact", "approximate", "simulated").index)
