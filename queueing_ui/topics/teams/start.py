"""“Cross-train?”: two kinds of customer, a desk for each, and a cross-trained desk."""

from dataclasses import replace

from queueing_core import InputError
from queueing_core.text import MINUTE, Context, read_named_rate
from queueing_ui.kit.blocks import Changes
from queueing_ui.kit.numbers import HOUR
from queueing_ui.kit.section import in_section
from queueing_ui.kit.spec import SMALLEST, Spec
from queueing_ui.kit.starts import Start, StartQuestion
from queueing_ui.topics.line.questions import promise_question, while_open
from queueing_ui.topics.teams.inputs import STREAMS, with_a_desk_each


def _stream(place: int, example: str) -> StartQuestion:
    label = f"{('One', 'The other')[place]} kind of customer, and how many an hour"

    def read(text: str) -> Changes:
        name, rate = read_named_rate(text)
        name = name[:60] or f"Kind {place + 1}"
        rate, notice = while_open(rate, name)
        an_hour = Spec(label, low=SMALLEST).check(rate.number * HOUR / (rate.seconds or HOUR))
        return {f"stream {place}": (name, an_hour), **notice}

    return StartQuestion(label, example, read)


def _time(place: int, example: str) -> StartQuestion:
    label = f"Time to serve {('the first', 'the other')[place]} kind"
    spec = replace(STREAMS.columns["service_seconds"], label=label)
    return StartQuestion(label, example, lambda text: {f"time {place}": spec.read(text, Context(MINUTE))})


def _with_desks(answers: Changes) -> Changes:
    streams = []
    for place in (0, 1):
        name, rate = answers.pop(f"stream {place}")
        streams.append(
            STREAMS.write_row(name=name, arrivals=rate, service_seconds=answers.pop(f"time {place}"))
        )
    if streams[0].name == streams[1].name:
        raise InputError("The other kind of customer", streams[1].name, "give it a name of its own")
    return answers | in_section("teams", with_a_desk_each(STREAMS.check(streams)))


START = Start(
    name="teams",
    place=70,
    goal="Cross-train?",
    questions=(
        _stream(0, "Sales 150"),
        _time(0, "4 min"),
        _stream(1, "Support 90"),
        _time(1, "8 min"),
        promise_question("Target", "80% in 20 s", 1.0),
    ),
    plan=lambda fresh, answers: fresh.with_changes(_with_desks(answers)),
)
