"""`queue-planner inspect`, and the options for reading a file that `plan` shares."""

import argparse
import json
import shlex
import sys
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path
from typing import Any

from queueing_core import InputError
from queueing_core.data import (
    ABSENCES,
    ACCEPT_ALL,
    JOINS,
    OUTCOMES,
    ROLES,
    UNITS,
    Choices,
    Estimate,
    Question,
    Records,
    Rival,
    estimate,
    read_paths,
)
from queueing_core.text import Ambiguous, Context
from queueing_ui.commands.progress import watched
from queueing_ui.kit.saved_changes import FILE_NAME
from queueing_ui.kit.workspace import Workspace
from queueing_ui.topics.data import answer as data
from queueing_ui.topics.data.inputs import DataInputs
from queueing_ui.workspace import files as saved
from queueing_ui.workspace.sections import DEFAULT, SPECS

_FLAGS = {
    "units": "--unit",
    "date_order": "--date-order",
    "decimal": "--decimal",
    "zone": "--zone",
    "period_seconds": "--period",
    "handle_seconds": "--handle-time",
    "outcomes": "--outcome",
    "roles": "--column",
    "kind": "--kind",
    "sheet": "--sheet",
    "join": "--join",
    "includes_wait": "--includes-wait or --no-includes-wait",
    "absent": "--absent",
    "streams": "--stream",
    "only": "--only",
}


def report_guess(doubt: Ambiguous) -> None:
    first, *others = (f"“{reading}”" for reading in doubt.readings)
    print(
        f"{doubt.field}: “{doubt.value}” is read as {first}. Do you mean {' or '.join(others)}?",
        file=sys.stderr,
    )


def typed(path: str) -> Callable[[str], Any]:
    """An option that is read as its control would read it, except that a bare time is in seconds. Nobody can
    be asked, so a doubt that has a safe guess is only told."""
    spec, context = SPECS[path], Context(unit=1.0)

    def read(text: str) -> Any:
        try:
            return spec.read(text, context)
        except InputError as error:
            if not isinstance(error, Ambiguous) or not error.has_guess:
                raise argparse.ArgumentTypeError(str(error)) from None
            report_guess(error)
            return spec.read(error.readings[0], context)

    return read


def read_workspace(path: Path, page: str) -> Workspace:
    """As it would open on that page."""
    with path.open("rb") as file:
        return saved.load(file.read(saved.MOST_BYTES + 1), str(path), page)


def add_input(command: argparse.ArgumentParser, flag: str, path: str, hint: str) -> None:
    """A flag that sets the workspace's input at `path`."""
    common: dict[str, Any] = {"dest": path, "default": argparse.SUPPRESS, "help": hint}
    if SPECS[path].kind == "flag":
        command.add_argument(flag, action="store_true", **common)
    else:
        command.add_argument(flag, type=typed(path), metavar=SPECS[path].kind.upper(), **common)


def with_flags(workspace: Workspace, options: argparse.Namespace) -> Workspace:
    return workspace.with_changes({path: value for path, value in vars(options).items() if path in SPECS})


def workspace_for(options: argparse.Namespace) -> Workspace:
    """As its pages show it or, for a command that has options of its own, Today."""
    workspace = read_workspace(options.workspace, "day") if options.workspace else DEFAULT
    return with_flags(workspace.plan if "option" in options else workspace, options)


def name_of(options: argparse.Namespace) -> str:
    return ", ".join(path.name for path in options.files)[: FILE_NAME.longest_text]


def pair(text: str) -> tuple[str, str]:
    if "=" not in text:
        raise argparse.ArgumentTypeError(f"{text} needs an = sign")
    left, right = text.split("=", 1)
    return left.strip(), right.strip()


def add_reading_options(command: argparse.ArgumentParser, files_needed: bool = True) -> None:
    command.add_argument(
        "files",
        type=Path,
        nargs="+" if files_needed else "*",
        metavar="FILE",
        help="CSV, TSV, xlsx, xls or ods",
    )
    add = command.add_argument_group("reading the file (each is guessed if left out)").add_argument
    repeated: dict[str, Any] = {"action": "append", "default": []}
    add("--sheet", default="", help="default: every sheet with the same columns")
    add("--header-row", type=typed("data.header_row"), metavar="N", help="0 for none")
    add(
        "--column",
        type=pair,
        metavar="ROLE=NAME",
        help=f"repeat a role to add columns up, or give no name to switch it off: {', '.join(ROLES)}",
        **repeated,
    )
    add("--unit", metavar="[NAME=]UNIT", help=f"of plain numbers: {', '.join(UNITS)}", **repeated)
    add("--outcome", type=pair, metavar="VALUE=MEANING", help=", ".join(OUTCOMES), **repeated)
    add(
        "--only",
        type=pair,
        metavar="NAME=VALUE",
        help="keep only these rows; repeat it for more values or columns",
        **repeated,
    )
    add("--stream", metavar="NAME", help="keep only this queue, channel or activity", **repeated)
    add("--kind", choices=("log", "intervals"), help="whether a row is a customer or a period")
    add(
        "--join",
        choices=JOINS,
        help="rows to one customer: legs, a whole case, or legs with only the last as work",
    )
    either: dict[str, Any] = {"action": argparse.BooleanOptionalAction}
    add("--wide", help="a column for each hour, weekday, date or month", **either)
    add("--includes-wait", help="the service column includes the wait", **either)
    add("--count-instant-leavers", help="those who left after 0 s gave up", **either)
    add("--absent", choices=ABSENCES, help="what periods without a row were")
    add("--date-order", choices=("dmy", "mdy", "ymd"))
    add("--decimal", choices=(".", ","), metavar="MARK")
    add("--zone", help="convert from UTC to this zone, such as Europe/London")
    add("--stamp", choices=("start", "middle", "end"), help="the part of a period that its time marks")
    add(
        "--period",
        type=typed("data.period_seconds"),
        metavar="TIME",
        help="the length of one row's period, such as 30min",
    )
    add(
        "--handle-time",
        type=typed("data.handle_seconds"),
        metavar="TIME",
        help="in place of the file's, such as 3min",
    )
    add("--drop-outliers", action="store_true")
    add("--accept", action="store_true", help="confirm every guess that would be asked about")


def read_records(options: argparse.Namespace) -> Records:
    roles: dict[str, tuple[str, ...]] = {}
    for role, name in options.column:
        roles[role] = (*roles.get(role, ()), name) if name else roles.get(role, ())
    units = dict(text.rpartition("=")[::2] for text in options.unit)
    for flag, given, known in (("--unit", units, UNITS), ("--outcome", dict(options.outcome), OUTCOMES)):
        for value in set(given.values()) - set(known):
            raise InputError(flag, value, f"choose one of {', '.join(known)}")
    choices = Choices(
        roles=roles,
        units=units,
        outcomes=dict(options.outcome),
        only=tuple(options.only),
        accepted=(ACCEPT_ALL,) if options.accept else (),
        date_order=options.date_order,
        decimal=options.decimal,
        zone=options.zone,
        stamp=options.stamp,
        period_seconds=options.period,
        handle_seconds=options.handle_time,
        drop_outliers=options.drop_outliers,
        kind=options.kind,
        count_instant_leavers=options.count_instant_leavers,
        join=options.join,
        includes_wait=options.includes_wait,
        absent=options.absent,
        streams=tuple(options.stream),
    )
    return watched(
        lambda: read_paths(options.files, choices, options.sheet, options.header_row, options.wide)
    )


def _flags_for(rival: Rival) -> str:
    flags = [("--column", f"{role}={name}") for role, names in rival.roles.items() for name in names or [""]]
    flags += [("--only", f"{name}={value}") for name, value in rival.only]
    flags += [("--unit", f"{name}={unit}".removeprefix("=")) for name, unit in rival.units.items()]
    flags += [("--join", rival.join or ""), ("--kind", rival.kind or ""), ("--sheet", rival.sheet)]
    if rival.count_instant_leavers:
        return "--count-instant-leavers"
    return " ".join(f"{flag} {shlex.quote(value)}" for flag, value in flags if value)


def _with_its_answers(question: Question) -> str:
    ways = [_flags_for(rival) for rival in question.rivals]
    if not ways or question.choice == "handle_seconds":
        ways.insert(0, _FLAGS[question.choice])
    return (
        f"{question.text} (Answer with {', or '.join(ways)}{', or --accept' if question.has_guess else ''}.)"
    )


def open_questions(records: Records) -> list[str]:
    """A report of counts is complete without a service time, so none is asked for."""
    asked = (
        records.questions
        if records.log
        else [each for each in records.questions if each in records.doubts or each.rivals]
    )
    return [_with_its_answers(question) for question in asked]


def report_reading(records: Records, but: tuple[str, ...] = ()) -> None:
    """What was found, from which columns, and the questions about all `but` these choices."""
    found = (
        data.found_in_words(records),
        f"Columns: {data.roles_in_words(records)}.",
        data.unused_in_words(records),
    )
    print(" ".join(filter(None, found)), file=sys.stderr)
    for question in records.questions:
        if question.choice not in but:
            print(_with_its_answers(question), file=sys.stderr)
    if skipped := records.count("skipped"):
        print(f"{skipped:,} rows were skipped; inspect says which.", file=sys.stderr)


def inspect(options: argparse.Namespace) -> None:
    records = read_records(options)
    if options.json:
        print(json.dumps(_summary(records), indent=2))
        return
    answer = data.answer(DEFAULT.inputs(DataInputs), records, name_of(options))
    print(*open_questions(records), answer.sentence, answer.method, sep="\n")
    print(*data.reading_in_words(records), f"Columns: {data.roles_in_words(records)}.", sep="\n")
    print(data.unused_in_words(records), end="\n\n" if records.unused else "\n")
    for figure in [] if records.failed else data.all_figures(estimate(records)):
        print(f"{figure.label:<26}{figure.text(5):>14}  {figure.trust}")
    for table in data.notes_table(records):
        for what, count, why, which in table.texts():
            print(f"{what} ({count}): {why}. Rows: {which}" if which else f"{what}: {why}.")
    for name, arrivals in records.streams.items():
        print(f"Stream {name}: {arrivals:,.0f}")
    for glimpse in records.glimpses[:3]:
        print(data.glimpse_in_words(records, glimpse))
    for check in records.checks:
        print(f"{'Holds' if check.passed else 'FAILS'}: {check.name}: {check.found}.")


def _summary(records: Records) -> dict[str, Any]:
    found = estimate(records)

    def value(known: Estimate | None, scale: float = 1.0) -> float | None:
        return None if known is None else float(f"{known.value * scale:.10g}")

    def total(count: float | None) -> float | None:
        return int(count) if count is not None and count.is_integer() else count

    return {
        "kind": records.kind,
        "rows": records.rows,
        "arrivals": total(found.arrivals),
        "arrivals_per_hour": value(found.rate, 3600),
        "served_with_time": total(found.services),
        "mean_service_seconds": value(found.service),
        "service_cv": value(found.service_cv),
        "mean_wait_seconds": value(found.wait),
        "abandoned": total(found.abandoned),
        "mean_patience_seconds": value(found.patience),
        "servers": found.servers,
        "period_seconds": None if records.log else records.periods.length,
        "rows_skipped": records.count("skipped"),
        "rows_joined": records.count("joined"),
        "streams": {name: total(count) for name, count in records.streams.items()},
        "checks": [asdict(check) for check in records.checks],
        "columns": records.roles,
        "notes": [asdict(note) for note in records.notes],
        "questions": open_questions(records),
        "layout": records.layout,
    }
