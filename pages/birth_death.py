from queueing_ui.topics.lessons.topic import BIRTH_DEATH
from queueing_ui.widgets import page

page.show(BIRTH_DEATH)
