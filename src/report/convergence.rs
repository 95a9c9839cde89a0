//! How a search went, by generation, and how a refinement closed its gaps.

use crate::itinerary::Gap;
use crate::plot::{Axis, Figure, Scale, Style, ink};
use crate::search::{Sample, Series};

/// With more islands than this, a legend would leave no room for the plot.
const MAX_NAMED_ISLANDS: usize = 8;
/// A curve is smoothed to about this many points.
const SMOOTH_POINTS: usize = 50;
/// A gap of exactly zero has no place on a log scale.
const LEAST_GAP: f64 = 1e-12;

/// The best, the mean and the worst of one island, or of all together.
pub(crate) fn spread(series: &Series) -> Figure {
    let mut figure = by_generation(std::slice::from_ref(series));
    let scale = figure.y.scale;
    let best = curve(series, scale, |sample| sample.best);
    let mean = curve(series, scale, |sample| sample.mean);
    let worst = curve(series, scale, |sample| sample.worst);
    // On a linear scale, the worst, and any mean that a wild member has thrown up, would flatten the rest.
    if scale == Scale::Linear {
        let [first, last] = [best.first(), best.last()].map(|end| end.map_or(0.0, |end| end[1]));
        let is_tame = |point: &&[f64; 2]| point[1] <= first + last.abs().max(first - last);
        figure.frame(
            best.iter()
                .chain(mean.iter().skip(1).filter(is_tame))
                .copied(),
        );
    }
    figure.add("Worst", ink::ORBIT, Style::Thin, worst);
    figure.add("Mean", ink::VERMILION, Style::Thin, mean);
    figure.add("Best", ink::BLUE, Style::Line, best);
    figure
}

pub(crate) fn best_of_each(islands: &[Series]) -> Figure {
    let mut figure = by_generation(islands);
    for (index, series) in islands.iter().enumerate() {
        let name = (islands.len() <= MAX_NAMED_ISLANDS).then(|| (index + 1).to_string());
        let best = curve(series, figure.y.scale, |sample| sample.best);
        figure.add(
            &name.unwrap_or_default(),
            ink::series(index),
            Style::Thin,
            best,
        );
    }
    // On a linear scale, the first generation would flatten all the rest.
    if figure.y.scale == Scale::Linear {
        let later = (figure.series.iter()).flat_map(|series| series.points.iter().skip(1));
        figure.frame(Vec::from_iter(later.copied()));
    }
    figure
}

/// On a log scale, unless some cost is not above zero.
fn by_generation(all: &[Series]) -> Figure {
    let mut samples = all.iter().flat_map(|series| &series.samples);
    let is_log = samples.all(|sample| sample.best > 0.0);
    let y = Axis::new("Cost", if is_log { Scale::Log10 } else { Scale::Linear });
    Figure::new("Cost by generation", Axis::linear("Generation"), y)
}

fn curve(series: &Series, scale: Scale, cost: fn(&Sample) -> f64) -> Vec<[f64; 2]> {
    let point = |sample: &Sample| match scale {
        Scale::Log10 => [sample.generation as f64, cost(sample).log10()],
        _ => [sample.generation as f64, cost(sample)],
    };
    smoothed(&Vec::from_iter(series.samples.iter().map(point)))
}

/// The median of each run of samples, which keeps the first point and leaves a falling curve on
/// itself. Every restart throws the mean and the worst up, and a long search would be a blur.
fn smoothed(points: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let Some((first, rest)) = points.split_first() else {
        return Vec::new();
    };
    let medians = rest
        .chunks(rest.len() / SMOOTH_POINTS / 2 * 2 + 1)
        .map(|run| {
            let mut costs: Vec<_> = run.iter().map(|point| point[1]).collect();
            costs.sort_by(f64::total_cmp);
            [run[run.len() / 2][0], costs[(run.len() - 1) / 2]]
        });
    std::iter::once(*first).chain(medians).collect()
}

pub(crate) fn gaps(gaps: &[Gap]) -> Figure {
    let y = Axis::new("Largest gap", Scale::Log10);
    let mut figure = Figure::new("Gaps between arcs", Axis::linear("Step"), y);
    let mut add = |name, ink, size: fn(&Gap) -> f64| {
        let point = |(step, gap)| [f64::from(step), size(gap).max(LEAST_GAP).log10()];
        figure.add(name, ink, Style::Line, (0..).zip(gaps).map(point));
    };
    add("Position, km", ink::BLUE, |gap| gap.position_km);
    add("Velocity, km/s", ink::VERMILION, |gap| gap.velocity_km_s);
    figure
}
