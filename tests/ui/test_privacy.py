"""Nothing of an upload is reachable once its visitor has gone."""

import gc
import secrets

from tests.ui.pages import opened, pressed, ran, text_of


def texts_that_hold(mark):
    """Among all that anything alive refers to. The collector does not track plain tuples and dictionaries."""
    gc.collect()
    found, seen = [], set()
    holders = gc.get_objects()
    while holders:
        held = gc.get_referents(*holders) + [key for each in holders if type(each) is dict for key in each]
        found += [each for each in held if isinstance(each, str) and mark in each and each is not mark]
        found += [each for each in held if isinstance(each, bytes) and mark.encode() in each]
        holders = [
            each
            for each in held
            if type(each) in (tuple, dict) and not gc.is_tracked(each) and id(each) not in seen
        ]
        seen.update(map(id, holders))
    return found


def visit(mark):
    """The mark is in a heading, in names and in the outcomes, of a log and of a list of staff."""
    rows = [f"2026-03-02 09:{minute:02}:10,{mark} {minute},{mark} seen,{minute + 60}" for minute in range(40)]
    app = opened("data")
    log = "\n".join([f"Arrived,Patient {mark},Status,Service time (s)", *rows])
    app.file_uploader[0].set_value(("log.csv", log.encode(), "text/csv"))
    assert "40 customers" in text_of(ran(app)) and texts_that_hold(mark)
    staff = opened("rota", **{"rota.question": "people"})
    staff.text_area("people.pasted").set_value(f"Name,Hours,{mark}\n{mark},40,{mark} too")
    assert mark in text_of(pressed(ran(staff), "Use this list"))


def test_nothing_of_an_upload_outlives_its_visitor():
    mark = "zq" + secrets.token_hex(4).translate(str.maketrans("0123456789", "ghijklmnop"))
    visit(mark)
    assert texts_that_hold(mark) == []
