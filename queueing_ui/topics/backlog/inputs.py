"""What is waiting, what comes in, and the goal."""

from dataclasses import replace
from typing import Annotated, ClassVar, NamedTuple

from queueing_core.base import limits
from queueing_core.text import Context, read_span, write_span
from queueing_ui.kit.section import Section
from queueing_ui.kit.spec import Spec
from queueing_ui.topics.line.inputs import Line
from queueing_ui.topics.line.target import Goals
from queueing_ui.topics.operation.demand import SavedDemand
from queueing_ui.topics.operation.forecasting import Forecasting
from queueing_ui.topics.operation.inputs import PLANNED_ON, Operation, date_spec
from queueing_ui.topics.operation.setup import Setup
from queueing_ui.topics.staffing.inputs import Prices

PER = ("working day", "week", "month")


def _span(label: str, help: str, blank: str, takes_a_date: bool = True) -> Spec:
    def understand(text: str, context: Context) -> str:
        return write_span(read_span(text, context.day, takes_a_date))

    return Spec(label, help, "text", high=40, blank=blank, understand=understand)


class Backlog(Section):
    counted_in: ClassVar = {"per": ("arrivals",)}

    waiting: Annotated[float, Spec("Waiting now", high=limits.MAX_BACKLOG, slider=(0, 10))] = 900.0
    arrivals: Annotated[
        float, Spec("Coming in", "0 for a list that nobody joins.", high=limits.MAX_BACKLOG, slider=(0, 10))
    ] = 400.0
    per: Annotated[str, Spec("Counted per", kind="choice", choices={name: name for name in PER})] = (
        "working day"
    )
    plan_in: Annotated[
        str, Spec("Plan in", kind="choice", choices={"people": "people", "count": "number done a week"})
    ] = "people"
    service_seconds: Annotated[
        float,
        Spec(
            "Time for each",
            "The work that one takes, with its unit: 12 min.",
            "time",
            low=0.01,
            high=1e7,
            slider=(1, 36000),
            is_working_time=True,
        ),
    ] = 720.0
    people: Annotated[
        int | None,
        Spec(
            "People today",
            "To see when they are done.",
            "whole",
            high=limits.MAX_COUNT,
            blank="not given",
            slider=(1, 30),
        ),
    ] = None
    done_a_week: Annotated[
        float | None, Spec("Done a week today", "To see when that is enough.", high=1e9, blank="not given")
    ] = None
    deadline: Annotated[
        str | None,
        _span(
            "Deadline for each",
            "24 h and 18 weeks run on the clock. 2 working days count only open time.",
            "none",
            takes_a_date=False,
        ),
    ] = None
    on_time: Annotated[
        float,
        Spec(
            "Share on time",
            "Of those who join, the share to be taken up by their deadline.",
            "share",
            low=0.5,
            high=0.999,
        ),
    ] = 0.9
    size: Annotated[
        float | None,
        Spec(
            "Bring it down to",
            "If empty: 0, or what a deadline of over a week can bear.",
            high=limits.MAX_BACKLOG,
            blank="not given",
        ),
    ] = None
    by: Annotated[
        str | None, _span("By when", "Such as 10 working days, 26 weeks or 31 March.", "not given")
    ] = None
    first_date: Annotated[str | None, date_spec("Starting on", blank="the next open day")] = None
    leaving: Annotated[
        float,
        Spec(
            "Share who leave unserved", "They drop out or are taken off, and take no work.", "share", high=0.9
        ),
    ] = 0.0
    extra: Annotated[float, Spec("Temporary help", high=limits.MAX_COUNT, is_an_addition=True)] = 0.0
    extra_price: Annotated[float | None, Spec("Price of the help", blank="not given", is_price=True)] = None
    overtime: Annotated[
        float,
        Spec("Overtime", "As a share of your people's usual hours.", "share", high=1, is_an_addition=True),
    ] = 0.0
    extra_for: Annotated[
        str | None,
        replace(
            _span("Help and overtime last", "Such as 4 weeks.", "until the goal's date"), is_an_addition=True
        ),
    ] = None
    planned_on: Annotated[str | None, PLANNED_ON] = None

    @property
    def counts_people(self) -> bool:
        return self.plan_in == "people"

    @property
    def today(self) -> float | None:
        """The people, or the number done a week."""
        return self.people if self.counts_people else self.done_a_week


class BacklogInputs(NamedTuple):
    """The sections that this answer reads."""

    backlog: Backlog
    operation: Operation
    demand: SavedDemand
    line: Line
    target: Goals
    costs: Prices
    forecast: Forecasting

    @property
    def setup(self) -> Setup:
        return Setup(self.operation, self.demand, self.line, self.target)

    @property
    def follows_the_forecast(self) -> bool:
        return bool(self.demand.days) and not self.backlog.is_given("arrivals")

    @property
    def borrowed_seconds(self) -> float | None:
        """The operation's service time, which stands until the backlog is given its own."""
        served = self.setup.served
        is_borrowed = served.is_given("service_seconds") and not self.backlog.is_given("service_seconds")
        return served.service_seconds if is_borrowed else None

    @property
    def service_seconds(self) -> float:
        return self.borrowed_seconds or self.backlog.service_seconds

    @property
    def is_example(self) -> bool:
        return not (self.backlog.is_given("waiting", "arrivals") or self.follows_the_forecast)
