import csv

import numpy as np
from pytest import approx

from qdesk.export.report.composing import compose
from qdesk.export.tables import render_table
from qdesk.project.items import Seismic
from qdesk.project.view import Extent, View
from tests.support import surveys


def rows(columns):
    return list(csv.reader(render_table(columns).content.decode("utf-8-sig").splitlines()))


def table(project, figure, name, view=None):
    figures = dict(compose(project, view or View()).all_figures())
    return rows(figures[figure].tables[name]())


def test_gaps_are_empty_and_names_cannot_run_as_formulas():
    found = rows({"=1+1 (ms)": [np.nan, -2.5], "Имя": ["@x", 'a,"b"']})
    assert found == [["'=1+1 (ms)", "Имя"], ["", "'@x"], ["-2.5", 'a,"b"']]


def test_the_spectra_table_gives_back_q(project):
    heading, *body = table(project, "Top – Base spectra", "Spectra")
    assert (heading[0], heading[1], heading[-1]) == ("Frequency (Hz)", "Top power (dB)", "Fit (Np)")
    frequency, fit = np.array([(row[0], row[-1]) for row in body if row[-1]], float).T
    top, base = surveys.marker_times()
    q = -np.pi * np.mean(base - top) / np.polyfit(frequency, fit, 1)[0]
    assert q == approx(surveys.Q, rel=0.1)


def test_levels_are_true_times_also_on_a_flattened_section(project):
    seismic = project.all(Seismic)[0]
    project = project.with_item(seismic.but(settings=seismic.settings.but(flatten="horizon-1")))
    heading, *body = table(project, "Top – Base windows", "Levels")
    values = dict(zip(heading, np.array(body, float).T, strict=True))
    base = 1000 * surveys.marker_times()[1]
    assert values["Base (ms)"] == approx(base)
    assert values["Base window from (ms)"] == approx(base - 200)


def test_amplitudes_are_the_files_own_samples_in_view(project, line_file):
    view = View(comparison="before").at_extent(
        "seismic-1", None, Extent(x=(10.5, 13.5), y=(98, 122))
    )
    study = compose(project, view)
    difference = dict(study.all_figures())["Model difference"].tables["Samples in view"]()
    after = dict(study.all_figures())["Model wipe"].tables["Samples in view"]()
    assert list(after)[:2] == ["Two-way time (ms)", "Amplitude at Trace 11"]
    before = np.array(list(after.values())[1:]) - np.array(list(difference.values())[1:])
    assert before == approx(surveys.read(line_file)[10:13, 25:31], abs=1e-4)
