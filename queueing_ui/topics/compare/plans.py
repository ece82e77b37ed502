"""Days beside days, and networks beside networks. A topic joins in with an entry in `KINDS`."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from queueing_core import InputError
from queueing_core.base import work
from queueing_core.networks import can_be_held_up, limit_under_blocking, overloaded, solve_with
from queueing_core.teams import evaluate, misses
from queueing_ui.kit.blocks import Answer, Block, Chart, Figure, Kind, Table, weakest
from queueing_ui.kit.numbers import HOUR, counted, listed
from queueing_ui.topics.appointments import answer as appointments
from queueing_ui.topics.appointments.inputs import AppointmentsInputs
from queueing_ui.topics.backlog import answer as backlog
from queueing_ui.topics.backlog.case import BacklogCase
from queueing_ui.topics.backlog.inputs import BacklogInputs
from queueing_ui.topics.compare import charts
from queueing_ui.topics.compare.differences import differences
from queueing_ui.topics.compare.inputs import CompareInputs
from queueing_ui.topics.day import answer as day
from queueing_ui.topics.day.case import case_of
from queueing_ui.topics.day.inputs import DayInputs
from queueing_ui.topics.hiring import answer as hiring
from queueing_ui.topics.hiring import case as hiring_case
from queueing_ui.topics.hiring.inputs import HiringInputs
from queueing_ui.topics.line.inputs import Line
from queueing_ui.topics.line.measures import explain
from queueing_ui.topics.network import answer as network
from queueing_ui.topics.network.inputs import NetworkInputs
from queueing_ui.topics.operation.setup import SERVICE
from queueing_ui.topics.rota import answer as rota
from queueing_ui.topics.rota import case as rota_case
from queueing_ui.topics.rota.inputs import RotaInputs
from queueing_ui.topics.teams.inputs import TeamsInputs

_SAID_APART = ("freeze", "not_known")
_NOT_OVER_TIME = Line.model_fields.keys() - set(SERVICE)


class Standing(NamedTuple):
    """How one plan does. Plans are ranked by their first figure, after those with no `fault`."""

    figures: list[Figure]
    fault: str = ""


class PlanKind(NamedTuple):
    noun: str
    inputs: type[Any]
    standing: Callable[[Any], Standing]


def _day(inputs: DayInputs) -> Standing:
    if inputs.sizes_places and (figures := day.answer(inputs).figures):
        return Standing(list(figures))
    case = case_of(inputs)
    return Standing(day.key_figures(case), "misses its target" if case.final.missed else "")


def _rota(inputs: RotaInputs) -> Standing:
    case = rota_case.case_of(inputs)
    people, hours, *others = rota.key_figures(case)
    return Standing([hours, people, *others], "falls short" if case.rota.short.any() else "")


def _network(inputs: NetworkInputs) -> Standing:
    stations, rules = inputs.network.read()
    result = solve_with(stations, rules, inputs.network.by_textbook)
    figures = network.key_figures(stations, result)
    limit = limit_under_blocking(stations, rules) if can_be_held_up(stations, rules) else None
    if not math.isfinite(result.W) or overloaded(stations) or (limit and limit.factor <= 1):
        return Standing(figures, "cannot keep up")
    if stations.population or rules.endless:
        figures = [figures[-1], *figures[:-1]]  # it is output that a closed loop is run for
    servers = sum(node.servers or 0 for node in stations.nodes)
    return Standing([*figures[:3], Figure("Servers", servers, "number", basis=result.basis)])


def _hiring(inputs: HiringInputs) -> Standing:
    """The user's own plan or freeze, where there is one, since that is what was being tried."""
    case = hiring_case.case_of(inputs)
    plan = case.other or case.best
    short = int((plan.roster.short > 0).sum())
    return Standing(
        hiring.key_figures(case, plan), f"is short in {counted(short, case.unit)}" if short else ""
    )


def _teams(inputs: TeamsInputs) -> Standing:
    centre = inputs.centre()
    result = evaluate(centre)
    missed = int((misses(result, inputs.targets()) > 0).sum())
    figures = [
        Figure("People at work", centre.people, "number", basis=result.basis),
        Figure(
            "Longest average wait",
            max((own.Wq for own in result.streams.values() if not math.isnan(own.Wq)), default=0) * HOUR,
            "time",
            basis=result.basis,
        ),
    ]
    if inputs.is_priced:
        figures.insert(
            0,
            Figure("Pay per hour", centre.cost, "money", basis=result.basis, currency=inputs.costs.currency),
        )
    return Standing(figures, f"misses the target of {counted(missed, 'stream')}" if missed else "")


def _backlog(inputs: BacklogInputs) -> Standing:
    case = BacklogCase(inputs)
    return Standing(
        backlog.key_figures(case), "misses its goal" if case.planned < case.sizing.catches_up else ""
    )


def _appointments(inputs: AppointmentsInputs) -> Standing:
    figures, keeps_to_limits = appointments.key_figures(inputs.appointments)
    return Standing(figures, "" if keeps_to_limits else "misses its limits")


KINDS = {
    "day": PlanKind("day", DayInputs, _day),
    "rota": PlanKind("rota", RotaInputs, _rota),
    "hiring": PlanKind("hiring plan", HiringInputs, _hiring),
    "teams": PlanKind("set of teams", TeamsInputs, _teams),
    "network": PlanKind("network", NetworkInputs, _network),
    "backlog": PlanKind("backlog", BacklogInputs, _backlog),
    "appointments": PlanKind("session", AppointmentsInputs, _appointments),
}


def compare_plans(title: str, inputs: CompareInputs) -> Answer:
    topic = inputs.compare.showing
    kind = KINDS[topic]
    plans = inputs.compare.pinned_plans(topic, kind.inputs)
    current = kind.inputs(*(getattr(inputs, section) for section in kind.inputs._fields))
    if len(plans) == 1 and current not in plans.values():
        plans["Now (not pinned)"] = current
    standings, warnings = {}, []
    for name, plan in work.steps(plans.items()):
        try:
            standings[name] = kind.standing(plan)
        except InputError as error:
            warnings.append(f"“{name}” is left out. {explain(error)}")
    if not standings:
        return Answer(
            title, f"Pin a {kind.noun} on its own page, change it, and pin it again.", warnings=warnings
        )
    base = inputs.compare.baseline if inputs.compare.baseline in standings else next(iter(standings))
    best = min(standings, key=lambda name: _rank(standings[name]))
    rival = (
        base
        if best != base
        else min((n for n in standings if n != base), key=lambda n: _rank(standings[n]), default="")
    )
    lead, basis = standings[best].figures[0], weakest(*(each.figures[0].basis for each in standings.values()))
    comparable = {
        name: each.figures[0] for name, each in standings.items() if each.figures[0].label == lead.label
    }
    is_a_tie = (
        bool(rival) and not standings[rival].fault and standings[rival].figures[0].text() == lead.text()
    )
    has_a_winner = not is_a_tie and not standings[best].fault
    blocks: list[Block] = [_table(plans, standings, base)]
    if drawable := {
        name: each.value for name, each in comparable.items() if isinstance(each.value, (int, float))
    }:
        blocks.append(
            Chart(
                lead.label,
                charts.ranking(drawable, lead.label, lead.kind, best if has_a_winner else ""),
                f"“{best}” does best." if has_a_winner else "No plan is better than the others.",
                wide=True,
            )
        )
    answer = Answer(
        title,
        _sentence(standings, best, rival),
        method=f"{basis.capitalize()}. The figures are for “{best}”.",
        warnings=warnings,
        figures=standings[best].figures,
        blocks=blocks,
    )
    return answer.against(Answer(title, "", figures=standings[rival].figures)) if rival else answer


def _rank(standing: Standing) -> tuple[bool, float]:
    lead = standing.figures[0]
    if not isinstance(lead.value, (int, float)):
        return True, math.inf
    return bool(standing.fault), -lead.value if lead.better == "higher" else lead.value


def _sentence(standings: dict[str, Standing], best: str, rival: str) -> str:
    lead = standings[best].figures[0]
    if not rival:
        return f"“{best}”: {lead.label.lower()} {lead.text()}. Change it and pin it again to compare."
    other = standings[rival]
    if standings[best].fault:
        return f"None will do: “{best}” {standings[best].fault}, and “{rival}” {other.fault}."
    if other.fault:
        return f"“{best}” does best, with {lead.label.lower()} at {lead.text()}. “{rival}” {other.fault}."
    if other.figures[0].text() == lead.text():
        return f"“{best}” and “{rival}” tie on {lead.label.lower()}, at {lead.text()}."
    against = f"against {other.figures[0].text()} for “{rival}”"
    return f"“{best}” does best on {lead.label.lower()}: {lead.text()}, {against}."


def _freeze(inputs: HiringInputs) -> str:
    names, freeze = (
        [period.name for period in inputs.hiring.read_periods(inputs.week.setup)[1]],
        inputs.hiring.freeze,
    )
    return f"a freeze until {names[freeze] if freeze < len(names) else 'the end'}" if freeze else "no freeze"


def _table(plans: dict[str, Any], standings: dict[str, Standing], base: str) -> Table:
    shown: dict[str, Kind] = {f.label: f.kind for standing in standings.values() for f in standing.figures}
    rows = []
    for name, standing in standings.items():
        changed = [
            part
            for before, now in zip(plans[base], plans[name], strict=True)
            for part in differences(
                before, now, ignored=_NOT_OVER_TIME if isinstance(now, Line) else _SAID_APART
            )
        ]
        if isinstance(plan := plans[name], HiringInputs) and plan.hiring.freeze != plans[base].hiring.freeze:
            changed.append(_freeze(plan))
        values = {f.label: f.value for f in standing.figures}
        what = "the baseline" if name == base else listed(changed, 5) or "nothing"
        rows.append([name, what, *(values.get(label) for label in shown), standing.fault])
    columns: dict[str, Kind] = {"Plan": "text", "What differs": "text", **shown, "Note": "text"}
    currency = next((f.currency for each in standings.values() for f in each.figures if f.currency), "")
    return Table("Side by side", columns, rows, currency=currency, digits=4).without_empty_columns()
