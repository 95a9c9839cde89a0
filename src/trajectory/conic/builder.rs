//! Writes one conic flight down as an itinerary.

use super::flight::{LaneEncounter, LowEnd, Observer};
use super::legs::FlownLeg;
use crate::astro::kepler::least_distance_km;
use crate::astro::lanes::LaneState;
use crate::bodies::place::Place;
use crate::itinerary::{Burn, BurnKind, CoastArc, Encounter, Itinerary};
use crate::mission::{Arrival, Centre, Fidelity, Mission};

pub(crate) struct ItineraryBuilder<'a> {
    mission: &'a Mission,
    pub(crate) itinerary: Itinerary,
}

impl<'a> ItineraryBuilder<'a> {
    pub(crate) fn new(mission: &'a Mission) -> Self {
        Self {
            mission,
            itinerary: Itinerary::unpriced(Fidelity::Conic, Vec::new(), Vec::new(), Vec::new())
                .about(mission.centre()),
        }
    }

    fn encounter(
        &mut self,
        kind: BurnKind,
        leg: usize,
        at: &LaneEncounter<f64>,
        periapsis_km: Option<f64>,
    ) {
        self.itinerary.encounters.push(Encounter {
            body: self.mission.body(self.itinerary.encounters.len()).clone(),
            tdb_s: at.tdb_s,
            body_state: at.body.into(),
            vinf_in_km_s: (!matches!(kind, BurnKind::Launch | BurnKind::Departure))
                .then(|| at.vinf_in.into()),
            vinf_out_km_s: (!matches!(kind, BurnKind::Arrival | BurnKind::Insertion))
                .then(|| at.vinf_out.into()),
            periapsis_km,
            dv_km_s: at.dv_km_s,
        });
        self.itinerary
            .burns
            .push(Burn::new(kind, leg, at.tdb_s, at.body.r.into(), at.dv_km_s));
    }

    fn arc(&mut self, leg: usize, start: (f64, LaneState<f64>), end: (f64, LaneState<f64>)) {
        let arc = conic_arc_about(self.itinerary.centre, leg, start, end);
        self.itinerary.arcs.push(arc);
    }

    fn low_end(&mut self, kind: BurnKind, leg: usize, at: &LowEnd<f64>) {
        self.itinerary.encounters.push(Encounter {
            body: self.mission.body(self.itinerary.encounters.len()).clone(),
            tdb_s: at.tdb_s,
            body_state: at.planet.into(),
            vinf_in_km_s: None,
            vinf_out_km_s: None,
            periapsis_km: Some(at.craft.r.norm()),
            dv_km_s: at.dv_km_s,
        });
        let r_km = (at.planet.r + at.craft.r).into();
        (self.itinerary.burns).push(Burn::new(kind, leg, at.tdb_s, r_km, at.dv_km_s));
    }
}

/// About the Sun.
pub(crate) fn conic_arc(
    leg: usize,
    start: (f64, LaneState<f64>),
    end: (f64, LaneState<f64>),
) -> CoastArc {
    conic_arc_about(Centre::Sun, leg, start, end)
}

pub(crate) fn conic_arc_about(
    centre: Centre,
    leg: usize,
    (start_tdb_s, start): (f64, LaneState<f64>),
    (end_tdb_s, end): (f64, LaneState<f64>),
) -> CoastArc {
    CoastArc {
        leg,
        start_tdb_s,
        end_tdb_s,
        start: start.into(),
        end: end.into(),
        least_sun_distance_km: least_distance_km(
            start,
            end,
            end_tdb_s - start_tdb_s,
            centre.mu_km3_s2(),
        ),
        third_bodies: Vec::new(),
    }
}

impl Observer<f64> for ItineraryBuilder<'_> {
    fn launched(&mut self, at: &LaneEncounter<f64>) {
        let launch = &self.mission.launch;
        let parking_km = launch
            .parking_altitude_km
            .map(|altitude_km| launch.body.radius_km() + altitude_km);
        self.encounter(BurnKind::Launch, 0, at, parking_km);
    }

    fn flew(&mut self, leg: usize, flown: &FlownLeg<f64>) {
        let mut start = (flown.start_tdb_s, flown.departure);
        if let Some(burn) = flown.burn.filter(|burn| burn.made) {
            self.arc(leg, start, (burn.tdb_s, burn.before));
            let dv_km_s = (burn.after.v - burn.before.v).norm();
            self.itinerary.burns.push(Burn::new(
                burn.kind,
                leg,
                burn.tdb_s,
                burn.after.r.into(),
                dv_km_s,
            ));
            start = (burn.tdb_s, burn.after);
        }
        self.arc(leg, start, (flown.end_tdb_s, flown.arrival));
        if let Some(arc) = (self.itinerary.arcs.last_mut()).filter(|_| flown.is_planet_leg) {
            arc.least_sun_distance_km = arc.start.r().norm().min(arc.end.r().norm());
        }
    }

    fn injected(&mut self, at: &LowEnd<f64>) {
        self.low_end(BurnKind::Launch, 0, at);
    }

    fn came_home(&mut self, at: &LowEnd<f64>) {
        self.low_end(BurnKind::Arrival, self.mission.legs.len() - 1, at);
    }

    fn passed(&mut self, leg: usize, at: &LaneEncounter<f64>) {
        let kind = match (self.mission.legs[leg].stay, self.mission.stay_at(leg + 1)) {
            (Some(_), _) => BurnKind::Departure,
            (None, Some(_)) => BurnKind::Insertion,
            (None, None) => BurnKind::Flyby,
        };
        let periapsis_km = match self.mission.legs[leg].to.place() {
            Some(Place::Sun) => at.body.r.norm(),
            _ => at.periapsis_km,
        };
        self.encounter(kind, leg, at, Some(periapsis_km).filter(|km| *km != 0.0));
    }

    fn arrived(&mut self, at: &LaneEncounter<f64>) {
        let periapsis_km = match self.mission.arrival {
            Arrival::Capture { periapsis_km, .. } => Some(periapsis_km),
            _ => None,
        };
        self.encounter(
            BurnKind::Arrival,
            self.mission.legs.len() - 1,
            at,
            periapsis_km,
        );
        // A porkchop's transfer has chosen no turn, and leaves that to the pricing.
        if let Some(last) = (self.itinerary.encounters.last_mut()).filter(|_| at.periapsis_km > 0.0)
        {
            last.vinf_out_km_s = Some(at.vinf_out.into());
            last.periapsis_km = Some(at.periapsis_km);
        }
    }
}
