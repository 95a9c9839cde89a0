//! The archipelago: effort, presets, and the graph of islands.

use std::time::Duration;

use egui::{Button, Ui};

use super::island_graph::IslandGraph;
use super::panel::{Panel, introduce};
use crate::gui::command::Command;
use crate::gui::state::Workspace;
use crate::gui::tabs::PanelKind;
use crate::gui::widgets::{self, Field, Form, Icon, note};
use crate::report::text;
use crate::search::{Archipelago, Choice, Effort, MAX_ISLANDS, Preset, Topology};
use crate::study::RunOptions;

/// A slip of the finger must not start thousands.
const MAX_THREADS: usize = 256;

#[derive(Default)]
pub(super) struct IslandsPanel {
    graph: IslandGraph,
}

impl Panel for IslandsPanel {
    fn icon(&self) -> Icon {
        Icon::Network
    }

    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        introduce(
            ui,
            "Islands",
            "Each island evolves its own trajectories, and sends its best along the arrows.",
        );
        let faults = workspace.faults.clone();
        let form = Form::new(&faults, "search");
        let search = &mut workspace.document.mission.search;
        effort(ui, &form, &mut search.effort);
        presets(ui, &form, search);
        self.graph.show(ui, workspace);
        form.mark(ui, "islands", "The list of islands");
        for fault in faults
            .iter()
            .filter(|fault| fault.field.ends_with(".position"))
        {
            widgets::complaint(ui, format!("{fault}. Drag the island to mend it."));
        }
        self.buttons(ui, workspace);
        note(
            ui,
            "Drag an island to move it, and drag its handle to another to link them. Click an island or a link to select it.",
        );
        rounds(
            ui,
            &form,
            &mut workspace.document.mission.search,
            &mut workspace.options,
        );
    }
}

impl IslandsPanel {
    fn buttons(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        ui.horizontal(|ui| {
            let search = &mut workspace.document.mission.search;
            let add = ui.add_enabled(
                search.islands.len() < MAX_ISLANDS,
                Button::new((Icon::Plus.atom(None), "Add island")),
            );
            if add
                .on_hover_text(
                    "Add a copy of the selected island. A double-click on the sea does so too.",
                )
                .clicked()
            {
                self.graph.add_island(search, &mut workspace.island, None);
            }
            let label = if self.graph.has_link_selected() {
                "Remove link"
            } else {
                "Remove island"
            };
            let remove = ui.add_enabled(
                self.graph.has_link_selected() || search.islands.len() > 1,
                Button::new(label),
            );
            if remove
                .on_hover_text("The Delete key does so too, with the pointer over the graph.")
                .clicked()
            {
                self.graph.remove_selected(search, &mut workspace.island);
            }
            if ui
                .button("Its options")
                .on_hover_text("Edit the selected island's algorithm.")
                .clicked()
            {
                workspace.send(Command::ShowPanel(PanelKind::Options));
            }
        });
    }
}

fn effort(ui: &mut Ui, form: &Form, effort: &mut Effort) {
    let help = "How long the search goes on. It stops sooner if independent starts keep ending at the same best cost. Many deep-space burns or very wide bounds need Thorough.";
    form.row(ui, &Field::new("", "Effort", "", help), |ui, _| {
        ui.spacing_mut().item_spacing.x = 1.0;
        ui.spacing_mut().button_padding.x = 5.0;
        for level in Effort::ALL {
            let label = text::sentence(level.name());
            if widgets::tab(ui, *effort == level, &label, &label, help).clicked() {
                *effort = level;
            }
        }
    });
}

fn presets(ui: &mut Ui, form: &Form, search: &mut Archipelago) {
    let effort = search.effort;
    let set_up = |preset: &Preset| Archipelago {
        effort,
        ..preset.archipelago()
    };
    let current = Preset::ALL
        .iter()
        .find(|preset| set_up(preset) == *search)
        .map_or("Custom", Choice::label);
    let field = Field::new(
        "",
        "Preset",
        "",
        "A whole set-up of islands, links and options. The default is the strongest; the others come from the literature.",
    );
    if let Some(index) = form.pick(ui, field, current, Preset::ALL.iter().map(Choice::label)) {
        *search = set_up(&Preset::ALL[index]);
    }
    let field = Field::new(
        "topology",
        "Topology",
        "",
        "Who sends migrants to whom. Many links spread a good find quickly; few keep the islands different for longer.",
    );
    if let Some(index) = form.pick(
        ui,
        field,
        search.topology.name(),
        Topology::PRESETS.iter().map(Topology::name),
    ) {
        search.topology = Topology::PRESETS[index].clone();
        search
            .islands
            .iter_mut()
            .for_each(|island| island.position = None);
    }
}

fn rounds(ui: &mut Ui, form: &Form, search: &mut Archipelago, options: &mut RunOptions) {
    let summary = options
        .time_limit
        .map(|limit| format!("{} s at most", limit.as_secs_f64()))
        .unwrap_or_default();
    form.fold(ui, "Rounds and limits", &summary, &["migrations"], |ui| {
        form.optional(ui, Field::new("migrations", "Migrations", "", "Stop after this many rounds of migration, as STOpS does."), &mut search.migrations, 10, "the effort decides");
        form.choice(ui, Field::new("exchange", "Between rounds", "", "Whether copies of members travel along the links, or all members are pooled and dealt out again."), &mut search.exchange);
        form.switch(ui, Field::new("polish", "Polish the best at the end", "", "A last local search takes the best trajectory to the very bottom of its basin."), &mut search.polish);

        let mut limit_s = options.time_limit.map(|limit| limit.as_secs_f64());
        form.optional(ui, Field::new("", "Time limit", "s", "End a run after this long, all its stages together. It is not saved with the mission."), &mut limit_s, 60.0, "none");
        options.time_limit = limit_s.map(|limit_s| Duration::from_secs_f64(limit_s.clamp(0.01, 1e7)));
        let threads = Field::new("", "Threads", "", "The result is the same with any number. It is not saved with the mission.");
        form.optional(ui, threads, &mut options.threads, 1, "one for each core");
        options.threads = options.threads.map(|threads| threads.clamp(1, MAX_THREADS));
    });
}
