"""What things cost."""

from dataclasses import replace
from typing import Annotated, NamedTuple

from queueing_core.staffing import Costs
from queueing_ui.kit.blocks import Premise, premise
from queueing_ui.kit.levers import of_an_input
from queueing_ui.kit.numbers import HOUR, money
from queueing_ui.kit.section import Section, specs
from queueing_ui.kit.spec import SMALLEST, Spec
from queueing_ui.topics.line.inputs import Line
from queueing_ui.topics.line.target import Goals

WAGE = Spec("Pay per hour", "What one person costs for one paid hour.", example=True, is_price=True)
PAY = of_an_input("costs.wage", replace(WAGE, label="Pay per hour"), name="pay", example="+4%")

PRICES = ("wage", "waiting", "lost", "revenue", "place")


class Prices(Section):
    currency: Annotated[str, Spec("Currency", "Any symbol or code.", "text", high=8, is_never_tried=True)] = (
        "$"
    )
    wage: Annotated[float, WAGE] = 20.0
    paid: Annotated[
        str,
        Spec(
            "Servers are paid",
            kind="choice",
            choices={"always": "always", "busy": "when busy", "idle": "when idle"},
        ),
    ] = "always"
    waiting: Annotated[
        float,
        Spec(
            "Cost per hour waited",
            "Goodwill or wages lost while one customer waits an hour.",
            example=True,
            is_price=True,
        ),
    ] = 15.0
    charged: Annotated[
        str,
        Spec(
            "Waiting counts", kind="choice", choices={"line": "in line", "system": "in line and in service"}
        ),
    ] = "line"
    lost: Annotated[
        float,
        Spec(
            "Cost per lost customer",
            "For each one turned away or giving up, on top of revenue.",
            is_price=True,
        ),
    ] = 0.0
    revenue: Annotated[float, Spec("Revenue per customer", "Earned on each one served.", is_price=True)] = 0.0
    place: Annotated[
        float,
        Spec("Cost per waiting place-hour", "Rent of one seat or line, when room is limited.", is_price=True),
    ] = 0.0
    speed_premium: Annotated[
        float, Spec("Pay for speed", "The percent added to pay by each 1% of extra speed.", high=5)
    ] = 1.0
    use_assumed: Annotated[
        bool, Spec("Use the example prices", "For whichever of pay and waiting you have not priced.", "flag")
    ] = False
    overtime_premium: Annotated[
        float, Spec("Overtime pay, times the usual", "For work past the end of a shift.", low=1, high=10)
    ] = 1.5
    span_seconds: Annotated[
        float,
        Spec(
            "Count costs over",
            "The open time that a line's options are priced for: 1 h, or 2,600 h for a year of 50 a week.",
            "time",
            low=SMALLEST,
            plausible=(HOUR, 366 * 24 * HOUR),
            is_never_tried=True,
        ),
    ] = HOUR

    def is_known(self, price: str) -> bool:
        return self.use_assumed or self.is_given(price)

    @property
    def known_wage(self) -> float | None:
        return self.wage if self.is_known("wage") else None

    @property
    def can_choose(self) -> bool:
        """Whether anything weighs against pay, so that some staffing is the cheapest."""
        return self.is_known("wage") and bool(
            (self.is_known("waiting") and self.waiting) or self.lost or self.revenue
        )

    def known_costs(self, goals: Goals, wage: float | None = None) -> Costs:
        """Without the example prices."""
        costs = self.costs(goals, (self.known_wage or 0.0) if wage is None else wage)
        return costs if self.is_known("waiting") else replace(costs, waiting=0.0)

    def premises(self, line: Line) -> list[Premise]:
        names = [name for name in PRICES if getattr(self, name) and self.is_known(name)]
        return [
            premise(
                "costs",
                self,
                name,
                line.term(specs(Prices)[name].label),
                money(getattr(self, name), self.currency),
            )
            for name in names
        ]

    def costs(self, goals: Goals, wage: float | None = None) -> Costs:
        return Costs(
            server=goals.crew.server_cost(self.wage if wage is None else wage),
            paid=self.paid,  # type: ignore[arg-type]
            waiting=self.waiting,
            charged=self.charged,  # type: ignore[arg-type]
            lost=self.lost,
            revenue=self.revenue,
            place=self.place,
        )

    def in_a_new_plan(self) -> "Prices":
        return Prices(currency=self.currency) if self.is_given("currency") else Prices()


class StaffingInputs(NamedTuple):
    """The sections that this answer reads."""

    line: Line
    target: Goals
    costs: Prices
