//! The size of each force along the path, and how far the forces take a conic from its target.

use super::columns::{CORRECTION, MISS, TARGET};
use super::sheet::{Cell, Sheet};
use crate::analysis::ForceCurve;
use crate::mission::Mission;
use crate::plot::{Axis, Figure, Scale, Style, ink};
use crate::study::fidelity_table::ConicMiss;

pub(crate) fn figure(curves: &[ForceCurve]) -> Figure {
    let y = Axis::new("Acceleration, km/s²", Scale::Log10);
    let mut figure = Figure::against_time("Forces", y);
    for (index, curve) in curves.iter().enumerate() {
        // The colours come round again after eight, in another stroke.
        let style = [Style::Line, Style::Dashed, Style::Thin][index / 8 % 3];
        for run in &curve.runs {
            let points = run.iter().map(|&[tdb_s, size]| [tdb_s, size.log10()]);
            figure.add(curve.name, ink::series(index), style, points);
        }
    }
    figure
}

/// A row for each arc.
pub(crate) fn misses(mission: &Mission, misses: &[ConicMiss]) -> Sheet {
    let target = |(index, miss): (usize, &ConicMiss)| match misses.get(index + 1) {
        Some(next) if next.leg == miss.leg => Cell::text("the DSM"),
        _ => (mission.legs.get(miss.leg)).map_or(Cell::Empty, |leg| Cell::text(&leg.to)),
    };
    let targets = Sheet::of(misses, []).with(TARGET, misses.iter().enumerate().map(target));
    targets.beside(Sheet::of(
        misses,
        [
            (MISS, |miss| Cell::Number(miss.miss_km, 0)),
            (CORRECTION, |miss| {
                Cell::number(miss.correction_km_s.map(|km_s| 1000.0 * km_s), 1)
            }),
        ],
    ))
}
