//! The questions that keep work from being lost.

use egui::Context;

use crate::gui::command::Command;
use crate::gui::files::Done;
use crate::gui::state::Document;
use crate::gui::widgets::{from_right, modal, primary_button};
use crate::gui::window::{Intent, Window};
use crate::report::text;

#[derive(Clone, Copy)]
enum Reply {
    Keep,
    Discard,
    Later,
}

/// `labels` are for keeping, discarding and deciding later.
fn ask(
    ctx: &Context,
    title: &str,
    question: &str,
    [keep, discard, later]: [&str; 3],
) -> Option<Reply> {
    let (reply, dismissed) = modal(ctx, title, 420.0, |ui| {
        ui.label(question);
        let buttons = |ui: &mut egui::Ui| {
            [
                ui.add(primary_button(ui, None, keep))
                    .clicked()
                    .then_some(Reply::Keep),
                ui.button(later).clicked().then_some(Reply::Later),
                ui.button(discard).clicked().then_some(Reply::Discard),
            ]
        };
        ui.horizontal(|ui| from_right(ui, buttons))
            .inner
            .into_iter()
            .flatten()
            .next()
    });
    reply.or(dismissed.then_some(Reply::Later))
}

impl Window {
    pub(super) fn ask_about_unsaved_work(&mut self, ctx: &Context) {
        let document = &self.workspace.document;
        let title = text::title(&document.mission);
        let (question, save) = if document.is_modified() {
            (
                format!("“{title}” has changes that are not saved."),
                Command::Save,
            )
        } else {
            (
                format!("The result for “{title}” took a while to find, and is not saved."),
                Command::SaveResult,
            )
        };
        let Some(reply) = ask(
            ctx,
            "Save your work first?",
            &question,
            ["Save", "Discard", "Cancel"],
        ) else {
            return;
        };
        match (reply, self.questioned.take()) {
            (Reply::Keep, intent) => {
                self.after_saving = intent;
                self.workspace.send(save);
            }
            (Reply::Discard, Some(intent)) => self.carry_out(ctx, intent),
            _ => {}
        }
    }

    pub(super) fn offer_recovery(&mut self, ctx: &Context) {
        let Some(orphan) = self.orphan.take() else {
            return;
        };
        let question = format!(
            "Grand Tour ended before the changes to “{}” were saved.",
            text::title(&orphan.mission)
        );
        match ask(
            ctx,
            "Recover your work?",
            &question,
            ["Recover", "Discard", "Ask next time"],
        ) {
            None => return self.orphan = Some(orphan),
            Some(Reply::Later) => return,
            Some(Reply::Discard) => {}
            Some(Reply::Keep) => {
                self.carry_out(
                    ctx,
                    Intent::Open(Box::new(Document::unsaved(*orphan.mission.clone())), None),
                );
                // This window's own copy is written before the orphan goes.
                self.files.keep_against_a_crash(&self.workspace.document);
            }
        }
        self.files.run(move || {
            orphan.delete();
            Ok(Done::Nothing)
        });
    }
}
