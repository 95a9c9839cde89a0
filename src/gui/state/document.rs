//! The mission in the panels, with its file and its history of edits.

use std::path::PathBuf;

use crate::mission::Mission;

/// Each step holds a whole mission.
const MAX_UNDO_STEPS: usize = 200;

/// Equality that also holds for a mission with a NaN in it, as a file may have.
pub(crate) fn same_mission(a: &Mission, b: &Mission) -> bool {
    let has_nan = |mission: &Mission| !Mission::eq(mission, mission);
    a == b || (has_nan(a) && format!("{a:?}") == format!("{b:?}"))
}

/// `mission` with what `model` has that no search heeds: its name, its notes, its margins, its islands' places.
pub(crate) fn dressed_as(mission: &Mission, model: &Mission) -> Mission {
    let mut mission = Mission {
        name: model.name.clone(),
        description: model.description.clone(),
        margins: model.margins,
        ..mission.clone()
    };
    for (island, model) in mission.search.islands.iter_mut().zip(&model.search.islands) {
        island.position = model.position;
    }
    mission
}

pub(crate) struct Document {
    pub(crate) mission: Mission,
    pub(crate) path: Option<PathBuf>,
    /// The mission as it was opened or last saved; none if it exists nowhere else.
    saved: Option<Mission>,
    /// The mission after the last finished edit.
    settled: Mission,
    undo: Vec<Step>,
    redo: Vec<Step>,
}

/// A mission that can be gone back to.
struct Step {
    mission: Mission,
    /// Its `path` and `saved`, if it is another mission and not an edit of this one.
    file: Option<(Option<PathBuf>, Option<Mission>)>,
}

impl Document {
    pub(crate) fn new(mission: Mission, path: Option<PathBuf>) -> Self {
        Self {
            saved: Some(mission.clone()),
            path,
            ..Self::unsaved(mission)
        }
    }

    pub(crate) fn unsaved(mission: Mission) -> Self {
        Self {
            settled: mission.clone(),
            mission,
            path: None,
            saved: None,
            undo: Vec::new(),
            redo: Vec::new(),
        }
    }

    pub(crate) fn is_modified(&self) -> bool {
        self.saved
            .as_ref()
            .is_none_or(|saved| !same_mission(saved, &self.mission))
    }

    pub(crate) fn mark_saved(&mut self, mission: Mission, path: PathBuf) {
        self.saved = Some(mission);
        self.path = Some(path);
    }

    /// Makes one step of undo from all the changes since the last call.
    pub(crate) fn settle(&mut self) {
        if same_mission(&self.settled, &self.mission) {
            return;
        }
        let mission = std::mem::replace(&mut self.settled, self.mission.clone());
        self.remember(Step {
            mission,
            file: None,
        });
    }

    fn remember(&mut self, step: Step) {
        if self.undo.len() == MAX_UNDO_STEPS {
            self.undo.remove(0);
        }
        self.undo.push(step);
        self.redo.clear();
    }

    /// Takes a mission that is kept elsewhere, as one step of undo. Unless the file holds that very
    /// mission, the two are parted, so that Save asks for a name.
    pub(crate) fn switch_to(&mut self, mission: Mission) {
        self.settle();
        if same_mission(&self.mission, &mission) {
            return;
        }
        let is_the_files = (self.saved.as_ref()).is_some_and(|saved| same_mission(saved, &mission));
        let file = (!is_the_files).then(|| (None, Some(mission.clone())));
        let left = self.go_to(Step { mission, file });
        self.remember(left);
    }

    pub(crate) fn can_undo(&self) -> bool {
        !self.undo.is_empty() || !same_mission(&self.settled, &self.mission)
    }

    pub(crate) fn can_redo(&self) -> bool {
        !self.redo.is_empty()
    }

    pub(crate) fn undo(&mut self) {
        self.settle();
        if let Some(earlier) = self.undo.pop() {
            let current = self.go_to(earlier);
            self.redo.push(current);
        }
    }

    pub(crate) fn redo(&mut self) {
        self.settle();
        if let Some(later) = self.redo.pop() {
            let current = self.go_to(later);
            self.undo.push(current);
        }
    }

    /// Returns the step that leads back.
    fn go_to(&mut self, step: Step) -> Step {
        use std::mem::replace;
        self.settled = step.mission.clone();
        Step {
            mission: replace(&mut self.mission, step.mission),
            file: (step.file).map(|(path, saved)| {
                (
                    replace(&mut self.path, path),
                    replace(&mut self.saved, saved),
                )
            }),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_nan_is_not_an_endless_edit() {
        let mut mission = Mission::example("earth-mars").unwrap();
        mission.cost.time = f64::NAN;
        let mut document = Document::new(mission, None);
        document.settle();
        assert!(!document.is_modified() && !document.can_undo());
        document.mission.cost.launch = 2.5;
        assert!(document.is_modified() && document.can_undo());
    }

    #[test]
    fn an_edit_after_an_undo_ends_the_redo() {
        let mut document = Document::new(Mission::example("earth-mars").unwrap(), None);
        document.mission.name = "first".into();
        document.undo();
        assert!(!document.is_modified() && document.can_redo());
        document.mission.name = "second".into();
        document.redo();
        assert_eq!(document.mission.name, "second");
    }
}
