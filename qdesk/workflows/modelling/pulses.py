"""A synthetic's wavelet, from its settings or from samples."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any, Self

import numpy as np

from qdesk.core import FloatArray, InputError
from qdesk.core import modelling as m
from qdesk.io.files import open_input
from qdesk.io.modelling import centred, read_wavelet
from qdesk.io.text import HEAD_SIZE, is_text
from qdesk.io.workbook import is_zip
from qdesk.project.declaration import MS
from qdesk.project.settings.modelling import SyntheticSettings
from qdesk.project.settings.reading import ReadingSettings
from qdesk.workflows.survey import open_survey, source_of

_USUAL_INTERVAL = 0.002
_OUTER_CORNERS = 0.5, 4 / 3  # of the inner ones
_WIDTH = 0.3  # of the peak frequency
_WEAK = 0.1  # of the spectrum's peak


@dataclass(frozen=True)
class Pulse:
    """A wavelet with time zero at its middle sample. It compares by value."""

    values: tuple[float, ...]
    interval: float

    @classmethod
    def of(cls, samples: FloatArray, interval: float) -> Self:
        return cls(tuple(samples.tolist()), interval)

    @cached_property
    def samples(self) -> FloatArray:
        return np.array(self.values)

    @property
    def times(self) -> FloatArray:
        return self.interval * (np.arange(len(self.values)) - len(self.values) // 2)

    @cached_property
    def spectrum(self) -> tuple[FloatArray, FloatArray]:
        """Frequencies, and amplitudes whose peak is 1."""
        count = max(8192, len(self.values))
        amplitude = abs(np.fft.rfft(self.samples, count))
        return np.fft.rfftfreq(count, self.interval), amplitude / amplitude.max()

    @property
    def frequency(self) -> float:
        """The middle of the band that is within 3 dB of the peak, Hz."""
        frequencies, amplitude = self.spectrum
        return max(float(frequencies[amplitude**2 > 0.5].mean()), 1.0)

    @property
    def highest(self) -> float:
        """The highest frequency within 20 dB of the peak, Hz."""
        frequencies, amplitude = self.spectrum
        return max(float(frequencies[amplitude > _WEAK][-1]), 1.0)

    @property
    def lag(self) -> float:
        """The time about which its energy lies, s."""
        return float(np.average(self.times, weights=self.samples**2))


def pulse_from(path: Path) -> Pulse:
    """From a table of times and amplitudes, or the first trace of a SEG-Y file."""
    with open_input(path) as stream:
        head = stream.read(HEAD_SIZE)
    if is_text(head) or is_zip(path):
        return Pulse.of(*read_wavelet(path))
    section = open_survey(source_of(path, ReadingSettings())).sample
    # With no delay in its header, a wavelet is usually centred in its trace.
    start = section.start or -(section.sample_count // 2) * section.interval
    return Pulse.of(centred(path, section.samples[0], start / section.interval), section.interval)


def automatic_shape(settings: SyntheticSettings) -> dict[str, Any]:
    corners = np.multiply(settings.band, _OUTER_CORNERS).round(1)
    return {"corners": tuple(corners.tolist()), "width": _WIDTH * settings.peak_frequency}


def make_pulse(settings: SyntheticSettings, extracted: Pulse | None = None) -> Pulse:
    """With a peak of 1 before any change of phase."""
    if settings.wavelet != "extracted":
        interval = settings.interval or _interval_for(settings)
        samples = _designed(settings, interval)
        samples = m.minimum_phase(samples) if settings.phase == "minimum" else samples
    elif extracted is None:
        raise InputError("An extracted wavelet comes from a tie. Tie a well, or choose another.")
    else:
        interval = settings.interval or extracted.interval
        samples = _resampled(extracted, interval)
    return Pulse.of(m.rotate_phase(samples, np.radians(settings.rotation)), interval)


def _interval_for(settings: SyntheticSettings) -> float:
    """The usual one, halved until the wavelet has next to nothing at the Nyquist frequency."""
    peaked = settings.wavelet in {"ricker", "gaussian"}
    top = 3.5 * settings.peak_frequency if peaked else 2 * (settings.corners or settings.band)[1]
    return _USUAL_INTERVAL / 2 ** int(np.clip(np.ceil(np.log2(2 * top * _USUAL_INTERVAL)), 0, 4))


def _designed(settings: SyntheticSettings, interval: float) -> FloatArray:
    usual, band = automatic_shape(settings), settings.band
    if settings.wavelet == "ormsby":
        low, high = settings.corners or usual["corners"]
        return m.ormsby((low, *band, high), interval)
    if settings.wavelet == "butterworth":
        return m.butterworth(*band, interval, slopes=(settings.low_slope, settings.high_slope))
    if settings.wavelet == "gaussian":
        return m.gaussian(settings.peak_frequency, settings.width or usual["width"], interval)
    return m.ricker(settings.peak_frequency, interval)


@lru_cache(maxsize=4)
def _resampled(pulse: Pulse, interval: float) -> FloatArray:
    if pulse.highest > 0.5 / interval and interval > pulse.interval:
        raise InputError(
            f"The wavelet reaches {pulse.highest:.0f} Hz, which an interval of "
            f"{interval * MS:g} ms cannot hold. Shorten the interval."
        )
    reach = round(-pulse.times[0] / interval)
    lags = interval * np.arange(-reach, reach + 1)[:, None] - pulse.times
    samples = np.sinc(lags / max(interval, pulse.interval)) @ pulse.samples
    return samples / abs(samples).max()
