//! The views, which show what was found and change nothing of the mission.

mod alternatives;
mod bodies;
mod budget;
mod compare;
pub(crate) mod convergence;
mod designs;
mod fidelities;
mod flyby;
mod forces;
mod geometry;
mod itinerary;
mod launch_period;
mod map;
mod pareto;
mod population;
mod porkchop;
mod sequences;
mod solar_system;
mod space;
mod speed;
mod thrust;
mod timeline;
mod tisserand;
mod trials;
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
        ViewKind::Map => Box::<map::MapView>::default(),
        ViewKind::Space => Box::<space::SpaceView>::default(),
        ViewKind::Pareto => Box::<pareto::ParetoView>::default(),
        ViewKind::Thrust => Box::<thrust::ThrustView>::default(),
        ViewKind::Porkchop => Box::<porkchop::PorkchopView>::default(),
        ViewKind::Launch => Box::<launch_period::LaunchPeriodView>::default(),
        ViewKind::Budget => Box::<budget::BudgetView>::default(),
        ViewKind::Geometry => Box::<geometry::GeometryView>::default(),
        ViewKind::Speed => Box::<speed::SpeedView>::default(),
        ViewKind::Flyby => Box::<flyby::FlybyView>::default(),
        ViewKind::Tisserand => Box::<tisserand::TisserandView>::default(),
        ViewKind::Forces => Box::<forces::ForcesView>::default(),
        ViewKind::Fidelities => Box::<fidelities::FidelitiesView>::default(),
        ViewKind::Compare => Box::<compare::CompareView>::default(),
        ViewKind::Alternatives => Box::<alternatives::AlternativesView>::default(),
        ViewKind::Sequences => Box::<sequences::SequencesView>::default(),
        ViewKind::Bodies => Box::<bodies::BodiesView>::default(),
        ViewKind::Designs => Box::<designs::DesignsView>::default(),
        ViewKind::Population => Box::<population::PopulationView>::default(),
        ViewKind::Trials => Box::<trials::TrialsView>::default(),
    }
}
