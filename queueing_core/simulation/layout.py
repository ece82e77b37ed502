"""The arrays that the kernels work on. Plain NumPy, so that importing this compiles nothing."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Record = Any  # one element of a record array

UNLIMITED = 2**60
NOBODY = -1

# Why a kernel returns.
REACHED, NEEDS_DRAWS, NEEDS_ROOM, PAUSED, NO_EVENTS = range(5)
# What an entry of `people` is. The first entries are no customers: a source for each stop, then the clock.
SOURCE, TICK, AWAY, WAITING, SERVING, OVERTIME, BLOCKED, RELEASED = range(8)
NO_SOURCE, STREAM, MEMBERS, NEVER_DRY = range(4)
FIRST, LAST, RANDOM, SHORTEST, PRIORITY, DUE = range(6)  # as in system.Order
SHARED, ANY_LINE, SHORTEST_LINE, JOCKEY = range(4)  # as in system.Lines
# A stop's streams of drawn times, and of chances. Each purpose has its own, so that two runs with one
# seed meet the same customers (common random numbers).
ARRIVALS, SERVICES, PATIENCES = range(3)
ROUTE, LINE, PICK, CLASS, BALK, NEED, RETRY = range(7)
UNFINISHED, SERVED, GAVE_UP, TURNED_AWAY = range(4)

# Times that are equal on paper differ in their last bits. Nudging arrivals makes the departure win.
ARRIVAL_NUDGE, PATIENCE_NUDGE = 1 + 2.0**-46, 1 + 2.0**-47

# Waits are counted in bins read off a float's own bits: 128 to each doubling, over 56 doublings.
BIN_SHIFT, BIN_COUNT, BIN_OCTAVES_BELOW = 45, 56 * 128, 24


def _record(floats: str, longs: str = "", ints: str = "") -> np.dtype[Any]:
    groups = ((floats, "f8"), (longs, "i8"), (ints, "i4"))
    return np.dtype([(name, kind) for names, kind in groups for name in names.split()], align=True)


PERSON = _record(
    "due arrived entered joined service patience key",
    "ticket",
    "status stop line group leg target period started slot left right parent before after needs",
)
STOP = _record(
    "updated picked",
    "servers capacity present waiting busy overtime blocked reserved source members impatient order "
    "lines first_line first_blocked last_blocked staff_periods batch least_batch",
)
QUEUE = _record("", "root last length serving")
EVENT = _record("key", "who")
CLOCK = _record(
    "now interval within retry_share retry_delay",
    "count counts_services events pending free spare tickets period low high first_bin needs_draws "
    "blocking in_turn by_route cyclic hand_back",
)
# Integrals over time, then counts. `left` and `stay` concern those who leave the whole system here.
TALLY = _record(
    "elapsed present waiting busy blocked staffed attempts turned_away waited gave_up served started "
    "left stay"
)
# By class, or by period of arrival; `present` and the two after it are integrals over the period.
GROUP = _record("attempts turned_away waited gave_up started in_time wait present busy staffed")
TRACE = _record("arrival start end", "outcome line group")


class State(NamedTuple):
    clock: Array
    people: Array
    events: Array
    stops: Array
    queues: Array
    tallies: Array
    draws: Array  # [stop, stream, block]
    cursors: Array
    dice: Array  # [stop, purpose]: the state of a SplitMix64 generator
    shares: Array  # [from, to]; the last column is the way out
    credit: Array  # the same shape: what each way is owed, when dealing in turn
    class_shares: Array
    routes: Array  # [class, leg]
    balking: Array  # [stop, length of line]
    staff: Array  # [stop, period]
    needs: Array  # [stop, j]: the chance of needing at most j + 1 servers
    allowances: Array  # [class]
    # The rest describe the first stop only.
    occupancy: Array
    waits: Array  # [served or gave up, bin]
    classes: Array
    periods: Array
    trace: Array
