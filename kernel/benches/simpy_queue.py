"""The M/M/1 queue in SimPy: as a "store" like speed/queue.ron, or as a "resource". Prints its CPU seconds."""

import random
import sys
import time
from collections.abc import Generator
from typing import Any

import simpy

Process = Generator[simpy.Event, Any, None]


def mean_time_in_system(customers: int) -> float:
    environment = simpy.Environment()
    line = simpy.Store(environment)
    draw = random.Random(1).expovariate
    total = 0.0

    def arrivals() -> Process:
        for _ in range(customers):
            yield environment.timeout(draw(0.8))
            line.put(environment.now)

    def server() -> Process:
        nonlocal total
        while True:
            born = yield line.get()
            yield environment.timeout(draw(1.0))
            total += environment.now - born

    environment.process(arrivals())
    environment.process(server())
    environment.run()
    return total / customers


def mean_stay_at_resource(customers: int) -> float:
    environment = simpy.Environment()
    desk = simpy.Resource(environment)
    draw = random.Random(1).expovariate
    total = 0.0

    def customer() -> Process:
        nonlocal total
        came = environment.now
        with desk.request() as request:
            yield request
            yield environment.timeout(draw(1.0))
        total += environment.now - came

    def arrivals() -> Process:
        for _ in range(customers):
            yield environment.timeout(draw(0.8))
            environment.process(customer())

    environment.process(arrivals())
    environment.run()
    return total / customers


if __name__ == "__main__":
    start = time.process_time()
    mean = {"store": mean_time_in_system, "resource": mean_stay_at_resource}[sys.argv[1]](int(sys.argv[2]))
    if not 4.8 < mean < 5.2:
        sys.exit(f"The mean time in the system is {mean}, and should be near 5.")
    print(time.process_time() - start)
