"""How many to book, how far apart, and in what pattern."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from queueing_core.appointments.session import Session, SessionResult
from queueing_core.base.limits import MAX_APPOINTMENTS
from queueing_core.base.performance import Floats
from queueing_core.base.search import smallest

_MORE_THAN_EVEN = 2  # slots' worth of patients, at most, that another pattern can add


class Limits(NamedTuple):
    """On the mean wait and on the mean overrun."""

    wait: float = math.inf
    overrun: float = math.inf

    def are_met_by(self, result: SessionResult) -> bool:
        return result.Wq <= self.wait and result.overrun <= self.overrun


class Booking(NamedTuple):
    """So many are `booked`, one for each server in each `slot`.

    With "two_first" the first slot holds two and all others move up one (Bailey and Welch's rule). "blocks"
    calls two at once, every other slot. "overbooked" adds as many as are expected not to come, or one, as
    double bookings spread over the session.

    >>> Booking(4, 10, "two_first").times(Session(ends=40, service_time=10, runs=1)).tolist()
    [0.0, 0.0, 10.0, 20.0]
    """

    booked: int
    slot: float
    pattern: str = "even"

    def times(self, session: Session) -> Floats:
        slots = np.arange(self.booked) // session.servers
        if self.pattern == "two_first":
            slots = np.maximum(slots - 1, 0)
        elif self.pattern == "blocks":
            slots = slots // 2 * 2
        elif self.pattern == "overbooked":
            absent = round(self.booked * session.no_show / (1 - session.no_show))
            extra = min(max(absent, 1), MAX_APPOINTMENTS - self.booked)
            slots = np.sort(np.append(slots, slots[np.arange(extra) * self.booked // max(extra, 1)]))
        return np.asarray(slots * self.slot, np.float64)


def best_booking(session: Session, limits: Limits, pattern: str, step: float) -> Booking | None:
    """The most that can be booked within the limits, in slots of whole `step`s. None if not even one can.

    For each number, the slot is the longest that fits the session and keeps to the limit on the overrun,
    since a longer slot only ever shortens the waits.
    """

    @cache
    def outcome(booked: int, steps: int) -> SessionResult:
        return session.evaluate(Booking(booked, steps * step, pattern).times(session))

    @cache
    def steps_for(booked: int) -> int | None:
        slots = math.ceil(booked / session.servers)
        if pattern == "two_first":
            slots = max(slots - 1, 1)
        longest = math.floor(session.ends / slots / step * (1 + 1e-9))

        def settles_it(shorter_by: int) -> bool:
            result = outcome(booked, longest - shorter_by)
            return result.overrun <= limits.overrun or result.Wq > limits.wait

        shorter_by = smallest(settles_it, 0, longest - 1, 0)
        if shorter_by is None or not limits.are_met_by(outcome(booked, longest - shorter_by)):
            return None
        return longest - shorter_by

    def most_in_lots_of(size: int, booked: int, most_lots: int, guess: int) -> int:
        """With as many more lots as keep to the limits."""
        too_many = smallest(lambda lots: steps_for(booked + lots * size) is None, 1, most_lots, guess)
        return booked + size * (most_lots if too_many is None else too_many - 1)

    # Full slots first, and then a last one for only some of the servers.
    full = session.ends / session.service_time / (1 - session.no_show)
    most_slots = min(math.ceil(2 * full) + 1, MAX_APPOINTMENTS // session.servers)
    if pattern == "even":
        booked = most_in_lots_of(session.servers, 0, most_slots, round(0.95 * full))
    else:
        # Those who are called together wait for each other, and that weighs most in a short list. So a longer
        # list may keep to the limits where a shorter one does not, and each length is tried in turn.
        even = best_booking(session, limits, "even", step)
        longest_list = min((even.booked if even else 0) // session.servers + _MORE_THAN_EVEN, most_slots)
        lists = range(longest_list * session.servers, 0, -session.servers)
        booked = next((each for each in lists if steps_for(each)), 0)
    if places := min(session.servers - 1, MAX_APPOINTMENTS - booked):
        booked = most_in_lots_of(1, booked, places, 1)
    steps = steps_for(booked) if booked else None
    return Booking(booked, steps * step, pattern) if steps else None
