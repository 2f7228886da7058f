"""Tracking and filters against known answers. Run with `python -m tests.benchmarks.accuracy`."""

from itertools import product

import numpy as np

from qdesk.core import Section
from qdesk.core.compensation import attenuate, compensate, layered_t_star
from qdesk.core.horizons import track
from tests.benchmarks.tables import print_tables
from tests.support import earths
from tests.support.gains import WINDOWS, best_fixed, correlations, designed, noisy_line


def noise_of(rng, colour, shape, **wavelet):
    if colour == "white":
        return rng.standard_normal(shape)
    return earths.band_limited_noise(rng, shape, **wavelet)


def tracking(rng):
    yield "Noise, of the peak", "15 Hz", "30 Hz", "50 Hz", "Line covered", "Wrong cycle"
    x = np.arange(300)
    for colour, noise in product(("white", "band-limited"), (0.1, 0.2, 0.35)):
        errors, jumps = [], []
        for peak, interval, dip in product((15, 30, 50), (0.001, 0.002, 0.004), (0.2, 0.5, 1)):
            times = 0.3 + 30 * dip * interval * np.sin(x / 30 + rng.uniform(0, 7))
            wavelet = {"interval": interval, "peak": peak}
            samples = earths.package(times, [0], [1], count=round(0.6 / interval), **wavelet)
            samples += noise * noise_of(rng, colour, samples.shape, **wavelet)
            errors.append(track(Section(samples, interval), [(150, times[150])]) - times)
            jumps.append(np.nanmax(abs(errors[-1])) > 0.5 / peak)
        rms = np.sqrt(np.nanmean(np.square(errors).reshape(3, -1), axis=1))
        covered, wrong = f"{np.isfinite(errors).mean():.0%}", f"{sum(jumps)} of {len(jumps)}"
        yield f"{colour}, {noise:.0%}", *(f"{1e3 * e:.2f} ms" for e in rms), covered, wrong


def faults(rng):
    yield "Beds", "Noise, of the peak", "Fault crossed", "Stopped over 5 traces early"
    x, cycles = np.arange(160), np.arange(-4, 5)
    for beds, noise in product(("single", "thin", "ringing"), (0.1, 0.25)):
        crossed, early = [], []
        for throw, sign, colour in product(
            (1 / 3, 0.5, 0.8, 1, 1, 1.2, 2, 3), (-1, 1), ("white", "band-limited")
        ):
            layers = {
                "single": ([0], [1]),
                "thin": (np.r_[0, rng.uniform(-0.3, 0.3, 150)], np.r_[1, rng.normal(0, 0.2, 150)]),
                "ringing": (cycles / 30, 0.8 ** abs(cycles)),
            }[beds]
            times = 0.45 + 0.015 * np.sin(x / 30) + (x >= 100) * sign * throw / 30
            samples = earths.package(times, *layers)
            samples += noise * noise_of(rng, colour, samples.shape)
            picked = np.isfinite(track(Section(samples, 0.004), [(30, times[30])]))
            crossed.append(picked[102:].any())
            early.append(not picked[5:95].all())
        yield beds, f"{noise:.0%}", *(f"{sum(n)} of {len(n)}" for n in (crossed, early))


def direct_sums(rng):
    gains = (20, 40, 60)
    yield "Sample interval", "Attenuate", *(f"Compensate, {gain} dB" for gain in gains)
    for interval in (0.001, 0.002, 0.004, 0.008):
        misfits = []
        for q in (10, 100):
            elastic = earths.band_limited_noise(rng, (1, 300), interval=interval, peak=25)
            t_star = interval * np.arange(300) / q
            # The direct sums are periodic, so zeros follow the trace to keep it from wrapping.
            long_t_star, extra = np.pad(t_star, (0, 600)), (0, 600)
            lossy = earths.direct_attenuation(
                np.pad(elastic[0], extra), long_t_star, interval, reference=30
            )[:300]
            fast = attenuate(Section(elastic, interval), t_star, reference_frequency=30)
            misfits.append([earths.misfit(fast.samples[0], lossy)])
            noisy = Section([lossy + rng.normal(0, 0.01, 300)], interval)
            for gain in gains:
                expected = earths.direct_compensation(
                    np.pad(noisy.samples[0], extra),
                    long_t_star,
                    interval,
                    reference=30,
                    gain_db=gain,
                )
                fast = compensate(noisy, t_star, reference_frequency=30, gain_limit=gain)
                misfits[-1].append(earths.misfit(fast.samples[0], expected[:300]))
        yield f"{interval * 1e3:g} ms", *(f"{x:.2%}" for x in np.max(misfits, axis=0))


def eight_layers(_):
    gains, times = (20, 40, 60), 0.3 * np.arange(1, 9)
    yield "Q of the layers", *(f"{gain} dB" for gain in gains)
    for q in (
        [100] * 8,
        [50] * 8,
        [20] * 8,
        [150, 120, 100, 50, 30, 20, 20, 10],
        [100, 50, 30, 100, 50, 30, 20, 100],
    ):
        inverse_q = 1 / np.array(q)
        trace = earths.pulses(times, np.cumsum(0.3 * inverse_q), count=700, peak=20, reference=20)
        section = Section(trace.sum(axis=0, keepdims=True), 0.004)
        t_star = layered_t_star(section.times, list(times - 0.3), list(inverse_q))
        cells = []
        for gain in gains:
            output = compensate(section, t_star, reference_frequency=20, gain_limit=gain)
            peaks = output.samples[0, np.rint(times / 0.004).astype(int)]
            cells.append(f"{np.sum(abs(peaks - 1) < 0.05)} ({peaks[-1]:.2f})")
        yield ", ".join(map(str, dict.fromkeys(q) if len(set(q)) == 1 else q)), *cells


def automatic_gains(rng):
    yield "Q", "Noise", *(f"{first:g}–{first + 1:g} s" for first in WINDOWS)
    for q, white, noise in product((100, 50), (True, False), (0.01, 0.05)):
        line = *noisy_line(rng, q, noise, white=white), q
        pairs = zip(correlations(*line, designed(line[1], q)), best_fixed(*line), strict=True)
        kind = "white" if white else "coloured, growing"
        yield str(q), f"{noise:.0%} {kind}", *(f"{x:.3f} ({y:.3f})" for x, y in pairs)


TABLES = {
    "Tracking: RMS error": tracking,
    "Tracking up to a fault": faults,
    "Filters: largest misfit to the direct sum": direct_sums,
    "Eight layers: reflections restored to 5% (height of the last)": eight_layers,
    "Automatic gain: correlation with the elastic section (best fixed limit)": automatic_gains,
}


if __name__ == "__main__":
    print_tables(TABLES)
