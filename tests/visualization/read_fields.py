"""Prints what ParaView finds in solution.pvd at each time: read_fields.py FILE X Y."""

import sys

from paraview import servermanager, simple
from vtkmodules.util.numpy_support import vtk_to_numpy

reader = simple.PVDReader(FileName=sys.argv[1])
probe = simple.ProbeLocation(Input=reader, ProbeType="Fixed Radius Point Source")
probe.ProbeType.Center = [float(sys.argv[2]), float(sys.argv[3]), 0]
size = simple.IntegrateVariables(Input=reader)
for time in reader.TimestepValues:
    for source in (reader, probe, size):
        source.UpdatePipeline(time)
    grid, values = servermanager.Fetch(reader), servermanager.Fetch(probe).GetPointData()
    print("time", time)
    print("year", grid.GetFieldData().GetArray("year").GetTuple1(0))
    print("area", servermanager.Fetch(size).GetCellData().GetArray("Area").GetTuple1(0))
    for index in range(values.GetNumberOfArrays()):
        if values.GetArray(index):
            print(values.GetArrayName(index), values.GetArray(index).GetTuple1(0))
    for name in ("I1", "I2", "R", "J", "i1", "i2", "resistant_share"):
        array = vtk_to_numpy(grid.GetPointData().GetArray(name))
        print("extremes", array.min(), array.max())
names = grid.GetFieldData().GetAbstractArray("region_names")
print("name:", names.GetValue(int(values.GetArray("region").GetTuple1(0))))
