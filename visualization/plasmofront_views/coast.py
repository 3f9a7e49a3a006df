"""The map's true coast, which the mesh follows only roughly."""

import functools
from typing import Any

import numpy as np
from PIL import Image, ImageChops, ImageDraw

from .lettering import Layout
from .scene import Numbers, Scene
from .styles import COAST

# How far the mesh's edge may lie from the coast, as a share of the map's extent.
SHORE = 0.008
_RASTER = 500


@functools.cache
def _coastal_strip(scene: Scene) -> Any:
    image = Image.new("1", (_RASTER, _RASTER))
    for ring in scene.outline:
        pixels = ((ring - scene.lower) / scene.extent * _RASTER).ravel().tolist()
        ImageDraw.Draw(image).line(pixels, 1, width=round(2 * SHORE * _RASTER) + 2, joint="curve")
    return np.array(image)


def near_coast(scene: Scene, points: Numbers) -> Any:
    column, row = np.clip((points - scene.lower) / scene.extent * _RASTER, 0, _RASTER - 1).astype(int).T
    return _coastal_strip(scene)[row, column]


def sea_overlay(scene: Scene, layout: Layout) -> Image.Image:
    """White sea and the line of the coast, with the land left transparent."""
    rings = [np.stack(layout.place(*ring.T), axis=1) * layout.pixels_per_unit for ring in scene.outline]
    sea = Image.new("1", layout.frame_pixels, 1)
    for ring in rings:
        # Each ring swaps land and water within it.
        corner, far = np.floor(ring.min(axis=0)), np.ceil(ring.max(axis=0)) + 1
        box = tuple(int(value) for value in (*corner, *far))
        inside = Image.new("1", (box[2] - box[0], box[3] - box[1]))
        ImageDraw.Draw(inside).polygon((ring - corner).ravel().tolist(), 1)
        sea.paste(ImageChops.logical_xor(sea.crop(box), inside), box)
    overlay = Image.new("RGBA", layout.frame_pixels, "white")
    overlay.putalpha(sea.convert("L"))
    for ring in rings:
        ImageDraw.Draw(overlay).line(ring.ravel().tolist(), COAST, max(1, layout.pixels(1.1)), "curve")
    return overlay
