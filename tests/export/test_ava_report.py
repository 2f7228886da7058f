"""AVA on the demo's storage site, and in its report."""

import json

import numpy as np
from pytest import approx

from qdesk.export.report.document import Illustration, Table
from qdesk.export.report.study import Study
from qdesk.export.report.timelapse.ava import ava_extras, ava_section
from qdesk.project.items import Timelapse
from qdesk.project.view import View
from qdesk.workflows.timelapse.ava import AvaRequest


def test_the_plume_shows_in_the_sum_and_the_pressure_in_the_difference(demo_folder, demo_project):
    truth = json.loads((demo_folder / "truth.json").read_text())["timelapse"]["vintages"][-1]
    plume = np.array(truth["co2_saturation"]) > 0.2
    raised = np.array(truth["pressure_rise_mpa"]) > 0.7 * max(truth["pressure_rise_mpa"])
    ava = AvaRequest.of(demo_project, demo_project.all(Timelapse)[1]).run()
    fluid, shear = ava.change("fluid", 2), ava.change("shear", 2)
    assert fluid[plume].mean() < -10 * abs(fluid[raised].mean())
    assert shear[raised].mean() < -3 * abs(shear[plume].mean())
    assert (ava.classes(2)[plume] == 3).all()
    assert ava.scale == approx(4730, rel=0.05)  # the peak of the demo's wavelet at that depth


def test_a_study_of_gathers_has_a_section_and_one_of_stacks_none(demo_project):
    study, (stacks, gathers) = (
        Study(demo_project, View(), lambda _: None),
        demo_project.all(Timelapse),
    )
    assert ava_section(study, stacks) == ava_extras(study, stacks) == []
    blocks = {type(each): each for each in ava_section(study, gathers)}
    assert [row[1] for row in blocks[Table].rows] == ["861 of 861"] * 3
    assert len(blocks[Illustration].figure.tables["AVA"]()["Change in gradient"]) == 861
    assert len(ava_extras(study, gathers)) == 3
