"""What would each option take, cost and give?"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from queueing_core import InputError
from queueing_ui.kit.blocks import Answer, Block, weakest
from queueing_ui.kit.yardstick import Background, Standing
from queueing_ui.topics.compare import charts, tables
from queueing_ui.topics.compare.inputs import CompareInputs
from queueing_ui.topics.compare.meeting import Meeting, Pair, meeting_of
from queueing_ui.topics.compare.tables import Shown
from queueing_ui.topics.compare.verdict import verdict_of

TITLE = "Compare"
_A_BATCH = 0.3  # seconds of work before the table is drawn again
_MOST_FIGURES = 4


class CompareCase(NamedTuple):
    """The rows are `shown` as they stood when the answer was made."""

    meeting: Meeting
    shown: Sequence[Shown]
    best: int | None = None


def so_far(batches: int, inputs: CompareInputs) -> Answer | None:
    """With the rows that are known after so many `batches` of work. None once all have been shown, or
    came so quickly that they can wait for the sentence."""
    meeting = meeting_of(inputs)
    if meeting.yardstick.is_quick:
        return None
    was_slow = batches > 0 and meeting.work_for(_A_BATCH)
    if not meeting.pending and not was_slow:
        return None
    done, left = len(meeting.results), len(meeting.pending)
    found = _without_a_verdict(meeting)
    todays = list(found.case.shown[0].figures.values())  # which keep the table from jumping up the page
    return replace(
        found,
        sentence=f"Working out the options: {done} of {done + left} are ready.",
        figures=todays[:_MOST_FIGURES],
    )


def _background(meeting: Meeting) -> Background:
    try:
        background = meeting.yardstick.background(meeting.todays_inputs)
    except InputError:  # Today's row explains it
        return Background()
    today = meeting.results.get(Pair())
    if background.premises or not isinstance(today, Standing):
        return background
    return background._replace(premises=today.premises)


def _without_a_verdict(meeting: Meeting) -> Answer:
    """Its sentence is only the proviso, if there is one."""
    shown, background = tables.shown_in(meeting), _background(meeting)
    bases = [figure.basis for each in shown for figure in each.figures.values()]
    method = f"{weakest(*bases).capitalize()}. " if bases else ""
    return Answer(
        TITLE,
        background.proviso,
        method=f"{method}{background.pays_for}".strip(),
        warnings=background.warnings,
        asks=background.asks,
        premises=background.premises,
        is_example=background.is_example,
        blocks=list(filter(None, [charts.side_by_side(shown), tables.by_case(meeting)])),
        on_paper=lambda: [tables.side_by_side(shown)],
        case=CompareCase(meeting, shown),
    )


def answer(inputs: CompareInputs) -> Answer:
    meeting = meeting_of(inputs)
    meeting.work_out_all()
    found, today = _without_a_verdict(meeting), meeting.results[Pair()]
    if not isinstance(today, Standing):
        return replace(
            found, sentence="Today has no answer yet, so nothing can be set against it.", warnings=[today]
        )
    verdict, shown = verdict_of(meeting), found.case.shown
    about = next(each for each in shown if each.row.key == verdict.about.row.key)
    standings = {each.row.name: each.standing for each in shown if each.standing}
    extras = meeting.yardstick.extras(meeting.todays_inputs, standings)
    details: dict[str, Callable[[], Sequence[Block]]] = {
        "Every figure": lambda: [tables.in_numbers(meeting, shown)]
    }
    if why := tables.why_they_differ(shown):
        details[why.title] = lambda: [why]
    against = f", against {shown[0].row.name}" if about.row.option else ""
    return replace(
        found,
        sentence=f"{found.sentence} {verdict.sentence}".strip(),
        whose_figures=f"The large figures are for {verdict.about.quoted}{against}.",
        warnings=[
            *(f"“{each.row.name}” is left out. {each.note}" for each in shown if each.has_a_problem),
            *([f"{verdict.about.quoted} {proviso}."] if (proviso := verdict.about.standing.proviso) else []),
            *found.warnings,
        ],
        figures=list(about.figures.values())[:_MOST_FIGURES],
        details=details | dict(extras.details),
        check=extras.check,
        case=CompareCase(meeting, shown, verdict.best.row.key if verdict.best else None),
    )
