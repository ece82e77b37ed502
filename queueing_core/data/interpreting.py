"""From a table to records: the likely readings are tried on its first rows, and the best is taken."""

from dataclasses import replace

from queueing_core.base import work
from queueing_core.base.errors import InputError
from queueing_core.data.candidates import Candidate, candidates
from queueing_core.data.checks import check_reading
from queueing_core.data.choices import ROLES, Choices, Question
from queueing_core.data.logs import read_log
from queueing_core.data.opening import count_log
from queueing_core.data.periods import read_report
from queueing_core.data.reading import Reading
from queueing_core.data.records import Records
from queueing_core.data.tables import Table

_TRIAL_ROWS = 1500
_FAILED_CHECK, _REFUSED = 1.5, 20.0  # what each takes off a reading's score
_CLOSE = 0.45
_KINDS = {"log": "one customer", "intervals": "a period of time"}


def interpret(table: Table, choices: Choices) -> Records:
    found = candidates(table.cells, choices)
    best, doubt = found[0], None
    if len(found) > 1:
        best, doubt = _best_by_trial(table.first(_TRIAL_ROWS), found, replace(choices, only=None, streams=()))
    records = _read(table, best, choices)
    return replace(records, questions=[doubt, *records.questions]) if doubt else records


def _best_by_trial(
    table: Table, found: list[Candidate], choices: Choices
) -> tuple[Candidate, Question | None]:
    trials: list[tuple[float, Candidate, Records | None]] = []
    for candidate in work.steps(found, 0.2):
        try:
            records = _read(table, candidate, choices)
        except InputError:
            trials.append((candidate.score - _REFUSED, candidate, None))
        else:
            failed = sum(not check.passed for check in records.checks)
            trials.append((candidate.score - _FAILED_CHECK * failed, candidate, records))
    (score, best, read), *rivals = sorted(trials, key=lambda trial: -trial[0])
    for rival_score, rival, other in rivals:
        if read and other and score - rival_score < _CLOSE and _answers_differ(read, other):
            return best, _which(best, rival)
    return best, None


def _answers_differ(first: Records, second: Records) -> bool:
    def figures(records: Records) -> list[float]:
        periods = records.periods
        means = (periods.mean("work", "handled"), periods.mean("waiting", "waiters"))
        return [*periods.rows[["count", "abandoned"]].sum(), *(mean or 0.0 for mean in means)]

    return any(abs(a - b) > 0.05 * max(a, b) for a, b in zip(figures(first), figures(second), strict=True))


def _which(best: Candidate, rival: Candidate) -> Question:
    if best.kind != rival.kind:
        return Question("kind", f"Each row is taken as {_KINDS[best.kind]}. Is it {_KINDS[rival.kind]}?")
    role = next(role for role in ROLES if best.roles.get(role) != rival.roles.get(role))
    taken, other = (" + ".join(each.roles.get(role, ("no column",))) for each in (best, rival))
    return Question(
        "roles",
        f"The {role.replace('_', ' ')} is taken from {taken}, and could be from {other}. Which is it?",
    )


def _read(table: Table, candidate: Candidate, choices: Choices) -> Records:
    reading = Reading(table, candidate.roles, choices)
    log = read_log(reading) if candidate.kind == "log" else None
    report = None if log else read_report(reading)
    if not reading.kept.any():
        note = max(reading.notes, key=lambda note: note.count if note.action == "skipped" else 0)
        raise InputError(
            "The data", ..., f"no row can be used: in row {note.rows[0]}, {note.reason}. Check the columns"
        )
    periods = count_log(log, lulls_are_open=choices.absent == "empty") if log else report
    assert periods
    work.check()
    check_reading(reading, periods, log)
    return Records(
        kind=candidate.kind,
        roles=candidate.roles,
        units=reading.units,
        outcomes=reading.outcomes,
        notes=reading.notes,
        questions=reading.questions,
        rows=len(table.cells),
        dated=reading.dated,
        periods=periods,
        log=log,
        given_handle_time=choices.handle_seconds,
        checks=reading.checks,
        streams=reading.streams,
        glimpses=reading.glimpses,
    )
