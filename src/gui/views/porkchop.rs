//! The porkchop plot of one leg, or of any two bodies. It is computed anew for whatever is in sight.

use egui::Ui;

use super::view::{View, answered, side_panel};
use crate::bodies::{Body, Ephemeris};
use crate::gui::command::Command;
use crate::gui::plot::PlotArea;
use crate::gui::state::{Notice, Workspace};
use crate::gui::theme;
use crate::gui::widgets::{SheetTable, body_drop_down, complaint, drop_down, note, number_edit};
use crate::gui::worker::Derived;
use crate::mission::{Arrival, Leg, Mission};
use crate::plot::{Figure, Glyph, ink};
use crate::report::porkchop as figures;
use crate::study::porkchop::{self, Request, Vertical, one_leg};
use crate::trajectory::conic::transfers::{Arcs, Asymptote, DirectTransfer, Quantity};

/// About one for every two points of the screen.
const POINTS: [usize; 2] = [420, 240];
const SHOWN: [(Quantity, Option<Asymptote>); 5] = [
    (Quantity::C3, None),
    (Quantity::ArrivalSpeed, None),
    (Quantity::TotalDv, None),
    (Quantity::C3, Some(Asymptote::Launch)),
    (Quantity::ArrivalSpeed, Some(Asymptote::Arrival)),
];
const BRANCHES: [(&str, Option<Arcs>); 7] = [
    ("As the leg allows", None),
    ("No whole revolution", Some(0..=0)),
    ("Best of 0 or 1 rev", Some(0..=2)),
    ("Best of 0 to 2 revs", Some(0..=4)),
    ("1 rev, smaller orbit", Some(1..=1)),
    ("1 rev, larger orbit", Some(2..=2)),
    ("2 revs, either orbit", Some(3..=4)),
];

/// A plot with all that is drawn of it.
struct Computed {
    plot: porkchop::Porkchop,
    by_launch: Vec<(f64, Option<DirectTransfer>)>,
    least: Option<DirectTransfer>,
    contours: Figure,
}

impl Computed {
    fn of(request: &Request, ephemeris: &Ephemeris) -> Result<Self, String> {
        let plot = porkchop::Porkchop::compute(request.clone(), ephemeris)
            .map_err(|error| error.to_string())?;
        let by_launch = plot.best_by_launch();
        let least = plot.least(&by_launch);
        Ok(Self {
            contours: figures::figure(&plot, least.as_ref()),
            plot,
            by_launch,
            least,
        })
    }
}

#[derive(Default)]
pub(super) struct PorkchopView {
    leg: usize,
    /// Other bodies than the leg's, with those of the leg for which they were picked.
    pair: Option<([Body; 2], [Body; 2])>,
    quantity: Quantity,
    declination: Option<Asymptote>,
    branches: usize,
    vertical: Option<Vertical>,
    shows_windows: bool,
    cap: Option<f64>,
    /// What the zoom belongs to, and what is in sight.
    subject: Option<([Body; 2], Vertical, bool)>,
    in_sight: Option<[[f64; 2]; 2]>,
    computed: Derived<Request, Computed>,
    area: PlotArea,
    hovered: Option<DirectTransfer>,
}

impl View for PorkchopView {
    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        let whole = &workspace.document.mission;
        if whole.legs.is_empty() {
            return complaint(ui, "The mission has no leg to plot.");
        }
        let mission = ui.horizontal_wrapped(|ui| self.controls(ui, whole)).inner;
        let (request, whole_ranges) = self.request(mission);
        let ephemeris = workspace.options.ephemeris.clone();
        let answer = self
            .computed
            .get(&workspace.worker, request.clone(), move |request| {
                Computed::of(request, &ephemeris)
            });
        let Some(computed) = answered(ui, answer) else {
            return;
        };
        if computed.plot.request.vertical != request.vertical {
            return drop(ui.weak("Computing…"));
        }
        self.readout(ui, &computed);
        let clicked = if self.shows_windows {
            self.windows(ui, workspace, &computed, whole_ranges[0])
        } else {
            self.contours(ui, workspace, &computed, whole_ranges)
        };
        match clicked.map(|crossing| {
            computed
                .plot
                .outcome(&crossing, &workspace.options.ephemeris)
        }) {
            Some(Ok(outcome)) => workspace.send(Command::Adopt(Box::new(outcome))),
            Some(Err(failure)) => workspace.notice = Some(Notice::Failure(failure.to_string())),
            None => {}
        }
    }

    fn follows_clock(&self) -> bool {
        false
    }
}

fn ends(mission: &Mission) -> [Body; 2] {
    [mission.launch.body.clone(), mission.target().clone()]
}

impl PorkchopView {
    /// Returns the one-leg mission that they ask for.
    fn controls(&mut self, ui: &mut Ui, whole: &Mission) -> Mission {
        let mission = self.bodies(ui, whole);
        let label = |shown: (Quantity, Option<Asymptote>)| match shown {
            (quantity, None) => quantity.label(),
            (_, Some(Asymptote::Launch)) => "C3 and DLA",
            (_, Some(Asymptote::Arrival)) => "v∞ and DAP",
        };
        let help = "C3 is the launch energy. The total is what the mission charges for its launch and its arrival. The DLA is the declination of the launch asymptote, which costs the launcher mass beyond the site's latitude. The DAP is that of the approach, from the target's equator: no orbit there is less inclined.";
        let current = label((self.quantity, self.declination));
        if let Some(index) = drop_down(ui, "Porkchop shows", help, 112.0, current, SHOWN.map(label))
        {
            ((self.quantity, self.declination), self.cap) = (SHOWN[index], None);
        }
        let help = "With whole revolutions about the Sun, two orbits take the same time.";
        let picked = drop_down(
            ui,
            "Porkchop branches",
            help,
            152.0,
            BRANCHES[self.branches].0,
            BRANCHES.map(|(label, _)| label),
        );
        self.branches = picked.unwrap_or(self.branches);
        let vertical = self
            .vertical
            .unwrap_or_else(|| Vertical::suited_to(&mission));
        let picked = drop_down(
            ui,
            "Porkchop vertical axis",
            "What the vertical axis measures.",
            108.0,
            vertical.label(),
            Vertical::ALL.map(Vertical::label),
        );
        self.vertical = picked.map(|index| Vertical::ALL[index]).or(self.vertical);
        ui.checkbox(&mut self.shows_windows, "Launch windows")
            .on_hover_text(
                "The best transfer of each launch date, and the runs of dates under a cap.",
            );
        mission
    }

    fn bodies(&mut self, ui: &mut Ui, whole: &Mission) -> Mission {
        let flown: Vec<usize> = (0..whole.legs.len())
            .filter(|leg| whole.legs[*leg].stay.is_none())
            .collect();
        self.leg = if flown.contains(&self.leg) {
            self.leg
        } else {
            0
        };
        if flown.len() > 1 {
            let labels: Vec<String> = flown.iter().map(|leg| format!("Leg {}", leg + 1)).collect();
            let picked = drop_down(
                ui,
                "Porkchop leg",
                "The leg of the mission that is plotted, as a transfer of its own.",
                76.0,
                &format!("Leg {}", self.leg + 1),
                labels.iter().map(String::as_str),
            );
            self.leg = picked.map_or(self.leg, |index| flown[index]);
        }
        let mut mission = one_leg(whole, self.leg);
        let own = ends(&mission);
        let mut pair = self
            .pair
            .take()
            .filter(|(_, of)| *of == own)
            .map_or(own.clone(), |(pair, _)| pair);
        body_drop_down(
            ui,
            "Porkchop from",
            "The body of departure.",
            92.0,
            &mut pair[0],
        );
        ui.weak("to");
        body_drop_down(
            ui,
            "Porkchop to",
            "The body of arrival.",
            92.0,
            &mut pair[1],
        );
        if pair != own {
            (mission.name, mission.description) = Default::default();
            (mission.launch.body, mission.legs) = (pair[0].clone(), vec![Leg::to(pair[1].clone())]);
            mission.arrival = if pair[1] == own[1] {
                mission.arrival
            } else {
                Arrival::Rendezvous
            };
            self.pair = Some((pair, own));
        }
        mission
    }

    /// For what is in sight, and the ranges of the whole plot.
    fn request(&mut self, mission: Mission) -> (Request, [[f64; 2]; 2]) {
        let vertical = self
            .vertical
            .unwrap_or_else(|| Vertical::suited_to(&mission));
        let subject = Some((ends(&mission), vertical, self.shows_windows));
        if self.subject != subject {
            (self.subject, self.in_sight, self.area) = (subject, None, PlotArea::default());
        }
        let whole = Request::whole(mission, vertical);
        let request = Request {
            quantity: self.quantity,
            declination: self.declination.filter(|_| !self.shows_windows),
            arcs: BRANCHES[self.branches]
                .1
                .clone()
                .unwrap_or(whole.arcs.clone()),
            ranges: self.in_sight.unwrap_or(whole.ranges),
            points: POINTS,
            ..whole.clone()
        };
        (request, whole.ranges)
    }

    fn readout(&self, ui: &mut Ui, computed: &Computed) {
        let line = match (&self.hovered, &computed.least) {
            (Some(hovered), _) => format!("{}. Click to take it.", figures::describe(hovered)),
            (None, Some(least)) => format!("Least: {}", figures::describe(least)),
            (None, None) => {
                "No transfer in sight keeps the leg's flight times and these revolutions.".into()
            }
        };
        ui.add(egui::Label::new(egui::RichText::new(line).size(12.0)).truncate());
    }

    /// Returns the transfer that was clicked.
    fn contours(
        &mut self,
        ui: &mut Ui,
        workspace: &mut Workspace,
        computed: &Computed,
        whole: [[f64; 2]; 2],
    ) -> Option<DirectTransfer> {
        let mut figure = computed.contours.clone();
        figure.crop(whole);
        let request = &computed.plot.request;
        if let Some(itinerary) = workspace.studies.itinerary() {
            let is_plotted = |leg: &&[crate::itinerary::Encounter]| {
                leg.iter().map(|end| &end.body).eq(request.mission.bodies())
            };
            for leg in itinerary.encounters.windows(2).filter(is_plotted) {
                let at = request.vertical.place(leg[0].tdb_s, leg[1].tdb_s);
                let mark = figure.mark(at, Glyph::Encounter, ink::BLACK);
                mark.captioned("Design", "");
            }
        }
        let drawn = self.area.show(ui, figure, workspace);
        self.in_sight = self.area.is_moved().then(|| drawn.ranges());
        self.point_at(
            ui,
            drawn
                .hovered_place()
                .and_then(|place| computed.plot.crossing(place)),
        );
        self.hovered.filter(|_| drawn.response.clicked())
    }

    fn point_at(&mut self, ui: &Ui, hovered: Option<DirectTransfer>) {
        if std::mem::replace(&mut self.hovered, hovered) != hovered {
            ui.request_repaint();
        }
    }

    fn windows(
        &mut self,
        ui: &mut Ui,
        workspace: &mut Workspace,
        computed: &Computed,
        whole: [f64; 2],
    ) -> Option<DirectTransfer> {
        let quantity = computed.plot.request.quantity;
        let usual_cap = computed
            .least
            .map_or(0.0, |least| (1.3 * least.value(quantity) + 0.5).ceil());
        let cap = self.cap.unwrap_or(usual_cap);
        let side = side_panel(ui, "launch windows", 290.0);
        let listed = side
            .show(ui, |ui| self.list_of_windows(ui, computed, cap))
            .inner;
        let mut figure = figures::by_launch_figure(&computed.plot, &computed.by_launch, Some(cap));
        figure.x.range = Some(whole);
        let drawn = self.area.show(ui, figure, workspace);
        let flight_times = Request::whole(
            computed.plot.request.mission.clone(),
            computed.plot.request.vertical,
        )
        .ranges[1];
        self.in_sight = self
            .area
            .is_moved()
            .then(|| [drawn.ranges()[0], flight_times]);
        let nearest = |[tdb_s, _]: [f64; 2]| {
            computed
                .by_launch
                .iter()
                .min_by(|a, b| (a.0 - tdb_s).abs().total_cmp(&(b.0 - tdb_s).abs()))?
                .1
        };
        self.point_at(ui, drawn.hovered_place().and_then(nearest));
        listed.or(self.hovered.filter(|_| drawn.response.clicked()))
    }

    fn list_of_windows(
        &mut self,
        ui: &mut Ui,
        computed: &Computed,
        cap: f64,
    ) -> Option<DirectTransfer> {
        let (quantity, mut edited) = (computed.plot.request.quantity, cap);
        ui.horizontal(|ui| {
            ui.label(theme::bold("Windows under"));
            number_edit(ui, 60.0, &mut edited, 0.0..=1e4)
                .accessible_name("Cap of the launch windows")
                .on_hover_text("The most that the launcher, or the spacecraft, can give.");
            ui.weak(quantity.unit());
        });
        self.cap = (edited != cap).then_some(edited).or(self.cap);
        let windows = computed.plot.windows(&computed.by_launch, cap);
        if windows.is_empty() {
            note(ui, "No launch date in sight is under the cap.");
            return None;
        }
        let table = SheetTable::new(figures::windows(&windows, quantity))
            .clickable("Click to take the best transfer of this window.", None);
        table.show_scrolling(ui).map(|index| windows[index].best)
    }
}
