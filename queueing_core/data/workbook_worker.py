"""Turn the workbook on standard input into a JSON object of CSV texts, one for each visible sheet.

This runs as a script in a process of its own: a small file can describe a sheet too large for memory,
and the reader then aborts the whole process instead of raising an error.
"""

import contextlib
import csv
import datetime
import io
import json
import sys

from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

MOST_MEMORY = 3 * 2**30
UNREADABLE, TOO_LARGE = 3, 4


def as_text(cell: object) -> str:
    if isinstance(cell, float):
        text = f"{cell:.15g}"
        return text + "0" if text[-4:-3] == "." else text  # 1.234 must not pass for 1,234
    if isinstance(cell, datetime.timedelta):
        minutes, seconds = divmod(round(abs(cell.total_seconds()), 3), 60)
        return f"{'-' * (cell.days < 0)}{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
    return str(cell).replace("\0", "")


def main(most_rows: int, most_cells: int) -> int:
    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):  # a lower limit is already in force
            resource.setrlimit(resource.RLIMIT_AS, (MOST_MEMORY, MOST_MEMORY))
    sheets = {}
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
        for about in book.sheets_metadata:
            if (
                about.visible == SheetVisibleEnum.Visible
                and (sheet := book.get_sheet_by_name(about.name)).end
            ):
                rows, columns = (last + 1 for last in sheet.end)
                if rows > most_rows or rows * columns > most_cells:
                    return TOO_LARGE
                text = io.StringIO()
                csv.writer(text).writerows(
                    map(as_text, row) for row in sheet.to_python(skip_empty_area=False)
                )
                sheets[about.name] = text.getvalue()
    except CalamineError as error:
        return TOO_LARGE if "limit exceeded" in str(error) else UNREADABLE
    json.dump(sheets, sys.stdout)
    return 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
