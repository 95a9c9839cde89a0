//! A lesson as it is taken: its steps, which turn to panels and views, and its question.

use std::sync::LazyLock;

use super::tabs::{PanelKind, ViewKind};
use crate::formats::lesson::Lesson;
use crate::mission::Mission;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verdict {
    NotANumber,
    Wrong,
    Right,
    Revealed,
}

#[derive(Clone)]
pub(super) struct LessonState {
    pub(super) lesson: Lesson,
    pub(super) mission: Mission,
    /// The panel and the view of each step.
    pub(super) tabs: Vec<(Option<PanelKind>, Option<ViewKind>)>,
    /// One past the last step is the question.
    pub(super) page: usize,
    pub(super) answer: String,
    pub(super) verdict: Option<Verdict>,
    pub(super) wrong_answers: u32,
}

/// The tab with this title, in any case.
fn titled<Kind: Copy>(
    all: &[Kind],
    title_of: fn(Kind) -> &'static str,
    wanted: Option<&str>,
) -> Result<Option<Kind>, String> {
    let Some(wanted) = wanted else {
        return Ok(None);
    };
    let found = all
        .iter()
        .copied()
        .find(|&kind| title_of(kind).eq_ignore_ascii_case(wanted.trim()));
    found.map(Some).ok_or_else(|| {
        let titles: Vec<_> = all.iter().copied().map(title_of).collect();
        format!("{wanted:?} is not one of {}", titles.join(", "))
    })
}

impl LessonState {
    pub(super) fn built_in() -> &'static [Self] {
        static READ: LazyLock<Vec<LessonState>> = LazyLock::new(|| {
            Lesson::built_in()
                .into_iter()
                .filter_map(|(lesson, mission)| LessonState::new(lesson, mission).ok())
                .collect()
        });
        &READ
    }

    /// The error names the step whose panel or view does not exist.
    pub(super) fn new(lesson: Lesson, mission: Mission) -> Result<Self, String> {
        let tabs = lesson.steps.iter().enumerate().map(|(index, step)| {
            let at = |field: &'static str| {
                move |cause| format!("step {}: the {field} {cause}", index + 1)
            };
            let panel = titled(PanelKind::ALL, PanelKind::title, step.panel.as_deref())
                .map_err(at("panel"))?;
            let view =
                titled(ViewKind::ALL, ViewKind::title, step.view.as_deref()).map_err(at("view"))?;
            Ok((panel, view))
        });
        let tabs = tabs.collect::<Result<_, String>>()?;
        Ok(Self {
            lesson,
            mission,
            tabs,
            page: 0,
            answer: String::new(),
            verdict: None,
            wrong_answers: 0,
        })
    }
}
