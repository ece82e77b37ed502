"""A class of visitors on WebSockets, beside the same on a bare Streamlit page. Loopback only."""

import asyncio
import random
import statistics
import time
from pathlib import Path
from typing import NamedTuple

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import connect

from benchmarks.dashboard import bare_page
from benchmarks.measuring import Row, seconds
from queueing_core.warm import warm
from tests.browser.driver import serving, streamlit_run

VISITORS, MOVES, ROUNDS = 30, 12, 8


class Reply(NamedTuple):
    """`sliders` are the ids of each, and of the fragment that holds it."""

    words: str
    sliders: list[tuple[str, str]]
    messages: int
    seconds: float


def _is_last(message):
    return message.HasField("script_finished") and message.script_finished != message.FINISHED_EARLY_FOR_RERUN


async def _rerun(socket, state):
    start, words, sliders = time.perf_counter(), [], []
    await socket.send(BackMsg(rerun_script=state).SerializeToString())
    while not _is_last(message := ForwardMsg.FromString(await socket.recv())):
        element = message.delta.new_element
        assert not element.HasField("exception") and "went wrong" not in element.alert.body
        words.append(element.markdown.body)
        if element.HasField("slider"):
            sliders.append((element.slider.id, message.delta.fragment_id))
        if message.HasField("page_info_changed"):
            state["query_string"] = message.page_info_changed.query_string
    return Reply(" ".join(words), sliders, len(words) + 1, time.perf_counter() - start)


async def _pupil(url, number):
    rng, replies = random.Random(number), []
    state = {"query_string": f"customers_are=pupil{number}x"}
    await asyncio.sleep(rng.uniform(0, 2))
    async with connect(url, max_size=None, proxy=None) as socket:
        slider_id, state["fragment_id"] = (await _rerun(socket, state)).sliders[0]
        for tenths in rng.sample(range(10, 50), MOVES):
            await asyncio.sleep(rng.uniform(0.5, 2.5))
            state["widget_states"] = {
                "widgets": [{"id": slider_id, "double_array_value": {"data": [tenths / 10]}}]
            }
            replies.append(await _rerun(socket, state))
            words = replies[-1].words
            assert f"pupil{number}x" in words and words.count("pupil") == words.count(f"pupil{number}x")
    return replies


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
    return [reply for replies in pupils for reply in replies]


def _megabytes(process):
    return int(Path(f"/proc/{process.pid}/status").read_text().split("VmRSS:")[1].split()[0]) / 1024


def load():
    """The two servers take turns, so that a slow minute falls on both."""
    warm()
    ours, theirs, memory = [], [], []
    with serving(streamlit_run) as dashboard, serving(bare_page) as bare:
        for server in (dashboard, bare):
            asyncio.run(_lesson(server, 0))
        for turn in range(1, ROUNDS + 1):
            ours += asyncio.run(_lesson(dashboard, 100 * turn))
            memory.append(_megabytes(dashboard))
            theirs += asyncio.run(_lesson(bare, 100 * turn))
    for name, place in (("median", 9), ("95th percentile", 18)):
        mine, floor = (
            statistics.quantiles([reply.seconds for reply in replies], n=20)[place]
            for replies in (ours, theirs)
        )
        yield Row(
            f"{VISITORS} visitors and a long simulation, {name}",
            seconds(mine),
            f"bare page {seconds(floor)}",
            mine / floor,
            1.5,
            at_most=True,
        )
    mine, floor = (statistics.median(reply.messages for reply in replies) for replies in (ours, theirs))
    yield Row("Messages for a move", f"{mine:g}", f"bare page {floor:g}", mine / floor, at_most=True)
    yield Row(
        f"Server memory after each {VISITORS} new visitors",
        ", ".join(f"{size:.0f}" for size in memory) + " MB",
    )
