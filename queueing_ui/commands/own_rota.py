"""A rota that the user has: `inspect --as rota`, and `rota --check`."""

import argparse
import json
import sys
from collections import Counter
from pathlib import Path
from typing import Any

from queueing_core import InputError
from queueing_core.data import ReadRota
from queueing_core.text import if_readable, read_rota_cell
from queueing_ui.commands import files, lists
from queueing_ui.kit.entry import columns_in_words
from queueing_ui.kit.numbers import counted
from queueing_ui.kit.workspace import Workspace
from queueing_ui.topics.rota import own_rota, shortage, stored
from queueing_ui.topics.rota.case import RotaCase
from queueing_ui.topics.rota.own_rota import ROTA_ENTRY

_COLUMN = "--rota-column"


def add_reading_options(command: argparse.ArgumentParser) -> None:
    repeated: dict[str, Any] = {"type": files.pair, "action": "append", "default": []}
    command.add_argument(
        "--code", metavar="CODE=TIMES", help="what a rota's code means, as E=7-15 or X=off", **repeated
    )
    meanings = ", ".join(lists.meanings_of(ROTA_ENTRY))
    command.add_argument(
        _COLUMN, metavar="MEANING=NAME", help=f"what a rota's column is: {meanings}", **repeated
    )


def _question(code: str, days: int) -> str:
    return f"What does “{code}” mean? It is on {counted(days, 'day')}. (Answer with --code '{code}=TIMES'.)"


def _with_codes(rota: ReadRota, codes: list[tuple[str, str]]) -> ReadRota:
    means = {stored.plain_code(code): text for code, text in codes}
    entries = [
        each._replace(text=means.get(stored.plain_code(each.text), each.text)) for each in rota.entries
    ]
    return rota._replace(entries=tuple(entries))


def inspect(options: argparse.Namespace) -> None:
    if len(options.files) > 1:
        raise InputError("FILE", ..., "give one rota at a time")
    [path] = options.files
    reading = lists.reading_of(path, ROTA_ENTRY, options.rota_column, _COLUMN)
    rota = _with_codes(ROTA_ENTRY.entered(reading, str(path)).whole, options.code)
    unknown = Counter(each.text for each in rota.entries if if_readable(read_rota_cell, each.text) is None)
    questions = [] if options.accept else lists.doubts_in(reading)
    questions += [_question(code, days) for code, days in unknown.most_common()]
    notes = list(dict.fromkeys([*columns_in_words(reading), *reading.left_out, *rota.remarks]))
    if not options.json:
        print(*questions, own_rota.in_words(rota), *notes, sep="\n")
        return
    shifts, hours = own_rota.shifts_and_hours(rota)
    found = {"people": len(rota.people), "shifts": shifts, "hours": round(hours, 6)}
    print(json.dumps(found | {"questions": questions, "notes": notes}, indent=2))


def with_the_rota(workspace: Workspace, path: Path, options: argparse.Namespace) -> Workspace:
    entered = lists.entered_from(
        path, own_rota.entry_for(workspace), options.rota_column, _COLUMN, options.accept
    )
    print(f"{path.name}: {entered.summary}", file=sys.stderr)
    weeks = workspace.as_change("rota.weeks")
    first_date = vars(options).get("rota.first_date")
    workspace = own_rota.with_the_rota(workspace, entered.whole).changed("rota", weeks=weeks)
    if first_date and any(run.holds(stored.date_of(first_date)) for run in stored.runs_in(workspace.rota)):
        workspace = workspace.changed("rota", first_date=first_date)
    return workspace


def knowing_the_codes(workspace: Workspace, options: argparse.Namespace) -> Workspace:
    if options.code:
        workspace = workspace.with_sections(rota=own_rota.knowing(workspace.rota, dict(options.code)))
    if unknown := stored.unknown_codes(workspace.rota):
        asked = " ".join(_question(code, days) for code, days in list(unknown.items())[:8])
        raise InputError("The rota", ..., f"it cannot be judged yet. {asked.removesuffix('.)')})")
    return workspace


def figures_of(case: RotaCase) -> dict[str, Any]:
    """Over all its days."""
    level = case.overall("service_level")
    return {
        "service_level": 0.0 if level is None and case.outcomes else level,
        "paid_hours": round(case.rota.paid_hours, 6),
        "hours_short": case.hours_short,
        "broken": shortage.broken_rules(case),
    }
