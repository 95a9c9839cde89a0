//! Reads JPL's SPK kernels (`.bsp`), of either byte order.

mod curves;
mod daf;
mod segment;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::fs::File;
use std::path::Path;
use std::{fmt, io};

use super::centres::{self, SUN};
use super::embedded;
use crate::astro::time::Epoch;
use crate::astro::{State, Vec3};
use daf::{Daf, Source};
use segment::Segment;

/// Real chains are short: spacecraft, moon, barycentre, solar-system barycentre.
const MAX_CHAIN: usize = 12;

/// Why an SPK kernel cannot be used.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the messages document the variants")]
pub enum KernelError {
    #[error("the kernel cannot be read: {0}")]
    Unreadable(String),
    #[error("this is not an SPK kernel: it does not begin with DAF/SPK")]
    NotSpk,
    #[error(
        "the kernel is truncated: it has {bytes} bytes and needs at least {needed}; copy or download it again"
    )]
    Truncated { bytes: usize, needed: usize },
    #[error("the kernel is damaged: {0}")]
    Damaged(&'static str),
    #[error(
        "body {target} is stored as SPK type {kind}; types 1, 2, 3, 5, 8, 9, 12, 13, 18 and 21 can be read"
    )]
    UnsupportedType { target: i32, kind: i32 },
    #[error("body {target} is stored in NAIF frame {frame}; only J2000 and ECLIPJ2000 can be read")]
    UnsupportedFrame { target: i32, frame: i32 },
    #[error(
        "neither the kernel nor the built-in ephemeris has the position of NAIF body {id} on {epoch}"
    )]
    NoPosition { id: i32, epoch: Epoch },
    #[error("the kernel has a gap for NAIF body {id} on {epoch}")]
    Gap { id: i32, epoch: Epoch },
    #[error("the kernel holds no planet; a planetary kernel such as de440.bsp is needed")]
    NoPlanet,
}

impl From<io::Error> for KernelError {
    fn from(error: io::Error) -> Self {
        Self::Unreadable(error.to_string())
    }
}

/// Whether a file that begins with these bytes claims to be a kernel.
pub(crate) fn has_signature(head: &[u8]) -> bool {
    head.starts_with(b"DAF/SPK") || head.starts_with(b"NAIF/DAF")
}

pub(crate) struct Kernel {
    daf: Daf,
    /// By NAIF number, in the file's order. Where segments overlap, the later one holds.
    segments: BTreeMap<i32, Vec<Segment>>,
}

impl Kernel {
    pub(crate) fn open(path: &Path) -> Result<Self, KernelError> {
        Self::read(File::open(path)?)
    }

    pub(crate) fn read(source: impl Source + 'static) -> Result<Self, KernelError> {
        let daf = Daf::open(Box::new(source))?;
        let mut segments = BTreeMap::<_, Vec<_>>::new();
        for summary in daf.summaries()? {
            segments
                .entry(summary.target)
                .or_default()
                .push(Segment::read(&daf, summary)?);
        }
        if segments.is_empty() {
            return Err(KernelError::Damaged("it holds no segment"));
        }
        Ok(Self { daf, segments })
    }

    pub(crate) fn targets(&self) -> impl Iterator<Item = i32> {
        self.segments.keys().copied()
    }

    fn segments_of(&self, id: i32) -> &[Segment] {
        self.segments.get(&id).map_or(&[], Vec::as_slice)
    }

    /// The unbroken spans, in time order, in which both `id` and its centre have a position.
    pub(crate) fn spans_s(&self, id: i32) -> Vec<(f64, f64)> {
        let mut spans = self.placed_spans_s(id, MAX_CHAIN, &mut BTreeMap::new());
        spans.sort_by(|a, b| a.0.total_cmp(&b.0));
        spans.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1;
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        spans
    }

    /// A span for each segment. An excerpt may give Mercury from its barycentre for all time, and
    /// that barycentre for a week.
    fn placed_spans_s(
        &self,
        id: i32,
        depth: usize,
        reaches: &mut BTreeMap<i32, (f64, f64)>,
    ) -> Vec<(f64, f64)> {
        let placed = |segment: &Segment| {
            let (first_s, last_s) = self.reach_s(segment.summary.centre, depth, reaches);
            (
                segment.summary.start_s.max(first_s),
                segment.summary.end_s.min(last_s),
            )
        };
        self.segments_of(id)
            .iter()
            .map(placed)
            .filter(|(first_s, last_s)| first_s <= last_s)
            .collect()
    }

    /// From the first to the last time at which a centre is known. An unknown one sets no bound,
    /// so that a look-up reports it by its number.
    fn reach_s(
        &self,
        centre: i32,
        depth: usize,
        reaches: &mut BTreeMap<i32, (f64, f64)>,
    ) -> (f64, f64) {
        const ALWAYS: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);
        let hull = |a: (f64, f64), b: (f64, f64)| (a.0.min(b.0), a.1.max(b.1));
        if centre == SUN || depth == 0 {
            return ALWAYS;
        }
        if let Some(reach) = reaches.get(&centre) {
            return *reach;
        }
        let in_kernel = if centre == centres::SOLAR_SYSTEM_BARYCENTRE {
            let sun = self.segments_of(SUN).iter();
            sun.map(|segment| (segment.summary.start_s, segment.summary.end_s))
                .reduce(hull)
        } else {
            self.placed_spans_s(centre, depth - 1, reaches)
                .into_iter()
                .reduce(hull)
        };
        let built_in = centres::name(centre).map(|_| embedded::SPAN_S.into_inner());
        *reaches
            .entry(centre)
            .or_insert(in_kernel.or(built_in).unwrap_or(ALWAYS))
    }

    /// The times at which `id`'s records change, about `most` of them at most, in no order.
    pub(crate) fn knots_s(&self, id: i32, most: usize) -> Result<Vec<f64>, KernelError> {
        let segments = self.segments_of(id);
        let knots = segments
            .iter()
            .map(|segment| segment.knots_s(&self.daf, most / segments.len()));
        Ok(knots.collect::<Result<Vec<_>, _>>()?.concat())
    }

    /// The state of `id` from the Sun. The built-in ephemeris supplies any centre that the kernel lacks.
    pub(crate) fn heliocentric(&self, id: i32, tdb_s: f64) -> Result<State, KernelError> {
        let (root, r, v) = self.climb(id, tdb_s)?;
        let root_state = match self.climb(SUN, tdb_s)? {
            _ if root == SUN => Some(State::from_vectors(Vec3::zeros(), Vec3::zeros())),
            (sun_root, sun_r, sun_v) if sun_root == root => {
                Some(State::from_vectors(-sun_r, -sun_v))
            }
            _ => centres::state(root, tdb_s),
        };
        let root_state = root_state.ok_or(KernelError::NoPosition {
            id: root,
            epoch: Epoch::from_tdb_s(tdb_s),
        })?;
        Ok(State::from_vectors(r + root_state.r(), v + root_state.v()))
    }

    /// Follows centres from `id` as far as the kernel goes, or to the Sun: the last one, and the state from it.
    fn climb(&self, mut id: i32, tdb_s: f64) -> Result<(i32, Vec3, Vec3), KernelError> {
        let (mut r, mut v) = (Vec3::zeros(), Vec3::zeros());
        for step in 0..MAX_CHAIN {
            let next = self
                .segments_of(id)
                .iter()
                .rfind(|segment| segment.covers(tdb_s));
            let Some(segment) = next.filter(|_| step == 0 || id != SUN) else {
                return Ok((id, r, v));
            };
            let state = segment.state(&self.daf, tdb_s)?;
            (id, r, v) = (segment.summary.centre, r + state.r(), v + state.v());
        }
        Err(KernelError::Damaged(
            "its bodies are centred on each other in a circle",
        ))
    }
}

impl fmt::Debug for Kernel {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_set().entries(self.targets()).finish()
    }
}
