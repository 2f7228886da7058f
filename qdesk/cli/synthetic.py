"""`qdesk synthetic`."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import click

from qdesk.cli.options import FILE, check_output, flags_for, force_flag, json_flag, settings_from
from qdesk.cli.output import flag, progress_line, report
from qdesk.cli.wells.reading import well_flags, well_from
from qdesk.cli.wells.timing import FILES, file_flags, with_files
from qdesk.core import InputError, Section
from qdesk.io.errors import Doubt
from qdesk.io.kinds import is_kind
from qdesk.project.declaration import MS
from qdesk.project.items import PseudoWell
from qdesk.project.settings.modelling import METHODS, SyntheticSettings
from qdesk.project.settings.rocks import RockSettings, SubstitutionSettings
from qdesk.workflows.modelling.exporting import write_synthetic
from qdesk.workflows.modelling.items import layers_from
from qdesk.workflows.modelling.models import Ground
from qdesk.workflows.modelling.plans import Plan, SyntheticRequest
from qdesk.workflows.modelling.pulses import pulse_from
from qdesk.workflows.wells.qlogs import QLogRequest

_ONLY_FOR_LOGS = (
    *FILES,
    "substitute",
    "block",
    "overburden_q",
    *RockSettings.model_fields,
)


@click.command()
@click.argument("source", metavar="WELL", type=FILE)
@click.argument("target_file", metavar="OUT.sgy", type=FILE)
@flags_for(SyntheticSettings, skip=("wedge",))
@click.option("--wavelet-file", type=FILE, metavar="FILE", help="Times and amplitudes, or SEG-Y.")
@file_flags
@click.option(
    "--substitute",
    type=click.Choice(["brine", "oil", "gas", "co2"]),
    help="Put this fluid in the reservoir rock, within --target if that is given.",
)
@force_flag
@json_flag
@flags_for(RockSettings)
@well_flags
def synthetic(source: Path, target_file: Path, force: bool, as_json: bool, **flags: Any) -> None:
    """Model a trace or a gather with Q, and write it as SEG-Y.

    WELL is a file of logs, or a table of layers with columns thickness, vp and density, and
    optionally vs, qp and qs. Depths are in m.
    """
    wavelet_file = flags["wavelet_file"]
    if bool(wavelet_file) != (flags["wavelet"] == "extracted") and flags["wavelet"]:
        raise InputError("--wavelet extracted and --wavelet-file go only with each other.")
    given = flags | {"wavelet": "extracted"} if wavelet_file else flags
    settings = settings_from(SyntheticSettings(), given)
    inputs = source, wavelet_file, flags["checkshot"], flags["deviation"]
    check_output(target_file, list(filter(None, inputs)), force=force)
    ground, doubts = _ground(source, flags)
    pulse = pulse_from(wavelet_file) if wavelet_file else None
    plan = SyntheticRequest(ground, settings, pulse).plan()
    with progress_line("Modelling") as progress:
        section = write_synthetic(target_file, source.name, plan, progress)
    report(*_description(plan, section, target_file), [*doubts, *plan.warnings], as_json=as_json)


def _ground(source: Path, flags: Mapping[str, Any]) -> tuple[Ground, list[Doubt]]:
    if is_kind(source, "layers"):
        if idle := [flag(name) for name in _ONLY_FOR_LOGS if flags.get(name) is not None]:
            raise InputError(
                f"{idle[0]} goes only with logs, and {source.name} is a table of layers."
            )
        return layers_from(source), []
    well, found = well_from(source, flags)
    well, more = with_files(well, flags)
    well, pseudo = well.but(settings=settings_from(RockSettings(), flags)), None
    if fluid := flags["substitute"]:
        change = SubstitutionSettings(fluid=fluid, depths=flags["target"])
        pseudo = PseudoWell(id="pseudo", name=well.name, well=well.id, settings=change)
    return QLogRequest(well, pseudo=pseudo), [*found, *more]


def _description(plan: Plan, section: Section, path: Path) -> tuple[dict[str, Any], dict[str, str]]:
    earth, method = plan.model.earth, plan.settings.method
    first, last = (earth.times[[1, -1]] * MS).tolist()
    loss, positions = float(earth.t_star[-1] / earth.times[-1]), plan.positions.tolist()
    values = {
        "output": str(path),
        "method": method,
        "traces": section.trace_count,
        "samples": section.sample_count,
        "interval_ms": section.interval * MS,
        "layers": earth.layer_count,
        "top_ms": first,
        "base_ms": last,
        "inverse_q_mean": loss,
        "reference_frequency_hz": plan.dispersion.reference_frequency,
        "target_m": plan.target,
        "target_ms": (plan.bed_times * MS).tolist(),
        "angles_deg": positions if method == "reflectivity" else None,
        "offsets_m": positions if method == "rays" else None,
    }
    reach = {"reflectivity": "0 to {:g} degrees at {:,.0f} m", "rays": "0 to {:,.0f} m of offset"}
    count = f"{section.trace_count:,} trace{'s' * (section.trace_count > 1)}"
    samples = f"{section.sample_count:,} samples at {section.interval * MS:g} ms"
    table = {
        "Written": f"{path}, {count} of {samples}",
        "Method": METHODS[method],
        "Gather": reach.get(method, "").format(positions[-1], plan.target[0]),
        "Layers": f"{earth.layer_count:,}, reflecting from {first:,.0f} to {last:,.0f} ms",
        "Mean Q": f"{1 / loss:,.0f}, by travel time from the surface" if loss else "No loss",
    }
    return values, table
