from queueing_ui.topics.hiring.topic import HIRING
from queueing_ui.widgets import page

page.show(HIRING)
