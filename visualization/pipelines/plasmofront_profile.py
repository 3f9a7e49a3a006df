"""The pipeline `profile`: the 1D wave, with the leading edge on a log axis."""

from plasmofront_views.profile import ProfilePipeline

pipeline = ProfilePipeline()
options = pipeline.options
catalyst_execute = pipeline.execute
