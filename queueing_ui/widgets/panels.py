"""The groups of controls that several pages share."""

from dataclasses import replace

from queueing_ui.kit.numbers import capital
from queueing_ui.kit.spec import Spec
from queueing_ui.topics.line.inputs import PERIODS, SERVICE_RATE, Line
from queueing_ui.widgets import controls, state
from queueing_ui.widgets.binding import Control
from queueing_ui.widgets.controls import control_for, draw

_NAME = Spec(
    "Set from a model name",
    "Kendall's notation: arrivals/service/servers/room/population.",
    "text",
    blank="M/M/2/5",
)


def _line() -> Line:
    """Callbacks look it up when they run, because a slider may have changed it since they were drawn."""
    return state.workspace().line


def demand() -> None:
    line = _line()
    draw(control_for("line.period", changes=lambda period: _line().with_period(period)))
    each = "Arrivals per member" if line.population else "Arrivals"
    draw(control_for("line.arrival_rate", f"{each} per {line.period} (λ)"))
    if line.service_as == "time":
        controls.show("line.service_seconds")
    else:
        period, label = PERIODS[line.period], f"Served per {line.period} by one (μ)"
        rate = float(f"{period / line.service_seconds:.12g}")
        draw(
            Control(
                "line.service_rate",
                SERVICE_RATE,
                label,
                rate,
                "line",
                lambda rate: {"service_seconds": period / rate},
            )
        )


def servers(label: str = "") -> None:
    draw(control_for("line.servers", f"{capital(_line().servers_are)}{label} (c)"))


def limits(with_cv: bool = True) -> None:
    controls.show("line.capacity")
    population = control_for("line.population", changes=lambda size: _line().with_population(size))
    draw(replace(population, remark=lambda size: _line().rescaling(size)))
    if with_cv:
        controls.show("line.service_cv")


def rarely_used() -> None:
    controls.show("line.patience_seconds", "line.arrival_cv", "line.service_as")


def model_name() -> None:
    draw(
        Control(
            "line.name",
            _NAME,
            _NAME.label,
            None,
            "line",
            lambda name: _line().with_name(name) if name else {},
        )
    )


def target() -> None:
    controls.side_by_side("target.service_level", "target.within_seconds")


def more_targets() -> None:
    goals = (
        "max_mean_wait_seconds",
        "max_p_wait",
        "max_p_block",
        "max_p_abandon",
        "max_utilization",
        "minimum",
    )
    controls.show(*(f"target.{goal}" for goal in goals))


def costs() -> None:
    controls.side_by_side("costs.wage", "costs.currency")
    controls.show(
        "costs.paid", "costs.waiting", "costs.charged", "costs.lost", "costs.revenue", "costs.place"
    )
