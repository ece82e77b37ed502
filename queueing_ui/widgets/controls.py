"""A control for any input, made from its `Spec`. Inputs are named by path: "line.servers"."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import streamlit as st

from queueing_core.text import unit_for
from queueing_ui.kit import escape
from queueing_ui.kit.spec import Spec
from queueing_ui.widgets import state
from queueing_ui.widgets.binding import Changes, Control, live_key
from queueing_ui.widgets.frames import Track
from queueing_ui.widgets.visit import this_visit
from queueing_ui.workspace.sections import SPECS

_TIMES = [
    *(1, 2, 3, 5, 8, 10, 12, 15, 20, 24, 27, 30, 33, 36, 40, 45, 50),
    *(
        60 * m
        for m in (1, 1.25, 1.5, 2, 2.5, 3, 3.5, 4, 4.5, 5, 6, 7, 8, 9, 10, 12, 15, 18, 20, 25, 30, 40, 45, 50)
    ),
    *(3600 * h for h in (1, 1.5, 2, 3, 4, 6, 8)),
]


def control_for(path: str, label: str = "", changes: Changes | None = None, key: str = "") -> Control:
    """In the trade's words."""
    section, name = path.split(".")
    spec, workspace = SPECS[path], state.workspace()
    value = workspace.get(path)
    is_example = spec.example and not workspace.is_given(path)
    if section in ("line", "target", "costs"):
        label = label or workspace.line.label(spec.label, spec.symbol)
    return Control(
        key=key or path,
        spec=spec,
        label=label or spec.title,
        value=None if is_example else value,
        section=section,
        changes=changes or (lambda new: {name: new}),
        plain=not (changes or key),
        example=value if is_example else None,
    )


def show(*paths: str) -> None:
    for path in paths:
        draw(control_for(path))


@contextmanager
def fold(title: str, icon: str | None = None) -> Iterator[bool]:
    """An expander, and whether it is open. Draw nothing in a closed one: every widget slows every slider."""
    with st.expander(title, icon=icon, key=f"fold.{title}", on_change="rerun") as expander:
        yield bool(expander.open)


def side_by_side(*paths: str) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for path in paths:
            with st.container():
                show(path)


def draw(control: Control) -> None:
    spec = control.spec
    if spec.kind == "flag":
        st.toggle(**control.widget(control.value))
    elif spec.kind == "choice":
        choose(control, spec.choices)
    elif spec.slider:
        if this_visit().shown.live_page:
            st.fragment(lambda: _slider_and_box(control), key=control.key)()
        else:  # a fragment would have to wait for a long run to end, where a whole page interrupts it
            _slider_and_box(control)
        control.complain()
    else:
        control.box()
        control.complain()


def _slider_and_box(control: Control) -> None:
    if control.plain:  # a fragment may run again after the value has moved on
        control = replace(control, value=state.workspace().get(control.key))
    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        _slider(control)
        label = f"{escape.markdown(control.label)}, typed"
        control.box(label=label, label_visibility="collapsed", help=None, width=88)
    if state.is_fragment_run() and (page := this_visit().shown.live_page):
        page.follow(control.key)


def choose(control: Control, choices: Mapping[Any, str]) -> None:
    """For choices that are known only at run time too."""
    arguments = control.widget(control.value if control.value in choices else next(iter(choices)))
    arguments["index"] = list(choices).index(arguments.pop("value"))
    if control.spec.kind == "choice" and len(choices) <= 3 and sum(map(len, choices.values())) <= 30:
        st.radio(options=list(choices), format_func=choices.__getitem__, horizontal=True, **arguments)
    else:
        st.selectbox(options=list(choices), format_func=choices.__getitem__, **arguments)


def _slider(control: Control) -> None:
    """The range is fitted round a typed value, and stays put while the slider itself is moved."""
    spec, key, value = control.spec, f"{control.key}.slider", control.value
    scale = 100 if spec.kind == "share" else 1
    shown = value if spec.kind in ("whole", "time") else float(f"{value * scale:.12g}")
    shown = spec.blank if value is None else shown
    held = st.session_state.get(live_key(key))
    ranges = this_visit().controls.slider_ranges
    if isinstance(held, float) and isinstance(shown, float) and math.isclose(held, shown, rel_tol=1e-11):
        shown = held  # the browser adds up steps in floating point
    if held != shown or (key, spec.slider) not in ranges:
        ranges[key, spec.slider] = _range_for(spec, value)
    stops = ranges[key, spec.slider]
    in_browser: Any
    if spec.kind in ("whole", "time"):
        options = stops + ([spec.blank] if spec.blank else [])
        st.select_slider(
            options=options,
            format_func=lambda stop: stop if stop == spec.blank else spec.write(stop, 6),
            **control.widget(shown, key, lambda stop: None if stop == spec.blank else stop),
        )
        values, in_browser = stops + ([None] if spec.blank else []), options.index(shown)
    else:
        low, high, step = (float(f"{edge * scale:.12g}") for edge in stops)
        arguments = control.widget(shown, key, lambda moved: float(f"{moved / scale:.12g}"))
        st.slider(
            min_value=low, max_value=high, step=step, format="%.4g%%" if scale > 1 else "%.6g", **arguments
        )
        count = round((high - low) / step) + 1
        values, in_browser = [float(f"{(low + at * step) / scale:.12g}") for at in range(count)], shown
    if page := this_visit().shown.live_page:
        page.slider_drawn(key, Track(values, control.applied_to), in_browser)


def _range_for(spec: Spec, value: Any) -> list[Any]:
    """The stops of a stepped slider, or the ends and step of an even one."""
    assert spec.slider
    low, high = spec.slider
    if spec.kind == "time":
        if value is None or _TIMES[0] <= value <= _TIMES[-1]:
            return sorted({*map(float, _TIMES), value or _TIMES[0]})
        unit = unit_for(value)[1]  # milliseconds or days: steps of a tenth either side
        return sorted(
            {value, *(float(f"{value / unit * tenths / 10:.2g}") * unit for tenths in range(1, 26))}
        )
    if spec.kind == "whole":
        if (value or 0) > 100:
            return list(range(value - 50, int(min(value + 50, spec.high)) + 1))
        return list(
            range(
                int(low if value is None else min(low, value)),
                int(min(max(high, 1.5 * (value or 0)), spec.high)) + 1,
            )
        )
    if spec.kind == "share":
        return [
            min(low, value),
            max(high, value),
            next(step for step in (0.01, 0.005, 0.001) if high - low >= 19 * step),
        ]
    if spec.high < 1000:
        return [low, max(high, value), 0.05]
    power = 10.0 ** math.floor(math.log10(2 * (value or high / 2)))
    high = next(
        power * size for size in (1, 2, 5, 10) if power * size >= 2 * (value or high / 2) * (1 - 1e-9)
    )
    return [min(high / 100, value) if spec.low else 0.0, high, high / 100]
