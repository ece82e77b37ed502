from queueing_ui.topics.lessons.topic import WARM_UP
from queueing_ui.widgets import page

page.show(WARM_UP)
