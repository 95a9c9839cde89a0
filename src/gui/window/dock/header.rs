//! The bar over a view: the questions, the views that answer the chosen one, and the pane's buttons.

use egui::{Align, Button, CursorIcon, Layout, Sense, TextStyle, Ui};
use egui_tiles::LinearDir;

use crate::gui::tabs::{Topic, ViewKind};
use crate::gui::theme::{self, palette};
use crate::gui::widgets::{self, Icon, from_right, icon_button};

/// On each side of the title of a tab.
const PADDING: f32 = 6.0;
/// Of the list that stands in for the row of questions.
const LIST_WIDTH: f32 = 126.0;
/// Between the questions and the views.
const GAP: f32 = 14.0;

#[derive(Clone, Copy)]
pub(super) enum Request {
    Activate,
    Show(ViewKind),
    Split(LinearDir),
    Close,
    Drag,
}

pub(super) struct Header<'a> {
    pub(super) kind: ViewKind,
    pub(super) offered: &'a [ViewKind],
    pub(super) last_views: &'a [Option<ViewKind>],
    /// How the pane can be halved, if it has the room.
    pub(super) split: Option<LinearDir>,
    pub(super) is_alone: bool,
}

fn row_width<'a>(ui: &Ui, titles: impl IntoIterator<Item = &'a str>) -> f32 {
    let font = TextStyle::Button.resolve(ui.style());
    let width = |title: &str| {
        let text = (ui.painter()).layout_no_wrap(title.into(), font.clone(), palette(ui).text);
        text.size().x + 2.0 * PADDING
    };
    titles.into_iter().map(width).sum()
}

impl Header<'_> {
    pub(super) fn show(&self, ui: &mut Ui) -> Option<Request> {
        let row = ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            from_right(ui, |ui| {
                let of_pane = self.pane_buttons(ui);
                let tabs = ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    ui.spacing_mut().button_padding.x = PADDING;
                    self.choice(ui).map(Request::Show)
                });
                of_pane.or(tabs.inner)
            })
        });
        row.inner
    }

    /// Laid out from the right.
    fn pane_buttons(&self, ui: &mut Ui) -> Option<Request> {
        let (mut request, title) = (None, self.kind.title());
        if !self.is_alone && icon_button(ui, Icon::Close, &format!("Close {title}")).clicked() {
            request = Some(Request::Close);
        }
        if let Some(direction) = self.split {
            let name = format!("Show another view beside {title}");
            if icon_button(ui, Icon::Split, &name).clicked() {
                request = Some(Request::Split(direction));
            }
        }
        if !self.is_alone {
            let grip = Button::new(Icon::Grip.atom(None)).frame_when_inactive(false);
            let grip = (ui.add(grip.sense(Sense::DRAG)))
                .accessible_name(format!("Move {title}"))
                .on_hover_cursor(CursorIcon::Grab)
                .on_hover_text("Drag this view to a side of another.");
            request = request.or(grip.drag_started().then_some(Request::Drag));
        }
        request
    }

    fn views_of(&self, topic: Topic) -> Vec<ViewKind> {
        let has_tab = |kind: &ViewKind| *kind == self.kind || self.offered.contains(kind);
        topic.views().filter(has_tab).collect()
    }

    fn topics(&self) -> Vec<Topic> {
        let has_views = |topic: &Topic| !self.views_of(*topic).is_empty();
        Topic::ALL.iter().copied().filter(has_views).collect()
    }

    /// What a click on a question opens.
    fn view_for(&self, topic: Topic) -> Option<ViewKind> {
        let views = self.views_of(topic);
        let known = [Some(self.kind), self.last_views[topic as usize]];
        let mut candidates = known.into_iter().flatten().chain(views.iter().copied());
        candidates.find(|kind| views.contains(kind))
    }

    /// Rows of tabs where they fit, and lists where they do not. The widest topic decides for the
    /// questions, so that they keep their form from one to the next.
    fn choice(&self, ui: &mut Ui) -> Option<ViewKind> {
        let (topics, own) = (self.topics(), self.views_of(self.kind.topic()));
        let views_width = |topic| row_width(ui, self.views_of(topic).iter().map(|v| v.title()));
        let widest = topics.iter().copied().map(views_width).fold(0.0, f32::max);
        let own_width = views_width(self.kind.topic());
        let topics_width = row_width(ui, topics.iter().map(|topic| topic.title()));
        let room = ui.available_width() - GAP;
        let topic = match topics_width + widest <= room {
            true => self.topic_tabs(ui, &topics),
            false => self.topic_list(ui, &topics),
        };
        let middle = ui.cursor().left() + GAP / 2.0;
        (ui.painter()).vline(middle, ui.max_rect().y_range(), (1.0, palette(ui).line));
        ui.add_space(GAP);
        let view = match own_width <= ui.available_width() {
            true => self.view_tabs(ui, &own),
            false => self.view_list(ui, &own),
        };
        view.or(topic.and_then(|topic| self.view_for(topic)))
    }

    /// Underlined, and not filled, to tell them from the views beside them.
    fn topic_tabs(&self, ui: &mut Ui, topics: &[Topic]) -> Option<Topic> {
        let (mut picked, palette) = (None, palette(ui));
        for &topic in topics {
            let is_chosen = topic == self.kind.topic();
            let colour = if is_chosen {
                palette.accent
            } else {
                palette.weak
            };
            let tab = Button::new(egui::RichText::new(topic.title()).color(colour));
            let tab = ui.add(tab.frame_when_inactive(false));
            if is_chosen {
                let under = tab.rect.shrink2(egui::vec2(PADDING, 0.0));
                (ui.painter()).hline(under.x_range(), under.bottom() + 1.0, (2.0, colour));
            }
            let tab = tab.on_hover_ui(|ui| {
                let titles = Vec::from_iter(self.views_of(topic).iter().map(|one| one.title()));
                ui.label(topic.help());
                ui.label(theme::bold(titles.join(" · ")));
            });
            picked = picked.or(tab.clicked().then_some(topic));
        }
        picked
    }

    fn topic_list(&self, ui: &mut Ui, topics: &[Topic]) -> Option<Topic> {
        let (own, titles) = (self.kind.topic(), topics.iter().map(|topic| topic.title()));
        let name = format!("Question of {}", self.kind.title());
        let index = widgets::drop_down(ui, &name, own.help(), LIST_WIDTH, own.title(), titles)?;
        Some(topics[index])
    }

    fn view_tabs(&self, ui: &mut Ui, views: &[ViewKind]) -> Option<ViewKind> {
        let mut picked = None;
        for &kind in views {
            let name = format!("{} view", kind.title());
            let tab = widgets::tab(ui, kind == self.kind, kind.title(), &name, kind.help());
            picked = picked.or(tab.clicked().then_some(kind));
        }
        picked
    }

    fn view_list(&self, ui: &mut Ui, views: &[ViewKind]) -> Option<ViewKind> {
        let (own, titles) = (self.kind, views.iter().map(|kind| kind.title()));
        let name = format!("View in place of {}", own.title());
        let width = LIST_WIDTH.min(ui.available_width());
        let index = widgets::drop_down(ui, &name, own.help(), width, own.title(), titles)?;
        Some(views[index])
    }
}
