"""The workspace that has a section for everything that any topic reads."""

from collections.abc import Mapping
from typing import Any

from pydantic import create_model

from queueing_ui.kit.runner import Baseline
from queueing_ui.kit.section import Section, specs
from queueing_ui.kit.spec import Spec
from queueing_ui.kit.topic import Topic
from queueing_ui.kit.workspace import Workspace, sections_of
from queueing_ui.kit.yardstick import Yardstick
from queueing_ui.workspace import trial
from queueing_ui.workspace.topics import TOPICS, YARDSTICKS

SECTIONS = {name: kind for topic in TOPICS.values() for name, kind in sections_of(topic.inputs).items()}


class _OfAllTopics(Workspace):
    @property
    def yardsticks(self) -> Mapping[str, Yardstick]:
        return YARDSTICKS

    @property
    def plan(self) -> Workspace:
        """Today and all its options."""
        return trial.put_down(self)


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
    """Today, once it is fixed."""
    if not workspace.compare.today_is_fixed:
        return None
    return Baseline(trial.today_of(workspace).inputs(topic.inputs), workspace.compare.today_name)
