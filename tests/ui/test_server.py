import runpy
from unittest.mock import Mock

import pytest
import streamlit as st
from streamlit import net_util
from streamlit.web.server import server_util

from queueing_ui import server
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
