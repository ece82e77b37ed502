"""What customers meet under one option, against another."""

from queueing_ui.kit.numbers import duration, figure


def more_waiting(before: float, after: float, within_seconds: float, who: str) -> str:
    """From two service levels.

    >>> more_waiting(0.86, 0.72, 20, "callers")
    '14 more callers in 100 wait over 20 s'
    """
    in_a_hundred = 100 * (before - after)
    count = figure(abs(in_a_hundred), 1) if abs(in_a_hundred) < 1 else f"{abs(in_a_hundred):.0f}"
    more_or_fewer = "more" if in_a_hundred > 0 else "fewer"
    return f"{count} {more_or_fewer} {who} in 100 wait over {duration(within_seconds, 4)}"
