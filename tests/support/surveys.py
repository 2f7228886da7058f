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


def write_lossy_cube(path, lines=30, traces=60):
    """Flat markers at 0.5 and 1.3 s. Q is 40 up to crossline 30 and 120 beyond.

    Inlines run 30 degrees north of east, 25 m apart; crosslines are 12.5 m apart.
    """
    rng, times = np.random.default_rng(4), INTERVAL * np.arange(SAMPLES)
    white = rng.standard_normal((lines + 3, traces + 3, SAMPLES))
    beds = np.lib.stride_tricks.sliding_window_view(white, (4, 4), (0, 1)).sum(axis=(-1, -2)) / 4
    beds[..., [125, 325]] += 9
    halves = zip(np.split(beds, 2, axis=1), (40, 120), strict=True)
    samples = np.concatenate(
        [x @ earths.pulses(times, times / q, count=SAMPLES) for x, q in halves], axis=1
    )
    samples += 0.02 * samples.std() * rng.standard_normal(samples.shape)
    rows, columns = np.divmod(np.arange(lines * traces), traces)
    x, y = (
        400_000 + 12.5 * columns * np.sqrt(0.75) - 12.5 * rows,
        6e6 + 6.25 * columns + 25 * rows * np.sqrt(0.75),
    )
    headers = {189: rows + 1, 193: columns + 1, 181: x * 100, 185: y * 100, 71: 0 * rows - 100}
    return write(path, samples.reshape(-1, SAMPLES), headers=headers)


def write_gathers(path, count=30):
    """Gathers of unrelated beds under Q 60, after NMO at 2500 m/s and its stretch."""
    rng, times, offsets = (
        np.random.default_rng(5),
        INTERVAL * np.arange(SAMPLES),
        np.arange(100, 1001, 100),
    )
    beds = rng.standard_normal((count, SAMPLES))
    traces = []
    for offset in offsets:
        arrivals = np.hypot(times, offset / 2500)
        fine = earths.pulses(arrivals, arrivals / Q, count=9 * SAMPLES, interval=INTERVAL / 8)
        traces.append(
            beds @ [np.interp(arrivals, np.arange(len(x)) * INTERVAL / 8, x) for x in fine]
        )
    samples = np.swapaxes(traces, 0, 1).reshape(-1, SAMPLES)
    samples += 0.02 * samples.std() * rng.standard_normal(samples.shape)
    cdps = np.repeat(np.arange(count) + 101, offsets.size)
    return write(path, samples, headers={21: cdps, 37: np.tile(offsets, count)})


def read(path):
    with segyio.open(str(path), ignore_geometry=True) as file:
        return file.trace.raw[:]


def write_horizon(path, times):
    rows = [f"{trace},{time * 1000:.3f}" for trace, time in enumerate(times, 1) if time == time]
    path.write_text("\n".join(["trace,time_ms", *rows]))
    return path
