//! The menus.

use egui::{ThemePreference, Ui};

use super::Window;
use crate::formats::examples::Subject;
use crate::gui::command::{Command, InfoDialog};
use crate::gui::examples::examples_of;
use crate::gui::lessons::LessonState;
use crate::gui::state::Workspace;
use crate::gui::tabs::Topic;
use crate::report::{Export, text};

fn items(ui: &mut Ui, workspace: &mut Workspace, commands: impl IntoIterator<Item = Command>) {
    for command in commands {
        command.menu_item(ui, workspace);
    }
}

fn examples_menu(ui: &mut Ui, workspace: &mut Workspace) {
    Command::ShowDialog(InfoDialog::Gallery).menu_item(ui, workspace);
    ui.separator();
    for &subject in Subject::ALL {
        ui.menu_button(subject.title(), |ui| {
            for mission in examples_of(subject) {
                let item = ui.button(text::title(mission));
                if item.on_hover_text(&mission.description).clicked() {
                    workspace.send(Command::OpenMission(Box::new(mission.clone())));
                    ui.close();
                }
            }
        });
    }
}

impl Window {
    pub(super) fn menus(&mut self, ui: &mut Ui) {
        ui.menu_button("File", |ui| self.file_menu(ui));
        let workspace = &mut self.workspace;
        ui.menu_button("Edit", |ui| {
            items(
                ui,
                workspace,
                [Command::Undo, Command::Redo, Command::CopyItinerary],
            )
        });
        ui.menu_button("Examples", |ui| examples_menu(ui, workspace));
        ui.menu_button("Lessons", |ui| {
            for lesson_state in LessonState::built_in() {
                if ui.button(&lesson_state.lesson.title).clicked() {
                    workspace.send(Command::TakeLesson(Box::new(lesson_state.clone())));
                    ui.close();
                }
            }
            ui.separator();
            Command::OpenLesson.menu_item(ui, workspace);
        });
        ui.menu_button("Search", |ui| {
            items(
                ui,
                workspace,
                [
                    Command::Run,
                    Command::Pause,
                    Command::Step,
                    Command::Stop,
                    Command::Continue,
                ],
            );
            ui.separator();
            items(
                ui,
                workspace,
                [
                    Command::Refine,
                    Command::OptimiseFromHere,
                    Command::NextOpportunity,
                    Command::SearchSequences,
                    Command::TourMoons,
                ],
            );
        });
        ui.menu_button("View", |ui| self.view_menu(ui));
        ui.menu_button("Help", |ui| {
            items(
                ui,
                &mut self.workspace,
                [InfoDialog::Shortcuts, InfoDialog::About].map(Command::ShowDialog),
            )
        });
    }

    fn file_menu(&mut self, ui: &mut Ui) {
        let workspace = &mut self.workspace;
        items(
            ui,
            workspace,
            [
                Command::New,
                Command::NewTransfer,
                Command::NewTour,
                Command::Open,
            ],
        );
        ui.menu_button("Open recent", |ui| {
            for path in &self.preferences.recent_files {
                let name = path.file_name().unwrap_or_default().to_string_lossy();
                if ui
                    .button(name)
                    .on_hover_text(path.display().to_string())
                    .clicked()
                {
                    workspace.send(Command::OpenPath(path.clone()));
                }
            }
            if self.preferences.recent_files.is_empty() {
                ui.weak("No files yet");
            }
        });
        ui.separator();
        items(
            ui,
            workspace,
            [Command::Save, Command::SaveAs, Command::SaveResult],
        );
        ui.menu_button("Export", |ui| {
            items(ui, workspace, Export::ALL.map(Command::Export))
        });
        ui.separator();
        items(
            ui,
            workspace,
            [
                Command::Import,
                Command::KeepAsOverlay,
                Command::OpenCatalogue,
            ],
        );
        ui.separator();
        ui.checkbox(
            &mut self.preferences.uses_own_picker,
            "Choose files in this window",
        )
        .on_hover_text("Use Grand Tour's own file dialog instead of the system's.");
        Command::Quit.menu_item(ui, workspace);
    }

    fn view_menu(&mut self, ui: &mut Ui) {
        for &topic in Topic::ALL {
            ui.menu_button(topic.title(), |ui| {
                items(
                    ui,
                    &mut self.workspace,
                    topic.views().map(Command::ShowView),
                )
            });
        }
        items(ui, &mut self.workspace, [Command::SideBySide]);
        ui.separator();
        let mut theme = ui.options(|options| options.theme_preference);
        ui.radio_value(&mut theme, ThemePreference::Light, "Light");
        ui.radio_value(&mut theme, ThemePreference::Dark, "Dark");
        ui.radio_value(&mut theme, ThemePreference::System, "As the system");
        ui.set_theme(theme);
        ui.separator();
        ui.checkbox(
            &mut self.preferences.shows_results,
            "Itinerary and cost plot",
        );
        items(ui, &mut self.workspace, [Command::Present]);
        ui.separator();
        egui::gui_zoom::zoom_menu_buttons(ui);
    }
}
