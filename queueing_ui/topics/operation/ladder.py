"""The steps from arrivals to people, as every page and report shows them."""

from collections.abc import Mapping

from queueing_core.operation import Ladder, write_hours
from queueing_ui.kit.blocks import Kind, Table
from queueing_ui.kit.numbers import HOUR, duration, figure, percent
from queueing_ui.topics.operation.setup import Setup
from queueing_ui.topics.operation.wording import promise

TITLE = "From arrivals to people"


def ladder_table(
    setup: Setup, weeks: Mapping[str, Ladder], about_shifts: str = "", full_time: float | None = None
) -> Table:
    """A column for each of the `weeks`. Without a word `about_shifts`, it stops at the hours on duty."""
    first, shrinkage = next(iter(weeks.values())), setup.target.shrinkage
    time = first.workload * setup.target.concurrency / (first.arrivals or 1) * HOUR
    reasons = {
        "arrivals": ("Arrivals", f"Open {write_hours(setup.hours)}."),
        "workload": ("Hours of work", f"Arrivals times {duration(time)}."),
        "for_target": ("Hours serving, for the target", "With the slack that absorbs chance rushes."),
    }
    if first.serving != first.for_target:
        why = f"Demand may be off the forecast. This {promise(setup)}."
        reasons["serving"] = ("Hours serving, with the margin", why)
    away = f"{percent(shrinkage)} shrinkage, in whole people." if shrinkage else "No time off is allowed for."
    reasons["on_duty"] = ("Hours on duty", away)
    if about_shifts:
        reasons["paid"] = ("Paid hours", about_shifts)
    rows = [
        [label, *(getattr(week, step) for week in weeks.values()), why]
        for step, (label, why) in reasons.items()
    ]
    if about_shifts:
        hours = full_time or setup.operation.week_hours
        rows.append(
            [
                "Full-time people",
                *(week.paid / hours for week in weeks.values()),
                f"At {figure(hours)} hours each.",
            ]
        )
    columns: dict[str, Kind] = {"Step": "text", **dict.fromkeys(weeks, "number"), "Why": "text"}
    return Table(TITLE, columns, rows, digits=4)
