"""The sheep and wolves of speed/prey.ron in Mesa. Prints the CPU seconds that it takes, and how many steps animals made."""

import time
from typing import Any

import mesa
from mesa.discrete_space import CellAgent, OrthogonalMooreGrid


class Animal(CellAgent):  # type: ignore[misc]
    fertility = 0.0

    def __init__(self, model: "World", cell: Any, energy: float) -> None:
        super().__init__(model)
        self.cell = cell
        self.energy = energy

    def feed(self) -> None:
        raise NotImplementedError

    def step(self) -> None:
        self.model.animal_steps += 1
        self.energy -= 1
        if self.energy < 0:
            self.remove()
            return
        self.cell = self.cell.neighborhood.select_random_cell()
        if self.random.random() < self.fertility:
            self.energy /= 2
            type(self)(self.model, self.cell, self.energy)
        self.feed()


class Sheep(Animal):
    fertility = 0.04

    def feed(self) -> None:
        if self.model.grown[self.cell] <= self.model.now:
            self.model.grown[self.cell] = self.model.now + 30
            self.energy += 5


class Wolf(Animal):
    fertility = 0.05

    def feed(self) -> None:
        prey = next((other for other in self.cell.agents if isinstance(other, Sheep)), None)
        if prey is not None:
            prey.remove()
            self.energy += 13


class World(mesa.Model):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__(rng=1)
        self.grid = OrthogonalMooreGrid((100, 100), torus=True, random=self.random)
        self.grown = {cell: self.random.randint(-30, 30) for cell in self.grid}
        self.now = self.animal_steps = 0
        for kind, count in ((Sheep, 1000), (Wolf, 200)):
            for _ in range(count):
                kind(self, self.grid.all_cells.select_random_cell(), 10)

    def step(self) -> None:
        self.now += 1
        self.agents_by_type[Sheep].do("step")
        self.agents_by_type[Wolf].do("step")


if __name__ == "__main__":
    start = time.process_time()
    world = World()
    for _ in range(500):
        world.step()
    print(time.process_time() - start, world.animal_steps)
