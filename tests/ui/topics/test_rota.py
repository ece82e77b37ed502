import io

import numpy as np
import pytest
from python_calamine import CalamineWorkbook

from queueing_core import InputError
from queueing_core.rota import breaches
from queueing_ui.commands.main import main
from queueing_ui.reports.spreadsheets import workbook
from queueing_ui.topics.hiring import case as hiring
from queueing_ui.topics.hiring.inputs import HiringInputs
from queueing_ui.topics.operation.changes import only_a_volume
from queueing_ui.topics.rota.answer import RULES, answer_to
from queueing_ui.topics.rota.case import case_of
from queueing_ui.topics.rota.entry import STAFF_ENTRY
from queueing_ui.topics.rota.inputs import RotaInputs
from queueing_ui.workspace import files
from queueing_ui.workspace.sections import DEFAULT
from tests.ui.pages import entered, example

COUNTER = example("Seven people at a counter").changed("rota", first_date="2027-01-04")
CENTRE = DEFAULT.with_changes(
    {
        **only_a_volume(12_000),
        "line.service_seconds": 300,
        "operation.hours": "Mon-Fri 8-20",
        "target.shrinkage": 0.3,
    }
)
ODD_NAME = "=SUM(A1) <b>*x*</b>, ../y"


def case(workspace):
    return case_of(workspace.inputs(RotaInputs))


def headcounts(by_day, hours=range(9, 17), **rota):
    days = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
    rows = [(f"{day} {hour}:00", people) for day, people in zip(days, by_day, strict=False) for hour in hours]
    return DEFAULT.changed("rota", headcounts=rows, first_date="2027-01-04", **rota)


def with_row(workspace, place, **cells):
    rows = list(workspace.rota.people)
    rows[place] = rows[place]._replace(**cells)
    return workspace.changed("rota", people=rows)


def test_days_off_make_a_busy_monday_take_thirty_people():
    assert (
        answer_to(case(headcounts([30, 12, 12, 12, 12, 6, 6], lunch_seconds=0))).sentence
        == "You need 30 full-time people."
    )


def test_what_each_person_cannot_do_is_kept():
    found = case(with_row(COUNTER, 0, leave="5-6 Jan", cannot="Fri after 14:00; before 9:30"))
    first, second, _, _, school, *_ = found.rota.lines
    assert {duty.day for duty in first.duties} <= {0, 3, 5} and len(first.duties) == 3
    assert all(duty.start % 24 >= 9.5 for duty in first.duties) and 2 not in {
        duty.day for duty in second.duties
    }
    assert all(duty.end % 24 <= 15 and duty.day < 5 for duty in school.duties)


def test_leave_that_leaves_only_a_short_day_cuts_the_week_short():
    need = [(f"{day} {hour}:00", 1) for day in ("Mon", "Tue", "Wed", "Thu", "Fri") for hour in range(8, 17)]
    plan = DEFAULT.changed(
        "rota",
        headcounts=[*need, *((f"Sat {hour}:00", 1) for hour in (9, 10, 11))],
        first_date="2027-01-04",
        question="people",
        people=[{"name": "A", "hours": "20", "cannot": "Mon/Fri", "leave": "5-7 Jan"}],
    )
    rota = case(plan).rota
    assert [(duty.day, duty.shift.length) for duty in rota.duties] == [(5, 3)] and not breaches(rota)


def test_a_shortage_says_when_and_the_hours_that_mend_it():
    need = [("Thu 9:00", 1), *((f"Fri {hour}:00", 2 if hour < 12 else 1) for hour in range(9, 15))]
    plan = DEFAULT.changed(
        "rota", headcounts=need, question="people", people=[{"name": "A", "hours": "0-8", "shifts": "1, 6"}]
    )
    sentence = answer_to(case(plan)).sentence
    assert (
        sentence
        == "Your 1 person is short on Friday morning. 3 more hours, from 09:00 to 12:00, would mend it."
    )


def test_a_large_shortage_is_put_in_people():
    plan = headcounts([10] * 5, lunch_seconds=0, question="people", people=[{"name": "Team", "count": 7}])
    assert "3 more full-time people, or 120 more hours, would mend it" in answer_to(case(plan)).sentence


def test_a_service_that_never_closes_gets_day_late_and_night_shifts():
    starts = {duty.start % 24 for duty in case(headcounts([3] * 7, range(24))).rota.duties}
    assert starts & {22, 23} and starts & {14, 15} and min(starts) == 7


@pytest.mark.parametrize(
    "hours", ["Mon-Sat 9-12:30 14-18", "Tue-Sun 11-14 18-23", "Wed-Sun 18-02", "Mon-Fri 8:15-17:40"]
)
def test_the_assumed_contract_covers_any_opening_hours(hours):
    assert not case(CENTRE.changed("operation", hours=hours).changed("demand", a_month=3000)).rota.short.any()


@pytest.mark.parametrize("kind", [("Full time",), ("Part time", "20")])
def test_a_service_that_opens_every_night_and_all_weekend_gets_a_rota(kind):
    plan = CENTRE.changed("operation", hours="Mon-Fri 00:00-08:00 18:30-24:00, Sat-Sun 00:00-24:00")
    assert case(plan.changed("demand", a_month=2000).changed("rota", kinds=[kind])).rota.people


def test_an_unpaid_lunch_is_no_part_of_shrinkage():
    found = case(CENTRE)
    assert found.rota.problem.needed.tolist() == np.ceil(found.horizon.servers / 0.7 - 1e-9).tolist()
    assert 0.7 * found.rota.paid_hours >= found.horizon.servers.sum() / 2
    assert "All 30% shrinkage is allowed for" in answer_to(found).method


def test_typed_headcounts_take_shrinkage_too():
    counts = DEFAULT.changed("rota", headcounts=[(f"{hour}:00", "7") for hour in range(9, 17)])
    bare, covered = (case(counts.changed("target", shrinkage=share, concurrency=2)) for share in (0, 0.3))
    assert (bare.rota.problem.needed.max(), covered.rota.problem.needed.max()) == (7, 10)
    assert "All 30% shrinkage is allowed for" in answer_to(covered).method


@pytest.mark.parametrize("hours", ["Mon-Fri 8-20", "Mon-Fri 9-17, Sat 9-13"])
def test_hiring_starts_from_the_rotas_people(hours):
    plan = CENTRE.changed("operation", hours=hours)
    assert hiring.case_of(plan.inputs(HiringInputs)).required[0] == pytest.approx(
        case(plan).rota.people, rel=0.02
    )


def test_what_a_cap_on_part_timers_costs():
    plan = CENTRE.changed(
        "rota", kinds=[{"name": "Full time"}, {"name": "Part time", "hours": "20", "most": 1}]
    )
    answer = answer_to(case(plan))
    [table] = answer.details[RULES]()
    hours = {row[0]: row[list(table.columns).index("Paid hours a week")] for row in table.rows}
    assert (
        "and 1 part-time people" in answer.sentence
        and hours["Without the caps on how many"] < hours["With every rule"]
    )


@pytest.mark.parametrize(
    ("cells", "named"),
    [
        ({"hours": "40", "days": "3", "shifts": "8"}, "Full-timer 1.*3 days cannot add up to 40 paid hours"),
        ({"shifts": "12", "hours": "36"}, "Full-timer 1.*none of its shifts fits the opening hours"),
        ({"cannot": "sometimes"}, r"row 1 \(Full-timer 1\): Cannot work"),
        ({"leave": "1/2/2027"}, r"row 1 \(Full-timer 1\): Leave"),
        ({"name": "Student"}, "a name of its own"),
    ],
)
def test_an_impossible_row_is_named(cells, named):
    with pytest.raises(InputError, match=named):
        case(with_row(COUNTER, 0, **cells))


def test_the_workbook_opens_on_the_rota_and_its_wall_sheets_have_no_pay():
    plan = with_row(COUNTER, 0, name=ODD_NAME, pay="17.31", leave="Tue").changed("costs", wage=17.31)
    book = CalamineWorkbook.from_filelike(io.BytesIO(workbook([answer_to(case(plan))])))
    week, days = (book.get_sheet_by_name(name).to_python() for name in (book.sheet_names[0], "Day by day"))
    assert book.sheet_names[0] == "Week of Mon 4 Jan 2027" and week[2][0] == ODD_NAME and week[2][2] == "away"
    assert all(
        isinstance(cell, str) and "$" not in cell and "%" not in cell for row in week + days for cell in row
    )


def test_a_link_without_names_has_none_and_gives_the_same_rota():
    nameless = with_row(COUNTER, 0, pay="17.31").without_names()
    assert not any(word in files.save(nameless) for word in ("timer", "Student", "17.31"))
    assert case(nameless).rota.short.sum() == case(COUNTER).rota.short.sum()


@pytest.mark.parametrize(
    "text",
    [
        "Name\tHours\tCannot work\nA\t40\nB\t16-20\tWed",
        "Staff list\n\nEmployee;Team;Unavailable;Contracted hours\nA;x;;40\nB;y;Wed;16-20",
        "A,40\nB,16-20,,,Wed",
        "Name,Hours,Days off\n,(h),\nA\u00a0,40,n/a\nB,16-20,Wed\nTotal,60,",
    ],
)
def test_a_list_of_people_is_read_by_its_headings(text):
    rows = entered(STAFF_ENTRY, text).rows
    assert [(row.name, row.hours, row.cannot) for row in rows] == [("A", "40", ""), ("B", "16-20", "Wed")]


def test_the_command_writes_a_row_for_each_shift(tmp_path):
    saved, staff, shifts = (tmp_path / name for name in ("plan.json", "staff.csv", "shifts.csv"))
    saved.write_text(files.save(headcounts([1] * 5)), encoding="utf-8")
    staff.write_text("Name,Hours\nA,40\n", encoding="utf-8")
    assert (
        main(["rota", "--workspace", str(saved), "--people", str(staff), "--lunch", "0", "-o", str(shifts)])
        == 0
    )
    assert shifts.read_text(encoding="utf-8-sig").splitlines()[1:] == [
        f"A,2027-01-0{day},09:00,17:00," for day in range(4, 9)
    ]
