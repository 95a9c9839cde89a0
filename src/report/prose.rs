//! What is said of a result in sentences.

use crate::analysis::Budget;
use crate::astro::time::Epoch;
use crate::astro::{DAY_S, YEAR_S};
use crate::formats::text::one_line;
use crate::itinerary::Itinerary;
use crate::mission::{Bounds, Centre, Fidelity, Leg, Limits, Mission, ThrustModel};
use crate::study::{Ending, Outcome};

/// The mission's name or, failing that, its route, as files give it.
pub(super) fn title(mission: &Mission) -> String {
    match mission.name().trim() {
        "" => Vec::from_iter(mission.bodies().map(|body| body.name())).join("-"),
        name => one_line(name),
    }
}

/// How the result came about.
pub(super) fn provenance(outcome: &Outcome) -> String {
    let start = format!("Fidelity {}", outcome.itinerary.fidelity.name());
    let ending = outcome.ending.text();
    if outcome.ending == Ending::Evaluated {
        return format!("{start}; {ending}.");
    }
    let evidence = outcome
        .evidence()
        .map_or(String::new(), |evidence| format!("; {evidence}"));
    format!(
        "{start}, seed {}, {} evaluations; {ending}{evidence}.",
        outcome.seed, outcome.evaluations
    )
}

/// A line for the kernels that were loaded, and one for each small body.
pub(crate) fn sources(outcome: &Outcome) -> Vec<String> {
    let kernels = outcome.provenance.kernels.iter().flatten();
    let names = Vec::from_iter(kernels.map(|kernel| kernel.name.as_str())).join(", ");
    let bodies = (outcome.provenance.sources.iter())
        .map(|one| format!("{} is placed by {}.", one.body, one.source));
    ((!names.is_empty())
        .then(|| format!("Kernels: {names}."))
        .into_iter())
    .chain(bodies)
    .map(|line| one_line(&line))
    .collect()
}

/// The box that was searched, unless it is a single point.
pub(crate) fn searched(outcome: &Outcome) -> Option<String> {
    let mission = &outcome.mission;
    let bounds = outcome
        .bounds
        .as_ref()
        .filter(|bounds| !bounds.is_a_point())?;
    let moment = |tdb_s: f64| {
        let text = Epoch::from_tdb_s(tdb_s).utc_text();
        text.strip_suffix(":00").unwrap_or(&text).to_owned()
    };
    let mut text = format!(
        "Bounds searched: launch from {} to {} UTC; {}",
        moment(bounds.launch_tdb_s.0),
        moment(bounds.launch_tdb_s.1),
        leg_ranges(&mission.legs, bounds)
    );
    if let Some(latest) = mission.limits.latest_arrival {
        text += &format!("; arrival by {} UTC", moment(latest.tdb_s()));
    }
    if let (Some(companion), Some(bounds)) = (&mission.companion, &bounds.companion) {
        text += &format!(
            "; for the companion, {}",
            leg_ranges(&companion.legs, bounds)
        );
    }
    Some(text + ".")
}

fn leg_ranges(legs: &[Leg], bounds: &Bounds) -> String {
    let range = |(leg, (least, most)): (&Leg, &(f64, f64))| {
        let [least, most] = [least, most].map(|days| (days * 100.0).round() / 100.0);
        let (role, body) = (
            if leg.stay.is_some() { "at" } else { "to" },
            one_line(leg.to.name()),
        );
        let origin = if leg.days.is_none() { " (default)" } else { "" };
        format!("{least}–{most} days {role} {body}{origin}")
    };
    let ranges: Vec<_> = legs.iter().zip(&bounds.leg_days).map(range).collect();
    ranges.join(", ")
}

pub(super) fn summary(itinerary: &Itinerary) -> String {
    let days = itinerary.flight_days();
    let mass = itinerary.final_mass_kg.map_or(String::new(), |mass_kg| {
        format!(", delivered mass {mass_kg:.1} kg")
    });
    let gap = itinerary.gap.map_or(String::new(), |gap| {
        format!(
            " Arcs join within {:.1e} km and {:.1e} km/s.",
            gap.position_km, gap.velocity_km_s
        )
    });
    let orbit = final_orbit(itinerary).map_or(String::new(), |text| format!(" {text}"));
    let gap = thrust_summary(itinerary).map_or(gap, |text| format!(" {text}"));
    let asymptote = itinerary.launch_dla_deg().zip(itinerary.launch_rla_deg());
    let asymptote = asymptote.map_or(String::new(), |(dla, rla)| {
        format!(", DLA {dla:.2}°, RLA {rla:.2}°")
    });
    let parked = (itinerary.parking_inclination_deg()).map_or(String::new(), |angle_deg| {
        format!(", from a parking orbit inclined {angle_deg:.2}°")
    });
    let span = match itinerary.centre {
        Centre::Sun => format!("({:.2} years)", days * DAY_S / YEAR_S),
        centre => format!("about {centre}"),
    };
    let start = match itinerary.starts_in_flight() {
        true => "Total".to_owned(),
        false => format!(
            "Launch C3 {:.2} km²/s²{asymptote}{parked}, total",
            itinerary.launch_c3()
        ),
    };
    format!(
        "{start} Δv {:.4} km/s, flight time {days:.1} days {span}{mass}.{orbit}{gap}",
        itinerary.total_dv_km_s(),
    )
}

pub(crate) fn final_orbit(itinerary: &Itinerary) -> Option<String> {
    let orbit = itinerary.final_orbit()?;
    let size = match orbit.is_bound() {
        true => format!(
            "aphelion {:.4} AU, period {:.1} days",
            orbit.aphelion_au, orbit.period_days
        ),
        false => "escaping the Sun".into(),
    };
    Some(format!(
        "Final orbit: perihelion {:.4} AU, {size}, inclination {:.2}° to the ecliptic.",
        orbit.perihelion_au, orbit.inclination_deg
    ))
}

/// A line for each spacecraft whose approach the mission limits.
pub(super) fn approaches(outcome: &Outcome) -> String {
    let companion = outcome
        .mission
        .companion
        .as_ref()
        .zip(outcome.itinerary.companion.as_deref());
    let line = |(limits, flight): (&Limits, &Itinerary)| {
        let arrival = flight
            .encounters
            .last()
            .filter(|_| limits.bound_the_approach())?;
        Some(format!(
            "{} is approached at a phase angle of {:.1}°, and is then {:.1}° from the Sun as seen from Earth.\n",
            one_line(arrival.body.name()),
            arrival.phase_angle_deg()?,
            arrival.elongation_deg()
        ))
    };
    let flights = std::iter::once((&outcome.mission.limits, &outcome.itinerary));
    flights
        .chain(companion.map(|(companion, flight)| (&companion.limits, flight)))
        .filter_map(line)
        .collect()
}

/// The broken limits, then the warnings.
pub(super) fn problems(outcome: &Outcome) -> Vec<String> {
    let broken = outcome
        .itinerary
        .violations
        .iter()
        .map(|violation| format!("Infeasible: {violation}."));
    let companions = outcome
        .itinerary
        .companion
        .iter()
        .flat_map(|flight| &flight.violations);
    let (mission, itinerary) = (&outcome.mission, &outcome.itinerary);
    let shortfalls = Budget::of(mission, itinerary).shortfalls(mission, itinerary);
    broken
        .chain(companions.map(|violation| format!("Infeasible for the companion: {violation}.")))
        .chain(
            outcome
                .warnings
                .iter()
                .chain(&shortfalls)
                .map(|warning| format!("Warning: {}", one_line(warning))),
        )
        .collect()
}

/// Which model made the result, and how well it joins up.
pub(crate) fn thrust_summary(itinerary: &Itinerary) -> Option<String> {
    let history = itinerary.thrust.as_ref()?;
    let count = history.segments.len();
    Some(match (history.model, itinerary.gap) {
        (ThrustModel::Estimate, _) => {
            "This is an estimate from exponential sinusoids, not an optimised trajectory.".into()
        }
        (ThrustModel::Continuous, Some(gap)) => {
            // The first release reported the mass of the impulses.
            let own_kg =
                Some(history.final_mass_kg).filter(|kg| Some(*kg) != itinerary.final_mass_kg);
            format!(
                "Integrated as continuous thrust{}, its {count} segments {}join within {:.3} km and {:.6} m/s.",
                if itinerary.fidelity == Fidelity::Conic {
                    ""
                } else {
                    " under all the forces"
                },
                own_kg.map_or_else(String::new, |kg| format!("deliver {kg:.1} kg and ")),
                gap.position_km,
                gap.velocity_km_s * 1e3
            )
        }
        _ => format!("The thrust is {count} Sims-Flanagan impulses; it has not been integrated."),
    })
}
