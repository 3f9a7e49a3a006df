"""A built-in pipeline's view in the ParaView GUI, with ParaView's own legend and labels."""

import os
from typing import Any

from paraview import simple

from .lettering import MOST_NAMES
from .scene import Scene, read_scene, round_step
from .styles import INK, Style, rgb, style_of
from .views import MapView, local_data


def open_result(folder: str, pipeline: str) -> None:
    scene_file = os.path.join(folder, "solution", "scene.json")
    scene = read_scene(scene_file)
    # Named after the Catalyst channel, so that a script exported from this window runs unchanged.
    grid = simple.PVDReader(registrationName="grid", FileName=os.path.join(folder, "solution.pvd"))
    animation = simple.GetAnimationScene()
    animation.UpdateAnimationUsingDataTimeSteps()
    animation.AnimationTime = animation.EndTime
    grid.UpdatePipeline(animation.AnimationTime)

    view = simple.GetActiveViewOrCreate("RenderView")
    view.ViewTime = animation.AnimationTime
    style = style_of(pipeline, scene, local_data(grid))
    picture = MapView(view, grid, scene, f"scene.read_scene({scene_file!a})", 1.2)
    _add_legend(view, picture.draw(pipeline, style), style)
    _add_scale_bar(picture, scene)
    if pipeline != "mesh":
        _add_sites(picture, scene)
    year = simple.AnnotateTimeFilter(registrationName="year", Input=grid, Format="Year {time:g}")
    _show_text(year, view, 24).WindowLocation = "Upper Left Corner"

    simple.SetActiveSource(grid)
    simple.Render(view)
    width, height = scene.upper - scene.lower
    half_height = 0.66 * max(height, width * view.ViewSize[1] / view.ViewSize[0])
    picture.look_at(((scene.lower + scene.upper) / 2 - [0, 0.08 * half_height]).tolist(), half_height)
    simple.Render(view)


def _show_text(source: Any, view: Any, size: int) -> Any:
    display = simple.Show(source, view)
    display.Color = rgb(INK)
    display.FontSize = size
    return display


def _add_label(picture: MapView, name: str, text: str, x: float, y: float, leftwards: bool = False) -> None:
    # ParaView would read these characters as markup.
    plain = " ".join(text.split()).replace("\\", "/").replace("$", "\\$").replace("|", "¦")
    display = _show_text(simple.Text(registrationName=name, Text=plain), picture.view, 13)
    display.TextPropMode = "Billboard 3D Text"
    display.Justification = "Right" if leftwards else "Left"
    display.BillboardPosition = [x, y, picture.height + 0.01 * picture.scene.extent]


def _add_sites(picture: MapView, scene: Scene) -> None:
    picture.show(picture.source("sites"), INK).PointSize = 6
    for index, site in enumerate(scene.sites[:MOST_NAMES]):
        # The name goes to the side where the next site is farther.
        beside = [other.x - site.x for other in scene.sites
                  if abs(other.y - site.y) < 0.025 * scene.extent and 0 < abs(other.x - site.x)]
        crowded = 0 < min(beside, key=abs, default=0) < 0.12 * scene.extent
        x = site.x + (-0.006 if crowded else 0.006) * scene.extent
        _add_label(picture, f"site {index + 1}", site.name, x, site.y, crowded)


def _add_scale_bar(picture: MapView, scene: Scene) -> None:
    km = round_step(0.1 * scene.extent / scene.centre_scale)
    x, y = scene.upper[0] - km * scene.centre_scale, scene.lower[1] - 0.07 * scene.extent
    bar = simple.Line(registrationName="scale bar", Point1=[x, y, 0], Point2=[scene.upper[0], y, 0])
    picture.show(bar, INK, 3)
    _add_label(picture, "scale", f"{km:g} km", x, y + 0.008 * scene.extent)


def _add_legend(view: Any, coloured: Any, style: Style) -> None:
    bar = simple.GetScalarBar(coloured.LookupTable, view)
    bar.Visibility = 1
    bar.Title = style.scale.title
    bar.ComponentTitle = ""
    bar.TitleColor = bar.LabelColor = rgb(INK)
    bar.AutoOrient = 0
    bar.Orientation = "Horizontal"
    bar.WindowLocation = "Any Location"
    bar.Position = [0.05, 0.03]
    bar.AddRangeLabels = 0
    bar.UseCustomLabels = 1
    bar.CustomLabels = list(style.scale.ticks)
    bar.AutomaticLabelFormat = 0
    bar.LabelFormat = "%g"
    marks = {"line": "Solid line", "dashes": "Dashed line", "area": "Grey"}
    text = "\n".join(f"{marks[key.mark]}: {key.text.lower()}" for key in style.keys)
    _show_text(simple.Text(registrationName="key", Text=text), view, 14).WindowLocation = "Upper Right Corner"
