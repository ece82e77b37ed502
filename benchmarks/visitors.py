"""A class of visitors on WebSockets, beside the same on a bare Streamlit page. Loopback only."""

import asyncio
import json
import random
import statistics
import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlencode, urlsplit

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import connect

from benchmarks.dashboard import bare_page
from benchmarks.measuring import Row, seconds
from queueing_core.warm import warm
from tests.browser.driver import serving, streamlit_run

BETWEEN_STEPS, BETWEEN_DRAGS = (0.5, 2.5), (2, 8)  # seconds
MOVES, ROUNDS = 12, 3
STOPS_DRAGGED, STOPS_A_BATCH = 30, 12  # as the browser asks for them


class Reply(NamedTuple):
    """`sliders` are the ids of each, with the texts of its stops if it is one of ours."""

    words: str
    sliders: list[tuple[str, list[str] | None]]
    messages: int
    seconds: float
    token: str
    frame_seconds: float = 0.0


def _is_last(message):
    return message.HasField("script_finished") and message.script_finished != message.FINISHED_EARLY_FOR_RERUN


async def _rerun(socket, state):
    start, words, sliders, token = time.perf_counter(), [], [], ""
    await socket.send(BackMsg(rerun_script=state).SerializeToString())
    while not _is_last(message := ForwardMsg.FromString(await socket.recv())):
        element = message.delta.new_element
        assert not element.HasField("exception") and "went wrong" not in element.alert.body, element
        piece = json.loads(element.bidi_component.json or "{}")
        content = json.loads(piece.get("content", "{}")) or {}
        words.append(element.markdown.body + content.get("sentence", ""))
        token = content.get("token", token)
        if element.HasField("slider"):
            sliders.append((element.slider.id, None))
        elif piece.get("part") == "slider":
            sliders.append((element.bidi_component.id, content["texts"]))
        if message.HasField("page_info_changed"):
            state["query_string"] = message.page_info_changed.query_string
    return Reply(" ".join(words), sliders, len(words) + 1, time.perf_counter() - start, token)


def _drag(url, token, first):
    """Seconds for each frame."""
    connection, stops = HTTPConnection(urlsplit(url).netloc), list(range(first, first + STOPS_DRAGGED))
    began = time.perf_counter()
    while stops:
        query = urlencode({"slider": "line.arrival_rate", "stop": stops[:STOPS_A_BATCH]}, doseq=True)
        connection.request("GET", f"/live/frames?{query}", headers={"X-Frames": token})
        del stops[: len(json.load(connection.getresponse()))]
    connection.close()
    return (time.perf_counter() - began) / STOPS_DRAGGED


def _moved_to(value, slider_id, texts):
    if texts is None:
        return {"id": slider_id, "double_array_value": {"data": [value]}}
    entry = {"number": time.monotonic_ns(), "text": f"{value:g}", "stop": texts.index(f"{value:g}")}
    return {"id": slider_id, "json_value": json.dumps({"entry": entry})}


async def _pupil(url, number, drags):
    rng, replies = random.Random(number), []
    state = {"query_string": f"customers_are=pupil{number}x"}
    await asyncio.sleep(rng.uniform(0, 2))
    async with connect(url, max_size=None, proxy=None) as socket:
        reply = await _rerun(socket, state)
        slider = reply.sliders[0]
        for tenths in rng.sample(range(10, 50), MOVES // 3 if drags else MOVES):
            await asyncio.sleep(rng.uniform(*(BETWEEN_DRAGS if drags else BETWEEN_STEPS)))
            frame_seconds = await asyncio.to_thread(_drag, url, reply.token, tenths) if drags else 0.0
            state["widget_states"] = {"widgets": [_moved_to(tenths / 10, *slider)]}
            reply = await _rerun(socket, state)
            replies.append(reply._replace(frame_seconds=frame_seconds))
            words = replies[-1].words
            assert f"pupil{number}x" in words and words.count("pupil") == words.count(f"pupil{number}x")
    return replies


async def _lesson(process, first, visitors, drags=False):
    asyncio.get_running_loop().set_default_executor(ThreadPoolExecutor(visitors))
    url = process.url.replace("http", "ws") + "/_stcore/stream"
    async with connect(url, max_size=None, proxy=None) as socket, asyncio.timeout(300):
        long_run = {
            "page_name": "simulate",
            "query_string": f"simulate.customers=50000000&patience_seconds=600&simulate.seed={first}",
        }
        _, *pupils = await asyncio.gather(
            _rerun(socket, long_run), *(_pupil(url, first + n, drags) for n in range(visitors))
        )
    return [reply for replies in pupils for reply in replies]


def _megabytes(process):
    return int(Path(f"/proc/{process.pid}/status").read_text().split("VmRSS:")[1].split()[0]) / 1024


def _percentile(values, percent):
    return statistics.quantiles(values, n=100)[percent - 1]


def load():
    """The two servers take turns, so that a slow minute falls on both."""
    warm()
    with serving(streamlit_run) as dashboard, serving(bare_page) as bare:
        for server in (dashboard, bare):
            asyncio.run(_lesson(server, 0, 5))
        for visitors, rounds in ((30, ROUNDS), (100, 1)):
            ours, theirs = [], []
            for turn in range(1, rounds + 1):
                ours += asyncio.run(_lesson(dashboard, 1000 * turn + visitors, visitors))
                theirs += asyncio.run(_lesson(bare, 1000 * turn + visitors, visitors))
            for name, percent, goal in (("median", 50, 1.0), ("95th percentile", 95, 1.5)):
                mine, floor = (
                    _percentile([each.seconds for each in side], percent) for side in (ours, theirs)
                )
                what = f"{visitors} visitors stepping, and a long simulation: {name}"
                yield Row(
                    what, seconds(mine), f"bare page {seconds(floor)}", mine / floor, goal, at_most=True
                )
            dragged = asyncio.run(_lesson(dashboard, 9000 + visitors, visitors, drags=True))
            rate = 1 / statistics.median(reply.frame_seconds for reply in dragged)
            release = statistics.median(reply.seconds for reply in dragged)
            yield Row(
                f"{visitors} visitors dragging: median",
                f"{rate:.0f} frames a second, release in {seconds(release)}",
            )
            yield Row(f"Server memory after {visitors} visitors", f"{_megabytes(dashboard):.0f} MB")
    mine, floor = (statistics.median(reply.messages for reply in replies) for replies in (ours, theirs))
    yield Row("Messages for a move", f"{mine:g}", f"bare page {floor:g}", mine / floor, at_most=True)
