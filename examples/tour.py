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
import time

from websockets.asyncio.client import connect
from websockets.exceptions import WebSocketException

ROBOT = {"radius": 0.25, "margin": 0.05, "maxSpeed": 1.5, "maxAcceleration": 1}
DT = 0.05
# In seconds without a reply. Nobody is checking the path then, so the robot brakes.
SILENCE = 0.55


def read_floor(path):
    """The server opens no file for a client, so the map travels inside the scenario."""
    command = [shutil.which("npx") or "npx", "--no", "fairway", "convert", path]
    converted = subprocess.run(command, stdout=subprocess.PIPE)
    if converted.returncode != 0:
        sys.exit(1)
    return json.loads(converted.stdout)


class Follower:
    """Tracks a trajectory from measured poses: its rows are the feedforward, and the error is fed back (Kanayama's law).

    Where the robot falls behind, brakes or is held by its release, the trajectory's clock runs slow or stands.
    """

    def __init__(self):
        self.rows, self.plan_id, self.halted = [], None, True
        self.clock = self.speed = self.heard = 0.0
        self.released = math.inf

    def receive(self, reply):
        self.heard = time.monotonic()
        if reply["type"] == "plan":
            rows = reply["plan"].get("trajectory")
            # A failure voids the plan before it: the robot brakes along that, and waits for a way to open.
            self.halted = not rows
            if reply["plan"]["status"] == "ok":
                self.plan_id = reply["planId"]
            if rows:
                self.rows, self.clock, along = rows, 0.0, 0.0
                for before, row in zip(rows[:1] + rows, rows):
                    along = row["along"] = along + math.hypot(row["x"] - before["x"], row["y"] - before["y"])
        self.released = math.inf if reply.get("released") is None else reply["released"]

    def command(self, pose, dt):
        """The speed and the rate of turn for the next dt seconds."""
        if not self.rows:
            return 0.0, 0.0
        index = min(int(self.clock / DT), len(self.rows) - 1)
        row, following = self.rows[index], self.rows[min(index + 1, len(self.rows) - 1)]
        share = min(1, self.clock / DT - index)
        dx, dy = (row[axis] + share * (following[axis] - row[axis]) - pose[axis] for axis in "xy")
        cos, sin = math.cos(pose["heading"]), math.sin(pose["heading"])
        ahead, aside = cos * dx + sin * dy, cos * dy - sin * dx
        heading = row["heading"] + share * math.remainder(following["heading"] - row["heading"], math.tau)
        turned = math.remainder(heading - pose["heading"], math.tau)

        effort = ROBOT["maxAcceleration"]
        must_brake = self.halted or time.monotonic() - self.heard > SILENCE
        room = 0 if must_brake else self.released - row["along"] - 0.05 - abs(self.speed) * 2 * dt
        allowed = math.sqrt(1.6 * effort * max(0, room))
        # It slows no harder than it can, and gathers speed again no harder either.
        allowed = min(max(allowed, abs(self.speed) - effort * dt), abs(self.speed) + 2 * effort * dt)
        pace = min(1, allowed / abs(row["speed"])) if row["speed"] else float(room > 0)
        self.clock += pace * dt
        speed = pace * row["speed"] + (3 * ahead if room > 0 else 0)
        self.speed = max(-ROBOT["maxSpeed"], min(ROBOT["maxSpeed"], speed))
        return self.speed, pace * row["turnRate"] + 9 * self.speed * aside + (6 * turned if pace else 0)


async def drive(socket, follower, start):
    pose = {"x": start[0], "y": start[1], "heading": 0.0, "speed": 0.0}
    while True:
        following = {} if follower.plan_id is None else {"following": follower.plan_id}
        await socket.send(json.dumps({"type": "pose", **pose, **following}))
        speed, turn_rate = follower.command(pose, DT)
        await asyncio.sleep(DT)
        # A real controller gives the command to its drive here, and measures the pose. These wheels slip and pull to one side.
        pose["speed"] = 0.97 * speed
        pose["heading"] += (turn_rate + 0.02 * speed) * DT
        pose["x"] += pose["speed"] * DT * math.cos(pose["heading"])
        pose["y"] += pose["speed"] * DT * math.sin(pose["heading"])


async def listen(socket, follower):
    """Hands the follower each reply until the robot arrives. Returns what went wrong, if anything."""
    tour_revision = math.inf
    started = False
    while True:
        # There is a heartbeat every second, so silence means that nobody is checking the path.
        reply = json.loads(await asyncio.wait_for(socket.recv(), 3))
        kind = reply["type"]
        if kind == "error":
            return reply["error"]["message"]
        if kind in ("plan", "progress", "kept") and reply["revision"] >= tour_revision:
            follower.receive(reply)
        if kind == "change" and reply.get("ref") == "tour":
            tour_revision = reply["revision"]
        elif kind == "progress" and reply["revision"] > tour_revision and reply["arrived"]:
            print("Arrived.")
            return None
        elif kind == "plan" and reply["revision"] >= tour_revision:
            plan = reply["plan"]
            if plan["status"] == "ok":
                started = True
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
        follower = Follower()
        driving = asyncio.create_task(drive(socket, follower, scenario["waypoints"][0]))
        try:
            return await listen(socket, follower)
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
