"""The five lessons."""

from dataclasses import replace
from functools import partial

from queueing_core.text import if_readable, read_length, read_rate
from queueing_ui.kit.blocks import Changes
from queueing_ui.kit.starts import Start, ask
from queueing_ui.kit.topic import FOR_TEACHERS, OF_ITS_OWN_PAGE, Example, Topic
from queueing_ui.topics.lessons import birth_death, blow_up, forms, little, pooling, warm_up
from queueing_ui.topics.lessons.inputs import (
    DOCTOR,
    BirthDeathInputs,
    BlowUpInputs,
    LittleInputs,
    PoolingInputs,
    WarmUpInputs,
)
from queueing_ui.topics.line.inputs import SERVICE_RATE
from queueing_ui.topics.line.questions import in_the_words_of, rate_question


def _service(text: str) -> Changes:
    """A time, or a rate that names its period."""
    rate = if_readable(read_rate, text)
    if if_readable(read_length, text) is not None or not (rate and rate.seconds):
        return _SERVICE_TIME.read(text)
    per_second = replace(SERVICE_RATE, label=_SERVICE_TIME.label).check(rate.number / rate.seconds)
    return {"line.service_seconds": 1 / per_second, "line.service_as": "rate"}


_SERVICE_TIME = ask(WarmUpInputs, "Service time, or rate", "30 s, or 2 a minute", "line.service_seconds")
_CLASS = Start(
    name="class",
    place=90,
    goal="Teach a class",
    questions=(
        rate_question("Arrivals per minute", "5", "minute"),
        _SERVICE_TIME._replace(read=_service),
        ask(WarmUpInputs, "Servers", "3", "line.servers"),
    ),
    plan=partial(in_the_words_of, "class"),
    story="Your line is in all five lessons of the Teaching menu. What if has its figures and the working.",
)
BLOW_UP = Topic(
    name="blow_up",
    title=blow_up.TITLE,
    address="blow-up",
    group=FOR_TEACHERS,
    has_symbols=True,
    inputs=BlowUpInputs,
    answer=blow_up.answer,
    follows_a_drag=True,
    forms=forms.BLOW_UP,
    starts=[_CLASS],
    report=OF_ITS_OWN_PAGE,
    examples=(
        Example(
            "Classroom",
            "The blow-up",
            "One server handles 10 an hour. Demand starts at 5 and grows by a fifth at a time.",
            {"blow_up": {"load": 0.864}},
        ),
    ),
)
POOLING = Topic(
    name="pooling",
    title=pooling.TITLE,
    address="pooling",
    group=FOR_TEACHERS,
    has_symbols=True,
    inputs=PoolingInputs,
    answer=pooling.answer,
    follows_a_drag=True,
    forms=forms.POOLING,
    report=OF_ITS_OWN_PAGE,
    examples=(
        Example(
            "Classroom",
            "Three servers or one fast one",
            "Five customers a minute meet three servers who handle two each, or one who handles six.",
            {"pooling": {}},
        ),
    ),
)
LITTLE = Topic(
    name="little",
    title=little.TITLE,
    address="little",
    group=FOR_TEACHERS,
    has_symbols=True,
    inputs=LittleInputs,
    answer=little.answer,
    forms=forms.LITTLE,
    report=OF_ITS_OWN_PAGE,
    examples=(
        Example(
            "Health",
            "Doctor's appointments",
            "A patient is due every 10 minutes. Most take 9 and one in ten takes 12, "
            "so the doctor is 93% busy in the long run. Here are five of them.",
            {"little": DOCTOR},
        ),
        Example(
            "Classroom",
            "A sample path",
            "Five customers and one server, watched for 20 minutes.",
            {"little": {}},
        ),
    ),
)
WARM_UP = Topic(
    name="warm_up",
    title=warm_up.TITLE,
    address="warm-up",
    group=FOR_TEACHERS,
    has_symbols=True,
    inputs=WarmUpInputs,
    answer=warm_up.answer,
    follows_a_drag=True,
    forms=forms.WARM_UP,
    report=OF_ITS_OWN_PAGE,
)
BIRTH_DEATH = Topic(
    name="birth_death",
    title=birth_death.TITLE,
    address="birth-death",
    group=FOR_TEACHERS,
    has_symbols=True,
    inputs=BirthDeathInputs,
    answer=birth_death.answer,
    forms=forms.BIRTH_DEATH,
    report=OF_ITS_OWN_PAGE,
    examples=(
        Example(
            "Classroom",
            "Balking",
            "Half are put off by one person inside, three quarters by two, and everyone by three.",
            {"birth_death": {}},
        ),
    ),
)
