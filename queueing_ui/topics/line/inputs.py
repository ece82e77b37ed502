"""One line and its servers: the scenario that follows the user from page to page."""

import math
import re
from collections.abc import Collection
from typing import Annotated, Any, ClassVar

from queueing_core import InputError, Station
from queueing_core.base import DetailedStation, Phase, limits, quick_or_slow
from queueing_core.text import if_readable, read_length
from queueing_ui.kit.blocks import Ask, Premise, premise
from queueing_ui.kit.numbers import HOUR, capital, counted, duration, figure, listed
from queueing_ui.kit.section import Assumed, Section, bare, specs
from queueing_ui.kit.spec import LARGEST, SMALLEST, Spec
from queueing_ui.topics.line import kendall
from queueing_ui.topics.line.trades import PLAIN, TRADES, Trade

PERIODS = {"second": 1, "minute": 60, "15 minutes": 900, "half hour": 1800, "hour": 3600, "day": 86400}

PERIOD = Spec(
    "Count rates per",
    "The unit of time for arrival and service rates.",
    "choice",
    choices={p: p for p in PERIODS},
    is_never_tried=True,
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
    "1 is random (typical of calls). On What if you can type the deviation itself: 2 min.",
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


TIME_OUT = Spec(
    "Time-out",
    "A fixed limit on the wait. Whoever has waited this long leaves, or is sent elsewhere.",
    "time",
    low=SMALLEST,
    blank="none",
)
SHAPES = {
    "gamma": "Gamma, by its cv",
    "erlang": "Equal stages (Ek)",
    "hyperexponential": "Quick or slow (H2)",
    "phases": "Phases (PH)",
}
PHASES = Spec(
    "Phases of service",
    "Each phase's length, and the share who go on from it: 1 40%; 3. Lengths are scaled to the service time.",
    "text",
)
RETRY_SHARE = Spec(
    "Share who try again",
    "Of those turned away or giving up, each time. Arrivals then count first attempts only.",
    "share",
    high=limits.MAX_RETRY_SHARE,
)
RETRY_DELAY = Spec(
    "They try again after",
    "On average. Empty or 0 takes each retry as a fresh arrival, as Extended Erlang B does.",
    "time",
    blank="not given",
)
GROUP_SIZE = Spec(
    "Group size",
    "How many arrive together. Arrivals still count each one: 2 groups of 3 are 6 arrivals.",
    low=1,
    high=limits.MAX_BATCH,
    is_an_addition=True,
)
GROUP_VARIES = Spec("Group sizes vary", "Geometric, with that mean. Otherwise all are of that size.", "flag")
UPTIME = Spec(
    "Breaks down after working",
    "The work that one server does between breakdowns, on average. An idle one never fails.",
    "time",
    low=SMALLEST,
    blank="never",
    is_an_addition=True,
)
REPAIR = Spec(
    "Time to mend a server",
    "On average. It then goes on with the same customer, and counts as busy meanwhile.",
    "time",
    low=SMALLEST,
    blank="not given",
    is_an_addition=True,
)
A_FORECAST_FROM = "the forecast from "  # before the name of the file that a rate came from
WORKING_DAY = 8.0  # hours
_ASSUMED_HYPER_CV = 2.0
_ASSUMED_GROUP = 2


class Line(Section):
    counted_in: ClassVar = {"period": ("arrival_rate",), "population": ("arrival_rate",)}

    period: Annotated[str, PERIOD] = "minute"
    arrival_rate: Annotated[float, ARRIVALS] = 5.0
    service_seconds: Annotated[float, SERVICE_TIME] = 30.0
    service_as: Annotated[
        str,
        Spec(
            "Give service as",
            kind="choice",
            choices={"time": "a time", "rate": "a rate"},
            is_never_tried=True,
        ),
    ] = "time"
    servers: Annotated[int | None, SERVERS] = 3
    capacity: Annotated[int | None, ROOM] = None
    population: Annotated[int | None, POPULATION] = None
    service_cv: Annotated[float, SERVICE_CV] = 1.0
    arrival_cv: Annotated[float, ARRIVAL_CV] = 1.0
    patience_seconds: Annotated[float | None, PATIENCE] = None
    customers_are: Annotated[str, Spec("Customers are called", kind="text", high=40, is_never_tried=True)] = (
        "customers"
    )
    server_is: Annotated[str, Spec("One server is called", kind="text", high=40, is_never_tried=True)] = (
        "server"
    )
    servers_are: Annotated[str, Spec("Several are called", kind="text", high=40, is_never_tried=True)] = (
        "servers"
    )
    waiting_places: Annotated[int | None, WAITING_PLACES] = None
    trade: Annotated[
        str,
        Spec(
            "Wording",
            "Whose words to use.",
            "choice",
            choices={name: trade.title for name, trade in TRADES.items()},
            is_listed=False,
            is_never_tried=True,
        ),
    ] = "general"
    retry_share: Annotated[float, RETRY_SHARE] = 0.0
    retry_seconds: Annotated[float | None, RETRY_DELAY] = None
    service_shape: Annotated[str, Spec("Shape of service times", kind="choice", choices=SHAPES)] = "gamma"
    stages: Annotated[
        int, Spec("Stages of service", "Equal, one after another.", "whole", "k", low=1, high=10_000)
    ] = 2
    phases: Annotated[str, PHASES] = "1 40%; 3"
    timeout_seconds: Annotated[float | None, TIME_OUT] = None
    group_size: Annotated[float, GROUP_SIZE] = 1.0
    group_varies: Annotated[bool, GROUP_VARIES] = False
    uptime_seconds: Annotated[float | None, UPTIME] = None
    repair_seconds: Annotated[float | None, REPAIR] = None

    @property
    def words(self) -> Trade:
        return TRADES.get(self.trade, PLAIN)

    def in_plain_words(self) -> "Line":
        """For naming figures on a manager's page, where none has a symbol."""
        return self.model_copy(update={"trade": ""}) if self.words.shows_theory else self

    def term(self, general: str) -> str:
        """The trade's word for a general one."""
        own = {"Servers": capital(self.servers_are)}
        if not self.words.shows_theory:
            own["Arrivals"] = capital(self.customers_are)
        return (own | dict(self.words.terms)).get(general, general)

    def label(self, general: str, symbol: str = "") -> str:
        term = self.term(general)
        return f"{term} ({symbol})" if self.symbol(symbol) else term

    def symbol(self, usual: str) -> str:
        """There is one only for those who came for the theory."""
        return usual if self.words.shows_theory else ""

    @property
    def arrivals_label(self) -> str:
        each = f" per {self.term('Member').lower()}" if self.population else ""
        period = "24-hour day" if self.period == "day" and self.may_close else self.period
        return f"{self.term('Arrivals')}{each} per {period}"

    @property
    def may_close(self) -> bool:
        """Overnight. A ward does not, nor does anything whose service outlasts a working day."""
        return self.trade not in ("beds", "machines") and self.service_seconds <= WORKING_DAY * HOUR

    @property
    def room(self) -> int | None:
        if self.waiting_places is None or self.servers is None:
            return self.capacity
        return min(self.servers + self.waiting_places, limits.MAX_COUNT)

    @property
    def in_tables_over_time(self) -> dict[str, str]:
        """The command's columns keep their names; on a page they are in the trade's words."""
        return {
            "Servers": f"{'People' if self.servers_are == 'servers' else capital(self.servers_are)} serving"
        }

    @property
    def is_example(self) -> bool:
        return not self.is_given("arrival_rate", "service_seconds")

    @property
    def rate_is_forecast(self) -> bool:
        return self.file_of("arrival_rate").startswith(A_FORECAST_FROM)

    @property
    def breaks_down(self) -> bool:
        return bool(self.uptime_seconds and self.repair_seconds)

    def premises(self, with_servers: bool = True) -> list[Premise]:
        """The demand, and whatever else has been set."""
        found = [premise("line", self, "arrival_rate", self.arrivals_label)]
        names = ["service_seconds", "servers"] if with_servers else ["service_seconds"]
        room = "capacity" if self.waiting_places is None else "waiting_places"
        names += [
            name
            for name in (room, "population", "patience_seconds", "timeout_seconds")
            if getattr(self, name) is not None
        ]
        names += [name for name in (self.shape_input, "arrival_cv") if getattr(self, name) != 1]
        if self.group_size > 1:
            names += ["group_size", "group_varies"] if self.group_varies else ["group_size"]
        if self.breaks_down:
            names += ["uptime_seconds", "repair_seconds"]
        if self.retry_share:
            names += ["retry_share", "retry_seconds"] if self.retry_seconds else ["retry_share"]
        return found + [premise("line", self, name, self.term(specs(Line)[name].label)) for name in names]

    def further_settings(self, among: Collection[str]) -> list[str]:
        """In words, those of these inputs that the answer rests on."""
        paths = {f"line.{name}" for name in among}
        return [f"{each.label.lower()} ({each.text})" for each in self.premises() if each.paths[0] in paths]

    @property
    def shape_input(self) -> str:
        """The input that sets the spread of service times."""
        return {"erlang": "stages", "phases": "phases"}.get(self.service_shape, "service_cv")

    def open_questions(self) -> list[Ask]:
        """What a model's name has left open, or half of a breakdown."""
        if self.uptime_seconds and not self.repair_seconds:
            return [
                Ask(
                    "How long does it take to mend one? Until you say, none breaks down.",
                    "line.repair_seconds",
                )
            ]
        if self.service_shape == "erlang" and not self.is_given("stages"):
            return [Ask(f"How many stages (k)? Until you say, {self.stages}.", "line.stages")]
        if self.service_shape == "hyperexponential" and self.service_cv <= 1:
            return [
                Ask(
                    f"What is the cv of service, above 1? Until you say, {_ASSUMED_HYPER_CV:g}.",
                    "line.service_cv",
                )
            ]
        if self.service_shape == "phases" and not self.is_given("phases"):
            return [Ask(f"Which phases? {PHASES.help} Until you say, those.", "line.phases")]
        return []

    def service_phases(self) -> tuple[Phase, ...]:
        if self.service_shape == "hyperexponential":
            return quick_or_slow(self.service_cv if self.service_cv > 1 else _ASSUMED_HYPER_CV)
        return read_phases(self.phases) if self.service_shape == "phases" else ()

    @property
    def service_spread(self) -> float:
        """The cv, whether it is given or follows from the stages."""
        return self.stages**-0.5 if self.service_shape == "erlang" else self.service_cv

    def as_busy_at(self, service_seconds: float) -> dict[str, Any]:
        """The changes that keep the example's load under another service time."""
        a_second = self.arrival_rate / PERIODS[self.period] * self.service_seconds / service_seconds
        period = next((name for name in ("second", "minute", "hour") if a_second * PERIODS[name] >= 1), "day")
        return {
            "period": period,
            "arrival_rate": min(max(float(f"{a_second * PERIODS[period]:.3g}"), SMALLEST), LARGEST),
        }

    def station(self) -> Station:
        return DetailedStation(
            arrival_rate=self.arrival_rate * HOUR / PERIODS[self.period],
            service_rate=HOUR / self.service_seconds,
            servers=self.servers,
            capacity=self.room,
            population=self.population,
            service_cv=self.service_spread,
            arrival_cv=self.arrival_cv,
            mean_patience=self.patience_seconds and self.patience_seconds / HOUR,
            max_wait=self.timeout_seconds and self.timeout_seconds / HOUR,
            retry_share=self.retry_share,
            retry_delay=self.retry_seconds / HOUR if self.retry_seconds else None,
            phases=self.service_phases(),
            group_size=self.group_size,
            group_varies=self.group_varies,
            mean_uptime=self.uptime_seconds / HOUR if self.uptime_seconds and self.breaks_down else None,
            mean_repair=self.repair_seconds / HOUR if self.repair_seconds and self.breaks_down else None,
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

    def for_a_steady_line_only(self) -> list[str]:
        """Sentences on what the pages over time leave out."""
        found = []
        if self.timeout_seconds:
            found.append("Your time-out counts only for a steady line. Here nobody leaves because of it.")
        if self.group_size > 1:
            found.append(
                "Your groups count only for a steady line. Here all arrive one by one, so waits are shorter."
            )
        if self.breaks_down:
            found.append(
                "Your breakdowns count only for a steady line. Here they are left out, so fewer are planned."
            )
        return found

    def with_period(self, period: str) -> dict[str, Any]:
        """The changes that count the same demand in another unit."""
        rate = self.arrival_rate * PERIODS[period] / PERIODS[self.period]
        return {"period": period, "arrival_rate": self.as_said("arrival_rate", _tidy(rate))}

    def with_population(self, population: int | None) -> dict[str, Any]:
        """Switching a population on or off changes what λ means, so λ is rescaled to the same demand."""
        rate = self.arrival_rate
        if bool(population) != bool(self.population):
            rate = _tidy(rate * (self.population or 1) / (population or 1))
        return {"population": population, "arrival_rate": self.as_said("arrival_rate", rate)}

    def rescaling(self, population: int | None) -> str:
        """What `with_population` does to λ, in words."""
        if bool(population) == bool(self.population):
            return ""
        rate = f"{figure(bare(self.with_population(population)['arrival_rate']))} per {self.period}"
        whom = f"each of the {population:,}" if population else f"all {self.population:,} together"
        return f"Arrivals are now counted for {whom}, which makes them {rate}{' each' if population else ''}."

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
        room = self.room if self.room and self.room >= (self.servers or math.inf) else None
        plain = {"capacity": room, "waiting_places": None, "service_shape": "gamma", "retry_share": 0}
        changes = kendall.settings_for(name, self.model_copy(update=plain | {"group_size": 1}).station())
        if not changes.pop("in_groups"):
            changes["group_size"] = self.as_said("group_size", 1)
        elif self.group_size == 1:
            changes["group_size"] = Assumed(_ASSUMED_GROUP)
        for kind, name in (("impatient", "patience_seconds"), ("times_out", "timeout_seconds")):
            now = getattr(self, name)
            if not changes.pop(kind):
                changes[name] = None
            elif not now:
                changes[name] = Assumed(2 * self.service_seconds)
        rescaled = self.with_population(bare(changes["population"]))
        return rescaled | changes | {"waiting_places": None}

    def left_open_by(self, name: str) -> str:
        """What `with_name` has to assume, in words."""
        guesses = [
            f"{specs(Line)[field].label.lower()} {specs(Line)[field].describe(change.value)}"
            for field, change in self.with_name(name).items()
            if isinstance(change, Assumed)
            and change.value != getattr(self, field)
            and field != "arrival_rate"
        ]
        return f"The name does not give every figure. Until you do: {listed(guesses)}." if guesses else ""


def read_phases(text: str) -> tuple[Phase, ...]:
    """
    >>> [tuple(phase) for phase in read_phases("1 min 40%; 3 min")]
    [(1.0, 60.0, 0.4), (0.0, 180.0, 1.0)]
    """
    phases = []
    for at, part in enumerate(re.split(r";|,\s", text)):
        found = re.fullmatch(r"(.*?)(?:\s+(\d+\.?\d*)\s*%)?", part.strip())
        length = found and if_readable(read_length, found[1])
        if not found or not length or not 0 < length < LARGEST or float(found[2] or 0) > 100:
            raise InputError(
                PHASES.label, text, "give lengths, each with the share who go on, such as 1 40%; 3"
            )
        phases.append(Phase(start=float(at == 0), length=length, onward=float(found[2] or 100) / 100))
    return tuple(phases)


def _tidy(rate: float) -> float:
    return float(f"{rate:.15g}")
