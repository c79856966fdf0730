//! How each kind of shape is drawn.

use std::sync::Arc;

use ecolor::Color32;
use egui_phosphor::fill as icons;
use emath::{Align, Pos2, Rect, vec2};

use super::View;
use crate::figure::colour_scale::ink_on;
use crate::figure::lettering::Face;
use crate::figure::sketch::{Font, Mark, Pixels, Sketch};
use crate::results::recording::shapes::channel::{HEADING, HEIGHT, OPACITY, RED, SIZE, WIDTH, X, Y};
use crate::results::recording::shapes::{Content, Pose, Style, placed};

/// In points, whatever the zoom.
const LABEL: f32 = 12.0;
const HAIRLINE: f32 = 1.5;
const LABEL_INK: Color32 = Color32::from_gray(30);

pub(super) fn icon(shape: &str) -> Option<&'static str> {
    Some(match shape {
        "person" => icons::PERSON,
        "car" => icons::CAR_PROFILE,
        "box" => icons::PACKAGE,
        "tree" => icons::TREE,
        "house" => icons::HOUSE,
        "bed" => icons::BED,
        "truck" => icons::TRUCK,
        "bus" => icons::BUS,
        "bicycle" => icons::BICYCLE,
        "train" => icons::TRAIN,
        "plane" => icons::AIRPLANE_IN_FLIGHT,
        "boat" => icons::BOAT,
        "fish" => icons::FISH_SIMPLE,
        "bird" => icons::BIRD,
        "rabbit" => icons::RABBIT,
        "cow" => icons::COW,
        "cat" => icons::CAT,
        "dog" => icons::DOG,
        "bug" => icons::BUG_BEETLE,
        "flower" => icons::FLOWER,
        "drop" => icons::DROP,
        "fire" => icons::FIRE,
        "star" => icons::STAR,
        "flag" => icons::FLAG,
        "gear" => icons::GEAR,
        _ => return None,
    })
}

pub(super) fn colour(pose: &Pose) -> Color32 {
    let [red, green, blue] = [0, 1, 2].map(|channel| (pose[RED + channel] + 0.5) as u8);
    let solid = Color32::from_rgb(red, green, blue);
    if pose[OPACITY] == 1.0 { solid } else { solid.gamma_multiply(pose[OPACITY] as f32) }
}

pub(super) struct Form<'a> {
    pub(super) style: &'a Style,
    pub(super) pose: Pose,
    pub(super) view: &'a View,
    pub(super) ticks: f64,
}

impl Form<'_> {
    fn points(&self, length: f64) -> f32 {
        (length * self.view.scale).min(1e7) as f32
    }

    /// Returns the box around it, unless it is out of view.
    pub(super) fn draw(&self, sketch: &mut Sketch, pixels: impl FnOnce(&Content) -> Arc<Pixels>) -> Option<Rect> {
        let Self { style, pose, view, .. } = self;
        let (centre, fill, angle) = (view.point([pose[X], pose[Y]]), colour(pose), pose[HEADING].to_radians() as f32);
        let [width, height] = style.size(pose);
        let (size, extras) = (vec2(self.points(width), self.points(height)), style.extras.as_deref());
        let corner = |along: f64, across: f64| view.point(placed(pose)([along * width / 2.0, across * height / 2.0]));
        let around = Rect::from_center_size(centre, size).rotate_bb_about(centre, angle);
        let mark = match style.shape {
            _ if pose[OPACITY] == 0.0 => return None,
            "line" | "polygon" => return self.draw_path(sketch, fill),
            "text" => return self.draw_text(sketch, centre, fill, angle),
            _ if !around.intersects(view.area) => return None,
            "circle" if width == height => Mark::Disc { centre, radius: size.x / 2.0, fill },
            "circle" => {
                let turns = (0..48).map(|step| libm::sincos(f64::from(step) * std::f64::consts::TAU / 48.0));
                Mark::Polygon { points: turns.map(|(sine, cosine)| corner(cosine, sine)).collect(), fill }
            }
            "square" | "rectangle" => Mark::Quad {
                corners: [corner(-1.0, -1.0), corner(1.0, -1.0), corner(1.0, 1.0), corner(-1.0, 1.0)],
                fill,
            },
            "triangle" => Mark::Quad {
                corners: [corner(-1.0, -1.0), corner(1.0, 0.0), corner(1.0, 0.0), corner(-1.0, 1.0)],
                fill,
            },
            "image" | "grid" => {
                let content = extras?.content.as_ref().filter(|content| !content.size().contains(&0))?;
                Mark::Image { centre, size, angle, opacity: pose[OPACITY] as f32, pixels: pixels(content) }
            }
            other => Mark::Icon {
                centre,
                glyph: icon(other)?,
                font: Font { face: Face::SolidIcons, size: size.min_elem(), colour: fill },
                angle,
            },
        };
        let is_solid = matches!(mark, Mark::Disc { .. } | Mark::Quad { .. } | Mark::Polygon { .. });
        sketch.marks.push(mark);
        self.draw_label(sketch, around, is_solid.then_some(fill));
        Some(around)
    }

    fn draw_path(&self, sketch: &mut Sketch, fill: Color32) -> Option<Rect> {
        let places = self.style.extras.as_ref()?.points_at(self.ticks).into_iter().map(placed(&self.pose));
        let points: Vec<Pos2> = places.map(|place| self.view.point(place)).collect();
        let thickness = [WIDTH, SIZE].map(|channel| self.pose[channel]).into_iter().find(|length| !length.is_nan());
        let width = thickness.map_or(HAIRLINE, |length| self.points(length));
        let around = Some(Rect::from_points(&points).expand(width / 2.0))
            .filter(|around| points.len() > 1 && around.intersects(self.view.area))?;
        let is_line = self.style.shape == "line";
        sketch.marks.push(if is_line {
            Mark::Line { points, width, colour: fill, is_dashed: false }
        } else {
            Mark::Polygon { points, fill }
        });
        self.draw_label(sketch, around, (!is_line).then_some(fill));
        Some(around)
    }

    fn draw_text(&self, sketch: &mut Sketch, centre: Pos2, colour: Color32, angle: f32) -> Option<Rect> {
        let text = self.style.extras.as_ref()?.text.as_deref()?;
        let height = [HEIGHT, SIZE].map(|channel| self.pose[channel]).into_iter().find(|length| !length.is_nan());
        let font = Font::plain(height.map_or(LABEL, |length| self.points(length)), colour);
        let around =
            Rect::from_center_size(centre, vec2(font.width_of(text), font.size)).rotate_bb_about(centre, angle);
        around.intersects(self.view.area).then(|| {
            sketch.marks.push(Mark::Text { at: centre, align: Align::Center, text: text.into(), font, angle })
        })?;
        Some(around)
    }

    /// Inside a shape of this `fill` if it fits there, and otherwise below.
    fn draw_label(&self, sketch: &mut Sketch, around: Rect, fill: Option<Color32>) {
        let Some(text) =
            self.style.extras.as_ref().and_then(|extras| extras.text.as_deref()).filter(|text| !text.is_empty())
        else {
            return;
        };
        let font = Font::plain(LABEL, LABEL_INK);
        match fill.filter(|_| around.height() > LABEL + 2.0 && around.width() > font.width_of(text) + 4.0) {
            Some(fill) => sketch.text(
                around.center(),
                Align::Center,
                text,
                Font::plain(LABEL, ink_on(Color32::WHITE.blend(fill))),
            ),
            None => sketch.text(around.center_bottom() + vec2(0.0, 0.6 * LABEL), Align::Center, text, font),
        }
    }
}

trait Turned {
    fn rotate_bb_about(self, centre: Pos2, angle: f32) -> Self;
}

impl Turned for Rect {
    fn rotate_bb_about(self, centre: Pos2, angle: f32) -> Self {
        if angle == 0.0 {
            self
        } else {
            self.translate(-centre.to_vec2()).rotate_bb(emath::Rot2::from_angle(angle)).translate(centre.to_vec2())
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_shape_that_is_no_plain_form_has_an_icon() {
        let (forms, icons) = quadevs_kernel::SHAPES.split_at(9);
        assert!(
            forms.iter().all(|form| super::icon(form).is_none())
                && icons.iter().all(|icon| super::icon(icon).is_some())
        );
    }
}
