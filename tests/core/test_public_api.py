"""The public names are frozen: a change that fails here breaks someone's script."""

import dataclasses
import importlib
import inspect
import re
import subprocess
import sys
from pathlib import Path
from typing import get_args

import pytest

from qdesk.core.compensation import Mode
from qdesk.core.estimation import Method, Shape
from qdesk.core.horizons import Event

GUIDE = Path(__file__).parents[2] / "docs/python.md"
SURFACE = {
    "qdesk.core": {
        "BoolArray": None,
        "FloatArray": None,
        "InputError": None,
        "IntArray": None,
        "Section": (
            "(samples, interval, start=0.0) .trace_count .sample_count .end .times .nyquist"
        ),
    },
    "qdesk.core.attributes": {
        "TimeFrequency": "(frequencies, times, amplitude)",
        "absorption_by_impedance": (
            "(section, *, impedance='low', short=0.2, long=1.0, smoothing=0)"
        ),
        "anomalous_absorption": "(section, *, short=0.2, long=1.0, smoothing=0)",
        "bandwidth": "(section, *, window=0.1)",
        "centroid_frequency": "(section, *, window=0.1)",
        "dominant_frequency": "(section, *, window=0.1)",
        "envelope": "(section)",
        "minimum_phase_inverse_q": (
            "(section, *, window=0.3, separation=0.3, smoothing=24, neighbours=())"
        ),
        "single_frequency": "(section, frequency, *, cycles=2.0)",
        "time_frequency": "(section, trace, *, window=0.1)",
    },
    "qdesk.core.compensation": {
        "AutomaticGain": "()",
        "Clarity": "(times, frequencies, share, power)",
        "Mode": None,
        "applied_gain": "(frequencies, t_star, gain_limit)",
        "automatic_gain": "(clarity, t_star)",
        "measure_clarity": "(patches)",
        "attenuate": "(section, t_star, *, reference_frequency, mode='both')",
        "compensate": "(section, t_star, *, reference_frequency, gain_limit=20.0, mode='both')",
        "layered_t_star": "(times, tops, inverse_q)",
    },
    "qdesk.core.estimation": {
        "CentroidDiagnostic": "(*, frequencies, top, base, centroids, widths)",
        "MatchingDiagnostic": "(*, frequencies, top, base, matched, misfit)",
        "Method": None,
        "OperatorDiagnostic": "(*, frequencies, log_ratio, fit, operator_length)",
        "PeakDiagnostic": "(*, frequencies, top, base, top_fit, base_fit, peaks)",
        "QEstimate": (
            "(*, inverse_q, inverse_q_low, inverse_q_high, reason, band, window, separation, "
            "traces, looks, top, base, log_ratio, fit, warnings, method='spectral-ratio', "
            "diagnostic=None) .profile .resolved .q .q_low .q_high"
        ),
        "QProfile": "(*, positions, inverse_q, inverse_q_low, inverse_q_high, traces)",
        "RatioDiagnostic": "(*, frequencies, deviation)",
        "SfvqmDiagnostic": (
            "(*, frequencies, top, base, centroids, widths, shape, shape_factor, windows)"
        ),
        "Shape": None,
        "estimate_q": (
            "(section, top, base, *, window=None, band=None, taper=0.5, method='spectral-ratio', "
            "shape='measured')"
        ),
    },
    "qdesk.core.horizons": {
        "Cube": "(read, shape, interval, start=0.0)",
        "Event": None,
        "fill_gaps": "(times, *, extend=False)",
        "flatten": "(section, horizon, *, datum=None)",
        "snap": "(section, trace, time, event='peak', *, reach=None)",
        "track": (
            "(section, seeds, *, event='peak', window=None, max_step=None, min_correlation=0.6)"
        ),
        "track_surface": (
            "(cube, picks, *, event='peak', window=None, max_step=None, min_correlation=0.6, "
            "progress=None)"
        ),
    },
    "qdesk.core.inversion": {
        "QLayers": (
            "(*, times, levels, inverse_q, inverse_q_low, inverse_q_high, covariance, t_star, "
            "t_star_error, bands, window, traces, warnings) .resolved"
        ),
        "QVersusOffset": (
            "(*, inverse_q, inverse_q_low, inverse_q_high, reason, band, window, separation, "
            "traces, looks, offsets, apparent, apparent_error, fit, warnings) .resolved .q .q_low"
            " .q_high"
        ),
        "invert_intervals": (
            "(section, levels, *, window=None, band=None, taper=0.5, non_negative=False, "
            "smoothing=0.0)"
        ),
        "q_versus_offset": (
            "(section, offsets, top, base, *, kind='offset', velocities=None, window=None, "
            "band=None, taper=0.5)"
        ),
        "sliding_levels": "(section, *, window=0.4, step=None)",
    },
    "qdesk.core.mapping": {
        "QMap": (
            "(*, inverse_q, inverse_q_low, inverse_q_high, band, window, radius, separation, "
            "warnings) .resolved"
        ),
        "SurfaceSpectra": "(*, band, window, separation, used, cell, warnings) .q_map",
        "measure_surface": "(lines, top, base, *, window=None, taper=0.5)",
    },
    "qdesk.core.modelling": {
        "convolve": "(section, wavelet)",
        "ricker": "(peak_frequency, interval)",
        "sample_reflections": "(times, coefficients, *, interval, sample_count)",
    },
    "qdesk.core.spectra": {
        "Spectrum": "(frequencies, power, noise=None)",
        "dominant_frequency": "(section)",
        "mean_spectrum": "(section, *, window=0.5)",
    },
    "qdesk.core.wells": {
        "minimum_curvature": "(depth, inclination, azimuth, *, at=None)",
        "sonic_time": "(depth, velocity)",
    },
}


def outline(member):
    """A signature without its annotations, then any properties; None for a type or an error."""
    if not (inspect.isfunction(member) or dataclasses.is_dataclass(member)):
        return None
    parameters = inspect.signature(member).parameters.values()
    bare = inspect.Signature(
        [p.replace(annotation=p.empty) for p in parameters if p.name[0] != "_"]
    )
    owners = getattr(member, "__mro__", [member])
    members = {name: x for each in owners for name, x in vars(each).items() if name[0] != "_"}
    properties = [name for name, x in members.items() if isinstance(x, property) or callable(x)]
    return " .".join([str(bare), *properties])


@pytest.mark.parametrize("name", SURFACE)
def test_public_names_and_signatures_stay_as_they_are(name):
    module = importlib.import_module(name)
    assert {key: outline(getattr(module, key)) for key in module.__all__} == SURFACE[name]


def test_the_choices_stay_as_they_are():
    assert get_args(Mode) == ("both", "phase", "amplitude")
    assert get_args(Event) == ("peak", "trough", "zero", "none")
    assert get_args(Method) == (
        "spectral-ratio",
        "centroid",
        "sfvqm",
        "peak",
        "matching",
        "minimum-phase",
    )
    assert get_args(Shape) == ("measured", "ricker", "gaussian", "ormsby", "triangular")


def test_the_guide_lists_every_public_name():
    text = GUIDE.read_text(encoding="utf-8")
    assert [key for names in SURFACE.values() for key in names if f"`{key}`" not in text] == []


def test_the_examples_in_the_guide_run():
    examples = re.findall(r"```python\n(.*?)```", GUIDE.read_text(encoding="utf-8"), re.DOTALL)
    assert examples
    exec("\n".join(examples), {})


def test_importing_the_core_loads_nothing_that_slows_the_launch():
    script = f"import sys, {', '.join(SURFACE)}; print(*sys.modules)"
    command = [sys.executable, "-c", script]
    loaded = subprocess.check_output(command, cwd=GUIDE.parents[1], text=True).split()
    assert not {"scipy.signal", "scipy.ndimage", "scipy.stats", "PySide6"} & set(loaded)
