//! What passes between the list of kept designs and the rest of the workspace.

use std::sync::Arc;

use super::kept::{DesignId, KeptDesign, News};
use super::{Notice, Workspace, same_mission};
use crate::gui::command::Command;
use crate::report::overlay::Overlay;
use crate::report::text;
use crate::study::{Ending, Outcome};

fn is_same(a: &Option<Arc<Outcome>>, b: &Arc<Outcome>) -> bool {
    a.as_ref().is_some_and(|a| Arc::ptr_eq(a, b))
}

impl Workspace {
    /// Keeps a new result if a job has just left it, or if it is a route or a tour that the user opened.
    /// `before` is the result from before the running job was last heard.
    pub(super) fn keep_new_result(&mut self, before: Option<Arc<Outcome>>) {
        let outcome = self.studies.outcome.clone();
        let Some(outcome) = outcome.filter(|outcome| !is_same(&self.kept.last_seen, outcome))
        else {
            return;
        };
        let mut routes = self.studies.sequences.iter().flat_map(|found| &found.rows);
        if !is_same(&before, &outcome) || routes.any(|row| row.itinerary == outcome.itinerary) {
            self.kept.keep(outcome.clone(), &self.options.ephemeris);
        }
        (self.kept.last_seen, self.kept.awaited) = (Some(outcome), None);
    }

    /// For one that no run left, such as a design by hand or a runner-up.
    pub(crate) fn keep_shown_design(&mut self) {
        if let Some(outcome) = self.shown_outcome() {
            self.kept.keep(Arc::new(outcome), &self.options.ephemeris);
        }
    }

    pub(super) fn hear_of_kept_designs(&mut self) {
        while let Some(news) = self.kept.collect() {
            match news {
                News::Nothing => {}
                News::Kept(outcome, dropped) => self.note_kept(&outcome, &dropped),
                News::Checked(outcome, doubt) => {
                    self.return_to(outcome);
                    self.notice = doubt.map(|doubt| Notice::Caution(text::sentence(doubt)));
                }
                News::Sampled(id, overlay) => {
                    self.take_overlay_off(&id);
                    self.kept.overlays.push((id, overlay.clone()));
                    self.overlays.add(overlay);
                }
                News::Caution(caution) => self.notice = Some(Notice::Caution(caution)),
                News::Failure(failure) => self.notice = Some(Notice::Failure(failure)),
            }
        }
    }

    fn note_kept(&mut self, outcome: &Arc<Outcome>, dropped: &[String]) {
        if is_same(&self.studies.outcome, outcome) && self.kept.has_stored(outcome) {
            self.studies.mark_saved();
        }
        let has_banner = !matches!(self.notice, None | Some(Notice::Remark(_)));
        if !dropped.is_empty() && !has_banner {
            let names = dropped.join("”, “");
            self.notice = Some(Notice::Remark(format!(
                "Dropped “{names}” from the full list of designs."
            )));
        }
    }

    /// Puts a design's mission in the panels, and its result on show.
    pub(crate) fn go_back_to(&mut self, design: &KeptDesign) {
        self.kept.check(design, &self.options.ephemeris);
    }

    fn return_to(&mut self, outcome: Arc<Outcome>) {
        let edited = &self.document.mission;
        let are_edits_safe = !self.document.is_modified()
            || same_mission(edited, &outcome.mission)
            || (self.kept.designs().iter())
                .any(|kept| kept.file.is_some() && same_mission(&kept.outcome.mission, edited));
        if are_edits_safe && !self.studies.is_precious() {
            self.document.switch_to(outcome.mission.clone());
            self.show_kept(&outcome);
        } else {
            // That command asks first.
            self.send(Command::OpenMission(Box::new(outcome.mission.clone())));
            self.kept.awaited = Some(outcome);
        }
    }

    /// If the document that was just opened is the mission of a design that the user went back to.
    pub(super) fn show_awaited_design(&mut self) {
        let awaited = self.kept.awaited.take();
        if let Some(outcome) = awaited.filter(|kept| kept.mission == self.document.mission) {
            self.show_kept(&outcome);
        }
    }

    fn show_kept(&mut self, outcome: &Outcome) {
        if outcome.ending != Ending::Evaluated {
            self.options.seed = outcome.seed;
        }
        self.clock.reset();
        self.studies.show(outcome.clone());
        self.kept.last_seen = self.studies.outcome.clone();
    }

    pub(crate) fn overlay_of(&self, id: &DesignId) -> Option<&Overlay> {
        let (_, made) = self.kept.overlays.iter().find(|(of, _)| of == id)?;
        self.overlays.iter().find(|overlay| *overlay == made)
    }

    pub(crate) fn toggle_overlay(&mut self, design: &KeptDesign) {
        match self.overlay_of(&design.id) {
            Some(_) => self.take_overlay_off(&design.id),
            None => self.kept.sample(design, &self.options.ephemeris),
        }
    }

    fn take_overlay_off(&mut self, id: &DesignId) {
        for (_, overlay) in self.kept.overlays.extract_if(.., |(of, _)| of == id) {
            self.overlays.remove(&overlay);
        }
    }

    pub(crate) fn rename_design(&mut self, id: &DesignId, name: &str) {
        let name = self.kept.rename(id, name);
        if let Some((name, overlay)) = name.zip(self.overlay_of(id).cloned()) {
            self.overlays.rename(&overlay, &name);
        }
    }

    pub(crate) fn delete_design(&mut self, design: &KeptDesign) {
        self.take_overlay_off(&design.id);
        self.kept.delete(design);
    }
}
