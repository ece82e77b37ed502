import numpy as np
import pytest
from pytest import approx
from scipy import linalg

from queueing_core import Station
from queueing_core.models import line_under_overload
from queueing_ui.topics.lessons import blow_up, frames, pooling
from queueing_ui.topics.lessons.inputs import BlowUp, Pooling


@pytest.mark.parametrize(("topic", "lesson"), [(blow_up, BlowUp), (pooling, Pooling)])
def test_each_frame_says_what_the_page_would(topic, lesson):
    picture = topic.picture(lesson())
    for load in (0.01, 0.57, 0.99, 1.0, 1.2):
        frame = picture.frames[frames.STOPS.index(load)]
        assert frame.sentence == topic.answer(lesson(load=load)).sentence and frame.panel == (load >= 1)


def test_the_marks_are_the_textbook_values():
    assert [label for *_, label in blow_up.picture(BlowUp()).frame_at(0.8).marks] == ["2.4", "4", "8.8"]
    waits = blow_up.picture(BlowUp(measure="Wq")).frame_at(0.8)
    assert [label for *_, label in waits.marks] == ["12 min", "24 min", "1 h"]
    empty = blow_up.picture(BlowUp(measure="p0", servers=2)).frame_at(2 / 3)
    assert [label for *_, label in empty.marks[:2]] == ["33%", "20%"]


@pytest.mark.parametrize("rate", [1, 1.1])
def test_the_growing_line_is_near_the_exact_chain(rate):
    states, rises = np.arange(400), np.full(399, rate)
    generator = np.diag(rises, 1) + np.diag(np.ones(399), -1)
    chances = linalg.expm(600 * (generator - np.diag(generator.sum(axis=1))))[1]
    found = line_under_overload(Station(arrival_rate=rate, service_rate=1), np.array([600]))
    assert found[0] == approx(chances @ np.maximum(states - 1, 0), rel=0.06)


def test_a_second_skill_brings_most_of_the_gain():
    [chart] = pooling.answer(Pooling(servers=15, load=14 / 15)).details[
        "A little flexibility goes a long way"
    ]()
    separate, two, _, pooled = chart.figure["data"][0]["y"]
    assert pooled < two < pooled + 0.1 * (separate - pooled)
