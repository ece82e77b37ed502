"""The staffings that the page discusses."""

from dataclasses import dataclass

from queueing_core import Target
from queueing_core.staffing import FIGURES, Costs, Recommendation, Staffings, advise, bill_for, goals
from queueing_ui.kit.blocks import Figure
from queueing_ui.kit.numbers import money
from queueing_ui.topics.line.measures import against_target
from queueing_ui.topics.staffing.inputs import StaffingInputs


@dataclass(frozen=True)
class Choice:
    """`target` and `costs` hold only what counts: an example gives way to anything that the user said."""

    inputs: StaffingInputs
    advice: Recommendation
    target: Target
    costs: Costs

    @property
    def staffings(self) -> Staffings:
        return self.advice.staffings

    @property
    def today(self) -> int | None:
        line = self.inputs.line
        return line.servers if line.is_given("servers") else None

    @property
    def is_priced(self) -> bool:
        return self.inputs.costs.is_known("wage")

    def feasible(self, servers: int | None) -> bool:
        return servers is not None and self.staffings.fewest <= servers <= self.staffings.most

    def cost(self, servers: int) -> float:
        return bill_for(self.staffings, servers, self.costs).with_revenue_lost

    def price(self, servers: int) -> str:
        return money(self.cost(servers), self.inputs.costs.currency)

    @property
    def goal(self) -> str:
        """The goal that decides the staffing, or else the first."""
        needed = self.advice.needed
        if needed and needed.binding:
            return needed.binding[0]
        usable = [
            goal for goal in goals(self.target) if goal != "max_p_abandon" or not self.advice.for_no_patience
        ]
        return usable[0] if usable else "max_mean_wait"

    def figures(self, servers: int, *members: str) -> list[Figure]:
        return against_target(
            self.staffings[servers], members, self.target, self.inputs.line.in_plain_words()
        )

    def achieved(self, servers: int) -> Figure:
        """The figure that the deciding goal is about."""
        return self.figures(servers, FIGURES[self.goal])[0]

    @property
    def servers_title(self) -> str:
        if self.inputs.target.concurrency > 1:
            return "Chats at once"
        return self.inputs.line.term("Servers")


def choice_for(inputs: StaffingInputs) -> Choice:
    line, aims, prices = inputs
    costs = prices.known_costs(aims)

    def advised(target: Target) -> Choice:
        advice = advise(
            line.model_copy(update={"servers": None}).station(),  # today's need not fit the room
            target,
            crew=aims.crew,
            minimum=aims.minimum,
            waiting_places=line.places_kept(aims.room_follows),
            costs=costs if prices.can_choose else None,
        )
        return Choice(inputs, advice, target, costs)

    if aims.level_is_example and prices.can_choose and (own := advised(aims.own_target())).advice.cheapest:
        return own
    return advised(aims.line_target())
