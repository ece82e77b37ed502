import streamlit as st

from queueing_ui.topics.network import answer as network
from queueing_ui.topics.network import editing
from queueing_ui.topics.network.inputs import NetworkInputs
from queueing_ui.widgets import controls, display, editors, meeting, network_entry, state
from queueing_ui.workspace import questions

settings = state.workspace().network
with st.sidebar:
    is_open_network, has_buffers = not settings.population, settings.is_typed("capacity")
    if is_open_network and settings.is_typed("arrivals"):
        controls.show("network.scale")
    network_entry.station_sliders()
    if settings.stations:
        st.button(
            "Start blank",
            icon=":material/draft:",
            on_click=state.change,
            args=("network",),
            kwargs=editing.BLANK,
        )
    with controls.fold("Routing, loops and pay") as is_open:
        if is_open:
            controls.show("network.population", "network.routing")
            if is_open_network:
                controls.show("network.when_full" if has_buffers else "network.by_textbook")
            controls.side_by_side("costs.wage", "costs.currency")

top = st.container()
if not settings.stations:
    network_entry.steps_form()
with controls.fold("Change the stations and routes", ":material/edit:") as is_open:
    if is_open:
        editors.table(
            "network.stations", changes=lambda rows: editing.with_stations(state.workspace().network, rows)
        )
        editors.table("network.classes" if settings.routing == "classes" else "network.routes")
with top, display.refusals():
    answer = display.answer_for(NetworkInputs, network.answer)
    display.headline(answer)
    display.figures(answer)
    meeting.buttons(questions.FOR_A_NETWORK if settings.stations and is_open_network else {})

display.body(
    answer,
    {
        "Before and after a change": lambda: controls.side_by_side(
            "network.change_servers", "network.change_speed"
        ),
        "Spread a budget of servers": lambda: controls.show("network.budget"),
    },
)
