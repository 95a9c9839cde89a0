//! An itinerary as a result file holds it.

use serde::{Deserialize, Serialize};

use super::derived::{ApproachRecord, BudgetRecord, SightingRecord};
use crate::astro::State;
use crate::bodies::{Body, UnknownBody};
use crate::itinerary::{
    Burn, CoastArc, Encounter, Gap, Itinerary, OrbitShape, TermCost, ThrustHistory, Violation,
};
use crate::mission::{Centre, Fidelity, Mission};

/// Fields that are `skip_deserializing` follow from the others. They are there for people and scripts.
#[derive(Serialize, Deserialize)]
pub(crate) struct ItineraryRecord {
    #[serde(with = "FidelityName")]
    fidelity: Fidelity,
    #[serde(default, skip_serializing_if = "Centre::is_sun")]
    centre: Centre,
    #[serde(skip_deserializing)]
    feasible: bool,
    cost: f64,
    #[serde(skip_deserializing)]
    total_dv_km_s: f64,
    #[serde(skip_deserializing)]
    launch_c3_km2_s2: f64,
    #[serde(skip_deserializing)]
    launch_dla_deg: Option<f64>,
    #[serde(skip_deserializing)]
    launch_rla_deg: Option<f64>,
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    parking_inclination_deg: Option<f64>,
    #[serde(skip_deserializing)]
    flight_days: f64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    final_mass_kg: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    gap: Option<Gap>,
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    final_orbit: Option<FinalOrbitRecord>,
    terms: Vec<TermCost>,
    violations: Vec<ViolationRecord>,
    encounters: Vec<EncounterRecord>,
    arcs: Vec<ArcRecord>,
    burns: Vec<BurnRecord>,
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    budget: Option<BudgetRecord>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    thrust: Option<ThrustHistory>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    companion: Option<Box<ItineraryRecord>>,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Fidelity", rename_all = "snake_case")]
enum FidelityName {
    Conic,
    Perturbed,
    Continuous,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct ViolationRecord {
    #[serde(flatten)]
    violation: Violation,
    #[serde(skip_deserializing)]
    message: String,
}

impl From<Violation> for ViolationRecord {
    fn from(violation: Violation) -> Self {
        Self {
            message: violation.to_string(),
            violation,
        }
    }
}

#[derive(Serialize, Deserialize)]
struct EncounterRecord {
    #[serde(flatten)]
    body: NamedBody,
    #[serde(skip_deserializing)]
    utc: String,
    tdb_s: f64,
    vinf_in_km_s: Option<[f64; 3]>,
    vinf_out_km_s: Option<[f64; 3]>,
    periapsis_km: Option<f64>,
    dv_km_s: f64,
    body_state: State,
    /// Of the leg that it ends.
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    resonance: Option<(u32, u32)>,
    #[serde(flatten, skip_deserializing)]
    approach: Option<ApproachRecord>,
    #[serde(flatten, skip_deserializing)]
    sighting: SightingRecord,
}

#[derive(Serialize, Deserialize)]
#[serde(from = "Burn")]
struct BurnRecord {
    #[serde(flatten)]
    burn: Burn,
    #[serde(flatten)]
    sighting: SightingRecord,
}

impl From<Burn> for BurnRecord {
    fn from(burn: Burn) -> Self {
        let sighting = SightingRecord::default();
        Self { burn, sighting }
    }
}

/// An orbit that escapes has no aphelion and no period.
#[derive(Serialize)]
struct FinalOrbitRecord {
    perihelion_au: f64,
    aphelion_au: Option<f64>,
    period_days: Option<f64>,
    inclination_deg: f64,
}

impl From<OrbitShape<f64>> for FinalOrbitRecord {
    fn from(orbit: OrbitShape<f64>) -> Self {
        Self {
            perihelion_au: orbit.perihelion_au,
            aphelion_au: orbit.is_bound().then_some(orbit.aphelion_au),
            period_days: orbit.is_bound().then_some(orbit.period_days),
            inclination_deg: orbit.inclination_deg,
        }
    }
}

/// `body` is always a name, for scripts. A small body has its `elements` beside it.
#[derive(Clone, Serialize, Deserialize)]
#[serde(try_from = "BodyRecord", into = "BodyRecord")]
struct NamedBody(Body);

#[derive(Serialize, Deserialize)]
struct BodyRecord {
    body: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    elements: Option<Body>,
}

impl From<NamedBody> for BodyRecord {
    fn from(NamedBody(body): NamedBody) -> Self {
        Self {
            body: body.name().to_owned(),
            elements: body.small().is_some().then_some(body),
        }
    }
}

impl TryFrom<BodyRecord> for NamedBody {
    type Error = UnknownBody;

    fn try_from(record: BodyRecord) -> Result<Self, UnknownBody> {
        record
            .elements
            .map_or_else(|| record.body.parse(), Ok)
            .map(Self)
    }
}

#[derive(Serialize, Deserialize)]
struct ArcRecord {
    leg: usize,
    start_tdb_s: f64,
    end_tdb_s: f64,
    r0_km: [f64; 3],
    v0_km_s: [f64; 3],
    r1_km: [f64; 3],
    v1_km_s: [f64; 3],
    least_sun_distance_km: f64,
    third_bodies: Vec<Body>,
}

impl ItineraryRecord {
    /// With what only its mission can tell: the approaches and the budget.
    pub(crate) fn of(mission: &Mission, itinerary: &Itinerary) -> Self {
        let mut record = Self::from(itinerary.clone());
        for (index, encounter) in record.encounters.iter_mut().enumerate() {
            encounter.approach = Some(ApproachRecord::of(mission, itinerary, index));
        }
        let companion = mission
            .companion_mission()
            .zip(itinerary.companion.as_deref());
        Self {
            budget: Some(BudgetRecord::of(mission, itinerary)),
            companion: companion.map(|(mission, flight)| Self::of(&mission, flight).into()),
            ..record
        }
    }
}

impl From<Itinerary> for ItineraryRecord {
    fn from(itinerary: Itinerary) -> Self {
        let centre = itinerary.centre;
        let burn = |burn: Burn| BurnRecord {
            sighting: SightingRecord::of(centre, burn.tdb_s, burn.r_km),
            burn,
        };
        let encounter = |(index, encounter): (usize, &Encounter)| EncounterRecord {
            resonance: (index.checked_sub(1))
                .and_then(|leg| Some(itinerary.resonance_on(leg)?.ratio)),
            sighting: SightingRecord::of(centre, encounter.tdb_s, encounter.body_state.r_km),
            ..encounter.clone().into()
        };
        Self {
            encounters: itinerary
                .encounters
                .iter()
                .enumerate()
                .map(encounter)
                .collect(),
            final_orbit: itinerary.final_orbit().map(Into::into),
            fidelity: itinerary.fidelity,
            centre,
            parking_inclination_deg: itinerary.parking_inclination_deg(),
            feasible: itinerary.is_feasible(),
            cost: itinerary.cost,
            total_dv_km_s: itinerary.total_dv_km_s(),
            launch_c3_km2_s2: itinerary.launch_c3(),
            launch_dla_deg: itinerary.launch_dla_deg(),
            launch_rla_deg: itinerary.launch_rla_deg(),
            flight_days: itinerary.flight_days(),
            final_mass_kg: itinerary.final_mass_kg,
            gap: itinerary.gap,
            terms: itinerary.terms,
            violations: itinerary.violations.into_iter().map(Into::into).collect(),
            arcs: itinerary.arcs.into_iter().map(Into::into).collect(),
            burns: itinerary.burns.into_iter().map(burn).collect(),
            budget: None,
            thrust: itinerary.thrust,
            companion: itinerary
                .companion
                .map(|companion| Box::new((*companion).into())),
        }
    }
}

impl From<ItineraryRecord> for Itinerary {
    fn from(record: ItineraryRecord) -> Self {
        Self {
            fidelity: record.fidelity,
            centre: record.centre,
            encounters: record.encounters.into_iter().map(Into::into).collect(),
            arcs: record.arcs.into_iter().map(Into::into).collect(),
            burns: Vec::from_iter(record.burns.into_iter().map(|record| record.burn)),
            cost: record.cost,
            terms: record.terms,
            violations: record
                .violations
                .into_iter()
                .map(|record| record.violation)
                .collect(),
            final_mass_kg: record.final_mass_kg,
            gap: record.gap,
            thrust: record.thrust,
            companion: record
                .companion
                .map(|companion| Box::new((*companion).into())),
        }
    }
}

impl From<Encounter> for EncounterRecord {
    fn from(encounter: Encounter) -> Self {
        let utc = encounter.epoch().utc_text();
        let Encounter {
            body,
            tdb_s,
            vinf_in_km_s,
            vinf_out_km_s,
            periapsis_km,
            dv_km_s,
            body_state,
        } = encounter;
        Self {
            body: NamedBody(body),
            utc,
            tdb_s,
            vinf_in_km_s,
            vinf_out_km_s,
            periapsis_km,
            dv_km_s,
            resonance: None,
            body_state,
            approach: None,
            sighting: SightingRecord::default(),
        }
    }
}

impl From<EncounterRecord> for Encounter {
    fn from(record: EncounterRecord) -> Self {
        Self {
            body: record.body.0,
            tdb_s: record.tdb_s,
            vinf_in_km_s: record.vinf_in_km_s,
            vinf_out_km_s: record.vinf_out_km_s,
            periapsis_km: record.periapsis_km,
            dv_km_s: record.dv_km_s,
            body_state: record.body_state,
        }
    }
}

impl From<CoastArc> for ArcRecord {
    fn from(arc: CoastArc) -> Self {
        Self {
            leg: arc.leg,
            start_tdb_s: arc.start_tdb_s,
            end_tdb_s: arc.end_tdb_s,
            r0_km: arc.start.r_km,
            v0_km_s: arc.start.v_km_s,
            r1_km: arc.end.r_km,
            v1_km_s: arc.end.v_km_s,
            least_sun_distance_km: arc.least_sun_distance_km,
            third_bodies: arc.third_bodies,
        }
    }
}

impl From<ArcRecord> for CoastArc {
    fn from(arc: ArcRecord) -> Self {
        Self {
            leg: arc.leg,
            start_tdb_s: arc.start_tdb_s,
            end_tdb_s: arc.end_tdb_s,
            start: State {
                r_km: arc.r0_km,
                v_km_s: arc.v0_km_s,
            },
            end: State {
                r_km: arc.r1_km,
                v_km_s: arc.v1_km_s,
            },
            least_sun_distance_km: arc.least_sun_distance_km,
            third_bodies: arc.third_bodies,
        }
    }
}
