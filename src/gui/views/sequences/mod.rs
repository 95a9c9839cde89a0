//! The routes of a sequence search, as a map and a ranked list that fill while it runs.

mod filter;
mod routes;
mod tours;

use egui::{Ui, vec2};

use super::view::{View, is_narrow, run_button};
use crate::analysis::{Design, Scene};
use crate::gui::command::Command;
use crate::gui::plot::{Drawn, PlotArea};
use crate::gui::state::{Activity, Workspace};
use crate::gui::tabs::PanelKind;
use crate::gui::widgets::{SheetTable, caution, empty_state, note};
use crate::gui::worker::Derived;
use crate::mission::Mission;
use crate::plot::{Glyph, ink};
use crate::report::routes::RoutePlot;
use crate::report::solar_system::{Side, SolarSystem};
use crate::report::{itinerary, text};
use crate::study::Outcome;
use crate::study::sequences::{SequenceProgress, SequenceRow};
use filter::Filter;
use routes::Routes;

/// Only this many of the best are listed, in whichever order. The map has them all.
const MAX_ROWS: usize = 100;
/// A point is under the pointer within so many points of the screen.
const HOVER_POINTS: f32 = 14.0;
/// The plots' share of the height, and the map's share of their width.
const SHARES: (f32, f32) = (0.62, 0.6);

#[derive(Default)]
pub(super) struct SequencesView {
    sort_column: usize,
    filter: Filter,
    kind: RoutePlot,
    routes: Option<Routes>,
    plot: PlotArea,
    preview_plot: PlotArea,
    /// The route that was last pointed at.
    preview: Derived<Design, Scene>,
    previewed: Option<Design>,
    tours: tours::ToursView,
}

impl SequencesView {
    fn controls(&mut self, ui: &mut Ui, search: &SequenceProgress, routes: &Routes) {
        for (kind, label, help) in [
            (
                RoutePlot::Map,
                "By launch",
                "Each route by its launch date and its flight time, coloured by its cost.",
            ),
            (
                RoutePlot::Front,
                "By cost",
                "Each route by its flight time and its cost. Those on the front are faster than every cheaper one.",
            ),
        ] {
            if ui
                .selectable_value(&mut self.kind, kind, label)
                .on_hover_text(help)
                .changed()
            {
                self.plot.fit();
            }
        }
        ui.separator();
        self.filter.show(ui, search.rows.first(), &routes.passed);
    }

    /// The map beside a preview. Returns the row that was clicked.
    fn plots(
        &mut self,
        ui: &mut Ui,
        routes: &Routes,
        opened: Option<usize>,
        workspace: &mut Workspace,
    ) -> Option<usize> {
        let mut figure = routes.figure.clone();
        if let Some(index) = opened {
            figure
                .mark(routes.places[index], Glyph::Encounter, ink::VERMILION)
                .captioned("", "open");
        }
        let has_preview = !is_narrow(ui);
        let share = if has_preview { SHARES.1 } else { 1.0 };
        let size = vec2(share * ui.available_width(), ui.available_height());
        let column = egui::Layout::top_down(egui::Align::Min);
        let drawn = ui
            .allocate_ui_with_layout(size, column, |ui| self.plot.show(ui, figure, workspace))
            .inner;
        let pointed = pointed(&drawn, &routes.places);
        if has_preview {
            let row = routes.row(pointed.or(opened).unwrap_or(0));
            ui.vertical(|ui| self.preview(ui, row, workspace));
        }
        let response = drawn
            .response
            .on_hover_text_at_pointer(description(routes.row(pointed?)));
        pointed.filter(|_| response.clicked())
    }

    /// The map over the list. A click on either opens a route.
    fn show_routes(&mut self, ui: &mut Ui, routes: &Routes, workspace: &mut Workspace) {
        let opened = (routes.rows()).position(|row| workspace.is_open(row));
        let size = vec2(ui.available_width(), SHARES.0 * ui.available_height());
        let across = egui::Layout::left_to_right(egui::Align::Min);
        let picked = ui
            .allocate_ui_with_layout(size, across, |ui| self.plots(ui, routes, opened, workspace))
            .inner;
        let listed = Vec::from_iter(routes.rows().take(MAX_ROWS));
        let table = SheetTable::new(itinerary::sequences(&listed))
            .clickable(
                "Click to open this route as the mission.",
                opened.filter(|index| *index < MAX_ROWS),
            )
            .sorted_by(&mut self.sort_column);
        if let Some(index) = table.show_scrolling(ui).or(picked) {
            let (row, edited) = (routes.row(index), &workspace.document.mission);
            let mission = Mission {
                name: routes.name_for(row, &edited.name),
                margins: edited.margins,
                ..row.mission.clone()
            };
            let outcome = Outcome::of(mission, row.itinerary.clone());
            workspace.send(Command::Adopt(Box::new(outcome)));
        }
    }

    fn preview(&mut self, ui: &mut Ui, row: &SequenceRow, workspace: &mut Workspace) {
        let design = (self.previewed.take())
            .filter(|design| *design.itinerary == row.itinerary)
            .unwrap_or_else(|| Design::new(&row.mission, &row.itinerary));
        let ephemeris = workspace.options.ephemeris.clone();
        let sample = move |design: &Design| Scene::of(design, &ephemeris);
        let answer = (self.preview).get(&workspace.worker, design.clone(), sample);
        self.previewed = Some(design);
        if let Some(Ok(scene)) = &answer {
            ui.label(crate::gui::theme::bold(format!(
                "{}, cost {}",
                scene.design.mission.name,
                text::cost(scene.design.itinerary.cost)
            )));
            let point_au = |figure: &_| self.preview_plot.units_per_point(ui, figure);
            let mut figure = SolarSystem::of(scene, &workspace.orbits).map(Side::North, point_au);
            figure.moves = false;
            // Ten captions would bury so small a plot.
            figure
                .marks
                .iter_mut()
                .for_each(|mark| mark.essential = false);
            self.preview_plot.show(ui, figure, workspace);
        }
    }
}

/// Which of these points of a plot is under the pointer.
fn pointed(drawn: &Drawn, places: &[[f64; 2]]) -> Option<usize> {
    let pointer = (drawn.response.hover_pos()).filter(|_| !drawn.response.dragged())?;
    // Where points lie on one another, the cheapest is on top.
    let distance = |index: &usize| drawn.screen(places[*index]).distance(pointer).max(3.0);
    let near = (0..places.len()).filter(|index| distance(index) < HOVER_POINTS);
    near.min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

fn description(row: &SequenceRow) -> String {
    let itinerary = &row.itinerary;
    let broken = itinerary.violations.first();
    format!(
        "{}\nCost {}\nLaunch {}, C3 {} km²/s²\nFlight {}\n{}Click to open it as the mission.",
        row.route,
        text::cost(itinerary.cost),
        text::date(itinerary.launch_tdb_s()),
        text::fixed(itinerary.launch_c3(), 1),
        text::duration(itinerary.flight_days()),
        broken.map_or(String::new(), |broken| format!("Infeasible: {broken}.\n"))
    )
}

impl View for SequencesView {
    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        let is_running = workspace.studies.activity() == Some(Activity::SearchingSequences);
        let is_tour = workspace.document.mission.tour.is_some();
        let search = workspace.studies.sequences.clone();
        let Some(search) = search.filter(|search| !is_tour || search.is_of_tours()) else {
            return advise(ui, workspace, is_running);
        };
        if search.is_of_tours() {
            return self.tours.show(ui, &search, is_running, workspace);
        }
        let routes = (self.routes.take())
            .filter(|routes| routes.is_of(&search, &self.filter, self.kind))
            .unwrap_or_else(|| Routes::of(&search, &self.filter, self.kind));
        ui.horizontal_wrapped(|ui| self.controls(ui, &search, &routes));
        if !routes.is_of(&search, &self.filter, self.kind) {
            ui.request_repaint();
        }
        note(ui, summary(&search, routes.places.len(), is_running));
        for caveat in search.caveats().iter().filter(|_| !is_running) {
            caution(ui, text::sentence(caveat) + ".");
        }
        if !routes.places.is_empty() {
            self.show_routes(ui, &routes, workspace);
        } else {
            let (title, advice) = match (search.rows.is_empty(), is_running) {
                (true, true) => ("Searching…", "The first routes come in a few seconds."),
                (true, false) => (
                    "No route was found",
                    "Allow more time, more years of launch or more planets, and search again.",
                ),
                (false, _) => (
                    "The filters hide every route",
                    "Raise a limit above, or tick more planets.",
                ),
            };
            empty_state(ui, title, advice, |_| {});
        }
        self.routes = Some(routes);
    }

    fn follows_clock(&self) -> bool {
        false
    }
}

fn state(search: &SequenceProgress, is_running: bool) -> String {
    match (is_running, search.stopped) {
        (true, _) => format!("Searching, {:.0} % done", 100.0 * search.fraction),
        (false, true) => "Stopped early".into(),
        (false, false) => "Finished".into(),
    }
}

fn summary(search: &SequenceProgress, shown: usize, is_running: bool) -> String {
    let state = state(search, is_running);
    let hidden = match search.rows.len() - shown {
        0 => String::new(),
        hidden => format!(", of which the filters hide {hidden}"),
    };
    format!(
        "{state}. Routes found: {}{hidden}. Point at one to see its path, and click it or its row to open it.",
        search.rows.len()
    )
}

fn advise(ui: &mut Ui, workspace: &mut Workspace, is_running: bool) {
    if workspace.document.mission.tour.is_some() {
        let title = if is_running {
            "Searching…"
        } else {
            "No tour yet"
        };
        let advice =
            "A run chooses the flybys, and plots the tours here by their Δv and their time.";
        return empty_state(ui, title, advice, |ui| {
            if !is_running {
                run_button(ui, workspace);
            }
        });
    }
    let title = if is_running {
        "Searching…"
    } else {
        "Which planets should it pass?"
    };
    empty_state(
        ui,
        title,
        "A sequence search tries every order of the planets that you allow, and maps the routes here.",
        |ui| {
            if !is_running && ui.button("Set up a sequence search").clicked() {
                workspace.send(Command::ShowPanel(PanelKind::Sequences));
            }
        },
    );
}
