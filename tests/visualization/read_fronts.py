"""Prints the time, the number of cells, and the least and greatest distance from the origin in each file."""

import sys

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLPolyDataReader

for file in sys.argv[1:]:
    reader = vtkXMLPolyDataReader()
    reader.SetFileName(file)
    reader.Update()
    front = reader.GetOutput()
    distances = np.linalg.norm(vtk_to_numpy(front.GetPoints().GetData()), axis=1)
    print("time", front.GetFieldData().GetArray("TimeValue").GetTuple1(0))
    print("cells", front.GetNumberOfCells())
    print("nearest", distances.min())
    print("farthest", distances.max())
