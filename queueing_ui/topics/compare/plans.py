"""Days beside days, and networks beside networks. A topic joins in by declaring its `pins`."""

import math
from typing import Any

from queueing_core import InputError
from queueing_core.base import work
from queueing_ui.kit.blocks import Answer, Block, Chart, Kind, Table, weakest
from queueing_ui.kit.numbers import listed
from queueing_ui.kit.topic import Pins, Standing
from queueing_ui.kit.workspace import sections_of
from queueing_ui.topics.compare import charts
from queueing_ui.topics.compare.differences import differences
from queueing_ui.topics.compare.inputs import CompareInputs, pinned_text
from queueing_ui.topics.line.inputs import Line
from queueing_ui.topics.line.measures import explain
from queueing_ui.topics.operation.demand import SavedDemand
from queueing_ui.topics.operation.setup import SERVICE

_SAID_APART = ("freeze", "not_known", "planned_on", "put_aside", "measured_error")
_NOT_OVER_TIME = Line.model_fields.keys() - set(SERVICE)


def compare_plans(title: str, inputs: CompareInputs) -> Answer:
    topic = next((each for each in inputs.pinnable if each.name == inputs.compare.showing), None)
    if topic is None or topic.pins is None:
        raise InputError("Compare", inputs.compare.showing, "no plans of that kind can be pinned")
    kind, current = topic.pins, inputs.pinnable[topic]
    plans = inputs.compare.pinned_plans(topic.name, topic.inputs)
    if len(plans) == 1 and pinned_text(current) not in map(pinned_text, plans.values()):
        plans["Now (not pinned)"] = current
    standings, warnings = {}, []
    for name, plan in work.steps(plans.items()):
        try:
            standings[name] = kind.standing(plan)
        except InputError as error:
            warnings.append(f"“{name}” is left out. {explain(error)}")
    warnings += [f"“{name}” {each.caveat}." for name, each in standings.items() if each.caveat]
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
    blocks: list[Block] = [_table(kind, plans, standings, base)]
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


def _of_the_demand(before: SavedDemand, now: SavedDemand) -> list[str]:
    """A forecast's margins follow the service, and are no difference of their own."""
    if before.has_a_table and now.has_a_table:
        return differences(before, now)
    return [] if before.in_words() == now.in_words() else [f"demand: {now.in_words()}"]


def _what_differs(base: Any, other: Any) -> list[str]:
    found = []
    for section in sections_of(type(base)):
        before, now = getattr(base, section), getattr(other, section)
        if isinstance(now, SavedDemand) and now.assuming(scale=1.0) != before.assuming(scale=1.0):
            found += _of_the_demand(before, now)
            continue
        found += differences(before, now, ignored=_NOT_OVER_TIME if isinstance(now, Line) else _SAID_APART)
    return found


def _table(kind: Pins, plans: dict[str, Any], standings: dict[str, Standing], base: str) -> Table:
    shown: dict[str, Kind] = {f.label: f.kind for standing in standings.values() for f in standing.figures}
    rows = []
    for name, standing in standings.items():
        changed = _what_differs(plans[base], plans[name]) + kind.differences(plans[base], plans[name])
        values = {f.label: f.value for f in standing.figures}
        what = "the baseline" if name == base else listed(changed, 5) or "nothing"
        rows.append([name, what, *(values.get(label) for label in shown), standing.fault])
    columns: dict[str, Kind] = {"Plan": "text", "What differs": "text", **shown, "Note": "text"}
    currency = next((f.currency for each in standings.values() for f in each.figures if f.currency), "")
    return Table("Side by side", columns, rows, currency=currency, digits=4).without_empty_columns()
