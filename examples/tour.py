"""A controller: it sends a map and a tour to a running `fairway serve`, and drives the plans that come back.

    pip install "websockets>=13"
    python examples/tour.py MAP X,Y X,Y...

FAIRWAY_URL and FAIRWAY_TOKEN say where the server is, if it is not at its default.
"""

import asyncio
import json
import math
import os
import shutil
import subprocess
import sys
from collections import deque

from websockets.asyncio.client import connect
from websockets.exceptions import WebSocketException

ROBOT = {"radius": 0.25, "margin": 0.05, "maxSpeed": 1.5}
DT = 0.05


def read_floor(path):
    """The server opens no file for a client, so the map travels inside the scenario."""
    command = [shutil.which("npx") or "npx", "--no", "fairway", "convert", path]
    converted = subprocess.run(command, stdout=subprocess.PIPE)
    if converted.returncode != 0:
        sys.exit(1)
    return json.loads(converted.stdout)


async def drive(socket, ahead):
    """A real controller steers towards the next sample here, and reports the pose that it measures."""
    here = None
    while True:
        await asyncio.sleep(DT)
        here = ahead.popleft() if ahead else here and {**here, "speed": 0}
        if here:
            pose = {key: here[key] for key in ("x", "y", "heading", "speed")}
            await socket.send(json.dumps({"type": "pose", **pose}))


async def listen(socket, ahead):
    """Keeps `ahead` the newest trajectory until the robot arrives. Returns what went wrong, if anything."""
    tour_revision = math.inf
    started = False
    while True:
        # There is a heartbeat every second, so silence means that nobody is checking the path.
        reply = json.loads(await asyncio.wait_for(socket.recv(), 3))
        kind = reply["type"]
        if kind == "error":
            return reply["error"]["message"]
        if kind == "change" and reply.get("ref") == "tour":
            tour_revision = reply["revision"]
        elif kind == "progress" and reply["revision"] > tour_revision and reply["arrived"]:
            print("Arrived.")
            return None
        elif kind == "plan" and reply["revision"] >= tour_revision:
            plan = reply["plan"]
            # A failure voids the plan before it, and the robot waits for a way to open.
            ahead.clear()
            if plan["status"] == "ok":
                started = True
                ahead.extend(plan.get("trajectory", []))
                print(f"Plan: {plan['length']:.1f} m in {plan['duration']:.1f} s")
            elif started:
                print(plan["error"]["message"])
            else:
                return plan["error"]["message"]


async def tour(scenario):
    url = os.environ.get("FAIRWAY_URL", "http://127.0.0.1:8080/").replace("http", "ws", 1).rstrip("/") + "/ws"
    token = os.environ.get("FAIRWAY_TOKEN")
    headers = {"Authorization": f"Bearer {token}"} if token else {}
    # A snapshot holds the whole map, which may be over the library's default limit of 1 MB.
    async with connect(url, additional_headers=headers, max_size=None) as socket:
        await socket.send(json.dumps({"type": "subscribe", "dt": DT, "robots": ["default"]}))
        await socket.send(json.dumps({"type": "scenario.set", "ref": "tour", "scenario": scenario}))
        ahead = deque()
        driving = asyncio.create_task(drive(socket, ahead))
        try:
            return await listen(socket, ahead)
        finally:
            driving.cancel()


if __name__ == "__main__":
    if len(sys.argv) < 4:
        sys.exit("Usage: tour.py MAP X,Y X,Y...")
    waypoints = [[float(number) for number in place.split(",")] for place in sys.argv[2:]]
    try:
        sys.exit(asyncio.run(tour({**read_floor(sys.argv[1]), "robot": ROBOT, "waypoints": waypoints})))
    except (OSError, asyncio.TimeoutError, WebSocketException) as error:
        sys.exit(f"No connection to the server: {str(error) or 'it has gone silent'}")
