"""How two versions of a table differ, where its first columns say which row is which."""

from typing import NamedTuple

from queueing_ui.kit.spec import Rows, Spec

Key = tuple[str, ...]


def keyed(table: Spec, rows: Rows) -> dict[Key, list[str]] | None:
    """None unless each row can be told from the others."""
    found = {tuple(cell.strip() for cell in row[: table.key_columns]): list(row) for row in rows if any(row)}
    return found if table.key_columns and len(found) == sum(map(any, rows)) else None


class RowChanges(NamedTuple):
    """`cells` has the key of each changed row, and the column's name."""

    added: list[Key]
    removed: list[Key]
    cells: list[tuple[Key, str]]


def changes_between(table: Spec, before: Rows, after: Rows) -> RowChanges | None:
    old, new = keyed(table, before), keyed(table, after)
    if old is None or new is None:
        return None
    cells = [
        (key, column)
        for key in old
        if key in new
        for column, was, cell in zip(table.columns, old[key], new[key], strict=True)
        if was != cell and column in table.shown_columns
    ]
    return RowChanges([key for key in new if key not in old], [key for key in old if key not in new], cells)


def renames(table: Spec, before: Rows, after: Rows) -> dict[str, str]:
    """A row that stays in its place under a new name."""
    changes = changes_between(table, before, after)
    if table.key_columns != 1 or not changes or len(before) != len(after):
        return {}
    pairs = ((old[0].strip(), new[0].strip()) for old, new in zip(before, after, strict=True))
    return {old: new for old, new in pairs if (old,) in changes.removed and (new,) in changes.added and new}


def with_both(table: Spec, before: Rows, own: Rows, corrected: Rows) -> Rows:
    """The table that has what was `corrected` since `before`, wherever its `own` version left that alone."""
    old, mine, theirs = (keyed(table, rows) for rows in (before, own, corrected))
    if old is None or mine is None or theirs is None:
        return own
    rows = []
    for key, row in mine.items():
        if key not in old:
            rows.append(row)
        elif key in theirs:
            cells = zip(old[key], row, theirs[key], strict=True)
            rows.append([corrected if cell == was else cell for was, cell, corrected in cells])
    rows += [row for key, row in theirs.items() if key not in old and key not in mine]
    return table.check(rows)
