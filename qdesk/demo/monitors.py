"""Repeat surveys over the storage site, each as a small cube and as angle gathers on its bins.

The reservoir's reflections are exact plane-wave coefficients. Those above and below it are the
earth's own, and vary with angle as a small step in the porosity of wet rock does.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from qdesk.core import BoolArray, FloatArray, Section
from qdesk.core import rockphysics as rp
from qdesk.core.compensation import attenuate, layered_t_star
from qdesk.core.modelling import sample_reflections, zoeppritz
from qdesk.demo import earth, storage, survey
from qdesk.demo.storage import VINTAGES, Beds, Vintage
from qdesk.io.segy import write_segy
from qdesk.project.declaration import MS

_Spectra = NDArray[np.complexfloating]
INLINES, CROSSLINES, BIN = np.arange(1, 22), np.arange(101, 142), 75.0
ANGLES = np.array([2, 9, 16, 23, 30])
CUBES = tuple(f"storage_{x.date.year}.sgy" for x in VINTAGES)
GATHERS = tuple(f"storage_{x.date.year}_angles.sgy" for x in VINTAGES)
_START = earth.CREST - 14 * BIN
_INTERVAL, _MODELLED = 0.004, 450
_CUBE_SAMPLES, _GATHER_SAMPLES = slice(0, 376), slice(125, 341)
_FREQUENCIES = fft.rfftfreq(_MODELLED, _INTERVAL)
_NOISE = 0.03  # of the baseline's RMS
_SEED = 1996


def layout() -> survey.Bins:
    return survey.bins(INLINES, CROSSLINES, _START, BIN)


def write_surveys(folder: Path, beds: Beds, notes: Sequence[str]) -> None:
    inlines, crosslines, along, across = layout()
    x, y = survey.coordinates(along, across)
    bins = {"inlines": inlines, "crosslines": crosslines, "x": x, "y": y}
    spread = {name: np.repeat(values, ANGLES.size) for name, values in bins.items()}
    spread |= {"cdps": np.repeat(np.arange(1, x.size + 1), ANGLES.size)}
    spread |= {"offsets": np.tile(ANGLES, x.size)}
    site, rng = _Site.of(beds), np.random.default_rng(_SEED)
    noise = _NOISE * fft.irfft(site.above * _wavelet(VINTAGES[0])).std()
    for vintage, cube, gathers in zip(VINTAGES, CUBES, GATHERS, strict=True):
        signal = fft.irfft(site.spectra(vintage) * _wavelet(vintage))
        traces = 1e4 * vintage.gain * (signal + noise * _hiss(rng, signal.shape))
        stack = Section(traces[:, 0, _CUBE_SAMPLES], _INTERVAL)
        write_segy(folder / cube, stack, notes=notes, **bins)  # type: ignore[arg-type]
        angles = traces[:, 1:, _GATHER_SAMPLES].reshape(x.size * ANGLES.size, -1)
        write_segy(
            folder / gathers,
            Section(angles, _INTERVAL, _GATHER_SAMPLES.start * _INTERVAL),
            notes=[*notes, "ANGLE GATHERS: THE OFFSET IS THE ANGLE OF INCIDENCE IN DEGREES"],
            **spread,  # type: ignore[arg-type]
        )


def true_values(beds: Beds) -> dict[str, object]:
    """Maps are lists with one value for each bin, in the order of the cubes' traces."""
    _, _, x, y = layout()

    def bin_at(along: float, across: float) -> dict[str, int]:
        nearest = np.hypot(x - along, y - across).argmin()
        return {"inline": int(layout()[0][nearest]), "crossline": int(layout()[1][nearest])}

    def of(vintage: Vintage, cube: str, gathers: str) -> dict[str, object]:
        saturation, rise = vintage.saturations(x, y), vintage.pressure_rises(x, y)
        delay = beds.times(beds.changed(saturation, rise), x, y) - beds.times(beds.rock, x, y)
        return {
            "date": vintage.date.isoformat(),
            "cube": cube,
            "gathers": gathers,
            "gain": vintage.gain,
            "peak_hz": vintage.peak_frequency,
            "phase_degrees": vintage.phase,
            "static_ms": vintage.static * MS,
            "co2_saturation": saturation.round(3).tolist(),
            "pressure_rise_mpa": (rise / 1e6).round(2).tolist(),
            "inverse_q_change": beds.loss(saturation).round(4).tolist(),
            "time_shift_ms": (delay[:, -1] * MS).round(2).tolist(),
        }

    return {
        "zone": storage.SAND.name,
        "pore_pressure_mpa": storage.PORE_PRESSURE / 1e6,
        "confining_pressure_mpa": storage.CONFINING_PRESSURE / 1e6,
        "stress_exponent": storage.STRESS_EXPONENT,
        "plume": bin_at(*storage.PLUME),
        "pressure_rise": bin_at(*storage.INJECTOR),
        "vintages": [of(*each) for each in zip(VINTAGES, CUBES, GATHERS, strict=True)],
    }


@dataclass(frozen=True, eq=False)
class _Site:
    """What injection leaves alone."""

    beds: Beds
    above: _Spectra
    """The spectrum of the reflections above the logged beds at each bin."""
    below: _Spectra
    t_star: FloatArray
    """Down to each edge of the logged beds."""

    @classmethod
    def of(cls, beds: Beds) -> "_Site":
        _, _, x, y = layout()
        times, coefficients = earth.reflections(x, y)
        edges, layers = beds.times(beds.rock, x, y), [list(a) for a in earth.attenuation(x, y)]
        t_star = layered_t_star(_INTERVAL * np.arange(_MODELLED), *layers)

        def spectra(chosen: BoolArray) -> _Spectra:
            some = chosen.any(axis=0)
            spikes = sample_reflections(
                times[:, some],
                (coefficients * chosen)[:, some],
                interval=_INTERVAL,
                sample_count=_MODELLED,
            )
            faded = attenuate(spikes, t_star, reference_frequency=survey.PEAK_FREQUENCY)
            return np.asarray(fft.rfft(faded.samples))

        # The end of the record is left empty, so that nothing delayed wraps round to its start.
        deeper = (times > edges[:, -1:]) & (times < 0.9 * _MODELLED * _INTERVAL)
        return cls(
            beds, spectra(times < edges[:, :1]), spectra(deeper), layered_t_star(edges, *layers)
        )

    def spectra(self, vintage: Vintage) -> _Spectra:
        """Of the reflections, `(bin, angle, frequency)`, with normal incidence first."""
        beds, (_, _, x, y) = self.beds, layout()
        saturation = vintage.saturations(x, y)
        rock = beds.changed(saturation, vintage.pressure_rises(x, y))
        before, times = beds.times(beds.rock, x, y), beds.times(rock, x, y)
        losses = np.diff(before) * beds.in_sand * beds.loss(saturation)[:, None]
        added = np.pad(losses.cumsum(axis=1), ((0, 0), (1, 0)))
        cap = rp.Elastic(*(a[: beds.in_sand.argmax()].mean() for a in vars(beds.rock).values()))
        slowness = np.sin(np.radians([0, *ANGLES])) / cap.vp
        upper, lower = (
            rp.Elastic(*(a[:, None, part] for a in vars(rock).values()))
            for part in (slice(-1), slice(1, None))
        )
        exact = zoeppritz(upper, lower, slowness[:, None]).reflected.pp.astype(np.complex64)
        inside = exact @ _passage(times, self.t_star + added)[:, 1:-1]
        around = self.above + self.below * _passage((times - before)[:, -1], added[:, -1])
        tighter = rp.Elastic(cap.vp * 1.012, cap.vs * 1.02, cap.density * 1.008)
        wet = zoeppritz(cap, tighter, slowness).reflected.pp.real
        return np.asarray(inside + around[:, None] * (wet / wet[0])[:, None])


def _passage(delay: FloatArray, t_star: FloatArray) -> _Spectra:
    """The filter of a delay and of constant Q, with frequency as a new last axis."""
    f = _FREQUENCIES.astype(np.float32)
    lead = 2 * f * np.log(f.clip(1e-3) / np.float32(survey.PEAK_FREQUENCY))
    delay, t_star = (a[..., None].astype(np.float32) for a in (delay, t_star))
    phase = lead * t_star - 2 * np.pi * f * delay
    return np.asarray(np.exp(-np.pi * f * t_star) * (np.cos(phase) + 1j * np.sin(phase)))


def _wavelet(vintage: Vintage) -> _Spectra:
    """The spectrum of a Ricker wavelet of unit peak, turned and delayed."""
    squared = (_FREQUENCIES / vintage.peak_frequency) ** 2
    size = squared * np.exp(-squared)
    turn = np.radians(vintage.phase) - 2 * np.pi * _FREQUENCIES * vintage.static
    return np.asarray(size / fft.irfft(size)[0] * np.exp(1j * turn))


def _hiss(rng: np.random.Generator, shape: tuple[int, ...]) -> FloatArray:
    """Noise of unit RMS, strongest in the signal's band."""
    colour = 1 + 2 * np.exp(-(((_FREQUENCIES - 25) / 20) ** 2))
    noise = fft.irfft(fft.rfft(rng.standard_normal(shape, np.float32)) * colour.astype(np.float32))
    return np.asarray(noise / noise.std())
