"""Where a command's answer goes: the screen, a CSV file or a workbook."""

import argparse
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from queueing_core import InputError
from queueing_ui.commands.progress import watched
from queueing_ui.kit.blocks import Answer, Table
from queueing_ui.kit.workspace import Workspace
from queueing_ui.reports import contents, spreadsheets


def add_option(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "-o", "--output", type=Path, help="a .csv or .xlsx file; default: CSV on standard output"
    )


def check(options: argparse.Namespace) -> None:
    if options.output and options.output.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError("--output", str(options.output), "give a name that ends in .csv or .xlsx")
    if options.output and any(options.output.resolve() == path.resolve() for path in options.files):
        raise InputError("--output", str(options.output), "that would overwrite the data; give another name")


def write(
    path: Path | None,
    answers: Sequence[Answer],
    table: Callable[[], Table],
    workspace: Workspace,
    is_quiet: bool = False,
) -> None:
    for answer in () if is_quiet else answers:
        print(answer.sentence, *answer.warnings, sep="\n", file=sys.stdout if path else sys.stderr)
    if path and path.suffix.lower() == ".xlsx":
        whole = watched(lambda: [contents.expand_folds(answer) for answer in answers])
        path.write_bytes(
            spreadsheets.workbook([*whole, contents.inputs(workspace, [each.title for each in answers])])
        )
    elif path:
        path.write_bytes(spreadsheets.table_csv(watched(table)))
    else:
        print(*spreadsheets.table_csv(watched(table)).decode("utf-8-sig").splitlines(), sep="\n")
