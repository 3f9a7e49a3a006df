"""The pipelines that render a frame at every output time."""

import gc
from typing import Any

import numpy as np
from paraview import simple
from PIL import Image
from vtkmodules.util.numpy_support import vtk_to_numpy

from . import layers
from .coast import sea_overlay
from .in_situ import Pipeline, write_numbered
from .lettering import Frame, Layout
from .scene import Scene
from .shapes import Patch, gathered, rank
from .styles import speed_text, style_of, year_text
from .views import MapView


def _shows_more_than_share(scene: Scene, grid: Any) -> bool:
    values = Patch.of_grid(grid, scene.dimension, ["invasion_progress", "resistant_share"]).point_values
    difference = abs(values["invasion_progress"] - values["resistant_share"]).max(initial=0)
    return bool((gathered(np.array([difference])) > 0.02).any())


class PicturePipeline(Pipeline):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.name = name
        self.is_set_up = False

    def _set_up(self, scene: Scene, grid: Any) -> None:
        self.layout = Layout(scene)
        self.style = style_of(self.name, scene, grid)
        self.view = simple.CreateView("RenderView")
        self.view.ViewSize = list(self.layout.view_pixels)
        self.view.UseFXAA = 0
        picture = MapView(self.view, self.source, scene, "scene.running[0]", self.layout.pixels_per_unit)
        has_coast = scene.is_map and scene.dimension == 2 and self.name != "mesh"
        self.sea = sea_overlay(scene, self.layout) if has_coast and rank() == 0 else None
        picture.draw(self.name, self.style, fill_shore=has_coast)
        picture.look_at(self.layout.centre.tolist(), self.layout.half_height_km)
        # ParaView collects garbage after every Python filter. This spares it all that is loaded by now.
        gc.freeze()

    def _render(self) -> Image.Image | None:
        """All ranks draw their own cells, and ParaView joins the pictures on rank 0."""
        image = self.view.SMProxy.CaptureWindow(1)
        if image is not None:
            image.UnRegister(None)
        if rank() > 0:
            return None
        pixels = vtk_to_numpy(image.GetPointData().GetScalars())
        return Image.frombuffer("RGB", image.GetDimensions()[:2], pixels, "raw", "RGB", 0, -1)

    def _detail(self, scene: Scene, grid: Any) -> str:
        if self.name != "mesh":
            return speed_text(grid)
        elements = Patch.of_grid(grid, scene.dimension, cell_arrays=["element"]).cell_values["element"]
        return f"{gathered(np.array([elements.max(initial=-1) + 1.0])).sum():,.0f} cells"

    def execute(self, info: Any) -> None:
        scene, grid = self.scene(info), self.grid(info)
        if not self.is_set_up:
            self.is_set_up = True
            self._set_up(scene, grid)
        self.view.ViewTime = info.time
        detail = self._detail(scene, grid)
        isochrones = layers.isochrone_lines(scene, grid) if self.name == "arrival" else {}
        unusual = self.name == "map" and _shows_more_than_share(scene, grid)
        picture = self._render()
        if picture is None:
            return
        frame = Frame(scene, self.layout, picture)
        if self.sea is not None:
            frame.image.paste(self.sea, mask=self.sea)
        frame.add_title(year_text(scene, grid), self.style.title, detail)
        if not scene.is_map:
            frame.add_axes()
        if self.name != "mesh":
            frame.add_sites()
        frame.add_isochrone_years(isochrones)
        frame.add_legend(self.style)
        if unusual:
            frame.add_note("Where the sensitive strain cannot persist, the colour is resistant infection "
                           "against half its equilibrium.")
        write_numbered(f"frames/{self.name}", "png", info,
                       lambda file: frame.finished().save(file, "PNG", compress_level=3))
