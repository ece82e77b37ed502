"""The ways in which the options change on Compare, where any trial is among them."""

from collections.abc import Callable, Iterator

from queueing_core import InputError
from queueing_ui.kit.forms import Step
from queueing_ui.kit.levers import Lever, Term, is_signed, lever_called, name_of_a_cell
from queueing_ui.kit.option import Option, Tried, applied, change_called, with_units_of
from queueing_ui.kit.section import specs
from queueing_ui.kit.workspace import Workspace
from queueing_ui.kit.yardstick import Preset, Yardstick
from queueing_ui.topics.compare.inputs import NAME, TODAY, Compare
from queueing_ui.topics.compare.meeting import suggested_options
from queueing_ui.topics.compare.terms import MOVED
from queueing_ui.topics.operation.levers import HOURS

_MOST_ROWS_OFFERED = 12  # of a table whose cells can be changes


def _with_the_suggested(workspace: Workspace, yardstick: Yardstick) -> Compare:
    """They become the user's when one of them is edited."""
    compare: Compare = workspace.compare
    for option in suggested_options(workspace, yardstick):
        compare = compare.adding(option)
    return compare


def edited(workspace: Workspace, yardstick: Yardstick, key: int, edit: Callable[[Option], Option]) -> Compare:
    compare = _with_the_suggested(workspace, yardstick)
    option = next((each for each in compare.read() if each.key == key), None)
    return compare.with_option(edit(option)) if option else compare


def adding(yardstick: Yardstick, preset: Preset, workspace: Workspace) -> Workspace:
    compare: Compare = workspace.compare
    compare.check_room(yardstick)
    name = compare.free_name(preset.name, yardstick)
    option = Option(0, yardstick.name, name, preset.role, tuple((change, "") for change in preset.changes))
    return workspace.with_sections(compare=compare.adding(option).changed(showing=yardstick.name))


def copying(yardstick: Yardstick, option: Option, workspace: Workspace) -> Workspace:
    compare = _with_the_suggested(workspace, yardstick)
    compare.check_room(yardstick)
    name = compare.free_name(option.name, yardstick)
    return workspace.with_sections(compare=compare.adding(option._replace(name=name)))


def removing(yardstick: Yardstick, key: int, workspace: Workspace) -> Workspace:
    return workspace.with_sections(compare=_with_the_suggested(workspace, yardstick).without(key))


def making_it_today(yardstick: Yardstick, option: Option, workspace: Workspace) -> Step:
    tried = applied(option, yardstick, Tried(removing(yardstick, option.key, workspace))).workspace
    notice = "Today now has these changes. Every other option is made from it."
    return Step(tried, notice)


def renamed(workspace: Workspace, yardstick: Yardstick, key: int, name: str) -> Compare:
    """A name pins the trial."""
    compare = _with_the_suggested(workspace, yardstick)
    is_the_trial = not any(each.name for each in compare.read() if each.key == key)
    if not name and is_the_trial:
        return compare
    if not name:
        raise InputError(NAME.label, ..., "give the option a name")
    if is_the_trial:
        compare.check_room(yardstick)
    if compare.without(key).free_name(name, yardstick) != name:
        raise InputError(NAME.label, name, "another row has that name; give this one its own")
    return edited(workspace, yardstick, key, lambda option: option._replace(name=name))


def todays_name(workspace: Workspace, yardstick: Yardstick, name: str) -> str:
    compare: Compare = workspace.compare
    if compare.changed(today_name="").free_name(name or TODAY, yardstick) != (name or TODAY):
        raise InputError(NAME.label, name, "another row has that name; give this one its own")
    return name or TODAY


def saying(workspace: Workspace, yardstick: Yardstick, key: int, name: str, text: str | None) -> Compare:
    """With the text of one change. None takes the change away."""
    change = change_called(name, yardstick, workspace)
    if text and isinstance(change, Lever):
        if change.is_the_demand and change.spec.kind == "share" and not is_signed(text):
            raise InputError(change.spec.label, text, "give it a sign: +5% is more, and -5% is less")
        text = change.understood(workspace, text)

    def edit(option: Option) -> Option:
        said = dict(option.said)
        if text is None:
            said.pop(name, None)
        else:
            said[name] = text
        if name == HOURS.name and text is not None and MOVED in yardstick.terms:
            said.setdefault(MOVED.name, "")
        return with_units_of(workspace, option._replace(said=tuple(said.items())))

    return edited(workspace, yardstick, key, edit)


def on_offer(workspace: Workspace, yardstick: Yardstick) -> list[Lever | Term]:
    """The usual changes, and then any other input."""
    usual_paths = {path for lever in yardstick.usual for path in lever.paths}
    names = [
        name
        for path in _paths(workspace, yardstick)
        if path not in usual_paths
        for name in _names_in(workspace, path)
    ]
    return [
        *yardstick.usual,
        *yardstick.terms,
        *filter(None, (lever_called(name, workspace) for name in names)),
    ]


def _paths(workspace: Workspace, yardstick: Yardstick) -> Iterator[str]:
    for each in yardstick.offered:
        if "." in each:
            yield each
            continue
        for name, spec in specs(type(getattr(workspace, each))).items():
            if spec.is_listed and not spec.is_never_tried:
                yield f"{each}.{name}"


def _names_in(workspace: Workspace, path: str) -> list[str]:
    """Of a short table whose rows have names, each cell."""
    spec = workspace.spec(path)
    if spec.kind != "table":
        return [path]
    rows = [row[0].strip() for row in workspace.get(path)]
    if spec.key_columns != 1 or len(rows) > _MOST_ROWS_OFFERED:
        return []
    return [
        name_of_a_cell(path, row, column)
        for row in rows
        if row and rows.count(row) == 1
        for column in list(spec.shown_columns)[1:]
    ]
