"""Addresses that ask for a great deal: the memory they take, and the work that goes on after leaving."""

import os
import time
from pathlib import Path

import numpy as np
from playwright.sync_api import sync_playwright

from benchmarks.measuring import Row, seconds, timed
from queueing_core import Network, Node, solve_network
from queueing_core.networks import advice
from tests.browser.driver import CHROMIUM, QUIET, Visitor, serving

ADDRESSES = (
    "/simulate?simulate.customers=50000000&patience_seconds=600",
    "/staffing?arrival_rate=1&population=1000000&service_cv=2",
    "/?arrival_rate=100&patience_seconds=1e10",
    "/staffing?arrival_rate=100&patience_seconds=1e9",
    "/?arrival_rate=100&capacity=1000000&servers=50",
    "/simulate?arrival_rate=100&simulate.customers=50000000&simulate.order=priority",
    "/?arrival_rate=900000&servers=1000000&service_cv=2&patience_seconds=60",
    "/day?day.scale=100&day.cyclic=true&day.whole_day=true&target.within_seconds=3600",
)
_PATIENCE = 12  # seconds that the visitor stays


def _cpu_seconds(process):
    fields = Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def _peak_megabytes(process):
    return int(Path(f"/proc/{process.pid}/status").read_text().split("VmHWM:")[1].split()[0]) / 1024


def long_work():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET).new_context()
        for address in ADDRESSES:
            with serving() as server:
                user = Visitor(browser, server.url).open("/simulate")  # which loads the kernels
                at_rest = _peak_megabytes(server)
                user.page.goto(server.url + address)
                time.sleep(_PATIENCE)
                state = "still working" if user.page.get_by_role("progressbar").count() else "done"
                user.page.close()
                at_leaving = _cpu_seconds(server)
                time.sleep(3)
                yield Row(
                    f"`{address}`, left after {_PATIENCE} s",
                    f"{state}; {_peak_megabytes(server):.0f} MB at most, {at_rest:.0f} at rest; "
                    f"{_cpu_seconds(server) - at_leaving:.2f} s of CPU after leaving",
                )


def closed_network():
    rng = np.random.default_rng(0)
    names = [f"s{place}" for place in range(200)]
    for what, rates in (("alike", np.ones(200)), ("unlike", rng.uniform(1, 2, 200))):
        nodes = [
            Node(name=name, service_rate=rate, servers=3) for name, rate in zip(names, rates, strict=True)
        ]
        ring = [(name, names[place - 1], 1) for place, name in enumerate(names)]
        network = Network(nodes=nodes, routing=ring, population=10_000)
        solving = timed(lambda network=network: solve_network(network), 1)[0]
        spending = timed(
            lambda network=network: advice.spend(network, names[:4], 2, lambda way: solve_network(way).Wq), 1
        )[0]
        yield Row(
            f"A closed network of 200 {what} stations and 10,000 customers",
            f"{seconds(solving)}; {seconds(spending)} to spread a budget",
        )
