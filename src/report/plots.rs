//! The plots of a result that are exported by name. The window draws the same figures.

use super::solar_system::{Side, SolarSystem};
use super::thrust::ThrustProfile;
use super::{convergence, forces, front, geometry, profiles, prose};
use crate::analysis::{Backdrop, Design, MapAxes, Scene, force_history};
use crate::bodies::Ephemeris;
use crate::formats::FileError;
use crate::plot::Figure;
use crate::study::Outcome;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Plot {
    Path,
    Side,
    Distance,
    Speed,
    Cost,
    Forces,
    Throttle,
    Mass,
    Power,
    Front,
    Inner,
    Range,
    Conjunctions,
    Rotating,
    Spread,
}

impl Plot {
    pub(crate) const ALL: [Self; 15] = [
        Self::Path,
        Self::Side,
        Self::Distance,
        Self::Speed,
        Self::Cost,
        Self::Forces,
        Self::Throttle,
        Self::Mass,
        Self::Power,
        Self::Front,
        Self::Inner,
        Self::Range,
        Self::Conjunctions,
        Self::Rotating,
        Self::Spread,
    ];

    /// Its name on the command line, and what it shows.
    pub(crate) fn texts(self) -> (&'static str, &'static str) {
        match self {
            Self::Path => ("path", "from the north"),
            Self::Side => ("side", "edge on"),
            Self::Distance => ("distance", "distance from the centre"),
            Self::Speed => ("speed", "speed about the centre"),
            Self::Cost => ("cost", "best cost by generation"),
            Self::Spread => ("spread", "the same with the mean and the worst"),
            Self::Forces => ("forces", "size of each force"),
            Self::Throttle => ("throttle", "throttle of the engine"),
            Self::Mass => ("mass", "mass of the spacecraft"),
            Self::Power => ("power", "power on board"),
            Self::Front => ("front", "Pareto front"),
            Self::Inner => ("inner", "the inner part of a tour that goes far out"),
            Self::Range => ("range", "distance from Earth"),
            Self::Conjunctions => ("conjunctions", "Sun-Earth-probe angle"),
            Self::Rotating => ("rotating", "in the frame that turns with a moon"),
        }
    }

    pub(crate) fn figure(
        self,
        outcome: &Outcome,
        ephemeris: &Ephemeris,
    ) -> Result<Figure, FileError> {
        let (mission, itinerary) = (&outcome.mission, &outcome.itinerary);
        let scene = || scene_of(outcome, ephemeris);
        let map = |side, axes| -> Result<Figure, FileError> {
            let (scene, mut orbits) = (
                scene()?,
                Backdrop::of_design(mission, itinerary).outlines(ephemeris),
            );
            // Seen edge on, the orbits that are not visited would only cross the path.
            if matches!(side, Side::Edge) {
                orbits.retain(|orbit| mission.bodies().any(|body| *body == orbit.body));
            }
            let system = SolarSystem {
                axes,
                ..SolarSystem::of(&scene, &orbits)
            };
            Ok(system.map(side, Figure::units_per_page_point))
        };
        let inertial = MapAxes::inertial(itinerary.centre);
        let figure = match self {
            Self::Path => Some(map(Side::North, inertial)?),
            Self::Side => Some(map(Side::Edge, inertial)?),
            Self::Rotating => {
                (MapAxes::rotating(mission).map(|axes| map(Side::North, axes))).transpose()?
            }
            Self::Distance => Some(profiles::distance(&scene()?)),
            Self::Speed => Some(profiles::speed(&scene()?)),
            Self::Cost => Some(convergence::best(&outcome.history.overall)),
            Self::Spread => Some(convergence::spread(&outcome.history.overall)),
            Self::Forces => {
                let curves = force_history(mission, ephemeris, itinerary).map_err(unflyable)?;
                Some(forces::figure(&curves))
            }
            Self::Throttle => ThrustProfile::Throttle.figure(itinerary),
            Self::Mass => ThrustProfile::Mass.figure(itinerary),
            Self::Power => ThrustProfile::Power.figure(itinerary),
            Self::Inner => {
                let (scene, orbits) = (
                    scene()?,
                    Backdrop::of_design(mission, itinerary).outlines(ephemeris),
                );
                let system = SolarSystem::of(&scene, &orbits);
                let inner = system.inner_map(Figure::units_per_page_point);
                inner.or_else(|| Some(system.map(Side::North, Figure::units_per_page_point)))
            }
            Self::Range => Some(geometry::range_figure(&scene()?)),
            Self::Conjunctions => Some(geometry::angle_figure(&scene()?)),
            Self::Front => front::figure(&mission.pareto.objectives, &outcome.front),
        };
        let mut figure = figure.ok_or_else(|| lacking(self.texts().0))?;
        figure.title = format!("{:.60}: {}", prose::title(mission), figure.title);
        Ok(figure)
    }
}

pub(super) fn scene_of(outcome: &Outcome, ephemeris: &Ephemeris) -> Result<Scene, FileError> {
    Scene::of(
        &Design::new(&outcome.mission, &outcome.itinerary),
        ephemeris,
    )
    .map_err(unflyable)
}

pub(super) fn lacking(what: &str) -> FileError {
    let need = match what {
        "front" => "pareto.objectives",
        "rotating" => "a planet for its centre",
        "power" => "a low-thrust leg and a solar or nuclear engine",
        _ => "a leg with low_thrust: true",
    };
    let what = what.replace("rotating", "rotating frame");
    FileError::because(format!(
        "the result has no {what} to show; its mission would need {need}"
    ))
}

pub(super) fn unflyable(cause: impl std::fmt::Display) -> FileError {
    FileError::because(format!("the result cannot be flown again: {cause}"))
}
