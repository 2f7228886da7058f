"""Direct arrivals of a many-shot VSP, modelled without qdesk's own rays or wavelets."""

from dataclasses import dataclass

import numpy as np
from scipy import signal

from qdesk.core.vsp import Shot
from qdesk.io.segy import write_vsp
from qdesk.project.items import Vsp
from qdesk.workflows.vsp.inversion import LossRequest
from qdesk.workflows.vsp.layers import with_bases
from qdesk.workflows.vsp.shots import data_files

BASES = np.array([295.0, 431, 690, 918, 1162, 1390])
VELOCITIES = np.array([2185.0, 2230, 2330, 2405, 2970, 3834])
TERMS = np.array(
    [
        [-2, -0.35, 1.23, -0.24, 3.92, 2.76],
        [0.12, 0.135, 0.0473, 0.0163, 0.0255, 0.1437],
        [0, -13, -16, -13, -34, -35],
        [0, 0.05, 0.2, 0.25, 0.5, 0.004],
    ]
)
"""gamma1, kappa1, gamma3 and kappa3 at Weyburn, from Baharvand Ahmadi's thesis."""
NAMES = "gamma1", "kappa1", "gamma3", "kappa3"
DEPTHS = np.linspace(190, 1390, 81)[:-1] + 15
OFFSETS = np.linspace(30, 500, 35)


def bent_rays(offset, depths):
    """Time and sine in each layer, `(level, layer)`, by bisection on the ray parameter."""
    heights = np.diff(np.minimum(np.r_[0, BASES], depths[:, None]), axis=1)
    speeds = np.where(heights > 0, VELOCITIES, 0)
    low, high = np.zeros(depths.size), 1 / speeds.max(axis=1)
    for _ in range(45):
        middle = (low + high) / 2
        sines = middle[:, None] * speeds
        far = (heights * sines / np.sqrt(1 - sines**2)).sum(axis=1) > offset
        low, high = np.where(far, low, middle), np.where(far, middle, high)
    return heights / (VELOCITIES * np.sqrt(1 - sines**2)), sines


@dataclass(frozen=True)
class Walkaway:
    wavelet: str = "ricker"
    """Or "butterworth", which is minimum phase."""
    dispersion: bool = False
    noise: float = 0.0
    """Standard deviation, as a share of the peak at the deepest level."""
    coupling: float = 0.0
    """How far each level's gain may be from 1."""
    echoes: float = 0.0
    """Strength of the upgoing reflection from the base of each layer."""
    beds: float = 0.0
    """Standard deviation of the reflection coefficients of thin beds, about 6 m apart."""
    seed: int = 0
    interval: float = 0.002
    samples: int = 512

    def gains(self, depths=DEPTHS):
        return 1 + self.coupling * np.random.default_rng(self.seed).uniform(-1, 1, depths.size)

    def shots(self, offsets=OFFSETS, depths=DEPTHS, terms=TERMS, *, rotated=False):
        """Each shot and its true times. `rotated` puts the whole wave on the first component."""
        random = np.random.default_rng([self.seed, 1])
        f = np.fft.rfftfreq(self.samples, self.interval)
        tool = random.uniform(0, 2 * np.pi, depths.size)
        layer = np.searchsorted(BASES, depths)
        for offset in offsets:
            time, sines = bent_rays(offset, depths)
            gamma = time @ terms[0] + (time * sines**2) @ terms[2]
            kappa = time @ terms[1] + (time * sines**2) @ terms[3]
            arrival = time.sum(axis=1)
            phase = -2 * np.pi * np.outer(arrival, f)
            if self.dispersion:
                phase += 2 / np.pi * np.outer(kappa, f * np.log(np.maximum(f, 1e-9) / 50))
            spectra = self._source(f, random) * np.exp(1j * phase - np.outer(kappa, f))
            spectra *= (np.exp(-gamma) * self.gains(depths) / (time @ VELOCITIES))[:, None]
            sine = sines[np.arange(depths.size), layer]
            if self.echoes:
                lag = 2 * (BASES[layer] + 5 - depths) * np.sqrt(1 - sine**2) / VELOCITIES[layer]
                spectra *= 1 - self.echoes * np.exp(-2j * np.pi * np.outer(lag, f))
            pulses = np.fft.irfft(spectra)
            bearing = random.uniform(0, 2 * np.pi)
            sine, turn = sine * (not rotated), bearing - tool
            along = np.column_stack(
                [np.sqrt(1 - sine**2), sine * np.cos(turn), sine * np.sin(turn)]
            )
            samples = along[:, :, None] * pulses[:, None]
            if self.beds:
                slowness = sines[:, 0] / VELOCITIES[0]
                rising = np.fft.irfft(spectra * self._bed_echoes(depths, slowness))
                samples += (along * [-1, 1, 1])[:, :, None] * rising[:, None]
            if self.noise:
                samples += self.noise * abs(pulses[-1]).max() * random.normal(size=samples.shape)
            yield Shot(samples, self.interval, depths, offset, bearing=bearing), arrival

    def write(self, path, offsets=OFFSETS, terms=TERMS, components=3):
        shots = [shot for shot, _ in self.shots(offsets, terms=terms)]
        sources = [x.offsets[0] * np.array([np.sin(x.bearing), np.cos(x.bearing)]) for x in shots]
        samples = np.array([x.samples[:, :components] for x in shots])
        write_vsp(path, samples, interval=self.interval, depths=DEPTHS, sources=np.array(sources))
        return path

    def _bed_echoes(self, depths, slowness):
        """The spectrum of what comes back to each level, for a unit plane wave going down."""
        random = np.random.default_rng([self.seed, 2])
        tops = np.sort(np.r_[BASES[:-1], random.uniform(0, 1800, 300)])
        strengths = self.beds * random.laplace(0, 0.5**0.5, tops.size)
        speeds = VELOCITIES[np.searchsorted(BASES[:-1], tops)]
        strengths[np.isin(tops, BASES)] = np.diff(np.log(VELOCITIES)) * 1.25 / 2
        heights = np.diff(np.maximum(np.r_[0, tops], depths[:, None]), axis=1)
        vertical = np.sqrt((speeds**-2 - slowness[:, None] ** 2).clip(0))
        lags = 2 * np.cumsum(heights * vertical, axis=1)
        level, bed = np.nonzero((heights > 0) & (vertical > 0) & (lags < 0.25))
        spikes = np.zeros((depths.size, 8 * self.samples))
        places = np.rint(8 * lags[level, bed] / self.interval).astype(int)
        np.add.at(spikes, (level, places), strengths[bed] * np.exp(-4 * lags[level, bed]))
        return np.fft.rfft(spikes)[:, : self.samples // 2 + 1]

    def _source(self, f, random):
        """Each shot has its own strength and its own spectrum."""
        x = np.maximum(f, 1e-3) / (50 * random.uniform(0.85, 1.15))
        strength = 1e4 * random.uniform(0.5, 2)
        if self.wavelet == "ricker":
            return strength * x**2 * np.exp(-(x**2))
        cuts = signal.butter(2, 0.3, "high", analog=True), signal.butter(5, 1.8, analog=True)
        return strength * np.prod([signal.freqs(*cut, x)[1] for cut in cuts], axis=0)


def vsp_for(path):
    return with_bases(Vsp(id="vsp-1", name="Walkaway", files=data_files([path])), BASES)


def request_for(path):
    return LossRequest.of(vsp_for(path))


def errors(fit, terms=TERMS):
    """Of each term in each layer, and how far its range reaches."""
    value, high = (np.array([getattr(x, name) for name in NAMES]) for x in (fit.loss, fit.high))
    return value - terms, high - value
