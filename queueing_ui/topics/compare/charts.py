"""The options side by side, and the steps from Today's cost to one of theirs."""

from collections.abc import Sequence

from queueing_ui.kit import escape, style
from queueing_ui.kit.blocks import Chart, Figure, written
from queueing_ui.kit.numbers import HOUR, listed, lower_first
from queueing_ui.kit.yardstick import CASE, Standing
from queueing_ui.topics.compare.tables import Shown, steps_between

_BY_NAME = {"autorange": "reversed", "type": "category"}
_NOTHING = 0.005


def _title(shown: Figure) -> str:
    return f"{shown.label}, {shown.currency}" if shown.currency else shown.label


def _height(bars: int) -> int:
    return 130 + 30 * bars


def _kind_of(each: Shown) -> tuple[str, str]:
    """Its name in the legend, and its colour."""
    assert each.standing
    if each.row.role == CASE:
        return "A case", style.GREY
    if not each.standing.is_judged:
        return "Not judged", style.GREY
    if each.standing.fault:
        return "Will not do", style.LOST
    return ("A choice", style.SERVING) if each.row.option else ("Today", style.SKY)


def side_by_side(shown: Sequence[Shown]) -> Chart | None:
    """By price, or by service where all have the same price."""
    standings = [(each, each.standing) for each in shown if each.standing]
    if not standings:
        return None
    first = max((own for _, own in standings), key=lambda own: len(own.figures))
    by_service = len(standings) > 1 and len({own.price.text(6) for _, own in standings}) == 1
    lead, beside = (first.service, None) if by_service and first.service else (first.price, first.service)
    drawn = [each for each, _ in standings if lead.label in each.figures]
    drawn = [each for each in drawn if isinstance(each.figures[lead.label].value, int | float)]
    if not drawn:
        return None
    values = {each.row.name: float(each.figures[lead.label].value or 0) for each in drawn}
    title, factor = _title(lead), 1.0
    if lead.kind == "time":
        unit, per_hour = style.hours_in(max(values.values()) / HOUR)
        title, factor = f"{title}, {unit}", per_hour / HOUR
    traces = []
    for kind in dict.fromkeys(map(_kind_of, drawn)):
        own = [each for each in drawn if _kind_of(each) == kind]
        labels = [
            " · ".join(
                each.figures[figure.label].text()
                for figure in (lead, beside)
                if figure and figure.label in each.figures
            )
            for each in own
        ]
        names = [each.row.name for each in own]
        look: style.Part = {
            "text": [escape.chart(label) for label in labels],
            "textposition": "auto",
            "hovertemplate": "%{text}",
        }
        traces.append(
            style.bars(
                [factor * values[name] for name in names], names, kind[0], kind[1], orientation="h", **look
            )
        )
    order = {"categoryorder": "array", "categoryarray": [escape.chart(name) for name in values]}
    figure = style.chart(
        traces,
        title,
        "Option",
        x=style.SHARE if lead.kind == "share" else {},
        y=_BY_NAME | order,
        hovermode="y unified",
        barmode="overlay",
        showlegend=True,
        height=_height(len(values)),
    )
    reading = f"Each bar shows {listed([lower_first(each.label) for each in (lead, beside) if each])}."
    return Chart(lead.label, figure, reading, wide=True)


def waterfall(today_name: str, today: Standing, name: str, option: Standing) -> Chart:
    price = today.price
    steps = {label: step for label, step in steps_between(today, option).items() if abs(step) >= _NOTHING}
    begins, ends = sum(today.steps.values()), sum(option.steps.values())

    def said(value: float, is_a_step: bool = False) -> str:
        sign = ("+" if value > 0 else "-") if is_a_step else ""
        return sign + written(abs(value) if is_a_step else value, price.kind, price.currency)

    labels = [said(begins), *(said(step, is_a_step=True) for step in steps.values()), said(ends)]
    so_far = [begins]
    for step in steps.values():
        so_far.append(so_far[-1] + step)
    margin = 0.35 * (max(so_far) - min(so_far)) or 0.1 * abs(begins) or 1.0
    trace = {
        "type": "waterfall",
        "orientation": "h",
        "name": escape.chart(price.label),
        "y": list(range(len(labels))),  # by place, since an option may be called as a step is
        "x": [begins, *steps.values(), 0],
        "measure": ["absolute", *["relative"] * len(steps), "total"],
        "text": [escape.chart(label) for label in labels],
        "textposition": "outside",
        "hovertemplate": "%{text}<extra></extra>",
        "increasing": {"marker": {"color": style.LOST}},
        "decreasing": {"marker": {"color": style.GOOD}},
        "totals": {"marker": {"color": style.SERVING}},
        "connector": {"line": {"color": style.GREY, "width": 1}},
    }
    names = [escape.chart(each) for each in (today_name, *steps, name)]
    figure = style.chart(
        [trace],
        _title(price),
        "Step",
        x={"range": [max(min(so_far) - margin, min(*so_far, 0)), max(so_far) + margin]},
        y={
            "autorange": "reversed",
            "tickvals": trace["y"],
            "ticktext": names,
            "zeroline": False,
            "showgrid": False,
        },
        name_lines=False,
        hovermode="y",
        showlegend=False,
        height=_height(len(labels)),
    )
    largest = sorted(steps, key=lambda label: -abs(steps[label]))
    parts = listed([f"{lower_first(label)} {said(steps[label], is_a_step=True)}" for label in largest], 9)
    reading = (
        f"From {said(begins)} to {said(ends)}: {parts or 'no step differs'}. The axis need not start at zero."
    )
    return Chart(f"Why “{name}” differs", figure, reading, wide=True)
