"""What is coming, and how sure is that?"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from queueing_core.forecasting import ENOUGH
from queueing_core.operation import Need
from queueing_ui.kit.blocks import Answer, Ask, Block, Chart, Figure, Kind, Notes, Premise, Table, premise
from queueing_ui.kit.numbers import counted, duration, figure, listed, percent
from queueing_ui.topics.forecast import charts, cover, remarks
from queueing_ui.topics.forecast.case import ForecastCase, case_of, need_of
from queueing_ui.topics.forecast.inputs import ForecastInputs
from queueing_ui.topics.forecast.looking_back import with_the_look_back
from queueing_ui.topics.forecast.past import past_of
from queueing_ui.topics.operation import ladder, wording
from queueing_ui.topics.operation.calendar import Calendar
from queueing_ui.topics.operation.forecast import stretches_in
from queueing_ui.topics.operation.setup import Setup

TITLE = "Forecast"
_IN_THE_SENTENCE = (wording.DEMAND, wording.TARGET_MET)  # which on other pages are premises
RECORD, DURING, ODD, PERIODS = (
    "Track record: would it have worked?",
    "During the day",
    "Odd days",
    "Period by period",
)
_BAND: dict[str, Kind] = {"Forecast": "number", "Low": "number", "High": "number"}
_HOW_LONG = Ask("How long does one customer take? Then it can be staffed.", "line.service_seconds")
_MOST_DRAWN = 14  # days, period by period


def answer(inputs: ForecastInputs) -> Answer:
    """Without a history: the forecast that was kept from one, or else the example."""
    past = past_of(inputs)
    if past is None:
        return _from_kept(inputs)
    return with_the_look_back(answer_to(case_of(inputs, past)), inputs)


def answer_to(case: ForecastCase) -> Answer:
    outlook, history = case.outlook, case.outlook.history
    details: dict[str, Callable[[], Sequence[Block]]] = {}
    if case.cover:
        details = {
            ladder.TITLE: lambda: [_ladder(case.setup, case.need)],
            RECORD: lambda: cover.record(case),
            DURING: lambda: cover.during_the_day(case),
        }
    details["How wrong it has been"] = lambda: _accuracy(case)
    if outlook.odd_days or case.inputs.forecast.keep_odd_days:
        details[ODD] = lambda: _odd_days(case)
    details[PERIODS] = lambda: [
        replace(period_table(case), on_screen=case.inputs.line.in_tables_over_time),
        *([_day_table(case)] if history.period else []),
    ]
    blocks: list[Block] = [_overview(case)]
    if case.cover:
        blocks += cover.price_of_confidence(case)
    if history.period:
        blocks.append(_by_period(case))
    needs_service = history.period and not case.cover and outlook.mean.any()
    return Answer(
        TITLE,
        f"{_what_is_coming(case)} {_how_sure(case)}".strip(),
        method=_method(case),
        warnings=_warnings(case),
        asks=[*remarks.question(case), *case.special_days.asks(), *([_HOW_LONG] if needs_service else [])],
        premises=_premises(case),
        is_example=case.past.is_sample,
        figures=_figures(case),
        blocks=blocks,
        details=details,
        screen_only=(DURING,),
        risk=lambda: "The past is the only evidence. A change that it does not hold is not in the band.",
    )


def _span(case: ForecastCase) -> str:
    first, last = (case.name_of(date) for date in case.outlook.dates[[0, -1]])
    unit = case.outlook.history.unit
    week = "" if unit in ("day", "month") else f"the {unit} of "
    if first == last:
        return f"{'on' if case.outlook.history.unit == 'day' else 'in'} {week}{first}"
    return f"from {first} to {week}{last}"


def _total(arrivals: float) -> float:
    """No forecast is good to more than three digits."""
    return float(f"{arrivals:.3g}")


def _how_sure(case: ForecastCase) -> str:
    errors, unit = case.outlook.errors, case.outlook.history.unit
    if case.outlook.change and case.outlook.old_and_new is not None:
        old, new = (figure(_total(each)) for each in case.outlook.old_and_new @ case.outlook.mean.sum(axis=1))
        if case.outlook.change.is_a_surge:
            return f"If the surge lasts, expect {new}."
        return f"If the new level was a one-off, expect {old}."
    if not case.cover:
        if len(errors) < 3:
            return "There is too little history to say how wrong that may be."
        return f"A {unit} has usually been {percent(errors.by_day().share)} off."
    return f"That {wording.promise(case.setup)}."


def _what_is_coming(case: ForecastCase) -> str:
    sentence = f"Expect {figure(_total(case.outlook.mean.sum()))} arrivals {_span(case)}"
    return f"{sentence}{_what_it_takes(case.setup, case.need) if case.cover else ''}."


def _what_it_takes(setup: Setup, need: Need) -> str:
    steps = need.ladder()
    if setup.saved.is_adjusted:
        return f"; your {figure(_total(steps.arrivals))} take {figure(steps.on_duty)} hours"
    return f", and staff {figure(steps.on_duty)} hours"


def _ladder(setup: Setup, need: Need) -> Table:
    return ladder.ladder_table(setup, {"A week": need.a_week()})


def _period(case: ForecastCase) -> str:
    history = case.outlook.history
    if not history.period:
        return history.unit
    return {900: "quarter-hour", 1800: "half-hour", 3600: "hour"}.get(
        history.period, duration(history.period)
    )


def _last_time(case: ForecastCase) -> str:
    unit = case.outlook.history.unit
    return "same day last week" if unit == "day" else f"same as the last {unit}"


def _method(case: ForecastCase) -> str:
    history, source = case.outlook.history, "Approximate" if case.own is None else "Your own forecast"
    read = f"{case.past.name}, {counted(len(history), history.unit)}. {case.past.note}".strip()
    method = f"{read} {source}, with a band from its past errors."
    if case.cover:
        return f"{method} The staff are simulated on past days."
    return method if history.period else f"{method} Without times of day it can be staffed only on Hiring."


def _about_changes(setup: Setup) -> list[str]:
    if not setup.saved.is_adjusted:
        return []
    return [
        f"The staff here and on other pages are for {setup.saved.in_words()}. The charts are as forecast."
    ]


def _warnings(case: ForecastCase) -> list[str]:
    outlook, warnings = case.outlook, wording.warnings(case.setup) if case.cover else []
    warnings += _about_changes(case.setup) + remarks.about_typed_service(case)
    history = outlook.history
    warnings += remarks.remarks(case)
    if len(outlook.errors) < ENOUGH:
        checked = (
            f"Only {counted(len(outlook.errors), history.unit)}"
            if len(outlook.errors)
            else f"No {history.unit}"
        )
        warnings.append(
            f"{checked} could be "
            "checked against a past forecast, so this is "
            "close to a plain mean, and the band and margin assume an error of about 15%. Add more history."
        )
    if len(outlook.dates) > len(history) / 2.5 and len(outlook.errors) >= ENOUGH:
        warnings.append(
            "The history is too short to measure errors that far ahead, so the later bands are a guess."
        )
    if outlook.holidays:
        names = []
        for date, name in outlook.holidays.items():
            closed = ", taken as open" if outlook.mean[outlook.dates == date].any() else ", taken as closed"
            names.append(f"{name} ({case.name_of(date)}{closed})")
        warnings.append(f"Holidays ahead: {listed(names, 4)}. To overrule one, list it under Events.")
    return warnings


def _premises(case: ForecastCase) -> list[Premise]:
    if not case.cover:
        return []
    target = case.inputs.target
    return [
        *(each for each in wording.premises(case.setup) if each.label not in _IN_THE_SENTENCE),
        *target.premises(target.target()),
        *([] if target.shrinkage else [premise("target", target, "shrinkage")]),
        premise("target", target, "confidence", "Confidence"),
    ]


def _figures(case: ForecastCase) -> list[Figure]:
    outlook, totals, basis = case.outlook, case.by_day["mean"].to_numpy(), "approximate"
    busiest = case.name_of(outlook.dates[totals.argmax()])
    figures = [
        Figure("Arrivals", _total(totals.sum()), "number", basis=basis, digits=3, better="neither"),
        Figure(f"Busiest: {busiest}", float(totals.max()), "number", basis=basis, digits=3, better="neither"),
    ]
    if len(outlook.errors) >= 3:
        figures.append(
            Figure(
                f"Usual error of a {outlook.history.unit}",
                outlook.errors.by_day().share,
                "share",
                basis=basis,
            )
        )
    if case.cover:
        figures.append(
            Figure("Staff-hours", case.need.ladder().on_duty, "number", basis="simulated", digits=3)
        )
    return figures


def _overview(case: ForecastCase) -> Chart:
    outlook, history = case.outlook, case.outlook.history
    shown = history.last(max(8 * len(outlook.dates), 42))
    past = pd.Series(np.nansum(shown.counts, axis=1), shown.dates)
    odd = past[past.index.isin([day.date for day in outlook.odd_days])]
    coming = case.by_day[case.by_day["mean"] > 0] if outlook.mean.any() else case.by_day
    drawn = charts.history_and_forecast(past[past > 0], coming, odd, f"Arrivals a {history.unit}")
    reading = "Eight in ten should fall within the band. Closed days and gaps are not drawn."
    return Chart("History and forecast", drawn, reading, wide=True)


def _by_period(case: ForecastCase) -> Chart:
    history, table = case.outlook.history, case.outlook.table()
    table = table.iloc[: _MOST_DRAWN * len(history.clocks)]
    peak = table["mean"].idxmax()
    reading = f"The peak is {figure(table['mean'].max())}, on {peak:%a} {peak.day} {peak:%b at %H:%M}."
    table = table.asfreq(pd.Timedelta(seconds=history.period), fill_value=0)
    return Chart(
        "Through each day",
        charts.through_the_days(table, f"Arrivals each {_period(case)}"),
        reading,
        wide=True,
    )


def _accuracy(case: ForecastCase) -> list[Block]:
    outlook, errors = case.outlook, case.outlook.errors
    if len(errors) < 3:
        return [Notes("", ["There is too little history to measure it."])]
    plain, kind = outlook.plain_errors(), "such weekdays" if outlook.history.unit == "day" else "before"
    rows = [
        ("This forecast", errors.share),
        (_last_time(case).capitalize(), plain["last"]),
        ("Mean of the last four", plain["last four"]),
        (f"Mean of all {kind}", plain["all"]),
        ("Pure chance, which no method can remove", errors.share_by_chance),
    ]
    note = (
        f"The sum of each {_period(case)}'s error over the sum of arrivals, on the last "
        f"{counted(len(errors), outlook.history.unit)}, forecast about as far ahead as the last one here."
    )
    return [Table("Past errors", {"Method": "text", "Error": "share"}, rows, note=note)]


def _odd_days(case: ForecastCase) -> list[Block]:
    rows = [(str(day.date), day.came, day.usual, day.reason) for day in case.outlook.odd_days[::-1]]
    columns: dict[str, Kind] = {
        "Date": "text",
        "Came": "number",
        "Usual": "number",
        "What it looks like": "text",
    }
    note = "They are not learnt from. A freak day still counts among the errors, since others will come."
    return [Table("Left out", columns, rows, note=note)] if rows else []


def period_table(case: ForecastCase) -> Table:
    """The command writes this as CSV, so columns are only ever added at its end."""
    table, columns = case.outlook.table(), {"Starts": "text", **_BAND}
    if case.cover:
        by_day = np.arange(len(case.need.servers)).reshape(len(case.outlook.dates), -1)
        places = by_day[:, case.outlook.history.slots].ravel()
        table = table.assign(servers=case.need.servers[places], people=case.need.on_duty[places])
        columns |= {"Servers": "number", "People needed": "number"}
    table.index = table.index.strftime("%Y-%m-%d %H:%M" if case.outlook.history.period else "%Y-%m-%d")
    return Table("Periods", columns, list(table.itertuples(name=None)), own_sheet=True)


def _day_table(case: ForecastCase) -> Table:
    return Table(
        "Days",
        {"Date": "text", **_BAND},
        [(f"{day:%Y-%m-%d}", *values) for day, *values in case.by_day.itertuples()],
    )


def _from_kept(inputs: ForecastInputs) -> Answer:
    setup = Setup(inputs.operation, inputs.demand, inputs.line, inputs.target)
    stretches = stretches_in(inputs.demand.days)
    days = pd.DataFrame(stretches, pd.DatetimeIndex([each.begins for each in stretches]))
    total, nothing = float(days["mean"].sum()), pd.Series([], pd.DatetimeIndex([]), float)
    span = f"from {stretches[0].begins} to {stretches[-1].begins}"
    sentence = f"Expect {figure(_total(total))} arrivals {span}"
    figures = [Figure("Arrivals", _total(total), "number", basis="approximate", digits=3)]
    drawn = charts.history_and_forecast(nothing, days[days["mean"] > 0], nothing, "Arrivals")
    rows = [(str(each.begins), each.mean, each.low, each.high) for each in stretches]
    details: dict[str, Callable[[], Sequence[Block]]] = {}
    is_staffed = inputs.demand.has_times and bool(setup.every_day_forecast.margins)
    if is_staffed:
        need = need_of(setup)
        sentence += f"{_what_it_takes(setup, need)}. That {wording.promise(setup)}"
        figures.append(Figure("Staff-hours", need.ladder().on_duty, "number", basis="simulated", digits=3))
        details = {ladder.TITLE: lambda: [_ladder(setup, need)], PERIODS: lambda: [_kept_periods(need)]}
    return Answer(
        TITLE,
        f"{sentence}.",
        method=(
            "Approximate. A link keeps this forecast and its margin, but no history. To change them, "
            "open your "
            "saved file or upload the history again."
        ),
        warnings=[*(wording.warnings(setup) if is_staffed else []), *_about_changes(setup)],
        premises=wording.premises(setup) if is_staffed else [],
        figures=figures,
        blocks=[
            Chart("Forecast", drawn, "Eight in ten should fall within the band.", wide=True),
            Table("Forecast", {"Date": "text", **_BAND}, rows),
        ],
        details=details,
    )


def _kept_periods(need: Need) -> Table:
    calendar = Calendar(need.demand)
    rows = [
        (
            calendar.label(place),
            need.demand.arrivals[place],
            int(need.servers[place]),
            int(need.on_duty[place]),
        )
        for place in np.flatnonzero(need.demand.arrivals).tolist()
    ]
    columns: dict[str, Kind] = {
        "Starts": "text",
        "Forecast": "number",
        "People serving": "number",
        "People needed": "number",
    }
    return Table("Periods", columns, rows, own_sheet=True)
