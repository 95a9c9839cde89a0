//! Icons, painted from a few strokes so that they need no font and stay sharp at any size.

use egui::{Atom, Color32, Painter, Pos2, Rect, Shape, Stroke, vec2};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Icon {
    Play,
    Pause,
    Stop,
    Continue,
    Previous,
    Next,
    Up,
    Down,
    Right,
    Close,
    Plus,
    Fit,
    Download,
    Copy,
    Warning,
    Folder,
    File,
    Target,
    Route,
    Scales,
    Rocket,
    Planet,
    Network,
    Sliders,
    List,
    Calendar,
    Flag,
    Comet,
    Split,
    Grip,
    More,
}

/// Part of an icon, on a square of side 16 with y downwards.
enum Part {
    Line(&'static [(f32, f32)]),
    Outline(&'static [(f32, f32)]),
    Solid(&'static [(f32, f32)]),
    Ring(f32, f32, f32),
    Dot(f32, f32, f32),
}

impl Icon {
    /// The icon as part of a button, by default in the colour of its text.
    pub(crate) fn atom(self, colour: Option<Color32>) -> Atom<'static> {
        Atom::paint(vec2(14.0, 14.0), move |ui, place| {
            self.paint(
                ui.painter(),
                place.rect,
                colour.unwrap_or(place.fallback_text_color),
            );
        })
    }

    pub(crate) fn paint(self, painter: &Painter, rect: Rect, colour: Color32) {
        let scale = rect.size().min_elem() / 16.0;
        let at = |&(x, y): &(f32, f32)| rect.center() + scale * vec2(x - 8.0, y - 8.0);
        let path = |points: &[(f32, f32)]| points.iter().map(at).collect::<Vec<Pos2>>();
        let stroke = Stroke::new(1.4, colour);
        painter.extend(self.parts().iter().map(|part| match *part {
            Part::Line(points) => Shape::line(path(points), stroke),
            Part::Outline(points) => Shape::closed_line(path(points), stroke),
            Part::Solid(points) => Shape::convex_polygon(path(points), colour, Stroke::NONE),
            Part::Ring(x, y, radius) => Shape::circle_stroke(at(&(x, y)), scale * radius, stroke),
            Part::Dot(x, y, radius) => Shape::circle_filled(at(&(x, y)), scale * radius, colour),
        }));
    }

    #[rustfmt::skip]
    fn parts(self) -> &'static [Part] {
        use Part::{Dot, Line, Outline, Ring, Solid};
        match self {
            Self::Play => &[Solid(&[(3., 2.), (14., 8.), (3., 14.)])],
            Self::Pause => &[Solid(&[(3., 2.), (7., 2.), (7., 14.), (3., 14.)]), Solid(&[(9., 2.), (13., 2.), (13., 14.), (9., 14.)])],
            Self::Stop => &[Solid(&[(3., 3.), (13., 3.), (13., 13.), (3., 13.)])],
            Self::Continue => &[Solid(&[(1., 3.), (8., 8.), (1., 13.)]), Solid(&[(8., 3.), (15., 8.), (8., 13.)])],
            Self::Previous => &[Line(&[(3., 3.), (3., 13.)]), Solid(&[(13., 3.), (13., 13.), (4., 8.)])],
            Self::Next => &[Line(&[(13., 3.), (13., 13.)]), Solid(&[(3., 3.), (12., 8.), (3., 13.)])],
            Self::Up => &[Line(&[(3., 10.5), (8., 5.5), (13., 10.5)])],
            Self::Down => &[Line(&[(3., 5.5), (8., 10.5), (13., 5.5)])],
            Self::Right => &[Line(&[(5.5, 3.), (10.5, 8.), (5.5, 13.)])],
            Self::Close => &[Line(&[(4., 4.), (12., 12.)]), Line(&[(12., 4.), (4., 12.)])],
            Self::Plus => &[Line(&[(8., 2.), (8., 14.)]), Line(&[(2., 8.), (14., 8.)])],
            Self::Fit => &[Line(&[(2., 6.), (2., 2.), (6., 2.)]), Line(&[(10., 2.), (14., 2.), (14., 6.)]), Line(&[(14., 10.), (14., 14.), (10., 14.)]), Line(&[(6., 14.), (2., 14.), (2., 10.)])],
            Self::Download => &[Line(&[(8., 1.), (8., 10.)]), Line(&[(4., 6.), (8., 10.), (12., 6.)]), Line(&[(2., 11.), (2., 14.), (14., 14.), (14., 11.)])],
            Self::Copy => &[Outline(&[(5.5, 5.5), (14., 5.5), (14., 14.), (5.5, 14.)]), Line(&[(2., 11.), (2., 2.), (11., 2.)])],
            Self::Warning => &[Outline(&[(8., 2.), (15., 14.), (1., 14.)]), Line(&[(8., 6.), (8., 10.)]), Dot(8., 11.8, 0.9)],
            Self::Folder => &[Outline(&[(1., 3.), (6., 3.), (8., 5.), (15., 5.), (15., 13.), (1., 13.)])],
            Self::File => &[Outline(&[(3., 1.), (9., 1.), (13., 5.), (13., 15.), (3., 15.)])],
            Self::Target => &[Ring(8., 8., 6.), Dot(8., 8., 2.5)],
            Self::Route => &[Ring(3., 13., 2.), Line(&[(5., 12.6), (8., 11.4), (10.4, 9.4), (12., 6.8), (12.6, 5.)]), Dot(13., 3., 2.6)],
            Self::Scales => &[Line(&[(8., 1.5), (8., 14.)]), Line(&[(4.5, 14.), (11.5, 14.)]), Line(&[(3., 4.), (13., 4.)]), Outline(&[(3., 4.5), (5.5, 10.), (0.5, 10.)]), Outline(&[(13., 4.5), (15.5, 10.), (10.5, 10.)])],
            Self::Rocket => &[Outline(&[(8., 1.), (10.5, 4.), (11., 8.), (13.5, 12.), (2.5, 12.), (5., 8.), (5.5, 4.)]), Dot(8., 6., 1.2), Solid(&[(6.3, 13.4), (9.7, 13.4), (8., 16.)])],
            Self::Planet => &[Ring(8., 8., 4.6), Line(&[(3.6, 7.6), (0.8, 10.), (1.4, 11.4), (5., 11.), (9., 9.6), (13., 7.4), (15.2, 5.4), (14.4, 4.2), (11.4, 4.6)])],
            Self::Network => &[Ring(8., 3., 2.2), Ring(2.8, 12.6, 2.2), Ring(13.2, 12.6, 2.2), Line(&[(7., 5.), (3.8, 10.6)]), Line(&[(9., 5.), (12.2, 10.6)]), Line(&[(5., 12.6), (11., 12.6)])],
            Self::Sliders => &[Line(&[(1., 3.), (15., 3.)]), Line(&[(1., 8.), (15., 8.)]), Line(&[(1., 13.), (15., 13.)]), Dot(11., 3., 2.), Dot(5., 8., 2.), Dot(9., 13., 2.)],
            Self::List => &[Dot(2., 3., 1.3), Dot(2., 8., 1.3), Dot(2., 13., 1.3), Line(&[(5.5, 3.), (15., 3.)]), Line(&[(5.5, 8.), (13., 8.)]), Line(&[(5.5, 13.), (10.5, 13.)])],
            Self::Calendar => &[Outline(&[(2., 3.), (14., 3.), (14., 14.), (2., 14.)]), Line(&[(2., 6.5), (14., 6.5)]), Line(&[(5., 1.), (5., 4.)]), Line(&[(11., 1.), (11., 4.)]), Dot(10.5, 10.5, 1.4)],
            Self::Comet => &[Ring(4.8, 11.2, 3.4), Line(&[(5., 5.4), (9., 1.4)]), Line(&[(8.6, 7.4), (15., 1.)]), Line(&[(10.6, 11.), (14.6, 7.)])],
            Self::Split => &[Outline(&[(1., 2.5), (15., 2.5), (15., 13.5), (1., 13.5)]), Line(&[(8., 2.5), (8., 13.5)])],
            Self::Grip => &[Dot(5.5, 3., 1.3), Dot(10.5, 3., 1.3), Dot(5.5, 8., 1.3), Dot(10.5, 8., 1.3), Dot(5.5, 13., 1.3), Dot(10.5, 13., 1.3)],
            Self::More => &[Dot(2.5, 8., 1.5), Dot(8., 8., 1.5), Dot(13.5, 8., 1.5)],
            Self::Flag => &[Line(&[(3., 15.), (3., 2.), (14., 2.), (11.5, 5.5), (14., 9.), (3., 9.)])],
        }
    }
}
