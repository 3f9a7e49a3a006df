"""Colours and legends. Every scale changes steadily in lightness, so it reads without colour vision too."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .scene import Scene, number_text, round_numbers
from .shapes import number

INK = "#1b1b1b"
FAINT_INK = "#5c5c5c"
COAST = "#555555"
BORDER = "#74685c"
PREDICTED = "#0a58ca"
NOT_REACHED = "#ecebe7"

SHARE_COLOURS = ["#f6f3ea", "#fbe3a4", "#fac46c", "#f3a045", "#e67c35"]
ARRIVAL_COLOURS = ["#4b4f9b", "#3577a3", "#2a9c96", "#48bf7c", "#9bd745", "#f8e63c"]
LEVEL_COLOURS = ["#f5f8fb", "#c9deef", "#92c0e1", "#5a9fd0", "#3b82bd"]


def rgb(colour: str) -> list[float]:
    return [int(colour[start:start + 2], 16) / 255 for start in (1, 3, 5)]


@dataclass
class Scale:
    """A colour scale. With `steps`, it has that many flat colours."""

    title: str
    low: float
    high: float
    colours: list[str]
    ticks: dict[float, str]
    steps: int = 0

    def colour_at(self, share: float) -> list[float]:
        if self.steps:
            share = min(int(share * self.steps), self.steps - 1) / max(self.steps - 1, 1)
        stops = np.linspace(0, 1, len(self.colours))
        return [float(np.interp(share, stops, channel)) for channel in zip(*map(rgb, self.colours))]


@dataclass
class Key:
    """A line of the legend. `mark` is "line", "dashes" or "area"."""

    text: str
    colour: str
    mark: str = "line"
    width: float = 2.0


@dataclass
class Style:
    title: str
    scale: Scale
    keys: list[Key] = field(default_factory=list)


def style_of(pipeline: str, scene: Scene, grid: Any) -> Style:
    """It depends on nothing that changes during a run."""
    front = Key("Front", INK)
    if pipeline == "map":
        ticks = {share / 100: f"{share}%" for share in range(0, 101, 25)}
        return Style("Spread of resistance", Scale("Resistant share", 0, 1, SHARE_COLOURS, ticks),
                     [front, Key("Front that v* predicts", PREDICTED, "dashes")])
    if pipeline == "arrival":
        ticks = {year: number_text(year) for year in round_numbers(scene.start_year, scene.end_year, 6)}
        return Style("Arrival of resistance",
                     Scale("Year of arrival", scene.start_year, scene.end_year, ARRIVAL_COLOURS, ticks),
                     [Key("Isochrone", INK, width=1.1), Key("Not reached", NOT_REACHED, "area")])
    levels = round(number(grid, "finest_level")) + 1
    ticks = {float(level): str(level) for level in range(levels)}
    return Style("Adaptive mesh", Scale("Refinement level", -0.5, levels - 0.5, LEVEL_COLOURS, ticks, levels),
                 [Key("Front", "#e8590c")])


def speed_text(grid: Any) -> str:
    least, most = number(grid, "least_speed_km_per_year"), number(grid, "speed_km_per_year")
    if most == 0:
        return "resistance cannot spread (v* = 0)"
    low, high = (f"{speed:.0f}" if speed >= 100 else f"{speed:.3g}" for speed in (least, most))
    return f"v* = {high} km/year" if low == high else f"v* = {low} to {high} km/year"


def year_text(scene: Scene, grid: Any) -> str:
    year = number_text(round(number(grid, "year"), 3))
    return year if scene.start_year >= 1000 else f"Year {year}"
