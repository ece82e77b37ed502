from queueing_ui.topics.staffing.topic import STAFFING
from queueing_ui.widgets import page

page.show(STAFFING)
