"""The controls of Rota: who it is for, and what it has to cover."""

from contextlib import suppress
from typing import Any

from queueing_core import InputError
from queueing_ui.kit.blocks import Answer
from queueing_ui.kit.entry import Entered
from queueing_ui.kit.forms import (
    EDIT,
    Box,
    Boxes,
    Button,
    Fold,
    Form,
    InTheBrowsersZone,
    Paste,
    Row,
    Sheet,
    Step,
    Tabs,
    Text,
    WhatIf,
    control,
    next_step,
    setting,
)
from queueing_ui.kit.numbers import listed
from queueing_ui.kit.section import Assumed
from queueing_ui.kit.spec import Rows
from queueing_ui.kit.topic import Forms
from queueing_ui.kit.workspace import Workspace
from queueing_ui.topics.day.forms import demand_table
from queueing_ui.topics.line.forms import PAY, TARGET
from queueing_ui.topics.operation import forms as operation
from queueing_ui.topics.operation import holidays
from queueing_ui.topics.operation.entry import headcounts_entry
from queueing_ui.topics.operation.setup import setup_of
from queueing_ui.topics.rota import changes, editing, offers, own_rota, people
from queueing_ui.topics.rota.entry import STAFF_ENTRY
from queueing_ui.topics.rota.inputs import HEADCOUNTS, KINDS, RotaInputs, RotaPlan
from queueing_ui.topics.rota.planning import context_of, stored_days_shown

_NEW_CONTRACT = (
    Box("contract.name", "Name", "Part time"),
    Box("contract.hours", "Hours a week", "20"),
    Box("contract.most", "At most so many people", placeholder="no limit"),
)


def _sidebar(workspace: Workspace) -> Form:
    setup = setup_of(workspace)
    if workspace.rota.headcounts:
        yield from (operation.hours, "target.shrinkage")
    else:
        yield operation.volume_if_given
        if setup.saved.is_given("scale"):  # as by “10% more demand”
            yield "demand.scale"
        yield from (operation.service_time, operation.hours, TARGET, "target.shrinkage")
    demand_has_dates = setup.saved.has_times or setup.saved.first_date
    if workspace.rota.headcounts or workspace.rota.shifts or not demand_has_dates:
        yield Row("rota.first_date", "rota.weeks")
    else:
        yield "rota.weeks"
    if workspace.rota.shifts:
        yield "rota.changes_from"
    yield Fold("Lunch, rules, holidays and pay", [_rules, _calendar_and_pay])


def _rules(workspace: Workspace) -> Form:
    lunch = control(
        workspace,
        "rota.lunch_seconds",
        changes=lambda now, seconds: people.with_lunch(now.rota, seconds),
        names=("rota.lunch_seconds", "rota.people"),
    )
    yield Row(lunch, "rota.breaks")
    yield from ("rota.max_run", "rota.weekend_every", "rota.rest_seconds")
    yield control(workspace, "rota.roles", context=context_of(workspace.inputs(RotaInputs)))


def _calendar_and_pay(workspace: Workspace) -> Form:
    yield from (*holidays.CONTROLS, PAY, "operation.week_hours")
    yield InTheBrowsersZone(lambda name: [control(workspace, "rota.zone", placeholder=name)])


def _editors(workspace: Workspace) -> Form:
    settings: RotaPlan = workspace.rota
    if settings.has_nobody_yet:
        yield from (_people, Fold("Change the demand", [demand_table], EDIT))
        return
    # The answer waits for the questions about its cells, so those cannot be folded away.
    questions = [_table(workspace, settings.table)._replace(is_folded_away=True)]
    if settings.question == "people":
        yield Fold("Change your people", [_people], "group", questions)
    else:
        yield Fold("Change the contracts, or add part-timers", [_contracts], "group", questions)
    if settings.codes:
        codes = Sheet("rota.codes", changes=_with_codes, names=("rota.people",))
        yield Fold("What the codes mean", [codes], EDIT, [codes._replace(is_folded_away=True)])
    yield Fold("Change the demand, or give headcounts", [_demand_or_headcounts], EDIT)


def _demand_or_headcounts(workspace: Workspace) -> Form:
    """The one that is in use comes first."""
    forms: dict[str, Form] = {"Demand": [demand_table], "People needed, as headcounts": [_headcounts]}
    yield Tabs("need", dict(reversed(forms.items())) if workspace.rota.headcounts else forms)


def _with_codes(workspace: Workspace, rows: Rows) -> dict[str, Any]:
    settings = workspace.rota.changed(codes=rows)
    with suppress(InputError):  # the answer explains it
        settings = people.with_terms_from_the_rota(settings)
    return settings.as_changes()


def _table(workspace: Workspace, name: str) -> Sheet:
    return Sheet(
        f"rota.{name}",
        changes=lambda now, rows: people.with_table(now.rota, name, rows).as_changes(),
        context=context_of(workspace.inputs(RotaInputs)),
    )


def _contracts(workspace: Workspace) -> Form:
    yield _table(workspace, "kinds")
    yield Boxes(_NEW_CONTRACT, _add_a_contract)


def _add_a_contract(name: str, hours: str, most: str) -> Form:
    def added(workspace: Workspace) -> Workspace:
        others = [row for row in workspace.rota.kinds if row.name != name]
        new = {"name": name, "hours": hours, "most": most}
        return workspace.with_sections(
            rota=people.with_table(workspace.rota, "kinds", KINDS.check([*others, new]))
        )

    yield Button("Add this contract", added)


def _with_a_list(workspace: Workspace, entered: Entered) -> Step:
    settings, staying = people.with_a_list(workspace.rota, entered.rows)
    notice = f"Not in that list, but still on the rota: {listed(staying, 12)}. Delete a row to remove it."
    return Step(workspace.with_sections(rota=settings), notice if staying else "")


def _people(workspace: Workspace) -> Form:
    yield Paste(
        "people",
        "Paste a list: name, hours a week, days, shifts, cannot work, leave, roles",
        STAFF_ENTRY,
        "Use this list",
        _with_a_list,
        names=("rota.people",) if all(map(own_rota.is_only_from_a_rota, workspace.rota.people)) else (),
    )
    yield _table(workspace, "people")
    if any(row.assumed for row in workspace.rota.people):
        yield Text(
            "Hours, days and shifts were taken from your rota, and are assumed until you type over them."
        )


def _with_headcounts(_: Workspace, rows: Rows) -> dict[str, Any]:
    return {"headcounts": rows if any(any(row) for row in rows) else Assumed(())}


def _with_pasted_headcounts(workspace: Workspace, entered: Entered) -> Workspace:
    rows = HEADCOUNTS.check([(row.starts, row.arrivals) for row in entered.rows])
    dated = {"first_date": entered.first_date} if entered.first_date else {}
    return workspace.changed("rota", **_with_headcounts(workspace, rows), **dated)


def _headcounts(workspace: Workspace) -> Form:
    label = "Times and people, or a grid of times by weekdays"
    entry = headcounts_entry(operation.first_start(workspace))
    yield Paste("headcounts", label, entry, "Use these headcounts", _with_pasted_headcounts)
    if workspace.rota.headcounts:
        yield Sheet("rota.headcounts", changes=_with_headcounts, height=300)
        yield Button("Back to Day plan's need", setting("rota", headcounts=Assumed(())))


def _what_ifs(workspace: Workspace, answer: Answer) -> dict[str, WhatIf] | None:
    if workspace.rota.has_nobody_yet:
        return None
    has_a_demand = answer.case and not workspace.rota.headcounts and not answer.case.case.lacks_a_demand
    return operation.WHAT_IFS if has_a_demand else {}


def _own_rota(workspace: Workspace) -> Paste:
    return Paste(
        own_rota.KEY,
        "Paste it from your spreadsheet, with the names and the days",
        own_rota.entry_for(workspace),
        "Judge this rota",
        own_rota.used,
        names=own_rota.NAMES,
    )


def _shows_a_kept_rota(workspace: Workspace) -> bool:
    try:
        return stored_days_shown(workspace.inputs(RotaInputs)) is not None
    except InputError:  # the answer explains it
        return False


def _above(workspace: Workspace) -> Form:
    yield control(workspace, "rota.question", look="heading")
    if workspace.rota.question == "need" and _shows_a_kept_rota(workspace):
        yield Text(
            "These shifts are kept, since you shared, downloaded or edited them. Your changes are judged "
            "against them. For how many you need now, press Plan afresh.",
            "bold",
            "lock",
        )
    paste = _own_rota(workspace)
    yield Fold(
        "Is my rota any good? Paste or upload it",
        [paste],
        "fact_check",
        [paste._replace(is_folded_away=True)],
    )


def _grid_and_offers(workspace: Workspace, answer: Answer) -> Form:
    yield from own_rota.questions(workspace)
    yield from editing.the_grid(workspace, answer)
    yield from offers.panel(workspace, answer)


FORMS = Forms(
    sidebar=[_sidebar],
    above=[operation.put_aside, _above],
    what_ifs=_what_ifs,
    actions=changes.actions,
    before_editors=_grid_and_offers,
    editors=[_editors],
    under_the_charts=True,
    below=changes.one_day,
    ending=[next_step("plan the hires for this demand", "hiring")],
)
