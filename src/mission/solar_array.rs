//! How the power of solar arrays follows the distance from the Sun.

use serde::{Deserialize, Serialize};

/// Cells lose efficiency in dim, cold light (Oldenhuis 2010, section 3.4.4).
const DIM_LIGHT_AU2: f64 = 13.67;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) enum ArrayLaw {
    /// The inverse square, and a further loss beyond 2 AU.
    #[default]
    DimLight,
    InverseSquare,
    /// Rising distances in AU, each with its share of the stated power.
    Table(Vec<(f64, f64)>),
}

impl ArrayLaw {
    pub(crate) fn rows(&self) -> &[(f64, f64)] {
        match self {
            Self::Table(rows) => rows,
            Self::DimLight | Self::InverseSquare => &[],
        }
    }

    /// Of the stated power. A table is a power law between two rows, level inside the first, since hot
    /// arrays are tilted, and an inverse square beyond the last.
    pub(crate) fn share(&self, sun_distance_au: f64) -> f64 {
        let light = sun_distance_au.powi(-2);
        if *self == Self::DimLight {
            return light * -(-DIM_LIGHT_AU2 * light).exp_m1();
        }
        let rows = self.rows();
        let (inside, outside) = rows.split_at(rows.partition_point(|row| row.0 < sun_distance_au));
        match (inside.last(), outside.first()) {
            (None, None) => light,
            (None, Some(first)) => first.1,
            (Some(last), None) => last.1 * last.0 * last.0 * light,
            (Some(near), Some(far)) => {
                near.1 * (sun_distance_au / near.0).powf((far.1 / near.1).log(far.0 / near.0))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_of_the_inverse_square_is_that_law_beyond_its_first_row() {
        let table = ArrayLaw::Table(vec![(0.5, 4.0), (1.0, 1.0), (4.0, 0.0625)]);
        for au in [0.6, 1.0, 2.7, 4.0, 9.0] {
            assert!((table.share(au) * au * au - 1.0).abs() < 1e-12);
            assert!((ArrayLaw::InverseSquare.share(au) * au * au - 1.0).abs() < 1e-12);
        }
        assert_eq!(table.share(0.3), 4.0);
    }
}
