"""Work on its own thread, which whoever wants its result waits for."""

import contextvars
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, Generic, TypeVar

from queueing_core import InputError
from queueing_core.base import work

Result = TypeVar("Result")
GRACE_SECONDS = 0.5  # for a rerun to take over the waiting
COMPILING = work.Work()  # it has a text while the kernels are compiled, just after installing


class Job(Generic[Result]):
    """It starts once the job that it comes `after` has ended, so the two never hold memory together."""

    _result: Result

    def __init__(
        self, key: object, make: Callable[[], Result], progress: work.Work, after: "Job[Any] | None" = None
    ) -> None:
        self.key, self.progress = key, progress
        self.stopped_by_user = False
        self._error: BaseException | None = None
        self._ended, self._lock, self._waiters = threading.Event(), threading.Lock(), 0
        earlier = after._ended if after else None
        context = contextvars.copy_context()  # which says whose memory is in use
        threading.Thread(target=context.run, args=(self._run, make, earlier), daemon=True).start()

    def _run(self, make: Callable[[], Result], earlier: threading.Event | None) -> None:
        try:
            if earlier:
                earlier.wait()
            with work.doing(self.progress):
                work.check()
                self._result = make()
        except (InputError, work.Cancelled) as error:
            self._error = error.with_traceback(None)  # whose frames would keep their arrays alive
        except Exception as error:
            self._error = error
        finally:
            self._ended.set()

    def ends_within(self, seconds: float | None) -> bool:
        return self._ended.wait(seconds)

    def result(self) -> Result:
        self._ended.wait()
        if self._error:
            raise self._error
        return self._result

    @property
    def is_abandoned(self) -> bool:
        return self.progress.cancelled and not self.stopped_by_user

    def stop(self) -> None:
        if not self._ended.is_set():
            self.stopped_by_user = True
            self.progress.cancel()

    def resume(self) -> None:
        """The next to ask for it gets a new job."""
        self.stopped_by_user = False

    @contextmanager
    def waited_for(self) -> Iterator[None]:
        """A job that nobody is waiting for any more is cancelled."""
        with self._lock:
            self._waiters += 1
        try:
            yield
        finally:
            with self._lock:
                self._waiters -= 1
            if not self._ended.is_set():
                timer = threading.Timer(GRACE_SECONDS, self._cancel_if_unwanted)
                timer.daemon = True
                timer.start()

    def _cancel_if_unwanted(self) -> None:
        with self._lock:
            if not self._waiters and not self._ended.is_set():
                self.progress.cancel()


class Jobs:
    """One visitor's latest job of each name, which bounds both the memory and the threads."""

    def __init__(self) -> None:
        self._latest: dict[str, Job[Any]] = {}
        self._lock = threading.Lock()

    def job_for(self, name: str, key: object, make: Callable[[], Result], progress: work.Work) -> Job[Result]:
        """The job of this name if it has the same key, else a new one in its place."""
        with self._lock:
            job = self._latest.get(name)
            if job is None or job.key != key or job.is_abandoned:
                if job:
                    job.progress.cancel()
                job = self._latest[name] = Job(key, make, progress, after=job)
            return job

    def forget(self, name: str) -> None:
        with self._lock:
            self._latest.pop(name, None)

    def cancel_all(self) -> None:
        with self._lock:
            for job in self._latest.values():
                job.progress.cancel()
