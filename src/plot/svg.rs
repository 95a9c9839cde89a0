//! A drawing as SVG.

use super::drawing::{Anchor, DASH, Drawing, HEIGHT, Point, Shape, WIDTH};
use crate::formats::text::markup;

pub(super) fn write(drawing: &Drawing) -> String {
    let shapes: String = drawing
        .shapes
        .iter()
        .map(|shape| element(shape) + "\n")
        .collect();
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" viewBox="0 0 {WIDTH} {HEIGHT}" font-family="Inter, Helvetica, Arial, sans-serif" stroke-linejoin="round" role="img">
<title>{}</title>
<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>
{shapes}</svg>
"#,
        markup(&drawing.title)
    )
}

fn hex([red, green, blue]: [u8; 3]) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn list(points: &[Point]) -> String {
    let mut pairs: Vec<String> = points
        .iter()
        .map(|[x, y]| format!("{x:.1},{y:.1}"))
        .collect();
    pairs.dedup();
    pairs.join(" ")
}

fn element(shape: &Shape) -> String {
    match shape {
        Shape::Line {
            points,
            colour,
            width,
            is_dashed,
        } => {
            let dashes = if *is_dashed {
                format!(r#" stroke-dasharray="{} {}""#, DASH[0], DASH[1])
            } else {
                String::new()
            };
            format!(
                r#"<polyline fill="none" stroke="{}" stroke-width="{width}"{dashes} points="{}"/>"#,
                hex(*colour),
                list(points)
            )
        }
        Shape::Polygon { points, colour } => format!(
            r#"<polygon fill="{}" points="{}"/>"#,
            hex(*colour),
            list(points)
        ),
        Shape::Dot {
            centre: [x, y],
            radius,
            colour,
        } => format!(
            r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius}" fill="{}"/>"#,
            hex(*colour)
        ),
        Shape::Text {
            at: [x, y],
            text,
            size,
            colour,
            anchor,
        } => {
            let placing = match anchor {
                Anchor::Start => String::new(),
                Anchor::Middle => r#" text-anchor="middle""#.to_owned(),
                Anchor::End => r#" text-anchor="end""#.to_owned(),
                Anchor::Upright => {
                    format!(r#" text-anchor="middle" transform="rotate(-90 {x:.1} {y:.1})""#)
                }
            };
            format!(
                r#"<text x="{x:.1}" y="{y:.1}" font-size="{size}" fill="{}"{placing}>{}</text>"#,
                hex(*colour),
                markup(text)
            )
        }
    }
}
