"""The pipeline `arrival`: the year of arrival, with isochrones."""

from plasmofront_views.pictures import PicturePipeline

pipeline = PicturePipeline("arrival")
options = pipeline.options
catalyst_execute = pipeline.execute
