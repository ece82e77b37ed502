"""A rota for one week or several, planned as one problem."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from queueing_core.base import work
from queueing_core.base.errors import InputError
from queueing_core.operation.hours import DAY, WEEK
from queueing_core.rota.allowance import Allowance
from queueing_core.rota.choices import Freedom
from queueing_core.rota.collisions import as_the_days_before_allow
from queueing_core.rota.contracts import MAX_CONTRACTS, MAX_PEOPLE
from queueing_core.rota.crews import Crew, Party, crews_of
from queueing_core.rota.fairness import shared_evenly
from queueing_core.rota.model import Model, Seeds
from queueing_core.rota.pools import Line, Pool, Worked
from queueing_core.rota.rotas import Duty, Person, Rota, RotaProblem, Who
from queueing_core.rota.search import CLOSE_ENOUGH, MOST_STEPS, SMALL_PROGRAM, Found, Search
from queueing_core.rota.shifts import Timeline, paid_hours, parts_of, with_breaks_after
from queueing_core.rota.sliding import steady_the_starts
from queueing_core.rota.task import Task

_FOR_ONE_WEEK = 0.5  # of the time, where several begin from one that is repeated
_FOR_A_FIRST_ROTA = 0.2  # of the work, where that is all that is wanted
_FIRST_ROUNDS = 20  # of bidding without a better rota, before any program is written
_MOST_STEPS_A_WEEK = 60_000  # of a model with more freedom


def rota_for(problem: RotaProblem, seconds: float, quickly: bool = False) -> Rota:
    """`quickly` gives the first workable rota."""
    _check_size(problem)
    found, lines = _planned(problem, seconds, quickly)
    if len(lines) > MAX_PEOPLE:
        raise _too_many_people()
    steady_the_starts(found.draft, problem.timeline.interval)
    people = [
        Person(*who, tuple(duty for worked in own for duty in _duties_of(worked, problem.timeline)))
        for who, own in sorted(shared_evenly(problem, lines).items())
    ]
    return Rota(problem, tuple(people), found.gap, timed_out=not found.is_settled)


def _check_size(problem: RotaProblem) -> None:
    contracts = [group.contract for group in problem.groups]
    if len(contracts) > MAX_CONTRACTS:
        raise InputError("contracts", ..., f"{len(contracts):,} are past the limit of {MAX_CONTRACTS}")
    people = sum(contract.people or 0 for contract in contracts)
    if any(contract.people is None and contract.most is None for contract in contracts):
        needed = problem.layers.max(axis=0)
        hours = needed.sum() * problem.timeline.interval / problem.weeks
        people = max(people, needed.max(), hours / (max(each.max_hours for each in contracts) or WEEK))
    if people > MAX_PEOPLE:
        raise _too_many_people()


def _too_many_people() -> InputError:
    return InputError("The rota", ..., f"it takes more than the limit of {MAX_PEOPLE:,} people")


def _planned(problem: RotaProblem, seconds: float, quickly: bool) -> tuple[Found, dict[Who, Line]]:
    known = _known_people(problem, seconds)
    crews: dict[Crew, list[Pool]] = {}
    everybody = crews_of(problem, known)
    least = _least_freedom(problem, everybody)
    for crew in work.steps(everybody, 0.1):
        if pools := crew.steadiest_pools(least):
            crews[crew] = pools
        else:
            crews |= {each: each.steadiest_pools(least) or [] for each in as_the_days_before_allow(crew)}
    parties = [party for crew in crews for party in crew.parties]
    models = _Models(problem, crews, least)
    one_week = None
    if problem.weeks > 1 and (models.has_bands or not models.has_all_its_people):
        with work.stage(0.3):
            one_week = _the_busiest_week(problem, _FOR_ONE_WEEK * seconds, quickly)
        seconds *= 1 - _FOR_ONE_WEEK
    search = Search(models.steady, Allowance(seconds, problem.clock_slack), sum(map(_least_pay, crews)))
    if one_week:
        week, lines = one_week
        if _bounds_every_week(problem):
            short = problem.weeks * week.draft.short if week.is_settled else 0
            search.learn(short, problem.weeks * week.draft.cost * (1 - week.gap))
        search.offer(models.steady.draft_with(_repeated(problem, lines, parties)))
    found = _first_found(search, models) if quickly else _best_found(search, models, problem.for_steady_times)
    return found, dict(_named(found, parties, known))


def _least_freedom(problem: RotaProblem, crews: Sequence[Crew]) -> Freedom:
    """Over several weeks of fixed shifts, people move from earlier to later ones within a week, unless steady
    times are asked for."""
    has_fixed_shifts = not any(crew.choices.has_bands for crew in crews)
    is_free = problem.weeks > 1 and has_fixed_shifts and not problem.for_steady_times
    return Freedom.EVERY_START if is_free else Freedom.STEADY


def _known_people(problem: RotaProblem, seconds: float) -> list[int]:
    """Of each group. Where the rota chooses how many, those who worked before it stay if they are needed."""
    known = [group.contract.people or 0 for group in problem.groups]
    before = [who for who in problem.outside if problem.groups[who[0]].contract.people is None]
    if before:
        with work.stage(0.3):
            needed = _planned(replace(problem, outside={}), seconds, quickly=True)[1]
        for group, number in needed.keys() & before:
            known[group] = max(known[group], number + 1)
    return known


def _least_pay(crew: Crew) -> float:
    """For those who are employed whatever the need."""
    hourly = min(shift.cost / paid_hours(shift) for shift in crew.terms.contract.shifts)
    hours = sum(terms.contract.min_hours for terms in crew.choices.terms)
    return sum(len(party.members) for party in crew.parties) * hours * hourly


class _Models:
    """The problem with each degree of freedom. Only where the rest matters do they differ."""

    def __init__(self, problem: RotaProblem, steadiest: dict[Crew, list[Pool]], least: Freedom) -> None:
        self._steadiest, self._most_steps = steadiest, min(_MOST_STEPS_A_WEEK * problem.weeks, MOST_STEPS)
        self._task = Task(problem.layers, problem.load, already=problem.cover_by_layer(()), lap=problem.lap)
        self.rest_matters = least is Freedom.STEADY and any(crew.choices.rest_matters for crew in steadiest)
        self.has_all_its_people = not any(party.newcomers for crew in steadiest for party in crew.parties)
        self.starts = sum(len(slot.starts) for crew in steadiest for _, slot in crew.choices.slots)
        self.has_bands = any(crew.choices.has_bands for crew in steadiest)
        pools = [pool for own in steadiest.values() for pool in own]
        self.steady = Model(self._task, pools, is_complete=not self.rest_matters)
        self.made: dict[Freedom, Model | None] = {Freedom.STEADY: self.steady}

    def with_freedom(self, freedom: Freedom) -> Model | None:
        """None if it is too large to be of use."""
        if freedom not in self.made:
            self.made[freedom] = self._model(freedom)
        return self.made[freedom]

    def _model(self, freedom: Freedom) -> Model | None:
        pools: list[Pool] = []
        is_complete = freedom is not Freedom.WIDE_BANDS
        for crew, steadiest in self._steadiest.items():
            freer = crew.pools(freedom) if crew.choices.rest_matters else steadiest
            is_complete &= freer is not None
            pools += freer or steadiest
            if sum(ways.network.steps for ways in {pool.ways for pool in pools}) > self._most_steps:
                return None
        return Model(self._task, pools, is_workable=freedom is not Freedom.NO_REST, is_complete=is_complete)


def _begin(search: Search, models: _Models) -> Model | None:
    """With a first rota, and bounds. Returns the model that gives those where the rest matters."""
    model = models.steady
    if not search.has_a_rota and model.weeks > 1:
        search.bid(model, _FIRST_ROUNDS)
    if not search.has_a_rota or search.has_more_to_do():
        with search.allowance.only(0.6):
            search.relax(model)
    search.begin(model)
    if not (models.rest_matters and search.has_more_to_do()):
        return None
    if bounding := models.with_freedom(Freedom.NO_REST):
        with search.allowance.only(0.4):
            search.relax(bounding)
    return bounding


def _first_found(search: Search, models: _Models) -> Found:
    if not search.has_a_rota:
        with search.allowance.only(_FOR_A_FIRST_ROTA):
            _begin(search, models)
    if not search.has_a_rota:  # the caps on starts may need an integer program
        search.improve(models.steady)
    found = search.finish(is_thorough=False)
    return found._replace(is_settled=found.is_settled and not found.draft.standing().wishes)


def _best_found(search: Search, models: _Models, for_steady_times: float) -> Found:
    """With steady times of day first, and more freedom only if that may save more than the share
    `for_steady_times`."""
    model, bounding = models.steady, _begin(search, models)
    if not models.rest_matters:
        search.improve(model)
    elif search.may_be_within(model, max(for_steady_times, CLOSE_ENOUGH)):
        with search.allowance.only(0.5):
            search.improve(model)
        if bounding:
            with search.allowance.only(0.2):
                search.improve(bounding)
    is_steady_enough = bool(for_steady_times) and search.is_within(for_steady_times)
    if models.rest_matters and not is_steady_enough:
        model = _with_more_freedom(search, models)
    search.find_the_very_cheapest(model)
    search.grant_wishes([each for each in models.made.values() if each])
    found = search.finish()
    return found._replace(is_settled=found.is_settled or is_steady_enough)


def _with_more_freedom(search: Search, models: _Models) -> Model:
    """Returns the freest model that is worth another look."""
    model = models.steady
    shares = (
        {Freedom.WIDE_BANDS: 0.5, Freedom.EVERY_START: 1.0}
        if models.has_bands
        else {Freedom.EVERY_START: 1.0}
    )
    for freedom, share in shares.items():
        if search.has_more_to_do() and (freer := models.with_freedom(freedom)):
            model = freer
            with search.allowance.only(share):
                search.relax(model)
                search.improve(model)
    if not model.is_complete:
        search.improve(model)
        if not search.is_within(0.0) and models.starts < SMALL_PROGRAM / 4:
            return models.with_freedom(Freedom.EVERY_START) or model
    return model


def _the_busiest_week(
    problem: RotaProblem, seconds: float, quickly: bool
) -> tuple[Found, dict[Who, Line]] | None:
    """It is planned so that it can follow itself, and knows nothing of leave or weekends off."""
    places = max(map(problem.week, range(problem.weeks)), key=lambda week: problem.needed[week].sum())
    alone = RotaProblem(
        needed=problem.needed[places],
        roles={role: needed[places] for role, needed in problem.roles.items()},
        load=None if problem.load is None else problem.load[places],
        timeline=replace(problem.timeline, is_open=problem.timeline.is_open[places], cyclic=True),
        groups=[replace(group.with_terms(weekend_every=None), leave=frozenset()) for group in problem.groups],
        rest=problem.rest,
        weekday=problem.weekday,
        for_steady_times=problem.for_steady_times,
        repeats=True,
        clock_slack=problem.clock_slack,
    )
    try:
        return _planned(alone, seconds, quickly)
    except InputError:  # somebody can work these weeks, but no one of them again and again
        return None


def _bounds_every_week(problem: RotaProblem) -> bool:
    """Whether no week can do better than one that is planned alone: all are alike, and having to follow
    itself takes no day of work from it."""
    weeks = problem.layers.reshape(len(problem.layers), problem.weeks, -1)
    are_alike = (weeks == weeks[:, :1]).all() and problem.timeline.cyclic and not problem.outside
    is_anybody_away = any(problem.own_leave.values()) or any(group.leave for group in problem.groups)
    contracts = [group.contract for group in problem.groups]
    are_days_free = all(
        not each.together and each.max_days <= (each.max_run or math.inf) for each in contracts
    )
    return bool(are_alike and are_days_free and not is_anybody_away)


def _repeated(problem: RotaProblem, lines: dict[Who, Line], parties: Sequence[Party]) -> Seeds:
    repeated = {
        who: {
            day + 7 * week: worked.later(week * problem.per_week)
            for week in range(problem.weeks)
            for day, worked in line.days.items()
        }
        for who, line in lines.items()
    }
    of_members = [[repeated.pop(who) for who in party.members if who in repeated] for party in parties]
    return [
        own + [days for (group, _), days in repeated.items() if party.newcomers and group == party.group]
        for party, own in zip(parties, of_members, strict=True)
    ]


def _named(found: Found, parties: Sequence[Party], known: Sequence[int]) -> Iterator[tuple[Who, Line]]:
    """In each party, the first people get the lines that start earliest."""
    lines: dict[Pool, list[Line]] = {pool: [] for pool in found.draft.pools}
    for line in found.draft.lines:
        lines[line.pool].append(line)
    for party, own in zip(parties, lines.values(), strict=True):
        own.sort(key=lambda line: [(each.choice.first % DAY, each.choice.slot.day) for each in line.worked])
        newcomers = ((party.group, known[party.group] + number) for number in range(len(own)))
        yield from zip(party.members or newcomers, own, strict=True)


def _duties_of(worked: Worked, timeline: Timeline) -> Iterator[Duty]:
    """One for each part of the shift."""

    def hour(place: int) -> float:
        return round(timeline.first + place * timeline.interval, 9)

    stops = list(zip(worked.choice.slot.stops, map(hour, worked.stops), strict=True))
    for after, shift in parts_of(worked.choice.shift):
        start = hour(worked.start) + after
        pause_at = next(at for stop, at in stops if not stop.is_paid) if shift.pause else None
        if shift.breaks:
            own = [at - start for stop, at in stops if stop.is_paid and start <= at < start + shift.length]
            shift = with_breaks_after(shift, own)
        yield Duty(shift, start, pause_at)
