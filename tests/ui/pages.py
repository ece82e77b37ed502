"""The dashboard without a browser."""

import json
import re

from streamlit.testing.v1 import AppTest

from queueing_core.data import read_list
from queueing_ui.navigation import SCRIPTS
from queueing_ui.widgets import visit
from queueing_ui.workspace import address
from queueing_ui.workspace.examples import EXAMPLES
from queueing_ui.workspace.sections import DEFAULT
from queueing_ui.workspace.starts import STARTS, read_answer, started
from tests.support import ROOT

NONSENSE = re.compile(r"\b(nan|inf|None)\b")
FOLDS = {
    title
    for script in SCRIPTS.glob("*.py")
    for title in re.findall(r'fold\("(.*?)"', script.read_text(encoding="utf-8"))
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
    app.run()
    assert not app.exception, app.exception[0].message
    return app


def unfolded(app, *panels):
    """With every fold and detail open, and these panels of the toolbar."""
    keys = set()
    while new := {fold.proto.id.split("-", 2)[2] for fold in app.expander if fold.proto.id} - keys | (
        set(panels) - keys
    ):
        keys |= new
        for key in keys:
            app.session_state[key] = True
        ran(app)
    return app


def entered(entry, text, **told):
    """What a pasted table becomes, once these meanings are given to the columns with those numbers."""
    reading = read_list(entry.kind, "The pasted cells", text.encode())
    return entry.entered(reading.told({number - 1: meaning for meaning, number in told.items()}))


def begun(start):
    """The plan that a start makes of its own example answers."""
    answers = {}
    for question in STARTS[start].questions:
        answers |= read_answer(question, re.split(", | or ", question.example)[0])
    for table in STARTS[start].tables:
        answers |= table.changes(entered(table.entry, table.entry.example))
    return started(DEFAULT, start, answers)


def unescaped(markdown):
    return re.sub(r"\\(?=\W)|\u2060", "", markdown)


def pressed(app, label):
    next(button for button in app.button if unescaped(button.label) == label).click()
    return ran(app)


def widget(app, key):
    kinds = (app.text_input, app.selectbox, app.radio, app.toggle)
    return next(each for kind in kinds for each in kind if (each.key or "").partition("#")[0] == key)


def typed(app, key, text):
    widget(app, key).set_value(text)
    return ran(app)


def scenes_of(app):
    """What the live answer was sent to draw."""
    sent = [json.loads(each.proto.json or "{}") for each in app.get("bidi_component")]
    return [json.loads(data["scene"]) for data in sent if data.get("scene")]


def words_of(scene):
    yield from (scene["sentence"], f"**{scene['leadIn']}** {scene['finePrint']}", *scene["warnings"])
    for figure in scene["figures"]:
        yield f"{figure['label']} {figure['value']} {figure['change']}"
    for block in scene["blocks"]:
        yield from (block["title"], block.get("reading", ""), *block.get("lines", ()))
        yield from (",".join(row) for row in (block.get("columns", ()), *block.get("rows", ())))


def charts_of(app):
    drawn = [block["figure"] for scene in scenes_of(app) for block in scene["blocks"] if "figure" in block]
    return drawn + [json.loads(chart.proto.spec) for chart in app.get("plotly_chart")]


def text_of(app):
    parts = [
        element.value
        for kind in ("markdown", "caption", "error", "warning")
        for element in getattr(app.main, kind)
    ]
    parts += [f"{metric.label} {metric.value} {metric.delta}" for metric in app.metric]
    parts += [table.value.to_csv() for table in app.table]
    live = [words for scene in scenes_of(app) for words in words_of(scene)]
    return "\n".join([*live, unescaped("\n".join(parts))])
