"""What the built-in pipelines need of Catalyst."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

from paraview import catalyst, simple

from .scene import Scene, running


class Pipeline:
    """The channel `grid`, and the options that Catalyst looks for in a script."""

    def __init__(self) -> None:
        self.source = simple.TrivialProducer(registrationName="grid")
        self.options = catalyst.Options()
        self._scene: Scene | None = None

    def scene(self, info: Any) -> Scene:
        if self._scene is None:
            self._scene = Scene(info.dataDescription.GetUserData().GetAbstractArray("scene").GetValue(0))
            running[:] = [self._scene]
        return self._scene

    @staticmethod
    def grid(info: Any) -> Any:
        """This rank's part."""
        return info.dataDescription.GetInputDescriptionByName("grid").GetGrid()


def write_numbered(stem: str, extension: str, info: Any, write: Callable[[str], object]) -> None:
    """Has `write` make the file under another name, so that a killed run leaves no half of one."""
    file = Path(f"{stem}_{info.timestep:04d}.{extension}")
    draft = file.with_name(f".{file.name}.part")
    file.parent.mkdir(exist_ok=True)
    try:
        write(str(draft))
        os.replace(draft, file)
    finally:
        draft.unlink(missing_ok=True)
