"""Day plan once had modes for work that can wait and for shifts of its own. Plans saved in them open on
Backlog and on Rota. Their old inputs stay in the workspace too, because the command `plan` reads them."""

from dataclasses import replace
from typing import Any

import numpy as np

from queueing_core import InputError, Shift
from queueing_core.operation import DAY, write_hours
from queueing_core.rota import Timeline, schedule_of
from queueing_core.staffing import Crew
from queueing_core.text import Span, Stretch, write_length, write_number, write_span, write_stretch
from queueing_ui.kit.forms import Step
from queueing_ui.kit.numbers import HOUR, listed, percent
from queueing_ui.kit.option import Option, recorded
from queueing_ui.kit.section import Assumed
from queueing_ui.kit.workspace import Workspace
from queueing_ui.topics.compare.inputs import Compare
from queueing_ui.topics.day.inputs import DayInputs
from queueing_ui.topics.operation.calendar import Calendar
from queueing_ui.workspace import trial
from queueing_ui.workspace.topics import TOPICS, YARDSTICKS, explain

OLD_PAGE = "day"
_PINNED_AS = "From Day plan"
_USUAL_STEP = 0.5  # hours between starts
_MOST_TIMES = 12  # of a shift that may start only at some, which one cell can list


def rehoused(workspace: Workspace) -> Step:
    """With the page that now answers its question, if that is not Day plan."""
    day = workspace.day
    if not (day.can_wait or day.has_shifts):
        return Step(workspace)
    page, convert = ("backlog", _as_a_backlog) if day.can_wait else ("rota", _as_a_rota)
    topic = TOPICS[page]
    own = getattr(workspace, page)
    try:
        moved, remark = convert(workspace.with_sections(**{page: type(own)()}))
        if not own.given():
            return Step(
                moved, f"This plan was saved on Day plan, and is now on {topic.title}. {remark}", page
            )
        compare = _with_an_option(workspace, moved, page)
    except InputError as error:
        return Step(
            workspace, f"This plan could not be moved from Day plan to {topic.title}. {explain(error)}"
        )
    notice = f"{topic.title} has a plan already, so Day plan's is pinned as “{_PINNED_AS}”. {remark}"
    return Step(workspace.with_sections(compare=compare), notice, page)


def _with_an_option(workspace: Workspace, moved: Workspace, page: str) -> Compare:
    yardstick, compare = YARDSTICKS[page], workspace.compare
    option = Option(0, page, compare.free_name(_PINNED_AS, yardstick))
    option = recorded(option, yardstick, trial.today_of(workspace), moved, steps=None)
    return compare.adding(option).changed(showing=page)


def _as_a_backlog(workspace: Workspace) -> tuple[Workspace, str]:
    day, target = workspace.day, workspace.target
    inputs = workspace.inputs(DayInputs)
    setup = inputs._replace(can_wait=day.waiting_work).setup
    hours = target.within_seconds / HOUR
    deadline = Span(working_hours=hours) if day.deadline_in == "open" else Span(days=hours / DAY)
    a_week = float(f"{setup.demand.a_week:.12g}")
    changes: dict[str, Any] = {
        "waiting": day.backlog,
        "arrivals": Assumed(a_week) if setup.is_example else a_week,
        "per": "week",
        "service_seconds": setup.served.as_said("service_seconds", setup.served.service_seconds),
    }
    remarks = ["That plans whole weeks, with the work coming in evenly, and not each interval."]
    if hours and target.level is not None:
        share = workspace.spec("backlog.on_time")
        on_time = min(max(target.level, share.low), share.high)
        changes["deadline"] = target.as_said("within_seconds", write_span(deadline))
        changes["on_time"] = target.as_said("service_level", on_time)
        if on_time != target.level:
            remarks.append(f"The nearest share on time that it takes is {percent(on_time, 3)}.")
    if day.has_shifts:
        remarks.append("Its shifts are not used there.")
    if not workspace.operation.hours and setup.hours.hours_a_week:
        workspace = workspace.assuming("operation", hours=write_hours(setup.hours))
    return workspace.changed("backlog", **changes), " ".join(remarks)


def _as_a_rota(workspace: Workspace) -> tuple[Workspace, str]:
    day = workspace.day
    shifts = day.shift_types(workspace.costs.wage)
    kinds = [
        {
            "name": shift.name,
            "shifts": _times_of(shift),
            "most": "" if shift.most is None else str(shift.most),
            "pay": "" if row["cost"] is None else write_number(shift.cost / (shift.length - shift.pause)),
        }
        for shift, row in zip(shifts, day.rows("shifts"), strict=True)
    ]
    lunch = max((shift.pause for shift in shifts), default=0.0) * HOUR
    moved = workspace.changed("rota", kinds=kinds, lunch_seconds=lunch)
    remarks = [f"Each shift is a kind of contract there, with {write_length(lunch)} for lunch."]
    if day.rows("worked"):
        moved = moved.changed("rota", headcounts=_headcounts(workspace))
        remarks.append("The shifts that you set by hand are the headcounts that it covers.")
    left = [shift.name for shift in shifts if (shift.every or _is_bound(shift)) and not _starts_of(shift)]
    if left:
        remarks.append(f"Rota chooses when {listed(left)} may start.")
    if day.most_people is not None:
        remarks.append(f"Your limit of {day.most_people:,} a day is not used: set one for each contract.")
    return moved, " ".join(remarks)


def _is_bound(shift: Shift) -> bool:
    return shift.earliest > 0 or shift.latest < DAY


def _starts_of(shift: Shift) -> list[float]:
    """None of them if it may start at any time, or at too many to list."""
    step = shift.every or _USUAL_STEP
    count = int((shift.latest - shift.earliest) / step) + 1
    if not _is_bound(shift) or count > _MOST_TIMES:
        return []
    return [shift.earliest + step * place for place in range(count)]


def _times_of(shift: Shift) -> str:
    times = [write_stretch(Stretch(start, start + shift.length)) for start in _starts_of(shift)]
    return ", ".join(times) or f"{write_number(shift.length - shift.pause)} h"


def _headcounts(workspace: Workspace) -> list[tuple[str, str]]:
    """The people whom the shifts that were set by hand keep at work."""
    demand = workspace.inputs(DayInputs).setup.demand
    worked = workspace.day.assignments(workspace.costs.wage)
    on_duty = schedule_of(worked, np.zeros(len(demand), np.int64), Timeline.of(demand)).at_work
    calendar = Calendar(replace(demand, date=None))
    crew = Crew(shrinkage=workspace.target.shrinkage)  # which Rota adds again
    return [
        (calendar.label(place), str(crew.servers(people))) for place, people in enumerate(on_duty.tolist())
    ]
