"""Answers as one HTML file that needs no network."""

from collections.abc import Sequence
from datetime import date

import plotly.io
from jinja2 import Environment, PackageLoader
from plotly.offline import get_plotlyjs

from queueing_ui.kit.blocks import Answer


def report(answers: Sequence[Answer]) -> str:
    environment = Environment(
        loader=PackageLoader("queueing_ui.reports", "."),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["kind"] = lambda block: type(block).__name__
    environment.filters["plotly"] = lambda figure: plotly.io.to_json(figure, validate=False)
    return environment.get_template("report.html").render(
        answers=answers, today=date.today(), plotly=get_plotlyjs()
    )
