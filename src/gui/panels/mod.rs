//! The panels on the left, which edit the mission and how it is searched.

mod actual;
mod bodies;
mod by_hand;
mod cost;
mod elements;
mod engine;
mod forces;
mod island_graph;
mod island_map;
mod islands;
mod limits;
mod objectives;
mod options;
mod place;
mod sequences;
mod spacecraft;
mod trajectory;
mod visits;

use egui::Ui;

use super::state::Workspace;
use super::tabs::tabs;
use super::widgets::{Icon, note};
pub(super) use forces::fidelity_label;

pub(super) trait Panel {
    fn icon(&self) -> Icon;
    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace);
}

tabs!(PanelKind of Panel {
    Trajectory(trajectory::Trajectory), "Trajectory", "The route: launch window, flybys, leg times, arrival and limits.";
    Cost(cost::Cost), "Cost", "What matters: the weight of each term of the cost.";
    Spacecraft(spacecraft::Spacecraft), "Spacecraft", "Mass, engine and launcher, to count propellant.";
    Forces(forces::Forces), "Forces", "How faithfully the flight is modelled, and which forces act.";
    Islands(islands::Islands), "Islands", "The search: its effort, its islands and who sends migrants to whom.";
    Options(options::Options), "Options", "The algorithm that each island runs, and its options.";
    Sequences(sequences::Sequences), "Sequences", "Let the search choose the flyby planets and their order.";
    Bodies(bodies::Bodies), "Bodies", "Catalogues of asteroids and comets, and a scan of them for the easiest target.";
    ByHand(by_hand::ByHand), "By hand", "Drag the encounter dates yourself and watch the trajectory follow.";
    Actual(actual::Actual), "Actual", "Missions that really flew, and other paths to draw beside the design.";
});

impl PanelKind {
    /// The panel in which a field of the mission is edited.
    pub(super) fn of_field(field: &str) -> Self {
        let parts: Vec<_> = field.split(['.', '[']).collect();
        match parts[..] {
            ["cost" | "pareto", ..] | ["legs", _, "cost", ..] => Self::Cost,
            ["spacecraft" | "low_thrust", ..] => Self::Spacecraft,
            ["forces", ..] => Self::Forces,
            ["search", "islands", _, setting, ..] if setting != "position" => Self::Options,
            ["search", ..] => Self::Islands,
            ["sequences", ..] => Self::Sequences,
            _ => Self::Trajectory,
        }
    }
}

/// A panel's title, and a sentence on what it is for.
fn introduce(ui: &mut Ui, title: &str, purpose: &str) {
    ui.heading(title);
    note(ui, purpose);
    ui.add_space(4.0);
}
