"""The yardstick of one steady line: its usual changes, its controls, and what is said beside its figures."""

from collections.abc import Mapping

import numpy as np

from queueing_core import InputError
from queueing_core.staffing import load_curve, load_of
from queueing_core.text import read_rate
from queueing_ui.kit.blocks import Block, Changes, Chart, Kind, Premise, Table, if_other, weakest
from queueing_ui.kit.forms import Fold, Form, Text
from queueing_ui.kit.levers import Lever, of_an_input
from queueing_ui.kit.numbers import HOUR, figure, percent
from queueing_ui.kit.section import Assumed
from queueing_ui.kit.spec import Spec, called
from queueing_ui.kit.workspace import Workspace
from queueing_ui.kit.yardstick import CASE, CHOICE, Background, Extras, Preset, Said, Standing, Yardstick
from queueing_ui.topics.compare import line as of_a_line
from queueing_ui.topics.compare import terms
from queueing_ui.topics.compare.line import LineCase
from queueing_ui.topics.compare.trades import more_waiting
from queueing_ui.topics.line import charts, forms
from queueing_ui.topics.line.answer import idle_caps, key_figures, wait_times
from queueing_ui.topics.line.checks import check_of
from queueing_ui.topics.line.inputs import PERIODS, SERVICE_TIME, Line
from queueing_ui.topics.line.levers import AIMS, MORE_TARGETS, SERVICE_LEVEL, SHRINKAGE, WITHIN
from queueing_ui.topics.staffing.inputs import PAY, PRICES, StaffingInputs

_ABOUT_THE_LINE = (
    "capacity",
    "waiting_places",
    "population",
    "service_cv",
    "arrival_cv",
    "patience_seconds",
    "timeout_seconds",
    "retry_share",
    "retry_seconds",
    "service_shape",
    "stages",
    "phases",
    "group_size",
    "group_varies",
    "uptime_seconds",
    "repair_seconds",
)


def _with_people(workspace: Workspace, servers: int | None) -> Changes:
    if servers is None:
        return {"line.servers": Assumed(workspace.line.servers)}
    changes = workspace.line.with_servers(servers, workspace.target.room_follows)
    return {f"line.{name}": value for name, value in changes.items()}


def _people_in_words(_: Workspace, tried: Workspace) -> str:
    line: Line = tried.line
    if not line.is_given("servers"):
        return f"as many {line.servers_are} as are needed"
    return line.staff(line.servers)


def _an_hour(line: Line) -> float:
    return line.arrival_rate * HOUR / PERIODS[line.period]


def _with_an_hour(workspace: Workspace, rate: float) -> Changes:
    return {"line.arrival_rate": float(f"{workspace.line.per_period(rate):.12g}")}


def _read_an_hour(_: Workspace, text: str) -> float:
    with called("Demand"):
        rate = read_rate(text)
    if not rate.seconds:
        raise InputError("Demand", text, "give a change such as +20%, or a rate such as 120 an hour")
    return rate.number * HOUR / rate.seconds


def _count_alike(today: Workspace, tried: Workspace) -> bool:
    """With a population, the rate is that of each member."""
    return bool(today.line.population) == bool(tried.line.population)


def _demand_in_words(today: Workspace, tried: Workspace) -> str:
    if _count_alike(today, tried):
        return ""
    line: Line = tried.line
    return f"arrivals {figure(line.arrival_rate)} per {line.period} {'each' if line.population else 'in all'}"


PEOPLE = Lever(
    name="people",
    spec=terms.HEADCOUNT,
    example="+1",
    paths=("line.servers",),
    value=lambda workspace: of_a_line.servers_in(workspace.inputs(StaffingInputs)),
    setting=_with_people,
    words=_people_in_words,
)
DEMAND = Lever(
    name="demand",
    spec=Spec("Demand"),
    example="+20%",
    paths=("line.arrival_rate", "line.period"),
    value=lambda workspace: _an_hour(workspace.line),
    setting=_with_an_hour,
    read=_read_an_hour,
    write=lambda workspace, rate: (
        f"{figure(workspace.line.per_period(rate), 12)} per {workspace.line.period}"
    ),
    words=_demand_in_words,
    are_alike=_count_alike,
    is_work=True,
    is_the_demand=True,
)
SERVICE = of_an_input("line.service_seconds", SERVICE_TIME, name="service", example="-10%", is_work=True)


def suggested(inputs: StaffingInputs) -> dict[str, Said]:
    line, found = inputs.line, {"20% quicker": ((SERVICE.name, "-20%"),)}
    if line.servers:
        found[f"One more {line.server_is}"] = ((PEOPLE.name, "+1"),)
    return dict(found)


def _sidebar(_: Workspace) -> Form:
    yield from (forms.demand, forms.servers_today, "costs.wage")
    costs: Form = ("costs.waiting", "costs.span_seconds", forms.more_costs)
    targets: Form = (Text("Targets", "bold"), forms.TARGET, *forms.more_targets(but=["target.minimum"]))
    yield Fold("More costs, and targets", (*costs, *targets))


def _what_costs_cover(inputs: StaffingInputs) -> str:
    hours = figure(inputs.costs.span_seconds / HOUR, 6)
    time_off = ", with the pay for time off" if inputs.target.shrinkage else ""
    return f"Costs are for {hours} h of steady demand, at your prices{time_off}."


def _background(inputs: StaffingInputs) -> Background:
    line, costs, target = inputs.line, inputs.costs, of_a_line.target_of(inputs)
    premises = line.premises(with_servers=of_a_line.has_own_people(line))
    if not of_a_line.has_own_people(line):
        premises.append(Premise(f"{line.term('Servers')} today", "as many as are needed", False, ()))
    return Background(
        pays_for=_what_costs_cover(inputs)
        if costs.premises(line)
        else "No pay is given, so there are no costs.",
        premises=[*premises, *inputs.target.premises(target), *costs.premises(line)],
        warnings=idle_caps(
            line.assuming(servers=line.servers if of_a_line.has_own_people(line) else 1).station(), target
        ),
        is_example=line.is_example,
    )


def _trade(inputs: StaffingInputs, today: Standing, option: Standing) -> str:
    target = of_a_line.target_of(inputs)
    if option.shuts_out:
        before, after = (percent(of_a_line.share_lost(each.case.result)) for each in (today, option))
        return f"{after} of {inputs.line.customers_are} are lost, against {before}"
    if target.service_level is None or not (today.service and option.service):
        return ""
    levels = float(today.service.value or 0), float(option.service.value or 0)
    return more_waiting(*levels, inputs.target.within_seconds, inputs.line.customers_are)


def _all_figures(inputs: StaffingInputs, cases: Mapping[str, LineCase]) -> list[Block]:
    target = inputs.target.own_target()
    figures = {
        name: key_figures(each.line.in_plain_words(), target, each.result)
        for name, each in cases.items()
        if each.result
    }
    shown: dict[str, Kind] = {each.label: each.kind for own in figures.values() for each in own}
    rows = [
        [name, *map({each.label: each.value for each in own}.get, shown)] for name, own in figures.items()
    ]
    return [Table("More figures", {"Option": "text", **shown}, rows)]


def _waits(inputs: StaffingInputs, cases: Mapping[str, LineCase]) -> list[Block]:
    target = of_a_line.target_of(inputs)
    results = {name: each.result for name, each in cases.items() if each.result}
    times = wait_times(list(results.values()), target.within or 0.0)
    levels = {name: np.array([each.service_level(time) for time in times]) for name, each in results.items()}
    goal = None if target.service_level is None else (target.within or 0.0, target.service_level)
    basis = if_other(weakest(*(each.basis_of("service_level") for each in results.values())), "exact")
    drawn = charts.wait_curves(times, levels, goal, inputs.line.term("Served"))
    blocks: list[Block] = [Chart("How long the wait is", drawn, f"Higher is better.{basis}")]
    curves = {}
    for name in results:
        if load := load_of(cases[name].station):
            curve = load_curve(cases[name].station)
            shown = curve.loads <= 1.5 * load
            curves[name] = np.append(0, curve.loads[shown] / load), np.append(0, curve.figures["Wq"][shown])
    if curves:
        top = 4 * max(each.Wq for each in results.values())
        drawn = charts.load_curves(
            curves, "Average wait", None, top=top, x_title="Demand against now", is_time=True
        )
        blocks.append(
            Chart("If demand changes", drawn, "The later a curve turns up, the more growth it can take.")
        )
    return blocks


def _extras(inputs: StaffingInputs, standings: Mapping[str, Standing]) -> Extras:
    cases: dict[str, LineCase] = {name: each.case for name, each in standings.items() if each.case.result}
    if not cases:
        return Extras()
    details = {"More figures": lambda: _all_figures(inputs, cases)}
    if any(each.result and each.result.p_wait for each in cases.values()):
        details["Waits, and room to grow"] = lambda: _waits(inputs, cases)
    within = of_a_line.target_of(inputs).within or 0.0
    return Extras(details, check_of(within, {name: each.station for name, each in cases.items()}))


BY_A_LINE = Yardstick(
    name="line",
    title="One steady line",
    inputs=StaffingInputs,
    standing=of_a_line.standing,
    usual=(PEOPLE, DEMAND, SERVICE, SERVICE_LEVEL, WITHIN, SHRINKAGE, PAY),
    terms=(terms.OUTSOURCE, terms.OTHER_COST_AN_HOUR),
    offered=(
        *(f"line.{name}" for name in _ABOUT_THE_LINE),
        *MORE_TARGETS,
        "target.done_share",
        "target.done_seconds",
        "target.concurrency",
        *(f"costs.{name}" for name in PRICES),
    ),
    aims=AIMS,
    presets=(
        Preset("More demand", ("demand",), CASE),
        Preset("Other staffing", ("people",), CHOICE),
        Preset("Quicker service", ("service", "other_cost"), CHOICE),
        Preset("Another target", ("service_level", "within"), CHOICE),
        Preset("Overflow sent out", ("people", "outsource"), CHOICE),
    ),
    suggested=suggested,
    sidebar=[_sidebar],
    background=_background,
    trade=_trade,
    extras=_extras,
    is_quick=True,
)
