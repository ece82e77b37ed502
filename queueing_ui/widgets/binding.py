"""The tie between an input and the widgets that show and change it."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from queueing_core import InputError
from queueing_core.text import Ambiguous, Context, could_be, read_number, unit_for
from queueing_ui.kit import escape
from queueing_ui.kit.spec import PLAIN, Spec
from queueing_ui.widgets import state
from queueing_ui.widgets.visit import Draft, Typed, this_visit
from queueing_ui.workspace.sections import DEFAULT, Workspace

Changes = Callable[[Any], dict[str, Any]]


@dataclass(frozen=True)
class Control:
    """`changes` turns an accepted value into the fields of `section` to set; `remark` explains them. A
    `plain` control sets the one field that its key names. One with an `example` is empty until it is given a
    value, and shows the example faintly. Where the changes depend on the rest of the section, `tied` takes
    the place of `changes`, and is handed the section too. Text that says more than this one value, such as a
    session's start and end, goes to `other_wording`, which gives its changes or None."""

    key: str
    spec: Spec
    label: str
    value: Any
    section: str
    changes: Changes
    remark: Callable[[Any], str] | None = None
    plain: bool = False
    example: Any = None
    tied: Callable[[Any, Any], dict[str, Any]] | None = None
    context: Context = PLAIN
    other_wording: Callable[[str], Mapping[str, Any] | None] | None = None

    def applied_to(self, workspace: Workspace, value: Any) -> Workspace:
        changes = self.tied(getattr(workspace, self.section), value) if self.tied else self.changes(value)
        return workspace.changed(self.section, **changes)

    def accept(self, value: Any) -> None:
        remark = self.remark and self.remark(value)
        state.move_to(self.applied_to(state.workspace(), value))
        state.drafts().pop(self.key, None)
        if remark:
            state.notify(remark)

    def _typed(self, live: str) -> None:
        if _stands(self.key, live):
            this_visit().controls.in_use = self.key
            self._read(st.session_state[live])
        st.rerun()  # the whole page, even from within a fragment

    def _chosen(self, reading: str) -> None:
        this_visit().controls.in_use = None  # so that the box is replaced
        self._read(reading)

    def _read(self, text: str) -> None:
        if self.value is not None and this_visit().controls.last_typed == Typed(self.key, text, self.value):
            state.drafts().pop(self.key, None)
            return  # sent again before it was tidied: 180 has become 3 min, and is not now 180 min
        now = self.example if self.value is None else self.value
        context = (
            self.context._replace(unit=unit_for(now)[1]) if self.spec.kind == "time" and now else self.context
        )
        spec = replace(self.spec, label=self.label, symbol="")  # a refusal names the box as it is labelled
        try:
            if self.other_wording and (changes := self.other_wording(text)):
                state.change(self.section, **changes)
                state.drafts().pop(self.key, None)
                return
            if (changed := spec.read_change(text, now, context)) is not None:
                state.mark_baseline()
                self.accept(changed)
                this_visit().controls.in_use = None  # so the box is replaced, and cannot send "+15%" twice
                return
            if self.spec.example and not text.strip() and (self.value is None or not self.spec.blank):
                self._take_back()
                return
            self.accept(value := spec.read(text, context))
        except InputError as error:
            readings = error.readings if isinstance(error, Ambiguous) else ()
            state.drafts()[self.key] = Draft(text, str(error), readings)
            return
        this_visit().controls.last_typed = Typed(self.key, text, value)
        bare = self.spec.kind == "time" and value and could_be(read_number, text)
        if bare and not (now and 0.125 < value / now < 8):
            state.notify(
                f"{self.label}: {text.strip()} is read as {self.spec.write(value, 6)}. "
                "For another unit, type it too: s, min or h."
            )

    def _take_back(self) -> None:
        """An emptied box goes back to being assumed."""
        usual = getattr(DEFAULT, self.section)
        names = self.changes(self.example if self.value is None else self.value)
        state.move_to(
            state.workspace().assuming(self.section, **{name: getattr(usual, name) for name in names})
        )
        state.drafts().pop(self.key, None)

    def _picked(self, key: str, live: str, convert: Callable[[Any], Any]) -> None:
        if not _stands(key, live):
            st.rerun()
        this_visit().controls.in_use = key
        alone = self.plain and key != self.key and state.can_redraw_answer()
        try:
            self.accept(convert(st.session_state[live]))
        except InputError as error:  # a conversion that leaves the bounds
            state.notify(str(error))
            alone = False
        if not alone:
            st.rerun()
        state.write_address()

    def widget(
        self, value: Any, key: str = "", convert: Callable[[Any], Any] = lambda value: value
    ) -> dict[str, Any]:
        """The arguments that tie a widget to this input."""
        key = key or self.key
        return {
            "label": escape.markdown(self.label),
            "key": (live := _show(key, value)),
            "value": value,  # the default too, in case the browser misses the run that first drew it
            "help": self.spec.help or None,
            "on_change": self._picked,
            "args": (key, live, convert),
        }

    def box(self, **look: Any) -> None:
        draft = state.drafts().get(self.key)
        arguments = self.widget(draft.text if draft else self.spec.write(self.value, 6))
        arguments |= {
            "on_change": self._typed,
            "args": (arguments["key"],),
            "placeholder": self.spec.blank
            if self.example is None
            else f"e.g. {self.spec.write(self.example, 6)}",
            "autocomplete": "off",
        }
        st.text_input(**arguments | look)

    def complain(self) -> None:
        if draft := state.drafts().get(self.key):
            state.problems().append(draft.reason)
            st.caption(f":red[{escape.markdown(draft.reason)}]")
            for reading in draft.readings:
                key = f"{self.key} means {reading}"
                st.button(escape.markdown(reading), key, on_click=self._chosen, args=(reading,))


def live_key(key: str) -> str:
    """The key of the widget that now stands for `key`."""
    version = this_visit().controls.versions.get(key)
    return f"{key}#{version}" if version else key


def _stands(key: str, live: str) -> bool:
    """A widget that has been replaced or removed may still be heard from."""
    return live == live_key(key) and live in st.session_state


def _show(key: str, value: Any) -> str:
    """Put `value` in a widget, and return the widget's key.

    Until the browser has drawn a new value it goes on sending the old, which would pass for an edit. So a
    widget that was changed from elsewhere is replaced. The one in use stays, to keep the focus.
    """
    held, live = st.session_state, live_key(key)
    if live in held and held[live] == value:
        return live  # writing it again would interrupt someone who is typing or dragging
    controls = this_visit().controls
    if live in held and key != controls.in_use:
        controls.versions[key] = controls.versions.get(key, 0) + 1
    held[live_key(key)] = value
    return live_key(key)


def css_class(key: str) -> str:
    """The class that Streamlit gives to the widget that stands for `key`."""
    return "st-key-" + re.sub(r"[^\w-]", "-", live_key(key))


def css_classes(path: str) -> list[str]:
    """Of an input's box and slider."""
    return [css_class(path), css_class(f"{path}.slider")]
