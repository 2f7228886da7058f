"""VSPs that owe nothing to qdesk: straight rays and closed-form pulses, written by segyio."""

from dataclasses import dataclass, field

import numpy as np
import segyio

VELOCITY = 2500.0
WELL = np.array([431_000.0, 6_250_000.0])
INTERVAL = 0.002


def ricker(t, frequency):
    return (1 - 2 * (np.pi * frequency * t) ** 2) * np.exp(-((np.pi * frequency * t) ** 2))


def damped_sine(t, frequency):
    """Causal and minimum-phase: its transform has two poles and no zeros."""
    return np.exp(-3 * frequency * t.clip(0)) * np.sin(2 * np.pi * frequency * t.clip(0))


def berlage(t, frequency):
    """Causal, with a slow start and a second lobe larger than its first."""
    cycles = frequency * t.clip(0)
    return 15 * cycles**2 * np.exp(-3 * cycles) * np.sin(2 * np.pi * cycles)


@dataclass(frozen=True, eq=False)
class StraightRays:
    """Shots due east of a well in uniform rock. The tool makes a full turn down the well."""

    offsets: tuple = (300.0,)
    depths: np.ndarray = field(default_factory=lambda: np.arange(200.0, 661, 20))
    pulse: object = ricker
    frequency: float = 35.0
    interval: float = INTERVAL
    sample_count: int = 250
    noise: float = 0.0
    """As a share of each level's direct wave."""

    @property
    def times(self):
        """`(shot, level)`, as are the angles, which are in degrees."""
        return np.hypot(np.c_[list(self.offsets)], self.depths) / VELOCITY

    @property
    def incidence(self):
        return np.degrees(np.arctan2(np.c_[list(self.offsets)], self.depths))

    @property
    def azimuth(self):
        turn = np.linspace(0, 360, self.depths.size, endpoint=False)
        return np.broadcast_to(turn, self.times.shape)

    @property
    def samples(self):
        """`(shot, level, component, sample)`, as Z, X and Y."""
        tilt, turn = np.radians(self.incidence), np.radians(self.azimuth)
        axis = np.stack([np.cos(tilt), *(np.sin(tilt) * f(turn) for f in (np.cos, np.sin))], -1)
        times = self.times[..., None, None]
        t = self.interval * np.arange(self.sample_count) - times
        motion = axis[..., None] * self.pulse(t, self.frequency)
        return (motion + np.random.default_rng(0).normal(0, self.noise, motion.shape)) / times

    def write(self, path, *, order="slc", keep=None, headers=None, unit=1):
        """`order` names shot, level and component from the slowest to change.

        `keep` and `headers` are functions of a trace's shot, level and component. The second gives
        values by byte, to overrule the usual ones.
        """
        samples = self.samples.astype(np.float32)
        traces = [x for x in np.ndindex(samples.shape[:3]) if keep is None or keep(*x)]
        traces.sort(key=lambda x: [x["slc".index(name)] for name in order])
        spec = segyio.spec()
        spec.format, spec.tracecount = 5, len(traces)
        spec.samples = 1000 * self.interval * np.arange(self.sample_count)
        with segyio.create(path, spec) as file:
            file.bin[segyio.BinField.MeasurementSystem] = unit
            for index, trace in enumerate(traces):
                values = self._header(*trace) | (headers(*trace) if headers else {})
                file.header[index] = {byte: round(value) for byte, value in values.items()}
                file.trace[index] = samples[trace]
        return path

    def _header(self, shot, level, component):
        (x, y), offset = WELL, self.offsets[shot]
        header = {9: shot + 1, 29: 12 + component, 37: offset, 41: -self.depths[level]}
        header |= {73: x + offset, 77: y, 81: x, 85: y}
        return header | {115: self.sample_count, 117: self.interval * 1e6}
