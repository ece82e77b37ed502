"""The options as tables."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from queueing_ui.kit.blocks import Cell, Figure, Kind, Table
from queueing_ui.kit.numbers import capital, listed, lower_first
from queueing_ui.kit.yardstick import CASE, CHOICE, Standing
from queueing_ui.topics.compare.meeting import Meeting, Pair, Row, pair_of

SAME = "same"
_MOST_CHANGES_NAMED = 6


class Shown(NamedTuple):
    """A row as it stands. Its `figures` are by label, each with Today's as its baseline. `note` says what is
    wrong, or what else there is to know."""

    row: Row
    standing: Standing | None
    figures: dict[str, Figure]
    note: str
    has_a_problem: bool = False

    @property
    def changes(self) -> str:
        if self.row.option is None:
            return ""
        return capital(listed(list(self.row.words), _MOST_CHANGES_NAMED)) or (
            "" if self.has_a_problem else "The same as Today"
        )


def shown_in(meeting: Meeting) -> list[Shown]:
    today = meeting.results.get(Pair())
    before = {each.label: each.value for each in today.figures} if isinstance(today, Standing) else {}

    def against_today(each: Figure) -> Figure:
        baseline = before.get(each.label)
        return replace(each, baseline=baseline) if isinstance(baseline, int | float) else each

    found = []
    for row in meeting.rows:
        result = row.problem or meeting.results.get(pair_of(row))
        if isinstance(result, str):
            found.append(Shown(row, None, {}, result, has_a_problem=True))
        elif result is None:
            found.append(Shown(row, None, {}, "Fill in a change." if row.is_empty else "Working it out…"))
        else:
            figures = {each.label: against_today(each) if row.option else each for each in result.figures}
            found.append(Shown(row, result, figures, _note(result)))
    return found


def difference(own: Figure) -> str:
    """From Today. That of a share is to a tenth of a point."""
    if own.kind != "share" or own.baseline is None or not isinstance(own.value, float):
        return own.change or ""
    points = round(100 * (own.value - own.baseline), 1)
    return f"{points:+g} pts" if points else SAME


def _statements(standing: Standing) -> str:
    return " ".join(f"It {each}." for each in (standing.fault, *standing.remarks) if each)


def _note(standing: Standing) -> str:
    return f"{_statements(standing)} {standing.question}".strip()


def columns_of(shown: Sequence[Shown]) -> dict[str, Figure]:
    """A figure of each column, by label. The fullest row gives their order."""
    fullest_first = sorted(shown, key=lambda each: -len(each.figures))
    columns: dict[str, Figure] = {}
    for each in fullest_first:
        columns = columns | {label: own for label, own in each.figures.items() if label not in columns}
    return columns


def _currency(columns: dict[str, Figure]) -> str:
    return next((each.currency for each in columns.values() if each.currency), "")


def _name(row: Row) -> str:
    return f"{row.name} (a case)" if row.role == CASE else row.name


def side_by_side(shown: Sequence[Shown]) -> Table:
    """For those who read it and cannot answer a question: each figure with its difference from Today."""

    def cell(own: Figure | None) -> str:
        if own is None:
            return "–"
        return own.text() if difference(own) in ("", SAME) else f"{own.text()}\n({difference(own)})"

    def in_words(each: Shown) -> str:
        note = _statements(each.standing) if each.standing else each.note
        return f"{each.changes}. {note}".strip() if each.changes else note

    columns = columns_of(shown)
    rows = [
        [_name(each.row), in_words(each), *(cell(each.figures.get(label)) for label in columns)]
        for each in shown
        if not each.row.is_empty
    ]
    headings: dict[str, Kind] = {"Option": "text", "What changes": "text", **dict.fromkeys(columns, "number")}
    return Table("The options", headings, rows, "Differences from Today are in brackets.", in_the_brief=1)


def in_numbers(meeting: Meeting, shown: Sequence[Shown]) -> Table:
    """For working on: each choice in each case, with each difference in a column of its own."""
    columns, today = columns_of(shown), shown[0].figures
    headings: dict[str, Kind] = {"Choice": "text", "Case": "text"}
    for label, each in columns.items():
        headings |= {label: each.kind, f"{label}, against Today": each.kind}
    rows = []
    for case in meeting.with_role(CASE):
        for choice in meeting.with_role(CHOICE):
            result = meeting.results.get(Pair(choice.key, case.key))
            values = (
                {each.label: each.value for each in result.figures} if isinstance(result, Standing) else {}
            )
            cells: list[object] = [choice.name, case.name if case.option else "Expected"]
            for label in columns:
                value, before = values.get(label), today[label].value if label in today else None
                are_numbers = isinstance(value, int | float) and isinstance(before, int | float)
                cells += [value, _signed(value - before, columns[label].kind) if are_numbers else None]  # type: ignore[operator]
            rows.append([*cells, _note(result) if isinstance(result, Standing) else result or ""])
    return Table("Every figure", headings | {"Note": "text"}, rows, currency=_currency(columns), digits=4)


def _signed(difference: float, kind: Kind) -> Cell:
    return Cell(float(f"{difference:.9f}"), kind)


def by_case(meeting: Meeting) -> Table | None:
    """None unless there are both choices and cases."""
    choices, cases = meeting.with_role(CHOICE), meeting.with_role(CASE)
    if len(choices) == 1 or len(cases) == 1:
        return None

    def cell(result: Standing | str | None) -> str:
        if not isinstance(result, Standing):
            return "…" if result is None else "no answer"
        if not result.is_judged:
            return "not judged"
        if result.fault and not result.service:
            return result.fault
        said = " · ".join(each.text() for each in (result.price, result.service) if each)
        return f"{said} ✗" if result.fault else said

    rows = [
        [choice.name, *(cell(meeting.results.get(Pair(choice.key, case.key))) for case in cases)]
        for choice in choices
    ]
    names = ["Expected", *(f"With {case.name}" for case in cases[1:])]
    first = next((each for each in meeting.results.values() if isinstance(each, Standing)), None)
    what = listed([lower_first(each.label) for each in (first.price, first.service) if each]) if first else ""
    columns: dict[str, Kind] = {"Choice": "text", **dict.fromkeys(names, "number")}
    note = (
        f"{capital(what)}. A cross marks any that misses the target. "
        "Where no number of people is fixed, each case has its own."
    )
    return Table("Each choice in each case", columns, rows, note, in_the_brief=2)


def steps_between(today: Standing, option: Standing) -> dict[str, float]:
    """What each step adds to Today's price. Nothing, unless both are priced alike."""
    if not (today.steps and option.steps) or today.price.label != option.price.label:
        return {}
    return {label: cost - today.steps.get(label, 0.0) for label, cost in option.steps.items()}


def why_they_differ(shown: Sequence[Shown]) -> Table | None:
    today = shown[0].standing
    steps = {
        each.row.name: steps_between(today, each.standing) for each in shown[1:] if today and each.standing
    }
    steps = {name: each for name, each in steps.items() if each}
    if not today or not steps:
        return None
    kind = today.price.kind
    columns: dict[str, Kind] = {"Option": "text", **dict.fromkeys(today.steps, kind), "In all": kind}
    rows = [
        [name, *(round(step, 2) for step in own.values()), round(sum(own.values()), 2)]
        for name, own in steps.items()
    ]
    note = f"What each step adds to Today's {lower_first(today.price.label)}."
    return Table("Why each differs", columns, rows, note, today.price.currency).without_empty_columns()
