import numpy as np
import pytest
from pytest import approx
from scipy import linalg

from queueing_core import Station
from queueing_core.models import line_under_overload
from queueing_ui.topics.lessons import blow_up, pooling
from queueing_ui.topics.lessons.inputs import BlowUp, BlowUpInputs, Pooling, PoolingInputs
from queueing_ui.topics.line.inputs import Line


def marks(**settings):
    picture = blow_up.answer(BlowUpInputs(BlowUp(**settings), Line())).blocks[0]
    return [
        trace["text"][0].split(": ")[1].strip() for trace in picture.figure["data"] if trace["mode"] == "text"
    ]


def test_the_marks_are_the_textbook_values():
    assert marks(load=0.8) == ["2.4", "4", "8.8"]
    assert marks(load=0.8, measure="Wq") == ["12 min", "24 min", "1 h"]
    assert marks(load=2 / 3, measure="p0", servers=2)[:2] == ["33%", "20%"]


@pytest.mark.parametrize("rate", [1, 1.1])
def test_the_growing_line_is_near_the_exact_chain(rate):
    states, rises = np.arange(400), np.full(399, rate)
    generator = np.diag(rises, 1) + np.diag(np.ones(399), -1)
    chances = linalg.expm(600 * (generator - np.diag(generator.sum(axis=1))))[1]
    found = line_under_overload(Station(arrival_rate=rate, service_rate=1), np.array([600]))
    assert found[0] == approx(chances @ np.maximum(states - 1, 0), rel=0.06)


def test_a_second_skill_brings_most_of_the_gain():
    [chart] = pooling.answer(PoolingInputs(Pooling(servers=15, load=14 / 15), Line())).details[
        "A little flexibility goes a long way"
    ]()
    separate, two, _, pooled = chart.figure["data"][0]["y"]
    assert pooled < two < pooled + 0.1 * (separate - pooled)
