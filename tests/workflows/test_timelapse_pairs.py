import datetime

import numpy as np
import pytest
import segyio
from pytest import approx

from qdesk.core import InputError, Section
from qdesk.io.segy import write_segy
from qdesk.project.document import Project
from qdesk.project.items import Seismic
from qdesk.project.settings.reading import ReadingSettings
from qdesk.workflows.levels import Surface
from qdesk.workflows.survey import source_of
from qdesk.workflows.timelapse.changes import ChangesRequest
from qdesk.workflows.timelapse.exporting import export_pair
from qdesk.workflows.timelapse.pairs import PairRequest
from qdesk.workflows.timelapse.studies import date_in, new_study
from tests.support.lossy_repeats import Repeat
from tests.support.repeats import BASE, TOP, survey

INLINES, CROSSLINES = np.indices((4, 30)).reshape(2, -1) + 10
DELAY = np.where(CROSSLINES >= 25, 0.012, 0)


def request(old, new, top=TOP, base=BASE):
    sources = (source_of(path, ReadingSettings()) for path in (old, new))
    return PairRequest(*sources, Surface(top), Surface(base))


@pytest.fixture
def unlike_cubes(tmp_path):
    """The monitor is coarser, later to start, reversed, sorted backwards and an inline short."""
    write_segy(tmp_path / "a.sgy", survey(traces=120), inlines=INLINES, crosslines=CROSSLINES)
    kept, new = (
        np.arange(119, 29, -1),
        survey(DELAY, traces=120, gain=-2, interval=0.004, start=0.1),
    )
    new = Section(new.samples[kept], new.interval, new.start)
    write_segy(tmp_path / "b.sgy", new, inlines=INLINES[kept], crosslines=CROSSLINES[kept])
    return request(tmp_path / "a.sgy", tmp_path / "b.sgy")


def test_unlike_cubes_are_compared_where_they_overlap_and_the_user_is_told(unlike_cubes):
    changes = ChangesRequest(unlike_cubes, 0.06).run(lambda _: None)
    shifts, told = changes.values["shift"], " ".join(changes.pair.warnings)
    assert np.isnan(shifts[0]).all()
    assert (shifts[1:, :11], shifts[1:, 19:]) == (approx(0, abs=3e-4), approx(0.012, abs=3e-4))
    for words in ("compared at 4 ms", "from 100 to 1600 ms", "share 90 traces", "polarity"):
        assert words in told


def test_the_exported_monitor_has_the_baselines_traces_and_times(unlike_cubes, tmp_path):
    export_pair(unlike_cubes.run(), tmp_path / "matched.sgy", False, lambda _: None)
    with segyio.open(tmp_path / "matched.sgy", ignore_geometry=True) as file:
        found = file.trace.raw[:]
    wanted = survey(DELAY, traces=120).samples
    assert not found[:30].any()
    assert np.std((found - wanted)[30:, 100:750]) < 0.03 * wanted.std()


def test_gathers_are_paired_by_cdp_and_offset(tmp_path):
    cdps, offsets = np.indices((6, 10)).reshape(2, -1) + 1
    kept = np.flatnonzero((cdps > 1) & (offsets > 2))
    write_segy(tmp_path / "a.sgy", survey(), cdps=cdps, offsets=100 * offsets)
    write_segy(
        tmp_path / "b.sgy", survey(traces=40), cdps=cdps[kept], offsets=100 * offsets[kept] + 9
    )
    overlap = request(tmp_path / "a.sgy", tmp_path / "b.sgy").run().overlap
    assert overlap.partners.traces[kept].tolist() == list(range(40))
    assert overlap.traces.tolist() == kept.tolist()


def test_a_renumbered_line_is_paired_by_coordinates_and_one_elsewhere_refused(tmp_path):
    cdps, y = np.arange(1, 61), np.full(60, 6e6)
    for name, first, east in (("a", 0, 0), ("b", 0, 250), ("c", 500, 9000)):
        x = 4e5 + east + 25.0 * cdps
        write_segy(tmp_path / f"{name}.sgy", survey(), cdps=cdps + first, x=x, y=y)
    partners = request(tmp_path / "a.sgy", tmp_path / "b.sgy").run().overlap.partners
    assert partners.traces.tolist() == [-1] * 10 + list(range(50))
    with pytest.raises(InputError, match="no traces in common"):
        request(tmp_path / "a.sgy", tmp_path / "c.sgy").run()


def test_a_new_study_leaves_out_an_unrelated_survey_with_the_same_numbers(tmp_path):
    unrelated = Section(survey().samples[:, ::-1], 0.002)
    project = Project()
    for name, section in (("a", survey()), ("b", unrelated), ("c", survey(0.01, noise=0.5))):
        write_segy(path := tmp_path / f"{name}.sgy", section)
        project = project.with_item(Seismic(id=name, name=name, path=path, fingerprint=""))
    study = new_study(project, project.get(Seismic, "c"))
    assert [each.survey for each in study.vintages] == ["a", "c"]


def test_dates_are_read_from_names():
    assert date_in("il2004_monitor_2011-10") == datetime.date(2011, 10, 1)
    assert date_in("base19940215") == datetime.date(1994, 2, 15)
    assert date_in("line_1999") is None


def test_events_are_later_under_the_sleipner_plume_and_unmoved_beside_it(field_data):
    files = (field_data / f"sleipner/sleipner_{year}.sgy" for year in (1994, 2001))
    changes = ChangesRequest(request(*files, 0.86, 1.11), 0.06).run(lambda _: None)
    shifts = 1000 * changes.values["shift"]
    assert shifts[110:230].min() > 0
    assert np.median(shifts[150:195]) > 25
    assert abs(shifts[np.r_[:90, 260:468]]).max() < 3


def test_a_match_designed_on_no_reflection_is_left_out(tmp_path):
    case = Repeat(beds=(0.8, 0.95), noise=0, traces=5, peak=30, phase=0, gain=1, static=0)
    for name, section in zip(("a.sgy", "b.sgy"), case.surveys(), strict=True):
        write_segy(tmp_path / name, section)
    before, after = request(tmp_path / "a.sgy", tmp_path / "b.sgy", 0.8, 0.95).run().repeatability
    assert after <= 1.5 * before + 1
