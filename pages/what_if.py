from queueing_ui.topics.line import answer as what_if
from queueing_ui.topics.line.answer import LineInputs
from queueing_ui.widgets import controls, display, panels, state


def sidebar() -> None:
    panels.demand()
    panels.servers()
    panels.limits()
    with controls.fold("More settings") as is_open:
        if is_open:
            panels.rarely_used()
            panels.target()
            panels.model_name()
            controls.show("line.customers_are", "line.server_is", "line.servers_are")


def answer() -> None:
    inputs = state.workspace().inputs(LineInputs)
    display.show(display.worked_out("what if", inputs, lambda: what_if.answer(inputs)))


display.live(sidebar, answer)
