"""A small VSP modeller that shares no physics with qdesk: rays by bisection, pulses by formula."""

from dataclasses import dataclass

import numpy as np

from qdesk.core.vsp import Shot
from qdesk.io.segy import write_vsp


@dataclass(frozen=True)
class Survey:
    bases: tuple = (300.0, 560.0, 850.0, 1200.0)
    velocities: tuple = (1900.0, 2300.0, 2900.0, 2600.0)
    qs: tuple = (40.0, 20.0, 200.0, 70.0)
    gammas: tuple = (0.0, 0.0, 0.0, 0.0)
    first: float = 100.0
    spacing: float = 15.0
    offset: float = 60.0
    interval: float = 0.001
    wavelet: str = "ricker"
    peak: float = 40.0
    dispersive: bool = True
    noise: float = 0.0
    """Its RMS, as a share of each level's peak."""
    coupling: float = 0.0
    reflection: float = 0.0
    """The size of the echo from each layer's base."""
    stray_reflectors: int = 0
    """More, half as strong, at random depths."""
    seed: int = 0

    @property
    def depths(self):
        return np.arange(self.first, self.bases[-1] + 0.01, self.spacing)

    def ray(self, depth, reflector=None):
        """Time in each layer, length, and the sine of the angle at the receiver."""
        bases, speeds = np.array([*self.bases[:-1], np.inf]), np.array(self.velocities)

        def above(z):
            return np.diff(np.minimum(np.r_[0, bases], z))

        heights = above(depth) if reflector is None else 2 * above(reflector) - above(depth)
        speeds_met = np.where(heights > 0, speeds, 0)
        low, high = 0, 1 / speeds_met.max()
        for _ in range(40):
            p = (low + high) / 2
            cosines = np.sqrt(1 - (p * speeds_met) ** 2)
            short = (heights * p * speeds_met / cosines).sum() < self.offset
            low, high = (p, high) if short else (low, p)
        lengths = heights / cosines
        return lengths / speeds, lengths.sum(), p * speeds[np.searchsorted(bases, depth)]

    @property
    def times(self):
        return np.array([self.ray(z)[0].sum() for z in self.depths])

    def source(self, f):
        x = f / self.peak
        if self.wavelet == "ricker":
            return x**2 * np.exp(-(x**2))
        if self.wavelet == "ormsby":
            return np.interp(x, [0.15, 0.3, 1.6, 2.2], [0, 1, 1, 0])
        # Minimum phase: a Butterworth band-pass.
        s = 1j * x
        poles = np.exp(1j * np.pi * (np.arange(6) + 3.5) / 6)
        return s**2 / (s**2 + 0.42 * s + 0.09) / np.prod(s[:, None] / 1.7 - poles, axis=1)

    def records(self):
        """`(level, component, sample)`, with the tool turned at random at every level."""
        rng = np.random.default_rng(self.seed)
        count = round((self.times[-1] + 0.4) / self.interval)
        f = np.fft.rfftfreq(4 * count, self.interval)
        source = self.source(f)
        echoes = [(z, self.reflection * rng.choice([-1, 1])) for z in self.bases[:-1]]
        echoes += [
            (rng.uniform(self.first, self.bases[-1] + 100), self.reflection * rng.normal() / 2)
            for _ in range(self.stray_reflectors)
        ]
        levels = []
        for depth in self.depths:
            motion = np.zeros((2, f.size), complex)
            for reflector, size in [(None, 1), *(x for x in echoes if x[0] > depth and x[1])]:
                times, length, sine = self.ray(depth, reflector)
                t_star = (times / self.qs).sum()
                lag = (
                    times.sum() - self.dispersive * t_star * np.log((f + 1e-9) / self.peak) / np.pi
                )
                wave = np.exp(-np.pi * f * (t_star + 2j * lag) - times @ self.gammas)
                down = np.sqrt(1 - sine**2) * (1 if reflector is None else -1)
                motion += np.outer([down, sine], size * source * wave / length)
            z, radial = np.fft.irfft(motion)[:, :count]
            turn = rng.uniform(0, 2 * np.pi)
            level = np.array([z, radial * np.cos(turn), radial * np.sin(turn)])
            level += self.noise * np.hypot(z, radial).max() * rng.normal(size=level.shape)
            levels.append(level * (1 + self.coupling * rng.uniform(-1, 1)))
        return np.array(levels) * 1e4

    def write(self, path):
        shots, source = self.records()[None], np.array([[self.offset, 0.0]])
        write_vsp(path, shots, interval=self.interval, depths=self.depths, sources=source)
        return path

    def vertical_shot(self):
        return Shot(self.records()[:, :1], self.interval, self.depths, self.offset)


def drawn_survey(seed, **fixed):
    """Any wavelet, sampling, spacing and dispersion, over four layers with Q from 20 to 200."""
    rng = np.random.default_rng([seed, 1])
    drawn = {
        "bases": tuple(np.cumsum(rng.uniform(220, 380, 4)).round()),
        "velocities": tuple(np.array([1900, 2300, 2700, 3100]) * rng.uniform(0.9, 1.1, 4)),
        "qs": tuple(20 * 10 ** rng.uniform(0, 1, 4)),
        "first": rng.choice([40.0, 100.0]),
        "spacing": rng.choice([10.0, 15.0, 25.0]),
        "offset": rng.choice([30.0, 60.0, 120.0]),
        "interval": rng.choice([0.0005, 0.001, 0.002]),
        "wavelet": rng.choice(["ricker", "ormsby", "minimum"]),
        "peak": rng.uniform(25, 60),
        "dispersive": bool(rng.integers(2)),
    }
    return Survey(**drawn | fixed, seed=seed)
