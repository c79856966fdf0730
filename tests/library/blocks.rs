//! What each block does, step by step, and what it refuses.

use std::sync::Arc;

use quadevs_kernel::{Checker, Code, Folder, Model, Tab, Unit, Value};

use super::plant::{Plant, summary};
use super::{library, run_in, simulation};

/// Each item that leaves the plant, as "seconds:id". It is the same however the nodes are ordered, under both cycles.
#[track_caller]
fn departures(plant: &Plant) -> String {
    let of_one = |plant: Plant| {
        let (report, messages) = plant.try_for("100 s");
        assert_eq!((report.error(), &report.warnings[..]), (None, &[][..]));
        let id = |item: &Value| {
            item.to_string().rsplit("id = ").next().unwrap().split([',', '}']).next().unwrap().to_owned()
        };
        Vec::from_iter(
            messages.iter().map(|message| format!("{}:{}", message.time.in_units(Unit::SECONDS), id(&message.value))),
        )
        .join(" ")
    };
    let mut results: Vec<String> = plant.in_every_turn().map(of_one).collect();
    results.dedup();
    assert_eq!(results.len(), 1, "{results:?}");
    results.remove(0)
}

const THREE: (&str, &str) = ("Arrivals", "Gap = s(1), Limit = 3");

fn station(values: &str) -> Plant {
    Plant::line(&[THREE, ("Station", values)]).linked("Station.out>out")
}

#[test]
fn a_station_keeps_its_shifts_its_room_and_its_failures() {
    assert_eq!(departures(&station("Time = s(2)")), "3:1 5:2 7:3");
    assert_eq!(departures(&station("Time = s(0)")), "1:1 2:2 3:3");
    // The server falls free just as the next one comes.
    assert_eq!(departures(&station("Time = s(1), Room = 0")), "2:1 3:2 4:3");
    assert_eq!(
        departures(&station("Time = s(4), Servers = timetable({{s(2), 1}, {s(3), 0}, {s(10), 2}})")),
        "6:1 14:2 14:3"
    );
    let failing = "Time = s(2), ['Time between failures'] = s(4), ['Repair time'] = s(10)";
    assert_eq!(departures(&station(failing)), "3:1 15:2 17:3");
}

#[test]
fn an_item_whose_patience_ends_as_a_server_falls_free_is_served() {
    let leavers =
        |patience| departures(&Plant::line(&[THREE, ("Station", patience), ("Exit", "")]).linked("Station.left>out"));
    assert_eq!(leavers("Time = s(3), Patience = s(2)"), "5:3");
    assert_eq!(leavers("Time = s(3), Patience = s(1.9)"), "3.9:2");
}

#[test]
fn the_urgent_go_first_and_push_others_out_who_go_on_where_they_stopped() {
    let plant = |station: &str| {
        let plant = Plant::line(&[
            ("Late:Arrivals", "Gap = s(2.5), Limit = 1, Fields = {class = 1, work = s(1)}"),
            ("Station", station),
        ]);
        plant
            .with("Arrivals", "Gap = s(1), Limit = 2, Fields = {class = 2, work = s(4)}")
            .linked("Arrivals.out>Station.in, Station.out>out")
    };
    assert_eq!(departures(&plant("Time = 'work'")), "5:1 9:2 10:1");
    assert_eq!(departures(&plant("Time = 'work', Priority = 'class'")), "5:1 6:1 10:2");
    assert_eq!(departures(&plant("Time = 'work', Priority = 'class', Preempt = true")), "3.5:1 6:1 10:2");
}

#[test]
fn a_held_item_stays_on_its_server_until_the_next_station_has_room() {
    for first in ["Time = s(1)", "Time = s(0), Servers = 3"] {
        let plant = Plant::line(&[
            ("Arrivals", "Gap = s(0), Limit = 3"),
            ("A:Station", first),
            ("B:Station", "Time = s(5), Room = 0"),
        ]);
        let expected = if first.contains('3') { "5:1 10:2 15:3" } else { "6:1 11:2 16:3" };
        assert_eq!(departures(&plant.linked("B.full>A.hold, B.out>out")), expected);
    }
}

#[test]
fn a_team_goes_to_the_most_urgent_of_all_its_stations() {
    let plant = Plant::line(&[
        ("Arrivals", "Gap = s(1), Limit = 2, Fields = {class = 2}"),
        ("A:Station", "Servers = 2, Time = s(5), Priority = 'class'"),
    ])
    .with("Late:Arrivals", "Gap = s(6.001), Limit = 1, Fields = {class = 1}")
    .with("B:Station", "Time = s(1), Priority = 'class'")
    .with("Team", "")
    .linked("Late.out>B.in, A.out>out, B.out>out");
    // The urgent one comes at the very instant at which the first is done.
    assert_eq!(departures(&plant.staffed("A", "Team").staffed("B", "Team")), "6.001:1 7.002:1 12.003:2");
}

fn with_beds(middle: &[(&str, &str)], beds: &str) -> Plant {
    let nodes = [&[THREE, ("Take", "")], middle, &[("Back:Give back", "")]].concat();
    Plant::line(&nodes).with("Team", beds).staffed("Take", "Team").linked("Back.to team>Team.in, Back.out>out")
}

#[test]
fn what_is_taken_is_kept_through_stations_and_batches() {
    assert_eq!(
        departures(&with_beds(&[("A:Station", "Time = s(2)"), ("B:Station", "Time = s(2)")], "")),
        "5.001:1 9.002:2 13.003:3"
    );
    let plant = with_beds(&[("Batch", "Size = 2, ['Longest wait'] = s(10)"), ("Station", "Time = s(4)")], "Size = 2");
    assert_eq!(departures(&plant), "6.001:1 20.002:3");
}

#[test]
fn items_are_set_split_batched_and_unbatched() {
    let second_way = |split: &str| {
        let plant = Plant::line(&[THREE, ("Set", "Fields = {kind = 'b'}"), ("Split", split)]).with("Exit", "");
        departures(&plant.linked("Split.1>Exit.in, Split.2>out"))
    };
    assert_eq!(second_way("['In turn'] = 2"), "2:2");
    assert_eq!(second_way("Shares = {0, 100}"), "1:1 2:2 3:3");
    assert_eq!(second_way("Field = 'kind', Values = {'a', 'b'}"), "1:1 2:2 3:3");
    assert_eq!(second_way("Field = 'id', Values = {2}"), "1:1 3:3");
    let batched =
        |values| departures(&Plant::line(&[THREE, ("Batch", values), ("Unbatch", "")]).linked("Unbatch.out>out"));
    assert_eq!(batched("Size = 2, ['Longest wait'] = s(5)"), "2:1 2:2 8:3");
    assert_eq!(batched("['Longest wait'] = s(2)"), "3:1 3:2 5:3");
}

#[test]
fn a_station_at_which_nothing_arrives_has_levels_of_zero_and_no_wait() {
    let report = Plant::line(&[("Arrivals", "Limit = 0"), ("Station", ""), ("Exit", "")]).run_for("1 h");
    for name in ["Waiting", "Busy", "Utilization"] {
        assert_eq!(summary(&report, &format!("Station / {name}"), "mean"), Some(0.0), "{name}");
    }
    assert!(report.measure("Station / Wait").is_none());
}

#[test]
fn a_station_by_itself_needs_no_team() {
    let inputs = [(1, "in", "{id = 1, born = duration(0)}"), (1, "in", "{id = 2, born = duration(0)}")];
    let (report, _) = run_in(&library(), &simulation("Station", "", &[], &inputs), "");
    assert_eq!((summary(&report, "Wait", "max"), report.warnings.len()), (Some(60.0), 0));
}

#[test]
fn each_item_that_leaves_by_a_port_with_no_link_is_counted() {
    let (report, _) = station("Time = s(9), Room = 0").try_for("100 s");
    assert!(
        report.warnings[0].message.contains("\"left\", which has no link")
            && report.warnings[0].message.ends_with("(2 times)")
    );
    for last in
        [("Set", ""), ("Station", "Time = s(1)"), ("Split", "['In turn'] = 2"), ("Unbatch", ""), ("Batch", "Size = 1")]
    {
        let (report, _) = Plant::line(&[THREE, last]).try_for("100 s");
        assert!(report.warnings[0].message.ends_with("(3 times)"), "{last:?}");
    }
}

#[test]
fn a_mistake_is_explained_at_its_node() {
    let one_way = |link: &str| station("").with("Team", "").linked(link);
    let split = |values| Plant::line(&[THREE, ("Split", values)]);
    for (plant, node, words) in [
        (station("Priority = 'class'"), "Station", "has no field named class"),
        (station("Time = 'id'"), "Station", "must be a duration"),
        (station("Preempt = true"), "Station", "Choose a field for Priority"),
        (station("Time = distribution.uniform(s(-2), s(-1))"), "Station", "below zero"),
        (one_way("Station.to team>Team.in"), "Station", "only one way"),
        (one_way("Team.out>Station.from team"), "Station", "only one way"),
        (
            station("").with("A:Team", "").with("B:Team", "").staffed("Station", "A").staffed("Station", "B"),
            "Station",
            "two Teams",
        ),
        (split(""), "Split", "one way to decide"),
        (split("Field = 'id', Values = {'1'}"), "Split", "must be a string"),
        (
            Plant::line(&[THREE, ("Back:Give back", "")]).with("Team", "").linked("Back.to team>Team.in, Back.out>out"),
            "Team",
            "holds none",
        ),
        (Plant::line(&[("Timetable", ""), ("Exit", "")]), "Exit", "not an item"),
    ] {
        let (report, _) = plant.try_for("100 s");
        let error = report.error().expect(words);
        assert!(error.message.contains(words) && error.place.component == [node], "{error}");
    }
    for (shares, words) in
        [("{0.5, 0.4}", "come to 90%"), ("{50, 60}", "come to 110%"), ("{1.5, -0.5}", "share 2 is -0.5")]
    {
        let (report, _) = Plant::line(&[THREE, ("Split", &format!("Shares = {shares}"))]).try_for("1 s");
        assert!(report.error().unwrap().message.contains(words), "{shares}");
    }
}

#[test]
fn doubtful_links_are_found_before_a_run() {
    let found = |plant: Plant| {
        let problems = Checker::default().check(&plant.project(), &Folder::default()).problems;
        let doubtful = problems.into_iter().filter(|problem| problem.code == Code::DoubtfulLink);
        Vec::from_iter(doubtful.map(|problem| format!("{} {}", problem.place.node.unwrap(), problem.message)))
            .join("; ")
    };
    assert_eq!(found(with_beds(&[("Station", "")], "").staffed("Station", "Team")), "");
    assert!(
        found(station("").with("Team", "").linked("Station.to team>Team.in"))
            .starts_with("1 \"Station\" is linked to its Team only one way")
    );
    let backwards = Plant::line(&[THREE, ("Back:Give back", ""), ("Take", "")]).with("Team", "");
    let both = found(backwards.staffed("Take", "Team").linked("Back.to team>Team.in"));
    assert!(both.starts_with("1 \"Back\" gives back") && both.contains("2 \"Take\" takes from"), "{both}");
    assert!(found(station("").with("Other:Station", "").linked("Arrivals.out>Other.in")).contains("doubles it"));
    let sum = |port: &str| {
        let plant = Plant::line(&[("Timetable", "")]).with("Other:Timetable", "").with("Sum", "");
        found(plant.linked(&format!("Timetable.out>Sum.a, Other.out>Sum.{port}")))
    };
    assert!(sum("a").starts_with("2 \"Sum\" gets more than one signal at \"a\"") && sum("b").is_empty());
}

#[test]
fn what_takes_items_is_told_by_its_code_and_not_by_its_comments_or_texts() {
    let is_doubled = |code: &str| {
        let mut project = station("").with("Other:Station", "").linked("Arrivals.out>Other.in").project();
        let mut own = Model::atomic("Own");
        own.inputs.push("in".to_owned());
        own.set_code(Tab::ExternalTransition, code);
        let inside = Arc::make_mut(project.models.last_mut().unwrap()).composition_mut().unwrap();
        "Own".clone_into(&mut inside.components.last_mut().unwrap().model);
        project.models.insert(0, own.into());
        let problems = Checker::default().check(&project, &Folder::default()).problems;
        problems.iter().any(|problem| problem.code == Code::DoubtfulLink)
    };
    assert!(is_doubled("local _, thing = input() print(thing['born'])"));
    assert!(!is_doubled("print('item.born') -- not item.born"));
}

#[test]
fn a_log_is_replayed_as_people_write_it() {
    let replay = |text: &str| {
        let mut simulation = simulation("Replay", "", &[], &[]);
        "2026-03-02 08:00".clone_into(&mut simulation.start);
        let (report, messages) = run_in(&library(), &simulation, text);
        report.error().map_or(Ok(Vec::from_iter(messages.iter().map(|message| message.value.clone()))), |error| {
            Err(error.message.clone())
        })
    };
    let expected = replay("time (min),kind,work (s)\n1.5,a,30\n90,b,45\n").unwrap();
    assert_eq!(
        expected[0].to_string(),
        "{born = duration(90, \"seconds\"), id = 1, kind = \"a\", work = duration(30, \"seconds\")}"
    );
    for text in [
        "Time [s];kind;work (min)\n90;a;0,5\n5400;b;0,75\n",
        "time,kind,work (s)\n08:01:30,a,30\n09:30,b,45\n",
        "time,kind,work (s)\n2026-03-02 08:01:30,a,30\n2026-03-02 09:30:00,b,45\n",
        "time,kind,work (s)\n90 s,a,30\n1 h 30 min,b,45\n",
    ] {
        assert_eq!(replay(text).as_ref(), Ok(&expected), "{text}");
    }
    for (text, words) in [
        ("time (s)\n2\n1\n", "earlier than"),
        ("when (s),kind\n1,a\n", "column named time"),
        ("time,kind\n5,a\n", "put a unit in the header"),
        ("time,kind\n0830,a\n", "07:30"),
        ("time,kind\n07:00,a\n", "before the simulation's Start"),
    ] {
        assert!(replay(text).unwrap_err().contains(words), "{text}");
    }
}
