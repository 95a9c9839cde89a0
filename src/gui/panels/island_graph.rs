//! The graph of islands, edited with the mouse and lit by a running search.

use std::f32::consts::TAU;
use std::time::Duration;

use egui::{
    Align2, Color32, CursorIcon, FontId, Key, Painter, PointerButton, Pos2, Rect, Response, Role,
    Sense, Shape, Stroke, Ui, Vec2, WidgetInfo, pos2, vec2,
};

use super::island_map::{IslandLink, IslandMap, position};
use crate::gui::state::{Studies, Workspace};
use crate::gui::theme::{self, palette};
use crate::gui::widgets::Icon;
use crate::plot::ink;
use crate::report::text;
use crate::search::{Archipelago, Island, MAX_ISLANDS, Score, Topology};

/// Makes the graph about square in its panel.
const HEIGHT: f32 = 330.0;
/// How long a link glows after a migrant has used it.
const GLOW: Duration = Duration::from_millis(700);
/// An island this large holds its algorithm and its best cost.
const ROOMY_RADIUS: f32 = 23.0;
/// Of the handle from which a link is dragged, in points.
const HANDLE_RADIUS: f32 = 8.0;
/// With more links than this, arrowheads would only hide each other.
const MAX_ARROWS: usize = 300;

#[derive(Default)]
pub(super) struct IslandGraph {
    selected_link: Option<IslandLink>,
    /// The island from which a link is being drawn.
    linking_from: Option<usize>,
}

/// Makes the graph the user's own, with every island staying where it is.
fn set_links(search: &mut Archipelago, edit: impl FnOnce(&mut Vec<IslandLink>)) {
    let count = search.islands.len().min(MAX_ISLANDS);
    for index in 0..count {
        search.islands[index].position = Some(position(search, index));
    }
    let mut links = search.topology.edges(count);
    edit(&mut links);
    search.topology = Topology::from_edges(links);
}

/// Each island's best so far, if the last search had these islands.
fn scores(studies: &Studies, islands: usize) -> Vec<Option<Score>> {
    let scores: Vec<_> = match (&studies.progress, studies.history()) {
        (Some(progress), _) => progress
            .islands
            .iter()
            .map(|island| Some(island.best))
            .collect(),
        (None, Some(history)) => history
            .islands
            .iter()
            .map(|series| series.samples.last().map(|last| Score::new(last.best, 0.0)))
            .collect(),
        (None, None) => Vec::new(),
    };
    if scores.len() == islands {
        scores
    } else {
        vec![None; islands]
    }
}

impl IslandGraph {
    pub(super) fn has_link_selected(&self) -> bool {
        self.selected_link.is_some()
    }

    /// Adds a copy of the selected island, and selects that.
    pub(super) fn add_island(
        &mut self,
        search: &mut Archipelago,
        selected: &mut usize,
        at: Option<(f32, f32)>,
    ) {
        if search.islands.len() < MAX_ISLANDS {
            let position =
                at.or(matches!(search.topology, Topology::Links(_)).then_some((0.5, 0.5)));
            search.islands.push(Island {
                position,
                ..search.islands.get(*selected).cloned().unwrap_or_default()
            });
            *selected = search.islands.len() - 1;
            self.selected_link = None;
        }
    }

    pub(super) fn remove_selected(&mut self, search: &mut Archipelago, selected: &mut usize) {
        let gone = *selected;
        if let Some(link) = self.selected_link.take() {
            set_links(search, |links| links.retain(|&other| other != link));
        } else if search.islands.len() > 1 && gone < search.islands.len() {
            if matches!(search.topology, Topology::Links(_)) {
                let renumbered = |index: usize| index - usize::from(index > gone);
                set_links(search, |links| {
                    links.retain(|&(from, to)| from != gone && to != gone);
                    links
                        .iter_mut()
                        .for_each(|link| *link = (renumbered(link.0), renumbered(link.1)));
                });
            }
            search.islands.remove(gone);
            *selected = gone.min(search.islands.len() - 1);
        }
    }

    pub(super) fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        let (canvas, sea) =
            ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT), Sense::click());
        sea.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Graph of islands"));
        let map = IslandMap::new(canvas, &workspace.document.mission.search);
        self.selected_link = self.selected_link.filter(|link| map.links.contains(link));
        self.linking_from = self.linking_from.filter(|&from| from < map.centres.len());

        let painter = ui.painter_at(canvas);
        painter.rect(
            canvas,
            6,
            palette(ui).canvas,
            (1.0, palette(ui).line),
            egui::StrokeKind::Inside,
        );
        self.paint_links(ui, &painter, &map, &workspace.studies);
        self.paint_islands(ui, &painter, &map, workspace);

        let (search, selected) = (
            &mut workspace.document.mission.search,
            &mut workspace.island,
        );
        self.handle_islands(ui, &painter, &map, search, selected);
        if let Some(pointer) = sea.interact_pointer_pos().filter(|_| sea.clicked()) {
            self.selected_link = map.link_at(pointer);
            if sea.double_clicked() && self.selected_link.is_none() {
                self.add_island(search, selected, Some(map.position_of(pointer)));
            }
        }
        if ui.rect_contains_pointer(canvas)
            && !ui.text_edit_focused()
            && ui.input(|input| input.key_pressed(Key::Delete))
        {
            self.remove_selected(search, selected);
        }
    }

    fn handle_islands(
        &mut self,
        ui: &Ui,
        painter: &Painter,
        map: &IslandMap,
        search: &mut Archipelago,
        selected: &mut usize,
    ) {
        for (index, &centre) in map.centres.iter().enumerate() {
            let place = Rect::from_center_size(centre, Vec2::splat(2.0 * map.radius));
            let response = ui.interact(
                place,
                ui.make_persistent_id(("island", index)),
                Sense::click_and_drag(),
            );
            response.widget_info(|| {
                WidgetInfo::selected(
                    Role::Button,
                    true,
                    index == *selected,
                    format!("Island {}", index + 1),
                )
            });
            if response.clicked() || response.drag_started() {
                (*selected, self.selected_link) = (index, None);
            }
            if response.drag_started()
                && (response.dragged_by(PointerButton::Secondary)
                    || ui.input(|input| input.modifiers.shift))
            {
                self.linking_from = Some(index);
            }
            if let Some(pointer) = response
                .interact_pointer_pos()
                .filter(|_| response.dragged() && self.linking_from.is_none())
            {
                search.islands[index].position = Some(map.position_of(pointer));
            }
            self.finish_link(&response, map, search);
            let island = &search.islands[index];
            response
                .on_hover_cursor(CursorIcon::Grab)
                .on_hover_text(format!(
                    "Island {}: {}, {} members",
                    index + 1,
                    island.algorithm.name(),
                    island.members
                ));
        }
        if let Some(&centre) = map
            .centres
            .get(*selected)
            .filter(|_| self.selected_link.is_none())
        {
            let place = Rect::from_center_size(
                centre + (map.radius + 3.0) * Vec2::angled(-TAU / 8.0),
                Vec2::splat(2.0 * HANDLE_RADIUS),
            );
            let handle = ui.interact(place, ui.make_persistent_id("handle"), Sense::drag());
            handle.widget_info(|| WidgetInfo::labeled(Role::Button, true, "Handle for links"));
            painter.circle(
                place.center(),
                HANDLE_RADIUS,
                palette(ui).accent,
                (1.5, palette(ui).canvas),
            );
            Icon::Plus.paint(painter, place.shrink(3.0), palette(ui).on_accent);
            if handle.drag_started() {
                self.linking_from = Some(*selected);
            }
            self.finish_link(&handle, map, search);
            handle.on_hover_cursor(CursorIcon::Crosshair).on_hover_text(
                "Drag to another island to send migrants there, or to stop doing so.",
            );
        }
    }

    fn finish_link(&mut self, dragged: &Response, map: &IslandMap, search: &mut Archipelago) {
        if !dragged.drag_stopped() {
            return;
        }
        let to = dragged
            .interact_pointer_pos()
            .and_then(|pointer| map.island_at(pointer));
        if let Some(link) = self
            .linking_from
            .take()
            .zip(to)
            .filter(|(from, to)| from != to)
        {
            set_links(search, |links| match links.binary_search(&link) {
                Ok(place) => _ = links.remove(place),
                Err(place) => links.insert(place, link),
            });
        }
    }

    fn paint_links(&self, ui: &Ui, painter: &Painter, map: &IslandMap, studies: &Studies) {
        let palette = palette(ui);
        let (quiet, lit) = (
            palette.weak.gamma_multiply(0.8),
            theme::on_screen(ui, ink::VERMILION),
        );
        let head = if map.links.len() > MAX_ARROWS {
            0.0
        } else {
            7.0
        };
        for &link in &map.links {
            let age = studies
                .migrations
                .get(&link)
                .map_or(GLOW, |used| used.elapsed());
            let glow = 1.0 - (age.as_secs_f32() / GLOW.as_secs_f32()).min(1.0);
            let stroke = if self.selected_link == Some(link) {
                Stroke::new(2.5, palette.accent)
            } else {
                Stroke::new(1.2 + 1.3 * glow, quiet.lerp_to_gamma(lit, glow))
            };
            paint_arrow(painter, map.ends(link), head, stroke);
            if glow > 0.0 {
                ui.request_repaint_after(Duration::from_millis(33));
            }
        }
        if let Some((from, pointer)) = self.linking_from.zip(ui.pointer_interact_pos()) {
            paint_arrow(
                painter,
                [map.centres[from], pointer],
                8.0,
                Stroke::new(2.0, palette.accent),
            );
        }
    }

    fn paint_islands(&self, ui: &Ui, painter: &Painter, map: &IslandMap, workspace: &Workspace) {
        let (palette, islands) = (palette(ui), &workspace.document.mission.search.islands);
        let scores = scores(&workspace.studies, islands.len());
        let leader = scores.iter().flatten().copied().min_by(|a, b| a.rank(*b));
        for (index, (&centre, island)) in map.centres.iter().zip(islands).enumerate() {
            let is_selected = index == workspace.island && self.selected_link.is_none();
            let fill = if is_selected {
                palette.selected
            } else {
                palette.card
            };
            painter.circle(
                centre,
                map.radius,
                fill,
                (2.0, theme::on_screen(ui, ink::series(index))),
            );
            let cost = scores[index]
                .filter(|score| !score.is_failure())
                .map(|score| {
                    let colour = match score {
                        _ if !score.is_feasible() => palette.error,
                        _ if leader == Some(score) => palette.accent,
                        _ => palette.text,
                    };
                    (text::significant(score.cost, 5), colour)
                });
            if map.radius < ROOMY_RADIUS {
                painter.text(
                    centre,
                    Align2::CENTER_CENTER,
                    index + 1,
                    theme::bold_font(map.radius.min(12.5)),
                    palette.text,
                );
                if let Some((cost, colour)) =
                    cost.filter(|_| is_selected || leader == scores[index])
                {
                    paint_tag(
                        painter,
                        pos2(centre.x, centre.y + map.radius + 3.0),
                        cost,
                        colour,
                        palette.canvas,
                    );
                }
                continue;
            }
            let name = format!("{} {}", index + 1, island.algorithm.abbreviation());
            let name_at = if cost.is_some() {
                centre - vec2(0.0, 7.0)
            } else {
                centre
            };
            painter.text(
                name_at,
                Align2::CENTER_CENTER,
                name,
                theme::bold_font(11.5),
                palette.text,
            );
            if let Some((cost, colour)) = cost {
                painter.text(
                    centre + vec2(0.0, 7.0),
                    Align2::CENTER_CENTER,
                    cost,
                    FontId::proportional(11.0),
                    colour,
                );
            }
        }
    }
}

fn paint_arrow(painter: &Painter, [start, end]: [Pos2; 2], head: f32, stroke: Stroke) {
    let along = (end - start).normalized() * head;
    painter.line_segment([start, end - along], stroke);
    if head > 0.0 {
        let corners = vec![
            end,
            end - along - 0.45 * along.rot90(),
            end - along + 0.45 * along.rot90(),
        ];
        painter.add(Shape::convex_polygon(corners, stroke.color, Stroke::NONE));
    }
}

fn paint_tag(painter: &Painter, top: Pos2, text: String, colour: Color32, background: Color32) {
    let text = painter.layout_no_wrap(text, FontId::proportional(11.0), colour);
    let place = Align2::CENTER_TOP.anchor_size(top, text.size());
    painter.rect_filled(
        place.expand2(vec2(2.0, 0.0)),
        3,
        background.gamma_multiply(0.9),
    );
    painter.galley(place.min, text, colour);
}
