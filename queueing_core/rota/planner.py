"""A rota for one week or several, planned a week at a time."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from queueing_core.base import work
from queueing_core.base.errors import InputError
from queueing_core.operation.hours import DAY, WEEK
from queueing_core.rota.contracts import MAX_CONTRACTS, MAX_PEOPLE, Group
from queueing_core.rota.draft import RotaLine
from queueing_core.rota.fairness import dealt_fairly, evened_out
from queueing_core.rota.rotas import Duty, Person, Rota, RotaProblem
from queueing_core.rota.search import cover_with_weeks
from queueing_core.rota.shifts import Timeline, slots_of
from queueing_core.rota.task import Task
from queueing_core.rota.weeks import Weeks, reachable_in_week


def rota_for(problem: RotaProblem, seconds: float, quickly: bool = False) -> Rota:
    """`quickly` gives the first workable rota. The busiest week decides how many are employed."""
    _check_size(problem)
    weeks, groups = range(problem.weeks), list(problem.groups)
    busiest = max(weeks, key=lambda week: problem.needed[problem.week(week)].sum())
    if busiest and any(group.contract.people is None for group in groups):
        with work.stage(1 / (len(weeks) + 1)):
            employed = Counter(
                line.group for line in rota_for(_alone(problem, busiest), seconds, quickly).lines
            )
        groups = [_with_people(group, employed[place]) for place, group in enumerate(groups)]
    with work.stage(1 / len(weeks)):
        rota = _first_week(problem, groups, seconds, quickly)
    for week in work.steps(weeks[1:]):
        rota = _with_next_week(rota, week, seconds, quickly)
    return evened_out(rota)


def _check_size(problem: RotaProblem) -> None:
    contracts = [group.contract for group in problem.groups]
    if len(contracts) > MAX_CONTRACTS:
        raise InputError("contracts", ..., f"{len(contracts):,} are past the limit of {MAX_CONTRACTS}")
    people = sum(contract.people or 0 for contract in contracts)
    if any(contract.people is None and contract.most is None for contract in contracts):
        hours = problem.needed.sum() * problem.timeline.interval / problem.weeks
        people = max(
            people, problem.needed.max(), hours / (max(each.max_hours for each in contracts) or WEEK)
        )
    if people > MAX_PEOPLE:
        raise _too_many_people()


def _too_many_people() -> InputError:
    return InputError("The rota", ..., f"it takes more than the limit of {MAX_PEOPLE:,} people")


def _with_people(group: Group, people: int) -> Group:
    return replace(group, contract=replace(group.contract, people=people, most=None))


def _alone(problem: RotaProblem, week: int) -> RotaProblem:
    places = problem.week(week)
    return replace(
        problem,
        needed=problem.needed[places],
        load=None if problem.load is None else problem.load[places],
        timeline=replace(problem.timeline, is_open=problem.timeline.is_open[places]),
    )


def week_to_cover(problem: RotaProblem, week: int, others: Sequence[Duty]) -> tuple[Task, Timeline]:
    """From that week's first midnight, with the duties of `others` in place.

    A later week runs on for a day, so that its last night covers what the next week's shifts cannot reach.
    """
    places = np.arange(problem.week(week).start, problem.week(week).stop)
    already, timeline = problem.cover(others), _alone(problem, week).timeline
    if not week:
        return Task(problem.needed[places], _load(problem, places), already=already[places]), timeline
    morrow = places[-1] + 1 + np.arange(round(DAY / timeline.interval))
    already = already[np.append(places, morrow)]
    places = np.append(places, morrow if week + 1 < problem.weeks else places[: len(morrow)])
    shifts = {shift for group in problem.groups for shift in group.contract.shifts}
    starts = [slot.starts[0] for shift in shifts for slot in slots_of(shift, timeline)]
    needed = problem.needed[places]
    needed[problem.per_week + min(starts, default=0) :] = 0
    timeline = replace(timeline, is_open=problem.timeline.is_open[places], cyclic=False)
    return Task(needed, _load(problem, places), already=already), timeline


def _load(problem: RotaProblem, places: np.ndarray) -> np.ndarray | None:
    return None if problem.load is None else problem.load[places]


def duties_of(line: RotaLine, timeline: Timeline, week: int) -> list[Duty]:
    def hour(place: int) -> float:
        return round(WEEK * week + timeline.first + place * timeline.interval, 9)

    shifts = [step.shift for step in line.steps if step.shift]
    return [
        Duty(shift, hour(worked.start), hour(worked.pause_at) if shift.pause else None)
        for shift, worked in zip(shifts, line.worked, strict=True)
    ]


def _planned(
    problem: RotaProblem, week: int, groups: Sequence[Group], before: Rota, seconds: float, quickly: bool
) -> tuple[list[list[list[Duty]]], Rota]:
    """The lines of each group, earliest first, and the rota with how sure the search is of them."""
    task, timeline = week_to_cover(problem, week, before.duties)
    weeks = [Weeks(group, timeline, problem.rest, problem.timeline.cyclic) for group in groups]
    draft, gap, is_settled = cover_with_weeks(task, weeks, seconds, quickly, problem.for_steady_times)
    if len(draft.lines) > MAX_PEOPLE:
        raise _too_many_people()
    draft.steady_the_starts(timeline.interval)
    lines = defaultdict(list)
    for line in draft.lines:
        lines[line.pool].append(duties_of(line, timeline, week))
    in_order = [
        sorted(lines[pool], key=lambda duties: [(duty.start % DAY, duty.day) for duty in duties])
        for pool in draft.pools
    ]
    return in_order, replace(before, gap=max(before.gap, gap), timed_out=before.timed_out or not is_settled)


def _first_week(problem: RotaProblem, groups: Sequence[Group], seconds: float, quickly: bool) -> Rota:
    lines, rota = _planned(
        problem,
        0,
        [reachable_in_week(group, 0, problem.timeline) for group in groups],
        Rota(problem, ()),
        seconds,
        quickly,
    )
    people = [
        Person(group, number, tuple(duties))
        for group, of_group in enumerate(lines)
        for number, duties in enumerate(of_group)
    ]
    return replace(rota, lines=tuple(people))


def _with_next_week(rota: Rota, week: int, seconds: float, quickly: bool) -> Rota:
    problem, people = rota.problem, rota.lines
    groups = [reachable_in_week(group, week, problem.timeline) for group in problem.groups]
    is_as_before = groups == [
        reachable_in_week(group, week - 1, problem.timeline) for group in problem.groups
    ] and all(
        (values[problem.week(week)] == values[problem.week(week - 1)]).all()
        for values in (problem.needed, problem.timeline.is_open)
    )
    if is_as_before or not people:
        lines = [[duty.later(WEEK) for duty in person.in_week(week - 1)] for person in people]
    else:
        alike: dict[tuple[int, float], list[int]] = defaultdict(list)
        for place, person in enumerate(people):
            rested = max((duty.end + problem.rest - WEEK * week for duty in person.duties), default=0.0)
            alike[person.group, max(rested, 0.0)].append(place)
        parts = [
            replace(_with_people(groups[group], len(places)), away=(*groups[group].away, (-DAY, rested)))
            for (group, rested), places in alike.items()
        ]
        planned, rota = _planned(problem, week, parts, rota, seconds, quickly)
        by_place = {
            place: duties
            for places, of_part in zip(alike.values(), planned, strict=True)
            for place, duties in zip(places, of_part, strict=True)
        }
        lines = [by_place[place] for place in range(len(people))]
    dealt = dealt_fairly(problem, people, lines, [week])
    return replace(
        rota, lines=tuple(each.with_week(week, line) for each, line in zip(people, dealt, strict=True))
    )
