//! A result as tables and sentences.

use super::sheet::{Cell, Sheet};
use super::small_bodies::burns_of_both;
use crate::astro::time::Epoch;
use crate::astro::{DAY_S, Vec3, YEAR_S};
use crate::formats::text::one_line;
use crate::itinerary::{Burn, BurnKind, Itinerary};
use crate::mission::{Bounds, Fidelity, Leg, Limits};
use crate::study::{Ending, Outcome};

/// Everything about a result, to read or to paste.
pub(crate) fn text(outcome: &Outcome) -> String {
    text_with(outcome, &problems(outcome))
}

/// The same for a terminal, on which the broken limits follow as errors.
pub(crate) fn text_before_errors(outcome: &Outcome) -> String {
    let verdict = (!outcome.itinerary.is_feasible())
        .then(|| "Infeasible: this is only the nearest miss.".to_owned());
    let rest = problems(outcome)
        .into_iter()
        .skip(outcome.itinerary.violations.len());
    text_with(outcome, &rest.chain(verdict).collect::<Vec<_>>())
}

fn text_with(outcome: &Outcome, problems: &[String]) -> String {
    let mut paragraphs = vec![
        format!(
            "{}\n{}\n",
            crate::report::title(outcome),
            provenance(outcome)
        ),
        events(outcome).text(),
        terms(&outcome.itinerary).text(),
        summary(&outcome.itinerary) + "\n",
    ];
    paragraphs[3] += &approaches(outcome);
    paragraphs[3].extend(searched(outcome).map(|bounds| bounds + "\n"));
    if !outcome.alternatives.is_empty() {
        paragraphs.push(format!("Alternatives\n{}", alternatives(outcome).text()));
    }
    if !outcome.front.is_empty() {
        paragraphs.push(format!(
            "Pareto front\n{}",
            crate::report::front::front_table(&outcome.front).text()
        ));
    }
    // Last, where a terminal leaves them in sight.
    if !problems.is_empty() {
        paragraphs.push(problems.join("\n") + "\n");
    }
    paragraphs.join("\n")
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
    let gap =
        crate::report::thrust::thrust_summary(itinerary).map_or(gap, |text| format!(" {text}"));
    format!(
        "Launch C3 {:.2} km²/s², total Δv {:.4} km/s, flight time {days:.1} days ({:.2} years){mass}.{gap}",
        itinerary.launch_c3(),
        itinerary.total_dv_km_s(),
        days * DAY_S / YEAR_S
    )
}

/// A line for each spacecraft whose approach the mission limits.
fn approaches(outcome: &Outcome) -> String {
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
    broken
        .chain(companions.map(|violation| format!("Infeasible for the companion: {violation}.")))
        .chain(
            outcome
                .warnings
                .iter()
                .map(|warning| format!("Warning: {}", one_line(warning))),
        )
        .collect()
}

/// A row for each encounter and each burn in deep space.
pub(crate) fn events(outcome: &Outcome) -> Sheet {
    let itinerary = &outcome.itinerary;
    let speed = |velocity: Option<[f64; 3]>| {
        Cell::optional(velocity.map(|velocity| Vec3::from(velocity).norm()), 4)
    };
    let row = |(craft, itinerary, burn): (&str, &Itinerary, Burn)| {
        let encounter = match burn.kind {
            BurnKind::Launch => itinerary.encounters.first(),
            kind if kind.is_in_deep_space() => None,
            _ => itinerary.encounters.get(burn.leg + 1),
        };
        let epoch = Epoch::from_tdb_s(burn.tdb_s);
        [
            Cell::Text(
                craft.to_owned()
                    + if burn.kind == BurnKind::Flyby {
                        "Flyby"
                    } else {
                        burn.kind.label()
                    },
            ),
            encounter.map_or(Cell::Empty, |encounter| Cell::text(&encounter.body)),
            Cell::text(epoch.utc_text()),
            Cell::Number(epoch.jd_tdb(), 5),
            Cell::Number((burn.tdb_s - itinerary.launch_tdb_s()) / DAY_S, 1),
            speed(encounter.and_then(|encounter| encounter.vinf_in_km_s)),
            speed(encounter.and_then(|encounter| encounter.vinf_out_km_s)),
            Cell::optional(encounter.and_then(|encounter| encounter.altitude_km()), 0),
            Cell::optional(
                encounter
                    .and_then(|encounter| encounter.turn_rad())
                    .map(f64::to_degrees),
                1,
            ),
            Cell::Number(burn.dv_km_s, 4),
            Cell::optional(burn.propellant_kg, 1),
            Cell::optional(burn.mass_after_kg, 1),
            Cell::text(crate::report::title(outcome)),
        ]
    };
    let columns = [
        ("event", "Event", ""),
        ("body", "Body", ""),
        ("date_utc", "Date", "UTC"),
        ("jd_tdb", "", ""),
        ("elapsed_days", "Day", ""),
        ("vinf_in_km_s", "v∞ in", "km/s"),
        ("vinf_out_km_s", "v∞ out", "km/s"),
        ("altitude_km", "Altitude", "km"),
        ("turn_deg", "Turn", "deg"),
        ("dv_km_s", "Δv", "km/s"),
        ("propellant_kg", "Propellant", "kg"),
        ("mass_after_kg", "Mass", "kg"),
        ("mission", "", ""),
    ];
    Sheet::new(columns, burns_of_both(itinerary).map(row))
}

/// The cost by term, and its total.
pub(crate) fn terms(itinerary: &Itinerary) -> Sheet {
    let rows = itinerary.terms.iter().map(|term| {
        [
            Cell::text(term.term.label()),
            Cell::Number(term.value, 4),
            Cell::text(term.term.unit()),
            Cell::Number(term.cost, 4),
        ]
    });
    let total = [
        Cell::text("Total"),
        Cell::Empty,
        Cell::Empty,
        Cell::Number(itinerary.cost, 4),
    ];
    Sheet::new(
        [
            ("term", "Term", ""),
            ("value", "Value", ""),
            ("unit", "Unit", ""),
            ("cost", "Cost", ""),
        ],
        rows.chain([total]),
    )
}

/// The best itinerary and its runners-up.
pub(super) fn alternatives(outcome: &Outcome) -> Sheet {
    let all = std::iter::once(&outcome.itinerary).chain(&outcome.alternatives);
    ranking(all.map(|itinerary| (Cell::Empty, itinerary)))
}

/// A row for each of several itineraries, best first, with its route if that differs between them.
pub(crate) fn ranking<'a>(itineraries: impl Iterator<Item = (Cell, &'a Itinerary)>) -> Sheet {
    let date = |tdb_s| Cell::text(Epoch::from_tdb_s(tdb_s).date_text());
    let row = |(rank, (route, itinerary)): (u32, (Cell, &Itinerary))| {
        [
            Cell::Number(rank.into(), 0),
            route,
            Cell::Number(itinerary.cost, 4),
            Cell::Number(itinerary.total_dv_km_s(), 4),
            Cell::Number(itinerary.launch_c3(), 2),
            Cell::Number(itinerary.flight_days(), 1),
            date(itinerary.launch_tdb_s()),
            date(itinerary.arrival_tdb_s()),
            Cell::text(if itinerary.is_feasible() { "yes" } else { "no" }),
        ]
    };
    let columns = [
        ("rank", "Rank", ""),
        ("route", "Route", ""),
        ("cost", "Cost", ""),
        ("total_dv_km_s", "Δv", "km/s"),
        ("launch_c3_km2_s2", "C3", "km²/s²"),
        ("flight_days", "Flight", "days"),
        ("launch_utc", "Launch", "UTC"),
        ("arrival_utc", "Arrival", "UTC"),
        ("feasible", "Feasible", ""),
    ];
    Sheet::new(columns, (1..).zip(itineraries).map(row))
}

/// A row for each fidelity, with the reason in place of an itinerary that could not be had.
pub(crate) fn fidelities<'a>(
    rows: impl Iterator<Item = (Fidelity, Result<&'a Itinerary, &'a String>)>,
) -> Sheet {
    let row = |(fidelity, itinerary): (Fidelity, Result<&Itinerary, &String>)| {
        let number = |value: fn(&Itinerary) -> f64, decimals| {
            Cell::optional(itinerary.ok().map(value), decimals)
        };
        let text = |text: fn(&Itinerary) -> String| {
            itinerary.map_or(Cell::Empty, |itinerary| Cell::Text(text(itinerary)))
        };
        let remark = itinerary.map_or_else(
            |cause| Some(cause.clone()),
            |itinerary| {
                itinerary
                    .violations
                    .first()
                    .map(|violation| format!("infeasible: {violation}"))
            },
        );
        [
            Cell::text(fidelity.name()),
            number(|itinerary| itinerary.cost, 4),
            number(Itinerary::total_dv_km_s, 4),
            number(Itinerary::launch_c3, 2),
            number(Itinerary::flight_days, 1),
            text(|itinerary| Epoch::from_tdb_s(itinerary.launch_tdb_s()).date_text()),
            text(flyby_altitudes),
            remark.map_or(Cell::Empty, Cell::Text),
        ]
    };
    let columns = [
        ("fidelity", "Fidelity", ""),
        ("cost", "Cost", ""),
        ("total_dv_km_s", "Δv", "km/s"),
        ("launch_c3_km2_s2", "C3", "km²/s²"),
        ("flight_days", "Flight", "days"),
        ("launch_utc", "Launch", "UTC"),
        ("flyby_altitudes_km", "Flyby altitudes", "km"),
        ("remark", "Remark", ""),
    ];
    Sheet::new(columns, rows.map(row))
}

fn flyby_altitudes(itinerary: &Itinerary) -> String {
    let flybys = itinerary
        .encounters
        .iter()
        .filter(|encounter| encounter.turn_rad().is_some());
    let altitudes =
        flybys.filter_map(|flyby| Some(format!("{} {:.0}", flyby.body, flyby.altitude_km()?)));
    altitudes.collect::<Vec<_>>().join(", ")
}
