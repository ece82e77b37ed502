"""What the columns of a rota are taken for, once it has a row for each person and day."""

from collections.abc import Callable

from queueing_core.data.list_rows import is_number
from queueing_core.data.lists import NOT_USED, ListColumn, ListKind, Meaning, is_heading_of
from queueing_core.data.rotas import times
from queueing_core.data.rotas.dates import is_a_date, order_of, undated_day
from queueing_core.data.rotas.phrases import WEEK_NUMBERS
from queueing_core.data.rotas.unfolding import unfold
from queueing_core.text.context import Context
from queueing_core.text.contracts import read_week_hours
from queueing_core.text.scanner import could_be

DAY_FIRST, MONTH_FIRST = "date", "date_month_first"


def date_in(cell: str) -> str:
    """Without its time of day."""
    return times.split_stamp(cell).date or cell


def _is_a_weekday(cell: str) -> bool:
    return undated_day(cell) is not None


def _is_a_day(cell: str) -> bool:
    return is_a_date(date_in(cell)) or _is_a_weekday(cell)


def _is_a_break(cell: str) -> bool:
    return times.break_in(cell) is not None


def _is_a_time_or_two(cell: str) -> bool:
    return times.is_a_time(cell) or times.has_times(cell)


def _is_a_weeks_hours(cell: str) -> bool:
    return could_be(lambda text: read_week_hours(text, Context().full_week), cell)


def _meaning(
    name: str, label: str, fits: Callable[[str], bool], heading: str, repeats: bool = False
) -> Meaning:
    return Meaning(name, label, fits, repeats, is_named=lambda text: is_heading_of(text, heading))


_MEANINGS = [
    Meaning("name", "Name", lambda _: True, repeats=True),
    _meaning("weekday", "Day of the week", _is_a_weekday, "shift_weekday"),
    _meaning(DAY_FIRST, "Date (day first)", _is_a_day, "shift_date"),
    Meaning(MONTH_FIRST, "Date (month first)", _is_a_day),
    Meaning("week", "Week, where there are no dates", lambda _: True, is_named=WEEK_NUMBERS.are_all_of),
    _meaning("start", "Start", times.is_a_time, "shift_start", repeats=True),
    _meaning("end", "End", times.is_a_time, "shift_end", repeats=True),
    _meaning("shift", "Shift, as times or a code", lambda _: True, "shift_text"),
    _meaning("break", "Unpaid break", _is_a_break, "unpaid_break"),
    _meaning("lunch_at", "Lunch at", _is_a_time_or_two, "lunch_start"),
    _meaning("lunch_end", "Lunch ends", times.is_a_time, "lunch_end"),
    _meaning("breaks_at", "Paid breaks at", times.are_times_of_day, "paid_breaks"),
    _meaning("contracted", "Contracted hours a week", _is_a_weeks_hours, "contracted"),
    _meaning("status", "Status", lambda _: True, "shift_status"),
]


def _with_one_name(columns: list[ListColumn]) -> list[ListColumn]:
    """The parts of a name are joined. Of several whole names, the one that varies most is the person's."""
    names = [column for column in columns if column.meaning == "name"]
    if not names:
        free = [column for column in columns if not column.meaning and column.share_that(is_number) < 1]
        if free:
            best = max(free, key=lambda column: len(set(column.filled)))
            columns[best.place] = best.taken_for(
                "name", "open", "no heading says which column holds the names"
            )
        return columns
    wanted = [column for column in names if is_heading_of(column.heading, "part_of_a_name")]
    if len(wanted) < 2:
        wanted = [max(names, key=lambda column: (column.share_that(is_number) < 1, len(set(column.filled))))]
    for column in names:
        if column not in wanted:
            columns[column.place] = column.taken_for(NOT_USED, remark=f"the name is in {wanted[0].title}")
    return columns


def _checked(column: ListColumn) -> ListColumn:
    if column.meaning == "shift" and is_heading_of(column.heading, "hours_worked"):
        return column.taken_for(NOT_USED) if column.share_that(times.has_times) == 0 else column
    if column.meaning != DAY_FIRST:
        return column
    order = order_of(map(date_in, dict.fromkeys(column.filled)))
    if order is None:
        return column.taken_for(
            DAY_FIRST, "open", f"“{column.filled[0]}” may have its day or its month first"
        )
    return column.taken_for(DAY_FIRST if order == "dmy" else MONTH_FIRST, column.certainty, column.remark)


def _with_one_shift(columns: list[ListColumn]) -> list[ListColumn]:
    """Times say more than a code, and a code more than a number of hours."""
    shifts = [column for column in columns if is_heading_of(column.heading, "shift_text") and column.remark]
    with_times = [column for column in shifts if column.filled and column.share_that(times.has_times) > 0]
    best = with_times or [column for column in shifts if not is_heading_of(column.heading, "hours_worked")]
    if len(best) == 1:
        for column in shifts:
            columns[column.place] = column.taken_for("shift" if column in best else NOT_USED)
    return columns


def _by_values(columns: list[ListColumn]) -> list[ListColumn]:
    return _with_one_name([_checked(column) for column in _with_one_shift(columns)])


ROTA_LIST = ListKind(_MEANINGS, _by_values, make_rows=unfold)
