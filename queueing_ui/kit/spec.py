"""What there is to know about an input: its wording, its bounds, and how it is typed."""

import math
import re
from collections import namedtuple
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from keyword import iskeyword
from typing import Any, Literal

from queueing_core import InputError
from queueing_core.base import cached_property, number, whole
from queueing_core.text import (
    USUAL_SHARES,
    Context,
    Range,
    Unreadable,
    if_readable,
    read_clock,
    read_length,
    read_number,
    read_share,
    read_work,
    write_clock,
    write_length,
    write_number,
    write_share,
    write_work,
)

Kind = Literal["number", "whole", "share", "time", "clock", "text", "choice", "flag", "table"]
# A table keeps its cells as typed, so that a half-filled row is saved too. Each row is a named tuple of
# texts, with a field for each column. `read_rows` makes values of them.
Rows = tuple[Any, ...]
SMALLEST, LARGEST = 1e-9, 1e12
_BLANKS = ("", "none", "unlimited", "no limit", "∞", "-", "–", "—", "n/a")
TYPED_DIGITS = 6  # that a box shows
MEASURED_DIGITS = 3  # a file does not tell a time or a rate more closely
PLAIN = Context()
SCALES, PARTS = (0.1, 5), (0.01, 1)  # what is plausible for a factor, and for a part of a whole


class _Table(tuple[Any, ...]):
    """Rows that remember their values, so that they are read once."""

    values: list[dict[str, Any]] | None = None


@dataclass(frozen=True, eq=False)
class Spec:
    """Times are held in seconds and shares as fractions. `blank` says what leaving it empty means, if
    that is allowed. For text `high` is the length, and for a table the number of rows. Where the default is
    only an `example`, the box stays empty until the user gives a value.

    A time or share that could be in several units is taken in the one that makes it `plausible`. Text that
    has a meaning has a function to `understand` it, which gives it back written so that no doubt is left.
    A report lists what was given, but for an input that is not `is_listed`, which its answer shows. A
    column that is not listed is ours, and is never shown.
    One that `is_never_tried` is a word, a unit or a record: changing it always corrects Today. One that
    `is_an_addition`, such as overtime, is simply absent until it is given, so giving it is a trial."""

    label: str
    help: str = ""
    kind: Kind = "number"
    symbol: str = ""
    low: float = 0.0
    high: float = LARGEST
    blank: str = ""
    example: bool = False
    slider: tuple[float, float] | None = None
    choices: Mapping[str, str] = field(default_factory=dict)
    columns: Mapping[str, "Spec"] = field(default_factory=dict)
    key_columns: int = 0  # the first so many tell a table's rows apart
    longest_cell: int = 2000
    plausible: Range | None = None
    is_price: bool = False
    is_working_time: bool = False  # of which a day may be 8 hours
    is_listed: bool = True
    is_never_tried: bool = False
    is_an_addition: bool = False
    is_past_undoing: bool = False  # a record of what has left the page
    understand: Callable[[str, Context], str] | None = None

    def __post_init__(self) -> None:
        if len({column.title for column in self.columns.values()}) < len(self.columns):
            raise ValueError(f"Two columns of {self.label} have one title")

    @property
    def title(self) -> str:
        return f"{self.label} ({self.symbol})" if self.symbol else self.label

    def check(self, value: Any) -> Any:
        if value is None:
            if self.blank:
                return None
            raise InputError(self.title, ..., "this cannot be left empty")
        match self.kind:
            case "flag":
                return self._expect(value, isinstance(value, bool), "give true or false")
            case "choice":
                known = isinstance(value, str) and value in self.choices
                return self._expect(value, known, f"choose one of {', '.join(self.choices)}")
            case "text":
                text = self._text(value, self.longest_text)
                if self.understand and text:
                    with called(self.title):
                        self.understand(text, PLAIN)
                return text
            case "table":
                return self._rows(value)
            case "whole":
                return whole(self.title, value, int(self.low), int(self.high))
        return self._measure(value)

    @property
    def longest_text(self) -> int:
        return 200 if self.high == LARGEST else int(self.high)

    def is_blank(self, text: str) -> bool:
        return bool(self.blank) and text.strip().lower() in (*_BLANKS, self.blank.lower())

    def read(self, text: str, context: Context = PLAIN) -> Any:
        """The checked value of what was typed."""
        text = text.strip()
        if self.is_blank(text):
            return None
        if not text:
            return self.check(text if self.kind == "text" else None)
        with called(self.title):
            return self.check(self._value_of(text, context))

    def _value_of(self, text: str, context: Context) -> Any:
        match self.kind:
            case "text":
                return self.understand(text, context) if self.understand else text
            case "choice":
                return {label.lower(): name for name, label in self.choices.items()}.get(text.lower(), text)
            case "time" if self.is_working_time:
                return read_work(text, context.unit, self.plausible)
            case "time":
                return read_length(text, context.unit, self.plausible)
            case "clock":
                return read_clock(text)
            case "share":
                return read_share(text, self.plausible or USUAL_SHARES)
        return read_number(text, self.is_price)

    def read_cell(self, text: str) -> Any:
        """Text stays as it was typed, for whoever knows its context to read."""
        if self.kind == "text" and not self.is_blank(text):
            return self._text(text.strip(), self.longest_text)
        return self.read(text)

    def read_change(self, text: str, now: Any, context: Context = PLAIN) -> Any:
        """The value that "+15%", "-2" or "+30 s" makes of `now`; None if the text is no such change.

        A share that cannot pass 100% moves in points.

        >>> Spec("Calls").read_change("+15%", 340), Spec("Wait", kind="time").read_change("-30 s", 270)
        (391.0, 240.0)
        """
        signed = re.fullmatch(r"([-+−])\s*([^-+].*)", text.strip())
        if not signed or now is None or self.low < 0 or self.kind not in ("number", "whole", "share", "time"):
            return None
        sign, size = 1 if signed[1] == "+" else -1, signed[2]
        in_points = self.kind == "share" and (self.high <= 1 or self.high == LARGEST)
        if self.kind == "share" or size.endswith("%"):
            percent = if_readable(read_number, size.removesuffix("%"))
            step = percent and percent / 100 * (1 if in_points else now)
            if step and self.kind == "whole" and math.isfinite(step):
                step = round(step)
        else:
            with called(self.title):
                step = replace(self, plausible=None)._value_of(size, context)
        if step is None:
            return None
        try:
            return self.check(float(f"{now + sign * step:.12g}"))
        except InputError as error:
            raise InputError(f"{self.title}, after {text.strip()},", error.value, error.remedy) from None

    def describe(self, value: Any, digits: int = TYPED_DIGITS) -> str:
        """The value as it reads in a sentence."""
        if self.kind == "flag":
            return "yes" if value else "no"
        if self.kind == "table":
            return f"{len(value):,} rows"
        return self.write(value, digits) or self.blank

    def write(self, value: Any, digits: int = 12) -> str:
        if value is None:
            return ""
        match self.kind:
            case "text":
                return value
            case "choice":
                return self.choices[value]
            case "time":
                return write_work(value, digits) if self.is_working_time else write_length(value, digits)
            case "clock":
                return write_clock(value)
            case "share":
                return write_share(value, digits)
        return write_number(value, digits)

    def _expect(self, value: Any, holds: bool, remedy: str) -> Any:
        if not holds:
            raise InputError(self.title, value, remedy)
        return value

    def _measure(self, value: Any) -> float:
        value = number(self.title, value, -math.inf, 1e300)
        high = (
            min(self.high, {"share": 1.0, "clock": 86400.0}.get(self.kind, LARGEST))
            if self.high == LARGEST
            else self.high
        )
        if value > high:
            remedy = f"the limit is {self.write(high)}"
        elif self.low == SMALLEST and value <= 0:
            remedy = "give more than 0"
        elif value < self.low:
            remedy = f"give {self.write(self.low)} or more"
        elif 0 < value < SMALLEST:
            remedy = f"give {self.write(SMALLEST)} or more"
        else:
            return value + 0.0
        raise InputError(self.title, value if self.kind == "number" else self.write(value), remedy)

    def _text(self, value: Any, longest: int) -> str:
        self._expect(value, isinstance(value, str), "give text")
        self._expect(value, len(value) <= longest, f"keep it to {longest} characters")
        return value.encode(errors="replace").decode()

    @cached_property
    def _row(self) -> Any:
        return namedtuple("Row", [f"{name}_" if iskeyword(name) else name for name in self.columns])

    def _rows(self, rows: Any) -> Rows:
        self._expect(rows, isinstance(rows, (list, tuple)), "give a list of rows")
        if len(rows) > self.high:
            raise InputError(self.title, ..., f"{len(rows):,} rows are past the limit of {self.high:,.0f}")
        checked = []
        for row in rows:
            if isinstance(row, dict):
                self._expect(
                    row, row.keys() <= self.columns.keys(), f"the columns are {', '.join(self.columns)}"
                )
                row = [row.get(column) for column in self.columns]
            fits = isinstance(row, (list, tuple)) and len(row) <= len(self.columns)
            self._expect(row, fits, f"give rows of {len(self.columns)} cells")
            cells = [_as_typed(cell) for cell in row]
            cells += [""] * (len(self.columns) - len(row))
            checked.append(self._row._make(self._text(cell, self.longest_cell) for cell in cells))
        return _Table(checked)

    def read_rows(self, rows: Rows) -> list[dict[str, Any]]:
        """The values of a table, without its empty rows. An error names the row by its first cell."""
        table = rows if isinstance(rows, _Table) else _Table(rows)
        if table.values is None:
            table.values = self._values_of(table)
        return [dict(row) for row in table.values]

    def _values_of(self, rows: Rows) -> list[dict[str, Any]]:
        found = []
        for place, row in enumerate(rows, 1):
            if any(cell.strip() for cell in row):
                try:
                    cells = zip(self.columns.items(), row, strict=True)
                    found.append({name: column.read_cell(cell) for (name, column), cell in cells})
                except InputError as error:
                    named = next(iter(self.columns.values())).kind == "text" and row[0].strip()
                    where = f"{self.label}, row {place}" + (f" ({row[0][:80]})" if named else "")
                    raise InputError(f"{where}: {error.field}", error.value, error.remedy) from None
        return found

    @property
    def is_a_record(self) -> bool:
        """Of what happened, and so no what-if for Reset to take back."""
        return self.is_past_undoing or (self.kind == "table" and self.is_never_tried and not self.is_listed)

    @property
    def shown_columns(self) -> dict[str, "Spec"]:
        return {name: column for name, column in self.columns.items() if column.is_listed}

    def write_row(self, **values: Any) -> Any:
        return self._row._make(column.write(values.get(name)) for name, column in self.columns.items())


def _as_typed(cell: Any) -> Any:
    if cell is None:
        return ""
    return str(cell) if type(cell) in (int, float) else cell


@contextmanager
def fields_called(titles: Mapping[str, str]) -> Iterator[None]:
    """Have the core's refusals name an input as its control does."""
    try:
        yield
    except InputError as error:
        if error.field not in titles:
            raise
        raise InputError(titles[error.field], error.value, error.remedy) from None


@contextmanager
def called(title: str) -> Iterator[None]:
    """Have the refusal of a text name the input that it was written in."""
    try:
        yield
    except Unreadable as error:
        raise error.of(title) from None
