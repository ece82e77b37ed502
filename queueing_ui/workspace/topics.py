"""The one list of topics, and what is gathered from them."""

import importlib
from dataclasses import replace

from queueing_core import InputError
from queueing_ui.kit.topic import Topic

# Folders of `topics/`, in the order of the menu. Each declares its topics in `topic.py`.
_FOLDERS = (
    "what_if",
    "staffing",
    "appointments",
    "backlog",
    "simulate",
    "compare",
    "data",
    "forecast",
    "day",
    "rota",
    "hiring",
    "teams",
    "network",
    "lessons",
)
_TRADES = (
    "Call centres",
    "Shops",
    "Health",
    "Public services",
    "Workshops",
    "Factories",
    "Computing",
    "Classroom",
)

TOPICS = {
    declared.name: declared
    for folder in _FOLDERS
    for declared in vars(importlib.import_module(f"queueing_ui.topics.{folder}.topic")).values()
    if isinstance(declared, Topic)
}
_EXAMPLES = [example._replace(page=name) for name, topic in TOPICS.items() for example in topic.examples]
EXAMPLES = {example.title: example for trade in _TRADES for example in _EXAMPLES if example.trade == trade}
EXAMPLES |= {example.title: example for example in _EXAMPLES}  # those of any other trade come last
_STARTS = [replace(start, page=name) for name, topic in TOPICS.items() for start in topic.starts]
STARTS = {start.name: start for start in sorted(_STARTS, key=lambda start: start.place)}
# Those of Compare itself come first.
YARDSTICKS = {each.name: each for topic in (TOPICS["compare"], *TOPICS.values()) for each in topic.yardsticks}
_TITLES = {field: title for topic in TOPICS.values() for field, title in topic.titles.items()}


def explain(error: InputError) -> str:
    """The error's sentence, with a field of the core called what its control is called."""
    return error.sentence(_TITLES.get(error.field, error.field))
