"""Time-varying filtering by banded matrix products.

Each output sample has its own short kernel, so the operator is a band around the diagonal, applied
a block of samples at a time. Where t* differs between traces, the kernel is a polynomial in each
trace's departure from the middle value, and each term is one more product. The far part of the
kernels' long tail enters each product as a few more columns (see `_ringing`).
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from qdesk.core._arrays import FloatArray, IntArray
from qdesk.core.compensation._filters import Filter
from qdesk.core.compensation._kernels import KernelTable, kernel_table
from qdesk.core.compensation._ringing import (
    BLOCK,
    NODES,
    chebyshev_nodes,
    correlate_with_tail,
    from_nodes,
    near_tail,
    node_basis,
    to_nodes,
)

# The polynomial's error at the Nyquist frequency; it is far smaller where signal lies.
_TOLERANCE, _HIGH_GAIN_TOLERANCE = 7e-3, 1.5e-3
_MOST_TERMS = 9  # higher powers lose precision in float32, so the traces are split instead
_TRACES_IN_CACHE = 256
_LONGEST_KEPT = 4096  # samples in a trace whose operator stays in memory


def correlate(
    samples: FloatArray, t_star: FloatArray, interval: float, family: Filter
) -> FloatArray:
    """Each output sample is the trace correlated with the kernel of its own t*."""
    output = np.empty(samples.shape, np.float32)
    if _is_shared(t_star):
        blocks = _shared_blocks(t_star.tobytes(), interval, family)
        for first in range(0, len(samples), _TRACES_IN_CACHE):
            part = slice(first, first + _TRACES_IN_CACHE)
            _correlate_alike(samples[part], blocks, output[part])
        return output
    ringing = correlate_with_tail(to_nodes(samples))
    for block in _design(t_star, interval, family):
        reached = np.hstack(
            [ringing[block.traces, block.index], samples[block.traces, block.reach]]
        )
        total = reached @ block.terms[-1].T
        for term in block.terms[-2::-1]:
            total *= block.departure
            total += reached @ term.T
        output[block.traces, block.samples] = total
    return output


def convolve(
    samples: FloatArray, t_star: FloatArray, interval: float, family: Filter
) -> FloatArray:
    """The transpose: each input sample spreads by the kernel of its own t*."""
    traces, count = samples.shape
    ringing = np.zeros((traces, math.ceil(count / BLOCK), NODES), np.float32)
    output = np.zeros_like(samples)
    shared = _shared_blocks(t_star.tobytes(), interval, family) if _is_shared(t_star) else None
    for block in shared or _design(t_star, interval, family):
        sources = samples[block.traces, block.samples]
        total = sources @ block.terms[0]
        for term in block.terms[1:]:
            sources = sources * block.departure
            total += sources @ term
        ringing[block.traces, block.index] = total[:, :NODES]
        output[block.traces, block.reach] += total[:, NODES:]
    # The tail is odd, so convolving with it is minus correlating.
    output -= from_nodes(correlate_with_tail(ringing), count)
    return output


@dataclass(frozen=True, eq=False)
class _Block:
    traces: slice | IntArray
    samples: slice
    reach: slice
    """The samples that the block's kernels touch."""
    terms: FloatArray
    """`(power of departure, sample, ringing nodes and then reached samples)`."""
    departure: FloatArray
    """Each trace's t* at each sample, scaled to run from -1 to 1."""

    @property
    def index(self) -> int:
        return self.samples.start // BLOCK


def _correlate_alike(samples: FloatArray, blocks: tuple[_Block, ...], output: FloatArray) -> None:
    """With one term, two products in place cost less than joining their inputs."""
    ringing, tails = correlate_with_tail(to_nodes(samples)), np.empty_like(output)
    for block in blocks:
        weights = block.terms[0].T
        np.matmul(samples[:, block.reach], weights[NODES:], out=output[:, block.samples])
        np.matmul(ringing[:, block.index], weights[:NODES], out=tails[:, block.samples])
    output += tails


def _is_shared(t_star: FloatArray) -> bool:
    return len(t_star) == 1 and t_star.size <= _LONGEST_KEPT


@lru_cache(maxsize=2)
def _shared_blocks(t_star: bytes, interval: float, family: Filter) -> tuple[_Block, ...]:
    """One t* for all traces is one operator, which each chunk of a file uses again."""
    blocks = _design(np.frombuffer(t_star, np.float32)[None], interval, family)
    # Stored the way that `_correlate_alike` reads them.
    return tuple(replace(x, terms=np.asfortranarray(x.terms)) for x in blocks)


def _design(values: FloatArray, interval: float, family: Filter) -> Iterator[_Block]:
    count = values.shape[1]
    table = kernel_table(family, interval, count, float(values.max()))
    rate = family.rate(0.5 / interval)
    tolerance = _HIGH_GAIN_TOLERANCE if family.gain._lifts_noise else _TOLERANCE
    for first in range(0, count, BLOCK):
        samples = slice(first, min(first + BLOCK, count))
        groups: list[slice | IntArray] = [slice(None)]
        while groups:
            traces = groups.pop()
            local = np.ascontiguousarray(values[traces, samples])
            low, high = local.min(axis=0), local.max(axis=0)
            terms = _terms_needed(rate * float((high - low).max()) / 2, tolerance)
            if terms <= _MOST_TERMS:
                yield _block(table, traces, samples, local, low, high, terms, count)
                continue
            widest = np.argmax(high - low)
            upper = local[:, widest] > (low[widest] + high[widest]) / 2
            members = np.arange(len(values))[traces]
            groups += [members[upper], members[~upper]]


def _block(
    table: KernelTable,
    traces: slice | IntArray,
    samples: slice,
    t_star: FloatArray,
    low: FloatArray,
    high: FloatArray,
    terms: int,
    count: int,
) -> _Block:
    middle, half = (high + low) / 2, (high - low) / 2
    nodes, to_powers = _chebyshev(terms)
    kernels, tails = table.kernels(middle + nodes[:, None] * half)
    _, size, length = kernels.shape
    side = max(length // 2, BLOCK)  # the near tail reaches a block either way
    # Rows written one column longer than they are read come out shifted, each by one: a band.
    sheared = np.zeros((terms, size, size + 2 * side + 1), np.float32)
    powers = (to_powers @ kernels.reshape(terms, -1)).reshape(kernels.shape)
    sheared[..., side - length // 2 :][..., :length] = powers
    band = sheared.reshape(terms, -1)[:, :-size].reshape(terms, size, -1)
    strengths, near = (to_powers @ tails)[..., None], near_tail()[:size, : size + 2 * BLOCK]
    band[..., side - BLOCK :][..., : near.shape[1]] += strengths * near
    first = samples.start - side
    reach = slice(max(first, 0), min(first + band.shape[2], count))
    band = band[..., reach.start - first : reach.stop - first]
    ringing = strengths * node_basis()[:size]
    departure = (t_star - middle) * (1 / np.maximum(half, 1e-12))
    return _Block(traces, samples, reach, np.concatenate([ringing, band], axis=2), departure)


def _terms_needed(radians: float, tolerance: float) -> int:
    """Terms for a response that changes by `radians` either side of the middle t*.

    The limited gain has poles about two radians off the real axis, which set the convergence.
    """
    if radians < tolerance / 20:
        return 1
    return max(2, math.ceil(math.log(1 / tolerance) / math.asinh(2 / radians)))


@lru_cache
def _chebyshev(terms: int) -> tuple[FloatArray, FloatArray]:
    """Chebyshev nodes, and the matrix from values there to polynomial coefficients."""
    nodes = chebyshev_nodes(terms)
    return nodes, np.linalg.inv(np.vander(nodes, increasing=True)).astype(np.float32)
