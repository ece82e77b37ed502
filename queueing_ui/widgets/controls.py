"""The widget for a control, chosen by its `Spec`."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import streamlit as st

from queueing_ui.kit.forms import Control
from queueing_ui.widgets import binding, sliders
from queueing_ui.widgets.visit import this_visit
from queueing_ui.workspace.topics import TOPICS

_MOST_RADIO_BUTTONS = 3
_MOST_RADIO_LETTERS = 30


def draw(control: Control) -> None:
    if control.symbol and TOPICS[this_visit().page].has_symbols:
        control = replace(control, label=f"{control.label} ({control.symbol})")
    spec = control.spec
    if spec.kind == "flag":
        st.toggle(**binding.widget(control, control.value))
    elif control.choices is not None:
        _choose(control, control.choices)
    elif spec.kind == "choice":
        _choose(control, spec.choices)
    elif spec.slider:
        sliders.draw(control)
        binding.complain(control)
    elif control.look == "unlabelled":
        box(control, label_visibility="collapsed")
    else:
        box(control)


def box(control: Control, **look: Any) -> None:
    arguments = binding.widget(control, binding.text_of(control), binding.read)
    arguments["placeholder"] = binding.placeholder_of(control)
    st.text_input(**arguments | look, autocomplete="off")
    binding.complain(control)


def _choose(control: Control, choices: Mapping[Any, str]) -> None:
    offered: dict[str, Any] = {"options": list(choices), "format_func": choices.__getitem__}
    if control.look == "several choices":
        arguments = binding.widget(control, list(control.value))
        st.multiselect(
            default=arguments.pop("value"), placeholder=control.placeholder, **arguments, **offered
        )
        return
    if control.look == "adding":
        _add_one_of(control, offered)
        return
    arguments = binding.widget(control, control.value if control.value in choices else next(iter(choices)))
    arguments["index"] = list(choices).index(arguments.pop("value"))
    is_short = len(choices) <= _MOST_RADIO_BUTTONS and sum(map(len, choices.values())) <= _MOST_RADIO_LETTERS
    if control.look == "heading":
        st.radio(horizontal=True, label_visibility="collapsed", **arguments, **offered)
    elif control.spec.kind == "choice" and is_short and control.look != "list":
        st.radio(horizontal=True, **arguments, **offered)
    else:
        st.selectbox(**arguments, **offered)


def _add_one_of(control: Control, offered: dict[str, Any]) -> None:
    """A list that is empty again after each pick."""
    arguments = binding.widget(control, None)
    del arguments["value"]
    st.selectbox(
        index=None, placeholder=control.placeholder, label_visibility="collapsed", **arguments, **offered
    )
