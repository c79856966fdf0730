//! In random plants, every item that came in is either gone or still inside, exactly once.

use std::collections::BTreeSet;

use fastrand::Rng;
use quadevs_kernel::{Formalism, Report};

use super::plant::{Plant, summary};

const ITEMS: usize = 60;

fn one_of<'a>(random: &mut Rng, options: &[&'a str]) -> &'a str {
    options[random.usize(..options.len())]
}

/// Whole seconds make many ties. Shifts repeat, so that all work gets done.
fn any_station(random: &mut Rng) -> String {
    let options: [&[&str]; 6] = [
        &[
            "Servers = 1",
            "Servers = 2",
            "Servers = math.huge",
            "Servers = timetable({{s(0), 2}, {s(7), 0}, {s(9), 1}}, s(20))",
        ],
        &["Time = s(0)", "Time = s(2)", "Time = exp(2)", "Time = 'work'"],
        &["Room = math.huge", "Room = 0", "Room = 2"],
        &["Patience = duration('forever')", "Patience = s(3)", "Patience = exp(4)"],
        &["Preempt = false", "Priority = 'class'", "Priority = 'class', Preempt = true"],
        &["['Repair time'] = s(0)", "['Time between failures'] = s(9), ['Repair time'] = exp(3)"],
    ];
    options.map(|options| one_of(random, options)).join(", ")
}

/// With `merges`, items of two senders can meet, and their order is then free.
fn any_plant(random: &mut Rng, merges: bool) -> Plant {
    let gap = one_of(random, &["s(1)", "exp(1)", "s(0)"]);
    let fields = "{class = distribution.integer(1, 3), work = distribution.choice({s(1), s(3)})}";
    let plant = Plant::default().with("Arrivals", &format!("Gap = {gap}, Limit = {ITEMS}, Fields = {fields}"));
    let (mut plant, mut open, mut last_station) = (plant, vec!["Arrivals.out".to_owned()], None);
    for step in 0..random.usize(1..6) {
        let (name, team) = (format!("N{step}"), if merges { "Team".to_owned() } else { format!("Team{step}") });
        let feeds = open.split_off(if merges { random.usize(..open.len()) } else { open.len() - 1 });
        plant.links.extend(feeds.iter().map(|feed| format!("{feed}>{name}.in")));
        if plant.nodes.iter().all(|node| node.0 != team) {
            plant = plant.with(&format!("{team}:Team"), one_of(random, &["Size = 1", "Size = 2"]));
        }
        let before = last_station.take().filter(|station| feeds == [format!("{station}.out")]);
        let outputs = match random.u8(..8) {
            0 => {
                plant =
                    plant.with(&format!("{name}:Split"), one_of(random, &["Shares = {0.5, 0.5}", "['In turn'] = 2"]));
                vec![format!("{name}.1"), format!("{name}.2")]
            }
            1 => {
                plant = plant
                    .with(&format!("{name}:Batch"), "Size = 3, ['Longest wait'] = s(2)")
                    .with(&format!("U{step}:Unbatch"), "");
                plant = plant.linked(&format!("{name}.out>U{step}.in"));
                vec![format!("U{step}.out")]
            }
            2 => {
                plant = plant.with(&format!("{name}:Take"), "").with(&format!("S{step}:Station"), "Time = s(2)");
                plant = plant.with(&format!("G{step}:Give back"), "").staffed(&name, &team);
                plant =
                    plant.linked(&format!("{name}.out>S{step}.in, S{step}.out>G{step}.in, G{step}.to team>{team}.in"));
                vec![format!("G{step}.out")]
            }
            kind => {
                plant = plant.with(&format!("{name}:Station"), &any_station(random));
                plant = if kind < 5 { plant.staffed(&name, &team) } else { plant };
                plant.links.extend(before.filter(|_| random.bool()).map(|before| format!("{name}.full>{before}.hold")));
                last_station = Some(name.clone());
                vec![format!("{name}.left"), format!("{name}.out")]
            }
        };
        open.extend(outputs);
    }
    plant.links.extend(open.iter().map(|feed| format!("{feed}>out")));
    plant
}

fn shuffled(plant: &Plant, random: &mut Rng) -> Plant {
    let mut plant = plant.clone();
    random.shuffle(&mut plant.nodes);
    plant.formalism = if random.bool() { Formalism::Classic } else { Formalism::Parallel };
    plant
}

/// What the stations and Takes hold at the end. A Team's line has the same items again.
fn inside(report: &Report) -> f64 {
    let levels = report.measures.iter().filter(|measure| ["Waiting", "Busy"].contains(&measure.name.as_str()));
    levels
        .filter(|measure| !measure.component[0].starts_with("Team"))
        .filter_map(|measure| measure.summary("last"))
        .sum()
}

#[test]
fn no_item_is_lost_or_doubled() {
    for seed in 0..150 {
        let random = &mut Rng::with_seed(seed);
        let plant = shuffled(&any_plant(random, true), random);
        // A Batch does not say how many it holds, so such a plant is looked at only once it is empty.
        let has_batch = plant.nodes.iter().any(|node| node.1 == "Batch");
        for end in ["100.5 s", "2000 s"].into_iter().skip(usize::from(has_batch)) {
            let (report, messages) = plant.try_for(end);
            assert_eq!(report.error(), None, "seed {seed}");
            let gone: BTreeSet<String> = messages.iter().map(|message| message.value.to_string()).collect();
            assert_eq!(
                (gone.len(), gone.len() as f64 + inside(&report)),
                (messages.len(), ITEMS as f64),
                "seed {seed}"
            );
            if end == "2000 s" {
                assert_eq!((gone.len(), summary(&report, "Team / Busy", "last")), (ITEMS, Some(0.0)), "seed {seed}");
            }
        }
    }
}

#[test]
fn the_order_of_the_nodes_and_the_cycle_make_no_difference() {
    for seed in 0..100 {
        let random = &mut Rng::with_seed(seed);
        let plant = any_plant(random, false);
        let [first, second, third] = [(); 3].map(|()| {
            let (report, messages) = shuffled(&plant, random).try_for("2000 s");
            assert_eq!(report.error(), None, "seed {seed}");
            messages.iter().map(|message| format!("{} {}", message.time, message.value)).collect::<BTreeSet<_>>()
        });
        assert!(first == second && first == third, "seed {seed}: {:?} {:?}", plant.nodes, plant.links);
    }
}
