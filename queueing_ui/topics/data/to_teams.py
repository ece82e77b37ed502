"""The streams of a user's file, as the inputs of Teams."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from queueing_core import InputError
from queueing_core.base import limits, work
from queueing_core.data import Choices, FileTable, estimate, interpret
from queueing_ui.kit.numbers import HOUR
from queueing_ui.topics.data.answer import chosen_part
from queueing_ui.topics.data.handover import service_from
from queueing_ui.topics.data.inputs import Importing
from queueing_ui.topics.teams.inputs import STREAMS, with_a_desk_each


def teams_from(
    table: FileTable, choices: Choices, names: Iterable[str], settings: Importing
) -> tuple[dict[str, Any], list[str]]:
    """The changes that give Teams these streams and desks for them, and the streams left out.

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
    return with_a_desk_each(STREAMS.check(streams)) | {"scale": 1.0}, left_out
