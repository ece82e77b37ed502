"""Hours, nights, weekends and refused wishes go round among those on the same hours.

Two people swap what they work on a stretch of days, which leaves the cover as it is. Of all swaps that keep
every rule and cost no more, those are made that leave the totals most even, until none is left.
If a small rota of several weeks is still uneven then, a second search tries stretches of every length, and
swaps some weeks at random whenever it is stuck. The most even rota that it meets is kept.
"""

import math
from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from itertools import combinations

import numpy as np

from queueing_core.base import work
from queueing_core.base.performance import Floats
from queueing_core.rota.burdens import weekends_of
from queueing_core.rota.line_table import LineTable, as_bits, days_as_bits
from queueing_core.rota.pools import Line, Worked
from queueing_core.rota.rotas import RotaProblem, Who
from queueing_core.rota.rules import A_MOMENT

_BLOCK = 30  # people among whom days are swapped
_MOST_WITHIN_A_WEEK = 8  # blocks. In a larger rota of several weeks, only whole weeks are swapped
_MOST_ROUNDS = 40
_UNDER_A_WEEK = 6  # days
_SWAPS_IN_A_SECOND_SEARCH = 3_000_000  # that are weighed, which takes about half a second
_ROUNDS_FOR_TWO_WEEKS = 9  # of that search. More weeks can be shuffled in many more ways
_CHECKED_AT_ONCE = 500  # swaps
_A_SHIFT = 8.0  # hours

# Each total's square counts so many times. A wish comes before any of them.
_HOURS, _NIGHTS, _WEEKEND_DAYS, _WEEKENDS, _LATES = 3.0, 2.0, 2.0, 3.0, 0.1
_A_WISH, _ONE_MORE_REFUSED = 1e3, 0.05
_WORTH_A_SWAP, _WORTH_BREAKING_A_WEEK = 0.01, 1.0
_LOST_IN_A_SHUFFLE = 20.0


def shared_evenly(problem: RotaProblem, lines: Mapping[Who, Line]) -> dict[Who, list[Worked]]:
    alike: dict[Hashable, list[Who]] = defaultdict(list)
    layers = [problem.layers_of(group) for group in problem.groups]
    for who in sorted(lines):
        contract = problem.groups[who[0]].contract
        alike[contract.min_hours, contract.max_hours, layers[who[0]]].append(who)
    blocks = []
    for people in alike.values():
        count = math.ceil(len(people) / _BLOCK)
        blocks += [{who: lines[who] for who in people[first::count]} for first in range(count)]
    blocks = [block for block in blocks if _may_be_uneven(problem, list(block.values()))]
    is_small = sum(map(len, blocks)) <= _MOST_WITHIN_A_WEEK * _BLOCK
    stretches = _stretches(problem.days, longest_part=_UNDER_A_WEEK if is_small or problem.weeks == 1 else 0)
    shared = {who: line.worked for who, line in lines.items()}
    for block in blocks:
        table = LineTable(problem, block)
        _even_out(table, stretches, _MOST_ROUNDS)
        if is_small and problem.weeks > 1 and _is_uneven(table):
            _search_further(table, _SWAPS_IN_A_SECOND_SEARCH // len(blocks))
        shared |= zip(block, table.lines(), strict=True)
    return shared


def _may_be_uneven(problem: RotaProblem, lines: Sequence[Line]) -> bool:
    """One week shares only its hours and wishes, so that people keep their times of day and their
    weekends."""
    if len(lines) < 2:
        return False
    hours = [sum(each.choice.paid for each in line.worked) for line in lines]
    return problem.weeks > 1 or max(hours) > min(hours) + A_MOMENT or any(line.wishes for line in lines)


def _stretches(days: int, longest_part: int) -> np.ndarray:
    """A row for each, which marks its days: any run of whole weeks, and any other of up to `longest_part`
    days."""
    spans = [
        (first, end)
        for first, end in combinations(range(days + 1), 2)
        if first % 7 == end % 7 == 0 or end - first <= longest_part
    ]
    firsts, ends = np.array(spans).T[:, :, None]
    return (firsts <= np.arange(days)) & (np.arange(days) < ends)


def _even_out(table: LineTable, stretches: np.ndarray, rounds: int, shuffles: bool = False) -> None:
    pairs, random = np.triu_indices(len(table.held), 1), np.random.default_rng(0)
    days_in_each_week = stretches.reshape(len(stretches), -1, 7).sum(axis=2)
    is_whole_weeks = np.isin(days_in_each_week, (0, 7)).all(axis=1, keepdims=True)
    best, ahead_of_the_best = table.held.copy(), 0.0
    for _ in range(rounds):
        work.check()
        gains = _gains(table, stretches, *pairs)
        of_lates = _LATES * _of_a_total(table, table.is_late, stretches, *pairs)
        worth = gains + np.where(is_whole_weeks, of_lates - _WORTH_A_SWAP, -_WORTH_BREAKING_A_WEEK)
        helpful = np.flatnonzero(worth > 0)
        made = _swap(table, stretches, helpful[np.argsort(-worth.ravel()[helpful], kind="stable")])
        if not made and shuffles and _is_uneven(table) and gains.max() > 0:  # only the rules are in the way
            tolerable = np.flatnonzero(is_whole_weeks & (gains > -_LOST_IN_A_SHUFFLE))
            made = _swap(table, stretches, random.permutation(tolerable))
        if not made:
            break
        ahead_of_the_best += (gains + of_lates).ravel()[made].sum()
        if ahead_of_the_best > 0:
            best, ahead_of_the_best = table.held.copy(), 0.0
    table.held = best


def _search_further(table: LineTable, most_swaps: int) -> None:
    """The second search, which weighs at most so many swaps."""
    problem = table.problem
    every_stretch = _stretches(problem.days, longest_part=problem.days)
    swaps_a_round = len(every_stretch) * math.comb(len(table.held), 2)
    worth_trying = _ROUNDS_FOR_TWO_WEEKS * (problem.weeks - 1) ** 2
    _even_out(table, every_stretch, min(most_swaps // swaps_a_round, worth_trying), shuffles=True)


def _is_uneven(table: LineTable) -> bool:
    """Whether somebody has over a night, or over a day of a weekend, more than somebody else."""
    return any(np.ptp(each[table.held].sum(axis=1)) > 1 for each in (table.is_night, table.is_at_a_weekend))


def _swap(table: LineTable, stretches: np.ndarray, wanted: np.ndarray) -> list[int]:
    """Makes the first few of the `wanted` swaps that keep the rules, each of two other people, and gives
    those that it made. Swaps are numbered by stretch and pair."""
    ones, others = np.triu_indices(len(table.held), 1)
    swapped: set[int] = set()
    made = []
    for first in range(0, len(wanted), _CHECKED_AT_ONCE):
        stretch, pair = np.divmod(wanted[first : first + _CHECKED_AT_ONCE], len(ones))
        one, other, days = ones[pair], others[pair], stretches[stretch]
        own, others_own = table.held[one], table.held[other]
        for_one, for_other = np.where(days, others_own, own), np.where(days, own, others_own)
        kept = np.flatnonzero(table.keeps_the_rules(one, for_one))
        for place in kept[table.keeps_the_rules(other[kept], for_other[kept])].tolist():
            if swapped.isdisjoint(both := (int(one[place]), int(other[place]))):
                swapped.update(both)
                table.held[list(both)] = for_one[place], for_other[place]
                made.append(int(wanted[first + place]))
        if made:
            break
    return made


def _of_a_total(
    table: LineTable,
    values: Floats,
    stretches: np.ndarray,
    ones: np.ndarray,
    others: np.ndarray,
    besides: Floats | float = 0.0,
) -> Floats:
    """The fall in the sum of two people's squares, when so much moves from the other to the one."""
    each_day = values[table.held]
    totals, inside = each_day.sum(axis=1) + besides, stretches @ each_day.T
    moved = inside[:, others] - inside[:, ones]
    return 2 * moved * (totals[others] - totals[ones] - moved)


def _gains(table: LineTable, stretches: np.ndarray, ones: np.ndarray, others: np.ndarray) -> Floats:
    """By stretch and pair of people, how much more even a swap would leave them. One that costs more is ruled
    out."""
    held, swaps = table.held, (stretches, ones, others)

    def after_the_swap(values: Floats, people: np.ndarray, givers: np.ndarray) -> tuple[Floats, Floats]:
        """The totals of these people before it and after, of values that differ from person to person."""
        own, taken = values[people[:, None], held[people]], values[people[:, None], held[givers]]
        return own.sum(axis=1), own.sum(axis=1) + stretches @ (taken - own).T

    gains = _HOURS * _of_a_total(table, table.paid / _A_SHIFT, *swaps, table.hours_of_leave / _A_SHIFT)
    if table.problem.weeks > 1:
        gains += _NIGHTS * _of_a_total(table, table.is_night, *swaps)
        gains += _WEEKEND_DAYS * _of_a_total(table, table.is_at_a_weekend, *swaps)
        gains += _WEEKENDS * _of_whole_weekends(table, stretches, ones, others)
    if table.wishes.any():
        for people, givers in ((ones, others), (others, ones)):
            before, after = after_the_swap(table.wishes, people, givers)
            gains += _A_WISH * (before - after + _ONE_MORE_REFUSED * (before**2 - after**2))
    if (table.costs != table.costs[0]).any():
        before, after = after_the_swap(table.costs, ones, others)
        others_before, others_after = after_the_swap(table.costs, others, ones)
        gains[after + others_after > before + others_before + A_MOMENT] = -math.inf
    return gains


def _of_whole_weekends(
    table: LineTable, stretches: np.ndarray, ones: np.ndarray, others: np.ndarray
) -> Floats:
    """The fall in the squares of the weekends in which each works at all."""
    weekends = weekends_of(table.problem)
    firsts, seconds = (
        as_bits(days[0] for days in weekends),
        as_bits(day for days in weekends for day in days[1:]),
    )

    def squared(bits: np.ndarray) -> Floats:
        return np.bitwise_count(bits & firsts | (bits & seconds) >> 1).astype(float) ** 2

    worked = days_as_bits(table.held)
    one, other = worked[ones], worked[others]
    differing = (one ^ other) & days_as_bits(stretches)[:, None]
    return squared(one) + squared(other) - squared(one ^ differing) - squared(other ^ differing)
