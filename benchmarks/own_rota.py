"""A rota of 30 people: judging it, mending it, and editing it in a browser."""

import random
from urllib.parse import urlencode

from benchmarks.dashboard import Slider, against, browsing
from benchmarks.measuring import Row, in_turns, seconds
from benchmarks.options import CENTRE, a_week_by_plan_day
from queueing_core.data import ROTA_LIST, read_list, rota_in
from queueing_core.rota import days_changed, rota_for, with_changes
from queueing_ui.kit.memory import Memory
from queueing_ui.topics.rota.answer import first_look
from queueing_ui.topics.rota.case import case_of
from queueing_ui.topics.rota.inputs import RotaInputs
from queueing_ui.topics.rota.mend import changes_for
from queueing_ui.topics.rota.own_rota import with_the_rota
from queueing_ui.topics.rota.planning import SECONDS
from queueing_ui.workspace import address
from tests.browser.driver import Visitor

TIMES = ("8-16:30", "8-16:30", "8:30-17", "9-17:30", "10-18:30", "11:30-20", "11:30-20")
SEEDS = range(3)


def _thirty(seed):
    """Each has one usual shift, picked at random. Some work Saturday morning in place of an afternoon."""
    rng, lines = random.Random(seed), ["Name,Mon,Tue,Wed,Thu,Fri,Sat,Sun"]
    for number in range(1, 31):
        days = [*[rng.choice(TIMES)] * 5, "", ""]
        if number % 2:
            days[rng.randrange(5)], days[5] = rng.choice(["8-12", "16-20"]), "9-13"
        lines.append(",".join([f"Agent {number}", *days]))
    return with_the_rota(CENTRE, rota_in(read_list(ROTA_LIST, "rota.csv", "\n".join(lines).encode())))


def _judging():
    """The need is known already: it is the day plan, which does not depend on the rota."""
    known = Memory()
    with known.in_use():
        first_look(_thirty(0).inputs(RotaInputs))
    inputs = _thirty(1).inputs(RotaInputs)

    def judged():
        with Memory(behind=known).in_use():
            return first_look(inputs)

    ours, peer = in_turns(judged, a_week_by_plan_day)
    yield Row("Judging a week", seconds(ours), f"plan_day {seconds(peer)}", ours / peer, 0.5, at_most=True)
    ours, peer = in_turns(lambda: first_look(inputs), a_week_by_plan_day, 2)
    yield Row(
        "The same, with the need", seconds(ours), f"plan_day {seconds(peer)}", ours / peer, at_most=True
    )


def _mending(seed):
    case = case_of(_thirty(seed).inputs(RotaInputs))
    ours, peer = in_turns(lambda: changes_for(case), lambda: rota_for(case.rota.problem, SECONDS), 1)
    changes = changes_for(case)
    after = case.with_rota(with_changes(case.rota, changes))
    short = f"{case.hours_short:g} hours short to {after.hours_short:g}"
    found = f"{seconds(ours)}; {days_changed(changes)} days, {short}"
    return Row(
        f"Mending rota {seed + 1}", found, f"a fresh rota {seconds(peer)}", ours / peer, 1, at_most=True
    )


class _Cell(Slider):
    """From the key that enters a shift until the heat map is painted."""

    def move(self, _key):
        box = self.visitor.page.get_by_role("textbox", name=self.label).first
        box.fill("12-4" if box.input_value() != "12:00-16:00" else "9-1")
        return self.timed(lambda: box.press("Enter"))


def own_rota():
    yield from _judging()
    yield from map(_mending, SEEDS)
    with browsing() as (browser, url):
        link = f"/rota?{urlencode(address.to_parameters(_thirty(0))[0])}"
        cell = _Cell(Visitor(browser, url).open(link), "Agent 2, Mon", 1)
        what_if = Slider(Visitor(browser, url).open("/"), "Arrivals per", 3)
        yield against("An edit", cell, what_if, "What if", 2, 1)
