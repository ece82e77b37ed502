"""One person's day on a rota, as it is written."""

import pytest

from queueing_core.text import Ambiguous, Part, RotaCell, Stretch, Unreadable, read_rota_cell, write_rota_cell

CELLS = {
    "9-5": RotaCell((Part(Stretch(9, 17)),)),
    "9-12, 2-5": RotaCell((Part(Stretch(9, 12)), Part(Stretch(14, 17)))),
    "10p - 6a": RotaCell((Part(Stretch(22, 30)),)),
    "09:00–17:30\nlunch 13:00": RotaCell((Part(Stretch(9, 17.5), None, 13),)),
    "09:00–17:30\nlunch 13:00–13:30": RotaCell((Part(Stretch(9, 17.5), 0.5, 13),)),
    "9-5 lunch 45 min": RotaCell((Part(Stretch(9, 17), 0.75),)),
    "9-1 no lunch": RotaCell((Part(Stretch(9, 13), 0),)),
    **dict.fromkeys(["", "-", "OFF", "Off duty", "Repos", "frei", "Folga", "休"], RotaCell()),
    **dict.fromkeys(["A/L", "Holidays", "Congés", "Urlaub", "Férias", "away"], RotaCell(away="leave")),
    **dict.fromkeys(["Off sick", "Sickness", "krank", "Malattia"], RotaCell(away="sick")),
}


@pytest.mark.parametrize("text", CELLS)
def test_a_cell_is_read_and_written_back(text):
    assert read_rota_cell(text) == CELLS[text]
    assert read_rota_cell(write_rota_cell(CELLS[text])) == CELLS[text]


@pytest.mark.parametrize("text", ["E", "X", "9-5 sick", "9-5, 12-8", "9-close", "9-12 lunch 15:00"])
def test_what_is_unclear_is_refused(text):
    with pytest.raises(Unreadable):
        read_rota_cell(text)


def test_a_morning_or_an_evening_is_asked_about():
    with pytest.raises(Ambiguous) as doubt:
        read_rota_cell("5-9")
    assert doubt.value.readings == ("05:00-09:00", "17:00-21:00")
