"""The elastic constants of an isotropic rock."""

from dataclasses import dataclass

from qdesk.core.rockphysics._values import Properties, Values, quietly


@dataclass(frozen=True, eq=False)
class Elastic(Properties):
    """Velocities in m/s and density in kg/m3, each a number or a log. Moduli are in Pa."""

    vp: Values
    vs: Values
    density: Values

    @property
    @quietly
    def p_modulus(self) -> Values:
        """M = density Vp^2, Pa."""
        return self.density * self.vp**2

    @property
    @quietly
    def shear_modulus(self) -> Values:
        """G = density Vs^2, Pa."""
        return self.density * self.vs**2

    @property
    @quietly
    def bulk_modulus(self) -> Values:
        """K = M - 4G/3, Pa."""
        return self.p_modulus - 4 / 3 * self.shear_modulus

    @property
    @quietly
    def lame_lambda(self) -> Values:
        """M - 2G, Pa."""
        return self.p_modulus - 2 * self.shear_modulus

    @property
    @quietly
    def poisson_ratio(self) -> Values:
        """(M - 2G) / (2M - 2G)."""
        return (self.vp**2 / 2 - self.vs**2) / (self.vp**2 - self.vs**2)

    @property
    @quietly
    def p_impedance(self) -> Values:
        """Density times Vp, kg/m2/s."""
        return self.density * self.vp

    @property
    @quietly
    def s_impedance(self) -> Values:
        """Density times Vs, kg/m2/s."""
        return self.density * self.vs

    @property
    @quietly
    def vp_vs(self) -> Values:
        """Vp over Vs."""
        return self.vp / self.vs
