"""What follows a change to a table: the options that change it too, and the currency."""

from collections.abc import Mapping
from contextlib import suppress

from queueing_ui.kit import saved_changes
from queueing_ui.kit.cells import currencies_in
from queueing_ui.kit.levers import cell_called, name_of_a_cell
from queueing_ui.kit.option import Option, changed_paths
from queueing_ui.kit.row_changes import renames, with_both
from queueing_ui.kit.section import Assumed, Measured, bare
from queueing_ui.kit.spec import Rows
from queueing_ui.kit.workspace import Workspace
from queueing_ui.workspace.trial import today_of


def with_the_currency_following(before: Workspace, after: Workspace) -> Workspace:
    """A price in a cell sets the currency, as one in a box does."""
    new: set[str] = set()
    for path in before.differences(after):
        table = after.spec(path)
        if any(column.is_price for column in table.columns.values()):
            new |= currencies_in(table, after.get(path)) - currencies_in(table, before.get(path))
    return after.changed("costs", currency=new.pop()) if len(new) == 1 else after


def with_options_following(before: Workspace, after: Workspace) -> Workspace:
    """`after` is one step on from `before`."""
    if not (before.compare.options and after.compare.options):
        return after
    with suppress(*saved_changes.DAMAGE):  # Compare explains it
        was, today = today_of(before), today_of(after)
        earlier, options = before.compare.read(), after.compare.read()
        tables = [path for path in changed_paths(was, today) if today.spec(path).key_columns]
        followed = [_following(each, was, today, tables) if each in earlier else each for each in options]
        if followed != options:
            return after.with_sections(compare=after.compare.with_options(followed))
    return after


def _following(option: Option, was: Workspace, today: Workspace, tables: list[str]) -> Option:
    if not tables:
        return option
    new_names: dict[str, dict[str, str]] = {}  # by section, whose other tables may refer to them
    for path in tables:
        renamed = renames(today.spec(path), was.get(path), today.get(path))
        new_names.setdefault(_section(path), {}).update(renamed)
    said = tuple((_under_its_new_name(name, new_names), text) for name, text in option.said)
    values = saved_changes.read(option.values) if option.values else {}
    for path, change in values.items():
        table = today.spec(path)
        if table.key_columns and _section(path) in new_names:
            names = new_names[_section(path)]
            before, own = (_renamed(table.check(rows), names) for rows in (was.get(path), bare(change)))
            rows = with_both(table, before, table.check(own), today.get(path))
            values[path] = change._replace(value=rows) if isinstance(change, Assumed | Measured) else rows
    return option._replace(said=said, values=saved_changes.written(values) if values else "")


def _section(path: str) -> str:
    return path.partition(".")[0]


def _under_its_new_name(change: str, new_names: Mapping[str, Mapping[str, str]]) -> str:
    path, row, column = cell_called(change)
    new_name = new_names.get(_section(path), {}).get(row)
    return name_of_a_cell(path, new_name, column) if new_name else change


def _renamed(rows: Rows, new_names: Mapping[str, str]) -> Rows:
    return tuple([new_names.get(cell.strip(), cell) for cell in row] for row in rows)
