//! The small bodies of an SPK kernel.

use std::path::Path;
use std::sync::Arc;

use super::reading::Reading;
use crate::astro::elements::Elements;
use crate::astro::{DAY_S, YEAR_S};
use crate::bodies::centres;
use crate::bodies::small::{Catalogue, Entry};
use crate::bodies::spk::Kernel;
use crate::formats::error::FileError;

/// Each gets its elements in the middle of its span, for when the kernel is not at hand.
pub(super) fn read(path: &Path) -> Result<Reading, FileError> {
    let kernel = Kernel::open(path).map_err(FileError::because)?;
    let mut reading = Reading::default();
    let is_moon = |id: i32| (400..1000).contains(&id);
    for id in kernel
        .targets()
        .filter(|id| centres::name(*id).is_none() && !is_moon(*id))
    {
        reading.add(
            entry(&kernel, id).map_err(|cause| FileError::because(format!("body {id}: {cause}"))),
        );
    }
    if reading.catalogue.entries.is_empty() {
        let none =
            FileError::because("the kernel holds no small body; planets are read with --ephemeris");
        return Err(reading.unusable.first().cloned().unwrap_or(none));
    }
    reading.catalogue.kernels.push(Arc::new(kernel));
    Ok(reading)
}

fn entry(kernel: &Kernel, id: i32) -> Result<Entry, String> {
    let (first_s, last_s) = *kernel.spans_s(id).first().ok_or("it has no span")?;
    let middle_s = first_s.midpoint(last_s);
    let epoch_s = if last_s - first_s > YEAR_S {
        ((middle_s / DAY_S).floor() + 0.5) * DAY_S
    } else {
        middle_s
    };
    let state = kernel
        .heliocentric(id, epoch_s)
        .map_err(|error| error.to_string())?;
    let elements = Elements::osculating(state, epoch_s);
    // NAIF has two ranges for numbered asteroids, the second since they passed 500,000.
    let label = match id {
        2_000_001..3_000_000 => format!("({})", id - 2_000_000),
        20_000_001..50_000_000 => format!("({})", id - 20_000_000),
        _ => format!("NAIF {id}"),
    };
    let named = Catalogue::well_known()
        .find(&label)
        .cloned()
        .unwrap_or_else(|| Entry::new(&label, elements));
    Entry {
        elements,
        naif_id: Some(id),
        ..named
    }
    .checked()
}
