//! Rebuilds a flown path from its published times, and reads the solutions kept in the assets.

use std::collections::BTreeMap;
use std::error::Error;
use std::ops::ControlFlow;

use super::{FlownMission, all};
use crate::astro::Vec3;
use crate::astro::frames::ecliptic_from_icrf;
use crate::astro::time::Epoch;
use crate::bodies::Ephemeris;
use crate::dynamics::shooting::Chain;
use crate::itinerary::Itinerary;
use crate::mission::{Mission, Term};
use crate::study::evaluation::evaluate;
use crate::study::options::RunOptions;
use crate::study::refine::refine_to_plan;
use crate::trajectory::continuous::{Plan, PlannedBurn, Solution, Times, cislunar, fly_again};

const SOLVED: &str = include_str!("../../../assets/flown/solved.json");

/// Solves every flown mission about the Sun afresh, and gives the text of `assets/flown/solved.json`.
pub fn rebuild_flown() -> Result<String, Box<dyn Error>> {
    let line = |flown: &FlownMission| {
        let solution = flown
            .rebuild()
            .map_err(|error| format!("{}: {error}", flown.name))?;
        Ok(format!(
            "{}: {}",
            serde_json::to_string(&flown.name)?,
            serde_json::to_string(&solution.chain)?
        ))
    };
    let lines: Vec<String> = all()
        .iter()
        .filter(|flown| flown.parking.is_none())
        .map(line)
        .collect::<Result<_, Box<dyn Error>>>()?;
    Ok(format!("{{\n{}\n}}\n", lines.join(",\n")))
}

impl FlownMission {
    /// Holds the times of the periapses and of the burns, and spends as little on the way as it can.
    pub(super) fn rebuild(&self) -> Result<Solution, Box<dyn Error>> {
        let dates: Vec<Epoch> = self
            .encounters
            .iter()
            .map(|encounter| encounter.at)
            .collect();
        let conic = evaluate(&self.first_guess(), &dates, &RunOptions::default())?.itinerary;
        Ok(refine_to_plan(
            &self.as_flown(),
            &Ephemeris::default(),
            &conic,
            &self.plan(),
            &mut |_| ControlFlow::Continue(()),
        )?)
    }

    /// The times leave the plane of a resonant return open; nearly the flown altitudes choose it.
    fn first_guess(&self) -> Mission {
        const LOWEST_SHARE: f64 = 0.98;
        let mut mission = self.mission();
        let has_many_returns = self.encounters.iter().any(|end| end.revolutions > Some(1));
        for (leg, end) in mission
            .legs
            .iter_mut()
            .zip(&self.encounters[1..])
            .filter(|_| has_many_returns)
        {
            leg.min_altitude_km =
                (end.periapsis_km).map(|radius_km| LOWEST_SHARE * radius_km - end.body.radius_km());
        }
        mission
    }

    /// Those of a leg's burns that the solver chooses.
    fn free_burns_on(&self, leg: usize) -> usize {
        self.burns_on(leg)
            .filter(|burn| burn.towards.is_none())
            .count()
    }

    fn plan(&self) -> Plan {
        let last = self.encounters.len() - 1;
        let has_burns = |leg: usize| leg < last && self.free_burns_on(leg) > 0;
        // Without a burn on either side, the times leave a flyby no freedom.
        let periapsis_km = |index: usize| {
            // At the end of a resonant return, the periapsis follows from that at its start.
            let is_return = self.encounters[index].revolutions.is_some();
            let follows_burns = !is_return && index.checked_sub(1).is_some_and(has_burns);
            let is_free = index == last || has_burns(index) || follows_burns;
            self.encounters[index].periapsis_km.filter(|_| is_free)
        };
        // Left alone, one of two burns on a leg would do the work of both.
        let burns = (0..last).flat_map(|leg| {
            let is_shared = self.free_burns_on(leg) > 1;
            self.burns_on(leg).map(move |burn| PlannedBurn {
                tdb_s: burn.at.tdb_s(),
                most_km_s: burn
                    .dv_km_s
                    .filter(|_| is_shared)
                    .map(|dv_km_s| 1.02 * dv_km_s),
                impulse_km_s: (burn.towards.zip(burn.dv_km_s))
                    .map(|(towards, dv_km_s)| Vec3::from(towards).normalize() * dv_km_s),
            })
        });
        Plan {
            times: Times::Held,
            burns: burns.collect(),
            periapses_km: (0..=last).map(periapsis_km).collect(),
            arrival_side: self.side,
        }
    }

    fn as_flown(&self) -> Mission {
        let mut mission = self.mission();
        mission.cost.off = vec![Term::Launch, Term::Arrival];
        mission.launch.max_c3 = self.launch_c3.filter(|_| self.free_burns_on(0) > 0);
        for (index, leg) in mission.legs.iter_mut().enumerate() {
            leg.dsm = self.free_burns_on(index) > 0;
        }
        mission
    }

    /// A flight to the Moon is solved in a moment, and so is not stored.
    fn through_waypoints(&self) -> Result<Itinerary, Box<dyn Error>> {
        let times_tdb_s = Vec::from_iter(self.encounters.iter().map(|met| met.at.tdb_s()));
        let waypoints = self.encounters.iter().filter_map(|met| met.by_way_of);
        let waypoints = Vec::from_iter(
            waypoints.map(|(at, r_km)| (at.tdb_s(), ecliptic_from_icrf(r_km.into()))),
        );
        Ok(cislunar::through(
            &self.mission(),
            &Ephemeris::default(),
            &times_tdb_s,
            &waypoints,
        )?)
    }

    pub(super) fn solved(&self) -> Result<Itinerary, Box<dyn Error>> {
        if self.parking.is_some() {
            return self.through_waypoints();
        }
        let mut chains: BTreeMap<String, Chain> = serde_json::from_str(SOLVED)?;
        let chain = chains.remove(&self.name).ok_or("no solution is stored")?;
        Ok(fly_again(&self.mission(), &Ephemeris::default(), chain)?)
    }
}
