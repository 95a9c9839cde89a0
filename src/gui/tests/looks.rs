//! The harness itself fails on a missing glyph and on a control without a name.

use egui::{Rect, Shape};

use super::*;
use crate::gui::tabs::{PanelKind, ViewKind};

/// Each text on the screen, with the area of its ink and the area to which it is clipped.
fn texts(shape: &Shape, clip: Rect, found: &mut Vec<(String, Rect, Rect)>) {
    match shape {
        Shape::Vec(shapes) => shapes.iter().for_each(|shape| texts(shape, clip, found)),
        Shape::Text(text) if !text.galley.is_empty() => found.push((
            text.galley.text().to_owned(),
            text.visual_bounding_rect(),
            clip,
        )),
        _ => {}
    }
}

/// Text that is cut off sideways or runs into other text. Cuts above and below are scrolling.
fn blemishes(user: &User) -> Vec<String> {
    let mut found = Vec::new();
    for clipped in &user.harness.output().shapes {
        texts(
            &clipped.shape,
            clipped.clip_rect.intersect(user.harness.ctx.content_rect()),
            &mut found,
        );
    }
    found.retain(|(_, ink, clip)| ink.y_range().intersects(clip.y_range()));
    let mut blemishes = Vec::new();
    for (index, (text, ink, clip)) in found.iter().enumerate() {
        if ink.left() < clip.left() - 1.0 || ink.right() > clip.right() + 1.0 {
            blemishes.push(format!("{text:?} is cut off"));
        }
        for (other, other_ink, other_clip) in &found[..index] {
            if ink
                .intersect(*clip)
                .shrink(1.0)
                .intersects(other_ink.intersect(*other_clip).shrink(1.0))
            {
                blemishes.push(format!("{text:?} runs into {other:?}"));
            }
        }
    }
    blemishes
}

#[test]
fn no_text_is_clipped_or_overlaps_at_1280_by_720() {
    let mut all = Vec::new();
    for example in ["voyager2-stops", "juno"] {
        let mut user = User::opening(example);
        all.extend(blemishes(&user));
        user.click("Islands panel")
            .click("Quick")
            .click("Run")
            .click("Actual panel")
            .click("Juno");
        let panels = PanelKind::ALL.iter().cycle();
        for (panel, view) in panels
            .zip(ViewKind::ALL.iter().cycle())
            .take(PanelKind::ALL.len().max(ViewKind::ALL.len()))
        {
            user.harness
                .state_mut()
                .turn_to(panel.title(), view.title());
            user.wait();
            for fold in [
                "Launch energy",
                "Flyby 1: Leg options",
                "Limits",
                "Flyby model",
                "Surface",
                "Rounds and limits",
                "Legs and refinement",
                "Which planets pull",
            ] {
                if user.harness.query_by_label(fold).is_some() {
                    all.extend(
                        blemishes(user.click(fold))
                            .into_iter()
                            .map(|blemish| format!("{example}, {fold}: {blemish}")),
                    );
                }
            }
            all.extend(
                blemishes(&user)
                    .into_iter()
                    .map(|blemish| format!("{example}, {panel:?}, {view:?}: {blemish}")),
            );
        }
    }
    assert!(all.is_empty(), "{all:#?}");
}

#[test]
fn the_first_page_fits_every_size_of_window() {
    let mut user = User::with(Setup::default());
    for size in [[960.0, 560.0], [1280.0, 720.0], [1920.0, 1080.0]] {
        user.harness.set_size(size.into());
        for planet in ["Go to Moon", "Go to Neptune"] {
            assert_eq!(blemishes(user.click(planet)), [""; 0], "{size:?}");
        }
    }
}

/// A table that is too wide scrolls, so only what is laid over other text counts.
#[test]
fn no_view_is_jumbled_at_half_width_before_or_after_a_run() {
    let (mut user, mut all) = (User::opening("earth-jupiter-saturn"), Vec::new());
    user.harness.state_mut().turn_to("Trajectory", "Budget");
    user.press(Modifiers::NONE, Key::F9);
    // Before a run, the first two are under the opaque card that invites one.
    for views in [&ViewKind::ALL[2..], ViewKind::ALL] {
        for view in views {
            user.harness.state_mut().turn_to("Trajectory", view.title());
            let mut found = blemishes(user.wait());
            found.retain(|blemish| blemish.contains("runs into"));
            all.extend(found.iter().map(|blemish| format!("{view:?}: {blemish}")));
        }
        user.click("Run");
    }
    assert!(all.is_empty(), "{all:#?}");
}
