"""Long work in a command: progress on a terminal, and an end on Ctrl-C."""

import sys
from collections.abc import Callable

from queueing_core.base import work
from queueing_ui.kit.jobs import Job, Result


def watched(make: Callable[[], Result]) -> Result:
    job = Job(None, make, work.Work("Working"))
    shown = ""
    try:
        while not job.ends_within(0.5):
            if sys.stderr.isatty():
                shown = f"{job.progress.text}: {job.progress.share:.0%}".ljust(len(shown))
                print(shown, end="\r", file=sys.stderr)
    except KeyboardInterrupt:
        job.stop()
        job.ends_within(2)
        raise
    finally:
        if shown:
            print(" " * len(shown), end="\r", file=sys.stderr)
    return job.result()
