"""Cells that are kept as they were typed, and shown multiplied by a percentage."""

from typing import NamedTuple

from queueing_core.text import if_readable, read_number, write_number

_DIGITS_SHOWN = 6
_LONGEST_AS_TYPED = 9  # characters; a longer number was worked out by `kept`


class ScaledCells(NamedTuple):
    """A cell that is no number stays as it is.

    >>> cells = ScaledCells(1.1)
    >>> cells.shown("20"), cells.shown(cells.kept("50")), cells.kept("many")
    ('22', '50', 'many')
    """

    factor: float

    def shown(self, cell: str) -> str:
        number = if_readable(read_number, cell)
        if number is None or (self.factor == 1 and len(cell) <= _LONGEST_AS_TYPED):
            return cell
        return write_number(number * self.factor, _DIGITS_SHOWN)

    def kept(self, cell: str) -> str:
        number = if_readable(read_number, cell)
        if number is None or self.factor in (0, 1):
            return cell
        return write_number(number / self.factor)
