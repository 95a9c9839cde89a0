//! Finds small bodies by name, number or designation, whatever the case, spaces and punctuation.

use std::cell::RefCell;
use std::sync::Arc;

use rayon::prelude::*;

use super::SmallBody;
use super::catalogue::{Catalogue, Entry};
use crate::bodies::names;
use crate::bodies::planet::Planet;

thread_local! {
    /// Serde hands no context to a field, so the catalogue reaches a mission's names this way.
    static CONSULTED: RefCell<Option<Arc<Catalogue>>> = const { RefCell::new(None) };
    /// The bodies whose elements the mission that is being read has stated so far.
    static DEFINED: RefCell<Option<Vec<SmallBody>>> = const { RefCell::new(None) };
}

/// How well an entry answers a query, best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Match {
    Whole,
    /// One of a comet's names, such as `Halley` or `1P`.
    Part,
    Beginning,
    Inside,
}

fn letters(text: &str) -> impl Iterator<Item = u8> + Clone {
    let kept = text
        .bytes()
        .filter(|byte| byte.is_ascii_alphanumeric() || !byte.is_ascii());
    kept.map(|byte| byte.to_ascii_lowercase())
}

struct Query {
    letters: Vec<u8>,
    /// The digits that it begins with, and how many they are.
    number: Option<(u32, usize)>,
}

impl Query {
    fn new(text: &str) -> Self {
        let letters: Vec<u8> = letters(text).take(200).collect();
        let word = text.trim_start_matches([' ', '(']);
        let digits = word.bytes().take_while(u8::is_ascii_digit).count();
        let number = word[..digits].parse().ok().map(|number| (number, digits));
        Self { letters, number }
    }

    fn against(&self, entry: &Entry) -> Option<Match> {
        let after_number = self
            .number
            .filter(|(number, _)| entry.number == Some(*number))
            .and_then(|(_, digits)| self.letters.get(digits..));
        if after_number.is_some_and(<[u8]>::is_empty) {
            return Some(Match::Whole);
        }
        let wanted = after_number.unwrap_or(&self.letters);
        let is_wanted = |text: &str| letters(text).eq(wanted.iter().copied());
        let begins = |text: &str| letters(text).take(wanted.len()).eq(wanted.iter().copied());
        let (name, designation) = (&*entry.name, entry.designation.as_deref());
        let all = || std::iter::once(name).chain(designation);
        let later_words = || {
            all().flat_map(|text| {
                text.match_indices([' ', '/', '-'])
                    .map(|(at, _)| &text[at..])
            })
        };
        match () {
            () if all().any(is_wanted) => Some(Match::Whole),
            () if entry.is_comet && comet_names(name).any(is_wanted) => Some(Match::Part),
            () if all().any(begins) => Some(Match::Beginning),
            () => later_words().any(begins).then_some(Match::Inside),
        }
    }
}

/// `1P` and `Halley` of `1P/Halley`; `C/1995 O1` and `Hale-Bopp` of `C/1995 O1 (Hale-Bopp)`.
fn comet_names(name: &str) -> impl Iterator<Item = &str> {
    let parts = name.split_once('(').or_else(|| name.split_once('/'));
    parts.into_iter().flat_map(<[&str; 2]>::from)
}

impl Catalogue {
    /// The best matches for what has been typed so far, among this catalogue and the built-in one.
    pub(crate) fn search(&self, typed: &str, at_most: usize) -> Vec<&Entry> {
        let mut found = self.matches(typed);
        let own = found
            .iter()
            .map(|(_, entry)| *entry)
            .take(at_most)
            .collect::<Vec<_>>();
        let is_new =
            |(_, entry): &(Match, &Entry)| own.iter().all(|other| other.name != entry.name);
        found.truncate(at_most);
        found.extend(Self::well_known().matches(typed).into_iter().filter(is_new));
        found.sort_by_key(|(quality, _)| *quality);
        found
            .into_iter()
            .take(at_most)
            .map(|(_, entry)| entry)
            .collect()
    }

    fn matches(&self, typed: &str) -> Vec<(Match, &Entry)> {
        let query = Query::new(typed);
        let entries = self.entries.par_iter().with_min_len(10_000);
        let mut found: Vec<_> = entries
            .filter_map(|entry| Some((query.against(entry)?, entry)))
            .collect();
        found.sort_by_key(|(quality, _)| *quality);
        found
    }

    /// The body that has exactly this name, number or designation, here or else built in.
    pub(crate) fn find(&self, name: &str) -> Option<&Entry> {
        let (query, best) = (Query::new(name), *self.search(name, 1).first()?);
        (!query.letters.is_empty() && query.against(best)? <= Match::Part).then_some(best)
    }

    /// Runs `work`, during which a body that this thread parses may be one of this catalogue.
    pub(crate) fn consulted<T>(self: &Arc<Self>, work: impl FnOnce() -> T) -> T {
        let outer = CONSULTED.replace(Some(self.clone()));
        let result = work();
        CONSULTED.set(outer);
        result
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

pub(in crate::bodies) fn named(name: &str) -> Option<SmallBody> {
    let has_name = |body: &&SmallBody| body.record.name.eq_ignore_ascii_case(name.trim());
    let defined = DEFINED.with_borrow(|defined| defined.iter().flatten().rfind(has_name).cloned());
    let catalogue = CONSULTED.with_borrow(Clone::clone).unwrap_or_default();
    defined.or_else(|| catalogue.find(name).map(Entry::small_body))
}

/// The planet or small body that a name that belongs to none may have been meant for.
pub(in crate::bodies) fn nearest_name(typed: &str) -> Option<String> {
    let catalogue = CONSULTED.with_borrow(Clone::clone).unwrap_or_default();
    let well_known = Catalogue::well_known()
        .entries
        .iter()
        .map(|entry| &*entry.name);
    let begun = || {
        catalogue
            .search(typed, 1)
            .first()
            .map(|entry| entry.name.to_string())
    };
    let slip = names::nearest(
        typed,
        Planet::ALL.map(Planet::name).into_iter().chain(well_known),
    );
    slip.map(str::to_owned)
        .or_else(|| letters(typed).next().and_then(|_| begun()))
}
