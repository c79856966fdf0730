//! What the things in a diagram are called, in tooltips and for screen readers.

use quadevs_kernel::Component;

use crate::figure::diagram::{Diagram, Edge, PinKind, Side, Target, Terminal};

fn owner(diagram: &Diagram, edge: Edge) -> String {
    edge.node.map_or_else(|| "the box".to_owned(), |index| format!("node {}", diagram.name_of(index)))
}

/// "the output job of node Orders".
pub(super) fn terminal(diagram: &Diagram, Terminal { edge, pin }: Terminal) -> String {
    match pin.map(|pin| &diagram.pins[pin]).filter(|pin| pin.kind == PinKind::Declared) {
        Some(pin) => format!("the {} {} of {}", edge.noun(), pin.label, owner(diagram, edge)),
        None => format!("an {} of {}", edge.noun(), owner(diagram, edge)),
    }
}

/// "from Orders (job) to Bench (job)".
pub(super) fn link(diagram: &Diagram, link: usize) -> String {
    let [from, to] = diagram.routes[link].joint.pins.map(|pin| {
        let pin = &diagram.pins[pin];
        let owner = pin.edge.node.map_or_else(|| format!("the {}", pin.edge.noun()), |index| diagram.name_of(index));
        format!("{owner} ({})", pin.label)
    });
    format!("from {from} to {to}")
}

/// What a click does.
pub(super) fn action(diagram: &Diagram, target: Target) -> String {
    let node = |index: usize| diagram.name_of(index);
    match target {
        Target::AddLine(line, index) if index == diagram.grid.size[line.axis()] => {
            format!("Add a {} at the end", line.noun())
        }
        Target::AddLine(line, index) => format!("Add a {0} before {0} {1}", line.noun(), index + 1),
        Target::RemoveLine(line, index) => format!("Remove the empty {} {}", line.noun(), index + 1),
        Target::Cell([column, row]) => format!("Place a node in column {}, row {}", column + 1, row + 1),
        Target::Node(index) => format!("Select node {}", node(index)),
        Target::Name(index) if diagram.nodes[index].name.is_missing => format!("Name node {}", node(index)),
        Target::Name(index) => format!("Rename node {}", node(index)),
        Target::Model(index) => format!("Choose the model of node {}", node(index)),
        Target::Number(index) => format!("Change the number of node {}", node(index)),
        Target::Delete(index) => format!("Delete node {}", node(index)),
        Target::Move(index) => format!("Move node {}", node(index)),
        Target::Group(index) if diagram.nodes[index].is_group => format!("Make node {} a single one", node(index)),
        Target::Group(index) => format!("Make node {} a group", node(index)),
        Target::Mark(start) => {
            let way = if start.edge.side == Side::Source { "from" } else { "to" };
            format!("Start a link {way} {}", terminal(diagram, start))
        }
        Target::Watch(pin) => {
            let place = terminal(diagram, Terminal { edge: diagram.pins[pin].edge, pin: Some(pin) });
            format!("Watch {place} in Messages and Visualization")
        }
        Target::Port(pin) => {
            format!(
                "Choose the port for {}",
                terminal(diagram, Terminal { edge: diagram.pins[pin].edge, pin: Some(pin) })
            )
        }
        Target::Link(index) => format!("Select the link {}", link(diagram, index)),
        Target::Unlink(index) => format!("Delete the link {}", link(diagram, index)),
        Target::Insert(index) => format!("Put a new node into the link {}", link(diagram, index)),
    }
}

pub(super) fn ending(diagram: &Diagram, end: Terminal) -> String {
    format!("End the link at {}", terminal(diagram, end))
}

/// A second line for the tooltip.
pub(super) fn explanation(diagram: &Diagram, target: Target) -> Option<String> {
    match target {
        Target::Cell(_) => Some("A node is one use of another model.".to_owned()),
        Target::Number(_) => Some(TIES.to_owned()),
        Target::Node(node) | Target::Model(node) if diagram.nodes[node].part.is_some() => {
            Some(format!("Double-click to open {}.", diagram.nodes[node].model.text))
        }
        Target::Delete(node) if diagram.links_of(node).next().is_some() => Some("Its links go with it.".to_owned()),
        Target::Group(node) if diagram.nodes[node].is_group => {
            Some("Its links to itself and to \"new\" go too.".to_owned())
        }
        Target::Group(_) => Some("A group stands for any number of copies, which can come and go.".to_owned()),
        Target::Mark(Terminal { pin: Some(pin), edge })
            if edge.has_inputs()
                && diagram.pins[pin].label == Component::NEW
                && edge.node.is_some_and(|node| diagram.nodes[node].is_group) =>
        {
            Some("Each message to it makes a member: nil, or a table of parameter values.".to_owned())
        }
        Target::Mark(_) => Some("Then click where it should end: at a node, or in an empty cell.".to_owned()),
        Target::Link(link) if diagram.routes[link].joint.partner.is_some() => {
            Some("It stands for two: the node asks the Team, and the Team answers.".to_owned())
        }
        _ => None,
    }
}

pub(super) const TIES: &str = "Of nodes that are due at the same time, the lower number acts first.";

/// What to do next, while that is plain from the diagram.
pub(super) fn next_step(diagram: &Diagram) -> Option<&'static str> {
    let nodes = &diagram.nodes;
    let steps = [
        (nodes.is_empty(), "Click a green cell to place the first node."),
        (nodes.iter().any(|node| node.model.is_missing), "Click the red text under a node's name to choose its model."),
        (nodes.iter().any(|node| node.name.is_missing), "Click the red \"name\" to name the node."),
        (diagram.pins.iter().any(|pin| pin.kind == PinKind::Missing), "Click a red port to choose it."),
        (diagram.routes.is_empty(), "Click the green mark of an output, and then an empty cell for the next node."),
    ];
    steps.into_iter().find_map(|(applies, step)| applies.then_some(step))
}
