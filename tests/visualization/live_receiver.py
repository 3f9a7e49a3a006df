"""Plays the user's ParaView: starts the command, watches it, pauses it and lets it go on.

ParaView listens on every interface, so this refuses to run anywhere but in a network with only loopback.
"""

import fcntl
import socket
import struct
import subprocess
import sys
import time

if [name for _, name in socket.if_nameindex()] != ["lo"]:
    print("not isolated")
    sys.exit(0)
SET_INTERFACE_FLAGS, UP = 0x8914, 1
with socket.socket() as control:
    fcntl.ioctl(control, SET_INTERFACE_FLAGS, struct.pack("16sH22x", b"lo", UP))


def main():
    from paraview import live, servermanager

    link = live.ConnectToCatalyst("localhost", 22345)
    events = []
    link.AddObserver("ConnectionCreatedEvent", lambda *_: events.append("connected"))
    link.AddObserver("UpdateEvent", lambda *_: events.append("updated"))
    run = subprocess.Popen(sys.argv[1:])

    def wait_for(event, count=1):
        while events.count(event) < count:
            assert run.poll() is None, f"the run ended before '{event}'"
            live.ProcessServerNotifications()

    try:
        wait_for("connected")
        grid = live.ExtractCatalystData(link, "grid")
        wait_for("updated", 4)
        live.PauseCatalyst(link)
        paused_at = link.GetTimeStep()
        for _ in range(200):
            live.ProcessServerNotifications()
            time.sleep(0.01)
        print("steps_while_paused", link.GetTimeStep() - paused_at)
        print("running_while_paused", int(run.poll() is None))
        grid.UpdatePipeline()
        data = servermanager.Fetch(grid)
        print("year", data.GetFieldData().GetArray("year").GetTuple1(0))
        print("greatest_share", data.GetPointData().GetArray("resistant_share").GetRange()[1])
        live.PauseCatalyst(link, False)
        while run.poll() is None:
            live.ProcessServerNotifications()
        print("status", run.returncode)
    finally:
        run.kill()


main()
