//! Resolves the names in a mission while it is read. Serde hands no context to a field, so the
//! catalogue reaches them through the thread.

use std::cell::RefCell;
use std::sync::Arc;

use super::SmallBody;
use super::catalogue::{Catalogue, Entry};
use super::identity::primary_of;
use super::lookup::meant;
use crate::bodies::planet::Planet;
use crate::bodies::satellite::Satellite;
use crate::bodies::{centres, names};

const MAX_LISTED: usize = 12;

thread_local! {
    static CONSULTATION: RefCell<Consultation> = RefCell::default();
    /// The bodies whose elements the mission that is being read has stated so far.
    static DEFINED: RefCell<Option<Vec<SmallBody>>> = const { RefCell::new(None) };
}

/// Where names are looked up, and what came of it.
#[derive(Clone, Default)]
pub(crate) struct Consultation {
    pub(crate) catalogue: Arc<Catalogue>,
    /// The user's answers to earlier ambiguities.
    pub(crate) choices: Vec<(String, Entry)>,
    /// Is told each note as it arises.
    pub(crate) listener: Option<fn(&str)>,
    /// Each once: that a name which kept its built-in meaning fits other bodies too.
    pub(crate) notes: Vec<String>,
    /// The last name that could not be resolved.
    pub(crate) ambiguity: Option<Ambiguity>,
}

/// A name that fits several bodies.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Ambiguity {
    pub(crate) name: String,
    pub(crate) candidates: Vec<Entry>,
    /// The planet that has a moon of this name.
    pub(crate) moon_of: Option<Planet>,
}

impl Consultation {
    pub(crate) fn of(catalogue: &Arc<Catalogue>) -> Self {
        Self {
            catalogue: catalogue.clone(),
            ..Self::default()
        }
    }

    /// Runs `work`, during which a body that this thread parses may be one of the catalogue.
    pub(crate) fn during<T>(&mut self, work: impl FnOnce() -> T) -> T {
        let outer = CONSULTATION.replace(std::mem::take(self));
        let result = work();
        *self = CONSULTATION.replace(outer);
        result
    }

    fn note(&mut self, note: String) {
        if !self.notes.contains(&note) {
            self.listener.inspect(|tell| tell(&note));
            self.notes.push(note);
        }
    }

    fn resolve(&mut self, name: &str) -> Result<Option<SmallBody>, String> {
        let name = name.trim();
        if let Some((_, entry)) = self.choices.iter().find(|(asked, _)| asked == name) {
            return Ok(Some(entry.small_body()));
        }
        let catalogue = self.catalogue.clone();
        let namesakes = catalogue.namesakes(name);
        let candidates: Vec<Entry> = namesakes.iter().map(|one| one.entry.clone()).collect();
        let moon_of = centres::moon_named(name).map(|(.., planet)| planet);
        if let Some(entry) = meant(&namesakes).filter(|_| moon_of.is_none()) {
            if let [_, others @ ..] = &candidates[..]
                && !others.is_empty()
            {
                let (taken, others) = (entry.full_name(), listed(others));
                self.note(format!(
                    "{name:?} is taken to be {taken}; it also fits {others}"
                ));
            }
            return Ok(Some(entry.small_body()));
        }
        let moon = moon_of.map(|planet| {
            format!("a moon of {planet}, which cannot be a target (fly to {planet} instead)")
        });
        let Some(first) = candidates.first() else {
            let of_asteroid = primary_of(name).map(|primary| {
                format!("a moon of {primary}: fly to {primary}, or load its kernel with --catalog")
            });
            return moon
                .or(of_asteroid)
                .map_or(Ok(None), |moon| Err(format!("{name:?} is {moon}")));
        };
        let refusal = format!(
            "{name:?} fits several bodies: {}{}; write one in full, such as {:?}",
            moon.map_or(String::new(), |moon| moon + ", and "),
            listed(&candidates),
            first.label()
        );
        self.ambiguity = Some(Ambiguity {
            name: name.to_owned(),
            candidates,
            moon_of,
        });
        Err(refusal)
    }
}

fn listed(entries: &[Entry]) -> String {
    let names: Vec<String> = entries
        .iter()
        .take(MAX_LISTED)
        .map(Entry::full_name)
        .collect();
    match entries.len() - names.len() {
        0 => names.join(", "),
        more => format!(
            "{} and {more} more, which `grandtour bodies` lists",
            names.join(", ")
        ),
    }
}

/// Runs `read`, during which a name stands for the body that was last given elements under it.
pub(crate) fn with_definitions<T>(read: impl FnOnce() -> T) -> T {
    let outer = DEFINED.replace(Some(Vec::new()));
    let result = read();
    DEFINED.set(outer);
    result
}

pub(in crate::bodies) fn define(body: &SmallBody) {
    DEFINED.with_borrow_mut(|defined| {
        defined
            .iter_mut()
            .for_each(|defined| defined.push(body.clone()))
    });
}

/// The body that the mission being read last gave elements under this name.
pub(in crate::bodies) fn defined(name: &str) -> Option<SmallBody> {
    let has_name = |body: &&SmallBody| body.record.name.eq_ignore_ascii_case(name.trim());
    DEFINED.with_borrow(|defined| defined.iter().flatten().rfind(has_name).cloned())
}

fn consult<T>(ask: impl FnOnce(&mut Consultation) -> T) -> T {
    // Taken out meanwhile: while rayon searches, this thread may run other work that parses a body.
    let mut consultation = CONSULTATION.take();
    let answer = ask(&mut consultation);
    CONSULTATION.set(consultation);
    answer
}

/// None if no body has the name. Fails, with the candidates, if several have.
pub(in crate::bodies) fn named(name: &str) -> Result<Option<SmallBody>, String> {
    match defined(name) {
        None => consult(|consultation| consultation.resolve(name)),
        body => Ok(body),
    }
}

/// Notes the catalogue's asteroids that `name`, which is taken to be the moon, also fits.
pub(in crate::bodies) fn note_namesakes_of(moon: Satellite, name: &str) {
    consult(|consultation| {
        let namesakes = consultation.catalogue.namesakes(name);
        let others = Vec::from_iter(namesakes.iter().map(|one| one.entry.clone()));
        if !others.is_empty() {
            consultation.note(format!(
                "{:?} is taken to be the moon of {}; it also fits {}",
                name.trim(),
                moon.planet(),
                listed(&others)
            ));
        }
    });
}

/// The planet, moon or small body that a name that belongs to none may have been meant for.
pub(in crate::bodies) fn nearest_name(typed: &str) -> Option<String> {
    let catalogue = CONSULTATION.with_borrow(|consultation| consultation.catalogue.clone());
    let well_known = (Catalogue::well_known().entries.iter()).map(|entry| &*entry.name);
    let begun = || Some(catalogue.search(typed, 1).first()?.name.to_string());
    let slip = names::nearest(
        typed,
        Planet::ALL
            .map(Planet::name)
            .into_iter()
            .chain(Satellite::ALL.map(Satellite::name))
            .chain(well_known),
    );
    slip.map(str::to_owned)
        .or_else(|| typed.contains(char::is_alphanumeric).then(begun)?)
}
