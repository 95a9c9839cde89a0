//! What a result file says of an itinerary besides its facts. None of it is read back.

use serde::Serialize;

use crate::analysis::{Approach, Budget, Headroom, Sighting, headroom};
use crate::itinerary::Itinerary;
use crate::mission::{Centre, Mission};

/// Of an encounter or a burn.
#[derive(Default, Serialize)]
pub(super) struct SightingRecord {
    sun_earth_probe_deg: Option<f64>,
    earth_range_km: f64,
    light_time_s: f64,
    sun_distance_km: f64,
}

impl SightingRecord {
    pub(super) fn of(centre: Centre, tdb_s: f64, r_km: [f64; 3]) -> Self {
        let sighting = Sighting::of(centre, tdb_s, r_km);
        Self {
            sun_earth_probe_deg: sighting.sun_earth_probe_deg,
            earth_range_km: sighting.earth_range_km,
            light_time_s: sighting.light_time_s(),
            sun_distance_km: sighting.sun_distance_km,
        }
    }
}

/// Of an encounter.
#[derive(Default, Serialize)]
pub(super) struct ApproachRecord {
    approach_declination_deg: Option<f64>,
    b_dot_t_km: Option<f64>,
    b_dot_r_km: Option<f64>,
    inclination_deg: Option<f64>,
    periapsis_latitude_deg: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    ring_crossing_km: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    crosses_rings: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    entry_speed_km_s: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    entry_flight_path_deg: Option<f64>,
}

impl ApproachRecord {
    pub(super) fn of(mission: &Mission, itinerary: &Itinerary, encounter: usize) -> Self {
        let Some(Approach {
            declination_deg,
            aim,
            entry,
        }) = Approach::at(mission, itinerary, encounter)
        else {
            return Self::default();
        };
        let (aim, crossing) = (aim.as_ref(), aim.as_ref().and_then(|aim| aim.ring_crossing));
        Self {
            approach_declination_deg: declination_deg,
            b_dot_t_km: aim.map(|aim| aim.b_dot_t_km),
            b_dot_r_km: aim.map(|aim| aim.b_dot_r_km),
            inclination_deg: aim.map(|aim| aim.inclination_deg),
            periapsis_latitude_deg: aim.map(|aim| aim.periapsis_latitude_deg),
            ring_crossing_km: crossing.map(|crossing| crossing.radius_km),
            crosses_rings: crossing.map(|crossing| crossing.is_in_rings),
            entry_speed_km_s: entry.map(|entry| entry.speed_km_s),
            entry_flight_path_deg: entry.map(|entry| entry.flight_path_deg),
        }
    }
}

#[derive(Serialize)]
pub(super) struct BudgetRecord {
    #[serde(flatten)]
    budget: Budget,
    shortfalls: Vec<String>,
    limits: Vec<Headroom>,
}

impl BudgetRecord {
    pub(super) fn of(mission: &Mission, itinerary: &Itinerary) -> Self {
        let budget = Budget::of(mission, itinerary);
        Self {
            shortfalls: budget.shortfalls(mission, itinerary),
            budget,
            limits: headroom(mission, itinerary),
        }
    }
}
