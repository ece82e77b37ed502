"""One line and its servers: the scenario that follows the user from page to page."""

from dataclasses import dataclass
from typing import Annotated, Any

from queueing_core import Station
from queueing_core.base import limits
from queueing_ui.kit.numbers import HOUR, counted, duration, figure
from queueing_ui.kit.spec import SMALLEST, Section, Spec
from queueing_ui.topics.line import kendall

PERIODS = {"second": 1, "minute": 60, "15 minutes": 900, "half hour": 1800, "hour": 3600, "day": 86400}

PERIOD = Spec(
    "Count rates per",
    "The unit of time for arrival and service rates.",
    "choice",
    choices={p: p for p in PERIODS},
)
ARRIVALS = Spec(
    "Arrivals",
    "How many turn up, on average. With a population, how often each member who is not already inside does.",
    symbol="λ",
    slider=(0, 10),
)
SERVICE_TIME = Spec(
    "Service time",
    "How long one server spends on one customer on average, wrap-up included. Type it with a unit: 3 min.",
    "time",
    "1/μ",
    low=SMALLEST,
    slider=(1, 36000),
)
SERVICE_RATE = Spec(
    "Service rate", "How many one busy server finishes.", symbol="μ", low=SMALLEST, slider=(0, 10)
)


def _count(label: str, symbol: str, help: str, top: int) -> Spec:
    return Spec(
        label, help, "whole", symbol, low=1, high=limits.MAX_COUNT, blank="unlimited", slider=(1, top)
    )


SERVERS = _count("Servers", "c", "How many customers can be served at once.", 20)
ROOM = _count(
    "Room", "N", "The most that fit inside, waiting plus being served. The rest are turned away.", 40
)
POPULATION = _count(
    "Population", "K", "How many possible customers there are, when few: ten machines, say.", 40
)
SERVICE_CV = Spec(
    "Service variability",
    "The standard deviation of service times over their mean: 0 is clockwork, "
    "1 is random (typical of calls).",
    symbol="cv",
    high=limits.MAX_CV,
    slider=(0, 3),
)
ARRIVAL_CV = Spec(
    "Arrival variability",
    "The same measure for the gaps between arrivals: 0 is appointments kept exactly, 1 is walk-ins.",
    symbol="ca",
    high=limits.MAX_CV,
    slider=(0, 3),
)
PATIENCE = Spec(
    "Patience",
    "How long a customer would wait before giving up, on average. Leave it empty if nobody does.",
    "time",
    "1/θ",
    low=SMALLEST,
    blank="nobody leaves",
)


class Line(Section):
    period: Annotated[str, PERIOD] = "minute"
    arrival_rate: Annotated[float, ARRIVALS] = 5.0
    service_seconds: Annotated[float, SERVICE_TIME] = 30.0
    service_as: Annotated[
        str, Spec("Give service as", kind="choice", choices={"time": "a time", "rate": "a rate"})
    ] = "time"
    servers: Annotated[int | None, SERVERS] = 3
    capacity: Annotated[int | None, ROOM] = None
    population: Annotated[int | None, POPULATION] = None
    service_cv: Annotated[float, SERVICE_CV] = 1.0
    arrival_cv: Annotated[float, ARRIVAL_CV] = 1.0
    patience_seconds: Annotated[float | None, PATIENCE] = None
    customers_are: Annotated[str, Spec("Customers are called", kind="text", high=40)] = "customers"
    server_is: Annotated[str, Spec("One server is called", kind="text", high=40)] = "server"
    servers_are: Annotated[str, Spec("Several are called", kind="text", high=40)] = "servers"

    def station(self) -> Station:
        return Station(
            arrival_rate=self.arrival_rate * HOUR / PERIODS[self.period],
            service_rate=HOUR / self.service_seconds,
            servers=self.servers,
            capacity=self.capacity,
            population=self.population,
            service_cv=self.service_cv,
            arrival_cv=self.arrival_cv,
            mean_patience=self.patience_seconds and self.patience_seconds / HOUR,
        )

    def per_period(self, hourly: float) -> float:
        return hourly * PERIODS[self.period] / HOUR

    def rate(self, hourly: float) -> str:
        return f"{figure(self.per_period(hourly))} per {self.period}"

    def staff(self, count: float | None) -> str:
        return (
            f"unlimited {self.servers_are}"
            if count is None
            else counted(count, self.server_is, self.servers_are)
        )

    def summary(self) -> str:
        each = f" for each of {self.population:,}" if self.population else ""
        arrivals = f"{figure(self.arrival_rate)} per {self.period}{each}"
        return f"{arrivals}, {duration(self.service_seconds)} each, {self.staff(self.servers)}"

    def with_period(self, period: str) -> dict[str, Any]:
        """The changes that count the same demand in another unit."""
        rate = self.arrival_rate * PERIODS[period] / PERIODS[self.period]
        return {"period": period, "arrival_rate": _tidy(rate)}

    def with_population(self, population: int | None) -> dict[str, Any]:
        """Switching a population on or off changes what λ means, so λ is rescaled to the same demand."""
        rate = self.arrival_rate
        if bool(population) != bool(self.population):
            rate = _tidy(rate * (self.population or 1) / (population or 1))
        return {"population": population, "arrival_rate": rate}

    def rescaling(self, population: int | None) -> str:
        """What `with_population` does to λ, in words."""
        if bool(population) == bool(self.population):
            return ""
        rate = f"{figure(self.with_population(population)['arrival_rate'])} per {self.period}"
        whom = f"each of the {population:,}" if population else f"all {self.population:,} together"
        return f"Arrivals are now counted for {whom}, which makes them {rate}."

    def with_servers(self, servers: int, room_follows: bool) -> dict[str, Any]:
        room = self.capacity
        if room and self.servers and room_follows:
            room += servers - self.servers
        return {"servers": servers, "capacity": room}

    def with_name(self, name: str) -> dict[str, Any]:
        changes = kendall.settings_for(name, self.model_copy(update={"capacity": None}).station())
        patience = (self.patience_seconds or 2 * self.service_seconds) if changes.pop("impatient") else None
        return changes | self.with_population(changes["population"]) | {"patience_seconds": patience}


def _tidy(rate: float) -> float:
    return float(f"{rate:.15g}")


@dataclass(frozen=True)
class Scenario:
    name: str
    line: Line
    wage: float | None
    extra_cost: float
