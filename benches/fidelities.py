#!/usr/bin/env python3
"""Runs the `fidelities` benchmark, and prices a perturbed evaluation in fcmaes's Cassini1 evaluations.

    pip install numpy fcmaes-rust==0.2.1
    python3 benches/fidelities.py
"""

import subprocess

import numpy as np

from peers import ROOT, fcmaes_evaluation

BENCH = ["cargo", "bench", "--features", "bench", "--bench", "fidelities"]
CASSINI1_BOUNDS = [-1000, 30, 100, 30, 400, 1000], [0, 400, 470, 400, 2000, 6000]


def main() -> None:
    report = subprocess.run(BENCH, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout
    peer_us = fcmaes_evaluation("cassini1", CASSINI1_BOUNDS, np.random.default_rng(1))
    print(f"fcmaes cassini1 {peer_us:.2f} us")
    for line in report.splitlines():
        kind, _, time, *_ = line.split()
        print(f"{line}, or {float(time) / peer_us:.0f} of fcmaes's" if kind == "perturbed" else line)


if __name__ == "__main__":
    main()
