"""The pipeline `front`: the front as polylines, or as points in 1D. It needs no display."""

from pathlib import Path
from typing import Any

from vtkmodules.vtkCommonDataModel import vtkDataObject
from vtkmodules.vtkIOXML import vtkXMLPolyDataWriter

from plasmofront_views.contours import crossings, joined
from plasmofront_views.in_situ import Pipeline, write_numbered
from plasmofront_views.shapes import Patch, add_array, gathered, loose_cells, polylines, rank

pipeline = Pipeline()
options = pipeline.options


def RequestDataDescription(description: Any) -> None:
    """Asks for one array on the elements that the front crosses, so that nothing else is computed."""
    channel = description.GetInputDescriptionByName("grid")
    channel.GenerateMeshOn()
    channel.AddField("invasion_progress", vtkDataObject.POINT)
    channel.AddField("only_front", vtkDataObject.FIELD)


def catalyst_execute(info: Any) -> None:
    dimension = pipeline.scene(info).dimension
    patch = Patch.of_grid(pipeline.grid(info), dimension, ["invasion_progress"])
    pieces = gathered(crossings(patch, patch.point_values["invasion_progress"], 0.5))
    if rank() > 0:
        return
    front = polylines(joined(pieces)) if dimension == 2 else loose_cells(pieces).polydata()
    # ParaView takes the time of a file in a series from TimeValue.
    add_array(front.GetFieldData(), "TimeValue", [info.time])
    writer = vtkXMLPolyDataWriter()
    writer.SetInputData(front)
    writer.SetCompressorTypeToNone()
    writer.WriteToOutputStringOn()
    writer.Write()
    write_numbered("front/front", "vtp", info, lambda file: Path(file).write_text(writer.GetOutputString()))
