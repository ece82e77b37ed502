from queueing_ui.topics.lessons.topic import LITTLE
from queueing_ui.widgets import page

page.show(LITTLE)
