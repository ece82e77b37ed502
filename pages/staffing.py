from queueing_ui.topics.staffing import answer as staffing
from queueing_ui.topics.staffing.inputs import StaffingInputs
from queueing_ui.widgets import controls, display, panels, state


def sidebar() -> None:
    panels.demand()
    panels.target()
    controls.show("target.shrinkage")
    panels.servers(" today")
    with controls.fold("Costs") as is_open:
        if is_open:
            panels.costs()
    with controls.fold("More targets") as is_open:
        if is_open:
            panels.more_targets()
    with controls.fold("More about the line") as is_open:
        if is_open:
            panels.limits()
            panels.rarely_used()
            controls.show("target.room_follows", "target.concurrency")


def answer() -> None:
    inputs = state.workspace().inputs(StaffingInputs)
    found = display.worked_out("staffing", inputs, lambda: staffing.answer(inputs))
    display.show(
        found,
        {
            "Most demand, longest service, room needed": lambda: controls.show("target.room_share"),
            "Forecast risk": lambda: controls.side_by_side("target.forecast_error", "target.confidence"),
            "Cost and profit against room and speed": lambda: controls.show("costs.speed_premium"),
        },
    )


display.live(sidebar, answer)
