//! Type, spacing and colours, in light and dark.

use std::sync::Arc;

use egui::{
    Color32, Context, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, Frame, Margin,
    RichText, Stroke, Style, TextStyle, Theme, Ui, vec2,
};

use crate::plot::{Ink, ink};

/// Of labels and buttons, in points.
pub(super) const BODY_SIZE: f32 = 13.0;
/// Of notes, ticks and the headings of tables, in points.
pub(super) const SMALL_SIZE: f32 = 11.5;
/// Every control has this height, so that rows line up.
pub(super) const CONTROL_HEIGHT: f32 = 22.0;
const BOLD: &str = "bold";

/// The colours of the window's surfaces and text.
pub(super) struct Palette {
    /// Behind plots and tables.
    pub(super) canvas: Color32,
    pub(super) panel: Color32,
    /// Bars at the window's edges.
    pub(super) chrome: Color32,
    pub(super) card: Color32,
    pub(super) control: Color32,
    pub(super) line: Color32,
    pub(super) text: Color32,
    pub(super) weak: Color32,
    pub(super) accent: Color32,
    pub(super) on_accent: Color32,
    pub(super) selected: Color32,
    pub(super) warning: Color32,
    pub(super) error: Color32,
}

const fn rgb(hex: u32) -> Color32 {
    let [_, red, green, blue] = hex.to_be_bytes();
    Color32::from_rgb(red, green, blue)
}

const DARK: Palette = Palette {
    canvas: rgb(0x0b1020),
    panel: rgb(0x151c2c),
    chrome: rgb(0x101625),
    card: rgb(0x1b2436),
    control: rgb(0x29344b),
    line: rgb(0x2c374e),
    text: rgb(0xe6ebf4),
    weak: rgb(0x9daac1),
    accent: rgb(0x56b4e9),
    on_accent: rgb(0x06121f),
    selected: rgb(0x1d4163),
    warning: rgb(0xf0c64f),
    error: rgb(0xff9470),
};

const LIGHT: Palette = Palette {
    canvas: rgb(0xffffff),
    panel: rgb(0xf4f6fa),
    chrome: rgb(0xe9edf4),
    card: rgb(0xffffff),
    control: rgb(0xdfe5ef),
    line: rgb(0xd0d7e3),
    text: rgb(0x172033),
    weak: rgb(0x525e73),
    accent: rgb(0x0067a5),
    on_accent: rgb(0xffffff),
    selected: rgb(0xcde5f7),
    warning: rgb(0x855c00),
    error: rgb(0xb23c00),
};

pub(super) fn palette(ui: &Ui) -> &'static Palette {
    if ui.visuals().dark_mode {
        &DARK
    } else {
        &LIGHT
    }
}

/// A colour of plotted data, brightened if the theme is dark.
pub(super) fn on_screen(ui: &Ui, paper: Ink) -> Color32 {
    let [red, green, blue] = paper;
    let dark = ui.visuals().dark_mode;
    match paper {
        ink::BLUE if dark => rgb(0x56b4e9),
        ink::VERMILION if dark => rgb(0xff8a47),
        ink::GREEN if dark => rgb(0x2bc79a),
        ink::PURPLE if dark => rgb(0xe096c4),
        ink::AMBER if dark => rgb(0xf0d642),
        ink::SKY if dark => rgb(0x7b86f7),
        ink::BLACK if dark => DARK.text,
        ink::ORBIT if dark => rgb(0x44516c),
        ink::FAINT if dark => rgb(0x1c253a),
        ink::AHEAD if dark => rgb(0x2b5678),
        ink::SUN if dark => rgb(0xffd25e),
        _ => Color32::from_rgb(red, green, blue),
    }
}

pub(super) fn bold_font(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name(BOLD.into()))
}

pub(super) fn bold(text: impl Into<String>) -> RichText {
    RichText::new(text).font(bold_font(BODY_SIZE))
}

/// A raised surface that groups controls.
pub(super) fn card(ui: &Ui) -> Frame {
    let palette = palette(ui);
    Frame::new()
        .fill(palette.card)
        .stroke(Stroke::new(1.0, palette.line))
        .corner_radius(6)
        .inner_margin(8)
}

/// A flat surface with a margin of `x` and `y` points.
pub(super) fn surface(fill: Color32, x: i8, y: i8) -> Frame {
    Frame::new()
        .fill(fill)
        .inner_margin(Margin::symmetric(x, y))
}

pub(super) fn install(ctx: &Context) {
    ctx.set_fonts(fonts());
    ctx.all_styles_mut(set_metrics);
    ctx.style_mut_of(Theme::Dark, |style| set_colours(style, &DARK));
    ctx.style_mut_of(Theme::Light, |style| set_colours(style, &LIGHT));
}

/// Whether the fonts of [`install`] are in use, which they are from the next frame on.
pub(super) fn is_installed(ctx: &Context) -> bool {
    let family = bold_font(BODY_SIZE).family;
    ctx.fonts(|fonts| fonts.definitions().families.contains_key(&family))
}

fn fonts() -> FontDefinitions {
    let regular: &[u8] = include_bytes!("../../assets/fonts/Inter-Regular.otf");
    let semibold: &[u8] = include_bytes!("../../assets/fonts/Inter-SemiBold.otf");
    let mut fonts = FontDefinitions::default();
    let fallbacks = fonts.families.remove(&FontFamily::Proportional);
    for (name, bytes, family) in [
        ("Inter", regular, FontFamily::Proportional),
        ("Inter SemiBold", semibold, FontFamily::Name(BOLD.into())),
    ] {
        let data = Arc::new(FontData::from_static(bytes));
        fonts.font_data.insert(name.into(), data);
        let mut names = vec![name.to_owned()];
        names.extend(fallbacks.iter().flatten().cloned());
        fonts.families.insert(family, names);
    }
    fonts
}

fn set_metrics(style: &mut Style) {
    style.text_styles.extend([
        (TextStyle::Small, FontId::proportional(SMALL_SIZE)),
        (TextStyle::Body, FontId::proportional(BODY_SIZE)),
        (TextStyle::Button, FontId::proportional(BODY_SIZE)),
        (TextStyle::Heading, bold_font(16.0)),
    ]);
    style.drag_value_text_style = TextStyle::Body;
    style.spacing.item_spacing = vec2(6.0, 5.0);
    style.spacing.button_padding = vec2(7.0, 3.0);
    style.spacing.interact_size = vec2(36.0, CONTROL_HEIGHT);
    style.spacing.window_margin = Margin::same(16);
    style.spacing.tooltip_width = 340.0;
    style.spacing.combo_height = 360.0;
    style.spacing.scroll.dormant_handle_opacity = 0.5;
    style.interaction.selectable_labels = false;
    // A blinking cursor would redraw the window twice a second for ever.
    style.visuals.text_cursor.blink = false;
}

fn set_colours(style: &mut Style, palette: &Palette) {
    let visuals = &mut style.visuals;
    visuals.panel_fill = palette.panel;
    visuals.window_fill = palette.card;
    visuals.window_stroke = Stroke::new(1.0, palette.line);
    visuals.extreme_bg_color = palette.canvas;
    visuals.text_edit_bg_color = Some(palette.control);
    visuals.faint_bg_color = palette.panel;
    visuals.weak_text_color = Some(palette.weak);
    visuals.hyperlink_color = palette.accent;
    visuals.warn_fg_color = palette.warning;
    visuals.error_fg_color = palette.error;
    visuals.selection.bg_fill = palette.selected;
    visuals.selection.stroke = Stroke::new(1.0, palette.text);
    visuals.slider_trailing_fill = true;
    visuals.indent_has_left_vline = false;

    let hovered = palette.control.lerp_to_gamma(palette.accent, 0.2);
    let widgets = &mut visuals.widgets;
    for (widget, fill, edge) in [
        (&mut widgets.noninteractive, palette.panel, palette.line),
        (&mut widgets.inactive, palette.control, Color32::TRANSPARENT),
        (&mut widgets.hovered, hovered, Color32::TRANSPARENT),
        (&mut widgets.active, hovered, palette.accent),
        (&mut widgets.open, hovered, Color32::TRANSPARENT),
    ] {
        widget.bg_fill = fill;
        widget.weak_bg_fill = fill;
        widget.bg_stroke = Stroke::new(1.0, edge);
        widget.fg_stroke = Stroke::new(1.3, palette.text);
        widget.corner_radius = CornerRadius::same(4);
        widget.expansion = 0.0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The contrast ratio of WCAG 2.
    fn contrast(a: Color32, b: Color32) -> f32 {
        let [a, b] = [a, b].map(egui::Rgba::from);
        let [a, b] = [a, b].map(|c| 0.2126 * c.r() + 0.7152 * c.g() + 0.0722 * c.b() + 0.05);
        a.max(b) / a.min(b)
    }

    #[test]
    fn all_text_has_the_contrast_that_wcag_asks() {
        for p in [&DARK, &LIGHT] {
            for surface in [p.canvas, p.panel, p.chrome, p.card] {
                for text in [p.text, p.weak, p.accent, p.warning, p.error] {
                    assert!(contrast(text, surface) >= 4.5, "{text:?} on {surface:?}");
                }
            }
            assert!(contrast(p.on_accent, p.accent) >= 4.5);
            assert!(contrast(p.text, p.selected) >= 4.5);
        }
    }
}
