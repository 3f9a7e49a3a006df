"""Python's errors, sent where the adaptor hears them."""

import io
import sys
import traceback
from types import TracebackType

from vtkmodules.vtkCommonCore import vtkLogger


def _log(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    """The user needs to see the script's own lines, not those of the machinery that imports it."""
    frames = [frame for frame in traceback.extract_tb(trace)
              if "importlib" not in frame.filename and "v2_internals" not in frame.filename]
    text = "".join(traceback.format_list(frames) + traceback.format_exception_only(kind, error))
    vtkLogger.Log(vtkLogger.VERBOSITY_ERROR, __file__, 0, text.encode(errors="replace").decode())


def send_to_log() -> None:
    sys.excepthook = _log
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(line_buffering=True, errors="replace")
