"""Turn the workbook on standard input into a JSON list of its sheets, each with its cells as CSV.

This runs as a script in a process of its own: a small file can describe a sheet too large for memory,
and the reader then aborts the whole process instead of raising an error.
"""

import contextlib
import csv
import datetime
import io
import json
import re
import sys
import zipfile
from itertools import pairwise
from typing import Any

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

MOST_MEMORY = 3 * 2**30
FAR_ROWS = 10_000
UNREADABLE, TOO_LARGE = 3, 4
_MAC_EPOCH = datetime.datetime(1904, 1, 1)


def as_text(cell: object) -> str:
    if isinstance(cell, float):
        text = f"{cell:.15g}"
        return text + "0" if text[-4:-3] == "." else text  # 1.234 must not pass for 1,234
    if isinstance(cell, datetime.date) and cell.year == _MAC_EPOCH.year and cell.month == _MAC_EPOCH.month:
        # In the 1904 date system, a total of over 24 hours looks like a date in its first days.
        cell = datetime.datetime.fromisoformat(cell.isoformat()) - _MAC_EPOCH
    if isinstance(cell, datetime.timedelta):
        minutes, seconds = divmod(round(abs(cell.total_seconds()), 3), 60)
        return f"{'-' if cell.days < 0 else ''}{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
    return str(cell).replace("\0", "")


def rows_of(sheet: CalamineSheet) -> list[list[Any]]:
    """A cell that is merged down several rows holds for each. One merged across is a title, and stays one."""
    rows = sheet.to_python(skip_empty_area=False)
    for (first_row, column), (last_row, _) in sheet.merged_cell_ranges or ():
        for row in rows[first_row + 1 : last_row + 1]:
            if column < len(row):
                row[column] = rows[first_row][column]
    return rows


def merged_across(sheet: CalamineSheet) -> list[tuple[int, int, int]]:
    """The row, and the first and last columns, from 0."""
    return [
        (row, first, last)
        for (first_row, first), (last_row, last) in sheet.merged_cell_ranges or ()
        for row in range(first_row, min(last_row + 1, FAR_ROWS))
        if last > first
    ]


def without_stray_cells(content: bytes) -> tuple[bytes, list[str]]:
    """An xlsx without the few cells that lie far from the rest, and their names. The reader would fill
    the whole rectangle up to them."""
    if not content.startswith(b"PK"):
        return content, []
    book, strays, mended = zipfile.ZipFile(io.BytesIO(content)), [], {}
    for part in book.infolist():
        if part.filename.startswith("xl/worksheets/") and part.file_size < 50 * 2**20:
            xml = book.read(part)
            rows = sorted({int(row) for row in re.findall(rb'<row [^>]*?\br="(\d+)"', xml)})
            last = next((row for row, after in pairwise(rows[-20:]) if after - row > FAR_ROWS), None)
            far = rb"[A-Z]{3}\d+" + b"".join(rb"|[A-Z]+%d" % row for row in rows[-20:] if last and row > last)
            cell = re.compile(rb'<c [^>]*?\br="(' + far + rb')"(?:[^>]*/>|.*?</c>)', re.DOTALL)
            if 0 < len(found := [each for each in cell.finditer(xml) if each[0].endswith(b"</c>")]) <= 50:
                strays += [each[1].decode() for each in found]
                mended[part.filename] = re.sub(rb"<dimension [^>]*/>", b"", cell.sub(b"", xml))
    if not mended:
        return content, []
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as new:
        for name in book.namelist():
            new.writestr(name, mended.get(name) or book.read(name))
    return copy.getvalue(), strays


def main(most_rows: int, most_cells: int) -> int:
    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):  # a lower limit is already in force
            resource.setrlimit(resource.RLIMIT_AS, (MOST_MEMORY, MOST_MEMORY))
    sheets = []
    try:
        content, strays = without_stray_cells(sys.stdin.buffer.read())
        remarks = [f"stray cells far from the rest are left out: {', '.join(strays[:12])}"] if strays else []
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        for about in book.sheets_metadata:
            if about.typ != SheetTypeEnum.WorkSheet or not (sheet := book.get_sheet_by_name(about.name)).end:
                continue
            rows, columns = (last + 1 for last in sheet.end)
            if rows > most_rows or rows * columns > most_cells:
                return TOO_LARGE
            text = io.StringIO()
            csv.writer(text).writerows(map(as_text, row) for row in rows_of(sheet))
            hidden = about.visible != SheetVisibleEnum.Visible
            found = {"name": about.name, "text": text.getvalue(), "hidden": hidden, "remarks": remarks}
            sheets.append(found | {"merged": merged_across(sheet)})
    except CalamineError as error:
        return TOO_LARGE if "limit exceeded" in str(error) else UNREADABLE
    json.dump(sheets, sys.stdout)
    return 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
