//! The plain lines of code that belong to a node go where it goes. Any other code is left to its author.

use quadevs_kernel::{GroupSize, Handover, Model, NameList};

/// Each of `part`'s parameters or statistics that one plain line hands over, with what it hands over.
fn plain_lines(owner: &Model, list: NameList, node: &str, part: &Model) -> Vec<(String, String)> {
    let names = part.names(list);
    let handovers = owner.handovers(list, node, &names).unwrap_or_default();
    let plain = |(name, handover): (&str, Handover)| match handover {
        Handover::Plain(value) => Some((name.to_owned(), value)),
        _ => None,
    };
    names.into_iter().zip(handovers).filter_map(plain).collect()
}

/// Gives a node of `to` the parameter values that one of `from` has. Both are of the model `part`.
/// Returns false if some may have stayed behind, as where a loop sets a parameter or a tab has a syntax error.
pub(super) fn copy((from, original): (&Model, &str), (to, node): (&mut Model, &str), part: &Model) -> bool {
    let names = part.names(NameList::Parameters);
    let Ok(handovers) = from.handovers(NameList::Parameters, original, &names) else { return false };
    let is_group = from
        .composition()
        .is_some_and(|inside| inside.components.iter().any(|each| each.name == original && each.is_group));
    let mut is_whole = match from.group_size(original) {
        _ if !is_group => true,
        Ok(GroupSize::ByCode(_)) | Err(_) => false,
        Ok(size) => to.set_group_size(node, &size).is_ok(),
    };
    for (name, handover) in names.into_iter().zip(handovers) {
        is_whole &= match handover {
            Handover::Plain(value) => to.set_handover(NameList::Parameters, node, name, &value).is_ok(),
            other => other == Handover::Absent,
        };
    }
    is_whole
}

/// Removes a node's lines, and the statistics that only they set. Those that also suit `successor` stay.
pub(super) fn remove(owner: &mut Model, node: &str, part: &Model, successor: Option<&Model>) {
    for list in [NameList::Parameters, NameList::Statistics] {
        let kept = successor.map(|successor| successor.names(list)).unwrap_or_default();
        for (name, value) in plain_lines(owner, list, node, part) {
            if !kept.contains(&name.as_str())
                && owner.set_handover(list, node, &name, "").is_ok()
                && list == NameList::Statistics
            {
                owner.statistics.retain(|statistic| statistic.name != value);
            }
        }
    }
}
