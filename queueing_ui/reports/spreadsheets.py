"""Tables as CSV, and answers as a workbook. Numbers stay numbers, and text is never a formula."""

import csv
import io
import math
from collections.abc import Iterable, Sequence
from typing import Any

import xlsxwriter

from queueing_ui.kit.blocks import Answer, Cell, Notes, Prompt, Table, WallChart, figure_table
from queueing_ui.kit.escape import csv_cell

_LINES_A_PAGE = 32
_PAGE_POINTS = 680, 480  # within the margins of both A4 and Letter, on their sides
_POINTS_A_LETTER, _LINE_POINTS, _TITLE_POINTS = 5.7, 21, 27
_UNITS = {"time": " (s)", "share": " (share)"}


def _csv_value(value: Any) -> Any:
    if isinstance(value, str):
        return csv_cell(value)
    return "" if isinstance(value, float) and math.isnan(value) else value


def csv_bytes(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> bytes:
    """With a byte-order mark, without which Excel misreads anything but ASCII."""
    text = io.StringIO()
    csv.writer(text).writerows([_csv_value(value) for value in row] for row in [header, *rows])
    return text.getvalue().encode("utf-8-sig")


def table_csv(table: Table) -> bytes:
    """Times are in seconds and shares run from 0 to 1; the column's or the row's heading says which."""
    header = [name + _UNITS.get(kind, "") for name, kind in table.columns.items()]
    rows = []
    for given, cells in zip(table.rows, table.cells(), strict=True):
        row = [cell.value for cell in cells]
        own = next((value.kind for value in given if isinstance(value, Cell)), "")
        rows.append([f"{row[0]}{_UNITS[own]}", *row[1:]] if own in _UNITS else row)
    return csv_bytes(header, rows)


def workbook(answers: Sequence[Answer], own_words: Sequence[str] = ()) -> bytes:
    """A sheet for each answer; a long table gets a sheet of its own, where it can be filtered. The user's
    `own_words` stand at the top of the first."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "nan_inf_to_errors": True}) as book:
        pinned_up = {table.title: table for answer in answers for table in answer.pin_ups()}
        for table in pinned_up.values():
            _Sheet(book, table.title).pin_up(table)
        for answer in answers:
            sheet = _Sheet(book, answer.title)
            sheet.text(answer.title, bold=True, font_size=15)
            for line in filter(None, own_words if answer is answers[0] else ()):
                sheet.text(line)
            sheet.text(answer.sentence, bold=True)
            assumed = [f"Assumed: {each.label.lower()} {each.text}." for each in answer.assumed]
            for line in filter(
                None, [answer.whose_figures, answer.method, *answer.warnings, *assumed, answer.from_files()]
            ):
                sheet.text(line)
            key_figures = [figure_table("Key figures", answer.figures)] if answer.figures else []
            for block in (*key_figures, *answer.blocks):
                if isinstance(block, Table) and block.title in pinned_up:
                    continue
                if isinstance(block, Table) and (block.own_sheet or len(block.rows) > 40):
                    _Sheet(book, block.title).table(block.transposed() if block.across else block, alone=True)
                elif isinstance(block, Table):
                    sheet.table(block)
                elif isinstance(block, Notes):
                    sheet.heading(block.title)
                    for line in block.lines:
                        sheet.text(line)
                elif isinstance(block, Prompt):
                    sheet.heading(f"Predict: {block.question}")
                    sheet.text(block.answer)
            if pages := answer.wall_charts():
                _Sheet(book, "Day by day" if answer.pin_ups() else "To pin up").wall_charts(pages)
    return file.getvalue()


class _Sheet:
    def __init__(self, book: xlsxwriter.Workbook, title: str) -> None:
        name = (
            title[:31]
            if not book.get_worksheet_by_name(title[:31])
            else f"{title[:27]} {len(book.worksheets())}"
        )
        self.book, self.sheet, self.row = book, book.add_worksheet(name), 0
        self.styles: dict[tuple[Any, ...], Any] = {}
        self.sheet.set_column(0, 0, 36)
        self.sheet.set_column(1, 200, 17)
        self.sheet.hide_gridlines(2)
        self.sheet.set_landscape()
        self.sheet.fit_to_pages(1, 0)

    def _style(self, **look: Any) -> Any:
        key = tuple(sorted(look.items()))
        if key not in self.styles:
            self.styles[key] = self.book.add_format({"valign": "top", **look})
        return self.styles[key]

    def text(self, text: str, **look: Any) -> None:
        style = self._style(text_wrap=True, **look)
        self.sheet.merge_range(self.row, 0, self.row, 5, "", style)
        self.sheet.write_string(self.row, 0, text, style)
        self.sheet.set_row(self.row, (len(text) // 115 + 1) * 1.45 * look.get("font_size", 11))
        self.row += 1

    def heading(self, title: str) -> None:
        self.row += 1
        self.text(title, bold=True, font_size=12)

    def pin_up(self, table: Table) -> None:
        """In large type. It prints on one page, or with its headings on each if it is too long for that."""
        self.sheet.set_column(0, 0, 26)
        self.sheet.set_column(1, len(table.columns), 20)
        self.sheet.fit_to_pages(1, int(len(table.rows) <= _LINES_A_PAGE))
        self.text(table.title, bold=True, font_size=18)
        ruled = {
            "border": 1,
            "border_color": "#BBBBBB",
            "font_size": 12,
            "text_wrap": True,
            "valign": "vcenter",
        }
        for column, name in enumerate(table.columns):
            self.sheet.write_string(
                self.row,
                column,
                name,
                self._style(**ruled, bold=True, font_color="white", bg_color="#0072B2"),
            )
        self.sheet.repeat_rows(0, self.row)
        self.sheet.freeze_panes(self.row + 1, 1)
        for name, *cells in table.texts():
            self.row += 1
            self.sheet.set_row(self.row, 17 * max([2, *(cell.count("\n") + 1 for cell in cells)]))
            self.sheet.write_string(self.row, 0, name, self._style(**ruled, bold=True))
            for column, cell in enumerate(cells, 1):
                look = {} if cell[:1].isdigit() else {"bg_color": "#EEEEEE", "font_color": "#555555"}
                self.sheet.write_string(self.row, column, cell, self._style(**ruled, **look))

    def wall_charts(self, pages: Sequence[WallChart]) -> None:
        """Each on a printed page of its own, with the hours worked shaded."""
        first, page_ends = len(pages[0].headings), []
        self.sheet.set_column(0, 1, 22)
        self.sheet.set_column(2, first - 1, 9)
        self.sheet.set_column(first, first + 2 * max(len(page.hours) for page in pages), 2.2)
        heading, ruled = (
            self._style(bold=True, bottom=2),
            {"border": 1, "border_color": "#BBBBBB", "font_size": 12},
        )
        for page in pages:
            self.text(page.title, bold=True, font_size=18)
            for column, name in enumerate(page.headings):
                self.sheet.write_string(self.row, column, name, heading)
            for place, hour in enumerate(page.hours):
                self.sheet.merge_range(
                    self.row, first + 2 * place, self.row, first + 2 * place + 1, "", heading
                )
                self.sheet.write_string(self.row, first + 2 * place, hour, heading)
            for cells, worked in page.lines:
                self.row += 1
                self.sheet.set_row(self.row, _LINE_POINTS)
                for column, cell in enumerate(cells):
                    self.sheet.write_string(self.row, column, cell, self._style(**ruled))
                for column, is_on in enumerate(worked, first):
                    shade = {"bg_color": "#0072B2"} if is_on else {}
                    self.sheet.write_blank(self.row, column, None, self._style(**ruled, **shade))
            self.row += 2
            page_ends.append(self.row)
        self.sheet.set_h_pagebreaks(page_ends[:-1])
        # Fitting a sheet to the page would override those breaks, so it is scaled instead.
        width = _POINTS_A_LETTER * (
            2 * 23 + 10 * (first - 2) + 3 * 2 * max(len(page.hours) for page in pages)
        )
        height = _TITLE_POINTS + _LINE_POINTS * (2 + max(len(page.lines) for page in pages))
        scale = min(_PAGE_POINTS[0] / width, _PAGE_POINTS[1] / height, 1)
        self.sheet.set_print_scale(max(math.floor(100 * scale), 10))

    def table(self, table: Table, alone: bool = False) -> None:
        if alone:
            self.sheet.freeze_panes(1, 1)
            if not table.across:
                self.sheet.autofilter(0, 0, len(table.rows), len(table.columns) - 1)
        else:
            self.heading(table.title)
        for column, (name, kind) in enumerate(table.columns.items()):
            align = "left" if kind == "text" else "right"
            style = self._style(
                bold=True, text_wrap=True, font_color="white", bg_color="#0072B2", align=align
            )
            self.sheet.write_string(self.row, column, name, style)
        currency = "".join("\\" + sign for sign in table.currency)
        formats = {
            "share": "0.0%",
            "time": '#,##0.0" s"',
            "money": f"{currency}#,##0.00" if len(currency) < 3 else f"#,##0.00\\ {currency}",
        }
        for cells in table.cells():
            self.row += 1
            for column, cell in enumerate(cells):
                if isinstance(cell.value, str):
                    align = "left" if cell.kind == "text" else "right"
                    self.sheet.write_string(
                        self.row, column, cell.value, self._style(text_wrap=True, align=align)
                    )
                elif cell.value is not None and cell.value == cell.value:
                    plain = "#,##0" if float(cell.value).is_integer() else "#,##0.000"
                    self.sheet.write_number(
                        self.row, column, cell.value, self._style(num_format=formats.get(cell.kind, plain))
                    )
        self.row += 1 + alone
        if table.note:
            self.text(table.note, italic=True)
