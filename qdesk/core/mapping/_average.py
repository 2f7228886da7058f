"""From the fits at nodes to a map with its range.

Averaged power leans towards the traces that lost least, which would shrink a gas pocket. So power
is averaged only over the core of a wide kernel, and 1/Q over the rest of it.
"""

from dataclasses import replace

import numpy as np

from qdesk.core._arrays import FloatArray
from qdesk.core._statistics import Z_90, t_90
from qdesk.core.inversion.internal import METHOD_ERROR
from qdesk.core.mapping._bands import SubBands
from qdesk.core.mapping._cells import Cells
from qdesk.core.mapping._kernel import Kernel
from qdesk.core.mapping._local import Nodes, fit_nodes

_CORE_SHARE, _LEAST_CORE = 1 / 3, 2.0  # of the kernel's standard deviation; and in traces
_NODE_SPACING = 0.75  # of the core's standard deviation
_DOUBTFUL = 9.0  # times the usual variance; beyond it a node counts for less
_SURROUNDED = 0.6  # share of the kernel with signal, above which a gap within it is filled
_TINY = 1e-30


def map_grids(
    cells: Cells, bands: SubBands, radius: float, shape: tuple[int, ...]
) -> tuple[FloatArray, FloatArray]:
    """1/Q at every trace and half the width of its 90% range; NaN where there is no signal."""
    # A cell is itself an average, whose variance counts towards the kernel's.
    width = max(min(radius, 1e6) ** 2 / 4 - (cells.size**2 - 1) / 12, 0) ** 0.5 / cells.size
    core = min(width, max(_CORE_SHARE * width, _LEAST_CORE / cells.size))
    kernel = Kernel.over(cells.pairs.shape, core, _NODE_SPACING * core)
    nodes = fit_nodes(bands, cells.pairs, cells.separation, kernel)
    if width > core and nodes.valid.any():
        nodes = _averaged(nodes, replace(kernel, width=(width**2 - core**2) ** 0.5))
    factor = float(t_90(_freedom(nodes, replace(kernel, width=width).pool())))
    reach = np.hypot(factor * np.sqrt(nodes.variance), Z_90 * METHOD_ERROR * nodes.inverse_q)

    parts = [nodes.inverse_q * nodes.valid, reach * nodes.valid, nodes.valid, nodes.weight > 0]
    value, reach, share, covered = kernel.spread(np.array(parts, np.float32), shape, cells.size)
    share = np.where(share > covered / 2, share, np.float32(np.nan))
    return value / share, reach / share


def _averaged(nodes: Nodes, kernel: Kernel) -> Nodes:
    """Errors shrink in the average as much as the ripple does, since the same beds cause both."""
    usual = _DOUBTFUL * np.median(nodes.variance[nodes.valid]) + _TINY
    weights = (
        nodes.valid
        * nodes.weight
        / nodes.weight.max()
        * (usual / np.maximum(nodes.variance, usual))
    )
    total = kernel.sum(weights, kernel.nodes) + 1e-12

    def mean(values: FloatArray) -> FloatArray:
        return kernel.sum(values * weights, kernel.nodes) / total

    ripple = mean(nodes.ripple)
    # At an edge the kernel holds fewer nodes, and so fewer looks.
    scarcity = np.sqrt(replace(kernel, power=2).sum(weights**2, kernel.nodes)) / total
    energies = np.array(
        [np.sum(ripple**2, axis=0), mean(np.sum(nodes.ripple**2, axis=0)) * scarcity]
    )
    after, before = kernel.pool().sum(energies * weights, kernel.nodes)
    variance = mean(nodes.variance) * scarcity * after / (before + _TINY)
    fitted, all_nodes = kernel.sum(
        np.array([nodes.valid, nodes.weight > 0]) * nodes.weight, kernel.nodes
    )
    valid = nodes.valid | (fitted > _SURROUNDED * all_nodes)
    value = mean(nodes.inverse_q)
    return replace(nodes, inverse_q=value, variance=variance, valid=valid, ripple=ripple)


def _freedom(nodes: Nodes, pool: Kernel) -> float:
    """Degrees of freedom of the pooled ripple: few, if the same beds lie under all the pool."""
    area = pool.sum(nodes.valid.astype(np.float32), pool.nodes) + 1e-12
    common = pool.sum(nodes.ripple * nodes.valid, pool.nodes) / area
    own, shared = (np.sum(x**2, axis=0)[nodes.valid].sum() for x in (nodes.ripple, common))
    return nodes.freedom * max(float(own / (shared + _TINY)), 1)
