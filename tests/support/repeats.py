"""Baselines and monitors summed event by event in the frequency domain, with no code of qdesk's."""

import numpy as np

from qdesk.core import Section

TOP, BASE = 0.8, 0.95


def survey(
    delay=0.0,
    loss=0.0,
    *,
    traces=60,
    peak=30.0,
    gain=1.0,
    phase=0.0,
    static=0.0,
    noise=0.0,
    seed=0,
    interval=0.002,
    start=0.0,
    end=1.6,
):
    """`delay` (s, at 30 Hz; one or one a trace) and `loss` (1/Q) build up through the reservoir."""
    rng = np.random.default_rng(7)
    times, strengths = rng.uniform(0.1, 1.5, 160), rng.laplace(size=160)
    share = ((times - TOP) / (BASE - TOP)).clip(0, 1)
    size = round(4 / interval)
    f = np.fft.rfftfreq(size, interval)[1:]
    kept = f < 4 * peak
    f = f[kept]
    t_star = share[:, None] * loss * (BASE - TOP)
    arrival = times[:, None] + static - start + t_star / np.pi * np.log(30 / f)
    events = strengths[:, None] * np.exp(-np.pi * f * t_star - 2j * np.pi * f * arrival)
    delays, which = np.unique(np.broadcast_to(delay, traces), return_inverse=True)
    earth = [(events * np.exp(-2j * np.pi * f * share[:, None] * x)).sum(axis=0) for x in delays]
    wavelet = f**2 / peak**3 * np.exp(-((f / peak) ** 2) + 1j * phase) / interval
    spectra = np.zeros((traces, size // 2 + 1), complex)
    spectra[:, 1 : f.size + 1] = np.array(earth)[which] * wavelet
    samples = np.fft.irfft(spectra, size)[:, : round((end - start) / interval) + 1]
    samples += noise * samples.std() * np.random.default_rng(seed).normal(size=samples.shape)
    return Section(gain * samples, interval, start)
