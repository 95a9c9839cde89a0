//! What is written over the 3D view: whence it is seen, and its scale.

use egui::{Align2, FontId, Ui, vec2};

use crate::analysis::Scene;
use crate::astro::AU_KM;
use crate::gui::plot::Drawn;
use crate::gui::theme::{self, palette};
use crate::mission::{Centre, Fidelity};
use crate::report::{scale, text};

/// The longest that the scale bar gets.
const SCALE_BAR_POINTS: f64 = 130.0;

pub(super) fn say_seen_from(ui: &Ui, drawn: &Drawn, scene: &Scene, index: usize) {
    let itinerary = &scene.design.itinerary;
    let mut words = format!(
        "As seen from {}, to scale.",
        itinerary.encounters[index].body.name()
    );
    if scene.near_bodies[index].is_hyperbola {
        words += " The path is the flyby's two-body hyperbola.";
    } else if itinerary.fidelity != Fidelity::Continuous {
        words += match itinerary.centre {
            Centre::Sun | Centre::EARTH => {
                " A patched leg ends at its centre: press Refine for the real path."
            }
            Centre::Planet(_) => " A patched leg ends at its centre.",
        };
    }
    let corner = drawn.frame().left_top() + vec2(10.0, 8.0);
    annotate(ui, drawn, corner, Align2::LEFT_TOP, words);
}

fn annotate(ui: &Ui, drawn: &Drawn, at: egui::Pos2, anchor: Align2, words: String) {
    let font = FontId::proportional(theme::SMALL_SIZE);
    let (painter, colour) = (ui.painter_at(drawn.frame()), palette(ui).weak);
    // Short of the buttons in the plot's corner.
    let text = painter.layout(words, font, colour, drawn.frame().right() - 60.0 - at.x);
    let place = anchor.anchor_size(at, text.size());
    painter.rect_filled(
        place.expand(2.0),
        3,
        palette(ui).canvas.gamma_multiply(0.75),
    );
    painter.galley(place.min, text, colour);
}

/// A round length, in AU or in km, and in the radii of a central planet.
pub(super) fn scale_bar(ui: &Ui, drawn: &Drawn, centre: Centre, point_size: f64) {
    let point_au = point_size * (scale::unit_km(centre) / AU_KM);
    let (unit, per_au) = if SCALE_BAR_POINTS * point_au < 0.1 || !centre.is_sun() {
        ("km", AU_KM)
    } else {
        ("AU", 1.0)
    };
    let most = SCALE_BAR_POINTS * point_au * per_au;
    let decade = 10_f64.powf(most.log10().floor());
    let length = [5.0, 2.0]
        .map(|digit| digit * decade)
        .into_iter()
        .find(|&length| length <= most)
        .unwrap_or(decade);
    let start = drawn.frame().left_bottom() + vec2(12.0, -10.0);
    let end = start + vec2((length / per_au / point_au) as f32, 0.0);
    let (painter, tick) = (ui.painter_at(drawn.frame()), vec2(0.0, -4.0));
    let bar = vec![start + tick, start, end, end + tick];
    painter.line(bar, (1.0, palette(ui).weak));
    let mut label = format!("{} {unit}", text::significant(length, 1));
    if let Some(planet) = centre.planet().filter(|planet| length > planet.radius_km()) {
        label += &format!(
            ", or {} {planet} radii",
            text::significant(length / planet.radius_km(), 2)
        );
    }
    annotate(ui, drawn, end + vec2(6.0, -2.0), Align2::LEFT_CENTER, label);
}
