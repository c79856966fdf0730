//! What a run adds to a diagram: messages on the links, and levels under the nodes.

use egui::{Align2, Pos2, Rect, Vec2, pos2, vec2};

use super::Pen;
use crate::figure::diagram::nib::Nib;
use crate::figure::diagram::{Diagram, Node};
use crate::figure::sketch::Font;
use crate::results::wording::grouped;
use crate::studio::theme;
use crate::studio::theme::sizes::diagram::{LEVELS, MESSAGE_DOT, SERVER, WAITING_DOT};

/// More are given as a number.
const MOST_WAITING: u64 = 8;
const MOST_SERVERS: u64 = 5;

pub(crate) enum Gauge {
    Line(u64),
    /// How many are busy, and out of how many.
    Servers(u64, Option<u64>),
    Words(String),
}

impl Gauge {
    pub(crate) fn words(&self) -> String {
        match self {
            Self::Line(count) => format!("{} waiting", grouped(*count)),
            Self::Servers(_, Some(0)) => "closed".to_owned(),
            Self::Servers(busy, Some(all)) => format!("{} of {} busy", grouped(*busy), grouped(*all)),
            Self::Servers(busy, None) => format!("{} busy", grouped(*busy)),
            Self::Words(words) => words.clone(),
        }
    }
}

fn width(text: &str) -> f32 {
    Font::plain(theme::SMALL.size, egui::Color32::PLACEHOLDER).width_of(text)
}

/// In one row. Servers stand at its right end, and a line leads up to them.
pub(crate) fn levels(pen: &Pen<'_>, node: &Node, gauges: &[Gauge]) {
    let mut room = Rect::from_min_size(node.rect.left_bottom() + vec2(2.0, 1.0), vec2(node.rect.width() - 4.0, LEVELS));
    let (colours, y, pitch) = (pen.colours, room.center().y, 2.0 * WAITING_DOT + 2.0);
    let is_service = |gauge: &&Gauge| !matches!(gauge, Gauge::Words(_));
    for gauge in gauges.iter().filter(is_service).rev() {
        let (taken, right) = (pen.is_detailed() && room.width() > 0.0, room.right());
        room.max.x -= match *gauge {
            _ if !taken => 0.0,
            Gauge::Servers(busy, Some(all @ 1..=MOST_SERVERS)) => {
                for server in 0..all {
                    let rect = Rect::from_center_size(
                        pos2(right - (server as f32 + 0.5) * (SERVER + 2.0), y),
                        Vec2::splat(SERVER),
                    );
                    pen.outline(rect, 2.0, 1.0, colours.simulations.accent);
                    (server < busy).then(|| pen.fill(rect, 2.0, colours.simulations.accent));
                }
                all as f32 * (SERVER + 2.0) + 3.0
            }
            Gauge::Line(count @ ..=MOST_WAITING) if count as f32 * pitch <= room.width() => {
                (0..count).for_each(|place| {
                    pen.disc(pos2(right - (place as f32 + 0.5) * pitch, y), WAITING_DOT, colours.amber)
                });
                count as f32 * pitch + 3.0
            }
            _ => {
                let (words, ink) = (
                    gauge.words(),
                    if matches!(gauge, Gauge::Line(_)) { colours.amber } else { colours.simulations.accent },
                );
                pen.text(room, Align2::RIGHT_CENTER, &words, theme::bold(theme::SMALL), ink);
                width(&words) + theme::GAP
            }
        };
    }
    let words = Vec::from_iter(gauges.iter().filter(|gauge| !is_service(gauge)).map(Gauge::words)).join(" · ");
    if !words.is_empty() && room.width() > theme::ROW {
        pen.text(room, Align2::LEFT_CENTER, &words, theme::SMALL, colours.simulations.accent);
    }
}

fn along(points: &[Pos2], share: f32) -> Pos2 {
    let mut left = share * points.windows(2).map(|ends| ends[0].distance(ends[1])).sum::<f32>();
    for ends in points.windows(2) {
        match ends[0].distance(ends[1]) {
            length if left < length => return ends[0].lerp(ends[1], left / length),
            length => left -= length,
        }
    }
    points[points.len() - 1]
}

/// `shares` say how far each message that is on its way has come.
pub(crate) fn traffic(pen: &Pen<'_>, diagram: &Diagram, link: usize, count: u64, shares: impl Iterator<Item = f32>) {
    let (route, colours) = (&diagram.routes[link], pen.colours);
    // Links that leave one port carry the same, so the first speaks for all.
    let source = &diagram.pins[route.joint.pins[0]];
    if count > 0 && pen.is_detailed() && source.links.first() == Some(&link) {
        // The sign tells it from a value.
        let words = match count {
            ..1000 => format!("{count}×"),
            1000..1_000_000 => format!("{}k×", count / 1000),
            _ => format!("{}M×", count / 1_000_000),
        };
        let place = Rect::from_min_size(source.at + vec2(6.0, -LEVELS), vec2(2.0 * theme::ROW, LEVELS - 1.0));
        pen.text(place, Align2::LEFT_CENTER, &words, theme::SMALL, colours.simulations.accent);
    }
    for centre in shares.map(|share| along(&route.points, share)) {
        pen.disc(centre, MESSAGE_DOT + 1.5, colours.models.ground);
        pen.disc(centre, MESSAGE_DOT, colours.simulations.accent);
    }
}
