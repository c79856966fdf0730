//! What must hold of every diagram, however it came about. Tasks at the window are in `tests/studio/composition/`.

pub(crate) mod drawings;

use emath::{Pos2, Rect};

use super::Diagram;
use super::hit::Target;

#[track_caller]
pub(crate) fn assert_sound(diagram: &Diagram) {
    for (index, node) in diagram.nodes.iter().enumerate() {
        assert!(diagram.frame.shrink(10.0).contains_rect(node.rect), "node {index} touches the box");
        let room = node.rect.expand(10.0);
        assert!(
            diagram.nodes[..index].iter().all(|other| !other.rect.intersects(room)),
            "node {index} touches another"
        );
    }
    for (index, pin) in diagram.pins.iter().enumerate() {
        assert!(pin.edge.node.is_none_or(|node| diagram.nodes[node].rect.contains_rect(pin.label_rect)));
        assert!(
            diagram.pins[..index].iter().all(|other| !other.label_rect.intersects(pin.label_rect)),
            "{}",
            pin.label
        );
    }
    (0..diagram.routes.len()).for_each(|link| assert_link_is_sound(diagram, link));
}

#[track_caller]
fn assert_link_is_sound(diagram: &Diagram, link: usize) {
    let route = &diagram.routes[link];
    for (pin, end) in route.joint.pins.into_iter().zip([route.points.first(), route.points.last()]) {
        let (pin, end) = (&diagram.pins[pin], end.unwrap());
        assert!(
            end.x == pin.at.x && (end.y - pin.at.y).abs() <= pin.spread() as f32 / 2.0,
            "link {link} misses its port"
        );
    }
    for stretch in stretches(&route.points) {
        assert!((stretch.width() == 0.0) != (stretch.height() == 0.0), "link {link} slants or stalls: {stretch:?}");
        assert!(diagram.frame.contains_rect(stretch), "link {link} leaves the box");
        assert!(
            diagram.nodes.iter().all(|node| !node.rect.shrink(0.5).intersects(stretch)),
            "link {link} crosses a node"
        );
        for (index, other) in diagram.routes[..link].iter().enumerate() {
            let has_common_port = (0..2).any(|side| other.joint.pins[side] == route.joint.pins[side]);
            let may_share = has_common_port && other.joint.net == route.joint.net;
            let is_shared = |other: Rect| {
                let common = other.expand(2.0).intersect(stretch.expand(2.0));
                !common.is_negative() && common.size().max_elem() > 4.5
            };
            assert!(
                may_share || !stretches(&other.points).any(is_shared),
                "links {index} and {link} share {stretch:?}"
            );
        }
    }
}

fn stretches(points: &[Pos2]) -> impl Iterator<Item = Rect> {
    points.windows(2).map(Rect::from_points)
}

/// Everything that has a name for screen readers, apart from whole nodes, whose middles hold other things.
pub(crate) fn targets(diagram: &Diagram) -> Vec<Target> {
    let mut targets = diagram.controls(Rect::EVERYTHING);
    targets.retain(|target| !matches!(target, Target::Node(_)));
    targets.extend(diagram.green_cells(diagram.frame).map(Target::Cell));
    targets.extend((0..diagram.routes.len()).flat_map(|link| [Target::Link(link), Target::Unlink(link)]));
    targets
}
