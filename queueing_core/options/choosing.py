"""Which choice may be called the best, and which only offers a trade."""

import math
from collections.abc import Sequence
from typing import NamedTuple


class Candidate(NamedTuple):
    """A lower `price` and a higher `service` are better. One that `gives_less` saves by lowering the target
    or by shutting customers out, which only the meeting can weigh."""

    price: float
    service: float = 0.0
    is_enough: bool = True
    gives_less: bool = False


class Verdict(NamedTuple):
    """Places among the candidates. `tied` is as good as the `best`. The `trade` is better in one way and
    worse in another, or is the nearest where none is enough."""

    best: int | None = None
    tied: int | None = None
    trade: int | None = None


def choose(candidates: Sequence[Candidate], has_a_bar: bool) -> Verdict:
    """The first candidate is Today. Unless there is a bar, such as a target, price alone would always pick
    the fewest people, so only one that is as good as every other in both ways is the best.

    >>> choose([Candidate(10), Candidate(9), Candidate(7, is_enough=False)], has_a_bar=True)
    Verdict(best=1, tied=None, trade=2)
    >>> choose([Candidate(10, service=0.8), Candidate(11, service=0.9)], has_a_bar=False)
    Verdict(best=None, tied=None, trade=1)
    """
    prices = [_rounded(each.price) for each in candidates]
    services = [_rounded(each.service) for each in candidates]
    places = range(len(candidates))
    by_price = sorted(places, key=lambda place: (prices[place], -services[place]))
    by_service = sorted(places, key=lambda place: (-services[place], prices[place]))
    eligible = [
        place for place in by_price if candidates[place].is_enough and not candidates[place].gives_less
    ]
    if not eligible:
        return Verdict(trade=by_service[0])
    best, *others = eligible
    if not has_a_bar:
        serves_best = next(place for place in by_service if place in eligible)
        if services[serves_best] > services[best]:
            return Verdict(trade=serves_best or best)
    tied = next(
        (place for place in others if (prices[place], services[place]) == (prices[best], services[best])),
        None,
    )
    cheaper = [place for place in by_price if place and prices[place] < prices[best]]
    workable = [place for place in cheaper if candidates[place].is_enough or candidates[place].gives_less]
    return Verdict(best, tied, next(iter(workable or cheaper), None))


def _rounded(value: float) -> float:
    """So that two ways of adding up the same figure tie."""
    return float(f"{value:.9g}") if math.isfinite(value) else value
