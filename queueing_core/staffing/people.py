"""From servers to people, and back."""

import math
from dataclasses import dataclass

import numpy as np

from queueing_core.base.errors import InputError, number, share

_ROUNDING = 1e-12  # 21 / 0.7 is 30.000000000000004, which must not round up to 31


def people_needed(servers: int, shrinkage: float) -> int:
    """The people to employ so that `servers` are at work when a share `shrinkage` of paid time is not.

    >>> people_needed(70, 0.3), people_needed(21, 0.3)
    (100, 30)
    """
    return math.ceil(unrounded_people(servers, shrinkage) * (1 - _ROUNDING))


def unrounded_people(servers: float, shrinkage: float) -> float:
    if share("shrinkage", shrinkage) == 1:
        raise InputError("shrinkage", shrinkage, "nobody would ever be at work; give a share below 1")
    return number("servers", servers) / (1 - shrinkage)


@dataclass(frozen=True, kw_only=True)
class Crew:
    """A share `shrinkage` of paid time is spent away. Whoever is at work is `concurrency` servers.

    >>> crew = Crew(shrinkage=0.3, concurrency=2)
    >>> crew.at_work(27), crew.people(27), crew.servers(20)
    (14, 20, 28)
    """

    shrinkage: float = 0.0
    concurrency: float = 1

    def at_work(self, servers: int) -> int:
        return math.ceil(servers / self.concurrency * (1 - _ROUNDING))

    def held_by(self, at_work: int) -> int:
        """The whole servers that so many people at work make."""
        return math.floor(at_work * self.concurrency * (1 + _ROUNDING))

    def people(self, servers: int) -> int:
        return people_needed(self.at_work(servers), self.shrinkage)

    def people_for_each(self, servers: np.ndarray) -> np.ndarray:
        return np.array([self.people(count) for count in servers.tolist()], np.int64)

    def unrounded(self, servers: float) -> float:
        """The people that this many servers take, if parts of people could be had."""
        return unrounded_people(servers / self.concurrency, self.shrinkage)

    def present(self, people: int) -> int:
        """The whole people who are left of so many on duty."""
        return math.floor(people * (1 - self.shrinkage) * (1 + _ROUNDING))

    def servers(self, people: int) -> int:
        return self.held_by(self.present(people))

    def server_cost(self, wage: float) -> float:
        return wage / (1 - self.shrinkage) / self.concurrency
