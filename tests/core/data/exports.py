"""Synthetic exports with known true values. A style maps each header to how a row fills its cell."""

import contextlib
import csv
import datetime as dt
import io
import json
import random
import zipfile
from dataclasses import dataclass
from xml.sax.saxutils import escape

import xlsxwriter
import xlwt

from queueing_ui.commands.main import main

MORNING = dt.datetime(2024, 3, 18, 8)
NAMES = ("Zelda Quimby", "Yorick Plover", "Xenia Marsh", "Walter Oakum")


@dataclass
class Row:
    """One call, or one period with its averages. Lengths are seconds."""

    number: int
    at: dt.datetime
    wait: int
    talk: int
    hold: int
    wrap: int
    answered: int
    lost: int
    queue: str = "Sales"

    offered = property(lambda row: row.answered + row.lost)
    handle = property(lambda row: row.talk + row.hold + row.wrap)
    start = property(lambda row: row.after(row.wait) if row.answered else None)
    end = property(lambda row: row.after(row.wait + row.handle))
    name = property(lambda row: NAMES[row.number % 4])
    phone = property(lambda row: f"555{row.number * 7919 % 10_000:04}123")

    def after(self, seconds):
        return self.at + dt.timedelta(seconds=seconds)


def calls(count=120, first=MORNING, lost=0.0, gap=100, seed=1):
    rng, rows, at = random.Random(seed), [], first
    for number in range(1, count + 1):
        at += dt.timedelta(seconds=1 + round(rng.expovariate(1 / gap)))
        if rng.random() < lost:
            rows.append(Row(number, at, rng.randint(5, 150), 0, 0, 0, 0, 1))
        else:
            work = rng.randint(60, 400), rng.choice((0, 0, 25, 40)), rng.randint(10, 50)
            rows.append(
                Row(number, at, rng.choice((0, rng.randint(1, 40), rng.randint(9, 120))), *work, 1, 0)
            )
    return rows


def periods(count=20, first=MORNING, days=1, minutes=30, queues=("Sales",), size=60, seed=1):
    rng, rows = random.Random(seed), []
    for day in range(days):
        for slot in range(count):
            for queue in queues:
                at = first + dt.timedelta(days=day, minutes=slot * minutes)
                lengths = rng.randint(5, 70), rng.randint(150, 260), rng.randint(5, 30), rng.randint(15, 45)
                counts = rng.randint(size // 4 + 1, size), rng.randint(0, size // 10 + 1)
                rows.append(Row(len(rows) + 1, at, *lengths, *counts, queue))
    return rows


def truth(rows, kind):
    answered, waiters = sum(row.answered for row in rows), "offered" if kind == "log" else "answered"
    return {
        "kind": kind,
        "arrivals": sum(row.offered for row in rows),
        "mean_service_seconds": sum(row.handle * row.answered for row in rows) / answered,
        "mean_wait_seconds": sum(row.wait * getattr(row, waiters) for row in rows)
        / sum(getattr(row, waiters) for row in rows),
        "abandoned": sum(row.lost for row in rows),
    }


def hms(seconds):
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"


def ms(seconds):
    return f"{seconds // 60 or ''}:{seconds % 60:02}"


def comma(number):
    return f"{number:.2f}".replace(".", ",")


def cell(row, how):
    """`how` is a function of the row, a field, or a field with its format or spelling."""
    if callable(how):
        return how(row)
    field, spelling = (how, None) if isinstance(how, str) else how
    value = getattr(row, field)
    if value is None or spelling is None:
        return value
    return value.strftime(spelling) if isinstance(spelling, str) else spelling(value)


def grid(rows, style, above=(), below=()):
    return [*above, list(style), *([cell(row, how) for how in style.values()] for row in rows), *below]


def save(path, lines, separator=","):
    formats = {dt.datetime: "yyyy-mm-dd hh:mm:ss", dt.date: "dd/mm/yyyy", dt.time: "hh:mm:ss"}
    if path.suffix == ".xls":
        book = xlwt.Workbook()
        sheet = book.add_sheet("Export")
        styles = {kind: xlwt.easyxf(num_format_str=shown) for kind, shown in formats.items()}
        for row, line in enumerate(lines):
            for column, value in enumerate(line):
                sheet.write(row, column, value, styles.get(type(value), xlwt.Style.default_style))
        book.save(path)
    elif path.suffix == ".xlsx":
        with xlsxwriter.Workbook(path, {"in_memory": True}) as book:
            sheet = book.add_worksheet()
            for row, line in enumerate(lines):
                for column, value in enumerate(line):
                    shown = "[h]:mm:ss" if isinstance(value, dt.timedelta) else formats.get(type(value))
                    sheet.write(row, column, value, shown and book.add_format({"num_format": shown}))
    elif path.suffix == ".ods":
        _save_ods(path, lines)
    else:
        with path.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file, delimiter=separator).writerows(lines)
    return path


def _ods_cell(value):
    if isinstance(value, dt.date):
        typed = f'"date" office:date-value="{value.isoformat()}"'
    elif isinstance(value, dt.time | dt.timedelta):
        clock = str(value).split(":")
        typed = f'"time" office:time-value="PT{clock[0]:0>2}H{clock[1]}M{clock[2]}S"'
    elif isinstance(value, int | float):
        typed = f'"float" office:value="{value}"'
    else:
        typed = '"string"'
    text = escape("" if value is None else str(value))
    return f"<table:table-cell office:value-type={typed}><text:p>{text}</text:p></table:table-cell>"


def _save_ods(path, lines):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "manifest")
    )
    rows = "".join(f"<table:table-row>{''.join(map(_ods_cell, line))}</table:table-row>" for line in lines)
    with zipfile.ZipFile(path, "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("META-INF/manifest.xml", f"<manifest:manifest {spaces}></manifest:manifest>")
        book.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Sheet1">{rows}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )


def run(*arguments):
    """The exit status of `inspect`, and all that it printed."""
    printed = io.StringIO()
    with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(printed):
        status = main(["inspect", *map(str, arguments)])
    return status, printed.getvalue()


def inspected(*arguments):
    status, printed = run(*arguments, "--json")
    assert status == 0, printed
    return json.loads(printed)
