"""Every release keeps working. Each folder of recordings was made by its release, and is never edited."""

import json
import re
from dataclasses import replace
from pathlib import Path
from urllib.parse import parse_qsl

import numpy as np
import pytest

from queueing_core import InputError
from queueing_core.hiring import Workforce
from queueing_core.operation import Demand, OpeningHours
from queueing_core.rota import horizon
from queueing_ui.assets import asset
from queueing_ui.commands import plan_answer, shifted_day
from queueing_ui.kit import saved_changes
from queueing_ui.kit.option import Option, Tried, applied
from queueing_ui.topics.day.inputs import DayInputs
from queueing_ui.topics.hiring import first_week
from queueing_ui.topics.hiring.inputs import HiringInputs
from queueing_ui.topics.line.inputs import Line
from queueing_ui.topics.operation.setup import Setup
from queueing_ui.topics.rota.inputs import key_of
from queueing_ui.workspace import address
from queueing_ui.workspace.files import load, save
from queueing_ui.workspace.migration import MOVED
from queueing_ui.workspace.old_pins import SCENARIOS
from queueing_ui.workspace.topics import YARDSTICKS
from tests.release.observing import figures_of, flags_of, outcome_of, output_of, parameters_of
from tests.support import PAGES, ROOT

FOLDERS = {"1.0.0": "recorded", "2.0.0": "recorded-2", "3.0.0": "recorded-3"}
# Prose for people, which may be reworded. It must still be there, and of the same type.
WORDING = ("method", "warnings", "notes", "questions", "found")
# An estimate of the future may be improved, so it only has to stay close. Its labels have to stay the same.
ESTIMATES = ("mean", "low", "high", "arrivals", "servers", "people")
NEXT_OPEN_DAY_WHEN_RECORDED = "2026-12-28"


def recorded(name, part=None, releases=FOLDERS):
    """A case for each entry of a recording, in each release: the entry's key, and what was recorded."""
    cases = []
    for release in releases:
        path = Path(__file__).parent / FOLDERS[release] / f"{name}.json"
        entries = json.loads(path.read_text(encoding="utf-8"))
        for key, then in (entries[part] if part else entries).items():
            cases.append(pytest.param(release, key, then, id=f"{release} {key}"))
    return cases


def assert_keeps(now, then, where="result", roughly=()):
    """Everything that was there still is. New keys are fine, and so are new columns at the end."""
    if isinstance(then, dict):
        for name, value in then.items():
            assert name in now, f"{where} has lost {name}"
            if name in WORDING:
                assert type(now[name]) is type(value), f"{where}.{name}"
            elif name == "gap":  # a proof that has become tighter is no break
                assert 0 <= now[name] <= value + 1e-8, f"{where}.gap"
            elif name in roughly:
                assert now[name] == pytest.approx(value, abs=2, rel=0.1), f"{where}.{name}"
            elif name == "columns" and isinstance(value, list):
                assert now[name][: len(value)] == value, f"{where}.columns"
            else:
                assert_keeps(now[name], value, f"{where}.{name}", roughly)
    elif isinstance(then, list):
        assert len(now) == len(then), where
        for place, (new, old) in enumerate(zip(now, then, strict=True)):
            assert_keeps(new, old, f"{where}[{place}]", roughly)
    elif isinstance(then, float):
        assert now == pytest.approx(then, rel=1e-6, abs=1e-8, nan_ok=True), where
    else:
        assert now == then, where


@pytest.fixture(autouse=True)
def beside_the_recorded_files(monkeypatch):
    monkeypatch.chdir(ROOT / "tests")


@pytest.mark.parametrize(("release", "name", "then"), recorded("api", "parameters"))
def test_a_public_name_takes_the_same_arguments(release, name, then):
    now = parameters_of(name)
    assert now[: len(then)] == then, release
    assert all("_empty" not in added["default"] for added in now[len(then) :])


@pytest.mark.parametrize(("release", "call", "then"), recorded("api", "calls"))
def test_a_public_call_gives_the_same_result(release, call, then):
    looks_ahead = call.startswith(("forecast(", "plan_ahead("))
    assert_keeps(outcome_of(call), then, release, ESTIMATES if looks_ahead else ())


@pytest.mark.parametrize(("release", "command", "then"), recorded("commands", "flags"))
def test_a_command_has_every_flag(release, command, then):
    assert set(then) <= set(flags_of(command)), release


@pytest.mark.parametrize(("release", "line", "then"), recorded("commands", "runs"))
def test_a_command_prints_the_same(release, line, then, tmp_path):
    roughly = ()
    if line.startswith("forecast") or "--days" in line:
        roughly = ESTIMATES
    elif line.startswith("plan") and release == "1.0.0":
        # It planned as if staff dropped the customer in hand and all service were exponential.
        roughly = ("servers", "people")
    now, then = output_of(line.split(), tmp_path), dict(then)
    if release == "2.0.0" and "--days" in line and "arrivals" in then:  # it added the margin to them
        assert 1 < sum(then.pop("arrivals")) / sum(now["arrivals"]) < 1.2
    if (
        release == "2.0.0" and "--interval 2h" in line
    ):  # and it doubled the count of an interval that is open for one hour of two
        then["mean"] = [
            mean / (2 if start[-5:] in ("08:00", "16:00") else 1)
            for start, mean in zip(then["starts"], then["mean"], strict=True)
        ]
    assert_keeps(now, then, release, roughly)


# Format 3 says these another way. The next test shows that they give the answers that they gave.
RESTATED = {
    "day": ("service_seconds", "service_cv", "patience_seconds", "opens_seconds", "closes_seconds",
            "days_a_week", "weekends_off"),
    "hiring": ("volume", "week", "growth", "shift_fit", "measured_fit"),
}  # fmt: skip
# Format 4 would ask what these texts mean, so they are opened in words that say what they meant.
REWORDED = {
    '"Sat, after 15:00"': '"Sat; 15:00-24:00"',
    '"8-12"': '"8-12 h"',
    '"4-8"': '"4-8 h"',
    '"Mon-Fri 3-11"': '"Mon-Fri 03:00-11:00"',
    '"Clerks", "share": "0.5"': '"Clerks", "share": "0.5%"',
    '"Clerks","0.5"': '"Clerks","0.5%"',
}


def reworded(saved):
    """A pin holds its inputs as JSON in a text."""
    text = json.dumps(saved)
    for old, new in REWORDED.items():
        text = text.replace(old, new).replace(json.dumps(old)[1:-1], json.dumps(new)[1:-1])
    return json.loads(text)


# Format 4 has one demand and one service. Any other is put aside, and these are looked for there too.
OF_THE_DEMAND = {
    "operation.volume": "demand.a_month",
    "operation.cyclic": "demand.cyclic",
    "operation.first_date": "demand.first_date",
    "operation.scale": "demand.scale",
    "coming.days": "demand.days",
}
OF_A_FORECAST = {
    f"coming.{name}": f"demand.{name}" for name in ("confidence", "hours", "offset_seconds", "by_hour")
}
OF_SIMULATES_GROUPS = {"simulate.batch": "line.group_size", "simulate.batch_varies": "line.group_varies"}
# These only chose among the demands and services, or are multiplied into others. tests/ui/workspace/
# test_one_demand.py shows that each page still plans for what it did.
CHOSE = {"operation.demand_from", "hiring.scale", "hiring.by_period", "hiring.own_volume", "hiring.own_hours"}


def both_ways(title, then):
    address_of_page, _, query = then["link"].partition("?")
    [page] = [entry.name for entry in PAGES if entry.address == address_of_page.removeprefix("/")]
    linked, problems = address.from_parameters(dict(parse_qsl(query, keep_blank_values=True)), page)
    assert not problems
    return linked, load(json.dumps(then["file"]).encode(), title, page)


def with_each_taken_up(workspace):
    """The workspace, and then the same with each thing that is put aside in use."""
    aside = workspace.operation.put_aside
    return [workspace, *(workspace.with_changes(saved_changes.read(row.changes)) for row in aside)]


def is_kept(now, then):
    try:
        assert_keeps(now, then)
    except AssertionError:
        return False
    return True


def _expected_of(path, value, values):
    """Where a value of format 3 is now and what it is there, for each part of it that had any effect."""
    name = path.partition(".")[2]
    if path in OF_SIMULATES_GROUPS:
        are_in_use = values["simulate.arrivals"] == "batches"
        return [(OF_SIMULATES_GROUPS[path], value)] if are_in_use else []
    if (path, value) == ("simulate.arrivals", "batches"):
        return []
    if path == "operation.demand":
        if is_the_example(value):
            return []
        table = [{column: row[column] for column in row.keys() - {"roster"}} for row in value]
        roster = [{"starts": row["starts"], "people": row["roster"]} for row in value]
        has_a_roster = any(row["people"] for row in roster)
        return [("demand.table", table), *([("operation.roster", roster)] if has_a_roster else [])]
    if path == "operation.source":
        return [] if is_the_example(values["operation.demand"]) else [("demand.note", value)]
    if path.startswith("operation.own_"):
        return (
            [(f"line.{name.removeprefix('own_')}", value)] if values["operation.own_service_seconds"] else []
        )
    if path.startswith("coming.") and not values["coming.days"]:
        return []
    if path == "coming.history":
        return [("measured.demand.days", value or "a history")]
    if path in ("coming.service_seconds", "coming.service_cv", "coming.patience_seconds"):
        was_in_use = values["coming.service_seconds"] and f"line.{name}" in values["assumed"]
        return [(f"line.{name}", value)] if was_in_use else []
    if path in CHOSE and not (
        path == "hiring.by_period" and values.get("hiring.scale") == values["operation.scale"] == 1
    ):
        return []
    return [((OF_THE_DEMAND | OF_A_FORECAST).get(path, path), value)]


def is_the_example(rows):
    return [list(row.values()) for row in rows] == json.loads(asset("left-out.json"))["operation"]["demand"]


def assert_holds_every_pin(pins, workspace):
    """Each is Today or an option. A line has the inputs that it had, or keeps its cells as they were typed.
    The figures of the plans are checked below."""
    lines = [row for row in pins.get("scenarios", ()) if any(row.values())]
    plan, options = (
        workspace.plan,
        [each for each in workspace.compare.read() if each.name != "From Day plan"],
    )
    assert len(lines) + len(pins.get("plans", ())) - len(options) in (0, plan.compare.today_is_fixed)
    for row in lines:
        option = next(
            (each for each in options if each.name == (row["name"] or "Row 1")), Option(0, "line", "")
        )
        try:
            [then] = SCENARIOS.read_rows(SCENARIOS.check([row]))
        except InputError:
            typed = [cell for column, cell in row.items() if column not in ("name", "period", "arrival_rate")]
            assert set(filter(None, typed)) <= set(dict(option.said).values())
            continue
        now = applied(option, YARDSTICKS["line"], Tried(plan)).workspace
        assert then.pop("wage") in (None, now.costs.wage)
        for name in then.keys() - {"name", "extra_cost"}:
            usual = (
                Line.model_fields[name].default if name.endswith(("cv", "share", "shape", "phases")) else None
            )
            assert getattr(now.line, name) == pytest.approx(usual if then[name] is None else then[name]), name


def assert_holds_every_shift(kept, rota):
    """Written as format 3 wrote them, from the first day."""
    days = {}
    for row in rota.shifts:
        times = row.starts and f"{row.starts}-{row.ends}" + (row.lunch_at and f"/{row.lunch_at}")
        days[row.person, row.date] = times + ("!" if row.locked else "")
    days |= {(row.person, row.date): f"{row.why}!" for row in rota.absences}
    assert bool(kept) == bool(days)
    for row in kept:
        key = key_of(rota.table, row["name"]) + ("" if row["number"] == "1" else f".{row['number']}")
        dates = np.datetime64(min(date for _, date in days)) + np.arange(row["days"].count(";") + 1)
        assert ";".join(days.get((key, str(date)), "") for date in dates) == row["days"]


def assert_holds_all_of(saved, workspace):
    """Every value is in use or can be taken up. One that is where it was, is given or assumed as it was."""
    restated = RESTATED if saved["format"] < 3 else {}
    assert_holds_every_pin(saved.get("compare", {}), workspace)
    values = {
        MOVED.get(f"{section}.{name}", f"{section}.{name}"): value
        for section in saved.keys() - {"format", "assumed", "compare"}
        for name, value in saved[section].items()
        if name not in restated.get(section, ())
    }
    assumed = [MOVED.get(path, path) for path in saved.get("assumed", ())]
    if "assumed" not in saved:  # format 1 wrote out what was left at its default too
        assumed = [f"line.{name}" for name, usual in Line() if values.get(f"line.{name}") == usual]
    versions = with_each_taken_up(workspace)
    files = [json.loads(save(each)) for each in versions]
    assert_holds_every_shift(values.pop("rota.kept", ()), workspace.rota)
    for path, value in values.items():
        for now_at, expected in _expected_of(path, value, values | {"assumed": assumed}):
            section, name = now_at.split(".", 1)
            keeping = [
                each
                for each, file in zip(versions, files, strict=True)
                if is_kept(file[section].get(name), expected)
            ]
            is_of_the_examples_line = now_at in (
                "line.arrival_rate",
                "line.period",
            ) and not workspace.is_given(now_at)
            was_only_assumed = path in assumed and name in (
                "service_seconds",
                "service_cv",
                "patience_seconds",
            )
            assert keeping or is_of_the_examples_line or was_only_assumed, path
            if "assumed" in saved and now_at == path and keeping and not was_only_assumed:
                assert any(each.is_given(path) == (path not in assumed) for each in keeping), path


@pytest.mark.parametrize(("release", "title", "then"), recorded("examples"))
def test_an_example_opens_to_the_same_inputs_from_its_file_and_its_link(release, title, then):
    saved = reworded(then["file"]) if release == "3.0.0" else then["file"]
    for workspace in both_ways(title, then):
        assert load(save(workspace).encode(), title) == workspace
        assert_holds_all_of(saved, workspace)


@pytest.mark.parametrize(("release", "title", "then"), recorded("examples", releases=["1.0.0", "2.0.0"]))
def test_what_format_3_says_another_way_still_means_the_same(release, title, then):
    saved = then["file"]
    day, hiring = saved["day"], saved.get("hiring", {})

    def was_given(path):
        return path not in saved["assumed"] if "assumed" in saved else day["service_seconds"] != 480

    link = dict(parse_qsl(then["link"].partition("?")[2], keep_blank_values=True))
    ways = (
        lambda page: address.from_parameters(link, page)[0],
        lambda page: load(json.dumps(saved).encode(), title, page),
    )
    for opened_on in ways:
        workspace, on_hiring = opened_on("day"), opened_on("hiring")
        setup = workspace.inputs(DayInputs).setup
        if was_given("day.service_seconds") or was_given("day.demand"):
            for name in {"service_seconds", "service_cv", "patience_seconds"} & day.keys():
                assert getattr(setup.served, name) == day[name], release
        if None not in (day["opens_seconds"], day["closes_seconds"]):
            stated = OpeningHours.daily(day["opens_seconds"] / 3600, day["closes_seconds"] / 3600)
            assert workspace.operation.opening_hours & stated == workspace.operation.opening_hours
        if hiring and was_given("hiring.volume"):
            volume = on_hiring.demand.a_month
            assert volume == pytest.approx(
                hiring["volume"] * (365.25 / 84 if hiring["unit"] == "week" else 1)
            )
            assert workspace.hiring.growth == hiring["growth"]


def test_plans_pinned_in_format_2_are_compared_as_they_were():
    then = next(case.values[2] for case in recorded("examples") if "Pinned" in case.id)
    plan = both_ways("pinned", then)[0].plan
    [pin] = [each for each in plan.compare.read() if each.yardstick == "day" and each.name]
    day = applied(pin, YARDSTICKS["day"], Tried(plan)).workspace.inputs(DayInputs)
    year = plan.inputs(HiringInputs)  # which was being shown, and so is Today
    assert (
        day.setup.service.time == 1 and day.setup.hours.never_closes and sum(day.setup.demand.arrivals) == 323
    )
    assert year.week.setup.demand.a_week == pytest.approx(27_000 * 84 / 365.25)
    assert (year.week.setup.hours.hours_a_week, year.week.setup.served.service_seconds) == (84, 480)


def lunch_as_shrinkage(monkeypatch):
    """3.0.0 took an unpaid lunch out of shrinkage, which left a plan short."""
    besides = horizon.shrinkage_besides

    def crew_of(planner, leave):
        shift = max(planner.groups[0].contract.shifts, key=lambda shift: shift.length)
        shrinkage = besides(leave, besides(shift.pause / shift.length, planner.shrinkage))
        return replace(planner.day.service.crew, shrinkage=shrinkage)

    monkeypatch.setattr(horizon.RotaPlanner, "_crew", crew_of)


def idle_hours_as_busy(monkeypatch):
    """In making a week of some days, 3.0.0 took the open hours before the first arrival to be busy too."""
    monkeypatch.setattr(Demand, "_idle_hours_at_the_ends", lambda _: 0.0)


def spare_hours_as_nothing(monkeypatch):
    """On Hiring, 3.0.0 gave the service of the bare need, though the rota has more people on."""
    monkeypatch.setattr(first_week, "cover_of", lambda _week, _planned: None)


def hires_for_staying_on(monkeypatch):
    """3.0.0 hired for the minutes that people stay on, even where today's people covered every shift."""
    monkeypatch.setattr(Workforce, "with_todays_staying_on", lambda _, required, _share: required)


def pins_without_their_rosters(monkeypatch):
    """3.0.0 compared the advised plans of days that were pinned with rosters."""
    monkeypatch.setattr(Setup, "roster", lambda _: None)


# These gave a wrong result. With those faults put back, they have to give every figure that they gave.
CORRECTED = {
    "Next year's hires": [lunch_as_shrinkage, spare_hours_as_nothing],
    "Nurses for a growing clinic": [lunch_as_shrinkage, spare_hours_as_nothing, hires_for_staying_on],
    "Start: hiring": [lunch_as_shrinkage, spare_hours_as_nothing],
    "Pins: hiring": [lunch_as_shrinkage, spare_hours_as_nothing],
    "Pins: one of every kind": [lunch_as_shrinkage, spare_hours_as_nothing, pins_without_their_rosters],
    "Pins: day": [pins_without_their_rosters],
    "Start: rota": [idle_hours_as_busy],
}


@pytest.mark.parametrize(
    ("release", "title", "then"),
    [case for case in recorded("examples", releases=["3.0.0"]) if "figures" in case.values[2]],
)
@pytest.mark.long
def test_what_was_saved_gives_the_figures_that_it_gave(release, title, then, monkeypatch):
    linked, loaded = both_ways(title, then)
    page = next(entry.name for entry in PAGES if then["link"].startswith(f"/{entry.address}?"))
    assert linked == loaded
    for put_back_a_fault in CORRECTED.get(title, ()):
        put_back_a_fault(monkeypatch)
    if page == "backlog" and not loaded.backlog.first_date:
        loaded = loaded.changed("backlog", first_date=NEXT_OPEN_DAY_WHEN_RECORDED)
    if page == "day" and loaded.day.only_for_the_command:
        assert_keeps(figures_of_the_command(loaded), then["figures"], release)
    else:
        now = figures_of(loaded, page) | figures_of_the_advice(loaded, page)
        assert_keeps(without_symbols(now), without_symbols(then["figures"]), release)


def without_symbols(figures):
    """A manager's page now says "Average wait" for "Average wait (Wq)"."""
    plain = {
        re.sub(r" \((Wq|W|Lq|L|ρ|K − L)\)$", "", label): without_symbols(value)
        if isinstance(value, dict)
        else value
        for label, value in figures.items()
    }
    assert len(plain) == len(figures)
    return plain


def figures_of_the_advice(workspace, page):
    """Those of the user's own roster or staff now stand among the large figures, in place of some."""
    if page not in ("day", "staffing"):
        return {}
    return figures_of(workspace.assuming("operation", roster=()).assuming("line", servers=3), page)


def figures_of_the_command(workspace):
    """Shifts of the day's own and work that can wait have left the dashboard, and not the command."""
    inputs = workspace.inputs(DayInputs)._replace(can_wait=workspace.day.waiting_work)
    if not workspace.day.has_shifts:
        inputs = inputs._replace(day=inputs.day.assuming(shifts=()))
    return {each.label: each.value for each in plan_answer.answer_to(shifted_day.case_of(inputs)).figures}
