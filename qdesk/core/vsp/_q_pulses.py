"""One pulse that explains the direct arrival at every level, once delayed, scaled and attenuated.

The model is windowed just as the records are, so a window that cuts a pulse causes no bias.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import fft

from qdesk.core._arrays import ComplexArray, FloatArray, moving_mean
from qdesk.core._errors import InputError
from qdesk.core.modelling.internal import polar
from qdesk.core.vsp._q_frames import Frames, analytic, neighbourly

_MOST_BOOST = 3.0  # nepers, for a level that is less attenuated than the pulse
_MOST_LOSS = 30.0  # nepers; beyond it lie subnormal numbers, which are slow
_LEAST_MISFIT = 0.003
_LEAST_EVIDENCE = 4.0
_MOST_REFLECTORS = 16
_WEAKEST_REFLECTOR = 0.01


@dataclass(frozen=True, eq=False)
class Pulses:
    """The fit. `t_star` and `delays` are relative to the pulse, and so hold a constant."""

    frames: Frames
    pulse: ComplexArray
    t_star: FloatArray
    delays: FloatArray
    gains: FloatArray
    dispersive: bool

    def filters(self, t_star: FloatArray, delays: FloatArray) -> ComplexArray:
        omega = self.frames.omega
        t_star, delays = (x[:, None].astype(omega.dtype) for x in (t_star, delays))
        phase = -omega * delays
        if self.dispersive:
            phase += self.frames.dispersion * t_star
        return polar(np.exp((-omega / 2 * t_star).clip(-_MOST_LOSS, _MOST_BOOST)), phase)

    def spectra(self, t_star: FloatArray | None = None) -> ComplexArray:
        """The modelled arrivals, not windowed; for the fitted t* unless another is given."""
        filters = self.filters(self.t_star if t_star is None else t_star, self.delays)
        return filters * self.pulse.astype(filters.dtype) * self.gains[:, None].astype(np.float32)

    def modelled(self, t_star: FloatArray | None = None) -> ComplexArray:
        if t_star is None:
            return self._modelled
        return self.frames.windowed(fft.irfft(self.spectra(t_star)))

    @cached_property
    def _modelled(self) -> ComplexArray:
        return self.modelled(self.t_star)

    @property
    def observed(self) -> ComplexArray:
        return self.frames.observed

    @property
    def times(self) -> FloatArray:
        """Of the arrivals, but for a constant."""
        return self.frames.starts + self.delays

    @property
    def phase_times(self) -> FloatArray:
        """The same at the shallowest level's frequency, which is the nearest to the source's."""
        ratio = np.median(self.frames.periods) / self.frames.periods[0]
        return np.asarray(self.times - self.dispersive * self.t_star * np.log(ratio) / np.pi)

    @cached_property
    def misfit(self) -> FloatArray:
        """What is left at each level as a share of the arrival, at the frequencies that it has."""
        model = self.modelled()
        power = abs(model) ** 2
        left = (abs(self.observed - model) ** 2 * power).sum(axis=1)
        return np.sqrt(left / ((power**2).sum(axis=1) + 1e-300)).clip(_LEAST_MISFIT, 1e3)

    @cached_property
    def noise(self) -> FloatArray:
        """The power left at each level and frequency, steadied by the neighbouring levels."""
        left = abs(self.observed - self.modelled()) ** 2
        level = left.mean(axis=1, keepdims=True) + 1e-300
        return np.asarray(moving_mean(left / level, 4) * level)


def fit_pulses(frames: Frames) -> Pulses:
    """Fit with and without dispersion, keep the better, and fit again clear of reflections."""
    try:
        with np.errstate(over="raise", invalid="raise"):
            return _fitted(frames)
    except FloatingPointError as error:  # with no pulse to hold them, the gains run away
        raise InputError(
            "The levels share no pulse at their first breaks. Check the picks under Records."
        ) from error


def _fitted(frames: Frames) -> Pulses:
    fits = (_refined(_first_guess(frames, each), 9) for each in (True, False))
    best = min(fits, key=lambda each: float(np.log(each.misfit).mean()))
    for _ in range(3):
        upgoing = _upgoing(best, frames.samples)
        if not upgoing.any():
            break
        best = _refined(replace(best, frames=replace(frames, samples=frames.samples - upgoing)), 4)
    return best


def _first_guess(frames: Frames, dispersive: bool) -> Pulses:
    """The pulse of the shallow level that is most like the others there."""
    spectra = frames.windowed(frames.samples)
    shallow = abs(spectra[:7])
    shallow = shallow / (np.linalg.norm(shallow, axis=1, keepdims=True) + 1e-300)
    pulse = spectra[np.median(shallow @ shallow.T, axis=1).argmax()]
    zeros = np.zeros(len(spectra))
    guess = Pulses(frames, pulse, zeros, zeros, zeros + 1, dispersive)
    for _ in range(3):
        guess = _steadied(_matched(_aligned(guess)))
    return guess


def _steadied(fit: Pulses) -> Pulses:
    """With t* like its neighbours'. A level far below theirs would pass its noise for pulse."""
    steady = replace(fit, t_star=neighbourly(fit.t_star, 7))
    model = abs(steady.modelled())
    scale = (abs(fit.observed) * model).sum(axis=1) / ((model**2).sum(axis=1) + 1e-300)
    return replace(steady, gains=fit.gains * scale.clip(1e-30))


def _refined(fit: Pulses, rounds: int) -> Pulses:
    for count in range(rounds):
        fit = _matched(_aligned(fit), fit.noise)
        if count < rounds - 4:
            fit = _steadied(fit)
        filters = fit.filters(fit.t_star, fit.delays)
        model, misfit = fit.modelled(), fit.misfit
        size = np.linalg.norm(model, axis=1) * np.maximum(misfit, np.median(misfit))
        weights = (1 / (size**2 + 1e-300))[:, None]
        carried = fit.gains[:, None] * filters
        total = (weights * abs(carried) ** 2).sum(axis=0) + 1e-300
        change = (weights * carried.conj() * (fit.observed - model)).sum(axis=0) / total
        pulse = fit.pulse + change
        # Where all the levels together hardly show the pulse, it is taken to have nothing.
        evidence = abs(pulse) ** 2 * (abs(carried) ** 2 / (fit.noise + 1e-300)).sum(axis=0)
        fit = replace(fit, pulse=pulse / (1 + (_LEAST_EVIDENCE / (evidence + 1e-9)) ** 2))
    return _matched(_aligned(fit), fit.noise)


def _aligned(fit: Pulses) -> Pulses:
    """Each model moved onto its record, and turned over where the record is."""
    frames, rows = fit.frames, np.arange(fit.gains.size)
    cross = fit.observed * fit.modelled().conj()
    cross = (cross / (abs(cross).max(axis=1, keepdims=True) + 1e-300)).astype(np.complex64)
    likeness = analytic(cross)
    count = likeness.shape[1]
    best = abs(likeness).argmax(axis=1)
    lag = ((best + count // 2) % count - count // 2) * frames.interval
    signs = np.where(likeness[rows, best].real < -0.5 * abs(likeness[rows, best]), -1, 1)
    omega = frames.omega
    stiffness = signs * (abs(cross) @ omega**2 + 1e-30)
    for _ in range(3):
        phase = omega * lag[:, None].astype(omega.dtype)
        turned = cross.real * np.sin(phase) + cross.imag * np.cos(phase)
        lag = lag - turned @ omega / stiffness
    return replace(fit, delays=fit.delays + lag, gains=fit.gains * signs)


def _matched(fit: Pulses, noise: FloatArray | float = 0.0) -> Pulses:
    """A Gauss-Newton step in each level's gain and t*, on amplitude spectra."""
    frequencies, seen, model = fit.frames.frequencies, abs(fit.observed), abs(fit.modelled())
    # Noise raises weak amplitudes, which would pass for less attenuation.
    seen = seen - (np.sqrt(model**2 + noise / 2) - model)
    power = model**2 + 1e-300
    centre = power @ frequencies / power.sum(axis=1)
    lever = frequencies - centre[:, None]
    scale = ((seen * model).sum(axis=1) / power.sum(axis=1)).clip(1e-30)
    step = -(seen * model * lever).sum(axis=1) / (np.pi * scale * (power * lever**2).sum(axis=1))
    step = step.clip(-0.2 * fit.frames.periods, 0.2 * fit.frames.periods)
    limit = 3 * fit.frames.periods.max()
    step = (fit.t_star + step).clip(-limit, limit) - fit.t_star
    gains = fit.gains * scale * np.exp((np.pi * centre * step).clip(-5, 5))
    return replace(fit, t_star=fit.t_star + step, gains=gains)


def _upgoing(fit: Pulses, records: FloatArray) -> FloatArray:
    """The strongest reflections, found where they have parted from the direct wave.

    A reflector that the direct wave reaches at time T echoes it 2 (T - t) later at a level above.
    Carried on to the levels just over the reflector, the echo can be taken out of their pulses.
    """
    frames, times = fit.frames, fit.times
    direct = fit.spectra().astype(np.complex128)
    norms = np.linalg.norm(direct, axis=1, keepdims=True) + 1e-300
    direct, left = direct / norms, (fft.rfft(records) - direct) / norms
    period = float(np.median(frames.periods))
    span = min(float(np.ptp(times)) + 2 * period, 200 * period)
    reflectors = np.min(times) + np.arange(0, span, period / 64)
    lags = 2 * (reflectors - times[:, None])
    trust = 1 / np.maximum(fit.misfit / np.median(fit.misfit) / 3, 1) ** 2
    clear = trust[:, None] * ((lags > 0.7 * frames.periods[:, None]) & (lags < 5 * period))
    count = 4 * records.shape[1]
    columns = np.rint(4 * lags / frames.interval).astype(np.int64).clip(0, count - 1)
    looks, found = clear.sum(axis=0), np.zeros_like(direct)
    order, smooth = np.argsort(times), neighbourly(fit.t_star)
    for _ in range(_MOST_REFLECTORS):
        matches = fft.irfft((left * direct.conj()).astype(np.complex64), count)
        echoes = np.take_along_axis(matches, columns, 1) * count / 2
        mean = (echoes * clear).sum(axis=0) / np.maximum(looks, 1)
        spread = ((echoes - mean) ** 2 * clear).sum(axis=0) / np.maximum(looks - 1, 1)
        real = (looks > 2.5) & (mean**2 * looks > 25 * spread) & (abs(mean) > _WEAKEST_REFLECTOR)
        if not real.any():
            break
        best = int((mean**2 * looks * real).argmax())
        lag = lags[:, best]
        loss = 2 * (np.interp(reflectors[best], times[order], smooth[order]) - smooth).clip(0)
        reached = (lag > 0) & (lag < 7 * period)
        echo = direct * fit.filters(loss, lag) * reached[:, None]
        size = clear[:, best] @ (left * echo.conj()).real.sum(axis=1)
        echo *= size / (clear[:, best] @ (abs(echo) ** 2).sum(axis=1))
        left, found = left - echo, found + echo
    return np.asarray(fft.irfft(found * norms))
