"""Who has what of the work that few want, and whose wishes are granted."""

from collections import defaultdict
from collections.abc import Sequence

from queueing_core.rota import Burden, Person, burden_of, wishes_of
from queueing_ui.kit.blocks import Kind, Table
from queueing_ui.kit.numbers import counted, figure, listed
from queueing_ui.topics.rota.case import RotaCase
from queueing_ui.topics.rota.grid import MOST_LINES

_HEADINGS = (
    "Paid hours",
    "Days",
    "Nights",
    "Late shifts",
    "Weekend days",
    "Whole weekends off",
    "Most days in a row",
)
_WISHES = "Wishes granted"


def _wishes(case: RotaCase, people: Sequence[Person]) -> str:
    """Empty if they have none."""
    wishes = [wishes_of(case.rota.problem, person, case.dates.days) for person in people]
    asked, granted = sum(each.asked for each in wishes), sum(each.granted for each in wishes)
    return f"{granted:,} of {asked:,}" if asked else ""


def _span(case: RotaCase) -> str:
    weeks = case.horizon.weeks
    return f"Over {weeks} weeks." if weeks > 1 else "Plan several weeks to have nights and weekends go round."


def by_person(case: RotaCase) -> Table:
    rows = [
        [case.name_of(person), *burden_of(case.rota.problem, person), _wishes(case, [person])]
        for person in case.rota.lines
    ]
    columns: dict[str, Kind] = {"Name": "text", **dict.fromkeys(_HEADINGS, "number"), _WISHES: "text"}
    return Table("Hours, nights and weekends", columns, rows, note=_span(case)).without_empty_columns()


def _from_to(values: Sequence[float]) -> str:
    return " to ".join(dict.fromkeys(figure(each, 5) for each in (min(values), max(values))))


def in_short(case: RotaCase) -> Table:
    """A row for those on the same hours and with the same roles, who can share. Where that would be many
    rows, everybody is in one."""
    problem, alike = case.rota.problem, defaultdict[object, list[Person]](list)
    for person in case.rota.lines:
        group = problem.groups[person.group]
        alike[group.contract.min_hours, group.contract.max_hours, problem.layers_of(group)].append(person)
    rows = []
    for people in list(alike.values()) if len(alike) <= MOST_LINES else [list(case.rota.lines)]:
        names = dict.fromkeys(problem.groups[person.group].contract.name for person in people)
        burdens: list[Burden] = [burden_of(problem, person) for person in people]
        who = listed(list(names), 2) + (
            f" ({counted(len(people), 'person', 'people')})" if len(people) > 2 else ""
        )
        rows.append([who, *map(_from_to, zip(*burdens, strict=True)), _wishes(case, people)])
    columns: dict[str, Kind] = dict.fromkeys(("Who", *_HEADINGS, _WISHES), "text")
    note = f"The fewest and the most that one person has. {_span(case)}"
    if wishes := _wishes(case, case.rota.lines):
        note = f"{wishes} wishes are granted, where each day with a time to avoid is one. {note}"
    table = Table("How it is shared", columns, rows, note=note).without_empty_columns().without("Days")
    for place, heading in enumerate(_HEADINGS, 1):
        if heading in ("Nights", "Late shifts", "Weekend days") and all(row[place] == "0" for row in rows):
            table = table.without(heading)
    return table
