//! The members of a search as points, by island, over any two of its variables.

use super::{porkchop, text};
use crate::plot::{Axis, BREAK, Figure, Glyph, Scale, Style, ink, is_finite};
use crate::search::{Member, Migrant, Score};
use crate::study::porkchop::{Porkchop, Quantity, Request, Vertical, one_leg};
use crate::study::{Census, Quest};
use crate::trajectory::conic::meaning::Meaning;
use crate::trajectory::problem::NamedVariable;

/// With more islands than this, the colours come round again and a legend would mislead.
const MOST_NAMED_ISLANDS: usize = 8;
const MOST_BASINS: usize = 20;
/// More would hide the members.
pub(crate) const MOST_MIGRANTS: usize = 64;
/// The arm of a basin's cross, as a share of each axis.
const CROSS_SHARE: [f64; 2] = [0.011, 0.016];
/// The room around the bounds, as a share of each axis, so that a member on one is seen whole.
const MARGIN_SHARE: f64 = 0.015;
/// The columns and rows of the porkchop behind the members.
const PORKCHOP_POINTS: [usize; 2] = [280, 140];

/// What one axis measures.
#[derive(Clone, PartialEq)]
pub(crate) enum Measure {
    /// With its column in the decision vector.
    Variable(usize, NamedVariable),
    /// With the violations added.
    Cost,
}

impl Measure {
    /// The variables in their order, which begins with the launch and the first leg's time.
    pub(crate) fn all(census: &Census) -> Vec<Self> {
        let variables = census.problem.variables().into_iter().enumerate();
        (variables.map(|(column, variable)| Self::Variable(column, variable)))
            .chain([Self::Cost])
            .collect()
    }

    pub(crate) fn label(&self) -> &str {
        match self {
            Self::Variable(_, variable) => &variable.label,
            Self::Cost => "Cost",
        }
    }

    fn axis(&self, census: &Census) -> Axis {
        match self {
            Self::Variable(_, variable) => {
                let [low, high] = [0.0, 1.0].map(|share| variable.value(share));
                let margin = MARGIN_SHARE * (high - low);
                let scale = match variable.meaning {
                    Meaning::Launch => Scale::Date,
                    _ => Scale::Linear,
                };
                Axis {
                    range: Some([low - margin, high + margin]),
                    ..Axis::new(&variable.label, scale)
                }
            }
            Self::Cost => {
                let mut all = (census.snapshot.islands.iter().flatten()).chain(&census.basins);
                match all.all(|member| member.score.merit() > 0.0) {
                    true => Axis::new("Cost", Scale::Log10),
                    false => Axis::linear("Cost"),
                }
            }
        }
    }

    fn of(&self, member: &Member, scale: Scale) -> f64 {
        match (self, scale) {
            (Self::Variable(column, variable), _) => variable.value(member.point[*column]),
            (Self::Cost, Scale::Log10) => member.score.merit().log10(),
            (Self::Cost, _) => member.score.merit(),
        }
    }
}

/// The porkchop of the first leg, if that is what these axes span.
pub(crate) fn porkchop_behind(census: &Census, axes: &[Measure; 2]) -> Option<Request> {
    let [Measure::Variable(_, launch), Measure::Variable(_, time)] = axes else {
        return None;
    };
    let mission = census.problem.mission();
    let is_spanned = (launch.meaning, time.meaning, time.leg)
        == (Meaning::Launch, Meaning::LegTime, Some(0))
        && mission.centre().is_sun();
    is_spanned.then(|| Request {
        quantity: match mission.legs.len() == 1 && !mission.has_low_thrust() {
            true => Quantity::TotalDv,
            false => Quantity::C3,
        },
        ranges: [launch, time].map(|variable| [variable.value(0.0), variable.value(1.0)]),
        points: PORKCHOP_POINTS,
        ..Request::whole(one_leg(mission, 0), Vertical::FlightTime)
    })
}

/// Its contours in one quiet colour, which leaves the others to the islands.
pub(crate) fn backdrop(plot: &Porkchop) -> Figure {
    let quantity = plot.request.quantity;
    let mut figure = porkchop::figure(plot, None);
    // Every other contour is enough. The members gather in the lowest, and a tag would hide them.
    figure.series = figure.series.into_iter().step_by(2).collect();
    figure.tags.dedup_by(|a, b| a.text == b.text);
    let tagged = || figure.series.iter().skip(1);
    (figure.tags).retain(|tag| tagged().any(|contour| contour.name == tag.text));
    for contour in &mut figure.series {
        contour.name = format!("{}, {}", quantity.label(), quantity.unit());
        (contour.colour, contour.style) = (ink::ORBIT, Style::Thin);
        // Half of the corners draw as smooth a line, and leave the frame's time to the members.
        let lines = contour.points.split(|point| !is_finite(point));
        let halved =
            lines.flat_map(|line| line.iter().step_by(2).chain(line.last()).chain([&BREAK]));
        contour.points = halved.copied().collect();
    }
    (figure.tags.iter_mut()).for_each(|tag| tag.colour = ink::GREY);
    figure
}

/// Its number and its algorithm. All the islands of a front run the same one.
pub(crate) fn island_name(census: &Census, island: usize) -> String {
    let algorithm = match census.quest {
        Quest::Optimum => census.problem.mission().search.islands[island]
            .algorithm
            .abbreviation(),
        Quest::Front => "NSGA",
    };
    format!("{} {algorithm}", island + 1)
}

/// For a legend, which many islands would fill.
pub(super) fn series_name(census: &Census, island: usize) -> String {
    match census.snapshot.islands.len() <= MOST_NAMED_ISLANDS {
        true => island_name(census, island),
        false => String::new(),
    }
}

/// For a figure whose islands are named beside it.
pub(crate) fn without_island_names(mut figure: Figure) -> Figure {
    let is_numbered = |name: &str| name.starts_with(|first: char| first.is_ascii_digit());
    (figure
        .series
        .iter_mut()
        .filter(|series| is_numbered(&series.name)))
    .for_each(|series| series.name.clear());
    figure
}

pub(crate) fn score_text(score: Score) -> String {
    match score.is_feasible() {
        true => text::cost(score.cost),
        false => "infeasible".into(),
    }
}

/// Those whose legs can be solved.
pub(crate) fn flyable(members: &[Member]) -> impl Iterator<Item = &Member> + Clone {
    members.iter().filter(|member| !member.score.is_failure())
}

/// The migrants of the last barrier are drawn if they have `crossed` some share of their way.
pub(crate) fn points(
    census: &Census,
    axes: &[Measure; 2],
    backdrop: Option<&Figure>,
    crossed: Option<f64>,
) -> Figure {
    let [x, y] = [0, 1].map(|side| axes[side].axis(census));
    let scales = [x.scale, y.scale];
    let place = |member: &Member| [0, 1].map(|side| axes[side].of(member, scales[side]));
    let mut figure = Figure::new("Members of the islands", x, y);
    if let Some(backdrop) = backdrop {
        (figure.series, figure.tags) = (backdrop.series.clone(), backdrop.tags.clone());
    }
    let islands = &census.snapshot.islands;
    for (island, members) in islands.iter().enumerate() {
        let (name, places) = (series_name(census, island), flyable(members).map(place));
        figure.add(&name, ink::series(island), Style::Points, places);
    }
    let basins = Vec::from_iter(flyable(&census.basins).take(MOST_BASINS));
    if let Some((best, others)) = basins.split_first() {
        (figure.mark(place(best), Glyph::Ring(7.0), ink::BLACK))
            .captioned("Best", &score_text(best.score));
        add_basins(&mut figure, others.iter().copied().map(place));
    }
    let Some(crossed) = crossed else {
        return figure;
    };
    for Migrant { from, to, member } in census.snapshot.migrants.iter().take(MOST_MIGRANTS) {
        let (start, end) = (place(member), middle(flyable(&islands[*to]).map(place)));
        figure.add("", ink::series(*from), Style::Dashed, [start, end]);
        let at = [0, 1].map(|side| start[side] + crossed * (end[side] - start[side]));
        (figure.mark(at, Glyph::Spacecraft, ink::series(*from))).named(&format!(
            "{} to {}",
            from + 1,
            to + 1
        ));
    }
    figure
}

fn add_basins(figure: &mut Figure, places: impl ExactSizeIterator<Item = [f64; 2]>) {
    if places.len() == 0 {
        return;
    }
    let ranges = figure.ranges();
    let [dx, dy] = [0, 1].map(|side| CROSS_SHARE[side] * (ranges[side][1] - ranges[side][0]));
    let cross = |[x, y]: [f64; 2]| {
        [
            [x - dx, y],
            [x + dx, y],
            BREAK,
            [x, y - dy],
            [x, y + dy],
            BREAK,
        ]
    };
    let crosses = places.flat_map(cross);
    figure.add("Other basins", ink::BLACK, Style::Thin, crosses);
}

/// The median along each axis, which a stray member does not move.
fn middle(places: impl Iterator<Item = [f64; 2]> + Clone) -> [f64; 2] {
    [0, 1].map(|side| {
        let mut values = Vec::from_iter(places.clone().map(|place| place[side]));
        values.sort_by(f64::total_cmp);
        values.get(values.len() / 2).copied().unwrap_or(f64::NAN)
    })
}
