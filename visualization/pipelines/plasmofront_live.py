"""Catalyst/Live: offers the grid to a ParaView that listens on this machine."""

from typing import Any

from plasmofront_views.in_situ import Pipeline

pipeline = Pipeline()
options = pipeline.options


def catalyst_execute(info: Any) -> None:
    options.CatalystLiveURL = f"localhost:{pipeline.scene(info).live_port}"
    options.EnableCatalystLive = 1
    pipeline.source.UpdatePipeline(info.time)
