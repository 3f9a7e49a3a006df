"""The pipeline `map`: the resistant share, with borders, sites, the front and the front that v* predicts."""

from plasmofront_views.pictures import PicturePipeline

pipeline = PicturePipeline("map")
options = pipeline.options
catalyst_execute = pipeline.execute
