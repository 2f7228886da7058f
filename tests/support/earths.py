"""Synthetic sections and reference filters, straight from the equations."""

import numpy as np
from scipy import fft


def ricker_spectrum(frequencies, peak):
    """The transform of a Ricker wavelet of unit height."""
    return 2 * frequencies**2 / (np.sqrt(np.pi) * peak**3) * np.exp(-((frequencies / peak) ** 2))


def dispersion(frequencies, t_star, reference):
    return np.exp(2j * frequencies * t_star * np.log(np.maximum(frequencies, 1e-9) / reference))


def pulses(times, t_star, *, count, interval=0.004, peak=30.0, reference=30.0):
    """One attenuated Ricker pulse per row."""
    f = fft.rfftfreq(4 * count, interval)
    times, t_star = (np.reshape(x, (-1, 1)) for x in np.broadcast_arrays(times, t_star))
    spectra = ricker_spectrum(f, peak) * np.exp(-np.pi * f * t_star - 2j * np.pi * f * times)
    return fft.irfft(spectra * dispersion(f, t_star, reference))[:, :count] / interval


def make_alike(white, length):
    """In place, give white noise a correlation along axis 0 that falls to 1/e over `length`."""
    keep = np.exp(-1 / length) if length else 0.0
    for i in range(1, len(white)):
        white[i] = keep * white[i - 1] + np.sqrt(1 - keep**2) * white[i]
    return white


def beds(rng, traces, count, alike):
    """White reflectivity whose correlation between traces falls to 1/e over `alike` traces."""
    return make_alike(rng.standard_normal((traces, count)), alike)


def smoothed_beds(rng, traces, count, weights):
    """White reflectivity of unit variance, averaged along the line with `weights`."""
    white = rng.standard_normal((traces + len(weights) - 1, count))
    spans = np.lib.stride_tricks.sliding_window_view(white, len(weights), axis=0)
    return spans @ (weights / np.linalg.norm(weights))


def block_beds(rng, traces, count, alike):
    """White reflectivity that is the same within each block of `alike` traces."""
    return np.repeat(rng.standard_normal((traces // alike + 1, count)), alike, axis=0)[:traces]


def band_limited_noise(rng, shape, *, interval=0.004, peak=30.0):
    """Noise of unit RMS with the spectrum of a Ricker wavelet, unrelated between traces."""
    colour = ricker_spectrum(fft.rfftfreq(shape[-1], interval), peak)
    noise = fft.irfft(fft.rfft(rng.standard_normal(shape)) * colour, shape[-1])
    return noise / noise.std()


def package(times, offsets, strengths, *, count=250, interval=0.004, peak=30.0):
    """The same beds on each trace, at `offsets` from that trace's time."""
    f = fft.rfftfreq(2 * count, interval)
    layers = np.asarray(strengths) @ np.exp(-2j * np.pi * np.outer(offsets, f))
    spectra = ricker_spectrum(f, peak) * layers * np.exp(-2j * np.pi * np.outer(times, f))
    return fft.irfft(spectra)[:, :count] / interval


def thin_beds(rng, q, *, traces=200, alike=10, noise=0.1, count=450, interval=0.004):
    """A thin-bedded section under a constant Q, with white noise as a share of its RMS."""
    times = interval * np.arange(count)
    section = beds(rng, traces, count, alike) @ pulses(
        times, times / q, count=count, interval=interval
    )
    return section + noise * section.std() * rng.standard_normal(section.shape)


def reflector(rng, times, *, noise=0.0, count=250, interval=0.004):
    """A 30 Hz reflection of unit height at a time on each trace, in white noise."""
    section = pulses(times, 0.0, count=count, interval=interval)
    return section + noise * rng.standard_normal(section.shape)


def direct_compensation(trace, t_star, interval, **settings):
    """The inverse Q filter as a sum over all frequencies for every sample."""
    padded = 4 * trace.size
    sides = np.r_[1, np.full(padded // 2 - 1, 2), 1] / padded
    spectrum = sides * fft.rfft(trace.astype(float), padded)
    return (_inverse_filters(t_star, interval, **settings) @ spectrum).real


def compensation_matrix(t_star, interval, **settings):
    """The same sum, as `(output sample, input sample)`."""
    return fft.irfft(_inverse_filters(t_star, interval, **settings).conj())[:, : len(t_star)]


def _inverse_filters(t_star, interval, *, reference, gain_db, mode="both"):
    padded = 4 * len(t_star)
    f = fft.rfftfreq(padded, interval)
    t_star = np.asarray(t_star, float)[:, None]
    limit = 10 ** (gain_db / 20)
    b, gain = np.exp(-np.pi * f * t_star), 1
    if mode != "phase" and limit > 1:
        s = 1 / (4 * limit * (limit - 1))
        gain = (b + s) / (b**2 + s)
    phase = dispersion(f, -t_star, reference) if mode != "amplitude" else 1
    waves = np.exp(2j * np.pi * f * interval * np.arange(len(t_star))[:, None])
    return gain * phase * waves


def direct_attenuation(section, t_star, interval, *, reference, mode="both"):
    """The earth's filter applied to every input sample, for one t* per sample."""
    count = section.shape[-1]
    f = fft.rfftfreq(4 * count, interval)
    t_star, times = np.asarray(t_star)[:, None], interval * np.arange(count)[:, None]
    loss = np.exp(-np.pi * f * t_star) if mode != "phase" else 1
    phase = dispersion(f, t_star, reference) if mode != "amplitude" else 1
    return section @ fft.irfft(loss * phase * np.exp(-2j * np.pi * f * times))[:, :count]


def misfit(actual, expected):
    """Relative RMS difference."""
    return np.linalg.norm(actual - expected) / np.linalg.norm(expected)
