//! What the window's benchmark draws.

use std::sync::Arc;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::Window;
use crate::astro::YEAR_S;
use crate::study::sequences::SequenceProgress;

impl Window {
    /// Fills the map up to `count` routes with copies of those that were found, moved to other dates.
    /// Returns how many it then has.
    pub fn crowd_the_map(&mut self, count: usize) -> usize {
        let Some(found) = &mut self.workspace.studies.sequences else {
            return 0;
        };
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        let copy = |index: usize| {
            let mut row = found.rows[index * found.rows.len() / count].clone();
            for end in [0, row.itinerary.encounters.len() - 1] {
                row.itinerary.encounters[end].tdb_s += random.random_range(-0.5..0.5) * YEAR_S;
            }
            row
        };
        let rows = (0..count).map(copy).collect();
        *found = Arc::new(SequenceProgress {
            rows,
            ..SequenceProgress::clone(found)
        });
        found.rows.len()
    }
}
