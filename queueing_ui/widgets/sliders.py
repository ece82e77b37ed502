"""A slider with its box, which `assets/slider.js` draws.

It is in no fragment, so an entry interrupts whatever the page is working on. If the page is whole, and only
the answer has to change, its callback then asks for the answer's fragment alone.
"""

from dataclasses import replace
from typing import Any

import streamlit as st

from queueing_ui.kit.forms import Control
from queueing_ui.kit.stops import is_at, stops_for
from queueing_ui.widgets import binding, pieces, state
from queueing_ui.widgets.visit import Slider, this_visit

ANSWER_FRAGMENT = "answer fragment"
_TYPED = -1  # in place of a stop


def draw(control: Control) -> None:
    visit = this_visit()
    slider = _slider_for(control, visit.controls.sliders.get(control.key))
    visit.controls.sliders[control.key] = visit.run.sliders[control.key] = slider
    shown = {
        "key": control.key,
        "label": control.label,
        "help": control.spec.help,
        "texts": _texts(slider),
        "stop": slider.stop,
        "text": binding.text_of(control),
        "placeholder": binding.placeholder_of(control),
        "heard": slider.heard,
    }
    pieces.mount(
        "slider", binding.slider_key(control.key), shown, on_entry_change=lambda: _entered(control.key)
    )


def _slider_for(control: Control, earlier: Slider | None) -> Slider:
    """The stops are fitted round a typed value, and stay put while the slider itself is moved."""
    has_the_same_range = earlier is not None and earlier.control.spec.slider == control.spec.slider
    if earlier and has_the_same_range and is_at(earlier.stops[earlier.stop], control.value):
        return replace(earlier, control=control)
    stops = stops_for(control.spec, control.value)
    return Slider(control, stops, stops.index(control.value), earlier.heard if earlier else 0)


def _texts(slider: Slider) -> list[str]:
    return [slider.control.spec.write(stop, 6) for stop in slider.stops]


def _entered(key: str) -> None:
    visit = this_visit()
    slider = visit.controls.sliders.get(key)
    entry: dict[str, Any] = st.session_state.get(binding.slider_key(key), {}).get("entry") or {}
    if slider is None or entry.get("number", slider.heard) == slider.heard:  # the browser has sent it again
        return
    slider.heard = entry["number"]
    text = str(entry["text"])
    stop = entry.get("stop", _TYPED)
    texts = _texts(slider)
    if stop not in range(len(texts)) or texts[stop] != text:  # typed, or at a stop that has since gone
        binding.read(slider.control, text)
        return
    # A press that comes with this entry would be lost to a run of the fragment alone.
    is_only_the_answer = visit.run.can_follow and not entry.get("isLeaving") and not state.has_more_to_clear()
    binding.pick(slider.control, slider.stops[stop])
    slider.stop = stop
    slider.control = replace(slider.control, value=slider.stops[stop])
    if is_only_the_answer and not state.has_more_to_clear() and not state.write_address():
        visit.run.is_following = True
        st.rerun(ANSWER_FRAGMENT)
