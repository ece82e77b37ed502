"""The session, today's bookings and the limits. Times are seconds."""

import math
from typing import Annotated, NamedTuple

from queueing_core import InputError
from queueing_core.appointments import Booking, Limits, Session, best_booking
from queueing_core.base import limits
from queueing_core.text import could_be, read_stretch
from queueing_ui.kit.numbers import HOUR
from queueing_ui.kit.section import Section
from queueing_ui.kit.spec import Spec, called
from queueing_ui.topics.line.target import Goals
from queueing_ui.topics.line.trades import VISITS

PATTERNS = {
    "even": "Even slots",
    "two_first": "Two at the start",
    "blocks": "Blocks of two",
    "overbooked": "Overbooked",
}
_CUSTOMERS = 192_000  # over all runs: a slider stays quick, and a wait is good to about 2%
_RUNS = (100, 6000)


class Appointments(Section):
    length_seconds: Annotated[
        float,
        Spec(
            "Length of the session",
            "Without a break: plan each half by itself.",
            "time",
            low=60,
            high=24 * HOUR,
            slider=(1, 36000),
            plausible=(1200, 16 * HOUR),
        ),
    ] = 4 * HOUR
    service_seconds: Annotated[
        float,
        Spec(
            "Time with each",
            "On average, with the notes.",
            "time",
            low=1,
            high=24 * HOUR,
            slider=(1, 36000),
            plausible=VISITS,
        ),
    ] = 900.0
    service_cv: Annotated[
        float,
        Spec(
            "How much that varies",
            "The standard deviation over the mean: 0.3 for routine visits, 0.5 for most, 1 for a wide mix.",
            symbol="cv",
            high=5,
            slider=(0, 2),
        ),
    ] = 0.5
    clinicians: Annotated[
        int,
        Spec(
            "Clinicians",
            "They share one list.",
            "whole",
            low=1,
            high=limits.MAX_SESSION_SERVERS,
            slider=(1, 10),
        ),
    ] = 1
    no_show: Annotated[float, Spec("No-shows", kind="share", high=0.9, slider=(0, 0.5))] = 0.0
    slot_seconds: Annotated[
        float | None,
        Spec(
            "Today's slot",
            "How far apart you book now.",
            "time",
            low=1,
            high=24 * HOUR,
            blank="not given",
            plausible=VISITS,
        ),
    ] = None
    booked: Annotated[
        int | None,
        Spec("Booked today", kind="whole", low=1, high=limits.MAX_APPOINTMENTS, blank="all that fit"),
    ] = None
    max_wait_seconds: Annotated[
        float | None, Spec("Average wait at most", kind="time", blank="no limit", plausible=VISITS)
    ] = 900.0
    max_overrun_seconds: Annotated[
        float | None, Spec("Ends late by at most", "On average.", "time", blank="no limit", plausible=VISITS)
    ] = 900.0
    pattern: Annotated[str, Spec("Pattern", kind="choice", choices=PATTERNS, is_an_addition=True)] = "even"
    starts_seconds: Annotated[float, Spec("Starts at", kind="clock", is_never_tried=True)] = 9 * HOUR
    walk_ins: Annotated[float, Spec("Walk-ins an hour", "They join the same line.", high=10_000)] = 0.0
    late_seconds: Annotated[
        float,
        Spec(
            "Patients are late by",
            "On average. They are seen in the order in which they arrive.",
            "time",
            high=24 * HOUR,
        ),
    ] = 0.0

    @property
    def is_example(self) -> bool:
        return not self.is_given("length_seconds", "service_seconds")

    @property
    def step(self) -> float:
        """Slots are whole minutes, unless the visits are very short."""
        return 60.0 if self.service_seconds >= 300 else 10.0 if self.service_seconds >= 50 else 1.0

    @property
    def limits(self) -> Limits:
        wait, overrun = (
            math.inf if each is None else each for each in (self.max_wait_seconds, self.max_overrun_seconds)
        )
        return Limits(wait, overrun)

    def today(self) -> Booking | None:
        if self.slot_seconds is None:
            if self.booked is None:
                return None
            return Booking(
                self.booked, self.length_seconds / math.ceil(self.booked / self.clinicians), self.pattern
            )
        fit = self.clinicians * max(math.floor(self.length_seconds / self.slot_seconds + 1e-9), 1)
        if self.booked is None and fit > limits.MAX_APPOINTMENTS:
            raise InputError(
                "Today's slot", ..., f"{fit:,} would fit, past the limit of {limits.MAX_APPOINTMENTS:,}"
            )
        return Booking(self.booked or fit, self.slot_seconds, self.pattern)

    def session(self) -> Session:
        walking_in = self.walk_ins * self.length_seconds / HOUR
        if walking_in > limits.MAX_APPOINTMENTS:
            raise InputError(
                "Walk-ins an hour", self.walk_ins, f"the limit is {limits.MAX_APPOINTMENTS:,} in a session"
            )
        full = self.clinicians * self.length_seconds / self.service_seconds / (1 - self.no_show)
        today = self.today()
        customers = max(min(full, limits.MAX_APPOINTMENTS), today.booked if today else 1) + walking_in
        sorting = (
            3 if self.walk_ins or self.late_seconds else 1
        )  # putting arrivals in order takes that much longer
        fewest, most = _RUNS
        return Session(
            ends=self.length_seconds,
            service_time=self.service_seconds,
            service_cv=self.service_cv,
            servers=self.clinicians,
            no_show=self.no_show,
            lateness=self.late_seconds,
            walk_ins=self.walk_ins / HOUR,
            runs=min(max(round(_CUSTOMERS / customers / sorting / 100) * 100, fewest), most),
        )

    def advised(self) -> Booking | None:
        if self.limits == Limits():
            raise InputError(
                "Average wait at most",
                ...,
                "give this or a limit on ending late, or any number could be booked",
            )
        return best_booking(self.session(), self.limits, self.pattern, self.step)


def session_between(text: str) -> dict[str, float] | None:
    """The changes for a session given by its start and end. None if the text is no such thing."""
    if not could_be(read_stretch, text):
        return None
    with called("Length of the session"):
        stretch = read_stretch(text)
    return {
        "appointments.starts_seconds": float(round(stretch.begins * HOUR)),
        "appointments.length_seconds": float(round(stretch.length * HOUR)),
    }


class AppointmentsInputs(NamedTuple):
    """The sections that this answer reads. The target only remembers what was asked and not known."""

    appointments: Appointments
    target: Goals
