"""Random earths of known Q for validating the estimators, made without any of qdesk's code."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import fft

from tests.support import earths

INTERVAL, COUNT = 0.004, 400
TOP, BASE = 0.4, 1.2
QS = (20, 28, 39, 54, 75, 104, 144, 200)
TIMES = INTERVAL * np.arange(COUNT)
_PADDED = 4 * COUNT
_F = fft.rfftfreq(_PADDED, INTERVAL)

AMPLITUDES = {
    "Ricker 30 Hz": earths.ricker_spectrum(_F, 30),
    "Ricker 20 Hz": earths.ricker_spectrum(_F, 20),
    "Ormsby 5-12-55-75 Hz": np.interp(_F, [5, 12, 55, 75], [0, 1, 1, 0]),
    "Butterworth 10-55 Hz": (_F / 10) ** 3 / np.sqrt((1 + (_F / 10) ** 6) * (1 + (_F / 55) ** 12)),
}
PHASES = ("zero", "minimum")


@dataclass(frozen=True)
class Kind:
    """A family of earths. Each draw takes one value from every tuple."""

    reflectivity: str = "thin"
    traces: tuple = (200,)
    alike: tuple = (3, 8, 20)
    """Traces over which beds stay alike."""
    noise: tuple = (0.03, 0.1, 0.3)
    """RMS, as a share of the base window's RMS, or of the base's peak for isolated reflections."""
    colours: tuple = ("white", "band-limited")
    wavelets: tuple = tuple(AMPLITUDES)
    phases: tuple = PHASES
    qs: tuple = QS


@dataclass(frozen=True)
class Earth:
    samples: np.ndarray
    q: float
    wavelet: str
    phase: str
    beds: np.ndarray
    """The reflectivity of each trace; one row if they all share it."""


def draw(rng, kind):
    """Endless earths, sampled at 4 ms, with reflections or beds at `TOP` and `BASE`.

    Unchanging beds come twice, the second time with those of the two levels swapped. Their large
    errors then cancel in the mean, and leave the bias.
    """
    choices = kind.traces, kind.alike, kind.noise, kind.colours, kind.wavelets, kind.phases, kind.qs
    while True:
        traces, alike, noise, colour, name, phase, q = (x[rng.integers(len(x))] for x in choices)
        beds = REFLECTIVITIES[kind.reflectivity](rng, traces, alike).astype(np.float32)
        paired = kind.reflectivity == "thin" and len(beds) == 1
        for shift in (0, COUNT // 2)[: 1 + paired]:
            rolled = np.roll(beds, shift, axis=1)
            signal = rolled @ responses(name, phase, q)
            base = signal[:, abs(TIMES - BASE) < 0.2]
            level = abs(base).max() if kind.reflectivity == "isolated" else base.std()
            samples = signal + noise * level * _noise(rng, traces, colour, name)
            yield Earth(samples, q, name, phase, rolled)


def _noise(rng, traces, colour, wavelet):
    """Of unit RMS and unrelated between traces; white, or with the wavelet's spectrum."""
    noise = rng.standard_normal((traces, COUNT), np.float32)
    if colour != "white":
        noise = fft.irfft(fft.rfft(noise) * AMPLITUDES[wavelet][::4].astype(np.float32))
    return noise / noise.std()


def minimum_phase(amplitude):
    """The causal spectrum with this amplitude and least delay, by folding its cepstrum."""
    cepstrum = fft.irfft(np.log(np.maximum(amplitude, 1e-4 * amplitude.max())))
    cepstrum[1 : _PADDED // 2] *= 2
    cepstrum[_PADDED // 2 + 1 :] = 0
    return amplitude * np.exp(1j * fft.rfft(cepstrum).imag)


@cache
def responses(name, phase, q):
    """The trace that a unit reflection at each sample gives, one to a row."""
    wavelet = AMPLITUDES[name] if phase == "zero" else minimum_phase(AMPLITUDES[name])
    # An interpreter picks the strongest part of a wavelet, not its onset.
    lag = INTERVAL * np.argmax(abs(fft.ifft(wavelet, _PADDED)))
    times, t_star = TIMES[:, None], TIMES[:, None] / q
    travel = np.exp(-np.pi * _F * t_star - 2j * np.pi * _F * (times - lag))
    traces = fft.irfft(wavelet * travel * earths.dispersion(_F, t_star, 30))
    return traces[:, :COUNT].astype(np.float32)


def _isolated(rng, *_):
    reflectivity = np.zeros((1, COUNT))
    reflectivity[0, [round(TOP / INTERVAL), round(BASE / INTERVAL)]] = 1, rng.choice([-1, 0.6, 1])
    return reflectivity


def _thin(rng, traces, alike):
    """White beds that stay the same, drift, blur or change in blocks along the line."""
    if alike >= traces:
        return rng.standard_normal((1, COUNT))
    style = rng.integers(4)
    if style < 2:
        return (earths.beds, earths.block_beds)[style](rng, traces, COUNT, alike)
    bell = np.exp(-2 * (np.arange(-2 * alike, 2 * alike + 1) / alike) ** 2)
    weights = bell if style == 2 else np.ones(alike)
    white = rng.standard_normal((traces + weights.size - 1, COUNT), np.float32)
    mixing = np.zeros((traces, len(white)), np.float32)
    np.put_along_axis(mixing, np.arange(traces)[:, None] + np.arange(weights.size), weights, 1)
    return mixing @ white


def _spiky(rng, traces, alike):
    """Beds whose strengths have the heavy tails of real logs."""
    return _thin(rng, traces, alike) * np.sqrt(rng.exponential(size=COUNT))


def _blue(reflectivity, exponent):
    """Amplitude that rises as frequency to this power, as in cyclic sediments."""
    gain = (fft.rfftfreq(COUNT, INTERVAL) / 30) ** exponent
    return fft.irfft(fft.rfft(reflectivity) * gain)


def _bluer_below(rng, traces, alike):
    beds = _thin(rng, traces, alike)
    return np.where(TIMES < (TOP + BASE) / 2, beds, _blue(beds, 0.3))


def _reverberating(rng, traces, alike):
    """A water layer, 1 / (1 + r z)^2, which rings on every reflection alike."""
    delay = np.exp(-2j * np.pi * fft.rfftfreq(2 * COUNT, INTERVAL) * rng.uniform(0.05, 0.15))
    spectra = fft.rfft(_thin(rng, traces, alike), 2 * COUNT) / (1 + 0.3 * delay) ** 2
    return fft.irfft(spectra)[:, :COUNT]


def _layered(rng, traces, alike):
    """Every interbed multiple of blue beds with an RMS of 0.04, by stepping waves through them."""
    beds = _blue(earths.block_beds(rng, traces, COUNT, alike)[::alike], 0.5).T
    beds = (0.04 * beds / beds.std()).astype(np.float32)
    down, up = np.zeros((2, COUNT + 1, beds.shape[1]), np.float32)
    down[0], record = 1, np.zeros_like(beds)
    # Each step crosses one layer, so waves meet the even interfaces and the odd ones in turn.
    for step in range(2 * COUNT - 1):
        met = np.s_[step % 2 : min(step + 1, 2 * COUNT - step - 1) : 2]
        scattered = beds[met] * (down[met] - up[1:][met])
        down[1:][met], up[met] = down[met] + scattered, up[1:][met] + scattered
        if step % 2 == 0:
            record[step // 2], down[0] = up[0], 0
    return np.repeat(record.T, alike, axis=0)[:traces]


REFLECTIVITIES = {
    "isolated": _isolated,
    "thin": _thin,
    "spiky": _spiky,
    "blue": lambda rng, traces, alike: _blue(_thin(rng, traces, alike), 0.5),
    "bluer below": _bluer_below,
    "reverberating": _reverberating,
    "layered": _layered,
}
