//! The launch period of the design on show: a plot and a list by day, in which a click opens a day.

use egui::Ui;

use super::view::{View, scene_or_advice, side_panel};
use crate::analysis::Design;
use crate::gui::command::Command;
use crate::gui::plot::PlotArea;
use crate::gui::state::{Activity, Workspace};
use crate::gui::tabs::ViewKind;
use crate::gui::widgets::{
    SheetTable, caution, drop_down, empty_state, from_right, number_edit, tab,
};
use crate::itinerary::Itinerary;
use crate::mission::Fidelity;
use crate::plot::{Glyph, ink};
use crate::report::launch_period::{self, Daily};
use crate::report::text;
use crate::study::launch_period::{ArrivalDate, LaunchPeriod, MAX_DAYS, Request};

/// The share of the view's width that the list takes.
const LIST_SHARE: f32 = 0.63;
const ARRIVALS: [(ArrivalDate, &str); 2] = [
    (ArrivalDate::Free, "Arrival free"),
    (ArrivalDate::Held, "Arrival held"),
];

#[derive(Default)]
pub(super) struct LaunchPeriodView {
    request: Request,
    /// Until one is picked, the goal is plotted.
    daily: Option<Daily>,
    plot: PlotArea,
}

impl View for LaunchPeriodView {
    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        if scene_or_advice(ui, workspace, ViewKind::Launch).is_none() {
            return;
        }
        let period = workspace.studies.launch_period();
        ui.horizontal_wrapped(|ui| self.controls(ui, period.as_deref(), workspace));
        let Some(period) = period else {
            let title = match workspace.studies.activity() {
                Some(Activity::FindingLaunchPeriod) => "Optimising each launch day…",
                _ => "No launch period yet",
            };
            let advice = "Weather and faults delay launches, so a mission must be able to leave on any of some twenty running days. The worst of them sizes the launcher and the tanks.";
            return empty_state(ui, title, advice, |_| {});
        };
        ui.label(egui::RichText::new(launch_period::summary(&period)).size(12.0));
        for warning in launch_period::warnings(&period) {
            caution(ui, text::sentence(warning));
        }
        let shown = workspace.studies.itinerary();
        let selected =
            (period.surveyed.iter()).position(|day| day.itinerary.as_ref() == shown.as_deref());
        let listed = side_panel(ui, "launch days", LIST_SHARE * ui.available_width())
            .show(ui, |ui| list(ui, &period, selected))
            .inner;
        let plotted = self.chart(ui, &period, selected, workspace);
        if let Some(itinerary) = listed
            .or(plotted)
            .and_then(|day| period.surveyed[day].itinerary.as_ref())
        {
            open(ui, &period, itinerary, workspace);
        }
    }

    fn follows_clock(&self) -> bool {
        false
    }
}

fn open(ui: &Ui, period: &LaunchPeriod, itinerary: &Itinerary, workspace: &mut Workspace) {
    workspace.studies.design = Some(Design::new(&period.mission, itinerary));
    ui.request_repaint();
}

/// Days are counted among all that were surveyed. Returns the one that was clicked.
fn list(ui: &mut Ui, period: &LaunchPeriod, selected: Option<usize>) -> Option<usize> {
    let first = period.chosen.start;
    let sheet = launch_period::brief_table(period);
    let table = SheetTable::new(sheet).clickable(
        "Click to show this day in every view.",
        selected.and_then(|day| day.checked_sub(first)),
    );
    Some(first + table.show_scrolling(ui)?)
}

impl LaunchPeriodView {
    fn controls(&mut self, ui: &mut Ui, period: Option<&LaunchPeriod>, workspace: &mut Workspace) {
        let request = &mut self.request;
        number_edit(ui, 40.0, &mut request.days, 1.0..=MAX_DAYS as f64)
            .accessible_name("Days of the launch period")
            .on_hover_text(
                "How many running days the launch must be possible on. Three weeks is usual.",
            );
        request.days = request.days.clamp(1, MAX_DAYS);
        ui.label("days");
        let help = "Free, each day has its own best arrival. Held, all arrive when the trajectory on show does, so that one plan of operations serves them all.";
        let current = ARRIVALS[request.arrival as usize].1;
        if let Some(index) = drop_down(
            ui,
            "Arrival of the launch period",
            help,
            112.0,
            current,
            ARRIVALS.map(|one| one.1),
        ) {
            request.arrival = ARRIVALS[index].0;
        }
        if workspace
            .studies
            .itinerary()
            .is_some_and(|shown| shown.fidelity != Fidelity::Conic)
        {
            let mut is_conic = request.fidelity.is_some();
            ui.checkbox(&mut is_conic, "With conics only")
                .on_hover_text("Leaves the days conic, instead of taking each to the result's fidelity, which takes seconds a day.");
            request.fidelity = is_conic.then_some(Fidelity::Conic);
        }
        Command::FindLaunchPeriod(*request).primary_button(ui, workspace);
        let is_on_a_day = |period: &&LaunchPeriod| {
            workspace.studies.itinerary().as_deref() != Some(&period.origin)
        };
        if let Some(period) = period.filter(is_on_a_day) {
            from_right(ui, |ui| {
                let back = ui.button("Back to the result");
                if back
                    .on_hover_text("Show the trajectory that this period was found for.")
                    .clicked()
                {
                    open(ui, period, &period.origin, workspace);
                }
            });
        }
    }

    /// Returns the day that was clicked.
    fn chart(
        &mut self,
        ui: &mut Ui,
        period: &LaunchPeriod,
        selected: Option<usize>,
        workspace: &mut Workspace,
    ) -> Option<usize> {
        let picked = self.daily.filter(|daily| daily.applies_to(period));
        let mut plotted = picked.unwrap_or(Daily::goal_of(&period.mission));
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            for daily in Daily::ALL
                .into_iter()
                .filter(|daily| daily.applies_to(period))
            {
                let name = format!("Plot {} by day", daily.label());
                if tab(ui, plotted == daily, daily.label(), &name, &name).clicked() {
                    (self.daily, plotted) = (Some(daily), daily);
                    self.plot.fit();
                }
            }
        });
        let (mut figure, places) = (
            launch_period::figure(period, plotted),
            launch_period::places(period, plotted),
        );
        if let Some(at) = selected
            .map(|day| places[day])
            .filter(|at| at[1].is_finite())
        {
            figure
                .mark(at, Glyph::Encounter, ink::BLACK)
                .captioned("", "on show");
        }
        let drawn = self.plot.show(ui, figure, workspace);
        let [tdb_s, _] = drawn.hovered_place()?;
        let apart_s = |day: &usize| (places[*day][0] - tdb_s).abs();
        let nearest = (0..places.len()).min_by(|a, b| apart_s(a).total_cmp(&apart_s(b)))?;
        let fault = launch_period::fault(&period.surveyed[nearest]);
        let fault = fault.map_or(String::new(), |fault| format!("\nInfeasible: {fault}."));
        let tip = format!(
            "{}: {} {}{fault}\nClick to show this day in every view.",
            text::date(places[nearest][0]),
            plotted.label(),
            text::significant(places[nearest][1], 5)
        );
        drawn
            .response
            .on_hover_text_at_pointer(tip)
            .clicked()
            .then_some(nearest)
    }
}
