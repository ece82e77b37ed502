"""Files that must be refused in words, within a fixed amount of memory."""

import json
import os
import random
import subprocess
import sys
import zipfile
import zlib

import pytest
import xlsxwriter

from queueing_core.base.limits import MAX_FILE_BYTES, MAX_ROWS, MAX_UNPACKED_BYTES
from tests.support import ROOT

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="RLIMIT_AS is enforced only on Linux")

REFUSALS = {
    "empty.csv": "it is empty",
    "binary.csv": "binary file",
    "long.csv": "2,000,000 rows",
    "heavy.csv": "200 MB",
    "packed.xlsx": "limit of 1 GB",
    "corner.xlsx": "stray cells",
    "cut.xlsx": "damaged",
}
# One process serves every file, since starting it is most of the cost.
_CAPPED = """
import json, resource, sys
resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))
from tests.core.data.exports import run
print(json.dumps([run(path) for path in sys.argv[1:]]))
"""


def write_zeros(path, megabytes):
    """One packed megabyte, repeated, spares the seconds that packing them all would take."""
    packer, zeros, check = zlib.compressobj(wbits=-15), bytes(2**20), 0
    block = packer.compress(zeros) + packer.flush(zlib.Z_FULL_FLUSH)
    for _ in range(megabytes):
        check = zlib.crc32(zeros, check)
    with zipfile.ZipFile(path, "w") as book:
        book.writestr("xl/worksheets/sheet1.xml", block * megabytes + packer.flush())
        (part,) = book.infolist()
        part.compress_type, part.file_size, part.CRC = zipfile.ZIP_DEFLATED, megabytes * 2**20, check


@pytest.fixture(scope="module")
def answers(tmp_path_factory):
    folder = tmp_path_factory.mktemp("limits")
    (folder / "empty.csv").touch()
    (folder / "binary.csv").write_bytes(random.Random(0).randbytes(50_000))
    (folder / "long.csv").write_bytes(b"time,calls\n" + b"8:00,1\n" * (MAX_ROWS + 1000))
    with (folder / "heavy.csv").open("wb") as file:
        file.truncate(MAX_FILE_BYTES + 1)
    write_zeros(folder / "packed.xlsx", MAX_UNPACKED_BYTES // 2**20 + 1)
    with xlsxwriter.Workbook(folder / "corner.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "Arrival")
        sheet.write("XFD1048576", 1)
    (folder / "cut.xlsx").write_bytes((folder / "corner.xlsx").read_bytes()[:2000])
    done = subprocess.run(
        [sys.executable, "-c", _CAPPED, *(folder / name for name in REFUSALS)],
        cwd=ROOT,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},  # each thread reserves address space
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stderr
    return dict(zip(REFUSALS, json.loads(done.stdout), strict=True))


@pytest.mark.parametrize("name", REFUSALS)
def test_a_clear_refusal(name, answers):
    status, printed = answers[name]
    assert status == 2 and name in printed and REFUSALS[name] in printed and printed.count("\n") == 1
