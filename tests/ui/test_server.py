import runpy
import sys
import urllib.request
from unittest.mock import Mock

import pytest
import streamlit as st
from streamlit import net_util
from streamlit.web.server import server_util

from queueing_core import InputError
from queueing_ui import server
from queueing_ui.widgets.pieces import script_version
from tests.browser.driver import serving
from tests.support import ROOT


@pytest.mark.parametrize(
    "start",
    [lambda: server.serve("0.0.0.0", 1, open_browser=False), lambda: runpy.run_path(str(ROOT / "app.py"))],
)
def test_streamlit_does_not_look_up_this_machines_addresses(start, monkeypatch):
    lookups = {name: Mock(return_value="192.0.2.1") for name in ("get_external_ip", "get_internal_ip")}
    for name, lookup in lookups.items():
        monkeypatch.setattr(net_util, name, lookup)
    monkeypatch.setattr(st, "App", Mock())
    server_util.is_url_from_allowed_origins("http://elsewhere.example")
    assert all(lookup.call_count == 1 for lookup in lookups.values())  # as Streamlit is on its own
    start()
    assert not server_util.is_url_from_allowed_origins("http://elsewhere.example")
    assert all(lookup.call_count == 1 for lookup in lookups.values())


def settings_served(monkeypatch, host=None, port=None, **variables):
    for name, value in variables.items():
        monkeypatch.setenv(f"STREAMLIT_SERVER_{name}", value)
    monkeypatch.setattr(st, "App", app := Mock())
    monkeypatch.setattr(server, "keep_to_this_machine", Mock())
    server.serve(host, port, open_browser=True)
    return app().run.call_args.kwargs["config"]


def test_a_flag_overrules_the_environment_and_that_the_file(monkeypatch):
    usual = settings_served(monkeypatch)
    assert (usual["server.address"], usual["server.maxUploadSize"]) == ("127.0.0.1", 200)
    told = settings_served(
        monkeypatch, port=9000, PORT="8000", MAX_UPLOAD_SIZE="5", ALLOWED_HOSTS="a.example b.example"
    )
    assert (told["server.port"], told["server.maxUploadSize"]) == (9000, 5)
    assert list(told["server.allowedHosts"]) == ["a.example", "b.example"]


def test_a_setting_that_cannot_be_read_is_named(monkeypatch):
    with pytest.raises(InputError, match="STREAMLIT_SERVER_MAX_UPLOAD_SIZE"):
        settings_served(monkeypatch, MAX_UPLOAD_SIZE="5MB")


def test_under_a_path_that_ends_in_live_only_todays_scripts_are_kept_for_good(monkeypatch):
    def command(port):
        return [sys.executable, "-m", "queueing_ui", "--no-browser", f"--port={port}"]

    monkeypatch.setenv("STREAMLIT_SERVER_BASE_URL_PATH", "plans/live")
    monkeypatch.setenv("STREAMLIT_SERVER_ALLOWED_HOSTS", "127.0.0.1")
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with serving(command, base_path="/plans/live") as running:  # which waits for the health check
        for name in ("hand.js", "plotly.js"):
            for version, is_kept in ((script_version(), True), ("another", False)):
                with direct.open(f"{running.url}/live/{version}/{name}") as reply:
                    assert "javascript" in reply.headers["Content-Type"]
                    assert ("immutable" in reply.headers["Cache-Control"]) == is_kept
