"""What a log says really happened, beside the formula and beside a replay."""

import numpy as np

from queueing_core.base import Floats
from queueing_core.data import DAY, Estimates, Fit, Log, Records, day_names, fit
from queueing_ui.kit.blocks import Block, Cell, Chart, Notes, Table
from queueing_ui.kit.numbers import HOUR, counted, duration, figure, listed, percent
from queueing_ui.topics.data import charts
from queueing_ui.topics.line.measures import method_of, within_label

_CLOSE = 1.5  # a factor within which a formula is as good as staffing decisions need
_MOST_STEPS = 4000


def verdict(found: Estimates, match: Fit, servers: int) -> str:
    assert found.wait
    real = duration(found.wait.value)
    if match.formula is None:
        return (
            f"The model does not fit: on paper {counted(servers, 'server')} cannot keep up, "
            f"yet the wait was {real}, so the line was cut short or more were at work."
        )
    formula = duration(match.formula.Wq)
    if 1 / _CLOSE <= (match.ratio or 0) <= _CLOSE or abs(found.wait.value - match.formula.Wq) < 1:
        fits = "fits" if 0.8 < (match.ratio or 1) < 1.25 else "fits roughly"
        return f"The model {fits}: people waited {real}, and the formula says {formula}."
    longer = found.wait.value > match.formula.Wq
    reasons = []
    if longer and match.rush:
        reasons.append(f"a rush ({figure(match.rush, 2)} times the average rate)")
    if longer and (found.dispersion or 1) > 1.5:
        reasons.append("arrivals that vary more than chance would")
    if not longer and (found.dispersion or 1) < 0.7:
        reasons.append("arrivals steadier than chance")
    if found.arrivals < 500:
        reasons.append(f"too few rows ({found.arrivals:,.0f}) to settle")
    if match.staffing == ("fewer" if longer else "more"):
        reasons.append("times with fewer at work" if longer else "times with more at work")
    cause = f"probably from {listed(reasons)}" if reasons else "and the file does not show why"
    if match.staffing == "constant" and not reasons:
        cause = "though the staff were constant: chance, or opening empty each day, would do that"
    size = "far more than" if longer else "well under"
    if longer and match.ratio and match.ratio < 1000:
        size = f"{figure(match.ratio, 2)} times"
    return f"The model does not fit: people waited {real}, {size} the formula's {formula}, {cause}."


def _service_level(waits: Floats, gave_up: np.ndarray, within: float) -> float:
    known = ~np.isnan(waits)
    return float(np.mean((waits[known] <= within) & ~gave_up[known])) if known.any() else np.nan


def fit_table(part: Records, found: Estimates, match: Fit, servers: int, within: float) -> Table:
    assert found.wait and found.rate and found.service
    formula, log = match.formula, part.log
    served = 1 - (found.abandoned or 0) / found.arrivals
    rows = [
        ("Average wait", "time", found.wait.value, formula and formula.Wq),
        (
            "Utilization",
            "share",
            found.rate.value * served * found.service.value / servers,
            formula and formula.utilization,
        ),
    ]
    if log:
        rows.insert(
            1,
            (
                within_label(within / HOUR),
                "share",
                _service_level(log.wait, log.gave_up, within),
                formula and formula.service_level(within),
            ),
        )
    if found.abandoned:
        rows.append(("Give up", "share", 1 - served, formula and formula.p_abandon))
    cells = [(label, Cell(real, kind), Cell(model, kind)) for label, kind, real, model in rows]  # type: ignore[arg-type]
    note = f"With {counted(servers, 'server')} and steady demand. " + (
        method_of(formula) if formula else "The formula has no steady state."
    )
    return Table(
        "Does the model fit?", {"Figure": "text", "Measured": "number", "Formula": "number"}, cells, note=note
    )


def history(part: Records, found: Estimates, date: str, servers: int | None, within: float) -> list[Block]:
    assert part.log
    days = day_names(part)
    date = date if date in days else next(iter(days))
    if not (watched := fit.day_path(part.log, days[date])):
        return [Notes("", ["That day has no customer whose wait and service are both known."])]
    first, path = watched
    curves = {}
    for name, (times, levels) in (("Present, L(t)", path.present()), ("Waiting", path.waiting())):
        stride = len(times) // _MOST_STEPS + 1
        curves[name] = ((first % DAY + times[::stride]) / HOUR, levels[::stride])
    drawn = charts.counts_through_day(curves, "Customers")
    log = part.log.where(part.log.arrival // DAY == days[date])
    rows = [
        ("Customers", len(path.stays)),
        ("Average wait (Wq)", Cell(path.Wq, "time")),
        (within_label(within / HOUR), Cell(_service_level(log.wait, log.gave_up, within), "share")),
        ("Utilization", Cell(path.mean_busy / (servers or found.servers or 1), "share")),
        ("Arrivals per hour (λ)", path.arrival_rate * HOUR),
        ("Total time (W)", Cell(path.W, "time")),
        ("λ × W", path.arrival_rate * path.W),
        ("Average height of the curve (L)", path.L),
    ]
    return [
        Chart(
            f"The line on {date}",
            drawn,
            f"At the worst moment {path.waiting()[1].max():,.0f} were waiting. Measured.",
        ),
        Table(
            "Little's law on that day",
            {"Figure": "text", "Value": "number"},
            rows,
            note="Measured. The last two are the same area, cut two ways.",
            digits=4,
            half=True,
        ),
    ]


def _replay_row(label: str, log: Log, waits: Floats, gave_up: np.ndarray, within: float) -> list:
    if np.isnan(waits).all():
        return [label, None, None, None, None]
    return [
        label,
        np.nanmean(waits),
        _service_level(waits, gave_up, within),
        np.nanquantile(waits, 0.9),
        gave_up.mean() if log.knows_outcomes else None,
    ]


def replay(part: Records, found: Estimates, servers: int, within: float) -> list[Block]:
    assert part.log
    log, patience = part.log, found.patience.value if found.patience else None
    rows = [_replay_row("As recorded", log, log.wait, log.gave_up, within)]
    for count in range(max(servers - 1, 1), servers + 2):
        rows.append(
            _replay_row(
                f"Replayed with {counted(count, 'server')}", log, *fit.replayed(log, count, patience), within
            )
        )
    columns: dict = {
        "Staffing": "text",
        "Average wait": "time",
        within_label(within / HOUR): "share",
        "Nine in ten wait at most": "time",
        "Give up": "share",
    }
    drawn = percent(float(np.mean(np.isnan(log.service))), 2)
    note = (
        "Simulated: your own arrivals and service times, first come, first served. "
        f"{drawn} had no service time, and got one of the others'. "
        f"If the replay with {servers:,} is far from the record, staffing was not constant: "
        "choose a shorter period."
    )
    return [Table("Replay", columns, rows, note=note, digits=4)]
