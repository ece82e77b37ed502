"""Pin, and the line that says whether Today or a trial is being edited."""

import streamlit as st

from queueing_core import InputError
from queueing_ui.kit.escape import markdown
from queueing_ui.kit.numbers import listed
from queueing_ui.kit.option import Tried, in_words
from queueing_ui.kit.topic import Topic
from queueing_ui.kit.workspace import Workspace, sections_of
from queueing_ui.kit.yardstick import Yardstick
from queueing_ui.widgets import state
from queueing_ui.widgets.visit import Story, this_visit
from queueing_ui.workspace import trial

_MOST_NAMED = 5
_COMPARE = "compare"


def pin(topic: Topic, name: str) -> None:
    """The first pin fixes Today. Each later one names the trial in hand, and returns to Today."""
    try:
        if state.workspace().compare.today_is_fixed:
            _name_the_trial(topic, name)
        else:
            _fix_today(topic, name)
    except InputError as error:
        state.notify(str(error))


def _fix_today(topic: Topic, name: str) -> None:
    now, yardstick = state.workspace(), trial.yardstick_on(topic, state.workspace())
    assert topic.pins and yardstick
    confirmed = {path: now.get(path) for path in topic.pins.confirms if not now.is_given(path)}
    named = {"today_name": name.strip()} if name.strip() else {}
    state.rearrange(
        now.with_changes(confirmed).changed(_COMPARE, today_is_fixed=True, showing=yardstick.name, **named)
    )
    this_visit().story = Story("Today is pinned. Change something to try it, and pin that as an option.")


def _name_the_trial(topic: Topic, name: str) -> None:
    now = state.workspace()
    if not _tried(topic, now) and name.strip() not in ("", now.compare.today_name):
        now = _with_the_correction_as_a_trial()
    yardstick = trial.yardstick_on(topic, now)
    assert yardstick
    if not (tried := trial.trial_in_words(now, yardstick)):
        raise InputError("Pin", ..., "nothing differs from Today yet; change something first")
    pinned = trial.pinned(now, yardstick, name)
    state.rearrange(pinned, names=trial.tried_paths(now, yardstick))
    this_visit().story = Story(
        f"Pinned as “{pinned.compare.options[-1].name}”. This is Today again, so the next option will "
        f"not have “{listed(tried, _MOST_NAMED)}” unless you enter that again."
    )


def _tried(topic: Topic, workspace: Workspace) -> list[str]:
    """In words, as far as this page reads it."""
    return trial.trial_in_words(workspace, _yardstick_for(topic, workspace))


def _yardstick_for(topic: Topic, workspace: Workspace) -> Yardstick:
    return trial.yardstick_on(topic, workspace) or workspace.yardsticks["line"]


def _with_the_correction_as_a_trial() -> Workspace:
    before = this_visit().before_correcting
    return trial.as_a_trial(before, state.workspace()) if before else state.workspace()


def make_it_a_trial() -> None:
    state.rearrange(_with_the_correction_as_a_trial())


def make_it_today(topic: Topic) -> None:
    now = state.workspace()
    state.rearrange(trial.made_today(now, trial.tried_paths(now, _yardstick_for(topic, now))))


def drop(topic: Topic) -> None:
    state.drop_the_trial(sections_of(_yardstick_for(topic, state.workspace()).inputs))


def panel(topic: Topic) -> None:
    now = state.workspace()

    def keep() -> None:
        pin(topic, st.session_state["pin.name"])
        st.session_state["pin"] = bool(this_visit().notices)

    if not now.compare.today_is_fixed:
        about, placeholder = "The first pin fixes Today: what this page shows, with your own people.", "Today"
    elif tried := _tried(topic, now):
        about, placeholder = (
            f"Keep this as an option, and go back to Today: {listed(tried, _MOST_NAMED)}.",
            "Option",
        )
    elif correction := _tried(topic, _with_the_correction_as_a_trial()):
        about, placeholder = (
            "With a name, this is kept as an option and no longer corrects Today: "
            f"{listed(correction, _MOST_NAMED)}.",
            "Option",
        )
    else:
        about, placeholder = "This is Today. Change something, and pin that as an option.", "Option"
    st.caption(markdown(about))
    if left_out := topic.pins and topic.pins.leaves_out(now):
        st.warning(f"A pin leaves out {listed(left_out)}. To compare such cases, keep a link to each.")
    with st.form("pinning", border=False, clear_on_submit=True):
        st.text_input("Name", key="pin.name", max_chars=80, placeholder=placeholder)
        st.form_submit_button("Pin this scenario", on_click=keep, type="primary")
    if now.compare.today_is_fixed:
        unpinned = trial.today_of(now).with_sections(compare=now.compare.unpinned())
        st.button(
            "Unpin all", on_click=state.rearrange, args=(unpinned, [row.path for row in now.compare.held])
        )


def what_is_edited(topic: Topic) -> None:
    now = state.workspace()
    if not now.compare.today_is_fixed or not topic.pins:
        return
    before, yardstick = this_visit().before_correcting, _yardstick_for(topic, now)
    corrected = in_words(yardstick, before, Tried(now)) if before else []
    tried = _tried(topic, now)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="edited"):
        if tried:
            st.markdown(f"**You are trying:** {markdown(listed(tried, _MOST_NAMED))}.", width="content")
            st.button("Pin it", on_click=pin, args=(topic, ""), icon=":material/keep:")
            st.button("Drop it", on_click=drop, args=(topic,), key="drop the trial")
            st.button("Make it Today", on_click=make_it_today, args=(topic,))
        elif not corrected:
            st.markdown("**This is Today.** Changing what you gave starts a trial.", width="content")
        if corrected:
            whose = (
                "Today is corrected, and every option that does not set this itself"
                if now.compare.options
                else "Today is corrected"
            )
            st.markdown(f"**{whose}:** {markdown(listed(corrected, _MOST_NAMED))}.", width="content")
            if before and trial.can_be_tried(before, now):
                st.button("Only try it", on_click=make_it_a_trial)
            else:
                st.button("Take it back", on_click=state.undo)
        if (tried or now.compare.options) and st.button(
            "See the options", icon=":material/arrow_forward:", type="tertiary"
        ):
            state.assume(compare=now.compare.assuming(showing=yardstick.name) if tried else now.compare)
            state.show_page(_COMPARE)
