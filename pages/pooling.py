from queueing_ui.topics.lessons import pooling, scenes
from queueing_ui.widgets import animation, controls, display, state


def sidebar() -> None:
    controls.show(
        "pooling.load", "pooling.servers", "pooling.service_seconds", "pooling.measure", "pooling.rule"
    )


def answer() -> None:
    workspace = state.workspace()
    lesson = workspace.pooling
    with display.lesson(display.answered("pooling", lesson, lambda: pooling.answer(workspace.pooling))):
        caption = "The very same customers and service times on both sides."
        animation.show(
            scenes.lines, (lesson.load, lesson.servers, lesson.rule), lesson.service_seconds, caption
        )


display.live(sidebar, answer)
