//! A control for each kind of value.

use egui::{Align2, Button, Color32, ComboBox, DragValue, FontId, Rect, Response, Slider, SliderClamping, Ui, vec2};
use indexmap::IndexMap;
use toml::Value;

use super::keyboard::follow_focus;
use super::theme::TEXT;
use crate::asset::{Image, PackedFormat};
use crate::library::builtin_names;
use crate::scene::{ApiNames, AssetKind, Choices, Control, Key, Kind, Map, Setting, Source, api_names, as_number};

const NUMBER_WIDTH: f32 = 52.0;
/// The width of a combo box that its text cannot use.
pub const COMBO_MARGINS: f32 = 36.0;

pub enum Edit {
    Value(Value),
    Browse { folder: bool },
}

/// Turns a scene file's name into a label: `pixel-art` becomes "Pixel art".
pub fn spoken(name: &str) -> String {
    const SPELLINGS: [&str; 13] = [
        "PBR",
        "EWA",
        "PCF",
        "LOD",
        "sRGB",
        "RGB",
        "RGBA",
        "HEALPix",
        "OpenGL",
        "DirectX",
        "Blinn-Phong",
        "Two-part",
        "Catmull-Rom",
    ];
    if let Some(spelling) = SPELLINGS.iter().find(|spelling| spelling.eq_ignore_ascii_case(name)) {
        return (*spelling).into();
    }
    if name.parse::<PackedFormat>().is_ok() {
        return name.to_uppercase();
    }
    let name = name.replace("color", "colour");
    let mut letters = name.chars().map(|letter| if letter == '-' { ' ' } else { letter });
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// A line for each API that has a name for a key, for its value, or for both.
pub fn names_in_apis(ui: &mut Ui, key: Option<ApiNames>, value: Option<ApiNames>) {
    let mut lines: IndexMap<&str, Vec<&str>> = IndexMap::new();
    for (api, name) in key.into_iter().chain(value).flat_map(ApiNames::each) {
        lines.entry(api).or_default().push(name);
    }
    for (api, names) in lines {
        ui.monospace(format!("{api}: {}", names.join(" = ")));
    }
}

/// The entries of a key's list, each with its tooltip. Returns the one that was clicked.
pub fn list_choices(
    ui: &mut Ui,
    path: &str,
    choices: &Choices,
    current: &str,
    why_not_choice: &dyn Fn(&str) -> Option<&'static str>,
) -> Option<&'static str> {
    ui.spacing_mut().item_spacing.y = 1.0;
    let mut chosen = None;
    for (name, help) in choices.names.iter().zip(choices.help) {
        let why_not = why_not_choice(name);
        let entry = ui.add_enabled(why_not.is_none(), Button::selectable(*name == current, spoken(name)));
        let explain = |ui: &mut Ui| {
            ui.label(help.trim().replace('`', ""));
            names_in_apis(ui, None, api_names(path, Some(name)));
        };
        if entry.on_hover_ui(explain).on_disabled_hover_text(why_not.unwrap_or_default()).clicked() {
            chosen = Some(*name);
        }
    }
    follow_focus(ui);
    chosen
}

pub struct Editor<'a> {
    pub key: &'static Key,
    pub path: &'a str,
    /// The map whose image the key holds, if it does.
    pub map: Option<Map>,
    /// For a key that holds a name from a file, the names that the file has.
    pub names: Option<&'a [String]>,
    /// Gives a widget the row's label and tooltip.
    pub decorate: &'a dyn Fn(Response) -> Response,
    pub why_not_choice: &'a dyn Fn(&str) -> Option<&'static str>,
}

impl Editor<'_> {
    /// Shows the control in the remaining width, and returns the user's edit.
    pub fn show(&self, ui: &mut Ui, value: &Value) -> Option<Edit> {
        if let Some(names) = self.names {
            return self.name(ui, names, value.as_str()?).map(|name| Edit::Value(name.into()));
        }
        match self.key.control {
            Control::Picker(kind) => self.picker(ui, kind, value),
            Control::Color => self.color(ui, value).map(Edit::Value),
            Control::Halvings => self.halvings(ui, value.as_integer()?).map(|side| Edit::Value(side.into())),
            Control::Plain | Control::Slider { .. } => {
                self.value(ui, self.key.kind, value, ui.available_width()).map(Edit::Value)
            }
        }
    }

    fn value(&self, ui: &mut Ui, kind: Kind, value: &Value, width: f32) -> Option<Value> {
        match kind {
            Kind::Flag => {
                let mut flag = value.as_bool()?;
                (self.decorate)(ui.add(egui::Checkbox::without_text(&mut flag))).changed().then(|| flag.into())
            }
            Kind::Count | Kind::Number => self.number(ui, kind == Kind::Count, as_number(value)?, width),
            Kind::Choice(choices) => self.choice(ui, choices, value.as_str()?, width).map(Value::from),
            Kind::Tuple(count, item) => {
                let mut items = value.as_array()?.clone();
                let is_nested = matches!(item, Kind::Tuple(..));
                let width = if is_nested { width } else { ((width + 3.0) / count as f32 - 3.0).floor() };
                // The two wrap modes are the only pair of choices, and nothing else tells them apart.
                let axes: &[&str] = if matches!(item, Kind::Choice(_)) { &["s", "t"] } else { &[] };
                let width = width - axes.first().map_or(0.0, |axis| text_width(ui, axis).ceil() + 3.0);
                let mut show_items = |ui: &mut Ui| {
                    ui.spacing_mut().item_spacing.x = 3.0;
                    for (index, old) in items.iter_mut().enumerate() {
                        axes.get(index).into_iter().for_each(|axis| _ = ui.weak(*axis));
                        *old = ui.push_id(index, |ui| self.value(ui, *item, old, width)).inner.unwrap_or(old.clone());
                    }
                };
                if is_nested {
                    ui.vertical(&mut show_items)
                } else {
                    ui.horizontal(&mut show_items)
                };
                Some(Value::Array(items)).filter(|new| new != value)
            }
            Kind::Text | Kind::Source | Kind::List(_) => {
                (self.decorate)(ui.add(egui::Label::new(value.to_string()).wrap()));
                None
            }
        }
    }

    fn number(&self, ui: &mut Ui, is_whole: bool, mut number: f64, width: f32) -> Option<Value> {
        let response = if let Control::Slider { from, to, logarithmic } = self.key.control {
            ui.spacing_mut().slider_width = width - NUMBER_WIDTH - ui.spacing().item_spacing.x;
            ui.spacing_mut().interact_size.x = NUMBER_WIDTH;
            let slider = Slider::new(&mut number, f64::from(from)..=f64::from(to))
                .logarithmic(logarithmic)
                .smallest_positive(0.001);
            // A value that is typed or loaded may lie outside the slider's range, and must not be clamped to it.
            let slider = slider.clamping(SliderClamping::Never).custom_formatter(|number, _| short(number));
            ui.add(if is_whole { slider.step_by(1.0) } else { slider })
        } else {
            ui.spacing_mut().button_padding.x = 2.0;
            let speed = if self.key.name == "rotation" { 0.5 } else { (0.005 * number.abs()).max(0.01) };
            ui.add_sized(
                vec2(width, 20.0),
                DragValue::new(&mut number).speed(speed).custom_formatter(|number, _| short(number)),
            )
        };
        let number = (number as f32).clamp(self.key.limits.0, self.key.limits.1);
        (self.decorate)(response).changed().then(|| if is_whole { number.round() } else { number }.to_value())
    }

    fn choice(&self, ui: &mut Ui, choices: &Choices, current: &str, width: f32) -> Option<&'static str> {
        let mut chosen = None;
        self.combo(ui, spoken(current), width, |ui| {
            chosen = list_choices(ui, self.path, choices, current, self.why_not_choice)
        });
        chosen
    }

    fn name(&self, ui: &mut Ui, names: &[String], current: &str) -> Option<String> {
        let label = |name: &str| if name.is_empty() { "Default".into() } else { name.to_owned() };
        let mut chosen = None;
        self.combo(ui, label(current), ui.available_width(), |ui| {
            let all = [""].into_iter().chain(names.iter().map(String::as_str).filter(|name| !name.is_empty()));
            chosen = all.filter(|name| ui.selectable_label(*name == current, label(name)).clicked()).last();
        });
        chosen.map(String::from)
    }

    fn halvings(&self, ui: &mut Ui, current: i64) -> Option<i64> {
        let name = |side: i64| if side == 0 { "No limit".into() } else { side.to_string() };
        let mut chosen = None;
        let entries = |ui: &mut Ui| {
            ui.spacing_mut().item_spacing.y = 1.0;
            let sides = [0].into_iter().chain((2..=13).rev().map(|power| 1 << power));
            chosen = sides.filter(|side| ui.selectable_label(*side == current, name(*side)).clicked()).last();
        };
        self.combo(ui, name(current), ui.available_width(), entries);
        chosen
    }

    fn combo(&self, ui: &mut Ui, text: String, width: f32, entries: impl FnOnce(&mut Ui)) {
        ui.allocate_ui(vec2(width, 20.0), |ui| {
            (self.decorate)(
                ComboBox::from_id_salt("choice")
                    .selected_text(text)
                    .width(width)
                    .truncate()
                    .height(360.0)
                    .show_ui(ui, entries)
                    .response,
            )
        });
    }

    fn color(&self, ui: &mut Ui, value: &Value) -> Option<Value> {
        ui.spacing_mut().interact_size.x = 72.0;
        let mut channels = Vec::<f32>::from_value(value).ok()?;
        let response = match channels.first_chunk_mut() {
            Some(rgba) => ui.color_edit_button_rgba_unmultiplied(rgba),
            None => ui.color_edit_button_rgb(channels.first_chunk_mut()?),
        };
        (self.decorate)(response).changed().then(|| channels.to_value())
    }

    fn picker(&self, ui: &mut Ui, kind: AssetKind, value: &Value) -> Option<Edit> {
        let current = Source::parse(value.as_str()?);
        let mut edit = None;
        let entries = |ui: &mut Ui| {
            ui.spacing_mut().item_spacing.y = 1.0;
            let builtins = builtin_names(kind, self.map).into_iter().map(|name| Some(Source::builtin(name)));
            for source in (kind != AssetKind::Mesh).then_some(None).into_iter().chain(builtins) {
                let (label, is_current) = (source_name(source.as_ref()), source == current);
                let entry = match source.as_ref().filter(|_| kind == AssetKind::Environment) {
                    Some(sky) => super::sky_entry::show(ui, &sky.short_name(), label, is_current),
                    None => ui.selectable_label(is_current, label),
                };
                if entry.clicked() {
                    edit = Some(Edit::Value(source.to_value()));
                }
            }
            ui.separator();
            let takes_folder = matches!(kind, AssetKind::Material | AssetKind::Environment | AssetKind::Volume);
            for (label, folder, is_offered) in [
                (if kind == AssetKind::Material { "From a zip…" } else { "From a file…" }, false, true),
                ("From a folder…", true, takes_folder),
            ] {
                if is_offered && ui.selectable_label(false, label).clicked() {
                    edit = Some(Edit::Browse { folder });
                }
            }
        };
        let name = elided(ui, &source_name(current.as_ref()), ui.available_width() - COMBO_MARGINS);
        self.combo(ui, name, ui.available_width(), entries);
        edit
    }
}

fn source_name(source: Option<&Source>) -> String {
    match source {
        Some(file) if file.path().is_some() => file.short_name(),
        Some(builtin) => spoken(&builtin.short_name().replace('/', " ")),
        None => "None".into(),
    }
}

pub fn text_width(ui: &Ui, text: &str) -> f32 {
    ui.painter().layout_no_wrap(text.into(), egui::TextStyle::Button.resolve(ui.style()), TEXT).size().x
}

/// A name that fits the width. It loses its middle, since the maps of a material differ at the end.
pub fn elided(ui: &Ui, name: &str, width: f32) -> String {
    if text_width(ui, name) <= width {
        return name.into();
    }
    let letters: Vec<char> = name.chars().collect();
    let keeping = |kept: usize| -> String {
        letters[..kept / 4].iter().chain(&['…']).chain(&letters[letters.len() - (kept - kept / 4)..]).collect()
    };
    let counts: Vec<usize> = (0..letters.len()).collect();
    keeping(counts.partition_point(|kept| text_width(ui, &keeping(*kept)) <= width).saturating_sub(1))
}

/// The last letters of a long name, which is where the maps of a material differ.
pub fn name_end(name: &str, letters: usize) -> String {
    match name.char_indices().rev().nth(letters - 1) {
        Some((start, _)) if start > 1 => format!("…{}", &name[start..]),
        _ => name.into(),
    }
}

/// About three significant digits, with at most four decimals and no trailing zeros.
pub fn short(number: f64) -> String {
    let decimals =
        if number.abs() < 0.1 { 4 } else { 3_usize.saturating_sub(number.abs().log10().max(0.0) as usize + 1) };
    let text = format!("{:.*}", decimals.max(1), number + 0.0);
    text.trim_end_matches('0').trim_end_matches('.').into()
}

/// A label on a dark card, over the picture in `rect`.
pub fn tag(ui: &Ui, rect: Rect, at: egui::Pos2, anchor: Align2, text: String) -> Rect {
    let painter = ui.painter_at(rect);
    let galley = painter.layout(text, FontId::proportional(12.5), TEXT, (rect.width() - 30.0).max(60.0));
    let card = anchor.anchor_size(at, galley.size() + vec2(14.0, 8.0));
    painter.rect_filled(card, 5.0, Color32::from_black_alpha(220));
    painter.galley(card.min + vec2(7.0, 4.0), galley, TEXT);
    card
}

/// An image as egui takes it: opaque, with the top row first.
pub fn color_image(image: Image) -> egui::ColorImage {
    egui::ColorImage::from_rgb(image.size.to_array().map(|side| side as usize), &image.flipped().rgb_bytes())
}
