"""What holds of every text: it reads back, no word of it is skipped, and a column reads as its cells do."""

import datetime
import math
import re

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from queueing_core import text as reader
from queueing_core.text import Absence, Lengths, Span, Stretch, Unreadable, WeekHours, WorkingDays
from queueing_core.text.columns import read_length_column, read_number_column
from queueing_core.text.periods import Period
from queueing_core.text.stamps import read_moments
from tests.core.text.test_examples import MONDAY, SHOP, UNDERSTOOD, cannot, days, hours

quarters = st.integers(1, 95).map(lambda count: count / 4)
stretches = st.builds(
    lambda begins, length: Stretch(begins - 0.25, begins - 0.25 + length), quarters, quarters
)
weekdays = st.sets(st.integers(0, 6), min_size=1).map(lambda days: tuple(sorted(days)))
dates = st.dates(datetime.date(1990, 1, 1), datetime.date(2060, 1, 1))
sizes = st.floats(1e-6, 1e11).map(lambda size: float(f"{size:.9g}"))
lengths = st.tuples(st.integers(1, 24), st.integers(1, 24)).map(
    lambda ends: Lengths(min(ends) / 2, max(ends) / 2)
)

ROUND_TRIPS = {
    "number": (sizes, reader.write_number, reader.read_number),
    "clock": (st.integers(0, 1440).map(lambda minutes: 60 * minutes), reader.write_clock, reader.read_clock),
    "stretch": (stretches, reader.write_stretch, reader.read_stretch),
    "days": (weekdays, reader.write_days, reader.read_days),
    "date": (dates, reader.write_date, reader.read_date),
    "leave": (
        st.lists(
            st.builds(
                lambda first, days: Period(first, first + datetime.timedelta(days)),
                dates,
                st.integers(0, 300),
            ),
            min_size=1,
            max_size=3,
        ),
        reader.write_periods,
        lambda text: reader.read_periods(text, MONDAY),
    ),
    "absences": (
        st.lists(st.builds(Absence, weekdays, stretches | st.just(Stretch(0, 24))), min_size=1, max_size=3),
        reader.write_absences,
        lambda text: reader.read_absences(text, SHOP),
    ),
    "shifts": (
        st.lists(lengths | stretches, min_size=1, max_size=3),
        reader.write_shifts,
        reader.read_shifts,
    ),
    "hours a week": (
        st.tuples(quarters, quarters).map(lambda ends: WeekHours(min(ends), max(ends))),
        reader.write_week_hours,
        lambda text: reader.read_week_hours(text, 40),
    ),
    "working days": (
        st.builds(WorkingDays, st.none() | st.integers(1, 7), weekdays),
        reader.write_working_days,
        reader.read_working_days,
    ),
    "span": (
        quarters.map(lambda count: Span(days=count))
        | quarters.map(lambda count: Span(working_days=count))
        | quarters.map(lambda count: Span(working_hours=count))
        | dates.map(lambda date: Span(date=date)),
        reader.write_span,
        lambda text: reader.read_span(text, MONDAY),
    ),
}


@pytest.mark.parametrize("kind", ROUND_TRIPS)
@given(data=st.data())
def test_what_is_written_reads_back_the_same(kind, data):
    values, write, read = ROUND_TRIPS[kind]
    value = data.draw(values)
    assert read(write(value)) == value


@given(sizes, st.sampled_from([0.001, 1, 60, 3600, 86400]), st.sampled_from([None, (60, 3600), (0.01, 1)]))
def test_a_length_or_share_reads_back_the_same_in_any_field(size, unit, plausible):
    assert reader.read_length(reader.write_length(size), unit, plausible) == pytest.approx(size, rel=1e-11)
    assert reader.read_share(reader.write_share(size), plausible or (0, 1)) == pytest.approx(size, rel=1e-11)


# Each of these means something, or is no word of ours. None is a mere link, as "on" and "from" are.
WORDS = [
    "banana", "maybe", "not", "except", "closed", "half", "alternate", "summer", "Q3", "7", "45", "13:10",
    "3pm", "Thu", "weekends", "mornings", "November", "2031", "min", "weeks", "%", "k", "FTE", "?",
]  # fmt: skip
DAYS = {"Thu": {3}, "weekends": {5, 6}}


def says_it_again(word, read, text):
    """Whether the word only repeats what the text says or its field implies."""
    if word in DAYS and read in (hours, cannot, days):
        as_days = re.findall(r"(?!Uhr)[A-Z][a-z]+(?: ?- ?[A-Z][a-z]+)?|week\w+|24/7", text)
        named = {day for part in as_days for day in reader.read_days(part.replace("24/7", "daily"))}
        return DAYS[word] <= named or "closed" in text or "not" in text
    is_bare = not re.search("[a-z%]", text)
    return (
        (word in ("min", "%") and is_bare)
        or (word, text) in (("min", "1h30"), ("min", "37h30"), ("weeks", "0"), ("FTE", "80%"))
        or (word == "not" and read is cannot)
        or (word == "closed" and text.endswith("except Wed"))
    )


@pytest.mark.parametrize(
    ("read", "text"), [(read, text) for read, cases in UNDERSTOOD.items() for text in cases]
)
def test_no_word_can_be_added_without_changing_the_meaning_or_being_refused(read, text):
    meant, words = read(text), text.split()
    for word in WORDS:
        if says_it_again(word, read, text):
            continue
        for place in range(len(words) + 1):
            longer = " ".join([*words[:place], word, *words[place:]])
            assert reader.if_readable(read, longer) != meant, longer


@pytest.mark.parametrize("read", UNDERSTOOD)
@given(
    pieces=st.lists(
        st.sampled_from([*WORDS, *" -,:./", "0", "24", "1e999", "9" * 400, "h", "am", "Jan", "to"]),
        max_size=7,
    )
)
def test_any_text_is_read_or_refused(read, pieces):
    try:
        found = read("".join(pieces))
    except Unreadable as refusal:
        assert refusal.remedy
    else:
        assert not isinstance(found, float) or math.isfinite(found)


@given(st.datetimes(datetime.datetime(1990, 1, 1), datetime.datetime(2060, 1, 1)), st.floats(0, 1e7))
def test_a_column_of_a_file_reads_as_its_cells_do_in_a_box(moment, size):
    def column(text):
        return pd.Series([text], dtype="str")

    for text in (f"{size:,.2f}", f"{size:.0f}", f"{size:.4e}"):
        assert read_number_column(column(text))[0] == reader.read_number(text)
    for layout in ("%H:%M:%S", "%M:%S", "%Hh %Mm %Ss"):
        assert read_length_column(column(text := f"{moment:{layout}}"))[0] == reader.read_length(text)
    for layout in ("%H:%M", "%I:%M:%S %p", "%Hh%M"):
        assert read_moments(column(text := f"{moment:{layout}}")).seconds[0] == reader.read_clock(text)
    for layout in ("%d %B %Y", "%a, %b %d, %Y", "%d.%m.%Y", "%Y/%m/%d"):
        days = read_moments(column(text := f"{moment:{layout}}"), "dmy").days[0]
        assert datetime.date(1970, 1, 1) + datetime.timedelta(days) == reader.read_date(text) == moment.date()
