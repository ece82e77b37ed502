from queueing_ui.topics.network.topic import NETWORK
from queueing_ui.widgets import page

page.show(NETWORK)
