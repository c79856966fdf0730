//! Which models a model is made of.

use std::collections::BTreeSet;
use std::sync::Arc;

use quadevs_kernel::{Model, Project};

/// The named model and all that it uses at any depth, in the project's order.
pub(crate) fn with_what_it_uses<'a>(project: &'a Project, name: &str) -> Vec<&'a Arc<Model>> {
    let (mut wanted, mut found) = (BTreeSet::from([name]), Vec::new());
    for model in project.models.iter().rev() {
        if wanted.remove(model.name.as_str()) {
            let components = model.composition().into_iter().flat_map(|inside| &inside.components);
            wanted.extend(components.map(|component| component.model.as_str()));
            found.push(model);
        }
    }
    found.reverse();
    found
}
