"""The layers of `qdesk vsp`: their flags, and their Q."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

import click

from qdesk.cli.options import Command, flags_for, number, settings_from
from qdesk.cli.output import estimate_values, progress_line
from qdesk.core import InputError
from qdesk.core.vsp import LayerQ
from qdesk.project.items import Vsp
from qdesk.project.settings.vsp_q import VspQSettings
from qdesk.workflows.vsp.best_q import BestQ, BestQRequest

_FLAG = "--layers"


class ListsLayers(click.Command):
    """Lets --layers take any number of depths, which click's own options cannot."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        words: list[str] = []
        listing = False
        for word in args:
            listing = words[-1:] == [_FLAG] or (listing and _is_number(word))
            words += [_FLAG, word] if listing and words[-1] != _FLAG else [word]
        return super().parse_args(ctx, words)


def layer_flags(command: Command) -> Command:
    command = flags_for(VspQSettings, skip=("cycles", "result", "with_gamma"))(command)
    text = (
        "The depth of each layer's base. The first starts at the surface. Default: from the data."
    )
    return click.option(_FLAG, type=number, multiple=True, metavar="BASE_M...", help=text)(command)


def measure_layers(item: Vsp, flags: Mapping[str, Any]) -> BestQ:
    """If no layers were asked for, a VSP that cannot give Q still gives its levels."""
    bases = tuple(flags["layers"])
    if any(base <= top for top, base in pairwise((0, *bases))):
        raise InputError(f"{_FLAG}: give depths below the surface, from the top down.")
    # The inversion has no choice of method, so to name one is to ask for the nearest shot.
    settings = settings_from(item.q, flags).but(
        bases=bases or None, result="shot" if flags["method"] else None
    )
    item = item.but(q=settings, inversion=item.inversion.but(band=settings.band))
    try:
        with progress_line("Measuring Q") as progress:
            return BestQRequest.of(item).run(progress)
    except InputError as error:
        if bases:
            raise
        return BestQ((), "", 0.0, (str(error),))


def layer_keys(layer: LayerQ) -> dict[str, Any]:
    return {
        "top_m": layer.top,
        "base_m": layer.base,
        "velocity_m_s": layer.velocity,
        **estimate_values(layer),
        "gamma_per_s": layer.gamma,
    }


def _is_number(word: str) -> bool:
    try:
        float(word)
    except ValueError:
        return False
    return True
