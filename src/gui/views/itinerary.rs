//! The itinerary: its cost by term, what it breaks, and every encounter and burn.

use egui::{RichText, ScrollArea, Ui};

use crate::gui::command::Command;
use crate::gui::state::Workspace;
use crate::gui::theme::{self, palette};
use crate::gui::widgets::{
    SheetTable, caution, complaint, empty_state, from_right, note, statistic,
};
use crate::itinerary::Itinerary;
use crate::mission::Term;
use crate::report::itinerary::{Event, events};
use crate::report::prose::{searched, sources, thrust_summary};
use crate::report::text::{self, fidelity_label};
use crate::report::{Export, columns, tours};
use crate::study::tours::planet_reached;
use crate::study::warnings::is_fatal;

/// In a narrower table, the day and the turn make way for the masses.
const WIDTH_FOR_ALL: f32 = 640.0;
/// With less room, the headline leaves the DLA to the Geometry view.
const DLA_WIDTH: f32 = 70.0;
const STALE: &str = "The mission has changed since this result. Run it again.";

pub(crate) fn itinerary(ui: &mut Ui, workspace: &mut Workspace) {
    if let Some(row) = workspace.studies.phase_free_tour() {
        ui.label(
            theme::bold(tours::summary(&row.mission, &row.itinerary))
                .size(15.0)
                .color(palette(ui).accent),
        );
        if workspace.is_design_stale() {
            caution(ui, STALE);
        }
        SheetTable::new(tours::events(&row.itinerary)).show_scrolling(ui);
        return;
    }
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
            Some(summary) => note(ui, summary),
            None => terms(ui, &itinerary),
        }
        next_steps(ui, &itinerary, &lesser, workspace);
        let left_out: &[_] = match itinerary.final_mass_kg {
            None => &[columns::PROPELLANT, columns::MASS],
            Some(_) if width < WIDTH_FOR_ALL => &[columns::DAY, columns::TURN],
            Some(_) => &[],
        };
        let all = Event::all(&itinerary);
        let now_s = workspace.clock.is_set().then(|| workspace.now_s());
        let current = all.iter().position(|event| Some(event.burn.tdb_s) == now_s);
        let table = SheetTable::new(events(&itinerary, "").without(left_out));
        if let Some(index) = table.clickable("Click to set the clock.", current).show(ui) {
            workspace.clock.set(all[index].burn.tdb_s);
        }
        for warning in lesser {
            caution(ui, text::sentence(warning));
        }
        if let Some(bounds) = outcome.as_deref().and_then(searched) {
            note(ui, bounds);
        }
        for line in outcome.as_deref().map_or(Vec::new(), sources) {
            note(ui, line);
        }
    });
}

/// What a designer does with a trajectory, in the usual order.
fn next_steps(ui: &mut Ui, itinerary: &Itinerary, warnings: &[&String], workspace: &mut Workspace) {
    let period = Command::FindLaunchPeriod(Default::default());
    let needs_period = itinerary.centre.is_sun() && workspace.studies.launch_period().is_none();
    let steps = [
        (period, "Launch period", needs_period),
        (Command::Export(Export::Html), "Save a report…", true),
        (
            Command::TourMoons,
            "Tour its moons",
            planet_reached(itinerary).is_some(),
        ),
    ];
    ui.scope(|ui| {
        ui.spacing_mut().interact_size.y = 19.0;
        ui.spacing_mut().button_padding.y = 1.0;
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        ui.horizontal_wrapped(|ui| {
            ui.label(RichText::new("Next:").size(12.0));
            for (command, label, _) in steps.into_iter().filter(|step| step.2) {
                let button = egui::Button::new(RichText::new(label).size(12.0));
                command.add(ui, workspace, button).accessible_name(label);
            }
            ui.add_space(6.0);
            warning_count(ui, warnings);
        });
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
    let dv = format!("{:.3} km/s", itinerary.total_dv_km_s());
    statistic(ui, "Δv", &dv, columns::TOTAL_DV.help);
    if !itinerary.starts_in_flight() {
        let c3 = format!("{:.2} km²/s²", itinerary.launch_c3());
        statistic(
            ui,
            "C3",
            &c3,
            "C3 is the launch energy: the square of the excess speed, v∞. It is negative on an orbit that stays with Earth, as one to the Moon does.",
        );
    }
    let flight = text::duration(itinerary.flight_days());
    statistic(ui, "Flight", &flight, columns::FLIGHT.help);
    if let Some(dla_deg) = itinerary
        .launch_dla_deg()
        .filter(|_| ui.available_width() > DLA_WIDTH)
    {
        statistic(
            ui,
            "DLA",
            &format!("{}°", text::fixed(dla_deg, 1)),
            columns::DLA.help,
        );
    }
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
        caution(ui, STALE);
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

fn terms(ui: &mut Ui, itinerary: &Itinerary) {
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
        });
    });
}
