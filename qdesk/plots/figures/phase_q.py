"""The figure of a tie's phase Q."""

import numpy as np

from qdesk.plots.figures.figure import Columns, Figure, Pane, joined
from qdesk.plots.tie import phase_q as plots
from qdesk.project.declaration import MS
from qdesk.project.settings.phase_q import PhaseMap
from qdesk.workflows.tie.phase_q import PhaseQResult, phase_q_sentence


def phase_q_figure(name: str, result: PhaseQResult, shown: PhaseMap = "mismatch") -> Figure:
    scan, pair = result.scan, result.estimate.measured

    def scanned() -> Columns:
        qs, references = np.meshgrid(scan.qs, scan.references, indexing="ij")
        maps = {x.label: scan.maps[key].ravel() * x.scale for key, x in plots.MAPS.items()}
        return {"Q": qs.ravel(), "Reference frequency (Hz)": references.ravel(), **maps}

    def spectra() -> Columns:
        phases = plots.phase_differences(result).items()
        return {
            "Frequency (Hz)": pair.deep.frequencies,
            "Shallow amplitude": abs(pair.shallow.spectrum),
            "Deep amplitude": abs(pair.deep.spectrum),
            **{f"{label} phase difference (°)": phase for label, phase in phases},
        }

    def wavelets() -> Columns:
        times = pair.deep.times * MS
        return {"Time (ms)": times, "Shallow": pair.shallow.wavelet, "Deep": pair.deep.wavelet}

    panes = (
        Pane.of(plots.wavelets_plot(result), 0.19),
        Pane.of(plots.spectra_plot(result), 0.13),
        Pane.of(plots.difference_plot(result), 0.21),
        Pane.of(plots.scan_plot(result, shown), 0.3),
    )
    tables = {"Scan": scanned, "Spectra": spectra, "Wavelets": wavelets}
    return Figure(joined(name, "Phase Q"), panes, phase_q_sentence(result), tables)
