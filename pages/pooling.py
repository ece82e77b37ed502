from queueing_ui.topics.lessons import films
from queueing_ui.topics.lessons.topic import POOLING
from queueing_ui.widgets import lesson

lesson.show(POOLING, films.lines)
