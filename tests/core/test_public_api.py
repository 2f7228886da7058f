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
from qdesk.core.rockphysics import Defects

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
        "attenuate": (
            "(section, t_star, *, reference_frequency, mode='both', flat_loss=None, stretch=None)"
        ),
        "compensate": (
            "(section, t_star, *, reference_frequency, gain_limit=20.0, mode='both', "
            "flat_loss=None, stretch=None)"
        ),
        "undo_compensation": (
            "(section, t_star, *, reference_frequency, gain_limit=20.0, mode='both', "
            "flat_loss=None, stretch=None)"
        ),
        "EventChange": "(shift, amplitude_ratio, lags, waveform)",
        "RayPaths": "(zero_offset_times, lengthening, stretch)",
        "angle_paths": "(times, angles)",
        "converted_inverse_q": "(inverse_qp, inverse_qs, vp_vs)",
        "follow_event": "(reference, versions, level)",
        "offset_paths": "(times, offsets, velocity, gradient=0.0, *, corrected=True)",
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
            "diagnostic=None, well=None) .profile .resolved .q .q_low .q_high"
        ),
        "QProfile": "(*, positions, inverse_q, inverse_q_low, inverse_q_high, traces)",
        "RatioDiagnostic": "(*, frequencies, deviation)",
        "SfvqmDiagnostic": (
            "(*, frequencies, top, base, centroids, widths, shape, shape_factor, windows)"
        ),
        "Shape": None,
        "WellLog": "(times, impedance, trace)",
        "WellMatch": "(shares, shifts)",
        "estimate_q": (
            "(section, top, base, *, window=None, band=None, taper=0.5, method='spectral-ratio', "
            "shape='measured', well=None)"
        ),
    },
    "qdesk.core.scattering": {
        "Decay": "(gamma, kappa) .inverse_q .flux",
        "Envelopes": None,
        "Wave": None,
        "fit_flux": "(frequencies, flux, time)",
        "localisation_flux": "(earth, frequencies, *, wave='p')",
        "permuted_flux": (
            "(earth, frequencies, *, wave='p', angle=0.0, count=100, seed=0, progress=None)"
        ),
        "synthetic_q": (
            "(earth, top, base, *, window, band, taper=0.5, method='spectral-ratio', "
            "shape='measured', colour=False)"
        ),
        "thin_bed_inverse_q": "(fluctuation, thickness, wavelength)",
        "transmitted_flux": "(earth, frequencies, *, wave='p', angle=0.0)",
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
        "Dispersion": "(model='kjartansson', reference_frequency=30.0) .slowness",
        "DispersionModel": None,
        "Earth": (
            "(thickness, vp, vs, density, inverse_qp=0.0, inverse_qs=0.0, overburden=False) "
            ".layer_count .tops .times .t_star .elastic .layer_at"
        ),
        "Leg": "(time, angle)",
        "Modes": None,
        "Rays": "(slowness, time, t_star, spreading, incidence, down, up)",
        "Response": None,
        "butterworth": "(low, high, interval, *, slopes=(18.0, 72.0))",
        "convolve": "(section, wavelet)",
        "gaussian": "(peak_frequency, deviation, interval)",
        "minimum_phase": "(wavelet)",
        "normal_response": (
            "(earth, frequencies, *, dispersion=Dispersion(model='kjartansson', "
            "reference_frequency=30.0), multiples=True, transmission_loss=True)"
        ),
        "normal_trace": (
            "(earth, wavelet, *, interval, sample_count, start=0.0, "
            "dispersion=Dispersion(model='kjartansson', reference_frequency=30.0), "
            "multiples=True, transmission_loss=True)"
        ),
        "ormsby": "(corners, interval)",
        "plane_wave_gather": (
            "(earth, wavelet, slowness, *, interval, sample_count, start=0.0, "
            "dispersion=Dispersion(model='kjartansson', reference_frequency=30.0), modes='pp', "
            "shifts=0.0)"
        ),
        "plane_wave_response": (
            "(earth, frequencies, slowness, *, dispersion=Dispersion(model='kjartansson', "
            "reference_frequency=30.0), flux=False)"
        ),
        "ray_gather": (
            "(earth, wavelet, offsets, *, interval, sample_count, start=0.0, "
            "dispersion=Dispersion(model='kjartansson', reference_frequency=30.0), "
            "transmission_loss=True, flat=False, mute=None)"
        ),
        "ricker": "(peak_frequency, interval)",
        "rotate_phase": "(wavelet, angle)",
        "sample_reflections": "(times, coefficients, *, interval, sample_count)",
        "trace_rays": ("(earth, offsets, *, reflector=None, receiver=0.0, source=0.0, modes='pp')"),
        "upscale": "(earth, thickness)",
        "zoeppritz": "(upper, lower, slowness, *, flux=False)",
    },
    "qdesk.core.rockphysics": {
        "MILLIDARCY": None,
        "MINERALS": None,
        "Defects": None,
        "Elastic": (
            "(vp, vs, density) .p_modulus .shear_modulus .bulk_modulus .lame_lambda "
            ".poisson_ratio .p_impedance .s_impedance .vp_vs"
        ),
        "Fluid": "(bulk_modulus, density)",
        "Frame": "(dry_modulus, mineral_modulus, porosity, shear_modulus=0.0)",
        "Mineral": "(bulk_modulus, shear_modulus, density) .p_modulus",
        "Relaxation": "(relaxed, unrelaxed) .peak .modulus .constant_inverse_q",
        "Saturations": (
            "(*, lower, lower_range, upper, upper_range, peak_saturation, peak_inverse_q)"
        ),
        "Values": None,
        "share_of_peak": "(frequency, critical_frequency)",
        "archie_saturation": "(resistivity, water_resistivity, porosity, *, a=1.0, m=2.0, n=2.0)",
        "brine": "(temperature, pressure, salinity)",
        "brine_resistivity": "(temperature, salinity)",
        "brine_viscosity": "(temperature, salinity)",
        "carbon_dioxide": "(temperature, pressure)",
        "consolidated_frame": "(mineral, porosity, consolidation=10.0)",
        "critical_patch_size": "(diffusivity, frequency)",
        "density_porosity": "(density, mineral_density, fluid_density)",
        "diffusivity": "(permeability, fluid_modulus, porosity, viscosity)",
        "drain": "(p_modulus, mineral, fluid_modulus, porosity, *, shear_modulus=nan)",
        "gardner_density": "(vp)",
        "gas": "(temperature, pressure, gravity=0.6)",
        "greenberg_castagna": "(vp, fractions)",
        "mix_fluids": "(water, other, water_saturation)",
        "mix_minerals": "(minerals, fractions)",
        "oil": "(temperature, pressure, api, *, gas_oil_ratio=0.0, gas_gravity=0.6)",
        "patchy_relaxation": (
            "(frame, brine_modulus, hydrocarbon_modulus, water_saturation, *, "
            "irreducible_saturation=0.1)"
        ),
        "sample_thickness": "(depths)",
        "saturate": "(frame, fluid_modulus)",
        "saturations_from_attenuation": (
            "(inverse_q, frame, brine_modulus, hydrocarbon_modulus, *, inverse_q_range=None, "
            "irreducible_saturation=0.1)"
        ),
        "shale_volume": "(gamma_ray, clean, shale, *, stieber=False)",
        "shear_attenuation": "(wet_inverse_qp, modulus_ratio, *, defects='aligned')",
        "timur_saturation": "(porosity, permeability)",
        "wet_relaxation": "(depths, frame, brine_modulus, *, window=38.0)",
    },
    "qdesk.core.spectra": {
        "Spectrum": "(frequencies, power, noise=None)",
        "dominant_frequency": "(section)",
        "mean_spectrum": "(section, *, window=0.5)",
    },
    "qdesk.core.tie": {
        "TieScan": "(lags, predictability) .by_trace",
        "WaveletFit": (
            "(wavelet, interval, shift, phase, shift_error, intercept_error, predictability, "
            "averaging, bandwidth, frequencies, spectrum, coherence, weights) .times .nmse "
            ".phase_error"
        ),
        "average_wavelet": "(fits)",
        "chance_predictability": (
            "(reflectivity, section, window, *, length, max_shift, searches=1.0)"
        ),
        "extract_wavelet": "(reflectivity, section, window, *, length, max_shift, trace=0)",
        "reflectivity_in_time": "(time, impedance, *, interval, sample_count, start=0.0)",
        "scan_predictability": "(reflectivity, section, window, *, length, max_shift)",
        "statistical_bandwidth": "(section, times, *, window, length)",
        "PhaseQ": (
            "(*, inverse_q, inverse_q_low, inverse_q_high, reason, reference_frequency, "
            "times, start, measured) .resolved .compensated .predicted .scan .q .q_low "
            ".q_high"
        ),
        "WaveletPair": (
            "(shallow, deep) .weights .centre_frequency .phase_difference .phase_difference_error"
        ),
        "estimate_phase_q": (
            "(reflectivity, section, shallow, deep, *, length, max_shift, start=0.0)"
        ),
    },
    "qdesk.core.wells": {
        "minimum_curvature": "(depth, inclination, azimuth, *, at=None)",
        "sonic_time": "(depth, velocity)",
        "DriftFit": None,
        "DriftQ": (
            "(*, inverse_q, inverse_q_low, inverse_q_high, reason='', first=0, last=0, "
            "drift=nan, duration=0.0, pick_error=nan) .resolved .q .q_low .q_high"
        ),
        "despike": "(depth, values, *, thickness=0.6, size=0.15)",
        "dispersion_drift": "(t_star, *, sonic_frequency=10000.0, seismic_frequency=30.0)",
        "smooth_drift": "(depth, drift, length)",
        "stray_levels": "(sonic_time, drift)",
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
    assert get_args(Defects) == ("aligned", "planar", "isotropic")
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
