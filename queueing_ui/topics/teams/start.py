"""“Cross-train?”: two kinds of customer, and a desk for each."""

from queueing_core import InputError
from queueing_core.text import Unreadable, read_lengths, read_named_rate
from queueing_ui.kit.blocks import Changes
from queueing_ui.kit.numbers import HOUR
from queueing_ui.kit.section import Assumed
from queueing_ui.kit.spec import SMALLEST, Spec
from queueing_ui.kit.starts import Start, StartQuestion
from queueing_ui.topics.line.questions import promise_question, while_open
from queueing_ui.topics.teams.inputs import STREAMS, TEAMS


def _stream(place: int, example: str) -> StartQuestion:
    label = f"{('One', 'The other')[place]} kind of customer, and how many an hour"

    def read(text: str) -> Changes:
        name, rate = read_named_rate(text)
        name = name[:60] or f"Kind {place + 1}"
        rate, notice = while_open(rate, name)
        an_hour = Spec(label, low=SMALLEST).check(rate.number * HOUR / (rate.seconds or HOUR))
        return {f"stream {place}": (name, an_hour), **notice}

    return StartQuestion(label, example, read)


def _time_for_each_stream(text: str) -> Changes:
    times = [Spec("Time for each", kind="time", low=SMALLEST).check(each) for each in read_lengths(text)]
    if len(times) > 2:
        raise Unreadable("The text", text, "give one time for both kinds, or one for each")
    return {"stream times": (times[0], times[-1])}


def _two_teams(answers: Changes) -> Changes:
    """One desk for the larger stream, and one for the smaller that helps it. Their sizes are left to find."""
    streams = [
        (*answers.pop(f"stream {place}"), seconds)
        for place, seconds in enumerate(answers.pop("stream times"))
    ]
    small, large = sorted(streams, key=lambda stream: stream[1])
    if small[0] == large[0]:
        raise InputError("The other kind of customer", small[0], "give it a name of its own")
    teams = [
        TEAMS.write_row(
            name=desk, own=own, people=min(round(1.3 * rate * seconds / HOUR) + 2, 2500), own_first="yes"
        )
        for desk, (own, rate, seconds) in ((f"{large[0]} only", large), ("Cross-trained", small))
    ]
    return answers | {
        "teams.streams": [
            STREAMS.write_row(name=name, arrivals=rate, service_seconds=seconds)
            for name, rate, seconds in (large, small)
        ],
        "teams.teams": Assumed(teams),
        "teams.skills": Assumed([("Cross-trained", large[0])]),
    }


START = Start(
    name="teams",
    place=70,
    goal="Cross-train?",
    questions=(
        _stream(0, "English 240"),
        _stream(1, "Spanish 60"),
        StartQuestion("Time for each", "5 min, or one for each: 4 min, 8 min", _time_for_each_stream),
        promise_question("Target", "80% in 20 s", 1.0),
    ),
    plan=lambda fresh, answers: fresh.with_changes(_two_teams(answers)),
)
