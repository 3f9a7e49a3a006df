"""Writes senegal.msh and towns.txt, the input of senegal.edp, into the current folder."""
import argparse
from typing import Any

import gmsh
import numpy as np
import numpy.typing as npt

from land import Land, argument_parser


def triangulate(outline: Any, size: float) -> tuple[npt.NDArray[np.float64], npt.NDArray[np.int64]]:
    """The nodes, and the anticlockwise triangles, which count the nodes from 1."""
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    geo = gmsh.model.geo
    loops = []
    for ring in outline:
        points = [geo.addPoint(point[0], point[1], 0, size) for point in ring.GetPoints()[:-1]]
        loops.append(geo.addCurveLoop([geo.addLine(*ends) for ends in zip(points, points[1:] + points[:1])]))
    geo.addPlaneSurface(loops)
    geo.synchronize()
    gmsh.model.mesh.generate(2)
    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    nodes = coordinates.reshape(-1, 3)[np.argsort(tags), :2]
    triangles = gmsh.model.mesh.getElementsByType(2)[1].astype(int).reshape(-1, 3)
    first, second, third = (nodes[triangles[:, corner] - 1] for corner in range(3))
    clockwise = np.cross(second - first, third - first) < 0
    triangles[clockwise] = triangles[clockwise, ::-1]
    return nodes, triangles


def write_input(arguments: argparse.Namespace) -> None:
    land = Land(arguments.map, centre=(-14.45, 14.5))
    nodes, triangles = triangulate(land.outline.SimplifyPreserveTopology(0.3), arguments.cell_size)
    with open("senegal.msh", "w", encoding="utf-8") as stream:
        print(len(nodes), len(triangles), 0, file=stream)
        np.savetxt(stream, nodes, "%.6f %.6f 0")
        np.savetxt(stream, triangles, "%d %d %d 0")
    sites = land.sites(arguments.sites)
    with open("towns.txt", "w", encoding="utf-8") as stream:
        print(len(sites), *land.project(arguments.lon, arguments.lat), file=stream)
        for name, (x, y) in sites.items():
            print(name, np.argmin(np.hypot(nodes[:, 0] - x, nodes[:, 1] - y)), file=stream)


if __name__ == "__main__":
    write_input(argument_parser(__doc__).parse_args())
