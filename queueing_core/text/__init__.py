"""Numbers, lengths of time, clock times, days and dates, as people write them.

A text is understood whole, or is `Ambiguous`, or is `Unreadable`. Whatever a `write_` function gives is read
back to the same value by its `read_` function.
"""

from queueing_core.text.absence import Absence, IsOpen, read_absences, write_absences
from queueing_core.text.clock import Clock, Stretch, read_clock, read_stretch, write_clock, write_stretch
from queueing_core.text.context import Context
from queueing_core.text.contracts import (
    Lengths,
    Split,
    WeekHours,
    WorkingDays,
    read_breaks,
    read_shifts,
    read_week_hours,
    read_working_days,
    write_breaks,
    write_shifts,
    write_week_hours,
    write_working_days,
)
from queueing_core.text.dates import Order, read_date, read_month, write_date
from queueing_core.text.days import EVERY_DAY, read_days, write_days
from queueing_core.text.lengths import read_length, read_worded, read_work, unit_for, write_length, write_work
from queueing_core.text.numbers import (
    USUAL_SHARES,
    Range,
    currency_in,
    items_in,
    read_number,
    read_numbers,
    read_share,
    write_number,
    write_share,
)
from queueing_core.text.periods import read_periods, write_periods
from queueing_core.text.phrases import Rate, read_named_rate, read_promise, read_rate, read_share_of_a_period
from queueing_core.text.roles import RoleNeed, read_role_names, read_role_needs, role_key, write_role_needs
from queueing_core.text.rota_cells import Part, RotaCell, read_rota_cell, write_rota_cell
from queueing_core.text.scanner import Ambiguous, Unreadable, could_be, if_readable
from queueing_core.text.spans import Span, read_span, write_span
from queueing_core.text.stamps import dates_of_column, order_shown_by
from queueing_core.text.starts import Start, read_start
from queueing_core.text.vocabulary import DAY, MINUTE, MONTH, MONTHS, WEEK, WEEKDAYS

__all__ = [
    "DAY",
    "EVERY_DAY",
    "MINUTE",
    "MONTH",
    "MONTHS",
    "USUAL_SHARES",
    "WEEK",
    "WEEKDAYS",
    "Absence",
    "Ambiguous",
    "Clock",
    "Context",
    "IsOpen",
    "Lengths",
    "Order",
    "Part",
    "Range",
    "Rate",
    "RoleNeed",
    "RotaCell",
    "Span",
    "Split",
    "Start",
    "Stretch",
    "Unreadable",
    "WeekHours",
    "WorkingDays",
    "could_be",
    "currency_in",
    "dates_of_column",
    "if_readable",
    "items_in",
    "order_shown_by",
    "read_absences",
    "read_breaks",
    "read_clock",
    "read_date",
    "read_days",
    "read_length",
    "read_month",
    "read_named_rate",
    "read_number",
    "read_numbers",
    "read_periods",
    "read_promise",
    "read_rate",
    "read_role_names",
    "read_role_needs",
    "read_rota_cell",
    "read_share",
    "read_share_of_a_period",
    "read_shifts",
    "read_span",
    "read_start",
    "read_stretch",
    "read_week_hours",
    "read_worded",
    "read_work",
    "read_working_days",
    "role_key",
    "unit_for",
    "write_absences",
    "write_breaks",
    "write_clock",
    "write_date",
    "write_days",
    "write_length",
    "write_number",
    "write_periods",
    "write_role_needs",
    "write_rota_cell",
    "write_share",
    "write_shifts",
    "write_span",
    "write_stretch",
    "write_week_hours",
    "write_work",
    "write_working_days",
]
