"""How many can we book, and how far apart?"""

from typing import NamedTuple

import numpy as np

from queueing_core.appointments import Booking, Session, SessionResult, overrun_quantile, waits_by_place
from queueing_core.base import Floats, limits
from queueing_core.text import write_clock
from queueing_ui.kit import style
from queueing_ui.kit.blocks import Advice, Answer, Block, Chart, Figure, Kind, Notes, Premise, Table, premise
from queueing_ui.kit.numbers import HOUR, counted, duration, listed
from queueing_ui.topics.appointments.inputs import PATTERNS, Appointments, AppointmentsInputs

TITLE = "Appointments"
_ONE_DAY_IN_TEN = 0.9
_MANY_CLINICIANS = 8  # the time that a session takes to simulate grows with their number


class Tried(NamedTuple):
    booking: Booking
    times: Floats
    result: SessionResult


def _tried(session: Session, booking: Booking) -> Tried:
    times = booking.times(session)
    return Tried(booking, times, session.evaluate(times))


def first_look(inputs: AppointmentsInputs) -> Answer | None:
    """Today's booking alone, where the search for the best and the tables would keep it waiting."""
    plan = inputs.appointments
    booking = plan.today()
    if booking is None or plan.clinicians < _MANY_CLINICIANS:
        return None
    session = plan.session()
    today = _tried(session, booking)
    return Answer(
        TITLE,
        _about_today(today),
        method=f"{_basis(session)} The figures are for today's booking, and the advice follows.",
        premises=premises_of(plan),
        is_example=plan.is_example,
        figures=_figures(today),
        blocks=[_waits_chart({"Today": today})],
    )


def _basis(session: Session) -> str:
    if session.is_clockwork:
        return "Exact."
    return f"Simulated: the same {session.runs:,} sessions for each way of booking."


def answer(inputs: AppointmentsInputs) -> Answer:
    plan = inputs.appointments
    session = plan.session()
    today, advised = (booking and _tried(session, booking) for booking in (plan.today(), plan.advised()))
    named = {name: each for name, each in (("Today", today), ("Advised", advised)) if each}
    shown = today or advised
    blocks: list[Block] = []
    if shown:
        blocks = [_waits_chart(named), _slots(plan, shown, named), _patterns(session, shown)]
    method = _basis(session)
    if today:
        method += " The figures are for today's booking."
    return Answer(
        TITLE,
        _sentence(plan, today, advised),
        method=method,
        warnings=_warnings(advised),
        premises=premises_of(plan),
        is_example=plan.is_example,
        figures=_figures(shown) if shown else [],
        blocks=blocks,
        details={
            **({"Times to book": lambda: [_times(plan, advised)]} if advised else {}),
            "Assumptions": lambda: [_assumptions()],
        },
        risk=lambda: (
            f"One day in ten, the session ends {_time(_bad_day(shown))} late or more." if shown else ""
        ),
        advice=Advice(
            len(advised.times) if advised else 0,
            _to_book,
            "appointments",
            lambda count: counted(count, "appointment"),
            lambda span: (
                f"You can book {span}" + (f" (as assumed, {_booked(advised)})" if advised and today else "")
            ),
            is_exact=True,
            moves_figures=today is None,
            what_if=_about_today(today) if today else "",
        ),
    )


def _to_book(inputs: AppointmentsInputs) -> int:
    booking = inputs.appointments.advised()
    return len(booking.times(inputs.appointments.session())) if booking else 0


def _time(seconds: float) -> str:
    """No finer than a simulation of this size can tell."""
    return duration(seconds, 2) if seconds >= 0.5 else "0 s"


def _bad_day(tried: Tried) -> float:
    return overrun_quantile(tried.result, _ONE_DAY_IN_TEN)


def _booked(tried: Tried) -> str:
    return f"{len(tried.times):,} in {duration(tried.booking.slot, 3)} slots"


def _about_today(today: Tried) -> str:
    result = today.result
    return (
        f"With {_booked(today)}, patients wait {_time(result.Wq)} and it ends {_time(result.overrun)} late."
    )


def _limits(plan: Appointments) -> str:
    named = (("waits", plan.max_wait_seconds), ("overrun", plan.max_overrun_seconds))
    return listed([f"{name} within {duration(limit, 3)}" for name, limit in named if limit is not None])


def _sentence(plan: Appointments, today: Tried | None, advised: Tried | None) -> str:
    if not advised:
        none = f"No booking keeps {_limits(plan)}; ease that, or lengthen the session."
        return f"{_about_today(today)} {none}" if today else none
    if today:
        return f"{_about_today(today)} For {_limits(plan)}, book {_booked(advised)}."
    result = advised.result
    return (
        f"Book {_booked(advised)}, for {_limits(plan)}. "
        f"On average patients then wait {_time(result.Wq)}, and it ends {_time(result.overrun)} late."
    )


def _warnings(advised: Tried | None) -> list[str]:
    if advised and advised.booking.booked > limits.MAX_APPOINTMENTS - limits.MAX_SESSION_SERVERS:
        return [f"More may fit: a session is planned for up to {limits.MAX_APPOINTMENTS:,} appointments."]
    return []


def _figures(tried: Tried) -> list[Figure]:
    result = tried.result

    def mean(label: str, member: str, help: str) -> Figure:
        margin = result.half_width.get(member, 0.0)
        return Figure(
            label, getattr(result, member), "time", basis=result.basis, half_width=margin, help=help, digits=3
        )

    return [
        mean("Average wait", "Wq", "Of those booked who come."),
        mean("Ends late by", "overrun", "On average. A day that ends early counts as 0."),
        Figure("One day in ten, late by", _bad_day(tried), "time", basis=result.basis, digits=2),
        mean("Idle time", "idle", "Of all clinicians together, before the session's end."),
    ]


def key_figures(plan: Appointments) -> tuple[list[Figure], bool]:
    """Of today's booking or else the advised one, and whether it keeps to the limits."""
    booking = plan.today() or plan.advised()
    if not booking:
        return [Figure("Booked", 0, "number", basis="simulated", better="higher")], False
    tried = _tried(plan.session(), booking)
    count = Figure("Booked", len(tried.times), "number", basis=tried.result.basis, better="higher")
    return [count, *_figures(tried)[:3]], plan.limits.are_met_by(tried.result)


def _waits_chart(named: dict[str, Tried]) -> Chart:
    waits = {name: waits_by_place(each.result) for name, each in named.items()}
    unit, factor = style.hours_in(max(float(max(each.max() for each in waits.values())), 120.0) / HOUR)
    traces = [
        style.line(
            np.arange(1, len(values) + 1),
            values / HOUR * factor,
            f"{name}: {_booked(named[name])}",
            *style.series(place),
        )
        for place, (name, values) in enumerate(waits.items())
    ]
    first = next(iter(waits.values()))
    drawn = style.chart(
        traces,
        "Place in the list",
        f"Average wait ({unit})",
        x=style.counts(len(first)),
        name_lines=False,
        showlegend=True,
    )
    return Chart(
        "The wait, by place in the list",
        drawn,
        f"The first waits {_time(first[0])}, and the last {_time(first[-1])}.",
        wide=True,
    )


def _table(title: str, heading: str, rows: dict[str, Tried], note: str) -> Table:
    columns: dict[str, Kind] = {heading: "text", "Booked": "number"}
    columns |= dict.fromkeys(
        ("Wait (min)", "Ends late (min)", "One day in ten (min)", "Idle (min)"), "number"
    )
    cells = []
    for name, each in rows.items():
        seconds = (each.result.Wq, each.result.overrun, _bad_day(each), each.result.idle)
        cells.append([name, len(each.times), *(round(time / 60, 1) for time in seconds)])
    return Table(title, columns, cells, note)


def _slots(plan: Appointments, shown: Tried, named: dict[str, Tried]) -> Table:
    session, slot = plan.session(), shown.booking.slot
    step = plan.step * max(round(slot / plan.step / 15), 1)
    tried = {each.booking.slot: each for each in reversed(named.values())}
    rows = {
        (each.booking.slot, f"{duration(each.booking.slot, 3)} ({name.lower()})"): each
        for name, each in named.items()
    }
    for other in (slot - step, slot + step, slot + 2 * step):
        booked = plan.clinicians * int(plan.length_seconds / other + 1e-9) if other > 0 else 0
        if other not in tried and 0 < booked <= limits.MAX_APPOINTMENTS:
            rows[other, duration(other, 3)] = _tried(
                session, shown.booking._replace(booked=booked, slot=other)
            )
    by_name = {name: rows[length, name] for length, name in sorted(rows)}
    return _table("Shorter and longer slots", "Slot", by_name, "The other slots fill the session.")


def _patterns(session: Session, shown: Tried) -> Table:
    rows = {
        name: shown
        if pattern == shown.booking.pattern
        else _tried(session, shown.booking._replace(pattern=pattern))
        for pattern, name in PATTERNS.items()
    }
    note = (
        f"In slots of {duration(shown.booking.slot, 3)}. Overbooking adds as many as are expected not to "
        "come, or one."
    )
    return _table("Other patterns", "Pattern", rows, note)


def _times(plan: Appointments, advised: Tried) -> Table:
    times, counts = np.unique(advised.times, return_counts=True)
    rows = [
        (write_clock((plan.starts_seconds + time) % (24 * HOUR)), count)
        for time, count in zip(times.tolist(), counts.tolist(), strict=True)
    ]
    return Table(
        "Times to book",
        {"Time": "text", "Patients": "number"},
        rows,
        f"As advised: {_booked(advised)}.",
        own_sheet=True,
    )


def premises_of(plan: Appointments) -> list[Premise]:
    names = ["length_seconds", "service_seconds", "service_cv", "clinicians", "no_show"]
    names += [name for name in ("max_wait_seconds", "max_overrun_seconds") if getattr(plan, name) is not None]
    names += [name for name in ("slot_seconds", "booked", "walk_ins", "late_seconds") if getattr(plan, name)]
    if plan.pattern != "even":
        names.append("pattern")
    return [premise("appointments", plan, name) for name in names]


def _assumptions() -> Notes:
    return Notes(
        "Assumptions",
        [
            "The clinicians start on time, share one list, and stay until the last patient has been seen.",
            "Times with patients are gamma, and do not shorten when the room is full.",
            "Nobody comes early. A wait counts from arriving, and is that of booked patients only.",
        ],
    )
