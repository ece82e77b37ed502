"""`queue-planner rota`: from a file of demand, or a saved workspace, to a rota."""

import argparse
from pathlib import Path

from queueing_core import InputError
from queueing_ui.commands import files, output, plan
from queueing_ui.commands.lists import meanings_of, rows_from
from queueing_ui.commands.progress import watched
from queueing_ui.kit import runner
from queueing_ui.kit.blocks import Kind, Table
from queueing_ui.kit.cells import with_guesses
from queueing_ui.kit.section import Assumed
from queueing_ui.topics.rota.calendars import calendars
from queueing_ui.topics.rota.case import RotaCase, case_of, context_of
from queueing_ui.topics.rota.entry import STAFF_ENTRY
from queueing_ui.topics.rota.inputs import PEOPLE, RotaInputs
from queueing_ui.topics.rota.kept import clock
from queueing_ui.topics.rota.topic import ROTA

_OPTIONS = {
    "--rest": ("rota.rest_seconds", "default: 11h"),
    "--lunch": ("rota.lunch_seconds", "default: 30min"),
    "--weeks": ("rota.weeks", "default: as many as the demand fills"),
    "--first-day": ("rota.first_date", "for demand without dates; default: next week"),
}


def add_options(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--people", type=Path, metavar="FILE", help="your staff; default: say how many are needed"
    )
    command.add_argument(
        "--people-column",
        type=files.pair,
        action="append",
        default=[],
        metavar="MEANING=NAME",
        help="what a column of the staff is, by its heading or number: "
        + ", ".join(meanings_of(STAFF_ENTRY)),
    )
    command.add_argument(
        "--calendars", type=Path, metavar="ZIP", help="also write a calendar for each person"
    )
    for flag, (path, hint) in _OPTIONS.items():
        files.add_input(command, flag, path, hint)
    plan.add_options(command, usual_day="week", files_needed=False)


def rota(options: argparse.Namespace) -> None:
    output.check(options)
    inputs = [path.resolve() for path in (*options.files, options.people, options.workspace) if path]
    for flag, path in (("--output", options.output), ("--calendars", options.calendars)):
        if path and path.resolve() in inputs:
            raise InputError(flag, str(path), "that would overwrite what is read; give another name")
    if not options.files and not options.workspace:
        raise InputError("FILE", ..., "give a file of demand, or --workspace with a saved file")
    workspace = plan.with_demand(options)[1] if options.files else files.workspace_for(options)
    if options.people:
        people = rows_from(
            options.people, STAFF_ENTRY, options.people_column, "--people-column", options.accept
        )
        people, guesses = with_guesses(
            PEOPLE, people, context_of(workspace.inputs(RotaInputs)), options.accept
        )
        for guess in guesses:
            files.report_guess(guess)
        workspace = workspace.changed("rota", question="people", people=people, kept=Assumed(()))
    asked = workspace.inputs(RotaInputs)._replace(can_wait=workspace.day.waiting_work)
    case = watched(lambda: case_of(asked))
    answer = watched(lambda: runner.final_answer(runner.Request(ROTA, asked)))
    output.write(options.output, [answer], lambda: _shifts(case), workspace)
    if options.calendars:
        options.calendars.write_bytes(calendars(case))


def _shifts(case: RotaCase) -> Table:
    columns: dict[str, Kind] = dict.fromkeys(("Name", "Date", "Starts", "Ends", "Lunch at"), "text")
    rows = [
        (
            case.name_of(person),
            case.date_of(duty.day).isoformat(),
            clock(duty.start),
            clock(duty.end),
            "" if duty.break_start is None else clock(duty.break_start),
        )
        for person in case.rota.lines
        for duty in person.duties
    ]
    return Table("Shifts", columns, rows)
