"""How many servers, and what is cheapest?"""

from collections.abc import Callable, Sequence
from dataclasses import replace

from queueing_core import InputError
from queueing_core.base import can_wait
from queueing_core.staffing import FIGURES, Staffings, goals, headroom
from queueing_ui.kit.blocks import Advice, Answer, Ask, Block, Figure
from queueing_ui.kit.limits import on_the_safe_side
from queueing_ui.kit.numbers import capital, counted, lower_first, percent
from queueing_ui.topics.line.answer import idle_retries
from queueing_ui.topics.line.assumptions import assumptions
from queueing_ui.topics.line.checks import check_of
from queueing_ui.topics.line.details import attempts_table
from queueing_ui.topics.line.measures import as_sure_as, basis_in_words, explain
from queueing_ui.topics.staffing import margins
from queueing_ui.topics.staffing.choice import Choice, choice_for
from queueing_ui.topics.staffing.inputs import StaffingInputs
from queueing_ui.topics.staffing.overview import cost_chart, service_chart
from queueing_ui.topics.staffing.tables import cost_notes, neighbours, steps_to_people

TITLE = "Staffing and cost"
STEPS, LIMITS = "From workload to people", "Most demand, longest service, room needed"
FORECAST, ROOM_AND_SPEED = "Forecast risk", "Cost and profit against room and speed"
_WITH_YOURS = ", as staffed today"


def answer(inputs: StaffingInputs) -> Answer:
    line, aims, prices = inputs
    if not line.arrival_rate:
        return _without_demand(inputs)
    choice = choice_for(inputs)
    advice, servers = choice.advice, choice.advice.servers
    if advice.refusal and aims.attainable() != aims:
        nearest = answer(inputs._replace(target=aims.attainable()))
        return replace(nearest, warnings=[*aims.about_the_nearest(), *nearest.warnings])
    premises = [*line.premises(with_servers=False), *aims.premises(choice.target), *prices.premises(line)]
    if servers is None:
        return Answer(
            TITLE,
            _without_advice(choice),
            warnings=[*_ways_out(choice), *_about_a_full_room(choice)],
            advice=_advice(inputs, None) if advice.refusal else None,
            asks=_asks(choice),
            premises=premises,
        )
    result, there = choice.staffings[servers], choice.staffings.with_servers(servers)
    details: dict[str, Callable[[], Sequence[Block]]] = {}
    if advice.needed and line.words.people:
        details[STEPS] = lambda: [steps_to_people(choice)]
    if advice.needed:
        details[LIMITS] = lambda: margins.turned_round(choice, servers)
        details[FORECAST] = lambda: margins.forecast_risk(choice, servers)
    if prices.can_choose:
        details[ROOM_AND_SPEED] = lambda: margins.room_and_speed(inputs, there)
    details["Assumptions"] = lambda: [assumptions(there, result), *cost_notes(choice)]
    advised = line.with_servers(servers, aims.room_follows)
    if advice.no_waiting:
        advised["waiting_places"] = 0
    return Answer(
        TITLE,
        f"{_advice_sentence(choice, servers)} {_second_sentence(choice, servers)}".strip(),
        method=basis_in_words(line, result),
        warnings=[*_warnings(choice), *idle_retries(line, there), *result.warnings],
        asks=_asks(choice),
        premises=premises,
        is_example=line.is_example,
        figures=as_sure_as(line, _figures(choice, servers)),
        blocks=[
            service_chart(choice, servers),
            neighbours(choice, servers),
            *attempts_table(line, there, choice.target.within or 0.0),
            *([cost_chart(choice, servers)] if can_wait(there) or prices.can_choose else []),
        ],
        details=details,
        screen_only=(ROOM_AND_SPEED,)
        if aims.is_given("forecast_error", "confidence") or aims.error_is_measured
        else (ROOM_AND_SPEED, FORECAST),
        advised=advised,
        offer=f"Use {line.staff(servers)}"
        if choice.today not in (None, servers) and not advice.refusal
        else "",
        check=check_of(choice.target.within or 0.0, {"": there}),
        risk=lambda: _risk(choice, servers),
        advice=_advice(inputs, aims.crew.people(servers))._replace(what_if=_with_today(choice)),
    )


def _advice(inputs: StaffingInputs, people: int | None) -> Advice:
    def for_inputs(other: StaffingInputs) -> int | None:
        found = choice_for(other).advice
        if found.refusal and other.target.attainable() != other.target:
            found = choice_for(other._replace(target=other.target.attainable())).advice
        return None if found.servers is None else other.target.crew.people(found.servers)

    line, shrinkage = inputs.line, inputs.target.shrinkage
    unit = "people" if shrinkage else line.servers_are
    count = (lambda people: counted(people, "person", "people")) if shrinkage else line.staff
    return Advice(people, for_inputs, unit, count, lambda span: f"You need {span} {unit}", is_exact=True)


def _best_done(choice: Choice) -> float | None:
    """The share that is done in time if nobody ever waits, where that is short of the target."""
    share, within = choice.target.done_share, choice.target.done_within
    if share is None or within is None:
        return None
    best = headroom.best_done_share(choice.staffings.station, within)
    return best if best < share else None


def _ways_out(choice: Choice) -> list[str]:
    if _best_done(choice):  # the sentence has the cause
        return ["Allow longer, or make the service quicker or steadier."]
    return [explain(choice.advice.refusal)] if choice.advice.refusal else []


def _without_demand(inputs: StaffingInputs) -> Answer:
    line, aims = inputs.line, inputs.target
    verb = "is" if aims.minimum == 1 else "are"
    why = ": your minimum" if aims.minimum else ""
    return Answer(TITLE, f"No {line.customers_are} arrive, so {line.staff(aims.minimum)} {verb} needed{why}.")


def _without_advice(choice: Choice) -> str:
    line, aims = choice.inputs.line, choice.inputs.target
    if best := _best_done(choice):
        return (
            f"No number of {line.servers_are} is enough for {aims.phrase('done_share')}: "
            f"at this variability {percent(best, 3)} is the best."
        )
    if choice.advice.refusal:
        return "No staffing meets the target."
    if choice.inputs.costs.can_choose:
        return (
            "While those who are lost cost nothing, losing them all is cheapest. Price them, or set a target."
        )
    return "Set a target, or the prices of pay and of waiting, to see how many you need."


def _advice_sentence(choice: Choice, servers: int) -> str:
    line, aims, needed = choice.inputs.line, choice.inputs.target, choice.advice.needed
    if needed is None:
        cheapest = f"{line.staff(aims.crew.at_work(servers))}, at {choice.price(servers)} an hour"
        if choice.advice.refusal:
            return f"No staffing meets the target. Setting it aside, the cheapest is {cheapest}."
        return f"The cheapest staffing is {cheapest}."
    wanted = aims.wanted(choice.target).replace("giving up", line.term("Giving up").lower())
    sentence = f"You need {line.staff(needed.at_work)} for {wanted}"
    if not line.is_example and not line.is_given("arrival_rate"):
        sentence = f"For the example's demand, {sentence[0].lower()}{sentence[1:]}"
    if choice.staffings.waiting_places == 0:
        sentence += ", with no waiting"
    if aims.concurrency > 1:
        sentence += f" ({needed.servers:,} chats at once)"
    if needed.people != needed.at_work:
        people = counted(needed.people, "person", "people")
        sentence += f", which is {people} with {percent(aims.shrinkage, 4)} shrinkage"
    return f"{sentence}."


def _second_sentence(choice: Choice, servers: int) -> str:
    """Today and the cheapest, if those are known; otherwise why one fewer will not do."""
    if choice.advice.refusal:
        return ""
    # The cost comes first, since it may refer back to the advice.
    cost = _about_cost(choice, servers)
    parts = [part for part in (cost, _about_today(choice, servers, follows_a_cost=bool(cost))) if part]
    text = "; ".join(parts) or _about_one_fewer(choice, servers)
    return f"{capital(text)}." if text else ""


def _outcome(choice: Choice, servers: int, follows_a_cost: bool = False) -> str:
    if not choice.feasible(servers):
        return "the line grows without end"
    achieved = choice.achieved(servers)
    if achieved.kind == "time":
        return f"the average wait is {achieved.text()}"
    if follows_a_cost or len(goals(choice.target)) > 1:  # where "it" could be either
        if choice.goal == "service_level":
            return f"{achieved.text()} are {achieved.label.lower()}"
        return f"{achieved.label.lower()} is {achieved.text()}"
    return f"it is {achieved.text()}"


def _about_today(choice: Choice, servers: int, follows_a_cost: bool) -> str:
    today = choice.today
    if today is None or today == servers or today > choice.staffings.most:
        return ""
    outcome = _outcome(choice, today, follows_a_cost)
    return f"with your {today:,}{',' if outcome[0].isdigit() else ''} {outcome}"


def _with_today(choice: Choice) -> str:
    """A sentence that can stand alone, beside a range."""
    today = choice.today
    if today is None or today > choice.staffings.most:
        return ""
    # The range beside it may be of people on the payroll, which these are not.
    yours = f"{today:,} at work" if choice.inputs.target.shrinkage else f"{today:,}"
    if not choice.feasible(today):
        return f"With your {yours}, the line grows without end."
    achieved = choice.achieved(today)
    if achieved.kind == "share" and choice.goal != "max_utilization":
        return f"With your {yours}: {achieved.text()} {lower_first(achieved.label)}."
    return f"With your {yours}: {lower_first(achieved.label)} {achieved.text()}."


def _todays_figure(choice: Choice) -> Figure | None:
    """What the deciding goal is about, with the staff that the user has."""
    today = choice.today
    if today is None or today > choice.staffings.most:
        return None
    if choice.feasible(today):
        achieved = choice.achieved(today)
    else:
        achieved = choice.achieved(choice.staffings.fewest)
        achieved = replace(
            achieved, value="no end" if achieved.kind == "time" else "cannot keep up", half_width=0.0
        )
    return replace(achieved, label=achieved.label + _WITH_YOURS)


def _about_cost(choice: Choice, servers: int) -> str:
    cheapest = choice.advice.cheapest
    if cheapest is None or choice.advice.needed is None:
        return ""
    on_target = choice.staffings.loses_customers and not choice.costs.prices_losses
    which = "the cheapest that meets it" if on_target else "the cheapest"
    if cheapest == servers:
        return f"that is also {which}, at {choice.price(servers)} an hour"
    misses = ", but it misses the target" if cheapest < servers else ""
    return f"{which} is {cheapest:,}, at {choice.price(cheapest)} an hour{misses}"


def _about_one_fewer(choice: Choice, servers: int) -> str:
    needed = choice.advice.needed
    if needed is None or servers == 1:
        return ""
    if servers > needed.for_target:
        if servers == choice.advice.for_no_patience:
            return "that holds even if everyone who has to wait gives up"
        return f"that is your minimum; {needed.for_target:,} would do"
    return f"with {servers - 1:,} {_outcome(choice, servers - 1)}"


def _asks(choice: Choice) -> list[Ask]:
    advice, prices, asks = choice.advice, choice.inputs.costs, []
    if advice.no_waiting:
        text = "With unlimited room nobody is ever turned away, so this plans for no waiting. Can some wait?"
        asks.append(Ask(text, "line.waiting_places"))
    if advice.for_no_patience:
        text = "With no patience set, this takes everyone who has to wait to give up. How long do they wait?"
        asks.append(Ask(text, "line.patience_seconds"))
    unpriced = (
        choice.staffings.loses_customers and not choice.costs.prices_losses and not prices.is_given("lost")
    )
    if choice.is_priced and unpriced:
        asks.append(Ask("What does it cost to lose one? The cheapest staffing depends on it.", "costs.lost"))
    return [*asks, *choice.inputs.line.open_questions()]


def _about_a_full_room(choice: Choice) -> list[str]:
    """Today nobody can wait, which may be meant for any number of servers."""
    line, aims = choice.inputs.line, choice.inputs.target
    if (
        aims.room_follows
        or line.waiting_places is not None
        or not line.capacity
        or line.capacity != choice.today
    ):
        return []
    return [
        f"The room stays at {line.capacity:,}, so each of the {line.servers_are} that you take away leaves a "
        "place to wait, and none can be added. If nobody can ever wait, turn on “Room grows with the staff”."
    ]


def _warnings(choice: Choice) -> list[str]:
    aims, warnings = choice.inputs.target, _about_a_full_room(choice)
    if choice.advice.refusal:
        warnings.append(explain(choice.advice.refusal))
    if aims.shrinkage and aims.max_utilization is not None:
        warnings.append(
            "You set both shrinkage and a cap on utilization. Time spent waiting for work is already in the "
            "number at work, so leave it out of shrinkage or it is counted twice."
        )
    return warnings


def _figures(choice: Choice, servers: int) -> list[Figure]:
    line, crew, result = choice.inputs.line, choice.inputs.target.crew, choice.staffings[servers]
    basis, there = choice.achieved(servers).basis, choice.staffings.with_servers(servers)
    figures = [Figure(f"{line.term('Servers')} needed", crew.at_work(servers), "number", basis=basis)]
    if crew.shrinkage:
        help = "Those at work, plus shrinkage."
        figures.append(Figure("People to schedule", crew.people(servers), "number", basis=basis, help=help))
    today = None if choice.today == servers else _todays_figure(choice)
    has_room_for_both = not (crew.shrinkage and choice.is_priced)
    if not today or has_room_for_both:
        figures.append(choice.achieved(servers))
    if today:
        figures.append(today)
    if choice.is_priced:
        help = "Everything that you have priced."
        currency = choice.inputs.costs.currency
        figures.append(
            Figure(
                "Cost per hour",
                choice.cost(servers),
                "money",
                basis=result.basis,
                currency=currency,
                help=help,
            )
        )
    members = [member for member in ("p_abandon", "p_block") if getattr(result, member)]
    members += ["Wq", "utilization"] if can_wait(there) else ["utilization", "L"]
    figures += choice.figures(servers, *(member for member in members if member != FIGURES[choice.goal]))
    return figures[:4]


def _risk(choice: Choice, servers: int) -> str:
    line, there = choice.inputs.line, choice.staffings.with_servers(servers)
    if choice.advice.needed is None:
        return "The cheapest staffing moves with the prices, and what waiting costs is the hardest to know."
    most = headroom.most_demand(there, choice.target)
    if most is None:
        return "Demand is taken as steady. If it has peaks, plan for those."
    rate = on_the_safe_side(most, 0.0, line.rate)
    more = on_the_safe_side(max(most / there.arrival_rate - 1, 0), 0.0, percent)
    risk = (
        f"Demand may be higher than you gave. {capital(line.staff(servers))} hold the target up to "
        f"{rate}, which is {more} more."
    )
    try:
        busier = replace(choice.staffings.station, arrival_rate=1.1 * there.arrival_rate)
        needed = Staffings(busier, choice.staffings.waiting_places).required(choice.target)
    except InputError:
        return risk
    return f"{risk} At 10% more you would need {needed:,}." if needed > servers else risk
