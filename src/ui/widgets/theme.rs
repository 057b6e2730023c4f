//! Colours, type and spacing.

use egui::{Color32, CornerRadius, FontId, Stroke, TextStyle, vec2};

pub const ACCENT: Color32 = Color32::from_rgb(240, 170, 70);
pub const PANEL: Color32 = Color32::from_rgb(28, 30, 35);
pub const CARD: Color32 = Color32::from_rgb(38, 41, 48);
pub const TEXT: Color32 = Color32::from_rgb(214, 217, 223);
pub const FAINT: Color32 = Color32::from_rgb(146, 152, 163);
pub const ALARM: Color32 = Color32::from_rgb(255, 125, 115);
pub const BLUE: Color32 = Color32::from_rgb(100, 180, 245);
pub const YELLOW: Color32 = Color32::from_rgb(255, 235, 90);
pub const GREEN: Color32 = Color32::from_rgb(115, 225, 140);

/// The colours of the UV overlay.
pub const SEAM: Color32 = Color32::from_rgb(70, 255, 170);
pub const OVERLAP: Color32 = Color32::from_rgb(255, 80, 90);
pub const FLIPPED: Color32 = Color32::from_rgb(90, 150, 255);

pub fn apply_theme(context: &egui::Context) {
    context.set_theme(egui::Theme::Dark);
    context.style_mut_of(egui::Theme::Dark, |style| {
        style.text_styles.insert(TextStyle::Heading, FontId::proportional(17.0));
        style.text_styles.insert(TextStyle::Small, FontId::proportional(11.5));
        style.text_styles.insert(TextStyle::Monospace, FontId::monospace(11.5));
        style.spacing.item_spacing = vec2(6.0, 5.0);
        style.spacing.button_padding = vec2(7.0, 3.0);
        style.spacing.interact_size.y = 20.0;
        style.spacing.slider_rail_height = 4.0;
        style.spacing.combo_height = 640.0;
        style.spacing.tooltip_width = 340.0;
        style.interaction.selectable_labels = false;
        style.interaction.tooltip_delay = 0.35;

        let visuals = &mut style.visuals;
        visuals.panel_fill = PANEL;
        visuals.window_fill = CARD;
        visuals.extreme_bg_color = Color32::from_rgb(19, 20, 24);
        visuals.weak_text_color = Some(FAINT);
        visuals.selection.bg_fill = Color32::from_rgb(140, 96, 36);
        visuals.selection.stroke = Stroke::new(1.0, Color32::WHITE);
        visuals.slider_trailing_fill = true;
        visuals.indent_has_left_vline = false;
        let widgets = &mut visuals.widgets;
        widgets.noninteractive.bg_stroke.color = Color32::from_rgb(52, 56, 65);
        (widgets.noninteractive.fg_stroke.color, widgets.inactive.fg_stroke.color) = (TEXT, TEXT);
        for (state, grey) in [
            (&mut widgets.inactive, 52),
            (&mut widgets.hovered, 68),
            (&mut widgets.active, 80),
            (&mut widgets.open, 60),
        ] {
            let fill = Color32::from_rgb(grey, grey + 4, grey + 13);
            state.bg_fill = fill;
            state.weak_bg_fill = fill;
            state.corner_radius = CornerRadius::same(4);
        }
    });
}
