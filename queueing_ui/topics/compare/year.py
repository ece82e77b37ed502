"""Options for an operation, each as a year of ordinary weeks."""

import math
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from queueing_core import InputError
from queueing_core.base import work
from queueing_core.day import level_without_rounding
from queueing_core.options import CostSteps, Staffing, Year, headroom, or_as_usual, year_of
from queueing_core.rota import LONGEST_WITHOUT_LUNCH
from queueing_ui.kit.blocks import Figure, weakest
from queueing_ui.kit.numbers import HOUR, counted, digits_against, figure, percent
from queueing_ui.kit.yardstick import Standing, Terms
from queueing_ui.topics.compare import ordinary_weeks as weeks
from queueing_ui.topics.compare import terms as said
from queueing_ui.topics.compare.ordinary_weeks import Asked, YearInputs
from queueing_ui.topics.line.measures import within_label
from queueing_ui.topics.operation import wording
from queueing_ui.topics.rota.inputs import RotaInputs

COST, PEOPLE, HOURS, LOST = "Cost a year", "People", "Paid hours a year", "Lost a year"
STEPS = {
    "work": "Work",
    "slack": "Slack for the target",
    "margin": "Margin for the forecast",
    "time_off": "Time off",
    "fit_of_shifts": "Fit of shifts",
    "beside_the_need": "More or fewer than needed",
    "pay": "Pay",
    "sent_out": "Sent out",
    "other": "Other costs",
}
_NOT_JUDGED = "cannot be judged until the demand covers its added hours"
_A_POINT = 0.01
_A_ROTA_MAY_GAIN = 0.05  # of the service level
_NARROW = 0.03
_WORTH_A_WORD = 0.02
_A_FEW = 0.5  # customers a year


class YearCase(NamedTuple):
    """`cost` is None while nobody has said what an hour is paid."""

    year: Year
    cost: float | None


class _Employed(NamedTuple):
    """`week` has the table of contracts that the staffing's shares are by."""

    staffing: Staffing
    week: RotaInputs
    is_own: bool = False


def _own(today: YearInputs, inputs: YearInputs, asked: Asked) -> _Employed | None:
    """The people whom the user has said that they have: by name, on a roster, or as a number."""
    week = inputs.week()
    if inputs.has_named_people:
        named = inputs.week(by_name=True)
        todays = today.week(by_name=True) if today.has_named_people else named
        by_name = Asked.of(todays, named, asked.problem.demand)._replace(target=asked.target)
        return _Employed(weeks.as_planned(by_name), named, is_own=True)
    if inputs.operation.rostered():
        return _Employed(weeks.as_rostered(asked, weeks.as_planned(asked)), week, is_own=True)
    like = asked.for_today if asked.has_todays_contracts else asked
    longest = max(each.contract.max_hours for each in weeks.contracts_of(like))
    if (full_time := inputs.of_hiring.staff_of(longest)) is None:
        return None
    needed = weeks.as_planned(like)
    in_full_weeks = sum(
        count * group.contract.max_hours / longest
        for count, group in zip(needed.employed, weeks.contracts_of(like), strict=True)
    )
    people = max(needed.people + round(full_time - in_full_weeks), 1)
    return _Employed(weeks.with_so_many(asked, tuple(needed.employed), people), week, is_own=True)


def _employed(today: YearInputs, inputs: YearInputs, asked: Asked, terms: Terms) -> _Employed:
    """Today's own people stay, unless the option says how many, or staffs for another target."""
    needed = _Employed(weeks.as_planned(asked), inputs.week())
    text = terms.get(said.PEOPLE.name) or ("+0" if said.OUTSOURCE.name in terms else "")
    if not text:
        has_another_target = asked.problem.service.target != asked.target
        return needed if has_another_target else _own(today, inputs, asked) or needed
    todays = _employed(today, today, asked.for_today, {})
    people = said.headcount(text, todays.staffing.people)
    if people is None:
        return needed
    if people == todays.staffing.people and (own := _own(today, inputs, asked)):
        return own
    if inputs.has_named_people and today.has_named_people:
        week = inputs.week(by_name=True)
        asked = Asked.of(todays.week, week, asked.problem.demand)
        like = todays.staffing if asked.has_todays_contracts else weeks.as_planned(asked)
    else:
        week = needed.week
        like = weeks.as_planned(asked.for_today) if asked.has_todays_contracts else needed.staffing
    return _Employed(weeks.with_so_many(asked, tuple(like.employed), people), week, is_own=True)


def is_priced(week: RotaInputs) -> bool:
    rows = week.rota.rows(week.rota.table)
    return week.costs.is_known("wage") or all(row["pay"] is not None for row in rows)


def _pay(employed: _Employed) -> float | None:
    return (
        employed.staffing.hourly_pay(weeks.pay_by_contract(employed.week))
        if is_priced(employed.week)
        else None
    )


class _Worked(NamedTuple):
    asked: Asked
    employed: _Employed
    year: Year


def _asked(today: YearInputs, inputs: YearInputs, terms: Terms) -> tuple[Asked, float]:
    """And the arrivals of a week, with those who are shut out."""
    demand, a_week = weeks.arriving(today.week(), inputs.week(), said.number_in(terms, said.MOVED))
    return Asked.of(today.week(), inputs.week(), demand), a_week


def _worked(today: YearInputs, inputs: YearInputs, terms: Terms) -> _Worked:
    asked, a_week = _asked(today, inputs, terms)
    with work.stage(0.6):
        needed = weeks.as_planned(asked)
    employed = _employed(today, inputs, asked, terms)
    if employed.is_own and employed.staffing.distance > 0 and inputs.demand != today.demand:
        as_usual = inputs._replace(demand=today.demand)
        usually_asked, _ = _asked(today, as_usual, terms)
        usual = _employed(today, as_usual, usually_asked, terms).staffing
        more_staying_on = asked.staying_on - usually_asked.staying_on
        employed = employed._replace(staffing=or_as_usual(employed.staffing, usual, more_staying_on))
    if said.OUTSOURCE.name in terms:
        with work.stage(1.0, "Finding how many to send out"):
            employed = employed._replace(staffing=weeks.sending_out(employed.staffing))
    return _Worked(asked, employed, year_of(a_week, asked.ladder, needed, employed.staffing))


def standing(today: YearInputs, inputs: YearInputs, terms: Terms) -> Standing:
    if inputs.of_hiring.week.sizes_places:
        raise InputError(
            "The target", ..., "one for those turned away plans places; compare by Day plan's days"
        )
    own = _worked(today, inputs, terms)
    todays = own if inputs == today and not terms else _worked(today, today, {})
    year, staffing = own.year, own.employed.staffing
    basis = weakest("approximate", staffing.outcomes[0].basis)
    pay, todays_pay = _pay(own.employed), _pay(todays.employed)
    if pay is None:
        steps = year.cost_steps(pay=1.0, todays_pay=1.0, price_sent_out=0.0, other=0.0)
        price = Figure(HOURS, year.paid_hours, "number", basis=basis)
    else:
        prices = said.number_in(terms, said.OUTSOURCE), said.number_in(terms, said.OTHER_COST_A_YEAR)
        steps = year.cost_steps(pay, pay if todays_pay is None else todays_pay, *prices)
        price = Figure(COST, sum(steps), "money", basis=basis, currency=inputs.costs.currency)
    service = _service(today, year, basis)
    fault = _fault(today, own, todays)
    shuts_out = (
        year.shut_out / year.arrivals > todays.year.shut_out / todays.year.arrivals + _A_FEW / year.arrivals
    )
    is_asked = shuts_out and inputs.operation.hours != today.operation.hours and said.MOVED.name not in terms
    return Standing(
        figures=[
            Figure(PEOPLE, year.people, "number", basis=basis),
            price,
            service,
            Figure(
                LOST, round(year.lost), "number", basis=basis, help="Shut out by the hours, or giving up."
            ),
        ],
        price=price,
        service=service,
        fault=fault,
        is_judged=fault != _NOT_JUDGED,
        remarks=_remarks(own, todays, terms),
        proviso=_on_a_shorter_week(own, todays),
        target=today.target.called,
        shuts_out=shuts_out,
        steps=_by_label(steps),
        headroom=_headroom(staffing, year, terms),
        question="How many of those shut out come back?" if is_asked else "",
        case=YearCase(year, None if pay is None else sum(steps)),
    )


def _misses_by_at_most(margin: float, own: _Worked) -> bool:
    """On a rota of ours, where another of the same people might do better."""
    goal = own.asked.target.service_level
    is_on_our_rota = own.employed.is_own and not own.asked.week.operation.rostered()
    return bool(goal and is_on_our_rota and 0 < goal - own.year.service_level <= margin)


def _fault(today: YearInputs, own: _Worked, todays: _Worked) -> str:
    if not own.employed.staffing.keeps_up:
        return "cannot keep up"
    if not own.year.meets_target:
        return f"misses {today.target.called}{' narrowly' if _misses_by_at_most(_NARROW, own) else ''}"
    return _NOT_JUDGED if _lacks_a_demand(own, todays) else ""


def _lacks_a_demand(own: _Worked, todays: _Worked) -> bool:
    """Longer hours in which nobody is planned would otherwise pass for free."""
    is_only_longer = own.year.shut_out <= todays.year.shut_out + _A_FEW
    return is_only_longer and bool(_about_empty_hours(own, todays))


def _by_label(steps: CostSteps) -> dict[str, float]:
    return {STEPS[name]: value for name, value in steps._asdict().items()}


def _headroom(staffing: Staffing, year: Year, terms: Terms) -> Callable[[], float | None]:
    """With sending out there is no end to it: more demand only costs more."""
    if said.OUTSOURCE.name in terms or not year.meets_target:
        return lambda: None
    return cache(lambda: headroom(staffing))


def _service(today: YearInputs, year: Year, basis: str) -> Figure:
    aims = today.week().week.setup.aims
    if aims.level is None:
        return Figure(
            "Average wait", year.wait * HOUR if math.isfinite(year.wait) else "no end", "time", basis=basis
        )
    label = "Done on time" if today.can_wait else within_label(aims.within_seconds / HOUR, today.line)
    digits = max(digits_against(year.service_level, aims.level), 3)
    return Figure(label, year.service_level, "share", basis=basis, better="higher", digits=digits)


def _remarks(own: _Worked, todays: _Worked, terms: Terms) -> list[str]:
    year, found = own.year, []
    if _misses_by_at_most(_A_ROTA_MAY_GAIN, own):
        found.append("might meet it on other shifts, since ours are chosen to leave the fewest hours short")
    if own.employed.is_own and year.people != year.people_needed:
        kind = "" if own.asked.week.rota.is_given("kinds") else "full-time "
        people = counted(year.people_needed, f"{kind}person", f"{kind}people")
        found.append(f"would need {people} for the target at all times")
    found += _about_rounding(own)
    if said.OUTSOURCE.name in terms:
        share = percent(year.sent_out / year.arrivals)
        found.append(
            f"sends out {figure(round(year.sent_out))} a year ({share})"
            if year.sent_out
            else "meets the target without sending anybody out"
        )
    if year.ladder.on_duty < todays.year.ladder.on_duty and year.ladder.paid >= todays.year.ladder.paid:
        found.append(_why_nothing_is_saved(own, todays))
    if year.shut_out >= _A_FEW:
        unless = "" if said.MOVED.name in terms else ", if none come back"
        found.append(f"loses {figure(round(year.shut_out))} arrivals a year by being closed{unless}")
    if own.asked.hours != todays.asked.hours:
        found += _about_added_hours(own, todays) + _about_the_contracts(own.asked, todays.asked)
    elif said.MOVED.name in terms:
        found.append("shuts out nobody more, so nobody has to come back")
    return found


def _about_rounding(own: _Worked) -> list[str]:
    """In a small team it can hide what one more person does."""
    if not (own.employed.is_own and own.asked.target.service_level and own.asked.week.target.shrinkage):
        return []
    level = level_without_rounding(own.employed.staffing.outcomes)
    if level is None or level - own.year.service_level < _WORTH_A_WORD:
        return []
    return [f"would serve about {percent(level)} in time if time off were not rounded up to whole people"]


def _why_nothing_is_saved(own: _Worked, todays: _Worked) -> str:
    peak, todays_peak = (int(weeks.plan_of(each.asked.problem).need.on_duty.max()) for each in (own, todays))
    if peak > todays_peak:
        return f"takes fewer hours on duty, but its peak needs {peak:,} at once, up from {todays_peak:,}"
    return "takes fewer hours on duty, which whole shifts cannot turn into a saving"


def _about_empty_hours(own: _Worked, todays: _Worked) -> list[str]:
    return wording.about_added_hours(own.asked.problem.demand, todays.asked.problem.demand)


def _hours_each(asked: Asked) -> float:
    """Of the longest contract."""
    return max(weeks.weeks_paid(asked))


def _on_a_shorter_week(own: _Worked, todays: _Worked) -> str:
    """People who are employed already may not agree to it."""
    if not (own.employed.is_own and own.asked.has_todays_contracts) or own.asked.week.operation.rostered():
        return ""
    before, after = _hours_each(todays.asked), _hours_each(own.asked)
    if after >= before or own.year.paid_hours >= todays.year.paid_hours:
        return ""
    return (
        f"pays a full week {figure(after)} hours, down from {figure(before)}. Check that contracts allow that"
    )


def _has_lunches(asked: Asked) -> bool:
    longest_day = max(spell.closes - spell.opens for spell in asked.hours.spells)
    return bool(asked.week.rota.lunch_seconds) and longest_day > LONGEST_WITHOUT_LUNCH


def _about_added_hours(own: _Worked, todays: _Worked) -> list[str]:
    if empty := _about_empty_hours(own, todays):
        return empty
    week, todays_week = own.asked.week, todays.asked.week
    if week.demand != todays_week.demand or not (week.week.setup.hours - todays_week.week.setup.hours).spells:
        return []
    if (more := own.year.arrivals / todays.year.arrivals - 1) >= _A_POINT:
        return [f"assumes {percent(more)} more arrivals, for the added hours"]
    return [] if week.demand.has_a_shape else ["assumes that the same arrivals spread over its hours"]


def _about_the_contracts(own: Asked, todays: Asked) -> list[str]:
    found = []
    if own.has_todays_contracts:
        before, after = _hours_each(todays), _hours_each(own)
        if after < before:
            found.append(f"cuts a full week from {figure(before)} to {figure(after)} paid hours")
        elif after > max(group.contract.min_hours for group in weeks.contracts_of(own)):
            found.append(f"still pays {figure(after)} hours to whoever has a short day in their week")
        if _has_lunches(todays) and not _has_lunches(own):
            found.append("has no shift long enough for a lunch")
        if weeks.contracts_of(own) != weeks.contracts_on_rota(own):
            found.append(
                "is planned on Today's kinds of shift. Rota picks new ones, and may need more or fewer people"
            )
    return found
