from queueing_ui.topics.simulate.topic import SIMULATE
from queueing_ui.widgets import page

page.show(SIMULATE)
