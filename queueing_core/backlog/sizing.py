"""How many it takes to keep up with a pile, and to bring it down by a date."""

from collections.abc import Callable
from dataclasses import dataclass

from queueing_core.backlog.pile import Deadline, Effort, Pile
from queueing_core.base.caching import cached_property
from queueing_core.base.errors import InputError
from queueing_core.base.search import smallest

SURE = 0.9
_ROUNDING = 1e-9
_MOST_STEPS = 10**10


@dataclass(frozen=True, eq=False, kw_only=True)
class PileSizing:
    """A `number` is one of whole people or, unless it `counts_people`, of those done a week, in tenths.
    Each of that number does `pace` in an open hour.

    The pile is to be down to `wanted_size` after `by` open hours. A `standing_list`, such as that for an
    operation, is not meant to be empty, only short enough for its `deadline`. There are `extra` more, and
    people add a share of `overtime`, for the first `extra_until` hours.

    >>> import numpy as np
    >>> emails = Pile(waiting=900, times=np.array([0, 1000]), joined=np.array([0, 50_000]), inflow=50)
    >>> sizing = PileSizing(pile=emails, pace=5, by=60)
    >>> sizing.keeps_up, sizing.catches_up
    (11.0, 13.0)
    """

    pile: Pile
    pace: float
    by: float
    counts_people: bool = True
    deadline: Deadline | None = None
    wanted_size: float | None = None
    standing_list: bool = False
    extra: float = 0.0
    overtime: float = 0.0
    extra_until: float = 0.0

    def effort(self, number: float) -> Effort:
        """With the temporary help and overtime."""
        overtime = number * self.overtime if self.counts_people else 0.0
        return Effort(number * self.pace, (self.extra + overtime) * self.pace, self.extra_until)

    def _fewest(self, is_enough: Callable[[float], bool], guess: float) -> float:
        steps_in_one = 1 if self.counts_people else 10
        first_try = int(min(guess * steps_in_one, _MOST_STEPS))
        found = smallest(lambda steps: is_enough(steps / steps_in_one), 0, _MOST_STEPS, first_try)
        if found is None:
            raise InputError("By when", ..., "no number is enough. Allow longer, or check the time for each")
        return found / steps_in_one

    @property
    def matching(self) -> float:
        """The number whose work equals what comes in."""
        return self.pile.workload / self.pace

    @cached_property
    def keeps_up(self) -> float:
        """People need some slack, since their work varies. With a deadline, its share has to be met too."""
        if not self.pile.inflow:
            return 0.0

        def is_enough(number: float) -> bool:
            if self.deadline:
                on_time = self.pile.on_time_when_settled(self.deadline, number * self.pace)
                return on_time >= self.deadline.share
            if self.counts_people:
                return number >= self.matching * (1 + _ROUNDING)
            return number >= self.matching * (1 - _ROUNDING)

        return self._fewest(is_enough, self.matching)

    @cached_property
    def bearable(self) -> int | None:
        """The size that the deadline can bear, for those who keep up."""
        if not self.deadline or not self.pile.inflow:
            return None
        return self.pile.bearable(self.deadline, self.keeps_up * self.pace)

    @property
    def size(self) -> float:
        """The goal, which is never more than the deadline can bear."""
        if self.bearable is None:
            return self.wanted_size or 0.0
        if self.wanted_size is not None:
            return min(self.wanted_size, self.bearable)
        return self.bearable if self.standing_list else 0.0

    @cached_property
    def catches_up(self) -> float:
        """With average luck."""
        pile = self.pile
        if pile.waiting <= self.size:
            return self.keeps_up
        slack = _ROUNDING * (pile.waiting + pile.inflow * self.by)

        def is_enough(number: float) -> bool:
            return bool(pile.balance(self.effort(number), self.by) <= self.size + slack)

        guess = self.matching + (pile.waiting - self.size) / self.by / self.pace
        return max(self._fewest(is_enough, guess), self.keeps_up)

    def chance_of_goal(self, number: float) -> float:
        return self.pile.chance_of_reaching(self.size, self.by, self.effort(number))

    @property
    def surely_catches_up(self) -> float:
        """Nine times in ten."""
        fewest = self._fewest(lambda number: self.chance_of_goal(number) >= SURE, self.catches_up)
        return max(fewest, self.catches_up)

    def time_to_goal(self, number: float) -> float | None:
        """Counting one that is a rounding error past the date as on it."""
        return self.pile.time_to_reach(self.size, self.effort(number * (1 + _ROUNDING)))
