"""One coordinate as a trigonometric series, and its fit to samples.

With t in Julian centuries of TDB since J2000, a series is

    P(t) + sum over k of  C_k(t) cos(rate_k t) + S_k(t) sin(rate_k t)

P is a cubic. C_k and S_k are constants, or polynomials up to t^2 where the span is too short to tell two rates apart.
"""

import struct
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

CENTURY_DAYS = 36525.0
TREND_TERMS = 4
POWERS = 3
# Samples lie at random on a grid this fine. So an FFT serves, and no orbit is aliased.
GRID_DAYS = 0.1
PEAKS_A_ROUND = 10
MAX_ROUNDS = 40
# The price of a coefficient's square, against the residual's mean square. Without it, terms of nearly one rate grow huge and
# cancel, and the series is wild just outside its span.
RIDGE = 1e-6


def least_squares(design: Array, values: Array, penalised: Array) -> Array:
    """The step of each unknown. `penalised` has the present values of those that follow the trend's."""
    normal, right = design.T @ design, design.T @ values
    places = TREND_TERMS + np.arange(len(penalised))
    normal[places, places] += RIDGE * len(values)
    right[places] -= RIDGE * len(values) * penalised
    scale = 1 / np.sqrt(np.diag(normal))
    scaled = normal * scale * scale[:, None] + 1e-11 * np.eye(len(scale))
    solution: Array = scale * np.linalg.solve(scaled, scale * right)
    return solution


@dataclass
class Term:
    rate: float
    # Of cos and of sin, a row for each power of t.
    coefficients: Array = field(default_factory=lambda: np.zeros((1, 2)))

    def basis(self, t: Array) -> Array:
        """A row for each coefficient."""
        waves = [np.cos(self.rate * t), np.sin(self.rate * t)]
        return np.array([wave * t**power for power in range(len(self.coefficients)) for wave in waves])

    def size(self) -> float:
        return float(np.linalg.norm(self.coefficients))

    def raise_degree(self) -> None:
        self.coefficients = np.vstack([self.coefficients, [0.0, 0.0]])


@dataclass
class Series:
    trend: Array = field(default_factory=lambda: np.zeros(TREND_TERMS))
    terms: list[Term] = field(default_factory=list)

    def at(self, t: Array) -> Array:
        total = np.vander(t, TREND_TERMS, increasing=True) @ self.trend
        for term in self.terms:
            total += term.coefficients.ravel() @ term.basis(t)
        return total

    def basis(self, t: Array) -> list[Array]:
        return [np.vander(t, TREND_TERMS, increasing=True).T, *(term.basis(t) for term in self.terms)]

    def add(self, changes: Array) -> None:
        """Changes the coefficients, in the order of `basis`."""
        self.trend = self.trend + changes[:TREND_TERMS]
        at = TREND_TERMS
        for term in self.terms:
            term.coefficients = term.coefficients + changes[at : at + term.coefficients.size].reshape(-1, 2)
            at += term.coefficients.size

    def improve(self, t: Array, values: Array, max_rate_step: float) -> None:
        """One step of Gauss-Newton, on every coefficient and on the rates of the terms of constant amplitude."""
        rows = self.basis(t)
        fitted = self.trend @ rows[0] + sum(term.coefficients.ravel() @ row for term, row in zip(self.terms, rows[1:]))
        free = [
            (term, t * (term.coefficients[0, 1] * row[0] - term.coefficients[0, 0] * row[1]))
            for term, row in zip(self.terms, rows[1:])
            if max_rate_step > 0 and len(term.coefficients) == 1 and term.size() > 0
        ]
        present = np.array([value for term in self.terms for value in term.coefficients.ravel()])
        step = least_squares(np.vstack([*rows, *(slope for _, slope in free)]).T, values - fitted, present)
        self.add(step)
        for (term, _), change in zip(free, step[len(step) - len(free) :]):
            term.rate += float(np.clip(change, -max_rate_step, max_rate_step))

    def to_bytes(self) -> bytes:
        data = struct.pack("<4dI", *self.trend, len(self.terms))
        for term in sorted(self.terms, key=Term.size, reverse=True):
            padded = np.zeros((POWERS, 2))
            padded[: len(term.coefficients)] = term.coefficients
            data += struct.pack("<d6f", term.rate, *padded.ravel())
        return data


def peaks(t: Array, residual: Array) -> list[tuple[float, float]]:
    """The rates and amplitudes of the strongest lines under a Hann window, the strongest first."""
    cells = np.rint((t - t.min()) * CENTURY_DAYS / GRID_DAYS).astype(int)
    window = 0.1 + np.sin(np.pi * cells / cells.max()) ** 2
    length = 1 << int(np.ceil(np.log2(2 * cells.max())))
    spectrum = np.abs(np.fft.rfft(np.bincount(cells, residual * window), length)) * 2 / window.sum()
    # Samples at random leak every line into a floor of noise, so only those near the strongest are believed.
    before, here, after = spectrum[:-2], spectrum[1:-1], spectrum[2:]
    tops = np.flatnonzero((here > before) & (here >= after) & (here > 0.4 * here.max()))
    tops = tops[np.argsort(-here[tops])][: 3 * PEAKS_A_ROUND]
    shift = 0.5 * (before[tops] - after[tops]) / (before[tops] - 2 * here[tops] + after[tops])
    rates = (tops + 1 + shift) * 2 * np.pi * CENTURY_DAYS / (GRID_DAYS * length)
    return list(zip(rates.tolist(), here[tops].tolist()))


def fit(t: Array, values: Array, least_amplitude: float) -> Series:
    """Takes lines from the residual's spectrum, solves for all of them together, and repeats."""
    resolution = 2 * np.pi / float(np.ptp(t))
    series = Series()
    for _ in range(2):
        series.improve(t, values, 0.0)
    for _ in range(MAX_ROUNDS):
        taken: list[float] = []
        for rate, amplitude in peaks(t, values - series.at(t)):
            is_sidelobe = any(abs(rate - other) < 3 * resolution for other in taken)
            if amplitude < least_amplitude or is_sidelobe or len(taken) == PEAKS_A_ROUND:
                continue
            near = [term for term in series.terms if abs(term.rate - rate) < 0.8 * resolution]
            growing = [term for term in near if len(term.coefficients) < POWERS]
            if growing:
                max(growing, key=Term.size).raise_degree()
            elif not near:
                series.terms.append(Term(max(rate, resolution)))
            else:
                continue
            taken.append(rate)
        if not taken:
            break
        for max_rate_step in (0.0, 0.2 * resolution, 0.2 * resolution):
            series.improve(t, values, max_rate_step)
    series.improve(t, values, 0.0)
    return series
