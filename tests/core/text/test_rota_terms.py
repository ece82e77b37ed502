"""Split shifts, paid breaks and roles, as managers write them."""

import pytest

from queueing_core.text import (
    Ambiguous,
    Unreadable,
    read_breaks,
    read_role_needs,
    read_rota_cell,
    read_shifts,
    role_key,
    write_breaks,
    write_role_needs,
    write_rota_cell,
    write_shifts,
)

WAYS = {
    "shifts": (read_shifts, write_shifts),
    "breaks": (read_breaks, write_breaks),
    "roles": (read_role_needs, write_role_needs),
    "cell": (read_rota_cell, write_rota_cell),
}


@pytest.mark.parametrize(
    ("kind", "text", "meant"),
    [
        ("shifts", "9-12, 5-9", "09:00-12:00 then 17:00-21:00"),
        ("shifts", "split 11-2 and 6-10", "11:00-14:00 then 18:00-22:00"),
        ("shifts", "8 h, 10-2 then 6-10", "8 h, 10:00-14:00 then 18:00-22:00"),
        ("shifts", "9am-1pm or 2pm-6pm", "09:00-13:00 or 14:00-18:00"),
        ("shifts", "06:00-12:00, 12:00-18:00", "06:00-12:00, 12:00-18:00"),
        ("breaks", "2 x 15", "2 x 15 min"),
        ("breaks", "2×15 mins", "2 x 15 min"),
        ("breaks", "Two 15-minute breaks", "2 x 15 min"),
        ("breaks", "15 and 10", "15 min, 10 min"),
        ("breaks", "20", "20 min"),
        ("breaks", "3 breaks of 10 minutes each", "3 x 10 min"),
        ("roles", "1 supervisor whenever open", "1 supervisor whenever open"),
        ("roles", "at least two first aiders on every shift", "2 first aiders whenever open"),
        ("roles", "Spanish speaker Mon-Fri 9-5", "1 Spanish speaker Mon-Fri 09:00-17:00"),
        ("roles", "1 senior nurse at night", "1 senior nurse 22:00-06:00"),
        ("roles", "1 night porter", "1 night porter whenever open"),
        ("roles", "1 keyholder and 2 cooks on Sat", "1 keyholder whenever open; 2 cooks Sat"),
        ("roles", "1 band 6 nurse", "1 band 6 nurse whenever open"),
        ("cell", "9-5 lunch 1pm breaks 11, 3:15", "09:00-17:00 lunch 13:00 breaks 11:00 and 15:15"),
        ("cell", "8-12 paid break 10, 4-8", "08:00-12:00 paid break 10:00, 16:00-20:00"),
    ],
)
def test_it_is_understood_and_read_back(kind, text, meant):
    read, write = WAYS[kind]
    assert write(read(text)) == meant and read(meant) == read(text)


def test_two_short_times_may_be_one_day_or_a_choice():
    with pytest.raises(Ambiguous) as doubt:
        read_shifts("09:00-13:00, 14:00-18:00")
    assert doubt.value.readings == ("09:00-13:00 or 14:00-18:00", "09:00-13:00 then 14:00-18:00")


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("shifts", "9-1 then 12-4"),
        ("shifts", "6-14 then 16-20"),
        ("breaks", "2"),
        ("breaks", "2 h"),
        ("breaks", "15 unpaid"),
        ("roles", "1 supervisor except Sundays"),
        ("roles", "1 supervisor not Sun"),
        ("roles", "1 supervisor Mon 9-"),
        ("roles", "1 supervisor when busy"),
        ("roles", "0 cooks"),
        ("roles", "keyholder at opening and closing"),
        ("roles", "1 manager to close"),
        ("roles", "2 Saturdays"),
        ("cell", "9-12 breaks 2pm"),
    ],
)
def test_it_is_refused(kind, text):
    with pytest.raises(Unreadable):
        WAYS[kind][0](text)


def test_a_role_is_the_same_in_the_plural_and_in_any_case():
    alike = [
        ("Key-holders", "keyholder"),
        ("waitresses", "Waitress"),
        ("nurses", "nurse"),
        ("coaches", "coach"),
    ]
    assert all(role_key(one) == role_key(other) for one, other in alike)
    assert role_key("senior nurse") != role_key("nurse")
