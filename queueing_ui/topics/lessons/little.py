"""Why is L = λW?"""

from dataclasses import replace

import numpy as np

from queueing_core import InputError
from queueing_core.models import SamplePath, served_in_order
from queueing_ui.kit.blocks import Answer, Cell, Chart, Prompt, Table
from queueing_ui.kit.numbers import counted, figure
from queueing_ui.topics.lessons import charts
from queueing_ui.topics.lessons.inputs import Little, LittleInputs, what_is_left_out

TITLE = "Little's law"
_IN_A_PATH = {"arrival_rate", "service_seconds", "servers", "service_cv", "arrival_cv", "stages"}


def path_of(lesson: Little) -> SamplePath:
    rows = sorted(lesson.rows("customers"), key=lambda row: row["arrives"])
    for row in rows:
        if (row["leaves"] is None) == (row["service"] is None):
            raise InputError(
                f"The customer who arrives at {row['arrives']:g}",
                ...,
                "fill in either Leaves or Service, and not both",
            )
    arrivals, departures, services = (
        np.array([row[name] for row in rows], float) for name in ("arrives", "leaves", "service")
    )
    starts, ends = served_in_order(arrivals, services, departures, lesson.servers)
    if not rows or not (lesson.until or ends.max()):
        raise InputError("Customers", ..., "add at least one who stays for some time")
    return SamplePath(arrivals, starts, ends, lesson.until or float(ends.max()))


def _law(path: SamplePath) -> str:
    return (
        f"L = {figure(path.L, 4)}, and λW = {figure(path.arrival_rate, 4)} × {figure(path.W, 4)} = "
        f"{figure(path.arrival_rate * path.W, 4)}"
    )


def _about_the_line(inputs: LittleInputs) -> str:
    if not inputs.is_of_the_line:
        return ""
    drawn = "Drawn at random, at the rates of your line on What if; all stay to be served."
    return " ".join([drawn, *what_is_left_out(inputs.line, _IN_A_PATH), ""])


def answer(inputs: LittleInputs) -> Answer:
    lesson = inputs.lesson
    path = path_of(lesson)
    area, count, horizon = figure(path.stays.sum(), 4), len(path.stays), figure(path.horizon, 4)
    inside = int((path.ends[:count] > path.horizon).sum())
    estimates = [
        ("In the system (L)", path.L),
        ("In line (Lq)", path.Lq),
        ("Arrivals per minute (λ)", path.arrival_rate),
        ("Total time (W), minutes", path.W),
        ("Wait (Wq), minutes", path.Wq),
        ("Utilization (ρ)", Cell(path.mean_busy / lesson.servers, "share")),
    ]
    people = list(
        zip(range(1, count + 1), path.arrivals, path.starts, path.ends, path.waits, path.stays, strict=False)
    )
    minutes: dict = dict.fromkeys(("Customer", "Arrives", "Starts", "Leaves", "Waits", "Stays"), "number")
    spent = Table(
        "Time with each number present",
        {"Present": "number", "Minutes": "number"},
        list(enumerate(path.time_with().tolist())),
        digits=4,
        half=True,
    )
    return Answer(
        TITLE,
        f"On average {figure(path.L, 4)} are present (L). Arrivals per minute times the average stay (λW) is "
        f"{figure(path.arrival_rate, 4)} × {figure(path.W, 4)} = "
        f"{figure(path.arrival_rate * path.W, 4)} too: "
        f"both count the same {area} customer-minutes.",
        method=_about_the_line(inputs)
        + f"{counted(count, 'customer')} and {counted(lesson.servers, 'server')}, first come, first served. "
        + "Exact for this path."
        + (f" {inside} still inside at the end, whose time counts up to then." if inside else ""),
        blocks=[
            Chart(
                "The area, cut by time",
                charts.area_by_time(path),
                f"Area {area} ÷ {horizon} minutes = L = {figure(path.L, 4)}.",
            ),
            Chart(
                "The same area, cut by customer",
                charts.area_by_customer(path),
                f"Area {area} ÷ {counted(count, 'customer')} = W = {figure(path.W, 4)} minutes.",
            ),
            Chart(
                "Waiting and being served",
                charts.waiting_and_busy(path),
                f"The law holds for the line alone too: Lq = λWq = {figure(path.Lq, 4)}.",
            ),
            Table(
                "Estimates from this path",
                {"Figure": "text", "Value": "number"},
                estimates,
                digits=4,
                half=True,
            ),
            *_prompts(path, lesson.servers),
        ],
        details={
            "Customer by customer": lambda: [
                Table("Minutes for each customer", minutes, people, digits=4, half=True),
                spent,
            ]
        },
    )


def _prompts(path: SamplePath, servers: int) -> list[Prompt]:
    starts, ends = served_in_order(
        path.arrivals, path.ends - path.starts, np.full(len(path.ends), np.nan), servers + 1
    )
    half, double = replace(path, horizon=path.horizon / 2), replace(path, horizon=path.horizon * 2)
    return [
        Prompt(
            f"Stop watching at minute {figure(half.horizon, 4)}, whoever is inside. Does the law still hold?",
            f"Yes: {_law(half)}. Both sides lose the same piece of the area.",
        ),
        Prompt(
            "Add a server, keep everyone's service time, and set Watch until to minute "
            f"{figure(path.horizon, 4)}. Which of L, λ and W change?",
            f"{_law(replace(path, starts=starts, ends=ends))}. λ stays, so L and W can only move together.",
        ),
        Prompt(
            "Watch for twice as long, with no more customers than in the table. What happens to L?",
            f"{_law(double)}. Empty time thins out L and λ alike.",
        ),
    ]
