//! The islands in a row, with their links and the migrants on them.

use egui::{Align2, FontId, Pos2, Role, Sense, Shape, Ui, WidgetInfo, vec2};

use crate::gui::theme::{self, palette};
use crate::plot::ink;
use crate::report::population::{MOST_MIGRANTS, flyable, island_name, score_text};
use crate::study::Census;

const HEIGHT: f32 = 46.0;
const RADIUS: f32 = 8.0;
const WIDEST_PLACE: f32 = 150.0;
/// What an island needs for its algorithm beside it, and for its best cost too.
const NAMED_PLACE: f32 = 50.0;
const PRICED_PLACE: f32 = 112.0;
const CURVE_POINTS: u8 = 20;

/// The migrants of the last barrier are drawn if they have `crossed` some share of their way.
pub(super) fn show(ui: &mut Ui, census: &Census, crossed: Option<f64>) {
    let (snapshot, palette) = (&census.snapshot, palette(ui));
    let count = snapshot.islands.len();
    let (rect, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT), Sense::hover());
    let painter = ui.painter_at(rect);
    let place = (rect.width() / count as f32).min(WIDEST_PLACE);
    let radius = RADIUS.min(place / 2.0 - 0.5);
    let centre =
        |island: usize| rect.left_center() + vec2(radius + 1.0 + place * island as f32, 0.0);
    // Links to the right arch over the row, and those to the left under it.
    let along = |(from, to): (usize, usize), share: f32| -> Pos2 {
        let side = if from < to { -1.0 } else { 1.0 };
        let rise = 6.0 + 4.0 * from.abs_diff(to) as f32 / count as f32;
        let arch = RADIUS + rise * (4.0 * share * (1.0 - share)).sqrt();
        centre(from).lerp(centre(to), share) + vec2(0.0, side * arch)
    };
    let curve = |link| {
        let shares = (0..=CURVE_POINTS).map(|step| f32::from(step) / f32::from(CURVE_POINTS));
        Vec::from_iter(shares.map(|share| along(link, share * share * (3.0 - 2.0 * share))))
    };
    let colour = |island| theme::on_screen(ui, ink::series(island));

    let links = census.problem.mission().search.topology.edges(count);
    if links.len() <= MOST_MIGRANTS {
        let stroke = (1.0, theme::on_screen(ui, ink::ORBIT));
        painter.extend(
            links
                .into_iter()
                .map(|link| Shape::line(curve(link), stroke)),
        );
    }
    for (island, members) in snapshot.islands.iter().enumerate() {
        painter.circle_filled(centre(island), radius, colour(island));
        let name = island_name(census, island);
        let (number, algorithm) = name.split_once(' ').unwrap_or_default();
        if radius == RADIUS {
            let (anchor, font) = (Align2::CENTER_CENTER, theme::bold_font(10.5));
            painter.text(centre(island), anchor, number, font, palette.canvas);
        }
        let best = (flyable(members).map(|member| member.score)).min_by(|a, b| a.rank(*b));
        let label = match best {
            Some(best) if place >= PRICED_PLACE => format!("{algorithm} {}", score_text(best)),
            _ if place >= NAMED_PLACE => algorithm.into(),
            _ => continue,
        };
        let (at, font) = (
            centre(island) + vec2(RADIUS + 4.0, 0.0),
            FontId::proportional(theme::SMALL_SIZE),
        );
        painter.text(at, Align2::LEFT_CENTER, label, font, palette.text);
    }
    let migrants = crossed.map_or(&[][..], |_| &snapshot.migrants);
    for migrant in migrants.iter().take(MOST_MIGRANTS) {
        let (link, colour) = ((migrant.from, migrant.to), colour(migrant.from));
        painter.line(curve(link), (1.5, colour));
        let at = along(link, crossed.unwrap_or(1.0) as f32);
        painter.circle(at, 4.0, colour, (1.0, palette.canvas));
    }
    let label = format!("Islands: {count}, migrants: {}", migrants.len());
    response.widget_info(|| WidgetInfo::labeled(Role::Figure, true, &label));
    response.on_hover_text("Each island, with its algorithm and its best member now. At a migration, a dot crosses each link whose migrant was admitted: over the row to the right, under it to the left. In the plot it goes from the migrant to the middle of its new island. An explorer (EX) only uses a migrant to choose where to search next.");
}
