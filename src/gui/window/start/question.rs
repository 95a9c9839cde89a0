//! The five questions of a new mission.

use egui::{Button, RichText, Ui, vec2};

use crate::bodies::{Body, Planet};
use crate::gui::command::Command;
use crate::gui::state::Workspace;
use crate::gui::theme::{self, palette};
use crate::gui::widgets::{
    Icon, body_drop_down, complaint, drop_down, note, number_edit, primary_button,
};
use crate::mission::launcher::ROCKETS;
use crate::plot::ink;
use crate::report::text;
use crate::study::question::{Answer, FLIGHT_YEARS, Purpose, Question, WrongAnswer, YEARS};

const PLANETS: [Planet; 9] = {
    use Planet::{Jupiter, Mars, Mercury, Moon, Neptune, Pluto, Saturn, Uranus, Venus};
    [
        Mercury, Venus, Moon, Mars, Jupiter, Saturn, Uranus, Neptune, Pluto,
    ]
};
const CHOICE_HEIGHT: f32 = 26.0;

pub(super) fn show(ui: &mut Ui, question: &mut Question, workspace: &mut Workspace) {
    theme::card(ui).inner_margin(16).show(ui, |ui| {
        ui.take_available_width();
        ui.label(theme::bold("Design a mission").size(19.0));
        let wrong = (question.mission(&workspace.options.ephemeris).err()).unwrap_or_default();
        let asked = question.clone();
        ask(ui, "Where to?", &wrong, Answer::Destination, |ui| {
            destination(ui, question)
        });
        ask(ui, "To do what there?", &wrong, Answer::Purpose, |ui| {
            purpose(ui, question)
        });
        ask(ui, "When?", &wrong, Answer::LaunchYears, |ui| {
            launch_years(ui, question)
        });
        ask(ui, "On which launcher?", &wrong, Answer::Mass, |ui| {
            launcher(ui, question)
        });
        ask(ui, "In how long?", &wrong, Answer::FlightYears, |ui| {
            flight_years(ui, question)
        });
        ui.add_space(12.0);
        go(ui, question, wrong.is_empty(), workspace);
        if *question != asked {
            ui.request_repaint();
        }
    });
    ui.add_space(4.0);
    ui.horizontal(|ui| {
        ui.weak("Or fill in the panels yourself:");
        for command in [Command::NewTransfer, Command::NewTour] {
            let label = RichText::new(command.label()).color(palette(ui).accent);
            command.add(ui, workspace, Button::new(label).frame_when_inactive(false));
        }
    });
}

fn ask(
    ui: &mut Ui,
    title: &str,
    wrong: &[WrongAnswer],
    answer: Answer,
    rows: impl FnOnce(&mut Ui),
) {
    ui.add_space(12.0);
    ui.label(theme::bold(title));
    // Complaints come and go above it, and a field must keep the focus.
    let scope = egui::UiBuilder::new().scope_id(ui.make_persistent_id(title));
    ui.scope_builder(scope, rows);
    let subject = match answer {
        Answer::Destination => "The destination",
        Answer::Purpose => "The purpose",
        Answer::LaunchYears => "The launch",
        Answer::Mass => "The mass",
        Answer::FlightYears => "The flight",
    };
    for wrong in wrong.iter().filter(|wrong| wrong.answer == answer) {
        complaint(ui, format!("{subject} {}.", wrong.complaint));
    }
}

fn destination(ui: &mut Ui, question: &mut Question) {
    ui.spacing_mut().item_spacing = vec2(4.0, 4.0);
    ui.spacing_mut().button_padding.x = 4.0;
    let size = vec2((ui.available_width() - 17.0) / 5.0, CHOICE_HEIGHT);
    let mut chosen = question.destination.clone();
    for row in PLANETS.chunks(5) {
        ui.horizontal(|ui| {
            for body in row.iter().copied().map(Body::from) {
                let colour = theme::on_screen(ui, ink::of_body(&body));
                let dot = egui::Atom::paint(vec2(9.0, 9.0), move |ui, place| {
                    ui.painter().circle_filled(place.rect.center(), 4.5, colour);
                });
                let button = Button::new((dot, body.name())).selected(body == chosen);
                let button = ui.add(button.min_size(size));
                if button.accessible_name(format!("Go to {body}")).clicked() {
                    chosen = body;
                }
            }
        });
    }
    ui.horizontal(|ui| {
        ui.weak("or any moon, asteroid or comet");
        ui.add_space(4.0);
        let help =
            "Type a name, a number or a designation. File > Open a catalogue adds more bodies.";
        body_drop_down(ui, "Destination", help, ui.available_width(), &mut chosen);
    });
    if chosen != question.destination {
        question.go_to(chosen);
    }
}

fn purpose(ui: &mut Ui, question: &mut Question) {
    ui.spacing_mut().item_spacing.x = 4.0;
    let size = vec2((ui.available_width() - 9.0) / 3.0, CHOICE_HEIGHT);
    ui.horizontal(|ui| {
        for purpose in Purpose::ALL {
            let (label, help) = match purpose {
                Purpose::Orbit if question.destination.small().is_some() => ("Stop beside it", "A rendezvous: the spacecraft cancels its whole speed relative to the body."),
                Purpose::Orbit => ("Orbit it", "One burn at periapsis brakes into an orbit. The slower the arrival, the smaller that burn."),
                Purpose::Flyby if question.is_lunar() => ("Round it and home", "A free return: the Moon turns the spacecraft back into Earth's atmosphere."),
                Purpose::Flyby => ("Fly past it", "The arrival costs nothing, so the time of flight is counted in the cost too."),
                Purpose::Entry => ("Probe or land", "The spacecraft enters the atmosphere, and brakes on its heat shield. The time of flight is counted in the cost too."),
            };
            let button = Button::new(label).selected(purpose == question.purpose);
            let button = ui
                .add_enabled(purpose.suits(&question.destination), button.min_size(size))
                .on_hover_text(help)
                .on_disabled_hover_text(format!("Not at {}.", question.destination));
            if button.clicked() {
                question.purpose = purpose;
            }
        }
    });
}

fn launch_years(ui: &mut Ui, question: &mut Question) {
    let help = "The planets line up for Mars every 26 months, and for Jupiter every 13. More years make a longer search.";
    let range = f64::from(*YEARS.start())..=f64::from(*YEARS.end());
    let year = |ui: &mut Ui, name, year: &mut i32| {
        let edit = number_edit(ui, 56.0, year, range.clone());
        edit.accessible_name(name).on_hover_text(help).changed()
    };
    let is_lunar = question.is_lunar();
    let (first, last) = &mut question.launch_years;
    ui.horizontal(|ui| {
        ui.label(if is_lunar {
            "Launch in January"
        } else {
            "Launch from"
        });
        let more_years = last.saturating_sub(*first);
        if year(ui, "First year of launch", first) {
            *last = first.saturating_add(more_years.max(0));
        }
        if is_lunar {
            ui.weak("Every month has its opportunities.");
        } else {
            ui.label("to the end of");
            year(ui, "Last year of launch", last);
        }
    });
}

fn launcher(ui: &mut Ui, question: &mut Question) {
    ui.horizontal(|ui| {
        let help = "The faster a launcher must throw, the less it can. Its curve gives planning figures.";
        let names = ROCKETS.iter().map(|rocket| rocket.name);
        if let Some(index) = drop_down(ui, "Launcher", help, 270.0, question.rocket.name, names) {
            question.rocket = &ROCKETS[index];
        }
        ui.label("with");
        let mut mass_kg = question.wet_mass_kg();
        number_edit(ui, 60.0, &mut mass_kg, 1.0..=20_000.0)
            .accessible_name("Mass of the spacecraft")
            .on_hover_text("With full tanks. New Horizons had 480 kg, Juno 3600 and Cassini 5700. A lighter spacecraft can take faster routes.");
        if mass_kg != question.wet_mass_kg() {
            question.mass_kg = Some(mass_kg);
        }
        ui.weak("kg");
    });
    if let Some(c3) = question.most_c3().filter(|_| !question.is_lunar()) {
        note(
            ui,
            format!("It can give this spacecraft a launch energy, C3, of up to {c3} km²/s²."),
        );
    }
}

fn flight_years(ui: &mut Ui, question: &mut Question) {
    ui.horizontal(|ui| {
        if question.is_lunar() {
            return drop(ui.weak("In a few days: the search chooses how many."));
        }
        ui.label("Arrive within");
        let mut years = question.most_years();
        number_edit(ui, 56.0, &mut years, FLIGHT_YEARS)
            .accessible_name("Longest flight")
            .on_hover_text("Flybys trade time for propellant, so the cheapest routes use all the time that you allow. The map also shows the faster ones.");
        if years != question.most_years() {
            question.flight_years = Some(years);
        }
        if question.flight_years.is_none() {
            let target = text::shortened(question.target().name(), 14);
            return drop(ui.weak(format!("years, as is usual for {target}")));
        }
        ui.weak("years");
        if ui.button("Use the usual time").clicked() {
            question.flight_years = None;
        }
    });
}

fn go(ui: &mut Ui, question: &Question, is_answered: bool, workspace: &mut Workspace) {
    let (label, outlook) = match question.destination.satellite() {
        _ if question.is_lunar() => (
            "Find the flight",
            "It is flown under the pull of Earth, the Moon and the Sun.".into(),
        ),
        Some(moon) => (
            "Find the routes",
            format!(
                "These are the routes to {}. Click one, and “Tour its moons” goes on to {moon}.",
                moon.planet()
            ),
        ),
        None => (
            "Find the routes",
            "Every order of flybys is tried. A click on the map gives a design.".into(),
        ),
    };
    ui.spacing_mut().button_padding.x = 16.0;
    let button = primary_button(ui, Some(Icon::Play), label);
    let button = ui.add_enabled(is_answered, button.min_size(vec2(0.0, 32.0)));
    if button
        .on_disabled_hover_text("First mend the answers that are marked.")
        .clicked()
        && let Ok(mission) = question.mission(&workspace.options.ephemeris)
    {
        workspace.send(Command::Explore(Box::new(mission)));
    }
    note(ui, outlook);
}
