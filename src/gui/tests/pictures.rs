//! Maps as they are painted and written: the inset, and which mark each caption seems to name.

use egui::{Context, RawInput, Rect, Shape, Vec2, pos2, vec2};

use super::*;
use crate::gui::files::Purpose;
use crate::gui::plot::{Drawn, PlotArea};
use crate::gui::theme;
use crate::plot::{Figure, Glyph, Mark, Style, ink};
use crate::report::solar_system::Side;

/// Of the whole view: at half width, usual, tall and large.
const SIZES: [[f32; 2]; 4] = [
    [420.0, 330.0],
    [880.0, 420.0],
    [600.0, 760.0],
    [1500.0, 760.0],
];

/// A plot alone on a screen.
struct Easel {
    ctx: Context,
    plot: PlotArea,
    size: Vec2,
}

impl Easel {
    fn new(size: [f32; 2]) -> Self {
        let ctx = Context::default();
        theme::install(&ctx);
        Self {
            ctx,
            plot: PlotArea::default(),
            size: size.into(),
        }
    }

    /// The user's map after these events, once it has settled.
    fn paint(&mut self, user: &mut User, mut events: Vec<Event>) -> (Figure, Drawn, Vec<Shape>) {
        let workspace = &mut user.harness.state_mut().workspace;
        let (mut painted, mut shapes) = (None, Vec::new());
        for _ in 0..4 {
            let input = RawInput {
                screen_rect: Some(Rect::from_min_size(Pos2::ZERO, self.size)),
                events: std::mem::take(&mut events),
                ..RawInput::default()
            };
            let mut output = self.ctx.run_ui(input, |ui| {
                let scale = |figure: &Figure| self.plot.units_per_point(ui, figure);
                let figure = workspace.solar_system().map(Side::North, scale);
                painted = Some((figure.clone(), self.plot.show(ui, figure, workspace)));
            });
            output.textures_delta.clear();
            shapes = output.shapes.into_iter().map(|it| it.shape).collect();
        }
        let (figure, drawn) = painted.unwrap();
        (figure, drawn, shapes)
    }
}

fn after_a_run(example: &str) -> User {
    let mut user = User::opening(example);
    user.press(Modifiers::NONE, Key::F5);
    user.itinerary();
    user
}

/// What an eye has to go by.
#[derive(Default)]
struct Picture {
    /// Each caption's lines, joined, and its area.
    texts: Vec<(String, Rect)>,
    segments: Vec<[Pos2; 2]>,
}

impl Picture {
    fn painted(shapes: &[Shape]) -> Self {
        let mut picture = Self::default();
        for shape in shapes {
            match shape {
                Shape::Text(text) => {
                    let area = text.galley.rect.translate(text.pos.to_vec2());
                    let words = text.galley.text().to_owned();
                    picture.texts.push((words, area.expand2(vec2(3.0, 1.0))));
                }
                Shape::LineSegment { points, .. } => picture.segments.push(*points),
                _ => {}
            }
        }
        picture
    }

    /// With letters of the usual width, which is less than the writer allows for.
    fn written(svg: &str) -> Self {
        let mut picture = Self::default();
        let mut title: Option<[f32; 2]> = None;
        for line in svg.lines() {
            let attribute =
                |name: &str| line.split_once(&format!(" {name}=\""))?.1.split('"').next();
            let number = |name| attribute(name).unwrap().parse::<f32>().unwrap();
            if line.starts_with("<text") {
                let words = line.split(['>', '<']).nth(2).unwrap();
                let [x, y, size] = ["x", "y", "font-size"].map(number);
                let width = 0.55 * size * words.chars().count() as f32;
                let before = match attribute("text-anchor") {
                    Some("middle") => width / 2.0,
                    Some(_) => width,
                    None => 0.0,
                };
                let area = Rect::from_min_size(pos2(x - before, y - 12.0), vec2(width, 15.0));
                let is_second_line = (title.replace([x, y]))
                    .is_some_and(|above| above[0] == x && (y - above[1] - 15.0).abs() < 0.2);
                match picture.texts.last_mut().filter(|_| is_second_line) {
                    Some((first, both)) => {
                        (*first, *both) = (format!("{first}\n{words}"), both.union(area));
                        title = None;
                    }
                    None => picture.texts.push((words.into(), area)),
                }
            } else if let Some(points) = attribute("points") {
                let numbers = points.split([' ', ',']).filter_map(|it| it.parse().ok());
                if let [a, b, c, d] = Vec::<f32>::from_iter(numbers)[..] {
                    picture.segments.push([pos2(a, b), pos2(c, d)]);
                }
            }
        }
        picture
    }

    /// Checks each caption of a map whose marks are seen at `places`. Returns how many encounters have one.
    fn check(
        &self,
        map: &Figure,
        places: impl Fn(&Mark) -> Vec<Pos2>,
        slack: f32,
        case: &str,
    ) -> usize {
        let inner = map.inset.iter().flat_map(|inset| &inset.marks);
        let marks = Vec::from_iter(map.marks.iter().chain(inner));
        let seen = map.marks.iter().filter(|mark| mark.glyph != Glyph::Burn);
        let all = Vec::from_iter(seen.flat_map(&places));
        let mut encounters = 0;
        for (index, (words, area)) in self.texts.iter().enumerate() {
            let says = |mark: &&&Mark| {
                *words == mark.title || words == format!("{}\n{}", mark.title, mark.detail).trim()
            };
            let named = Vec::from_iter(marks.iter().filter(says));
            if words.is_empty() || named.is_empty() {
                continue;
            }
            encounters += usize::from(!named[0].title.is_empty());
            let is_tied = named.iter().flat_map(|mark| places(mark)).any(|own| {
                let gap = area.distance_to_pos(own);
                let is_nearest = all.iter().all(|&at| area.distance_to_pos(at) > gap - slack);
                let is_led = self.segments.iter().any(|[start, end]| {
                    start.distance(own) < 8.5 && area.distance_to_pos(*end) < slack
                });
                is_led || (is_nearest && gap < 16.0 + slack)
            });
            assert!(is_tied, "{case}: {words:?} is not by its mark");
            for (other, other_area) in &self.texts[..index] {
                let overlaps = other_area.shrink(0.5).intersects(area.shrink(0.5));
                assert!(!overlaps, "{case}: {words:?} is on {other:?}");
            }
        }
        encounters
    }
}

#[test]
fn each_caption_is_by_its_own_mark_or_led_to_it_and_the_inset_hides_no_path() {
    for example in ["cassini", "voyager2-stops", "galileo", "free-return"] {
        let mut user = after_a_run(example);
        let encounters = user.itinerary().encounters.len();
        for size in SIZES {
            let case = format!("{example} at {size:?}");
            let (map, drawn, shapes) = Easel::new(size).paint(&mut user, Vec::new());
            let places = |mark: &Mark| drawn.places(mark.at).collect();
            let captioned = Picture::painted(&shapes).check(&map, places, 1.5, &case);
            assert_eq!(captioned, encounters, "{case}");
            let paths = map.series.iter().filter(|it| it.style == Style::Line);
            let path = Vec::from_iter(paths.flat_map(|series| series.points.clone()));
            for &at in &path {
                let seen_through = drawn.lens_at(drawn.screen(at));
                assert_eq!(seen_through.frame(), drawn.frame(), "{case}");
            }

            let page = size.map(|side| f64::from(side) + 100.0);
            let arrangement = map.arrangement_on(page);
            let places = |mark: &Mark| {
                let panes = arrangement.inset.into_iter().chain([arrangement.whole]);
                let places = panes.map(|pane| (pane.frame, pane.place(mark.at)));
                (places.filter(|(frame, at)| frame.contains(*at)))
                    .map(|(_, [x, y])| pos2(x as f32, y as f32))
                    .collect()
            };
            let case = format!("{case}, as SVG");
            let captioned = Picture::written(&map.svg_sized(page)).check(&map, places, 6.0, &case);
            assert_eq!(captioned, encounters, "{case}");
            if let Some(inset) = arrangement.inset {
                let is_hidden = |at: &[f64; 2]| inset.frame.contains(arrangement.whole.place(*at));
                assert!(!path.iter().any(is_hidden), "{case}");
            }
        }
    }
}

#[test]
fn an_inset_magnifies_the_inner_tour_until_the_user_zooms_in() {
    let mut user = after_a_run("cassini");
    let mut easel = Easel::new(SIZES[1]);
    let (map, drawn, _) = easel.paint(&mut user, Vec::new());
    let venus = map.marks.iter().find(|mark| mark.title == "Venus").unwrap();
    let [[inner, outer], [inner_sun, outer_sun]] = [venus.at, [0.0; 2]]
        .map(|at| <[Pos2; 2]>::try_from(Vec::from_iter(drawn.places(at))).unwrap());
    assert_eq!(outer, drawn.screen(venus.at));
    assert!(inner.distance(inner_sun) > 1.5 * outer.distance(outer_sun));
    for place in [inner, outer] {
        let [x, y] = drawn.value_at(place);
        assert!((x - venus.at[0]).hypot(y - venus.at[1]) < 1e-4);
    }
    assert!(map.svg().contains("Near the Sun"));

    let (_, tiny, _) = Easel::new([220.0, 170.0]).paint(&mut user, Vec::new());
    assert_eq!(tiny.places(venus.at).count(), 1);
    easel.paint(&mut user, vec![Event::PointerMoved(outer)]);
    let (_, zoomed, _) = easel.paint(&mut user, vec![Event::Zoom(1.3)]);
    assert_eq!(zoomed.places(venus.at).count(), 1);
    easel.plot.fit();
    let (_, fitted, _) = easel.paint(&mut user, Vec::new());
    assert_eq!(fitted.places(venus.at).count(), 2);
}

#[test]
fn a_planet_is_a_ring_where_it_is_met_and_a_disc_where_it_is_now() {
    let mut user = after_a_run("earth-mars");
    let launch_s = user.itinerary().launch_tdb_s();
    user.harness.state_mut().workspace.clock.set(launch_s);
    let (map, ..) = Easel::new(SIZES[1]).paint(&mut user, Vec::new());
    assert!(map.inset.is_none());
    let [earth, mars] = ["Earth", "Mars"].map(|name| {
        let colour = ink::of_body(&name.parse().unwrap());
        let marks = Vec::from_iter(map.marks.iter().filter(|mark| mark.ink == colour));
        let [now, met] = marks[..] else {
            panic!("{marks:?}")
        };
        assert!(matches!(
            [now.glyph, met.glyph],
            [Glyph::Disc(_), Glyph::Ring(_)]
        ));
        let gap_au = (now.at[0] - met.at[0]).hypot(now.at[1] - met.at[1]);
        (gap_au < 1e-6, now.detail.as_str())
    });
    assert_eq!([earth, mars], [(true, ""), (false, "Mars now")]);
}

#[test]
fn names_in_other_scripts_are_set_in_both_weights_where_the_system_has_a_font() {
    let mut easel = Easel::new(SIZES[0]);
    let provider = egui_system_font_provider::SystemFontProvider::new();
    easel.ctx.add_font_provider(std::sync::Arc::new(provider));
    easel.paint(&mut User::opening("earth-mars"), Vec::new());
    for font in [egui::FontId::proportional(13.0), theme::bold_font(13.0)] {
        let ink_of = |letter: char| {
            let white = egui::Color32::WHITE;
            let set =
                (easel.ctx).fonts_mut(|it| it.layout_no_wrap(letter.into(), font.clone(), white));
            set.rows[0].glyphs[0].uv_rect
        };
        let boxed = ink_of('\u{10fffd}');
        for letter in "ЖΩ天はأम".chars() {
            let is_known = "ЖΩ".contains(letter) || crate::plot::system_has(letter);
            assert_eq!(ink_of(letter).size != boxed.size, is_known, "{letter}");
        }
    }
}

/// The 3D view as it would be saved.
fn space_figure(user: &mut User) -> Figure {
    user.pick(&["Save as a picture: Trajectory in 3D", "Save as SVG…"]);
    let Some(Purpose::ExportFigures(figures, _)) = user.window().files.purpose() else {
        panic!("the window does not offer to save the view");
    };
    let figure = figures[0].clone();
    user.click("Cancel");
    figure
}

#[test]
fn a_ride_slows_down_for_each_flyby_and_shows_its_planet_large() {
    let mut user = after_a_run("voyager2-stops");
    user.harness.state_mut().turn_to("Trajectory", "3D");
    user.wait().start("Ride along");
    assert!(user.window().workspace.clock.playing);
    let saturn = user.itinerary().encounters[2].clone();
    let periapsis_km = saturn.periapsis_km.unwrap();
    let month_s = 30.0 * 86_400.0;
    user.harness
        .state_mut()
        .workspace
        .clock
        .set(saturn.tdb_s - month_s);
    let (mut frames, mut close_frames) = (0, 0);
    while user.window().workspace.now_s() < saturn.tdb_s {
        user.harness.step();
        frames += 1;
        close_frames += u32::from(saturn.tdb_s - user.window().workspace.now_s() < 3.0 * 3600.0);
        assert!(frames < 600);
    }
    // At the pace of the whole flight, one frame is more than three days.
    assert!(close_frames > 20, "{close_frames} of {frames}");

    let clock = &mut user.harness.state_mut().workspace.clock;
    clock.playing = false;
    clock.set(saturn.tdb_s);
    let figure = space_figure(user.wait());
    let [low, high] = figure.ranges()[1].map(|au| au * crate::astro::AU_KM);
    assert!(high > periapsis_km && high < 2.0 * periapsis_km && low == -high);
    let patches = figure.series.iter().filter(|it| it.style == Style::Filled);
    assert!(patches.count() > 100, "a lit globe and its rings");
    assert!(figure.marks.iter().any(|mark| mark.detail == "Titan"));
    let scene = user.window().workspace.scene.clone().unwrap();
    let (index, offset_km) = scene.vantage(saturn.tdb_s).unwrap().passing.unwrap();
    assert!(index == 2 && (offset_km.norm() / periapsis_km - 1.0).abs() < 1e-9);
}

/// The time of a frame goes with its vertices.
#[test]
fn clouds_and_bundles_take_few_vertices_and_none_when_out_of_sight() {
    let spread = |index: u32, turn: f64| (f64::from(index) * turn).fract();
    let (mut cloud, mut bundle) = (Figure::default(), Figure::default());
    let dots = (0..10_000).map(|index| [spread(index, 0.618_034), spread(index, 0.414_214)]);
    cloud.add("", ink::BLUE, Style::Points, dots);
    for line in 0..2000 {
        let radius = 0.1 + 0.4 * spread(line, 0.618_034);
        let angles = (0..30).map(|step| f64::from(line) + 0.15 * f64::from(step));
        let arc = angles.map(|rad| [rad.cos(), rad.sin()].map(|part| 0.5 + radius * part));
        bundle.add("", ink::AHEAD, Style::Thin, arc);
    }
    let workspace = &mut User::opening("earth-mars").harness.into_state().workspace;
    let mut vertices = |figure: &Figure, ranges| {
        let (mut easel, mut figure, mut count) = (Easel::new([1920.0, 1080.0]), figure.clone(), 0);
        figure.crop(ranges);
        for _ in 0..3 {
            let input = RawInput {
                screen_rect: Some(Rect::from_min_size(Pos2::ZERO, easel.size)),
                ..RawInput::default()
            };
            let show = |ui: &mut egui::Ui| drop(easel.plot.show(ui, figure.clone(), workspace));
            let mut output = easel.ctx.run_ui(input, show);
            output.textures_delta.clear();
            let meshes = easel.ctx.tessellate(output.shapes, 1.0);
            count = (meshes.iter())
                .map(|clipped| match &clipped.primitive {
                    egui::epaint::Primitive::Mesh(mesh) => mesh.vertices.len(),
                    egui::epaint::Primitive::Callback(_) => 0,
                })
                .sum();
        }
        count
    };
    let [all, aside] = [[[0.0, 1.0]; 2], [[2.0, 3.0]; 2]];
    for (figure, of_data) in [(cloud, 4 * 10_000), (bundle, 2 * 60_000)] {
        let (shown, axes) = (vertices(&figure, all), vertices(&figure, aside));
        assert!(axes < 2000, "{axes}");
        assert!(shown.abs_diff(of_data) < 2000, "{shown}");
    }
}
