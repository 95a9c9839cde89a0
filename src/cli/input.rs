//! Turns the names on a command line into missions, results and ephemerides.

use std::path::{Path, PathBuf};
use std::sync::Once;

use super::failure::Failure;
use super::progress::Bar;
use super::stderr::note;
use crate::bodies::spk::Kernel;
use crate::bodies::{Ephemeris, names};
use crate::formats::examples::{self, EXAMPLES};
use crate::formats::{self, Document, FileError};
use crate::mission::{InvalidMission, Mission};
use crate::study::{Optimisation, Outcome, RunOptions, tours};

/// On the kernels of `--ephemeris`, of which the later hold.
pub(super) fn ephemeris(paths: &[PathBuf]) -> Result<Ephemeris, Failure> {
    let mut ephemeris = Ephemeris::default();
    for path in paths {
        let with_it = |kernel| Ephemeris::on(Kernel::chain([ephemeris.kernels(), &kernel]));
        ephemeris = (Kernel::open(path).and_then(with_it))
            .map_err(|error| FileError::because(error).in_file(path))?;
    }
    Ok(ephemeris)
}

/// Warns if a result is used with other kernels than it was found with.
pub(super) fn check_kernels(outcome: &Outcome, ephemeris: &Ephemeris) {
    static TOLD: Once = Once::new();
    if let Some(warning) = outcome.provenance.change_to(ephemeris) {
        TOLD.call_once(|| note(format_args!("warning: {warning}")));
    }
}

/// A file or an example, with its text. A name that is neither is compared with `other_names` too.
pub(super) fn document<'a>(
    path: &Path,
    ephemeris: &Ephemeris,
    other_names: impl Iterator<Item = &'a str>,
) -> Result<(Document, String), Failure> {
    let name = path.to_string_lossy();
    if path.exists() || name == "-" || examples::find(&name).is_some() {
        return Ok(formats::open_with_text(path, ephemeris)?);
    }
    let candidates = other_names.chain(EXAMPLES.iter().map(|example| example.name as &str));
    let hint = match names::nearest(&name, candidates) {
        Some(nearest) => format!("did you mean `{nearest}`?"),
        None => "`grandtour examples` lists what is built in".to_owned(),
    };
    Err(Failure::Input(format!(
        "{name}: there is no such file or example; {hint}"
    )))
}

/// A mission file, an example or a saved result.
pub(super) struct Source<'a> {
    path: &'a Path,
    text: String,
    pub(super) mission: Mission,
    pub(super) saved: Option<Box<Outcome>>,
}

impl<'a> Source<'a> {
    pub(super) fn open(path: &'a Path) -> Result<Self, Failure> {
        match document(path, &Ephemeris::default(), std::iter::empty())? {
            (Document::Mission(mission), text) => Ok(Self {
                path,
                text,
                mission: *mission,
                saved: None,
            }),
            (Document::Outcome(outcome), _) => Ok(Self {
                path,
                text: String::new(),
                mission: outcome.mission.clone(),
                saved: Some(outcome),
            }),
            (Document::Tracks(_), _) => Err(FileError::because(
                "this is a track, not a mission or a result; `grandtour track` reads it",
            )
            .in_file(path)
            .into()),
        }
    }

    /// The same, if the mission has no wrong value.
    pub(super) fn open_valid(path: &'a Path, ephemeris: &Ephemeris) -> Result<Self, Failure> {
        let source = Self::open(path)?;
        (source.saved.iter()).for_each(|saved| check_kernels(saved, ephemeris));
        source
            .mission
            .validate(ephemeris)
            .map_err(|invalid| source.refuse(&invalid))?;
        Ok(source)
    }

    /// A line for each wrong value, with its place in the file.
    pub(super) fn refuse(&self, invalid: &InvalidMission) -> Failure {
        let faults = formats::mission::locate(invalid, &self.text).into_iter();
        Failure::Input(
            faults
                .map(|fault| format!("{}\n", fault.in_file(self.path)))
                .collect(),
        )
    }

    /// The saved result or, given a mission, the result of a search with the default settings.
    pub(super) fn outcome(self, ephemeris: &Ephemeris) -> Result<Outcome, Failure> {
        if let Some(outcome) = self.saved {
            check_kernels(&outcome, ephemeris);
            return Ok(*outcome);
        }
        self.mission
            .validate(ephemeris)
            .map_err(|invalid| self.refuse(&invalid))?;
        let options = RunOptions {
            ephemeris: ephemeris.clone(),
            ..RunOptions::default()
        };
        let bar = Bar::start();
        if self.mission.tour.is_some() {
            let mut watch = |progress: &_| bar.show_tours(progress);
            return Ok(tours::best(&self.mission, &options, &mut watch)?);
        }
        Ok(Optimisation::new(&self.mission, &options)?
            .run(&mut |progress| bar.show_search(progress))?)
    }

    /// Fails before the work begins if `output` cannot be saved.
    pub(super) fn check_output(&self, output: Option<&Path>) -> Result<(), Failure> {
        Ok(output.map_or(Ok(()), formats::check_writable)?)
    }
}
