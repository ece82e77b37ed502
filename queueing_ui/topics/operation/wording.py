"""What every page and report says of the demand and the service, in the same words."""

from collections import Counter
from dataclasses import replace

import numpy as np

from queueing_core.operation import DAY, Demand, OpeningHours, read_hours, write_hours
from queueing_core.text import if_readable, read_number, write_days
from queueing_ui.kit.blocks import Premise, premise
from queueing_ui.kit.numbers import counted, duration, figure, listed, percent
from queueing_ui.kit.section import specs
from queueing_ui.topics.line.inputs import Line
from queueing_ui.topics.operation.calendar import Calendar
from queueing_ui.topics.operation.changes import with_service
from queueing_ui.topics.operation.forecast import Interval, intervals_of
from queueing_ui.topics.operation.setup import SERVICE, Setup

DEMAND, TARGET_MET = "Demand", "Target met"  # labels of premises
_LONG_EMPTY_HOURS = 0.5
_SHORTEST_LULL = 1.0  # hours
_STRAYS = 0.001  # of the arrivals, which are not worth a warning
_ROUNDING = 1e-6  # of a number of weeks that is whole
_MOST_MINUTES = 60  # a larger service time without a unit is more likely seconds


def in_ten(confidence: float) -> str:
    """
    >>> in_ten(0.9), in_ten(0.95), in_ten(0.875)
    ('9 days in 10', '19 days in 20', '87.5% of days')
    """
    for out_of in (10, 20):
        days = round(confidence * out_of)
        if abs(confidence * out_of - days) < 1e-9:
            return f"{days} {'day' if days == 1 else 'days'} in {out_of}"
    return f"{percent(confidence, 4)} of days"


def _wanted(setup: Setup) -> str:
    return setup.aims.wanted(setup.service.target).replace("the example target of ", "")


def what_is_checked(setup: Setup) -> str:
    """All that a forecast's margins and its track record depend on, apart from the history."""
    served = setup.served
    parts = [f"{duration(served.service_seconds, 4)} each"]
    if served.service_spread != 1:
        parts.append(f"variability {figure(served.service_spread)}")
    if served.patience_seconds:
        parts.append(f"{duration(served.patience_seconds, 4)} of patience")
    if fewest := setup.service.fewest_servers:
        parts.append(f"at least {fewest:,} serving")
    return listed([*parts, _wanted(setup)])


def _is_out_of_date(setup: Setup) -> bool:
    """The service or the target has changed, and the history is not here to check them on."""
    return setup.saved.checked_for not in ("", what_is_checked(setup))


def _falls_short(setup: Setup) -> bool:
    saved = setup.saved
    return saved.days_met < saved.confidence * saved.days_checked - 1e-9


def _record(setup: Setup) -> str:
    saved = setup.saved
    only = "only " if _falls_short(setup) else ""
    return f"{only}{saved.days_met} of the last {counted(saved.days_checked, 'day')}"


def promise(setup: Setup) -> str:
    """What staffing for a forecast with its margin does, as far as that is known. It follows "That"."""
    if setup.saved.days_checked and not _is_out_of_date(setup):
        return f"would have met {_wanted(setup)} on {_record(setup)}"
    return f"aims for {_wanted(setup)} on {in_ten(setup.saved.confidence)}, unchecked"


def _about_the_record(setup: Setup) -> list[str]:
    saved = setup.saved
    if _is_out_of_date(setup):
        then = f", and would have met that on {_record(setup)}" if saved.days_checked else ""
        return [
            f"The forecast's margin was measured for {saved.checked_for}{then}. To check it for what you "
            "have now, open your saved file or upload the history again on Forecast."
        ]
    if _falls_short(setup):
        return [
            f"The forecast's margin aims for {in_ten(saved.confidence)}, but would have met the target on "
            f"{_record(setup)}. For more cover, ask for a higher share of days on Forecast."
        ]
    return []


def _about_the_corrections(setup: Setup) -> list[str]:
    saved = setup.saved
    if not (saved.corrections and saved.has_times):
        return []
    known = set(intervals_of(setup.every_day_forecast))
    unused = [row for row in saved.corrections if Interval(row.date, row.starts, row.ends) not in known]
    if not unused:
        return []
    when = listed([f"{row.date} at {row.starts}" for row in unused], 3)
    return [f"The forecast no longer has the intervals that you changed, so those are not used: {when}."]


def _about_the_volume(setup: Setup) -> list[str]:
    saved = setup.saved
    if saved.a_month is None or not (saved.has_a_table or saved.days):
        return []
    own = f"the forecast from {saved.file}" if saved.days else "your table"
    return [
        f"Your {figure(saved.a_month, 6)} a month makes the demand {percent(setup.level)} of {own}, on every "
        "page. Empty its box to undo that."
    ]


def _about_empty_hours(setup: Setup) -> list[str]:
    """A table that leaves out whole days stands for those too."""
    saved, demand = setup.saved, setup.demand
    if (
        not (setup.operation.is_given("hours") and saved.has_a_shape and any(demand.arrivals))
        or setup.can_wait
    ):
        return []
    if saved.has_times and saved.hours:
        empty = setup.hours - read_hours(saved.hours)
    else:
        alone = replace(demand, hours=None)
        busy = demand.hours_where(~demand.is_closed) if demand.is_one_day else alone.opening_hours
        empty = (setup.hours & OpeningHours.daily(0, DAY, busy.weekdays)) - busy
    if all(spell.closes - spell.opens < _LONG_EMPTY_HOURS for spell in empty.spells) or saved.corrections:
        return []
    return [
        f"The demand has no arrivals during {write_hours(empty)}, so nobody is needed then. If you are "
        "closed, shorten the opening hours. If not, give those arrivals under Change the demand."
    ]


def _about_a_lull(setup: Setup) -> list[str]:
    """One that comes at the same time on several days may be a closure that is too short to show as one."""
    saved, demand = setup.saved, setup.demand
    if not saved.has_a_table or saved.file or setup.operation.hours or setup.can_wait:
        return []
    empty = demand.hours_where(~demand.is_closed) - demand.hours_where(np.array(demand.arrivals) > 0)
    times = Counter((spell.opens, spell.closes) for spell in empty.spells)
    if not any(days > 1 and closes - opens >= _SHORTEST_LULL for (opens, closes), days in times.items()):
        return []
    return [
        f"Nobody comes during {write_hours(empty)}, which counts as open, so any line waits on through it. "
        "If you are closed then, give your opening hours."
    ]


def _about_days_left_out(setup: Setup) -> list[str]:
    if not setup.days_left_out or setup.can_wait:
        return []
    days = write_days(setup.days_left_out)
    said = f"You are open on {days}, but the demand has nothing then, so nobody is planned."
    if not setup.is_a_whole_week:
        said += " A week's or a year's figures take those days to be like the others."
    return [f"{said} To staff them, give their arrivals under Change the demand."]


def about_added_hours(own: Demand, todays: Demand) -> list[str]:
    """A remark on an option, if it adds hours for which nobody is planned."""
    empty = own.unstaffed_hours - todays.opening_hours
    if not empty.spells:
        return []
    return [f"has no arrivals during {write_hours(empty)}, so nobody is planned or paid for then"]


def warnings(setup: Setup) -> list[str]:
    found = setup.target.about_the_nearest() + _about_the_record(setup) + _about_the_corrections(setup)
    found += _about_the_volume(setup) + _about_empty_hours(setup) + _about_days_left_out(setup)
    found += _about_a_lull(setup)
    times = (row.service_seconds for row in (*setup.saved.table, *setup.saved.corrections))
    if bare := next((cell for cell in times if (if_readable(read_number, cell) or 0) > _MOST_MINUTES), ""):
        found.append(f"The table's service time {bare} is read as minutes. For seconds, type {bare} s.")
    found += setup.served.for_a_steady_line_only()
    shut_out = setup.shut_out
    if shut_out >= max(0.5, _STRAYS * sum(setup.demand.arrivals)) and not setup.can_wait:
        days = counted(setup.shape.day_count, "day")
        found.append(
            f"In {days}, {figure(shut_out)} arrive outside your opening hours ({write_hours(setup.hours)}), "
            "and nobody is planned for them. If they are served, lengthen the hours."
        )
    return found


def _demand(setup: Setup) -> list[Premise]:
    saved = setup.saved
    a_week = f"{figure(setup.demand.a_week)} a week"
    if saved.days and saved.has_times and abs(setup.demand.weeks - round(setup.demand.weeks)) > _ROUNDING:
        a_week = f"{figure(sum(setup.demand.arrivals))} on the days planned"
    if saved.file and saved.is_adjusted:
        a_week += " as you have changed it"
    if saved.note and saved.file:
        a_week += f" ({saved.note.removesuffix('.')})"
    if setup.follows_the_line:
        rate = f"{figure(setup.line.arrival_rate)} per {setup.line.period}"
        makes = f"{figure(setup.demand.a_week / saved.scale)} a week" if saved.scale else a_week
        found = [
            Premise("Your rate is", f"that of the busiest hour ({rate}), which makes {makes}", False, ())
        ]
    elif saved.days:
        found = [Premise(DEMAND, f"forecast, {a_week}", True, (), saved.file)]
    else:
        found = [Premise(DEMAND, a_week, not setup.is_example, (), saved.file)]
    if saved.a_month is not None and (saved.has_a_table or saved.days):
        found.append(premise("demand", saved, "a_month", "Scaled to", f"{figure(saved.a_month, 6)} a month"))
    if saved.is_given("scale"):
        found.append(
            premise("demand", saved, "scale", "Scaled to" if saved.a_month is None else "And then to")
        )
    if saved.corrections:
        found.append(Premise("Changed by hand", counted(len(saved.corrections), "interval"), True, ()))
    if saved.days_checked and not _is_out_of_date(setup):
        found.append(Premise(TARGET_MET, f"on {_record(setup)}", True, (), saved.file))
    if setup.shape.is_one_day and not setup.demand.is_one_day and not setup.can_wait:
        found.append(Premise("A shorter day has", "only those who come in its hours", False, ()))
    if saved.has_a_table and not setup.can_wait and (squeezed := setup.squeezed):
        when = Calendar(setup.everyone).stretches(squeezed, 2)
        found.append(Premise("All who come", f"during {when} come in the part that is open", False, ()))
    if setup.table is None and not saved.has_times:
        weekends = ", and quieter at weekends" if setup.hours.has_a_weekend_day else ""
        found.append(
            Premise("Busy times", f"the middle of the day, on all weekdays alike{weekends}", False, ())
        )
    elif not (saved.has_a_shape or setup.is_example):
        found.append(Premise("Busy times", "the example's two peaks", False, ()))
    return found


def premises(setup: Setup) -> list[Premise]:
    """The demand, the opening hours and the service."""
    operation, served = setup.operation, setup.served
    paths = ("operation.hours",) if operation.hours else ()
    hours = Premise("Opening hours", write_hours(setup.hours), setup.knows_its_hours, paths)
    names = ["service_seconds", *(name for name in SERVICE[1:] if served.is_given(name))]
    time, *others = (premise("line", served, name, served.term(specs(Line)[name].label)) for name in names)
    if served.service_seconds != setup.line.service_seconds and setup.line.is_given("service_seconds"):
        time = time._replace(paths=())  # confirming it would replace the line's own
    elif not time.given:
        time = time._replace(confirming=with_service(setup, service_seconds=served.service_seconds))
    return [*_demand(setup), hours, time, *others]
