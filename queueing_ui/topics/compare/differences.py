"""Which inputs differ between two plans, in words."""

from collections.abc import Callable, Collection

from queueing_ui.kit.section import Section, specs
from queueing_ui.kit.spec import Rows, Spec


def differences(
    base: Section, other: Section, term: Callable[[str], str] = str, ignored: Collection[str] = ()
) -> list[str]:
    """`term` gives the trade's word for a label."""
    found = []
    for name, spec in specs(type(base)).items():
        before, now = getattr(base, name), getattr(other, name)
        if before == now or name in ignored:
            continue
        if spec.kind == "table":
            found += _in_table(spec, before, now)
        else:
            found.append(f"{term(spec.label).lower()} {spec.describe(now)}")
    return found


def _in_table(spec: Spec, before: Rows, now: Rows) -> list[str]:
    if [name for name, *_ in before] == [name for name, *_ in now]:  # the first column names the rows
        cells = [
            f"{new[0]}: {column.label.lower()} {cell or column.blank}"
            for old, new in zip(before, now, strict=True)
            for column, was, cell in zip(spec.columns.values(), old, new, strict=True)
            if was != cell
        ]
        if len(cells) <= 4:
            return cells
    return [f"other {spec.label.lower()}"]
