"""Writes the input of raster_map.

The first line has the columns, the rows, the cell size, the number of sites, and the introduction's x and y.
Then comes each site's name and cell, and then each cell's treated fraction, which is -1 in water.
"""
import argparse
from pathlib import Path

import numpy as np
from osgeo import gdal, ogr

from land import Land, argument_parser


def rasterize(arguments: argparse.Namespace) -> None:
    land = Land(arguments.map)
    size: float = arguments.cell_size
    bounds = np.array([region.GetEnvelope() for region in land.regions])
    # A rim of water gives every land cell four neighbours.
    left, bottom = bounds[:, 0].min() - 2 * size, bounds[:, 2].min() - 2 * size
    width, height = int((bounds[:, 1].max() - left) / size) + 3, int((bounds[:, 3].max() - bottom) / size) + 3
    raster = gdal.GetDriverByName("MEM").Create("", width, height, 1, gdal.GDT_Byte)
    raster.SetGeoTransform((left, size, 0, bottom, 0, size))
    raster.SetSpatialRef(land.plane)
    memory = ogr.GetDriverByName("Memory").CreateDataSource("")
    layer = memory.CreateLayer("outline", land.plane)
    feature = ogr.Feature(layer.GetLayerDefn())
    feature.SetGeometry(land.outline)
    layer.CreateFeature(feature)
    gdal.RasterizeLayer(raster, [1], layer, burn_values=[1])
    is_land = raster.ReadAsArray() == 1
    rows, columns = np.nonzero(is_land)

    sites = land.sites(arguments.sites)
    x, y = land.project(arguments.lon, arguments.lat)
    with arguments.output.open("w", encoding="utf-8") as stream:
        print(width, height, size, len(sites), x - left, y - bottom, file=stream)
        for name, (x, y) in sites.items():
            nearest = np.argmin(np.hypot(left + (columns + 0.5) * size - x, bottom + (rows + 0.5) * size - y))
            print(name, rows[nearest] * width + columns[nearest], file=stream)
        np.savetxt(stream, np.where(is_land, arguments.treated, -1), "%g")


if __name__ == "__main__":
    parser = argument_parser(__doc__)
    parser.add_argument("treated", type=float, help="the treated fraction")
    parser.add_argument("output", type=Path)
    rasterize(parser.parse_args())
