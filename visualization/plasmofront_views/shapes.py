"""Between VTK's data sets and NumPy's arrays."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkDoubleArray, vtkPoints, vtkTypeInt64Array
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkPolyData
from vtkmodules.vtkParallelCore import vtkMultiProcessController

from .scene import Indices, Numbers


def rank() -> int:
    return int(vtkMultiProcessController.GetGlobalController().GetLocalProcessId())


def gathered(rows: Numbers) -> Numbers:
    """The rows of all ranks on rank 0, and none on the others."""
    controller = vtkMultiProcessController.GetGlobalController()
    if controller.GetNumberOfProcesses() == 1:
        return rows
    received = vtkDoubleArray()
    controller.GatherV(_filled(vtkDoubleArray(), rows), received, 0)
    if received.GetNumberOfValues() == 0:
        return rows[:0]
    return np.array(vtk_to_numpy(received)).reshape((-1, *rows.shape[1:]))


def number(grid: Any, name: str) -> float:
    return float(grid.GetFieldData().GetArray(name).GetTuple1(0))


def _filled(array: Any, values: Any, components: int = 1) -> Any:
    """Several times faster than numpy_to_vtk on the small arrays of a front."""
    array.SetNumberOfComponents(components)
    array.SetNumberOfValues(np.size(values))
    if np.size(values):
        np.asarray(memoryview(array)).reshape(-1)[:] = np.ravel(values)
    return array


def add_array(data: Any, name: str, values: Any) -> None:
    array = _filled(vtkDoubleArray(), values)
    array.SetName(name)
    data.AddArray(array)


@dataclass
class Patch:
    """Cells that all have the same number of corners, and values on them."""

    points: Numbers
    cells: Indices
    point_values: dict[str, Numbers] = field(default_factory=dict)
    cell_values: dict[str, Numbers] = field(default_factory=dict)

    @staticmethod
    def of_grid(grid: Any, dimension: int, point_arrays: Sequence[str] = (),
                cell_arrays: Sequence[str] = ()) -> "Patch":
        if grid.GetNumberOfCells() == 0:
            return Patch(np.zeros((0, 2)), np.zeros((0, 2 * dimension), np.int64),
                         {name: np.zeros(0) for name in point_arrays},
                         {name: np.zeros(0) for name in cell_arrays})
        return Patch(vtk_to_numpy(grid.GetPoints().GetData())[:, :2],
                     vtk_to_numpy(grid.GetCells().GetConnectivityArray()).reshape(-1, 2 * dimension),
                     {name: vtk_to_numpy(grid.GetPointData().GetArray(name)) for name in point_arrays},
                     {name: vtk_to_numpy(grid.GetCellData().GetArray(name)) for name in cell_arrays})

    def polydata(self) -> Any:
        data = _with_points(self.points)
        cells = _cell_array(np.arange(len(self.cells) + 1) * self.cells.shape[1], self.cells.ravel())
        {1: data.SetVerts, 2: data.SetLines}.get(self.cells.shape[1], data.SetPolys)(cells)
        for name, values in self.point_values.items():
            add_array(data.GetPointData(), name, values)
        for name, values in self.cell_values.items():
            add_array(data.GetCellData(), name, values)
        return data


def _with_points(points: Numbers) -> Any:
    coordinates = np.zeros((len(points), 3))
    coordinates[:, :2] = points
    data = vtkPolyData()
    data.SetPoints(vtkPoints())
    data.GetPoints().SetData(_filled(vtkDoubleArray(), coordinates, 3))
    return data


def _cell_array(offsets: Any, corners: Any) -> Any:
    cells = vtkCellArray()
    cells.SetData(_filled(vtkTypeInt64Array(), offsets), _filled(vtkTypeInt64Array(), corners))
    return cells


def loose_cells(corners: Numbers) -> Patch:
    """Cells that share no points, from an array of cells, corners and coordinates."""
    count, size = corners.shape[:2]
    return Patch(corners.reshape(-1, 2), np.arange(count * size).reshape(count, size))


def polylines(lines: Sequence[Numbers]) -> Any:
    data = _with_points(np.concatenate([np.zeros((0, 2)), *lines]))
    offsets = np.cumsum([0] + [len(line) for line in lines])
    data.SetLines(_cell_array(offsets, np.arange(offsets[-1])))
    return data
