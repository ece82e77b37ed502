"""The runner and its memory, on a topic that counts its own work."""

from collections import Counter
from typing import NamedTuple

import pytest

from queueing_core import InputError
from queueing_ui.kit import runner
from queueing_ui.kit.blocks import Answer, Figure
from queueing_ui.kit.memory import Memory, remembered
from queueing_ui.kit.topic import Forms, Stage, Topic


class Sum(NamedTuple):
    slow: int
    quick: int = 0


@pytest.fixture
def calls():
    return Counter()


@pytest.fixture
def topic(calls):
    @remembered
    def squared(number):
        calls["squared"] += 1
        if number < 0:
            raise InputError("slow", number, "give 0 or more")
        return number**2

    def worded(label, value):
        calls[label] += 1
        return Answer("Sum", label, figures=[Figure("Total", value, "number", basis="exact")])

    return Topic(
        name="sum",
        title="Sum",
        address="sum",
        group="",
        inputs=Sum,
        first_looks=[Stage(lambda inputs: worded("rough", inputs.slow) if inputs.slow > 5 else None)],
        answer=lambda inputs: worded("final", squared(inputs.slow) + inputs.quick),
        forms=Forms(),
    )


def total(topic, inputs, baseline=None):
    return runner.final_answer(runner.Request(topic, inputs, baseline)).figures[0]


def test_a_change_repeats_only_the_work_that_reads_it(topic, calls):
    with Memory().in_use():
        assert [total(topic, Sum(3, quick)).value for quick in (0, 1, 1, 0)] == [9, 10, 10, 9]
    assert calls == {"squared": 1, "final": 2}


def test_nothing_is_kept_without_a_memory_or_between_two(topic, calls):
    total(topic, Sum(3))
    for _ in range(2):
        with Memory().in_use():
            total(topic, Sum(3))
    assert calls["squared"] == 3


def test_a_refusal_is_remembered_too(topic, calls):
    with Memory().in_use():
        for quick in range(3):
            with pytest.raises(InputError, match="give 0 or more"):
                total(topic, Sum(-1, quick))
    assert calls["squared"] == 1


def test_the_baseline_is_worked_out_once_however_many_changes_follow(topic, calls):
    baseline = runner.Baseline(Sum(2), "Today")
    with Memory().in_use():
        changes = [total(topic, Sum(slow), baseline).change for slow in (3, 4, 1)]
    assert changes == ["+5", "+12", "-3"] and calls["squared"] == 4


def test_a_first_look_comes_first_unless_it_has_nothing_to_show_or_the_last_is_known(topic):
    with Memory().in_use():
        assert runner.soonest(runner.Request(topic, Sum(3))).stage == 1
        assert runner.soonest(runner.Request(topic, Sum(9))).answer.sentence == "rough"
        assert runner.latest_known(topic, Sum(9)) == 0
        total(topic, Sum(9))
        assert runner.latest_known(topic, Sum(9)) == 1


def test_a_drags_frames_read_the_visitors_memory_and_displace_nothing(topic, calls):
    visitors = Memory()
    with visitors.in_use():
        total(topic, Sum(3))
    with Memory(behind=visitors).in_use():
        for slow in (3, 4, 5, 6):
            total(topic, Sum(slow))
    with visitors.in_use():
        total(topic, Sum(3))
    assert calls["squared"] == 4
