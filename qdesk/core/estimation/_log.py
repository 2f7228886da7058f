"""A well's impedance, and its reflectivity in the windows of an estimate."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import fft

from qdesk.core._arrays import ComplexArray, FloatArray
from qdesk.core._errors import InputError
from qdesk.core._section import Section
from qdesk.core.spectra.internal import Taper, cut_windows
from qdesk.core.tie import reflectivity_in_time

_MARGIN = 32  # samples beyond each end of the log
_LEAST_LOGGED = 0.9  # of a window
_LONGEST_GAP = 0.004  # s between samples that still counts as logged
_LONGEST_LOG = 30.0  # s
_FEATURELESS = 1e-9


@dataclass(frozen=True, eq=False)
class WellLog:
    """The beds at one trace of a section, from a well.

    Parameters
    ----------
    times
        Two-way time of each log sample, s, rising. An error of up to 40 ms is found and removed.
    impedance
        In any unit; NaN where it was not logged.
    trace
        Index of the section's trace nearest to the well.
    """

    times: FloatArray
    impedance: FloatArray
    trace: int

    def __post_init__(self) -> None:
        times, impedance = (np.asarray(x, np.float64) for x in (self.times, self.impedance))
        if times.ndim != 1 or times.shape != impedance.shape:
            raise InputError("A well's log needs one time for each impedance.")
        known = np.isfinite(times + impedance) & (impedance > 0)
        times, impedance = times[known], impedance[known]
        if times.size < 2 or (np.diff(times) < 0).any() or times[0] == times[-1]:
            raise InputError("A well's log needs impedances above zero, at times that rise.")
        if times[-1] - times[0] > _LONGEST_LOG:
            raise InputError(f"The well's log spans {np.ptp(times):,.0f} s. Give its times in s.")
        object.__setattr__(self, "times", times)
        object.__setattr__(self, "impedance", impedance)


def check_logged(well: WellLog, name: str, centre: float, taper: Taper) -> None:
    """Refuse a window that the log does not fill."""
    first, last = centre - taper.duration / 2, centre + taper.duration / 2
    steps, inside = np.diff(well.times), np.diff(well.times.clip(first, last))
    logged = steps <= max(_LONGEST_GAP, 3 * float(np.median(steps[steps > 0])))
    window = f"The {name} window, at {first * 1e3:.0f} to {last * 1e3:.0f} ms,"
    way_out = "Move or shorten it, or measure without the well."
    if inside.sum() < _LEAST_LOGGED * taper.duration:
        span = f"{well.times[0] * 1e3:.0f} to {well.times[-1] * 1e3:.0f} ms"
        raise InputError(f"{window} reaches outside the well's logs, at {span}. {way_out}")
    if (share := inside[logged].sum() / taper.duration) < _LEAST_LOGGED:
        raise InputError(f"{window} is only {share:.0%} logged in the well. {way_out}")
    if np.ptp(np.log(well.impedance[1:][inside > 0])) < _FEATURELESS:
        raise InputError(f"{window} has no beds in the well: its impedance is constant. {way_out}")


def log_spectra(well: WellLog, centres: FloatArray, taper: Taper) -> ComplexArray:
    """The spectrum of the reflectivity in a window at each centre, one to a row."""
    rows = np.zeros(centres.size, np.int64)
    cutout = cut_windows(_reflectivity(well, taper.interval), rows, centres, taper.weights.size)
    return taper.transform(cutout.windows).astype(np.complex128)


@lru_cache(maxsize=4)
def _reflectivity(well: WellLog, interval: float) -> Section:
    """Whole up to the Nyquist frequency, since it is filtered at twice the sampling rate."""
    count = fft.next_fast_len(math.ceil(np.ptp(well.times) / interval) + 2 * _MARGIN, real=True)
    start = well.times[0] - _MARGIN * interval
    fine = reflectivity_in_time(
        well.times, well.impedance, interval=interval / 2, sample_count=2 * count, start=start
    )
    return Section(fft.irfft(fft.rfft(fine)[: count // 2 + 1], count)[None], interval, start)
