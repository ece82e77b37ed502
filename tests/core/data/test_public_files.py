"""Real files, against values worked out from them without the importer."""

import functools

import numpy as np
import pytest

from queueing_core.data import demand, fit
from queueing_core.data.choices import Choices
from queueing_core.data.estimates import estimate
from queueing_core.data.files import read_file
from queueing_core.data.interpreting import interpret
from queueing_core.data.tables import make_table
from tests.support import printed, public_data, reference


@functools.cache
def grids(name):
    return read_file(name, public_data(name).read_bytes())


def read(name, sheet="", **choices):
    records = interpret(make_table(grids(name), sheet), Choices(**choices))
    return records, estimate(records)


def asked(records):
    return {question.choice for question in records.questions}


def test_the_bank_log():
    records, found = read("log_technion_bank_1999-02.tsv")
    assert (records.rows, found.services, found.abandoned) == (33_344, 27_077, 3_932)
    assert (found.service.value, found.service_cv.value) == (printed("176.91"), printed("1.23"))
    assert found.patience.value == pytest.approx(348, rel=0.01)
    assert [note.count for note in records.notes if "not a customer" in note.reason] == [278]


def test_the_simulated_call_centre_and_its_replay():
    records, found = read("log_kaggle_simulated_call_centre.csv")
    assert (found.arrivals, found.servers, found.abandoned, asked(records)) == (51_708, 4, None, set())
    assert (found.service.value, found.service_cv.value) == (printed("299.10"), printed("1.00"))
    assert (found.wait.value, np.mean(records.log.wait <= 60)) == (printed("17.03"), printed("0.918"))
    assert records.periods.rows["open"].sum() / 3600 == pytest.approx(261 * 10, rel=0.02)
    waits, gave_up = fit.replayed(records.log, 4, None)
    assert waits.mean() == printed("16.85") and not gave_up.any()
    assert np.mean(np.abs(waits - records.log.wait) <= 2) == printed("0.998")


def test_the_canteen_waits_three_times_the_formula():
    records, found = read("log_student_canteen.csv")
    assert (found.arrivals, found.servers, found.wait.value) == (81, 1, printed("120.27"))
    assert (found.service.value, found.service_cv.value) == (printed("31.40"), printed("0.29"))
    assert fit.compare(records, found, 1).ratio == printed("3")


def test_the_petrol_station_and_its_mistyped_hours():
    name = "log_student_petrol_station.xlsx"
    days = [read(name, grid.sheet) for grid in grids(name)]
    spreads = [found.service_cv.value for _, found in days]
    assert spreads == [printed("2.88"), printed("0.46"), printed("3.52")]
    records, found = read(name)
    (note,) = [note for note in records.notes if note.action == "flagged" and "service" in note.reason]
    assert found.arrivals == 121 and "3,800 s" in note.reason and "3,668 s" in note.reason
    assert [row.rpartition(" row ")[0] for row in note.rows] == [grid.sheet for grid in grids(name)[::2]]
    _, without = read(name, drop_outliers=True)
    assert (without.arrivals, without.services) == (121, found.services - 2) and without.service_cv.value < 1


def test_the_bank_by_five_minutes():
    records, found = read("interval_us_bank_5min.csv")
    assert (found.arrivals, len(demand.daily_totals(records.periods))) == (5_323_661, 164)
    ten = demand.by_time_of_day(records.periods, 300).loc[36_000]
    assert ten["mean"] == printed("281.44") and ten["deviation"] / ten["mean"] ** 0.5 == printed("2")
    assert asked(records) == {"zone", "handle_seconds"}


def test_the_emergency_department_in_its_own_time():
    records, found = read("interval_uk_emergency_hourly.csv", zone="Europe/London")
    assert (found.arrivals, len(records.periods.rows)) == (644_900, 43_081)
    day = next(case.values[0]["day"] for case in reference("days") if "emergency" in case.id)
    rates = 3600 * demand.by_time_of_day(records.periods, 3600)["rate"]
    assert rates.tolist() == pytest.approx(day["arrival_rates"], abs=0.051)


def test_the_airport_count_that_changes_column():
    records, found = read("interval_tsa_boise_hourly.csv")
    assert (records.rows, found.arrivals, records.periods.length) == (20_954, 5_740_029.5, 3600)


def test_the_daily_report_without_dates():
    records, found = read("interval_kaggle_call_center_daily.csv")
    assert (found.arrivals, found.abandoned, found.rate) == (248_373, 27_139, None)
    assert asked(records) == {"period_seconds"}
