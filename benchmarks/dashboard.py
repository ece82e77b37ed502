"""The dashboard beside a bare Streamlit page: one visitor in Chromium, then a class. Loopback only."""

import asyncio
import random
import statistics
import time
from pathlib import Path

from playwright.sync_api import sync_playwright
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import connect

from benchmarks.measuring import Row, seconds
from queueing_core.warm import warm
from tests.browser.driver import CHROMIUM, QUIET, Visitor, serving, streamlit_run

VISITORS, MOVES, ROUNDS = 30, 12, 8

# From the key going down until all three charts hold new data and a frame has been painted.
_WATCH = """() => {
    const charts = () => [...document.querySelectorAll('.js-plotly-plot')].map(chart => chart._fullData);
    const points = traces => JSON.stringify(traces?.map(trace => [trace.x, trace.y]));
    const first = charts(), before = first.map(points);
    const isNew = (traces, at) => traces && traces !== first[at] && points(traces) !== before[at];
    window.redrawn = new Promise(done => addEventListener('keydown', () => {
        const start = performance.now();
        const look = () => charts().filter(isNew).length === 3
            ? requestAnimationFrame(() => done(performance.now() - start)) : setTimeout(look, 4);
        look();
    }, {once: true, capture: true}));
}"""


def _bare(port):
    return streamlit_run(port, Path(__file__).with_name("bare_page.py"))


def _move(visitor, key):
    visitor.page.evaluate(_WATCH)
    visitor.page.get_by_role("slider", name="Arrivals per").first.press(key)
    took = visitor.page.evaluate("window.redrawn") / 1000
    visitor.settle()
    return took


def slider():
    warm()
    with serving() as ours, serving(_bare) as bare, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)
        floor = Visitor(browser, bare.url)
        floor.page.goto(bare.url)
        floor.page.locator(".js-plotly-plot").nth(2).wait_for()
        for servers, query in ((3, ""), (1000, "?servers=1000&arrival_rate=1950")):
            visitor = Visitor(browser, ours.url).open("/" + query)
            pairs = [(_move(visitor, key), _move(floor, key)) for key in ["ArrowLeft", "ArrowRight"] * 14][4:]
            mine, theirs = map(statistics.median, zip(*pairs, strict=True))
            yield Row(
                f"Slider to redrawn charts, {servers:,} servers",
                seconds(mine),
                f"bare page {seconds(theirs)}",
                mine / theirs,
                1.3,
                at_most=True,
            )
            visitor.page.close()


def _is_last(message):
    return message.HasField("script_finished") and message.script_finished != message.FINISHED_EARLY_FOR_RERUN


async def _rerun(socket, state):
    """Returns the page's words and the ids of its first slider and of the fragment that holds it."""
    await socket.send(BackMsg(rerun_script=state).SerializeToString())
    words, sliders = [], []
    while not _is_last(message := ForwardMsg.FromString(await socket.recv())):
        element = message.delta.new_element
        assert not element.HasField("exception") and "went wrong" not in element.alert.body
        words.append(element.markdown.body)
        sliders += [(element.slider.id, message.delta.fragment_id)] * element.HasField("slider")
        if message.HasField("page_info_changed"):
            state["query_string"] = message.page_info_changed.query_string
    return " ".join(words), next(iter(sliders), None)


async def _pupil(url, number):
    rng, times = random.Random(number), []
    state = {"query_string": f"customers_are=pupil{number}x"}
    await asyncio.sleep(rng.uniform(0, 2))
    async with connect(url, max_size=None, proxy=None) as socket:
        _, (slider_id, state["fragment_id"]) = await _rerun(socket, state)
        for tenths in rng.sample(range(10, 50), MOVES):
            await asyncio.sleep(rng.uniform(0.5, 2.5))
            state["widget_states"] = {
                "widgets": [{"id": slider_id, "double_array_value": {"data": [tenths / 10]}}]
            }
            start = time.perf_counter()
            words, _ = await _rerun(socket, state)
            times.append(time.perf_counter() - start)
            assert f"pupil{number}x" in words and words.count("pupil") == words.count(f"pupil{number}x")
    return times


async def _lesson(process, first):
    url = process.url.replace("http", "ws") + "/_stcore/stream"
    async with connect(url, max_size=None, proxy=None) as socket, asyncio.timeout(300):
        long_run = {
            "page_name": "simulate",
            "query_string": f"simulate.customers=50000000&patience_seconds=600&simulate.seed={first}",
        }
        _, *pupils = await asyncio.gather(
            _rerun(socket, long_run), *(_pupil(url, first + n) for n in range(VISITORS))
        )
    resident = Path(f"/proc/{process.pid}/status").read_text().split("VmRSS:")[1].split()[0]
    return [took for times in pupils for took in times], int(resident) / 1024


def load():
    warm()
    found = []
    for command in (streamlit_run, _bare):
        with serving(command) as process:
            rounds = [asyncio.run(_lesson(process, 100 * n)) for n in range(ROUNDS + 1)][1:]
        found.append(
            (
                statistics.quantiles([took for times, _ in rounds for took in times], n=20),
                [memory for _, memory in rounds],
            )
        )
    (ours, memory), (bare, _) = found
    for name, place in (("median", 9), ("95th percentile", 18)):
        yield Row(
            f"{VISITORS} visitors and a long simulation, {name}",
            seconds(ours[place]),
            f"bare page {seconds(bare[place])}",
            ours[place] / bare[place],
            1.5,
            at_most=True,
        )
    yield Row(
        f"Server memory after each {VISITORS} new visitors",
        ", ".join(f"{size:.0f}" for size in memory) + " MB",
    )
