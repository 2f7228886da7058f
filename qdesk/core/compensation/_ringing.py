"""The long tail of a kernel, which rings at the Nyquist frequency.

A filter that turns the phase is discontinuous there, so its kernel decays only as (-1)^n / n. Noise
and the ends of a trace excite that tail, and the gain amplifies it, so it cannot be cut off. But it
has one shape for every t*, and beyond the next block it is smooth apart from its sign: there a few
nodes per block carry it.
"""

from functools import lru_cache

import numpy as np
from scipy import special

from qdesk.core._arrays import FloatArray, IntArray

BLOCK = 64  # samples filtered at once; even, so that every block starts on the same sign
NODES = 4
_BLOCKS_AT_ONCE = 96  # wide products are faster, and this bounds their memory
_ONSET = 14.0  # samples over which the tail takes over from the short kernel


def tail_spectrum(frequencies: FloatArray, nyquist: float) -> FloatArray:
    """The imaginary spectrum of (-1)^n (1 - exp(-(n / onset)^2)) / (pi n), which rises to one."""
    return special.erfc(0.5 * np.pi * _ONSET * (1 - frequencies / nyquist))


def chebyshev_nodes(count: int) -> FloatArray:
    """The points between -1 and 1 through which a polynomial interpolates best."""
    return np.cos(np.pi * (np.arange(count) + 0.5) / count)


@lru_cache
def near_tail() -> FloatArray:
    """The tail from each sample of a block to those of the blocks before, at and after it."""
    lags = np.arange(-BLOCK, 2 * BLOCK) - np.arange(BLOCK)[:, None]
    return (_envelope(lags) * (1 - 2 * (lags % 2))).astype(np.float32)


@lru_cache
def node_basis() -> FloatArray:
    """`(sample, node)` weights that interpolate an alternating sequence within a block."""
    at_samples = np.vander(np.linspace(-1, 1, BLOCK), NODES)
    smooth = at_samples @ np.linalg.inv(np.vander(chebyshev_nodes(NODES)))
    return (smooth * (-1) ** np.arange(BLOCK)[:, None]).astype(np.float32)


def to_nodes(samples: FloatArray) -> FloatArray:
    """What each block of samples gives to its nodes, `(trace, block, node)`."""
    firsts = range(0, samples.shape[1], BLOCK)
    nodes = np.empty((len(samples), len(firsts), NODES), np.float32)
    for index, first in enumerate(firsts):
        block = samples[:, first : first + BLOCK]
        np.matmul(block, node_basis()[: block.shape[1]], out=nodes[:, index])
    return nodes


def from_nodes(nodes: FloatArray, count: int) -> FloatArray:
    """`count` samples, interpolated from the nodes of their blocks."""
    return (nodes.reshape(-1, NODES) @ node_basis().T).reshape(len(nodes), -1)[:, :count]


def correlate_with_tail(nodes: FloatArray) -> FloatArray:
    """At each node, the sum over the far blocks' nodes of their value times the tail."""
    traces, blocks, _ = nodes.shape
    sources, sums = nodes.reshape(traces, -1), np.empty((traces, blocks * NODES), np.float32)
    for first in range(0, blocks, _BLOCKS_AT_ONCE):
        weights = _tail_weights(blocks, first)
        np.matmul(sources, weights, out=sums[:, first * NODES :][:, : weights.shape[1]])
    return sums.reshape(nodes.shape)


@lru_cache(maxsize=4)
def _tail_weights(blocks: int, first: int) -> FloatArray:
    """From every node to those of a run of blocks."""
    within = chebyshev_nodes(NODES) * (BLOCK - 1) / 2
    apart = np.arange(1 - blocks, blocks)[:, None, None]
    tail = _envelope(BLOCK * apart + within[:, None] - within) * (abs(apart) > 1)
    targets = range(first, min(first + _BLOCKS_AT_ONCE, blocks))
    seen_from = [tail[blocks - 1 - block :][:blocks].astype(np.float32) for block in targets]
    return np.concatenate(seen_from, axis=2).reshape(blocks * NODES, -1)


def _envelope(lags: FloatArray | IntArray) -> FloatArray:
    """The tail without its alternating sign."""
    return np.asarray(-np.expm1(-((lags / _ONSET) ** 2)) / (np.pi * np.where(lags == 0, 1, lags)))
