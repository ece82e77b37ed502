"""From the people needed in each period to the cheapest hires."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from queueing_core.base import work
from queueing_core.base.errors import number, share, store, whole
from queueing_core.base.limits import MAX_COUNT
from queueing_core.base.performance import Floats
from queueing_core.base.search import smallest
from queueing_core.hiring.program import HiringProgram

_EXACT_UP_TO = 24  # periods
_GAP = 0.004
_ANY_SIZE = 1e9  # stands for a class with no cap
_MOST_OVERTIME = 50  # percent, that is offered as a remedy
_FEW_STAY = 0.2  # nobody hires more than five for one who is still there when needed


class Roster(NamedTuple):
    """By period. All but `hires` and `cost` are in full-time people."""

    hires: np.ndarray
    headcount: Floats
    available: Floats
    overtime: Floats
    short: Floats
    cost: Floats


@dataclass(frozen=True, kw_only=True)
class Workforce:
    """The terms of `plan_hiring`.

    Four trainees at a quarter speed fill one gap at once, and leave three to spare when they have learnt.
    Unless it `overhires` like that, the first classes are no larger than will be needed once they have.
    """

    staff: float
    attrition: float
    pay: float
    lead: int = 0
    ramp: tuple[float, ...] = ()
    hiring_cost: float = 0.0
    max_class: int | None = None
    max_overtime: float = 0.0
    overtime_premium: float = 1.5
    overhires: bool = True

    def __post_init__(self) -> None:
        store(
            self,
            staff=number("staff", self.staff, 0, 10 * MAX_COUNT),
            attrition=share("attrition", self.attrition),
            pay=number("pay", self.pay),
            lead=whole("lead", self.lead, 0),
            ramp=tuple(share(f"ramp[{at}]", part) for at, part in enumerate(self.ramp)),
            hiring_cost=number("hiring_cost", self.hiring_cost),
            max_class=None if self.max_class is None else whole("max_class", self.max_class, 0),
            max_overtime=share("max_overtime", self.max_overtime),
            overtime_premium=number("overtime_premium", self.overtime_premium),
        )

    @property
    def training(self) -> int:
        """The periods before a hire does a full person's work."""
        return max((at + 1 for at, part in enumerate(self.ramp) if part < 1), default=0)

    def staying(self, periods: int) -> Floats:
        return np.power(1 - self.attrition, np.arange(periods), dtype=float)

    def of_one_hire(self, periods: int) -> tuple[Floats, Floats]:
        """What is left of one hire, and the work that it does: [period, period of joining]."""
        age = np.subtract.outer(np.arange(periods), np.arange(periods))
        left = np.tril(self.staying(periods)[age])
        return left, left * np.append(self.ramp, np.ones(periods))[np.maximum(age, 0)]

    def roster(self, required: Floats, hires: np.ndarray) -> Roster:
        """What these hires give. Overtime is worked where it is needed, up to its cap."""
        left, working = self.of_one_hire(len(required))
        today = self.staff * self.staying(len(required))
        headcount, available = today + left @ hires, today + working @ hires
        overtime = np.clip(required - available, 0, self.max_overtime * available)
        short = required - available - overtime
        cost = self.pay * (headcount + self.overtime_premium * overtime) + self.hiring_cost * hires
        return Roster(
            hires.astype(np.int64), headcount, available, overtime, np.where(short > 1e-6, short, 0.0), cost
        )

    def largest_classes(self, periods: int) -> Floats:
        most = math.inf if self.max_class is None else self.max_class
        return np.where(np.arange(periods) < self.lead, 0.0, most)

    def coverable(self, required: Floats) -> Floats:
        """The most of the need that can be covered. More hires never hurt, so one plan does it all."""
        most = np.minimum(self.largest_classes(len(required)), _ANY_SIZE)
        available = self.roster(required, most).available
        if not self.overhires:
            learning = slice(self.lead + self.training)
            classes = np.diff(np.minimum(np.cumsum(most), self._needed_once_trained(required)), prepend=0)
            available[learning] = self.roster(required, classes).available[learning]
        return np.minimum(required, (1 + self.max_overtime) * available)

    def with_todays_staying_on(self, required: Floats, staying_on: float) -> Floats:
        """The need, of which the share `staying_on` is minutes after a shift. Where today's staff cover the
        shifts, they cover those minutes too, and nobody is hired for them."""
        own = self.staff * self.staying(len(required))
        covers_the_shifts = required * (1 - staying_on) <= own * (1 + 1e-9)
        return np.where(covers_the_shifts, np.minimum(required, own), required)

    def left_short_by_choice(self, required: Floats) -> list[int]:
        """The periods that only overhiring would cover."""
        at_any_price = replace(self, overhires=True).coverable(required)
        is_covered_so = np.isclose(at_any_price, required) & ~np.isclose(self.coverable(required), required)
        return np.flatnonzero(is_covered_so).tolist()

    def _needed_once_trained(self, required: Floats) -> int:
        """The first hires that, at full speed, would fill every gap until they have learnt."""
        until_trained = slice(self.lead, self.lead + self.training + 1)
        gaps = (required - self.staff * self.staying(len(required)))[until_trained]
        return math.ceil((gaps / np.maximum(self.staying(len(gaps)), _FEW_STAY)).max(initial=0) - 1e-9)

    def staff_to_start_with(self, required: Floats) -> int:
        """The fewest today that last until the first hires are trained."""
        early = required[: max(self.lead + self.training, 1)]
        return math.ceil(min((early / np.maximum(self.staying(len(early)), _FEW_STAY)).max(), MAX_COUNT))


def cheapest_hires(workforce: Workforce, required: Floats, roughly: bool = False) -> Roster:
    """The optimum for a short plan, and within about 0.4% for a long one or one wanted `roughly`."""
    work.check()
    count = len(required)
    left, working = workforce.of_one_hire(count)
    today, scale = workforce.staff * workforce.staying(count), workforce.pay + workforce.hiring_cost
    pay, fee = (workforce.pay / scale, workforce.hiring_cost / scale) if scale else (1.0, 0.0)
    program = HiringProgram(
        work=working,
        left=left,
        today=today,
        needed=workforce.coverable(required),
        most=workforce.largest_classes(count),
        max_overtime=workforce.max_overtime,
        hire_costs=pay * left.sum(axis=0) + fee,
        overtime_cost=pay * workforce.overtime_premium,
        fixed_cost=pay * float(today.sum()),
    )
    return workforce.roster(
        required, program.solve(_GAP if count > _EXACT_UP_TO else 0.0, search=not roughly)
    )


class Remedies(NamedTuple):
    """Each ends the shortage alone. None is a change that cannot."""

    temporary_people: int
    max_overtime: float | None
    max_class: int | None


def remedies(workforce: Workforce, required: Floats) -> Remedies:
    def is_covered(changed: Workforce) -> bool:
        return bool((changed.coverable(required) > required - 1e-6).all())

    percent = smallest(lambda n: is_covered(replace(workforce, max_overtime=n / 100)), 1, _MOST_OVERTIME, 10)
    size = None
    if workforce.max_class is not None:
        size = smallest(
            lambda n: is_covered(replace(workforce, max_class=n)), workforce.max_class, MAX_COUNT, 0
        )
    return Remedies(
        math.ceil((required - workforce.coverable(required)).max() - 1e-6), percent and percent / 100, size
    )


def remedies_with(roster: Roster, required: Floats) -> Remedies:
    """For hires that stay as they are."""
    is_short = roster.short > 0
    overtime = np.max(required[is_short] / np.maximum(roster.available[is_short], 1e-9) - 1, initial=0)
    percent = math.ceil(100 * overtime - 1e-6)
    return Remedies(
        math.ceil(roster.short.max() - 1e-6), percent / 100 if percent <= _MOST_OVERTIME else None, None
    )
