//! A second-order cone program, written with affine expressions and solved by Clarabel.

use std::ops::{Add, Mul, Sub};

use clarabel::algebra::CscMatrix;
use clarabel::solver::{DefaultSettings, DefaultSolver, IPSolver, SolverStatus, SupportedConeT};
use nalgebra::Matrix3;

use crate::astro::Vec3;

/// A constant plus multiples of the unknowns, which are all zero at the point of linearisation.
#[derive(Clone, Debug, Default)]
pub(super) struct Affine {
    pub(super) constant: f64,
    terms: Vec<(usize, f64)>,
}

impl Affine {
    pub(super) fn at(&self, unknowns: &[f64]) -> f64 {
        let term = |&(index, factor): &(usize, f64)| factor * unknowns[index];
        self.constant + self.terms.iter().map(term).sum::<f64>()
    }

    /// Without its constant.
    pub(super) fn change(&self) -> Self {
        self.clone() - self.constant
    }

    /// Plus a multiple of another.
    pub(super) fn plus(mut self, factor: f64, other: &Self) -> Self {
        if factor == 0.0 {
            return self;
        }
        self.constant += factor * other.constant;
        for &(index, coefficient) in &other.terms {
            match self.terms.iter_mut().find(|term| term.0 == index) {
                Some(term) => term.1 += factor * coefficient,
                None => self.terms.push((index, factor * coefficient)),
            }
        }
        self
    }

    /// The same, in place and without gathering like terms, which in a long sum costs more than it saves.
    pub(super) fn append(&mut self, factor: f64, other: &Self) {
        self.constant += factor * other.constant;
        (self.terms).extend(
            other
                .terms
                .iter()
                .map(|&(index, own)| (index, factor * own)),
        );
    }
}

impl From<f64> for Affine {
    fn from(constant: f64) -> Self {
        Self {
            constant,
            terms: Vec::new(),
        }
    }
}

impl Add<f64> for Affine {
    type Output = Self;

    fn add(mut self, constant: f64) -> Self {
        self.constant += constant;
        self
    }
}

impl Sub<f64> for Affine {
    type Output = Self;

    fn sub(self, constant: f64) -> Self {
        self + -constant
    }
}

impl Add<&Self> for Affine {
    type Output = Self;

    fn add(self, other: &Self) -> Self {
        self.plus(1.0, other)
    }
}

impl Sub<&Self> for Affine {
    type Output = Self;

    fn sub(self, other: &Self) -> Self {
        self.plus(-1.0, other)
    }
}

impl Mul<f64> for &Affine {
    type Output = Affine;

    fn mul(self, factor: f64) -> Affine {
        Affine::default().plus(factor, self)
    }
}

/// Three of them.
#[derive(Clone, Debug, Default)]
pub(super) struct AffineVector(pub(super) [Affine; 3]);

impl AffineVector {
    pub(super) fn constant(&self) -> Vec3 {
        Vec3::from_fn(|axis, _| self.0[axis].constant)
    }

    pub(super) fn at(&self, unknowns: &[f64]) -> Vec3 {
        Vec3::from_fn(|axis, _| self.0[axis].at(unknowns))
    }

    pub(super) fn change(&self) -> Self {
        Self(self.0.each_ref().map(Affine::change))
    }

    /// The change in a velocity's size, to first order.
    pub(super) fn norm_change(&self) -> Affine {
        /// A velocity below this has no direction in which to grow or shrink.
        const IDLE_KM_S: f64 = 1e-7;
        let direction = self.constant().try_normalize(IDLE_KM_S);
        self.change().dot(direction.unwrap_or_default())
    }

    pub(super) fn dot(&self, vector: Vec3) -> Affine {
        (0..3).fold(Affine::default(), |sum, axis| {
            sum.plus(vector[axis], &self.0[axis])
        })
    }

    pub(super) fn plus(self, matrix: &Matrix3<f64>, other: &Self) -> Self {
        self.map(|row, sum| sum + &other.dot(matrix.row(row).transpose()))
    }

    pub(super) fn plus_along(self, vector: Vec3, factor: &Affine) -> Self {
        self.map(|row, sum| sum.plus(vector[row], factor))
    }

    pub(super) fn minus(&self, other: &Self) -> Self {
        self.clone().map(|row, sum| sum - &other.0[row])
    }

    fn map(self, change: impl Fn(usize, Affine) -> Affine) -> Self {
        let [x, y, z] = self.0;
        Self([change(0, x), change(1, y), change(2, z)])
    }
}

impl From<Vec3> for AffineVector {
    fn from(vector: Vec3) -> Self {
        Self([vector.x, vector.y, vector.z].map(Affine::from))
    }
}

/// Minimises a linear cost plus a damping of the unknowns.
#[derive(Default)]
pub(super) struct Program {
    /// For each unknown, its price and its damping.
    prices: Vec<f64>,
    damping: Vec<f64>,
    fixed_cost: f64,
    zero: Vec<Affine>,
    non_negative: Vec<Affine>,
    /// In each, the first bounds the length of the rest.
    cones: Vec<Vec<Affine>>,
}

/// How closely a program is solved.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Accuracy {
    /// For a step whose own errors are far larger.
    Rough,
    /// For one that must close a trajectory.
    Fine,
}

pub(super) struct Solution {
    pub(super) unknowns: Vec<f64>,
    /// Without the damping.
    pub(super) cost: f64,
}

impl Program {
    pub(super) fn unknown(&mut self) -> Affine {
        self.damped(0.0)
    }

    /// An unknown that costs half its square times `damping`.
    pub(super) fn damped(&mut self, damping: f64) -> Affine {
        self.prices.push(0.0);
        self.damping.push(damping);
        Affine {
            constant: 0.0,
            terms: vec![(self.prices.len() - 1, 1.0)],
        }
    }

    /// An unknown that equals `value`, and keeps the rows that use it short.
    pub(super) fn named(&mut self, value: Affine) -> Affine {
        if value.terms.len() <= 1 {
            return value;
        }
        let name = self.unknown();
        self.zero.push(value - &name);
        name
    }

    pub(super) fn charge(&mut self, price: f64, amount: &Affine) {
        self.fixed_cost += price * amount.constant;
        for &(index, factor) in &amount.terms {
            self.prices[index] += price * factor;
        }
    }

    pub(super) fn require_non_negative(&mut self, room: Affine) {
        if !room.terms.is_empty() {
            self.non_negative.push(room);
        }
    }

    pub(super) fn require_zero(&mut self, value: Affine) {
        self.zero.push(value);
    }

    pub(super) fn require_at_least(&mut self, value: &Affine, least: &Affine) {
        self.require_non_negative(value.clone() - least);
    }

    pub(super) fn require_within(&mut self, value: &Affine, (least, most): (f64, f64)) {
        self.require_non_negative(value.clone() - least);
        self.require_non_negative(value * -1.0 + most);
    }

    /// Requires that `parts` be no longer than `length`.
    pub(super) fn bound_length(&mut self, parts: &[Affine], length: &Affine) {
        let cone = std::iter::once(length).chain(parts);
        self.cones.push(cone.cloned().collect());
    }

    /// An unknown that is at least as long as `parts`.
    pub(super) fn length_of(&mut self, parts: &[Affine]) -> Affine {
        let length = self.unknown();
        self.bound_length(parts, &length);
        length
    }

    /// Charges for the largest of these excesses, if it is positive.
    pub(super) fn penalise(&mut self, price: f64, excesses: impl IntoIterator<Item = Affine>) {
        let slack = self.unknown();
        self.charge(price, &slack);
        for excess in excesses {
            self.require_at_least(&slack, &excess);
        }
        self.require_non_negative(slack);
    }

    /// None if a number is not finite or the solver fails.
    pub(super) fn solve(&self, accuracy: Accuracy) -> Option<Solution> {
        let count = self.prices.len();
        let (mut rows, mut columns, mut values, mut constants) = (vec![], vec![], vec![], vec![]);
        let linear = self.zero.iter().chain(&self.non_negative);
        for affine in linear.chain(self.cones.iter().flatten()) {
            for &(column, factor) in &affine.terms {
                rows.push(constants.len());
                columns.push(column);
                values.push(-factor);
            }
            constants.push(affine.constant);
        }
        let mut numbers = values.iter().chain(&constants).chain(&self.prices);
        if !numbers.all(|number| number.is_finite()) {
            return None;
        }
        let second_order = |cone: &Vec<Affine>| SupportedConeT::SecondOrderConeT(cone.len());
        let cones: Vec<_> = [
            SupportedConeT::ZeroConeT(self.zero.len()),
            SupportedConeT::NonnegativeConeT(self.non_negative.len()),
        ]
        .into_iter()
        .chain(self.cones.iter().map(second_order))
        .collect();
        let diagonal = CscMatrix::new(
            count,
            count,
            (0..=count).collect(),
            (0..count).collect(),
            self.damping.clone(),
        );
        let matrix = CscMatrix::new_from_triplets(constants.len(), count, rows, columns, values);
        let tolerance = match accuracy {
            Accuracy::Rough => 1e-6,
            Accuracy::Fine => 1e-10,
        };
        let settings = DefaultSettings {
            verbose: false,
            tol_gap_abs: tolerance,
            tol_gap_rel: tolerance,
            tol_feas: tolerance,
            iterative_refinement_enable: accuracy == Accuracy::Fine,
            max_iter: 60,
            ..DefaultSettings::default()
        };
        let mut solver = DefaultSolver::new(
            &diagonal,
            &self.prices,
            &matrix,
            &constants,
            &cones,
            settings,
        )
        .ok()?;
        solver.solve();
        let status = solver.solution.status;
        matches!(status, SolverStatus::Solved | SolverStatus::AlmostSolved).then(|| {
            let unknowns = solver.solution.x;
            let spent = self.prices.iter().zip(&unknowns).map(|(a, b)| a * b);
            Solution {
                cost: self.fixed_cost + spent.sum::<f64>(),
                unknowns,
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_nearest_point_of_a_half_plane() {
        let mut program = Program::default();
        let (x, y) = (program.unknown(), program.unknown());
        let distance = program.length_of(&[x.clone() - 3.0, y.clone() - 4.0]);
        program.charge(1.0, &distance);
        program.penalise(10.0, [x.clone() + &y - 1.0]);
        let solution = program.solve(Accuracy::Fine).unwrap();
        assert!((solution.cost - 6.0 / 2.0_f64.sqrt()).abs() < 1e-6);
        assert!((y.at(&solution.unknowns) - 1.0).abs() < 1e-3);
    }
}
