"""A control for any input, made from its `Spec`. Inputs are named by path: "line.servers"."""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from queueing_core import InputError
from queueing_ui.inputs.spec import Spec
from queueing_ui.inputs.workspace import SPECS
from queueing_ui.text import escape
from queueing_ui.text.typed import read_number, typed_unit
from queueing_ui.widgets import state

Changes = Callable[[Any], dict[str, Any]]
_TIMES = [
    *(1, 2, 3, 5, 8, 10, 12, 15, 20, 24, 27, 30, 33, 36, 40, 45, 50),
    *(
        60 * m
        for m in (1, 1.25, 1.5, 2, 2.5, 3, 3.5, 4, 4.5, 5, 6, 7, 8, 9, 10, 12, 15, 18, 20, 25, 30, 40, 45, 50)
    ),
    *(3600 * h for h in (1, 1.5, 2, 3, 4, 6, 8)),
]


@dataclass(frozen=True)
class Control:
    """`changes` turns an accepted value into the fields of `section` to set; `remark` explains them.
    A `plain` control sets the one field that its key names."""

    key: str
    spec: Spec
    label: str
    value: Any
    section: str
    changes: Changes
    remark: Callable[[Any], str] | None = None
    plain: bool = False

    def accept(self, value: Any) -> None:
        remark = self.remark and self.remark(value)
        state.change(self.section, **self.changes(value))
        state.drafts().pop(self.key, None)
        if remark:
            state.notify(remark)

    def _typed(self, live: str) -> None:
        self._read(live)
        st.rerun()  # the whole page, even from within a fragment

    def _read(self, live: str) -> None:
        text, st.session_state["in use"] = st.session_state[live], self.key
        if self.value is not None and st.session_state.get("typed") == (self.key, text, self.value):
            state.drafts().pop(self.key, None)
            return  # sent again before it was tidied: 180 has become 3 min, and is not now 180 min
        unit = typed_unit(self.value)[1] if self.spec.kind == "time" and self.value else 60.0
        try:
            self.accept(value := self.spec.read(text, unit))
        except InputError as error:
            state.drafts()[self.key] = (text, str(error))
            return
        st.session_state["typed"] = (self.key, text, value)
        bare = self.spec.kind == "time" and value and read_number(text) is not None
        if bare and not (self.value and 0.125 < value / self.value < 8):
            state.notify(
                f"{self.label}: {text.strip()} is read as {self.spec.write(value, 6)}. "
                "For another unit, type it too: s, min or h."
            )

    def _picked(self, key: str, live: str, convert: Callable[[Any], Any]) -> None:
        st.session_state["in use"] = key
        alone = self.plain and key != self.key and state.can_redraw_answer()
        try:
            self.accept(convert(st.session_state[live]))
        except InputError as error:  # a conversion that leaves the bounds
            state.notify(str(error))
            alone = False
        if alone:
            state.write_address()
        st.rerun([state.ANSWER, self.key] if alone else "app")

    def widget(
        self, value: Any, key: str = "", convert: Callable[[Any], Any] = lambda value: value
    ) -> dict[str, Any]:
        """The arguments that tie a widget to this input."""
        key = key or self.key
        return {
            "label": escape.markdown(self.label),
            "key": (live := _show(key, value)),
            "help": self.spec.help or None,
            "on_change": self._picked,
            "args": (key, live, convert),
        }

    def box(self, **look: Any) -> None:
        draft = state.drafts().get(self.key)
        arguments = self.widget(draft[0] if draft else self.spec.write(self.value, 6))
        arguments |= {
            "on_change": self._typed,
            "args": (arguments["key"],),
            "placeholder": self.spec.blank,
            "autocomplete": "off",
        }
        st.text_input(**arguments | look)

    def complain(self) -> None:
        if draft := state.drafts().get(self.key):
            state.problems().append(draft[1])
            st.caption(f":red[{escape.markdown(draft[1])}]")


def _live(key: str) -> str:
    """The key of the widget that now stands for `key`."""
    version = st.session_state.setdefault("versions", {}).get(key)
    return f"{key}#{version}" if version else key


def _show(key: str, value: Any) -> str:
    """Put `value` in a widget, and return the widget's key.

    Until the browser has drawn a new value it goes on sending the old, which would pass for an edit. So a
    widget that was changed from elsewhere is replaced. The one in use stays, to keep the focus.
    """
    held, live = st.session_state, _live(key)
    if live in held and held[live] == value:
        return live  # writing it again would interrupt someone who is typing or dragging
    if live in held and key != held.get("in use"):
        del held[live]
        held["versions"][key] = held["versions"].get(key, 0) + 1
    held[_live(key)] = value
    return _live(key)


def control_for(path: str, label: str = "", changes: Changes | None = None, key: str = "") -> Control:
    section, name = path.split(".")
    spec = SPECS[path]
    return Control(
        key or path,
        spec,
        label or spec.title,
        state.workspace().get(path),
        section,
        changes or (lambda v: {name: v}),
        plain=not (changes or key),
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
        if st.session_state["live"]:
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


def choose(control: Control, choices: Mapping[Any, str]) -> None:
    """For choices that are known only at run time too."""
    arguments = control.widget(control.value if control.value in choices else next(iter(choices)))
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
    held, ranges = st.session_state.get(_live(key)), st.session_state.setdefault("ranges", {})
    if isinstance(held, float) and isinstance(shown, float) and math.isclose(held, shown, rel_tol=1e-11):
        shown = held  # the browser adds up steps in floating point
    if held != shown or key not in ranges:
        ranges[key] = _range_for(spec, value)
    stops = ranges[key]
    if spec.kind in ("whole", "time"):
        st.select_slider(
            options=stops + [spec.blank] * bool(spec.blank),
            format_func=lambda stop: stop if stop == spec.blank else spec.write(stop, 6),
            **control.widget(shown, key, lambda stop: None if stop == spec.blank else stop),
        )
    else:
        low, high, step = (float(f"{edge * scale:.12g}") for edge in stops)
        arguments = control.widget(shown, key, lambda moved: float(f"{moved / scale:.12g}"))
        st.slider(
            min_value=low, max_value=high, step=step, format="%.6g%%" if scale > 1 else "%.6g", **arguments
        )


def _range_for(spec: Spec, value: Any) -> list[Any]:
    """The stops of a stepped slider, or the ends and step of an even one."""
    assert spec.slider
    low, high = spec.slider
    if spec.kind == "time":
        return sorted({*map(float, _TIMES), value})
    if spec.kind == "whole":
        if (value or 0) > 100:
            return list(range(value - 50, int(min(value + 50, spec.high)) + 1))
        return list(range(int(low), int(min(max(high, 1.5 * (value or 0)), spec.high)) + 1))
    if spec.kind == "share":
        return [min(low, value), max(high, value), 0.01]
    if spec.high < 1000:
        return [low, max(high, value), 0.05]
    power = 10.0 ** math.floor(math.log10(2 * (value or high / 2)))
    high = next(
        power * size for size in (1, 2, 5, 10) if power * size >= 2 * (value or high / 2) * (1 - 1e-9)
    )
    return [min(high / 100, value) if spec.low else 0.0, high, high / 100]
