"""Day plans against the first release, each in a fresh interpreter. Times are minutes."""

import io
import subprocess
import tarfile
import tempfile

import numpy as np

from benchmarks.core import TARGET, calls
from benchmarks.measuring import ROOT, Row, apart, seconds, timed
from queueing_core import Shift, plan_day, plan_shifts
from queueing_core.day import rehearse
from queueing_core.day.day import make_day

RELEASE = "c159cf8"
_PLAN = """
import sys, time
sys.path.insert(0, {folder!r})
from queueing_core import Target, plan_day
usual = dict(service_rate=1 / 3, interval={interval}, target=Target(service_level=0.8, within={within}))
plan_day(arrival_rates=[1, 2], **usual)
began = time.perf_counter()
plan_day(arrival_rates={rates}, cyclic={cyclic}, **usual)
print(time.perf_counter() - began)
"""


def _against_release(cases):
    with tempfile.TemporaryDirectory() as released:
        archive = subprocess.run(
            ["git", "archive", RELEASE, "queueing_core"], cwd=ROOT, capture_output=True, check=True
        )
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extractall(released)
        for what, counts, goal, changes in cases:
            case = {
                "rates": (counts / 15).tolist(),
                "interval": 15,
                "within": 1 / 3,
                "cyclic": False,
            } | changes
            (ours, memory), (theirs, _) = (
                apart(_PLAN.format(folder=str(folder), **case)) for folder in (ROOT, released)
            )
            yield Row(
                what, f"{seconds(ours)}, {memory:.0f} MB", f"1.0.0 {seconds(theirs)}", theirs / ours, goal
            )


def days():
    yield from _against_release(
        [
            (
                "A repeating half-hour week, 1,000 agents",
                calls(672, 985)[::2],
                5,
                {"interval": 30, "cyclic": True},
            ),
            ("A day, 50 agents, 80% within 1 hour", calls(96, 48), 20, {"within": 60}),
            ("The same within 4 hours, repeating", calls(96, 48), 20, {"within": 240, "cyclic": True}),
        ]
    )
    day = {
        "arrival_rates": calls(96, 45) / 15,
        "service_rate": 1 / 3,
        "interval": 15,
        "service_cv": 0.5,
        "hand_back": False,
    }
    ours, plan = timed(lambda: plan_day(**day, target=TARGET), 3)
    simulating, _ = timed(
        lambda: rehearse(make_day(**day, within=TARGET.within), plan["servers"].to_numpy(), 1000), 1
    )
    yield Row(
        "A 50-agent day with cv 0.5",
        seconds(ours),
        f"1,000 days simulated {seconds(simulating)}",
        ours / simulating,
        3,
        at_most=True,
    )
    needed = np.repeat(np.ceil(calls(672, 90) / 5 + 5), 3).astype(int)
    shifts = [
        Shift(name=f"{hours} h", length=hours, pause=0.5, cost=20 * hours) for hours in (4, 6, 8, 9, 10)
    ]
    took, schedule = timed(
        lambda: plan_shifts(needed=needed, shifts=shifts, interval=1 / 12, cyclic=True, time_limit=5), 1
    )
    yield Row(
        "Shifts for a five-minute week, limit 5 s", f"{seconds(took)}, within {schedule.gap:.1%} of the bound"
    )


def large_week():
    yield from _against_release([("A week, 3,000 agents", calls(672, 2985), 10, {})])
