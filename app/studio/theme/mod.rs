//! All colours, spacing and type, in light and dark.

mod fonts;

pub(crate) mod sizes;

use egui::{Context, CornerRadius, FontFamily, FontId, Margin, Shadow, Stroke, Style, TextStyle, Theme, Ui, vec2};
pub(crate) use egui_phosphor::regular as icons;
pub(crate) use fonts::Fallbacks;

use crate::figure::lettering::Face;
use crate::figure::palette;
pub(crate) use crate::figure::palette::{Palette, Tint};

/// Between things that belong together.
pub(crate) const GAP: f32 = 8.0;
/// Between groups, and around a pane's content.
pub(crate) const PADDING: f32 = 16.0;
/// The height of a control or a row.
pub(crate) const ROW: f32 = 26.0;
/// The height of a tab bar or a list's header.
pub(crate) const BAR: f32 = 36.0;
pub(crate) const WIDEST_FIELD: f32 = 360.0;
pub(crate) const RADIUS: u8 = 4;

pub(crate) const SMALL: FontId = FontId::proportional(11.5);
/// Explanations, counts and the state of things.
pub(crate) const NOTE: FontId = FontId::proportional(12.0);
pub(crate) const BODY: FontId = FontId::proportional(13.0);
/// Of a panel, or of a pane that is empty.
pub(crate) const SUBTITLE: FontId = FontId::proportional(14.0);
pub(crate) const TITLE: FontId = FontId::proportional(15.0);
/// The headings of Markdown, from the first level. The last serves all deeper ones.
pub(crate) const HEADINGS: [FontId; 3] = [FontId::proportional(18.0), TITLE, FontId::proportional(13.5)];
pub(crate) const PROGRAM_NAME: FontId = FontId::proportional(30.0);
/// Code in a field or a sentence.
pub(crate) const INLINE_CODE: FontId = FontId::monospace(12.5);
pub(crate) const CARD_ICON: FontId = FontId::proportional(20.0);
pub(crate) const CODE: FontId = FontId::monospace(13.0);
pub(crate) const ICON: FontId = FontId::proportional(15.0);
pub(crate) const LARGE_ICON: FontId = FontId::proportional(30.0);

/// The typeface of code, at the size of `font`.
pub(crate) const fn code(font: &FontId) -> FontId {
    FontId::monospace(font.size)
}

pub(crate) fn bold(font: FontId) -> FontId {
    FontId::new(font.size, FontFamily::Name(fonts::BOLD.into()))
}

/// The font of a sketch's text.
pub(crate) fn font_of(face: Face, size: f32) -> FontId {
    match face {
        Face::Regular | Face::Icons => FontId::proportional(size),
        Face::Bold => bold(FontId::proportional(size)),
        Face::SolidIcons => FontId::new(size, FontFamily::Name(fonts::SOLID_ICONS.into())),
    }
}

pub(crate) fn palette(ui: &Ui) -> &'static Palette {
    if ui.visuals().dark_mode { &palette::DARK } else { &palette::LIGHT }
}

/// Takes effect from the next frame.
pub(crate) fn install(context: &Context) {
    context.set_fonts(fonts::built_in());
    context.style_mut_of(Theme::Light, |style| apply(style, &palette::LIGHT));
    context.style_mut_of(Theme::Dark, |style| apply(style, &palette::DARK));
}

pub(crate) fn is_installed(context: &Context) -> bool {
    context.fonts(|fonts| fonts.definitions().families.contains_key(&bold(BODY).family))
}

fn apply(style: &mut Style, palette: &Palette) {
    style.text_styles = [
        (TextStyle::Small, SMALL),
        (TextStyle::Body, BODY),
        (TextStyle::Button, BODY),
        (TextStyle::Monospace, INLINE_CODE),
        (TextStyle::Heading, FontId::proportional(19.0)),
    ]
    .into();
    style.interaction.tooltip_delay = 0.35;
    style.interaction.selectable_labels = false;

    let spacing = &mut style.spacing;
    spacing.item_spacing = vec2(GAP, 6.0);
    spacing.button_padding = vec2(10.0, 4.0);
    spacing.interact_size = vec2(ROW, ROW);
    spacing.window_margin = Margin::same(20);
    spacing.menu_margin = Margin::same(6);
    spacing.combo_height = 320.0;
    spacing.tooltip_width = 420.0;
    spacing.scroll = egui::style::ScrollStyle::thin();
    (spacing.scroll.foreground_color, spacing.scroll.dormant_handle_opacity) = (true, 0.3);
    (spacing.scroll.active_handle_opacity, spacing.scroll.interact_handle_opacity) = (0.35, 0.55);
    (spacing.icon_width, spacing.icon_spacing) = (16.0, 6.0);

    let visuals = &mut style.visuals;
    (visuals.panel_fill, visuals.window_fill) = (palette.surface, palette.surface);
    (visuals.faint_bg_color, visuals.code_bg_color, visuals.extreme_bg_color) =
        (palette.raised, palette.hovered, palette.field);
    (visuals.warn_fg_color, visuals.error_fg_color, visuals.hyperlink_color) =
        (palette.amber, palette.red, palette.blue);
    visuals.weak_text_color = Some(palette.weak_text);
    visuals.selection.bg_fill = palette.selection;
    visuals.selection.stroke = Stroke::new(1.0, palette.blue);
    visuals.window_stroke = Stroke::new(1.0, palette.outline);
    (visuals.window_corner_radius, visuals.menu_corner_radius) = (CornerRadius::same(10), CornerRadius::same(7));
    let shadow = egui::Color32::from_black_alpha(if visuals.dark_mode { 110 } else { 30 });
    visuals.popup_shadow = Shadow { offset: [0, 4], blur: 14, spread: 0, color: shadow };
    visuals.window_shadow = Shadow { offset: [0, 8], blur: 28, spread: 0, color: shadow };
    // A blinking cursor would keep an idle window drawing.
    visuals.text_cursor.blink = false;
    visuals.text_cursor.stroke = Stroke::new(1.5, palette.strong_text);

    let widgets = &mut visuals.widgets;
    for (state, fill, outline, text) in [
        (&mut widgets.noninteractive, palette.surface, palette.border, palette.text),
        (&mut widgets.inactive, palette.raised, palette.outline, palette.text),
        (&mut widgets.hovered, palette.hovered, palette.weak_text, palette.strong_text),
        (&mut widgets.active, palette.hovered, palette.blue, palette.strong_text),
        (&mut widgets.open, palette.hovered, palette.outline, palette.strong_text),
    ] {
        (state.weak_bg_fill, state.bg_fill) = (fill, palette.hovered);
        (state.bg_stroke, state.fg_stroke) = (Stroke::new(1.0, outline), Stroke::new(1.2, text));
        (state.corner_radius, state.expansion) = (CornerRadius::same(RADIUS), 0.0);
    }
}
