"""Spans of time on a backlog's calendar, and open hours put into words."""

import numpy as np

from queueing_core.backlog import WorkingTime
from queueing_core.base import Floats
from queueing_core.operation import DAY
from queueing_core.text import Span
from queueing_ui.kit.numbers import counted, duration

_MOST_DAYS_WRITTEN = 30  # working days, past which a time reads better in weeks


def from_the_start(span: Span, time: WorkingTime) -> float:
    """The open hours until it ends. A date is included."""
    if span.date:
        return time.until((span.date - time.start).days + 1)
    return time.on_the_clock(span.days * DAY) + span.working_days * time.a_day + span.working_hours


def ends_after(span: Span, days: int, time: WorkingTime) -> bool:
    """Whether it ends more than so many calendar days after the start."""
    if span.date:
        return (span.date - time.start).days >= days
    return span.days > days or from_the_start(span, time) > time.until(days)


def from_joining(span: Span, time: WorkingTime) -> Floats:
    """The open hours that it leaves, by the time of the week at which one joins."""
    return time.within(span.days * DAY) if span.days else np.array([from_the_start(span, time)])


def in_working_time(hours: float, time: WorkingTime) -> str:
    if hours < time.a_day:
        return duration(hours * 3600)
    if hours <= _MOST_DAYS_WRITTEN * time.a_day:
        return counted(round(hours / time.a_day, 1), "working day")
    return counted(round(hours / time.hours.hours_a_week, 1), "week")


def day_at(hours: float, time: WorkingTime) -> str:
    """With its year, if that could be in doubt."""
    date = time.date_at(hours)
    return f"{date.day} {date:%B}" + (f" {date.year}" if (date - time.start).days > 300 else "")
