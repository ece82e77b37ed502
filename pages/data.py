from queueing_ui.topics.data.topic import DATA
from queueing_ui.widgets import page

page.show(DATA)
