//! The itinerary: its cost by term, what it breaks, and every encounter and burn.

use egui::{RichText, ScrollArea, Ui};

use crate::astro::{DAY_S, Vec3};
use crate::gui::command::Command;
use crate::gui::state::Workspace;
use crate::gui::text::{self, fidelity_label};
use crate::gui::theme::{self, body_ink, ink, palette};
use crate::gui::widgets::{
    Cell, Column, Table, caution, complaint, empty_state, from_right, note, statistic,
};
use crate::itinerary::{Burn, BurnKind, Itinerary};
use crate::mission::Term;
use crate::report::searched;
use crate::report::small_bodies::burns_of_both;
use crate::report::thrust::thrust_summary;
use crate::study::warnings::is_fatal;

const COLUMNS: [Column; 10] = [
    Column::text("Event", "Click a row to set the clock to it."),
    Column::text("Date", "In UTC."),
    Column::number("Day", "Days since the launch."),
    Column::number(
        "v∞ in",
        "The speed relative to the body on the way in, far from it, in km/s.",
    ),
    Column::number(
        "v∞ out",
        "The same on the way out, in km/s. A flyby without a burn leaves it as it was.",
    ),
    Column::number(
        "Altitude, km",
        "The height of the closest point above the surface.",
    ),
    Column::number("Turn", "How far the flyby turns the excess velocity."),
    Column::number("Δv, km/s", "What this event is charged."),
    Column::number("Burnt, kg", "The propellant that this burn takes."),
    Column::number("Mass, kg", "The spacecraft's mass afterwards."),
];
const MASS_COLUMNS: [usize; 2] = [8, 9];
/// The day and the turn, which make way for the masses in a narrow table.
const MINOR_COLUMNS: [usize; 2] = [2, 6];
const WIDTH_FOR_ALL: f32 = 640.0;

fn without<T>(cells: impl IntoIterator<Item = T>, left_out: &[usize]) -> Vec<T> {
    let kept = cells
        .into_iter()
        .enumerate()
        .filter(|(index, _)| !left_out.contains(index));
    kept.map(|(_, cell)| cell).collect()
}

pub(crate) fn itinerary(ui: &mut Ui, workspace: &mut Workspace) {
    let Some(itinerary) = workspace.studies.itinerary() else {
        return empty_state(
            ui,
            "Itinerary",
            "A run lists its dates, speeds and burns here, with what each term adds to the cost.",
            |_| {},
        );
    };
    let outcome = workspace.studies.outcome.clone();
    let warnings = (outcome.as_ref())
        .map(|outcome| outcome.warnings_with(&itinerary, &workspace.options.ephemeris))
        .unwrap_or_default();
    let (fatal, lesser): (Vec<_>, Vec<_>) = warnings.iter().partition(|text| is_fatal(text));
    ui.spacing_mut().item_spacing.y = 3.0;
    ui.horizontal(|ui| {
        from_right(ui, |ui| {
            Command::CopyItinerary.icon_button(ui, workspace);
            ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                ui.shrink_clip_rect(ui.max_rect());
                headline(ui, &itinerary, &fatal);
            });
        });
    });
    let width = ui.available_width() - 6.0;
    ScrollArea::both().auto_shrink(false).show(ui, |ui| {
        ui.set_max_width(width);
        remarks(ui, &itinerary, &fatal, workspace);
        match thrust_summary(&itinerary) {
            Some(summary) => {
                note(ui, summary);
                warning_count(ui, &lesser);
            }
            None => terms(ui, &itinerary, &lesser),
        }
        let left_out = match itinerary.final_mass_kg {
            None => &MASS_COLUMNS[..],
            Some(_) if width < WIDTH_FOR_ALL => &MINOR_COLUMNS,
            Some(_) => &[],
        };
        let columns = &without(COLUMNS, left_out);
        let events: Vec<_> = burns_of_both(&itinerary).collect();
        let rows = events
            .iter()
            .map(|(craft, flight, burn)| without(row(craft, flight, burn), left_out));
        let now_s = workspace.clock.is_set().then(|| workspace.now_s());
        let current = events
            .iter()
            .position(|(.., burn)| Some(burn.tdb_s) == now_s);
        if let Some(index) = Table::new(columns, rows)
            .clickable("Click to set the clock.", current)
            .show(ui)
        {
            workspace.clock.set(events[index].2.tdb_s);
        }
        for warning in lesser {
            caution(ui, text::sentence(warning));
        }
        if let Some(bounds) = outcome.as_deref().and_then(searched) {
            note(ui, bounds);
        }
    });
}

fn headline(ui: &mut Ui, itinerary: &Itinerary, fatal: &[&String]) {
    let verdict = match itinerary
        .final_mass_kg
        .filter(|_| itinerary.terms.iter().any(|term| term.term == Term::Mass))
    {
        Some(mass_kg) => format!("delivers {mass_kg:.1} kg"),
        None => format!("cost {}", text::cost(itinerary.cost)),
    };
    let (verdict, colour) = if !itinerary.is_feasible() {
        (format!("Infeasible, {verdict}"), palette(ui).error)
    } else if fatal.is_empty() {
        (text::sentence(verdict), palette(ui).accent)
    } else {
        (format!("Cannot be flown, {verdict}"), palette(ui).error)
    };
    ui.label(theme::bold(verdict).size(15.0).color(colour))
        .on_hover_text("What the search optimises: the sum of the terms below.");
    ui.add_space(6.0);
    statistic(
        ui,
        "Δv",
        &format!("{:.3} km/s", itinerary.total_dv_km_s()),
        "All burns, with what the launch and the arrival are charged.",
    );
    statistic(
        ui,
        "C3",
        &format!("{:.2} km²/s²", itinerary.launch_c3()),
        "The launch energy: the square of the excess speed.",
    );
    statistic(
        ui,
        "Flight",
        &text::duration(itinerary.flight_days()),
        "From launch to arrival.",
    );
}

/// The warnings themselves follow the table, where a short view may hide them.
fn warning_count(ui: &mut Ui, warnings: &[&String]) {
    let count = match warnings.len() {
        0 => return,
        1 => "1 warning below".to_owned(),
        count => format!("{count} warnings below"),
    };
    let texts: Vec<_> = warnings.iter().map(text::sentence).collect();
    ui.label(RichText::new(count).size(12.0).color(palette(ui).warning))
        .on_hover_text(texts.join("\n\n"));
}

fn remarks(ui: &mut Ui, itinerary: &Itinerary, fatal: &[&String], workspace: &Workspace) {
    if workspace.is_design_stale() {
        caution(
            ui,
            "The mission has changed since this result. Run it again.",
        );
    }
    for violation in &itinerary.violations {
        complaint(ui, text::sentence(violation));
    }
    for violation in itinerary
        .companion
        .iter()
        .flat_map(|flight| &flight.violations)
    {
        complaint(ui, format!("The companion: {violation}"));
    }
    for warning in fatal {
        complaint(ui, *warning);
    }
}

fn terms(ui: &mut Ui, itinerary: &Itinerary, warnings: &[&String]) {
    ui.scope(|ui| {
        ui.spacing_mut().interact_size.y = 15.0;
        ui.spacing_mut().item_spacing = egui::vec2(4.0, 0.0);
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        ui.horizontal_wrapped(|ui| {
            let gap = itinerary.gap.map(|gap| {
                format!(
                    "Its pieces join within {} km and {} km/s.",
                    text::significant(gap.position_km, 2),
                    text::significant(gap.velocity_km_s, 2)
                )
            });
            ui.label(RichText::new(format!("{}:", fidelity_label(itinerary.fidelity))).size(12.0))
                .on_hover_text(format!(
                    "The fidelity of this result. {}",
                    gap.unwrap_or_default()
                ));
            for (index, term) in itinerary.terms.iter().enumerate() {
                let plus = if index == 0 { "" } else { "+ " };
                ui.label(
                    RichText::new(format!(
                        "{plus}{} {}",
                        term.term.label().to_lowercase(),
                        text::cost(term.cost)
                    ))
                    .size(12.0)
                    .weak(),
                )
                .on_hover_text(format!(
                    "{} {} before it is weighted.",
                    text::significant(term.value, 6),
                    term.term.unit()
                ));
            }
            ui.add_space(6.0);
            warning_count(ui, warnings);
        });
    });
}

fn row(craft: &str, itinerary: &Itinerary, burn: &Burn) -> Vec<Cell> {
    let met = match burn.kind {
        BurnKind::Launch => itinerary.encounters.first(),
        _ if burn.kind.is_in_deep_space() => None,
        _ => itinerary.encounters.get(burn.leg + 1),
    };
    let event = match met {
        Some(met) => {
            Cell::from(craft.to_owned() + met.body.name()).with_swatch(body_ink(&met.body))
        }
        None => Cell::from(
            craft.to_owned()
                + match burn.kind {
                    BurnKind::Trim => "Trim",
                    BurnKind::Thrust => "Thrust",
                    _ => "Burn",
                },
        )
        .with_swatch(ink::VERMILION),
    };
    let speed = |vinf: Option<[f64; 3]>| text::fixed(vinf.map(|vinf| Vec3::from(vinf).norm()), 3);
    let turn = met
        .and_then(|met| met.turn_rad())
        .map(|rad| format!("{:.1}°", rad.to_degrees()));
    let figures = [
        text::date(burn.tdb_s),
        text::fixed((burn.tdb_s - itinerary.launch_tdb_s()) / DAY_S, 0),
        speed(met.and_then(|met| met.vinf_in_km_s)),
        speed(met.and_then(|met| met.vinf_out_km_s)),
        text::altitude(met.and_then(|met| met.altitude_km())),
        turn.unwrap_or(text::NONE.into()),
        text::fixed(burn.dv_km_s, 4),
        text::fixed(burn.propellant_kg, 1),
        text::fixed(burn.mass_after_kg, 1),
    ];
    std::iter::once(event)
        .chain(figures.map(Cell::from))
        .collect()
}
