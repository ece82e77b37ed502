import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from queueing_core import InputError
from queueing_core.operation import Demand, OpeningHours, read_hours, spread_over, write_hours


@pytest.mark.parametrize(
    ("text", "written", "hours"),
    [
        ("Mon-Fri 8-20, Sat 9-13", "Mon-Fri 8-20, Sat 9-13", 64),
        ("weekdays 08:00 to 20:00", "Mon-Fri 8-20", 60),
        ("Monday to Friday, 9am – 5.30pm", "Mon-Fri 9-17:30", 42.5),
        ("9-5 Mon-Thu; 9-1 Fri", "Mon-Thu 9-17, Fri 9-13", 36),
        ("Mon, Wed & Fri 0800-1230, 14-18", "Mon 8-12:30 14-18, Wed 8-12:30 14-18, Fri 8-12:30 14-18", 25.5),
        ("every day 7-23, Sun closed", "Mon-Sat 7-23", 96),
        ("Fri-Mon 22-6", "Mon 22:00-06:00, Fri-Sun 22:00-06:00", 32),
        ("Tues-Sat noon to midnight", "Tue-Sat 12-24", 60),
        ("weekends 1-5pm", "Sat-Sun 13-17", 8),
        ("Mon-Fri 24h", "Mon-Fri 0-24", 120),
        ("Round the clock", "24/7", 168),
        ("24/7", "24/7", 168),
    ],
)
def test_hours_as_people_write_them(text, written, hours):
    in_full = re.sub(r"(?<![\d:/])(\d\d?)(:\d\d)?(?![\d/])", lambda m: f"{m[1]:0>2}{m[2] or ':00'}", written)
    assert (write_hours(read_hours(text)), read_hours(text).hours_a_week) == (in_full, hours)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("9-17", "both the days and their times"),
        ("Mon-Fri", "both the days and their times"),
        ("Mon-Fri 8-25", "both the days and their times"),
        ("Mon-Fry 8-20", "both the days and their times"),
        ("T 8-20", "both the days and their times"),
        ("daily closed", "never open"),
    ],
)
def test_hours_that_cannot_be_read_are_named(text, cause):
    with pytest.raises(InputError, match=cause):
        read_hours(text)


@given(st.lists(st.tuples(st.integers(0, 671), st.integers(1, 200)), min_size=1, max_size=6))
def test_any_hours_are_read_back_as_they_are_written(quarters):
    hours = OpeningHours.of_stretches(*(np.array(quarters).T / 4))
    assert read_hours(write_hours(hours)) == hours
    assert hours.share_open(np.arange(5, 173, 0.5), 0.5).sum() / 2 == pytest.approx(hours.hours_a_week)
    assert spread_over(hours, 900).a_week == pytest.approx(900)


def test_one_day_is_laid_on_each_open_day_and_cut_to_its_hours():
    day = Demand(arrivals=(10.0,) * 12, interval=1, first=8, hours=read_hours("Mon-Fri 8-20, Sat 9-13"))
    assert day.as_a_week().while_open().a_week == 10 * 64


def test_a_count_for_a_whole_interval_is_not_crammed_into_its_open_part():
    hours = read_hours("Mon-Fri 9-11:05")
    whole, partial = (Demand(arrivals=(60, 60, last), interval=1, first=9, hours=hours) for last in (60, 5))
    assert whole.while_open().rates == pytest.approx([60] * 3, rel=1e-4)
    assert partial.while_open().rates == pytest.approx([60] * 3, rel=1e-4)
