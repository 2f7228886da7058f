"""Wells and the seismic over them, made with none of the code that ties them."""

import numpy as np

from qdesk.core import Section
from qdesk.io.segy import write_segy
from qdesk.project.document import Project
from qdesk.project.items import Seismic, Tie
from qdesk.project.logs import Checkshot, Role
from qdesk.project.settings.reading import ReadingSettings
from qdesk.project.settings.tie import TieSettings
from qdesk.project.settings.wells import WellSite
from qdesk.workflows.survey import source_of
from tests.support.wells import las_text, made_well

INTERVAL, COUNT, PEAK, SPACING = 0.004, 500, 28.0, 25.0
ORIGIN, TOP_TIME = (500_000.0, 6_000_000.0), 0.6
DEPTHS = np.arange(600, 2000, 0.5)
_SIZE = 4096


def ricker_spectrum(frequencies, phase=0.0, shift=0.0):
    """`phase` is in degrees."""
    ratio = (frequencies / PEAK) ** 2
    return ratio * np.exp(1 - ratio + 1j * (np.radians(phase) - 2 * np.pi * frequencies * shift))


def filtered(series, phase=0.0, shift=0.0, interval=INTERVAL):
    spectrum = ricker_spectrum(np.fft.rfftfreq(_SIZE, interval), phase, shift)
    return np.fft.irfft(np.fft.rfft(series, _SIZE) * spectrum)[..., : np.shape(series)[-1]]


def spikes(rng, count=COUNT):
    """Spiky and blue, as real reflectivity is."""
    return 0.03 * np.convolve(rng.laplace(size=count), [1, -0.6], "same")


def noisy(rng, trace, level, *, white=False):
    """With noise of `level` times its RMS, in its own band unless white."""
    noise = rng.normal(size=trace.shape)
    noise = noise if white else filtered(noise)
    return trace + level * trace.std() / noise.std() * noise


class Earth:
    """Random beds, logged from 600 m, which lies at 600 ms."""

    def __init__(self, seed=0, *, bed=4.0, rough=0.01):
        rng = np.random.default_rng(seed)
        beds = np.cumsum(rng.random(DEPTHS.size) < 0.5 / bed)
        contrasts = rng.normal(size=(2, beds[-1] + 1))[:, beds]
        jitter = 1 + rough * rng.normal(size=(2, DEPTHS.size))
        self.velocity = (2000 + 0.5 * DEPTHS) * np.exp(0.06 * contrasts[0]) * jitter[0]
        self.density = 2250 * np.exp(0.02 * contrasts[0] + 0.01 * contrasts[1]) * jitter[1]
        self.times = TOP_TIME + np.cumsum(1 / self.velocity) - 1 / self.velocity[0]

    def trace(self, phase=0.0, shift=0.0, *, interval=INTERVAL, start=0.0, count=COUNT):
        """Each reflection at its exact time, summed in the frequency domain."""
        impedance, size = self.velocity * self.density, round(4.096 / interval)
        coefficients = np.diff(impedance) / (impedance[1:] + impedance[:-1])
        at, frequencies = (
            (self.times[1:] + self.times[:-1]) / 2 - start,
            np.fft.rfftfreq(size, interval),
        )
        band = frequencies[frequencies < 4 * PEAK]
        spectrum = np.exp(-2j * np.pi * np.outer(band, at)) @ coefficients
        return 1e4 * np.fft.irfft(spectrum * ricker_spectrum(band, phase, shift), size)[:count]

    def well(self, *, at=None, timed=True, **fields):
        """`at` is the position along the line, in traces from the first."""
        site = WellSite() if at is None else WellSite(x=ORIGIN[0] + at * SPACING, y=ORIGIN[1])
        checkshot = Checkshot(depth=DEPTHS[::200], time=self.times[::200]) if timed else None
        curves = {Role.VP: self.velocity, Role.DENSITY: self.density / 1000}
        return made_well(DEPTHS, curves, site=site, checkshot=checkshot, **fields)

    def write_las(self, path, *names):
        columns = {
            "DEPT.M": DEPTHS,
            "DT.US/M": 1e6 / self.velocity,
            "RHOB.K/M3": self.density,
            "TWT.MS": 1000 * self.times,
        }
        kept = {x: y for x, y in columns.items() if x.split(".")[0] in {"DEPT", *names}}
        rows = [" ".join(f"{x:.3f}" for x in row) for row in zip(*kept.values(), strict=True)]
        path.write_text(las_text(list(kept), rows))
        return path

    def write_checkshot(self, path):
        rows = (
            f"{z},{1000 * t:.2f}\n" for z, t in zip(DEPTHS[::200], self.times[::200], strict=True)
        )
        path.write_text("MD (m),TWT (ms)\n" + "".join(rows))
        return path


def around(trace, distances, seed=1, *, noise=0.15):
    """Traces that are less and less like one, the more traces away from it they lie."""
    rng, likeness = np.random.default_rng(seed), np.exp(-((np.ravel(distances) / 5) ** 2))[:, None]
    other = filtered(rng.normal(size=(likeness.size, trace.size)))
    return (
        likeness * trace + np.sqrt(1 - likeness**2 + noise**2) * other * trace.std() / other.std()
    )


def write_line(path, samples, *, placed=True, interval=INTERVAL, start=0.0):
    section = Section(np.atleast_2d(samples), interval, start)
    x = ORIGIN[0] + SPACING * np.arange(section.trace_count)
    write_segy(path, section, **({"x": x, "y": 0 * x + ORIGIN[1]} if placed else {}))
    return path


def write_cube(path, trace, best=(8, 9), shape=(13, 15)):
    """Inlines count from 101 and crosslines from 201. Row 6 lies on the line."""
    rows, columns = (each.ravel() for each in np.indices(shape))
    section = Section(around(trace, 2 * np.hypot(rows - best[0], columns - best[1])), INTERVAL)
    x, y = ORIGIN[0] + SPACING * columns, ORIGIN[1] + SPACING * (rows - 6)
    write_segy(path, section, inlines=101 + rows, crosslines=201 + columns, x=x, y=y)
    return path


def tied(path, well, **settings):
    """A project, and its tie."""
    source = source_of(path, ReadingSettings())
    seismic = Seismic(id="seismic-1", name="Line", path=source.path, fingerprint=source.fingerprint)
    tie = Tie(
        id="tie-1", name="Tie", seismic=seismic.id, well=well.id, settings=TieSettings(**settings)
    )
    return Project(items=(seismic, well, tie)), tie
