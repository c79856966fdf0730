//! A part of a diagram.

use std::collections::BTreeSet;

/// Some nodes and links, by their positions in the composition.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Selection {
    pub(crate) nodes: BTreeSet<usize>,
    pub(crate) links: BTreeSet<usize>,
}

impl Selection {
    pub(crate) fn of(nodes: impl IntoIterator<Item = usize>, links: impl IntoIterator<Item = usize>) -> Self {
        Self { nodes: nodes.into_iter().collect(), links: links.into_iter().collect() }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.nodes.is_empty() && self.links.is_empty()
    }
}
