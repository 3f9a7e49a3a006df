"""Level sets of the grid: points in 1D, and in 2D segments that are joined into lines."""

import numpy as np

from .scene import Indices, Numbers
from .shapes import Patch


def crossings(patch: Patch, values: Numbers, level: float) -> Numbers:
    """An array of pieces, their one (1D) or two (2D) ends, and coordinates.

    A segment has the greater values on its left. Cells with a value that is not a number are left out.
    """
    size = patch.cells.shape[1]
    above = np.take((values > level).view(np.uint8), patch.cells)
    count = sum(above[:, corner] for corner in range(size))
    cells = patch.cells[np.flatnonzero((count > 0) & (count < size))]
    cells = cells[np.isfinite(values[cells]).all(axis=1)]

    def along(starts: Indices, ends: Indices) -> Numbers:
        share = (level - values[starts]) / (values[ends] - values[starts])
        points: Numbers = patch.points[starts] + share[:, None] * (patch.points[ends] - patch.points[starts])
        return points

    if size == 2:
        return along(cells[:, 0], cells[:, 1])[:, None]
    # Going round a cell, each edge that leaves the greater values pairs with one that comes back to them.
    following = cells[:, [1, 2, 3, 0]]
    here, there = values[cells] > level, values[following] > level
    leaves, returns = here & ~there, ~here & there
    return np.stack([along(cells[leaves], following[leaves]), along(cells[returns], following[returns])], 1)


def joined(segments: Numbers) -> list[Numbers]:
    """Polylines from segments. A closed one repeats its first point."""
    lengths = np.hypot(*(segments[:, 1] - segments[:, 0]).T)
    if not lengths.any():
        return []
    reach = float(lengths.mean())
    # Neighbours of one size agree to rounding.
    keys = np.round(segments / (1e-6 * reach) + 0.137) @ np.array([1, 1j])
    distinct = keys[:, 0] != keys[:, 1]
    segments, keys = segments[distinct], keys[distinct]
    starting_at = dict(zip(keys[:, 0].tolist(), range(len(keys))))
    successors = [starting_at.pop(key, -1) for key in keys[:, 1].tolist()]

    # Neighbours of different sizes leave a small gap. Each loose end takes the nearest loose start.
    follows = np.zeros(len(keys) + 1, bool)
    follows[successors] = True
    starts = np.flatnonzero(~follows[:-1])
    taken = np.zeros(len(starts), bool)
    for end in [index for index, successor in enumerate(successors) if successor < 0]:
        gaps = np.hypot(*(segments[starts, 0] - segments[end, 1]).T)
        gaps[taken | (starts == end)] = np.inf
        if gaps.min() < 0.5 * reach:
            successors[end] = int(starts[gaps.argmin()])
            taken[gaps.argmin()] = True

    lines = []
    seen = [False] * len(keys)
    for first in starts[~taken].tolist() + list(range(len(keys))):
        chain = []
        index = first
        while index >= 0 and not seen[index]:
            seen[index] = True
            chain.append(index)
            index = successors[index]
        if chain:
            last = segments[index, 0] if index >= 0 else segments[chain[-1], 1]
            lines.append(np.vstack([segments[chain, 0], last]))
    return lines


def dashed(lines: list[Numbers], dash: float) -> list[Numbers]:
    """Each line cut into dashes of about this length."""
    dashes = []
    for line in lines:
        distance = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(line, axis=0).T))])
        count = max(1, round(distance[-1] / (1.7 * dash)))
        marks = (np.arange(count)[:, None] + np.linspace(0.2, 0.8, 4)) * distance[-1] / count
        dashes += list(np.stack([np.interp(marks, distance, line[:, axis]) for axis in (0, 1)], axis=2))
    return dashes
