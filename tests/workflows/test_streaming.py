import errno
import shutil
import threading
import time
import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from pytest import approx
from threadpoolctl import threadpool_info, threadpool_limits

from qdesk.core import InputError
from qdesk.io.segy import _rewrite
from qdesk.project.settings.attributes import AttributeSettings
from qdesk.workflows.attribute_export import export_attribute
from qdesk.workflows.attributes import AttributeRequest, Calculator
from qdesk.workflows.streaming import MOST_THREADS, Workers, stop_if_cancelled, stream
from tests.support import files, surveys
from tests.support.projects import survey_of
from tests.support.streams import SMALL_CHUNK, names_in, unchanged


@pytest.fixture(autouse=True)
def _small_chunks_and_no_threads_left(monkeypatch):
    monkeypatch.setattr(_rewrite, "_CHUNK_SAMPLES", SMALL_CHUNK)
    yield
    assert not [each for each in threading.enumerate() if each.name.startswith("qdesk-stream")]


@pytest.fixture
def streamed(cube_file, tmp_path):
    def run(process=unchanged, progress=lambda _: None, workers=2, path=cube_file):
        return stream(
            survey_of(path), tmp_path / "out.sgy", process, (), progress, Workers(workers)
        )

    return run


def test_every_chunk_lands_in_its_place_as_progress_rises(streamed, cube_file, tmp_path):
    reports = []
    streamed(progress=reports.append, workers=3)
    assert (tmp_path / "out.sgy").read_bytes() == cube_file.read_bytes()
    assert (reports[0], reports[-1], reports) == (0, 1, sorted(reports))


def test_missing_samples_are_counted_once_over_all_chunks(streamed, tmp_path):
    samples = files.noise(200, 450)
    samples[::10, 5], samples[199, 7] = np.nan, np.inf
    assert streamed(path=files.segy_file(tmp_path / "gaps.sgy", samples)) == 21


def test_threads_work_side_by_side_each_on_one_blas_thread(streamed):
    meeting, blas = threading.Barrier(2, timeout=20), set()

    def process(traces, samples, starts):
        if traces.size > 1:
            meeting.wait()
        blas.update(each["num_threads"] for each in threadpool_info() if each["user_api"] == "blas")
        return samples

    with threadpool_limits(2, "blas"):
        streamed(process)
    assert blas <= {1}


def test_giving_way_leaves_a_thread_idle(cube_file, tmp_path):
    seats = threading.Semaphore(2)

    def process(traces, samples, starts):
        assert seats.acquire(blocking=False)
        time.sleep(0.01)
        seats.release()
        return samples

    workers = Workers(3, give_way=lambda: True)
    stream(survey_of(cube_file), tmp_path / "out.sgy", process, (), lambda _: None, workers)
    assert (tmp_path / "out.sgy").read_bytes() == cube_file.read_bytes()


def test_memory_follows_the_threads_and_not_the_file_or_the_cores(streamed, tmp_path):
    path, threads = files.segy_file(tmp_path / "long.sgy", files.noise(2000, 2000)), set()

    def process(traces, samples, starts):
        threads.add(threading.current_thread().name)
        time.sleep(0.005)
        return samples

    survey_of(path)
    tracemalloc.start()
    streamed(process, workers=500, path=path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert len(threads - {"MainThread"}) <= MOST_THREADS
    assert peak < path.stat().st_size / 4


def test_cancelling_stops_chunks_that_have_begun_and_leaves_the_old_file(streamed, tmp_path):
    (tmp_path / "out.sgy").write_text("old")
    begun = []

    def endless(traces, samples, starts):
        if traces.size > 1:
            begun.append(traces[0])
            for _ in range(2000):
                stop_if_cancelled()
                time.sleep(0.01)
            begun.append("never stopped")
        return samples

    def cancel(_):
        if len(begun) == 2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        streamed(endless, cancel)
    assert sorted(begun) == [0, 39]
    assert (names_in(tmp_path), (tmp_path / "out.sgy").read_text()) == (["out.sgy"], "old")


def test_a_disk_that_fills_midway_is_named_as_the_cause(streamed, tmp_path, monkeypatch):
    def write_at(path, offset, data):
        if offset > 300_000:
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(_rewrite, "write_at", write_at)
    with pytest.raises(InputError, match=r"out\.sgy: the disk is full"):
        streamed()
    assert names_in(tmp_path) == []


def test_too_little_room_is_reported_before_any_work(streamed, tmp_path, monkeypatch):
    usage = shutil.disk_usage(tmp_path)._replace(free=100_000)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: usage)
    with pytest.raises(InputError, match="needs 1 MB, and 0 MB are free"):
        streamed(pytest.fail)
    assert names_in(tmp_path) == []


def smoothed(path, target):
    settings = AttributeSettings().but(name="anomalous-absorption", smoothing=2)
    calculator = Calculator.of(AttributeRequest(survey_of(path).source, settings))
    export_attribute(calculator, target, lambda _: None)
    return calculator, surveys.read(target)


def test_an_attribute_of_gathers_sorted_by_offset_is_that_of_each_gather(tmp_path):
    order = np.arange(72).reshape(6, 12).T.ravel()
    headers = {21: order // 12 + 1, 37: 100 + 100 * (order % 12)}
    path = surveys.write(tmp_path / "in.sgy", surveys.marked_line(0, 72)[order], headers=headers)
    calculator, values = smoothed(path, tmp_path / "out.sgy")
    survey = calculator.survey
    assert survey.gathers.count == 6
    assert values.std() > 0
    for number in range(1, 7):
        line = survey.line(survey.sorted_by.but(number=number))
        whole = np.nan_to_num(calculator.on_run(line, 0, 12))
        assert values[line.traces] == approx(whole, abs=2e-3 * float(values.max()))


def test_traces_with_no_place_in_a_cube_get_a_zero_attribute(tmp_path):
    inlines, crosslines = files.cube_numbers([1, 2, 3], range(1, 21))
    headers = {189: [*inlines, 0, 2], 193: [*crosslines, 0, 5]}
    path = surveys.write(tmp_path / "in.sgy", surveys.marked_line(0, 62), headers=headers)
    _, values = smoothed(path, tmp_path / "out.sgy")
    assert_array_equal(values.any(axis=1), np.arange(62) < 60)
