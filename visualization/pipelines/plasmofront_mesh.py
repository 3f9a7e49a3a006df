"""The pipeline `mesh`: the adaptive mesh, coloured by refinement level."""

from plasmofront_views.pictures import PicturePipeline

pipeline = PicturePipeline("mesh")
options = pipeline.options
catalyst_execute = pipeline.execute
