"""A surface's spectra reduced to a few sub-bands, which is all that a line through them needs."""

from dataclasses import dataclass

import numpy as np

from qdesk.core._arrays import FloatArray, IntArray
from qdesk.core.mapping._cells import Cells
from qdesk.core.spectra.internal import RunSpectra

_MOST_BANDS, _FEWEST_BANDS, _BINS_PER_BAND = 12, 4, 3
_DEEPEST = 10.0  # ln of power below the peak; the null at 0 Hz must not drag the trend down


@dataclass(frozen=True, eq=False)
class SubBands:
    """Power in each sub-band and cell, in units of the whole surface's smooth spectrum."""

    signal: FloatArray
    """`(2, band, row, column)`, summed over each cell's pairs."""
    noise: FloatArray
    frequencies: FloatArray
    log_units: FloatArray
    """`(2, band)`: ln of the power that is the unit."""
    correlation: FloatArray
    """Between the errors of the sub-bands."""
    samples: FloatArray
    """Independent frequencies in each sub-band."""


def sub_bands(
    cells: Cells, means: list[RunSpectra], bins: IntArray, floors: list[float] | None
) -> SubBands:
    """`floors` are the windows' levels of white noise, if neighbours cannot tell the noise."""
    taper = cells.taper
    count = int(np.clip(bins.size // _BINS_PER_BAND, _FEWEST_BANDS, _MOST_BANDS))
    members = np.arange(count)[:, None] == np.arange(bins.size) * count // bins.size
    mean = members / members.sum(axis=1, keepdims=True)
    # Flattened first, a sub-band stands for its middle and not for its stronger edge.
    logs = [2 * each.log_amplitude[0] for each in means]
    units = [taper.trend(np.maximum(x, x.max() - _DEEPEST))[bins] for x in logs]
    signal, noise = np.empty((2, 2, count, *cells.pairs.shape), np.float32)
    for k, unit in enumerate(units):
        weights = (mean / np.exp(unit)).astype(np.float32)
        power, shared = (
            (weights @ x[k].reshape(cells.pairs.size, -1)[:, bins[0] : bins[-1] + 1].T).reshape(
                signal.shape[1:]
            )
            for x in (cells.power, cells.signal)
        )
        if floors is not None:
            shared = power - floors[k] * weights.sum(axis=1)[:, None, None] * cells.pairs
        signal[k], noise[k] = shared, power - shared
    covariance = mean @ taper.correlation(bins) @ mean.T
    variance = np.diag(covariance)
    return SubBands(
        signal=signal,
        noise=noise,
        frequencies=mean @ cells.source_frequencies()[bins],
        log_units=np.array(units) @ mean.T,
        correlation=covariance / np.sqrt(np.outer(variance, variance)),
        samples=1 / variance,
    )
