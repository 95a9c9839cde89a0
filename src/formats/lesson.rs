//! Lesson files: a mission, a few steps, and a question that is answered by using the window.

use std::path::Path;

use ron::extensions::Extensions;
use serde::Deserialize;

use super::error::FileError;
use super::{disk, examples};
use crate::mission::Mission;

const FORMAT: u32 = 1;
const MAX_BYTES: usize = 64 << 10;
pub(crate) const EXTENSION: &str = "lesson";

macro_rules! lessons {
    ($($name:literal,)*) => {
        &[$(include_str!(concat!("../../lessons/", $name, ".lesson")),)*]
    };
}

/// In the order in which they are best taken.
const BUILT_IN: &[&str] = lessons![
    "hohmann",
    "porkchop",
    "launch-period",
    "flyby",
    "grand-tour",
    "route",
    "cassini-burn",
    "pumping",
    "perturbations",
    "free-return",
    "islands",
];

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Lesson {
    format: u32,
    pub(crate) title: String,
    /// The name of an example, or of a mission file beside the lesson.
    mission: String,
    pub(crate) steps: Vec<Step>,
    pub(crate) question: Question,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Step {
    pub(crate) text: String,
    /// The title of the panel to turn to.
    #[serde(default)]
    pub(crate) panel: Option<String>,
    /// The title of the view to turn to.
    #[serde(default)]
    pub(crate) view: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Question {
    pub(crate) text: String,
    pub(crate) answer: f64,
    /// How far off an answer may be and still be right.
    tolerance: f64,
    #[serde(default)]
    pub(crate) unit: String,
    /// Shown after a wrong answer.
    #[serde(default)]
    pub(crate) hint: String,
    /// Shown after a right one.
    #[serde(default)]
    pub(crate) explanation: String,
}

impl Question {
    pub(crate) fn accepts(&self, answer: f64) -> bool {
        (answer - self.answer).abs() <= self.tolerance
    }
}

/// All that is read of a file that may be from a newer version.
#[derive(Deserialize)]
struct Version {
    format: u64,
}

impl Lesson {
    pub(crate) fn built_in() -> Vec<(Self, Mission)> {
        let read = |text: &&str| {
            let lesson = Self::from_ron(text).ok()?;
            Mission::example(&lesson.mission).map(|mission| (lesson, mission))
        };
        BUILT_IN.iter().filter_map(read).collect()
    }

    /// Reads a lesson file and the mission that it names.
    pub(crate) fn load(path: &Path) -> Result<(Self, Mission), FileError> {
        let lesson = disk::read_text(path, Self::from_ron)?;
        let beside = path.parent().unwrap_or(path).join(&lesson.mission);
        let mission = match examples::find(&lesson.mission) {
            Some(example) if !beside.is_file() => example.mission(),
            _ => Mission::load(beside)?,
        };
        Ok((lesson, mission))
    }

    fn from_ron(text: &str) -> Result<Self, FileError> {
        if text.len() > MAX_BYTES {
            return Err(FileError::because(format!(
                "the file is too large for a lesson; the limit is {} kB",
                MAX_BYTES >> 10
            )));
        }
        let options = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
        if let Ok(Version { format }) = options.from_str(text)
            && format > FORMAT.into()
        {
            let line = text
                .lines()
                .position(|line| line.contains("format"))
                .unwrap_or(0);
            return Err(FileError::newer_format(line + 1, format, FORMAT));
        }
        let lesson: Self = options
            .from_str(text)
            .map_err(|error| FileError::at_line(error.span.start.line, &error.code))?;
        let Question {
            answer, tolerance, ..
        } = lesson.question;
        if lesson.format != FORMAT {
            Err(FileError::because(format!(
                "format is {}; it must be {FORMAT}",
                lesson.format
            )))
        } else if !answer.is_finite() || !(0.0..f64::INFINITY).contains(&tolerance) {
            Err(FileError::because(format!(
                "the question has answer {answer} and tolerance {tolerance}; both must be numbers, and the tolerance 0 or more"
            )))
        } else {
            Ok(lesson)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_file_in_lessons_is_built_in() {
        let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/lessons")).unwrap();
        assert_eq!(Lesson::built_in().len(), files.count());
    }

    #[test]
    fn a_lesson_of_format_1_opens() {
        let samples = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/samples");
        let (lesson, mission) = Lesson::load(&samples.join("lesson-format-1.lesson")).unwrap();
        assert_eq!(
            Ok(mission),
            Mission::load(samples.join("mission-format-1.ron"))
        );
        assert_eq!(lesson.steps[0].view.as_deref(), Some("2D"));
        assert!(lesson.question.accepts(830.0) && !lesson.question.accepts(831.0));
    }

    #[test]
    fn a_bad_lesson_is_refused_with_its_cause() {
        let refusal = |from: &str, to: &str| {
            Lesson::from_ron(&BUILT_IN[0].replace(from, to))
                .unwrap_err()
                .to_string()
        };
        assert!(refusal("hint:", "hnit:").contains("hnit"));
        assert!(refusal("format: 1,", "format: 2, video: 3,").contains("newer"));
        assert!(refusal("tolerance: ", "tolerance: -").contains("0 or more"));
    }
}
