"""The ParaView views of `map`, `mesh` and `arrival`, the same during a run and after it."""

from pathlib import Path
from typing import Any

import numpy as np
from paraview import simple

from . import styles
from .scene import Scene
from .styles import Scale, Style, rgb


def local_data(source: Any) -> Any:
    """This rank's part of what the source last made."""
    return source.GetClientSideObject().GetOutputDataObject(0)


class MapView:
    """`scene_code` is Python that gives the scene inside a filter. `unit` is the pixels of a thin line."""

    def __init__(self, view: Any, grid: Any, scene: Scene, scene_code: str, unit: float) -> None:
        self.view = view
        self.grid = grid
        self.scene = scene
        self.scene_code = scene_code
        self.unit = unit
        self.height = 0.0
        view.InteractionMode = "2D"
        view.CameraParallelProjection = 1
        view.OrientationAxesVisibility = 0
        # Colours are flat, and the light kit would more than double the time to render in software.
        view.UseLight = 0
        view.UseColorPaletteForBackground = 0
        view.Background = [1, 1, 1]

    def draw(self, pipeline: str, style: Style, fill_shore: bool = False) -> Any:
        """Adds the layers, each above the one before. Returns the display that has the colour scale.

        With `fill_shore` the colours spill over the coast, and the caller paints the sea.
        """
        array = {"map": ("POINTS", "invasion_progress"), "arrival": ("POINTS", "arrival_year"),
                 "mesh": ("CELLS", "level")}[pipeline]
        if fill_shore:
            shore = self.show(self.filter("shore"), styles.NOT_REACHED)
            if pipeline == "arrival":
                shore = self.show(self.filter("reached_shore"))
            _colour_by(shore, array, style.scale)
        has_banks = self.scene.dimension == 1 and not self.scene.is_interval
        if has_banks:
            self.show(self.source("coast"), styles.COAST)
        land = self.grid if self.scene.dimension == 2 else self.filter("land")
        coloured = self.show(land, styles.NOT_REACHED)
        if pipeline == "arrival":
            coloured = self.show(self.filter("reached_land"))
        _colour_by(coloured, array, style.scale)

        if pipeline == "mesh":
            self.show(self.filter("element_edges"), "#39434d", 0.8)
        else:
            self.show(self.source("borders"), "#ffffff" if pipeline == "arrival" else styles.BORDER, 0.7)
        if not (has_banks or fill_shore or pipeline == "mesh" and self.scene.dimension == 2):
            self.show(self.source("coast"), styles.COAST, 1)
        if pipeline == "arrival":
            self.show(self.filter("isochrones"), styles.INK, style.keys[0].width)
        else:
            self.show(self.filter("front"), style.keys[0].colour, style.keys[0].width)
        if pipeline == "map":
            self.show(self.filter("predicted_front"), styles.PREDICTED, style.keys[1].width)
        return coloured

    def look_at(self, centre: Any, half_height: float) -> None:
        self.view.CameraPosition = [*centre, 2 * self.scene.extent]
        self.view.CameraFocalPoint = [*centre, 0]
        self.view.CenterOfRotation = [*centre, 0]
        self.view.CameraViewUp = [0, 1, 0]
        self.view.CameraParallelScale = half_height

    def filter(self, layer: str) -> Any:
        proxy = simple.ProgrammableFilter(registrationName=layer, Input=self.grid)
        return self._program(proxy, f"layers.{layer}({self.scene_code}, self.GetInputDataObject(0, 0))")

    def source(self, layer: str) -> Any:
        return self._program(simple.ProgrammableSource(registrationName=layer),
                             f"layers.{layer}({self.scene_code})")

    def _program(self, proxy: Any, call: str) -> Any:
        # The path is in the script so that a saved state or an exported Catalyst script still works.
        folder = ascii(str(Path(__file__).parent.parent))
        proxy.OutputDataSetType = "vtkPolyData"
        proxy.Script = (f"import sys\nif {folder} not in sys.path:\n    sys.path.append({folder})\n"
                        "from plasmofront_views import layers, scene\n"
                        f"self.GetOutputDataObject(0).ShallowCopy({call})\n")
        return proxy

    def show(self, source: Any, colour: str = "#ffffff", width: float = 1) -> Any:
        display = simple.Show(source, self.view, "GeometryRepresentation")
        display.ColorArrayName = [None, ""]
        display.Ambient = 1
        display.Diffuse = 0
        display.AmbientColor = rgb(colour)
        display.DiffuseColor = rgb(colour)
        display.LineWidth = max(width * self.unit, 1)
        self.height += 0.01 * self.scene.extent
        display.Position = [0, 0, self.height]
        return display


def _colour_by(display: Any, array: tuple[str, str], scale: Scale) -> None:
    display.ColorArrayName = list(array)
    display.AmbientColor = [1, 1, 1]
    display.UseSeparateColorMap = 1
    table = simple.GetColorTransferFunction(array[1], display, separate=True)
    table.AutomaticRescaleRangeMode = "Never"
    table.ColorSpace = "RGB"
    if scale.steps:
        shares = [(step + side) / scale.steps for step in range(scale.steps) for side in (0, 0.999)]
    else:
        shares = np.linspace(0, 1, len(scale.colours)).tolist()
    table.RGBPoints = [value for share in shares
                       for value in (scale.low + share * (scale.high - scale.low), *scale.colour_at(share))]
    display.LookupTable = table
