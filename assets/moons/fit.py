"""Fits trigonometric series to nine moons of Jupiter and Saturn, and reports their error.

    pip install numpy astronomy-engine==2.1.19 libephemeris==0.20.0
    python assets/moons/fit.py FOLDER

Writes series.bin and errors.md beside this file. src/bodies/series.rs reads the former. FOLDER has the tables below, with the
columns moon, jd_tdb, x_km, y_km, z_km, vx_km_s, vy_km_s, vz_km_s, from the planet's centre in the ICRF:

    galilean_jup365.csv        JPL Horizons (JUP365), every 10 days from 1931-07-22 to 2068-06-12
    galilean_between_rows.csv  integrated from those rows to dates midway between them; only compared with
    enceladus_dione_jpl.csv    JPL's kernels, every 5 days from 2000 to 2019
    saturn_sat441.csv          JPL Horizons (SAT441), positions on eight dates from 1900 to 2100

Each moon has three series (see series.py): distance from the planet's axis (km), longitude (rad) and height above its equator
(km). Jupiter's moons are fitted to JPL's rows. Saturn's are fitted to positions from the theory TASS 1.7, and then corrected
towards JPL's. Layout, little-endian:

    "GTMOONS1", then for each moon of MOONS in order:
    f64 first and last day (TDB since J2000), f64 right ascension and declination of the axis (degrees), and for each series:
    4 f64: the cubic, u32 terms n, n x (f64 rate (rad a century), 3 x 2 f32: of cos and sin, by rising power)
"""

import copy
import csv
import struct
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from libephemeris.moon_theories.tass17 import saturn_moon_position

import jupiter
from series import CENTURY_DAYS, GRID_DAYS, Array, Series, Term, fit

J2000_JD = 2451545.0
OBLIQUITY_RAD = np.radians(84381.448 / 3600)
JUPITER_POLE_DEG = (268.057, 64.495)
SATURN_POLE_DEG = (40.589, 83.537)
# 1900-01-01 to 2101-01-01, and a little more so that those dates are inside in every time scale.
SATURN_SPAN_DAYS = (-36524.6, 36889.6)
# The sidereal periods in days, near enough to count whole turns.
MOONS = {
    "Io": 1.7691378,
    "Europa": 3.551181,
    "Ganymede": 7.1545532,
    "Callisto": 16.689017,
    "Enceladus": 1.3702181,
    "Tethys": 1.8878025,
    "Dione": 2.7369156,
    "Rhea": 4.5175027,
    "Titan": 15.945448,
}
# Of JPL's evenly spaced rows, the sixth of every ten is never fitted to. Nor are SAT441's dates in 1962 and June 2026.
HELD_OUT_STRIDE, HELD_OUT_ROW = 10, 5
HELD_OUT_SAT441 = [1, 5]

Table = dict[str, Array]


def read_table(path: Path) -> Table:
    """For each moon, rows of the days since J2000 and the state."""
    rows: dict[str, list[list[float]]] = {}
    with path.open() as file:
        for moon, jd, *state in list(csv.reader(file))[1:]:
            rows.setdefault(moon, []).append([float(jd) - J2000_JD, *(float(cell or "nan") for cell in state)])
    return {moon: np.array(values) for moon, values in rows.items()}


def split(rows: Array) -> tuple[Array, Array]:
    """Those that are fitted to, and those that are held out."""
    is_held_out = np.arange(len(rows)) % HELD_OUT_STRIDE == HELD_OUT_ROW
    return rows[~is_held_out], rows[is_held_out]


def equator_from_icrf(pole_deg: tuple[float, float]) -> Array:
    """Longitude counts from where the planet's equator rises through the ICRF's."""
    ra, dec = np.radians(pole_deg)
    x = np.array([-np.sin(ra), np.cos(ra), 0.0])
    z = np.array([np.cos(dec) * np.cos(ra), np.cos(dec) * np.sin(ra), np.sin(dec)])
    return np.array([x, np.cross(z, x), z])


def wrapped(angle: Array) -> Array:
    return (angle + np.pi) % (2 * np.pi) - np.pi


def cylindrical(r_km: Array, pole_deg: tuple[float, float]) -> Array:
    x, y, z = equator_from_icrf(pole_deg) @ r_km.T
    return np.array([np.hypot(x, y), np.arctan2(y, x), z])


@dataclass
class Moon:
    span_days: tuple[float, float]
    pole_deg: tuple[float, float]
    coordinates: list[Series]

    def positions(self, days: Array) -> Array:
        distance, longitude, height = (series.at(days / CENTURY_DAYS) for series in self.coordinates)
        in_equator = np.array([distance * np.cos(longitude), distance * np.sin(longitude), height])
        return in_equator.T @ equator_from_icrf(self.pole_deg)

    def errors_km(self, rows: Array) -> Array:
        errors: Array = np.linalg.norm(self.positions(rows[:, 0]) - rows[:, 1:4], axis=1)
        return errors

    def to_bytes(self) -> bytes:
        header = struct.pack("<4d", *self.span_days, *self.pole_deg)
        return header + b"".join(series.to_bytes() for series in self.coordinates)


def fit_moon(name: str, days: Array, r_km: Array, pole_deg: tuple[float, float], least_km: float) -> list[Series]:
    """Keeps the terms that move the moon by `least_km` or more."""
    t = days / CENTURY_DAYS
    distance, longitude, height = cylindrical(r_km, pole_deg)
    rate = 2 * np.pi * CENTURY_DAYS / MOONS[name]
    at_j2000 = float(np.angle(np.exp(1j * (longitude - rate * t)).mean()))
    turning = fit(t, wrapped(longitude - at_j2000 - rate * t), least_km / float(distance.mean()))
    turning.trend[:2] += at_j2000, rate
    return [fit(t, distance, least_km), turning, fit(t, height, least_km)]


def galileans(table: Table, random: np.random.Generator) -> Iterator[tuple[str, Moon]]:
    names = list(MOONS)[:4]
    rows = np.array([split(table[name])[0] for name in names])
    row_days, states = rows[0, :, 0], rows[:, :, 1:]
    days, r_km = [row_days], [states[:, :, :3]]
    for sign in (-1.0, 1.0):
        # Short of the midpoints, which are compared with.
        cells = (sign * random.integers(1, round(5 / GRID_DAYS), len(row_days))).astype(np.float64)
        days.append(row_days + cells * GRID_DAYS)
        r_km.append(jupiter.carried(row_days, states, cells))
    # The rows are at noon, and their days are to be inside whole.
    span_days = (row_days[0] - 0.6, row_days[-1] + 0.6)
    for name, positions in zip(names, np.concatenate(r_km, 1)):
        coordinates = fit_moon(name, np.concatenate(days), positions, JUPITER_POLE_DEG, 0.3)
        yield name, Moon(span_days, JUPITER_POLE_DEG, coordinates)


def after_tass(name: str, random: np.random.Generator) -> Moon:
    first, last = (round(day / GRID_DAYS) for day in SATURN_SPAN_DAYS)
    days = random.integers(first, last, 8000).astype(np.float64) * GRID_DAYS
    index = list(MOONS).index(name) - 3
    ecliptic_km = np.array([saturn_moon_position(J2000_JD + day, index) for day in days]) * jupiter.AU_KM
    cos, sin = np.cos(OBLIQUITY_RAD), np.sin(OBLIQUITY_RAD)
    r_km = ecliptic_km @ np.array([[1, 0, 0], [0, cos, sin], [0, -sin, cos]])
    return Moon(SATURN_SPAN_DAYS, SATURN_POLE_DEG, fit_moon(name, days, r_km, SATURN_POLE_DEG, 1.5))


def corrected(theory: Moon, dates: Array, evenly_spaced: Array) -> Moon:
    """The likeliest series, given JPL's rows and how far each of the theory's coefficients may be out.

    This is ridge regression: eight dates cannot fix hundreds of coefficients, so each is held near its old value.
    """
    moon = copy.deepcopy(theory)
    rows = np.vstack([dates, evenly_spaced])
    # What the theory lacks is alike in neighbouring rows, so each of those counts for less.
    noise_km = np.concatenate([np.full(len(dates), 30.0), np.full(len(evenly_spaced), 100.0)])
    t = rows[:, 0] / CENTURY_DAYS
    radius_km, rate = moon.coordinates[0].trend[0], moon.coordinates[1].trend[1]
    trend_doubts_km = ([100.0, 0.0, 0.0, 0.0], [500.0, 500.0, 100.0, 0.0], [0.0] * 4)
    wanted = cylindrical(rows[:, 1:4], moon.pole_deg)
    for series, values, unit_km, trend_doubt_km in zip(moon.coordinates, wanted, (1.0, radius_km, 1.0), trend_doubts_km):
        doubts_km = list(trend_doubt_km)
        for term in series.terms:
            size_km = term.size() * unit_km
            if size_km > 100 and len(term.coefficients) == 1:
                term.raise_degree()
            doubts_km += [min(0.3 * size_km, 20 + 0.003 * size_km)] * term.coefficients.size
        residual = values - series.at(t)
        if series is moon.coordinates[1]:
            residual = wrapped(residual)
        if series is moon.coordinates[2]:
            # A tilt between the theory's axes and JPL's shows as a wave of one turn an orbit.
            series.terms.append(Term(rate))
            doubts_km += [1e-4 * radius_km] * 2
        design = np.vstack(series.basis(t)).T * doubts_km / noise_km[:, None]
        normal = design.T @ design + np.eye(len(doubts_km))
        series.add(np.linalg.solve(normal, design.T @ (residual * unit_km / noise_km)) * doubts_km / unit_km)
    return moon


def error_row(name: str, against: str, errors_km: Array) -> str:
    return f"| {name} | {against} | {len(errors_km)} | {np.sqrt(np.mean(errors_km**2)):.1f} | {errors_km.max():.1f} |"


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    names = ("galilean_jup365", "galilean_between_rows", "enceladus_dione_jpl", "saturn_sat441")
    jup365, between, kernels, sat441 = (read_table(Path(sys.argv[1]) / f"{name}.csv") for name in names)
    random = np.random.default_rng(365)
    data, lines = b"GTMOONS1", []
    for name, moon in galileans(jup365, random):
        data += moon.to_bytes()
        lines.append(error_row(name, "JUP365, rows held out", moon.errors_km(split(jup365[name])[1])))
        lines.append(error_row(name, "midway between rows", moon.errors_km(between[name])))
    for name in list(MOONS)[4:]:
        theory, dates = after_tass(name, random), sat441[name]
        fitted, held_out = split(kernels.get(name, dates[:0]))
        moon = corrected(theory, np.delete(dates, HELD_OUT_SAT441, 0), fitted)
        data += moon.to_bytes()
        if len(held_out):
            lines.append(error_row(name, "JPL, 2000 to 2019, rows held out", moon.errors_km(held_out)))
        lines.append(error_row(name, "SAT441, dates held out", moon.errors_km(dates[HELD_OUT_SAT441])))
        in_turn = [
            corrected(theory, np.delete(dates, [*HELD_OUT_SAT441, row], 0), fitted).errors_km(dates[[row]])
            for row in range(1, len(dates) - 1)
        ]
        lines.append(error_row(name, "SAT441, 1962 to 2026, each date left out in turn", np.concatenate(in_turn)))
        lines.append(error_row(name, "SAT441, 1900 and 2100, fitted to", moon.errors_km(dates[[0, -1]])))
    report = [
        "# Error of the moons' series against JPL",
        "",
        f"Written by `fit.py`. `series.bin` has {len(data):,} bytes. Positions are from the planet's centre. The dates midway",
        "between rows are integrated from JUP365, and are themselves good to about 3 km.",
        "",
        "| Moon | Compared with | Dates | RMS error, km | Worst error, km |",
        "|---|---|---|---|---|",
        *lines,
    ]
    folder = Path(__file__).parent
    (folder / "series.bin").write_bytes(data)
    (folder / "errors.md").write_text("\n".join(report) + "\n")
    print("\n".join(report))


if __name__ == "__main__":
    main()
