"""The dashboard without a browser."""

import itertools
import json
import re
from typing import NamedTuple

from streamlit.testing.v1 import AppTest

from queueing_core.data import read_list
from queueing_core.operation import Demand
from queueing_ui.kit.starts import read_answer
from queueing_ui.navigation import SCRIPTS
from queueing_ui.topics.operation.changes import with_entered
from queueing_ui.topics.operation.setup import setup_of
from queueing_ui.widgets import visit
from queueing_ui.workspace import address
from queueing_ui.workspace.sections import DEFAULT
from queueing_ui.workspace.topics import EXAMPLES, STARTS
from tests.support import ROOT

NONSENSE = re.compile(r"\b(nan|inf|None)\b")
FOLDS = {
    title
    for script in (ROOT / "queueing_ui" / "topics").rglob("*.py")
    for title in re.findall(r'Fold\(\s*"(.*?)"', script.read_text(encoding="utf-8"))
}


def example(title):
    return EXAMPLES[title].applied_to(DEFAULT)


def opened(script, workspace=DEFAULT, **parameters):
    app = AppTest.from_file(str(ROOT / "queueing_ui" / "shell.py"), default_timeout=120).run()
    del app.session_state[visit.KEY]
    app.switch_page(str(SCRIPTS / f"{script}.py"))
    app.query_params.update(address.to_parameters(workspace)[0] | parameters)
    return ran(app)


def visit_of(app):
    return app.session_state[visit.KEY]


def workspace_of(app):
    return visit_of(app).workspace


def ran(app):
    """With every fold open, so that all controls are drawn."""
    for title in FOLDS:
        app.session_state[f"fold.{title}"] = True
    states = app._tree.get_widget_states()
    for piece, entry in vars(app).pop("entries", {}).items():
        states.widgets.add(id=piece, json_value=json.dumps({"entry": entry}))
    app._run(states)
    assert not app.exception, app.exception[0].message
    return app


def unfolded(app, *panels):
    """With every fold and detail open, and these panels of the toolbar."""
    opened = {}
    while (wanted := _openings(app) | dict.fromkeys(panels, True)).keys() - opened.keys():
        opened |= wanted
        for key, value in opened.items():
            app.session_state[key] = value
        ran(app)
    return app


def _openings(app):
    folds = {fold.proto.id.split("-", 2)[2]: True for fold in app.expander if fold.proto.id}
    details = (each for each in app.button_group if (each.key or "").startswith("details."))
    return folds | {each.key: [unescaped(option) for option in each.options] for each in details}


def entered(entry, text, **told):
    """What a pasted table becomes, once these meanings are given to the columns with those numbers."""
    reading = read_list(entry.kind, "The pasted cells", text if isinstance(text, bytes) else text.encode())
    return entry.entered(reading.told({number - 1: meaning for meaning, number in told.items()}))


class Day(NamedTuple):
    demand: Demand
    roster: tuple


def day_in(table):
    """What Day plan makes of a table that was entered."""
    setup = setup_of(DEFAULT.with_changes(with_entered(DEFAULT.demand, table)))
    return Day(setup.demand, () if setup.roster() is None else tuple(setup.roster().tolist()))


def begun(start):
    """The plan that a start makes of its own example answers."""
    answers = {}
    for question in STARTS[start].questions:
        answers |= read_answer(question, re.split(", | or ", question.example)[0])
    for table in STARTS[start].tables:
        answers |= table.changes(entered(table.entry, table.entry.example))
    return STARTS[start].started(DEFAULT, answers)


def unescaped(markdown):
    return re.sub(r"\\(?=\W)|\u2060", "", markdown)


def pressed(app, label):
    next(button for button in app.button if unescaped(button.label) == label).click()
    return ran(app)


def pieces_of(app, *parts):
    """What our scripts were sent to draw, each with its element."""
    sent = [(each, json.loads(each.proto.json or "{}")) for each in app.get("bidi_component")]
    return [(each, json.loads(data["content"])) for each, data in sent if data.get("part") in parts]


class SliderWithBox:
    """It sends what `assets/slider.js` would, when the page next runs. AppTest has no way to."""

    type = "text_input"
    _numbers = itertools.count(1)

    def __init__(self, app, element, content):
        self._app, self._id = app, element.proto.id
        self.key, self.label, self.value = content["key"], content["label"], content["text"]
        self.texts, self.stop = content["texts"], content["stop"]

    def _enter(self, **entry):
        vars(self._app).setdefault("entries", {})[self._id] = {"number": next(self._numbers), **entry}

    def set_value(self, text):
        self._enter(text=text)

    def move_to(self, text):
        self._enter(text=text, stop=self.texts.index(text))


def sliders_of(app):
    return [SliderWithBox(app, *piece) for piece in pieces_of(app, "slider")]


def boxes_of(app):
    return [*app.text_input, *sliders_of(app)]


def widget(app, key):
    kinds = (boxes_of(app), app.selectbox, app.radio, app.toggle)
    return next(each for kind in kinds for each in kind if (each.key or "").partition("#")[0] == key)


def typed(app, key, text):
    widget(app, key).set_value(text)
    return ran(app)


def scenes_of(app):
    return [scene for _, scene in pieces_of(app, "top")]


def _blocks_of(app):
    """Those of details and forms."""
    return [block for _, blocks in pieces_of(app, "own blocks") for block in blocks]


def _words_in(blocks):
    for block in blocks:
        yield from (block["title"], block.get("reading", ""), *block.get("lines", ()))
        yield from (",".join(row) for row in (block.get("columns", ()), *block.get("rows", ())))


def words_of(scene):
    yield from (scene["sentence"], f"**{scene['leadIn']}** {scene['finePrint']}", *scene["warnings"])
    for figure in scene["figures"]:
        yield f"{figure['label']} {figure['value']} {figure['change']}"
    yield from _words_in(scene["blocks"])


def all_blocks_of(app):
    return [*(block for scene in scenes_of(app) for block in scene["blocks"]), *_blocks_of(app)]


def charts_of(app):
    return [block["figure"] for block in all_blocks_of(app) if "figure" in block]


def text_of(app):
    parts = [
        element.value
        for kind in ("markdown", "caption", "error", "warning")
        for element in getattr(app.main, kind)
    ]
    drawn = [words for scene in scenes_of(app) for words in words_of(scene)]
    for _, grid in pieces_of(app, "cells"):
        lines = ([row["name"], *(cell["text"] for cell in row["cells"])] for row in grid["rows"])
        drawn += [grid["title"], *map(",".join, lines)]
    return "\n".join([*drawn, *_words_in(_blocks_of(app)), unescaped("\n".join(parts))])
