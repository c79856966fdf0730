"""The job shop of simpy.rs in SimPy. Prints when each job ends, and how each of its steps went."""

import json
import sys
from collections.abc import Generator
from typing import Any

import simpy

Activity = Generator[simpy.Event, Any, None]


def run(machine_sizes: list[int], store_sizes: list[int], jobs: list[list[list[int]]]) -> None:
    environment = simpy.Environment()
    machines = [simpy.PriorityResource(environment, size) for size in machine_sizes]
    stores = [simpy.Store(environment, size) for size in store_sizes]

    def job(number: int, steps: list[list[int]]) -> Activity:
        outcomes = []
        for kind, place, time, priority, patience in steps:
            yield environment.timeout(time)
            request: Any
            if kind == 0:
                request = machines[place - 1].request(priority)
            else:
                request = stores[place - 1].put(number) if kind == 1 else stores[place - 1].get()
            with request:
                yield request | environment.timeout(patience)
                outcomes.append(0 if not request.triggered else request.value if kind == 2 else 1)
                if kind == 0 and request.triggered:
                    yield environment.timeout(time)
        ends.append((int(environment.now), number, outcomes))

    ends: list[tuple[int, int, list[int]]] = []
    for number, steps in enumerate(jobs, 1):
        environment.process(job(number, steps))
    environment.run()
    for time, number, outcomes in sorted(ends):
        print(time, number, *outcomes)


if __name__ == "__main__":
    run(*json.loads(sys.argv[1]))
