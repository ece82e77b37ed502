"""The streams of a user's file, as the inputs of Teams."""

from collections.abc import Iterable
from dataclasses import replace

from queueing_core import InputError
from queueing_core.base import limits, work
from queueing_core.data import Choices, FileTable, estimate, interpret
from queueing_ui.kit.numbers import HOUR
from queueing_ui.kit.spec import Rows
from queueing_ui.topics.data.answer import chosen_part
from queueing_ui.topics.data.handover import service_from
from queueing_ui.topics.data.inputs import Importing
from queueing_ui.topics.teams.inputs import STREAMS


def streams_from(
    table: FileTable, choices: Choices, names: Iterable[str], settings: Importing
) -> tuple[Rows, list[str]]:
    """These streams, and those that are left out.

    Every rate is over the hours of the whole file, since a rare stream alone would seem open less.
    """
    whole = estimate(chosen_part(interpret(table, replace(choices, streams=())), settings))
    streams, left_out = [], list(names)[limits.MAX_STREAMS :]
    for name in work.steps(list(names)[: limits.MAX_STREAMS]):
        try:
            own = estimate(chosen_part(interpret(table, replace(choices, streams=(name,))), settings))
            service = service_from(own)
        except InputError:
            left_out.append(name)
            continue
        rate = float(f"{(whole.rate.value if whole.rate else 0) * own.arrivals / whole.arrivals * HOUR:.4g}")
        label = name.strip()[:70] or "Unnamed"
        streams.append(STREAMS.write_row(name=label, arrivals=rate, **service))
    if not streams:
        raise InputError(
            "Your data", ..., "no stream has both arrivals and a service time; give the service time first"
        )
    return STREAMS.check(streams), left_out
