"""A fixed-step simulator that knows nothing of DEVS, and the page of code that lets QuaDEVS drive it."""

import json
import sys
from typing import Any

Json = dict[str, Any]


class Room:
    """The existing code: a room that loses heat to the outside, a minute at a time."""

    STEP_SECONDS = 60

    def __init__(self, outside: float) -> None:
        self.outside = outside
        self.temperature = 16.0
        self.heater_kw = 0.0
        self.used_kwh = 0.0

    def step(self) -> None:
        hours = self.STEP_SECONDS / 3600
        loss_kw = 0.1 * (self.temperature - self.outside)
        self.temperature += (self.heater_kw - loss_kw) * hours / 0.3
        self.used_kwh += self.heater_kw * hours


class Wrapper:
    """One method for each call of the protocol. Times are ticks since the start."""

    TICKS_PER_SECOND = (("seconds", 1), ("milliseconds", 10**3), ("microseconds", 10**6), ("nanoseconds", 10**9))

    def initialize(self, request: Json) -> Json:
        per_second = dict(self.TICKS_PER_SECOND).get(request["time_resolution"])
        if per_second is None:
            return {"error": "The room needs a Time Resolution from seconds to nanoseconds."}
        self.room = Room(request["parameters"]["Outside"])
        self.step_ticks = Room.STEP_SECONDS * per_second
        self.next = 0
        return {"next": self.next}

    def output(self, request: Json) -> Json:
        return {"outputs": [{"port": "temperature", "value": round(self.room.temperature, 2)}]}

    def transition(self, request: Json) -> Json:
        # A message that arrives between two steps counts from the next one.
        for message in request["inputs"]:
            self.room.heater_kw = message["value"]
        if request["due"]:
            self.room.step()
            self.next += self.step_ticks
        return {"next": self.next}

    def finalize(self, request: Json) -> Json:
        return {"statistics": {"Energy (kWh)": round(self.room.used_kwh, 2)}}


if __name__ == "__main__":
    wrapper = Wrapper()
    for line in sys.stdin:
        request = json.loads(line)
        # Without flush, the reply would wait in a buffer while QuaDEVS waits for it.
        print(json.dumps(getattr(wrapper, request["call"])(request)), flush=True)
