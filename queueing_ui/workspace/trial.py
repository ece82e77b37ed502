"""Today, and the trial in hand.

Once Today is fixed, the sections hold what the pages show, and `compare.held` holds Today's own value of each
input that is being tried. A page that corrects Today has the trial put down, as an option without a name.
"""

from collections.abc import Collection
from enum import Enum, auto
from typing import Any

from queueing_core import InputError
from queueing_ui.kit.levers import Lever, is_signed
from queueing_ui.kit.option import (
    Held,
    Option,
    Tried,
    applied,
    change_called,
    changed_paths,
    in_words,
    recorded,
)
from queueing_ui.kit.saved_changes import DAMAGE
from queueing_ui.kit.topic import Topic
from queueing_ui.kit.workspace import Workspace
from queueing_ui.kit.yardstick import Yardstick
from queueing_ui.workspace.topics import YARDSTICKS


class How(Enum):
    """A change was made. A `STEP` is a what-if that says how much more or less, and not a value."""

    EDIT = auto()
    WHAT_IF = auto()
    STEP = auto()
    ANSWER = auto()


def today_of(workspace: Workspace, paths: Collection[str] | None = None) -> Workspace:
    """Without the trial, or without its part at these `paths`."""
    held = workspace.compare.todays()
    dropped = {path: each.change for path, each in held.items() if paths is None or path in paths}
    if not dropped:
        return workspace
    try:
        today = workspace.with_changes(dropped)
    except DAMAGE:
        raise InputError("Today", ..., "its own inputs are damaged; open the saved file again") from None
    return _holding(today, {path: each for path, each in held.items() if path not in dropped})


def made_today(workspace: Workspace, paths: Collection[str]) -> Workspace:
    return _holding(
        workspace, {path: each for path, each in workspace.compare.todays().items() if path not in paths}
    )


def _holding(workspace: Workspace, held: dict[str, Held]) -> Workspace:
    return workspace.with_sections(compare=workspace.compare.holding(held))


def tried_paths(workspace: Workspace, yardstick: Yardstick) -> list[str]:
    return [row.path for row in workspace.compare.held if yardstick.reads(row.path)]


def yardstick_on(topic: Topic, workspace: Workspace) -> Yardstick | None:
    """The one for what is tried on its page."""
    if not topic.pins:
        return None
    return YARDSTICKS[
        topic.pins.yardstick(workspace.inputs(topic.inputs), [row.path for row in workspace.compare.held])
    ]


def trial_in_words(workspace: Workspace, yardstick: Yardstick) -> list[str]:
    return in_words(yardstick, today_of(workspace), Tried(workspace))


def can_be_tried(before: Workspace, after: Workspace) -> list[str]:
    """The paths of a step that an option could hold. A unit goes with whatever is counted in it."""
    paths = [
        path
        for path in changed_paths(before, after)
        if not before.spec(path).is_never_tried and any(each.reads(path) for each in YARDSTICKS.values())
    ]
    return sorted(before.with_their_units(paths, after).intersection(changed_paths(before, after)))


def is_a_trial(before: Workspace, after: Workspace, how: How, tried_sections: Collection[str] = ()) -> bool:
    """Changing what Today was given is one. Giving what it only assumed corrects it, unless that is in one of
    the `tried_sections`."""
    if not before.compare.today_is_fixed or how is How.ANSWER:
        return False
    paths = can_be_tried(before, after)
    if how is not How.EDIT or not before.compare.todays().keys().isdisjoint(paths):
        return True
    if any(after.is_given(path) and before.spec(path).is_never_tried for path in paths):
        return False  # the same plan in another unit
    known = [
        path
        for path in paths
        if before.is_given(path)
        or before.spec(path).is_an_addition
        or path.partition(".")[0] in tried_sections
    ]
    return any(before.get(path) != after.get(path) for path in known)


def as_a_trial(before: Workspace, after: Workspace, how: How = How.WHAT_IF) -> Workspace:
    """`after`, with Today held as it was."""
    held = before.compare.todays()
    for path in can_be_tried(before, after):
        earlier = held.get(path, Held(before.as_change(path), by_steps=True))
        held[path] = Held(earlier.change, earlier.by_steps and how is How.STEP)
    today = today_of(_holding(after, held))
    still_tried = set(changed_paths(today, after))
    return _holding(after, {path: each for path, each in held.items() if path in still_tried})


def as_a_correction(before: Workspace, after: Workspace) -> Workspace:
    return made_today(after, changed_paths(before, after)) if after.compare.held else after


def pinned(workspace: Workspace, yardstick: Yardstick, name: str) -> Workspace:
    """Today, with an option of this name for all of the trial that the yardstick reads."""
    workspace.compare.check_room(yardstick)
    paths = tried_paths(workspace, yardstick)
    name = workspace.compare.free_name(name, yardstick)
    option = _as_an_option(
        today_of(workspace, workspace.compare.todays().keys() - set(paths)), yardstick, name
    )
    today = today_of(workspace, paths)
    showing = _judge_of_all(today, yardstick, paths).name
    return today.with_sections(compare=today.compare.adding(option).changed(showing=showing))


def _judge_of_all(today: Workspace, own: Yardstick, paths: Collection[str]) -> Yardstick:
    """A new option's `own` yardstick, unless the one that is shown has options and judges this one too."""
    shown = YARDSTICKS.get(today.compare.showing, own)
    has_options = any(row.yardstick == shown.name for row in today.compare.options)
    return (
        shown if has_options and shown.judges(own.name) and set(paths).isdisjoint(shown.leaves_out) else own
    )


def _as_an_option(workspace: Workspace, yardstick: Yardstick, name: str) -> Option:
    steps = [path for path, each in workspace.compare.todays().items() if each.by_steps]
    return recorded(Option(0, yardstick.name, name), yardstick, today_of(workspace), workspace, steps)


def put_down(workspace: Workspace) -> Workspace:
    """Today, with the trial among its options."""
    if not workspace.compare.held:
        return workspace
    by_reach = sorted(YARDSTICKS.values(), key=lambda each: not tried_paths(workspace, each))
    shown = YARDSTICKS.get(workspace.compare.showing)
    yardstick = shown if shown and tried_paths(workspace, shown) else by_reach[0]
    today = today_of(workspace)
    return today.with_sections(compare=today.compare.adding(_as_an_option(workspace, yardstick, "")))


def picked_up(workspace: Workspace) -> Workspace:
    """With the trial in hand again, on Today as that now is. One that no longer fits is given a name."""
    if all(row.name for row in workspace.compare.options):
        return workspace
    trial = next(each for each in workspace.compare.read() if not each.name)
    today = today_of(workspace.with_sections(compare=workspace.compare.without(trial.key)))
    yardstick = YARDSTICKS.get(trial.yardstick) or next(iter(YARDSTICKS.values()))
    try:
        tried = applied(trial, yardstick, Tried(today)).workspace
    except InputError:  # Compare explains it
        named = trial._replace(name=today.compare.free_name("", yardstick))
        return workspace.with_sections(compare=workspace.compare.with_option(named))
    steps = _steps_of(trial, yardstick, today)
    held = {path: Held(today.as_change(path), path in steps) for path in changed_paths(today, tried)}
    return _holding(tried, held)


def _steps_of(option: Option, yardstick: Yardstick, today: Workspace) -> set[str]:
    changes: list[Any] = [
        change_called(name, yardstick, today) for name, text in option.said if is_signed(text)
    ]
    return {path for each in changes if isinstance(each, Lever) for path in each.paths}
