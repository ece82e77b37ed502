"""What the other pages for one line say of Simulate."""

from queueing_ui.kit.forms import Form, Panel, Text
from queueing_ui.kit.numbers import listed
from queueing_ui.kit.workspace import Workspace


def what_only_it_knows(workspace: Workspace) -> Form:
    if settings := workspace.simulate.beyond_a_formula():
        yield Panel(Text(f"This page leaves out what you set on Simulate: {listed(settings)}.", "bold"))
