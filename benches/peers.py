#!/usr/bin/env python3
"""Measures Grand Tour and its peers in one sitting, in CPU time, and prints the ratios.

    python3 benches/peers.py [--peers FOLDER] [--seeds N] [PROBLEM ...]

A search is timed as a whole process on both sides, start-up included. Ours is the program that
`cargo build --release` makes. The peers go into a virtual environment; nothing else uses them.
It needs Linux or macOS.
"""

import argparse
import json
import os
import resource
import statistics
import subprocess
import sys
import time
import venv
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from numpy.random import Generator

Bounds = tuple[list[float], list[float]]

ROOT = Path(__file__).resolve().parent.parent
TARGET = ROOT / os.environ.get("CARGO_TARGET_DIR", "target")
PEERS = ["numpy", "pykep-rust==0.1.4", "fcmaes-rust==0.2.1", "pygmo==2.20.0"]
BATCH = 9600
# A search has reached its target when it is within this share of the best known cost.
TOLERANCE = 0.005
MAX_EVALUATIONS = 200_000_000

# fcmaes-rust's mean evaluations to within 0.5 % of the best known cost, from its benchmark_gtop.md.
PUBLISHED_EVALUATIONS = {
    "cassini2": 19.9e6,
    "rosetta": 21.4e6,
    "gtoc1": 14.7e6,
    "messenger": 19.6e6,
    "sagas": 9.0e6,
}
PROBLEMS = ["cassini1", *PUBLISHED_EVALUATIONS]


def output_of(*command: object) -> str:
    words = list(map(str, command))
    return subprocess.run(words, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout


def process_seconds(*command: object) -> tuple[float, str]:
    """The CPU time of a whole process, and its output."""

    def spent() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = spent()
    output = output_of(*command)
    return spent() - before, output


def microseconds_each(work: Callable[[], object]) -> float:
    def once() -> float:
        started = time.process_time()
        work()
        return (time.process_time() - started) * 1e6 / BATCH

    return statistics.median(once() for _ in range(9))


def pykep_lambert(random: "Generator") -> float:
    import numpy as np
    import pykep_rust

    def positions() -> np.ndarray:
        directions = random.normal(size=(BATCH, 3))
        radii = random.uniform(0.4, 5, (BATCH, 1))
        return directions * radii / np.linalg.norm(directions, axis=1, keepdims=True)

    cases = positions(), positions(), random.uniform(0.5, 100, BATCH)
    return microseconds_each(
        lambda: pykep_rust.lambert_problem_batch(*cases, 1.0, maximum_revolutions=0, workers=1)
    )


def fcmaes_evaluation(problem: str, bounds: Bounds, random: "Generator") -> float:
    import fcmaes_rust

    objective = getattr(fcmaes_rust, f"gtop_{problem}")
    points = list(random.uniform(*bounds, (BATCH, len(bounds[0]))))
    return microseconds_each(lambda: list(map(objective, points)))


def our_searches(problem: str, target: float, seeds: range) -> list[float]:
    """Prints a summary, and gives the seconds of each seed."""
    search = [TARGET / "release" / "grandtour", "benchmark", problem, "--json", "--threads=1"]
    limits = [f"--target={target}", f"--max-evaluations={MAX_EVALUATIONS}"]
    runs = [process_seconds(*search, *limits, f"--seed={seed}") for seed in seeds]
    seconds = [spent for spent, _ in runs]
    results = [json.loads(output) for _, output in runs]
    reached = sum(result["cost"] <= target for result in results)
    millions = statistics.mean(result["evaluations"] for result in results) / 1e6
    print(
        f"search {problem} median {statistics.median(seconds):.3f} mean {statistics.mean(seconds):.3f}"
        f" longest {max(seconds):.3f} s, {millions:.2f} M evaluations, {reached} of {len(seeds)}",
        end="; ",
    )
    return seconds


def compare_search(problem: str, bounds: Bounds, best: float, peer_us: float, seeds: int | None) -> None:
    target = best + TOLERANCE * abs(best)
    numbers = range(1, (seeds or (20 if problem == "cassini1" else 10)) + 1)
    ours = our_searches(problem, target, numbers)
    if problem == "cassini1":
        search = [sys.executable, "benches/pygmo_cassini1.py", json.dumps(bounds), target]
        peer_s = statistics.median(process_seconds(*search, seed)[0] for seed in numbers)
        print(f"pygmo median {peer_s:.2f} s; {peer_s / statistics.median(ours):.1f} times faster")
    else:
        start_up_s, _ = process_seconds(sys.executable, "-c", "import fcmaes_rust")
        peer_s = start_up_s + PUBLISHED_EVALUATIONS[problem] * peer_us * 1e-6
        print(f"fcmaes mean {peer_s:.0f} s (estimated); {peer_s / statistics.mean(ours):.1f} times faster")


def compare(problems: list[str], seeds: int | None) -> None:
    import numpy as np

    output_of("cargo", "build", "--release")
    report = output_of("cargo", "bench", "--features", "bench", "--bench", "speed", "--", "bounds", "kernels", "threads")
    lines = [line.split() for line in report.splitlines()]
    numbers = {(kind, name): list(map(float, rest)) for kind, name, *rest in lines if kind in ("bounds", "best")}
    bounds = {name: (numbers["bounds", name][::2], numbers["bounds", name][1::2]) for name in PROBLEMS}
    random = np.random.default_rng(1)
    peer_us = {problem: fcmaes_evaluation(problem, bounds[problem], random) for problem in PROBLEMS}
    peer_us["lambert"] = pykep_lambert(random)
    for kind, name, *rest in lines:
        ours = " ".join([kind, name, *rest])
        if kind == "kernel" and name in peer_us:
            print(f"{ours}; peer {peer_us[name]:.2f} us; {peer_us[name] / float(rest[1]):.1f} times faster")
        elif kind == "threads":
            print(ours)
    for problem in problems:
        compare_search(problem, bounds[problem], numbers["best", problem][0], peer_us[problem], seeds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("problems", nargs="*", metavar="PROBLEM", help=f"default: {' '.join(PROBLEMS)}")
    parser.add_argument("--peers", type=Path, default=TARGET / "peers", metavar="FOLDER", help="default: target/peers")
    parser.add_argument("--seeds", type=int, metavar="N", help="default: 20 for cassini1, and 10 for the others")
    arguments = parser.parse_args()
    if not set(arguments.problems) <= set(PROBLEMS):
        parser.error(f"the problems are {', '.join(PROBLEMS)}")
    environment = arguments.peers.resolve()
    if Path(sys.prefix).resolve() == environment:
        # Idle BLAS threads would be charged to the peers.
        os.environ["OPENBLAS_NUM_THREADS"] = "1"
        return compare(arguments.problems or PROBLEMS, arguments.seeds)
    python = environment / "bin" / "python"
    if not python.exists():
        venv.create(environment, with_pip=True)
    subprocess.run([python, "-m", "pip", "install", "--quiet", *PEERS], check=True)
    sys.exit(subprocess.run([python, "-u", __file__, *sys.argv[1:]]).returncode)


if __name__ == "__main__":
    main()
