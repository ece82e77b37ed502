from queueing_ui.topics.appointments.topic import APPOINTMENTS
from queueing_ui.widgets import page

page.show(APPOINTMENTS)
