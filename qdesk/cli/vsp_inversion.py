"""What the inversion of many shots adds to `qdesk vsp`."""

from typing import Any

from qdesk.workflows.vsp.inversion import VspLoss

_KEYS = {"gamma3": "gamma3{}_per_s", "kappa3": "kappa3{}"}


def oblique_values(found: VspLoss | None, layer: int) -> dict[str, float | None]:
    """A layer's gamma3 and kappa3 with their ranges. They are null without an inversion."""
    ends = {"": "loss", "_low": "low", "_high": "high"}
    return {
        key.format(end): float(getattr(getattr(found.fit, part), term)[layer]) if found else None
        for term, key in _KEYS.items()
        for end, part in ends.items()
    }


def inversion_values(found: VspLoss) -> dict[str, Any]:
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
