"""The event loop for any number of stations."""

import math

from queueing_core.base.compiled import kernel, step
from queueing_core.simulation import layout as k
from queueing_core.simulation.layout import NOBODY, State
from queueing_core.simulation.structures import cancel, chance, join, schedule, wait_bin, withdraw


@step
def _take(state: State, s: int, stream: int) -> float:
    """The next drawn time. No event takes more than one from a stream, so none runs dry mid-event."""
    cursor = state.cursors[s, stream]
    state.cursors[s, stream] = cursor + 1
    if cursor + 1 == state.draws.shape[2]:
        state.clock[0].needs_draws = 1
    return state.draws[s, stream, cursor]


@step
def _account(state: State, s: int) -> None:
    """Bring a stop's integrals up to now; called before anything about it changes."""
    clock, stop, tally = state.clock[0], state.stops[s], state.tallies[s]
    span = clock.now - stop.updated
    stop.updated = clock.now
    working, staffed = stop.busy + stop.overtime - stop.blocked, stop.servers + stop.overtime
    tally.elapsed += span
    tally.present += span * stop.present
    tally.waiting += span * stop.waiting
    tally.busy += span * working
    tally.blocked += span * stop.blocked
    tally.staffed += span * staffed
    if s == 0 and span > 0:
        state.occupancy[stop.present] += span
        clock.low, clock.high = min(clock.low, stop.present), max(clock.high, stop.present)
        if clock.period < len(state.periods):
            period = state.periods[clock.period]
            period.present += span * stop.present
            period.busy += span * working
            period.staffed += span * staffed


@step
def _trace_end(state: State, who: int, outcome: int) -> None:
    person = state.people[who]
    if person.stop == 0 and person.ticket < len(state.trace):
        entry = state.trace[person.ticket]
        entry.end, entry.outcome, entry.line = state.clock[0].now, outcome, person.line


@step
def _count_wait(state: State, who: int, gave_up: int) -> None:
    """Record the end of a first wait at the first stop."""
    clock, person = state.clock[0], state.people[who]
    wait = clock.now - person.joined
    state.waits[gave_up, wait_bin(wait, clock.first_bin)] += 1
    for group in (state.classes[person.group], state.periods[min(person.period, len(state.periods) - 1)]):
        group.wait += wait
        group.gave_up += gave_up
        group.started += 1 - gave_up
        group.in_time += not gave_up and wait <= clock.within + state.allowances[person.group]
    if not gave_up and person.ticket < len(state.trace):
        state.trace[person.ticket].start = clock.now


@step
def _enqueue(state: State, who: int) -> None:
    clock, person = state.clock[0], state.people[who]
    person.status, person.joined = k.WAITING, clock.now
    join(state.queues[person.line], state.people, who)
    state.stops[person.stop].waiting += 1
    if person.patience < math.inf:
        schedule(clock, state.events, state.people, who, clock.now + person.patience, k.PATIENCE_NUDGE)


@step
def _start(state: State, who: int, nudge: float) -> None:
    clock, person = state.clock[0], state.people[who]
    state.stops[person.stop].busy += person.needs
    state.queues[person.line].serving += 1
    if not person.started:
        person.started = 1
        state.tallies[person.stop].started += 1
        if person.stop == 0:
            _count_wait(state, who, 0)
    person.patience -= clock.now - person.joined
    person.status = k.SERVING
    schedule(clock, state.events, state.people, who, clock.now + person.service, nudge)


@step
def _is_free(state: State, s: int, line: int, needs: int) -> bool:
    stop = state.stops[s]
    return stop.busy + needs <= stop.servers if stop.lines == k.SHARED else state.queues[line].serving == 0


@step
def _dispatch(state: State, s: int, line: int) -> None:
    """Give free servers the next in line, after letting the last of a much longer line change over."""
    stop, queue = state.stops[s], state.queues[line]
    if stop.lines == k.JOCKEY:
        longest = line
        for other in range(stop.first_line, stop.first_line + stop.servers):
            if state.queues[other].length > state.queues[longest].length:
                longest = other
        long = state.queues[longest]
        if long.length + long.serving >= queue.length + queue.serving + 2:
            mover = long.last
            withdraw(long, state.people, mover)
            state.people[mover].line = line
            join(queue, state.people, mover)
    while queue.length >= stop.least_batch and _is_free(state, s, line, state.people[queue.root].needs):
        leader = queue.root
        for _ in range(min(stop.batch, queue.length)):
            who = queue.root
            withdraw(queue, state.people, who)
            stop.waiting -= 1
            stop.picked = max(stop.picked, state.people[who].key)
            # The first of a batch holds the server for all of them, and is the last to leave.
            if who != leader:
                state.people[who].service, state.people[who].needs = state.people[leader].service, 0
            _start(state, who, k.PATIENCE_NUDGE if who == leader and stop.batch > 1 else 1.0)


@step
def _choose_line(state: State, s: int) -> int:
    stop = state.stops[s]
    if stop.lines == k.SHARED:
        return stop.first_line
    offset = int(chance(state.dice, s, k.LINE) * stop.servers)
    best, fewest = stop.first_line + offset, k.UNLIMITED
    if stop.lines != k.ANY_LINE:
        for turn in range(stop.servers):
            line = stop.first_line + (offset + turn) % stop.servers
            size = state.queues[line].length + state.queues[line].serving
            if size < fewest:
                best, fewest = line, size
    return best


@step
def _is_full(state: State, s: int) -> bool:
    return state.stops[s].present + state.stops[s].reserved >= state.stops[s].capacity


@step
def _arrive(state: State, who: int, s: int) -> bool:
    """Try to enter a stop; False for someone turned away."""
    clock, person, stop, tally = state.clock[0], state.people[who], state.stops[s], state.tallies[s]
    _account(state, s)
    person.ticket = int(tally.attempts)
    tally.attempts += 1
    person.stop, person.started, person.period = s, 0, clock.period
    person.arrived = person.joined = clock.now
    # Drawn even for those turned away, so that customer n is the same in every run with this seed.
    person.service = _take(state, s, k.SERVICES)
    person.patience = _take(state, s, k.PATIENCES) if stop.impatient else math.inf
    line = _choose_line(state, s)
    person.line = line
    person.needs = 1
    if state.needs.shape[1] > 1:
        drawn = chance(state.dice, s, k.NEED)
        while drawn >= state.needs[s, person.needs - 1]:
            person.needs += 1
    free, refused = _is_free(state, s, line, person.needs), _is_full(state, s)
    ahead = state.queues[line].length
    if stop.batch > 1:
        free &= ahead + 1 >= stop.least_batch
    elif state.needs.shape[1] > 1:
        free &= ahead == 0
    if state.balking.shape[1]:
        balks = state.balking[s, min(state.queues[line].length, state.balking.shape[1] - 1)]
        refused |= chance(state.dice, s, k.BALK) < balks and not free
    waits = not free and not refused
    tally.turned_away += refused
    tally.waited += waits
    if s == 0:
        for group in (state.classes[person.group], state.periods[min(clock.period, len(state.periods) - 1)]):
            group.attempts += 1
            group.turned_away += refused
            group.waited += waits
        if person.ticket < len(state.trace):
            state.trace[person.ticket].arrival, state.trace[person.ticket].group = clock.now, person.group
    if refused:
        _trace_end(state, who, k.TURNED_AWAY)
        return False
    stop.present += 1
    if stop.order == k.RANDOM:
        # Exponential keys above the last one picked forget how long they have waited, so each is as likely.
        person.key = stop.picked - math.log1p(-chance(state.dice, s, k.PICK))
    elif stop.order == k.SHORTEST:
        person.key = person.service
    elif stop.order == k.DUE:
        person.key = clock.now + state.allowances[person.group]
    elif stop.order == k.LAST:
        person.key = -person.ticket
    else:
        person.key = person.ticket + (person.group * 2.0**40 if stop.order == k.PRIORITY else 0.0)
    if free and not ahead:
        _start(state, who, 1.0)
        return True
    _enqueue(state, who)
    if ahead and (stop.batch > 1 or state.needs.shape[1] > 1):  # who may fill a batch, or go to the front
        _dispatch(state, s, line)
    return True


@step
def _next_stop(state: State, who: int) -> int:
    clock, person = state.clock[0], state.people[who]
    if clock.by_route:
        person.leg += 1
        return state.routes[person.group, person.leg]
    s, out = person.stop, len(state.stops)
    if state.shares[s, out] == 1:
        return NOBODY
    best = out
    if clock.in_turn:
        for way in range(out + 1):
            state.credit[s, way] += state.shares[s, way]
        for way in range(out + 1):
            if state.shares[s, way] and (
                not state.shares[s, best] or state.credit[s, way] > state.credit[s, best]
            ):
                best = way
        state.credit[s, best] -= 1
    else:
        left = chance(state.dice, s, k.ROUTE)
        for way in range(out + 1):
            if state.shares[s, way]:
                best, left = way, left - state.shares[s, way]
                if left < 0:
                    break
    return NOBODY if best == out else best


@step
def _enter(state: State, who: int, s: int) -> int:
    """Make a newcomer from stop s's source one of a class; returns the stop they go to first."""
    clock, person = state.clock[0], state.people[who]
    person.entered, person.group, person.leg = clock.now, 0, 0
    if len(state.class_shares) > 1:
        left = chance(state.dice, s, k.CLASS) - state.class_shares[0]
        while left >= 0 and person.group + 1 < len(state.class_shares):
            person.group += 1
            left -= state.class_shares[person.group]
    clock.count += not clock.counts_services and clock.now > 0
    return state.routes[person.group, 0] if clock.by_route else s


@step
def _depart(state: State, who: int, is_lost: bool) -> None:
    clock, person = state.clock[0], state.people[who]
    if state.stops[0].source == k.MEMBERS:
        person.status = k.AWAY
        due = clock.now + _take(state, 0, k.ARRIVALS)
        schedule(clock, state.events, state.people, who, due, k.ARRIVAL_NUDGE)
    elif is_lost and clock.retry_share and chance(state.dice, 0, k.RETRY) < clock.retry_share:
        person.status = k.AWAY
        due = clock.now - clock.retry_delay * math.log1p(-chance(state.dice, 0, k.RETRY))
        schedule(clock, state.events, state.people, who, due, k.ARRIVAL_NUDGE)
    else:
        person.after, clock.free = clock.free, who
        clock.spare += 1


@step
def _block(state: State, who: int) -> None:
    person = state.people[who]
    target = state.stops[person.target]
    state.stops[person.stop].blocked += person.needs
    person.status, person.after = k.BLOCKED, NOBODY
    if target.first_blocked == NOBODY:
        target.first_blocked = who
    else:
        state.people[target.last_blocked].after = who
    target.last_blocked = who


@step
def _use_room(state: State, s: int) -> None:
    """Offer a free place to the longest blocked, or to a source that never runs dry."""
    clock, stop = state.clock[0], state.stops[s]
    if _is_full(state, s):
        return
    who = stop.first_blocked
    if who != NOBODY:
        stop.first_blocked = state.people[who].after
        stop.reserved += 1
        state.people[who].status = k.RELEASED
    elif stop.source == k.NEVER_DRY and stop.busy < stop.servers:
        who = s
    if who != NOBODY:
        schedule(clock, state.events, state.people, who, clock.now, 1.0)


@step
def _change_staff(state: State, s: int) -> None:
    """Idle servers go first; after them, those serving the latest arrivals."""
    clock, stop = state.clock[0], state.stops[s]
    periods = stop.staff_periods
    stop.servers = state.staff[s, clock.period % periods if clock.cyclic else min(clock.period, periods - 1)]
    while stop.busy > stop.servers:
        who = NOBODY
        for slot in range(clock.pending):
            other = state.people[state.events[slot].who]
            if (
                other.status == k.SERVING
                and other.stop == s
                and (who == NOBODY or other.ticket > state.people[who].ticket)
            ):
                who = state.events[slot].who
        if who == NOBODY:  # the rest are blocked, and leave when they are released
            break
        person = state.people[who]
        stop.busy -= 1
        state.queues[person.line].serving -= 1
        if clock.hand_back:
            person.service, person.key = person.due - clock.now, person.ticket - 2.0**50
            cancel(clock, state.events, state.people, who)
            _enqueue(state, who)
        else:
            person.status = k.OVERTIME
            stop.overtime += 1
    _dispatch(state, s, stop.first_line)
    _use_room(state, s)


@step
def _from_source(state: State, s: int) -> int:
    """Take a free entry for a new customer and set the source's next event; NOBODY if there is no room."""
    clock, stop = state.clock[0], state.stops[s]
    due = math.inf
    if stop.source == k.STREAM:
        due = _take(state, s, k.ARRIVALS)
    elif stop.source == k.MEMBERS:
        stop.members -= 1
        due = 0.0 if stop.members else math.inf
    if due < math.inf:
        schedule(clock, state.events, state.people, s, due, k.ARRIVAL_NUDGE)
    else:
        cancel(clock, state.events, state.people, s)
    if stop.source == k.NEVER_DRY and (_is_full(state, s) or stop.busy >= stop.servers):
        return NOBODY
    who = clock.free
    clock.free = state.people[who].after
    clock.spare -= 1
    return who


@step
def _move_on(state: State, who: int) -> bool:
    """End someone's wait, service or blocking, and set their target; False if they must stay blocked."""
    clock, person = state.clock[0], state.people[who]
    s = person.stop
    stop, tally = state.stops[s], state.tallies[s]
    _account(state, s)
    if person.status == k.WAITING:
        withdraw(state.queues[person.line], state.people, who)
        stop.waiting -= 1
        tally.gave_up += 1
        person.target = NOBODY
        if s == 0 and not person.started:
            _count_wait(state, who, 1)
        _trace_end(state, who, k.GAVE_UP)
    else:
        if person.status == k.OVERTIME:
            stop.overtime -= 1
            stop.busy += 1
            state.queues[person.line].serving += 1
        if person.status == k.RELEASED:
            stop.blocked -= person.needs
            state.stops[person.target].reserved -= 1
        else:
            tally.served += 1
            clock.count += clock.counts_services
            target = _next_stop(state, who)
            person.target = target
            if clock.blocking and target != NOBODY and target != s and _is_full(state, target):
                _block(state, who)
                return False
        stop.busy -= person.needs
        state.queues[person.line].serving -= 1
        _trace_end(state, who, k.SERVED)
        if person.target == NOBODY:
            tally.left += 1
            tally.stay += clock.now - person.entered
    stop.present -= 1
    _dispatch(state, s, person.line)
    return True


@step
def _handle(state: State, who: int) -> None:
    clock, status = state.clock[0], state.people[who].status
    here = target = NOBODY
    if status == k.TICK:
        for s in range(len(state.stops)):
            _account(state, s)
        clock.period += 1
        schedule(clock, state.events, state.people, who, (clock.period + 1) * clock.interval, 1.0)
        for s in range(len(state.stops)):
            if state.stops[s].staff_periods:
                _change_staff(state, s)
        return
    if status == k.SOURCE:
        here, who = who, _from_source(state, who)
        if who == NOBODY:
            return
        if state.stops[here].source != k.MEMBERS:
            target = _enter(state, who, here)
    else:
        cancel(clock, state.events, state.people, who)
        if status == k.AWAY:
            target = _enter(state, who, 0)
        elif _move_on(state, who):
            here, target = state.people[who].stop, state.people[who].target
        else:
            return
    if target == NOBODY or not _arrive(state, who, target):
        _depart(state, who, target != NOBODY or status == k.WAITING)
    if here != NOBODY:
        _use_room(state, here)


@kernel(_nrt=False)
def run_events(state: State, count: int, until: float, most_events: int) -> int:
    """Handle events until `count` customers or time `until`, or until something is needed from outside."""
    clock, reason = state.clock[0], k.REACHED
    while clock.count < count:
        if clock.needs_draws:
            return k.NEEDS_DRAWS
        if clock.spare == 0:
            return k.NEEDS_ROOM
        if clock.pending == 0 or state.people[state.events[0].who].due > until:
            if until < math.inf:
                clock.now = until
            else:
                reason = k.NO_EVENTS
            break
        if clock.events >= most_events:
            reason = k.PAUSED
            break
        who = state.events[0].who
        clock.now = max(clock.now, state.people[who].due)
        clock.events += 1
        _handle(state, who)
    for s in range(len(state.stops)):
        _account(state, s)
    return reason
