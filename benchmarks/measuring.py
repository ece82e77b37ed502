"""Timing, peers in their own environment, and the rows of the result."""

import json
import os
import statistics
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[1]


@dataclass
class Row:
    """`ratio` is how many times better we are; with `at_most`, how many times the peer's cost ours is."""

    what: str
    ours: str
    peer: str = ""
    ratio: float | None = None
    goal: float | None = None
    at_most: bool = False

    def __str__(self):
        ratio = goal = ""
        if self.ratio is not None:
            size = self.ratio if self.at_most else max(self.ratio, 1 / self.ratio)
            way = "" if self.at_most else " faster" if self.ratio >= 1 else " slower"
            ratio = f"{size:,.{2 if size < 10 else 0}f}×{way}"
        if self.goal:
            met = self.ratio <= self.goal if self.at_most else self.ratio >= self.goal
            goal = f"{'≤' if self.at_most else '≥'} {self.goal:,g}×, {'met' if met else '**missed**'}"
        return f"| {self.what} | {self.ours} | {self.peer} | {ratio} | {goal} |"


def timed(work, repeats=5):
    """The median seconds, and the result. A first call that is not timed loads and compiles."""
    result, seconds = work(), []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        seconds.append(time.perf_counter() - start)
    return statistics.median(seconds), result


def in_turns(ours, peer, repeats=5):
    """The median seconds of each."""
    pairs = [(timed(ours, 1)[0], timed(peer, 1)[0]) for _ in range(repeats)]
    return map(statistics.median, zip(*pairs, strict=True))


def peer(name, **arguments):
    command = [ROOT / ".venv-peers" / "bin" / "python", "-m", "benchmarks.peers", name]
    done = subprocess.run(
        command, input=json.dumps(arguments), stdout=subprocess.PIPE, text=True, check=True, cwd=ROOT
    )
    return json.loads(done.stdout.splitlines()[-1])


def apart(code, **environment):
    """Run code in a fresh interpreter: the number that it prints, and its peak memory in MB."""
    code += "\nprint(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    done = subprocess.run(
        [ROOT / ".venv/bin/python", "-c", code],
        stdout=subprocess.PIPE,
        check=True,
        cwd=ROOT,
        env=os.environ | environment,
    )
    number, kilobytes = done.stdout.split()[-2:]
    return float(number), float(kilobytes) / 1024


def seconds(value):
    return f"{value:.3g} s" if value >= 0.1 else f"{value * 1000:.3g} ms"


def faster(what, ours, theirs, name, goal=None):
    return Row(what, seconds(ours), f"{name} {seconds(theirs)}", theirs / ours, goal)
