"""Loss in flat layers that depends on frequency and on direction."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import FloatArray
from qdesk.core._errors import InputError
from qdesk.core.modelling import Earth, Rays


@dataclass(frozen=True, eq=False)
class LayerLoss:
    """In each layer, ln amplitude falls by (gamma1 + kappa1 f) t + (gamma3 + kappa3 f) t sin^2.

    t is a ray's time there, and the angle is from the vertical. This is on top of a background
    spreading of one over the ray's length, so gamma may be negative. Q is pi / kappa.

    Attributes
    ----------
    gamma1, gamma3
        For each layer, 1/s. NaN, for a term that is not known, counts as no loss.
    kappa1, kappa3
        For each layer.
    """

    gamma1: FloatArray
    kappa1: FloatArray
    gamma3: FloatArray
    kappa3: FloatArray

    def amplitude(self, earth: Earth, rays: Rays, frequencies: ArrayLike) -> FloatArray:
        """What is left of a P wave that had unit amplitude at 1 m, at the end of each ray.

        Dividing a reflection's amplitude by this leaves its reflection coefficient. The rays are
        those of `trace_rays` through `earth`; layers of it below the last one here are like that
        one. The result has the rays' shape and then that of `frequencies`, Hz.
        """
        terms = np.nan_to_num([self.gamma1, self.kappa1, self.gamma3, self.kappa3])
        if terms.shape[1] > earth.layer_count:
            raise InputError(
                f"The loss has {terms.shape[1]} layers, but the earth only {earth.layer_count}."
            )
        terms = np.pad(terms, ((0, 0), (0, earth.layer_count - terms.shape[1])), "edge")
        time, oblique = exposure(rays)
        flat = time @ terms[0] + oblique @ terms[2] + np.log(time @ earth.vp)
        sloping = np.multiply.outer(time @ terms[1] + oblique @ terms[3], frequencies)
        return np.asarray(np.exp(-sloping - flat.reshape(flat.shape + (1,) * np.ndim(frequencies))))


def exposure(rays: Rays) -> tuple[FloatArray, FloatArray]:
    """t and t sin^2 in each layer, over both legs."""
    down, up = (x.time * np.sin(np.nan_to_num(x.angle)) ** 2 for x in (rays.down, rays.up))
    return rays.down.time + rays.up.time, down + up
