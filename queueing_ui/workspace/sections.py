"""The workspace that has a section for everything that any topic reads."""

from typing import Any

from pydantic import create_model

from queueing_core import InputError
from queueing_ui.kit.runner import Baseline
from queueing_ui.kit.section import Section, specs
from queueing_ui.kit.spec import Spec
from queueing_ui.kit.topic import Topic
from queueing_ui.kit.workspace import Workspace, sections_of
from queueing_ui.workspace.topics import TOPICS

SECTIONS = {name: kind for topic in TOPICS.values() for name, kind in sections_of(topic.inputs).items()}


class _OfAllTopics(Workspace):
    @property
    def pinnable(self) -> dict[Topic, Any]:
        """The topics whose plans can be pinned, each with its inputs as they are now."""
        return {topic: self.inputs(topic.inputs) for topic in TOPICS.values() if topic.pins}


def workspace_of(sections: dict[str, type[Section]]) -> Workspace:
    """With each of these at its defaults."""
    fields: dict[str, Any] = {name: (kind, kind()) for name, kind in sections.items()}
    return create_model("Workspace", __base__=_OfAllTopics, **fields)()


def specs_of(workspace: Workspace) -> dict[str, Spec]:
    return {
        f"{section}.{name}": spec for section, part in workspace for name, spec in specs(type(part)).items()
    }


DEFAULT = workspace_of(SECTIONS)
SPECS = specs_of(DEFAULT)


def pinned_baseline(workspace: Workspace, topic: Topic) -> Baseline | None:
    """With the line of the pinned baseline in place of the workspace's own, if there is one to be had."""
    if "line" not in sections_of(topic.inputs):
        return None
    try:
        base = workspace.compare.own_base()
    except InputError:  # Compare explains what is wrong with it
        return None
    if base is None:
        return None
    pinned = workspace.changed("line", **base.line.given(), waiting_places=None)
    if base.wage is not None:
        pinned = pinned.changed("costs", wage=base.wage)
    return Baseline(pinned.inputs(topic.inputs), base.name)
