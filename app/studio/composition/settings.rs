//! The plain lines of code that belong to a node go where it goes. Any other code is left to its author.

use quadevs_kernel::{Handover, Model, NameList};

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
pub(super) fn copy((from, original): (&Model, &str), (to, node): (&mut Model, &str), part: &Model) {
    for (name, value) in plain_lines(from, NameList::Parameters, original, part) {
        // Where a loop sets this parameter of every node, or the tab has a syntax error, the code stays as it is.
        let _ = to.set_handover(NameList::Parameters, node, &name, &value);
    }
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
