//! A path of names, which may mean one instance, every member of a group, or one that has yet to be born.

use super::groups::Number;
use super::{InstanceId, Structure, TOP};
use crate::problem::Fallible;

#[derive(Clone, Default)]
pub(crate) struct Pattern {
    /// Where it leads in the fixed tree.
    pub(crate) node: InstanceId,
    /// The groups on its way that it names with a number, as in `People[7]`.
    numbers: Vec<(InstanceId, Number)>,
}

impl Pattern {
    /// Whether it ends in a member's number.
    pub(crate) fn ends_in_number(&self) -> bool {
        self.numbers.last().is_some_and(|(group, _)| *group == self.node)
    }
}

impl Structure {
    pub(crate) fn pattern(&self, path: &[String]) -> Fallible<Pattern> {
        path.iter().try_fold(Pattern::default(), |mut pattern, name| {
            let (position, number) = self.model(pattern.node).find_component(name)?;
            pattern.node = self.child(pattern.node, position);
            pattern.numbers.extend(number.map(|number| (pattern.node, number)));
            Ok(pattern)
        })
    }

    #[inline]
    pub(crate) fn fits(&self, pattern: &Pattern, id: InstanceId) -> bool {
        let is_around =
            |wanted: &(InstanceId, Number)| self.members_around(id).any(|each| (each.node, each.number) == *wanted);
        self.instances[id as usize].node == pattern.node && pattern.numbers.iter().all(is_around)
    }

    /// Those that fit and exist, groups themselves left out.
    pub(crate) fn all_that_fit(&self, pattern: &Pattern) -> Vec<InstanceId> {
        if !self.has_groups() {
            return vec![pattern.node];
        }
        let mut found = Vec::new();
        self.for_each_below(TOP, &mut |id| found.extend((self.fits(pattern, id) && !self.is_group(id)).then_some(id)));
        found
    }

    /// The one instance or group that these names lead to, if it exists.
    pub(crate) fn find(&self, path: &[String]) -> Option<InstanceId> {
        path.iter().try_fold(TOP, |id, name| {
            let (position, number) = self.model(id).find_component(name).ok().filter(|_| !self.is_group(id))?;
            let child = self.child(id, position);
            number.map_or(Some(child), |number| self.group(child)?.member(number))
        })
    }
}
