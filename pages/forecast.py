from queueing_ui.topics.forecast.topic import FORECAST
from queueing_ui.widgets import page

page.show(FORECAST)
