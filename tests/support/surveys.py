"""Small surveys with known horizons and a known Q, written by segyio."""

import numpy as np
import segyio

from tests.support import earths

Q = 60.0
TRACES, SAMPLES, INTERVAL = 240, 450, 0.004


def marker_times(traces=TRACES):
    """The two strong reflections of `marked_line`, s."""
    along = np.arange(traces) / traces
    return 0.5 + 0.03 * np.sin(5 * along), 1.3 + 0.04 * np.cos(4 * along)


def marked_line(seed=0, traces=TRACES, count=SAMPLES):
    """Thin beds and two strong curved reflections under a constant Q."""
    rng = np.random.default_rng(seed)
    section = earths.thin_beds(rng, Q, traces=traces, alike=8, noise=0.03, count=count)
    for times in marker_times(traces):
        section += 9 * earths.pulses(times, times / Q, count=count)
    return section.astype(np.float32)


def write(path, samples, *, headers=None, interval=INTERVAL, sample_format=5):
    """`headers` maps a trace header's byte to a value for each trace."""
    spec = segyio.spec()
    spec.format, spec.tracecount = sample_format, len(samples)
    spec.samples = np.arange(samples.shape[1]) * interval * 1000
    with segyio.create(str(path), spec) as file:
        for index, trace in enumerate(samples):
            own = {byte: int(values[index]) for byte, values in (headers or {}).items()}
            file.header[index] = {115: len(trace), 117: round(interval * 1e6), **own}
            file.trace[index] = trace.astype(np.float32)
    return path


def write_cube(path, lines=6, traces=60, *, at=(189, 193)):
    """Inlines 100, 102... of crosslines 500, 501..., lacking the last trace; each line differs."""
    samples = np.concatenate([marked_line(seed, traces) for seed in range(lines)])[:-1]
    inlines, crosslines = np.divmod(np.arange(len(samples)), traces)
    return write(path, samples, headers={at[0]: 100 + 2 * inlines, at[1]: 500 + crosslines})


def read(path):
    with segyio.open(str(path), ignore_geometry=True) as file:
        return file.trace.raw[:]


def write_horizon(path, times):
    rows = [f"{trace},{time * 1000:.3f}" for trace, time in enumerate(times, 1) if time == time]
    path.write_text("\n".join(["trace,time_ms", *rows]))
    return path
