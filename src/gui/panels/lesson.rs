//! The pages of the lesson that is being taken.

use egui::{Button, Key, Label, RichText, ScrollArea, TextEdit, Ui};

use crate::formats::lesson::Question;
use crate::gui::command::Command;
use crate::gui::lessons::{LessonState, Verdict};
use crate::gui::state::Workspace;
use crate::gui::theme::{self, palette};
use crate::gui::widgets::{Icon, caution, from_right, icon_button, parse_number, primary_button};

/// After this many wrong answers the right one can be shown.
const PATIENT_TRIES: u32 = 2;

impl LessonState {
    pub(crate) fn turn_to(&mut self, page: usize, workspace: &mut Workspace) {
        self.page = page;
        let (panel, view) = self.tabs.get(page).copied().unwrap_or_default();
        for command in panel
            .map(Command::ShowPanel)
            .into_iter()
            .chain(view.map(Command::ShowView))
        {
            workspace.send(command);
        }
    }

    /// Returns whether the student has left the lesson.
    pub(crate) fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) -> bool {
        egui::Panel::bottom("pages")
            .frame(egui::Frame::new())
            .show_separator_line(false)
            .show(ui, |ui| {
                ui.horizontal(|ui| self.page_buttons(ui, workspace));
            });
        let header = ui.horizontal(|ui| {
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Min), |ui| {
                let close = icon_button(ui, Icon::Close, "Leave the lesson");
                let title =
                    Label::new(theme::bold(&self.lesson.title).color(palette(ui).accent)).wrap();
                ui.vertical(|ui| ui.add(title));
                close.clicked()
            })
        });
        let page = ScrollArea::vertical()
            .id_salt(self.page)
            .auto_shrink(false)
            .stick_to_bottom(self.verdict.is_some());
        page.show(ui, |ui| match self.lesson.steps.get(self.page) {
            Some(step) => drop(ui.label(RichText::new(&step.text).line_height(Some(18.0)))),
            None => self.question(ui),
        });
        header.inner.inner
    }

    fn page_buttons(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        let steps = self.lesson.steps.len();
        if ui.add_enabled(self.page > 0, Button::new("Back")).clicked() {
            self.turn_to(self.page - 1, workspace);
        }
        if self.page < steps {
            ui.weak(format!("Step {} of {steps}", self.page + 1));
            let label = if self.page + 1 == steps {
                "To the question"
            } else {
                "Next step"
            };
            if from_right(ui, |ui| ui.add(primary_button(ui, None, label))).clicked() {
                self.turn_to(self.page + 1, workspace);
            }
        } else if self.wrong_answers >= PATIENT_TRIES
            && self.verdict == Some(Verdict::Wrong)
            && ui.button("Show the answer").clicked()
        {
            self.verdict = Some(Verdict::Revealed);
        }
    }

    fn question(&mut self, ui: &mut Ui) {
        let Question {
            text,
            unit,
            hint,
            explanation,
            answer,
            ..
        } = &self.lesson.question;
        ui.label(text);
        let row = ui.horizontal(|ui| {
            let field = ui
                .add(TextEdit::singleline(&mut self.answer).desired_width(80.0))
                .accessible_name("Your answer");
            ui.weak(unit);
            ui.button("Check").clicked()
                || (field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)))
        });
        if row.inner {
            self.verdict = Some(match parse_number(&self.answer) {
                None => Verdict::NotANumber,
                Some(number) if self.lesson.question.accepts(number) => Verdict::Right,
                Some(_) => Verdict::Wrong,
            });
            self.wrong_answers += u32::from(self.verdict == Some(Verdict::Wrong));
        }
        match self.verdict {
            None => {}
            Some(Verdict::NotANumber) => caution(ui, "Type a number alone, such as 12.5."),
            Some(Verdict::Wrong) => caution(ui, format!("Not yet. {hint}")),
            Some(Verdict::Right) => {
                drop(ui.label(RichText::new(format!("✓ Right. {explanation}")).size(12.0)))
            }
            Some(Verdict::Revealed) => drop(
                ui.label(RichText::new(format!("About {answer} {unit}. {explanation}")).size(12.0)),
            ),
        }
    }
}
