//! The eight GTOP benchmark problems of ESA's Advanced Concepts Team, on the product's own kernels.

mod model;
mod solve;
mod system;
#[cfg(test)]
mod tests;
#[cfg(feature = "bench")]
pub mod workloads;

use std::f64::consts::PI;
use std::str::FromStr;
use std::sync::OnceLock;

use crate::bodies::names;
pub(crate) use model::GtopModel;
pub(crate) use solve::solve;
use system::{
    ASTEROID_TW229, COMET_67P, EARTH, GtopBody, HEAVIER_SATURN, JUPITER, MARS, MERCURY, SATURN,
    VENUS,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Gtop {
    Cassini1,
    Cassini2,
    Gtoc1,
    Messenger,
    MessengerFull,
    Rosetta,
    Sagas,
    Tandem,
}

/// A name that is none of the problems'.
#[derive(Debug, thiserror::Error)]
#[error("unknown problem {0:?}; {hint}", hint = names::suggestion(.0, Gtop::ALL.map(Gtop::name)))]
pub(crate) struct UnknownProblem(String);

impl FromStr for Gtop {
    type Err = UnknownProblem;

    fn from_str(name: &str) -> Result<Self, UnknownProblem> {
        let plain = name
            .trim()
            .trim_end_matches(".csv")
            .to_lowercase()
            .replace('-', "_");
        Self::ALL
            .into_iter()
            .find(|problem| problem.name() == plain)
            .ok_or_else(|| UnknownProblem(name.into()))
    }
}

impl Gtop {
    pub(crate) const ALL: [Self; 8] = [
        Self::Cassini1,
        Self::Cassini2,
        Self::Gtoc1,
        Self::Messenger,
        Self::MessengerFull,
        Self::Rosetta,
        Self::Sagas,
        Self::Tandem,
    ];

    pub(crate) fn name(self) -> &'static str {
        [
            "cassini1",
            "cassini2",
            "gtoc1",
            "messenger",
            "messenger_full",
            "rosetta",
            "sagas",
            "tandem",
        ][self as usize]
    }

    /// The record in fcmaes's performance tables. It is for reports: no search is told it.
    pub(crate) fn best_known(self) -> f64 {
        [
            4.9307,
            8.383,
            -1_581_950.0,
            8.6299,
            1.9579,
            1.3433,
            18.188,
            -1500.46,
        ][self as usize]
    }

    pub(crate) fn dimension(self) -> usize {
        self.bounds().len()
    }

    /// The objective at `x`, which has `dimension()` values and may lie outside the bounds.
    pub(crate) fn evaluate(self, x: &[f64]) -> f64 {
        model::exact_value(self, x)
    }

    pub(crate) fn model(self) -> &'static GtopModel {
        static MODELS: [OnceLock<GtopModel>; 8] = [const { OnceLock::new() }; 8];
        MODELS[self as usize].get_or_init(|| GtopModel::new(self))
    }

    fn has_deep_space_burns(self) -> bool {
        !matches!(self, Self::Cassini1 | Self::Gtoc1)
    }

    fn bodies(self) -> &'static [GtopBody] {
        match self {
            Self::Cassini1 | Self::Cassini2 => &[EARTH, VENUS, VENUS, EARTH, JUPITER, SATURN],
            Self::Gtoc1 => &[
                EARTH,
                VENUS,
                EARTH,
                VENUS,
                EARTH,
                JUPITER,
                SATURN,
                ASTEROID_TW229,
            ],
            Self::Messenger => &[EARTH, EARTH, VENUS, VENUS, MERCURY],
            Self::MessengerFull => &[EARTH, VENUS, VENUS, MERCURY, MERCURY, MERCURY, MERCURY],
            Self::Rosetta => &[EARTH, EARTH, MARS, EARTH, EARTH, COMET_67P],
            Self::Sagas => &[EARTH, EARTH, JUPITER],
            Self::Tandem => &[EARTH, VENUS, EARTH, EARTH, HEAVIER_SATURN],
        }
    }

    /// The launch day and the legs' days; with deep-space burns, the launch speed and two angles
    /// after the launch day, and at the end the coasts' shares, the periapses in radii, and clock angles.
    pub(crate) fn bounds(self) -> Vec<(f64, f64)> {
        type Bounds<'a> = &'a [(f64, f64)];
        let with_burns = |launch, speed, days: Bounds<'_>, coast, radii: Bounds<'_>| {
            [
                &[launch, speed, (0.0, 1.0), (0.0, 1.0)],
                days,
                &vec![coast; days.len()],
                radii,
                &vec![(-PI, PI); radii.len()],
            ]
            .concat()
        };
        match self {
            Self::Cassini1 => vec![
                (-1000.0, 0.0),
                (30.0, 400.0),
                (100.0, 470.0),
                (30.0, 400.0),
                (400.0, 2000.0),
                (1000.0, 6000.0),
            ],
            Self::Gtoc1 => [
                &[(3000.0, 10000.0)][..],
                &[(14.0, 2000.0); 4],
                &[(100.0, 9000.0), (366.0, 9000.0), (300.0, 9000.0)],
            ]
            .concat(),
            Self::Cassini2 => with_burns(
                (-1000.0, 0.0),
                (3.0, 5.0),
                &[
                    (100.0, 400.0),
                    (100.0, 500.0),
                    (30.0, 300.0),
                    (400.0, 1600.0),
                    (800.0, 2200.0),
                ],
                (0.01, 0.9),
                &[(1.05, 6.0), (1.05, 6.0), (1.15, 6.5), (1.7, 291.0)],
            ),
            Self::Messenger => with_burns(
                (1000.0, 4000.0),
                (1.0, 5.0),
                &[(200.0, 400.0), (30.0, 400.0), (30.0, 400.0), (30.0, 400.0)],
                (0.01, 0.99),
                &[(1.1, 6.0); 3],
            ),
            Self::MessengerFull => with_burns(
                (1900.0, 2200.0),
                (3.0, 4.05),
                &[&[(100.0, 500.0); 5][..], &[(100.0, 550.0)]].concat(),
                (0.01, 0.99),
                &[
                    (1.1, 6.0),
                    (1.1, 6.0),
                    (1.05, 6.0),
                    (1.05, 6.0),
                    (1.05, 6.0),
                ],
            ),
            Self::Rosetta => with_burns(
                (1460.0, 1825.0),
                (3.0, 5.0),
                &[
                    (300.0, 500.0),
                    (150.0, 800.0),
                    (150.0, 800.0),
                    (300.0, 800.0),
                    (700.0, 1850.0),
                ],
                (0.01, 0.9),
                &[(1.05, 9.0); 4],
            ),
            Self::Sagas => with_burns(
                (7000.0, 9100.0),
                (0.0, 7.0),
                &[(50.0, 2000.0), (300.0, 2000.0)],
                (0.01, 0.9),
                &[(1.05, 7.0), (8.0, 500.0)],
            ),
            Self::Tandem => with_burns(
                (5475.0, 9132.0),
                (2.5, 4.9),
                &[(20.0, 2500.0); 4],
                (0.01, 0.99),
                &[(1.05, 10.0); 3],
            ),
        }
    }
}
