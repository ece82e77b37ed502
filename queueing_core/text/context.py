"""What the place in which a text is written says about its meaning."""

import datetime
from typing import NamedTuple

from queueing_core.text.absence import IsOpen
from queueing_core.text.vocabulary import MINUTE


class Context(NamedTuple):
    """A bare time is in the `unit`, in seconds. A date without a year is placed by the `first_day` of the
    plan. A `full_week` is in hours."""

    unit: float = MINUTE
    first_day: datetime.date | None = None
    is_open: IsOpen | None = None
    full_week: float = 40.0

    @property
    def day(self) -> datetime.date:
        """Today, where the plan has no first day."""
        return self.first_day or datetime.date.today()
