"""How many beds, lines or places does a demand take that rises and falls, when nobody can wait?"""

import numpy as np

from queueing_core.base import limits
from queueing_core.day import PlacesInUse, fewest_places, places_in_use
from queueing_core.operation import Demand
from queueing_core.text import WEEKDAYS
from queueing_ui.kit import style
from queueing_ui.kit.blocks import Answer, Chart, Figure, Kind, Premise, Table, weakest
from queueing_ui.kit.numbers import capital, digits_against, percent
from queueing_ui.topics.day.inputs import DayInputs
from queueing_ui.topics.operation import wording
from queueing_ui.topics.operation.calendar import Calendar


def _periods(demand: Demand) -> tuple[list[str], np.ndarray]:
    """The weekdays of a week, or the intervals of one day: their names, and the one that each
    interval is in.
    """
    if not demand.days.any():
        return [Calendar(demand).label(place) for place in range(len(demand))], np.arange(len(demand))
    weekdays, groups = np.unique((demand.days + (demand.weekday or 0)) % 7, return_inverse=True)
    return [WEEKDAYS[weekday] for weekday in weekdays], groups


def answer(title: str, inputs: DayInputs) -> Answer:
    setup, aims = inputs.setup, inputs.target.attainable()
    demand, service, line, cap = setup.demand, setup.service, inputs.line, aims.max_p_block or 0.0
    if not any(demand.arrivals):
        return Answer(title, f"Nobody arrives, so no {line.servers_are} are needed.")
    names, groups = _periods(demand)
    each, whole = ("on every day", "week") if demand.days.any() else ("at all times", "day")
    always = fewest_places(demand, service, cap, groups)
    overall = fewest_places(demand, service, cap, np.zeros_like(groups))
    options = {each.places: each for each in (always, overall)}

    def at_worst(option: PlacesInUse) -> str:
        shares = option.turned_away(groups)
        worst = float(shares.max())
        return f"{names[shares.argmax()]} turns away {percent(worst, digits_against(worst, cap))}"

    second = f"{overall.places:,} meet it over the {whole} as a whole, when {at_worst(overall)}."
    if overall.places == always.places:
        second = f"At worst, {at_worst(always)}."
    if line.is_given("servers") and line.servers and line.servers <= limits.MAX_DAY_SERVERS:
        options[line.servers] = today = places_in_use(demand, service, line.servers)
        second = f"With your {line.servers:,}, {at_worst(today)}."
    basis = weakest(
        "approximate" if demand.is_forecast else "exact", *(option.basis for option in options.values())
    )
    occupancy = float(always.in_use.mean()) / always.places
    return Answer(
        title,
        f"You need {line.staff(always.places)} for {aims.phrase('max_p_block')} {each}. {second}",
        method=(
            f"{capital(basis)}, for random arrivals, exponential stays and no waiting, with the {whole} "
            "repeating."
        ),
        warnings=wording.warnings(setup),
        premises=[*wording.premises(setup), Premise("Target", aims.phrase("max_p_block"), True, ())],
        figures=[
            Figure(f"{line.term('Servers')} {each}", always.places, "number", basis=basis),
            Figure(f"Over the {whole} as a whole", overall.places, "number", basis=basis),
            Figure(f"Turned away with {always.places:,}", always.overall, "share", basis=basis),
            Figure(f"Occupancy with {always.places:,}", occupancy, "share", basis=basis, better="neither"),
        ],
        blocks=_blocks({line.staff(count): options[count] for count in sorted(options)}, cap),
    )


def _blocks(options: dict[str, PlacesInUse], cap: float) -> list[Chart | Table]:
    names, groups = _periods(next(iter(options.values())).demand)
    lost = {name: each.turned_away(groups) for name, each in options.items()}
    occupied = {
        name: np.bincount(groups, each.in_use) / np.bincount(groups) / each.places
        for name, each in options.items()
    }

    def drawn(shares: dict[str, np.ndarray], y_title: str, marks: list[style.Part]) -> style.Drawing:
        traces = [
            style.line(names, values, name, *style.series(place))
            for place, (name, values) in enumerate(shares.items())
        ]
        return style.chart(
            traces,
            "When",
            y_title,
            x={"type": "category"},
            y=style.SHARE,
            marks=marks,
            name_lines=False,
            showlegend=True,
        )

    by_column = {f"Turned away with {name}": values for name, values in lost.items()}
    by_column |= {f"Occupancy with {name}": values for name, values in occupied.items()}
    columns: dict[str, Kind] = {"When": "text", "Arrivals": "number", **dict.fromkeys(by_column, "share")}
    arrivals = np.bincount(groups, next(iter(options.values())).demand.arrivals).tolist()
    rows = list(zip(names, arrivals, *(values.tolist() for values in by_column.values()), strict=True))
    busiest = names[next(iter(occupied.values())).argmax()]
    return [
        Chart(
            "Turned away",
            drawn(lost, "Turned away", [style.level(cap, "Target", style.GREY)]),
            "Of those who arrive then.",
        ),
        Chart("Occupancy", drawn(occupied, "Share in use", []), f"Fullest: {busiest}."),
        Table("Turned away and occupancy", columns, rows, "To change the arrivals, open Change the demand."),
    ]
