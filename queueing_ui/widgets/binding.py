"""The tie between an input and the widgets that show and change it."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from queueing_core import InputError
from queueing_core.text import MINUTE, Ambiguous, could_be, currency_in, if_readable, read_number, unit_for
from queueing_ui.kit import escape
from queueing_ui.kit.forms import Control
from queueing_ui.kit.spec import TYPED_DIGITS
from queueing_ui.widgets import state
from queueing_ui.widgets.visit import Draft, Typed, this_visit
from queueing_ui.workspace.sections import DEFAULT, SPECS
from queueing_ui.workspace.trial import How

_LIKE_A_CLOCK = re.compile(r"\d{1,2}\.[1-5]0")  # a decimal would have no last zero
_SURPRISING = 8  # times the value that was there, or that part of it


def accept(control: Control, value: Any, how: How = How.EDIT, currency: str = "") -> None:
    """A price may have been typed with its `currency`."""
    before = state.workspace()
    after = control.applied_to(before, value)
    if currency and currency.lower() != before.costs.currency.lower():
        after = after.changed("costs", currency=currency)
    if control.is_a_what_if:
        state.mark_baseline()
        how = How.WHAT_IF if how is How.EDIT else how
    if how is How.EDIT:
        state.move_to(after, control.names, How.ANSWER if control.is_an_answer else how)
    else:
        state.try_out(after, control.names, how)
    state.drafts().pop(control.key, None)
    if control.remark and (remark := control.remark(before, value)):
        state.notify(remark)


def pick(control: Control, value: Any) -> None:
    """One of the values on offer. What it converts to may still be out of bounds."""
    try:
        accept(control, value, How.WHAT_IF if control.spec.slider else How.EDIT)
    except InputError as error:
        state.notify(str(error))


def read(control: Control, text: str) -> None:
    """What was typed is accepted, or else kept as a draft."""
    try:
        _read(control, text)
    except InputError as error:
        readings = error.readings if isinstance(error, Ambiguous) else ()
        state.refuse(control.key, Draft(text, str(error), readings))
    else:
        state.drafts().pop(control.key, None)


def _read(control: Control, text: str) -> None:
    controls = this_visit().controls
    last = controls.last_typed.get(control.key)
    if last and last.value != control.value:
        last = None
    if control.value is not None and last and last.text == text:
        return  # sent again before it was tidied: 180 has become 3 min, and is not now 180 min
    if control.other_wording and (step := control.other_wording(state.workspace(), text)):
        state.move_to(step.workspace, control.names, How.ANSWER if control.is_an_answer else How.EDIT)
        controls.in_use = None  # so the box is replaced, and shows what was understood
        if step.notice:
            state.notify(step.notice)
        return
    spec = replace(control.spec, label=control.label, symbol="")  # a refusal names the box as it is labelled
    now = _value_or_example(control)
    context = control.context
    if spec.kind == "time" and now:
        context = context._replace(unit=_unit_meant(text, now, last))
    if (changed := spec.read_change(text, now, context)) is not None:
        _step(control, text, now, changed)
    elif spec.example and not text.strip() and (control.value is None or not spec.blank):
        _take_back(control, now)
    else:
        _set(control, text, spec.read(text, context), context.unit, last)


def _step(control: Control, text: str, now: Any, changed: Any) -> None:
    """For a text such as "+15%" or "-2"."""
    state.mark_baseline()
    accept(control, changed, How.STEP)
    this_visit().controls.in_use = None  # so the box is replaced, and cannot send "+15%" twice
    if not text.strip().endswith("%"):  # the sign may have been a slip
        before, after = control.spec.write(now, control.digits), control.spec.write(changed, TYPED_DIGITS)
        state.notify(f"{control.label}: {text.strip()} is taken as a change, from {before} to {after}.")


def _set(control: Control, text: str, value: Any, unit: float, last: Typed | None) -> None:
    """To the `value` that the text was read as. A time that named no unit was taken in this `unit`."""
    spec = control.spec
    currency = currency_in(text) if spec.is_price else ""
    is_an_input = control.key in SPECS
    was_given = is_an_input and state.workspace().is_given(control.key)
    # What the box shows may be read into other words.
    is_as_shown = text.strip() == spec.write(control.value, control.digits)
    if is_as_shown or spec.write(value, TYPED_DIGITS) == spec.write(control.value, TYPED_DIGITS):
        if was_given and not currency:
            return
        value = control.value  # it is confirmed, with the digits that the box does not show
    accept(control, value, currency=currency)
    is_a_bare_time = spec.kind == "time" and value and could_be(read_number, text)
    typed = Typed(text, value, unit if is_a_bare_time else None)
    this_visit().controls.last_typed[control.key] = typed
    if spec.kind == "time" and _LIKE_A_CLOCK.fullmatch(text.strip()):
        state.notify(
            f"{control.label}: {text.strip()} is read as a decimal, {spec.write(value, TYPED_DIGITS)}. "
            f"If you meant a time on the clock, type {text.strip().replace('.', ':')}."
        )
    elif _may_be_in_another_unit(control, typed, last, was_an_example=is_an_input and not was_given):
        state.notify(
            f"{control.label}: {text.strip()} is read as {spec.write(value, TYPED_DIGITS)}. "
            "For another unit, type it too: s, min, h or days."
        )


def _may_be_in_another_unit(control: Control, typed: Typed, last: Typed | None, was_an_example: bool) -> bool:
    if control.spec.kind != "time" or not typed.value:
        return False
    is_far_off = not _is_near(typed.value, _value_or_example(control))
    if typed.unit is None:
        return is_far_off and ":" in typed.text
    has_changed_unit = last is not None and last.unit not in (None, typed.unit)
    is_in_the_examples_seconds = was_an_example and typed.unit < MINUTE
    return is_far_off or has_changed_unit or is_in_the_examples_seconds


def _value_or_example(control: Control) -> Any:
    return control.example if control.value is None else control.value


def _is_near(value: float, now: float | None) -> bool:
    return bool(now and 1 / _SURPRISING < value / now < _SURPRISING)


def _unit_meant(text: str, now: float, last: Typed | None) -> float:
    """By a time without one: that of the box, unless the `last` was typed in another that suits it better.
    After 60 has become 1 min, 30 is seconds. After 90 has become 1.5 h, 2 is hours."""
    shown = unit_for(now)[1]
    number = if_readable(read_number, text)
    if number and last and last.unit and not _is_near(number * shown, now):
        return last.unit
    return shown


def _take_back(control: Control, now: Any) -> None:
    """An emptied box goes back to being assumed."""
    workspace = state.workspace()
    usual = getattr(DEFAULT, control.section)
    names = control.changes(workspace, now)
    state.move_to(
        workspace.assuming(control.section, **{name: getattr(usual, name) for name in names}), control.names
    )


def text_of(control: Control) -> str:
    draft = state.drafts().get(control.key)
    return draft.text if draft else control.spec.write(control.value, control.digits)


def placeholder_of(control: Control) -> str:
    if control.example is None:
        return control.placeholder or control.spec.blank
    return f"e.g. {control.spec.write(control.example, TYPED_DIGITS)}"


def complain(control: Control) -> None:
    def choose(reading: str) -> None:
        this_visit().controls.in_use = None  # so that the box is replaced
        read(control, reading)

    if draft := state.drafts().get(control.key):
        state.problems().append(draft.reason)
        st.caption(f":red[{escape.markdown(draft.reason)}]")
        for reading in draft.readings:
            key = f"{control.key} means {reading}"
            st.button(escape.markdown(reading), key, on_click=choose, args=(reading,))


def widget(control: Control, value: Any, take: Callable[[Control, Any], None] = pick) -> dict[str, Any]:
    """The arguments that tie one of Streamlit's widgets to a control."""
    live = _show(control.key, value)

    def changed() -> None:
        # A widget that has been replaced or removed may still be heard from.
        if live == _live_key(control.key) and live in st.session_state:
            this_visit().controls.in_use = control.key
            take(control, st.session_state[live])

    return {
        "label": escape.markdown(control.label),
        "key": live,
        "value": value,  # the default too, in case the browser misses the run that first drew it
        "help": control.spec.help or None,
        "on_change": changed,
    }


def _live_key(key: str) -> str:
    """The key of the widget that now stands for `key`."""
    version = this_visit().controls.versions.get(key)
    return f"{key}#{version}" if version else key


def _show(key: str, value: Any) -> str:
    """Put `value` in a widget, and return the widget's key.

    Until the browser has drawn a new value it goes on sending the old, which would pass for an edit. So a
    widget that was changed from elsewhere is replaced. The one in use stays, to keep the focus.
    """
    held = st.session_state
    live = _live_key(key)
    if live in held and held[live] == value:
        return live  # writing it again would interrupt someone who is typing or dragging
    controls = this_visit().controls
    if live in held and key != controls.in_use:
        controls.versions[key] = controls.versions.get(key, 0) + 1
    held[_live_key(key)] = value
    return _live_key(key)


def slider_key(key: str) -> str:
    return f"{key}.slider"


def css_classes(path: str) -> list[str]:
    """Those that Streamlit gives to an input's box and to its slider."""
    return ["st-key-" + re.sub(r"[^\w-]", "-", key) for key in (_live_key(path), slider_key(path))]
