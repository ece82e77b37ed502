import numpy as np
import pytest

from queueing_core import (
    InputError,
    Network,
    Node,
    Shift,
    Station,
    Target,
    plan_day,
    plan_shifts,
    simulate,
    solve,
    solve_network,
)
from queueing_core.base import limits, work
from queueing_core.models import transient_kernel
from queueing_core.simulation import Experiment, System, stop_for

LINE = Station(arrival_rate=2, service_rate=3)
LOOP = Network(
    nodes=[Node(name="a", service_rate=1), Node(name="b", service_rate=2)],
    routing=[("a", "b", 1), ("b", "a", 1)],
    population=5,
)
LONG_CALLS = {
    "simulate": lambda: simulate(LINE),
    "plan_day": lambda: plan_day(
        arrival_rates=[5, 9], service_rate=1, interval=1, target=Target(max_p_wait=0.2)
    ),
    "plan_shifts": lambda: plan_shifts(
        needed=[1, 2, 1], shifts=[Shift(name="A", length=2, cost=1)], interval=1
    ),
    "solve_network": lambda: solve_network(LOOP),
}


class CancelledAt(work.Work):
    """Work that is cancelled once it has reported this much, and remembers each report."""

    def __init__(self, limit):
        self.limit, self.reports = limit, []
        super().__init__()

    @property
    def cancelled(self):
        self.reports.append(self.share)
        return self.share >= self.limit


@pytest.mark.parametrize("call", LONG_CALLS.values(), ids=LONG_CALLS)
def test_long_calls_can_be_cancelled(call):
    with work.doing(CancelledAt(0)), pytest.raises(work.Cancelled):
        call()


def test_progress_only_rises_and_stays_within_the_whole():
    with work.doing(watched := CancelledAt(2)):
        LONG_CALLS["plan_day"]()
    assert watched.reports == sorted(watched.reports) and 0.5 < watched.reports[-1] <= 1


def test_a_cancelled_experiment_goes_on_to_the_same_result():
    whole, broken = (Experiment(System(stops=(stop_for(LINE),)), 50_000, 1) for _ in range(2))
    with work.doing(CancelledAt(0.3)), pytest.raises(work.Cancelled):
        broken.finish()
    assert 0 < broken.summary().customers < 50_000
    assert broken.finish().performance() == whole.finish().performance()


def test_the_compiled_chain_heeds_the_flag():
    rates, start = (2.0, 3.0, 1.0, 0.0, 0.0, np.inf), np.ones(1)
    firsts = [
        transient_kernel.advance(0, start, rates, 5.0, 0, np.array([flag]))[0] for flag in (False, True)
    ]
    assert firsts == [0, -1]


def test_a_page_refuses_a_chain_too_wide_for_a_shared_server():
    crowd = Station(arrival_rate=100, service_rate=2, servers=3, mean_patience=1e10 / 60)
    with (
        work.doing(work.Work(most_states=limits.MAX_PAGE_STATES)),
        pytest.raises(InputError, match="2,200,000"),
    ):
        solve(crowd)
    assert solve(crowd).p_abandon == pytest.approx(0.94)
