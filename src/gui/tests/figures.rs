//! What the window shows is what the command line exports.

use super::*;
use crate::gui::files::Purpose;
use crate::plot::{Figure, Style, ink};
use crate::report::plots::Plot;

impl User {
    /// The figure on the screen, as the window would save it, and the command line's of the same result.
    fn both(&mut self, view: &str, title: &str, plot: Plot) -> [Figure; 2] {
        self.click(&format!("{view} view"))
            .pick(&[&format!("Save as a picture: {title}"), "Save as SVG…"]);
        let Some(Purpose::ExportFigures(figures, _)) = self.window().files.purpose() else {
            panic!("the window does not offer to save {title}");
        };
        let (shown, workspace) = (figures[0].clone(), &self.window().workspace);
        let outcome = workspace.shown_outcome().unwrap();
        let mut exported = plot.figure(&outcome, &workspace.options.ephemeris).unwrap();
        // The window's frame follows its shape and its zoom.
        exported.crop(shown.ranges());
        self.click("Cancel");
        [shown, exported]
    }
}

/// As text, in which the points that break a line equal each other.
fn assert_same([shown, exported]: [Figure; 2]) {
    assert!(shown.series.iter().any(|trace| trace.points.len() > 10));
    assert!(
        format!("{shown:?}") == format!("{exported:?}"),
        "{} differs",
        shown.title
    );
}

/// Less the other planets and their orbits, which are left out where they would be too small to see.
fn without_backdrop(mut map: Figure) -> Figure {
    map.series
        .retain(|trace| (trace.colour, trace.style) != (ink::ORBIT, Style::Thin));
    map.marks.retain(|mark| mark.essential);
    map
}

#[test]
fn a_plot_in_the_window_and_its_export_are_the_same_figure() {
    let mut user = User::opening("cassini");
    user.click("Islands panel").click("Quick").click("Run");
    assert_same(
        user.both("2D", "Trajectory", Plot::Path)
            .map(without_backdrop),
    );
    assert_same(user.both("Speed", "Speed about the Sun", Plot::Speed));
    assert_same(user.both("Forces", "Forces", Plot::Forces));
    assert_same(user.both("Forces", "Cost by generation", Plot::Cost));
}

#[test]
fn so_are_those_of_low_thrust() {
    let mut user = User::opening("mars-low-thrust");
    user.click("Run");
    assert_same(
        user.both("2D", "Trajectory", Plot::Path)
            .map(without_backdrop),
    );
    assert_same(user.both("Thrust", "Throttle", Plot::Throttle));
    assert_same(user.both("Thrust", "Mass", Plot::Mass));
}
