//! What can be opened from the first page: the examples, the lessons and the recent files.

use std::path::PathBuf;

use egui::{Button, Label, RichText, Ui, vec2};

use super::{GAP, column};
use crate::formats::examples::Subject;
use crate::gui::command::Command;
use crate::gui::examples::{examples_of, first_example};
use crate::gui::lessons::LessonState;
use crate::gui::state::Workspace;
use crate::gui::theme::{self, palette};
use crate::gui::widgets::{Icon, from_right, note};
use crate::report::text;

/// Of the lessons and the files.
const LIST_WIDTH: f32 = 290.0;
const SHOWN_FILES: usize = 6;

pub(super) fn show(ui: &mut Ui, recent_files: &[PathBuf], workspace: &mut Workspace) {
    grand_tour(ui, workspace);
    let lists = |ui: &mut Ui, workspace: &mut Workspace| {
        files(ui, recent_files, workspace);
        lessons(ui, workspace);
    };
    let examples_width = ui.available_width() - LIST_WIDTH - GAP;
    if examples_width < LIST_WIDTH {
        lists(ui, workspace);
        return examples(ui, workspace);
    }
    ui.horizontal_top(|ui| {
        column(ui, examples_width, |ui| examples(ui, workspace));
        ui.add_space(GAP - 8.0);
        column(ui, LIST_WIDTH, |ui| lists(ui, workspace));
    });
}

fn heading(ui: &mut Ui, title: &str) {
    ui.add_space(8.0);
    ui.heading(title);
}

fn grand_tour(ui: &mut Ui, workspace: &mut Workspace) {
    theme::card(ui).inner_margin(12).show(ui, |ui| {
        ui.horizontal(|ui| {
            ui.set_min_height(36.0);
            from_right(ui, |ui| {
                let button = Button::new((Icon::Play.atom(None), "Find Voyager 2's tour"));
                if ui.add(button.min_size(vec2(0.0, 30.0))).clicked() {
                    workspace.send(Command::Demonstrate(Box::new(first_example())));
                }
                ui.vertical(|ui| {
                    ui.spacing_mut().item_spacing.y = 2.0;
                    ui.label(theme::bold("New here? Start with the Grand Tour").size(15.0));
                    note(ui, "Jupiter, Saturn, Uranus and Neptune in one flight, as the planets allow once in 175 years.");
                });
            });
        });
    });
}

fn examples(ui: &mut Ui, workspace: &mut Workspace) {
    heading(ui, "Examples");
    ui.spacing_mut().item_spacing = vec2(4.0, 3.0);
    ui.spacing_mut().interact_size.y = 20.0;
    ui.spacing_mut().button_padding = vec2(6.0, 2.0);
    for &subject in Subject::ALL {
        ui.add_space(6.0);
        ui.add(Label::new(RichText::new(subject.title()).small().weak()));
        ui.horizontal_wrapped(|ui| {
            for mission in examples_of(subject) {
                let button = Button::new(RichText::new(text::title(mission)).size(12.0));
                let button = ui.add(button.wrap_mode(egui::TextWrapMode::Extend));
                if button.on_hover_text(&mission.description).clicked() {
                    workspace.send(Command::OpenMission(Box::new(mission.clone())));
                }
            }
        });
    }
}

/// A line of a list. Returns whether it was clicked.
fn entry(ui: &mut Ui, icon: Icon, title: &str, help: &str) -> bool {
    let button = Button::new((icon.atom(Some(palette(ui).weak)), title));
    let button = ui.add(button.frame_when_inactive(false).wrap());
    button.on_hover_text(help).clicked()
}

fn lessons(ui: &mut Ui, workspace: &mut Workspace) {
    heading(ui, "Lessons");
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        ui.spacing_mut().button_padding.x = 2.0;
        for state in LessonState::built_in() {
            let lesson = &state.lesson;
            if entry(ui, Icon::Right, &lesson.title, &lesson.question.text) {
                workspace.send(Command::TakeLesson(Box::new(state.clone())));
            }
        }
    });
}

fn files(ui: &mut Ui, recent_files: &[PathBuf], workspace: &mut Workspace) {
    heading(ui, "Recent files");
    if recent_files.is_empty() {
        note(
            ui,
            "The missions and results that you open or save are listed here.",
        );
    }
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        ui.spacing_mut().button_padding.x = 2.0;
        for path in recent_files.iter().take(SHOWN_FILES) {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            if entry(
                ui,
                Icon::File,
                &text::shortened(&name, 36),
                &path.display().to_string(),
            ) {
                workspace.send(Command::OpenPath(path.clone()));
            }
        }
        if entry(ui, Icon::Folder, "Open a file…", Command::Open.texts().1) {
            workspace.send(Command::Open);
        }
    });
}
