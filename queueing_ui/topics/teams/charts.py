"""People against the number trained, each stream against its target, and who serves what."""

from collections.abc import Mapping, Sequence

from queueing_ui.kit import style
from queueing_ui.kit.style import Drawing, bars, chart, dots

_COLOURS = {"As you have it": style.SERVING, "No helping out": style.GREY, "One pool": style.SKY}


def people_and_trained(frontier: Sequence[tuple[int, int]], today: tuple[int, int] | None) -> Drawing:
    """Each pair is a headcount, and how many of those are cross-trained."""
    people, trained = zip(*frontier, strict=True)
    traces = [
        bars(
            people,
            trained,
            "Fewest cross-trained",
            style.SERVING,
            text=list(trained),
            textposition="outside",
            cliponaxis=False,
        )
    ]
    if today:
        traces.append(style.point(*today))
    headcounts, counts = zip(*frontier, *filter(None, [today]), strict=True)
    return chart(
        traces,
        "People in all",
        "Cross-trained people",
        x=style.counts(max(headcounts) - min(headcounts)),
        y=style.counts(max(counts)) | {"range": [0, 1.15 * max(*counts, 1)]},
        showlegend=False,
    )


def against_targets(
    streams: Sequence[str], levels: Mapping[str, Sequence[float]], goals: Sequence[float | None]
) -> Drawing:
    traces = [bars(streams, values, name, _COLOURS[name]) for name, values in levels.items()]
    if any(goals):
        traces.append(dots(streams, goals, "Target", style.LOST, "diamond", 14))  # type: ignore[arg-type]
    return chart(
        traces,
        "Stream",
        "Served in time",
        x={"type": "category"},
        y=style.WHOLE_SHARE,
        barmode="group",
        showlegend=True,
    )


def who_serves_what(teams: Sequence[str], shares: Mapping[str, Sequence[float]]) -> Drawing:
    """A bar for each team, divided by the streams that its time goes to."""
    traces = [
        bars(values, teams, stream, style.series(at)[0], orientation="h")
        for at, (stream, values) in enumerate(shares.items())
    ]
    return chart(
        traces,
        "Share of the team's time",
        "",
        x=style.SHARE | {"range": [0, 1]},
        y={"type": "category", "autorange": "reversed"},
        barmode="stack",
        hovermode="y unified",
        showlegend=True,
        height=max(360, 140 + 26 * len(teams)),
    )
