//! A group is the same as its members drawn one by one, and agrees with theory.

use proptest::prelude::*;
use quadevs_kernel::{InputMessage, Value};

use super::{CYCLES, crowd};
use crate::fixture::{Fixture, seeded};

/// Three kinds of model that tie often, and whose every output depends on all that they have received, in order.
const TALKERS: &str = r#"
    Atomic(name: "Classic", inputs: ["a", "b"], outputs: ["a", "b"], time_resolution: "seconds",
        state_initialization: "h = 0 due = duration(math.random(0, 2), 's')", time_advance: "return due - total_elapsed()",
        external_transition: "local p, v = input() h = (h * 31 + v + p:byte()) % 1000003",
        internal_transition: "output(random.choice({'a', 'b'}), h) output('b', 1) due += duration(math.random(0, 2), 's')"),
    Atomic(name: "Parallel", formalism: Parallel, inputs: ["a", "b"], outputs: ["a", "b"],
        state_initialization: "h = 0 due = duration(1, 's')", time_advance: "return due - total_elapsed()",
        external_transition: "for _, m in inputs() do h = (h * 37 + m.value + m.port:byte()) % 1000003 end",
        output: "output(random.choice({'a', 'b'}), h)", internal_transition: "due += duration(math.random(0, 2), 's')"),
    Atomic(name: "Other", inputs: ["a", "b"], outputs: ["a", "b"],
        state_initialization: "h = 0 n = 0", time_advance: "return if n > 6 then duration(0) else duration('forever')",
        external_transition: "local _, v = input() h = (h * 41 + v) % 1000003 n += if total_elapsed() ~= at then 3 else 0 at = total_elapsed()",
        internal_transition: "n = 0 output('a', h)"),"#;

/// A component's model, and its size if it is a group.
type Part = (usize, Option<u32>);
/// Each end is a component or the boundary, and a port.
type Wire = ((usize, bool), (usize, bool));

fn coupled(
    name: &str,
    formalism: &str,
    models: &[&str],
    (parts, wires): &(Vec<Part>, Vec<Wire>),
    is_by_hand: bool,
) -> String {
    let names = |part: usize| match parts[part].1.filter(|_| is_by_hand) {
        Some(size) => (1..=size).map(|number| format!("C{part}[{number}]")).collect(),
        None => vec![format!("C{part}")],
    };
    let (mut components, mut links, mut sizes) = (String::new(), String::new(), String::new());
    for (part, (model, size)) in parts.iter().enumerate() {
        let (model, is_group) = (models[model % models.len()], size.is_some() && !is_by_hand);
        components
            .extend(names(part).iter().map(|name| format!("(name: {name:?}, model: {model:?}, group: {is_group}),")));
        sizes.extend(size.filter(|_| is_group).map(|size| format!("set_size('C{part}', {size}) ")));
    }
    for ((from, from_port), (to, to_port)) in wires {
        let (from, to) = (from % (parts.len() + 1), to % (parts.len() + 1));
        let ends = |part: usize| match part == parts.len() {
            true => vec![String::new()],
            false => names(part).iter().map(|name| format!("component: {name:?},")).collect(),
        };
        let is_to_itself = from == to && !is_by_hand && parts.get(from).is_some_and(|(_, size)| size.is_some());
        for (start, end) in ends(from).iter().flat_map(|start| ends(to).into_iter().map(move |end| (start, end))) {
            let [from_port, to_port] = [from_port, to_port].map(|is_a| if *is_a { "a" } else { "b" });
            links.extend(
                (*start != end || is_to_itself)
                    .then(|| format!("(from: ({start} port: {from_port:?}), to: ({end} port: {to_port:?})),")),
            );
        }
    }
    format!(
        r#"Coupled(name: "{name}", formalism: {formalism}, inputs: ["a", "b"], outputs: ["a", "b"], time_resolution: "seconds",
            components: [{components}], links: [{links}], initialization: "{sizes}"),"#
    )
}

fn level() -> impl Strategy<Value = (Vec<Part>, Vec<Wire>)> {
    let end = || (0..12_usize, any::<bool>());
    (
        prop::collection::vec((0..20_usize, prop::option::weighted(0.6, 0..4_u32)), 1..4),
        prop::collection::vec((end(), end()), 4..14),
    )
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn a_group_gives_the_messages_of_its_members_drawn_by_hand(inner in level(), outer in level()) {
        for formalism in CYCLES {
            let [grouped, by_hand] = [false, true].map(|is_by_hand| {
                let inner = coupled("Inner", formalism, &["Classic", "Parallel", "Other"], &inner, is_by_hand);
                let outer = coupled("Outer", formalism, &["Classic", "Parallel", "Other", "Inner", "Inner"], &outer, is_by_hand);
                let mut fixture = Fixture::ron(&format!("{TALKERS}{inner}{outer}")).until("8 s");
                fixture.simulation.inputs.extend([("1 s", "a"), ("1 s", "b"), ("4 s", "a")].map(|(time, port)| InputMessage::new(time, port, "5")));
                (fixture.messages(), fixture.run().0.fingerprint)
            });
            prop_assert_eq!(grouped, by_hand);
        }
    }
}

#[test]
fn an_epidemic_among_everyone_reaches_the_share_that_theory_gives() {
    // Each ill member makes two contacts on average, so the share z that falls ill has z = 1 - exp(-2z).
    let story =
        "if member() > 30 then receive() end observe('Fell ill', 1) start(function() while true do receive() end end)
        for _ = 1, random.poisson(2) do wait(s(math.random(9))) output_to(random_neighbour(), 'peer') end";
    let expected = (0..99).fold(0.5_f64, |share, _| 1.0 - (-2.0 * share).exp());
    let (report, _) = crowd("Classic", "set_size('G', 20000)", story).run();
    let share = report.measure("G / Fell ill").unwrap().summary("count").unwrap() / 20_000.0;
    assert!((share - expected).abs() < 0.015, "{share}, not {expected}");
    assert_eq!(report.statistic("Result"), Some(&Value::List([].into())));
}
