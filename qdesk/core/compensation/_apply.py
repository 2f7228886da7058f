"""Compensating for attenuation, applying it, and taking a compensation off again."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import FloatArray, finite
from qdesk.core._errors import InputError
from qdesk.core._section import Section
from qdesk.core.compensation._automatic import AutomaticGain
from qdesk.core.compensation._filters import Filter, Mode, gain_of
from qdesk.core.compensation._gains import Loss, Reciprocal
from qdesk.core.compensation._operator import convolve, correlate
from qdesk.core.compensation._stretch import delay, delayed

_LARGEST_T_STAR = 5.0
_LARGEST_FLAT_LOSS = 23.0  # nepers, which is 200 dB


def compensate(
    section: Section,
    t_star: ArrayLike,
    *,
    reference_frequency: float,
    gain_limit: float | AutomaticGain = 20.0,
    mode: Mode = "both",
    flat_loss: ArrayLike | None = None,
    stretch: ArrayLike | None = None,
) -> Section:
    """Undo attenuation, with the gain held to a limit (Wang's stabilised inverse Q filter).

    Each output sample is the inverse transform, at its own time, of
    D(f) g(f, t*) exp(-2i f t* ln(f / f_ref)). The gain g follows exp(pi f t*) up to the limit and
    then falls back to one. Samples that are NaN count as zero.

    Parameters
    ----------
    t_star
        Accumulated attenuation at each sample, s: `(sample,)` or `(trace, sample)`.
    reference_frequency
        The frequency whose arrival times stay as they are, Hz.
    gain_limit
        The largest gain at any time and frequency, dB; or the result of `automatic_gain`.
    flat_loss
        The sum of gamma times travel time, shaped like `t_star`: a loss that is the same at all
        frequencies. It costs no signal-to-noise, so it is made up in full, beyond the limit.
    stretch
        For gathers after NMO, that of `RayPaths`.
    """
    earth = _Earth.of(section, t_star, mode, flat_loss, stretch)
    family = Filter(reference_frequency, mode, gain_of(gain_limit))
    output = correlate(finite(section.samples), earth.t_star, section.interval, family)
    return replace(section, samples=earth.restore(output))


def attenuate(
    section: Section,
    t_star: ArrayLike,
    *,
    reference_frequency: float,
    mode: Mode = "both",
    flat_loss: ArrayLike | None = None,
    stretch: ArrayLike | None = None,
) -> Section:
    """Apply attenuation: each input sample passes through the earth's filter for its own t*.

    H(f) = exp(-pi f t*) exp(2i f t* ln(f / f_ref)). The arguments are those of `compensate`.
    """
    earth = _Earth.of(section, t_star, mode, flat_loss, stretch)
    family = Filter(reference_frequency, mode, Loss())
    samples = earth.apply(finite(section.samples))
    return replace(section, samples=convolve(samples, earth.t_star, section.interval, family))


def undo_compensation(
    section: Section,
    t_star: ArrayLike,
    *,
    reference_frequency: float,
    gain_limit: float | AutomaticGain = 20.0,
    mode: Mode = "both",
    flat_loss: ArrayLike | None = None,
    stretch: ArrayLike | None = None,
) -> Section:
    """The section that `compensate` was given, from its result and the same arguments.

    Unlike `attenuate`, this takes off only the gain that was applied, so it also holds where the
    gain was limited.
    """
    earth, interval = _Earth.of(section, t_star, mode, flat_loss, stretch), section.interval
    applied = Filter(reference_frequency, mode, gain_of(gain_limit))
    inverse = replace(applied, gain=Reciprocal(applied.gain))
    samples = earth.apply(finite(section.samples))
    output = convolve(samples, earth.t_star, interval, inverse)
    # The filter changes within a kernel's length, so the reciprocal is only nearly its inverse.
    # One correction removes most of that; more would amplify the kernels' own error.
    left = samples - correlate(output, earth.t_star, interval, applied)
    output += convolve(left, earth.t_star, interval, inverse)
    return replace(section, samples=output)


@dataclass(frozen=True, eq=False)
class _Earth:
    """t* as the traces show it, and the two effects that need no filter."""

    t_star: FloatArray
    scale: FloatArray | None
    delays: FloatArray | None
    """In samples."""

    @classmethod
    def of(
        cls,
        section: Section,
        t_star: ArrayLike,
        mode: Mode,
        flat_loss: ArrayLike | None,
        stretch: ArrayLike | None,
    ) -> "_Earth":
        values, scale, delays = _shaped(section, t_star, "t*"), None, None
        if stretch is not None:
            factors = _shaped(section, stretch, "The stretch")
            if not 0 < factors.min() <= factors.max() < np.inf:
                raise InputError("The stretch must be above zero.")
            values = values * factors
            delays = None if mode == "amplitude" else delay(values, factors) / section.interval
        if not 0 <= values.min() <= values.max() <= _LARGEST_T_STAR:
            raise InputError(
                f"The Q model must give a t* (time / Q) between 0 and {_LARGEST_T_STAR:g} s. "
                "Check that Q is positive and not far too low."
            )
        if flat_loss is not None and mode != "phase":
            nepers = _shaped(section, flat_loss, "The flat loss")
            if not abs(nepers).max() <= _LARGEST_FLAT_LOSS:
                raise InputError("Gamma adds up to more than 200 dB. It must be given in 1/s.")
            scale = np.exp(nepers)
        return cls(values, scale, delays)

    def apply(self, samples: FloatArray) -> FloatArray:
        samples = samples if self.scale is None else samples / self.scale
        return samples if self.delays is None else delayed(samples, -self.delays)

    def restore(self, samples: FloatArray) -> FloatArray:
        samples = samples if self.delays is None else delayed(samples, self.delays)
        return samples if self.scale is None else samples * self.scale


def _shaped(section: Section, given: ArrayLike, name: str) -> FloatArray:
    values = np.atleast_2d(np.asarray(given, np.float32))
    if values.shape not in {(1, section.sample_count), section.samples.shape}:
        raise InputError(
            f"{name} has shape {values.shape}, but the section {section.samples.shape}."
        )
    return values
