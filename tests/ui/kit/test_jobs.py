import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from queueing_core.base import work
from queueing_ui.kit.jobs import Jobs


def endless():
    while True:
        work.check()
        time.sleep(0.005)


def test_runs_side_by_side_share_one_job():
    jobs, calls, release = Jobs(), [], threading.Event()

    def make():
        calls.append(1)
        return release.wait()

    with ThreadPoolExecutor(8) as pool:
        found = set(pool.map(lambda _: jobs.job_for("a", 1, make, work.Work()), range(8)))
    release.set()
    assert len(found) == 1 and found.pop().result() and calls == [1]


def test_other_inputs_end_the_old_job_before_the_new_one_starts():
    jobs = Jobs()
    old = jobs.job_for("a", 1, endless, work.Work())
    assert jobs.job_for("a", 2, lambda: old.ends_within(0), work.Work()).result()
    with pytest.raises(work.Cancelled):
        old.result()


def test_a_job_that_nobody_waits_for_ends_and_is_started_afresh():
    jobs = Jobs()
    with (job := jobs.job_for("a", 1, endless, work.Work())).waited_for():
        pass
    assert job.ends_within(30)
    assert jobs.job_for("a", 1, lambda: "again", work.Work()).result() == "again"


def test_a_stopped_job_stays_stopped_until_it_is_resumed():
    jobs = Jobs()
    (job := jobs.job_for("a", 1, endless, work.Work())).stop()
    assert jobs.job_for("a", 1, str, work.Work()) is job
    job.resume()
    assert jobs.job_for("a", 1, lambda: "done", work.Work()).result() == "done"
