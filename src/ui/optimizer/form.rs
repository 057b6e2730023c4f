//! The form that asks for an optimisation.

use egui::{Button, DragValue, Grid, Response, Ui};
use glam::{UVec2, uvec2};
use indexmap::IndexMap;

use crate::advice::Tolerance;
use crate::diff::Viewing;
use crate::export::Codec;
use crate::optimize::{Budget, CurvePoint, Format, Pin, Request};
use crate::scene::{Camera, Choice};
use crate::ui::widgets::controls::short;
use crate::ui::widgets::patch;

#[derive(Clone, Copy, PartialEq)]
enum Aim {
    Error,
    Download,
    Memory,
}

/// What the user has decided for an image.
#[derive(Clone, Copy, PartialEq)]
pub enum Pinned {
    Original,
    Lossless,
    Side(u32),
}

pub struct Form {
    format: Format,
    aim: Aim,
    max_patch: f64,
    keeps_grain: bool,
    kilobytes: f64,
    mebibytes: f64,
    size: UVec2,
    zoom: f32,
    /// By the images' names.
    pub pins: IndexMap<String, Pinned>,
}

impl Default for Form {
    fn default() -> Self {
        Self {
            format: Format::default(),
            aim: Aim::Error,
            max_patch: Tolerance::of_mean(Tolerance::DEFAULT_MEAN).patch,
            keeps_grain: true,
            kilobytes: 1000.0,
            mebibytes: 16.0,
            size: uvec2(1280, 720),
            zoom: 1.0,
            pins: IndexMap::new(),
        }
    }
}

fn row(ui: &mut Ui, name: &str, help: &str, controls: impl FnOnce(&mut Ui)) {
    ui.label(name).on_hover_text(help);
    ui.horizontal(controls);
    ui.end_row();
}

/// It is dragged by a share of its value, since that may be of any size.
fn number(ui: &mut Ui, value: &mut f64, range: std::ops::RangeInclusive<f64>, unit: &str) -> Response {
    let speed = *value / 200.0;
    ui.add(DragValue::new(value).range(range).speed(speed).suffix(unit).custom_formatter(|number, _| short(number)))
}

impl Form {
    pub fn show(&mut self, ui: &mut Ui) {
        Grid::new("optimize").spacing([8.0, 4.0]).show(ui, |ui| {
            ui.spacing_mut().item_spacing.x = 3.0;
            row(ui, "Format", "Which codecs the images may have.", |ui| self.formats(ui));
            row(ui, "Limit", "The smallest file within an error, or the best one within a budget.", |ui| {
                ui.selectable_value(&mut self.aim, Aim::Error, "Error");
                ui.selectable_value(&mut self.aim, Aim::Download, "Download");
                ui.selectable_value(&mut self.aim, Aim::Memory, "Memory");
            });
            let (name, help, value, range, unit) = match self.aim {
                Aim::Error => ("Worst patch", patch::SCALE, &mut self.max_patch, 0.0..=1.0, ""),
                Aim::Download => {
                    ("File size", "The most that the whole GLB may be.", &mut self.kilobytes, 1.0..=4e6, " kB")
                }
                Aim::Memory => (
                    "GPU memory",
                    "The most that an engine may hold for the images.",
                    &mut self.mebibytes,
                    0.01..=65536.0,
                    " MiB",
                ),
            };
            row(ui, name, help, |ui| {
                number(ui, value, range, unit).accessible_name(name).on_hover_text(help);
                if self.aim == Aim::Error {
                    ui.checkbox(&mut self.keeps_grain, "Keep grain")
                        .on_hover_text("Also keeps the fine grain of wood or cloth, which FLIP underrates.");
                }
            });
            row(ui, "On screen", "The size in pixels of the viewer, which the model fills.", |ui| {
                ui.add(DragValue::new(&mut self.size.x).range(16..=4096)).accessible_name("Viewer's width");
                ui.label("×");
                ui.add(DragValue::new(&mut self.size.y).range(16..=4096)).accessible_name("Viewer's height");
            });
            row(ui, "Zoom", "How many times larger than that the model can be made.", |ui| {
                let zoom = DragValue::new(&mut self.zoom)
                    .range(1.0..=Viewing::MOST_ZOOM)
                    .speed(0.02)
                    .max_decimals(1)
                    .suffix("×");
                ui.add(zoom).accessible_name("Closest zoom");
            });
        });
    }

    fn formats(&mut self, ui: &mut Ui) {
        for (&format, title) in Format::ALL.iter().zip(["JPEG", "WebP", "KTX2"]) {
            let why_not = format.why_not_built();
            let button = ui.add_enabled(why_not.is_none(), Button::selectable(self.format == format, title));
            if button.on_hover_text(format.help()).on_disabled_hover_text(why_not.unwrap_or_default()).clicked() {
                self.format = format;
            }
        }
    }

    pub fn command(&self) -> &'static str {
        if self.aim == Aim::Error { "Find the smallest" } else { "Find the best" }
    }

    /// Makes a point of the curve the budget.
    pub fn aim_at(&mut self, point: &CurvePoint, is_memory: bool) {
        // Rounded up, so that the point itself fits.
        if is_memory {
            (self.aim, self.mebibytes) = (Aim::Memory, (point.memory_bytes as f64 / 10485.76).ceil().max(1.0) / 100.0);
        } else {
            (self.aim, self.kilobytes) = (Aim::Download, (point.bytes as f64 / 1e3).ceil() + 1.0);
        }
    }

    pub fn request(&self, saved: &IndexMap<String, Camera>) -> Request {
        let pin = |(image, pinned): (&String, &Pinned)| {
            let pin = Pin { image: image.clone(), ..Pin::default() };
            match *pinned {
                Pinned::Original => Pin { keeps: true, ..pin },
                Pinned::Lossless if self.format == Format::Webp => Pin { codec: Some(Codec::WebpLossless), ..pin },
                Pinned::Lossless => Pin { codec: Some(Codec::Png), ..pin },
                Pinned::Side(side) => Pin { side: Some(side), ..pin },
            }
        };
        let (tolerance, budget) = match self.aim {
            Aim::Error => (Some(Tolerance::of_patch(self.max_patch)), None),
            Aim::Download => (None, Some(Budget::Download((self.kilobytes * 1e3) as usize))),
            Aim::Memory => (None, Some(Budget::of_mebibytes(self.mebibytes))),
        };
        let viewing = Viewing { size: self.size, zoom: self.zoom, sides: Viewing::SIDES, saved: saved.clone() };
        Request {
            format: self.format,
            tolerance,
            budget,
            keeps_grain: self.keeps_grain,
            viewing,
            pins: self.pins.iter().map(pin).collect(),
        }
    }
}
