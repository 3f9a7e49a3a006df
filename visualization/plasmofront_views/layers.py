"""The layers of the pictures. Each function makes polygons or lines from one rank's part of the grid."""

from typing import Any

import numpy as np
from vtkmodules.vtkFiltersCore import vtkClipPolyData

from .coast import SHORE, near_coast
from .contours import crossings, dashed, joined
from .scene import Numbers, Scene
from .shapes import Patch, gathered, loose_cells, number, polylines, rank


def _normals(ends: Numbers) -> Numbers:
    along = ends[:, 1] - ends[:, 0]
    normals: Numbers = along[:, ::-1] * [-1, 1] / np.maximum(np.hypot(*along.T), 1e-300)[:, None]
    return normals


def _ribbon(lines: Patch, half_width: float, round_joints: bool) -> Patch:
    """Lines widened into quadrilaterals, so that a 1D run is drawn like a 2D one."""
    sources = lines.cells[:, [0, 1, 1, 0]]
    offsets = _normals(lines.points[lines.cells])[:, None] * np.array([-1, -1, 1, 1])[:, None]
    owners = np.arange(len(lines.cells))
    if round_joints:
        # Two squares make a star round each end. They come first, so that the ribbon is drawn over them.
        angles = np.radians([[0, 90, 180, 270], [45, 135, 225, 315]])
        squares = np.stack([np.cos(angles), np.sin(angles)], axis=2)
        sources = np.vstack([np.repeat(lines.cells, 8).reshape(-1, 4), sources])
        offsets = np.vstack([np.tile(squares, (lines.cells.size, 1, 1)), offsets])
        owners = np.concatenate([np.repeat(owners, 4), owners])
    ribbon = loose_cells(lines.points[sources] + half_width * offsets)
    ribbon.point_values = {name: values[sources.ravel()] for name, values in lines.point_values.items()}
    ribbon.cell_values = {name: values[owners] for name, values in lines.cell_values.items()}
    return ribbon


def _area(scene: Scene, patch: Patch) -> Patch:
    return patch if scene.dimension == 2 else _ribbon(patch, scene.half_width, not scene.is_interval)


def _level_lines(scene: Scene, patch: Patch, name: str, level: float, overhang: float = 0) -> list[Numbers]:
    """All ranks' lines, on rank 0. In 1D they are strokes across the domain, `overhang` wider than it."""
    if scene.dimension == 1:
        patch = _ribbon(patch, scene.half_width + overhang * scene.extent, False)
        return list(crossings(patch, patch.point_values[name], level))
    return joined(gathered(crossings(patch, patch.point_values[name], level)))


def land(scene: Scene, grid: Any) -> Any:
    """A 1D grid as an area, with all its arrays."""
    names = ([data.GetArrayName(index) for index in range(data.GetNumberOfArrays())]
             for data in (grid.GetPointData(), grid.GetCellData()))
    return _area(scene, Patch.of_grid(grid, 1, *names)).polydata()


def _shore(scene: Scene, patch: Patch) -> Patch:
    """The mesh's edge, widened. It lies under the mesh, and fills the slivers up to the coast."""
    cells = patch.cells[near_coast(scene, patch.points)[patch.cells].any(axis=1)]
    edges = np.stack([cells, np.roll(cells, -1, axis=1)], axis=2).reshape(-1, 2)
    middles = np.round(patch.points[edges].mean(axis=1) / (1e-6 * scene.extent)) @ np.array([1, 1j])
    _, first, count = np.unique(middles, return_index=True, return_counts=True)
    rim = Patch(patch.points, edges[first[count == 1]], patch.point_values)
    return _ribbon(rim, SHORE * scene.extent, True)


def shore(scene: Scene, grid: Any) -> Any:
    return _shore(scene, Patch.of_grid(grid, 2, ["invasion_progress"])).polydata()


def front(scene: Scene, grid: Any) -> Any:
    patch = Patch.of_grid(grid, scene.dimension, ["invasion_progress"])
    return polylines(_level_lines(scene, patch, "invasion_progress", 0.5, 0.008))


def predicted_front(scene: Scene, grid: Any) -> Any:
    patch = Patch.of_grid(grid, scene.dimension, ["predicted_arrival_year"])
    lines = _level_lines(scene, patch, "predicted_arrival_year", number(grid, "year"), 0.02)
    return polylines(dashed(lines, scene.extent * (0.012 if scene.dimension == 2 else 0.007)))


def _arrival(scene: Scene, grid: Any) -> Patch:
    """Arrival years without gaps, and `reached`, which passes 1/2 at the edge of what has been reached."""
    patch = Patch.of_grid(grid, scene.dimension, ["arrival_year", "invasion_progress"])
    years, progress = patch.point_values["arrival_year"], patch.point_values["invasion_progress"]
    known = np.isfinite(years)
    patch.point_values = {"arrival_year": np.where(known, years, number(grid, "year")),
                          "reached": np.where(known & (progress < 0.5), 1, progress)}
    return patch


def reached_land(scene: Scene, grid: Any) -> Any:
    return _reached(_area(scene, _arrival(scene, grid)))


def reached_shore(scene: Scene, grid: Any) -> Any:
    return _reached(_shore(scene, _arrival(scene, grid)))


def _reached(patch: Patch) -> Any:
    patch.cells = patch.cells[(patch.point_values["reached"][patch.cells] > 0.5).any(axis=1)]
    area = patch.polydata()
    if len(patch.cells) == 0:
        return area
    area.GetPointData().SetActiveScalars("reached")
    clip = vtkClipPolyData()
    clip.SetInputData(area)
    clip.SetValue(0.5)
    clip.Update()
    return clip.GetOutput()


def isochrone_lines(scene: Scene, grid: Any) -> dict[float, list[Numbers]]:
    patch = _arrival(scene, grid)
    return {year: _level_lines(scene, patch, "arrival_year", year, 0.004)
            for year in scene.isochrone_years() if year < number(grid, "year") - 1e-3}


def isochrones(scene: Scene, grid: Any) -> Any:
    return polylines([line for lines in isochrone_lines(scene, grid).values() for line in lines])


def element_edges(scene: Scene, grid: Any) -> Any:
    """The finite elements' outlines, but for those so small that lines would hide their colour."""
    patch = Patch.of_grid(grid, scene.dimension, cell_arrays=["element"])
    if len(patch.cells) == 0:
        return polylines([])
    # An element's small cells follow one another, row by row.
    first = np.flatnonzero(np.diff(patch.cell_values["element"], prepend=-1))
    last = np.append(first[1:], len(patch.cells)) - 1
    least = 4 * scene.extent / scene.picture_width
    if scene.dimension == 1:
        pieces = patch.points[patch.cells]
        ends = np.stack([pieces[first, 0], pieces[last, 1]], axis=1)
        ends = ends[np.hypot(*(ends[:, 1] - ends[:, 0]).T) > least]
        across = scene.half_width * _normals(ends)[:, None]
        return loose_cells(np.stack([ends - across, ends + across], axis=2).reshape(-1, 2, 2)).polydata()
    row = np.rint(np.sqrt(last - first + 1)).astype(int) - 1
    corners = patch.points[np.stack([patch.cells[first, 0], patch.cells[first + row, 1],
                                     patch.cells[last, 2], patch.cells[last - row, 3]], axis=1)]
    corners = corners[np.hypot(*(corners[:, 2] - corners[:, 0]).T) > least * np.sqrt(2)]
    return loose_cells(np.stack([corners, np.roll(corners, -1, axis=1)], axis=2).reshape(-1, 2, 2)).polydata()


def coast(scene: Scene) -> Any:
    if rank() > 0:
        return polylines([])
    if scene.is_interval:
        (left, y), right, half = scene.lower, scene.upper[0], scene.half_width
        return polylines([np.array([[left, y - half], [right, y - half], [right, y + half], [left, y + half],
                                    [left, y - half]])])
    if scene.dimension == 2:
        return polylines(scene.outline)
    # A network's banks: a slightly wider ribbon, which lies under the coloured one.
    lines = loose_cells(np.concatenate([np.stack([line[:-1], line[1:]], axis=1) for line in scene.outline]))
    return _ribbon(lines, 1.25 * scene.half_width, True).polydata()


def borders(scene: Scene) -> Any:
    return polylines(scene.borders if scene.dimension == 2 and rank() == 0 else [])


def sites(scene: Scene) -> Any:
    points = np.array([(site.x, site.y) for site in scene.sites], float)
    return loose_cells(points.reshape(-1, 1, 2)).polydata()
