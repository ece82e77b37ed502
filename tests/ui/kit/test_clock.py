import numpy as np

from queueing_ui.kit.clock import without_closed_hours

BARE = {"data": [], "layout": {"xaxis": {}}}


def drawn(hours, is_open):
    is_closed = [not is_open(hour % 24) for hour in range(hours)]
    return without_closed_hours(BARE, np.arange(hours + 1.0), is_closed)["layout"]["xaxis"]


def test_nights_shrink_and_a_lunch_hour_stays():
    axis = drawn(48, lambda hour: 9 <= hour < 17 and hour != 12)
    assert [time[8:16] for time in axis["rangebreaks"][1]["bounds"]] == ["01T17:30", "02T08:00"]
    assert len(axis["rangebreaks"]) == 3
    assert [time[8:16] for time in axis["tickvals"]] == ["01T09:00", "02T09:00"]


def test_one_day_and_a_week_that_never_closes_are_drawn_whole():
    assert drawn(24, lambda hour: 9 <= hour < 17) == drawn(168, lambda _: True) == {}
