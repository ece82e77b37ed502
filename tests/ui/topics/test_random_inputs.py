"""Every page under random inputs gives an answer or a refusal, never a traceback or a non-number."""

import os
import re

import plotly.graph_objects as go
import pytest

from queueing_core import InputError
from queueing_ui.kit.blocks import Chart, Table
from queueing_ui.kit.workspace import sections_of
from queueing_ui.reports import contents
from queueing_ui.topics.line.measures import explain
from queueing_ui.workspace.topics import TOPICS
from tests.support import some_long
from tests.ui.fuzz import random_workspace
from tests.ui.pages import NONSENSE, opened, text_of

SEEDS = range(int(os.environ.get("FUZZ_SEEDS", "18")))


# The sections that are made random for each topic.
PAGES = {name: tuple(sections_of(topic.inputs)) for name, topic in TOPICS.items()} | {
    "what_if": ("line", "target"),
    "staffing": ("line", "target", "costs"),
    "compare": ("compare", "line", "target", "costs"),
    "day": ("operation", "day", "demand", "target", "costs"),
    "forecast": ("forecast", "demand", "target", "costs"),
    "hiring": ("hiring", "operation", "demand", "target", "costs"),
    "rota": ("rota", "target", "costs"),
    "backlog": ("backlog", "demand", "target", "costs"),
    "appointments": ("appointments",),
    "teams": ("teams", "target", "costs"),
    "network": ("network", "costs"),
    "data": ("data",),
    "simulate": ("line", "simulate"),
    "blow_up": ("blow_up",),
    "pooling": ("pooling",),
    "little": ("little",),
    "warm_up": ("line", "warm_up"),
    "birth_death": ("birth_death",),
}


def words_of(answer):
    assert len(answer.figures) <= 4 and len(re.findall(r"[.?](?: [A-Z“\d]|$)", answer.sentence)) <= 2, (
        answer.sentence
    )
    words = [
        answer.risk(),
        answer.sentence,
        answer.method,
        *answer.warnings,
        *(f"{f.text()} {f.trust} {f.change or ''}" for f in answer.figures),
    ]
    for block in answer.blocks:
        if isinstance(block, Chart):
            go.Figure(block.figure)  # raises on any property that Plotly does not know
            block = (block.title, block.reading)
        words.append(str([block.note, block.texts()] if isinstance(block, Table) else block))
    return "\n".join(words)


@pytest.mark.parametrize("seed", some_long(SEEDS, quick=3))
@pytest.mark.parametrize("page", PAGES)
def test_an_answer_or_a_refusal(page, seed):
    inputs = random_workspace(seed, PAGES[page]).inputs(TOPICS[page].inputs)
    try:
        words = words_of(contents.expand_folds(TOPICS[page].answer(inputs), everything=True))
    except InputError as error:
        words = explain(error)
    assert words.strip() and not NONSENSE.search(words), [
        line[:300] for line in words.splitlines() if NONSENSE.search(line)
    ]


@pytest.mark.parametrize("seed", some_long(SEEDS[: len(SEEDS) // 3], quick=2))
@pytest.mark.parametrize("page", PAGES)
def test_the_controls_take_any_workspace(page, seed):
    app = opened(page, random_workspace(1000 + seed, PAGES[page]))
    assert text_of(app) and not NONSENSE.search(text_of(app))
