//! A path with its name, and its form as CSV.

use crate::astro::State;
use crate::astro::time::Epoch;
use crate::formats::table::{csv_line, exact};
use crate::itinerary::{Sample, SampledPath};
use crate::mission::Centre;

/// A path with the name that its file gives it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Track {
    pub(crate) name: String,
    /// The Sun for every track that is read. Only a result's own may have another.
    pub(crate) centre: Centre,
    /// Never empty.
    pub(crate) path: SampledPath,
    /// What is doubtful in the file, or was left out of it.
    pub(crate) warnings: Vec<String>,
}

/// Which columns a track is written with.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Columns {
    Positions,
    States,
}

impl Track {
    pub(crate) fn new(name: impl Into<String>, segments: Vec<Vec<Sample>>) -> Self {
        Self {
            name: name.into(),
            centre: Centre::Sun,
            path: SampledPath { segments },
            warnings: Vec::new(),
        }
    }

    pub(crate) fn about(self, centre: Centre) -> Self {
        Self { centre, ..self }
    }

    /// CSV that reads back as a track. With velocities, a burn is two rows of the same time.
    pub(crate) fn csv(&self, columns: Columns) -> String {
        let width = if columns == Columns::States { 7 } else { 4 };
        let mut rows: Vec<[f64; 7]> = self
            .path
            .samples()
            .map(
                |(
                    tdb_s,
                    State {
                        r_km: [x, y, z],
                        v_km_s: [vx, vy, vz],
                    },
                )| {
                    [
                        Epoch::from_tdb_s(*tdb_s).jd_tdb(),
                        *x,
                        *y,
                        *z,
                        *vx,
                        *vy,
                        *vz,
                    ]
                },
            )
            .collect();
        rows.dedup_by(|next, kept| {
            if columns == Columns::States {
                next == kept
            } else {
                next[0] == kept[0]
            }
        });
        let header = csv_line(
            &[
                "jd_tdb", "x_km", "y_km", "z_km", "vx_km_s", "vy_km_s", "vz_km_s",
            ][..width],
        );
        let remarks = (self.centre.planet()).map_or(String::new(), |planet| {
            format!("# Centre: {planet}\n# Frame: ECLIPJ2000\n")
        });
        rows.iter().fold(remarks + &header, |text, row| {
            text + &csv_line(row[..width].iter().copied().map(exact))
        })
    }
}
