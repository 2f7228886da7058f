"""The public names are frozen: a change that fails here breaks someone's script."""

import dataclasses
import importlib
import inspect
import re
import subprocess
import sys
from pathlib import Path
from typing import get_args

import pytest

from qdesk.core.compensation import Mode
from qdesk.core.horizons import Event

GUIDE = Path(__file__).parents[2] / "docs/python.md"
SURFACE = {
    "qdesk.core": {
        "BoolArray": None,
        "FloatArray": None,
        "InputError": None,
        "IntArray": None,
        "Section": (
            "(samples, interval, start=0.0) .trace_count .sample_count .end .times .nyquist"
        ),
    },
    "qdesk.core.compensation": {
        "Mode": None,
        "attenuate": "(section, t_star, *, reference_frequency, mode='both')",
        "compensate": "(section, t_star, *, reference_frequency, gain_limit=20.0, mode='both')",
        "layered_t_star": "(times, tops, inverse_q)",
    },
    "qdesk.core.estimation": {
        "QEstimate": (
            "(*, inverse_q, inverse_q_low, inverse_q_high, reason, band, window, separation, "
            "traces, looks, top, base, log_ratio, fit, warnings) .profile .resolved .q .q_low "
            ".q_high"
        ),
        "QProfile": "(*, positions, inverse_q, inverse_q_low, inverse_q_high, traces)",
        "estimate_q": ("(section, top, base, *, window=None, band=None, taper=0.5)"),
    },
    "qdesk.core.horizons": {
        "Event": None,
        "fill_gaps": "(times, *, extend=False)",
        "flatten": "(section, horizon, *, datum=None)",
        "snap": "(section, trace, time, event='peak', *, reach=None)",
        "track": (
            "(section, seeds, *, event='peak', window=None, max_step=None, min_correlation=0.6)"
        ),
    },
    "qdesk.core.modelling": {
        "convolve": "(section, wavelet)",
        "ricker": "(peak_frequency, interval)",
        "sample_reflections": "(times, coefficients, *, interval, sample_count)",
    },
    "qdesk.core.spectra": {
        "Spectrum": "(frequencies, power, noise=None)",
        "dominant_frequency": "(section)",
        "mean_spectrum": "(section, *, window=0.5)",
    },
}


def outline(member):
    """A signature without its annotations, then any properties; None for a type or an error."""
    if not (inspect.isfunction(member) or dataclasses.is_dataclass(member)):
        return None
    parameters = inspect.signature(member).parameters.values()
    bare = inspect.Signature(
        [p.replace(annotation=p.empty) for p in parameters if p.name[0] != "_"]
    )
    members = {name: value for name, value in vars(member).items() if name[0] != "_"}
    properties = [name for name, x in members.items() if isinstance(x, property) or callable(x)]
    return " .".join([str(bare), *properties])


@pytest.mark.parametrize("name", SURFACE)
def test_public_names_and_signatures_stay_as_they_are(name):
    module = importlib.import_module(name)
    assert {key: outline(getattr(module, key)) for key in module.__all__} == SURFACE[name]


def test_the_choices_stay_as_they_are():
    assert get_args(Mode) == ("both", "phase", "amplitude")
    assert get_args(Event) == ("peak", "trough", "zero", "none")


def test_the_guide_lists_every_public_name():
    text = GUIDE.read_text(encoding="utf-8")
    assert [key for names in SURFACE.values() for key in names if f"`{key}`" not in text] == []


def test_the_examples_in_the_guide_run():
    examples = re.findall(r"```python\n(.*?)```", GUIDE.read_text(encoding="utf-8"), re.DOTALL)
    assert examples
    exec("\n".join(examples), {})


def test_importing_the_core_loads_nothing_that_slows_the_launch():
    script = f"import sys, {', '.join(SURFACE)}; print(*sys.modules)"
    command = [sys.executable, "-c", script]
    loaded = subprocess.check_output(command, cwd=GUIDE.parents[1], text=True).split()
    assert not {"scipy.signal", "scipy.ndimage", "scipy.stats", "PySide6"} & set(loaded)
