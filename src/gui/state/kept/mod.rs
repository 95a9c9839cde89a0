//! The designs of finished runs, as the window's thread sees them. The [`Shelf`] works on a queue.

mod shelf;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use crate::bodies::Ephemeris;
use crate::formats::label::{Label, tidy_name};
use crate::gui::worker::{Queue, Worker};
use crate::report::overlay::Overlay;
use crate::study::Outcome;
use shelf::{Contents, Shelf, is_same_design};
pub(crate) use shelf::{DesignId, KeptDesign, MEGABYTE, Size, since_1970};

/// So many deletions can be taken back, and so many dropped designs are named.
const REMEMBERED: usize = 20;

/// What an errand brings back.
pub(super) enum News {
    Nothing,
    /// With the names of the designs that were dropped for it.
    Kept(Arc<Outcome>, Vec<String>),
    /// A design that may be gone back to, with any doubt about its ephemeris.
    Checked(Arc<Outcome>, Option<String>),
    Sampled(DesignId, Overlay),
    Caution(String),
    Failure(String),
}

pub(crate) struct KeptDesigns {
    shelf: Arc<Mutex<Shelf>>,
    errands: Queue<(News, Contents)>,
    unfinished_errands: usize,
    /// The shelf's, with the user's changes that have yet to reach it.
    contents: Contents,
    has_told_write_failure: bool,
    deleted: Vec<KeptDesign>,
    /// The names of those that this window dropped, the latest last.
    pub(crate) dropped: Vec<String>,
    /// Those that are compared.
    pub(crate) ticked: BTreeSet<DesignId>,
    /// The overlays that were made of designs. The Actual panel may have taken one off since.
    pub(super) overlays: Vec<(DesignId, Overlay)>,
    /// The last result that was considered for the list.
    pub(super) last_seen: Option<Arc<Outcome>>,
    /// The design to show, once the user has answered the question about unsaved work.
    pub(super) awaited: Option<Arc<Outcome>>,
}

impl KeptDesigns {
    pub(super) fn new(worker: &Worker) -> Self {
        Self {
            shelf: Arc::new(Mutex::new(Shelf::new(Size::LIMIT))),
            errands: Queue::new(worker),
            unfinished_errands: 0,
            contents: Contents::default(),
            has_told_write_failure: false,
            deleted: Vec::new(),
            dropped: Vec::new(),
            ticked: BTreeSet::new(),
            overlays: Vec::new(),
            last_seen: None,
            awaited: None,
        }
    }

    /// Reads what earlier windows kept in `folder`, and keeps new designs there.
    pub(crate) fn open(&mut self, worker: &Worker, folder: PathBuf) {
        *self = Self::new(worker);
        self.run(move |shelf| {
            shelf.folder = Some(folder);
            shelf.read_folder();
            News::Nothing
        });
    }

    /// Waits until all is written.
    pub(crate) fn close(&mut self) {
        self.errands.finish();
    }

    /// The newest first.
    pub(crate) fn designs(&self) -> &[KeptDesign] {
        &self.contents.designs
    }

    pub(crate) fn ticked_designs(&self) -> impl DoubleEndedIterator<Item = &KeptDesign> {
        (self.designs().iter()).filter(|design| self.ticked.contains(&design.id))
    }

    pub(crate) fn is_busy(&self) -> bool {
        self.unfinished_errands > 0
    }

    pub(crate) fn unusable(&self) -> impl ExactSizeIterator<Item = &String> {
        self.contents.unusable.values()
    }

    pub(crate) fn write_failure(&self) -> Option<&str> {
        self.contents.write_failure.as_deref()
    }

    pub(crate) fn last_deleted(&self) -> Option<&KeptDesign> {
        self.deleted.last()
    }

    /// Whether a result will outlast this window.
    pub(super) fn has_stored(&self, outcome: &Outcome) -> bool {
        (self.designs().iter())
            .any(|design| design.file.is_some() && is_same_design(&design.outcome, outcome))
    }

    fn run(&mut self, errand: impl FnOnce(&mut Shelf) -> News + Send + 'static) {
        let shelf = self.shelf.clone();
        self.unfinished_errands += 1;
        self.errands.push(move || {
            let mut shelf = shelf.lock().unwrap_or_else(PoisonError::into_inner);
            shelf.read_folder();
            (errand(&mut shelf), shelf.contents.clone())
        });
    }

    pub(super) fn collect(&mut self) -> Option<News> {
        if !self.has_told_write_failure
            && let Some(failure) = self.contents.write_failure.clone()
        {
            self.has_told_write_failure = true;
            return Some(News::Caution(failure));
        }
        let finished = self.errands.collect()?;
        self.unfinished_errands = self.unfinished_errands.saturating_sub(1);
        let (news, contents) = match finished {
            Ok(finished) => finished,
            Err(crash) => return Some(News::Failure(crash.to_string())),
        };
        if let News::Kept(_, dropped) = &news {
            self.dropped.extend_from_slice(dropped);
            (self.dropped).drain(..self.dropped.len().saturating_sub(REMEMBERED));
        }
        // An earlier state of the shelf would undo, for a moment, what the user has done since.
        if !self.is_busy() || matches!(news, News::Kept(..)) {
            self.contents = contents;
        }
        Some(news)
    }

    /// Looks for what other windows have done.
    pub(crate) fn refresh(&mut self) {
        if !self.is_busy() {
            self.run(|_| News::Nothing);
        }
    }

    pub(super) fn keep(&mut self, outcome: Arc<Outcome>, ephemeris: &Ephemeris) {
        let ephemeris = ephemeris.clone();
        self.run(move |shelf| {
            // A route that is opened from the map does not yet say which kernels it needs.
            let reviewed = match outcome.provenance.kernels {
                Some(_) => outcome.clone(),
                None => Arc::new(Outcome::clone(&outcome).reviewed(&ephemeris)),
            };
            (shelf.keep(reviewed))
                .map_or_else(News::Caution, |dropped| News::Kept(outcome, dropped))
        });
    }

    fn relabel(&mut self, id: &DesignId, change: impl Fn(&mut Label) + Send + 'static) {
        let designs = self.contents.designs.iter_mut();
        (designs.filter(|design| design.id == *id)).for_each(|design| change(&mut design.label));
        let id = id.clone();
        self.run(move |shelf| {
            shelf.relabel(&id, change);
            News::Nothing
        });
    }

    /// A blank name changes nothing.
    pub(super) fn rename(&mut self, id: &DesignId, name: &str) -> Option<String> {
        let name = Some(tidy_name(name)).filter(|name| !name.is_empty())?;
        let given = name.clone();
        self.relabel(id, move |label| label.name.clone_from(&given));
        Some(name)
    }

    pub(crate) fn set_pinned(&mut self, id: &DesignId, is_pinned: bool) {
        self.relabel(id, move |label| label.is_pinned = is_pinned);
    }

    pub(super) fn delete(&mut self, design: &KeptDesign) {
        let id = design.id.clone();
        self.contents.designs.retain(|other| other.id != id);
        self.ticked.remove(&id);
        self.deleted.push(design.clone());
        (self.deleted).drain(..self.deleted.len().saturating_sub(REMEMBERED));
        self.run(move |shelf| {
            shelf.delete(&id);
            News::Nothing
        });
    }

    pub(crate) fn undelete(&mut self) {
        let Some(design) = self.deleted.pop() else {
            return;
        };
        self.run(move |shelf| {
            let outcome = design.outcome;
            (shelf.add(design.id, design.label, outcome.clone()))
                .map_or_else(News::Caution, |dropped| News::Kept(outcome, dropped))
        });
    }

    pub(super) fn check(&mut self, design: &KeptDesign, ephemeris: &Ephemeris) {
        self.with_its_kernels(design, ephemeris, |design, ephemeris| {
            let doubt = design.outcome.provenance.change_to(ephemeris);
            Ok(News::Checked(design.outcome.clone(), doubt))
        });
    }

    pub(super) fn sample(&mut self, design: &KeptDesign, ephemeris: &Ephemeris) {
        self.with_its_kernels(design, ephemeris, |design, ephemeris| {
            let outcome = &design.outcome;
            let mut overlay = Overlay::of_result(&outcome.mission, &outcome.itinerary, ephemeris)?;
            overlay.name.clone_from(&design.label.name);
            Ok(News::Sampled(design.id.clone(), overlay))
        });
    }

    /// On the queue, since a kernel is known by its checksum.
    fn with_its_kernels(
        &mut self,
        design: &KeptDesign,
        ephemeris: &Ephemeris,
        errand: fn(&KeptDesign, &Ephemeris) -> Result<News, String>,
    ) {
        let (design, ephemeris) = (design.clone(), ephemeris.clone());
        self.run(move |_| {
            (require_kernels(&design, &ephemeris).and_then(|()| errand(&design, &ephemeris)))
                .unwrap_or_else(|cause| {
                    News::Failure(format!("“{}” cannot be shown: {cause}", design.label.name))
                })
        });
    }
}

/// A result holds the elements of its small bodies, so it needs no catalogue but a kernel.
fn require_kernels(design: &KeptDesign, ephemeris: &Ephemeris) -> Result<(), String> {
    let missing = design.outcome.provenance.kernels_missing_from(ephemeris);
    if missing.is_empty() {
        return Ok(());
    }
    let anyway = design.file.as_ref().map_or(String::new(), |file| {
        format!(" To see it without, open {}.", file.display())
    });
    Err(format!(
        "it was found with the kernel {}, which is not loaded. Start Grand Tour with the same --ephemeris and --catalog.{anyway}",
        missing.join(" and ")
    ))
}
