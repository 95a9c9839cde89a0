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
mod trajectory;

use super::tabs::PanelKind;
pub(super) use panel::Panel;

/// One of each, in the order of the tabs.
pub(super) fn create_all() -> Vec<Box<dyn Panel>> {
    PanelKind::ALL.iter().copied().map(create).collect()
}

fn create(kind: PanelKind) -> Box<dyn Panel> {
    match kind {
        PanelKind::Trajectory => Box::<trajectory::Trajectory>::default(),
        PanelKind::Cost => Box::<cost::Cost>::default(),
        PanelKind::Spacecraft => Box::<spacecraft::Spacecraft>::default(),
        PanelKind::Forces => Box::<forces::Forces>::default(),
        PanelKind::Islands => Box::<islands::Islands>::default(),
        PanelKind::Options => Box::<options::Options>::default(),
        PanelKind::Sequences => Box::<sequences::Sequences>::default(),
        PanelKind::Bodies => Box::<bodies::Bodies>::default(),
        PanelKind::ByHand => Box::<by_hand::ByHand>::default(),
        PanelKind::Actual => Box::<actual::Actual>::default(),
    }
}
