from queueing_ui.topics.backlog.topic import BACKLOG
from queueing_ui.widgets import page

page.show(BACKLOG)
