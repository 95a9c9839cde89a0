#!/usr/bin/env python3
"""Measures the search for routes and the long tours beside the first release, and the moon tours beside the routes.

    python3 benches/routes.py [--baseline BINARY] [--repeats N]

Ours is the program that `cargo build --release` makes. With no --baseline, the first release is
built from git. Times are CPU seconds of whole processes. It needs Linux.
"""

import argparse
import json
import os
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
TARGET = ROOT / os.environ.get("CARGO_TARGET_DIR", "target")
FIRST_RELEASE = "ffdde5e"
VIA = ["--via", "Venus,Earth,Mars,Jupiter"]
SMALL_EXAMPLES = ["earth-mars", "earth-jupiter-saturn", "voyager2-stops", "cassini-stops", "cassini", "galileo"]


@dataclass
class Measured:
    cpu_s: float
    wall_s: float
    peak_mb: float
    rows: list[dict[str, Any]]

    def __str__(self) -> str:
        return f"{self.cpu_s:7.2f} s {self.peak_mb:5.0f} MB  cost {self.rows[0]['cost']:.4f}"


def measure(binary: Path, *arguments: object) -> Measured:
    with tempfile.TemporaryFile() as output:
        started = time.monotonic()
        command = [str(binary), *map(str, arguments), "--json"]
        process = subprocess.Popen(command, cwd=ROOT, stdout=output, stderr=subprocess.DEVNULL)
        usage = os.wait4(process.pid, 0)[2]
        wall_s = time.monotonic() - started
        output.seek(0)
        found = json.load(output)
    return Measured(usage.ru_utime + usage.ru_stime, wall_s, usage.ru_maxrss / 1024, found.get("rows", [found]))


def median(repeats: int, binary: Path, *arguments: object) -> Measured:
    """The run of median time among seeds 1 to `repeats`."""
    runs = [measure(binary, *arguments, "--seed", seed + 1) for seed in range(repeats)]
    middle_s = statistics.median_low(run.cpu_s for run in runs)
    return next(run for run in runs if run.cpu_s == middle_s)


def build_first_release() -> Path:
    source = TARGET / "first-release"
    source.mkdir(parents=True, exist_ok=True)
    archive = subprocess.run(["git", "archive", FIRST_RELEASE], cwd=ROOT, check=True, stdout=subprocess.PIPE)
    subprocess.run(["tar", "-x"], cwd=source, check=True, input=archive.stdout)
    build = ["cargo", "build", "--release", "--no-default-features", "--target-dir", "target"]
    subprocess.run(build, cwd=source, check=True)
    return source / "target/release/grandtour"


def show(name: str, run: Measured, beside: Measured | None = None) -> Measured:
    ratio = f"  {run.cpu_s / beside.cpu_s:.2f} times the time" if beside else ""
    print(f"{name:<46}{run}{ratio}", flush=True)
    return run


def routes(ours: Path, baseline: Path, repeats: int) -> None:
    mission = ROOT / "missions/ways-to-uranus.ron"
    search = ["sequences", mission, *VIA, "--max-flybys"]
    before = show("Uranus, 4 flybys: first release", measure(baseline, *search, 4))
    four = show("Uranus, 4 flybys", median(repeats, ours, *search, 4), before)
    for flybys in (8, 12):
        show(f"Uranus, {flybys} flybys, beside 4", median(repeats, ours, *search, flybys), four)
    early = measure(ours, *search, 4, "--top", 1000, "--time-limit", four.wall_s / 10)
    print(f"After a tenth of the run: {sum(row['feasible'] for row in early.rows)} feasible rows of {len(early.rows)}")
    with tempfile.TemporaryDirectory() as folder:
        longer = Path(folder) / "longer.ron"
        longer.write_text(mission.read_text().replace('latest: "2032-12-31"', 'latest: "2056-04-01"'))
        wide = measure(ours, "sequences", longer, *VIA, "--max-flybys", 4)
        show("Uranus, ten times the window, beside once", wide, four)


def tours(ours: Path, baseline: Path, repeats: int) -> None:
    before = show("messenger: first release", measure(baseline, "run", "missions/messenger.ron"))
    for name in ("messenger", "parker"):
        show(f"{name}, beside that", median(repeats, ours, "run", name), before)


def moon_tours(ours: Path, _baseline: Path | None, repeats: int) -> None:
    uranus = show("Uranus, 8 flybys", median(repeats, ours, "sequences", "ways-to-uranus", "--max-flybys", 8))
    for name, *flags in (["europa-tour"], ["enceladus-tour"], ["enceladus-tour", "--dated"]):
        show(" ".join([name, *flags]) + ", beside that", median(repeats, ours, "sequences", name, *flags), uranus)


def small_examples(ours: Path, baseline: Path, repeats: int) -> None:
    for name in SMALL_EXAMPLES:
        before = show(f"{name}: first release", median(repeats, baseline, "run", name, "--threads", 1))
        show(name, median(repeats, ours, "run", name, "--threads", 1), before)


def main() -> None:
    parts = {part.__name__: part for part in (routes, tours, moon_tours, small_examples)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--baseline", type=Path, help="a release build of the first release")
    parser.add_argument("--repeats", type=int, default=3, help="seeds, of which the median is shown")
    parser.add_argument("--only", choices=parts, help="measure this part alone")
    arguments = parser.parse_args()
    baseline = arguments.baseline.resolve() if arguments.baseline else None
    if baseline is None and arguments.only != "moon_tours":
        baseline = build_first_release()
    for name in [arguments.only] if arguments.only else parts:
        parts[name](TARGET / "release/grandtour", baseline, arguments.repeats)


if __name__ == "__main__":
    main()
