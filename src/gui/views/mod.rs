//! The views, which show what was found and change nothing of the mission.

mod alternatives;
mod bodies;
mod compare;
pub(crate) mod convergence;
mod fidelities;
mod flyby;
mod forces;
mod itinerary;
mod map;
mod pareto;
mod porkchop;
mod sequences;
mod solar_system;
mod space;
mod speed;
mod thrust;
mod timeline;
mod tisserand;
pub(crate) mod view;

use super::tabs::ViewKind;
pub(super) use convergence::Convergence;
pub(super) use itinerary::itinerary;
pub(super) use timeline::timeline;
pub(super) use view::View;

/// One of each, in the order of the tabs.
pub(super) fn create_all() -> Vec<Box<dyn View>> {
    ViewKind::ALL.iter().copied().map(create).collect()
}

fn create(kind: ViewKind) -> Box<dyn View> {
    match kind {
        ViewKind::Map => Box::<map::Map>::default(),
        ViewKind::Space => Box::<space::Space>::default(),
        ViewKind::Pareto => Box::<pareto::Pareto>::default(),
        ViewKind::Thrust => Box::<thrust::Thrust>::default(),
        ViewKind::Porkchop => Box::<porkchop::Porkchop>::default(),
        ViewKind::Speed => Box::<speed::Speed>::default(),
        ViewKind::Flyby => Box::<flyby::Flyby>::default(),
        ViewKind::Tisserand => Box::<tisserand::Tisserand>::default(),
        ViewKind::Forces => Box::<forces::Forces>::default(),
        ViewKind::Fidelities => Box::<fidelities::Fidelities>::default(),
        ViewKind::Compare => Box::<compare::Compare>::default(),
        ViewKind::Alternatives => Box::<alternatives::Alternatives>::default(),
        ViewKind::Sequences => Box::<sequences::Sequences>::default(),
        ViewKind::Bodies => Box::<bodies::Bodies>::default(),
    }
}
