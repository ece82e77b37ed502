"""Seeded random workspaces: every input moved, extremes included."""

import random

from queueing_ui.kit.option import Option
from queueing_ui.topics.compare.editing import on_offer
from queueing_ui.topics.compare.meeting import yardstick_in_use
from queueing_ui.topics.operation.setup import setup_of
from queueing_ui.workspace.sections import DEFAULT, SPECS
from queueing_ui.workspace.topics import EXAMPLES, YARDSTICKS

AWKWARD = ["=1+1", "<b>x</b>", "$5 or $6", "Zürich 窓口", "", "a|b *c* :smile:"]
# These only make a run longer.
_HELD = {
    "simulate.customers": [100, 5000],
    "simulate.precision": [None, 0.9],
    "day.solver_seconds": [0.5],
    "data.layout": [""],
    "compare.showing": ["line"] * 8 + ["year", "year", "day", "network", "<b>"],
    "compare.held": [()],
    "compare.options": [()],
    "rota.first_date": [None, "2027-01-06", "0001-01-01"],
    "backlog.first_date": [None, None, "2027-01-09", "0001-01-01"],
    "backlog.by": [None, "1 min", "3 working days", "26 weeks", "5 years", "6 years", "2020-01-01"],
    "backlog.deadline": [None, "1 min", "24 h", "2 working days", "18 weeks", "5 years"],
    "backlog.extra_for": [None, "2 h", "4 weeks"],
    "rota.shifts": [()],
    "rota.absences": [()],
    "rota.codes": [(), [("E", "7-15")]],
    "rota.sent": [()],
    "rota.zone": [None, "Europe/London"],
    "rota.changes_from": [None, "2027-01-06"],
    "rota.breaks": [None, None, "2 x 15 min"],
    "rota.roles": [None, "1 supervisor whenever open"],
    "rota.weekend_every": [None, None, 1, 2],
    "rota.weeks": [None, None, 2],
    "rota.planned_on": [None, "2026-03-04"],
    "backlog.planned_on": [None, "2026-03-04"],
    "operation.hours": [
        None,
        None,
        "Mon-Fri 9-17",
        "24/7",
        "Tue-Sat 22-06",
        "Mon-Fri 8-12 13:10-18, Sun 10-10:05",
    ],
    "demand.hours": [None, "Mon-Fri 6-18"],
    "demand.days": [
        *[()] * 4,
        [("2027-01-04", "5", "4", "7")],
        [("2027-01-04", "50", "40", "70", "1.1", "0 3 5 1")],
    ],
    "forecast.country": ["", "", "US", "gb-eng", "", "<b>"],
    "line.phases": ["1 40%; 3", "2; 1 10%; 30", "1 40%; 3", "soon"],
    "hiring.ramp": ["0%, 60%, 90%", "", "50", "1 1 100 0", "120%"],
    "hiring.source": ["level"] * 4 + ["table", "forecast"],
    "forecast.so_far": ["", "30 41 52", "0"],
}


def value_for(spec, usual, rng):
    if spec.blank and rng.random() < 0.3:
        return None
    match spec.kind:
        case "flag":
            return rng.random() < 0.5
        case "choice":
            return rng.choice(list(spec.choices))
        case "text":
            return rng.choice(AWKWARD)[: int(min(spec.high, 80))]
        case "table":
            return _table(spec, usual, rng)
        case "clock":
            return rng.randrange(25) * 3600
    high = 1 if spec.kind == "share" and spec.high > 1000 else spec.high
    ordinary = (usual or {"time": 60, "share": 0.3, "whole": 6}.get(spec.kind, 1)) * rng.lognormvariate(
        0, 0.8
    )
    value = min(max(rng.choice([spec.low, high, 1000, *[ordinary] * 7]), spec.low), high)
    return round(value) if spec.kind == "whole" else value


def _table(spec, usual, rng):
    rows = [list(row) for row in usual] or [[""] * len(spec.columns)]
    for _ in range(rng.choice([1, 1, 3])):
        place = rng.randrange(len(spec.columns))
        column = list(spec.columns.values())[place]
        rng.choice(rows)[place] = rng.choice([*[column.write(value_for(column, None, rng))] * 6, "", "-3"])
    return rows[: rng.choice([len(rows)] * 6 + [0, 1])]


def _usual(workspace, path):
    return workspace.get(path) or (setup_of(DEFAULT).table if path == "demand.table" else workspace.get(path))


def _with_random_options(workspace, rng):
    yardstick = yardstick_in_use(workspace, YARDSTICKS)
    offered, compare = on_offer(workspace, yardstick), workspace.compare
    for name in rng.sample([name for name in AWKWARD if name], rng.randrange(4)):
        said = {}
        for change in rng.sample(offered[:9], 2) + rng.sample(offered, rng.randrange(2)):
            value = value_for(change.spec, None, rng)
            said[change.name] = rng.choice(
                [*[change.example] * 4, change.spec.describe(value), "-100%", "soon"]
            )
        compare = compare.adding(Option(0, yardstick.name, name, said=tuple(said.items())))
    return workspace.with_sections(compare=compare)


def random_workspace(seed, sections):
    rng = random.Random(seed)
    examples = [example for example in EXAMPLES.values() if sections[0] in example.sections]
    workspace = rng.choice(examples).applied_to(DEFAULT) if examples else DEFAULT
    for path, spec in SPECS.items():
        section, name = path.split(".")
        if section in sections and (path in _HELD or rng.random() < 0.25):
            value = (
                rng.choice(_HELD[path]) if path in _HELD else value_for(spec, _usual(workspace, path), rng)
            )
            workspace = workspace.changed(section, **{name: value})
    return _with_random_options(workspace, rng) if "compare" in sections else workspace
