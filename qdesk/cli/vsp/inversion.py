"""What the inversion of many shots adds to `qdesk vsp`."""

from typing import Any

import click

from qdesk.cli.output import print_table
from qdesk.workflows.vsp import inversion_text as words
from qdesk.workflows.vsp.inversion import VspLoss

_KEYS = {"gamma1": "gamma{}_per_s", "gamma3": "gamma3{}_per_s", "kappa3": "kappa3{}"}
_ENDS = {"": "loss", "_low": "low", "_high": "high"}


def term_keys(found: VspLoss | None, layer: int) -> dict[str, float | None]:
    """A layer's terms other than kappa1, with their ranges. They are null without an inversion."""
    return {
        key.format(end): float(getattr(getattr(found.fit, part), term)[layer]) if found else None
        for term, key in _KEYS.items()
        for end, part in _ENDS.items()
    }


def inversion_keys(found: VspLoss) -> dict[str, Any]:
    fit = found.fit
    return {
        "anisotropic": fit.anisotropic,
        "band_hz": fit.band,
        "arrivals": int(fit.rays.kept.sum()),
        "spreading_nu": fit.spreading.nu,
        "spreading_beta": fit.spreading.beta,
        "coupling": [
            {"depth_m": float(depth), "gain": float(gain)}
            for depth, gain in zip(*fit.coupling, strict=True)
        ],
    }


def print_inversion(found: VspLoss) -> None:
    click.echo(f"\nInversion: {words.summary(found)}")
    print_table(words.term_rows(found))
    click.echo(words.spreading_text(found))
