"""Day plan."""

import math
from dataclasses import replace

from queueing_core.text import WEEKDAYS
from queueing_ui.kit.numbers import counted
from queueing_ui.kit.topic import (
    FOR_MANAGERS,
    Example,
    Pins,
    Report,
    Stage,
    Topic,
)
from queueing_ui.kit.yardstick import Background, Standing, Terms, Yardstick
from queueing_ui.topics.day import answer
from queueing_ui.topics.day.case import case_of
from queueing_ui.topics.day.charts import ROSTER
from queueing_ui.topics.day.forms import FORMS
from queueing_ui.topics.day.inputs import DayInputs
from queueing_ui.topics.line.examples import a_line
from queueing_ui.topics.line.levers import AIMS, MORE_TARGETS, SERVICE_LEVEL, SHRINKAGE, WITHIN
from queueing_ui.topics.operation import levers, wording
from queueing_ui.topics.operation.changes import serving_in
from queueing_ui.topics.operation.factors import of_an_operation
from queueing_ui.topics.staffing.inputs import PAY

_PATIENTS = (7, 6, 5, 4, 4, 4, 5, 7, 11, 17, 21, 22, 21, 20, 19, 19, 19, 20, 21, 20, 17, 14, 11, 9)
_EXAMPLES = (
    Example(
        "Call centres",
        "A day of calls",
        "1,200 calls of 8 minutes come in two peaks between 08:00 and 20:00.",
        {"day": {}},
    ),
    Example(
        "Health",
        "An emergency room round the clock",
        "Made-up arrivals, an hour with each patient, and 80% to be seen within 15 minutes.",
        {
            "demand": {
                "table": [(f"{hour:02}:00", count) for hour, count in enumerate(_PATIENTS)],
                "cyclic": True,
            },
            "line": serving_in(3600),
            "target": {"service_level": 0.8, "within_seconds": 900},
        },
    ),
    Example(
        "Health",
        "Beds through the week",
        "A ward admits 7.2 on weekdays and 3 at weekends, for 4 days each, and may turn 5% away.",
        {
            "line": a_line(0.25, 5760, 30, "patients/bed/beds", trade="beds", waiting_places=0)["line"],
            "target": {"max_p_block": 0.05},
            "demand": {
                "table": [(f"{day[:3]} 00:00", "3" if day.startswith("S") else "7.2") for day in WEEKDAYS],
                "cyclic": True,
            },
        },
    ),
)


def _to_todays_days(today: DayInputs, inputs: DayInputs) -> float | None:
    """What an option's totals are multiplied by, where its opening hours alone make a day stand for another
    share of the week. None where they do not."""
    if today.demand != inputs.demand or today.operation.hours == inputs.operation.hours:
        return None
    todays, own = today.setup.demand, inputs.setup.demand
    if not (todays.is_one_day or own.is_one_day) or math.isclose(todays.weeks, own.weeks):
        return None
    return todays.weeks / own.weeks


def _standing(today: DayInputs, inputs: DayInputs, _: Terms) -> Standing:
    if inputs.sizes_places and (places := answer.answer(inputs)).figures:
        return Standing(figures=places.figures, price=places.figures[0], premises=places.premises)
    case = case_of(inputs)
    held = inputs.day.only_for_the_command
    caveats = [f"was pinned with {held}, and is compared without"] if held else []
    if ROSTER in case.outcomes:
        caveats.append("is shown as its own roster works it")
    figures = answer.figures_as_worked(case)
    if scale := _to_todays_days(today, inputs):
        figures = [
            replace(each, value=scale * float(each.value or 0)) if each.days else each for each in figures
        ]
        caveats.append("is planned over other days than Today, so its totals are scaled to the same time")
    elif not case.demand.is_one_day:
        caveats.append(f"covers {counted(case.demand.day_count, 'day')}, and its figures are for them all")
    if shut_out := round(case.setup.shut_out):
        caveats.append(f"leaves out {shut_out:,} who come while it is closed")
    caveats += wording.about_added_hours(inputs.setup.demand, today.setup.demand)
    misses = case.outcomes.get(ROSTER, case.final).missed
    return Standing(
        figures=figures,
        price=figures[0],
        fault="misses its target" if misses else "",
        remarks=caveats,
        premises=answer.premises_of(case),
    )


_BY_THE_DAYS = Yardstick(
    name="day",
    title="Day plan's hours on duty",
    inputs=DayInputs,
    standing=_standing,
    usual=(levers.DEMAND, levers.SERVICE, levers.HOURS, SERVICE_LEVEL, WITHIN, SHRINKAGE, PAY),
    offered=("line.patience_seconds", "line.service_cv", *MORE_TARGETS),
    aims=(*AIMS, "operation.hours"),
    background=lambda _: Background(
        "Any cost is for the hours on duty in the days that are planned, without shifts."
    ),
)
DAY_PLAN = Topic(
    name="day",
    title=answer.TITLE,
    address="day",
    group=FOR_MANAGERS,
    inputs=DayInputs,
    first_looks=[Stage(answer.first_look)],
    answer=answer.answer,
    shows_changes=True,
    forms=FORMS,
    factors=lambda inputs, _: of_an_operation(inputs.setup),
    pins=Pins(lambda inputs, _: _BY_THE_DAYS.name if inputs.sizes_places else "year"),
    yardsticks=[_BY_THE_DAYS],
    report=Report(lambda inputs: inputs.demand.is_given("table", "scale") or inputs.operation.roster),
    examples=_EXAMPLES,
)
