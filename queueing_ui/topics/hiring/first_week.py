"""The week that a year of hiring starts from: Day plan's need, and the hours that Rota pays for it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from queueing_core import InputError
from queueing_core.base import Floats, work
from queueing_core.hiring import Cover
from queueing_core.operation import write_hours
from queueing_ui.kit.blocks import Premise
from queueing_ui.kit.memory import remembered
from queueing_ui.kit.numbers import percent
from queueing_ui.kit.spec import LARGEST
from queueing_ui.topics.day import case as day
from queueing_ui.topics.day.inputs import DayInputs
from queueing_ui.topics.hiring.cover import cover_of
from queueing_ui.topics.hiring.inputs import Hiring, HiringInputs
from queueing_ui.topics.hiring.periods import Period
from queueing_ui.topics.line.measures import explain
from queueing_ui.topics.operation.demand import SavedDemand
from queueing_ui.topics.operation.forecasting import Forecasting
from queueing_ui.topics.operation.setup import WEEKS_A_MONTH
from queueing_ui.topics.rota import case as rota
from queueing_ui.topics.rota.answer import about_paid_hours, about_the_full_week, about_the_shifts
from queueing_ui.topics.rota.inputs import RotaInputs


class FirstWeek(NamedTuple):
    """`full_time` is one person's hours. `about` says where the paid hours come from. There is no
    `cover` without a rota."""

    day: day.DayCase
    paid_a_week: float
    full_time: float
    about: str
    warning: str = ""
    cover: Cover | None = None
    staying_on: float = 0.0  # a share of the paid hours
    premises: Sequence[Premise] = ()


def weekly(volumes: Floats, periods: list[Period]) -> Floats:
    return volumes * 7 / [period.days for period in periods]


def _of_the_periods(week: DayInputs, hiring: Hiring) -> SavedDemand:
    """Their mean, in an assumed shape."""
    unscaled = week._replace(demand=week.demand.assuming(scale=1.0))
    periods = hiring.read_periods(unscaled.setup)[1]
    a_week = float(weekly(np.array([period.volume for period in periods]), periods).mean())
    volume = min(WEEKS_A_MONTH * (a_week or 1.0), LARGEST)
    return SavedDemand(a_month=volume, assumed_shape="week").assuming(scale=week.demand.scale)


def _as_its_table_says(inputs: HiringInputs) -> HiringInputs:
    """A table of periods takes the place of a volume that was typed, of which nothing else is known."""
    if inputs.hiring.source != "table" or inputs.demand.has_a_shape or inputs.demand.a_month is None:
        return inputs
    return inputs._replace(demand=_of_the_periods(inputs.week, inputs.hiring))


def week_inputs(inputs: HiringInputs) -> RotaInputs:
    """Day plan's week on ordinary days, with Rota's kinds of contract. If that week is only the example or
    is empty, a week of the periods' own demand."""
    week, hiring = inputs.week._replace(demand=inputs.demand.on_ordinary_days()), inputs.hiring
    if week.setup.shut_out and not any(week.setup.demand.arrivals):
        remedy = "nobody in your demand comes then; give all the open hours, and not only added ones"
        raise InputError("Opening hours", write_hours(week.setup.hours), remedy)
    if not any(week.setup.demand.arrivals) or (week.setup.is_example and hiring.source != "level"):
        week = week._replace(demand=_of_the_periods(week, hiring))
    kinds = inputs.rota.assuming(question="need", headcounts=(), weeks=None)
    return RotaInputs(kinds, Forecasting(), *week).as_planned()


def anchor_inputs(inputs: HiringInputs) -> RotaInputs:
    """The week that the periods are scaled from. A percentage on a table scales the table alone, so that
    more demand never meets a luckier fit of shifts."""
    if inputs.hiring.source == "table":
        inputs = _as_its_table_says(inputs._replace(demand=inputs.demand.assuming(scale=1.0)))
    return week_inputs(inputs)


@remembered
def first_week(inputs: RotaInputs, shift_fit: float | None) -> FirstWeek:
    """With a `shift_fit`, that share is added to the hours on duty and no rota is planned."""
    with work.stage(0.5):
        case = day.case_of(inputs.week)
    on_duty, full_time = case.week.on_duty, inputs.operation.week_hours
    if shift_fit is not None:
        return FirstWeek(
            case, on_duty * (1 + shift_fit), full_time, f"Shifts add {percent(shift_fit)}, as you gave."
        )
    try:
        planned = rota.case_of(inputs)
    except InputError as error:
        warning = (
            f"Nothing is allowed for whole shifts, since there is no rota. {explain(error)} Or give "
            "“Shifts add”."
        )
        return FirstWeek(case, on_duty, full_time, "No rota could be planned.", warning)
    paid = (planned.paid_a_week + planned.hours_short / planned.horizon.weeks) * planned.to_a_full_week
    return FirstWeek(
        day=case,
        paid_a_week=paid,
        full_time=planned.full_time,
        about=about_paid_hours(planned),
        warning=" ".join(about_the_full_week(planned)),
        cover=cover_of(case, planned),
        staying_on=planned.staying_on * planned.to_a_full_week / paid,
        premises=about_the_shifts(planned),
    )
