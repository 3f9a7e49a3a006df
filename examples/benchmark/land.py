"""What the peers' meshers share: a map's land and its sites, on an equal-area plane in km."""
import argparse
import csv
from pathlib import Path
from typing import Any

from osgeo import ogr, osr

# Narrower water counts as land, as in the benchmark's cases.
BRIDGED_KM = 5


def argument_parser(description: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("map", type=Path)
    parser.add_argument("sites", type=Path, help="a table of name, lon and lat")
    parser.add_argument("lon", type=float, help="of the introduction")
    parser.add_argument("lat", type=float)
    parser.add_argument("cell_size", type=float, help="in km")
    return parser


class Land:
    """The plane's centre is `centre`, as longitude and latitude, or else that of the map's bounds."""

    def __init__(self, file: Path, centre: tuple[float, float] | None = None) -> None:
        ogr.UseExceptions()
        source = ogr.Open(str(file))
        layer = source.GetLayer()
        west, east, south, north = layer.GetExtent()
        lon, lat = centre or ((west + east) / 2, (south + north) / 2)
        globe, self.plane = osr.SpatialReference(), osr.SpatialReference()
        globe.ImportFromProj4("+proj=longlat +datum=WGS84")
        self.plane.ImportFromProj4(f"+proj=laea +lon_0={lon} +lat_0={lat} +datum=WGS84 +units=km")
        self.projection = osr.CoordinateTransformation(globe, self.plane)
        self.regions: list[Any] = [feature.GetGeometryRef().Clone() for feature in layer]
        grown = ogr.Geometry(ogr.wkbMultiPolygon)
        for region in self.regions:
            region.Transform(self.projection)
            grown = grown.Union(region.Buffer(BRIDGED_KM / 2))
        self.outline: Any = grown.Buffer(-BRIDGED_KM / 2)

    def project(self, lon: float, lat: float) -> tuple[float, float]:
        x, y, _ = self.projection.TransformPoint(lon, lat)
        return x, y

    def sites(self, file: Path) -> dict[str, tuple[float, float]]:
        """The peers read a name as one word, so its spaces become underscores."""
        with file.open(encoding="utf-8-sig", newline="") as stream:
            return {row["name"].replace(" ", "_"): self.project(float(row["lon"]), float(row["lat"]))
                    for row in csv.DictReader(stream)}
