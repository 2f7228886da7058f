"""Odd but ordinary seismic, and files of the wrong kind: an answer, or one message and no file."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from tests.support import surveys, tables
from tests.support.files import segy_file, text_block

SAMPLES = surveys.marked_line(traces=24)
LEVELS = "--top 500 --base 1300"
COMMANDS = {
    "info": "info {}",
    "estimate": "estimate {} " + LEVELS,
    "profile": "profile {} --level 500 --level 1300",
    "map": "map {} out " + LEVELS,
    "track": "track {} out --seed 1:500",
    "attribute": "attribute {} out --name centroid-frequency",
    "compensate": "compensate {} out --q 60",
    "timelapse": "timelapse clean {} --top 800 --base 900",
    "ava": "ava {} --event 500 --output out",
    "vsp": "vsp {} --first-depth 100 --spacing 10 --offset 50",
}


def changed(part, value):
    samples = SAMPLES.copy()
    samples[part] = value
    return samples


ODDITIES = {
    "dead traces": lambda x: segy_file(x, changed(np.s_[1::4], 0)),
    "all dead": lambda x: segy_file(x, changed(np.s_[:], 0)),
    "flat": lambda x: segy_file(x, changed(np.s_[:], 1)),
    "NaN": lambda x: segy_file(x, changed(np.s_[1::4, ::7], np.nan)),
    "delay": lambda x: segy_file(x, SAMPLES[:, 25:], headers={109: 100}),
    "one trace": lambda x: segy_file(x, SAMPLES[:1]),
    "one sample": lambda x: segy_file(x, SAMPLES[:, 125:126]),
    "depth": lambda x: segy_file(x, SAMPLES, text=text_block("Sample interval: 4 m")),
    "table": lambda x: x.write_text(tables.TEXTS["checkshot"]),
    "empty": Path.touch,
    "folder": Path.mkdir,
}


@pytest.mark.parametrize("oddity", ODDITIES)
def test_every_command_answers_or_refuses_cleanly(qdesk, tmp_path, oddity):
    segy_file(tmp_path / "clean", SAMPLES)
    ODDITIES[oddity](path := tmp_path / "línea 小 1.sgy")
    for name, command in COMMANDS.items():
        before, after = command.split("{}")
        outcome = qdesk(before, path, after, "--json")
        left = {each.name for each in tmp_path.iterdir()} - {"clean", path.name}
        if outcome.status:
            assert outcome.refused(), (name, outcome.err)
            assert not left, name
        else:
            assert "warnings" in outcome.json
            assert left == {"out"} & set(after.split()), name
        (tmp_path / "out").unlink(missing_ok=True)


@pytest.mark.parametrize("oddity", ["dead traces", "NaN", "delay"])
def test_q_is_that_of_the_sound_traces(qdesk, tmp_path, oddity):
    segy_file(tmp_path / "clean", SAMPLES)
    ODDITIES[oddity](tmp_path / "odd")
    clean, odd = (qdesk("estimate", x, LEVELS, "--json").json["q"] for x in ("clean", "odd"))
    assert odd == approx(clean, rel=0.05)


@pytest.mark.parametrize(
    ("command", "kind", "words"),
    [
        ("estimate {} " + LEVELS, "well", "a well's logs, not a SEG-Y"),
        ("estimate clean --base 1300 --top {}", "q-model", "a Q model, not a horizon"),
        ("compensate clean out --q-model {}", "stress-curve", "a stress curve, not a Q model"),
    ],
)
def test_a_file_of_the_wrong_kind_is_named_for_what_it_is(qdesk, tmp_path, command, kind, words):
    segy_file(tmp_path / "clean", SAMPLES)
    assert qdesk(command.format(tables.saved(tmp_path, kind).name)).refused(words)


@pytest.mark.parametrize("kind", ["first-breaks", "q-model", "layers", "stress-curve", "wavelet"])
def test_info_describes_the_small_tables(qdesk, tmp_path, kind):
    values = qdesk("info", tables.saved(tmp_path, kind), "--json").json
    count = values["samples" if kind == "wavelet" else "rows"]
    assert (values["kind"], count) == (kind, len(tables.VALUES[kind]))
