"""Carries JPL's states of the Galilean moons a few days on, to dates between the rows of its table.

Rows ten days apart alias every orbit, so a fit to them alone can be far out between them.
"""

import astronomy
import numpy as np

from series import GRID_DAYS, Array

JUPITER_MU = 126_686_531.9
MOONS_MU = np.array([5959.915, 3202.712, 9887.833, 7179.283])
SUN_MU = 132_712_440_041.0
J2, J4, RADIUS_KM = 0.0146965, -0.0005866, 71_492.0
DAY_S = 86_400.0
AU_KM = 149_597_870.7
STEPS_A_CELL = 8


def pull(r: Array) -> Array:
    """Towards the origin, for a unit of gravitational parameter."""
    square = (r * r).sum(0)
    result: Array = -r / (square * np.sqrt(square))
    return result


def acceleration(r: Array, pole: Array, sun: Array) -> Array:
    """From Jupiter's centre. The indices are axis, moon and row."""
    distance = np.sqrt((r * r).sum(0))
    sine = (r * pole).sum(0) / distance
    square, ratio = sine * sine, (RADIUS_KM / distance) ** 2
    outward = -1 + ratio * (1.5 * J2 * (5 * square - 1) + ratio * J4 * 15 / 8 * (1 + square * (21 * square - 14)))
    northward = ratio * sine * (-3 * J2 + ratio * J4 * 2.5 * (3 - 7 * square))
    field = (r * (outward / distance) + pole * northward) / distance**2
    # Jupiter recoils from each moon, and falls towards the Sun.
    recoil = (field * MOONS_MU[:, None]).sum(1, keepdims=True)
    total: Array = JUPITER_MU * field + recoil + SUN_MU * (pull(r - sun) - pull(-sun))
    for one in range(4):
        for other in range(one):
            mutual = pull(r[:, one] - r[:, other])
            total[:, one] += MOONS_MU[other] * mutual
            total[:, other] -= MOONS_MU[one] * mutual
    return total


def carried(days: Array, states: Array, cells: Array) -> Array:
    """The positions `cells` grid steps after each row, by Runge and Kutta's rule. All `cells` have one sign.

    `states` is indexed by moon, row and component, in the ICRF; so is the result.
    """
    ra = np.radians(268.056595 - 0.006499 * days / 36525)
    dec = np.radians(64.495303 + 0.002413 * days / 36525)
    pole = np.array([np.cos(dec) * np.cos(ra), np.cos(dec) * np.sin(ra), np.sin(dec)])[:, None]
    halfway = days + cells * GRID_DAYS / 2
    jupiter = [astronomy.HelioVector(astronomy.Body.Jupiter, astronomy.Time.FromTerrestrialTime(day)) for day in halfway]
    sun = -AU_KM * np.array([[at.x, at.y, at.z] for at in jupiter]).T[:, None]
    r, v = np.split(states.transpose(2, 0, 1).copy(), 2)
    h = np.sign(cells[0]) * GRID_DAYS * DAY_S / STEPS_A_CELL
    for cell in range(int(np.abs(cells).max())):
        going = np.abs(cells) > cell
        x, u, axis, light = (np.ascontiguousarray(part[..., going]) for part in (r, v, pole, sun))
        for _ in range(STEPS_A_CELL):
            # Nyström's form of the rule, for forces that do not depend on velocity.
            k1 = acceleration(x, axis, light)
            k2 = acceleration(x + h / 2 * u + h * h / 8 * k1, axis, light)
            k3 = acceleration(x + h * u + h * h / 2 * k2, axis, light)
            x, u = x + h * u + h * h / 6 * (k1 + 2 * k2), u + h / 6 * (k1 + 4 * k2 + k3)
        r[..., going], v[..., going] = x, u
    return r.transpose(1, 2, 0)
