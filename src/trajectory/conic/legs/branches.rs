//! The choice among a leg's Lambert arcs and resonances, as one variable of the search.

use crate::astro::lambert::Branch;
use crate::astro::lanes::Real;
use crate::trajectory::conic::batch::{DecisionVector, SearchSpace, Variable};
use crate::trajectory::conic::meaning::Meaning;

/// Choice 0 is the direct arc; then the smaller and larger orbit of each revolution count; then
/// the resonant returns, by the spacecraft's revolutions.
#[derive(Clone)]
pub(super) struct Branches {
    pub(super) choice: Variable,
    arcs: u32,
    count: u32,
}

impl Branches {
    pub(super) fn new(max_revs: u32, resonances: u32, space: &mut SearchSpace) -> Self {
        let arcs = 1 + 2 * max_revs;
        let count = arcs + resonances;
        Self {
            choice: Variable::new(
                space,
                Meaning::Branch,
                0.0,
                if count > 1 { count.into() } else { 0.0 },
            ),
            arcs,
            count,
        }
    }

    /// No choice: a resonant return of so many revolutions.
    pub(super) fn resonant(revolutions: u32) -> Self {
        Self {
            choice: Variable::unsearched(revolutions.into(), revolutions.into()),
            arcs: 1,
            count: 1 + revolutions,
        }
    }

    /// The Lambert branch, and the revolutions of a resonant return or else zero.
    #[inline(always)]
    pub(super) fn read<R: Real>(&self, x: DecisionVector<'_, R>) -> (Branch<R>, R) {
        let choice = x
            .read(self.choice)
            .floor()
            .at_most(f64::from(self.count - 1));
        let resonance = (choice - f64::from(self.arcs - 1)).at_least(0.0);
        let arc = choice.only(resonance.below(0.5));
        let revolutions = ((arc + 1.0) * 0.5).floor();
        (
            Branch {
                revolutions,
                larger_orbit: (revolutions * 2.0 - arc).below(0.5),
            },
            resonance,
        )
    }

    pub(super) fn each(&self, point: &[f64]) -> impl Iterator<Item = Vec<f64>> {
        let choices = if self.choice.column.is_some() {
            self.count
        } else {
            1
        };
        (0..choices).map(move |choice| {
            let mut point = point.to_vec();
            self.choice.write(&mut point, f64::from(choice) + 0.5);
            point
        })
    }
}
