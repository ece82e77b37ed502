"""An option: a name and a few changes to Today."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from types import MappingProxyType
from typing import Any, NamedTuple

from queueing_core import InputError
from queueing_ui.kit import saved_changes
from queueing_ui.kit.levers import Lever, Term, is_the_same, lever_called, name_of_a_cell
from queueing_ui.kit.numbers import listed, lower_first
from queueing_ui.kit.row_changes import changes_between
from queueing_ui.kit.section import bare
from queueing_ui.kit.workspace import Workspace
from queueing_ui.kit.yardstick import CASE, CHOICE, Said, Terms, Yardstick

_MOST_CELLS = 4  # that are changes of their own; more make it another table


class Option(NamedTuple):
    """The trial has no `name`. Without a `role`, its changes say whether it is a choice or a case.

    What was `said` can be edited. Its other `values`, such as a whole table, are saved changes. `units` are
    Today's when it was said, for the changes that are counted in one.
    """

    key: int
    yardstick: str
    name: str
    role: str = ""
    said: Said = ()
    values: str = ""
    units: Said = ()


class Held(NamedTuple):
    """Today's value of an input that is being tried, with where it came from. The trial's value may have
    been reached `by_steps`, such as "10% more"."""

    change: Any
    by_steps: bool = False


class Tried(NamedTuple):
    """Today, with the changes of an option."""

    workspace: Workspace
    terms: Terms = MappingProxyType({})


def change_called(name: str, yardstick: Yardstick, workspace: Workspace) -> Lever | Term | None:
    known: list[Lever | Term] = [*yardstick.usual, *yardstick.terms]
    return next((each for each in known if each.name == name), None) or lever_called(name, workspace)


def applied(option: Option, yardstick: Yardstick, to: Tried) -> Tried:
    """A change that is left empty changes nothing."""
    workspace, terms = _with_values(option, to.workspace), dict(to.terms)
    _check_units(option, workspace)
    order = [lever.name for lever in yardstick.usual]
    in_order = sorted(option.said, key=lambda each: order.index(each[0]) if each[0] in order else len(order))
    for name, text in in_order:
        if not text:
            continue
        change = change_called(name, yardstick, workspace)
        if change is None:
            what = name.replace("_", " ")
            raise InputError(f"Its change of {what}", ..., "these figures cannot judge it; compare by a year")
        if isinstance(change, Term):
            change.words(workspace, text)
            terms[name] = text
        else:
            workspace = workspace.with_changes(change.changes(workspace, text))
    return Tried(workspace, terms)


def _with_values(option: Option, today: Workspace) -> Workspace:
    try:
        return today.with_changes(saved_changes.read(option.values)) if option.values else today
    except saved_changes.DAMAGE:
        raise InputError("This option", ..., "it is damaged; remove it") from None


def _check_units(option: Option, workspace: Workspace) -> None:
    for path, unit in option.units:
        if lever_called(path, workspace) and workspace.get(path) != unit:
            remedy = (
                f"they were given by the {unit}, and Today is by the {workspace.get(path)}; type them again"
            )
            raise InputError("Its changes", ..., remedy)


def with_units_of(workspace: Workspace, option: Option) -> Option:
    names = {name for name, text in option.said if text}
    units = []
    for section, part in workspace:
        for name, counted in part.counted_in.items():
            unit = f"{section}.{name}"
            is_in_use = names & {f"{section}.{each}" for each in counted}
            if is_in_use and unit not in names and workspace.spec(unit).is_never_tried:
                units.append((unit, workspace.get(unit)))
    return option._replace(units=tuple(units))


def recorded(
    option: Option, yardstick: Yardstick, today: Workspace, tried: Workspace, steps: Collection[str] | None
) -> Option:
    """With the changes that make `tried` of Today. The paths that were moved by `steps`, such as "10% more",
    will follow Today. With None for those, every change is a fixed value."""
    said: dict[str, str] = {}
    so_far, settled = today, set[str]()
    for lever in _levers_between(yardstick, today, tried):
        is_a_step = steps is not None and not set(lever.paths).isdisjoint(steps)
        if settled.issuperset(lever.paths) and lever.name in lever.paths:
            continue
        if found := _way_to_say(lever, so_far, tried, is_a_step, may_follow=steps is not None):
            said[lever.name], changes = found
            so_far = so_far.with_changes(changes)
            settled |= {path for path in changes if _agree(path, so_far, tried)}
    rest = [path for path in changed_paths(so_far, tried) if path not in settled]
    in_words = option._replace(said=tuple(said.items()), values=_saved(rest, tried))
    with suppress(InputError):
        again = applied(in_words, yardstick, Tried(today)).workspace
        if all(_agree(path, again, tried) for path in changed_paths(again, tried)):
            return with_units_of(tried, in_words)
    return option._replace(said=(), values=_saved(changed_paths(today, tried), tried), units=())


def changed_paths(today: Workspace, tried: Workspace) -> list[str]:
    return [path for path in today.differences(tried) if not path.startswith("compare.")]


def _agree(path: str, one: Workspace, other: Workspace) -> bool:
    return is_the_same(one.get(path), other.get(path))


def _saved(paths: Collection[str], tried: Workspace) -> str:
    return saved_changes.written({path: tried.as_change(path) for path in paths}) if paths else ""


def _levers_between(yardstick: Yardstick, today: Workspace, tried: Workspace) -> Iterator[Lever]:
    """The usual ones first, for all that was typed."""
    changed = changed_paths(today, tried)
    typed = [path for path in changed if tried.is_given(path) and path not in tried.measured()]
    yield from (lever for lever in yardstick.usual if not set(lever.paths).isdisjoint(typed))
    for path in typed:
        names = _cells_between(path, today, tried) if today.spec(path).kind == "table" else [path]
        if not _agree(path, today, tried):
            yield from filter(None, (lever_called(name, today) for name in names))


def _cells_between(path: str, today: Workspace, tried: Workspace) -> list[str]:
    """Their names. None of them unless the rows are the same ones, and only a few cells differ."""
    before, after, columns = today.get(path), tried.get(path), list(today.spec(path).columns)
    names = [row[0].strip() for row in before]
    if names != [row[0].strip() for row in after] or len(set(names)) < len(names):
        return []
    cells = [
        name_of_a_cell(path, old[0], column)
        for old, new in zip(before, after, strict=True)
        for column, was, cell in zip(columns, old, new, strict=True)
        if was != cell
    ]
    return cells if len(cells) <= _MOST_CELLS else []


def _way_to_say(
    lever: Lever, so_far: Workspace, tried: Workspace, is_a_step: bool, may_follow: bool
) -> tuple[str, dict[str, object]] | None:
    """A text that gives the lever its value in `tried`, and its changes."""
    texts = []
    with suppress(InputError):
        if not is_the_same(lever.value(so_far), lever.value(tried)):
            texts = list(lever.ways_to_say(so_far, tried, is_a_step))
    is_a_cell = tried.spec(lever.paths[0]).kind == "table"
    for text in filter(None, texts if may_follow else texts[-1:]):
        with suppress(InputError):
            changes = lever.changes(so_far, text)
            after = so_far.with_changes(changes)
            touches_no_more = is_a_cell or all(_agree(path, after, tried) for path in changes)
            if touches_no_more and is_the_same(lever.value(after), lever.value(tried)):
                return text, changes
    return None


def in_words(yardstick: Yardstick, today: Workspace, tried: Tried) -> list[str]:
    """What differs from Today, such as "demand 20% higher"."""
    workspace = tried.workspace
    paths = [
        path
        for path in changed_paths(today, workspace)
        if yardstick.reads(path) and (workspace.is_given(path) or today.is_given(path))
    ]
    found = []
    for lever in yardstick.usual:
        if not set(lever.paths).isdisjoint(paths):
            with suppress(InputError):  # so that its inputs are named one by one
                found.append(lever.in_words(today, workspace))
                paths = [path for path in paths if path not in lever.paths]
    for path in paths:
        found += _of_an_input(path, today, workspace)
    found += [
        term.words(workspace, tried.terms[term.name]) for term in yardstick.terms if term.name in tried.terms
    ]
    return list(filter(None, found))


def _of_an_input(path: str, today: Workspace, tried: Workspace) -> list[str]:
    spec = today.spec(path)
    if bare(today.as_change(path)) == bare(tried.as_change(path)):
        return []
    if spec.kind == "table" and not spec.is_listed:  # a record, such as the shifts by date
        return [f"changes to {lower_first(spec.label)}"]
    if spec.kind == "table":
        return _of_a_table(path, today, tried) or [f"another table of “{lower_first(spec.label)}”"]
    return _of_levers([path], today, tried) or [f"another {lower_first(spec.label)}"]


def _of_levers(names: Collection[str], today: Workspace, tried: Workspace) -> list[str] | None:
    try:
        return [lever.in_words(today, tried) for name in names if (lever := lever_called(name, today))]
    except InputError:
        return None


def _of_a_table(path: str, today: Workspace, tried: Workspace) -> list[str] | None:
    table = today.spec(path)
    changes = changes_between(table, today.get(path), tried.get(path))
    if changes is None or (table.key_columns > 1 and changes.cells):
        return _of_levers(_cells_between(path, today, tried), today, tried)
    found = _of_levers([name_of_a_cell(path, key[0], column) for key, column in changes.cells], today, tried)
    if found is None:
        return None
    for verb, keys in (("with", changes.added), ("without", changes.removed)):
        if keys:
            rows = listed([f"“{': '.join(key)}”" for key in keys], _MOST_CELLS)
            found.append(f"{lower_first(table.label)} {verb} {rows}")
    return found


def role_of(option: Option, yardstick: Yardstick, today: Workspace, tried: Tried) -> str:
    """A case is another demand and nothing else, or only more work. Whatever else changes is a choice."""
    if option.role:
        return option.role
    workspace = tried.workspace
    changed = {
        path
        for path in changed_paths(today, workspace)
        if yardstick.reads(path) and workspace.is_given(path) and not _agree(path, today, workspace)
    }
    work = [lever for lever in yardstick.usual if lever.is_work and changed.intersection(lever.paths)]
    if tried.terms or not work or changed.difference(*(lever.paths for lever in work)):
        return CHOICE
    with suppress(InputError):
        is_demand_alone = all(lever.is_the_demand for lever in work)
        if is_demand_alone or all(lever.value(workspace) >= lever.value(today) for lever in work):
            return CASE
    return CHOICE
