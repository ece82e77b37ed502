"""One visitor in Chromium: sliders against a bare page and against What if, and a lesson under the hand."""

import statistics
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlencode

from playwright.sync_api import sync_playwright
from plotly.offline import get_plotlyjs

from benchmarks.measuring import Row, seconds
from queueing_core.warm import warm
from queueing_ui.topics.operation.changes import only_a_volume
from queueing_ui.workspace import address
from queueing_ui.workspace.sections import DEFAULT
from tests.browser.driver import CHROMIUM, QUIET, Visitor, point_on, serving, streamlit_run

# From the key going down until so many visible charts hold new data and a frame has been painted.
_WATCH = """count => {
    const shown = () => [...document.querySelectorAll('.js-plotly-plot')].filter(chart => chart.offsetParent);
    const charts = () => shown().map(chart => chart._fullData);
    const points = traces => JSON.stringify(traces?.map(trace => [trace.x, trace.y, trace.z]));
    const first = charts(), before = first.map(points);
    const isNew = (traces, at) => traces && traces !== first[at] && points(traces) !== before[at];
    window.redrawn = new Promise(done => addEventListener('keydown', () => {
        const start = performance.now();
        const look = () => charts().filter(isNew).length >= count
            ? requestAnimationFrame(() => done(performance.now() - start)) : setTimeout(look, 4);
        look();
    }, {once: true, capture: true}));
}"""

_REDRAWN_OR_NOT = """Promise.race([
    window.redrawn,
    new Promise((_, fail) => setTimeout(fail, 60_000, new Error('A minute after the key, no chart is new'))),
])"""

# Notes each frame in which the first chart has new data, and the first two charts as they then are.
_COUNT_FRAMES = """() => {
    const charts = [...document.querySelectorAll('.live-plot')].slice(0, 2);
    const points = () => JSON.stringify(charts[0].data.map(trace => [trace.x, trace.y]));
    let last = points();
    window.painted = [];
    const look = () => {
        const now = points();
        if (now !== last && document.querySelector('.live-in-hand')) {
            const drawn = charts.map(({data, layout}) => ({data, layout}));
            painted.push([performance.now(), JSON.stringify(drawn)]);
        }
        last = now;
        requestAnimationFrame(look);
    };
    look();
}"""
# Frames a second, on a page that holds nothing but those charts. The first of three rounds is not counted.
_REPLAY = """async frames => {
    const drawings = () => frames.map(frame => JSON.parse(frame));
    const places = drawings()[0].map(() => document.body.appendChild(document.createElement('div')));
    document.body.style.display = 'flex';
    let began;
    for (const [round, charts] of [drawings(), drawings(), drawings()].entries()) {
        if (round === 1) began = performance.now();
        for (const both of charts) {
            both.forEach(({data, layout}, at) => Plotly.react(places[at], data, layout));
            await new Promise(requestAnimationFrame);
        }
    }
    return 2000 * frames.length / (performance.now() - began);
}"""
# As the browser reports a hand: once a frame, at a pace that does not wait for the page. Moves sent from
# Playwright would take one of the two cores from the drag, and none from the replay.
_SWEEP = """async (slider, [stops, pace]) => {
    const first = slider.valueAsNumber, began = performance.now();
    for (let gone = 0; gone < Math.abs(stops); ) {
        await new Promise(requestAnimationFrame);
        gone = Math.min(Math.round(pace * (performance.now() - began) / 1000), Math.abs(stops));
        slider.valueAsNumber = first + Math.sign(stops) * gone;
        slider.dispatchEvent(new Event('input'));
    }
}"""
REACHING_MS = 300  # from the pointer coming over a slider until it takes hold
DRAGS_OF_EACH = 3
STOPS_A_SECOND = 50


class Slider(NamedTuple):
    visitor: Visitor
    label: str
    charts: int

    def move(self, key):
        return self.timed(lambda: self.visitor.page.get_by_role("slider", name=self.label).first.press(key))

    def timed(self, press):
        self.visitor.page.evaluate(_WATCH, self.charts)
        press()
        took = self.visitor.page.evaluate(_REDRAWN_OR_NOT) / 1000
        self.visitor.settle()
        return took


def bare_page(port):
    return streamlit_run(port, Path(__file__).with_name("bare_page.py"))


@contextmanager
def browsing():
    warm()
    with serving() as server, sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET), server.url


def against(what, ours, theirs, name, goal, rounds):
    """The two take turns. The first four moves are not counted."""
    keys = (["ArrowLeft"] * 2 + ["ArrowRight"] * 2) * (rounds + 1)
    pairs = [(ours.move(key), theirs.move(key)) for key in keys][4:]
    ours.visitor.page.close()
    mine, floor = map(statistics.median, zip(*pairs, strict=True))
    return Row(what, seconds(mine), f"{name} {seconds(floor)}", mine / floor, goal, at_most=True)


def slider():
    with browsing() as (browser, url), serving(bare_page) as bare:
        floor = Slider(Visitor(browser, bare.url), "Arrivals per", 3)
        floor.visitor.page.goto(bare.url)
        floor.visitor.page.locator(".js-plotly-plot").nth(2).wait_for()
        for servers, query in ((3, ""), (1000, "?servers=1000&arrival_rate=1950")):
            ours = Slider(Visitor(browser, url).open("/" + query), "Arrivals per", 3)
            yield against(f"Slider to redrawn charts, {servers:,} servers", ours, floor, "bare page", 0.6, 10)


def _hiring(weeks):
    """About 300 agents, in the first year."""
    plan = DEFAULT.changed("hiring", **DEFAULT.hiring.with_unit("week"))
    return (
        plan.changed("hiring", periods=weeks, growth=0.002)
        .with_changes(only_a_volume(370_000))
        .changed("line", service_seconds=360)
    )


def _six_teams():
    """Ninety people. Each team has its own stream and the next."""
    names = [f"Stream {letter}" for letter in "ABCDEF"]
    return DEFAULT.changed(
        "teams",
        streams=[(name, "78", "10 min") for name in names],
        teams=[(f"Team {at + 1}", "15", name) for at, name in enumerate(names)],
        skills=[(f"Team {at + 1}", names[(at + 1) % 6]) for at in range(6)],
    )


def other_sliders():
    cases = (
        ("Hiring, 52 weeks at 300 agents", "hiring", _hiring(52), "Growth", 2),
        ("Hiring, 156 weeks", "hiring", _hiring(156), "Growth", 2),
        ("Backlog", "backlog", DEFAULT.changed("backlog", deadline="24 h"), "Coming in", 2),
        (
            "Backlog, 10,000,000 over five years",
            "backlog",
            DEFAULT.changed("backlog", waiting=1e7, by="5 years", deadline="1 year"),
            "Coming in",
            10,
        ),
        (
            "Appointments",
            "appointments",
            DEFAULT.changed("appointments", slot_seconds=900),
            "Time with each",
            2,
        ),
        (
            "Appointments, 1,000 with 50 clinicians",
            "appointments",
            DEFAULT.changed("appointments", slot_seconds=900, clinicians=50, length_seconds=18000),
            "Time with each",
            5,
        ),
        ("Teams, first answer for six streams and 90 people", "teams", _six_teams(), "Team 1", 2),
    )
    with browsing() as (browser, url):
        what_if = Slider(Visitor(browser, url).open("/"), "Arrivals per", 3)
        for what, page, workspace, label, goal in cases:
            visitor = Visitor(browser, url).open(f"/{page}?{urlencode(address.to_parameters(workspace)[0])}")
            yield against(
                what,
                Slider(visitor, label, 1),
                what_if,
                "What if",
                goal,
                3,
            )


def _drag(visitor, label, stops):
    """Frames a second, and those of Plotly alone."""
    page = visitor.page
    slider = page.get_by_role("slider", name=label).first
    page.evaluate(_COUNT_FRAMES)
    page.mouse.move(*point_on(slider))
    page.wait_for_timeout(REACHING_MS)
    page.mouse.down()
    slider.evaluate(_SWEEP, [stops, STOPS_A_SECOND])
    page.mouse.up()
    times, frames = zip(*page.evaluate("painted"), strict=True)
    visitor.settle().page.goto("about:blank")
    page.add_script_tag(content=get_plotlyjs())
    alone = page.evaluate(_REPLAY, frames)
    page.close()
    return 1000 * (len(times) - 1) / (times[-1] - times[0]), alone


def drags():
    """Each drag is on a new visit, so that the browser holds no frames."""
    cases = (
        ("/", "Arrivals per", -45),
        ("/?service_seconds=1800&arrival_rate=0.05", "Service time", -35),
        ("/?servers=30&arrival_rate=5", "Servers", -25),
        ("/", "Room", -34),
        ("/", "Population", -34),
        ("/", "Service variability", 36),
        ("/?format=4&group_size=3", "Arrivals per", -45),
        ("/?format=4&uptime_seconds=1800&repair_seconds=120", "Arrivals per", -45),
        ("/staffing", "Arrivals per", 47),
        ("/blow-up", "Utilization", -84),
        ("/pooling", "Utilization", -78),
    )
    with browsing() as (browser, url):
        Visitor(browser, url).open("/?service_cv=2").page.wait_for_timeout(
            10_000
        )  # the server loads its kernels
        for page, label, stops in cases:
            rates = [
                _drag(Visitor(browser, url, width=1280, height=720).open(page), label, stops)
                for _ in range(DRAGS_OF_EACH)
            ]
            ours, alone = map(statistics.median, zip(*rates, strict=True))
            what = f"`{page.partition('?')[0]}`, dragging {label.removesuffix(' per').lower()}"
            for field, words in (("group_size", "groups"), ("uptime", "breakdowns")):
                if field in page:
                    what += f", with {words}"
            yield Row(what, f"{ours:.0f} frames a second", f"`Plotly.react` {alone:.0f}", ours / alone, 1.2)
