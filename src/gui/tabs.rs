//! The names of the panels and the views, for those who turn to one without knowing how it is drawn.

use crate::mission::Mission;

/// Each line gives a variant, its title and its tooltip.
macro_rules! tabs {
    ($kind:ident { $($variant:ident, $title:literal, $help:literal;)+ }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
        pub(crate) enum $kind {
            $($variant,)+
        }

        impl $kind {
            pub(super) const ALL: &[Self] = &[$(Self::$variant,)+];

            pub(super) fn title(self) -> &'static str {
                match self {
                    $(Self::$variant => $title,)+
                }
            }

            pub(super) fn help(self) -> &'static str {
                match self {
                    $(Self::$variant => $help,)+
                }
            }
        }
    };
}

tabs!(ViewKind {
    Map, "2D", "The path from above the plane of Earth's orbit, or that of a planet's moons.";
    Space, "3D", "The path from any side. Follow a body and zoom in to its flyby.";
    Speed, "Speed", "Speed and energy about the centre against time: what each flyby gives.";
    Flyby, "Flyby", "One flyby from close by: its hyperbola, its velocities and its B-plane.";
    Tisserand, "Tisserand", "The orbits of the tour, and the curves along which flybys move them.";
    Thrust, "Thrust", "The electric engine's throttle, the mass and the power against time.";
    Sequences, "Sequences", "The map of routes, by their flybys, launch dates and flight times. A click opens one.";
    Porkchop, "Porkchop", "The cost of a direct transfer by its launch and arrival dates. A click takes one.";
    Alternatives, "Alternatives", "The best trajectories with other launch dates, and the next opportunity.";
    Pareto, "Pareto", "The trade-off between the objectives. A click on a point shows its trajectory.";
    Bodies, "Bodies", "The ranking of a scan, and the asteroids and comets that pass near the design.";
    Launch, "Launch", "The launch period: each day optimised, with its C3, DLA and Δv. A click opens a day.";
    Budget, "Budget", "Δv and mass with your margins, the launcher's margin, and the distance to each limit.";
    Geometry, "Geometry", "The aim point at each body, and the range, light time and conjunctions seen from Earth.";
    Forces, "Forces", "The size of each force along the way, and how far a conic would miss.";
    Fidelities, "Fidelities", "The same trajectory in the three models, side by side.";
    Population, "Population", "The members of each island as the search moves them, and the migrants between them.";
    Trials, "Trials", "Algorithms or topologies against one another over many seeds: how fast, and how often right.";
    Designs, "Designs", "Every finished run: name it, pin it, overlay it, compare several, or go back to it.";
    Compare, "Compare", "The design against a flown mission or another overlay.";
});

tabs!(Topic {
    Path, "What path?", "Where the spacecraft goes, and what each flyby gives it.";
    Routes, "Which way?", "The other routes, dates and targets that are open to the mission.";
    Design, "Can it fly?", "The launch period, the propellant and the geometry that operations need.";
    Accuracy, "How exact?", "What the model leaves out, and what that is worth.";
    Search, "How found?", "The optimiser at work, and how it does against others.";
    Choice, "Which is best?", "This design against your earlier ones, and against flown missions.";
});

tabs!(PanelKind {
    Trajectory, "Trajectory", "The route: launch window, flybys, leg times, arrival and limits.";
    Islands, "Islands", "The search: its effort, its islands and who sends migrants to whom.";
    Options, "Options", "The algorithm that each island runs, and its options.";
    Cost, "Cost", "What matters: the weight of each term of the cost.";
    Actual, "Actual", "Missions that really flew, and other paths to draw beside the design.";
    Spacecraft, "Spacecraft", "Mass, engine and launcher, to count propellant.";
    Forces, "Forces", "How faithfully the flight is modelled, and which forces act.";
    Sequences, "Sequences", "Let the search choose the flyby planets and their order.";
    Bodies, "Bodies", "Catalogues of asteroids and comets, and a scan of them for the easiest target.";
    ByHand, "By hand", "Drag the encounter dates yourself and watch the trajectory follow.";
});

impl Topic {
    /// The views that answer this question.
    pub(super) fn views(self) -> impl Iterator<Item = ViewKind> {
        (ViewKind::ALL.iter().copied()).filter(move |kind| kind.topic() == self)
    }
}

impl ViewKind {
    pub(super) fn topic(self) -> Topic {
        match self {
            Self::Map
            | Self::Space
            | Self::Speed
            | Self::Flyby
            | Self::Tisserand
            | Self::Thrust => Topic::Path,
            Self::Sequences | Self::Porkchop | Self::Alternatives | Self::Pareto | Self::Bodies => {
                Topic::Routes
            }
            Self::Launch | Self::Budget | Self::Geometry => Topic::Design,
            Self::Forces | Self::Fidelities => Topic::Accuracy,
            Self::Population | Self::Trials => Topic::Search,
            Self::Designs | Self::Compare => Topic::Choice,
        }
    }

    /// Whether it could show anything of this mission.
    pub(super) fn applies_to(self, mission: &Mission) -> bool {
        match self {
            Self::Porkchop | Self::Launch | Self::Bodies => mission.centre().is_sun(),
            Self::Sequences => !mission.is_cislunar() && !mission.has_low_thrust(),
            Self::Tisserand => !mission.is_cislunar(),
            Self::Alternatives | Self::Population => mission.tour.is_none(),
            Self::Trials => mission.tour.is_none() && !mission.has_low_thrust(),
            Self::Fidelities => has_forces(mission),
            _ => true,
        }
    }
}

/// Among the moons of Jupiter and Saturn, only conics are solved.
fn has_forces(mission: &Mission) -> bool {
    mission.centre().is_sun() || mission.is_cislunar()
}

impl PanelKind {
    /// It and those before it are the five of STOpS, which every mission has.
    pub(super) const LAST_OF_STOPS: Self = Self::Actual;

    /// Whether this mission has a use for it.
    pub(super) fn applies_to(self, mission: &Mission) -> bool {
        let is_tour = mission.tour.is_some();
        match self {
            Self::Forces => has_forces(mission),
            Self::Sequences => !is_tour && !mission.is_cislunar() && !mission.has_low_thrust(),
            Self::Bodies => mission.bodies().any(|body| body.small().is_some()),
            Self::ByHand => !is_tour,
            _ => true,
        }
    }

    /// The panel in which a field of the mission is edited.
    pub(super) fn of_field(field: &str) -> Self {
        let parts: Vec<_> = field.split(['.', '[']).collect();
        match parts[..] {
            ["cost" | "pareto", ..] | ["legs", _, "cost", ..] => Self::Cost,
            ["spacecraft" | "low_thrust" | "margins", ..] => Self::Spacecraft,
            ["forces" | "fidelity", ..] => Self::Forces,
            ["search", "islands", _, setting, ..] if setting != "position" => Self::Options,
            ["search", ..] => Self::Islands,
            ["sequences", ..] => Self::Sequences,
            _ => Self::Trajectory,
        }
    }
}
