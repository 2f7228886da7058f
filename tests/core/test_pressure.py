"""The template, the discriminator and Landro's inversion."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from qdesk.core import InputError
from qdesk.core import rockphysics as rp
from qdesk.core.modelling import ricker
from qdesk.core.timelapse import Landro, Reservoir, StressCurve, Template, discriminate
from qdesk.core.timelapse.internal import angle_gathers

ROCK = Landro(ap=-0.08, ar=-0.03, bp=-4e-9, cp=-5e-17, bs=-6e-9, cs=-8e-17, k=0.25)
BRINE, CO2 = rp.Fluid(2.5e9, 1030.0), rp.Fluid(0.05e9, 600.0)
PRESSURES, SATURATIONS = 2e6 * np.arange(-4, 5), np.linspace(0, 0.9, 91)


def linear_template(saturations=SATURATIONS):
    i, g = ROCK.predict(PRESSURES[:, None], saturations)
    return Template(PRESSURES, SATURATIONS, i - 0.3, g + 0.4)


def test_landros_worked_example():
    pressure, saturation = ROCK.invert(-0.0359, -0.00312)
    assert (pressure, saturation) == (approx(4e6), approx(0.5))
    assert ROCK.predict(4e6, 0.5) == approx((-0.0359, -0.00312))


@pytest.mark.parametrize("rock", [ROCK, replace(ROCK, cp=0, cs=0), replace(ROCK, cs=8e-17)])
def test_any_change_is_recovered_also_with_no_quadratic_terms(rock):
    changes = np.random.default_rng(1).uniform([-10e6, 0], [10e6, 1], (200, 2)).T
    assert np.array(rock.invert(*rock.predict(*changes))) == approx(changes)


def test_a_change_that_no_pressure_gives_has_no_root():
    assert np.isnan(ROCK.invert([0.0, np.nan], [-0.5, 0.0])).all()


@pytest.mark.parametrize("changes", [{"ar": 0.08}, {"bp": 0, "bs": 0}])
def test_coefficients_that_tell_nothing_are_refused(changes):
    with pytest.raises(InputError):
        replace(ROCK, **changes).invert(0.01, 0.01)


def test_the_fit_finds_the_coefficients_that_made_a_template():
    assert vars(Landro.fitted(linear_template(), 0.25)) == approx(vars(ROCK), rel=1e-6, abs=0)


def test_past_the_knee_a_flattening_response_gives_lower_bounds():
    template = linear_template(SATURATIONS / (SATURATIONS + 0.03))
    assert template.knee == approx(0.028, abs=0.002)
    found = Landro.fitted(template, 0.25).invert(*(x[template.start] for x in template.changes))
    beyond = found.saturation > template.knee
    assert beyond[3:].all()
    assert (found.saturation[beyond] < SATURATIONS[beyond]).all()
    assert found.pressure == approx(0, abs=1)


def test_a_template_holds_what_lies_between_its_nodes_and_nothing_beyond():
    changes = ROCK.predict([1e6, -7e6, 12e6, 0, np.nan], [0.5, 0.01, 0.5, 1.2, 0])
    assert linear_template().holds(*changes, (0.002, 0.002)).tolist() == [1, 1, 0, 0, 0]


def test_the_proxies_are_distances_along_and_across_the_line():
    for end, sign in (((-2, 5), 1), ((4, -3), -1)):
        pressure, fluid = discriminate(1 - 0.6 * 2 - 0.8, 1 + 0.8 * 2 - 0.6, (1, 1), end)
        assert (pressure, fluid) == approx((2 * sign, 1))


def test_measured_obliquely_gas_alone_moves_nothing_along_the_line():
    line, gas = ((0, 0), (-1, 3)), (-0.2, -0.18)
    assert discriminate(*gas, *line, fluid_direction=gas).pressure < -0.1
    assert discriminate(*gas, *line, fluid_direction=gas, oblique=True).pressure == approx(0)


def test_a_stress_curve_gives_ratios_and_nothing_beyond_its_ends():
    curve = StressCurve(*np.array([[5e6, 10e6, 20e6], [8, 10, 11], [4, 6, 7.5]]))
    bulk, shear = curve.factors(10e6, [5e6, 20e6, 21e6])
    assert (*bulk[:2], *shear[:2]) == approx((0.8, 1.1, 2 / 3, 1.25))
    assert np.isnan(bulk[2])
    assert StressCurve.power_law(1 / 3).factors(16e6, 2e6) == approx((0.5, 0.5), rel=1e-4)


def gassmann(dry, shear, solid, porosity, fluid):
    stiffening = (1 - dry / solid) ** 2 / (
        porosity / fluid.bulk_modulus + (1 - porosity) / solid - dry / solid**2
    )
    density = 1900 + porosity * fluid.density
    return [*np.sqrt(np.array([dry + stiffening + 4 / 3 * shear, shear]) / density), density]


def test_co2_enters_only_the_effective_pores_of_permeable_beds():
    # Bound water is 0.06 / 0.8 of the solid, so Hill's mean with quartz is 26.3 GPa.
    solid = (0.925 * 37e9 + 0.075 * 2.5e9 + 1 / (0.925 / 37e9 + 0.075 / 2.5e9)) / 2
    logged = gassmann(6e9, 5e9, solid, 0.2, BRINE)
    reservoir = Reservoir.of(
        rp.Elastic(*logged),
        rp.MINERALS["quartz"],
        BRINE,
        0.26,
        bound_water=0.06,
        permeable=np.array([True, False]),
    )
    sand, shale = np.transpose(
        list(vars(reservoir.changed(CO2, bulk_factor=0.9, shear_factor=0.8)).values())
    )
    assert sand == approx(gassmann(5.4e9, 4e9, solid, 0.2, CO2))
    assert shale == approx(logged)


def test_a_gather_has_the_exact_coefficients_of_anhydrite_over_marly_dolomite():
    beds = rp.Elastic(*np.array([[5900.0, 3600], [3250, 2000], [2900, 2310]]))
    slowness = np.sin(np.radians([0, 10, 20, 30])) / 5900
    gather = angle_gathers(beds, np.array([295.0, 180]), slowness, ricker(30, 0.002), 0.002)[0]
    assert gather[:, 50] == approx([-0.3459, -0.3321, -0.2940, -0.2413], abs=5e-4)
