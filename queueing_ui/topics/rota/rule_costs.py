"""What each rule costs, and which of them leave a rota short."""

from collections import Counter

from queueing_core.base import work
from queueing_core.rota import Rota, Without, least_easing, rota_for, rules_in_force, without
from queueing_ui.kit.blocks import Block, Kind, Notes, Table
from queueing_ui.kit.numbers import HOUR, counted, duration, figure, listed
from queueing_ui.topics.rota import assumed_terms
from queueing_ui.topics.rota.case import RotaCase
from queueing_ui.topics.rota.planning import at_its_best, seconds_for

TITLE = "What each rule costs"
_ON_DAYS_OFF = (Without.DAYS_IN_A_ROW, Without.WEEKENDS, Without.DAYS_OFF_TOGETHER, Without.REST)


def _name_of(rule: Without, rota: Rota) -> str:
    return {
        Without.DAYS_IN_A_ROW: "the limit on days in a row",
        Without.WEEKENDS: "weekends off",
        Without.DAYS_OFF_TOGETHER: "days off together",
        Without.ROLES: "the roles",
        Without.PAID_BREAKS: "paid breaks",
        Without.CAPS: "the caps on how many",
        Without.REST: f"{duration(rota.problem.rest * HOUR)} of rest",
    }[rule]


def _limit_in_words(rule: Without, limit: int) -> str:
    if rule is Without.WEEKENDS:
        return f"one weekend off in {limit}"
    return f"{limit} days in a row" if rule is Without.DAYS_IN_A_ROW else f"{counted(limit, 'hour')} of rest"


def warnings(case: RotaCase) -> list[str]:
    settings, problem, found = case.inputs.rota, case.rota.problem, []
    rarest = max(each.group.contract.weekend_every or 1 for each in case.planned.staff)
    weeks_known = problem.weeks + max((len(each.days) for each in problem.outside.values()), default=0) // 7
    if rarest > weeks_known and case.horizon.demand.opening_hours.has_a_weekend_day:
        found.append(
            f"One weekend off in {rarest} is not checked, since only {counted(weeks_known, 'week')} of the "
            f"rota {'is' if weeks_known == 1 else 'are'} known."
        )
    has_a_rule = settings.is_given("max_run") or any(
        group.contract.weekend_every or group.contract.together for group in problem.groups
    )
    if has_a_rule and case.rota.short.any() and not case.is_stored:
        found.append(
            f"Your rules on days off may be why it is short. “{TITLE}” says which, and what would free them."
        )
    return found


def what_rules_cost(case: RotaCase) -> list[Block]:
    planned = case.rota
    rules = rules_in_force(planned.problem)
    if not rules:
        return [Notes("", ["No rule on days off, roles, breaks, numbers or rest is in force."])]
    freer = {
        rule: rota_for(without(planned.problem, rule), seconds_for(case.horizon.weeks))
        for rule in work.steps(rules, 0.6)
    }
    rotas = {"With every rule": planned} | {
        f"Without {_name_of(rule, planned)}": rota for rule, rota in freer.items()
    }
    eased = {
        easing.name: at_its_best(first).rota
        for easing in assumed_terms.easings(case)
        if (first := assumed_terms.planned_with(case, easing))
    }
    rotas |= {f"With {name}": rota for name, rota in eased.items()}
    if not planned.short.any():
        return [_table(case, rotas)]
    causes = {rule: rota for rule, rota in freer.items() if rota.short.sum() < planned.short.sum()}
    said = []
    for rule, rota in work.steps(causes.items()):
        freed = f"doing without {_name_of(rule, planned)}"
        if easing := least_easing(planned.problem, rule, rota, seconds_for(case.horizon.weeks)):
            rota, freed = easing.rota, _limit_in_words(rule, easing.limit)
            rotas[f"With {freed}"] = rota
        said.append(f"The need collides with {_name_of(rule, planned)}: {freed} {_leaves(case, rota)}.")
    said += [
        f"The terms that are assumed count too: allowing {name} {_leaves(case, rota)}."
        for name, rota in eased.items()
        if rota.short.sum() < planned.short.sum()
    ]
    return [Notes("Why it is short", said + _of_all_together(case, freer)), _table(case, rotas)]


def _leaves(case: RotaCase, rota: Rota) -> str:
    hours = float(rota.short.sum()) * case.horizon.demand.interval
    return (
        f"leaves {figure(hours)} of the {figure(case.hours_short)} hours short"
        if hours
        else "leaves nobody short"
    )


def _of_all_together(case: RotaCase, freer: dict[Without, Rota]) -> list[str]:
    """Where no one rule is the whole cause."""
    if any(not rota.short.any() for rota in freer.values()):
        return []
    problem, rules = case.rota.problem, [rule for rule in freer if rule in _ON_DAYS_OFF]
    for rule in rules:
        problem = without(problem, rule)
    freest = rota_for(problem, seconds_for(case.horizon.weeks))
    if freest.short.sum() >= case.rota.short.sum():
        return [
            "No rule on days in a row, weekends or rest is the cause. It lies in the number of people, or "
            "in their hours, days or shifts."
        ]
    names = listed([_name_of(rule, case.rota) for rule in rules])
    return [f"Doing without all of {names} {_leaves(case, freest)}."]


def _table(case: RotaCase, rotas: dict[str, Rota]) -> Table:
    weeks = case.horizon.weeks
    rows = []
    for name, rota in rotas.items():
        by_group = Counter(rota.problem.groups[person.group].contract.name for person in rota.lines)
        mix = (
            listed([f"{people:,} {kind}" for kind, people in by_group.items()], 4)
            if case.inputs.rota.question == "need"
            else ""
        )
        short = float(rota.short.sum()) * case.horizon.demand.interval / weeks
        rows.append(
            [
                name,
                rota.people,
                mix,
                rota.paid_hours / weeks,
                short,
                rota.cost / weeks if case.is_priced else None,
            ]
        )
    columns: dict[str, Kind] = {
        "Rota": "text",
        "People": "number",
        "Of whom": "text",
        "Paid hours a week": "number",
        "Hours short a week": "number",
        "Pay a week": "money",
    }
    note = "Each is planned afresh, to within about half a percent. Wishes never add to the cost."
    table = Table(TITLE, columns, rows, note=note, currency=case.inputs.costs.currency, digits=4)
    return table.without_empty_columns()
