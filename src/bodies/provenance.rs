//! Which body a name stood for, and where its position came from.

use serde::{Deserialize, Serialize};

use super::body::Body;
use super::ephemeris::Ephemeris;
use super::moon_source::holds_satellite;
use super::small::designation::is_provisional;
use super::small::{Catalogue, SmallBody, kernels};
use crate::astro::elements::epoch_text;
use crate::astro::time::Epoch;

/// A kernel's file, as a result records it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct KernelRecord {
    pub(crate) name: String,
    /// In hexadecimal; empty if the file could no longer be read.
    pub(crate) crc32: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct BodySource {
    /// In full, as in `99942 Apophis (2004 MN4)`.
    pub(crate) body: String,
    /// Such as `the kernel 67p.bsp, as NAIF body 1000012`.
    pub(crate) source: String,
}

/// What a result was computed on.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Provenance {
    /// In the order of loading. None in a result from before they were recorded.
    pub(crate) kernels: Option<Vec<KernelRecord>>,
    /// Of the small bodies, and the moons of Jupiter and Saturn.
    pub(crate) sources: Vec<BodySource>,
}

impl Provenance {
    /// Of a flight that meets these bodies at these seconds of TDB.
    pub(crate) fn of(meetings: &[(&Body, f64)], ephemeris: &Ephemeris) -> Self {
        let mut sources = Vec::new();
        let is_told = |body: &Body| body.small().is_some() || body.satellite().is_some();
        for (body, tdb_s) in meetings.iter().filter(|(body, _)| is_told(body)) {
            // A result is the same whether it is run from its catalogue or from its own elements.
            let source = ephemeris.source_among(&Catalogue::default(), body, *tdb_s);
            if !sources.contains(&source) {
                sources.push(source);
            }
        }
        Self {
            kernels: Some(ephemeris.kernel_records()),
            sources,
        }
    }

    /// The names of its kernels that `ephemeris` does not have.
    pub(crate) fn kernels_missing_from(&self, ephemeris: &Ephemeris) -> Vec<&str> {
        let loaded = ephemeris.kernel_records();
        (self.kernels.iter().flatten())
            .filter(|needed| loaded.iter().all(|kernel| kernel.crc32 != needed.crc32))
            .map(|needed| needed.name.as_str())
            .collect()
    }

    /// A warning if `ephemeris` has other kernels than the result had.
    pub(crate) fn change_to(&self, ephemeris: &Ephemeris) -> Option<String> {
        let (before, now) = (self.kernels.as_ref()?, ephemeris.kernel_records());
        let contents = |records: &[KernelRecord]| {
            let mut checksums = Vec::from_iter(records.iter().map(|record| record.crc32.clone()));
            checksums.sort();
            checksums
        };
        let told = |records: &[KernelRecord]| {
            let file = |record: &KernelRecord| format!("{} (CRC-32 {})", record.name, record.crc32);
            match Vec::from_iter(records.iter().map(file)).join(", ") {
                files if files.is_empty() => "no kernel".to_owned(),
                files => files,
            }
        };
        (contents(before) != contents(&now)).then(|| {
            format!(
                "the result was found with {}, and is now used with {}, so its bodies may have moved; give the same --ephemeris and --catalog",
                told(before),
                told(&now)
            )
        })
    }
}

impl Ephemeris {
    fn kernel_records(&self) -> Vec<KernelRecord> {
        let record = |(name, checksum): (&str, Result<u32, _>)| KernelRecord {
            name: name.to_owned(),
            crc32: checksum.map_or(String::new(), |checksum| format!("{checksum:08x}")),
        };
        self.kernels().files().map(record).collect()
    }

    /// With the name of the catalogue's file, if the elements are from one.
    pub(crate) fn source_of(&self, body: &Body, tdb_s: f64) -> BodySource {
        self.source_among(self.catalogue(), body, tdb_s)
    }

    fn source_among(&self, catalogue: &Catalogue, body: &Body, tdb_s: f64) -> BodySource {
        let (name, otherwise) = match body.small() {
            Some(small) => elements_source(catalogue, small),
            None if body.satellite().is_some() => (body.to_string(), "the built-in series".into()),
            None if body.planet().is_some() => {
                (body.to_string(), "the built-in fit to DE440".into())
            }
            None => (body.to_string(), "its definition".into()),
        };
        let of_kernel = |(id, file)| format!("the kernel {file}, as NAIF body {id}");
        BodySource {
            body: name,
            source: self.kernel_of(body, tdb_s).map_or(otherwise, of_kernel),
        }
    }

    /// Warns of each kernel of small bodies that was loaded in vain for these meetings.
    pub(crate) fn idle_kernel_warnings(&self, meetings: &[(&Body, f64)]) -> Vec<String> {
        let mut warnings = Vec::new();
        let mut is_any_moved = false;
        for &(body, tdb_s) in meetings {
            let Some(id) = body.small().and_then(|small| self.naif_ids(small).next()) else {
                continue;
            };
            is_any_moved = true;
            if self.kernel_of(body, tdb_s).is_none() {
                let spans_s = self.kernels().spans_s(id);
                let day = |tdb_s| Epoch::from_tdb_s(tdb_s).date_text();
                let span = (spans_s.first().zip(spans_s.last()))
                    .map_or(String::new(), |(first, last)| {
                        format!(", but from {} to {}", day(first.0), day(last.1))
                    });
                warnings.push(format!(
                    "the kernel of {body} does not cover it on {}{span}; its elements are used instead",
                    day(tdb_s)
                ));
            }
        }
        // Where one kernel is used, the others may be there to place its centre.
        // A kernel of moons may be there for their pull.
        let kernels = self.catalogue().kernels.iter();
        for kernel in kernels.filter(|kernel| !is_any_moved && !holds_satellite(kernel)) {
            let bodies = kernels::bodies_in(kernel);
            let held =
                bodies
                    .iter()
                    .take(3)
                    .map(|(id, (label, _))| match label.starts_with("NAIF") {
                        true => label.clone(),
                        false => format!("{label}, NAIF {id}"),
                    });
            warnings.push(format!(
                "the kernel {} moves no body that is asked for; it holds {}{}",
                kernel.file_names().collect::<String>(),
                Vec::from_iter(held).join("; "),
                if bodies.len() > 3 { " and others" } else { "" }
            ));
        }
        warnings
    }
}

/// The body's full name, and where its elements are from.
fn elements_source(catalogue: &Catalogue, body: &SmallBody) -> (String, String) {
    let (well_known, epoch) = (Catalogue::well_known(), epoch_text(body.epoch_tdb_s));
    let (entry, source) = match (catalogue.origin_of(body), well_known.origin_of(body)) {
        (Some((entry, Some(file))), _) => {
            (Some(entry), format!("the elements of {epoch} in {file}"))
        }
        (Some((entry, None)), _) => (Some(entry), format!("its kernel's elements of {epoch}")),
        (_, Some((entry, _))) => (Some(entry), format!("the built-in elements of {epoch}")),
        _ => (
            None,
            format!("the elements of {epoch} that the mission holds"),
        ),
    };
    // A list may leave out the name or the designation that the built-in entry has.
    let same = (well_known.entries.iter()).filter(|known| known.identity() == body.identity);
    let names = entry.into_iter().chain(same).map(|entry| entry.full_name());
    let name = body.record.name.replace(char::is_control, " ");
    let own = match body.record.number.map(|number| number.to_string()) {
        Some(number) if is_provisional(&name) => format!("{number} ({name})"),
        Some(number) if number != name => format!("{number} {name}"),
        _ => name,
    };
    (names.max_by_key(String::len).unwrap_or(own), source)
}
