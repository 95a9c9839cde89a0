//! The trajectory of dates that the user moves, in the By hand panel or on the map.

use std::sync::Arc;

use super::document::same_mission;
use super::studies::Studies;
use crate::astro::time::Epoch;
use crate::cost::search_score;
use crate::gui::worker::{Task, Worker};
use crate::itinerary::Itinerary;
use crate::mission::{Fidelity, Mission};
use crate::study::nearby::{can_follow, evaluate_near};
use crate::study::{Outcome, RunOptions, StudyError, evaluate_watched};

/// A search must gain this share of the cost to replace what the pointer left.
const LEAST_GAIN: f64 = 1e-5;

#[derive(Clone, Copy, PartialEq)]
enum Method {
    /// From the design on show, in milliseconds.
    Descent,
    /// Of all that the dates leave open, where there is nothing to descend from.
    Search,
    /// The same after a descent, once the pointer has let go. New dates cut it short.
    Check,
}

struct Work {
    dates_s: Vec<f64>,
    method: Method,
    task: Task<(), Result<Outcome, StudyError>>,
}

/// What was on show when a drag began: a design by hand, or else the original.
#[derive(Clone)]
pub(crate) struct Bookmark(Option<Arc<Outcome>>);

#[derive(Default)]
pub(crate) struct ByHand {
    /// Whether the pointer may be about to ask for other dates.
    pub(crate) is_held: bool,
    pub(crate) failure: Option<String>,
    /// Until their trajectory is final, or for as long as they have none.
    asked: Option<(Mission, Vec<f64>)>,
    work: Option<Work>,
    /// The last work that ended.
    done: Option<(Vec<f64>, Method)>,
    /// The result on show, as it was last seen. Any other has come from elsewhere.
    shown: Option<Arc<Outcome>>,
    /// All that was there before the first date was moved.
    original: Option<Box<Studies>>,
}

impl ByHand {
    pub(crate) fn ask(&mut self, mission: &Mission, dates_s: Vec<f64>, studies: &Studies) {
        self.notice_other_result(studies);
        self.asked = Some((mission.clone(), dates_s));
    }

    pub(crate) fn asked_s(&self) -> Option<&[f64]> {
        self.asked.as_ref().map(|(_, dates_s)| &dates_s[..])
    }

    /// The design that was on show before the first date was moved.
    pub(crate) fn original(&self) -> Option<&Itinerary> {
        Some(&self.original.as_ref()?.design.as_ref()?.itinerary)
    }

    pub(crate) fn bookmark(&self) -> Bookmark {
        Bookmark(self.original.as_ref().and(self.shown.clone()))
    }

    pub(crate) fn return_to(&mut self, bookmark: &Bookmark, studies: &mut Studies) {
        self.cancel();
        match &bookmark.0 {
            Some(outcome) if is_same(&studies.outcome, &bookmark.0) => {
                self.shown = Some(outcome.clone())
            }
            Some(outcome) => self.show(Outcome::clone(outcome), studies),
            None => self.return_to_original(studies),
        }
    }

    pub(crate) fn return_to_original(&mut self, studies: &mut Studies) {
        self.cancel();
        if let Some(mut original) = self.original.take() {
            original.set_pace(studies.pace());
            original.sequences = studies.sequences.take();
            *studies = *original;
        }
        self.shown = studies.outcome.clone();
    }

    fn cancel(&mut self) {
        (self.asked, self.work, self.done, self.failure) = (None, None, None, None);
    }

    fn notice_other_result(&mut self, studies: &Studies) {
        if !is_same(&self.shown, &studies.outcome) {
            self.cancel();
            (self.shown, self.original) = (studies.outcome.clone(), None);
        }
    }

    fn show(&mut self, outcome: Outcome, studies: &mut Studies) {
        if self.original.is_none() {
            let original = std::mem::take(studies);
            studies.set_pace(original.pace());
            studies.sequences.clone_from(&original.sequences);
            self.original = Some(Box::new(original));
        }
        studies.show(outcome);
        self.shown = studies.outcome.clone();
    }

    /// Puts each new answer on show, and has the latest dates evaluated.
    pub(super) fn update(
        &mut self,
        studies: &mut Studies,
        edited: &Mission,
        options: &RunOptions,
        worker: &Worker,
    ) {
        self.notice_other_result(studies);
        let holds = |(mission, _): &(Mission, _)| same_mission(mission, edited);
        let Some((_, dates_s)) = self
            .asked
            .clone()
            .filter(|asked| holds(asked) && !studies.is_running())
        else {
            return self.cancel();
        };
        (self.work).take_if(|work| work.method == Method::Check && work.dates_s != dates_s);
        self.collect(studies);
        if self.work.is_some() {
            return;
        }
        let shown = studies.itinerary();
        let starts = (shown.as_deref().into_iter().chain(self.original()))
            .filter(|start| (start.encounters.iter().map(|met| &met.body)).eq(edited.bodies()));
        let starts = Vec::from_iter(starts.cloned());
        let done = self.done.as_ref().filter(|(done_s, _)| *done_s == dates_s);
        let method = match done.map(|(_, method)| *method) {
            None if can_follow(edited) && !starts.is_empty() => Method::Descent,
            None => Method::Search,
            Some(Method::Descent) if self.is_held => return,
            Some(Method::Descent) if self.failure.is_some() => Method::Search,
            Some(Method::Descent) => Method::Check,
            Some(_) if self.failure.is_some() => return,
            Some(_) => return self.cancel(),
        };
        self.work = Some(start(method, dates_s, starts, edited, options, worker));
    }

    fn collect(&mut self, studies: &mut Studies) {
        let finished = self.work.as_ref().and_then(|work| work.task.finished());
        let Some((finished, work)) = finished.and_then(|end| Some((end, self.work.take()?))) else {
            return;
        };
        let answer = (finished.map_err(|crash| crash.to_string()))
            .and_then(|answer| answer.map_err(|error| error.to_string()));
        match (answer, work.method) {
            (Ok(found), Method::Check) if !is_gain(&found, studies) => {}
            (Ok(found), _) => {
                self.failure = None;
                self.show(found, studies);
            }
            (Err(_), Method::Check) => {}
            (Err(failure), _) => self.failure = Some(failure),
        }
        self.done = Some((work.dates_s, work.method));
    }
}

fn is_same(a: &Option<Arc<Outcome>>, b: &Option<Arc<Outcome>>) -> bool {
    a.as_ref().map(Arc::as_ptr) == b.as_ref().map(Arc::as_ptr)
}

fn is_gain(found: &Outcome, studies: &Studies) -> bool {
    let score = |itinerary: &Itinerary| search_score(&found.mission, itinerary);
    let new = score(&found.itinerary);
    (studies.itinerary().map(|shown| score(&shown)))
        .is_none_or(|old| new.beats(old) && !new.is_near(old, LEAST_GAIN))
}

fn start(
    method: Method,
    dates_s: Vec<f64>,
    starts: Vec<Itinerary>,
    mission: &Mission,
    options: &RunOptions,
    worker: &Worker,
) -> Work {
    let options = RunOptions {
        // Between Earth and the Moon, conics would show another flight.
        fidelity: (!mission.is_cislunar()).then_some(Fidelity::Conic),
        alternatives: 0,
        ..options.clone()
    };
    let mission = mission.clone();
    let dates = Vec::from_iter(dates_s.iter().copied().map(Epoch::from_tdb_s));
    let task = Task::spawn(worker, move |link| match method {
        Method::Descent => evaluate_near(&mission, &dates, &Vec::from_iter(&starts), &options),
        _ => evaluate_watched(&mission, &dates, &options, &mut |_| link.report(())),
    });
    Work {
        dates_s,
        method,
        task,
    }
}
