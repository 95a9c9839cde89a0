//! The algorithm of one island, and its options.

use egui::Ui;

use super::panel::{Panel, introduce};
use crate::gui::state::Workspace;
use crate::gui::widgets::{Field, Form, Icon, note};
use crate::search::{Algorithm, Island, MAX_ISLANDS};

#[derive(Default)]
pub(super) struct OptionsPanel;

impl Panel for OptionsPanel {
    fn icon(&self) -> Icon {
        Icon::Sliders
    }

    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        introduce(
            ui,
            "Island options",
            "The defaults need no tuning. Change them to see how each algorithm behaves.",
        );
        island_picker(ui, workspace);
        let (index, islands) = (
            workspace.island,
            &mut workspace.document.mission.search.islands,
        );
        let Some(island) = islands.get_mut(index) else {
            return note(ui, "There are no islands: add one in the Islands panel.");
        };
        let path = format!("search.islands[{index}]");
        let form = Form::new(&workspace.faults, &path);
        let algorithms = Algorithm::all();
        let field = Field::new(
            "",
            "Algorithm",
            "",
            "How this island breeds each generation from the last.",
        );
        let picked = form.pick(
            ui,
            field,
            island.algorithm.name(),
            algorithms.iter().map(Algorithm::name),
        );
        if let Some(picked) = picked
            .map(|index| &algorithms[index])
            .filter(|picked| picked.name() != island.algorithm.name())
        {
            island.algorithm = picked.clone();
        }
        note(ui, island.algorithm.help());
        form.settings(ui, island.population_settings());
        Form::new(&workspace.faults, &format!("{path}.algorithm"))
            .settings(ui, island.algorithm.settings());
        Form::heading(ui, "Migration");
        form.settings(ui, island.migration_settings());

        ui.add_space(6.0);
        ui.horizontal(|ui| {
            if ui
                .button("Copy to all islands")
                .on_hover_text("Give every island this algorithm and these options.")
                .clicked()
            {
                let model = islands[index].clone();
                islands.iter_mut().for_each(|island| {
                    *island = Island {
                        position: island.position,
                        ..model.clone()
                    }
                });
            }
            if ui
                .button("Reset")
                .on_hover_text("Go back to this algorithm's default options.")
                .clicked()
            {
                let island = &mut islands[index];
                let plain = algorithms
                    .into_iter()
                    .find(|plain| plain.name() == island.algorithm.name());
                *island = Island {
                    position: island.position,
                    ..Island::running(plain.unwrap_or_default())
                };
            }
        });
    }
}

fn island_picker(ui: &mut Ui, workspace: &mut Workspace) {
    let form = Form::new(&workspace.faults, "search");
    let islands = workspace
        .document
        .mission
        .search
        .islands
        .iter()
        .take(MAX_ISLANDS)
        .enumerate();
    let labels: Vec<_> = islands
        .map(|(index, island)| {
            let wrong = if form.has_fault(&format!("islands[{index}]")) {
                ", has a wrong value"
            } else {
                ""
            };
            format!("{} ({}){wrong}", index + 1, island.algorithm.abbreviation())
        })
        .collect();
    let field = Field::new(
        "",
        "Island",
        "",
        "The island that is edited. A click on one in the Islands panel also picks it.",
    );
    let current = labels.get(workspace.island).map_or("", String::as_str);
    if let Some(index) = form.pick(ui, field, current, labels.iter().map(String::as_str)) {
        workspace.island = index;
    }
}
