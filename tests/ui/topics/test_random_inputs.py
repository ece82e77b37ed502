"""Every page under random inputs gives an answer or a refusal, never a traceback or a non-number."""

import os
import re

import plotly.graph_objects as go
import pytest

from queueing_core import InputError
from queueing_core.data.files import read_file
from queueing_core.data.interpreting import interpret
from queueing_core.data.tables import make_table
from queueing_ui.assets import asset
from queueing_ui.kit.blocks import Chart, Table
from queueing_ui.reports import contents
from queueing_ui.topics.appointments import answer as appointments
from queueing_ui.topics.appointments.inputs import AppointmentsInputs
from queueing_ui.topics.backlog import answer as backlog
from queueing_ui.topics.backlog.inputs import BacklogInputs
from queueing_ui.topics.compare import answer as compare
from queueing_ui.topics.compare.inputs import CompareInputs
from queueing_ui.topics.data import answer as data
from queueing_ui.topics.data.inputs import DataInputs
from queueing_ui.topics.day import answer as day
from queueing_ui.topics.day.inputs import DayInputs
from queueing_ui.topics.forecast import answer as forecast
from queueing_ui.topics.forecast.inputs import ForecastInputs
from queueing_ui.topics.hiring import answer as hiring
from queueing_ui.topics.hiring.inputs import HiringInputs
from queueing_ui.topics.lessons import birth_death, blow_up, little, pooling, warm_up
from queueing_ui.topics.lessons.inputs import BlowUpInputs, PoolingInputs, WarmUpInputs
from queueing_ui.topics.line import answer as what_if
from queueing_ui.topics.line.answer import LineInputs
from queueing_ui.topics.line.measures import explain
from queueing_ui.topics.network import answer as network
from queueing_ui.topics.network.inputs import NetworkInputs
from queueing_ui.topics.rota import answer as rota
from queueing_ui.topics.rota.inputs import RotaInputs
from queueing_ui.topics.simulate import answer as simulate
from queueing_ui.topics.simulate.inputs import SimulateInputs
from queueing_ui.topics.staffing import answer as staffing
from queueing_ui.topics.staffing.inputs import StaffingInputs
from queueing_ui.topics.teams import answer as teams
from queueing_ui.topics.teams.inputs import TeamsInputs
from tests.support import some_long
from tests.ui.fuzz import random_workspace
from tests.ui.pages import NONSENSE, opened, text_of

SEEDS = range(int(os.environ.get("FUZZ_SEEDS", "18")))


def simulated(workspace):
    run = simulate.experiment(workspace.inputs(SimulateInputs))
    run.finish()
    return simulate.answer(workspace.inputs(SimulateInputs), run)


def imported(workspace):
    table = make_table(
        read_file("sample", asset(f"synthetic-{workspace.data.sample}.csv").encode()),
        "",
        workspace.data.header_row,
    )
    return data.answer(
        workspace.inputs(DataInputs), interpret(table, workspace.data.choices(table.cells.columns)), "sample"
    )


PAGES = {
    "what_if": (lambda w: what_if.answer(w.inputs(LineInputs)), ("line", "target")),
    "staffing": (lambda w: staffing.answer(w.inputs(StaffingInputs)), ("line", "target", "costs")),
    "compare": (lambda w: compare.answer(w.inputs(CompareInputs)), ("compare", "line", "target", "costs")),
    "day": (lambda w: day.answer(w.inputs(DayInputs)), ("operation", "day", "coming", "target", "costs")),
    "forecast": (
        lambda w: forecast.answer(w.inputs(ForecastInputs)),
        ("forecast", "coming", "target", "costs"),
    ),
    "hiring": (
        lambda w: hiring.answer(w.inputs(HiringInputs)),
        ("hiring", "operation", "coming", "target", "costs"),
    ),
    "rota": (lambda w: rota.answer(w.inputs(RotaInputs)), ("rota", "target", "costs")),
    "backlog": (lambda w: backlog.answer(w.inputs(BacklogInputs)), ("backlog", "coming", "target", "costs")),
    "appointments": (lambda w: appointments.answer(w.inputs(AppointmentsInputs)), ("appointments",)),
    "teams": (lambda w: teams.answer(w.inputs(TeamsInputs)), ("teams", "target", "costs")),
    "network": (lambda w: network.answer(w.inputs(NetworkInputs)), ("network", "costs")),
    "data": (imported, ("data",)),
    "simulate": (simulated, ("line", "simulate")),
    "blow_up": (lambda w: blow_up.answer(w.inputs(BlowUpInputs)), ("blow_up",)),
    "pooling": (lambda w: pooling.answer(w.inputs(PoolingInputs)), ("pooling",)),
    "little": (lambda w: little.answer(w.little), ("little",)),
    "warm_up": (lambda w: warm_up.answer(w.inputs(WarmUpInputs)), ("line", "warm_up")),
    "birth_death": (lambda w: birth_death.answer(w.birth_death), ("birth_death",)),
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
    make, sections = PAGES[page]
    try:
        words = words_of(contents.expand_folds(make(random_workspace(seed, sections)), everything=True))
    except InputError as error:
        words = explain(error)
    assert words.strip() and not NONSENSE.search(words), [
        line[:300] for line in words.splitlines() if NONSENSE.search(line)
    ]


@pytest.mark.parametrize("seed", some_long(SEEDS[: len(SEEDS) // 3], quick=2))
@pytest.mark.parametrize("page", PAGES)
def test_the_controls_take_any_workspace(page, seed):
    app = opened(page, random_workspace(1000 + seed, PAGES[page][1]))
    assert text_of(app) and not NONSENSE.search(text_of(app))
