//! One drag of an encounter along its body's orbit.

use std::ops::RangeInclusive;
use std::sync::Arc;

use egui::{Pos2, RichText, Shape, Ui, Vec2};

use super::handles::Handle;
use super::track::Track;
use crate::astro::DAY_S;
use crate::gui::plot::{Drawn, Lens};
use crate::gui::state::Workspace;
use crate::gui::state::by_hand::Bookmark;
use crate::gui::state::dates::{DateShift, dates_s, is_inside_bounds};
use crate::gui::theme::{self, palette};
use crate::itinerary::Itinerary;
use crate::plot::Xy;
use crate::report::text;
use crate::study::nearby::can_follow;

/// Back within so many points of where it began, a drag has changed nothing.
const HOME_POINTS: f32 = 1.5;
pub(super) const RING_POINTS: f32 = 9.0;

pub(super) struct Drag {
    encounter: usize,
    track: Track,
    shift: DateShift,
    /// The scale of the pane in which it began, which holds if the pointer leaves that pane.
    lens: Lens,
    /// Where the encounter was on the map.
    home: Xy,
    /// From the pointer to the encounter, when it was taken.
    offset: Vec2,
    before: Arc<Itinerary>,
    bookmark: Bookmark,
    /// Where the pointer last drew it to.
    target: Xy,
    tdb_s: f64,
}

impl Drag {
    pub(super) fn begin(
        handle: &Handle,
        pointer: Pos2,
        drawn: &Drawn,
        workspace: &Workspace,
    ) -> Option<Self> {
        let (before, encounter) = (workspace.studies.itinerary()?, handle.encounter);
        let met = before.encounters.get(encounter)?;
        let track = Track {
            body: met.body.clone(),
            centre: before.centre,
            ephemeris: workspace.options.ephemeris.clone(),
        };
        let lens = drawn.lens_at(handle.at);
        // Not the handle's place: an integrated small body is not quite on its conic.
        let home = track.place(met.tdb_s)?;
        Some(Self {
            encounter,
            track,
            shift: DateShift::of(
                workspace.shown_mission(),
                dates_s(&before),
                encounter,
                Some(&before),
            ),
            lens,
            home,
            target: home,
            offset: lens.screen(home) - pointer,
            bookmark: workspace.by_hand.bookmark(),
            tdb_s: met.tdb_s,
            before,
        })
    }

    fn first_s(&self) -> f64 {
        self.shift.before_s[self.encounter]
    }

    fn dates_of(&self, shifts_s: RangeInclusive<f64>) -> RangeInclusive<f64> {
        self.first_s() + shifts_s.start()..=self.first_s() + shifts_s.end()
    }

    /// The wheel may zoom it meanwhile, and a banner may move it.
    pub(super) fn keep_to_its_pane(&mut self, drawn: &Drawn) {
        self.lens = drawn.lens_at(self.lens.frame().center());
    }

    pub(super) fn follow(&mut self, pointer: Pos2, workspace: &mut Workspace) {
        let (target, possible_s) = (
            pointer + self.offset,
            self.dates_of(self.shift.possible_s()),
        );
        let place = self.lens.value(target);
        if std::mem::replace(&mut self.target, place) == place {
            return;
        }
        let mut tdb_s = self.track.slide(self.tdb_s, place, &possible_s);
        let is_same_turn =
            (tdb_s - self.first_s()).abs() < self.track.centre.period_s(&self.track.body) / 2.0;
        if is_same_turn && target.distance(self.lens.screen(self.home)) < HOME_POINTS {
            tdb_s = self.first_s();
        }
        self.tdb_s = tdb_s;
        if tdb_s == self.first_s() {
            return self.cancel(workspace);
        }
        workspace.move_dates(self.shift.by(tdb_s - self.first_s()));
    }

    pub(super) fn cancel(&self, workspace: &mut Workspace) {
        (workspace.by_hand).return_to(&self.bookmark, &mut workspace.studies);
    }

    /// The arc that the mission's bounds allow, over the thinner one that the order of the encounters does.
    pub(super) fn paint(&self, ui: &Ui, workspace: &Workspace) {
        let (painter, accent) = (ui.painter_at(self.lens.frame()), palette(ui).accent);
        let arc = |shifts_s| {
            let arc = self.track.arc(&self.dates_of(shifts_s), self.tdb_s);
            Vec::from_iter(arc.into_iter().map(|place| self.lens.screen(place)))
        };
        painter.add(Shape::line(arc(self.shift.possible_s()), (1.0, accent)));
        let allowed = arc(self.shift.within_bounds_s(&workspace.document.mission));
        painter.add(Shape::line(allowed, (7.0, accent.gamma_multiply(0.35))));
        painter.circle_stroke(self.lens.screen(self.home), 3.0, (1.0, palette(ui).weak));
        if let Some(place) = self.track.place(self.tdb_s) {
            painter.circle_stroke(self.lens.screen(place), RING_POINTS, (2.0, accent));
        }
    }

    /// The date, and what it costs.
    pub(super) fn read_out(&self, ui: &mut Ui, workspace: &Workspace) {
        let (centre, shift_s) = (self.track.centre, self.tdb_s - self.first_s());
        ui.label(format!(
            "{}, {} ({} days)",
            self.track.body.name(),
            text::date_about(centre, self.tdb_s),
            signed(shift_s / DAY_S, if centre.is_sun() { 1 } else { 2 })
        ));
        let shown = workspace.studies.itinerary().unwrap_or(self.before.clone());
        let (error, warning) = (palette(ui).error, palette(ui).warning);
        if let Some(failure) = &workspace.by_hand.failure {
            ui.colored_label(error, text::sentence(text::brief(failure)));
        } else {
            let (cost, change) = (
                text::cost(shown.cost),
                signed(shown.cost - self.before.cost, 4),
            );
            ui.label(theme::bold(format!("Cost {cost} ({change})")));
            if let Some(broken) = shown.violations.first() {
                ui.label(
                    RichText::new(format!("Infeasible: {broken}"))
                        .small()
                        .color(error),
                );
            }
        }
        if !is_inside_bounds(&workspace.document.mission, &self.shift.by(shift_s)) {
            let remark = "Outside the mission's bounds (the wide arc).";
            ui.label(RichText::new(remark).small().color(warning));
        }
        let lags =
            !can_follow(&workspace.document.mission) && workspace.by_hand.asked_s().is_some();
        let remarks = [
            (lags && workspace.by_hand.failure.is_none())
                .then_some("Integrating: the cost is still that of an earlier date."),
            (self.shift.moved.len() > 1).then_some("The other end of the resonance moves too."),
            (shown.fidelity != self.before.fidelity).then_some("It is flown as conics now."),
            Some("Escape puts it back."),
        ];
        let remarks = Vec::from_iter(remarks.into_iter().flatten()).join(" ");
        ui.label(RichText::new(remarks).small().weak());
    }
}

pub(super) fn signed(value: f64, decimals: usize) -> String {
    let written = text::fixed(value, decimals);
    if written.starts_with('−') {
        written
    } else {
        format!("+{written}")
    }
}
