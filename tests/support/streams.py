"""Small files that stream in many chunks, and processes that a cluster's workers can import."""

import os

from qdesk.io.segy import _rewrite

SMALL_CHUNK = 20_000  # samples: 39 traces of the test surveys


def use_small_chunks():
    _rewrite._CHUNK_SAMPLES = SMALL_CHUNK


def names_in(folder):
    return sorted(path.name for path in folder.iterdir())


def unchanged(traces, samples, starts):
    return samples


def dying_once(process, marker, traces, samples, starts):
    """As `process`, but the first worker to reach trace 200 ends as abruptly as if killed."""
    if 200 in traces and not marker.exists():
        marker.touch()
        os._exit(1)
    return process(traces, samples, starts)
