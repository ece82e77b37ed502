"""A dashboard on a free loopback port, and a browser that uses it as a person would."""

import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path

from queueing_ui.workspace.topics import TOPICS

ROOT = Path(__file__).parents[2]
CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
QUIET = [
    "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
    "--disable-component-update", "--disable-sync",
]  # fmt: skip
_THUMB = 16  # pixels across
_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


# On a busy machine the server may take any time to react, so silence alone does not mean that it has.
_WATCH_TRAFFIC = """
if (!window.unanswered) {
    window.unanswered = {messages: 0, uploads: 0};
    const sendMessage = WebSocket.prototype.send, sendUpload = XMLHttpRequest.prototype.send;
    WebSocket.prototype.send = function (data) {
        unanswered.messages += 1;
        for (const event of ['message', 'close'])
            this.addEventListener(event, () => { unanswered.messages = 0; }, {once: true});
        sendMessage.call(this, data);
    };
    XMLHttpRequest.prototype.send = function (body) {
        unanswered.uploads += 1;
        this.addEventListener('loadend', () => { unanswered.uploads -= 1; });
        sendUpload.call(this, body);
    };
}
"""
# The browser hands on a pointer's move with a later frame, so the slider has to be seen at rest.
_UNTIL_THE_FRAME_IS_THERE = """async () => {
    const top = document.querySelector('.live-top'), slider = document.querySelector('.live-in-hand input');
    for (let calm = 0, value; calm < 20; ) {
        value = slider.value;
        await new Promise(requestAnimationFrame);
        calm = value === slider.value && top.dataset.isBehind === 'false' ? calm + 1 : 0;
    }
}"""


def point_on(slider, share=None):
    """Where its thumb is, or would be at this share of its length."""
    box = slider.bounding_box()
    share = slider.evaluate("input => input.value / input.max") if share is None else share
    return box["x"] + _THUMB / 2 + share * (box["width"] - _THUMB), box["y"] + box["height"] / 2


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def streamlit_run(port, script="app.py"):
    return [
        sys.executable,
        "-m",
        "streamlit",
        "run",
        str(script),
        f"--server.port={port}",
        "--server.headless=true",
    ]


@contextmanager
def serving(command=streamlit_run, port=None, cwd=ROOT, base_path=""):
    """Yields the process, with the server's address as its `url`."""
    port = port or free_port()
    with tempfile.TemporaryFile() as log:
        process = subprocess.Popen(command(port), cwd=cwd, stdout=log, stderr=log, stdin=subprocess.DEVNULL)
        process.url = f"http://127.0.0.1:{port}{base_path}"
        try:
            for _ in range(600):
                try:
                    _DIRECT.open(f"{process.url}/_stcore/health", timeout=2).close()
                    break
                except OSError:
                    log.seek(0)
                    assert process.poll() is None, log.read().decode()
                    time.sleep(0.1)
            else:
                raise TimeoutError(f"nothing answers at {process.url}")
            yield process
            log.seek(0)
            assert b"A page failed" not in (said := log.read()), said.decode()
        finally:
            process.terminate()
            try:
                process.wait(10)
            except subprocess.TimeoutExpired:
                process.kill()


class Visitor:
    """A tab of its own is a visit of its own: the dashboard keeps nothing in the browser."""

    def __init__(self, context, url, width=1440, height=900, scheme="light"):
        self.page, self.url, self.requests = context.new_page(), url, []
        self.page.set_viewport_size({"width": width, "height": height})
        self.page.emulate_media(color_scheme=scheme)
        self.page.set_default_timeout(90_000)
        self.page.add_init_script(_WATCH_TRAFFIC)
        self.page.on("request", lambda request: self.requests.append(request.url))

    def open(self, address="/", wait=True):
        self.page.bring_to_front()  # a tab that is behind another paints only once a second
        self.page.goto(address if "://" in address else self.url + address)
        if not wait:
            return self
        self.page.locator(".st-key-answer, [data-testid=stAlert]").first.wait_for()
        return self.settle()

    def settle(self):
        """Wait until all that was sent is answered, and no script has been running for a moment. That is
        counted in looks at the page, since on a busy machine one long task can fill any length of time."""
        self.page.evaluate("window.calmLooks = 0")
        self.page.wait_for_function(
            """() => {
                const app = document.querySelector('[data-testid=stApp]');
                const loading = document.querySelector(
                    '[data-testid=stSkeleton], '
                    + ':is(.st-key-live-top, [class*=st-key-blocks-], [class*=-slider][class*=st-key-])'
                    + ':not(:has(.live))')
                    || [...document.querySelectorAll('.live-plot:empty')].some(plot => plot.clientWidth);
                const waiting = unanswered.messages || unanswered.uploads;
                const isBusy = app.dataset.testScriptState !== 'notRunning' || loading || waiting;
                window.calmLooks = isBusy ? 0 : window.calmLooks + 1;
                return window.calmLooks > 15;
            }""",
            polling=30,
        )
        return self

    def type(self, label, text):
        box = self.page.get_by_role("textbox", name=label).first
        box.fill(text)
        box.press("Enter")
        return self.settle()

    def choose(self, label, option):
        box = self.page.get_by_role("combobox", name=label).first
        box.click()
        box.fill(option)
        self.page.get_by_role("option", name=option, exact=True).click()
        return self.settle()

    def slide(self, label, key, times=1):
        slider = self.page.get_by_role("slider", name=label).first
        for _ in range(times):
            slider.press(key)
        return self.settle()

    def hold(self, label, share, steps=10):
        """Drag a slider to this share of its length, and keep hold of it until its frame is there."""
        slider = self.page.get_by_role("slider", name=label).first
        if not self.page.locator(".live-in-hand").count():
            slider.hover()  # which waits until it is at rest: a phone's sidebar slides in
            self.page.mouse.move(*point_on(slider))
            self.page.mouse.down()
        self.page.mouse.move(*point_on(slider, share), steps=steps)
        self.settle().page.evaluate(_UNTIL_THE_FRAME_IS_THERE)
        return self

    def let_go(self):
        self.page.mouse.up()
        return self.settle()

    def click(self, name, role="button"):
        self.page.get_by_role(role, name=name).first.click()
        return self.settle()

    def go_to(self, title):
        """Through the menu."""
        group = next(topic.group for topic in TOPICS.values() if topic.title == title)
        if not group:
            self.page.get_by_test_id("stTopNavLink").filter(has_text=title, visible=True).first.click()
            return self.settle()
        self.page.get_by_test_id("stTopNavSection").filter(has_text=group, visible=True).first.click()
        return self.settle().click(title, "menuitem")

    def choose_goal(self, goal):
        if self.page.get_by_role("button", name=goal).count():
            return self.click(goal)
        return self.click("Something else").click(goal, "menuitem")

    def start(self, goal, answers, trade=None):
        """From the first screen. The `answers` are by label."""
        self.choose_goal(goal)
        form = self.page.get_by_role("dialog")
        if trade:
            form.get_by_text(trade).click()
        for label, text in answers.items():
            form.get_by_role("textbox", name=label).fill(text)
        self.click("Show the answer").page.locator(".st-key-start").wait_for(state="detached")
        self.page.locator(".st-key-answer").wait_for()
        return self.settle()

    def unfold(self, title):
        """A fold, or a detail of the answer."""
        self.page.locator("summary, [class*=st-key-details-] button").filter(has_text=title).first.click()
        return self.settle()

    def example(self, title):
        return self.click("Examples").click(title, "menuitem")

    def upload(self, *paths):
        with self.page.expect_request_finished(lambda request: "upload_file" in request.url):
            self.page.locator("input[type=file]").last.set_input_files([str(path) for path in paths])
        return self.settle()

    def wait_for_progress(self, percent=0):
        """Until a bar says that the work has come so far."""
        self.page.wait_for_function(
            """least => [...document.querySelectorAll('[role=progressbar]')]
                .some(bar => bar.ariaValueNow >= least)""",
            arg=percent,
        )
        return self

    def download(self, name, folder):
        with self.page.expect_download() as started:
            self.page.get_by_role("button", name=name).first.click()
        path = Path(folder) / started.value.suggested_filename
        started.value.save_as(path)
        self.settle()  # what is handed out is stored, and the page is then drawn again
        return path

    @property
    def answer(self):
        return self.page.locator(".st-key-answer").inner_text().replace("\u2060", "")

    @property
    def text(self):
        return self.page.locator("[data-testid=stMain]").inner_text().replace("\u2060", "")
