"""Attributes in the data's own unit: the envelope, and the amplitude at one frequency."""

import numpy as np

from qdesk.core._arrays import FloatArray
from qdesk.core._errors import InputError
from qdesk.core._section import Section
from qdesk.core.attributes._sliding import LONGEST_WINDOW, bell, correlate
from qdesk.core.attributes._traces import Traces, trace_by_trace

_HILBERT_REACH, _MOST_HILBERT_TAPS = 0.2, 1000  # seconds and samples, on either side


def envelope(section: Section) -> FloatArray:
    """Reflection strength, |x + i H(x)| with H the Hilbert transform; zero in mutes.

    A sinusoid reads its amplitude to 1% from 5 Hz to 5 Hz short of the Nyquist frequency.
    The reach is 0.55 s.
    """
    reach = int(np.clip(round(_HILBERT_REACH / section.interval), 1, _MOST_HILBERT_TAPS))
    lags = np.arange(-reach, reach + 1)
    hilbert = -2 / np.pi * (lags % 2) / np.where(lags, lags, 1) * np.kaiser(lags.size, 4.5)

    def compute(traces: Traces) -> FloatArray:
        real = traces.padded[:, reach:-reach]
        return traces.unscaled(_modulus(real, correlate(traces.padded, hilbert)))

    return trace_by_trace(section, reach, compute, muted=0)


def single_frequency(section: Section, frequency: float, *, cycles: float = 2.0) -> FloatArray:
    """Amplitude of the sinusoid that best fits around each sample; zero in mutes.

    The reach is 2 cycles / frequency + 0.15 s.

    Parameters
    ----------
    frequency
        Hz, below the Nyquist frequency.
    cycles
        Width of the Hann window at half its height, in periods; at least 1. The response falls to
        half at frequency (1 ± 0.5 / cycles).
    """
    if not 0 < frequency < section.nyquist * (1 - 1e-6):
        raise InputError(
            f"The frequency must be above 0 and below the Nyquist frequency of "
            f"{section.nyquist:g} Hz, not {frequency:g}."
        )
    if not cycles >= 1:
        raise InputError(f"The window must hold at least 1 cycle, not {cycles:g}.")
    width = cycles / frequency / section.interval
    if width > LONGEST_WINDOW:
        raise InputError(
            f"{cycles:g} cycles of {frequency:g} Hz make too long a window. "
            "Use a higher frequency or fewer cycles."
        )
    taper = bell(width)
    reach = taper.size // 2
    phase = 2 * np.pi * frequency * section.interval * np.arange(-reach, reach + 1)
    # Least squares for a cosine, a sine and a constant, which is exact even close to Nyquist.
    waves = np.cos(phase) - np.average(np.cos(phase), weights=taper), np.sin(phase)
    kernels = [taper * wave / (taper @ wave**2) for wave in waves]

    def compute(traces: Traces) -> FloatArray:
        return traces.unscaled(_modulus(*(correlate(traces.padded, k) for k in kernels)))

    return trace_by_trace(section, reach, compute, muted=0)


def _modulus(real: FloatArray, imaginary: FloatArray) -> FloatArray:
    return np.sqrt(real * real + imaginary * imaginary)  # several times faster than hypot
