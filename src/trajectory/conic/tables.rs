//! The bodies' states as the search reads them: from tables, a register at a time.

use std::sync::Arc;

use super::legs::Locate;
use crate::astro::lanes::{LaneState, Real};
use crate::astro::{State, StateTable, Vec3};
use crate::bodies::{Body, Ephemeris, EphemerisError};
use crate::mission::Centre;

/// How closely the search's tables follow the ephemeris.
const TABLE_TOLERANCE_KM: f64 = 0.02;

/// Tables of the bodies' states, which several problems can share.
#[derive(Clone, Default)]
pub(crate) struct Tables(Vec<(Centre, Body, Arc<StateTable>)>);

impl Tables {
    /// [`Self::cover_about`] the Sun.
    pub(crate) fn cover(
        &mut self,
        body: &Body,
        span_s: (f64, f64),
        ephemeris: &Ephemeris,
    ) -> Result<Arc<StateTable>, EphemerisError> {
        self.cover_about(Centre::Sun, body, span_s, ephemeris)
    }

    /// Adds a body's table over a span of TDB seconds, unless it has one.
    pub(crate) fn cover_about(
        &mut self,
        centre: Centre,
        body: &Body,
        (start_s, end_s): (f64, f64),
        ephemeris: &Ephemeris,
    ) -> Result<Arc<StateTable>, EphemerisError> {
        if let Some((.., table)) =
            (self.0.iter()).find(|known| (known.0, &known.1) == (centre, body))
        {
            return Ok(table.clone());
        }
        // No leg looks up a distance, which has no position.
        let motion = |tdb_s| match centre.state_of(body, tdb_s, ephemeris) {
            Err(EphemerisError::NoDirection(_)) => {
                Ok(State::from_vectors(Vec3::zeros(), Vec3::zeros()))
            }
            state => state,
        };
        let table = Arc::new(StateTable::sample(
            start_s,
            end_s,
            TABLE_TOLERANCE_KM,
            motion,
        )?);
        self.0.push((centre, body.clone(), table.clone()));
        Ok(table)
    }
}

impl<R: Real> Locate<R> for Vec<Arc<StateTable>> {
    #[inline(always)]
    fn state(&self, encounter: usize, tdb_s: R) -> LaneState<R> {
        self[encounter].at(tdb_s)
    }
}
