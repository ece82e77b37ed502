"""What if."""

from functools import partial

from queueing_ui.kit.forms import (
    Fold,
    next_step,
)
from queueing_ui.kit.starts import Start, ask
from queueing_ui.kit.topic import (
    HOW_MANY,
    Forms,
    Report,
    Stage,
    Topic,
    pinned_for,
)
from queueing_ui.topics.line import answer, forms, glossary
from queueing_ui.topics.line.answer import LineInputs
from queueing_ui.topics.line.examples import EXAMPLES
from queueing_ui.topics.line.levers import AS_SHOWN
from queueing_ui.topics.line.measures import TITLES
from queueing_ui.topics.line.questions import in_the_words_of, rate_question
from queueing_ui.topics.operation.forms import offer_the_busiest_hour, put_aside

_ask = partial(ask, LineInputs)
_MORE_SETTINGS = (
    "line.patience_seconds",
    "line.timeout_seconds",
    forms.retries,
    "line.arrival_cv",
    "line.service_shape",
    "line.service_as",
    forms.TARGET,
    forms.TOTAL_TIME,
    forms.MODEL_NAME,
    "line.trade",
    "line.customers_are",
    "line.server_is",
    "line.servers_are",
)
_CLASS = Start(
    name="class",
    place=90,
    goal="Teach a class",
    questions=(
        rate_question("Arrivals per minute", "5", "minute"),
        _ask("Service time", "30 s", "line.service_seconds"),
        _ask("Servers", "3", "line.servers"),
    ),
    plan=partial(in_the_words_of, "class"),
    story="Drag the sliders. Share has a view for a slide, and the Teaching menu has five lessons.",
)

WHAT_IF = Topic(
    name="what_if",
    title=answer.TITLE,
    address="",
    group=HOW_MANY,
    inputs=LineInputs,
    first_looks=[Stage(answer.first_look)],
    answer=answer.answer,
    follows_a_drag=True,
    shows_changes=True,
    forms=Forms(
        sidebar=(
            forms.demand,
            "line.servers",
            forms.room,
            forms.population,
            forms.variability,
            Fold("More settings", _MORE_SETTINGS),
        ),
        above=(put_aside, offer_the_busiest_hour),
        what_ifs=forms.what_ifs,
        ending=(next_step("find how many you need", "staffing"),),
    ),
    pins=pinned_for("line", confirms=AS_SHOWN),
    report=Report(is_worked_on=lambda _: False),
    examples=EXAMPLES,
    starts=[_CLASS],
    glossary=glossary.tables,
    titles=TITLES,
)
