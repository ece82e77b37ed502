"""`queue-planner rota`: from a file of demand, or a saved workspace, to a rota or a verdict on one."""

import argparse
import json
import sys
import time
from pathlib import Path

from queueing_core import InputError
from queueing_core.rota import days_changed
from queueing_ui.commands import files, output, own_rota, plan
from queueing_ui.commands.lists import entered_from, meanings_of
from queueing_ui.commands.progress import watched
from queueing_ui.kit import runner
from queueing_ui.kit.blocks import Answer
from queueing_ui.kit.cells import with_guesses
from queueing_ui.kit.workspace import Workspace
from queueing_ui.topics.rota import calendars, grid, mend, people, shortage
from queueing_ui.topics.rota.case import RotaCase, case_of
from queueing_ui.topics.rota.entry import STAFF_ENTRY
from queueing_ui.topics.rota.inputs import PEOPLE, RotaInputs
from queueing_ui.topics.rota.offers import change_in_words
from queueing_ui.topics.rota.planning import context_of
from queueing_ui.topics.rota.topic import ROTA

_VERSIONS_COUNT_FROM = 1_790_000_000  # seconds after 1970, so that they fit a calendar's integers
_OPTIONS = {
    "--rest": ("rota.rest_seconds", "default: 11h"),
    "--lunch": ("rota.lunch_seconds", "default: 30min"),
    "--breaks": ("rota.breaks", "such as '2 x 15 min'; default: none"),
    "--max-run": ("rota.max_run", "default: 6"),
    "--weekend-every": ("rota.weekend_every", "so many weeks; default: no rule"),
    "--roles": ("rota.roles", "such as '1 supervisor whenever open'"),
    "--weeks": ("rota.weeks", "default: as many as the demand fills"),
    "--time-zone": ("rota.zone", "of the calendars; default: that of --zone, or none"),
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
    command.add_argument("--check", type=Path, metavar="ROTA", help="judge this rota, and plan none")
    command.add_argument("--mend", action="store_true", help="make the fewest changes that mend it")
    command.add_argument(
        "--json", action="store_true", help="the service level, the hours and the rules broken"
    )
    own_rota.add_reading_options(command)
    for flag, (path, hint) in _OPTIONS.items():
        files.add_input(command, flag, path, hint)
    plan.add_options(command, usual_day="week", files_needed=False)


def _with_the_people(workspace: Workspace, options: argparse.Namespace) -> Workspace:
    entered = entered_from(
        options.people, STAFF_ENTRY, options.people_column, "--people-column", options.accept
    )
    rows, guesses = with_guesses(
        PEOPLE, entered.rows, context_of(workspace.inputs(RotaInputs)), options.accept
    )
    for guess in guesses:
        files.report_guess(guess)
    settings = people.with_table(workspace.rota.changed(question="people"), "people", rows)
    return workspace.with_sections(rota=settings)


def _workspace_for(options: argparse.Namespace) -> Workspace:
    read = (*options.files, options.people, options.workspace, options.check)
    for flag, path in (("--output", options.output), ("--calendars", options.calendars)):
        if path and path.resolve() in [each.resolve() for each in read if each]:
            raise InputError(flag, str(path), "that would overwrite what is read; give another name")
    if not options.files and not options.workspace:
        raise InputError("FILE", ..., "give a file of demand, or --workspace with a saved file")
    workspace = plan.with_demand(options)[1] if options.files else files.workspace_for(options)
    if options.people:
        workspace = _with_the_people(workspace, options)
    if options.check:
        workspace = own_rota.with_the_rota(workspace, options.check, options)
    return own_rota.knowing_the_codes(workspace, options)


def _case_of(workspace: Workspace) -> RotaCase:
    inputs = workspace.inputs(RotaInputs)._replace(can_wait=workspace.day.waiting_work)
    return watched(lambda: case_of(inputs))


def rota(options: argparse.Namespace) -> None:
    output.check(options)
    workspace = _workspace_for(options)
    case, extras = _case_of(workspace), {}
    if options.mend:
        if not case.is_stored:
            raise InputError("--mend", ..., "give the rota to mend, with --check")
        changes = watched(lambda: mend.changes_for(case))
        workspace = workspace.with_sections(rota=mend.with_the_changes(workspace.rota, case, changes))
        mended = _case_of(workspace)
        for change in changes:
            print(f"{change_in_words(case, change, mended)}.", file=sys.stderr)
        case, extras = mended, {"changes": days_changed(changes)}
    answer = watched(lambda: _answer_to(case))
    if options.output or not options.json:
        output.write(options.output, [answer], lambda: grid.shifts(case), workspace, is_quiet=options.json)
    if options.json:
        print(answer.sentence, *answer.warnings, sep="\n", file=sys.stderr)
        print(json.dumps(own_rota.figures_of(case) | extras, indent=2))
    else:
        for sentence in shortage.broken_rules(case):
            print(sentence, file=sys.stderr)
    if options.calendars:
        _write_calendars(options, workspace, case)


def _answer_to(case: RotaCase) -> Answer:
    """A stored rota is only judged."""
    request = runner.Request(ROTA, case.inputs)
    return runner.soonest(request).answer if case.is_stored else runner.final_answer(request)


def _write_calendars(options: argparse.Namespace, workspace: Workspace, case: RotaCase) -> None:
    """The archive that is written over says what was sent before. Without any record, the versions count the
    seconds, so that a later file still replaces an earlier."""
    path, settings = options.calendars, workspace.rota
    if path.is_file():
        settings = settings.changed(**calendars.record_in(path.read_bytes()))
    if not settings.site:
        settings = settings.changed(site=calendars.site_of(dict(workspace.demand), workspace.operation.hours))
    if options.zone and not settings.zone:
        settings = settings.changed(zone=options.zone)
    first_version = 0 if settings.sent else max(int(time.time()) - _VERSIONS_COUNT_FROM, 0)
    path.write_bytes(calendars.calendars(calendars.as_sent(settings, case, first_version), case))
