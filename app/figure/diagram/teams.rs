//! A node asks its Team along one link, and is answered along another. The two are made, drawn and deleted as one.

use quadevs_kernel::Link;
use quadevs_kernel::internal::old_blocks;

/// For each link, the position of its partner.
pub(crate) fn partners(links: &[Link]) -> Vec<Option<usize>> {
    let position = |partner: Link| links.iter().position(|link| *link == partner);
    links.iter().map(|link| old_blocks::partner(link).and_then(position)).collect()
}

/// Whether it is the one of a pair that is not drawn.
pub(super) fn is_answer(link: &Link, partner: Option<usize>) -> bool {
    partner.is_some() && old_blocks::is_answer(link)
}
