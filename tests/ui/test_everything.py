"""Everything that a visitor can press, from every page, example and start. It finds its own cases."""

import csv
import io
import zipfile
from urllib.parse import parse_qsl, urlsplit

import openpyxl
import pytest
import streamlit as st

from queueing_ui.workspace import address
from queueing_ui.workspace.sections import DEFAULT
from queueing_ui.workspace.topics import EXAMPLES, STARTS
from tests.support import PAGES, some_long
from tests.ui.pages import NONSENSE, begun, example, opened, pressed, ran, text_of, unfolded, workspace_of

CASES = {
    **{f"page {entry.title}": (entry.name, DEFAULT) for entry in PAGES},
    **{f"example {title}": (each.page, example(title)) for title, each in EXAMPLES.items()},
    **{f"start {name}": (start.page, begun(name)) for name, start in STARTS.items() if start.questions},
}


@pytest.fixture
def downloads(monkeypatch):
    """What each download button that was drawn would send, by its key or else its file's name."""
    offered, draw = {}, st.download_button

    def record(label, data, name, *more, **named):
        offered[named.get("key") or name] = (name, data)
        return draw(label, data, name, *more, **named)

    monkeypatch.setattr(st, "download_button", record)
    return offered


def check_download(name, content):
    if name.endswith(".csv"):
        header, *rows = csv.reader(io.StringIO(content.decode("utf-8-sig")))
        assert len(set(header)) == len(header) and all(len(row) == len(header) for row in rows), name
        assert not NONSENSE.search(str(rows)), name
    elif name.endswith(".xlsx"):
        book = openpyxl.load_workbook(io.BytesIO(content))
        assert not any(cell.data_type in "fe" for sheet in book for row in sheet for cell in row), name
    elif name.endswith(".html"):
        assert 'class="answer"' in content.decode(), name
    elif name.endswith(".zip"):
        assert zipfile.ZipFile(io.BytesIO(content)).namelist(), name
    else:
        assert content, name


def take_all(downloads):
    files = {}
    for name, data in downloads.values():
        content = data() if callable(data) else data
        files[name] = content.encode() if isinstance(content, str) else content
        check_download(name, files[name])
    downloads.clear()
    return files


def check_page(app):
    assert not app.error, app.error[0].value
    assert not NONSENSE.search(text_of(app))


@pytest.mark.parametrize("case", some_long(CASES, quick=len(PAGES)))
def test_it_can_be_unfolded_sent_round_pinned_compared_linked_saved_and_reopened(case, downloads):
    page, workspace = CASES[case]
    app = unfolded(opened(page, workspace), "share", "pin", "glossary")
    check_page(app)
    assert {"queue-planner-report.html", "queue-planner-workbook.xlsx"} <= take_all(downloads).keys()

    if any(button.label == "Pin this scenario" for button in app.button):
        app.session_state["pin"] = True
        pinned = workspace_of(pressed(app, "Pin this scenario"))
        assert pinned.compare != workspace.compare
        downloads.clear()
        app = opened("compare", pinned)
    check_page(unfolded(app, "share"))
    shown, saved = workspace_of(app), take_all(downloads)["queue-planner-workspace.json"]

    query = dict(parse_qsl(urlsplit(app.code[0].value).query, keep_blank_values=True))
    assert address.from_parameters(query) == (shown, [])

    other = unfolded(opened("little"), "share")
    other.file_uploader(key="saved").upload("workspace.json", saved)
    other.session_state["share"] = True
    assert workspace_of(ran(other)) == shown
