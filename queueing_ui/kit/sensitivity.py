"""An answer that asks what decides it, and shows what it hangs on."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from queueing_core import InputError
from queueing_core.base import work
from queueing_core.staffing import decides, holds_until
from queueing_ui.kit import style
from queueing_ui.kit.blocks import HANGS_ON, Advice, Answer, Ask, Block, Changes, Chart, Kind, Table
from queueing_ui.kit.factor import Factor
from queueing_ui.kit.limits import on_the_safe_side
from queueing_ui.kit.numbers import capital
from queueing_ui.kit.section import Assumed, with_changes

_AT_ONCE = "about its present value"


class Swing(NamedTuple):
    """The advice at each end of a factor's range, and as things stand. None is "no number will do"."""

    factor: Factor
    advice: tuple[int | None, int | None, int | None]

    @property
    def span(self) -> tuple[int, float]:
        numbers = [each for each in self.advice if each is not None]
        return min(numbers, default=0), math.inf if None in self.advice else max(numbers)

    @property
    def weight(self) -> float:
        low, high = self.span
        return high - low if any(each is not None for each in self.advice) else 0.0


def _advice_at(advice: Advice, inputs: Any, factor: Factor, value: float) -> int | None:
    work.check()
    try:
        return advice.for_inputs(inputs._replace(**with_changes(inputs, factor.at(value))))
    except InputError:  # past a limit, so nothing is known of it
        return advice.value


def swings(advice: Advice, inputs: Any, factors: Sequence[Factor]) -> list[Swing]:
    """The weightiest first."""
    found = []
    for factor in factors:
        low, high = (_advice_at(advice, inputs, factor, end) for end in (factor.usual[0], factor.usual[-1]))
        found.append(Swing(factor, (low, high, advice.value)))
    return sorted(found, key=lambda swing: -swing.weight)


def with_sensitivity(answer: Answer, inputs: Any, factors: Sequence[Factor], asking: bool) -> Answer:
    """While an assumption decides the advice, the sentence gives its range and the answer asks for it."""
    advice = answer.advice
    if advice is None:
        return answer

    def showing(answer: Answer, known: Sequence[Swing] = ()) -> Answer:
        details = {HANGS_ON: lambda: _hangs_on(advice, inputs, factors, known), **answer.details}
        return replace(answer, details=details)

    if answer.is_example or not asking:
        return showing(answer)
    not_known = inputs.target.not_known.split()
    assumed = swings(
        advice, inputs, [each for each in factors if each.question and each.path not in not_known]
    )
    deciding = [swing for swing in assumed if decides(advice.value, swing.advice)]
    minor = {swing.factor.path for swing in assumed if swing not in deciding}
    answer = replace(answer, minor=minor, asks=[ask for ask in answer.asks if ask.path not in not_known])
    if not deciding:
        return showing(answer)
    deciding[0] = _planned_again(advice, inputs, deciding[0])
    answer, factor = showing(answer, deciding[:1]), deciding[0].factor
    caveats = [] if advice.is_exact else ["The range is approximate."]
    caveats += (
        [f"The figures below are for {factor.write(factor.value)}."]
        if answer.figures and advice.moves_figures
        else []
    )
    sentence = _range(answer, advice, deciding)
    return replace(
        answer,
        sentence=sentence if advice.leads else answer.sentence,
        method=" ".join([*([] if advice.leads else [sentence]), *caveats, answer.method]),
        asks=[_ask(deciding[0].factor, not_known)],
    )


def _planned_again(advice: Advice, inputs: Any, swing: Swing) -> Swing:
    """Its ends are on offer as answers, so they should be what choosing them gives."""
    if advice.planned_again is None:
        return swing
    factor, closely = swing.factor, advice._replace(for_inputs=advice.planned_again)
    low, high = (
        advice.value if end == factor.value else _advice_at(closely, inputs, factor, end)
        for end in (factor.usual[0], factor.usual[-1])
    )
    again = Swing(factor, (low, high, advice.value))
    return again if again.weight else swing


def _range(answer: Answer, advice: Advice, deciding: Sequence[Swing]) -> str:
    factor, (low, high) = deciding[0].factor, deciding[0].span
    if advice.value is None:
        end = factor.usual[0] if deciding[0].advice[0] == low else factor.usual[-1]
        return f"{answer.sentence} With {factor.write(end)}, {advice.in_words(low)} would do."
    depending = f"depending {'most ' if len(deciding) > 1 else ''}on {factor.label}"
    now = (
        advice.what_if
        or f"With {factor.whose}{factor.write(factor.value)}, it is {advice.in_words(advice.value)}."
    )
    if math.isinf(high):
        return f"It takes {advice.in_words(low)} or more, and no number may do, {depending}. {now}"
    return f"{advice.between(f'{low:,} to {high:,}')}, {depending}. {now}"


def _ask(factor: Factor, not_known: list[str]) -> Ask:
    guess: Changes = {} if factor.guess is None else factor.at(factor.guess)
    answers = {capital(factor.write(value)): factor.at(value) for value in factor.usual}
    answers["I don't know"] = {path: Assumed(value) for path, value in guess.items()} | {
        "target.not_known": " ".join([*not_known, factor.path])
    }
    return Ask(factor.question, factor.path, answers, factor.at, factor.other_wording)


def _holds_until(advice: Advice, inputs: Any, swing: Swing) -> str:
    """Towards the end of its range that takes more."""
    factor, (at_low, at_high, now) = swing.factor, swing.advice
    if now is None or factor.value is None or not advice.can_tell_its_limit:
        return ""
    for end, there in ((factor.usual[-1], at_high), (factor.usual[0], at_low)):
        if there is None or there > now:
            until = holds_until(lambda value: _advice_at(advice, inputs, factor, value), factor.value, end)
            if until is not None and factor.write(until) == factor.write(factor.value):
                return _AT_ONCE
            return "" if until is None else on_the_safe_side(until, factor.value, factor.write)
    return ""


def _hangs_on(advice: Advice, inputs: Any, factors: Sequence[Factor], known: Sequence[Swing]) -> list[Block]:
    with work.stage(0.2):
        by_path = {swing.factor.path: swing for swing in known}
        found = [by_path.get(swing.factor.path, swing) for swing in swings(advice, inputs, factors)]
    limits = [_holds_until(advice, inputs, swing) for swing in work.steps(found)]
    rows = []
    for (factor, (at_low, at_high, _)), limit in zip(found, limits, strict=True):
        ends = " to ".join(
            "none will do" if each is None else f"{each:,}" for each in dict.fromkeys((at_low, at_high))
        )
        now = factor.write(factor.value) + (" (assumed)" if factor.question else "")
        tried = f"{factor.write(factor.usual[0])} to {factor.write(factor.usual[-1])}"
        rows.append([capital(factor.label), now, tried, ends, limit or "–", factor.why])
    columns: dict[str, Kind] = dict.fromkeys(
        ("Input", "Now", "Tried", capital(advice.unit), "Holds until", "Why that range"), "text"
    )
    reading = f"Each bar is how far the {advice.unit} move with one input."
    plain = [
        limit
        for swing, limit in zip(found, limits, strict=True)
        if limit not in ("", _AT_ONCE) and swing.factor.path.endswith(("rate", "scale", "service_seconds"))
    ]
    if plain and advice.value is not None:
        until = "until" if advice.is_exact else "until roughly"
        reading = f"{capital(advice.in_words(advice.value))} hold {until} {', or '.join(plain)}. {reading}"
    if not advice.is_exact:
        reading += " Approximate: scaled from this plan. Planned again, it may take more before such a limit."
    return [Chart(HANGS_ON, _bars(advice, found), reading, wide=True), Table("Input by input", columns, rows)]


def _bars(advice: Advice, found: Sequence[Swing]) -> style.Drawing:
    furthest = max((each for swing in found for each in swing.advice if each is not None), default=0)
    traces = []
    for name, colour, is_assumed in (("Given", style.SERVING, False), ("Assumed", style.WAITING, True)):
        own = [swing for swing in found if bool(swing.factor.question) == is_assumed]
        lows = [swing.span[0] for swing in own]
        highs = [min(swing.span[1], 1.2 * furthest + 1) if swing.weight else swing.span[0] for swing in own]
        if own:
            widths, labels = (
                [high - low for low, high in zip(lows, highs, strict=True)],
                [capital(swing.factor.label) for swing in own],
            )
            traces.append(
                style.bars(widths, labels, name, colour, base=lows, orientation="h", hoverinfo="y+name")
            )
    order = [capital(swing.factor.label) for swing in reversed(found)]
    return style.chart(
        traces,
        capital(advice.unit),
        "Input",
        x={"tickformat": ",~r"},
        y={"type": "category", "categoryarray": order},
        marks=[] if advice.value is None else [style.upright(advice.value, "The advice")],
        height=150 + 36 * len(found),
        barmode="overlay",
        hovermode="closest",
        name_lines=False,
        showlegend=True,
    )
