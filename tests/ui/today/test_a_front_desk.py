"""A manager brings a rota, then a list of staff, and comes back for the next week."""

import itertools
import re
import time
from types import SimpleNamespace

import numpy as np
from pytest import approx

from queueing_core.rota import allowance, rota_for, worst_shortage
from queueing_ui.kit.forms import Download, File, Text
from queueing_ui.topics.rota import changes, grid, offers, own_rota, rule_costs
from queueing_ui.topics.rota.case import RotaCase
from queueing_ui.widgets.opening import open_saved
from queueing_ui.workspace import files, trial
from queueing_ui.workspace.sections import DEFAULT
from tests.ui.pages import opened, pressed, text_of, workspace_of
from tests.ui.today.visitor import Visitor

DESK = DEFAULT.with_changes(
    {
        "demand.a_month": 5000,
        "operation.hours": "Mon-Fri 8-18, Sat 8-13",
        "line.service_seconds": 240,
        "target.service_level": 0.8,
        "target.within_seconds": 30,
        "rota.first_date": "2031-01-06",
    }
)
ROTA = """Name,Mon,Tue,Wed,Thu,Fri,Sat
Full-timer 1,8-4.30,8-4.30,8-4.30,8-4.30,8-4.30,OFF
Full-timer 2,9.30-6,9.30-6,A/L,A/L,9.30-6,OFF
Part-timer 1,8-1,8-1,8-1,,,
Part-timer 2,,8-12 / 3-6,,8-12 / 3-6,,8-1
"""


def judged():
    return Visitor("rota", DESK).paste(own_rota.KEY, ROTA)


def broken_rules(visitor):
    return " ".join(
        line for block in visitor.answer().blocks if block.title == "Rules broken" for line in block.lines
    )


def test_listed_hours_are_kept_to_even_if_they_are_those_that_were_assumed():
    visitor = judged()
    visitor.type_in(visitor.cell("Part-timer 1", "Fri"), "8-11")
    assert not broken_rules(visitor)
    visitor.paste("people", "Name,Hours,Days\nPart-timer 1,15,3")
    assert "over their 15" in broken_rules(visitor) and "over their 3" in broken_rules(visitor)
    assert "No longer used" not in visitor.told


def test_a_split_shift_stays_split_in_a_fresh_rota():
    visitor = judged().press("Plan afresh")
    rota = visitor.answer().case.case.rota
    [person] = [each for each in rota.lines if rota.problem.group_of(each).contract.name == "Part-timer 2"]
    assert sorted(duty.shift.length for duty in person.duties) == [3, 3, 4, 4, 5]


def test_assumed_shifts_give_way_to_the_times_at_which_somebody_cannot_work():
    visitor = judged().paste("people", "Name,Cannot work\nPart-timer 1,before 12:00")
    assert visitor.press("Plan afresh").answer()


def test_pay_in_a_list_sets_the_currency():
    visitor = judged().paste("people", "Name,Hourly rate\nPart-timer 1,£14.50")
    assert visitor.workspace.costs.currency == "£"
    assert visitor.undo().workspace.costs.currency == DEFAULT.costs.currency


def test_repeating_a_rota_names_those_who_were_away():
    visitor = judged().type("rota.first_date", "2031-01-13").press("Use its shifts")
    assert "Full-timer 2" in visitor.told and "Full-timer 1" not in visitor.told


def test_a_change_to_the_shifts_is_not_offered_as_a_trial():
    visitor = judged().pin()
    before = visitor.workspace
    visitor.type_in(visitor.cell("Full-timer 1", "Tue"), "sick")
    assert visitor.workspace != before and not trial.can_be_tried(before, visitor.workspace)


def test_the_verdict_names_the_target_and_compare_says_that_it_plans_afresh():
    visitor = judged()
    assert "(target 80%)" in visitor.answer().sentence
    compared = opened("compare", visitor.workspace.changed("compare", showing="year"))
    assert "fresh rota" in text_of(compared)


def test_lengths_of_shift_that_nobody_gave_are_named_and_others_are_tried():
    visitor = Visitor("rota", DESK.changed("demand", a_month=3000))
    answer = visitor.answer()
    assert "Shifts" in [each.label for each in answer.assumed]
    with visitor.here():
        [table] = answer.details[rule_costs.TITLE]()
    people = {row[0]: row[1] for row in table.rows}
    assert people["With shifts of 4-10 h, 9.5 h"] < people["With every rule"]


def test_opening_share_leaves_a_stored_rota_as_it_is():
    visitor = judged()
    assert visitor.topic.handing_out(visitor.workspace, visitor.answer()).rota == visitor.workspace.rota


def test_a_saved_rota_opens_on_its_page():
    saved = File("plan.json", files.save(judged().workspace).encode())
    with Visitor("what_if").here():
        assert open_saved(saved, may_move=True) == "rota"


def test_a_shift_that_could_be_morning_or_evening_is_pointed_out():
    rota = "Name,Mon,Tue,Wed\nPart-timer 1,7-11,07:00-11:00,9-5\nPart-timer 2,9-5,7am-11am,{}"
    assert (
        "Taken as mornings: “7-11”." in Visitor("rota", DESK).paste(own_rota.KEY, rota.format("2.30-11")).told
    )
    assert "mornings" not in Visitor("rota", DESK).paste(own_rota.KEY, rota.format("9-5")).told


def test_a_slow_machine_plans_the_same_rota(monkeypatch):
    problem = judged().press("Plan afresh").answer().case.case.rota.problem
    usual, ticks = rota_for(problem, 6), itertools.count()
    began = time.monotonic()
    # The first look at the clock sets the limit, and every later one finds twice the limit gone.
    slow_clock = SimpleNamespace(monotonic=lambda: began + (12 if next(ticks) else 0))
    monkeypatch.setattr(allowance, "time", slow_clock)
    slow = rota_for(problem, 6)
    assert (slow.lines, slow.timed_out) == (usual.lines, usual.timed_out)


def test_leave_that_stands_for_no_hours_is_pointed_out():
    visitor = judged().paste("people", "Name,Hours,Cannot work\nFull-timer 2,24,Wed")
    assert "stands for no hours: Full-timer 2 on Wednesday." in " ".join(visitor.answer().warnings)


def test_the_worst_time_is_the_one_in_which_most_wait_too_long():
    """Monday is a little short all day, and Tuesday's last hour has one person."""
    desk = DESK.changed("operation", hours="Mon-Tue 8-18")
    demand = "Time,Mon,Tue\n" + "\n".join(f"{hour}:00,60,30" for hour in range(8, 18))
    rota = "Name,Mon,Tue\nFull-timer 1,8-18 no lunch,8-18 no lunch\n"
    rota += "\n".join(f"Full-timer {number},8-18 no lunch,8-17 no lunch" for number in range(2, 7))
    visitor = Visitor("day", desk).paste("demand", demand).open("rota").paste(own_rota.KEY, rota)
    short = visitor.answer().case.case.rota.short.reshape(7, -1).sum(axis=1)
    assert short[0] > short[1] > 0
    assert "worst on Tuesday from 17:00 to 18:00" in visitor.answer().sentence


def test_settling_a_date_corrects_today():
    app = opened("rota", judged().paste("people", "Name,Leave\nFull-timer 1,7/1/2031").pin().workspace)
    answered = workspace_of(pressed(app, "7 Jan 2031"))
    assert answered.rota.people[0].leave == "7 Jan 2031" and not answered.compare.held


def test_days_can_be_mended_again_once_a_sickness_is_taken_back():
    visitor = judged()
    visitor.type_in(visitor.cell("Full-timer 1", "Tue"), "sick").type_in(
        visitor.cell("Full-timer 2", "Fri"), "sick"
    )
    assert visitor.workspace.rota.changes_from == "2031-01-10"
    visitor.type_in(visitor.cell("Full-timer 2", "Fri"), "9.30-6")
    assert visitor.workspace.rota.changes_from == "2031-01-07"
    visitor.type_in(visitor.cell("Full-timer 1", "Tue"), "8-4.30")
    assert visitor.workspace.rota.changes_from is None


def test_a_longer_full_week_takes_no_more_people_where_the_days_are_of_unlike_lengths():
    library = DESK.with_changes(
        {
            "demand.a_month": 1140 * 365.25 / 84,
            "operation.hours": "Mon, Tue 9-18, Wed 10-18, Thu 9-19, Fri 9-17, Sat 9-16",
            "line.service_seconds": 300,
            "target.service_level": 0.9,
            "target.within_seconds": 300,
        }
    )
    longer, shorter = (
        Visitor("rota", library.changed("operation", week_hours=hours)).figures()["People"]
        for hours in (40, 37)
    )
    assert longer <= shorter


def test_a_little_shrinkage_is_not_passed_off_as_a_collapse_of_a_small_team():
    visitor = Visitor("rota", DESK.changed("demand", a_month=1500)).paste(
        own_rota.KEY, ROTA.replace("A/L", "9.30-6")
    )
    without = visitor.answer().case.case.overall("service_level")
    assert not any("whole people" in each for each in visitor.answer().warnings)
    answer = visitor.type("target.shrinkage", "1%").answer()
    rounded, unrounded = answer.case.case.overall("service_level"), answer.case.case.level_unrounded
    assert rounded < without - 0.2 and without - 0.02 < unrounded <= without
    assert f"% to {unrounded:.0%} in 30 s" in answer.sentence
    for page in ("rota", "day", "hiring"):
        assert any("rounded up to whole people" in each for each in visitor.answer(page).warnings), page


def test_the_pay_is_for_the_paid_hours_beside_it():
    figures = Visitor("rota", DESK.changed("costs", wage=12.6)).figures()
    assert figures["Paid hours a week"] % 0.5
    assert figures["Pay a week"] == approx(12.6 * figures["Paid hours a week"])


def test_the_csv_says_that_it_holds_no_leave():
    assert "CSV, without leave or sickness" in [each.label for each in judged().items(Download)]


def test_the_worst_spell_does_most_harm_as_a_whole_and_not_in_one_interval():
    short, harm = np.array([0, 3, 2, 2, 1, 0, 4]), np.array([0, 5, 9, 8, 1, 0, 10])
    rota = SimpleNamespace(short=short, problem=SimpleNamespace(timeline=SimpleNamespace(edges=np.arange(8))))
    assert worst_shortage(rota, harm) == (2, 4, 2, 2)
    assert worst_shortage(rota, harm * [1, 2, 1, 1, 1, 1, 1]) == (1, 3, 3, 2)
    assert worst_shortage(rota) == (6, 7, 4, 4)


def test_a_mend_names_every_lunch_of_the_users_that_it_moves():
    visitor = Visitor("rota", DESK).paste(own_rota.KEY, ROTA.replace("8-4.30", "8-4.30 lunch 12:30"))
    case, mend, _ = visitor.answer().case
    moved = 0
    for change in mend.changes:
        for day in change.days:
            before, after = (each.rota.lines[change.place].on_day(day) for each in (case, mend.after))
            was_given = before and before[0].break_start is not None and not before[0].lunch_is_free
            if was_given and after and after[0].break_start not in (None, before[0].break_start):
                moved += 1
                assert grid.lunch_of(after[0]) in offers.change_in_words(case, change, mend.after)
    assert moved


def test_a_rota_that_sharing_has_kept_says_that_it_is_no_longer_planned():
    def says_so(workspace):
        return any("These shifts are kept" in each.text for each in Visitor("rota", workspace).items(Text))

    shared = changes.shared(DESK, Visitor("rota", DESK).answer())
    assert says_so(shared.changed("operation", hours="Mon-Fri 8-18")) and not says_so(DESK)


def test_the_mend_says_which_days_a_sickness_has_closed_and_how_to_open_them():
    visitor = judged()
    visitor.type_in(visitor.cell("Full-timer 1", "Thu"), "sick")
    assert any("before Thursday" in each.text and "clear" in each.text for each in visitor.items(Text))
    visitor.type("rota.changes_from", "")
    assert not any("taken as worked" in each.text for each in visitor.items(Text))


def test_a_digit_too_many_in_a_time_is_pointed_out():
    visitor = judged()
    assert not any("odd minutes" in each for each in visitor.answer().warnings)
    visitor.type_in(visitor.cell("Part-timer 1", "Mon"), "8-111")
    assert "Times at odd minutes: Part-timer 1 on Monday (08:00–13:11)." in visitor.answer().warnings


def test_the_lowest_service_of_a_judged_rota_is_named():
    answer = judged().answer()
    case = answer.case.case
    assert re.search(
        rf"Service is lowest on \w+day at \d\d:\d\d: {np.nanmin(case.levels):.0%}", answer.method
    )


def test_a_judged_lunch_may_be_as_early_as_a_planned_one():
    rows = [
        (f"Mon {hour}:{minute}", "1" if (hour, minute) == (11, "30") else "2")
        for hour in range(9, 17)
        for minute in ("00", "30")
    ]
    desk = DEFAULT.changed("rota", headcounts=rows, first_date="2031-01-06")
    visitor = Visitor("rota", desk).paste(
        own_rota.KEY, "Name,Mon,Tue\nClerk 1,9-17,off\nClerk 2,9-17 no lunch,off"
    )
    assert visitor.cell("Clerk 1", "Mon").note == "lunch 11:30–12:00?"


def test_a_shortage_is_not_blamed_for_a_miss_at_another_time():
    case = SimpleNamespace(missed=[3, 4, 5, 9], rota=SimpleNamespace(short=np.eye(12, dtype=int)[2]))
    assert RotaCase.missed_for_a_shortage.fget(case) == [3, 4, 5]


def test_no_lunch_is_said_to_be_assumed_where_no_shift_has_one():
    premises = Visitor("rota", DESK.changed("operation", hours="Mon-Fri 10-16")).answer().premises
    assert "none, as no shift is over 6 hours" in [each.text for each in premises]


def test_minutes_and_seconds_with_a_point_are_pointed_out():
    assert "4:30" in Visitor("what_if", DESK).type("line.service_seconds", "4.30").told
    assert not Visitor("what_if", DESK).type("line.service_seconds", "4.5").told
