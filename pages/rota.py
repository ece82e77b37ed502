from queueing_ui.topics.rota.topic import ROTA
from queueing_ui.widgets import page

page.show(ROTA)
