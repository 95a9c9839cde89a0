//! The buttons and menu items that send commands.

use egui::{Button, Response, Ui};

use super::command::Command;
use super::state::Workspace;
use super::widgets::{self, Icon};

impl Command {
    fn shortcut_text(&self, ui: &Ui) -> Option<String> {
        let mut bindings = Self::with_shortcuts().into_iter();
        let (_, shortcut) = bindings.find(|(command, _)| command.label() == self.label())?;
        Some(ui.format_shortcut(&shortcut))
    }

    fn icon(&self) -> Option<Icon> {
        Some(match self {
            Self::Run | Self::Play | Self::OptimiseFromHere | Self::SearchSequences => Icon::Play,
            Self::Pause => Icon::Pause,
            Self::Stop => Icon::Stop,
            Self::Continue => Icon::Continue,
            Self::Refine => Icon::Target,
            Self::Import => Icon::Plus,
            Self::OpenCatalogue => Icon::Folder,
            Self::Scan => Icon::Play,
            Self::CopyItinerary => Icon::Copy,
            Self::PreviousEncounter => Icon::Previous,
            Self::NextEncounter => Icon::Next,
            _ => return None,
        })
    }

    pub(super) fn menu_item(self, ui: &mut Ui, workspace: &mut Workspace) {
        let button =
            Button::new(self.label()).shortcut_text(self.shortcut_text(ui).unwrap_or_default());
        // A menu closes by itself on a click, but not on the Enter key.
        if self.add(ui, workspace, button).clicked() {
            ui.close();
        }
    }

    pub(super) fn button(self, ui: &mut Ui, workspace: &mut Workspace) {
        let button = match self.icon() {
            Some(icon) => Button::new((icon.atom(None), self.label())),
            None => Button::new(self.label()),
        };
        self.add(ui, workspace, button);
    }

    pub(super) fn primary_button(self, ui: &mut Ui, workspace: &mut Workspace) {
        let button = widgets::primary_button(ui, self.icon(), self.label());
        self.add(ui, workspace, button);
    }

    pub(super) fn icon_button(self, ui: &mut Ui, workspace: &mut Workspace) {
        let icon = self.icon().unwrap_or(Icon::Right);
        let button = Button::new(icon.atom(None)).frame_when_inactive(false);
        self.add(ui, workspace, button);
    }

    /// Adds `button` for this command: disabled, with the reason, while it cannot be done.
    pub(super) fn add(self, ui: &mut Ui, workspace: &mut Workspace, button: Button) -> Response {
        let (label, help) = self.texts();
        let obstacle = workspace.obstacle(&self);
        let tooltip = |ui: &mut Ui| {
            ui.set_max_width(ui.spacing().tooltip_width);
            ui.label(if help.is_empty() { label } else { help });
            if let Some(why) = obstacle
                .map(str::to_owned)
                .or_else(|| self.shortcut_text(ui))
            {
                ui.weak(why);
            }
        };
        let response = ui
            .add_enabled(obstacle.is_none(), button)
            .accessible_name(label);
        let response = response.on_hover_ui(tooltip).on_disabled_hover_ui(tooltip);
        if response.clicked() {
            workspace.send(self);
        }
        response
    }
}
