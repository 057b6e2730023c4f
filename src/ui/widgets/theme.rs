//! Colours, type and spacing, in a dark and a light theme.

use egui::epaint::text::VariationCoords;
use egui::{
    Color32, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, FontTweak, RichText, Stroke, Style,
    TextStyle, Theme, Ui, vec2,
};

// What is drawn over a picture or a texture has the same colours in both themes.
pub const ACCENT: Color32 = Color32::from_rgb(240, 170, 70);
pub const TEXT: Color32 = Color32::from_rgb(218, 221, 227);
pub const ALARM: Color32 = Color32::from_rgb(255, 125, 115);
pub const BLUE: Color32 = Color32::from_rgb(100, 180, 245);
pub const YELLOW: Color32 = Color32::from_rgb(255, 235, 90);
pub const GREEN: Color32 = Color32::from_rgb(115, 225, 140);
/// The colours of the UV overlay.
pub const SEAM: Color32 = Color32::from_rgb(70, 255, 170);
pub const OVERLAP: Color32 = Color32::from_rgb(255, 80, 90);
pub const FLIPPED: Color32 = Color32::from_rgb(90, 150, 255);

const SEMIBOLD: &str = "semibold";
const MATH: &str = "Noto Sans Math";

/// The colours of the panels.
pub struct Palette {
    pub panel: Color32,
    pub card: Color32,
    /// Text fields and plots.
    pub well: Color32,
    pub line: Color32,
    pub text: Color32,
    pub strong: Color32,
    pub faint: Color32,
    pub accent: Color32,
    pub alarm: Color32,
    selection: Color32,
    /// A button at rest, hovered and pressed.
    buttons: [Color32; 3],
}

pub const DARK: Palette = Palette {
    panel: Color32::from_rgb(28, 30, 35),
    card: Color32::from_rgb(38, 41, 48),
    well: Color32::from_rgb(19, 20, 24),
    line: Color32::from_rgb(52, 56, 65),
    text: TEXT,
    strong: Color32::from_rgb(248, 249, 251),
    faint: Color32::from_rgb(150, 156, 167),
    accent: ACCENT,
    alarm: ALARM,
    selection: Color32::from_rgb(116, 80, 32),
    buttons: [Color32::from_rgb(50, 54, 63), Color32::from_rgb(66, 70, 80), Color32::from_rgb(80, 84, 93)],
};

pub const LIGHT: Palette = Palette {
    panel: Color32::from_rgb(248, 247, 244),
    card: Color32::from_rgb(238, 236, 231),
    well: Color32::WHITE,
    line: Color32::from_rgb(210, 207, 200),
    text: Color32::from_rgb(36, 38, 44),
    strong: Color32::from_rgb(8, 9, 12),
    faint: Color32::from_rgb(92, 96, 105),
    accent: Color32::from_rgb(154, 84, 0),
    alarm: Color32::from_rgb(184, 36, 28),
    selection: Color32::from_rgb(250, 208, 140),
    buttons: [Color32::from_rgb(225, 222, 215), Color32::from_rgb(212, 208, 200), Color32::from_rgb(198, 194, 185)],
};

pub fn palette(ui: &Ui) -> &'static Palette {
    if ui.visuals().dark_mode { &DARK } else { &LIGHT }
}

/// One of the bright colours above, darkened if it is to be read on a light panel.
pub fn on_panel(ui: &Ui, color: Color32) -> Color32 {
    if ui.visuals().dark_mode { color } else { color.lerp_to_gamma(Color32::BLACK, 0.5) }
}

pub fn semibold(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name(SEMIBOLD.into()))
}

/// The heading of a group of controls.
pub fn subheading(text: impl Into<String>) -> RichText {
    RichText::new(text).font(semibold(12.5)).strong()
}

/// Inter at two weights. Noto Sans Math supplies the signs that it lacks, and egui's own fonts the code and any other letter.
fn fonts() -> FontDefinitions {
    let mut fonts = FontDefinitions::default();
    let mut fallbacks = fonts.families.get(&FontFamily::Proportional).cloned().unwrap_or_default();
    fonts.font_data.insert(MATH.into(), FontData::from_static(damascene_fonts_symbols::NOTO_SANS_MATH_REGULAR).into());
    fallbacks.push(MATH.into());
    fonts.families.entry(FontFamily::Monospace).or_default().push(MATH.into());
    for (family, weight) in [(FontFamily::Proportional, 400.0), (semibold(1.0).family, 600.0)] {
        let name = format!("Inter {weight}");
        let tweak = FontTweak { coords: VariationCoords::new([(b"wght", weight)]), ..FontTweak::default() };
        let data = FontData::from_static(damascene_fonts_inter::INTER_VARIABLE).tweak(tweak);
        fonts.font_data.insert(name.clone(), data.into());
        fonts.families.insert(family, [name].into_iter().chain(fallbacks.clone()).collect());
    }
    fonts
}

pub fn apply_theme(context: &egui::Context) {
    context.set_fonts(fonts());
    context.set_theme(Theme::Dark);
    context.style_mut_of(Theme::Dark, |style| dress(style, &DARK));
    context.style_mut_of(Theme::Light, |style| dress(style, &LIGHT));
}

fn dress(style: &mut Style, palette: &Palette) {
    style.text_styles.extend([
        (TextStyle::Heading, semibold(16.0)),
        (TextStyle::Body, FontId::proportional(12.5)),
        (TextStyle::Button, FontId::proportional(12.5)),
        (TextStyle::Small, FontId::proportional(11.0)),
        (TextStyle::Monospace, FontId::monospace(11.5)),
    ]);
    style.spacing.item_spacing = vec2(6.0, 5.0);
    style.spacing.button_padding = vec2(7.0, 3.0);
    style.spacing.interact_size.y = 20.0;
    style.spacing.slider_rail_height = 4.0;
    style.spacing.combo_height = 640.0;
    style.spacing.tooltip_width = 340.0;
    style.interaction.selectable_labels = false;
    style.interaction.tooltip_delay = 0.35;
    // A scroll bar that stays in view shows that there is more.
    let scroll = &mut style.spacing.scroll;
    (scroll.floating_width, scroll.bar_width, scroll.dormant_handle_opacity) = (3.0, 7.0, 0.35);

    let visuals = &mut style.visuals;
    visuals.panel_fill = palette.panel;
    visuals.window_fill = palette.card;
    visuals.window_stroke.color = palette.line;
    visuals.extreme_bg_color = palette.well;
    visuals.faint_bg_color = palette.panel.lerp_to_gamma(palette.card, 0.6);
    visuals.weak_text_color = Some(palette.faint);
    visuals.hyperlink_color = palette.accent;
    visuals.selection.bg_fill = palette.selection;
    visuals.selection.stroke = Stroke::new(1.0, palette.strong);
    visuals.slider_trailing_fill = true;
    visuals.indent_has_left_vline = false;
    let widgets = &mut visuals.widgets;
    widgets.noninteractive.bg_stroke.color = palette.line;
    widgets.noninteractive.fg_stroke.color = palette.text;
    let [resting, hovered, pressed] = palette.buttons;
    for (state, fill, ink) in [
        (&mut widgets.inactive, resting, palette.text),
        (&mut widgets.hovered, hovered, palette.strong),
        (&mut widgets.active, pressed, palette.strong),
        (&mut widgets.open, hovered, palette.strong),
    ] {
        (state.bg_fill, state.weak_bg_fill, state.fg_stroke.color) = (fill, fill, ink);
        (state.corner_radius, state.bg_stroke) = (CornerRadius::same(4), Stroke::NONE);
    }
}
