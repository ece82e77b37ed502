"""The staffings that the page discusses."""

from dataclasses import dataclass

from queueing_core import Target
from queueing_core.staffing import Bill, Costs, Staffings, bill_for
from queueing_ui.kit.numbers import money
from queueing_ui.topics.staffing.inputs import StaffingInputs


@dataclass(frozen=True)
class Choice:
    """The staffings under discussion. `needed` meets the target, if there is one that can be met."""

    inputs: StaffingInputs
    staffings: Staffings
    target: Target
    costs: Costs
    needed: int | None
    cheapest: int
    cheapest_meeting: int | None

    @property
    def chosen(self) -> int:
        return self.needed or self.cheapest

    def bill(self, servers: int) -> Bill:
        return bill_for(self.staffings, servers, self.costs)

    def cost(self, servers: int) -> float:
        return self.bill(servers).total + self.bill(servers).revenue_lost

    def price(self, servers: int) -> str:
        return money(self.cost(servers), self.inputs.costs.currency)

    def people(self, servers: int) -> int:
        return self.inputs.target.crew.people(servers)

    def feasible(self, servers: int | None) -> bool:
        return servers is not None and self.staffings.fewest <= servers <= self.staffings.most
