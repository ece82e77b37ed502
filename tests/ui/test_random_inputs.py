"""Every page under random inputs gives an answer or a refusal, never a traceback or a non-number."""

import os
from dataclasses import replace

import plotly.graph_objects as go
import pytest

from queueing_core import InputError
from queueing_core.data.files import read_file
from queueing_core.data.records import interpret
from queueing_core.data.tables import make_table
from queueing_ui.answers import (
    birth_death,
    blow_up,
    compare,
    data,
    day,
    little,
    network,
    pooling,
    simulate,
    staffing,
    topics,
    warm_up,
    what_if,
)
from queueing_ui.answers.blocks import Chart, Table
from queueing_ui.answers.measures import explain
from queueing_ui.assets import asset
from tests.ui.fuzz import random_workspace
from tests.ui.pages import NONSENSE, opened, text_of

SEEDS = range(int(os.environ.get("FUZZ_SEEDS", "6")))


def simulated(workspace):
    run = simulate.experiment(workspace)
    run.finish()
    return simulate.answer(workspace, run)


def imported(workspace):
    table = make_table(
        read_file("sample", asset(f"synthetic-{workspace.data.sample}.csv").encode()),
        "",
        workspace.data.header_row,
    )
    return data.answer(workspace, interpret(table, workspace.data.choices(table.cells.columns)), "sample")


PAGES = {
    "what_if": (what_if.answer, ("line", "target")),
    "staffing": (staffing.answer, ("line", "target", "costs")),
    "compare": (compare.answer, ("compare", "line", "target", "costs")),
    "day": (day.answer, ("day", "target", "costs")),
    "network": (network.answer, ("network", "costs")),
    "data": (imported, ("data",)),
    "simulate": (simulated, ("line", "simulate")),
    "blow_up": (blow_up.answer, ("blow_up",)),
    "pooling": (pooling.answer, ("pooling",)),
    "little": (little.answer, ("little",)),
    "warm_up": (warm_up.answer, ("line", "warm_up")),
    "birth_death": (birth_death.answer, ("birth_death",)),
}


def words_of(answer):
    words = [
        answer.sentence,
        answer.method,
        *answer.warnings,
        *(f"{f.text()} {f.trust} {f.change or ''}" for f in answer.figures),
    ]
    for block in answer.blocks:
        if isinstance(block, Chart):
            go.Figure(block.figure)  # raises on any property that Plotly does not know
            block = replace(block, figure="")
        words.append(str([block.note, block.texts()] if isinstance(block, Table) else block))
    return "\n".join(words)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("page", PAGES)
def test_an_answer_or_a_refusal(page, seed):
    make, sections = PAGES[page]
    try:
        words = words_of(topics.opened_out(make(random_workspace(seed, sections))))
    except InputError as error:
        words = explain(error)
    assert words.strip() and not NONSENSE.search(words), [
        line[:300] for line in words.splitlines() if NONSENSE.search(line)
    ]


@pytest.mark.parametrize("seed", SEEDS[: len(SEEDS) // 3])
@pytest.mark.parametrize("page", PAGES)
def test_the_controls_take_any_workspace(page, seed):
    app = opened(page, random_workspace(1000 + seed, PAGES[page][1]))
    assert text_of(app) and not NONSENSE.search(text_of(app))
