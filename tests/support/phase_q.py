"""Seeded wells and traces with a known Q, made without the code under test."""

import numpy as np

from qdesk.core import Section

INTERVAL, COUNT = 0.004, 600
SHALLOW, DEEP = (0.3, 1.0), (1.4, 2.1)
TIE = {"length": 0.128, "max_shift": 0.04}


def tied_trace(
    seed, q, *, reference=35.0, noise=0.2, unlogged=0.2, peak=35.0, phase=0.0, stretch=0.0
):
    """Reflectivity and a trace, summed pulse by pulse.

    `noise` is a share of the trace's local RMS. `unlogged` is the reflectivity that the well does
    not see, as a share of that which it does. The well's times are short by the share `stretch`.
    """
    random, times = np.random.default_rng(seed), INTERVAL * np.arange(COUNT)
    logged, other, hiss = random.laplace(0, 0.03, (3, COUNT))
    f = np.fft.rfftfreq(2 * COUNT, INTERVAL)
    source = (f / peak) ** 2 * np.exp(-((f / peak) ** 2) + 1j * phase)
    loss = (-np.pi * f + 2j * f * np.log(np.maximum(f, 1e-9) / reference)) / q
    pulses = source * np.exp(times[:, None] * (loss - 2j * np.pi * f * (1 + stretch)))
    signal = np.fft.irfft((logged + unlogged * other) @ pulses)[:COUNT]
    hiss = np.fft.irfft(np.fft.rfft(hiss, 2 * COUNT) * np.sqrt(abs(source)))[:COUNT]
    loudness = np.linalg.norm(pulses, axis=1)
    hiss *= loudness * noise * np.std(signal / loudness) / hiss.std()
    return logged, Section((signal + hiss)[None].astype(np.float32), INTERVAL)
