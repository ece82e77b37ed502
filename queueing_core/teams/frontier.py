"""People against the number of them who are cross-trained."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

import numpy as np

from queueing_core.base import work
from queueing_core.base.errors import InputError
from queueing_core.base.limits import MAX_TEAM_SERVERS
from queueing_core.base.search import smallest
from queueing_core.staffing.target import Target
from queueing_core.teams.centre import Centre
from queueing_core.teams.desks import Desks, as_desks
from queueing_core.teams.ends import separate_sizes, two_ends
from queueing_core.teams.solver import FULL, GLANCE, TRIAL
from queueing_core.teams.trials import FRESH_SEED, Sizes, Sizing, Trials, changed

_MOST_HEADCOUNTS = 12
_MOST_HEADCOUNTS_OF_MANY_STREAMS = 8
_NEARBY = 2  # counts of the trained that are tried on each side of the best so far


class Frontier(NamedTuple):
    """For each headcount, from the fewest up, the staffing with the fewest cross-trained. Where there are
    too many headcounts to try, it `has_gaps` between evenly spaced ones."""

    options: tuple[Sizing, ...]
    has_gaps: bool


def training_frontier(centre: Centre, targets: Sequence[Target], known: Sequence[Sizing] = ()) -> Frontier:
    """From the fewest people who can meet every target to the number needed apart.

    Each person serves one stream or all of them: see `as_desks`. The first options may be `known`.

    >>> from queueing_core.teams.centre import Stream
    >>> streams = tuple(Stream(name=name, arrival_rate=1, service_rate=1) for name in "ab")
    >>> found = training_frontier(Centre(streams=streams, teams=()).pooled(0), [Target(max_p_wait=0.25)] * 2)
    >>> [(option.centre.people, option.centre.trained) for option in found.options]
    [(4, 2), (5, 1), (6, 0)]
    """
    search = _Search(centre, targets)
    with work.stage(0.5):
        options = [*known] if known else [search.leanest()]
    fewest, apart = options[0].centre.people, sum(search.separate)
    most = _MOST_HEADCOUNTS if len(centre.streams) == 2 else _MOST_HEADCOUNTS_OF_MANY_STREAMS
    count = min(max(apart - fewest + 1, 1), most)
    for people in work.steps(np.linspace(fewest, apart, count).round().astype(int).tolist()):
        last = options[-1].centre
        if people > last.people and last.trained and (option := search.least_trained(people)):
            options.append(option)
    return Frontier(tuple(options), has_gaps=apart - fewest >= most)


def leanest(centre: Centre, targets: Sequence[Target]) -> Sizing:
    """The fewest people at these desks and, of those, the fewest cross-trained."""
    return _Search(centre, targets).leanest()


class _Search:
    """Short runs find about how many to train. Long runs start from there, and decide."""

    def __init__(self, centre: Centre, targets: Sequence[Target]) -> None:
        self.centre, self.desks = as_desks(centre)
        self.targets = targets
        self.separate = separate_sizes(centre, targets)
        self.short = Trials(self.centre, targets, GLANCE, FRESH_SEED)
        self.long = Trials(self.centre, targets, FULL, FRESH_SEED, shorter_runs=(GLANCE, TRIAL, FULL // 3))

    def leanest(self) -> Sizing:
        """One pool is only the first guess: where targets differ, desks can protect the strict one."""
        least_trained, apart = cache(self.least_trained), sum(self.separate)
        guess = min(two_ends(self.centre, self.targets, TRIAL).pooled, apart)
        most = min(2 * apart + 5, MAX_TEAM_SERVERS)
        people = smallest(lambda people: least_trained(people) is not None, 0, most, guess)
        if people is None or (found := least_trained(people)) is None:
            raise InputError("Targets", ..., f"not even {most:,} people at these desks meet them; ease them")
        return found

    def least_trained(self, people: int) -> Sizing | None:
        """None if so few people miss a target however many are trained."""
        rough = _Headcount(self.short, self.desks, people, {0: self.separate})
        guess = rough.best_count(max(sum(self.separate) - people, 0))
        final = _Headcount(self.long, self.desks, people, rough.splits)
        sizes = final.staffing(final.best_count(guess))
        return self.long.sizing(sizes) if self.long.meets(sizes) else None


@dataclass
class _Headcount:
    """So many people, of whom some are trained and the rest are split among the streams' own desks.
    `splits` holds the best split so far for each number trained, as a start for its neighbours."""

    trials: Trials
    desks: Desks
    people: int
    splits: dict[int, Sizes]
    missed: dict[int, float] = field(default_factory=dict)

    def best_count(self, guess: int) -> int:
        """The fewest trained who meet every target, or else the number that comes closest.

        Training one more nearly always helps. But people are whole, so the rest may then have no split that
        serves every stream, and a bisection alone can stop too high.
        """
        smallest(lambda trained: self._miss(trained) <= 0, 0, self.people, guess)
        while True:
            best = min(self.missed, key=lambda trained: (max(self.missed[trained], 0), trained))
            highest = best if self.missed[best] <= 0 else min(best + _NEARBY, self.people)
            untried = set(range(max(best - _NEARBY, 0), highest + 1)) - self.missed.keys()
            if not untried:
                return best
            self._miss(max(untried))

    def staffing(self, trained: int) -> Sizes:
        return self._sizes(self.splits[trained], trained)

    def _sizes(self, split: Sizes, trained: int) -> Sizes:
        by_team = dict(zip(self.desks.alone, split, strict=True)) | {self.desks.trained: trained}
        return tuple(by_team[team] for team in sorted(by_team))

    def _miss(self, trained: int) -> float:
        """At the best split. People move to the stream that does worst from the one with most to spare."""
        nearest = min(self.splits, key=lambda count: abs(count - trained))
        split = _scaled(self.splits[nearest], self.people - trained)
        seen: dict[Sizes, float] = {}
        while split not in seen:
            missed = self.trials.misses(self._sizes(split, trained))
            seen[split] = float(missed.max())
            can_give = [stream for stream, size in enumerate(split) if size and missed[stream] < 0]
            if seen[split] <= 0 or not can_give:
                break
            giver = min(can_give, key=lambda stream: missed[stream])
            split = changed(changed(split, giver, -1), int(missed.argmax()), 1)
        self.splits[trained] = min(seen, key=seen.__getitem__)
        self.missed[trained] = min(seen.values())
        return self.missed[trained]


def _scaled(split: Sizes, total: int) -> Sizes:
    """Whole people in about the same proportions."""
    shares = np.array(split) + 1e-9  # so that an empty split is an even one
    running_totals = np.round(np.cumsum(shares) / shares.sum() * total).astype(int)
    return tuple(np.diff(running_totals, prepend=0).tolist())
