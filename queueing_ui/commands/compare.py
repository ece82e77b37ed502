"""`queue-planner compare`: options for an operation, each as a year of ordinary weeks."""

import argparse
import json
import sys
from typing import Any

from queueing_core import InputError
from queueing_ui.commands import files, output, plan
from queueing_ui.commands.progress import watched
from queueing_ui.kit import runner
from queueing_ui.kit.blocks import Kind, Table
from queueing_ui.kit.levers import Lever
from queueing_ui.kit.option import Option, change_called
from queueing_ui.kit.workspace import Workspace
from queueing_ui.topics.compare.by_a_year import BY_A_YEAR
from queueing_ui.topics.compare.inputs import CompareInputs
from queueing_ui.topics.compare.meeting import meeting_of
from queueing_ui.topics.compare.tables import Shown
from queueing_ui.topics.compare.topic import COMPARE

_CHANGES = ", ".join(each.name for each in (*BY_A_YEAR.usual, *BY_A_YEAR.terms))  # type: ignore[attr-defined]
_COLUMNS: dict[str, Kind] = {
    "name": "text",
    "arrivals": "number",
    "lost": "number",
    "people": "number",
    "paid_hours": "number",
    "cost": "money",
    "service_level": "number",
    "sent_out": "number",
    "role": "text",
}


def add_options(command: argparse.ArgumentParser) -> None:
    files.add_input(command, "--pay", "costs.wage", "for one paid hour")
    command.add_argument(
        "--option",
        nargs="+",
        action="append",
        default=[],
        metavar=("NAME", "CHANGE=VALUE"),
        help=f"repeat it for each option; the changes are {_CHANGES}",
    )
    command.add_argument("--json", action="store_true", help="a list, Today first, with a year's figures")
    plan.add_options(command, usual_day="week", files_needed=False)


def _with_an_option(workspace: Workspace, name: str, changes: list[str]) -> Workspace:
    where, compare = f"--option {name}", workspace.compare
    if not changes:
        raise InputError(where, ..., "give a name and then its changes, such as Busier demand=+20%")
    if compare.free_name(name, BY_A_YEAR) != name.strip():
        raise InputError("--option", name, "give each option a name of its own")
    said: dict[str, str] = {}
    for written in changes:
        what, _, text = (part.strip() for part in written.partition("="))
        change = change_called(what.replace("-", "_"), BY_A_YEAR, workspace)
        if (
            change is None
            or not text
            or (isinstance(change, Lever) and not all(map(BY_A_YEAR.reads, change.paths)))
        ):
            raise InputError(where, written, f"give CHANGE=VALUE, where the change is one of {_CHANGES}")
        if change.name in said:
            raise InputError(where, written, "that change is given twice")
        said[change.name] = (
            change.understood(workspace, text, unit=1.0) if isinstance(change, Lever) else text
        )
    compare.check_room(BY_A_YEAR)
    return workspace.with_sections(
        compare=compare.adding(Option(0, BY_A_YEAR.name, name.strip(), said=tuple(said.items())))
    )


def _figures(shown: Shown) -> dict[str, Any]:
    assert shown.standing
    year, cost = shown.standing.case
    return {
        "name": shown.row.name,
        "arrivals": year.arrivals,
        "lost": year.lost,
        "people": year.people,
        "paid_hours": year.paid_hours,
        "cost": cost,
        "service_level": year.service_level,
        "sent_out": year.sent_out,
        "role": shown.row.role,
    }


def _refusal(option: str, problem: str) -> InputError:
    return InputError(f"“{option}”", ..., problem.removesuffix("."))


def compare(options: argparse.Namespace) -> None:
    output.check(options)
    if not options.files and not options.workspace:
        raise InputError("FILE", ..., "give a file of demand, or --workspace with a saved file")
    workspace = plan.with_demand(options)[1] if options.files else files.workspace_for(options)
    workspace = workspace.changed("compare", showing=BY_A_YEAR.name)
    for name, *changes in options.option:
        workspace = _with_an_option(workspace, name, changes)
    inputs = workspace.inputs(CompareInputs)._replace(
        can_wait=workspace.day.waiting_work, each_choice_in_each_case=bool(options.output)
    )
    for row in meeting_of(inputs).rows:  # before any is worked out
        if row.problem:
            raise _refusal(row.name, row.problem)
    answer = watched(lambda: runner.final_answer(runner.Request(COMPARE, inputs)))
    shown = [each for each in answer.case.shown if not each.row.is_empty]
    for each in shown:
        if each.has_a_problem:
            raise _refusal(each.row.name, each.note)
        if each.note:
            print(f"{each.row.name}: {each.note}", file=sys.stderr)
    if any(each.standing.question for each in shown):
        print("Answer with moved=SHARE, such as moved=50%.", file=sys.stderr)
    rows = [_figures(each) for each in shown]
    table = Table("Options", _COLUMNS, [list(row.values()) for row in rows])
    if options.output or not options.json:
        output.write(options.output, [answer], lambda: table, workspace, is_quiet=options.json)
    if options.json:
        print(answer.sentence, *answer.warnings, sep="\n", file=sys.stderr)
        print(json.dumps(rows, indent=2))
