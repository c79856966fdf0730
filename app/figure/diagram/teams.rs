//! A node asks its Team along one link, and is answered along another. The two are made, drawn and deleted as one.

use quadevs_kernel::{Attachment, Link, LinkEnd};

pub(crate) const TO_TEAM: &str = "to team";
pub(crate) const FROM_TEAM: &str = "from team";

/// The other link of the pair that this one would belong to.
pub(crate) fn partner(Link { from, to, .. }: &Link) -> Option<Link> {
    let ports = match (from.port.as_str(), to.port.as_str()) {
        (TO_TEAM, "in") => ["out", FROM_TEAM],

        ("out", FROM_TEAM) => [TO_TEAM, "in"],
        _ => return None,
    };
    let link =
        Link::new(LinkEnd::new(to.attachment.clone(), ports[0]), LinkEnd::new(from.attachment.clone(), ports[1]));

    [from, to].iter().all(|end| matches!(end.attachment, Attachment::Component(_))).then_some(link)
}

/// For each link, the position of its partner.
pub(crate) fn partners(links: &[Link]) -> Vec<Option<usize>> {
    let position = |partner: Link| links.iter().position(|link| *link == partner);
    links.iter().map(|link| partner(link).and_then(position)).collect()
}

/// Whether it is the one of a pair that is not drawn.
pub(super) fn is_answer(link: &Link, partner: Option<usize>) -> bool {
    partner.is_some() && link.to.port == FROM_TEAM
}
