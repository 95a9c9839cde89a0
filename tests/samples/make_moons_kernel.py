"""Writes moons.bsp with NAIF's own toolkit: invented moons that move in straight lines through January 2030.

    pip install spiceypy
    python tests/samples/make_moons_kernel.py
"""

from pathlib import Path

import numpy as np
import spiceypy as spice

DAY_S = 86400.0
# 2030-01-01 TDB.
START_S = 10957.5 * DAY_S
END_S = START_S + 31 * DAY_S
# Body, centre, and the state at the start in the ecliptic (km, km/s). Jupiter's are laid out as in JPL's satellite kernels.
LINES = [
    (599, 5, [-100, 0, 0, 0, -0.002, 0]),
    (502, 5, [600_000, 0, 0, 0, 0.1, 0]),
    (606, 699, [0, 1_200_000, 0, -0.2, 0, 0]),
    (999, 9, [0, 0, 2000, 0, 0, 0]),
]


def main() -> None:
    path = Path(__file__).parent / "moons.bsp"
    path.unlink(missing_ok=True)
    file = spice.spkopn(str(path), "moons", 0)
    for body, centre, start in LINES:
        states = np.array([start, start], float)
        states[1, :3] += states[0, 3:] * (END_S - START_S)
        spice.spkw09(file, body, centre, "ECLIPJ2000", START_S, END_S, "moons", 1, 2, states, [START_S, END_S])
    spice.spkcls(file)


if __name__ == "__main__":
    main()
