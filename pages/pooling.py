from queueing_ui.kit.blocks import Topic
from queueing_ui.topics.lessons import films, pooling
from queueing_ui.topics.lessons.inputs import PoolingInputs
from queueing_ui.widgets import animation, controls, lesson, state


def sidebar() -> None:
    controls.show("pooling.servers", "pooling.service_seconds", "pooling.measure", "pooling.rule")


def film() -> None:
    now = state.workspace().pooling
    caption = "The very same customers and service times on both sides."
    animation.show(films.lines, (now.load, now.servers, now.rule), now.service_seconds, caption)


lesson.show("pooling", Topic(PoolingInputs, pooling.answer), sidebar, film)
