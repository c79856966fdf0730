//! Where code names a port, a parameter, a statistic or a component. Checking and renaming share it.

use super::Facts;
use crate::project::NameList;
use crate::syntax::{Chunk, Expression, Kind, Node, StatementKind};

pub(crate) struct NameUse<'a> {
    pub(crate) list: NameList,
    /// The component whose list it is; `None` for the model's own.
    pub(crate) component: Option<&'a Expression>,
    /// A string literal, unless the name is built at run time.
    pub(crate) name: &'a Expression,
    /// Running the chunk is sure to look the name up.
    pub(crate) is_certain: bool,
    /// It may name an input port as well as an output port.
    pub(crate) is_of_either_side: bool,
}

pub(crate) fn name_uses<'a>(chunk: &'a Chunk, facts: &Facts) -> Vec<NameUse<'a>> {
    let call = |expression: &'a Expression| {
        expression.as_global_call().filter(|(function, _)| !facts.assigned.contains(*function))
    };
    let mut port_holders: Vec<&Kind> = Vec::new();
    let mut port_locals = Vec::new();
    // Locals that hold the result of `inputs()`, or one message of it.
    let (mut bags, mut entries) = (Vec::new(), Vec::new());
    let mut uses = Vec::new();
    chunk.walk(|visit| {
        let is_input = |value: &'a Expression| {
            matches!(call(without_parentheses(value)), Some(("input", _)))
                || facts.is_process && matches!(call(without_parentheses(value)), Some(("receive", _)))
        };
        let is_bag = |value: &'a Expression| {
            matches!(call(value), Some(("inputs", _))) || matches!(value.kind, Kind::Local(id) if bags.contains(&id))
        };
        let is_entry = |value: &'a Expression| match &value.kind {
            Kind::Local(id) => entries.contains(id),
            Kind::Index(bag, _) => is_bag(bag),
            _ => false,
        };
        let is_port = |value: &'a Expression| {
            is_input(value)
                || match &value.kind {
                    Kind::Local(id) => port_locals.contains(id),
                    Kind::Global(name) => {
                        port_holders.iter().any(|holder| matches!(holder, Kind::Global(held) if held == name))
                    }
                    Kind::Index(entry, key) => key.as_text() == Some("port") && is_entry(entry),
                    _ => false,
                }
        };
        let mut note = |list, component, name| {
            let is_of_either_side =
                matches!(visit.node, Node::Read(read) if matches!(call(read), Some(("is_linked", _))));
            let is_certain = !visit.is_conditional && list != NameList::Inputs;
            uses.push(NameUse { list, component, name, is_certain, is_of_either_side })
        };
        match visit.node {
            Node::Statement(statement) => match &statement.kind {
                StatementKind::Local(names, values) if values.first().is_some_and(is_port) => {
                    port_locals.push(names[0])
                }
                StatementKind::Local(names, values) if values.first().is_some_and(is_bag) => bags.push(names[0]),
                StatementKind::Local(names, values) if values.first().is_some_and(is_entry) => entries.push(names[0]),
                StatementKind::GenericFor(names, values, _) => {
                    let list = match call(&values[0]) {
                        Some(("ipairs" | "pairs", [list])) => list,
                        _ => &values[0],
                    };
                    let entry = names.get(1).filter(|_| is_bag(list));
                    entries.extend(entry.copied());
                }
                StatementKind::Assign(targets, values) if values.first().is_some_and(is_port) => match &targets[0].kind
                {
                    Kind::Local(id) => port_locals.push(*id),
                    holder => port_holders.push(holder),
                },
                _ => (),
            },
            Node::Read(read) => match (call(read), &read.kind) {
                (Some(("output" | "is_linked", [name, ..])), _) => note(NameList::Outputs, None, name),
                (Some(("output_to", [_, name, ..])), _) => note(NameList::Outputs, None, name),
                (Some(("receive", [name, ..])), _) if facts.is_process && !matches!(name.kind, Kind::Keyword(_)) => {
                    note(NameList::Inputs, None, name)
                }
                (Some(("set_size" | "set_grid" | "set_neighbours", [component, _, ..])), _) => {
                    note(NameList::Components, None, component)
                }
                (Some(("get_parameter", [name, ..])), _) => note(NameList::Parameters, None, name),
                (Some(("set_statistic", [name, ..])), _) => note(NameList::Statistics, None, name),
                (Some(("set_elapsed" | "get_measure", [component, _, ..])), _) => {
                    note(NameList::Components, None, component)
                }
                (Some((function @ ("set_parameter" | "get_statistic"), [component, name, ..])), _) => {
                    note(NameList::Components, None, component);
                    note(
                        if function == "set_parameter" { NameList::Parameters } else { NameList::Statistics },
                        Some(component),
                        name,
                    );
                }
                (_, Kind::Binary(left, "==" | "~=", right)) if is_port(left) => note(NameList::Inputs, None, right),
                (_, Kind::Binary(left, "==" | "~=", right)) if is_port(right) => note(NameList::Inputs, None, left),
                // `handlers[port]` names the ports somewhere else.
                (_, Kind::Index(_, key)) if is_port(key) => note(NameList::Inputs, None, key),
                _ => (),
            },
            Node::Target(_) => (),
        }
    });
    uses
}

fn without_parentheses(expression: &Expression) -> &Expression {
    if let Kind::Parentheses(inner) = &expression.kind { without_parentheses(inner) } else { expression }
}
