"""The dashboard as an ASGI application."""

import gc
import importlib
import logging
import os
import re
import subprocess
import sys
import threading
import tomllib
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager
from pathlib import Path
from typing import Any

import click
import streamlit as st
from streamlit import net_util
from streamlit.runtime import forward_msg_queue
from streamlit.web.cli import configurator_options

from queueing_core import InputError
from queueing_ui.kit.jobs import COMPILING
from queueing_ui.routes import ROUTES
from queueing_ui.widgets import way_back

_PACKAGE = Path(__file__).parent


def keep_to_this_machine() -> None:
    """To print its addresses and to judge an origin, Streamlit would ask an outside service for this
    machine's address, and open a socket towards another. It has no setting against either."""
    for lookup in ("get_external_ip", "get_internal_ip"):
        setattr(net_util, lookup, lambda: None)


def deliver_every_download() -> None:
    """When a page runs again, Streamlit drops the messages that it has yet to send. If one of them says that
    a download is ready, its button waits for good."""
    forward_msg_queue._LIFECYCLE_MSG_TYPES |= {"backend_operation_response"}


def serve(host: str | None, port: int | None, open_browser: bool) -> None:
    """A flag overrules the environment, and that overrules `.streamlit/config.toml`."""
    config = _settings_in_the_file() | {"server.headless": False} | _settings_in_the_environment()
    if host:
        config["server.address"] = host
    if port:
        config["server.port"] = port
    if not open_browser:
        config["server.headless"] = True
    keep_to_this_machine()
    deliver_every_download()
    app = st.App(_PACKAGE / "shell.py", lifespan=warm_kernels, routes=ROUTES, on_script_error=apologise)
    app.run(config=config)


def _settings_in_the_file() -> dict[str, Any]:
    wheels_copy = _PACKAGE / "config.toml"
    path = wheels_copy if wheels_copy.exists() else _PACKAGE.parent / ".streamlit/config.toml"
    return dict(_dotted(tomllib.loads(path.read_text("utf-8"))))


def _settings_in_the_environment() -> dict[str, Any]:
    """Only Streamlit's own command reads variables such as STREAMLIT_SERVER_PORT, so its parser is asked."""

    @click.command()
    @configurator_options
    def with_streamlits_options() -> None: ...

    try:
        found = with_streamlits_options.make_context("queue-planner", []).params
    except click.BadParameter as error:
        variable = str(error.param and error.param.envvar)
        raise InputError(variable, os.environ.get(variable), error.message.rstrip(".")) from None
    return {name.replace("_", "."): value for name, value in found.items() if value not in (None, ())}


def _dotted(settings: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in settings.items():
        yield from _dotted(value, f"{prefix}{name}.") if isinstance(value, dict) else [(prefix + name, value)]


@asynccontextmanager
async def warm_kernels(_: st.App) -> AsyncIterator[None]:
    """Compile in another process, because the compiler would hold this one's GIL; then load its cache."""
    compiler = subprocess.Popen(
        [sys.executable, "-m", "queueing_core.warm", "--progress"],
        cwd=_PACKAGE.parent,
        stdout=subprocess.PIPE,
        text=True,
    )

    def load() -> None:
        for line in compiler.stdout or ():
            if step := re.match(r"Compiling (\d+) of (\d+)", line):
                COMPILING.share = (int(step[1]) - 1) / int(step[2])
                COMPILING.text = f"This needs code that is compiled once, after installing. {line.strip()}."
        COMPILING.text = ""
        if compiler.wait() == 0:
            importlib.import_module("queueing_core.warm").warm()
            gc.freeze()  # or every full collection walks all of numba and SciPy, while visitors wait

    threading.Thread(target=load, daemon=True).start()
    try:
        yield
    finally:
        compiler.terminate()


def apologise(error: Exception) -> bool:
    logging.getLogger(__name__).error("A page failed", exc_info=error)
    st.error("Something went wrong in working this out. Your inputs are kept.")
    way_back.button("failure")
    return True
