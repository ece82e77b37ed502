from queueing_ui.topics.teams.topic import TEAMS
from queueing_ui.widgets import page

page.show(TEAMS)
