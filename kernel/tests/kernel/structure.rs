use proptest::collection::vec;
use proptest::prelude::*;
use quadevs_kernel::{Attachment, Code, Component, InputMessage, Link, LinkEnd, Model, Tab};

use crate::fixture::{Fixture, seeded};

const NODES: usize = 5;
const PORTS: [&str; 2] = ["a", "b"];

/// What it sends depends on the order of all that it has received, and ties in time are common.
fn node(number: usize) -> Model {
    let mut model = Model::atomic(number.to_string());
    (model.inputs, model.outputs) = (PORTS.map(String::from).into(), PORTS.map(String::from).into());
    model.set_code(Tab::StateInitialization, format!("n = {number} wait = duration(1, 's')"));
    model.set_code(Tab::TimeAdvance, "return wait");
    model.set_code(
        Tab::ExternalTransition,
        "local port, value = input() n = (n * 31 + value + port:byte()) % 9973 wait = remaining()",
    );
    model.set_code(Tab::InternalTransition, "output('b', n) output('a', n + 1) wait = duration(1 + n % 2, 's')");
    model
}

/// A node and a port at each end. [`NODES`] stands for the top model.
type Wire = ((usize, usize), (usize, usize));

fn wires() -> impl Strategy<Value = Vec<Wire>> {
    let end = || (0..=NODES, 0..2_usize);
    vec((end(), end()), 0..25).prop_map(|wires| wires.into_iter().filter(|(from, to)| from.0 != to.0).collect())
}

fn coupled(name: &str, components: impl Iterator<Item = String>, links: Vec<Link>, ports: Vec<String>) -> Model {
    let mut model = Model::coupled(name);
    (model.inputs, model.outputs) = (ports.clone(), ports);
    let composition = model.composition_mut().unwrap();
    (composition.components, composition.links) =
        (components.map(|name| Component::new(&name, &name)).collect(), links);
    model
}

fn top(components: impl Iterator<Item = String>, links: Vec<Link>) -> Model {
    coupled("Top", components, links, PORTS.map(String::from).into())
}

fn end((node, port): (usize, usize), position: usize) -> LinkEnd {
    LinkEnd::new(if node == NODES { Attachment::Boundary } else { Attachment::Component(position) }, PORTS[port])
}

fn flat(wires: &[Wire]) -> Vec<Model> {
    let links = wires.iter().map(|(from, to)| Link::new(end(*from, from.0), end(*to, to.0)));
    vec![top((0..NODES).map(|node| node.to_string()), links.collect())]
}

/// The same, with the nodes of `group` inside a coupled model that has a port for each of theirs.
fn nested(wires: &[Wire], group: std::ops::Range<usize>) -> Vec<Model> {
    let name = |(node, port): (usize, usize)| format!("{node}{port}");
    let inner = |at: (usize, usize)| end(at, at.0 - group.start);
    let outer = |at: (usize, usize)| match at.0 {
        node if group.contains(&node) => LinkEnd::new(Attachment::Component(group.start), name(at)),
        node => end(at, if node < group.start { node } else { node + 1 - group.len() }),
    };
    let ports = || group.clone().flat_map(|node| [(node, 0), (node, 1)]);
    let boundary = |at| LinkEnd::new(Attachment::Boundary, name(at));
    let mut inside: Vec<Link> =
        ports().flat_map(|at| [Link::new(boundary(at), inner(at)), Link::new(inner(at), boundary(at))]).collect();
    let mut outside = Vec::new();
    for (from, to) in wires {
        if group.contains(&from.0) && group.contains(&to.0) {
            inside.push(Link::new(inner(*from), inner(*to)));
        } else {
            outside.push(Link::new(outer(*from), outer(*to)));
        }
    }
    let names = |nodes: std::ops::Range<usize>| nodes.map(|node| node.to_string());
    let around = names(0..group.start).chain(["Group".to_owned()]).chain(names(group.end..NODES));
    vec![coupled("Group", names(group.clone()), inside, ports().map(name).collect()), top(around, outside)]
}

fn messages(coupled: Vec<Model>) -> Vec<String> {
    let mut fixture = Fixture::of((0..NODES).map(node).chain(coupled)).until("12 s");
    fixture.simulation.inputs = vec![InputMessage::new("3 s", "b", "5"), InputMessage::new("1 s", "a", "7")];
    fixture.messages()
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn the_order_of_links_never_matters((wires, shuffled) in wires().prop_flat_map(|wires| (Just(wires.clone()), Just(wires.repeat(2)).prop_shuffle()))) {
        prop_assert_eq!(messages(flat(&wires)), messages(flat(&shuffled)));
    }

    #[test]
    fn a_nested_model_gives_the_messages_of_the_flat_one(wires in wires(), start in 0..NODES, length in 1..=NODES) {
        prop_assert_eq!(messages(flat(&wires)), messages(nested(&wires, start..NODES.min(start + length))));
    }
}

const PIPE: &str = r#"Atomic(name: "Pipe", inputs: ["in"], outputs: ["out"], time_resolution: "seconds")"#;

#[test]
fn a_bad_structure_stops_only_the_runs_that_use_it() {
    let link = |from: &str, to: &str| {
        format!(r#"components: [(name: "A", model: "Pipe")], links: [(from: ({from}), to: ({to}))]"#)
    };
    for inside in [
        r#"components: [(name: "", model: "Pipe")]"#.to_owned(),
        r#"components: [(name: "A", model: "")]"#.to_owned(),
        r#"components: [(name: "A", model: "Draft")]"#.to_owned(),
        r#"components: [(name: "A", model: "Pipe"), (name: "A", model: "Pipe")]"#.to_owned(),
        link(r#"port: "in""#, r#"port: "out""#),
        link(r#"port: "in""#, r#"component: "B", port: "in""#),
        link(r#"port: "in""#, r#"component: "A", port: "out""#),
        link(r#"component: "A", port: "out""#, r#"component: "A", port: "in""#),
    ] {
        let mut fixture =
            Fixture::ron(&format!(r#"{PIPE}, Coupled(name: "Draft", inputs: ["in"], outputs: ["out"], {inside})"#));
        assert_eq!(fixture.error().code, Code::BadStructure, "{inside}");
        fixture.simulation.model = "Pipe".to_owned();
        assert!(fixture.messages().is_empty());
    }
}

#[test]
fn a_zero_time_loop_names_its_components() {
    let mut fixture = Fixture::ron(
        r#"Atomic(name: "Echo", inputs: ["in"], outputs: ["out"], state_initialization: "due = true",
            time_advance: "return if due then duration(0) else duration('forever')",
            external_transition: "due = true", internal_transition: "due = false output('out')"),
        Coupled(name: "Pair", components: [(name: "Ping", model: "Echo"), (name: "Pong", model: "Echo")], links: [
            (from: (component: "Ping", port: "out"), to: (component: "Pong", port: "in")),
            (from: (component: "Pong", port: "out"), to: (component: "Ping", port: "in"))])"#,
    );
    fixture.simulation.max_instant_transitions = 100;
    let problem = fixture.error();
    assert!(
        problem.code == Code::ZeroTimeLoop && problem.message.contains("Ping") && problem.message.contains("Pong"),
        "{problem}"
    );
}
