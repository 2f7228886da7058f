"""Synthetic cubes, layered lines and gathers, straight from the equations."""

from functools import cache

import numpy as np
import segyio
from hypothesis import strategies as st
from scipy import fft

from qdesk.core import Section
from tests.support import earths

INTERVAL = 0.004
FIELD_CASES = {
    "Penobscot crossline 1155": ("penobscot/penobscot_xl1155.sgy", None, (0.9, 1.6, 2.3, 3.0)),
    "F3 inline 362": ("f3/f3_il362.sgy", None, (0.45, 1.0, 1.55)),
    "Volve line": ("volve/volve10r12-full-twt-arb.sgy", None, (1.0, 1.6, 2.2, 2.8)),
    "Gulf of Mexico gather": ("gathers/gom_cdp_nmo.su", "offset", (2.6, 4.2)),
    "Volve angle gather": ("volve/volve_15_9_19A_gather.sgy", "angle", (1.0, 2.0)),
}


def areal_beds(rng, shape, count, alike):
    """White reflectivity that stays alike over `alike` = (inlines, crosslines), to 1/e."""
    beds = rng.standard_normal((*shape, count), np.float32)
    for view, length in zip((beds, beds.swapaxes(0, 1)), alike, strict=True):
        earths.make_alike(view, length)
    return beds


@cache
def responses(tops, q, count, interval=INTERVAL):
    """The pulse from each sample of an earth whose layers start at `tops`."""
    times = interval * np.arange(count)
    t_star = layered_loss(times, tops, q)
    return earths.pulses(times, t_star, count=count, interval=interval).astype(np.float32)


def layered_loss(times, tops, q):
    spent = np.clip(np.subtract.outer(times, tops), 0, np.diff([*tops, np.inf]))
    return spent @ (1 / np.array(q))


def noisy(rng, samples, share):
    """With white noise of that share of the RMS."""
    return samples + share * samples.std() * rng.standard_normal(samples.shape, np.float32)


def cube(rng, q, *, shape=(40, 40), alike=(5, 5), noise=0.1, count=360):
    """Thin beds under a constant Q. Windows at 0.35 and 1.1 s suit it."""
    samples = areal_beds(rng, shape, count, alike) @ responses((0,), (q,), count)
    return noisy(rng, samples, noise)


def inlines(samples, interval=INTERVAL):
    return (Section(line, interval) for line in samples)


def layered_line(rng, tops, q, *, traces=200, alike=8, noise=0.05, count=700):
    samples = earths.beds(rng, traces, count, alike) @ responses(tuple(tops), tuple(q), count)
    return Section(noisy(rng, samples, noise), INTERVAL)


def rms_velocity(times):
    return 1800 + 400 * np.asarray(times)


@cache
def gather_responses(tops, q, offsets, kind="offset", count=500, wavelet="ricker"):
    """`(offset, reflector, sample)`: each reflection as recorded, then corrected for moveout.

    It arrives on its own hyperbola, having lost t* in proportion to the length of its straight
    path. NMO then reads that recording at the arrival time of each output sample.
    """
    fine, times = 8, INTERVAL * np.arange(count)
    f = fft.rfftfreq(256, INTERVAL)
    source = {
        "ricker": earths.ricker_spectrum(f, 30.0),
        "ormsby": np.interp(f, [4, 10, 55, 80], [0, 0.015, 0.015, 0]),
    }[wavelet]
    lags = INTERVAL / fine * np.arange(-128 * fine, 128 * fine)
    result = np.zeros((len(offsets), count, count), np.float32)
    for out, offset in zip(result, offsets, strict=True):
        if kind == "angle":
            arrivals = times / np.cos(offset)
        else:
            arrivals = np.hypot(times, offset / rms_velocity(times))
        t_star = (layered_loss(times, tops, q) * arrivals / np.maximum(times, INTERVAL))[:, None]
        spectra = source * np.exp(-np.pi * f * t_star) * earths.dispersion(f, t_star, 30.0)
        pulses = fft.fftshift(fft.irfft(spectra, 256 * fine), axes=1) * fine / INTERVAL
        for k, pulse in enumerate(pulses):
            # Each sample of an angle trace is read at an offset of its own.
            own = np.hypot(times[k], times * np.tan(offset)) if kind == "angle" else arrivals[k]
            out[k] = np.interp(arrivals - own, lags, pulse, left=0, right=0)
        out[:, np.gradient(arrivals, INTERVAL) < 1 / 1.8] = 0  # the stretch mute
    return result


def gathers(rng, reflectivity, pulses, *, noise=0.05):
    """A gather for each row of `reflectivity`, one after another. Mutes stay blank."""
    samples = (reflectivity.astype(np.float32) @ pulses).swapaxes(0, 1).reshape(-1, pulses.shape[2])
    return Section(
        noisy(rng, samples, noise) * np.tile(pulses.any(axis=1), (len(reflectivity), 1)), INTERVAL
    )


def stack(section, count):
    """The mean of the unmuted samples in each of `count` gathers."""
    samples = section.samples.reshape(count, -1, section.sample_count)
    fold = np.maximum(np.count_nonzero(samples, axis=1), 1)
    return Section(samples.sum(axis=1) / fold, section.interval)


def mean_inverse_q(times, tops, q):
    """The true 1/Q between each of `times` and the next."""
    return np.diff(layered_loss(times, tops, q)) / np.diff(times)


@st.composite
def awkward_samples(draw):
    """A function from a trace count to a second of hard data, and their sample interval."""
    seed = draw(st.integers(0, 1000))
    interval = draw(st.sampled_from([0.001, 0.002, 0.004, 0.008]))
    scale = draw(st.sampled_from([1e-30, 1, 1e30]))
    signal, noise = draw(st.sampled_from([(1, 0), (1, 0.1), (1, 3), (0, 1)]))
    alike = draw(st.sampled_from([0, 5, 1e9]))
    fault = draw(st.sampled_from([0, np.nan, np.inf]))

    def make(traces):
        rng, count = np.random.default_rng(seed), round(1 / interval)
        beds = earths.beds(rng, traces, count, alike) @ responses((0,), (50,), count, interval)
        samples = signal * beds / beds.std() + noise * rng.standard_normal(beds.shape)
        samples[3::5] = fault
        return (scale * samples).astype(np.float32)

    return make, interval


def with_added_loss(section, q):
    """The section after a further Q from its first sample down. Mutes stay blank."""
    t_star = (section.times - section.start) / q
    lossy = earths.direct_attenuation(section.samples, t_star, section.interval, reference=30)
    return Section(lossy * (section.samples != 0), section.interval, section.start)


def field_section(path, kind):
    """The first 4.8 s of a public file, and the offsets or angles of its traces."""
    with (segyio.su.open if path.suffix == ".su" else segyio.open)(
        path, ignore_geometry=True
    ) as file:
        section = Section(file.trace.raw[:][:, :1200], INTERVAL, file.samples[0] / 1000)
        offsets = file.attributes(37)[:]
    return section, np.radians(offsets) if kind == "angle" else offsets
