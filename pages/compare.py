from queueing_ui.topics.compare.topic import COMPARE
from queueing_ui.widgets import page

page.show(COMPARE)
