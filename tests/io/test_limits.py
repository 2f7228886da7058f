"""Past each stated limit the refusal is quick, and needs little memory."""

import json
import subprocess
import sys
import zipfile

import pytest

from tests.support.files import noise, segy_bytes
from tests.support.tables import TEXTS, workbook

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the cap is Linux's")

SPARE_MEMORY = 250_000_000
UNDER_A_CAP = f"""
import contextlib, io, json, resource, sys, time
from pathlib import Path
import openpyxl
from qdesk.cli.main import run

used = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + {SPARE_MEMORY},) * 2)
outcomes = {{}}
for path in Path(sys.argv[1]).iterdir():
    start = time.process_time()
    with contextlib.redirect_stderr(io.StringIO()) as message:
        status = run(["info", str(path)])
    outcomes[path.name] = status, message.getvalue(), time.process_time() - start
print(json.dumps(outcomes))
"""


def sparse(opening, size):
    def write(path):
        with path.open("wb") as stream:
            stream.write(opening)
            stream.truncate(size)

    return write


def whole(content):
    return lambda path: path.write_bytes(content())


def declaring(path, size):
    """Add a member that the archive's directory says is of this size."""
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("large", "")
        archive.getinfo("large").file_size = size


def project(path, padding=0):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("project.json", b"{}" + b" " * padding)
    return path


def repeated(kind):
    heading, *rows = TEXTS[kind].splitlines(keepends=True)
    return (heading + "".join(rows) * 4000).encode()


ZMAP = b"@top HEADER, GRID, 5\n15, -1.0, , 4, 1\n90000, 90000, 0, 1, 0, 1\n0, 0, 0\n@\n1 2\n"
WIDE = " ".join(["1.5"] * 1001) + "\n"
REVISION_2 = {3501: 0x0200, 3297: ("i", 0x01020304), 3221: ("H", 0)}
CASES = {
    "text": (sparse(repeated("horizon"), 10**9 + 1), "limit for its kind is 1,000,000,000"),
    "memory": (sparse(repeated("horizon"), 10**9), "not enough memory"),
    "wavelet": (sparse(b"time,amplitude\n0,1\n" + b"2,0\n" * 20_000, 10**8), "is 20,000,000"),
    "lines": (whole(lambda: b"trace,time\n1,800\n" + b"\n" * 20_000_000), "20,000,000 lines"),
    "long line": (whole(lambda: repeated("horizon") + b"1," * 10**7), "100,000 characters"),
    "columns": (whole(lambda: WIDE.encode() * 3), "1,000 columns"),
    "curves": (whole(lambda: f"~V\n~A\n{WIDE * 3}".encode()), "1,000 curves"),
    "horizons": (
        whole(lambda: b"horizon,trace,time\n" + b"".join(b"H%d,1,800\n" % n for n in range(1001))),
        "1,000 horizons",
    ),
    "tops": (whole(lambda: repeated("tops")), "1 to 2,000"),
    "Q model": (whole(lambda: repeated("q-model")), "at most 1,000 layers"),
    "layers": (whole(lambda: repeated("layers") + b"A,1,2000,2\n" * 50_000), "20,000 layers"),
    "grid": (whole(lambda: ZMAP), "90,000 by 90,000 nodes"),
    "samples": (
        sparse(
            segy_bytes(noise(), binary=REVISION_2 | {3269: ("i", 10**7 + 1)})[:3600],
            3844 + 4 * 10**7,
        ),
        "10,000,000",
    ),
    "workbook": (lambda x: declaring(workbook(x, TEXTS["tops"]), 10**9 + 1), "unpacks to over"),
    "project": (lambda x: declaring(project(x), 2**32), "4 GiB"),
    "document": (lambda x: project(x, 64 * 2**20), "64 MiB"),
}


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    folder = tmp_path_factory.mktemp("limits")
    for name, (write, _) in CASES.items():
        write(folder / name)
    done = subprocess.run(
        [sys.executable, "-c", UNDER_A_CAP, folder], capture_output=True, text=True, timeout=120
    )
    for path in folder.iterdir():
        path.unlink()
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout.splitlines()[-1])


@pytest.mark.parametrize("name", CASES)
def test_a_file_past_a_limit_is_refused_at_once(outcomes, name):
    status, message, seconds = outcomes[name]
    assert (status, message.count("\n")) == (2, 1)
    assert CASES[name][1] in message
    assert seconds < 3
