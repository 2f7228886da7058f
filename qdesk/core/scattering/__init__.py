"""The attenuation that layering causes without absorbing anything.

Every function takes the earth as elastic, whatever its Q. A wave comes from the first layer,
crosses those below it and leaves in the last.
"""

from qdesk.core.scattering._fit import Decay, Envelopes, fit_flux
from qdesk.core.scattering._flux import Wave, permuted_flux, transmitted_flux
from qdesk.core.scattering._synthetic import synthetic_q
from qdesk.core.scattering._theory import localisation_flux, thin_bed_inverse_q

__all__ = [
    "Decay",
    "Envelopes",
    "Wave",
    "fit_flux",
    "localisation_flux",
    "permuted_flux",
    "synthetic_q",
    "thin_bed_inverse_q",
    "transmitted_flux",
]
