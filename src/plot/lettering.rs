//! The outlines of a line of text. What the built-in typeface lacks is taken from the system's fonts,
//! which are not looked at until then.

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex, PoisonError};

use ab_glyph::{Font, FontRef, GlyphId, OutlineCurve};
use fontique::{
    Blob, Collection, CollectionOptions, GenericFamily, QueryFamily, QueryStatus, SourceCache,
};
use harfrust::{Direction, ShapeOptions, ShaperData, UnicodeBuffer};
use tiny_skia::{Path, PathBuilder, Point};
use unicode_bidi::ParagraphBidiInfo;
use unicode_script::UnicodeScript;

static TYPEFACE: &[u8] = include_bytes!("../../assets/fonts/Inter-Regular.otf");
static SYSTEM_FONTS: LazyLock<Mutex<Fallbacks>> = LazyLock::new(|| {
    let options = CollectionOptions {
        shared: false,
        system_fonts: true,
    };
    Mutex::new(Fallbacks::among(Collection::new(options)))
});

/// In ems from the start of the baseline, with y upwards.
pub(super) struct Lettering {
    pub(super) outline: Path,
    pub(super) width: f32,
}

impl Lettering {
    /// None if it has no ink. A letter that no font has is a box.
    pub(super) fn of(text: &str) -> Option<Self> {
        Self::with(text, system_face)
    }

    fn with(text: &str, mut fallback: impl FnMut(char) -> Option<Face>) -> Option<Self> {
        let own = FontRef::try_from_slice(TYPEFACE).ok()?;
        let mut pen = Pen::default();
        let paragraph = ParagraphBidiInfo::new(text, None);
        let (levels, runs) = (!text.is_empty()).then(|| paragraph.visual_runs(0..text.len()))?;
        for run in runs {
            let is_leftward = levels[run.start].is_rtl();
            let mut pieces: Vec<(Option<Face>, String)> = Vec::new();
            for letter in text[run].chars() {
                let is_missing = own.glyph_id(letter).0 == 0;
                let face = is_missing.then(|| fallback(letter)).flatten();
                match pieces.last_mut() {
                    Some((last, piece)) if *last == face => piece.push(letter),
                    _ => pieces.push((face, letter.into())),
                }
            }
            if is_leftward {
                pieces.reverse();
            }
            for (face, piece) in pieces {
                match face {
                    Some(face) => pen.shape(face.file.as_ref(), face.index, &piece, is_leftward),
                    None if is_leftward => pen.shape(TYPEFACE, 0, &piece, true),
                    None => pen.spell(&own, &piece),
                };
            }
        }
        Some(Self {
            outline: pen.path.finish()?,
            width: pen.advance,
        })
    }
}

#[derive(Default)]
struct Pen {
    path: PathBuilder,
    advance: f32,
}

impl Pen {
    /// One glyph for each letter, which is all that the built-in typeface's scripts need.
    fn spell(&mut self, font: &FontRef, text: &str) -> Option<()> {
        let em = font.units_per_em()?;
        for glyph in text.chars().map(|letter| font.glyph_id(letter)) {
            self.trace(font, glyph, [0.0; 2], em);
            self.advance += font.h_advance_unscaled(glyph) / em;
        }
        Some(())
    }

    /// With the joined forms, the ligatures and the order that the script asks for.
    fn shape(&mut self, file: &[u8], index: u32, text: &str, is_leftward: bool) -> Option<()> {
        let tables = harfrust::FontRef::from_index(file, index).ok()?;
        let font = FontRef::try_from_slice_and_index(file, index).ok()?;
        let em = font.units_per_em()?;
        let mut buffer = UnicodeBuffer::new();
        buffer.push_str(text);
        buffer.set_direction(match is_leftward {
            true => Direction::RightToLeft,
            false => Direction::LeftToRight,
        });
        buffer.guess_segment_properties();
        let data = ShaperData::new(&tables);
        let shaped = (data.shaper(&tables).build()).shape(buffer, ShapeOptions::new());
        for (info, place) in shaped.glyph_infos().iter().zip(shaped.glyph_positions()) {
            let offset = [place.x_offset, place.y_offset].map(|units| units as f32);
            self.trace(&font, GlyphId(info.glyph_id.try_into().ok()?), offset, em);
            self.advance += place.x_advance as f32 / em;
        }
        Some(())
    }

    /// `offset` and `em` are in the font's units.
    fn trace(&mut self, font: &FontRef, glyph: GlyphId, offset: [f32; 2], em: f32) {
        let start_x = self.advance;
        let placed = |at: ab_glyph::Point| {
            Point::from_xy(start_x + (at.x + offset[0]) / em, (at.y + offset[1]) / em)
        };
        for curve in font.outline(glyph).into_iter().flat_map(|it| it.curves) {
            let (OutlineCurve::Line(start, _)
            | OutlineCurve::Quad(start, ..)
            | OutlineCurve::Cubic(start, ..)) = curve;
            let start = placed(start);
            if self.path.last_point() != Some(start) {
                self.path.move_to(start.x, start.y);
            }
            match curve {
                OutlineCurve::Line(_, end) => self.path.line_to(placed(end).x, placed(end).y),
                OutlineCurve::Quad(_, a, end) => {
                    let [a, end] = [a, end].map(placed);
                    self.path.quad_to(a.x, a.y, end.x, end.y);
                }
                OutlineCurve::Cubic(_, a, b, end) => {
                    let [a, b, end] = [a, b, end].map(placed);
                    self.path.cubic_to(a.x, a.y, b.x, b.y, end.x, end.y);
                }
            }
        }
    }
}

/// A font file, and which of its faces is meant.
#[derive(Clone, PartialEq)]
struct Face {
    file: Blob<u8>,
    index: u32,
}

impl Face {
    /// As an outline, which a font of coloured pictures has not.
    fn has(&self, letter: char) -> bool {
        FontRef::try_from_slice_and_index(self.file.as_ref(), self.index).is_ok_and(|font| {
            let glyph = font.glyph_id(letter);
            // Spaces and joiners have no ink.
            let is_blank = letter.is_whitespace() || matches!(letter, '\u{200c}' | '\u{200d}');
            glyph.0 != 0 && (is_blank || font.outline(glyph).is_some())
        })
    }
}

fn system_face(letter: char) -> Option<Face> {
    let mut fonts = SYSTEM_FONTS.lock().unwrap_or_else(PoisonError::into_inner);
    fonts.face_for(letter)
}

/// Whether a font of this system has a letter.
#[cfg(test)]
pub(crate) fn system_has(letter: char) -> bool {
    system_face(letter).is_some()
}

struct Fallbacks {
    collection: Collection,
    files: SourceCache,
    /// Tried first, so that the letters of a word are of one face and can be joined.
    used: Vec<Face>,
    known: HashMap<char, Option<Face>>,
}

impl Fallbacks {
    fn among(collection: Collection) -> Self {
        Self {
            collection,
            files: SourceCache::default(),
            used: Vec::new(),
            known: HashMap::new(),
        }
    }

    fn face_for(&mut self, letter: char) -> Option<Face> {
        if let Some(face) = self.known.get(&letter) {
            return face.clone();
        }
        let used = self.used.iter().find(|face| face.has(letter)).cloned();
        let face = used.or_else(|| {
            let face = self.look_up(letter)?;
            self.used.push(face.clone());
            Some(face)
        });
        self.known.insert(letter, face.clone());
        face
    }

    /// The system's choice for the letter's script, or else the first of all its fonts that will do.
    fn look_up(&mut self, letter: char) -> Option<Face> {
        let script = fontique::Script::parse(letter.script().short_name()).ok();
        let mut names = Vec::from_iter(self.collection.family_names().map(str::to_owned));
        names.sort();
        let usual = vec![QueryFamily::Generic(GenericFamily::SansSerif)];
        let all = Vec::from_iter(names.iter().map(|name| QueryFamily::Named(name)));
        [usual, all].into_iter().find_map(|families| {
            let (mut query, mut found) = (self.collection.query(&mut self.files), None);
            query.set_families(families);
            if let Some(script) = script {
                query.set_fallbacks(fontique::FallbackKey::new(script, None));
            }
            query.matches_with(|font| {
                let (file, index) = (font.blob.clone(), font.index);
                found = Some(Face { file, index }).filter(|face| face.has(letter));
                found
                    .as_ref()
                    .map_or(QueryStatus::Continue, |_| QueryStatus::Stop)
            });
            found
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn without_fonts(text: &str) -> Lettering {
        let mut none = Fallbacks::among(Collection::new(CollectionOptions {
            shared: false,
            system_fonts: false,
        }));
        Lettering::with(text, |letter| none.face_for(letter)).unwrap()
    }

    #[test]
    fn latin_greek_and_cyrillic_need_no_other_font() {
        let text = "Rosetta Δv∞ ±3° Ερμής Венера-13";
        let lettering = Lettering::with(text, |letter| panic!("{letter} was looked up"));
        assert!(lettering.unwrap().width > 10.0);
        assert!(Lettering::of("").is_none() && Lettering::of(" ").is_none());
    }

    #[test]
    fn a_letter_is_itself_where_the_system_has_a_font_and_a_box_where_it_has_none() {
        let boxed = without_fonts("\u{10fffd}").outline;
        for letter in "天问はや누أملमगלא".chars() {
            let text = letter.to_string();
            assert!(without_fonts(&text).outline == boxed, "{letter}");
            let is_boxed = Lettering::of(&text).unwrap().outline == boxed;
            assert_eq!(is_boxed, !system_has(letter), "{letter}");
        }
    }

    /// Lam and alef make one glyph, which is narrower than the two; boxes are as wide as ever.
    #[test]
    fn arabic_is_joined_and_runs_from_the_right() {
        let width = |text: &str| Lettering::of(text).unwrap().width;
        let is_joined = width("لا") < width("ل") + width("ا") - 0.01;
        assert_eq!(is_joined, system_has('ل'));
        // The full stop that ends such a line is at its left, and its top is low.
        let (line, stop) = (Lettering::of("لا.").unwrap(), width("."));
        let mut first = line.outline.points().iter().filter(|at| at.x < 0.8 * stop);
        assert!(first.clone().count() > 0 && first.all(|at| at.y < 0.3));
    }
}
