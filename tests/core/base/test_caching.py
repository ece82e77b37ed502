import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from queueing_core.base import cached_property


def test_two_instances_work_at_the_same_time_and_each_only_once():
    both_are_working, worked = threading.Barrier(2, timeout=30), []

    @dataclass(frozen=True)
    class Search:
        visitor: str

        @cached_property
        def result(self):
            both_are_working.wait()
            worked.append(self.visitor)
            return self.visitor.upper()

    searches = [Search("a"), Search("b")]
    with ThreadPoolExecutor(2) as threads:
        assert list(threads.map(lambda search: search.result, searches)) == ["A", "B"]
    assert [search.result for search in searches] == ["A", "B"] and sorted(worked) == ["a", "b"]
