"""The changes that would mend a rota, in words, each to take or leave."""

from collections.abc import Sequence
from functools import partial

from queueing_core.rota import Change, Duty, days_changed, hours_without_a_role, paid_for
from queueing_ui.kit.blocks import Answer, Kind, Table
from queueing_ui.kit.forms import Button, Buttons, Columns, Form, Panel, Step, Text
from queueing_ui.kit.numbers import (
    HOUR,
    capital,
    counted,
    digits_against,
    duration,
    figure,
    listed,
    money,
    percent,
)
from queueing_ui.kit.workspace import Workspace
from queueing_ui.topics.rota import grid, keeping, stored, verdict
from queueing_ui.topics.rota.case import RotaCase
from queueing_ui.topics.rota.inputs import CHANGES_FROM
from queueing_ui.topics.rota.mend import Mend, OnThePage, with_the_changes
from queueing_ui.topics.rota.stored import StoredDay

_MOST_TOLD = 30  # changes
_A_MOMENT = 1e-6  # hours


def _earlier_or_later(hours: float) -> str:
    length = {0.5: "half an hour", 1.0: "an hour"}.get(abs(hours)) or duration(abs(hours) * HOUR, 4)
    return f"{length} {'later' if hours > 0 else 'earlier'}"


def _has_a_fixed_stop(duty: Duty) -> bool:
    has_a_lunch_time = duty.break_start is not None and not duty.lunch_is_free
    return has_a_lunch_time or (bool(duty.paid_breaks) and not duty.breaks_are_free)


def _stops_in_words(duties: Sequence[Duty]) -> str:
    stops = []
    for duty in duties:
        if duty.shift.pause:
            stops.append(f"lunch {grid.lunch_of(duty)}")
        if duty.paid_breaks:
            stops.append(grid.breaks_in_words(duty))
    return ", ".join(stops)


def _other_stops(name: str, day: str, before: Sequence[Duty], after: Sequence[Duty]) -> str:
    """For a day that begins and ends as it did."""
    lunches = ", ".join(filter(None, map(grid.lunch_of, after)))
    longer = sum(duty.shift.pause for duty in after) - sum(duty.shift.pause for duty in before)
    if [duty.end for duty in before] != [duty.end for duty in after] or before[-1].start != after[-1].start:
        return f"give {name} {', '.join(map(grid.times_of, after))} on {day}"
    if not lunches or any(duty.paid_breaks for duty in after):
        return f"give {name} {_stops_in_words(after) or 'no lunch'} on {day}"
    if abs(longer) > _A_MOMENT:
        return f"give {name} a {'longer' if longer > 0 else 'shorter'} lunch on {day}, {lunches}"
    return f"move {name}'s lunch on {day} to {lunches}"


def _day_in_words(name: str, day: str, before: Sequence[Duty], after: Sequence[Duty]) -> str:
    times = ", ".join(map(grid.times_of, after))
    if not after:
        return f"give {name} {day} off"
    if not before:
        return f"bring {name} in on {day}, {times}"
    starts, ends = round(after[0].start - before[0].start, 6), round(after[-1].end - before[-1].end, 6)
    if len(before) == len(after) and not starts and not ends:
        return _other_stops(name, day, before, after)
    moves_a_set_stop = any(map(_has_a_fixed_stop, before)) and _stops_in_words(before) != _stops_in_words(
        after
    )
    lunches = {round(duty.shift.pause, 6) for duty in (*before, *after) if duty.shift.pause}
    if moves_a_set_stop or len(lunches) > 1:
        times = ", ".join(filter(None, [times, _stops_in_words(after)]))
    if len(before) != len(after) or (starts and ends and starts != ends):
        return f"give {name} {times} on {day}"
    if starts == ends:
        return f"start {name} {_earlier_or_later(starts)} on {day} ({times})"
    if ends:
        return f"have {name} finish {_earlier_or_later(ends)} on {day} ({times})"
    return f"have {name} work {times} on {day}, from {_earlier_or_later(starts)}"


def change_in_words(case: RotaCase, change: Change, after: RotaCase) -> str:
    """The rota `after` it has its lunches placed."""
    changed = after.rota.lines[change.place]
    person = case.rota.lines[change.place]
    name, days = case.name_of(person), sorted(change.days, key=lambda day: not change.days[day])
    if len(days) == 2 and not change.days[days[1]] and not person.on_day(days[0]):
        times = ", ".join(map(grid.times_of, change.days[days[0]]))
        new, old = (grid.day_in_words(case, day) for day in days)
        return f"Move {name} from {old} to {new}, {times}"
    said = [
        _day_in_words(name, grid.day_in_words(case, day), person.on_day(day), changed.on_day(day))
        for day in days
    ]
    return capital("; ".join(said))


def _from_to(before: RotaCase, after: RotaCase) -> str:
    old, new = before.overall("service_level"), after.overall("service_level")
    if old is None or new is None or before.inputs.week.setup.aims.level is None:
        return f"{figure(before.hours_short)} hours short become {figure(after.hours_short)}"
    target = before.inputs.week.setup.aims.level
    digits = max(digits_against(old, target), digits_against(new, target))
    if percent(old, digits) == percent(new, digits):
        digits = max(digits, 3)
    if percent(old, digits) == percent(new, digits):
        return f"service stays at {percent(old)}"
    misses = " (below the target)" if new < target <= old else ""
    return f"{percent(old, digits)} becomes {percent(new, digits)}{misses}"


def _price(before: RotaCase, after: RotaCase) -> str:
    hours = paid_for(after.rota.duties) - paid_for(before.rota.duties)
    if abs(hours) < _A_MOMENT:
        return "at no cost"
    size = counted(round(abs(hours), 2), "paid hour")
    if before.is_priced:
        size += f" ({money(abs(after.rota.cost - before.rota.cost), before.inputs.costs.currency)})"
    return f"for {size} more" if hours > 0 else f"and saves {size}"


def gain_in_words(before: RotaCase, after: RotaCase) -> str:
    rules = len(before.breaches) - len(after.breaches)
    mends = [f"it mends {counted(rules, 'rule')}"] if rules > 0 else []
    without_a_role = hours_without_a_role(before.rota) - hours_without_a_role(after.rota)
    if without_a_role > 0:
        mends.append(f"it fills a missing role for {counted(without_a_role, 'hour')}")
    gain = f"{listed([*mends, _from_to(before, after)])}, {_price(before, after)}"
    shorter = after.hours_short - before.hours_short
    if before.outcomes and shorter > _A_MOMENT:
        return f"{gain}, but the hours short rise by {figure(shorter)}"
    return gain


def _taking(case: RotaCase, changes: Sequence[Change], after: RotaCase, workspace: Workspace) -> Step:
    said = ". ".join(change_in_words(case, change, after) for change in changes[:_MOST_TOLD])
    more = f" And {len(changes) - _MOST_TOLD:,} more." if len(changes) > _MOST_TOLD else ""
    notice = f"{counted(days_changed(changes), 'shift')} changed. {said}.{more}"
    return Step(
        workspace.with_sections(rota=with_the_changes(workspace.rota, case, changes)),
        notice,
        is_far_from_its_notice=True,
    )


def _leaving(case: RotaCase, change: Change, workspace: Workspace) -> Workspace:
    days = stored.days_in(workspace.rota)
    places = [case.place_of(case.rota.lines[change.place], day) for day in change.days]
    locked = {place: days.get(place, StoredDay())._replace(is_locked=True) for place in places}
    return workspace.with_sections(rota=stored.with_days(workspace.rota, locked))


def _what_is_left(after: RotaCase) -> str:
    left = [f"{counted(after.hours_short, 'hour')} short"] if after.hours_short else []
    left += [counted(len(after.breaches), "broken rule")] if after.breaches else []
    return f"That leaves {listed(left)}." if left else ""


def _in_all(case: RotaCase, mend: Mend) -> str:
    if not mend.changes:
        return (
            "No change within everybody's terms would help. Unlock a shift, give someone more hours, or "
            "add a person."
        )
    shifts = counted(days_changed(mend.changes), "shift")
    return f"With {shifts} changed, {gain_in_words(case, mend.after)}. {_what_is_left(mend.after)}".strip()


def _beside_a_fresh_one(case: RotaCase, fresh: RotaCase) -> str:
    goal = case.inputs.week.setup.aims.level
    level = None if goal is None else fresh.overall("service_level")
    gives = [] if level is None else [percent(level, digits_against(level, goal))]
    gives.append(f"{counted(fresh.hours_short, 'hour')} short" if fresh.hours_short else "nobody short")
    people = counted(fresh.rota.people, "person", "people")
    if fresh.rota.people == case.rota.people:
        people = "the same people"
    if fresh.horizon.weeks != case.horizon.weeks:
        people += f", for {counted(fresh.horizon.weeks, 'week')},"
    return (
        f"A fresh rota with {people} would give {listed(gives)}, for "
        f"{figure(fresh.paid_a_week, 4)} paid hours a week."
    )


def _offered(case: RotaCase, mend: Mend) -> Form:
    for place, (change, after) in enumerate(mend.offers):
        said = Text(f"{change_in_words(case, change, after)}: {gain_in_words(case, after)}.", "plain")
        take = Button(
            "Take", partial(_taking, case, [change], after), key=f"take {place}", names=keeping.THE_ROTA
        )
        help = "Locks those days as they are."
        leave = Button(
            "Leave", partial(_leaving, case, change), help=help, key=f"leave {place}", names=keeping.THE_ROTA
        )
        yield Columns([said], [Buttons(take, leave)])
    if more := len(mend.changes) - len(mend.offers):
        changes = counted(more, "more change" if mend.offers else "change")
        yield Text(f"{changes} would follow. Some help only together.")


def panel(_: Workspace, answer: Answer) -> Form:
    if not answer.case or not answer.case.mend:
        return
    case, mend, fresh = answer.case
    inside = []
    if case.breaches or case.hours_short:
        take_all = partial(_taking, case, mend.changes, mend.after)
        buttons = (
            [Button("Mend it", take_all, "primary", "build", names=keeping.THE_ROTA)] if mend.changes else []
        )
        inside += [Buttons(*buttons, Text(_in_all(case, mend), "bold")), *_offered(case, mend)]
        inside += [
            Text(f"{worked} To mend those too, clear “{CHANGES_FROM.label}”.", "plain")
            for worked in verdict.about_days_worked(case)
        ]
    if fresh:
        inside.append(Text(_beside_a_fresh_one(case, fresh), "plain"))
    if inside:
        yield Panel(*inside)


def on_paper(shown: OnThePage) -> list[Table]:
    case, mend, fresh = shown
    if not mend or not mend.changes:
        return []
    gains = {id(change): gain_in_words(case, after) for change, after in mend.offers}
    in_order = [
        *(offer.change for offer in mend.offers),
        *(each for each in mend.changes if id(each) not in gains),
    ]
    rows = [(change_in_words(case, each, mend.after), capital(gains.get(id(each), ""))) for each in in_order]
    columns: dict[str, Kind] = {"Change": "text", "On its own": "text"}
    note = " ".join([_in_all(case, mend), *([_beside_a_fresh_one(case, fresh)] if fresh else [])])
    return [Table("The changes that would mend it", columns, rows, note)]
