"""What the options come to, in two sentences."""

import math
from typing import NamedTuple

from queueing_core.options import Candidate, choose
from queueing_ui.kit.blocks import Figure
from queueing_ui.kit.numbers import large_money, lower_first, money, percent
from queueing_ui.kit.yardstick import CASE, CHOICE, Standing
from queueing_ui.topics.compare.inputs import TODAY
from queueing_ui.topics.compare.meeting import Meeting, Pair, Row, pair_of

_ROUND_FROM = 10_000  # a larger sum is said to three digits
_A_DOUBLING = 1.0
_A_POINT, _A_TENTH = 0.01, 0.1


class Judged(NamedTuple):
    row: Row
    standing: Standing

    @property
    def quoted(self) -> str:
        """A name such as "20% quicker" would otherwise read as part of the sentence."""
        return TODAY if self.row.name == TODAY else f"“{self.row.name}”"


class Verdict(NamedTuple):
    """The large figures are those of the row that it is `about`. Only the `best` is marked as such, which
    a choice that serves worse than Today never is."""

    sentence: str
    about: Judged
    best: Judged | None = None


def judged(meeting: Meeting, role: str) -> list[Judged]:
    found = ((row, meeting.results.get(pair_of(row))) for row in meeting.with_role(role))
    return [Judged(row, result) for row, result in found if isinstance(result, Standing)]


def _as_a_cost(shown: Figure | None) -> float:
    """So that lower is better. What is no number, such as "no end", is worst."""
    if shown is None or not isinstance(shown.value, int | float):
        return math.inf
    return -shown.value if shown.better == "higher" else shown.value


def _candidate(meeting: Meeting, today: Judged, each: Judged, price_label: str) -> Candidate:
    own = each.standing
    service = -_as_a_cost(own.service) if own.service or today.standing.service else 0.0
    assert each.row.tried
    serves_worse = not own.service or service < -_as_a_cost(today.standing.service)
    return Candidate(
        price=_as_a_cost(own.price) if own.price.label == price_label else math.inf,
        service=service,
        is_enough=not own.fault,
        gives_less=own.shuts_out or (meeting.has_another_aim(each.row.tried) and serves_worse),
    )


def verdict_of(meeting: Meeting) -> Verdict:
    """Today has been worked out. A case never wins."""
    choices, cases = judged(meeting, CHOICE), judged(meeting, CASE)[1:]
    today = choices[0]
    if len(choices) == 1:
        return _without_a_choice(meeting, today, cases)
    working = [each.standing for each in choices if not each.standing.fault] or [today.standing]
    label = working[0].price.label
    candidates = [_candidate(meeting, today, each, label) for each in choices]
    places = choose(candidates, all(each.target or each.prices_the_service for each in working))
    best, tied, trade = (None if place is None else choices[place] for place in places)
    if best is None:
        assert trade
        return Verdict(_without_a_best(meeting, today, trade, choices), trade)
    if tied and not trade:
        return Verdict(f"{best.quoted} and {tied.quoted} tie, with {_price(best.standing.price)}.", best)
    if _serves_worse(best.standing, today.standing):
        lead = _crowning(meeting, best, today, choices, briefly=True)
        return Verdict(f"{lead} {_trading(meeting, today, best, called='It')}", best)
    if trade is None and best is today and _may_be_worth_its_losses(choices[1], today):
        rival, loss = choices[1], _service_against(meeting, today, choices[1])
        shown = _telling_figures(today.standing, rival.standing)[1]
        return Verdict(
            f"{rival.quoted} has {_price(shown)}, but {loss}. Which is better depends on the prices.", rival
        )
    if trade is None:
        return Verdict(_crowning(meeting, best, today, choices), best, best)
    if best is today:
        return Verdict(f"{_trading(meeting, today, trade)} {_today_holds(today)}".strip(), trade)
    lead = _crowning(meeting, best, today, choices, briefly=True)
    if trade.standing.fault:
        less = "be cheaper" if trade.standing.price.kind == "money" else "take less"
        return Verdict(f"{lead} {trade.quoted} would {less}, but {trade.standing.fault}.", best, best)
    return Verdict(f"{lead} Against {today.quoted}, {_trading(meeting, today, trade)}", best, best)


def _may_be_worth_its_losses(rival: Judged, today: Judged) -> bool:
    return rival.standing.shuts_out and today.standing.price.kind != "money"


def _telling_figures(one: Standing, other: Standing) -> tuple[Figure, Figure]:
    """Their prices or, where those are the same, their service."""
    if one.service and other.service and one.price.text() == other.price.text():
        return one.service, other.service
    return one.price, other.price


def _serves_worse(own: Standing, today: Standing) -> bool:
    """By enough to be worth a word."""
    if not (own.service and today.service) or today.fault:
        return False
    before, after = _as_a_cost(today.service), _as_a_cost(own.service)
    return after - before >= (_A_POINT if own.service.kind == "share" else _A_TENTH * abs(before))


def _sum(value: float, currency: str) -> str:
    return large_money(value, currency) if value >= _ROUND_FROM else money(value, currency)


def _period(price: Figure) -> str:
    """Such as " a year", from the label "Cost a year"."""
    return price.label.removeprefix(price.label.split()[0])


def _price(price: Figure) -> str:
    if price.kind == "money" and isinstance(price.value, int | float):
        return f"a cost of {_sum(price.value, price.currency)}{_period(price)}"
    if price.kind == "number" and "hours" in price.label:
        return f"{price.text()} {lower_first(price.label)}"
    return f"{lower_first(price.label)} at {price.text()}"


def _difference(before: Figure, after: Figure) -> str:
    """It follows the name of an option."""
    if before.label != after.label or not (
        isinstance(before.value, int | float) and isinstance(after.value, int | float)
    ):
        return f"has {_price(after)}"
    more = after.value - before.value
    if after.kind != "money":
        if after.text() == before.text():
            return f"leaves {_price(after)}"
        return f"takes {lower_first(after.label)} from {before.text()} to {after.text()}"
    size = f"{_sum(abs(more), after.currency)}{_period(after)}"
    if abs(more) < 0.005:
        return "costs the same"
    return f"costs {size} more" if more > 0 else f"saves {size}"


def _service_against(meeting: Meeting, today: Judged, other: Judged) -> str:
    before, after = today.standing.service, other.standing.service
    if not (before and after):
        return f"it {other.standing.fault}" if other.standing.fault else ""
    if before.text() == after.text() and not other.standing.shuts_out:
        return "the service is the same"
    own = meeting.yardstick.trade(meeting.todays_inputs, today.standing, other.standing)
    return own or f"{lower_first(after.label)} goes from {before.text()} to {after.text()}"


def _trading(meeting: Meeting, today: Judged, other: Judged, called: str = "") -> str:
    service = _service_against(meeting, today, other)
    if not service and other.row.role == CHOICE and not other.standing.service:
        service = "it is planned for another goal"
    lead = f"{called or other.quoted} {_difference(today.standing.price, other.standing.price)}"
    if not other.standing.is_judged:
        return f"{lead}, but {other.standing.fault}."
    if other.standing.fault and other.standing.fault not in service:
        service += f", which {other.standing.fault}"
    return f"{lead}; {service}." if service else f"{lead}."


def _bears(standing: Standing) -> str:
    share = standing.headroom()
    if share is None:
        return ""
    if share >= _A_DOUBLING:
        return "bears twice the demand"
    return (
        f"bears {percent(math.floor(100 * share) / 100)} more demand"
        if share >= 0.01
        else "bears no more demand"
    )


def _fails_in(meeting: Meeting, choice: Judged) -> str:
    """For where it cannot be said how much more demand it bears."""
    for case in meeting.with_role(CASE)[1:]:
        result = meeting.results.get(Pair(choice.row.key, case.key))
        if isinstance(result, Standing) and result.fault:
            return f"fails with “{case.name}”"
    return ""


def _today_holds(today: Judged) -> str:
    bears = _bears(today.standing)
    return f"{today.quoted} meets {today.standing.target}, and {bears}." if bears else ""


def _is_cheaper(other: Standing, best: Standing) -> bool:
    """And meets the target too. It was passed over because it gives less."""
    is_priced_alike = other.price.label == best.price.label and other.price.text(6) != best.price.text(6)
    return not other.fault and is_priced_alike and _as_a_cost(other.price) < _as_a_cost(best.price)


def _crowning(
    meeting: Meeting, best: Judged, today: Judged, choices: list[Judged], briefly: bool = False
) -> str:
    """`briefly` leaves room for a second sentence, about a trade."""
    own, bears = best.standing, _bears(best.standing) or _fails_in(meeting, best)
    and_bears, it_bears = (f", and {bears}", f" It {bears}.") if bears else ("", "")
    if own.price.kind == "money" and isinstance(own.price.value, int | float):
        lead = f"{best.quoted} is the cheapest{own.target and f' that meets {own.target}'}"
        passed_over = [each.standing for each in choices if _is_cheaper(each.standing, own)]
        if any(each.shuts_out for each in passed_over):
            lead += " without closing more"
        elif passed_over:
            lead += " without easing it"
        cost = f"{_sum(own.price.value, own.price.currency)}{_period(own.price)}"
        if briefly:
            return f"{lead}{and_bears or f', at {cost}'}."
        if best is today:
            return f"{lead}, at {cost}.{it_bears}"
        return f"{lead}, at {cost}. It {_difference(today.standing.price, own.price)}{and_bears}."
    rival = today if best is not today else choices[1]
    shown, other = _telling_figures(own, rival.standing)
    lead = f"{best.quoted} does best, with {_price(shown)}"
    if briefly:
        return f"{lead}{and_bears}."
    if rival.standing.fault:
        return f"{lead}{and_bears}. {rival.quoted} {rival.standing.fault}."
    return f"{lead}, against {other.text()} for {rival.quoted}.{it_bears}"


def _without_a_best(meeting: Meeting, today: Judged, trade: Judged, choices: list[Judged]) -> str:
    if not all(each.standing.fault for each in choices):
        ending = f" {today.quoted} {today.standing.fault}." if today.standing.fault else ""
        if not trade.standing.target:
            ending = " Which is better depends on the prices."
        return _trading(meeting, today, trade) + ending
    service = trade.standing.service
    if service is None:
        other = choices[1] if trade is today else trade
        return (
            f"None will do: {today.quoted} {today.standing.fault}, and {other.quoted} {other.standing.fault}."
        )
    goal = trade.standing.target or "the demand"
    return f"No choice meets {goal}. {trade.quoted} comes nearest, with {_price(service)}."


def _without_a_choice(meeting: Meeting, today: Judged, cases: list[Judged]) -> Verdict:
    own = today.standing
    ending = own.fault or _bears(own)
    first = f"{today.quoted} has {_price(own.price)}{f', and {ending}' if ending else ''}."
    if not cases:
        return Verdict(f"{first} Add an option to compare with it.", today)
    worst = max(cases, key=lambda each: (bool(each.standing.fault), _as_a_cost(each.standing.price)))
    what = _difference(own.price, worst.standing.price)
    if worst.standing.fault:
        return Verdict(f"{first} With {worst.quoted} it {worst.standing.fault}.", worst)
    if worst.standing.price.text() == own.price.text() and (
        service := _service_against(meeting, today, worst)
    ):
        return Verdict(f"{first} With {worst.quoted}, {service}.", worst)
    return Verdict(f"{first} {worst.quoted} {what}.", worst)
