from queueing_ui.topics.lessons import blow_up, scenes
from queueing_ui.widgets import animation, controls, display, state


def sidebar() -> None:
    controls.show(
        "blow_up.load",
        "blow_up.service_cv",
        "blow_up.servers",
        "blow_up.measure",
        "blow_up.against",
        "blow_up.log",
    )
    with controls.fold("More settings") as is_open:
        if is_open:
            controls.show("blow_up.service_seconds", "blow_up.first_load")


def answer() -> None:
    workspace = state.workspace()
    lesson = workspace.blow_up
    with display.lesson(display.answered("blow-up", lesson, lambda: blow_up.answer(workspace.blow_up))):
        caption = "The same customers at the same average pace; only the timing differs."
        animation.show(
            scenes.timing, (lesson.load, lesson.servers, lesson.service_cv), lesson.service_seconds, caption
        )


display.live(sidebar, answer)
