"""A file's bytes as grids of text, whatever its format, encoding or separator."""

import codecs
import csv
import io
import json
import re
import subprocess
import sys
import time
import zipfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv as arrow_csv

from queueing_core.base import work
from queueing_core.base.errors import InputError
from queueing_core.base.limits import MAX_CELLS, MAX_COLUMNS, MAX_FILE_BYTES, MAX_ROWS, MAX_UNPACKED_BYTES
from queueing_core.data import workbook_worker
from queueing_core.data.encodings import guess_encoding
from queueing_core.data.layouts import cells_of_lines

_MOST_LINES = MAX_ROWS + 100  # titles and totals are not rows of data
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"), (codecs.BOM_UTF8, "utf-8-sig"),
)  # fmt: skip
_SAVE_AS = "save it as CSV or xlsx"


@dataclass(frozen=True, eq=False)
class Grid:
    """Cells as text, indexed by the row number that a spreadsheet would show. `remarks` say what was
    mended. Cells that were `merged` across have their row and their first and last columns, from 0."""

    file: str
    sheet: str
    cells: pd.DataFrame
    separator: str = ","
    hidden: bool = False
    remarks: tuple[str, ...] = ()
    merged: tuple[tuple[int, int, int], ...] = ()


def read_file(name: str, content: bytes) -> list[Grid]:
    if len(content) > MAX_FILE_BYTES:
        raise InputError(
            name, ..., f"it is past the limit of {MAX_FILE_BYTES // 2**20} MB; split it by month or queue"
        )
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        grids = [
            Grid(
                name,
                sheet["name"],
                _cells(name, sheet["text"].encode(errors="replace"), ","),
                hidden=sheet["hidden"],
                remarks=tuple(sheet["remarks"]),
                merged=tuple(map(tuple, sheet["merged"])),
            )
            for sheet in _workbook_sheets(name, content)
        ]
    else:
        text = _as_utf8(name, content)
        if text.count(b"\r") != text.count(b"\r\n"):
            text = re.sub(rb"\r\r?\n|\r", b"\n", text)
        if (lines := cells_of_lines(text)) is not None:
            if len(lines) > _MOST_LINES:
                raise _too_large(name)
            return [Grid(name, "", lines)]
        separator = _separator(text)
        text, remarks = _without_stray_quotes(text, separator)
        grids = (
            [Grid(name, "", _cells(name, text, separator), separator, remarks=remarks)]
            if text.strip()
            else []
        )
    if not grids:
        raise InputError(name, ..., "it is empty; choose a file with a row for each customer or period")
    return grids


def _too_large(name: str) -> InputError:
    limits = f"{MAX_ROWS:,} rows, {MAX_COLUMNS} columns or {MAX_CELLS:,} cells"
    return InputError(name, ..., f"it is past the limit of {limits}; delete stray cells, or split it")


def _workbook_sheets(name: str, content: bytes) -> list[dict[str, Any]]:
    unreadable = InputError(name, ..., f"it is not a workbook, or is damaged or has a password; {_SAVE_AS}")
    if content.startswith(b"PK"):
        try:
            unpacked = sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(content)).infolist())
        except (zipfile.BadZipFile, ValueError, NotImplementedError):
            raise unreadable from None
        if unpacked > MAX_UNPACKED_BYTES:
            raise InputError(
                name, ..., f"it unpacks to {unpacked / 2**30:.1f} GB, past the limit of 1 GB; split it"
            )
    command = [sys.executable, "-P", workbook_worker.__file__, str(_MOST_LINES), str(MAX_CELLS)]
    try:
        done = _run_watched(command, content, seconds=300)
    except subprocess.TimeoutExpired:
        raise _too_large(name) from None
    if done.returncode:
        out_of_memory = re.search(rb"memory allocation|MemoryError|capacity overflow", done.stderr)
        raise (
            _too_large(name)
            if out_of_memory or done.returncode in (workbook_worker.TOO_LARGE, -9)
            else unreadable
        )
    return json.loads(done.stdout)


def _run_watched(command: list[str], given: bytes, seconds: float) -> subprocess.CompletedProcess[bytes]:
    """Like `subprocess.run`, but the process ends when the work is cancelled."""
    pipe, deadline = subprocess.PIPE, time.monotonic() + seconds
    with (
        ThreadPoolExecutor(1) as pool,
        subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe) as process,
    ):
        talk = pool.submit(process.communicate, given)
        try:
            while not wait([talk], timeout=0.1).done:
                work.check()
                if time.monotonic() > deadline:
                    raise subprocess.TimeoutExpired(command, seconds)
        finally:
            process.kill()
            output, errors = talk.result()
    return subprocess.CompletedProcess(command, process.returncode, output, errors)


def _as_utf8(name: str, content: bytes) -> bytes:
    head = content[:4096]
    encoding = next((encoding for mark, encoding in _MARKS if content.startswith(mark)), None)
    if (
        not encoding
        and max(head[::2].count(0), head[1::2].count(0))
        > len(head) / 3
        > min(head[::2].count(0), head[1::2].count(0)) * 10
    ):
        encoding = "utf-16-be" if head[::2].count(0) > head[1::2].count(0) else "utf-16-le"
    start = head.decode(encoding or "latin-1", "replace")
    if len(re.findall(r"[\0-\x08\x0e-\x19]", start)) > 2 + len(start) / 50 or start.startswith("%PDF"):
        raise InputError(name, ..., f"it is a binary file, not a table; {_SAVE_AS}")
    if re.match(r"\s*(<[!?a-zA-Z][^>]*>\s*<|[\[{]\s*[\[{\"])", start):
        raise InputError(name, ..., f"it holds HTML, XML or JSON, not a table; {_SAVE_AS}")
    if encoding or not content.isascii():
        content = content.decode(encoding or guess_encoding(content), "replace").encode()
    return content.replace(b"\0", b"").rstrip(b"\x1a")


def _sample_rows(text: bytes, separator: str) -> list[list[str]]:
    lines = io.StringIO(text[:100_000].decode(errors="ignore"), newline=None)
    return list(csv.reader(islice(lines, 300), delimiter=separator, skipinitialspace=True))


def _separator(text: bytes) -> str:
    """The one that cuts the most lines into the same number of cells, outside quotation marks. A comma may
    be a decimal mark, so it comes last among equals."""
    if declared := re.match(rb'"?sep=([,;|\t:])', text):
        return declared[1].decode()
    lines = re.sub(rb'"[^"]*"', b"", text[:100_000]).splitlines()[:300]
    if len(lines) < 2:  # all within one pair of them
        lines = text[:100_000].splitlines()[:300]

    def agreement(separator: str) -> float:
        cuts = Counter(filter(None, (line.count(separator.encode()) for line in lines)))
        most = max((rows * count**0.1 for count, rows in cuts.items()), default=0)
        return most * (0.9 if separator == "," else 1)

    return max("\t;|,", key=agreement)


def _without_stray_quotes(text: bytes, separator: str) -> tuple[bytes, tuple[str, ...]]:
    """A quotation mark that is never closed would swallow the rows after it.

    A line with an odd number of them may instead begin a cell of several lines. It is a stray if the line
    is a whole row already, and so are those that it would swallow.
    """
    if b'"' not in text:
        return text, ()
    signs = np.frombuffer(text, np.uint8)
    ends = np.append(np.flatnonzero(signs == ord("\n")), len(text))
    quotes = np.flatnonzero(signs == ord('"'))
    odd = np.flatnonzero(np.bincount(np.searchsorted(ends, quotes)) % 2).tolist()
    if not odd:
        return text, ()
    cells = 1 + np.bincount(
        np.searchsorted(ends, np.flatnonzero(signs == ord(separator))), minlength=len(ends)
    )
    is_row = cells >= max(Counter(map(len, _sample_rows(text, separator))).most_common(1)[0][0], 2)
    strays, place = [], 0
    while place < len(odd):
        line, closing = odd[place], odd[place + 1] if place + 1 < len(odd) else None
        if closing is None or (is_row[line] and is_row[line + 1 : closing + 1].mean() > 0.8):
            strays.append(line)
            place += 1
        else:
            place += 2
    if not strays:
        return text, ()
    last_of_line = quotes[np.searchsorted(quotes, ends[strays]) - 1]
    lines = ", ".join(str(line + 1) for line in strays[:12])
    return np.delete(signs, last_of_line).tobytes(), (
        f"a quotation mark that is never closed is ignored in line {lines}",
    )


def _even_cells(text: bytes, separator: str, width: int, lines: int) -> pd.DataFrame | None:
    """Ten times quicker than pandas, but only for a file whose every line is one row of the same width."""
    if b' "' in text or not width:  # Arrow takes a quotation mark after a space as part of the cell
        return None
    names = [str(place) for place in range(width)]
    try:
        table = arrow_csv.read_csv(
            pa.BufferReader(text),
            arrow_csv.ReadOptions(column_names=names, use_threads=False),
            arrow_csv.ParseOptions(delimiter=separator, newlines_in_values=True, ignore_empty_lines=False),
            arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, pa.large_string())),
        )
    except pa.ArrowInvalid:
        return None
    if len(table) != lines or text.count(b'"') % 2:
        return None
    columns = {place: pd.array(pc.ascii_ltrim(table[place], " "), dtype="str") for place in range(width)}
    return pd.DataFrame(columns).set_axis(range(1, lines + 1))


def _cells(name: str, text: bytes, separator: str) -> pd.DataFrame:
    text = text.rstrip(b"\r\n" + separator.encode()) + b"\n"
    lines, quoting = text.count(b"\n"), csv.QUOTE_MINIMAL
    width = max(map(len, _sample_rows(text, separator))) + 1
    for attempt in range(8):
        if lines > _MOST_LINES or width > MAX_COLUMNS + 1 or lines * width > MAX_CELLS:
            raise _too_large(name)
        if not attempt and (cells := _even_cells(text, separator, width - 1, lines)) is not None:
            return cells
        reader = pd.read_csv(
            io.BytesIO(text), sep=separator, names=range(width), index_col=False, dtype="str",
            na_filter=False, skip_blank_lines=False, skipinitialspace=True, quoting=quoting,
            chunksize=100_000,
        )  # fmt: skip
        try:
            chunks = []
            for chunk in reader:
                chunks.append(chunk)
                work.report(chunk.index[-1] / lines if len(chunk) else 1.0)
            cells = pd.concat(chunks).fillna("")
            return cells.set_axis(cells.index + 1)
        except pd.errors.ParserError as error:
            if wider := re.search(r"saw (\d+)", str(error)):
                width = max(int(wider[1]), min(2 * width, MAX_COLUMNS))
            else:  # a quotation mark that is never closed
                quoting = csv.QUOTE_NONE
    raise InputError(name, ..., f"its rows do not form a table; {_SAVE_AS}")
