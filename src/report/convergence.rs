//! How a search went, by generation, and how a refinement closed its gaps.

use super::text;
use crate::itinerary::Gap;
use crate::plot::{Axis, Figure, Glyph, Scale, Style, ink};
use crate::search::{Sample, Series};

/// With more islands than this, a legend would leave no room for the plot.
const MAX_NAMED_ISLANDS: usize = 8;
/// The mean and the worst are smoothed to so many points for each tenfold of the generation.
const STRETCHES_PER_DECADE: f64 = 16.0;
/// A smaller excess, as a share of the cost, is drawn as this one.
const LEAST_EXCESS_SHARE: f64 = 1e-7;
/// A gap of exactly zero has no place on a log scale.
const LEAST_GAP: f64 = 1e-12;

/// The best cost so far, with the generation that reached it.
pub(crate) fn best(series: &Series) -> Figure {
    let mut figure = by_generation(std::slice::from_ref(series));
    let scale = figure.y.scale;
    figure.add("Best", ink::BLUE, Style::Line, best_curve(series, scale));
    if let Some(last) = series.samples.last() {
        let shown = text::cost(last.best);
        let reads_the_same = |sample: &&Sample| text::cost(sample.best) == shown;
        let reached = series.samples.iter().find(reads_the_same).unwrap_or(last);
        let when = format!("by generation {}", text::grouped(count(reached)));
        let at = place(reached, reached.best, scale);
        (figure.mark(at, Glyph::Disc(3.5), ink::BLUE)).captioned(&shown, &when);
    }
    figure
}

/// How far the best so far was above the last, which shows the small late gains too.
pub(crate) fn excess(series: &Series) -> Figure {
    let mut figure = by_generation(&[]);
    figure.y.label = "Cost above the last best".into();
    let last = series.samples.last().map_or(0.0, |last| last.best);
    let least = LEAST_EXCESS_SHARE * last.abs().max(1.0);
    let point = |sample| place(sample, (sample.best - last).max(least), Scale::Log10);
    let points = stairs(series.samples.iter().map(point));
    figure.add("Best", ink::BLUE, Style::Line, points);
    figure
}

/// The best, the mean and the worst of one island, or of all together.
pub(crate) fn spread(series: &Series) -> Figure {
    let mut figure = by_generation(std::slice::from_ref(series));
    let scale = figure.y.scale;
    let best = best_curve(series, scale);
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
        let best = best_curve(series, figure.y.scale);
        figure.add(
            &name.unwrap_or_default(),
            ink::series(index),
            Style::Thin,
            best,
        );
    }
    figure
}

/// Most is gained early, so the generations are on a log scale. So is the cost, if it stays above zero.
fn by_generation(all: &[Series]) -> Figure {
    let mut samples = all.iter().flat_map(|series| &series.samples);
    let is_log = samples.all(|sample| sample.best > 0.0);
    let y = Axis::new("Cost", if is_log { Scale::Log10 } else { Scale::Linear });
    let x = Axis::new("Generation", Scale::Log10);
    Figure::new("Cost by generation", x, y)
}

/// Its generation, counted from 1.
fn count(sample: &Sample) -> f64 {
    sample.generation as f64 + 1.0
}

fn place(sample: &Sample, cost: f64, scale: Scale) -> [f64; 2] {
    match scale {
        Scale::Log10 => [count(sample).log10(), cost.log10()],
        _ => [count(sample).log10(), cost],
    }
}

fn best_curve(series: &Series, scale: Scale) -> Vec<[f64; 2]> {
    stairs((series.samples.iter()).map(|sample| place(sample, sample.best, scale)))
}

/// Each value holds until the next.
fn stairs(points: impl Iterator<Item = [f64; 2]>) -> Vec<[f64; 2]> {
    let mut corners: Vec<[f64; 2]> = Vec::new();
    for [x, y] in points {
        match corners[..] {
            [.., [_, before], ref mut last] if before == last[1] => last[0] = x,
            [.., [_, held]] => corners.push([x, held]),
            [] => {}
        }
        if corners.last() != Some(&[x, y]) {
            corners.push([x, y]);
        }
    }
    corners
}

fn curve(series: &Series, scale: Scale, cost: fn(&Sample) -> f64) -> Vec<[f64; 2]> {
    let point = |sample| place(sample, cost(sample), scale);
    smoothed(&Vec::from_iter(series.samples.iter().map(point)))
}

/// The median of the points in each short stretch of the axis. Every restart throws the mean and
/// the worst up, and a long search would be a blur.
fn smoothed(points: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let stretch = |point: &[f64; 2]| (point[0] * STRETCHES_PER_DECADE).floor();
    let median = |run: &[[f64; 2]]| {
        let mut costs: Vec<_> = run.iter().map(|point| point[1]).collect();
        costs.sort_by(f64::total_cmp);
        [run[run.len() / 2][0], costs[(run.len() - 1) / 2]]
    };
    (points.chunk_by(|a, b| stretch(a) == stretch(b)).map(median)).collect()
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_best_falls_in_steps_and_fills_the_plot_whatever_the_worst_does() {
        let mut series = Series::default();
        for (generation, best) in [(0, 100.0), (4, 100.0), (9, 10.0), (49, 10.0), (99, 10.0)] {
            let (mean, worst) = (1e6, 1e9);
            series.push(Sample {
                generation,
                best,
                mean,
                worst,
            });
        }
        let figure = best(&series);
        let corners = [[0.0, 2.0], [1.0, 2.0], [1.0, 1.0], [2.0, 1.0]];
        assert_eq!(figure.series[0].points, corners);
        assert_eq!(figure.marks[0].detail, "by generation 10");
        assert!(figure.ranges()[1][1] < 2.1 && spread(&series).ranges()[1][1] > 9.0);
    }
}
