import pytest

from queueing_ui.widgets.visit import Story
from queueing_ui.workspace.sections import DEFAULT
from queueing_ui.workspace.topics import EXAMPLES
from tests.ui.pages import (
    NONSENSE,
    charts_of,
    example,
    opened,
    ran,
    text_of,
    typed,
    visit_of,
    widget,
    workspace_of,
)
from tests.ui.today.visitor import Visitor

SHOWN = {
    "100 calls in half an hour": ["14 agents", "20 people", "88.8%", "With 13 it is 79.6%"],
    "Village phone lines": ["1% of calls are turned away"],
    "A day of calls": ["in all 24 intervals"],
    "Seven people at a counter": ["Your 7 people", "Part-timer 2", "Week of Mon"],
    "Hair salon": ["In the system (L) 2 ", "Average wait (Wq) 40 min"],
    "Salon with room for 3": ["Turned away 12%", "Utilization (ρ) 58%"],
    "Shoe repair": ["Average wait (Wq) 1 h 5 min", "M/G/1"],
    "Discount store": ["Cashier is the bottleneck", "3.236 min", "5.333 min"],
    "An emergency room round the clock": ["80% within 15 min in all 24 intervals", "h of overtime"],
    "Doctor's appointments": ["minutes,0.6"],
    "A day of appointments": ["(Allen-Cunneen)", "(Sakasegawa)", "has 93% waiting against 3"],
    "Next year's hires": ["Start by recruiting", "the year costs $2."],
    "Nurses for a growing clinic": ["Start by recruiting", "Served within 15 min"],
    "Support in two languages": [
        "Cross-training pays: 30 people in place of 33",
        "Train one of English desk",
    ],
    "Airline check-in": ["Helping out takes the average wait of Business from 1 min 17 s to 3 min"],
    "Triage at a clinic": ["Exact", "Urgent", "Routine"],
    "Licence bureau": ["Utilization (ρ) 50%"],
    "Licence office": ["Photo is the bottleneck", "14.82 min", "29 min"],
    "Tool crib": ["53% of mechanics wait", "In the system (L) 2.4 "],
    "A second attendant?": ["2 attendants, at $33.09", "1 cost $55.00 and 3 cost $41.47"],
    "Ten machines": ["Time down 9 min 16 s", "4 min 16 s", "Machines running 6.8"],
    "Fast or steady worker": ["“Steady” does best", "87.9 min", "1.76 h"],  # 62.9 + 25 and 81.3 + 24 min
    "Candy line": ["Wrapping is the bottleneck", "Blocked"],
    "Trucks between shovel and crusher": ["Rounds per hour 15.4", "2.058"],
    "Online service": ["1,500", "1,564"],
    "The blow-up": ["2.571", "6.353", "no end"],
    "Three servers or one fast one": ["3.511", "4.167", "6.011", ",15\n"],
    "A what-if meeting": ["“Chatbot” is the cheapest", "With More calls", "its peak needs"],
    "A pile of emails": ["11 people keep up (10 only just)", "With 13 the pile is gone", "7.5 working days"],
    "A waiting list": [
        "With 61.2 a week the list is down to 390",
        "30 a week hold it there",
        "make it at least 90%",
    ],
    "A fully booked day": ["patients wait 14 min and it ends 23 min late", "Two at the start"],
    "Beds through the week": ["You need 33 beds", "With your 30, Friday turns away 8.8%"],
    "A pool with a time-out": ["You need 38 connections for at most 0.1% timing out", "0.0001869%"],
    "A sample path": ["1.15 are present", "minutes,4.6", "minutes,1.2", "85%"],
    "Balking": ["0.9048", "0.619 enter", "38.095%", "4.7619%"],
}


@pytest.mark.parametrize("title", EXAMPLES)
def test_an_example_opens_on_its_page_with_the_worked_answer(title):
    app = opened(EXAMPLES[title].page, example(title))
    visit_of(app).story = Story(EXAMPLES[title].story, is_of_an_example=True)  # as the menu leaves it
    text = text_of(ran(app))
    assert [part for part in SHOWN[title] if part not in text] == [] and not NONSENSE.search(text)


# The page, what must be set first, and a change to each input that has to show in the answer.
MOVES = [
    (
        "what_if",
        {},
        {
            "line.arrival_rate": "4",
            "line.service_seconds": "20 s",
            "line.servers": "2",
            "line.capacity": "6",
            "line.population": "9",
            "line.service_cv": "0.5",
            "line.arrival_cv": "0.5",
            "line.patience_seconds": "1 min",
            "line.customers_are": "cars",
            "target.within_seconds": "5 s",
        },
    ),
    (
        "staffing",
        {"patience_seconds": "600", "capacity": "12"},
        {
            "target.service_level": "90%",
            "target.shrinkage": "30",
            "target.max_mean_wait_seconds": "1 s",
            "target.max_p_wait": "2%",
            "target.max_p_abandon": "0.002%",
            "target.max_utilization": "28%",
            "target.minimum": "10",
            "target.concurrency": "2",
            "costs.wage": "31",
            "costs.waiting": "4000",
            "costs.lost": "9000",
            "costs.revenue": "2",
            "costs.place": "3",
            "costs.currency": "€",
        },
    ),
    (
        "day",
        {},
        {
            "demand.scale": "60%",
            "line.service_seconds": "5 min",
            "line.patience_seconds": "3 min",
            "operation.hours": "Mon-Fri 9-19",
            "target.minimum": "8",
        },
    ),
    ("network", {}, {"network.scale": "90%", "costs.wage": "5"}),
    (
        "simulate",
        {},
        {
            "simulate.customers": "20000",
            "simulate.seed": "4",
            "simulate.balk_at": "5",
            "simulate.precision": "1%",
        },
    ),
    ("data", {}, {"data.servers": "4", "data.from_seconds": "10:00", "data.to_seconds": "12:00"}),
    (
        "blow_up",
        {},
        {"blow_up.load": "70", "blow_up.servers": "2", "blow_up.service_cv": "2", "blow_up.first_load": "60"},
    ),
    ("pooling", {}, {"pooling.load": "70", "pooling.servers": "5", "pooling.service_seconds": "1 min"}),
    ("little", {}, {"little.until": "9", "little.servers": "2"}),
    ("warm_up", {}, {"warm_up.present": "30", "warm_up.at_seconds": "1 min", "line.servers": "2"}),
    ("birth_death", {}, {"birth_death.scale": "150"}),
]


@pytest.mark.parametrize(("page", "first", "moves"), MOVES, ids=[page for page, *_ in MOVES])
def test_every_typed_control_moves_the_answer(page, first, moves):
    app = opened(page, **first)
    for key, text in moves.items():
        before = text_of(app)
        assert text_of(typed(app, key, text)) != before and not app.error, key


@pytest.mark.parametrize(
    ("page", "first", "key", "value"),
    [
        ("staffing", {"costs.wage": "9"}, "costs.paid", "idle"),
        ("staffing", {"costs.wage": "9"}, "costs.charged", "system"),
        ("day", {}, "day.whole_day", True),
        ("day", {}, "demand.cyclic", True),
        ("network", {}, "network.by_textbook", True),
        ("simulate", {"service_cv": "2"}, "simulate.service_shape", "lognormal"),
        ("simulate", {}, "simulate.service_shape", "table"),
        *[
            ("simulate", {"capacity": "30"}, "simulate.arrivals", pattern)
            for pattern in ("scheduled", "varying", "never_dry")
        ],
        ("simulate", {}, "simulate.order", "priority"),
        ("simulate", {}, "simulate.lines", "random"),
        ("data", {}, "data.days", "monday"),
        ("data", {}, "data.sample", "intervals"),
        ("blow_up", {}, "blow_up.measure", "p0"),
    ],
)
def test_every_choice_moves_the_answer(page, first, key, value):
    app = opened(page, **first)
    before = text_of(app)
    widget(app, key).set_value(value)
    assert text_of(ran(app)) != before and not app.error


@pytest.mark.parametrize(
    ("key", "text", "named"),
    [
        ("line.arrival_rate", "-7", "Arrivals per minute (λ), after -7, is -2: give 0 or more"),
        ("line.arrival_rate", "1e999", "give a finite number"),
        ("line.service_seconds", "soon", "give a time such as"),
        ("line.servers", "2.5", "give a whole number"),
        ("line.servers", "2000000", "the limit is 1,000,000"),
        ("line.capacity", "2", "Room (N) is 2: room counts those being served too"),
        ("line.name", "M/X/1", "use M (random)"),
    ],
)
def test_bad_input_is_named_and_kept_and_the_old_answer_is_marked(key, text, named):
    app = typed(opened("what_if"), key, text)
    assert named in text_of(app) and widget(app, key).value == text
    assert "Out of date" in text_of(app) and "With 3 servers, 70%" in text_of(app)


def test_an_overload_offers_the_servers_that_fix_it():
    app = opened("what_if", period="half hour", arrival_rate="44.34", service_seconds="646", servers="14")
    assert "grows by about 5.33 per half hour" in text_of(app)
    next(button for button in app.button if button.label == "Use 16 servers").click()
    assert "With 16 servers" in text_of(ran(app))


def test_a_model_name_sets_the_controls():
    app = typed(opened("what_if"), "line.name", "M/D/1/5")
    assert [widget(app, f"line.{name}").value for name in ("servers", "capacity", "service_cv")] == [
        "1",
        "5",
        "0",
    ]


def test_a_population_relabels_and_rescales_the_arrival_rate():
    app = typed(opened("what_if"), "line.population", "10")
    slider = widget(app, "line.arrival_rate")
    assert (slider.label, slider.value) == ("Arrivals per member per minute (λ)", "0.5")


def test_an_approximate_answer_is_checked_in_one_click():
    app = opened("what_if", service_cv="2")
    next(button for button in app.button if button.label == "Check by simulation").click()
    assert "Formula (approximate),Difference" in text_of(ran(app))


def test_a_slow_start_is_warned_of_only_when_it_outlasts_a_day():
    assert "longer than a working day" in text_of(opened("what_if", arrival_rate="5.9"))
    assert not opened("what_if").warning


def test_no_demand_needs_nobody_unless_there_is_a_minimum():
    assert "0 servers are needed" in text_of(opened("staffing", arrival_rate="0"))
    assert "2 servers are needed" in text_of(opened("staffing", arrival_rate="0", **{"target.minimum": "2"}))


@pytest.mark.parametrize(
    ("table", "row", "named"),
    [
        ("routes", ("Check-in", "Photo", "30%"), "Check-in: the shares out of it add up to 130%"),
        ("routes", ("Photo", "Check-in", "100%"), "no way out"),
        ("routes", ("Photo", "Exit", "10%"), "no station is called Exit"),
        ("routes", ("Photo", "", "10%"), "The route from Photo"),
        ("stations", ("Photo", "", "1 min", "1"), "Photo: two stations"),
        ("stations", ("Till",), "(Till): Service time"),
    ],
)
def test_a_faulty_network_names_the_station_and_keeps_the_table(table, row, named):
    workspace = DEFAULT.changed("network", **{table: [*getattr(DEFAULT.network, table), row]})
    app = opened("network", workspace)
    assert named in text_of(app) and workspace_of(app) == workspace


def test_an_overloaded_station_leaves_the_rest_of_the_picture():
    app = opened("network", **{"network.scale": "1.2"})
    assert (
        "Check-in needs at least 3 servers" in text_of(app)
        and "Written test" in text_of(app)
        and charts_of(app)
    )


def test_a_roster_and_a_cap_name_the_periods_that_fail():
    plan = DEFAULT.changed("demand", table=[(f"{hour}:00", "60") for hour in range(8, 16)])
    roster = [(f"{hour}:00", "4" if hour == 10 else "30") for hour in range(8, 16)]
    text = text_of(opened("day", plan.changed("operation", roster=roster, hours="Mon-Fri 9-16")))
    assert "short at 10:00, and misses during 10:00–11:00" in text
    assert "60 arrive outside your opening hours" in text


def test_a_bare_service_time_in_the_table_says_how_it_was_read():
    short_day = DEFAULT.changed("demand", table=[("12:00", "30"), ("12:30", "30", "240")])
    assert "240 is read as minutes" in text_of(opened("day", short_day))


def test_a_target_out_of_reach_leads_and_offers_no_staffing():
    app = opened("staffing", arrival_rate="10", capacity="3")
    assert "No staffing meets the target" in text_of(app)
    assert not [button for button in app.button if button.label.startswith("Use ")]


def test_a_bare_number_that_jumps_says_how_it_was_read():
    app = opened("what_if", service_seconds="180", servers="none")
    assert "is read as" not in text_of(typed(app, "line.service_seconds", "4"))
    assert "180 is read as 3 h" in text_of(typed(app, "line.service_seconds", "180"))
    assert "2 is read as 2 h" in text_of(typed(app, "line.service_seconds", "2"))


def test_a_name_pinned_twice_keeps_both():
    visitor = Visitor().pin("Today").type("line.servers", "1").pin("Today")
    text = text_of(opened("compare", visitor.workspace))
    assert "“Today 2” takes servers from 3 to 1; it cannot keep up" in text
