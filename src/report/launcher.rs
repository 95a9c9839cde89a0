//! The mass that a launcher sends, against C3.

use crate::plot::{Axis, Figure, Glyph, Style, ink};

/// From points of C3 in km²/s² and mass in kg.
pub(crate) fn figure(curve: &[(f64, f64)]) -> Figure {
    let [x, y] = ["C3, km²/s²", "Mass, kg"].map(Axis::linear);
    let mut figure = Figure::new("Launcher curve", x, y);
    let points = curve.iter().map(|&point| point.into());
    figure.add("", ink::BLUE, Style::Line, points.clone());
    for point in points {
        figure.mark(point, Glyph::Disc(3.5), ink::BLUE);
    }
    figure
}
