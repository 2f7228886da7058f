"""The measured spectra of an interval, and the maps made from them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from qdesk.core._arrays import BoolArray, FloatArray
from qdesk.core._errors import InputError
from qdesk.core.estimation.internal import NO_BAND, NOISE_ASSUMED, band_bins, only_noise
from qdesk.core.mapping._average import map_grids
from qdesk.core.mapping._bands import SubBands, sub_bands
from qdesk.core.mapping._cells import Cells
from qdesk.core.spectra.internal import RunSpectra, common_band, white_floor


@dataclass(frozen=True, eq=False, kw_only=True)
class QMap:
    """Attenuation between two surfaces. Grids are `(inline, crossline)`.

    Attributes
    ----------
    inverse_q, inverse_q_low, inverse_q_high
        The estimate and its 90% range. Negative estimates are kept; NaN where a surface is
        unpicked, the trace is dead or muted, or there is only noise.
    band
        The frequencies fitted, Hz; None if the windows share no usable band.
    window
        The length of the windows, s.
    radius
        Of the average, in traces.
    separation
        The time between the surfaces, s.
    """

    inverse_q: FloatArray
    inverse_q_low: FloatArray
    inverse_q_high: FloatArray
    band: tuple[float, float] | None
    window: float
    radius: int
    separation: FloatArray
    warnings: tuple[str, ...]

    @property
    def resolved(self) -> BoolArray:
        """Where the whole range of 1/Q lies above zero."""
        return self.inverse_q_low > 0


@dataclass(frozen=True, eq=False, kw_only=True)
class SurfaceSpectra:
    """The spectra of two windows over a survey, as `measure_surface` returns them.

    Attributes
    ----------
    band
        Where both windows have signal over the survey as a whole, Hz; None if nowhere.
    window
        The length of the windows, s.
    separation
        The time between the surfaces, s, `(inline, crossline)`.
    used
        The traces that are picked and live in both windows.
    cell
        Spectra are summed in squares of so many traces, which is the finest detail of a map.
    """

    band: tuple[float, float] | None
    window: float
    separation: FloatArray
    used: BoolArray
    cell: int
    warnings: tuple[str, ...]
    _cells: Cells = field(repr=False)
    _sub_bands: Callable[[float, float], SubBands] = field(repr=False)

    def q_map(self, radius: int, *, band: tuple[float, float] | None = None) -> QMap:
        """1/Q at every trace, by the spectral ratio averaged around it.

        Parameters
        ----------
        radius
            In traces. The weights are Gaussian, with a standard deviation of half the radius,
            which averages as many traces as a disc of that radius.
        band
            Lowest and highest frequency to fit, Hz. By default the survey's `band`. Either way,
            frequencies count for less where they are noisy.
        """
        if not 0 <= radius < np.inf:
            raise InputError(f"The radius must be zero or more traces, not {radius}.")
        band, warnings = band or self.band, self.warnings
        if band is None:
            value, reach = np.full((2, *self.used.shape), np.nan, np.float32)
        else:
            value, reach = map_grids(self._cells, self._sub_bands(*band), radius, self.used.shape)
            value[~self.used] = np.nan
        if band is None:
            warnings += (NO_BAND,)
        elif blank := np.count_nonzero(self.used & np.isnan(value)):
            warnings += (
                f"Traces left blank because noise hides the signal: {blank}. "
                "A larger radius may help.",
            )
        return QMap(
            inverse_q=value,
            inverse_q_low=value - reach,
            inverse_q_high=value + reach,
            band=band,
            window=self.window,
            radius=radius,
            separation=self.separation,
            warnings=warnings,
        )


def surface_spectra(
    cells: Cells, used: BoolArray, separation: FloatArray, window: float, warnings: tuple[str, ...]
) -> SurfaceSpectra:
    """Tell signal from noise, and find the band, over the survey as a whole."""
    means, floors = cells.means(), None
    clear = [mean.has_signal() for mean in means]
    compared = cells.lone < means[0].traces / 2
    if not compared or not (all(clear) or any(mean.is_coherent() for mean in means)):
        floors = [white_floor(mean) for mean in means]
        means = [
            RunSpectra(mean.power, mean.power - floor, mean.traces, mean.taper)
            for mean, floor in zip(means, floors, strict=True)
        ]
        warnings += (NOISE_ASSUMED,)
    elif not all(clear):
        warnings += (only_noise("base" if clear[0] else "top"),)

    @lru_cache(maxsize=1)
    def reduced(low: float, high: float) -> SubBands:
        return sub_bands(cells, means, band_bins(cells.taper, (low, high)), floors)

    return SurfaceSpectra(
        band=common_band(*means),
        window=window,
        separation=separation,
        used=used,
        cell=cells.size,
        warnings=warnings,
        _cells=cells,
        _sub_bands=reduced,
    )
