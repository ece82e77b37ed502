"""The answers that a report can hold."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from queueing_core import InputError
from queueing_core.base import work
from queueing_ui.kit.blocks import Answer, Notes, Table
from queueing_ui.kit.spec import specs
from queueing_ui.topics.compare import answer as compare
from queueing_ui.topics.compare.inputs import CompareInputs
from queueing_ui.topics.day import answer as day
from queueing_ui.topics.day.inputs import DayInputs
from queueing_ui.topics.line import answer as what_if
from queueing_ui.topics.line.answer import LineInputs
from queueing_ui.topics.line.measures import explain
from queueing_ui.topics.network import answer as network
from queueing_ui.topics.network.inputs import NetworkInputs
from queueing_ui.topics.staffing import answer as staffing
from queueing_ui.topics.staffing.inputs import StaffingInputs
from queueing_ui.workspace.sections import DEFAULT, Workspace

# Each with the sections of the workspace that it is worked out from, its own first.
TOPICS: dict[str, tuple[Callable[[Workspace], Answer], tuple[str, ...]]] = {
    staffing.TITLE: (lambda w: staffing.answer(w.inputs(StaffingInputs)), ("line", "target", "costs")),
    compare.TITLE: (lambda w: compare.answer(w.inputs(CompareInputs)), ("compare", "target", "costs")),
    day.TITLE: (lambda w: day.answer(w.inputs(DayInputs)), ("day", "target", "costs")),
    network.TITLE: (lambda w: network.answer(w.inputs(NetworkInputs)), ("network",)),
    what_if.TITLE: (lambda w: what_if.answer(w.inputs(LineInputs)), ("line",)),
}
_SECTION_TITLES = {
    "line": "The line",
    "target": "The target",
    "costs": "Costs",
    "day": "The day",
    "network": "The network",
}


def suggested(workspace: Workspace, page: str) -> list[str]:
    """This page's topic, then those that the user has worked on. A recommendation always leads."""
    first = [page] if page in TOPICS and page != what_if.TITLE else [staffing.TITLE]
    touched = [
        title
        for title, (_, parts) in TOPICS.items()
        if getattr(workspace, parts[0]) != getattr(DEFAULT, parts[0])
    ]
    return list(dict.fromkeys(first + touched + ([page] if page in TOPICS else [])))


def answers(workspace: Workspace, titles: Sequence[str]) -> list[Answer]:
    found = []
    for title in work.steps(titles):
        try:
            with work.stage(0.7):
                answer = TOPICS[title][0](workspace)
            found.append(expand_folds(answer))
        except InputError as error:
            found.append(Answer(title, explain(error)))
    return [*found, inputs(workspace, titles)]


def expand_folds(answer: Answer) -> Answer:
    """With its details among its blocks, since nothing on paper is a click away."""
    blocks = list(answer.blocks)
    for name, make in work.steps(answer.details.items()):
        try:
            blocks += make() if name != "Formulas" else []
        except InputError as error:
            blocks.append(Notes(name, [explain(error)]))
    return replace(answer, blocks=blocks, details={})


def inputs(workspace: Workspace, titles: Sequence[str]) -> Answer:
    sections = dict.fromkeys(part for title in titles for part in TOPICS[title][1] if part in _SECTION_TITLES)
    blocks = [table for section in sections for table in _tables(workspace, section)]
    return Answer("Inputs", "What these answers were worked out from.", blocks=blocks)


def _tables(workspace: Workspace, section: str) -> list[Table]:
    part, tables = getattr(workspace, section), []
    rows: list[tuple[str, object]] = []
    for name, spec in specs(type(part)).items():
        value = getattr(part, name)
        if spec.kind == "flag":
            rows.append((spec.title, "yes" if value else "no"))
        elif spec.kind in ("number", "whole") and value is not None:
            rows.append((spec.title, value))
        elif spec.kind == "table":
            if value and name != "demand":  # the plan's own table has the demand
                tables.append(
                    Table(spec.label, {column.title: "text" for column in spec.columns.values()}, value)
                )
        else:
            rows.append((spec.title, spec.write(value, 6) or spec.blank))
    return [Table(_SECTION_TITLES[section], {"Input": "text", "Value": "number"}, rows, digits=6), *tables]
