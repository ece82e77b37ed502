import streamlit as st

from queueing_ui.topics.network import answer as network
from queueing_ui.topics.network.inputs import NetworkInputs
from queueing_ui.widgets import controls, display, editors, state

workspace = state.workspace()
settings = workspace.network
with st.sidebar:
    is_open_network, has_buffers = not settings.population, settings.is_typed("capacity")
    if is_open_network and settings.is_typed("arrivals"):
        controls.show("network.scale")
    controls.show("network.population", "network.routing")
    if is_open_network:
        controls.show("network.when_full" if has_buffers else "network.carry_variability")
    controls.side_by_side("costs.wage", "costs.currency")

top = st.container()
with controls.fold("Change the stations and routes", ":material/edit:") as is_open:
    if is_open:
        editors.table("network.stations")
        editors.table("network.classes" if settings.routing == "classes" else "network.routes")
with top, display.refusals():
    answer = display.worked_out(
        "network", (settings, workspace.costs), lambda: network.answer(workspace.inputs(NetworkInputs))
    )
    display.headline(answer)


def change() -> None:
    names = {row[0].strip(): row[0] for row in settings.stations if row[0].strip()}
    controls.choose(controls.control_for("network.change_at"), {"": "The bottleneck"} | names)
    controls.side_by_side("network.change_servers", "network.change_speed")


display.body(
    answer,
    {
        "Before and after a change": change,
        "Spread a budget of servers": lambda: controls.show("network.budget"),
    },
)
