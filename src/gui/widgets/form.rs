//! Rows of labelled controls, each marked when its value is wrong.

use std::ops::RangeInclusive;

use egui::collapsing_header::CollapsingState;
use egui::emath::Numeric;
use egui::{Align, Button, DragValue, Label, Layout, Response, RichText, Ui, vec2};

use super::date::date_edit;
use super::icon::Icon;
use super::{complaint, drop_down};
use crate::astro::time::Epoch;
use crate::gui::theme::{self, CONTROL_HEIGHT, palette};
use crate::mission::Fault;
use crate::report::text;
use crate::search::{Choice, Setting, Value};

/// The controls of all rows begin this far in.
const LABEL_WIDTH: f32 = 131.0;
/// Of a number that is alone in its row.
const NUMBER_WIDTH: f32 = 76.0;
/// Of each of a pair of bounds, which share a row with their unit.
const BOUND_WIDTH: f32 = 50.0;
/// Of a date without a time of day.
const DATE_WIDTH: f32 = 110.0;
/// As many as fit beside the title of a folded section.
const SUMMARY_LETTERS: usize = 30;
const NOT_NEGATIVE: RangeInclusive<f64> = 0.0..=f64::MAX;

/// What a row says about its value.
#[derive(Clone)]
pub(crate) struct Field<'a> {
    /// Its name in a mission file, below the form's own path.
    path: &'a str,
    label: &'a str,
    unit: &'a str,
    help: &'a str,
    /// Dragging stays inside this. A typed value outside it is kept, and marked.
    drag_range: RangeInclusive<f64>,
}

impl<'a> Field<'a> {
    pub(crate) fn new(path: &'a str, label: &'a str, unit: &'a str, help: &'a str) -> Self {
        Self {
            path,
            label,
            unit,
            help,
            drag_range: NOT_NEGATIVE,
        }
    }

    pub(crate) fn dragged_in(self, drag_range: RangeInclusive<f64>) -> Self {
        Self { drag_range, ..self }
    }
}

/// One part of a mission as it is edited.
#[derive(Clone)]
pub(crate) struct Form<'a> {
    faults: &'a [Fault],
    /// What comes before each field's path, such as `legs[1].`.
    path: String,
    /// What a screen reader says before each label, such as `Leg 2: `.
    owner: String,
}

impl<'a> Form<'a> {
    pub(crate) fn new(faults: &'a [Fault], path: &str) -> Self {
        let path = if path.is_empty() {
            String::new()
        } else {
            format!("{path}.")
        };
        Self {
            faults,
            path,
            owner: String::new(),
        }
    }

    /// Tells this form's controls from those of its like.
    pub(crate) fn of(self, owner: &str) -> Self {
        Self {
            owner: format!("{owner}: "),
            ..self
        }
    }

    pub(crate) fn name(&self, label: &str) -> String {
        format!("{}{label}", self.owner)
    }

    /// Whether the value at `path`, or any inside it, is wrong.
    pub(crate) fn has_fault(&self, path: &str) -> bool {
        let mut paths = self
            .faults
            .iter()
            .filter_map(|fault| fault.field.strip_prefix(&self.path));
        paths.any(|faulty| faulty.starts_with(path))
    }

    /// Shows what is wrong with the value at `path`, if anything.
    pub(crate) fn mark(&self, ui: &mut Ui, path: &str, label: &str) {
        for fault in self.faults {
            if fault.field.strip_prefix(&self.path) == Some(path) {
                complaint(ui, format!("{label} {}.", fault.complaint));
            }
        }
    }

    /// A row with any controls. They get the name that a screen reader should say.
    pub(crate) fn row<R>(
        &self,
        ui: &mut Ui,
        field: &Field,
        controls: impl FnOnce(&mut Ui, &str) -> R,
    ) -> R {
        let label = |ui: &mut Ui| ui.add(Label::new(field.label).wrap());
        self.row_with(ui, field, label, controls)
    }

    fn row_with<R>(
        &self,
        ui: &mut Ui,
        field: &Field,
        label: impl FnOnce(&mut Ui) -> Response,
        controls: impl FnOnce(&mut Ui, &str) -> R,
    ) -> R {
        let name = self.name(field.label);
        // Rows and marks come and go; a control that took its id from its place would lose the focus.
        let scope = egui::UiBuilder::new().scope_id(ui.make_persistent_id(&name));
        let row = ui.scope_builder(scope, |ui| {
            let row = ui.horizontal(|ui| {
                let size = vec2(LABEL_WIDTH, CONTROL_HEIGHT);
                ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
                    ui.set_min_size(size);
                    label(ui).on_hover_text(field.help);
                });
                controls(ui, &name)
            });
            self.mark(ui, field.path, field.label);
            row.inner
        });
        row.inner
    }

    /// A row whose label is a check box. The controls are told whether it is ticked.
    pub(crate) fn switched_row(
        &self,
        ui: &mut Ui,
        field: &Field,
        on: &mut bool,
        controls: impl FnOnce(&mut Ui, &str, bool),
    ) {
        let was_on = *on;
        let name = self.name(&format!("Use {}", field.label));
        let label = |ui: &mut Ui| {
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Wrap);
            ui.checkbox(on, field.label).accessible_name(name)
        };
        self.row_with(ui, field, label, |ui, name| controls(ui, name, was_on));
    }

    pub(crate) fn number<N: Numeric>(&self, ui: &mut Ui, field: Field, value: &mut N) {
        self.row(ui, &field, |ui, name| field.number(ui, name, value));
    }

    /// A value that may be left out. `unset` says what holds then; `initial` is what ticking gives.
    pub(crate) fn optional<T: Editable>(
        &self,
        ui: &mut Ui,
        field: Field,
        value: &mut Option<T>,
        initial: T,
        unset: &str,
    ) {
        let mut on = value.is_some();
        let mut refusal = None;
        self.switched_row(ui, &field, &mut on, |ui, name, _| match value {
            Some(value) => refusal = value.edit(ui, &field, name),
            None => drop(ui.add(Label::new(RichText::new(unset).weak()).truncate())),
        });
        show_refusal(ui, refusal);
        if on != value.is_some() {
            *value = on.then_some(initial);
        }
    }

    /// A date or a pair of bounds.
    pub(crate) fn value(&self, ui: &mut Ui, field: Field, value: &mut impl Editable) {
        let refusal = self.row(ui, &field, |ui, name| value.edit(ui, &field, name));
        show_refusal(ui, refusal);
    }

    pub(crate) fn switch(&self, ui: &mut Ui, field: Field, on: &mut bool) {
        ui.checkbox(on, field.label)
            .accessible_name(self.name(field.label))
            .on_hover_text(field.help);
    }

    /// A drop-down list. Returns the index that the user picked on this frame.
    pub(crate) fn pick<'l>(
        &self,
        ui: &mut Ui,
        field: Field,
        current: &str,
        labels: impl IntoIterator<Item = &'l str>,
    ) -> Option<usize> {
        self.row(ui, &field, |ui, name| {
            drop_down(ui, name, field.help, ui.available_width(), current, labels)
        })
    }

    pub(crate) fn choice(&self, ui: &mut Ui, field: Field, choice: &mut dyn Choice) {
        if let Some(index) = self.pick(ui, field, choice.label(), choice.labels().iter().copied()) {
            choice.choose(index);
        }
    }

    /// Rows for settings that describe themselves. An idle one is shown only when it is wrong.
    pub(crate) fn settings(&self, ui: &mut Ui, settings: Vec<Setting>) {
        for setting in settings {
            if !setting.applies && setting.complaint().is_none() {
                continue;
            }
            let field = Field::new(setting.field, setting.label, "", setting.help);
            match setting.value {
                Value::Real(value, range) => self.number(ui, field.dragged_in(range), value),
                Value::Count(value, range) => {
                    let range = *range.start() as f64..=*range.end() as f64;
                    self.number(ui, field.dragged_in(range), value);
                }
                Value::Switch(on) => self.switch(ui, field, on),
                Value::Choice(choice) => self.choice(ui, field, choice),
            }
        }
    }

    /// Rows that unfold on demand, and by themselves when a value at one of `paths` is wrong.
    /// `summary` tells what is set while they are folded.
    pub(crate) fn fold(
        &self,
        ui: &mut Ui,
        title: &str,
        summary: &str,
        paths: &[&str],
        rows: impl FnOnce(&mut Ui),
    ) {
        let name = self.name(title);
        let mut state =
            CollapsingState::load_with_default_open(ui.ctx(), ui.make_persistent_id(&name), false);
        let icon = if state.is_open() {
            Icon::Down
        } else {
            Icon::Right
        };
        let summary = text::shortened(if state.is_open() { "" } else { summary }, SUMMARY_LETTERS);
        let summary = RichText::new(summary).small().weak();
        let header = Button::new((icon.atom(Some(palette(ui).weak)), title))
            .right_text(summary)
            .truncate()
            .frame(false)
            .min_size(vec2(ui.available_width(), 18.0));
        if ui.add(header).accessible_name(name).clicked() {
            state.toggle(ui);
        }
        if paths.iter().any(|path| self.has_fault(path)) {
            state.set_open(true);
        }
        state.show_body_unindented(ui, rows);
    }

    /// The title of a group of rows.
    pub(crate) fn heading(ui: &mut Ui, title: &str) {
        ui.add_space(6.0);
        ui.label(theme::bold(title));
    }
}

fn show_refusal(ui: &mut Ui, refusal: Option<String>) {
    if let Some(refusal) = refusal {
        complaint(ui, text::sentence(refusal));
    }
}

impl Field<'_> {
    /// The number's box, followed by its unit.
    pub(crate) fn number<N: Numeric>(&self, ui: &mut Ui, name: &str, value: &mut N) {
        self.bare_number(ui, name, NUMBER_WIDTH, value);
        ui.weak(self.unit);
    }

    fn bare_number<N: Numeric>(&self, ui: &mut Ui, name: &str, width: f32, value: &mut N) {
        number_edit(ui, width, value, self.drag_range.clone())
            .accessible_name(name)
            .on_hover_text(self.help);
    }
}

/// A value with controls of its own kind.
pub(crate) trait Editable {
    /// Returns why typed text was refused, if it was.
    fn edit(&mut self, ui: &mut Ui, field: &Field, name: &str) -> Option<String>;
}

impl Editable for f64 {
    fn edit(&mut self, ui: &mut Ui, field: &Field, name: &str) -> Option<String> {
        field.number(ui, name, self);
        None
    }
}

impl Editable for usize {
    fn edit(&mut self, ui: &mut Ui, field: &Field, name: &str) -> Option<String> {
        field.number(ui, name, self);
        None
    }
}

impl Editable for u32 {
    fn edit(&mut self, ui: &mut Ui, field: &Field, name: &str) -> Option<String> {
        field.number(ui, name, self);
        None
    }
}

/// A resonance.
impl Editable for (u32, u32) {
    fn edit(&mut self, ui: &mut Ui, field: &Field, name: &str) -> Option<String> {
        ui.spacing_mut().item_spacing.x = 4.0;
        field.bare_number(ui, &format!("{name}, planet"), BOUND_WIDTH, &mut self.0);
        ui.weak(":");
        field.bare_number(ui, &format!("{name}, spacecraft"), BOUND_WIDTH, &mut self.1);
        None
    }
}

impl Editable for (f64, f64) {
    fn edit(&mut self, ui: &mut Ui, field: &Field, name: &str) -> Option<String> {
        ui.spacing_mut().item_spacing.x = 4.0;
        // Room for five digits.
        ui.spacing_mut().button_padding.x = 3.0;
        field.bare_number(ui, &format!("{name}, least"), BOUND_WIDTH, &mut self.0);
        ui.weak("to");
        field.bare_number(ui, &format!("{name}, most"), BOUND_WIDTH, &mut self.1);
        ui.weak(field.unit);
        None
    }
}

impl Editable for Epoch {
    fn edit(&mut self, ui: &mut Ui, field: &Field, name: &str) -> Option<String> {
        let has_time = self.exact_text().len() > "1977-08-20".len();
        let width = if has_time {
            ui.available_width()
        } else {
            DATE_WIDTH
        };
        let refusal = date_edit(ui, name, field.help, width, self);
        if !has_time {
            ui.weak(field.unit);
        }
        refusal
    }
}

/// A number that can be dragged or typed. It is always finite, and never rounded by being shown.
pub(crate) fn number_edit<N: Numeric>(
    ui: &mut Ui,
    width: f32,
    value: &mut N,
    drag_range: RangeInclusive<f64>,
) -> Response {
    let least_step = if N::INTEGRAL { 0.05 } else { 0.001 };
    let speed = (value.to_f64().abs() / 200.0).clamp(least_step, 1e9);
    let mut edited = *value;
    let control = DragValue::new(&mut edited)
        .speed(if speed.is_finite() { speed } else { least_step })
        .clamp_existing_to_range(false)
        .custom_formatter(|number, _| number_text(number))
        .custom_parser(parse_number)
        .min_size(vec2(width, CONTROL_HEIGHT));
    let response = ui.add(control);
    if response.dragged() {
        edited = N::from_f64(
            edited
                .to_f64()
                .clamp(*drag_range.start(), *drag_range.end()),
        );
    }
    // Leaving the field reads its text back, which has fewer digits than the value.
    if number_text(edited.to_f64()) != number_text(value.to_f64()) {
        *value = edited;
    }
    response
}

fn number_text(number: f64) -> String {
    let whole = number.fract() == 0.0 && number.abs() < 1e16;
    let rounded = format!("{number:.6e}").parse().unwrap_or(number);
    match number.abs() {
        _ if whole => format!("{number}"),
        1e-4..1e9 => format!("{rounded}"),
        _ => format!("{rounded:e}"),
    }
}

/// Takes spaces between thousands, and a decimal comma unless it could be setting thousands apart.
pub(crate) fn parse_number(typed: &str) -> Option<f64> {
    let mut plain: String = typed.replace('−', "-").split_whitespace().collect();
    if let Some((whole, decimals)) = plain.split_once(',')
        && (decimals.len() != 3 || whole == "0")
    {
        plain = format!("{whole}.{decimals}");
    }
    plain.parse().ok().filter(|number: &f64| number.is_finite())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_read_as_people_type_them_unless_ambiguous() {
        assert_eq!(parse_number(" 80 230 "), Some(80_230.0));
        assert_eq!(parse_number("−0,125e1"), Some(-1.25));
        assert_eq!(parse_number("0,001"), Some(0.001));
        assert_eq!(parse_number("18,1"), Some(18.1));
        for refused in ["80,230", "NaN", "inf", "1e999", ""] {
            assert_eq!(parse_number(refused), None, "{refused}");
        }
    }

    #[test]
    fn numbers_are_shown_briefly() {
        let shown = [0.1 + 0.2, 1e-8, 123_456_789.0].map(number_text);
        assert_eq!(shown, ["0.3", "1e-8", "123456789"]);
    }
}
