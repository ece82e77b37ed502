"""Controls that show how a file was read, and change it."""

import zoneinfo
from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import cache, partial
from typing import Any

from queueing_core.data import (
    DATE_ROLES,
    LOG_ROLES,
    REPORT_ROLES,
    SUMMED,
    FileTable,
    Question,
    Records,
    candidates,
)
from queueing_ui.kit.forms import (
    Awaited,
    Button,
    Buttons,
    Columns,
    Control,
    Form,
    Grid,
    Item,
    Panel,
    Preview,
    Row,
    Text,
    control,
    setting,
)
from queueing_ui.kit.spec import Spec
from queueing_ui.kit.workspace import Workspace
from queueing_ui.topics.data.answer import (
    WHAT_WAS_FOUND,
    confirmation,
    glimpse_in_words,
    is_about_the_service,
    reading_in_words,
    unused_in_words,
)
from queueing_ui.topics.data.inputs import OUTCOME_CHOICES, ROLE_LABELS, UNIT_CHOICES, DataInputs, Importing
from queueing_ui.topics.data.reading import Reading, table_of

_ROWS_SHOWN = 9
_COLUMNS_SHOWN = 40
_OUTCOMES_SHOWN = 24
_VALUES_OFFERED = 200
# The input that settles each kind of question. Its control stands beside the question once that is asked.
_SETTLERS = {
    "units": "unit",
    **{name: name for name in ("date_order", "decimal", "zone", "period_seconds", "handle_seconds")},
    **{name: name for name in ("join", "includes_wait", "absent")},
}
_IRRELEVANT = {"log": ("period_seconds",), "intervals": ("join", "includes_wait")}


@cache
def _zones() -> dict[str, str]:
    return {"": "As written"} | {name: name for name in sorted(zoneinfo.available_timezones())}


def _settler(workspace: Workspace, choice: str) -> Control:
    return control(workspace, f"data.{_SETTLERS[choice]}", choices=_zones() if choice == "zone" else None)


def questions(workspace: Workspace, records: Records, asked: dict[str, Question], is_own: bool) -> Form:
    """Those with a control are added to the `asked`, and then stay."""
    settings: Importing = workspace.data
    open_now = records.questions
    if is_own and not records.failed and (WHAT_WAS_FOUND,) not in settings.accepted:
        question = confirmation(records)
        included = [each for each in open_now if is_about_the_service(each)]
        open_now = [each for each in open_now if each not in included]
        yield Panel(
            Text(question.text, "bold", "help"),
            *(Text(each.text) for each in included),
            Buttons(*_answers(settings, question, "Yes", settings.accepting(question, *included))),
        )
    for question in open_now:
        if question.choice in _SETTLERS and (not question.rivals or question.choice == "handle_seconds"):
            asked[question.choice] = question
    for question in [*open_now, *(each for each in asked.values() if each not in open_now)]:
        is_open = question in open_now
        answers = (
            _answers(settings, question, "Keep it as read", settings.accepting(question)) if is_open else []
        )
        settler = [_settler(workspace, question.choice)] if asked.get(question.choice) is question else []
        yield Panel(
            Text(question.text, "plain", "help" if is_open else "check_circle"),
            Buttons(*answers),
            Grid(*settler),
        )


def _answers(settings: Importing, question: Question, keep: str, keeping: dict[str, Any]) -> list[Button]:
    answers = [(keep, keeping)] if question.has_guess else []
    answers += [(rival.label, settings.choosing(rival)) for rival in question.rivals]
    return [
        Button(label, setting("data", **changes), key=f"{question.about} {place}")
        for place, (label, changes) in enumerate(answers)
    ]


def main_roles(records: Records) -> tuple[str, str, str]:
    """Those of the customer, the arrival and the service."""
    customer, arrival, service = (
        ("id", "arrival", "service") if records.log else ("count", "interval", "handle_time")
    )
    return customer, arrival, "total_handle_time" if "total_handle_time" in records.roles else service


def four_things(table: FileTable, records: Records) -> Panel:
    """What the reading settles, each with its control."""
    customer, arrival, service = (_role(role, table, records.roles) for role in main_roles(records))
    controls: tuple[Item, ...] = (customer, Row(partial(_filter, table=table)), arrival, service)
    sentences = reading_in_words(records)
    return Panel(
        *(Columns([Text(text, "plain")], [item]) for text, item in zip(sentences, controls, strict=True))
    )


def beside_its_rows(table: FileTable, records: Records) -> Form:
    """Only ever on this page: the rows hold columns that have no role."""
    places = [place for glimpse in records.glimpses for place in glimpse.places][:_ROWS_SHOWN]
    readings = [
        "" if turn else glimpse_in_words(records, glimpse)
        for glimpse in records.glimpses
        for turn in range(len(glimpse.places))
    ]
    taken_for = {name: ROLE_LABELS[role] for role, names in records.roles.items() for name in names}
    columns = [("Read as", readings[:_ROWS_SHOWN]), ("Row", table.row[places].tolist())]
    for name, cells in table.cells.iloc[places, :_COLUMNS_SHOWN].items():
        columns.append((f"{name} → {taken_for.get(name, 'Not used')}", cells.tolist()))
    yield Preview("The first rows, and what was made of them", columns, first_is_wide=True)
    if records.unused:
        yield Text(unused_in_words(records))


def everything_else(workspace: Workspace, reading: Reading, drawn: Collection[str]) -> Form:
    """All controls but those for the roles and choices that are `drawn` already."""
    table, records = reading.table, reading.records
    sheets = {grid.sheet: grid.sheet for grid in reading.sheets.grids if grid.sheet} if reading.sheets else {}
    sheet = control(workspace, "data.sheet", choices={"": "All with the same columns"} | sheets)
    yield Grid(*([sheet] if sheets else []), "data.header_row", "data.kind", "data.wide")
    if table is None:
        return
    read = records or candidates(table, workspace.data.choices(table.cells.columns))[0]
    roles = (*(LOG_ROLES if read.kind == "log" else REPORT_ROLES), *DATE_ROLES)
    yield Text("Columns", "bold")
    yield Text("Where you choose several, they are added up. Columns with no role are not used.")
    yield Grid(*(_role(role, table, read.roles) for role in roles if role not in drawn))
    if not records:
        first_rows = table.cells.iloc[:_ROWS_SHOWN]
        yield Preview("The first rows", [(name, cells.tolist()) for name, cells in first_rows.items()])
    yield Grid(
        *(_meanings(workspace, records) if records else ()),
        *(_settler(workspace, each) for each in _SETTLERS if each not in (*drawn, *_IRRELEVANT[read.kind])),
        "data.instant_leavers" if read.kind == "log" else "data.stamp",
        *([] if records else [partial(_filter, table=table)]),
    )


def _pair(table: str, key: str, label: str, value: object, choices: Mapping[str, str]) -> Control:
    return Control(
        key=f"data.{table}.{key}",
        spec=Spec(label),
        label=label,
        value=value,
        choices=choices,
        section="data",
        changes=lambda now, new: now.data.with_pairs(table, key, new if isinstance(new, list) else [new]),
    )


def _role(role: str, table: FileTable, roles: Mapping[str, tuple[str, ...]]) -> Control:
    columns = {name: name for name in table.cells}
    chosen = roles.get(role, ())
    if role in SUMMED:
        several = _pair("roles", role, ROLE_LABELS[role], chosen, columns)
        return replace(several, look="several choices", placeholder="None")
    return _pair("roles", role, ROLE_LABELS[role], chosen[0] if chosen else "", {"": "None"} | columns)


def streams(workspace: Workspace, names: Collection[str]) -> Form:
    chosen = [name for (name,) in workspace.data.streams]
    if len(names) > 1 or chosen:
        yield control(
            workspace,
            "data.streams",
            value=chosen,
            choices={name: name for name in (*names, *chosen)},
            look="several choices",
            placeholder="All",
            changes=lambda _, picked: {"streams": [(name,) for name in picked]},
        )


def _meanings(workspace: Workspace, records: Records) -> Form:
    told = dict(workspace.data.units)
    for name, unit in records.units.items():
        chosen = told.get(name, "guess")
        guess = f"Guess: {unit}" if unit and chosen == "guess" else "Guess"
        yield _pair("units", name, f"Unit of {name}", chosen, UNIT_CHOICES | {"guess": guess})
    for value, meaning in list(records.outcomes.items())[:_OUTCOMES_SHOWN]:
        yield _pair("outcomes", value, f"Outcome {value or '(empty)'} means", meaning, OUTCOME_CHOICES)


def _filter(workspace: Workspace, table: FileTable) -> Form:
    if workspace.data.filters:
        yield Button("Count all rows again", setting("data", filters=()))
    yield control(
        workspace,
        "data.filter_column",
        choices={"": "No filter"} | {name: name for name in table.cells},
        changes=lambda _, name: {"filter_column": name, "filter_value": ""},
    )
    if workspace.data.filter_column in table.cells:
        yield Awaited(DataInputs, _commonest_values, _filter_value)


def _commonest_values(inputs: DataInputs) -> list[str]:
    counts = table_of(inputs).cells[inputs.data.filter_column].value_counts()
    return counts.index[:_VALUES_OFFERED].tolist()


def _filter_value(workspace: Workspace, values: list[str]) -> Form:
    longest = workspace.spec("data.filter_value").longest_text
    choices = {"": "Anything"} | {value: value for value in values if 0 < len(value) <= longest}
    yield control(workspace, "data.filter_value", f"{workspace.data.filter_column} is", choices=choices)
