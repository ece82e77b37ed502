from queueing_ui.topics.lessons import films
from queueing_ui.topics.lessons.topic import BLOW_UP
from queueing_ui.widgets import lesson

lesson.show(BLOW_UP, films.timing)
