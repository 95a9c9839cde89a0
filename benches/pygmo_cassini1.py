"""One search of Cassini1 by pygmo, as a process that `peers.py` times.

    python pygmo_cassini1.py BOUNDS_AS_JSON TARGET SEED

Two self-adaptive DE islands of 20 swap their best every 250 generations and restart on a stall.
The islands take turns in this process, which spares pygmo the cost of its worker processes.
"""

import json
import random
import sys
from collections.abc import Sequence

import pygmo
from fcmaes_rust import gtop_cassini1


class Cassini1:
    """The problem as pygmo wants it."""

    def __init__(self, bounds: list[list[float]]) -> None:
        self.bounds = tuple(bounds)

    def __deepcopy__(self, _: object) -> "Cassini1":
        return self

    def fitness(self, x: Sequence[float]) -> list[float]:
        return [gtop_cassini1(x)]

    def get_bounds(self) -> tuple[list[float], ...]:
        return self.bounds


def search(bounds: list[list[float]], target: float, seed: int) -> None:
    seeds, problem = random.Random(seed), pygmo.problem(Cassini1(bounds))
    while True:
        solvers = [pygmo.algorithm(pygmo.sade(gen=250, memory=True, seed=seeds.getrandbits(31))) for _ in range(2)]
        islands = [pygmo.population(problem, 20, seed=seeds.getrandbits(31)) for _ in range(2)]
        bests = [float("inf")] * 3
        while not bests[-3] - bests[-1] < 2e-3 * bests[-1]:
            islands = [solver.evolve(island) for solver, island in zip(solvers, islands)]
            champions = [(island.champion_x, island.champion_f) for island in islands]
            for island, migrant in zip(islands, reversed(champions)):
                island.set_xf(island.worst_idx(), *migrant)
            bests.append(min(cost[0] for _, cost in champions))
            if bests[-1] <= target:
                return


if __name__ == "__main__":
    search(json.loads(sys.argv[1]), float(sys.argv[2]), int(sys.argv[3]))
