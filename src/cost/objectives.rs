//! The objectives of a Pareto front, as measured on an itinerary.

use crate::itinerary::Itinerary;
use crate::mission::Criterion;

impl Itinerary {
    pub(crate) fn measure(&self, criterion: Criterion) -> f64 {
        match criterion {
            Criterion::Dv => self.total_dv_km_s(),
            Criterion::DeliveredMass => self.final_mass_kg.unwrap_or(0.0),
            Criterion::FlightTime => self.flight_days(),
            Criterion::C3 => self.launch_c3(),
        }
    }
}
