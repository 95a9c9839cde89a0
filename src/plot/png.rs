//! A drawing as PNG.

use tiny_skia::{
    Color, FillRule, LineJoin, Paint, Path, PathBuilder, Pixmap, Stroke, StrokeDash, Transform,
};

use super::clip::Xy;
use super::drawing::{DASH, Drawing, HEIGHT, Primitive, TextAnchor, WIDTH};
use super::figure::Figure;
use super::lettering::Lettering;
use crate::formats::FileError;
use crate::formats::text::one_line;

/// Sharp enough for a slide or a printed page.
const PIXELS_PER_POINT: f32 = 2.0;

pub(super) fn rasterise(drawing: &Drawing, pixels_per_point: f32) -> Result<Pixmap, FileError> {
    let [width, height] = [WIDTH, HEIGHT].map(|points| (points as f32 * pixels_per_point) as u32);
    let mut pixmap =
        Pixmap::new(width, height).ok_or_else(|| FileError::writing("the image has no area"))?;
    pixmap.fill(Color::WHITE);
    for shape in &drawing.shapes {
        paint_shape(&mut pixmap, shape, pixels_per_point);
    }
    Ok(pixmap)
}

impl Figure {
    pub(crate) fn png(&self) -> Result<Vec<u8>, FileError> {
        write(&Drawing::of(self))
    }
}

fn write(drawing: &Drawing) -> Result<Vec<u8>, FileError> {
    let pixmap = rasterise(drawing, PIXELS_PER_POINT)?;
    let mut bytes = Vec::new();
    let mut encoder = ::png::Encoder::new(&mut bytes, pixmap.width(), pixmap.height());
    encoder.set_color(::png::ColorType::Rgba);
    let mut writer = encoder.write_header().map_err(FileError::writing)?;
    writer
        .write_image_data(pixmap.data())
        .map_err(FileError::writing)?;
    writer.finish().map_err(FileError::writing)?;
    Ok(bytes)
}

/// A shape with no extent has no path, and is left out.
fn paint_shape(pixmap: &mut Pixmap, shape: &Primitive, pixels_per_point: f32) {
    let (path, [red, green, blue]) = match shape {
        Primitive::Line { points, colour, .. } | Primitive::Polygon { points, colour } => {
            (through(points), *colour)
        }
        Primitive::Dot {
            centre: [x, y],
            radius,
            colour,
        } => (
            PathBuilder::from_circle(*x as f32, *y as f32, *radius as f32),
            *colour,
        ),
        Primitive::Text {
            at,
            text,
            size,
            colour,
            anchor,
        } => (lettering(text, *at, *size as f32, *anchor), *colour),
    };
    let Some(path) = path else { return };
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, 255);
    let pixels_from_page = Transform::from_scale(pixels_per_point, pixels_per_point);
    if let Primitive::Line {
        width, is_dashed, ..
    } = shape
    {
        let dash = StrokeDash::new(DASH.to_vec(), 0.0).filter(|_| *is_dashed);
        let stroke = Stroke {
            width: *width as f32,
            line_join: LineJoin::Round,
            dash,
            ..Stroke::default()
        };
        pixmap.stroke_path(&path, &paint, &stroke, pixels_from_page, None);
    } else {
        pixmap.fill_path(&path, &paint, FillRule::Winding, pixels_from_page, None);
    }
}

fn through(points: &[Xy]) -> Option<Path> {
    let ([x, y], rest) = points.split_first()?;
    let mut path = PathBuilder::new();
    path.move_to(*x as f32, *y as f32);
    for [x, y] in rest {
        path.line_to(*x as f32, *y as f32);
    }
    path.finish()
}

/// The outlines of a line of text, on the page.
fn lettering(text: &str, [x, y]: Xy, size: f32, anchor: TextAnchor) -> Option<Path> {
    let Lettering { outline, width } = Lettering::of(&one_line(text))?;
    let (shift, degrees) = match anchor {
        TextAnchor::Start => (0.0, 0.0),
        TextAnchor::Middle => (width / 2.0, 0.0),
        TextAnchor::End => (width, 0.0),
        TextAnchor::Upright => (width / 2.0, -90.0),
    };
    let page_from_font = Transform::from_translate(-shift, 0.0)
        .post_scale(size, -size)
        .post_concat(Transform::from_rotate(degrees))
        .post_translate(x as f32, y as f32);
    outline.transform(page_from_font)
}
