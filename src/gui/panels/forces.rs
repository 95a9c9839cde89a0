//! The fidelity, and the forces that act above the conic one.

use egui::Ui;

use super::panel::{Panel, introduce};
use crate::bodies::{Body, Planet};
use crate::gui::state::Workspace;
use crate::gui::widgets::{Field, Form, Icon, body_switches, note};
use crate::mission::Fidelity;
use crate::report::text::fidelity_label;

#[derive(Default)]
pub(super) struct ForcesPanel;

fn help(fidelity: Fidelity) -> &'static str {
    match fidelity {
        Fidelity::Conic => {
            "Only the central body pulls, and flybys take no time. The fastest, and enough to find the route."
        }
        Fidelity::Perturbed => {
            "Each leg and each flyby is flown under the forces below, and corrected to hit its target."
        }
        Fidelity::Continuous => {
            "One unbroken path through each real periapsis, with every body pulling all the time. Refine makes this from any result."
        }
    }
}

impl Panel for ForcesPanel {
    fn icon(&self) -> Icon {
        Icon::Planet
    }

    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        introduce(
            ui,
            "Fidelity and forces",
            "How much of the real solar system a run takes into account.",
        );
        let (mission, form) = (
            &mut workspace.document.mission,
            Form::new(&workspace.faults, "forces"),
        );
        for fidelity in Fidelity::ALL {
            let (label, meaning) = (fidelity_label(fidelity), help(fidelity));
            ui.radio_value(&mut mission.fidelity, fidelity, label);
            ui.indent(label, |ui| note(ui, meaning));
        }
        Form::new(&workspace.faults, "").mark(ui, "fidelity", "The fidelity");
        if mission.is_cislunar() {
            note(
                ui,
                "Between Earth and the Moon every run ends with a continuous flight, under Earth, the Moon and the Sun. Of the forces below, only oblateness counts.",
            );
        }
        if mission.fidelity == Fidelity::Perturbed {
            let help = "A perturbed evaluation is thousands of times slower than a conic one, and the best basins are nearly always the same.";
            form.choice(
                ui,
                Field::new("", "Search perturbed", "", help),
                &mut mission.perturbed_search,
            );
        }

        Form::heading(ui, "Forces besides the Sun's pull");
        if mission.fidelity == Fidelity::Conic && mission.centre().is_sun() {
            note(
                ui,
                "A conic run ignores these. Refine and the Forces view use them.",
            );
        }
        let forces = &mut mission.forces;
        for (on, label, help) in [
            (
                &mut forces.planets,
                "Planets and the Moon",
                "Their pull all along the way. Jupiter's matters most.",
            ),
            (
                &mut forces.moons,
                "Large moons",
                "The Galilean moons, Titan, the five of Uranus and Triton, during a flyby of their planet.",
            ),
            (
                &mut forces.radiation,
                "Radiation pressure",
                "Sunlight pushes on the spacecraft's area.",
            ),
            (
                &mut forces.j2,
                "Oblateness (J2)",
                "The equatorial bulges of the Sun and of the planet that is passed.",
            ),
            (
                &mut forces.relativity,
                "Relativity",
                "The correction to the Sun's pull that turns Mercury's orbit by 43 seconds of arc a century.",
            ),
            (
                &mut forces.drag,
                "Atmospheric drag",
                "It acts only in a very low flyby.",
            ),
        ] {
            form.switch(ui, Field::new("", label, "", help), on);
        }
        if forces.planets {
            let without: Vec<_> = forces.without.iter().map(Body::name).collect();
            let summary = if without.is_empty() {
                "all".into()
            } else {
                format!("not {}", without.join(", "))
            };
            form.fold(ui, "Which planets pull", &summary, &[], |ui| {
                let pulls = |body: &Body| !forces.without.contains(body);
                if let Some(body) = body_switches(
                    ui,
                    "Pull of",
                    "Whether this body pulls.",
                    Planet::ALL.into_iter(),
                    pulls,
                ) {
                    toggle(&mut forces.without, body);
                }
            });
        }
        form.mark(ui, "without", "The list of planets");
    }
}

/// Takes `body` out of a list that has it, and puts it into one that has not.
pub(super) fn toggle(bodies: &mut Vec<Body>, body: Body) {
    if bodies.contains(&body) {
        bodies.retain(|listed| *listed != body);
    } else {
        bodies.push(body);
        bodies.sort_by_key(Body::planet);
    }
}
