//! The one plot widget. A view hands it a [`Figure`]; it is drawn, zoomed and exported here.

mod axes;
mod bundle;
mod drawn;
mod lines;
mod marks;
mod panes;
mod recording;
mod series;
mod viewport;

use egui::{Align, Button, Layout, Rect, Response, RichText, Ui, UiBuilder, Vec2, vec2};

use super::command::{Command, Picture};
use super::state::Workspace;
use super::theme::{self, palette};
use super::widgets::{Icon, icon_button};
use crate::plot::{Area, Arrangement, Figure, Leeway, Motion, Projection, Style, Trace};
pub(super) use drawn::{Drawn, Lens};
use panes::Manner;
use recording::Recording;
use viewport::Viewport;

/// The room for the two buttons in a plot's corner.
const TOOLS_SIZE: Vec2 = vec2(56.0, 28.0);
/// Zoomed in by more than this factor, a plot has no inset.
const MOST_ZOOM_WITH_INSET: f64 = 1.05;

/// What the mouse does.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Handling {
    /// Any drag pans, and the wheel zooms about the pointer.
    #[default]
    Flat,
    /// A plain drag is left to the view, to turn its camera.
    Turning,
    /// As `Turning`, but the wheel zooms about what is followed, at the origin.
    Following,
}

/// What a plot remembers between frames.
#[derive(Default)]
pub(super) struct PlotArea {
    pub(super) handling: Handling,
    /// Where a vertical line is drawn.
    pub(super) cursor_x: Option<f64>,
    /// The height of what the view writes across the top, which captions keep below.
    pub(super) heading_points: f32,
    /// Where the user has zoomed or panned to; until then the plot fits its data.
    chosen: Option<Viewport>,
    shown: Option<(Viewport, Vec2)>,
    /// The logarithm of how far the wheel has zoomed in since the plot fitted its data.
    log_zoom: f64,
    /// As it was last drawn, from the top left of the plot's frame.
    inset: Option<Projection>,
    hidden_series: Vec<String>,
    recording: Option<Recording>,
}

impl PlotArea {
    pub(super) fn fit(&mut self) {
        (self.chosen, self.log_zoom) = (None, 0.0);
    }

    /// Whether the user has zoomed or panned.
    pub(super) fn is_moved(&self) -> bool {
        self.chosen.is_some()
    }

    /// Stops following the data, so that the scale holds while a camera turns.
    pub(super) fn hold(&mut self) {
        self.chosen = self.chosen.or(self.shown.map(|(viewport, _)| viewport));
    }

    /// Shows at least `half` units each way from the origin.
    pub(super) fn centre_on_origin(&mut self, half: f64) {
        self.chosen = Some(Viewport {
            centre: [0.0; 2],
            half: [half; 2],
        });
    }

    /// The same for a camera that zooms by itself on each frame. The wheel's zoom adds to its own.
    pub(super) fn track_origin(&mut self, half: f64) {
        /// Either way, as a logarithm.
        const MOST_ZOOM: f64 = 6.0;
        self.log_zoom = self.log_zoom.clamp(-MOST_ZOOM, MOST_ZOOM);
        self.centre_on_origin(half / self.log_zoom.exp());
    }

    /// The length that one point along x will have in a figure that is already framed.
    pub(super) fn units_per_point(&self, ui: &Ui, figure: &Figure) -> f64 {
        let (viewport, size) = self.viewport(ui, figure);
        2.0 * viewport.half[0] / f64::from(size.x)
    }

    /// What will be in sight, and the plot's size as it was on the last frame.
    fn viewport(&self, ui: &Ui, figure: &Figure) -> (Viewport, Vec2) {
        let size = self
            .shown
            .map_or(ui.available_size(), |(_, size)| size)
            .max(Vec2::splat(1.0));
        let whole = Viewport::fitting(figure);
        let viewport = self.chosen.map_or(whole, |chosen| chosen.clamped_to(whole));
        (
            if figure.equal_axes {
                viewport.with_equal_scales(size)
            } else {
                viewport
            },
            size,
        )
    }

    /// Finds the inset a place, and returns the viewport that leaves room for it.
    fn place_inset(
        &mut self,
        ui: &Ui,
        figure: &Figure,
        viewport: Viewport,
        size: Vec2,
    ) -> Viewport {
        if figure.inset.is_none() || self.log_zoom > MOST_ZOOM_WITH_INSET.ln() {
            self.inset = None;
            return viewport;
        }
        // It must not move from under the pointer while something in it is dragged.
        let is_same_size = self.inset.is_none_or(|inset| {
            inset.frame.max[0] < size.x.into() && inset.frame.max[1] < size.y.into()
        });
        if self.is_moved() && is_same_size && ui.input(|input| input.pointer.any_down()) {
            return viewport;
        }
        let whole = Projection {
            frame: Area::from_corner([0.0; 2], drawn::xy(size.to_pos2())),
            ranges: viewport.ranges(),
        };
        let leeway = self.chosen.map_or(Leeway::Sliding, |_| Leeway::Fixed);
        let arrangement = figure.arrange(whole, leeway, TOOLS_SIZE.y.into());
        self.inset = arrangement.inset;
        Viewport {
            centre: (arrangement.whole.ranges).map(|[low, high]| low.midpoint(high)),
            ..viewport
        }
    }

    /// Fills what is left of `ui`.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        mut figure: Figure,
        workspace: &mut Workspace,
    ) -> Drawn {
        let legend = self.legend(ui, &figure);
        figure
            .series
            .retain(|series| !self.hidden_series.contains(&series.name));
        let (viewport, size) = self.viewport(ui, &figure);
        let viewport = self.place_inset(ui, &figure, viewport, size);
        let (response, whole) = axes::draw(ui, &figure, viewport, size);
        let inset = self.inset.map(|inset| Projection {
            frame: inset.frame.moved(whole.frame.min),
            ..inset
        });
        let drawn = Drawn {
            response,
            arrangement: Arrangement { whole, inset },
        };
        // Beside the legend, the buttons hide no data.
        let top = legend.map_or(drawn.frame().top(), |legend| legend.top() - 7.0);
        let tools = Rect::from_min_size(
            egui::pos2(drawn.frame().right() - TOOLS_SIZE.x, top),
            TOOLS_SIZE,
        );
        if let Some(x) = self.cursor_x {
            let (frame, x) = (drawn.frame(), drawn.screen([x, 0.0]).x);
            let stroke = (1.0, palette(ui).weak);
            ui.painter_at(frame).vline(x, frame.y_range(), stroke);
        }
        let manner = Manner {
            line_scale: if workspace.presenting { 1.5 } else { 1.0 },
            motion: match workspace.clock.playing {
                true => Motion::Playing,
                false => Motion::Still,
            },
            reserved: [
                drawn::area(tools),
                Area::from_corner(
                    whole.frame.min,
                    [size.x, self.heading_points].map(f64::from),
                ),
            ],
        };
        panes::paint(ui, &figure, &drawn.arrangement, &manner);
        series::read_out(ui, &figure, &drawn);

        let drawn_size = drawn.frame().size().max(Vec2::splat(1.0));
        if (drawn_size - size).length() > 0.5 {
            ui.request_repaint();
        }
        self.shown = Some((viewport, drawn_size));
        self.follow_mouse(ui, &drawn, viewport);
        let asked = self.tools(ui, tools, &figure);
        figure.crop(viewport.ranges());
        figure
            .inset
            .take_if(|_| self.log_zoom > MOST_ZOOM_WITH_INSET.ln());
        if let Some(recording) = self.recording.take() {
            self.recording = recording.add(figure, workspace);
            ui.request_repaint();
        } else if asked == Some(Picture::Gif) {
            self.hold();
            self.recording = Some(Recording::start(workspace));
        } else if let Some(picture) = asked {
            workspace.send(Command::ExportFigures(vec![figure], picture));
        }
        drawn
    }

    /// Shows a figure against time, with the clock as a line that a click moves.
    pub(super) fn show_on_clock(&mut self, ui: &mut Ui, figure: Figure, workspace: &mut Workspace) {
        self.cursor_x = workspace.clock.is_set().then(|| workspace.now_s());
        if let Some(tdb_s) = self.show(ui, figure, workspace).clicked_x() {
            workspace.clock.set(tdb_s);
        }
    }

    /// Above the plot, where it hides no data. A click on a name hides its series.
    fn legend(&mut self, ui: &mut Ui, figure: &Figure) -> Option<Rect> {
        let named = figure.legend();
        if named.is_empty() {
            return None;
        }
        let legend = ui.scope(|ui| {
            ui.set_max_width((ui.available_width() - TOOLS_SIZE.x).max(0.0));
            ui.spacing_mut().interact_size = vec2(14.0, 14.0);
            ui.spacing_mut().item_spacing = vec2(8.0, 1.0);
            ui.horizontal_wrapped(|ui| {
                for series in named {
                    let hidden = self.hidden_series.contains(&series.name);
                    if legend_entry(ui, series, hidden).clicked() {
                        self.hidden_series.retain(|name| *name != series.name);
                        self.hidden_series
                            .extend((!hidden).then(|| series.name.clone()));
                    }
                }
            });
        });
        Some(legend.response.rect)
    }

    fn follow_mouse(&mut self, ui: &Ui, drawn: &Drawn, viewport: Viewport) {
        let response = &drawn.response;
        let turns = self.handling != Handling::Flat && drawn.is_plainly_dragged();
        if response.dragged() && !turns {
            self.chosen = Some(viewport.panned(response.drag_delta() / drawn.frame().size()));
            ui.request_repaint();
        }
        let zoom =
            ui.input(|input| input.zoom_delta() * (input.smooth_scroll_delta.y / 200.0).exp());
        if let Some(pointer) = response.hover_pos().filter(|_| zoom != 1.0) {
            let anchor = if self.handling == Handling::Following {
                [0.0; 2]
            } else {
                drawn.value_at(pointer)
            };
            self.log_zoom += f64::from(zoom).ln();
            self.chosen = Some(viewport.zoomed(f64::from(zoom), anchor));
            ui.request_repaint();
        }
        if response.double_clicked() {
            self.fit();
        }
    }

    /// The buttons in the plot's corner. Returns the kind of picture that the user asked for.
    fn tools(&mut self, ui: &mut Ui, place: Rect, figure: &Figure) -> Option<Picture> {
        let title = &figure.title;
        let layout = Layout::right_to_left(Align::Center);
        let ui = &mut ui.new_child(
            UiBuilder::new()
                .id_salt(title)
                .max_rect(place.shrink(3.0))
                .layout(layout),
        );
        ui.spacing_mut().item_spacing.x = 2.0;
        let save = icon_button(ui, Icon::Download, &format!("Save as a picture: {title}"));
        if self.chosen.is_some()
            && icon_button(ui, Icon::Fit, "Show all of the plot (double-click)").clicked()
        {
            self.fit();
        }
        let menu = egui::Popup::menu(&save).show(|ui| {
            let clicks = Picture::ALL.map(|picture| {
                let is_offered = picture != Picture::Gif || figure.moves;
                (is_offered && ui.button(picture.label()).clicked()).then_some(picture)
            });
            clicks.into_iter().flatten().next()
        });
        menu?.inner
    }
}

fn legend_entry(ui: &mut Ui, series: &Trace, hidden: bool) -> Response {
    let strength = if hidden { 0.3 } else { 1.0 };
    let colour = theme::on_screen(ui, series.colour).gamma_multiply(strength);
    let dash = if series.style == Style::Dashed {
        5.0
    } else {
        13.0
    };
    let sample = egui::Atom::paint(vec2(13.0, 10.0), move |ui, place| {
        let ends = [place.rect.left_center(), place.rect.right_center()];
        ui.painter()
            .extend(egui::Shape::dashed_line(&ends, (2.5, colour), dash, 3.0));
    });
    let name = RichText::new(&series.name)
        .small()
        .color(palette(ui).text.gamma_multiply(strength));
    ui.add(
        Button::new((sample, name))
            .small()
            .frame(false)
            .wrap_mode(egui::TextWrapMode::Extend),
    )
    .accessible_name(format!("Series {}", series.name))
    .on_hover_text("Click to hide or show this series.")
}
