from dataclasses import replace

from queueing_ui.kit.blocks import Topic
from queueing_ui.topics.appointments import answer as appointments
from queueing_ui.topics.appointments.inputs import AppointmentsInputs, session_between
from queueing_ui.widgets import controls, live


def sidebar() -> None:
    controls.draw(replace(controls.control_for("appointments.length_seconds"), other_wording=session_between))
    controls.show(
        "appointments.service_seconds",
        "appointments.service_cv",
        "appointments.clinicians",
        "appointments.no_show",
    )
    controls.side_by_side("appointments.slot_seconds", "appointments.booked")
    controls.side_by_side("appointments.max_wait_seconds", "appointments.max_overrun_seconds")
    with controls.fold("Pattern, walk-ins and lateness") as is_open:
        if is_open:
            controls.show("appointments.pattern", "appointments.walk_ins", "appointments.late_seconds")


topic = Topic(AppointmentsInputs, appointments.answer)
extras = {"Times to book": lambda: controls.show("appointments.starts_seconds")}
live.show(sidebar, live.answer_to(topic), topic, extras)
