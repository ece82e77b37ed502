"""Who is planned for, gathered into crews of people who have the same terms, whatever their names."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from queueing_core.base.caching import cached_property
from queueing_core.rota.choices import Choices, Freedom
from queueing_core.rota.contracts import Group
from queueing_core.rota.network import NOWHERE, TooManyWays
from queueing_core.rota.pools import Pool
from queueing_core.rota.rotas import Outside, Person, RotaProblem, Who
from queueing_core.rota.terms import reachable_in_week
from queueing_core.rota.weeks import lines_allowed


class Party(NamedTuple):
    """The `members` of a crew who worked alike `outside` the rota. Or else up to so many `newcomers` to the
    group at that place, as the search chooses."""

    outside: Outside
    members: tuple[Who, ...] = ()
    group: int = 0
    newcomers: float = 0


@dataclass(frozen=True, eq=False)
class Crew:
    """It is `called` by the first of its contracts. The least hours of its first week are at most
    `least_at_first`."""

    problem: RotaProblem
    terms: Group
    called: str
    parties: Sequence[Party]
    least_at_first: float = math.inf

    @cached_property
    def choices(self) -> Choices:
        problem = self.problem
        weeks = [reachable_in_week(self.terms, week, problem.timeline) for week in range(problem.weeks)]
        if self.least_at_first < weeks[0].contract.min_hours:
            weeks[0] = weeks[0].with_terms(min_hours=self.least_at_first)
        return Choices(
            problem, weeks, problem.layers_of(self.terms), [party.outside for party in self.parties]
        )

    def pools(self, freedom: Freedom) -> list[Pool] | None:
        """One for each party. None if any has no line to work, or there are too many to list."""
        try:
            ways = lines_allowed(self.choices, freedom)
        except TooManyWays:
            return None
        if NOWHERE in ways.network.sources:
            return None
        return [
            Pool(ways, source, len(party.members), len(party.members) + party.newcomers)
            for party, source in zip(self.parties, ways.network.sources.tolist(), strict=True)
        ]

    def steadiest_pools(self, least: Freedom = Freedom.STEADY) -> list[Pool] | None:
        """With the least freedom, from that on, that leaves everybody a line."""
        freedoms = [Freedom.STEADY, Freedom.WIDE_BANDS, Freedom.EVERY_START, Freedom.ONE_TIME]
        tried = freedoms[freedoms.index(least) :] if self.choices.rest_matters else [least]
        return next(filter(None, map(self.pools, tried)), None)


def crews_of(problem: RotaProblem, known: Sequence[int]) -> list[Crew]:
    """So many of each group are `known` to be employed."""
    members: dict[Group, dict[Outside, list[Who]]] = defaultdict(lambda: defaultdict(list))
    open_parties: dict[Group, list[Party]] = defaultdict(list)
    called: dict[Group, str] = {}
    for place, group in enumerate(problem.groups):
        contract = group.contract
        roles = [role for role in contract.roles if role in problem.roles]
        nameless = group.with_terms(name="", people=None, most=None, roles=roles)
        for person in (Person(place, number) for number in range(known[place])):
            own_leave = problem.own_leave_of(person)
            terms = replace(nameless, leave=nameless.leave | own_leave) if own_leave else nameless
            members[terms][problem.outside_of(person)].append(person.who)
            called.setdefault(terms, contract.name)
        if contract.people is None or not known[place]:
            most = next(cap for cap in (contract.people, contract.most, math.inf) if cap is not None)
            open_parties[nameless].append(Party(Outside(), group=place, newcomers=most - known[place]))
            called.setdefault(nameless, contract.name)
    return [
        Crew(
            problem,
            terms,
            name,
            [*(Party(outside, tuple(who)) for outside, who in members[terms].items()), *open_parties[terms]],
        )
        for terms, name in called.items()
    ]
