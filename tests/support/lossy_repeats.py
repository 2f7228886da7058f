"""Baseline and monitor lines from a modeller that shares no code with qdesk."""

from dataclasses import dataclass

import numpy as np

from qdesk.core import Section
from tests.support.files import segy_file


@dataclass(frozen=True)
class Repeat:
    """A reservoir that gains `change` in 1/Q and `shift` in time, in an earth of Q 200."""

    change: float = 0.04
    before: float = 0.0
    """The reservoir's own 1/Q on the baseline."""
    shift: float = 0.008
    top: float = 0.8
    thickness: float = 0.15
    duration: float = 1.6
    interval: float = 0.002
    traces: int = 100
    beds: str | tuple[float, ...] = "dense"
    """Or "sparse", "unlike" for beds that differ on every trace, or the reflections' times."""
    dispersive: bool = True
    noise: float = 0.05
    """Its RMS over the survey's peak."""
    noise_kind: str = "white"
    """Or "wavelet" for noise in the signal's band, or "smeared" for that shared by neighbours."""
    bright: float = 0.0
    """New reflections at top and base, over the strongest of the baseline."""
    peak: float = 25.0
    phase: float = 40.0
    gain: float = 1.7
    static: float = 0.005
    plume: slice | None = None
    dip: float = 0.0
    """Per trace, s."""

    @property
    def base(self):
        return self.top + self.thickness

    def surveys(self, seed=0, noise_seed=None):
        """The baseline, with a 30 Hz Ricker wavelet, and the monitor."""
        random = np.random.default_rng(seed)
        count = round(self.duration / self.interval)
        f = np.fft.rfftfreq(2 * count, self.interval)
        step = 0.11 if self.beds == "sparse" else 0.004
        times = np.arange(step / 2, self.duration + 0.05, step)
        times += random.uniform(-0.4, 0.4, times.size) * step
        strengths = random.laplace(size=(self.traces if self.beds == "unlike" else 1, times.size))
        if self.beds == "sparse":
            strengths = np.sign(strengths) * random.uniform(0.4, 1, times.size)
        if isinstance(self.beds, tuple):
            times, strengths = np.array(self.beds), np.ones((1, len(self.beds)))
        new = np.append(0 * times, [-self.bright, self.bright]) * abs(strengths).max()
        times, strengths = (
            np.append(times, [self.top, self.base]),
            np.pad(strengths, ((0, 0), (0, 2))),
        )
        inside = ((times - self.top) / self.thickness).clip(0, 1)
        loss = -np.pi * f + 2j * self.dispersive * f * np.log(np.maximum(f, 1e-3) / 30)

        def earth(changed):
            t_star = times / 200 + (self.before + changed * self.change) * self.thickness * inside
            arrival = times + changed * self.shift * inside
            paths = np.exp(np.outer(t_star, loss) - 2j * np.pi * np.outer(arrival, f))
            return (strengths + changed * new) @ paths * np.ones((self.traces, 1))

        before, after = earth(0), earth(0)
        after[self.plume or slice(None)] = earth(1)[self.plume or slice(None)]
        dip = np.exp(-2j * np.pi * np.outer(self.dip * np.arange(self.traces), f))
        turn = np.exp(1j * np.radians(self.phase) - 2j * np.pi * f * self.static)
        random = np.random.default_rng([seed, noise_seed or 0])
        sections = []
        for spectra, peak, gain in ((before, 30, 1), (after * turn, self.peak, self.gain)):
            wavelet = (f / peak) ** 2 * np.exp(-((f / peak) ** 2))
            clean = gain * np.fft.irfft(spectra * dip * wavelet)[:, :count]
            noise = random.normal(size=(self.traces + 2, 2 * count))
            if self.noise_kind != "white":
                noise = np.fft.irfft(np.fft.rfft(noise) * wavelet)
            if self.noise_kind == "smeared":
                noise[2:] = noise[2:] + noise[1:-1] + noise[:-2]
            noise = noise[2:, :count] / noise[2:].std()
            sections.append(Section(clean + self.noise * abs(clean).max() * noise, self.interval))
        return sections


def direct_waves(top, base, change, shift, interval=0.002):
    """Two VSPs with levels every 10 ms, and the baseline's arrival times."""
    times, f = np.arange(0.2, 0.6, 0.01), np.fft.rfftfreq(512, interval)
    inside = ((times - top) / (base - top)).clip(0, 1)
    loss = -np.pi * f + 2j * f * np.log(np.maximum(f, 1e-3) / 40)
    random, sections = np.random.default_rng(0), []
    for changed, peak in ((0, 40), (1, 34)):
        t_star = times / 100 + changed * change * (base - top) * inside
        arrival = times + changed * (shift * inside + 0.003)
        paths = np.exp(np.outer(t_star, loss) - 2j * np.pi * np.outer(arrival, f))
        wavelet = (f / peak) ** 2 * np.exp(-((f / peak) ** 2) + 0.4j * changed)
        waves = np.fft.irfft(paths * wavelet) * (1 + changed) / times[:, None]
        noise = 0.002 * waves.max() * random.normal(size=waves.shape)
        sections.append(Section(waves + noise, interval))
    return *sections, times


def write_pair(folder, sections, headers=None):
    """As SEG-Y. `headers` maps a byte of the trace header to its values."""
    return [
        segy_file(folder / name, x.samples, interval=round(x.interval * 1e6), headers=headers)
        for name, x in zip(("base_2010.sgy", "monitor_2015.sgy"), sections, strict=True)
    ]
