"""`queue-planner plan`: from a file of demand to a day plan."""

import argparse
import sys
from pathlib import Path

from queueing_core import InputError
from queueing_core.data import day_names
from queueing_ui.commands import files
from queueing_ui.commands.progress import watched
from queueing_ui.kit.blocks import Table
from queueing_ui.reports import contents, spreadsheets
from queueing_ui.topics.data import handover
from queueing_ui.topics.day import answer as day
from queueing_ui.topics.day.inputs import DayInputs
from queueing_ui.workspace.sections import DEFAULT, SPECS

_OPTIONS = {
    "--service-level": ("target.service_level", "such as 80%%"),
    "--within": ("target.within_seconds", "such as 20s"),
    "--shrinkage": ("target.shrinkage", "such as 30%%"),
    "--minimum": ("target.minimum", "the fewest at work"),
    "--patience": ("day.patience_seconds", "default: from the file"),
    "--service-cv": ("day.service_cv", "default: from the file"),
    "--floor": ("day.floor", "with --whole-day, the least service level of any interval"),
    "--backlog": ("day.backlog", "with --can-wait, the work there at opening"),
    "--interval": ("day.interval_seconds", "default: 30min, or the file's if longer"),
}
_SWITCHES = {
    "--hand-back": ("hand_back", "staff drop the customer in hand when their time is up"),
    "--whole-day": ("whole_day", "the target is for each day as a whole"),
    "--can-wait": ("can_wait", "the work stays overnight, and --within is its deadline"),
}
_DAYS = {"weekday": "weekday", "all": "chosen", "week": "week"}


def add_options(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "-o", "--output", type=Path, help="a .csv or .xlsx file; default: CSV on standard output"
    )
    command.add_argument(
        "--day",
        default="weekday",
        help="weekday (the default), all, week, a date such as 2026-03-02, or a busy day such as 90%%",
    )
    command.add_argument(
        "--workspace", type=Path, help="a saved file to take the target, shifts, opening hours and pay from"
    )
    for flag, (path, hint) in _OPTIONS.items():
        command.add_argument(
            flag,
            dest=path,
            type=files.typed(path),
            default=argparse.SUPPRESS,
            metavar=SPECS[path].kind.upper(),
            help=hint,
        )
    command.add_argument(
        "--cyclic",
        action=argparse.BooleanOptionalAction,
        help="repeat round the clock; default: if the file never closes",
    )
    for flag, (name, hint) in _SWITCHES.items():
        command.add_argument(
            flag, dest=f"day.{name}", action="store_true", default=argparse.SUPPRESS, help=hint
        )
    files.add_reading_options(command)


def plan(options: argparse.Namespace) -> None:
    if options.output and options.output.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError("--output", str(options.output), "give a name that ends in .csv or .xlsx")
    if options.output and any(options.output.resolve() == path.resolve() for path in options.files):
        raise InputError("--output", str(options.output), "that would overwrite the data; give another name")
    workspace = files.read_workspace(options.workspace) if options.workspace else DEFAULT
    records = files.read_records(options)
    for question in files.open_questions(records):
        print(question, file=sys.stderr)
    if skipped := records.count("skipped"):
        print(f"{skipped:,} rows were skipped; inspect says which.", file=sys.stderr)
    if options.day.endswith("%"):
        choice = {"profile": "busy", "percentile": SPECS["data.percentile"].read(options.day)}
    elif options.day in _DAYS or options.day in day_names(records):
        choice = {"profile": _DAYS.get(options.day, "date"), "date": options.day}
    else:
        raise InputError(
            "--day", options.day, "give weekday, all, week, a percentage, or a date that is in the file"
        )
    settings = DEFAULT.changed("data", handle_seconds=options.handle_time, **choice).data
    changes = handover.day_from(
        records, settings, getattr(options, "day.interval_seconds", workspace.day.interval_seconds)
    )
    hours = {name: getattr(workspace.day, name) for name in ("opens_seconds", "closes_seconds")}
    workspace = workspace.changed(
        "day", **changes | hours | ({} if options.cyclic is None else {"cyclic": options.cyclic})
    )
    for path in vars(options):
        if path in SPECS:
            section, name = path.split(".")
            workspace = workspace.changed(section, **{name: getattr(options, path)})
    answer = watched(lambda: day.answer(workspace.inputs(DayInputs)))
    print(answer.sentence, *answer.warnings, sep="\n", file=sys.stdout if options.output else sys.stderr)
    if options.output and options.output.suffix.lower() == ".xlsx":
        options.output.write_bytes(
            spreadsheets.workbook([contents.expand_folds(answer), contents.inputs(workspace, [day.TITLE])])
        )
        return
    table = answer.details["Interval by interval"]()[0]
    assert isinstance(table, Table)
    if options.output:
        options.output.write_bytes(spreadsheets.table_csv(table))
    else:
        print(*spreadsheets.table_csv(table).decode("utf-8-sig").splitlines(), sep="\n")
