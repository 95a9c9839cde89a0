//! A named place in a figure, which keeps its size however the figure is zoomed.

use super::ink::Ink;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Glyph {
    /// Only a caption.
    None,
    /// Of this radius in points.
    Disc(f32),
    /// Hollow, and of this radius: where a body is met, which is not where it is now.
    Ring(f32),
    /// A disc in a ring.
    Encounter,
    Burn,
    Spacecraft,
    Sun,
}

impl Glyph {
    /// The room that it takes, in points.
    pub(crate) fn radius(self) -> f64 {
        match self {
            Self::None => 4.0,
            Self::Disc(radius) | Self::Ring(radius) => f64::from(radius) + 1.0,
            Self::Encounter => 8.0,
            Self::Burn | Self::Spacecraft | Self::Sun => 6.0,
        }
    }

    /// Its corners in points from its place, with y downwards. A round glyph has none.
    pub(crate) fn corners(self) -> &'static [[f32; 2]] {
        match self {
            Self::Burn => &[[0.0, -7.0], [6.5, 5.0], [-6.5, 5.0]],
            Self::Spacecraft => &[[0.0, -6.0], [6.0, 0.0], [0.0, 6.0], [-6.0, 0.0]],
            _ => &[],
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Mark {
    pub(crate) at: [f64; 2],
    pub(crate) glyph: Glyph,
    pub(crate) ink: Ink,
    pub(crate) title: String,
    pub(crate) detail: String,
    /// An essential caption moves away to find room; another is dropped.
    pub(crate) essential: bool,
}

impl Mark {
    pub(crate) fn new(at: [f64; 2], glyph: Glyph, ink: Ink) -> Self {
        Self {
            at,
            glyph,
            ink,
            title: String::new(),
            detail: String::new(),
            essential: false,
        }
    }

    pub(crate) fn has_caption(&self) -> bool {
        !self.title.is_empty() || !self.detail.is_empty()
    }

    /// Gives it a caption of one or two lines, which is always shown.
    pub(crate) fn captioned(&mut self, title: &str, detail: &str) {
        (self.title, self.detail, self.essential) = (title.into(), detail.into(), true);
    }

    /// Gives it a quiet caption, which is shown if there is room beside it.
    pub(crate) fn named(&mut self, name: &str) {
        self.detail = name.into();
    }
}
