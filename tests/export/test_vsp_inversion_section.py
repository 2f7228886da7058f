from pytest import approx

from qdesk.export.report.document import Paragraph, Table
from qdesk.export.report.study import Study
from qdesk.export.report.vsp.inversion import inversion_extras, inversion_section
from qdesk.project.document import Project
from qdesk.project.view import View
from tests.support.walkaways import OFFSETS, TERMS, Walkaway, vsp_for


def test_the_section_has_the_terms_or_says_why_not(tmp_path):
    vsp = vsp_for(Walkaway().write(tmp_path / "a.sgy", OFFSETS[::11]))
    study = Study(Project(items=(vsp,)), View(), lambda _: None)
    (table,) = (x for x in inversion_section(study, vsp) if isinstance(x, Table))
    assert table.rows[4][0] == "918–1,162 m"
    assert float(table.rows[4][5].split(" ± ")[0]) == approx(TERMS[3, 4], abs=0.005)
    assert len(inversion_extras(study, vsp)) == 4

    hopeless = vsp.but(inversion=vsp.inversion.but(band=(200, 220)))
    said = inversion_section(study, hopeless)[-1]
    assert isinstance(said, Paragraph)
    assert "between 200 and 220 Hz" in said.text
    assert not inversion_extras(study, hopeless)
