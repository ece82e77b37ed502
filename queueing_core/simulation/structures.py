"""The compiled data structures of the event loop: the calendar, the lines, and random numbers."""

import numpy as np

from queueing_core.base.compiled import step
from queueing_core.simulation.layout import BIN_COUNT, BIN_SHIFT, NOBODY, Array, Record


@step
def _place(events: Array, people: Array, size: int, slot: int, key: float, who: int) -> None:
    """Sift an entry up or down a binary heap whose members know their slot."""
    while slot > 0 and events[(slot - 1) >> 1].key > key:
        parent = (slot - 1) >> 1
        events[slot].key, events[slot].who = events[parent].key, events[parent].who
        people[events[slot].who].slot = slot
        slot = parent
    while 2 * slot + 1 < size:
        child = 2 * slot + 1
        child += child + 1 < size and events[child + 1].key < events[child].key
        if events[child].key >= key:
            break
        events[slot].key, events[slot].who = events[child].key, events[child].who
        people[events[slot].who].slot = slot
        slot = child
    events[slot].key, events[slot].who = key, who
    people[who].slot = slot


@step
def schedule(clock: Record, events: Array, people: Array, who: int, due: float, nudge: float) -> None:
    """Set or move the one event that `who` is waiting for."""
    slot = np.int64(people[who].slot)
    if slot == NOBODY:
        slot = clock.pending
        clock.pending += 1
    people[who].due = due
    _place(events, people, clock.pending, int(slot), due * nudge, who)


@step
def cancel(clock: Record, events: Array, people: Array, who: int) -> None:
    slot = np.int64(people[who].slot)
    if slot != NOBODY:
        people[who].slot = NOBODY
        clock.pending -= 1
        if slot < clock.pending:
            last = events[clock.pending]
            _place(events, people, clock.pending, int(slot), last.key, last.who)


@step
def _merge(people: Array, one: int, other: int) -> int:
    """Merge two skew heaps, so that every order of service is just a choice of key."""
    root = tail = NOBODY
    while one != NOBODY or other != NOBODY:
        if one == NOBODY or (other != NOBODY and people[other].key < people[one].key):
            one, other = other, one
        people[one].parent = tail
        if tail == NOBODY:
            root = one
        else:
            people[tail].left = one
        if other == NOBODY:
            break
        tail, one = one, people[one].right
        people[tail].right = people[tail].left
    return root


@step
def join(queue: Record, people: Array, who: int) -> None:
    """Add to a line, which is a heap by key and also a list by time of joining."""
    person = people[who]
    person.left = person.right = person.after = NOBODY
    person.before = queue.last
    if queue.last != NOBODY:
        people[queue.last].after = who
    queue.last = who
    queue.root = _merge(people, queue.root, who)
    queue.length += 1


@step
def withdraw(queue: Record, people: Array, who: int) -> None:
    person = people[who]
    rest = _merge(people, person.left, person.right)
    if rest != NOBODY:
        people[rest].parent = person.parent
    if person.parent == NOBODY:
        queue.root = rest
    elif people[person.parent].left == who:
        people[person.parent].left = rest
    else:
        people[person.parent].right = rest
    if person.before != NOBODY:
        people[person.before].after = person.after
    if person.after != NOBODY:
        people[person.after].before = person.before
    else:
        queue.last = person.before
    queue.length -= 1


@step
def chance(dice: Array, stop: int, purpose: int) -> float:
    """A uniform number in [0, 1) from SplitMix64."""
    dice[stop, purpose] += np.uint64(0x9E3779B97F4A7C15)
    z = dice[stop, purpose]
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return ((z ^ (z >> np.uint64(31))) >> np.uint64(11)) * 2.0**-53


@step
def wait_bin(wait: float, first_bin: int) -> int:
    """0 for no wait. Other bins include their upper edge, so a wait of exactly t is within t."""
    if wait <= 0:
        return 0
    return min(max(((int(np.float64(wait).view(np.int64)) - 1) >> BIN_SHIFT) - first_bin, 1), BIN_COUNT - 1)


@step
def sink(ends: Array, size: int, value: float) -> None:
    """Replace the earliest of a heap of finishing times. The entries past `size` are infinite."""
    slot = 0
    while 2 * slot + 1 < size:
        child = 2 * slot + 1
        child += ends[child + 1] < ends[child]
        if ends[child] >= value:
            break
        ends[slot] = ends[child]
        slot = child
    ends[slot] = value


@step
def rise(ends: Array, slot: int, value: float) -> None:
    while slot > 0 and ends[(slot - 1) >> 1] > value:
        ends[slot] = ends[(slot - 1) >> 1]
        slot = (slot - 1) >> 1
    ends[slot] = value
