"""The answers that a report can hold."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from queueing_core import InputError
from queueing_ui.answers import compare, staffing, what_if
from queueing_ui.answers.blocks import Answer, Block, Notes, Table
from queueing_ui.answers.measures import explain
from queueing_ui.inputs.spec import specs
from queueing_ui.inputs.workspace import DEFAULT, Workspace

# Each with the sections of the workspace that it is worked out from, its own first.
TOPICS: dict[str, tuple[Callable[[Workspace], Answer], tuple[str, ...]]] = {
    staffing.TITLE: (staffing.answer, ("line", "target", "costs")),
    compare.TITLE: (compare.answer, ("compare", "target", "costs")),
    what_if.TITLE: (what_if.answer, ("line",)),
}
_SECTION_TITLES = {"line": "The line", "target": "The target", "costs": "Costs"}


def suggested(workspace: Workspace, page: str) -> list[str]:
    """This page's topic, then those that the user has worked on. A recommendation always leads."""
    first = [page] if page in TOPICS and page != what_if.TITLE else [staffing.TITLE]
    touched = [
        title
        for title, (_, parts) in TOPICS.items()
        if getattr(workspace, parts[0]) != getattr(DEFAULT, parts[0])
    ]
    return list(dict.fromkeys(first + touched + [page] * (page in TOPICS)))


def answers(workspace: Workspace, titles: Sequence[str]) -> list[Answer]:
    """Each with its details opened out into its blocks, and the inputs at the end."""
    found = []
    for title in titles:
        try:
            answer = TOPICS[title][0](workspace)
        except InputError as error:
            answer = Answer(title, explain(error))
        blocks = list(answer.blocks)
        for name, make in answer.details.items():
            try:
                blocks += make() if name != "Formulas" else []
            except InputError as error:
                blocks.append(Notes(name, [explain(error)]))
        found.append(replace(answer, blocks=blocks, details={}))
    sections = dict.fromkeys(part for title in titles for part in TOPICS[title][1] if part in _SECTION_TITLES)
    return [
        *found,
        Answer(
            "Inputs",
            "What these answers were worked out from.",
            blocks=[_inputs(workspace, s) for s in sections],
        ),
    ]


def _inputs(workspace: Workspace, section: str) -> Block:
    part, rows = getattr(workspace, section), []
    for name, spec in specs(type(part)).items():
        value = getattr(part, name)
        if spec.kind == "flag":
            rows.append((spec.title, "yes" if value else "no"))
        elif spec.kind in ("number", "whole") and value is not None:
            rows.append((spec.title, value))
        elif spec.kind != "table":
            rows.append((spec.title, spec.write(value, 6) or spec.blank))
    return Table(_SECTION_TITLES[section], {"Input": "text", "Value": "number"}, rows, digits=6, half=True)
