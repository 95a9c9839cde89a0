//! A run of figures as an animated GIF.

use std::borrow::Cow;

use super::colour_table::ColourTable;
use super::drawing::Drawing;
use super::figure::Figure;
use super::png;
use crate::formats::FileError;

/// How many figures make an animation of ten seconds.
pub(crate) const FRAMES: usize = 125;
/// Twelve and a half frames a second.
const FRAME_CENTISECONDS: u16 = 8;
/// The last picture stays a while before the loop begins again.
const LAST_FRAME_CENTISECONDS: u16 = 200;
/// The index of a pixel that is as it was in the frame before.
const UNCHANGED: u8 = 255;

pub(crate) fn animate(figures: &[Figure]) -> Result<Vec<u8>, FileError> {
    let picture = |figure: &Figure| png::rasterise(&Drawing::in_animation(figure), 1.0);
    let samples = figures
        .iter()
        .step_by(figures.len() / 4 + 1)
        .map(picture)
        .collect::<Result<Vec<_>, _>>()?;
    let first = samples
        .first()
        .ok_or_else(|| FileError::writing("there is nothing to animate"))?;
    let (width, height) = (first.width() as u16, first.height() as u16);
    let palette = ColourTable::of(
        samples
            .iter()
            .flat_map(|picture| picture.data().chunks_exact(4)),
    );
    let mut table = palette.colours.concat();
    table.resize(3 * 256, 0);

    let mut encoder =
        ::gif::Encoder::new(Vec::new(), width, height, &table).map_err(FileError::writing)?;
    encoder
        .set_repeat(::gif::Repeat::Infinite)
        .map_err(FileError::writing)?;
    let mut shown = vec![UNCHANGED; usize::from(width) * usize::from(height)];
    for (index, figure) in figures.iter().enumerate() {
        let picture = picture(figure)?;
        let changes = picture
            .data()
            .chunks_exact(4)
            .zip(&mut shown)
            .map(|(pixel, shown)| {
                let colour = palette.index_of(pixel);
                if std::mem::replace(shown, colour) == colour {
                    UNCHANGED
                } else {
                    colour
                }
            });
        let frame = ::gif::Frame {
            width,
            height,
            delay: if index + 1 == figures.len() {
                LAST_FRAME_CENTISECONDS
            } else {
                FRAME_CENTISECONDS
            },
            transparent: Some(UNCHANGED),
            dispose: ::gif::DisposalMethod::Keep,
            buffer: Cow::Owned(changes.collect()),
            ..::gif::Frame::default()
        };
        encoder.write_frame(&frame).map_err(FileError::writing)?;
    }
    encoder.into_inner().map_err(FileError::writing)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plot::Style;
    use crate::plot::ink;

    #[test]
    fn the_frames_add_up_to_the_last_picture() {
        let figures = [0.2, 0.5, 0.9].map(|x| {
            let mut figure = Figure::default();
            figure.add("line", ink::BLUE, Style::Line, [[0.0, 0.0], [1.0, 1.0]]);
            figure.add("dot", ink::VERMILION, Style::Points, [[x, 0.3]]);
            figure
        });
        let bytes = animate(&figures).unwrap();
        let mut options = ::gif::DecodeOptions::new();
        options.set_color_output(::gif::ColorOutput::RGBA);
        let frames: Vec<_> = options
            .read_info(&bytes[..])
            .unwrap()
            .into_iter()
            .map(Result::unwrap)
            .collect();
        assert_eq!(frames.len(), 3);

        let last = png::rasterise(&Drawing::of(&figures[2]), 1.0).unwrap();
        for (index, expected) in last.data().chunks_exact(4).enumerate() {
            let mut layers = frames
                .iter()
                .rev()
                .map(|frame| &frame.buffer[4 * index..][..4]);
            let seen = layers.find(|pixel| pixel[3] > 0).unwrap();
            assert!(
                seen.iter().zip(expected).all(|(a, b)| a.abs_diff(*b) < 24),
                "pixel {index}"
            );
        }
    }
}
