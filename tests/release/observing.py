"""What a program can see of a call or a command, as plain JSON. The recordings were made with this too."""

import contextlib
import csv
import inspect
import io
import json
import re
import zipfile
from collections.abc import Mapping
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd

import queueing_core
from queueing_ui.commands.main import main
from queueing_ui.kit.option import Option, Tried, applied
from queueing_ui.workspace.topics import TOPICS, YARDSTICKS

_METHODS = {
    "probabilities": (4,),
    "service_level": (0.25,),
    "wait_quantile": (0.9,),
    "time_quantile": (0.9,),
    "basis_of": ("Wq",),
    "half_width_at": ("service_level", 0.25),
}


def plain(value):
    """Any result as JSON: an object becomes its public members, and a table its columns in order."""
    if isinstance(value, np.generic | np.ndarray):
        return value.tolist()
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, pd.DataFrame):
        table = {"columns": list(value), "values": value.to_dict("list")}
        return table | {"index": _labels(value.index), "attrs": plain(value.attrs)}
    if isinstance(value, pd.Series):
        return {"name": value.name, "index": _labels(value.index), "values": value.tolist()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, Mapping):
        return {name: plain(item) for name, item in value.items()}
    members = {}
    for name in dir(value):
        member = None if name.startswith("_") else getattr(value, name)
        if callable(member) and name in _METHODS:
            members[name] = plain(member(*_METHODS[name]))
        elif not callable(member) and not name.startswith("_"):
            members[name] = plain(member)
    return members


def _labels(index):
    return {"name": index.name, "labels": [str(label) for label in index]}


def outcome_of(call):
    try:
        return plain(eval(call, {name: getattr(queueing_core, name) for name in queueing_core.__all__}))
    except ValueError as error:
        named = {name: getattr(error, name, None) for name in ("field", "growth_rate", "min_servers")}
        return {"raises": type(error).__name__, "has_remedy": bool(error.remedy), **named}


def parameters_of(name):
    return [
        {"name": each.name, "kind": each.kind.name, "default": repr(each.default)}
        for each in inspect.signature(getattr(queueing_core, name)).parameters.values()
    ]


def run(arguments):
    """The exit status and standard output."""
    printed = io.StringIO()
    with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(io.StringIO()):
        try:
            status = main(arguments)
        except SystemExit as stop:
            status = stop.code
    return status, printed.getvalue()


def flags_of(command):
    return sorted(set(re.findall(r"(?<![\w-])--?[a-z][\w-]*", run([*command.split(), "--help"])[1])))


def output_of(arguments, folder):
    """JSON whole; of a workbook, its sheets; of a CSV file, its columns and what was planned or forecast."""
    arguments = [part.replace("OUT", str(folder)) for part in arguments]
    status, printed = run(arguments)
    if status:
        return {"status": status}
    if "--json" in arguments:
        return {"status": 0, "json": json.loads(printed)}
    if arguments[-1].endswith(".xlsx"):
        book = openpyxl.load_workbook(arguments[-1])
        tables = [name for name in ("Intervals", "Schedule", "Periods") if name in book]
        sheets = {name: {"columns": list(next(book[name].values))} for name in tables}
        return {"status": 0, "sheets": dict.fromkeys(book.sheetnames, True) | sheets}
    if arguments[0] not in ("plan", "forecast", "rota"):
        return {"status": 0, "prints": bool(printed)}
    if arguments[-1].startswith(str(folder)):
        printed = Path(arguments[-1]).read_text(encoding="utf-8-sig")
    header, *rows = csv.reader(printed.splitlines())
    if arguments[0] == "rota":
        return {"status": 0, "columns": header} | _shifts_in(rows, arguments)
    found = {"status": 0, "columns": header, "starts": [row[0] for row in rows]}
    if arguments[0] == "forecast":
        return found | {"mean": [float(row[1]) for row in rows]}
    return found | {
        "arrivals": [float(row[1]) for row in rows],
        "servers": [int(row[2]) for row in rows],
        "people": [int(row[3]) for row in rows],
    }


def _shifts_in(rows, arguments):
    """Several rotas may be as good as each other, so only one that was changed by hand is kept whole."""
    found = {"dates": sorted({row[1] for row in rows})}
    if "--people" in arguments:
        found = {"names": sorted({row[0] for row in rows})}
    if any("by-hand" in part for part in arguments):
        found["shifts"] = sorted(row[:5] for row in rows)
    if "--calendars" in arguments:
        found["calendars"] = sorted(zipfile.ZipFile(arguments[arguments.index("--calendars") + 1]).namelist())
    return found


def figures_of(workspace, page):
    """The large figures of a page that has a report, by label; of Compare, those of each plan pinned."""
    if page == "compare":
        return dict(_figures_of_the_pins(workspace.plan))
    topic = TOPICS[page]
    return _by_label(topic.answer(workspace.inputs(topic.inputs)).figures) if topic.report else {}


def _figures_of_the_pins(plan):
    """The baseline among them is now Today. Any other of its name has been given a number."""
    compare = plan.compare
    pins = [Option(0, compare.showing, compare.today_name), *(each for each in compare.read() if each.name)]
    for pin in pins:
        yardstick, name = YARDSTICKS[pin.yardstick], re.sub(f"^({compare.today_name}) \\d+$", r"\1", pin.name)
        workspace, terms = applied(pin, yardstick, Tried(plan))
        standing = yardstick.standing(
            plan.inputs(yardstick.inputs), workspace.inputs(yardstick.inputs), terms
        )
        yield f"{pin.yardstick}: {name}", _by_label(standing.figures)


def _by_label(figures):
    return {figure.label: plain(figure.value) for figure in figures}
