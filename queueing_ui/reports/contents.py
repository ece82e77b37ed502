"""The answers that a report can hold."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from queueing_core import InputError
from queueing_core.base import work
from queueing_ui.kit import runner
from queueing_ui.kit.blocks import Answer, Kind, Notes, Table
from queueing_ui.kit.section import specs
from queueing_ui.kit.workspace import Workspace, sections_of
from queueing_ui.workspace.topics import TOPICS, explain

REPORTED = {topic.title: topic for topic in TOPICS.values() if topic.report}
ON_EVERY_PAGE = [
    title for title, topic in REPORTED.items() if topic.report and not topic.report.is_only_of_its_page
]


def suggested(workspace: Workspace, page: str) -> list[str]:
    """The topic of the page with this title, then those that the user has worked on, or else the first."""
    titles = [page] if page in REPORTED else []
    if titles and page not in ON_EVERY_PAGE:
        return titles
    titles += [
        title
        for title, topic in REPORTED.items()
        if title != page and topic.report and topic.report.is_worked_on(workspace.inputs(topic.inputs))
    ]
    return titles or list(REPORTED)[:1]


def usual_title(titles: Sequence[str]) -> str:
    report = REPORTED[titles[0]].report
    return (report and report.title) or titles[0]


def answers(
    workspace: Workspace, titles: Sequence[str], uploads: Mapping[str, Any] | None = None
) -> list[Answer]:
    found = []
    for title in work.steps(titles):
        topic = REPORTED[title]
        request = runner.Request(topic, workspace.inputs(topic.inputs, uploads), is_asking=True)
        try:
            with work.stage(0.7):
                answer = runner.final_answer(request)
            found.append(expand_folds(answer))
        except InputError as error:
            found.append(Answer(title, explain(error)))
    doubts = [
        f"The file behind these figures has an open question. {doubt}"
        for topic in TOPICS.values()
        if (doubt := topic.doubt(workspace))
    ]
    if found and doubts:
        found[0] = replace(found[0], warnings=[*doubts, *found[0].warnings])
    return [*found, inputs(workspace, titles)]


def expand_folds(answer: Answer, everything: bool = False) -> Answer:
    """With its details among its blocks, since nothing on paper is a click away."""
    blocks = [block for block in answer.blocks if everything or not getattr(block, "is_example", False)]
    blocks += answer.on_paper()
    for name, make in work.steps(answer.details.items(), 0.8):
        try:
            if everything or name not in answer.screen_only:
                blocks += make()
        except InputError as error:
            blocks.append(Notes(name, [explain(error)]))
    try:
        risk = answer.risk() if answer.risk else ""
    except InputError:  # past a limit, which is no fault of the answer
        risk = ""
    return replace(answer, blocks=blocks, details={}, on_paper=tuple, risk=lambda: risk)


def inputs(workspace: Workspace, titles: Sequence[str]) -> Answer:
    """What the user gave. Each answer names what it assumed."""
    topics = [REPORTED[title] for title in titles]
    read = {
        section: getattr(workspace, section)
        for topic in topics
        for section, kind in sections_of(topic.inputs).items()
        if kind.is_listed
    }
    rows, tables = [], []
    for part in read.values():
        for name, value in part.given().items():
            spec = specs(type(part))[name]
            if not spec.is_listed:
                continue
            if spec.kind == "table" and value:
                columns: dict[str, Kind] = {column.title: "text" for column in spec.shown_columns.values()}
                tables.append(
                    Table(spec.label, columns, [row[: len(columns)] for row in value]).without_empty_columns()
                )
            elif spec.understand or spec.kind not in ("table", "text"):
                is_number = spec.kind in ("number", "whole") and value is not None
                written = value if is_number else spec.describe(value)
                label = (
                    workspace.line.arrivals_label
                    if name == "arrival_rate"
                    else workspace.line.term(spec.label)
                )
                rows.append((label, written, part.file_of(name)))
    headings: dict[str, Kind] = {"Input": "text", "Value": "number", "Measured from": "text"}
    table = Table("Given", headings, rows, digits=6)
    if not any(file for *_, file in rows):
        table = table.without("Measured from")
    given = [table] if rows else []
    return Answer("Inputs", "", blocks=[*given, *tables])
