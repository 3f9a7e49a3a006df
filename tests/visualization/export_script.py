"""Does what docs/paraview.md tells the user to do in the GUI: export_script.py SOLUTION.pvd SCRIPT.py."""

import sys

from paraview import catalyst, simple
from paraview.detail.catalyst_export import save_catalyst_state

grid = simple.PVDReader(registrationName="grid", FileName=sys.argv[1])
contour = simple.Contour(Input=grid, ContourBy=["POINTS", "resistant_share"], Isosurfaces=[0.5])
data = simple.CreateExtractor("VTP", contour)
data.Writer.FileName = "contour_{timestep:02d}.pvtp"

view = simple.CreateView("RenderView")
simple.ColorBy(simple.Show(grid, view), ("POINTS", "resistant_share"))
picture = simple.CreateExtractor("PNG", view)
picture.Writer.FileName = "share_{timestep:02d}.png"
picture.Writer.ImageResolution = [200, 200]

options = catalyst.Options()
options.GlobalTrigger.Frequency = 2
save_catalyst_state(sys.argv[2], options.SMProxy)
