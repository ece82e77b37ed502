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

import streamlit as st
from streamlit import net_util

from queueing_ui.kit.jobs import COMPILING
from queueing_ui.routes import ROUTES
from queueing_ui.widgets import way_back

_PACKAGE = Path(__file__).parent


def keep_to_this_machine() -> None:
    """To print its addresses and to judge an origin, Streamlit would ask an outside service for this
    machine's address, and open a socket towards another. It has no setting against either."""
    for lookup in ("get_external_ip", "get_internal_ip"):
        setattr(net_util, lookup, lambda: None)


def serve(host: str, port: int | None, open_browser: bool) -> None:
    """With the settings of `.streamlit/config.toml`, of which a wheel carries a copy."""
    copy = _PACKAGE / "config.toml"
    settings = tomllib.loads(
        (copy if copy.exists() else _PACKAGE.parent / ".streamlit/config.toml").read_text("utf-8")
    )
    config = dict(_dotted(settings)) | {"server.address": host, "server.headless": not open_browser}
    # Streamlit reads these from the environment only when started by its own command.
    port = port or int(os.environ.get("STREAMLIT_SERVER_PORT") or 0)
    config["server.baseUrlPath"] = os.environ.get("STREAMLIT_SERVER_BASE_URL_PATH", "")
    keep_to_this_machine()
    app = st.App(_PACKAGE / "shell.py", lifespan=warm_kernels, routes=ROUTES, on_script_error=apologise)
    app.run(config=config | ({"server.port": port} if port else {}))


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
