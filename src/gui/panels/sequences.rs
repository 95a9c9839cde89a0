//! What a search for the flyby sequence may try.

use egui::Ui;

use super::forces::toggle;
use super::panel::{Panel, introduce};
use crate::gui::command::Command;
use crate::gui::state::Workspace;
use crate::gui::theme;
use crate::gui::widgets::{Field, Form, Icon, body_switches, complaint, destinations, note};
use crate::mission::{MAX_REVS, MAX_SEQUENCE_FLYBYS};
use crate::report::text;
use crate::study::sequences;

#[derive(Default)]
pub(super) struct SequencesPanel;

impl Panel for SequencesPanel {
    fn icon(&self) -> Icon {
        Icon::List
    }

    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        if workspace.document.mission.tour.is_some() {
            let purpose = "The search of a moon tour chooses its flybys, and lists the front of Δv against time. Its moons and its limits are in the Trajectory panel.";
            introduce(ui, "Sequence search", purpose);
            return Command::SearchSequences.primary_button(ui, workspace);
        }
        let mission = &mut workspace.document.mission;
        let (origin, target) = (mission.launch.body.name(), mission.target().name());
        introduce(
            ui,
            "Sequence search",
            &format!(
                "Ranks the ways from {origin} to {target}. The launch window, arrival, cost and limits are those of the other panels."
            ),
        );
        let mut via = mission.flyby_bodies();
        let (search, form) = (
            &mut mission.sequences,
            Form::new(&workspace.faults, "sequences"),
        );

        ui.label("Planets that may be passed");
        let help = "Each planet may be passed any number of times. Until you choose, they are those that could help.";
        if let Some(body) =
            body_switches(ui, "Via", help, destinations(), |body| via.contains(body))
        {
            toggle(&mut via, body);
            search.via = Some(via);
        }
        form.mark(ui, "via", "The list of planets");
        let flybys = Field::new(
            "max_flybys",
            "Most flybys",
            "",
            "All sequences share one graph of dated legs, so more flybys take little more time.",
        );
        form.number(
            ui,
            flybys.dragged_in(0.0..=MAX_SEQUENCE_FLYBYS as f64),
            &mut search.max_flybys,
        );
        form.fold(ui, "Legs and refinement", "", &["leg_days", "max_revs", "inner_revs", "refine"], |ui| {
            form.optional(ui, Field::new("leg_days", "Time of every leg", "days", "Unticked, each leg gets the default for its two planets."), &mut search.leg_days, (50.0, 1500.0), "each leg's default");
            let revolutions = Field::new("max_revs", "Turns on a return", "", "The most whole turns about the Sun on a leg that comes back to the same planet.");
            form.optional(ui, revolutions.dragged_in(0.0..=MAX_REVS.into()), &mut search.max_revs, 2, "2, or 7 near the Sun");
            let inner = Field::new("inner_revs", "Turns, inner legs", "", "The most whole turns about the Sun on a leg between two inner planets. Mercury needs some.");
            form.number(ui, inner.dragged_in(0.0..=MAX_REVS.into()), &mut search.inner_revs);
            let refine = Field::new("refine", "Retry with DSMs", "best", "This many of the best routes are tried with a DSM on each leg. With 0, every route is an MGA, or multiple gravity assist, which only coasts from planet to planet.");
            form.number(ui, refine.dragged_in(0.0..=100.0), &mut search.refine);
        });

        ui.add_space(6.0);
        let count = workspace
            .faults
            .is_empty()
            .then(|| sequences::count(mission));
        ui.horizontal(|ui| {
            Command::SearchSequences.primary_button(ui, workspace);
            if let Some(count) = count {
                ui.label(theme::bold(format!(
                    "{} sequences",
                    text::grouped(count as f64)
                )));
            }
        });
        if let Err(refusal) = workspace.document.mission.validate_for_sequences() {
            complaint(ui, refusal.to_string());
        } else {
            note(ui, "The map fills as it runs. Stop keeps what it has.");
        }
    }
}
