"""A saved workspace, opened from Share or from wherever files are dropped."""

from queueing_core import InputError
from queueing_ui.kit.forms import File, Step
from queueing_ui.kit.workspace import Workspace
from queueing_ui.widgets import state
from queueing_ui.widgets.visit import Story, this_visit
from queueing_ui.workspace import files as saved
from queueing_ui.workspace import retired
from queueing_ui.workspace.topics import TOPICS


def open_saved(file: File, may_move: bool) -> str | None:
    """Gives the page to show it on, which is empty for this one. None if it is refused."""
    try:
        loaded = saved.opened_on(this_visit().page, file.content, file.name)
    except InputError as error:
        state.notify(f"{error} Your current work is unchanged.")
        return None
    opened = retired.rehoused(loaded) if saved.is_of_an_earlier_format(file.content) else Step(loaded)
    state.adopt(opened.workspace, [opened.notice] if opened.notice else [], Story(f"Opened {file.name}."))
    return opened.page or (_where_it_was_left(opened.workspace) if may_move else "")


def _where_it_was_left(workspace: Workspace) -> str:
    """Empty for the first page, unless that would show only the example."""
    pages = [topic.name for topic in TOPICS.values() if topic.resumes(workspace)]
    if not pages and workspace.line.is_example:
        worked_on = [
            topic
            for topic in TOPICS.values()
            if topic.report and topic.report.is_worked_on(workspace.inputs(topic.inputs))
        ]
        pages = [topic.name for topic in worked_on[-1:]]
    return next(iter(pages), "")
