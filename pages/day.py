from queueing_ui.topics.day.topic import DAY_PLAN
from queueing_ui.widgets import page

page.show(DAY_PLAN)
