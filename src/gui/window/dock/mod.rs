//! The views on show, each in a pane that can be split, resized, dragged and closed.

mod header;

use egui::{Stroke, Ui, WidgetText};
use egui_tiles::{
    Behavior, Container, ContainerKind, Linear, LinearDir, ResizeState, Tile, TileId, Tiles, Tree,
    UiResponse,
};

use crate::gui::arrangement::Arrangement;
use crate::gui::state::Workspace;
use crate::gui::tabs::{Topic, ViewKind};
use crate::gui::theme::{palette, surface};
use crate::gui::views::View;
use header::{Header, Request};

const MAX_PANES: usize = 4;
/// The least in which every view can still be used, in points.
const LEAST_PANE: egui::Vec2 = egui::vec2(400.0, 280.0);
/// A new pane shows the first of these that is not on show.
const COMPANIONS: [ViewKind; MAX_PANES] = [
    ViewKind::Map,
    ViewKind::Space,
    ViewKind::Speed,
    ViewKind::Flyby,
];

/// No view is in two panes, since each has one state.
pub(crate) struct Dock {
    tree: Tree<ViewKind>,
    /// The view whose pane was last used, in which a command opens the next.
    active: ViewKind,
    /// For each topic, the view that was last on show.
    last_views: [Option<ViewKind>; Topic::ALL.len()],
}

impl Dock {
    /// An arrangement that could not have been made in the window gives way to a single view.
    pub(super) fn new(arrangement: Option<&Arrangement>, active: ViewKind) -> Self {
        let is_sound = |arrangement: &&Arrangement| {
            let views = arrangement.views();
            let is_repeated = |index: usize| views[..index].contains(&views[index]);
            views.len() <= MAX_PANES
                && views.contains(&active)
                && !(0..views.len()).any(is_repeated)
        };
        let (alone, mut tiles) = (Arrangement::View(active), Tiles::default());
        let root = insert(&mut tiles, arrangement.filter(is_sound).unwrap_or(&alone));
        Self {
            tree: Tree::new(egui::Id::unique("views"), root, tiles),
            active,
            last_views: Default::default(),
        }
    }

    pub(crate) fn arrangement(&self) -> Option<Arrangement> {
        arrangement_of(&self.tree.tiles, self.tree.root?)
    }

    pub(crate) fn views(&self) -> Vec<ViewKind> {
        self.arrangement().map_or(Vec::new(), |all| all.views())
    }

    pub(crate) fn active(&self) -> ViewKind {
        self.active
    }

    /// Brings a view into the active pane, unless it is on show already.
    pub(crate) fn turn_to(&mut self, kind: ViewKind) {
        if self.tree.tiles.find_pane(&kind).is_none() {
            self.replace(self.active, kind);
        }
        self.active = kind;
    }

    /// If `new` is in another pane, the two change places.
    fn replace(&mut self, old: ViewKind, new: ViewKind) {
        for tile in self.tree.tiles.tiles_mut() {
            match tile {
                Tile::Pane(kind) if *kind == old => *kind = new,
                Tile::Pane(kind) if *kind == new => *kind = old,
                _ => {}
            }
        }
        self.last_views[old.topic() as usize] = Some(old);
        self.active = new;
    }

    /// Opens a second view, or closes all but the active one.
    pub(super) fn split_or_join(&mut self) {
        match self.views().len() {
            1 => self.split(self.active, LinearDir::Horizontal),
            _ => self.tree = Self::new(None, self.active).tree,
        }
    }

    fn split(&mut self, kind: ViewKind, direction: LinearDir) {
        let (shown, tiles) = (self.views(), &mut self.tree.tiles);
        let companion = COMPANIONS.into_iter().find(|one| !shown.contains(one));
        if let Some((id, companion)) = tiles.find_pane(&kind).zip(companion) {
            let halves = [kind, companion].map(|half| tiles.insert_pane(half));
            let both = Linear::new_binary(direction, halves, 0.5);
            tiles.insert(id, Tile::Container(both.into()));
            self.active = companion;
        }
    }

    fn close(&mut self, kind: ViewKind) {
        let other = self.views().into_iter().find(|other| *other != kind);
        if let Some((id, other)) = self.tree.tiles.find_pane(&kind).zip(other) {
            self.tree.remove_recursively(id);
            if self.active == kind {
                self.active = other;
            }
        }
    }

    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        views: &mut [Box<dyn View>],
        workspace: &mut Workspace,
    ) {
        let offered = (ViewKind::ALL.iter().copied())
            .filter(|&kind| is_offered(kind, views, workspace))
            .collect();
        let mut panes = Panes {
            count: self.views().len(),
            active: self.active,
            line: palette(ui).line,
            offered,
            last_views: &self.last_views,
            views,
            workspace,
            requests: Vec::new(),
        };
        self.tree.ui(&mut panes, ui);
        for (kind, request) in panes.requests {
            match request {
                Request::Activate => self.active = kind,
                Request::Show(new) => self.replace(kind, new),
                Request::Split(direction) => self.split(kind, direction),
                Request::Close => self.close(kind),
                Request::Drag => {}
            }
            ui.request_repaint();
        }
        // A pane that is dropped on another would hide behind it, as a tab.
        for tile in self.tree.tiles.tiles_mut() {
            if let Tile::Container(container @ Container::Tabs(_)) = tile {
                container.set_kind(ContainerKind::Horizontal);
            }
        }
    }
}

/// Whether it has a tab while it is not on show.
pub(super) fn is_offered(kind: ViewKind, views: &[Box<dyn View>], workspace: &Workspace) -> bool {
    let applies = |mission| kind.applies_to(mission);
    (applies(&workspace.document.mission) || applies(workspace.shown_mission()))
        && views[kind as usize].is_offered(workspace)
}

fn insert(tiles: &mut Tiles<ViewKind>, arrangement: &Arrangement) -> TileId {
    let (direction, parts) = match arrangement {
        Arrangement::View(kind) => return tiles.insert_pane(*kind),
        Arrangement::Row(parts) => (LinearDir::Horizontal, parts),
        Arrangement::Column(parts) => (LinearDir::Vertical, parts),
    };
    let mut linear = Linear::new(direction, Vec::new());
    for (share, part) in parts {
        let id = insert(tiles, part);
        linear.add_child(id);
        if (0.01..100.0).contains(share) {
            linear.shares.set_share(id, *share);
        }
    }
    tiles.insert_container(linear)
}

fn arrangement_of(tiles: &Tiles<ViewKind>, id: TileId) -> Option<Arrangement> {
    let container = match tiles.get(id)? {
        Tile::Pane(kind) => return Some(Arrangement::View(*kind)),
        Tile::Container(container) => container,
    };
    let part = |&child: &TileId| {
        let share = match container {
            Container::Linear(linear) => linear.shares[child],
            _ => 1.0,
        };
        Some((share, arrangement_of(tiles, child)?))
    };
    let parts = container.children().filter_map(part).collect();
    Some(match container.kind() {
        ContainerKind::Vertical => Arrangement::Column(parts),
        _ => Arrangement::Row(parts),
    })
}

/// What one frame of the dock needs, and what its panes ask for.
struct Panes<'a> {
    count: usize,
    active: ViewKind,
    line: egui::Color32,
    offered: Vec<ViewKind>,
    last_views: &'a [Option<ViewKind>],
    views: &'a mut [Box<dyn View>],
    workspace: &'a mut Workspace,
    requests: Vec<(ViewKind, Request)>,
}

impl Panes<'_> {
    /// The way in which a pane of this size can be halved, if any.
    fn room_to_split(&self, size: egui::Vec2) -> Option<LinearDir> {
        let [across, down] = [size.x / LEAST_PANE.x, size.y / LEAST_PANE.y];
        match self.count {
            1 => Some(LinearDir::Horizontal),
            MAX_PANES.. => None,
            _ if across.max(down) < 2.0 => None,
            _ if across > down => Some(LinearDir::Horizontal),
            _ => Some(LinearDir::Vertical),
        }
    }
}

impl Behavior<ViewKind> for Panes<'_> {
    fn pane_ui(&mut self, ui: &mut Ui, _: TileId, &mut kind: &mut ViewKind) -> UiResponse {
        let (rect, palette) = (ui.max_rect(), palette(ui));
        ui.shrink_clip_rect(rect);
        let is_entered = ui.rect_contains_pointer(rect) && ui.input(|i| i.pointer.any_pressed());
        if is_entered && kind != self.active {
            self.requests.push((kind, Request::Activate));
        }
        let header = Header {
            kind,
            offered: &self.offered,
            last_views: self.last_views,
            split: self.room_to_split(rect.size()),
            is_alone: self.count == 1,
        };
        let bar = egui::Panel::top(ui.make_persistent_id("header"))
            .frame(surface(palette.panel, 6, 4))
            .show(ui, |ui| header.show(ui));
        if self.count > 1 && kind == self.active {
            let edge = bar.response.rect.bottom() - 1.0;
            (ui.painter()).hline(rect.x_range(), edge, (2.0, palette.accent));
        }
        let margin = egui::Margin {
            top: 6,
            ..egui::Margin::symmetric(8, 0)
        };
        let frame = surface(palette.canvas, 0, 0).inner_margin(margin);
        egui::CentralPanel::no_frame().frame(frame).show(ui, |ui| {
            let scope = egui::UiBuilder::new().scope_id(egui::Id::unique(("view", kind.title())));
            ui.scope_builder(scope, |ui| {
                self.views[kind as usize].show(ui, self.workspace)
            });
        });
        self.requests
            .extend(bar.inner.map(|request| (kind, request)));
        match bar.inner {
            Some(Request::Drag) => UiResponse::DragStarted,
            _ => UiResponse::None,
        }
    }

    fn tab_title_for_pane(&mut self, kind: &ViewKind) -> WidgetText {
        kind.title().into()
    }

    fn min_size(&self) -> f32 {
        LEAST_PANE.y
    }

    fn gap_width(&self, _: &egui::Style) -> f32 {
        2.0
    }

    fn resize_stroke(&self, style: &egui::Style, state: ResizeState) -> Stroke {
        match state {
            ResizeState::Idle => Stroke::new(2.0, self.line),
            _ => Stroke::new(2.0, style.visuals.hyperlink_color),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_arrangement_comes_back_as_it_was_and_a_senseless_one_gives_one_view() {
        let [map, speed, budget] = [ViewKind::Map, ViewKind::Speed, ViewKind::Budget];
        let part = |share, kind| (share, Arrangement::View(kind));
        let column = Arrangement::Column(vec![part(0.5, speed), part(1.5, budget)]);
        let three = Arrangement::Row(vec![part(1.2, map), (0.8, column)]);
        assert_eq!(Dock::new(Some(&three), speed).arrangement(), Some(three));
        let twice = Arrangement::Row(vec![part(1.0, map), part(1.0, map)]);
        for senseless in [
            twice,
            Arrangement::Row(Vec::new()),
            Arrangement::View(speed),
        ] {
            assert_eq!(Dock::new(Some(&senseless), map).views(), [map]);
        }
    }
}
