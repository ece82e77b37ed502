import numpy as np
import pytest
from pytest import approx
from scipy import linalg

from queueing_core import Station
from queueing_core.models import line_under_overload
from queueing_ui.kit.blocks import Table
from queueing_ui.reports import contents
from queueing_ui.topics.lessons import blow_up, pooling
from queueing_ui.topics.lessons.inputs import (
    RATES,
    BirthDeathInputs,
    BlowUp,
    BlowUpInputs,
    LittleInputs,
    Pooling,
    PoolingInputs,
)
from queueing_ui.topics.line.inputs import Line
from queueing_ui.workspace.sections import DEFAULT
from queueing_ui.workspace.topics import STARTS, TOPICS
from tests.ui.pages import begun
from tests.ui.today.visitor import Visitor
from tests.ui.topics.test_asking import values_of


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


LESSONS = ("blow_up", "pooling", "little", "warm_up", "birth_death")
OWN_LINE = DEFAULT.changed("line", period="hour", arrival_rate=9, service_seconds=600, servers=2)


def tables_of(answer):
    return {block.title: block for block in answer.blocks if isinstance(block, Table)}


def test_the_load_follows_the_rates_until_its_own_slider_is_moved():
    visitor = Visitor("pooling").type("pooling.arrival_rate", "6").type("pooling.service_rate", "4")
    assert visitor.shown_in("pooling.load") == "50%"
    assert visitor.type("pooling.servers", "2").shown_in("pooling.load") == "75%"
    assert "total time (30 s against 34 s)" in visitor.answer().sentence  # 1/2 and 4/7 of a minute
    visitor.type("pooling.load", "25%")
    assert [visitor.shown_in(f"pooling.{name}") for name in ("arrival_rate", "service_rate")] == ["2", "4"]
    assert visitor.workspace.line == DEFAULT.line


def test_every_lesson_starts_from_the_users_line():
    assert Visitor("blow_up", OWN_LINE).shown_in("blow_up.load") == "75%"
    pooled = Visitor("pooling", OWN_LINE)
    assert [pooled.shown_in(f"pooling.{name}") for name in ("arrival_rate", "service_rate")] == ["9", "6"]
    assert OWN_LINE.inputs(LittleInputs).lesson.servers == 2
    assert "average of 3.4 present" in Visitor("warm_up", OWN_LINE).answer().sentence
    averages = values_of(tables_of(Visitor("birth_death", OWN_LINE).answer())["Averages"])
    assert (averages["In the system (L)"], averages["In line (Lq)"]) == approx((24 / 7, 27 / 14))


def test_a_chain_that_is_edited_keeps_the_rest_of_the_line():
    visitor = Visitor("birth_death", OWN_LINE).edit("birth_death.rates", 0, arrival_rate="12")
    lesson = visitor.workspace.changed("line", servers=5).inputs(BirthDeathInputs).lesson
    assert [list(rates) for rates in lesson.read()] == [[12, 9, 9], [0, 6, 12]] and lesson.servers == 2


def test_a_chain_gives_its_line_and_any_chance():
    rates = RATES.check([(0, 10, 0), (1, 10, 30), (2, 20, 60), (4, 5, 60), (5, 0, 60)])
    weights = np.cumprod([1, 10 / 30, 10 / 60, 20 / 60, 20 / 60, 5 / 60])
    p = weights / weights.sum()
    workspace = DEFAULT.changed("birth_death", rates=rates, servers=2, count=3)
    tables = tables_of(Visitor("birth_death", workspace).answer())
    assert values_of(tables["Averages"])["In line (Lq)"] == approx(p[3:] @ [1, 2, 3])
    assert values_of(tables["Chances"])["3 or more present"] == approx(p[3:].sum())


def test_equal_averages_are_not_said_to_differ():
    rates = RATES.check([(0, 40, 0), (1, 40, 30), (4, 40, 60), (6, 40, 80), (20, 0, 80)])
    answer = Visitor("birth_death", DEFAULT.changed("birth_death", rates=rates, count=6)).answer()
    assert values_of(tables_of(answer)["Chances"])["6 or more present"] == approx(0.1036, abs=5e-5)
    sentence = answer.sentence
    assert sentence.count("3.045") == 2 and "They agree" in sentence


def test_teaching_a_class_leads_to_a_lesson_with_the_line():
    assert STARTS["class"].page == "blow_up" and not begun("class").line.is_example


@pytest.mark.parametrize("name", LESSONS)
def test_a_lessons_report_holds_the_lesson(name):
    titles = contents.suggested(OWN_LINE, TOPICS[name].title)
    lesson, _ = contents.answers(OWN_LINE, titles)
    assert lesson.sentence == Visitor(name, OWN_LINE).answer().sentence


def test_the_blow_up_names_the_utilization_that_its_waits_are_for():
    lesson = BlowUp(load=0.825, servers=4, service_seconds=540)
    sentence = blow_up.answer(BlowUpInputs(lesson, Line())).sentence
    assert sentence.startswith(
        "At 82.5% utilization the average wait is 8 min 15 s. At 72.5% it is 3 min 50 s"
    )


def test_pooling_says_that_it_has_more_arrivals_than_a_line_of_one_server():
    cloakroom = DEFAULT.changed("line", period="hour", arrival_rate=120, service_seconds=24, servers=1)
    visitor, said = Visitor("pooling", cloakroom), "The arrivals here are 3 times your line's 120 per hour."
    assert said in visitor.answer().method
    assert said in visitor.type("pooling.servers", "2").answer().method
    assert "arrivals here" not in visitor.type("pooling.arrival_rate", "120").answer().method
