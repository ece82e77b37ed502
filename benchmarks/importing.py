"""A large log from file to estimates, against pandas reading it and parsing its timestamps."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measuring import Row, apart, seconds

_SETUP = """
import time, pandas as pd
from queueing_core.data import choices, estimates, files, interpreting, tables
path, spelling = {path!r}, {spelling!r}
start = time.perf_counter()
"""
_OURS = """
table = tables.make_table(files.read_file("log", open(path, "rb").read()))
assert abs(estimates.estimate(interpreting.interpret(table, choices.Choices())).service.value - 180) < 3
print(time.perf_counter() - start)
"""
_PANDAS = """
table = pd.read_csv(path)
stamps = [pd.to_datetime(table[name], format=spelling) for name in ("arrival", "start", "end")]
print(time.perf_counter() - start)
"""


def _write(path, rows, spelling):
    rng = np.random.default_rng(1)
    times = np.cumsum(
        [np.cumsum(rng.exponential(20, rows)), rng.exponential(15, rows), rng.exponential(180, rows)], axis=0
    )
    stamps = {
        name: pd.to_datetime(np.round(1.7e9 + column), unit="s")
        for name, column in zip(("arrival", "start", "end"), times, strict=True)
    }
    pd.DataFrame({"id": np.arange(rows), **stamps, "queue": "Sales"}).to_csv(
        path, index=False, date_format=spelling
    )


def importing():
    with tempfile.TemporaryDirectory() as folder:
        path = str(Path(folder) / "log.csv")

        def measure(code, spelling):
            return min(apart(_SETUP.format(path=path, spelling=spelling) + code) for _ in range(3))

        for name, spelling in (("day-first", "%d/%m/%Y %H:%M:%S"), ("ISO", "%Y-%m-%d %H:%M:%S")):
            _write(path, 1_000_000, spelling)
            (ours, memory), (theirs, _) = measure(_OURS, spelling), measure(_PANDAS, spelling)
            yield Row(
                f"A million-row log, {name} dates",
                seconds(ours),
                f"pandas {seconds(theirs)}",
                ours / theirs,
                3,
                at_most=True,
            )
        _write(path, 100_000, spelling)
        (tenth, less), (_, idle) = measure(_OURS, spelling), measure("print(0)", spelling)
    yield Row(
        "Ten times the rows: time",
        seconds(ours),
        f"a tenth: {seconds(tenth)}",
        ours / tenth,
        12,
        at_most=True,
    )
    yield Row(
        "Ten times the rows: added memory",
        f"{memory - idle:.0f} MB",
        f"a tenth: {less - idle:.0f} MB",
        (memory - idle) / (less - idle),
        12,
        at_most=True,
    )
