from queueing_ui.topics.what_if.topic import WHAT_IF
from queueing_ui.widgets import page

page.show(WHAT_IF)
