"""What a picture shows besides the grid, as plugin/output/fields/scene.cc writes it."""

import functools
import json
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.float64]
Indices = NDArray[np.int64]


@dataclass(frozen=True)
class Site:
    name: str
    x: float
    y: float


class Scene:
    """Lengths are km in the plane of the simulation."""

    def __init__(self, text: str) -> None:
        data = json.loads(text)
        if data["format_version"] != 1:
            raise ValueError("These results come from a later release of plasmofront.")
        self.dimension: int = data["dimension"]
        self.is_interval: bool = data["is_interval"]
        self.is_map: bool = data["is_map"]
        self.lower: Numbers = np.array(data["bounds"][:2], float)
        self.upper: Numbers = np.array(data["bounds"][2:], float)
        self.extent = float(max(self.upper - self.lower))
        self.start_year: float = data["start_year"]
        self.end_year: float = max(data["end_year"], self.start_year + 1e-3)
        self.outline: list[Numbers] = [np.reshape(line, (-1, 2)) for line in data["outline"]]
        self.borders: list[Numbers] = [np.reshape(line, (-1, 2)) for line in data["borders"]]
        self.sites = [Site(**site) for site in data["sites"]]
        # The km in the plane for each km on the ground.
        self.centre_scale: float = data.get("centre_scale", 1.0)
        self.corner_scale: float = data.get("corner_scale", 1.0)
        # Zero unless the coefficients are the same everywhere and always.
        self.decay_rate: float = data.get("decay_rate_per_km", 0.0)
        self.picture_width: int = data.get("picture_width", 1200)
        self.live_port: int = data.get("live_port", 0)

    @property
    def half_width(self) -> float:
        """Half the width with which a 1D domain is drawn."""
        return self.extent * (0.03 if self.is_interval else 0.005)

    def isochrone_years(self) -> list[float]:
        return [year for year in round_numbers(self.start_year, self.end_year, 10) if year > self.start_year]


@functools.cache
def read_scene(path: str) -> Scene:
    with open(path, encoding="utf-8") as file:
        return Scene(file.read())


def round_step(least: float) -> float:
    """The smallest 1, 2 or 5 times a power of ten that is at least `least`."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least * (1 - 1e-9))


def round_numbers(low: float, high: float, most_steps: int) -> list[float]:
    step = round_step((high - low) / most_steps)
    return [n * step for n in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]


def number_text(value: float) -> str:
    return f"{round(value, 4) + 0.0:.10g}".replace("-", "−")


# The scene of the simulation in whose process this runs, where ParaView's filters find it.
running: list[Scene] = []
