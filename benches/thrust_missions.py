#!/usr/bin/env python3
"""Makes up low-thrust missions, runs each on several seeds, and counts those on which the seeds agree.

    python3 benches/thrust_missions.py [--binary FILE] [--missions 30] [--draw 1] [--seeds 4] [--keep FOLDER]
    python3 benches/thrust_missions.py --beside OLD_BINARY

Every setting of the search is left at its default. Seeds agree if their propellant is within 0.5 %, or if all
find the mission infeasible. A mission is answered if it closes, or if its result names a physical cause.
With --beside, it times the examples instead, in turn with that program's `dawn`.
"""

import argparse
import json
import random
import resource
import statistics
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
AGREEMENT = 0.005
UNEXPLAINED = {"position_miss", "velocity_miss", "unflown"}


def asteroid(draw: random.Random, is_near: bool) -> tuple[str, float]:
    """Its elements, and its period in days."""
    a_au = draw.uniform(0.85, 1.9) if is_near else draw.uniform(2.1, 3.1)
    e = draw.uniform(0.05, 0.45 if is_near else 0.25)
    angles = ", ".join(f"{name}: {draw.uniform(0, 360):.1f}" for name in ("node_deg", "peri_deg", "mean_anomaly_deg"))
    elements = f'name: "Rock", epoch: "2035-01-01 TDB", a_au: {a_au:.3f}, e: {e:.3f}, i_deg: {draw.uniform(0, 16):.1f}, {angles}'
    return f"({elements})", 365.25 * a_au**1.5


def leg(to: str, least: float, most: float) -> str:
    return f"(to: {to}, days: ({least:.0f}, {most:.0f}), low_thrust: true)"


def route(draw: random.Random) -> tuple[list[str], str]:
    """Its legs and its arrival."""
    kind = draw.choice(["planet", "near", "near", "belt", "flyby", "flyby", "two flybys", "return", "outer", "mercury"])
    rock, period = asteroid(draw, kind in ("near", "return") or (kind != "belt" and draw.random() < 0.4))
    longest = draw.uniform(1.0, 2.2) * max(period, 700)
    planet = lambda: draw.choice(['"Earth"', '"Mars"', '"Venus"'])  # noqa: E731
    if kind == "planet":
        return [leg(draw.choice(['"Mars"', '"Venus"']), 150, draw.uniform(400, 1200))], "Rendezvous"
    if kind == "mercury":
        return [leg('"Venus"', 120, 500), leg('"Mercury"', 300, draw.uniform(700, 1200))], "Rendezvous"
    if kind == "outer":
        return [leg('"Earth"', 350, 900), leg('"Jupiter"', 600, draw.uniform(900, 1800))], "Flyby"
    if kind == "return":
        return [leg(rock, 300, 1200), f"(to: {rock}, days: (60, 400), stay: ())", leg('"Earth"', 200, 900)], "Entry(max_speed_km_s: 12.5)"
    flybys = [leg(planet(), 200, draw.uniform(500, 1000)) for _ in range({"flyby": 1, "two flybys": 2}.get(kind, 0))]
    return [*flybys, leg(rock, 0.3 * longest, longest)], "Rendezvous"


def mission(draw: random.Random) -> tuple[str, float]:
    """Its text, and its wet mass."""
    (legs, arrival), year, mass_kg = route(draw), draw.randint(2027, 2042), draw.choice([500, 1200, 2500, 4000])
    thrust_n, isp_s = mass_kg * draw.uniform(0.6e-4, 2.5e-4), draw.choice([1800, 3000, 4100])
    kw = thrust_n * isp_s * 9.80665 / 1200
    engine = draw.choice(
        [
            f"Constant(thrust_n: {thrust_n:.3f}, isp_s: {isp_s})",
            f"NuclearElectric(power_kw: {kw:.2f}, isp_s: {isp_s})",
            f"SolarElectric(power_kw: {draw.uniform(1.5, 4) * kw:.2f}, isp_s: {isp_s}, bus_kw: {0.05 * kw:.2f}, min_kw: {0.1 * kw:.2f}, max_kw: {kw:.2f})",
        ]
    )
    coasts = draw.choice(["", "", ", coast_after_launch_days: 30, coast_before_flyby_days: 30, coast_after_flyby_days: 7"])
    launch = f'earliest: "{year}-01-01", latest: "{year + draw.choice([1, 1, 2])}-01-01", max_c3: {draw.choice([0, 2, 6, 12, 25])}'
    parts = f"launch: ({launch}), legs: [{', '.join(legs)}], arrival: {arrival}, spacecraft: (mass_kg: {mass_kg})"
    return f"(format: 1, {parts}, low_thrust: (engine: {engine}, duty_cycle: {draw.choice([0.9, 1])}{coasts}))", mass_kg


def cpu_s() -> float:
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def names_a_cause(result: dict) -> bool:
    return bool({broken["limit"] for broken in result["violations"]} - UNEXPLAINED)


def time_examples(ours: Path, old: Path, seeds: int) -> None:
    def seconds(binary: Path, name: str, seed: int) -> float:
        before = cpu_s()
        subprocess.run([binary, "run", name, "--threads", "1", "--seed", str(seed + 1)], capture_output=True, check=True)
        return cpu_s() - before

    for name in ("mars-low-thrust", "dawn", "psyche", "dionysus", "asteroid-retrieval", "bepicolombo"):
        pairs = [(seconds(ours, name, seed), seconds(old, "dawn", seed)) for seed in range(seeds)]
        own_s, old_s = (statistics.median(times) for times in zip(*pairs))
        print(f"{name:20}{own_s:6.2f} CPU s, {own_s / old_s:.2f} times the other program's dawn ({old_s:.2f} s)", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--binary", type=Path, default=ROOT / "target/release/grandtour")
    parser.add_argument("--missions", type=int, default=30)
    parser.add_argument("--draw", type=int, default=1, help="the seed of the missions")
    parser.add_argument("--seeds", type=int, default=4)
    parser.add_argument("--keep", type=Path, help="a folder for the missions' files")
    parser.add_argument("--beside", type=Path, help="an earlier build of the program")
    args = parser.parse_args()
    if args.beside:
        return time_examples(args.binary, args.beside, args.seeds)
    draw, closed, answered, agreed = random.Random(args.draw), 0, 0, 0
    with tempfile.TemporaryDirectory() as scratch:
        for number in range(args.missions):
            (text, mass_kg), path = mission(draw), (args.keep or Path(scratch)) / f"{number:02}.ron"
            path.write_text(text)
            if not args.seeds:
                continue
            before, runs = cpu_s(), [[args.binary, "run", path, "--json", "--seed", str(seed + 1)] for seed in range(args.seeds)]
            results = [json.loads(subprocess.run(run, capture_output=True, check=False).stdout) for run in runs]
            burnt_kg = [mass_kg - result["final_mass_kg"] for result in results if result["feasible"]]
            agrees = not burnt_kg or (len(burnt_kg) == args.seeds and max(burnt_kg) - min(burnt_kg) <= AGREEMENT * min(burnt_kg) + 1e-3)
            closed += len(burnt_kg) == args.seeds
            answered += all(result["feasible"] or names_a_cause(result) for result in results)
            agreed += agrees
            shown = " ".join(f"{kg:8.2f}" for kg in burnt_kg) or "infeasible"
            print(f"{number:2} {'agree' if agrees else 'DIFFER':6} {(cpu_s() - before) / args.seeds:5.1f} CPU s  {shown}", flush=True)
    print(f"of {args.missions}: {closed} close on every seed, {answered} are answered, and the seeds agree on {agreed}")


if __name__ == "__main__":
    main()
