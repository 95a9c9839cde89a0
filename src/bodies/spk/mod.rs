//! Reads JPL's SPK kernels (`.bsp`), of either byte order.

mod curves;
mod daf;
mod segment;
mod spans;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::fs::File;
use std::path::Path;
use std::sync::Arc;
use std::{fmt, io};

use super::centres::{self, SOLAR_SYSTEM_BARYCENTRE, SUN};
use super::embedded;
use crate::astro::time::Epoch;
use crate::astro::{State, Vec3};
use daf::{Daf, Source};
use segment::{KernelFile, Segment};
use spans::Span;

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
        "body {target} is stored as SPK type {kind}; types 1, 2, 3, 5, 8, 9, 12, 13, 18, 19 and 21 can be read"
    )]
    UnsupportedType { target: i32, kind: i32 },
    #[error(
        "body {target} is stored in NAIF frame {frame}; only NAIF's 21 inertial frames, such as J2000, ECLIPJ2000 and B1950, can be read"
    )]
    UnsupportedFrame { target: i32, frame: i32 },
    #[error(
        "neither the kernel nor the built-in ephemeris has the position of NAIF body {id} on {epoch}"
    )]
    NoPosition { id: i32, epoch: Epoch },
    #[error("the kernel has a gap for NAIF body {id} on {epoch}")]
    Gap { id: i32, epoch: Epoch },
    #[error(
        "the kernel holds no planet; a planetary kernel such as de440.bsp or a satellite kernel such as jup365.bsp is needed, and a small body's is read with --catalog"
    )]
    NoPlanet,
    #[error(
        "this kernel is in NAIF's transfer format; turn it into a .bsp with NAIF's program `tobin`"
    )]
    TransferFormat,
    #[error(
        "body {target} is measured from {}, whose position is not known then; load a kernel that has it too, with --ephemeris or --catalog",
        centres::label(*centre)
    )]
    UnplacedCentre { target: i32, centre: i32 },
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

/// One file or several. Cheap enough to clone.
#[derive(Clone, Default)]
pub(crate) struct Kernel {
    files: Vec<Arc<KernelFile>>,
    /// By NAIF number, in the order of the files. Where segments overlap, the later one holds.
    segments: BTreeMap<i32, Vec<Segment>>,
}

/// Where a centre may be taken from, in finding the dates on which a body can be placed.
#[derive(Clone, Copy, PartialEq)]
enum Centres {
    /// From the kernel, if it has the centre at all. An excerpt may give Mercury from its barycentre
    /// for all time, and that barycentre for a week.
    KernelFirst,
    KernelOrBuiltIn,
}

impl Kernel {
    pub(crate) fn open(path: &Path) -> Result<Self, KernelError> {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        Self::read_as(name.replace(char::is_control, " "), File::open(path)?)
    }

    #[cfg(test)]
    pub(crate) fn read(source: impl Source + 'static) -> Result<Self, KernelError> {
        Self::read_as(String::new(), source)
    }

    fn read_as(name: String, source: impl Source + 'static) -> Result<Self, KernelError> {
        let daf = Daf::open(Box::new(source))?;
        let file = Arc::new(KernelFile { name, daf });
        let mut segments = BTreeMap::<_, Vec<_>>::new();
        for summary in file.daf.summaries()? {
            segments
                .entry(summary.target)
                .or_default()
                .push(Segment::read(&file, summary)?);
        }
        if segments.is_empty() {
            return Err(KernelError::Damaged("it holds no segment"));
        }
        Ok(Self {
            files: vec![file],
            segments,
        })
    }

    /// As SPICE loads them: a body of one may be the centre of another, and the later one holds.
    pub(crate) fn chain<'a>(kernels: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut chain = Self::default();
        for kernel in kernels {
            chain.files.extend(kernel.files.iter().cloned());
            for (id, segments) in &kernel.segments {
                let all = chain.segments.entry(*id).or_default();
                all.extend(segments.iter().cloned());
            }
        }
        chain
    }

    pub(crate) fn file_names(&self) -> impl Iterator<Item = &str> {
        self.files.iter().map(|file| file.name.as_str())
    }

    /// The name and the checksum of each file.
    pub(crate) fn files(&self) -> impl Iterator<Item = (&str, Result<u32, KernelError>)> {
        (self.files.iter()).map(|file| (file.name.as_str(), file.daf.checksum()))
    }

    /// The bodies that the files' comments name, as Horizons writes them.
    pub(crate) fn labels(&self) -> BTreeMap<i32, String> {
        let label = |file: &Arc<KernelFile>| {
            let comments = file.daf.comments().ok()?;
            let value = |key: &str| {
                let line = comments
                    .lines()
                    .find_map(|line| line.trim().strip_prefix(key))?;
                Some(line.split_once(':')?.1.split('{').next()?.trim())
            };
            let label = value("Target body").filter(|label| !label.is_empty())?;
            Some((value("Target SPK ID")?.parse().ok()?, label.to_owned()))
        };
        self.files.iter().filter_map(label).collect()
    }

    pub(crate) fn targets(&self) -> impl Iterator<Item = i32> {
        self.segments.keys().copied()
    }

    pub(crate) fn holds(&self, id: i32) -> bool {
        self.segments.contains_key(&id)
    }

    fn segments_of(&self, id: i32) -> &[Segment] {
        self.segments.get(&id).map_or(&[], Vec::as_slice)
    }

    /// The segments of `id` at that time, from the one that holds.
    fn covering(&self, id: i32, tdb_s: f64) -> impl Iterator<Item = &Segment> {
        (self.segments_of(id).iter().rev()).filter(move |segment| segment.covers(tdb_s))
    }

    /// The name of the file that has `id` at that time, if one has.
    pub(crate) fn file_of(&self, id: i32, tdb_s: f64) -> Option<&str> {
        Some(&self.covering(id, tdb_s).next()?.file.name)
    }

    /// The unbroken spans, in time order, in which `id` can be read and its centre has a position.
    pub(crate) fn spans_s(&self, id: i32) -> Vec<Span> {
        self.placed_spans_s(id, Self::centres_for(id), MAX_CHAIN, &mut BTreeMap::new())
    }

    /// The same, as far as `part` of this chain has `id` itself.
    pub(crate) fn spans_within_s(&self, id: i32, part: &Self) -> Vec<Span> {
        let own = (part.segments_of(id).iter())
            .map(|segment| (segment.summary.start_s, segment.summary.end_s));
        spans::intersection(&self.spans_s(id), &spans::union(own.collect()))
    }

    fn centres_for(id: i32) -> Centres {
        match centres::name(id) {
            Some(_) => Centres::KernelFirst,
            None => Centres::KernelOrBuiltIn,
        }
    }

    /// Why some of `id`'s segments give no position at all: each cause once, and a few at most.
    pub(crate) fn omissions(&self, id: i32) -> Vec<KernelError> {
        const MOST: usize = 5;
        let (mut causes, mut known) = (Vec::new(), BTreeMap::new());
        for segment in self.segments_of(id) {
            let daf::Summary {
                centre,
                start_s,
                end_s,
                ..
            } = segment.summary;
            let reach = self.reach_s(centre, Self::centres_for(id), MAX_CHAIN, &mut known);
            let is_placed = (reach.get(reach.partition_point(|span| span.1 < start_s)))
                .is_some_and(|span| span.0 <= end_s);
            let unplaced =
                (!is_placed).then_some(KernelError::UnplacedCentre { target: id, centre });
            let cause = segment.readable_frame().err().or(unplaced);
            causes.extend(cause.filter(|cause| causes.len() < MOST && !causes.contains(cause)));
        }
        causes
    }

    fn placed_spans_s(
        &self,
        id: i32,
        source: Centres,
        depth: usize,
        known: &mut BTreeMap<i32, Arc<[Span]>>,
    ) -> Vec<Span> {
        let mut by_centre = BTreeMap::<i32, Vec<Span>>::new();
        for segment in self.segments_of(id) {
            let summary = segment.summary;
            if segment.readable_frame().is_ok() {
                (by_centre.entry(summary.centre).or_default())
                    .push((summary.start_s, summary.end_s));
            }
        }
        let placed = by_centre.into_iter().flat_map(|(centre, own)| {
            spans::intersection(
                &spans::union(own),
                &self.reach_s(centre, source, depth, known),
            )
        });
        spans::union(placed.collect())
    }

    /// When a centre has a position.
    fn reach_s(
        &self,
        centre: i32,
        source: Centres,
        depth: usize,
        known: &mut BTreeMap<i32, Arc<[Span]>>,
    ) -> Arc<[Span]> {
        if centre == SUN {
            return [(f64::NEG_INFINITY, f64::INFINITY)].into();
        }
        if let Some(reach) = known.get(&centre) {
            return reach.clone();
        }
        // Bodies that are centred on each other in a circle thus have no position.
        known.insert(centre, [].into());
        let mut reach = match self.stand_in(centre) {
            _ if depth == 0 => Vec::new(),
            SOLAR_SYSTEM_BARYCENTRE => (self.segments_of(SUN).iter())
                .map(|segment| (segment.summary.start_s, segment.summary.end_s))
                .collect(),
            centre => self.placed_spans_s(centre, source, depth - 1, known),
        };
        if centres::name(centre).is_some()
            && (reach.is_empty() || source == Centres::KernelOrBuiltIn)
        {
            reach.push(embedded::SPAN_S.into_inner());
        }
        let reach: Arc<[Span]> = spans::union(reach).into();
        known.insert(centre, reach.clone());
        reach
    }

    /// The barycentre for a planet's centre, if the kernel has only that, as JPL's DE files do.
    pub(crate) fn stand_in(&self, id: i32) -> i32 {
        let barycentre = centres::barycentre_near(id).filter(|near| self.holds(*near));
        barycentre.filter(|_| !self.holds(id)).unwrap_or(id)
    }

    /// The times at which `id`'s records change, about `most` of them at most, in no order.
    pub(crate) fn knots_s(&self, id: i32, most: usize) -> Result<Vec<f64>, KernelError> {
        let segments = self.segments_of(id);
        let knots = (segments.iter()).map(|segment| segment.knots_s(most / segments.len()));
        Ok(knots.collect::<Result<Vec<_>, _>>()?.concat())
    }

    /// The state of `id` from the Sun. The built-in ephemeris supplies any centre that the kernel lacks.
    pub(crate) fn heliocentric(&self, id: i32, tdb_s: f64) -> Result<State, KernelError> {
        let mut segments = self.covering(self.stand_in(id), tdb_s).take(MAX_CHAIN);
        let first = self.placed_from(id, segments.next(), tdb_s);
        match first {
            Err(
                KernelError::UnplacedCentre { .. }
                | KernelError::UnsupportedFrame { .. }
                | KernelError::UnsupportedType { .. },
            ) => segments
                .map(|earlier| self.placed_from(id, Some(earlier), tdb_s))
                .find(Result::is_ok)
                .unwrap_or(first),
            first => first,
        }
    }

    /// Follows centres from `id` to the first of `centres`: that one, and the state from it. None if the kernel leads to none then.
    pub(crate) fn state_from(
        &self,
        mut id: i32,
        centres: &[i32],
        tdb_s: f64,
    ) -> Result<Option<(i32, State)>, KernelError> {
        let mut state = State::from_vectors(Vec3::zeros(), Vec3::zeros());
        for _ in 0..MAX_CHAIN {
            let Some(segment) = self.covering(id, tdb_s).next() else {
                break;
            };
            (id, state) = (segment.summary.centre, state.plus(segment.state(tdb_s)?));
            if centres.contains(&id) {
                return Ok(Some((id, state)));
            }
        }
        Ok(None)
    }

    fn placed_from(
        &self,
        id: i32,
        first: Option<&Segment>,
        tdb_s: f64,
    ) -> Result<State, KernelError> {
        let (root, r, v) = self.climb(id, first, tdb_s)?;
        if root == SUN {
            return Ok(State::from_vectors(r, v));
        }
        let root_state = match self.climb(SUN, self.covering(SUN, tdb_s).next(), tdb_s)? {
            (sun_root, sun_r, sun_v) if sun_root == root => {
                Some(State::from_vectors(-sun_r, -sun_v))
            }
            _ => centres::state(root, tdb_s),
        };
        let root_state = root_state.ok_or_else(|| match first {
            Some(_) => KernelError::UnplacedCentre {
                target: id,
                centre: root,
            },
            None => KernelError::NoPosition {
                id,
                epoch: Epoch::from_tdb_s(tdb_s),
            },
        })?;
        Ok(State::from_vectors(r + root_state.r(), v + root_state.v()))
    }

    /// Follows centres from `id` as far as the kernel goes, or to the Sun: the last one, and the state from it.
    fn climb<'a>(
        &'a self,
        mut id: i32,
        mut next: Option<&'a Segment>,
        tdb_s: f64,
    ) -> Result<(i32, Vec3, Vec3), KernelError> {
        let (mut r, mut v) = (Vec3::zeros(), Vec3::zeros());
        for _ in 0..MAX_CHAIN {
            let Some(segment) = next else {
                return Ok((id, r, v));
            };
            let state = segment.state(tdb_s)?;
            (id, r, v) = (segment.summary.centre, r + state.r(), v + state.v());
            next = (self.covering(self.stand_in(id), tdb_s).next()).filter(|_| id != SUN);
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
