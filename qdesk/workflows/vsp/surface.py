"""Where a VSP's depth zero lies."""

from qdesk.project.items import Well
from qdesk.workflows.wells.paths import WellPath, land_height


def surface_height(well: Well, elevation: float | None) -> float:
    """Above sea level, m: the VSP's `elevation`, or else the best that its well tells."""
    site = well.site
    if elevation is not None:
        return elevation
    if site.water_depth:
        return 0.0
    if site.ground_level is not None:
        return max(site.ground_level, 0.0)  # offshore, headers often give the sea bed here
    return site.seismic_datum or land_height(site, WellPath.of(well))
