import os

import numpy as np
import pytest
import segyio
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays
from numpy.testing import assert_allclose, assert_array_equal
from pytest import approx

from qdesk.core import InputError, Section
from qdesk.io.segy import (
    ReadOptions,
    open_seismic,
    preview_headers,
    rewrite_chunk,
    rewriting,
    write_segy,
)
from tests.support.files import noise, segy_bytes, segy_file, text_block, trace_bytes

SAMPLES = noise()
HEADERS = {21: range(6), 71: -10, 109: [0, 4, 8, 2, 0, -4], 181: 123456, 185: 7, 233: 99}


def unchanged(traces, samples, starts):
    return samples


@pytest.fixture
def rewritten(tmp_path):
    def run(content, process=unchanged, notes=(), chunk=6, **options):
        (tmp_path / "in.sgy").write_bytes(content)
        source = open_seismic(tmp_path / "in.sgy", ReadOptions(**options))
        traces = range(source.trace_count)
        with rewriting(source, tmp_path / "out.sgy", notes) as output:
            for first in [*traces[::chunk][::-1], 0]:
                rewrite_chunk(source, output, traces[first : first + chunk], process)
        return tmp_path / "out.sgy"

    return run


@pytest.mark.parametrize(
    "oddity",
    [
        {"code": 1},
        {"code": 6},
        {"extended": [text_block("MORE")], "binary": {3301: 77}},
        {"order": "<", "extensions": 1, "binary": {3501: ("B", 2), 3507: 1}},
    ],
)
def test_a_copy_keeps_every_byte(rewritten, oddity):
    content = segy_bytes(SAMPLES, headers=HEADERS, **oddity)
    assert rewritten(content).read_bytes() == content


@pytest.mark.parametrize(("code", "order"), [(3, ">"), (2, "<"), (5, "<")])
def test_other_formats_become_big_endian_ieee(rewritten, code, order):
    values = SAMPLES.astype(int)
    content = segy_bytes(values, code=code, order=order, headers=HEADERS)
    assert rewritten(content).read_bytes() == segy_bytes(values, headers=HEADERS)


def test_su_becomes_segy_that_segyio_reads(rewritten):
    path = rewritten(trace_bytes(SAMPLES, order="<", interval=2000, headers=HEADERS))
    with segyio.open(path, ignore_geometry=True) as file:
        assert_array_equal(file.trace.raw[:], SAMPLES)
        assert (segyio.dt(file), list(file.attributes(109)[:])) == (2000, HEADERS[109])


def test_processing_gets_stored_samples_and_each_start(rewritten):
    def process(traces, samples, starts):
        assert_array_equal(samples, SAMPLES[traces])
        return np.broadcast_to(starts[:, None] * 1e3, samples.shape)

    path = rewritten(segy_bytes(SAMPLES, headers=HEADERS), process)
    with segyio.open(path, ignore_geometry=True) as file:
        assert_allclose(file.trace.raw[:][:, 0], HEADERS[109])


def test_ibm_output_is_correctly_rounded(rewritten):
    values = (SAMPLES * np.logspace(-33, 33, 50)).astype(np.float32)
    values[0, :2] = 0, np.nan
    path = rewritten(segy_bytes(SAMPLES, code=1), lambda *_: values)
    assert path.read_bytes() == segy_bytes(np.nan_to_num(values), code=1)


@pytest.mark.parametrize(
    ("fault", "options"),
    [({"interval": 0}, {"sample_interval": 0.004}), ({"headers": {117: 9}}, {})],
)
def test_the_interval_that_was_used_is_written(rewritten, fault, options):
    assert rewritten(segy_bytes(SAMPLES, **fault), **options).read_bytes() == segy_bytes(SAMPLES)


@pytest.mark.parametrize("encoding", ["cp037", "ascii"])
@pytest.mark.parametrize(("written", "card"), [(3, 4), (38, 38)])
def test_notes_go_on_a_blank_card_or_the_last_before_the_closing(
    rewritten, encoding, written, card
):
    cards = [*["KEEP"] * written, *[""] * (38 - written), "SEG Y REV1", "END TEXTUAL HEADER"]
    path = rewritten(
        segy_bytes(SAMPLES, text=text_block(*cards, encoding=encoding)), notes=["Q 80"]
    )
    cards[card - 1] = "Q 80"
    assert path.read_bytes()[:3200] == text_block(*cards, encoding=encoding)


@pytest.mark.parametrize("code", [1, 3, 5])
def test_chunks_may_come_in_any_order_and_twice(rewritten, code):
    values = SAMPLES.astype(int)
    rest, trailer = (
        {"headers": HEADERS, "binary": {3501: ("B", 2), 3529: ("i", 1)}},
        text_block("END"),
    )
    content = segy_bytes(values, code=code, **rest) + trailer
    expected = segy_bytes(values, code=1 if code == 1 else 5, **rest) + trailer
    assert rewritten(content, chunk=4).read_bytes() == expected


def test_a_late_chunk_does_not_bring_back_a_file_that_was_given_up(tmp_path):
    source = open_seismic(segy_file(tmp_path / "in.sgy", SAMPLES))
    with pytest.raises(KeyboardInterrupt), rewriting(source, tmp_path / "out.sgy", ()) as output:
        raise KeyboardInterrupt
    with pytest.raises(FileNotFoundError):
        rewrite_chunk(source, output, range(6), unchanged)
    assert [path.name for path in tmp_path.iterdir()] == ["in.sgy"]


def test_the_source_is_never_written_over(tmp_path):
    source = open_seismic(segy_file(tmp_path / "in.sgy", SAMPLES))
    os.link(source.path, tmp_path / "alias")
    with (
        pytest.raises(InputError, match="the input file"),
        rewriting(source, tmp_path / "alias", ()),
    ):
        pass


def test_segyio_reads_a_new_cube(tmp_path):
    x = 600_000.25 + np.arange(6)
    numbers = {"inlines": np.repeat([3, 4], 3), "crosslines": np.tile([7, 8, 9], 2)}
    for name in "ab":
        section = Section(SAMPLES, 0.002, 0.1)
        write_segy(tmp_path / name, section, **numbers, x=x, y=10 * x, notes=["Å – demo"])
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()
    assert preview_headers(tmp_path / "a").text.startswith("C 1 A - demo")
    with segyio.open(tmp_path / "a") as file:
        assert_array_equal(segyio.cube(file), SAMPLES.reshape(2, 3, 50))
        assert (list(file.ilines), list(file.samples[:2])) == ([3, 4], [100, 102])
        assert_allclose(file.attributes(181)[:] / -file.header[0][71], x)


@settings(max_examples=40, derandomize=True, deadline=None, database=None)
@given(
    samples=arrays(
        np.float32,
        array_shapes(min_dims=2, max_dims=2, max_side=9),
        elements=st.floats(width=32, allow_infinity=False),
    ),
    interval=st.sampled_from([0.004, 0.00025, 0.0000625, 0.05]),
    start=st.sampled_from([0, -0.1, 0.0125, 8.0]),
)
def test_a_section_survives_a_round_trip(tmp_path_factory, samples, interval, start):
    path = tmp_path_factory.mktemp("trip") / "line.sgy"
    write_segy(path, Section(samples, interval, start))
    file = open_seismic(path)
    assert_array_equal(file.read(np.arange(len(samples))), samples)
    assert (file.interval, file.start) == approx((interval, start))
