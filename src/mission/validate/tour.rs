//! The checks of a moon tour, in place of those of a route whose legs are given.

use super::{ALTITUDE_KM, Check, InvalidMission};
use crate::astro::DAY_S;
use crate::bodies::{Body, Ephemeris, Satellite};
use crate::mission::{
    Arrival, Centre, CostWeights, Fidelity, FlybyModel, Goal, Launch, Leg, MAX_TOUR_LEGS, Mission,
    PosedTour, TourModel,
};

/// The moons' states are tabulated over the window and the longest tour.
const MOST_DAYS: f64 = 7300.0;

fn names(moons: &[Satellite]) -> String {
    Vec::from_iter(moons.iter().map(|moon| moon.name())).join(", ")
}

impl Mission {
    /// For a study that flies the legs which a mission lists.
    pub(crate) fn require_own_legs(&self) -> Result<(), InvalidMission> {
        let complaint = "is given, and a tour's search chooses its own flybys and their dates; it is only run, or searched for its sequences";
        (self.tour.as_ref()).map_or(Ok(()), |_| Err(InvalidMission::because("tour", complaint)))
    }
}

impl Check<'_> {
    pub(super) fn tour(&mut self, ephemeris: &Ephemeris) {
        let mission = self.mission;
        self.launch();
        self.count("legs", mission.legs.len(), 1..=MAX_TOUR_LEGS);
        let Some(tour) = mission.posed_tour() else {
            if let Some(last) = mission.legs.len().checked_sub(1) {
                let complaint = format!(
                    "is {}, but a tour ends at a moon: {}",
                    mission.target(),
                    names(&Satellite::ALL)
                );
                self.refuse(format_args!("legs[{last}].to"), complaint);
            }
            return;
        };
        self.tour_bodies(tour);
        self.tour_numbers(tour);
        self.arrival();
        self.limits();
        self.arrival_limits();
        self.not_for_a_tour(tour);
        self.spacecraft();
        self.margins();
        if self.faults.is_empty() {
            self.tour_reach(tour);
        }
        if self.faults.is_empty() && tour.settings.model == TourModel::Dated {
            let (first_s, last_s) = mission.launch.window_tdb_s();
            for (field, tdb_s) in [("launch.earliest", first_s), ("launch.latest", last_s)] {
                self.covered(field, "is", &tour.goal.into(), tdb_s, ephemeris);
            }
            self.require(
                "launch.latest",
                last_s - first_s <= MOST_DAYS * DAY_S,
                || {
                    format!(
                        "is {}; the window of a tour may last {MOST_DAYS} days at most",
                        mission.launch.latest
                    )
                },
            );
        }
    }

    fn tour_bodies(&mut self, tour: PosedTour<'_>) {
        let (mission, planet) = (self.mission, tour.planet());
        let (centre, moons) = (Centre::Planet(planet), names(Satellite::of(planet)));
        let goal = tour.goal;
        let origin = &mission.launch.body;
        self.require(
            "launch.body",
            centre.is(origin) || centre.has_moon(origin),
            || format!("is {origin}, but a tour to {goal} starts at {planet} or at one of {moons}"),
        );
        self.require(
            "centre",
            mission.centre.is_none_or(|stated| stated == centre),
            || {
                format!(
                    "is {}, but a tour to {goal} goes round {planet}",
                    mission.centre()
                )
            },
        );
        let settings = tour.settings;
        let lists: [(&str, &str, Vec<&Body>); 3] = [
            (
                "legs",
                ".to",
                mission.legs.iter().map(|leg| &leg.to).collect(),
            ),
            ("tour.via", "", settings.via.iter().flatten().collect()),
            (
                "tour.min_altitudes_km",
                "",
                settings
                    .min_altitudes_km
                    .iter()
                    .map(|(body, _)| body)
                    .collect(),
            ),
        ];
        for (list, part, bodies) in lists {
            for (index, body) in bodies.into_iter().enumerate() {
                self.require(
                    format_args!("{list}[{index}]{part}"),
                    centre.has_moon(body),
                    || {
                        format!(
                            "is {body}, but a tour to {goal} passes only moons of {planet}: {moons}"
                        )
                    },
                );
            }
        }
    }

    fn tour_numbers(&mut self, tour: PosedTour<'_>) {
        let (mission, settings) = (self.mission, tour.settings);
        self.within("tour.vinf_km_s", settings.vinf_km_s, 0.1..=20.0);
        self.within("tour.pump_deg", settings.pump_deg, -180.0..=180.0);
        if let Some((right_ascension, declination)) = settings.asymptote_deg {
            let holds = right_ascension.abs() <= 360.0 && declination.abs() <= 90.0;
            self.require("tour.asymptote_deg", holds, || {
                format!("is ({right_ascension}, {declination}); the right ascension must be from -360 to 360, and the declination from -90 to 90")
            });
        }
        self.within("tour.capture_days", settings.capture_days, 30.0..=400.0);
        for (index, (_, altitude_km)) in settings.min_altitudes_km.iter().enumerate() {
            self.within(
                format_args!("tour.min_altitudes_km[{index}]"),
                *altitude_km,
                ALTITUDE_KM,
            );
        }
        for (index, leg) in mission.legs.iter().enumerate() {
            self.within(
                format_args!("legs[{index}].min_altitude_km"),
                leg.min_altitude_km,
                ALTITUDE_KM,
            );
        }
        self.within("tour.min_gap_days", settings.min_gap_days, 0.01..=30.0);
        self.within("tour.max_burn_m_s", settings.max_burn_m_s, 0.0..=500.0);
        self.within(
            "tour.price_m_s_per_day",
            settings.price_m_s_per_day,
            0.0..=100.0,
        );
        self.within(
            "limits.max_days",
            mission.limits.max_days.filter(|days| *days > MOST_DAYS),
            0.01..=MOST_DAYS,
        );
    }

    /// What the search would not heed.
    fn not_for_a_tour(&mut self, tour: PosedTour<'_>) {
        let (mission, settings) = (self.mission, tour.settings);
        let (launch, limits) = (&mission.launch, &mission.limits);
        let is_at_moon = tour.first_moon().is_some();
        let plain_launch = Launch::new(launch.body.clone(), launch.earliest, launch.latest);
        let is_plain = |leg: &Leg| {
            let (dsm, min_altitude_km) = (leg.dsm, leg.min_altitude_km);
            *leg == Leg {
                dsm,
                min_altitude_km,
                ..Leg::to(leg.to.clone())
            }
        };
        if let Some(index) = mission.legs.iter().position(|leg| !is_plain(leg)) {
            self.refuse(
                format_args!("legs[{index}]"),
                "has more than a body and an altitude, but a tour chooses its own legs".into(),
            );
        }
        let unheeded = "is given, but a tour's search does not heed it; leave it out";
        let least_speed_km_s = limits.arrival_speed_km_s.map_or(0.0, |(least, _)| least);
        for (field, is_wrong, complaint) in [
            (
                "launch",
                *launch != plain_launch,
                "has a parking orbit or a bound on the launch, but a tour starts in flight; give only its body and its dates",
            ),
            (
                "tour.pump_deg",
                settings.pump_deg.is_some() && !is_at_moon,
                "is given, but the tour starts at the planet; give asymptote_deg instead",
            ),
            (
                "tour.asymptote_deg",
                settings.asymptote_deg.is_some() && is_at_moon,
                "is given, but the tour starts at a moon; give pump_deg instead",
            ),
            (
                "arrival",
                matches!(mission.arrival, Arrival::Entry { .. } | Arrival::Orbit(_)),
                "must be Capture or Flyby at the end of a tour",
            ),
            (
                "fidelity",
                mission.fidelity != Fidelity::Conic,
                "must be conic: a tour is not yet refined to a continuous one",
            ),
            (
                "cost",
                mission.cost != CostWeights::default(),
                "has weights, but a tour costs its Δv and its time; give tour.price_m_s_per_day instead",
            ),
            (
                "limits.max_burn_km_s",
                limits.max_burn_km_s.is_some(),
                "is given, but a tour bounds only its burns between flybys; give tour.max_burn_m_s instead",
            ),
            (
                "limits.min_days_from_encounter",
                limits.min_days_from_encounter.is_some(),
                "is given, but a tour has its own; give tour.min_gap_days instead",
            ),
            (
                "limits.arrival_speed_km_s",
                least_speed_km_s > 0.0,
                "has a least speed, but a tour heeds only the greatest; begin it with 0",
            ),
            ("limits.min_days", limits.min_days.is_some(), unheeded),
            (
                "limits.min_sun_distance_au",
                limits.min_sun_distance_au.is_some(),
                unheeded,
            ),
            (
                "limits.max_phase_angle_deg",
                limits.max_phase_angle_deg.is_some(),
                unheeded,
            ),
            (
                "limits.min_elongation_deg",
                limits.min_elongation_deg.is_some(),
                unheeded,
            ),
            (
                "limits.min_sun_earth_probe_deg",
                limits.min_sun_earth_probe_deg.is_some(),
                unheeded,
            ),
            (
                "limits.latest_arrival",
                limits.latest_arrival.is_some() && mission.is_phase_free(),
                "is given, but a phase-free tour has no dates; give max_days instead",
            ),
            ("goal", mission.goal != Goal::LeastCost, unheeded),
            (
                "flyby_model",
                mission.flyby_model != FlybyModel::default(),
                unheeded,
            ),
            ("companion", mission.companion.is_some(), unheeded),
            (
                "pareto.objectives",
                mission.pareto.is_wanted(),
                "is given, but `sequences` gives a tour's front; leave it out",
            ),
            (
                "spacecraft.launcher",
                !mission.spacecraft.launcher.is_empty(),
                "is given, but a tour starts in flight; give the mass on arrival as mass_kg",
            ),
        ] {
            self.require(field, !is_wrong, || complaint.into());
        }
    }

    /// Whether there is a tour to look for.
    fn tour_reach(&mut self, tour: PosedTour<'_>) {
        let (mission, goal) = (self.mission, tour.goal);
        let lowest = tour
            .first_moon()
            .filter(|first| *first < goal)
            .unwrap_or(goal);
        let range_km = tour.planet().radius_km()..=lowest.orbit().radius_km;
        self.within(
            "limits.min_periapsis_km",
            mission.limits.min_periapsis_km,
            range_km,
        );
        self.require("limits.latest_arrival", tour.longest_days() > 0.0, || {
            "is before the tour starts; it must be after launch.earliest".into()
        });
        let most_km_s = mission
            .limits
            .arrival_speed_km_s
            .map_or(f64::INFINITY, |(_, most)| most);
        let is_there = tour.first_moon() == Some(goal)
            && mission.arrival == Arrival::Flyby
            && tour.vinf_km_s() <= most_km_s;
        self.require("arrival", !is_there, || {
            format!("is a flyby of {goal}, with which the tour starts; ask for an orbit, or for a lower limits.arrival_speed_km_s")
        });
    }
}
