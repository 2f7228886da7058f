import os
from contextlib import suppress

import numpy as np
import pytest
import segyio
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from pytest import approx

from qdesk.core import InputError
from qdesk.io.errors import NeedsSettingError
from qdesk.io.segy import ReadOptions, open_seismic, preview_headers
from tests.support.files import cube_numbers, noise, segy_bytes, text_block, trace_bytes

SAMPLES = noise()
REVISION_2 = {3501: ("B", 2)}


@pytest.fixture
def opened(tmp_path):
    def open_bytes(content, **options):
        (tmp_path / "line.sgy").write_bytes(content)
        return open_seismic(tmp_path / "line.sgy", ReadOptions(**options))

    return open_bytes


def everything(file):
    return file.read(np.arange(file.trace_count))


def doubted(file):
    return [doubt.settings for doubt in file.doubts]


@pytest.mark.parametrize("order", "><")
@pytest.mark.parametrize("code", [1, 2, 3, 5, 6, 7, 8, 9, 10, 11, 12, 15, 16])
def test_every_sample_format_is_read_in_both_byte_orders(opened, code, order):
    values = np.arange(200).reshape(4, 50) - (0 if code >= 10 else 100)
    assert_array_equal(everything(opened(segy_bytes(values, code=code, order=order))), values)


def test_ibm_floats_of_every_size_match_segyio(opened):
    file = opened(segy_bytes(SAMPLES * np.logspace(-33, 33, 50), code=1))
    with segyio.open(file.path, ignore_geometry=True) as reference:
        assert_array_equal(everything(file), reference.trace.raw[:])


@pytest.mark.parametrize("order", "><")
@pytest.mark.parametrize("length", [50, 1028], ids=["plain", "same in both orders"])
def test_su_is_read_in_both_byte_orders(opened, order, length):
    samples = noise(samples=length)
    file = opened(trace_bytes(samples, order=order))
    assert file.format_name.startswith("SU")
    assert_array_equal(everything(file), samples)


END_TEXT = b"((SEG: EndText))".ljust(3200)
ODDITIES = {
    "counted text headers": {"extended": [text_block(), bytes(3200)]},
    "open-ended text headers": {"extended": [text_block(), END_TEXT], "binary": {3505: -1}},
    "uncounted text headers": {"extended": [text_block()], "binary": {3505: 0}},
    "junk text header count": {"binary": {3505: 1}},
    "extensions, 2.0": {"extensions": 2, "binary": {**REVISION_2, 3507: ("i", 2)}},
    "extensions, 2.1": {"extensions": 1, "binary": {**REVISION_2, 3507: 1}},
    "junk in new fields": {"binary": {3269: ("i", 7), 3273: ("d", 9.0), 3507: 3, 3529: ("i", 1)}},
    "junk in revision 2": {"binary": {**REVISION_2, 3269: ("i", 7), 3507: 3, 3521: ("Q", 4000)}},
    "no count in the binary header": {"binary": {3221: 0}},
    "no count on the traces": {"headers": {115: 0}},
    "stale count on the traces": {"headers": {115: 462}},
    "assorted counts on the traces": {"headers": {115: [50, 0, 48, 50, 7, 50]}},
    "no interval in the binary header": {"binary": {3217: 0}},
    "negative interval on the traces": {"headers": {117: -25000}},
    "junk time scalar": {"headers": {215: 777}},
}


@pytest.mark.parametrize("oddity", ODDITIES)
def test_an_odd_file_reads_as_a_clean_one(opened, oddity):
    file = opened(segy_bytes(SAMPLES, **ODDITIES[oddity]))
    assert_array_equal(everything(file), SAMPLES)
    assert (file.interval, file.start, file.doubts) == (0.004, 0, ())


@pytest.mark.parametrize("length", [40_000, 70_000])
def test_long_traces_are_read(opened, length):
    binary = {**REVISION_2, 3269: ("i", length)} if length > 2**16 else {}
    assert opened(segy_bytes(noise(2, length), binary=binary)).sample_count == length


def test_the_obsolete_format_is_refused_by_name(opened):
    with pytest.raises(InputError, match="fixed point with gain"):
        opened(segy_bytes(SAMPLES, binary={3225: 4}))


@pytest.mark.parametrize(
    ("fault", "setting", "value"),
    [({"interval": 0}, "sample_interval", 0.004), ({"binary": {3225: 0}}, "sample_format", "ieee")],
)
def test_what_no_header_gives_is_asked_for(opened, fault, setting, value):
    content = segy_bytes(SAMPLES, **fault)
    with pytest.raises(NeedsSettingError) as caught:
        opened(content)
    assert caught.value.setting == setting
    assert_array_equal(everything(opened(content, **{setting: value})), SAMPLES)


def test_intervals_in_conflict_are_doubted(opened):
    file = opened(segy_bytes(SAMPLES, headers={117: 2000}))
    assert (file.interval, doubted(file)) == (0.004, [("sample_interval",)])


@pytest.mark.parametrize(("code", "label", "truth"), [(5, 1, "ieee"), (1, 5, "ibm")])
def test_mislabelled_floats_are_doubted_and_can_be_overruled(opened, code, label, truth):
    samples = noise(40, 50)
    assert not opened(segy_bytes(samples, code=code)).doubts
    content = segy_bytes(samples, code=code, binary={3225: label})
    assert doubted(opened(content)) == [("sample_format",)]
    assert_allclose(everything(opened(content, sample_format=truth)), samples, rtol=1e-6)


def test_each_trace_keeps_its_own_delay(opened):
    headers = {109: [-8, 0, 120], 215: [0, 0, -10]}
    file = opened(segy_bytes(SAMPLES[:3], headers=headers))
    expected = np.zeros((3, 55))
    for row, first in enumerate([0, 2, 5]):
        expected[row, first : first + 50] = SAMPLES[row]
    assert file.start == approx(-0.008)
    assert_array_equal(everything(file), expected)


def test_a_delay_between_samples_is_interpolated(opened):
    delays = np.array([0, 1, 6, 47])
    times = 0.004 * np.arange(100)
    wave = np.sin(2 * np.pi * 60 * (times + delays[:, None] / 1e3))
    file = opened(segy_bytes(wave, headers={109: delays}))
    assert_allclose(everything(file)[:, 22:90], np.tile(wave[0, 22:90], (4, 1)), atol=3e-3)


@pytest.mark.parametrize("delays", [0, [0, 1, 6, 47, 300, 8]])
@pytest.mark.parametrize("part", [np.s_[30:31], np.s_[3:40:7], np.s_[::-2], np.s_[-2:], np.s_[5:5]])
def test_a_part_is_that_part_of_the_whole(opened, delays, part):
    file = opened(segy_bytes(SAMPLES, headers={109: delays}))
    result = file.read(np.array([4, -1, 1]), part)
    assert_allclose(result[::2], everything(file)[[4, 1], part], atol=1e-3)
    assert not result[1].any()


def test_a_junk_delay_does_not_stretch_the_axis(opened):
    file = opened(segy_bytes(SAMPLES, headers={109: [0, 0, 30000, 0, 0, 0], 215: 10000}))
    assert file.sample_count == 50
    assert "trace 3" in file.doubts[0].message


def test_nan_stays_and_overflow_becomes_nan(opened):
    file = opened(segy_bytes([[np.nan, np.inf, 1e300, 2]], code=6))
    assert_array_equal(everything(file), [[np.nan, np.nan, np.nan, 2]])
    assert_array_equal(everything(opened(segy_bytes([[1e70, 2]], code=1))), [[np.nan, 2]])


@pytest.mark.parametrize(
    ("card", "domain"),
    [
        ("Depth min: -4502.00 max: -2.00", "depth"),
        ("SAMPLE INTERVAL: 5 M", "depth"),
        ("SAMPLE INTERVAL: 4 MS", "time"),
        ("KIRCHHOFF PSDM, WATER DEPTH 90 M", "time"),
        ("DEPTH DOMAIN IMAGE STRETCHED TO TIME", "time"),
    ],
)
def test_depth_is_guessed_only_from_a_plain_statement(opened, card, domain):
    file = opened(segy_bytes(SAMPLES, text=text_block(card)))
    assert (file.domain, doubted(file)) == (domain, [("domain",)] if domain == "depth" else [])


@pytest.mark.parametrize("missing", [1, 200, 430])
@pytest.mark.parametrize("content", [segy_bytes(SAMPLES), trace_bytes(SAMPLES)], ids=["segy", "su"])
def test_a_file_cut_short_gives_its_whole_traces(opened, content, missing):
    file = opened(content[:-missing])
    assert_array_equal(everything(file), SAMPLES[:5])
    assert "cut short inside trace 6" in file.doubts[0].message


@pytest.mark.parametrize("stated", [25, 49, 51, 160, 60_000])
def test_a_wrong_count_is_put_right_from_the_traces(opened, stated):
    file = opened(segy_bytes(SAMPLES, binary={3221: ("H", stated)}))
    assert_array_equal(everything(file), SAMPLES)
    assert "binary header gives" in file.doubts[0].message


@pytest.mark.parametrize("stated", [49, 51, 70])
@pytest.mark.parametrize("on_traces", [True, False])
def test_a_wrong_count_everywhere_does_not_pass_as_cut_short(opened, stated, on_traces):
    with pytest.raises(InputError, match="not of that length"):
        opened(segy_bytes(SAMPLES, binary={3221: stated}, headers={115: stated * on_traces}))


@pytest.mark.parametrize("lengths", [(50, 50, 50, 40), (50, 60, 40, 50), (50, 80, 80, 80)])
def test_traces_of_varying_length_are_refused(opened, lengths):
    with pytest.raises(InputError, match="vary in length"):
        opened(segy_bytes([noise(1, length)[0] for length in lengths]))


@pytest.mark.skipif(os.name != "posix", reason="elsewhere a mapped file cannot shrink")
def test_a_file_that_shrinks_is_an_error_not_a_crash(opened):
    file = opened(segy_bytes(noise(100, 500)))
    os.truncate(file.path, 4000)
    with pytest.raises(InputError, match="shrunk"):
        everything(file)


@pytest.mark.parametrize("encoding", ["cp037", "ascii"])
def test_headers_can_be_previewed_without_an_interval(tmp_path, encoding):
    text = text_block("LINE 12", encoding=encoding)
    (tmp_path / "a").write_bytes(segy_bytes(SAMPLES, interval=0, text=text, headers={221: 7}))
    preview = preview_headers(tmp_path / "a")
    assert preview.text.splitlines()[::39] == ["C 1 LINE 12", "C40"]
    assert {field.byte: field.values for field in preview.fields} == {
        1: tuple(trace + 1 for trace in preview.traces),
        115: (50,) * 5,
        221: (7,) * 5,
    }


INLINES, CROSSLINES = cube_numbers([1, 2], [5, 6, 7])
CUBE = segy_bytes(SAMPLES, code=1, headers={189: INLINES, 193: CROSSLINES}, binary=REVISION_2)


@settings(max_examples=250, derandomize=True, deadline=None, database=None)
@given(
    changes=st.lists(st.tuples(st.integers(3200, 4600), st.integers(0, 255)), max_size=60),
    size=st.none() | st.integers(0, len(CUBE)),
)
def test_a_damaged_file_is_read_or_refused_but_never_crashes(tmp_path_factory, changes, size):
    content = bytearray(CUBE)
    for offset, value in changes:
        content[offset] = value
    path = tmp_path_factory.mktemp("damaged") / "cube.sgy"
    path.write_bytes(content[:size])
    with suppress(InputError):
        assert everything(open_seismic(path)).size < 1_000_000
