//! Lists of small bodies, compact enough for every one that is known.

use std::fmt;
use std::sync::{Arc, LazyLock};

use super::class::Class;
use super::record::{Record, check_physique};
use super::{SmallBody, diameter_km};
use crate::astro::State;
use crate::astro::elements::{BadElement, Elements, Phase, Size};
use crate::astro::time::Epoch;
use crate::bodies::spk::{Kernel, KernelError};

/// One body of a catalogue. Its elements are in the ecliptic.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Entry {
    /// Its name or, failing that, its designation or its number.
    pub(crate) name: Box<str>,
    pub(crate) number: Option<u32>,
    /// Its provisional designation, if that is not its name.
    pub(crate) designation: Option<Box<str>>,
    pub(crate) elements: Elements,
    pub(crate) is_comet: bool,
    pub(crate) h_mag: Option<f64>,
    pub(crate) radius_km: Option<f64>,
    pub(crate) mu_km3_s2: Option<f64>,
    pub(crate) naif_id: Option<i32>,
}

impl Entry {
    /// Takes a label as the Minor Planet Center or JPL write it: `(4) Vesta`, `2006 CL9`,
    /// `99942 Apophis (2004 MN4)`, `441823 (2009 QO5)`, `1P/Halley` or `C/1995 O1 (Hale-Bopp)`.
    pub(crate) fn new(label: &str, elements: Elements) -> Self {
        let label = label.trim();
        let is_comet = label.contains('/');
        let (number, name, designation) = if is_comet {
            (None, label, None)
        } else {
            asteroid_names(label)
        };
        Self {
            name: name.into(),
            number,
            designation: designation.map(Into::into),
            elements,
            is_comet,
            h_mag: None,
            radius_km: None,
            mu_km3_s2: None,
            naif_id: None,
        }
    }

    /// Itself, if it has a name and every value is right.
    pub(crate) fn checked(self) -> Result<Self, String> {
        if self.name.trim().is_empty() {
            return Err("the body has no name, number or designation".into());
        }
        self.elements
            .check()
            .and_then(|()| check_physique(self.h_mag, self.radius_km, self.mu_km3_s2))
            .map_err(|bad: BadElement| bad.to_string())?;
        Ok(self)
    }

    /// With its number, as in `4 Vesta`.
    pub(crate) fn label(&self) -> String {
        match self.number.map(|number| number.to_string()) {
            Some(number) if *number == *self.name => number,
            Some(number) if is_designation(&self.name) => format!("{number} ({})", self.name),
            Some(number) => format!("{number} {}", self.name),
            None => self.name.to_string(),
        }
    }

    pub(crate) fn class(&self) -> Class {
        if self.is_comet {
            Class::Comet
        } else {
            Class::of_asteroid(&self.elements)
        }
    }

    /// As measured or, failing that, from its brightness.
    pub(crate) fn diameter_km(&self) -> Option<f64> {
        self.radius_km
            .map(|radius_km| 2.0 * radius_km)
            .or(self.h_mag.map(diameter_km))
    }

    /// The body of an entry that is [`Self::checked`].
    pub(in crate::bodies) fn small_body(&self) -> SmallBody {
        let record = Record {
            h_mag: self.h_mag,
            radius_km: self.radius_km,
            mu_km3_s2: self.mu_km3_s2,
            naif_id: self.naif_id,
            ..Record::of(&self.name, &self.elements)
        };
        SmallBody::new(record).expect("a catalogue holds checked entries")
    }
}

/// Such as `2006 CL9`, `A801 AA` or `2040 P-L`, but not `1566 Icarus`.
fn is_designation(text: &str) -> bool {
    text.split_once(' ').is_some_and(|(year, order)| {
        year.len() == 4
            && year.bytes().skip(1).all(|byte| byte.is_ascii_digit())
            && order.len() >= 2
            && order
                .bytes()
                .all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit() || byte == b'-')
    })
}

/// The number, the name and the designation.
fn asteroid_names(label: &str) -> (Option<u32>, &str, Option<&str>) {
    fn bare(text: &str) -> &str {
        text.trim().trim_start_matches('(').trim_end_matches(')')
    }
    if is_designation(bare(label)) {
        return (None, bare(label), None);
    }
    let (first, rest) = label.split_once(' ').unwrap_or((label, ""));
    let Ok(number) = bare(first).parse() else {
        return (None, label, None);
    };
    let (name, designation) = rest.split_once('(').unwrap_or((rest, ""));
    match (name.trim(), bare(designation)) {
        ("", "") => (Some(number), bare(first), None),
        (only, "") | ("", only) => (Some(number), only, None),
        (name, designation) => (Some(number), name, Some(designation)),
    }
}

/// The small bodies of the user's files, in the order in which they were read.
#[derive(Clone, Default)]
pub(crate) struct Catalogue {
    pub(crate) entries: Vec<Entry>,
    pub(crate) kernels: Vec<Arc<Kernel>>,
}

impl Catalogue {
    /// The few dozen that are built in.
    pub(crate) fn well_known() -> &'static Self {
        static WELL_KNOWN: LazyLock<Catalogue> = LazyLock::new(|| {
            let rows = include_str!("../../../assets/small-bodies.txt").lines();
            let entry = |row| well_known_entry(row).expect("a test reads every row");
            Catalogue {
                entries: rows
                    .filter(|row| !row.starts_with('#'))
                    .map(entry)
                    .collect(),
                kernels: Vec::new(),
            }
        });
        &WELL_KNOWN
    }

    /// This one, or the built-in one if this is empty.
    pub(crate) fn or_well_known(&self) -> &Self {
        if self.entries.is_empty() {
            Self::well_known()
        } else {
            self
        }
    }

    /// None unless a kernel has the body at that time.
    pub(crate) fn kernel_state(
        &self,
        body: &SmallBody,
        tdb_s: f64,
    ) -> Option<Result<State, KernelError>> {
        let id = body.record.naif_id?;
        let covers = |kernel: &&Arc<Kernel>| {
            kernel
                .spans_s(id)
                .iter()
                .any(|span| (span.0..=span.1).contains(&tdb_s))
        };
        Some(self.kernels.iter().rfind(covers)?.heliocentric(id, tdb_s))
    }
}

impl fmt::Debug for Catalogue {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "{} small bodies, kernels {:?}",
            self.entries.len(),
            self.kernels
        )
    }
}

fn well_known_entry(row: &str) -> Option<Entry> {
    let (label, numbers) = row.split_once('|')?;
    let numbers: Vec<Option<f64>> = numbers
        .split_whitespace()
        .map(|word| word.parse().ok())
        .collect();
    let [
        epoch_jd,
        size_au,
        e,
        i_deg,
        node_deg,
        peri_deg,
        phase,
        h_mag,
        radius_km,
        mu_km3_s2,
    ] = numbers.try_into().ok()?;
    let tdb_s = |jd| Epoch::from_jd_tdb(jd).tdb_s();
    let (size, phase) = if label.contains('/') {
        (
            Size::PerihelionAu(size_au?),
            Phase::PerihelionTdbS(tdb_s(phase?)),
        )
    } else {
        (
            Size::SemiMajorAxisAu(size_au?),
            Phase::MeanAnomalyDeg(phase?),
        )
    };
    let elements = Elements {
        epoch_tdb_s: tdb_s(epoch_jd?),
        size,
        e: e?,
        i_deg: i_deg?,
        node_deg: node_deg?,
        peri_deg: peri_deg?,
        phase,
    };
    Entry {
        h_mag,
        radius_km,
        mu_km3_s2,
        ..Entry::new(label, elements)
    }
    .checked()
    .ok()
}
