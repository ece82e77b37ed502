"""Team sizes as sliders, and skills as a grid of ticks."""

from functools import partial
from typing import Any

import streamlit as st

from queueing_core import InputError
from queueing_ui.kit.escape import markdown
from queueing_ui.kit.spec import Spec
from queueing_ui.topics.teams.inputs import PEOPLE, names_in
from queueing_ui.widgets import controls, state
from queueing_ui.widgets.binding import Control

_TICK = Spec("Skill", kind="flag")


def _resized(name: str, people: int) -> dict[str, Any]:
    state.mark_baseline()
    return state.workspace().teams.with_people({name: people})


def _ticked(team: str, stream: str, has_it: bool) -> dict[str, Any]:
    state.mark_baseline()
    return state.workspace().teams.with_skill(team, stream, has_it)


def size_sliders() -> None:
    try:
        rows = state.workspace().teams.rows("teams")
    except InputError:  # the page explains it
        return
    for at, row in enumerate(rows):
        label = row["name"] or f"Row {at + 1}"
        controls.draw(
            Control(
                f"teams.people.{at}", PEOPLE, label, row["people"], "teams", partial(_resized, row["name"])
            )
        )


def skill_grid() -> None:
    settings = state.workspace().teams
    teams, streams = names_in(settings.teams)[:21], names_in(settings.streams)[:21]
    with st.container(key="skills", gap="xxsmall"):
        st.html(f"<style>.st-key-skills {{ --streams: {len(streams)}; }}</style>")
        st.markdown("**Who can serve what**")
        for stream in streams:
            st.caption(markdown(stream))
        for row, team in enumerate(teams):
            st.markdown(markdown(team))
            for column, stream in enumerate(streams):
                has_it = settings.has_skill(team, stream)
                tick = Control(
                    f"teams.skill.{row}.{column}",
                    _TICK,
                    f"{team} serves {stream}",
                    has_it,
                    "teams",
                    partial(_ticked, team, stream),
                )
                st.checkbox(**tick.widget(has_it), label_visibility="collapsed")
