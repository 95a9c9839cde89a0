//! A design set against a mission that flew.

use super::FlownMission;
use crate::astro::Vec3;
use crate::cost::charges::{arrival_dv_km_s, launch_dv_km_s};
use crate::cost::price;
use crate::itinerary::{BurnKind, Encounter, Itinerary, SampledPath};
use crate::mission::Mission;
use crate::trajectory::perturbed::burns_of;

/// What stands where one side has nothing to show.
pub(super) const ABSENT: &str = "–";

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Comparison {
    pub rows: Vec<ComparisonRow>,
    /// The reconstruction under the design's own cost and limits.
    pub flown_scored: Itinerary,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ComparisonRow {
    /// With its unit.
    pub label: String,
    pub design: String,
    pub flown: String,
}

pub(crate) fn compare(mission: &Mission, design: &Itinerary, flown: &FlownMission) -> Comparison {
    let flown_scored = scored(mission, flown);
    let sides = [design, &flown_scored];
    let mut rows = Vec::new();
    let mut row = |label: &str, cells: [Option<String>; 2]| {
        if cells.iter().any(Option::is_some) {
            let [design, flown] = cells.map(|cell| cell.unwrap_or_else(|| ABSENT.to_owned()));
            rows.push(ComparisonRow {
                label: label.to_owned(),
                design,
                flown,
            });
        }
    };

    row(
        "Launch",
        sides.map(|side| Some(side.encounters.first()?.epoch().date_text())),
    );
    row(
        "Launch C3 (km²/s²)",
        sides.map(|side| Some(format!("{:.2}", side.launch_c3()))),
    );
    for (name, pair) in paired(sides) {
        row(
            &name,
            pair.map(|encounter| Some(encounter?.epoch().date_text())),
        );
        let speed = |encounter: Option<&Encounter>| {
            Some(format!(
                "{:.3}",
                Vec3::from(encounter?.vinf_in_km_s?).norm()
            ))
        };
        row(&format!("{name}: excess speed (km/s)"), pair.map(speed));
        row(
            &format!("{name}: altitude (km)"),
            pair.map(|encounter| Some(format!("{:.0}", encounter?.altitude_km()?))),
        );
    }
    let charges: [(&str, &[BurnKind]); 4] = [
        ("Launch Δv (km/s)", &[BurnKind::Launch]),
        ("Flyby Δv (km/s)", &[BurnKind::Flyby]),
        (
            "Deep-space Δv (km/s)",
            &[BurnKind::DeepSpace, BurnKind::Trim],
        ),
        ("Arrival Δv (km/s)", &[BurnKind::Arrival]),
    ];
    for (label, kinds) in charges {
        let sum = |side: &Itinerary| {
            side.burns
                .iter()
                .filter(|burn| kinds.contains(&burn.kind))
                .fold(0.0, |sum, burn| sum + burn.dv_km_s)
        };
        row(label, sides.map(|side| Some(format!("{:.3}", sum(side)))));
    }
    row(
        "Total Δv (km/s)",
        sides.map(|side| Some(format!("{:.3}", side.total_dv_km_s()))),
    );
    row(
        "Flight time (days)",
        sides.map(|side| Some(format!("{:.1}", side.flight_days()))),
    );
    row(
        "Delivered mass (kg)",
        sides.map(|side| Some(format!("{:.1}", side.final_mass_kg?))),
    );
    row("Cost", sides.map(|side| Some(format!("{:.4}", side.cost))));
    row(
        "Within the limits",
        sides.map(|side| Some(if side.is_feasible() { "yes" } else { "no" }.to_owned())),
    );
    Comparison { rows, flown_scored }
}

/// The encounters after launch, by date, with the second visit to a body set against the second.
fn paired(sides: [&Itinerary; 2]) -> Vec<(String, [Option<&Encounter>; 2])> {
    let mut pairs: Vec<(String, [Option<&Encounter>; 2])> = Vec::new();
    for (side, itinerary) in sides.into_iter().enumerate() {
        let visits = itinerary.encounters.get(1..).unwrap_or_default();
        for (index, encounter) in visits.iter().enumerate() {
            let name = match visits[..index]
                .iter()
                .filter(|earlier| earlier.body == encounter.body)
                .count()
            {
                0 => encounter.body.name().to_owned(),
                earlier => format!("{} {}", encounter.body, earlier + 1),
            };
            let at = pairs
                .iter()
                .position(|pair| pair.0 == name)
                .unwrap_or_else(|| {
                    pairs.push((name, [None; 2]));
                    pairs.len() - 1
                });
            pairs[at].1[side] = Some(encounter);
        }
    }
    let days_out = |[design, flown]: [Option<&Encounter>; 2]| match (design, flown) {
        (Some(encounter), _) => encounter.tdb_s - sides[0].launch_tdb_s(),
        (None, encounter) => {
            encounter.map_or(0.0, |encounter| encounter.tdb_s) - sides[1].launch_tdb_s()
        }
    };
    pairs.sort_by(|a, b| days_out(a.1).total_cmp(&days_out(b.1)));
    pairs
}

/// Charges the reconstruction as `user` charges a design. What belongs to the route, such as a leg's
/// own weights or the capture orbit, is the user's only where the routes agree.
fn scored(user: &Mission, flown: &FlownMission) -> Itinerary {
    let (mut mission, own) = (user.clone(), flown.mission());
    if own.is_cislunar() || user.require_sun("").is_err() {
        return weighed(user, own, flown);
    }
    if user.target() != own.target() {
        mission.arrival = own.arrival;
    }
    if !user.bodies().eq(own.bodies()) {
        (mission.launch.body, mission.legs) = (own.launch.body, own.legs);
    }
    let mut itinerary = flown.itinerary().clone();
    for encounter in &mut itinerary.encounters {
        match (encounter.vinf_in_km_s, encounter.vinf_out_km_s) {
            (None, Some(vinf)) => {
                encounter.dv_km_s = launch_dv_km_s(&mission.launch, Vec3::from(vinf).norm())
            }
            (Some(vinf), None) => {
                encounter.dv_km_s = arrival_dv_km_s(&mission, Vec3::from(vinf).norm())
            }
            _ => {}
        }
    }
    itinerary.burns = burns_of(&mission, &itinerary.encounters, &itinerary.arcs);
    price(&mission, &mut itinerary);
    itinerary
}

/// Where either flies about a planet, the reconstruction keeps its own orbits and burns. It takes the user's
/// weights and spacecraft, and the user's limits if the centre is the same.
fn weighed(user: &Mission, own: Mission, flown: &FlownMission) -> Itinerary {
    let mut mission = Mission {
        cost: user.cost.clone(),
        goal: user.goal,
        spacecraft: user.spacecraft.clone(),
        ..own
    };
    if user.centre() == mission.centre() {
        mission.limits = user.limits.clone();
    }
    let mut itinerary = flown.itinerary().clone();
    price(&mission, &mut itinerary);
    itinerary
}

/// Points (seconds of TDB, km) of the distance between two paths, while both are under way.
pub(crate) fn separation(a: &SampledPath, b: &SampledPath) -> Vec<[f64; 2]> {
    let mut times: Vec<f64> = a
        .samples()
        .chain(b.samples())
        .map(|sample| sample.0)
        .collect();
    times.sort_by(f64::total_cmp);
    times.dedup();
    times
        .into_iter()
        .filter_map(|tdb_s| {
            Some([
                tdb_s,
                (a.state_at(tdb_s)?.r() - b.state_at(tdb_s)?.r()).norm(),
            ])
        })
        .collect()
}
