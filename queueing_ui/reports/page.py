"""Answers as one HTML file that needs no network."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple

import plotly.io
from jinja2 import Environment, PackageLoader
from plotly.offline import get_plotlyjs

from queueing_ui.kit.blocks import HANGS_ON, Answer, Block, Chart, Table

_SHORT_TABLE = 10  # rows


class Cover(NamedTuple):
    """The user's own words, and a `link` to the plan that others can open."""

    title: str = ""
    note: str = ""
    link: str = ""


def report(answers: Sequence[Answer], cover: Cover, has_an_appendix: bool = False) -> str:
    """The first answer as a brief that prints on one sheet. All else is the appendix."""
    environment = Environment(
        loader=PackageLoader("queueing_ui.reports", "."),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["kind"] = lambda block: type(block).__name__
    environment.filters["plotly"] = lambda figure: plotly.io.to_json(figure, validate=False)
    answers = [replace(answer, blocks=[_tidied(block) for block in answer.blocks]) for answer in answers]
    first = answers[0].blocks
    tables = [block for block in first if isinstance(block, Table)]
    marked = sorted((each for each in tables if each.in_the_brief), key=lambda each: each.in_the_brief)
    in_the_brief = marked or [each for each in tables if len(each.rows) <= _SHORT_TABLE][:1]
    charts = [block for block in first if isinstance(block, Chart)]
    chart = next(iter([each for each in charts if each.title == HANGS_ON] or charts), None)
    return environment.get_template("report.html").render(
        answers=answers if has_an_appendix else answers[:1],
        has_an_appendix=has_an_appendix,
        tables=in_the_brief,
        chart=chart,
        cover=cover,
        today=date.today(),
        plotly=get_plotlyjs(),
    )


def _tidied(block: Block) -> Block:
    return block.without_empty_columns() if isinstance(block, Table) else block
