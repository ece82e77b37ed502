"""One line and its servers: the scenario that follows the user from page to page."""

from dataclasses import dataclass
from typing import Annotated, Any

from queueing_core import Station
from queueing_core.base import limits
from queueing_ui.kit.blocks import Premise, premise
from queueing_ui.kit.numbers import HOUR, capital, counted, duration, figure
from queueing_ui.kit.spec import SMALLEST, Section, Spec, specs
from queueing_ui.topics.line import kendall
from queueing_ui.topics.line.trades import TRADES, Trade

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

WAITING_PLACES = Spec(
    "Waiting places",
    "How many can wait, whatever the number being served. 0 turns away whoever finds none free.",
    "whole",
    high=limits.MAX_COUNT - 1,
    blank="unlimited",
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
    waiting_places: Annotated[int | None, WAITING_PLACES] = None
    trade: Annotated[
        str,
        Spec(
            "Wording",
            "Whose words to use.",
            "choice",
            choices={name: trade.title for name, trade in TRADES.items()},
        ),
    ] = "general"

    @property
    def words(self) -> Trade:
        return TRADES[self.trade]

    def term(self, general: str) -> str:
        """The trade's word for a general one."""
        own = {"Servers": capital(self.servers_are)}
        if not self.words.shows_theory:
            own["Arrivals"] = capital(self.customers_are)
        return (own | dict(self.words.terms)).get(general, general)

    def label(self, general: str, symbol: str = "") -> str:
        """With its symbol, for those who came for the theory."""
        term = self.term(general)
        return f"{term} ({symbol})" if symbol and self.words.shows_theory else term

    @property
    def arrivals_label(self) -> str:
        each = f" per {self.term('Member').lower()}" if self.population else ""
        return f"{self.term('Arrivals')}{each} per {self.period}"

    @property
    def room(self) -> int | None:
        if self.waiting_places is None or self.servers is None:
            return self.capacity
        return min(self.servers + self.waiting_places, limits.MAX_COUNT)

    @property
    def is_example(self) -> bool:
        return not self.is_given("arrival_rate", "service_seconds")

    def premises(self, with_servers: bool = True) -> list[Premise]:
        """The demand, and whatever else has been set."""
        found = [premise("line", self, "arrival_rate", self.arrivals_label)]
        names = ["service_seconds", "servers"] if with_servers else ["service_seconds"]
        room = "capacity" if self.waiting_places is None else "waiting_places"
        names += [
            name for name in (room, "population", "patience_seconds") if getattr(self, name) is not None
        ]
        names += [name for name in ("service_cv", "arrival_cv") if getattr(self, name) != 1]
        return found + [premise("line", self, name, self.term(specs(Line)[name].label)) for name in names]

    def station(self) -> Station:
        return Station(
            arrival_rate=self.arrival_rate * HOUR / PERIODS[self.period],
            service_rate=HOUR / self.service_seconds,
            servers=self.servers,
            capacity=self.room,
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
        return f"{arrivals}, {duration(self.service_seconds, 4)} each, {self.staff(self.servers)}"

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

    def places_kept(self, room_follows: bool) -> int | None:
        """The waiting places that stay as the servers change; None if it is the room that stays."""
        if self.waiting_places is None and room_follows and self.capacity and self.servers:
            return max(self.capacity - self.servers, 0)
        return self.waiting_places

    def with_servers(self, servers: int, room_follows: bool = False) -> dict[str, Any]:
        if not self.capacity or self.waiting_places is not None:
            return {"servers": servers}
        places = self.places_kept(room_follows)
        return {
            "servers": servers,
            "capacity": max(self.capacity, servers) if places is None else servers + places,
        }

    def with_name(self, name: str) -> dict[str, Any]:
        changes = kendall.settings_for(
            name, self.model_copy(update={"capacity": None, "waiting_places": None}).station()
        )
        patience = (self.patience_seconds or 2 * self.service_seconds) if changes.pop("impatient") else None
        return (
            changes
            | self.with_population(changes["population"])
            | {"patience_seconds": patience, "waiting_places": None}
        )


def _tidy(rate: float) -> float:
    return float(f"{rate:.15g}")


@dataclass(frozen=True)
class Scenario:
    name: str
    line: Line
    wage: float | None
    extra_cost: float
