"""What the Simulate page adds to the line."""

from dataclasses import replace
from typing import Annotated, Any, NamedTuple

from queueing_core import InputError
from queueing_core.base import limits
from queueing_core.simulation import (
    FEWEST_CUSTOMERS,
    LISTED,
    Arrivals,
    ArrivalStream,
    Members,
    NeverDry,
    Shape,
    System,
    stop_for,
    system_for,
)
from queueing_ui.kit.numbers import HOUR
from queueing_ui.kit.section import Section
from queueing_ui.kit.spec import PARTS, SCALES, SMALLEST, Rows, Spec
from queueing_ui.topics.line.inputs import Line, read_phases
from queueing_ui.topics.line.target import Goals

SHAPES = {
    "gamma": "Gamma (any cv)",
    "exponential": "Exponential (cv 1)",
    "constant": "Constant (cv 0)",
    "erlang": "Erlang (cv up to 1)",
    "hyperexponential": "Hyperexponential (cv from 1)",
    "lognormal": "Lognormal",
    "weibull": "Weibull",
    "normal": "Normal, cut off at zero",
    "uniform": "Uniform (cv up to 0.577)",
}
_GAMMAS = ("gamma", "exponential", "constant", "erlang")
_LISTED = {
    "table": "A table of times and chances",
    "resample": "Observed times, resampled",
    "replay": "Observed times, in order",
}
ORDERS = {
    "first": "First come, first served",
    "last": "Last come, first served",
    "random": "At random",
    "shortest": "Shortest job first",
    "priority": "Priority classes",
    "due": "Earliest due date first",
}
LINES = {
    "shared": "One shared line",
    "random": "A line each, chosen at random",
    "shortest": "A line each, the shortest chosen",
    "jockey": "A line each, with jockeying",
}
_PATTERNS = {
    "stream": "At a steady rate",
    "scheduled": "By appointment",
    "varying": "Changing through the day",
    "never_dry": "Work never runs out",
}


def _table(label: str, help: str = "", **columns: Spec) -> Spec:
    return Spec(label, help, "table", high=limits.MAX_INTERVALS, columns=columns)


class Simulation(Section):
    service_shape: Annotated[
        str,
        Spec(
            "Shape of service times",
            "Mean and cv come from the line, unless times are listed.",
            "choice",
            choices=SHAPES | {"phases": "Phase-type"} | _LISTED,
        ),
    ] = "gamma"
    service_times: Annotated[
        Rows,
        _table(
            "Service times",
            time=Spec("Time", kind="time"),
            chance=Spec("Chance", kind="share", blank="equal"),
        ),
    ] = (("25 s", "90%"), ("75 s", "10%"))
    arrivals: Annotated[str, Spec("Customers arrive", kind="choice", choices=_PATTERNS)] = "stream"
    arrival_shape: Annotated[str, Spec("Shape of gaps between arrivals", kind="choice", choices=SHAPES)] = (
        "gamma"
    )
    deviation_seconds: Annotated[
        float, Spec("Early or late by", "The standard deviation of punctuality.", "time")
    ] = 0.0
    period_seconds: Annotated[float, Spec("Length of a period", kind="time", low=1)] = 3600.0
    periods: Annotated[
        Rows,
        _table(
            "Periods",
            "They repeat. Demand is a share of the line's arrival rate.",
            demand=Spec("Demand", kind="share", high=100, plausible=SCALES),
            staff=Spec("Servers", kind="whole", high=limits.MAX_DAY_SERVERS, blank="the usual number"),
        ),
    ] = (("50%", ""), ("150%", "4"), ("0%", "2"))
    hand_back: Annotated[
        bool,
        Spec("Hand back at the end of a shift", "Otherwise the customer in hand is finished first.", "flag"),
    ] = False
    order: Annotated[str, Spec("Order of service", kind="choice", choices=ORDERS)] = "first"
    classes: Annotated[
        Rows,
        _table(
            "Classes",
            "Most urgent first.",
            name=Spec("Name", kind="text", high=80),
            share=Spec("Share", kind="share", plausible=PARTS),
        ),
    ] = (("Urgent", "20%"), ("Routine", "80%"))
    due_classes: Annotated[
        Rows,
        _table(
            "Due dates",
            name=Spec("Name", kind="text", high=80),
            share=Spec("Share", kind="share", plausible=PARTS),
            due=Spec("Due to start within", kind="time"),
        ),
    ] = (("Rush", "20%", "20 s"), ("Standard", "80%", "2 min"))
    served_together: Annotated[
        int,
        Spec(
            "Served together, at most",
            "An oven, a shuttle or a box: one service time for them all.",
            "whole",
            low=1,
            high=limits.MAX_BATCH,
        ),
    ] = 1
    least_together: Annotated[
        int,
        Spec(
            "And at least",
            "The server waits until this many are there.",
            "whole",
            low=1,
            high=limits.MAX_BATCH,
        ),
    ] = 1
    servers_each: Annotated[
        Rows,
        _table(
            "Servers that a customer needs",
            "All at once. The first in line waits for enough, and so does everyone behind. Empty: one each.",
            servers=Spec("Servers", kind="whole", low=1, high=limits.MAX_BATCH),
            share=Spec("Share", kind="share", plausible=PARTS),
        ),
    ] = ()
    lines: Annotated[
        str, Spec("Lines", "Jockeying is moving over to a shorter line.", "choice", choices=LINES)
    ] = "shared"
    balk_at: Annotated[
        int | None,
        Spec(
            "Line that puts everyone off",
            "The chance of walking away rises evenly to certainty at this length.",
            "whole",
            low=1,
            high=10_000,
            blank="nobody balks",
        ),
    ] = None
    customers: Annotated[
        int,
        Spec(
            "Customers to simulate",
            "More gives a narrower ±.",
            "whole",
            low=FEWEST_CUSTOMERS,
            high=limits.MAX_CUSTOMERS,
        ),
    ] = 200_000
    precision: Annotated[
        float | None,
        Spec(
            "Go on until the wait is within ±",
            "A share of the average wait.",
            "share",
            low=SMALLEST,
            blank="a fixed length",
        ),
    ] = None
    seed: Annotated[int, Spec("Seed", "The same seed gives the same customers.", "whole", high=2**32)] = 0

    @property
    def lists_times(self) -> bool:
        return self.service_shape in LISTED

    def beyond_a_formula(self) -> list[str]:
        """In words, the settings that the formulas know nothing of."""
        settings = {
            "service in batches": self.served_together > 1,
            "customers who need several servers": any(any(row) for row in self.servers_each),
            "work that never runs out": self.arrivals == "never_dry",
            "the order of service": self.order != "first",
            "the separate lines": self.lines != "shared",
            "balking": self.balk_at is not None,
            "the changes through the day": self.arrivals == "varying",
            "punctuality": self.arrivals == "scheduled" and self.deviation_seconds > 0,
            "the shape of service times": self.service_shape not in (*_GAMMAS, "hyperexponential", "phases"),
            "the shape of the gaps": self.arrivals != "scheduled" and self.arrival_shape not in _GAMMAS,
        }
        return [words for words, is_in_use in settings.items() if is_in_use]

    def system(self, line: Line) -> System:
        stop = stop_for(line.station())
        periods = self.rows("periods") if self.arrivals == "varying" else []
        staff = [line.servers if row["staff"] is None else row["staff"] for row in periods]
        if None in staff and any(row["staff"] is not None for row in periods):
            raise InputError(
                "Periods", ..., "with unlimited servers, fill in Servers in every row or in none"
            )
        classes = self.rows(self.class_table) if self.class_table else [{"share": 1.0}]
        if len(classes) > 20:
            raise InputError("Classes", ..., "the limit is 20")
        choices: dict[str, Any] = {"order": self.order, "lines": self.lines}
        stop = replace(
            stop,
            service=self._service(stop.service, line),
            batch=self.served_together,
            least_batch=self.least_together if self.served_together > 1 else 1,
            needs=self._needs(),
            arrivals=self._arrivals(stop.arrivals, tuple(row["demand"] for row in periods)),
            balking=tuple(waiting / self.balk_at for waiting in range(self.balk_at + 1))
            if self.balk_at
            else (),
            staff=tuple(staff) if any(count != line.servers for count in staff) else (),  # type: ignore[arg-type]
            **choices,
        )
        interval = self.period_seconds / HOUR
        return replace(
            system_for(line.station(), stop),
            classes=tuple(row["share"] for row in classes),
            allowances=tuple(row["due"] / HOUR for row in classes if "due" in row),
            interval=interval,
            hand_back=self.hand_back and bool(periods),
        )

    @property
    def class_table(self) -> str:
        return {"priority": "classes", "due": "due_classes"}.get(self.order, "")

    def _needs(self) -> tuple[float, ...]:
        rows = self.rows("servers_each")
        if rows and self.served_together > 1:
            raise InputError(
                "needs", ..., "a batch shares one server; clear this table, or serve them singly"
            )
        most = max((row["servers"] for row in rows), default=0)
        return tuple(
            sum(row["share"] for row in rows if row["servers"] == count) for count in range(1, most + 1)
        )

    def _service(self, usual: Shape, line: Line) -> Shape:
        if self.service_shape == "phases":
            return replace(usual, kind="phases", phases=read_phases(line.phases))
        if usual.phases and not self.is_given("service_shape"):
            return usual
        if not self.lists_times:
            return _shaped(usual, self.service_shape, "service_cv")
        rows = self.rows("service_times")
        return Shape(
            kind=self.service_shape,  # type: ignore[arg-type]
            values=tuple(row["time"] / HOUR for row in rows),
            weights=tuple(1 / len(rows) if row["chance"] is None else row["chance"] for row in rows),
        )

    def _arrivals(self, usual: Arrivals | None, profile: tuple[float, ...]) -> Arrivals:
        if isinstance(usual, Members):
            if self.arrivals != "stream":
                raise InputError(
                    "Customers arrive", ..., "a population returns one by one; make it unlimited first"
                )
            return replace(usual, away=_shaped(usual.away, self.arrival_shape, "arrival_cv"))
        if self.arrivals == "never_dry":
            if isinstance(usual, ArrivalStream) and usual.batch > 1:
                raise InputError(
                    "group_size", usual.batch, "work that never runs out comes singly; set this to 1"
                )
            return NeverDry()
        if not isinstance(usual, ArrivalStream) or (self.arrivals == "varying" and not any(profile)):
            raise InputError(
                "arrival_rate", ..., "nobody arrives, so there is nothing to simulate; raise it above 0"
            )
        if self.arrivals == "scheduled":
            gap = Shape(kind="constant", mean=usual.gap.mean)
            return replace(usual, gap=gap, deviation=self.deviation_seconds / HOUR)
        gap = _shaped(usual.gap, self.arrival_shape, "arrival_cv")
        return replace(usual, gap=gap, profile=profile, interval=self.period_seconds / HOUR)


def _shaped(shape: Shape, kind: Any, field: str) -> Shape:
    try:
        return replace(shape, kind=kind, phases=())
    except InputError as error:
        raise InputError(field, error.value, error.remedy) from None


class SimulateInputs(NamedTuple):
    """The sections that this answer reads."""

    simulate: Simulation
    line: Line
    target: Goals
