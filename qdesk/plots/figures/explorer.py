"""The rock-physics explorer as a figure."""

from qdesk.plots import explorer
from qdesk.plots.figures.figure import Columns, Figure, Pane, joined
from qdesk.project.settings.rocks import GPA
from qdesk.workflows.wells.explorer import Exploration


def explorer_figure(name: str, found: Exploration) -> Figure:
    def by_saturation() -> Columns:
        changed = {
            f"Peak 1/Q, {each.label.lower()} 10% {way}": curve
            for each in found.sensitivities
            for way, curve in zip(("lower", "higher"), each.curves, strict=True)
        }
        return {
            "Water saturation": found.saturations,
            "Relaxed P modulus (GPa)": found.by_saturation.relaxed * GPA,
            "Unrelaxed P modulus (GPa)": found.by_saturation.unrelaxed * GPA,
            "Peak 1/Q": found.by_saturation.peak,
            f"1/Q at {found.in_use['frequency']:g} Hz": found.inverse_q_at_frequency,
            **changed,
        }

    def by_frequency() -> Columns:
        return {
            "Frequency (Hz)": found.frequencies,
            "P modulus (GPa)": found.modulus_by_frequency * GPA,
            "1/Q": found.inverse_q_by_frequency,
        }

    panes = (
        Pane.of(explorer.loss_by_saturation(found), 0.36),
        Pane.of(explorer.modulus_by_saturation(found), 0.2),
        Pane.of(explorer.loss_by_frequency(found), 0.2),
        Pane.of(explorer.modulus_by_frequency(found), 0.2),
    )
    return Figure(
        joined(name, "Rock physics"),
        panes,
        joined(found.measured.text if found.measured else "", found.verdict or found.scales),
        {"Against saturation": by_saturation, "Against frequency": by_frequency},
    )
