//! Writes an SPK kernel of one body about its track's centre, in the frame J2000, as NAIF's "DAF Required Reading"
//! and "SPK Required Reading" lay it out.
//!
//! A file is a run of 1024-byte records: the file's own, the comments, then pairs of a record of
//! summaries and one of names, and then the segments' numbers. Each segment is of type 13, Hermite
//! interpolation at uneven steps, with a window of two states: the cubics of the sampled path itself.

use super::track::Track;
use crate::astro::frames::icrf_from_ecliptic;
use crate::itinerary::Sample;
use crate::mission::{Centre, Fidelity};

/// Spacecraft have negative numbers. This one is nobody's.
pub(crate) const USUAL_NAIF_ID: i32 = -999;

const RECORD_BYTES: usize = 1024;
/// Addresses count these from 1.
const WORD_BYTES: usize = 8;
const SUMMARIES_A_RECORD: usize = 25;
const NAME_BYTES: usize = 40;
const J2000_FRAME: i32 = 1;
const HERMITE_TYPE: i32 = 13;
const WINDOW_STATES: usize = 2;
/// A segment lists every hundredth epoch again, as an index.
const DIRECTORY_STEP: usize = 100;
/// By which a reader knows that no transfer has changed the line ends, and where it goes in the first record.
const TRANSFER_CHECK: (usize, &[u8]) = (699, b"FTPSTR:\r:\n:\r\n:\r\0:\x81:\x10\xce:ENDFTP");
/// After the file's own record and one of comments.
const FIRST_SUMMARY_RECORD: usize = 3;

/// One segment for each of the track's, so that no reader interpolates across a burn.
pub(crate) fn write(track: &Track, fidelity: Fidelity, naif_id: i32) -> Vec<u8> {
    let name = track
        .name
        .replace(|c: char| !c.is_ascii_graphic() && c != ' ', "_");
    let segments = track.path.segments.iter().map(|samples| {
        let mut samples = samples.clone();
        samples.dedup_by(|next, kept| next.0 <= kept.0);
        samples
    });
    let segments: Vec<_> = segments
        .filter(|samples| samples.len() >= WINDOW_STATES)
        .collect();
    let groups = segments.len().div_ceil(SUMMARIES_A_RECORD);
    let summary_record = |group: usize| FIRST_SUMMARY_RECORD + 2 * group;
    let first_address = (summary_record(groups) - 1) * RECORD_BYTES / WORD_BYTES + 1;
    let (mut index, mut numbers) = (Vec::new(), Vec::new());
    for (group, members) in segments.chunks(SUMMARIES_A_RECORD).enumerate() {
        let next = if group + 1 < groups {
            summary_record(group + 1)
        } else {
            0
        };
        let previous = group.checked_sub(1).map_or(0, summary_record);
        let mut summaries = words([next, previous, members.len()].map(|count| count as f64));
        let mut names = Vec::new();
        for samples in members {
            let begins = first_address + numbers.len();
            numbers.extend(hermite_segment(samples));
            let ends = first_address + numbers.len() - 1;
            summaries.extend(words([samples[0].0, samples[samples.len() - 1].0]));
            summaries.extend(integers([
                naif_id,
                track.centre.naif_id(),
                J2000_FRAME,
                HERMITE_TYPE,
                begins as i32,
                ends as i32,
            ]));
            names.extend(format!("{name:NAME_BYTES$.NAME_BYTES$}").bytes());
        }
        index.extend(padded(summaries, 0));
        index.extend(padded(names, b' '));
    }
    let last_summary = summary_record(groups.saturating_sub(1));
    [
        file_record(&name, last_summary, first_address + numbers.len()),
        comment_record(&name, track.centre, fidelity, naif_id),
        index,
        padded(words(numbers), 0),
    ]
    .concat()
}

fn file_record(name: &str, last_summary_record: usize, free_address: usize) -> Vec<u8> {
    /// Of each summary: its times, and its integers.
    const SUMMARY_SHAPE: [i32; 2] = [2, 6];
    let mut record = b"DAF/SPK ".to_vec();
    record.extend(integers(SUMMARY_SHAPE));
    record.extend(format!("{name:60.60}").bytes());
    record.extend(integers(
        [FIRST_SUMMARY_RECORD, last_summary_record, free_address].map(|number| number as i32),
    ));
    record.extend(b"LTL-IEEE");
    record.resize(TRANSFER_CHECK.0, 0);
    record.extend(TRANSFER_CHECK.1);
    padded(record, 0)
}

/// Each line ends in a null, and the last in an end-of-transmission mark too. A record holds 1000 letters.
fn comment_record(name: &str, centre: Centre, fidelity: Fidelity, naif_id: i32) -> Vec<u8> {
    let text = format!(
        "{name:.200}\0Designed with Grand Tour {} at the {} fidelity.\0\
         Body {naif_id}, from {centre}, in J2000. Segments are split at burns and encounters.\0\x04",
        env!("CARGO_PKG_VERSION"),
        fidelity.name()
    );
    padded(text.into_bytes(), 0)
}

/// The states, their epochs, the directory, the window's size less one, and the count.
fn hermite_segment(samples: &[Sample]) -> Vec<f64> {
    let vectors = samples.iter().flat_map(|(_, state)| [state.r(), state.v()]);
    let states = vectors.flat_map(|vector| <[f64; 3]>::from(icrf_from_ecliptic(vector)));
    let epochs = samples.iter().map(|sample| sample.0);
    let directory = epochs
        .clone()
        .take(samples.len() - 1)
        .skip(DIRECTORY_STEP - 1)
        .step_by(DIRECTORY_STEP);
    let sizes = [WINDOW_STATES - 1, samples.len()].map(|size| size as f64);
    states.chain(epochs).chain(directory).chain(sizes).collect()
}

fn words(numbers: impl IntoIterator<Item = f64>) -> Vec<u8> {
    numbers.into_iter().flat_map(f64::to_le_bytes).collect()
}

fn integers(numbers: impl IntoIterator<Item = i32>) -> impl Iterator<Item = u8> {
    numbers.into_iter().flat_map(i32::to_le_bytes)
}

/// To whole records.
fn padded(mut bytes: Vec<u8>, filler: u8) -> Vec<u8> {
    bytes.resize(bytes.len().next_multiple_of(RECORD_BYTES), filler);
    bytes
}
