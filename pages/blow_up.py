from queueing_ui.kit.blocks import Topic
from queueing_ui.topics.lessons import blow_up, films
from queueing_ui.topics.lessons.inputs import BlowUpInputs
from queueing_ui.widgets import animation, controls, lesson, state


def sidebar() -> None:
    controls.show(
        "blow_up.service_cv",
        "blow_up.servers",
        "blow_up.measure",
        "blow_up.against",
        "blow_up.log",
    )
    with controls.fold("More settings") as is_open:
        if is_open:
            controls.show("blow_up.service_seconds", "blow_up.first_load")


def film() -> None:
    now = state.workspace().blow_up
    caption = "The same customers at the same average pace; only the timing differs."
    animation.show(films.timing, (now.load, now.servers, now.service_cv), now.service_seconds, caption)


lesson.show("blow_up", Topic(BlowUpInputs, blow_up.answer), sidebar, film)
