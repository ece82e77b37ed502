"""What things cost."""

from typing import Annotated, NamedTuple

from queueing_core.staffing import Costs
from queueing_ui.kit.spec import Section, Spec
from queueing_ui.topics.line.inputs import Line, Scenario
from queueing_ui.topics.line.target import Goals

WAGE = Spec("Pay per server-hour", "What one person costs for one paid hour.")


class Prices(Section):
    currency: Annotated[str, Spec("Currency", "Any symbol or code.", "text", high=8)] = "$"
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
        float, Spec("Cost per hour waited", "Goodwill or wages lost while one customer waits an hour.")
    ] = 15.0
    charged: Annotated[
        str,
        Spec(
            "Waiting counts", kind="choice", choices={"line": "in line", "system": "in line and in service"}
        ),
    ] = "line"
    lost: Annotated[
        float, Spec("Cost per lost customer", "For each one turned away or giving up, on top of revenue.")
    ] = 0.0
    revenue: Annotated[float, Spec("Revenue per customer", "Earned on each one served.")] = 0.0
    place: Annotated[
        float, Spec("Cost per waiting place-hour", "Rent of one seat or line, when room is limited.")
    ] = 0.0
    speed_premium: Annotated[
        float, Spec("Pay for speed", "The percent added to pay by each 1% of extra speed.", high=5)
    ] = 1.0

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


class StaffingInputs(NamedTuple):
    """The sections that this answer reads."""

    line: Line
    target: Goals
    costs: Prices
    baseline: Scenario | None = None
