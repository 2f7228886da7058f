"""Files written by other programs. Skipped unless QDESK_FIELD_DATA is set."""

import numpy as np
import pytest
import segyio
from numpy.testing import assert_allclose, assert_array_equal

from qdesk.core import InputError
from qdesk.io.horizons import read_horizons
from qdesk.io.segy import open_seismic
from qdesk.io.table import parse_table
from qdesk.io.text import read_text

UNREADABLE = {"Format4lsb.sgy", "Format4msb.sgy", "interval-neg-bin-neg-trace.sgy", "text.sgy"}
BEYOND_SEGYIO = ("Format7", "Format15", "rotated-small-rev2", "stanzas-unknown", "trace-header-ext")


def test_samples_match_segyio_wherever_it_can_read_them(field_data):
    for path in field_data.rglob("*.s*gy"):
        if path.name in UNREADABLE:
            with pytest.raises(InputError):
                open_seismic(path)
            continue
        file = open_seismic(path)
        samples = file.read(np.arange(file.trace_count))
        if not path.name.startswith(BEYOND_SEGYIO):
            endian = "little" if "little" in file.format_name else "big"
            with segyio.open(path, ignore_geometry=True, endian=endian) as reference:
                expected = reference.trace.raw[:].astype(np.float32).reshape(samples.shape)
            assert_allclose(samples, expected, rtol=0, atol=1e-37, err_msg=path.name)


@pytest.mark.parametrize(
    ("name", "grid", "domain", "doubts"),
    [
        ("f3/f3_crop.sgy", (23, 18), "time", 0),
        ("formats/segy/ex1_missing_traces_75x71x26.segy", (75, 71), "time", 0),
        ("formats/segy/shot-gather.sgy", None, "time", 0),
        ("penobscot/penobscot_xl1155.sgy", None, "time", 0),
        ("volve/volve10r12-full-twt-arb.sgy", None, "time", 0),
        ("volve/volve10r12-full-z-il10117sub.sgy", None, "depth", 1),
        ("gathers/gom_cdp_nmo.su", None, "time", 0),
        ("volve/volve_15_9_19A_gather.sgy", None, "time", 1),
    ],
)
def test_field_surveys_are_understood(field_data, name, grid, domain, doubts):
    file = open_seismic(field_data / name)
    shape = file.geometry.grid and file.geometry.grid.traces.shape
    assert (shape, file.domain, len(file.doubts)) == (grid, domain, doubts)


def test_every_export_of_one_horizon_agrees(field_data):
    folder = field_data / "horizons"
    (full,) = read_horizons(folder / "Segment_XY-and-ILXL_Multi-line-header.dat").horizons
    for path in folder.glob("Segment*"):
        (horizon,) = read_horizons(path).horizons
        if "NULL" in path.name:
            assert len(horizon) == 825
            continue
        assert_allclose(horizon.times, full.times, atol=1e-5)
        if horizon.inlines is not None:
            assert_array_equal(horizon.crosslines, full.crosslines)
        if horizon.x is not None:
            assert_allclose(horizon.x, full.x, atol=0.02)


def test_a_survey_written_as_comments_two_to_a_line_is_read(field_data):
    depth, *_ = parse_table(read_text(field_data / "poseidon/Torosa1_dev.txt")).columns
    assert depth.numbers()[:3].tolist() == [499.2, 579.8, 635.7]
    assert np.all(np.diff(depth.numbers()) >= 0)
