"""What if."""

from queueing_ui.kit.topic import FOR_EVERYONE, Report, Stage, Topic, pinned_for
from queueing_ui.topics.line import glossary
from queueing_ui.topics.line.answer import TITLE
from queueing_ui.topics.line.examples import EXAMPLES
from queueing_ui.topics.line.levers import AS_SHOWN
from queueing_ui.topics.line.measures import TITLES
from queueing_ui.topics.what_if import answer
from queueing_ui.topics.what_if.forms import FORMS
from queueing_ui.topics.what_if.inputs import WhatIfInputs

WHAT_IF = Topic(
    name="what_if",
    title=TITLE,
    address="",
    group=FOR_EVERYONE,
    inputs=WhatIfInputs,
    first_looks=[Stage(answer.first_look)],
    answer=answer.answer,
    follows_a_drag=True,
    is_for_a_slide=True,
    has_symbols=True,
    shows_changes=True,
    forms=FORMS,
    pins=pinned_for("line", confirms=AS_SHOWN, tries=("line",)),
    report=Report(is_worked_on=lambda _: False),
    examples=EXAMPLES,
    glossary=glossary.tables,
    titles=TITLES,
)
