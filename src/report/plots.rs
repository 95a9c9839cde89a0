//! The plots of a result that need no window.

use super::thrust::{ThrustProfile, strokes, thrust_arcs, thrust_arrows_km};
use crate::analysis;
use crate::astro::time::Epoch;
use crate::astro::{AU_KM, SUN_MU_KM3_S2, State, propagate};
use crate::bodies::{Body, Ephemeris};
use crate::formats::FileError;
use crate::formats::track::Track;
use crate::itinerary::{BurnKind, Itinerary};
use crate::plot::{Axis, Figure, Label, Scale, Series, Style};
use crate::search::Sample;
use crate::study::Outcome;

/// Okabe and Ito's colours, which stay apart for colour-blind eyes.
pub(super) const BLUE: [u8; 3] = [0, 114, 178];
pub(super) const VERMILION: [u8; 3] = [213, 94, 0];
const GREEN: [u8; 3] = [0, 158, 115];
const ORANGE: [u8; 3] = [230, 159, 0];
const BLACK: [u8; 3] = [30, 34, 42];
pub(super) const PALETTE: [[u8; 3]; 7] = [
    BLUE,
    VERMILION,
    GREEN,
    ORANGE,
    [204, 121, 167],
    [86, 180, 233],
    BLACK,
];
const GREY: [u8; 3] = [165, 170, 180];
const ORBIT_POINTS: u32 = 360;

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
}

impl Plot {
    pub(crate) const ALL: [Self; 10] = [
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
    ];

    /// Its name on the command line, and what it shows.
    pub(crate) fn texts(self) -> (&'static str, &'static str) {
        match self {
            Self::Path => ("path", "from the north of the ecliptic"),
            Self::Side => ("side", "along the ecliptic"),
            Self::Distance => ("distance", "distance from the Sun"),
            Self::Speed => ("speed", "speed about the Sun"),
            Self::Cost => ("cost", "cost by generation"),
            Self::Forces => ("forces", "size of each force"),
            Self::Throttle => ("throttle", "throttle of the engine"),
            Self::Mass => ("mass", "mass of the spacecraft"),
            Self::Power => ("power", "power on board"),
            Self::Front => ("front", "Pareto front"),
        }
    }

    pub(crate) fn figure(
        self,
        outcome: &Outcome,
        ephemeris: &Ephemeris,
    ) -> Result<Figure, FileError> {
        let track = || crate::report::track(outcome, ephemeris);
        let itinerary = &outcome.itinerary;
        let lacking = || crate::report::lacking(self.texts().0);
        let figure = match self {
            Self::Path => map(itinerary, &track()?, ephemeris, (1, "y (AU)")),
            Self::Side => map(itinerary, &track()?, ephemeris, (2, "z (AU)")),
            Self::Distance => profile(itinerary, &track()?, "Distance (AU)", |state| {
                state.r().norm() / AU_KM
            }),
            Self::Speed => profile(itinerary, &track()?, "Speed (km/s)", |state| {
                state.v().norm()
            }),
            Self::Cost => cost(&outcome.history.overall.samples),
            Self::Forces => forces(outcome, ephemeris)?,
            Self::Throttle => ThrustProfile::Throttle
                .figure(itinerary)
                .ok_or_else(lacking)?,
            Self::Mass => ThrustProfile::Mass.figure(itinerary).ok_or_else(lacking)?,
            Self::Power => ThrustProfile::Power.figure(itinerary).ok_or_else(lacking)?,
            Self::Front => crate::report::front::front_figure(
                &outcome.mission.pareto.objectives,
                &outcome.front,
            )
            .ok_or_else(lacking)?,
        };
        Ok(Figure {
            title: format!("{:.60}: {}", crate::report::title(outcome), self.texts().1),
            ..figure
        })
    }
}

/// The path with its encounters and burns, placed by `point_of` a time and a state.
fn annotated(
    itinerary: &Itinerary,
    track: &Track,
    point_of: impl Fn(f64, &State) -> [f64; 2],
) -> Figure {
    let at = |tdb_s: f64| {
        track
            .path
            .state_at(tdb_s)
            .map(|state| point_of(tdb_s, &state))
    };
    let burns = itinerary
        .burns
        .iter()
        .filter(|burn| burn.kind.is_in_deep_space() && burn.dv_km_s >= 5e-4)
        .filter(|burn| burn.kind != BurnKind::Thrust);
    let thrusts = thrust_arcs(itinerary, |tdb_s| track.path.state_at(tdb_s))
        .into_iter()
        .map(|arc| {
            arc.iter()
                .map(|(tdb_s, state)| point_of(*tdb_s, state))
                .collect()
        });
    let labels = itinerary.encounters.iter().filter_map(|encounter| {
        Some(Label {
            at: at(encounter.tdb_s)?,
            text: format!("{} {}", encounter.body, encounter.epoch().date_text()),
        })
    });
    Figure {
        series: vec![
            Series::new(
                "Spacecraft",
                BLUE,
                Style::Line,
                track
                    .path
                    .samples()
                    .map(|(tdb_s, state)| point_of(*tdb_s, state)),
            ),
            strokes("Thrust", Style::Line, thrusts),
            Series::new(
                "Encounters",
                BLACK,
                Style::Points,
                itinerary
                    .encounters
                    .iter()
                    .filter_map(|encounter| at(encounter.tdb_s)),
            ),
            Series::new(
                "Burns",
                VERMILION,
                Style::Points,
                burns.filter_map(|burn| at(burn.tdb_s)),
            ),
        ],
        labels: labels.collect(),
        ..Figure::default()
    }
}

fn map(
    itinerary: &Itinerary,
    track: &Track,
    ephemeris: &Ephemeris,
    (up, up_label): (usize, &str),
) -> Figure {
    let point_of = |state: &State| [state.r_km[0] / AU_KM, state.r_km[up] / AU_KM];
    let mut figure = annotated(itinerary, track, |_, state| point_of(state));
    let arrows = thrust_arrows_km(itinerary, |tdb_s| track.path.state_at(tdb_s))
        .into_iter()
        .map(|arrow| arrow.map(|r_km| [r_km.x / AU_KM, r_km[up] / AU_KM]).into());
    figure.series.push(strokes("", Style::Thin, arrows));
    let mut drawn: Vec<&Body> = Vec::new();
    for encounter in &itinerary.encounters {
        if !drawn.contains(&&encounter.body) && encounter.body.place().is_none() {
            drawn.push(&encounter.body);
            let orbit = orbit(&encounter.body, encounter.epoch(), ephemeris);
            figure.series.insert(
                0,
                Series::new("Orbits", GREY, Style::Thin, orbit.iter().map(point_of)),
            );
        }
    }
    figure.series.insert(
        drawn.len(),
        Series::new("Sun", ORANGE, Style::Points, [[0.0, 0.0]]),
    );
    Figure {
        x: Axis::new("x (AU)", Scale::Linear),
        y: Axis::new(up_label, Scale::Linear),
        equal_axes: true,
        ..figure
    }
}

/// One turn of the osculating orbit, which unlike the ephemeris closes and has no last date.
fn orbit(body: &Body, epoch: Epoch, ephemeris: &Ephemeris) -> Vec<State> {
    let Ok(state) = ephemeris.state(body, epoch) else {
        return Vec::new();
    };
    let semi_major_axis_km =
        1.0 / (2.0 / state.r().norm() - state.v().norm_squared() / SUN_MU_KM3_S2);
    let period_s =
        std::f64::consts::TAU * (semi_major_axis_km.abs().powi(3) / SUN_MU_KM3_S2).sqrt();
    let after = |step: u32| {
        propagate(
            state,
            period_s * (f64::from(step) / f64::from(ORBIT_POINTS) - 0.5),
            SUN_MU_KM3_S2,
        )
        .ok()
    };
    (0..=ORBIT_POINTS).filter_map(after).collect()
}

fn profile(
    itinerary: &Itinerary,
    track: &Track,
    label: &str,
    value: impl Fn(&State) -> f64,
) -> Figure {
    let figure = annotated(itinerary, track, |tdb_s, state| [tdb_s, value(state)]);
    Figure {
        x: Axis::new("Date (UTC)", Scale::Date),
        y: Axis::new(label, Scale::Linear),
        ..figure
    }
}

fn cost(samples: &[Sample]) -> Figure {
    let scale = if samples.iter().all(|sample| sample.best > 0.0) {
        Scale::Log10
    } else {
        Scale::Linear
    };
    let series = |name, colour, style, cost_of: fn(&Sample) -> f64| {
        let height = |sample| {
            if scale == Scale::Log10 {
                cost_of(sample).log10()
            } else {
                cost_of(sample)
            }
        };
        Series::new(
            name,
            colour,
            style,
            samples
                .iter()
                .map(|sample| [sample.generation as f64, height(sample)]),
        )
    };
    Figure {
        x: Axis::new("Generation", Scale::Linear),
        y: Axis::new("Cost", scale),
        series: vec![
            series("Worst", VERMILION, Style::Thin, |sample| sample.worst),
            series("Mean", GREEN, Style::Thin, |sample| sample.mean),
            series("Best", BLUE, Style::Line, |sample| sample.best),
        ],
        ..Figure::default()
    }
}

fn forces(outcome: &Outcome, ephemeris: &Ephemeris) -> Result<Figure, FileError> {
    let curves = analysis::force_history(&outcome.mission, ephemeris, &outcome.itinerary)
        .map_err(crate::report::unflyable)?;
    let looks = [Style::Line, Style::Dashed, Style::Thin]
        .into_iter()
        .flat_map(|style| PALETTE.map(|colour| (colour, style)));
    let series = curves
        .iter()
        .zip(looks.cycle())
        .flat_map(|(curve, (colour, style))| {
            curve.runs.iter().map(move |run| {
                Series::new(
                    curve.name,
                    colour,
                    style,
                    run.iter().map(|[tdb_s, size]| [*tdb_s, size.log10()]),
                )
            })
        });
    Ok(Figure {
        x: Axis::new("Date (UTC)", Scale::Date),
        y: Axis::new("Acceleration (km/s²)", Scale::Log10),
        series: series.collect(),
        ..Figure::default()
    })
}
