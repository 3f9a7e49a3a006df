"""Runs a ParaView start-up script and saves what it shows: capture_view.py SCRIPT.py PICTURE.png."""

import runpy
import sys

from paraview import simple

simple.CreateRenderView().ViewSize = [800, 600]
runpy.run_path(sys.argv[1])
simple.SaveScreenshot(sys.argv[2], simple.GetActiveView())
