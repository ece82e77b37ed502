"""Work that can wait, for `plan --can-wait`: its line through time, and when it clears."""

import numpy as np

from queueing_ui.kit import style
from queueing_ui.kit.blocks import Block, Chart, Figure
from queueing_ui.kit.clock import clock_times
from queueing_ui.kit.numbers import HOUR, counted, duration, figure, percent
from queueing_ui.topics.day import charts
from queueing_ui.topics.day.case import DayCase
from queueing_ui.topics.day.charts import ROSTER


class CarriedWork:
    """Under the user's roster if there is one, and otherwise under the plan."""

    def __init__(self, case: DayCase) -> None:
        self.case, roster = case, case.outcomes.get(ROSTER)
        self.is_roster = bool(roster and roster.table is not None)
        self.outcome = roster if roster and self.is_roster else case.final
        self.course = self.outcome.backlog_course()

    @property
    def oldest(self) -> Figure:
        help = "The longest that the first in line has waited, on a usual day, in clock time."
        return Figure(
            "Oldest waiting", float(self.course.oldest.max()) * HOUR, "time", basis="simulated", help=help
        )

    def _when(self, hours_in: float) -> str:
        demand, calendar = self.case.demand, self.case.calendar
        hours = demand.first + hours_in
        if hours >= 24 and not demand.date and (hours >= 168 or not calendar.day_name(0)):
            return f"{calendar.label_at(hours)} on day {int(hours // 24) + 1}"
        return calendar.label_at(hours)

    def clearing(self) -> str:
        """Empty if there is no backlog at opening."""
        backlog, cleared = self.case.inputs.day.backlog, self.course.cleared
        if not backlog:
            return ""
        whose = "under your roster " if self.is_roster else ""
        if cleared is None:
            return f"{whose}the backlog of {backlog:,} is still there after 13 weeks"
        return f"{whose}the opening backlog of {backlog:,} is cleared by {self._when(cleared)}"

    def blocks(self) -> list[Block]:
        case, course, table = self.case, self.course, self.outcome.table
        edges = case.calendar.edges[0] + case.plan.day.interval * np.arange(len(course.waiting) + 1)
        backlog, marks = case.inputs.day.backlog, []
        reading = f"At most {figure(max(course.waiting.max(), backlog), 2)} wait."
        if len(empty := np.flatnonzero(course.waiting < max(0.01 * backlog, 1))) and backlog:
            reading += f" The line is first empty at {self._when((empty[0] + 1) * case.plan.day.interval)}."
        if backlog and table is not None:
            reading += (
                f" Of the {counted(backlog, 'item')} there at opening, "
                f"{percent(table.attrs['backlog_in_time'])} are done on time."
            )
        if backlog and course.cleared is not None:
            marks.append(style.upright(clock_times([edges[0] + course.cleared])[0], "Opening backlog gone"))
        waiting = np.append(backlog or course.waiting[-1], course.waiting)
        unit, factor = style.hours_in(float(course.oldest.max()))
        whose = ", under your roster" if self.is_roster else ""
        return [
            Chart(f"Backlog{whose}", charts.through_time(edges, waiting, "Waiting", marks), reading),
            Chart(
                "Age of the oldest",
                charts.through_time(edges[1:], course.oldest * factor, f"Age ({unit})"),
                f"At its worst, {duration(float(course.oldest.max()) * HOUR)}.",
            ),
        ]
