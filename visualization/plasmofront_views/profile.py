"""The 1D wave as a chart: all of the domain, and the leading edge on a log axis."""

import heapq
import math
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from .contours import crossings
from .in_situ import Pipeline, write_numbered
from .scene import Numbers, Scene
from .shapes import Patch, number
from .styles import FAINT_INK, INK, PREDICTED, speed_text, year_text

# Name, legend, colour and line. Strains differ in colour, and hosts in line.
CURVES = [("I1", "$I_1$ humans, sensitive", "#0072b2", "-"),
          ("i1", "$i_1$ mosquitoes, sensitive", "#0072b2", "--"),
          ("I2", "$I_2$ humans, resistant", "#d55e00", "-"),
          ("i2", "$i_2$ mosquitoes, resistant", "#d55e00", "--"),
          ("J", "$J$ immune, infected", "#999999", "-"),
          ("R", "$R$ immune, uninfected", "#999999", ":")]
FLOOR = 1e-20


def distances_along(patch: Patch, scene: Scene) -> Numbers:
    """The km along a network from the south-western end of each of its connected parts."""
    spots = np.round(patch.points / (1e-7 * scene.extent) + 0.137)
    joint_of = np.unique(spots, axis=0, return_inverse=True)[1].ravel()
    ends = patch.points[patch.cells]
    lengths = np.hypot(*(ends[:, 1] - ends[:, 0]).T) / scene.centre_scale
    neighbours: list[list[tuple[int, float]]] = [[] for _ in range(joint_of.max() + 1)]
    for (first, second), length in zip(joint_of[patch.cells].tolist(), lengths.tolist()):
        neighbours[first].append((second, length))
        neighbours[second].append((first, length))
    distances = [math.inf] * len(neighbours)
    for origin in sorted(range(len(neighbours)), key=lambda joint: len(neighbours[joint]) != 1):
        queue = [(0.0, origin)]
        while queue:
            distance, joint = heapq.heappop(queue)
            if math.isinf(distances[joint]):
                distances[joint] = distance
                for other, length in neighbours[joint]:
                    heapq.heappush(queue, (distance + length, other))
    along: Numbers = np.array(distances)[joint_of]
    return along


def _strokes(patch: Patch, x: Numbers) -> Any:
    """Indices of points that trace all cells, with -1 wherever the pen must lift."""
    starts, ends = patch.cells.T
    gaps = np.hypot(*(patch.points[starts[1:]] - patch.points[ends[:-1]]).T) > 1e-7 * np.ptp(x)
    return np.insert(patch.cells.ravel(), 2 * np.flatnonzero(gaps) + 2, -1)


class ProfilePipeline(Pipeline):
    def execute(self, info: Any) -> None:
        scene, grid = self.scene(info), self.grid(info)
        others = ["resistant_share", "invasion_progress", "predicted_arrival_year"]
        patch = Patch.of_grid(grid, 1, [curve[0] for curve in CURVES] + others)
        if scene.is_interval:
            patch.cells = patch.cells[np.argsort(patch.points[patch.cells[:, 0], 0])]
        x = patch.points[:, 0] if scene.is_interval else distances_along(patch, scene)
        strokes = _strokes(patch, x)
        values = {name: np.append(array, np.nan)[strokes] for name, array in patch.point_values.items()}
        values["x"] = np.append(x, np.nan)[strokes]
        straight = Patch(np.stack([x, 0 * x], axis=1), patch.cells)
        fronts, predicted = (crossings(straight, patch.point_values[name], level)[:, 0, 0] for name, level in
                             (("invasion_progress", 0.5), ("predicted_arrival_year", number(grid, "year"))))

        figure = Figure(figsize=(10, 7), dpi=scene.picture_width / 10)
        FigureCanvasAgg(figure)
        figure.text(0.024, 0.94, year_text(scene, grid), size=21, weight="bold", color=INK)
        figure.text(0.976, 0.963, "The wave of resistance", size=12, ha="right", color=INK)
        figure.text(0.976, 0.934, speed_text(grid), size=10, ha="right", color=FAINT_INK)
        whole = figure.add_axes([0.085, 0.54, 0.66, 0.32])
        edge = figure.add_axes([0.085, 0.08, 0.66, 0.32])
        _draw_whole(whole, values)
        _draw_edge(edge, values, fronts, scene.decay_rate)
        for axes in (whole, edge):
            limits = axes.get_xlim()
            for places, label, colour, line in ((fronts, "Front", INK, "-"),
                                                (predicted, "Front that v* predicts", PREDICTED, "--")):
                axes.vlines(places, 0, 1, colour, line, lw=0.8, transform=axes.get_xaxis_transform(),
                            label=label if axes is edge else None)
            axes.set(xlim=limits, xlabel="x (km)" if scene.is_interval else "Distance along the lines (km)")
            axes.spines[["top", "right"]].set_visible(False)
            axes.legend(loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False, fontsize=9.5)
        write_numbered("frames/profile", "png", info, lambda file: figure.savefig(file, format="png"))


def _draw_whole(axes: Any, values: dict[str, Numbers]) -> None:
    axes.fill_between(values["x"], values["resistant_share"], color="#fbe3c4", lw=0, label="Resistant share")
    for name, label, colour, line in CURVES:
        axes.plot(values["x"], values[name], line, color=colour, lw=1.5, label=label)
    axes.set(xlim=(np.nanmin(values["x"]), np.nanmax(values["x"])), ylim=(0, 1), ylabel="Proportion")
    axes.set_title("The whole domain", loc="left", size=11)


def _draw_edge(axes: Any, values: dict[str, Numbers], fronts: Numbers, decay_rate: float) -> None:
    """The window keeps its width, and travels with the front that is farthest to the right."""
    x = values["x"]
    for name, _, colour, line in CURVES[:4]:
        axes.plot(x, np.maximum(values[name], FLOOR / 1e6), line, color=colour, lw=1.5)
    axes.set(yscale="log", ylim=(FLOOR, 3), yticks=np.logspace(-20, 0, 6), ylabel="Proportion",
             xlim=(np.nanmin(x), np.nanmax(x)))
    axes.set_title("The leading edge", loc="left", size=11)
    if decay_rate <= 0 or len(fronts) == 0:
        return
    front, depth = fronts.max(), -math.log(FLOOR) / decay_rate
    nearest = np.nanargmin(abs(x - front))
    beyond = np.nanargmin(abs(x - front - 0.02 * depth))
    ahead = 1 if values["invasion_progress"][beyond] <= values["invasion_progress"][nearest] else -1
    distance = np.array([0, depth])
    axes.plot(front + ahead * distance, values["I2"][nearest] * np.exp(-decay_rate * distance), ":",
              color=INK, lw=1.2, label=f"Slope $\\lambda^*$ = {decay_rate:.3g}/km")
    axes.set_xlim(sorted([front - ahead * 0.3 * depth, front + ahead * 1.2 * depth]))
