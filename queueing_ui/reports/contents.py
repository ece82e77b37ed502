"""The answers that a report can hold."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from queueing_core import InputError
from queueing_core.base import work
from queueing_ui.kit.blocks import Answer, Kind, Notes, Table, Topic
from queueing_ui.kit.spec import specs
from queueing_ui.topics.appointments import answer as appointments
from queueing_ui.topics.appointments.inputs import AppointmentsInputs
from queueing_ui.topics.backlog import answer as backlog
from queueing_ui.topics.backlog.inputs import BacklogInputs
from queueing_ui.topics.compare import answer as compare
from queueing_ui.topics.compare.inputs import CompareInputs
from queueing_ui.topics.day import answer as day
from queueing_ui.topics.day.inputs import DayInputs
from queueing_ui.topics.forecast import answer as forecast
from queueing_ui.topics.forecast.inputs import ForecastInputs
from queueing_ui.topics.hiring import answer as hiring
from queueing_ui.topics.hiring.inputs import HiringInputs
from queueing_ui.topics.line import answer as what_if
from queueing_ui.topics.line.answer import LineInputs
from queueing_ui.topics.line.measures import explain
from queueing_ui.topics.network import answer as network
from queueing_ui.topics.network.inputs import NetworkInputs
from queueing_ui.topics.rota import answer as rota
from queueing_ui.topics.rota.inputs import RotaInputs
from queueing_ui.topics.sensitivity.answer import with_sensitivity
from queueing_ui.topics.staffing import answer as staffing
from queueing_ui.topics.staffing.inputs import StaffingInputs
from queueing_ui.topics.teams import answer as teams
from queueing_ui.topics.teams.inputs import TeamsInputs
from queueing_ui.workspace.sections import Workspace

TOPICS = {
    staffing.TITLE: Topic(StaffingInputs, staffing.answer),
    compare.TITLE: Topic(CompareInputs, compare.answer),
    forecast.TITLE: Topic(ForecastInputs, forecast.answer),
    day.TITLE: Topic(DayInputs, day.answer),
    rota.TITLE: Topic(RotaInputs, rota.answer),
    hiring.TITLE: Topic(HiringInputs, hiring.answer),
    backlog.TITLE: Topic(BacklogInputs, backlog.answer),
    appointments.TITLE: Topic(AppointmentsInputs, appointments.answer),
    teams.TITLE: Topic(TeamsInputs, teams.answer),
    network.TITLE: Topic(NetworkInputs, network.answer),
    what_if.TITLE: Topic(LineInputs, what_if.answer),
}


def suggested(workspace: Workspace, page: str) -> list[str]:
    """This page's topic, then those that the user has worked on."""
    worked_on = {
        staffing.TITLE: workspace.line.is_given("arrival_rate") and workspace.target.given(),
        compare.TITLE: workspace.compare.scenarios or workspace.compare.plans,
        forecast.TITLE: workspace.coming.days,
        day.TITLE: workspace.operation.is_given("demand", "scale")
        or workspace.day.is_given("shifts", "worked", "backlog"),
        rota.TITLE: workspace.rota.given(),
        hiring.TITLE: workspace.hiring.given() or workspace.operation.is_given("volume"),
        backlog.TITLE: workspace.backlog.given(),
        appointments.TITLE: workspace.appointments.given(),
        teams.TITLE: workspace.teams.given(),
        network.TITLE: workspace.network.given(),
    }
    titles = [page] if page in TOPICS else []
    titles += [title for title, given in worked_on.items() if given and title != page]
    return titles or [what_if.TITLE]


def answers(
    workspace: Workspace, titles: Sequence[str], ready: Mapping[str, Answer] | None = None
) -> list[Answer]:
    """`ready` holds those that rest on a file, and so cannot be made from the workspace."""
    found = []
    for title in work.steps(titles):
        try:
            asked = workspace.inputs(TOPICS[title].inputs)
            with work.stage(0.7):
                answer = (ready or {}).get(title) or TOPICS[title].answer(asked)
            found.append(expand_folds(with_sensitivity(answer, asked)))
        except InputError as error:
            found.append(Answer(title, explain(error)))
    if found and (question := workspace.data.open_question):
        doubt = f"The file behind these figures has an open question. {question}"
        found[0] = replace(found[0], warnings=[doubt, *found[0].warnings])
    return [*found, inputs(workspace, titles)]


def expand_folds(answer: Answer, everything: bool = False) -> Answer:
    """With its details among its blocks, since nothing on paper is a click away."""
    blocks = [block for block in answer.blocks if everything or not getattr(block, "is_example", False)]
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
    return replace(answer, blocks=blocks, details={}, risk=lambda: risk)


def inputs(workspace: Workspace, titles: Sequence[str]) -> Answer:
    """What the user gave. Each answer names what it assumed."""
    read = dict.fromkeys(
        section
        for title in titles
        if title != compare.TITLE
        for section in TOPICS[title].inputs._fields
        if section != "coming"
    )
    rows, tables = [], []
    for section in read:
        part = getattr(workspace, section)
        for name, value in part.given().items():
            spec = specs(type(part))[name]
            if spec.kind == "table" and value and name not in ("demand", "kept"):  # the answers have that
                columns: dict[str, Kind] = {column.title: "text" for column in spec.columns.values()}
                tables.append(Table(spec.label, columns, value).without_empty_columns())
            elif (spec.understand or spec.kind not in ("table", "text")) and name not in ("trade", "freeze"):
                is_number = spec.kind in ("number", "whole") and value is not None
                rows.append((workspace.line.term(spec.label), value if is_number else spec.describe(value)))
    given = [Table("Given", {"Input": "text", "Value": "number"}, rows, digits=6)] if rows else []
    return Answer("Inputs", "", blocks=[*given, *tables])
