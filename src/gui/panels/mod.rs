//! The panels on the left, which edit the mission and how it is searched.

mod actual;
mod bodies;
mod by_hand;
mod companion;
mod cost;
mod elements;
mod engine;
mod forces;
mod island_graph;
mod island_map;
mod islands;
mod lesson;
mod limits;
mod objectives;
mod options;
pub(crate) mod panel;
mod place;
mod sequences;
mod spacecraft;
mod stays;
mod tour;
mod trajectory;

use super::tabs::PanelKind;
pub(super) use panel::Panel;

/// One of each, in the order of the tabs.
pub(super) fn create_all() -> Vec<Box<dyn Panel>> {
    PanelKind::ALL.iter().copied().map(create).collect()
}

fn create(kind: PanelKind) -> Box<dyn Panel> {
    match kind {
        PanelKind::Trajectory => Box::<trajectory::TrajectoryPanel>::default(),
        PanelKind::Cost => Box::<cost::CostPanel>::default(),
        PanelKind::Spacecraft => Box::<spacecraft::SpacecraftPanel>::default(),
        PanelKind::Forces => Box::<forces::ForcesPanel>::default(),
        PanelKind::Islands => Box::<islands::IslandsPanel>::default(),
        PanelKind::Options => Box::<options::OptionsPanel>::default(),
        PanelKind::Sequences => Box::<sequences::SequencesPanel>::default(),
        PanelKind::Bodies => Box::<bodies::BodiesPanel>::default(),
        PanelKind::ByHand => Box::<by_hand::ByHandPanel>::default(),
        PanelKind::Actual => Box::<actual::ActualPanel>::default(),
    }
}
