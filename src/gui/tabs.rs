//! The names of the panels and the views, for those who turn to one without knowing how it is drawn.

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
    Pareto, "Pareto", "The trade-off between the objectives. A click on a point shows its trajectory.";
    Thrust, "Thrust", "The electric engine's throttle, the mass and the power against time.";
    Porkchop, "Porkchop", "The cost of a direct transfer by its launch and arrival dates. A click takes one.";
    Launch, "Launch", "The launch period: each day optimised, with its C3, DLA and Δv. A click opens a day.";
    Budget, "Budget", "Δv and mass with your margins, the launcher's margin, and the distance to each limit.";
    Geometry, "Geometry", "The aim point at each body, and the range, light time and conjunctions seen from Earth.";
    Speed, "Speed", "Speed and energy about the centre against time: what each flyby gives.";
    Flyby, "Flyby", "One flyby from close by: its hyperbola, its velocities and its B-plane.";
    Tisserand, "Tisserand", "The orbits of the tour, and the curves along which flybys move them.";
    Forces, "Forces", "The size of each force along the way, and how far a conic would miss.";
    Fidelities, "Fidelities", "The same trajectory in the three models, side by side.";
    Compare, "Compare", "The design against a flown mission or another overlay.";
    Alternatives, "Alternatives", "The best trajectories with other launch dates, and the next opportunity.";
    Sequences, "Sequences", "The ranked list of a sequence search.";
    Bodies, "Bodies", "The ranking of a scan, and the asteroids and comets that pass near the design.";
    Designs, "Designs", "Every finished run: name it, pin it, overlay it, compare several, or go back to it.";
    Population, "Population", "The members of each island as the search moves them, and the migrants between them.";
    Trials, "Trials", "Algorithms or topologies against one another over many seeds: how fast, and how often right.";
});

tabs!(PanelKind {
    Trajectory, "Trajectory", "The route: launch window, flybys, leg times, arrival and limits.";
    Cost, "Cost", "What matters: the weight of each term of the cost.";
    Spacecraft, "Spacecraft", "Mass, engine and launcher, to count propellant.";
    Forces, "Forces", "How faithfully the flight is modelled, and which forces act.";
    Islands, "Islands", "The search: its effort, its islands and who sends migrants to whom.";
    Options, "Options", "The algorithm that each island runs, and its options.";
    Sequences, "Sequences", "Let the search choose the flyby planets and their order.";
    Bodies, "Bodies", "Catalogues of asteroids and comets, and a scan of them for the easiest target.";
    ByHand, "By hand", "Drag the encounter dates yourself and watch the trajectory follow.";
    Actual, "Actual", "Missions that really flew, and other paths to draw beside the design.";
});

impl PanelKind {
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
