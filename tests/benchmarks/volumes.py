"""Whole files against a copy and the FFT floor: `python -m tests.benchmarks.volumes`.

It needs Linux, and temporary space for twice the largest size. Each command runs as a user would
run it, in a process of its own, whose time is split where it begins to write.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from scipy import fft

from tests.benchmarks.tables import print_table
from tests.support import files, surveys

SAMPLES, CROSSLINES, LINE = 1500, 500, 2000
TRACE_BYTES = 240 + 4 * SAMPLES
FORMATS = {"ieee": 5, "ibm": 1}
HEADINGS = (
    "File",
    "What",
    "Writing, s",
    "Per GB",
    "Starting, s",
    "Writing / target",
    "Both / target",
    "Peak heap, MB",
)
COMMANDS = {
    "`compensate`, one Q": "compensate in.sgy out.sgy --q 80",
    "`compensate`, layers on horizons": "compensate in.sgy out.sgy --q-model layers.csv",
    "`attribute`, envelope": "attribute in.sgy out.sgy --name envelope",
}


def write_cube(path, inlines, code):
    """One inline of thin beds, repeated under new line numbers."""
    samples = surveys.marked_line(0, CROSSLINES, SAMPLES)
    content = files.segy_bytes(samples, code=code, headers={193: np.arange(1, CROSSLINES + 1)})
    words = np.frombuffer(content[3600:], ">i4").reshape(CROSSLINES, -1).copy()
    with path.open("wb") as stream:
        stream.write(content[:3600])
        for inline in range(inlines):
            words[:, 188 // 4] = inline + 1
            stream.write(words.data)
        stream.flush()
        os.fsync(stream.fileno())


def write_model(folder, inlines):
    """Two folded horizons that are picked on every trace."""
    inline, crossline = np.divmod(np.arange(inlines * CROSSLINES), CROSSLINES)
    for name, times in zip(("top", "base"), surveys.marker_times(CROSSLINES), strict=True):
        milliseconds = 1000 * times[crossline] + 20 * np.sin(inline / 50)
        table = np.column_stack([inline + 1, crossline + 1, milliseconds])
        header = "inline,crossline,time_ms"
        np.savetxt(folder / f"{name}.csv", table, "%d,%d,%.1f", header=header, comments="")
    (folder / "layers.csv").write_text("top,q\n0,120\ntop.csv,60\nbase.csv,100\n")


def copy_seconds(folder):
    """Synced to the disk, as the commands' output is."""
    start = time.perf_counter()
    with shutil.copyfile(folder / "in.sgy", folder / "out.sgy").open("ab") as stream:
        os.fsync(stream.fileno())
    took = time.perf_counter() - start
    (folder / "out.sgy").unlink()
    return took


def floor_seconds(traces):
    """On one core, a line at a time, scaled up from the median of 25 lines."""
    line, took = files.noise(LINE, SAMPLES), []
    for _ in range(25):
        start = time.perf_counter()
        fft.irfft(fft.rfft(line, 2000), 2000)
        took.append(time.perf_counter() - start)
    return np.median(took) * traces / LINE


def heap_bytes(pid):
    """Anonymous memory in use, which leaves out the pages of mapped files."""
    lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    return sum(1024 * int(line.split()[1]) for line in lines if line.startswith("RssAnon"))


def run(folder, arguments):
    """A command's seconds, those of them before it began to write, and its largest heap."""
    command, heap, before = [sys.executable, "-m", "qdesk", *arguments], 0, None
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])}
    start = time.perf_counter()
    with subprocess.Popen(command, cwd=folder, env=environment, stdout=subprocess.DEVNULL) as child:
        while child.poll() is None:
            heap = max(heap, heap_bytes(child.pid))
            if before is None and any(folder.glob(".qdesk-*")):
                before = time.perf_counter() - start
            time.sleep(0.01)
    took = time.perf_counter() - start
    assert child.returncode == 0, arguments
    (folder / "out.sgy").unlink()
    return took, before or 0, heap


def rows(folder, gigabytes, code, flags):
    inlines = max(round(gigabytes * 1e9 / (TRACE_BYTES * CROSSLINES)), 2)
    write_cube(folder / "in.sgy", inlines, code)
    write_model(folder, inlines)
    size = (folder / "in.sgy").stat().st_size / 1e9
    # The first copy also pays for memory that the system has not used before.
    copy, floor = min(copy_seconds(folder) for _ in range(2)), floor_seconds(inlines * CROSSLINES)
    target = 2 * (copy + floor)

    def row(what, took, *rest):
        return f"{size:.1f} GB", what, f"{took:.1f}", f"{took / size:.1f}", *(rest or [""] * 4)

    yield row("Copy", copy)
    yield row("FFT floor", floor)
    yield row("Target: 2 × (copy + floor)", target)
    for what, command in COMMANDS.items():
        took, before, heap = run(folder, command.split() + flags)
        ratios = (f"{seconds / target:.2f}" for seconds in (took - before, took))
        yield row(what, took - before, f"{before:.1f}", *ratios, f"{heap / 1e6:.0f}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=float, nargs="+", default=[0.5, 5], metavar="GB")
    parser.add_argument("--format", choices=FORMATS, default="ieee")
    parser.add_argument("--workers", metavar="N")
    given = parser.parse_args()
    flags = ["--workers", given.workers] if given.workers else []
    table = [HEADINGS]
    for gigabytes in given.sizes:
        with tempfile.TemporaryDirectory() as folder:
            table += rows(Path(folder), gigabytes, FORMATS[given.format], flags)
    print_table(f"{given.format.upper()} samples", table)


if __name__ == "__main__":
    main()
