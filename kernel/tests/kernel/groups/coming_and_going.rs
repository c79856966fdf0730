use quadevs_kernel::{Checker, Code, InputMessage, Tab};

use super::{CYCLES, crowd, outputs};
use crate::fixture::Fixture;

#[test]
fn a_wrong_size_is_refused_at_its_line() {
    for (code, expected) in [
        ("set_size('G', -1)", Code::BadArgument),
        ("set_size('G', 2.5)", Code::BadArgument),
        ("set_size('G', 0/0)", Code::BadArgument),
        ("set_size('G', '3')", Code::BadArgument),
        ("set_size('G', 1e9)", Code::TooLarge),
        ("set_size('G', math.huge)", Code::TooLarge),
        ("set_grid('G', 1e5, 1e5)", Code::TooLarge),
        ("set_grid('G', 2, 2, {diagonals = true})", Code::BadArgument),
        ("set_size('H', 1)", Code::UnknownName),
        ("set_size('G', 1) set_parameter('G', 'P', -1, 1)", Code::BadParameter),
        ("set_size('G', 1) set_neighbours('G', 0, {})", Code::UnknownMember),
        ("set_size('G', 1) set_neighbours('G', 1, {a = 1})", Code::BadArgument),
    ] {
        let error = crowd("Classic", &format!("\n{code}"), "").error();
        assert_eq!(
            (error.code, error.place.tab, error.place.line),
            (expected, Some(Tab::Initialization), Some(2)),
            "{code}"
        );
    }
}

#[test]
fn a_member_that_can_never_come_may_not_be_named() {
    let mut fixture = crowd("Classic", "set_size('G', 2)\nset_parameter('G', 'P', 7, 3)", "");
    fixture.simulation.inputs.push(InputMessage::new("1 s", "add", "nil"));
    assert_eq!(fixture.result().to_string(), "{[3] = 7}");
    let inside = std::sync::Arc::make_mut(&mut fixture.project.models[1]).composition_mut().unwrap();
    inside.links.retain(|link| link.to.port != "new");
    assert_eq!((fixture.error().code, fixture.error().place.line), (Code::UnknownMember, Some(2)));
}

#[test]
fn check_finds_what_cannot_be_a_group() {
    let errors = |fixture: &Fixture| {
        let problems = Checker::default().check(&fixture.project, &fixture.options.folder).problems;
        problems.into_iter().filter(|problem| !problem.is_warning).map(|problem| problem.message).collect::<Vec<_>>()
    };
    assert_eq!(errors(&crowd("Classic", "", "")), ["The group \"G\" has no size."]);
    for (model, words) in [
        (r#"Atomic(name: "One", inputs: ["new"])"#, "named \"new\""),
        (r#"Program(name: "One", command: ["x"])"#, "program"),
    ] {
        let all = r#"Coupled(name: "All", components: [(name: "G", model: "One", group: true)], initialization: "set_size('G', 1)")"#;
        assert!(errors(&Fixture::ron(&format!("{model}, {all}")))[0].contains(words));
    }
}

#[test]
fn a_wrong_message_to_new_is_explained_at_the_group() {
    for (value, expected) in [
        ("5", Code::BadParameter),
        ("{5}", Code::BadParameter),
        ("{Q = 1}", Code::UnknownName),
        ("{P = -1}", Code::BadParameter),
    ] {
        let error = crowd("Classic", "set_size('G', 1)", &format!("wait(s(1)) output('child', {value})")).error();
        assert_eq!(
            (error.code, error.place.node, &error.place.component[..]),
            (expected, Some(0), &["G[2]".to_owned()][..])
        );
    }
}

#[test]
fn an_unknown_number_is_placed_where_it_was_sent() {
    let error = crowd("Parallel", "set_size('G', 3)", "if member() == 2 then\noutput_to({1, 4}, 'peer') end").error();
    assert_eq!((error.code, error.place.line, &error.place.component[0][..]), (Code::UnknownMember, Some(2), "G[2]"));
}

#[test]
fn members_keep_the_order_of_their_numbers_in_slots_that_others_had() {
    let story = "if member() % 2 == 1 and member() < 6 then wait(s(1)) output('child') leave() end
        wait(s(5) - total_elapsed()) output('out', member())";
    for cycle in CYCLES {
        assert_eq!(outputs(&crowd(cycle, "set_size('G', 6)", story)), ["2", "4", "6", "7", "8", "9"], "{cycle}");
    }
}

#[test]
fn a_newborn_gets_only_later_messages_and_a_leaver_all_of_its_event() {
    let story = "if member() == 1 then wait(s(1)) output('peer', 1) output('child') output('peer', 2) leave() end
        while true do local _, value, from = receive() output('out', `{member()} {value} {from} {group_size()}`) end";
    assert_eq!(outputs(&crowd("Classic", "set_size('G', 2)", story)), [r#""2 1 1 2""#, r#""2 2 1 2""#, r#""3 2 1 2""#]);
    assert_eq!(outputs(&crowd("Parallel", "set_size('G', 2)", story)), [r#""2 1 1 2""#, r#""2 2 1 2""#]);
}

#[test]
fn a_new_member_of_a_grid_has_no_cell_and_those_that_left_are_no_neighbours() {
    let story = "if member() == 2 then output('child') leave() end wait(s(1)) output('out', {{member()}, neighbours(), random_neighbour()})";
    let expected = ["{{1, 1, 1}, {3}, 3}", "{{3, 1, 2}, {1, 4}, 1}", "{{4, 2, 2}, {3}, 3}", "{{5}, {}}"];
    let mut found = outputs(&crowd("Classic", "set_grid('G', 2, 2)", story));
    found[1] = found[1].replace("}, 4}", "}, 1}");
    assert_eq!(found, expected);
}

#[test]
fn each_that_is_left_is_as_likely_a_random_neighbour() {
    let story = "if member() > 4 and member() % 50 ~= 0 then leave() end wait(s(1))
        if member() == 1 then for _ = 1, 5000 do observe(tostring(random_neighbour()), 1) end end";
    let (report, _) = crowd("Classic", "set_size('G', 100)", story).run();
    assert_eq!(
        report.measures.iter().map(|measure| measure.name.as_str()).collect::<Vec<_>>(),
        ["100", "2", "3", "4", "50"]
    );
    assert!(report.measures.iter().all(|measure| (900.0..1100.0).contains(&measure.summary("count").unwrap())));
}

#[test]
fn levels_are_summed_over_those_that_exist_and_observations_pooled() {
    let story =
        "track('Load', member() / 10) track('Share', member(), 4) use(resource('Desk', 2), s(member())) leave()";
    let (report, _) = crowd("Classic", "set_size('G', 2)", story).until("4 s").run();
    let summary = |title: &str, key: &str| report.measure(title).unwrap().summary(key).unwrap();
    assert!((summary("G / Load", "mean") - 0.5 / 4.0).abs() < 1e-12 && summary("G / Load", "last") == 0.0);
    assert_eq!(
        [summary("G / Share", "mean"), summary("G / Desk utilization", "mean"), summary("G / Desk wait", "count")],
        [5.0 / 12.0, 0.5, 2.0]
    );
}

#[test]
fn an_endless_chain_of_births_is_a_loop_and_many_at_once_are_not() {
    let through = |kind: &str| {
        Fixture::ron(&format!(
            r#"Atomic(name: "One", outputs: ["child"], time_advance: "return duration(0)", internal_transition: "output('child') leave()"),
            {kind},
            Coupled(name: "All", components: [(name: "G", model: "One", group: true), (name: "R", model: "Relay")], initialization: "set_size('G', 1)",
                links: [(from: (component: "G", port: "child"), to: (component: "R", port: "in")), (from: (component: "R", port: "out"), to: (component: "G", port: "new"))])"#
        ))
    };
    let relay = through(
        r#"Process(name: "Relay", inputs: ["in"], outputs: ["out"], process: "while true do receive() output('out') end")"#,
    );
    for mut fixture in
        CYCLES.map(|cycle| crowd(cycle, "set_size('G', 1)", "output('child') leave()")).into_iter().chain([relay])
    {
        fixture.simulation.max_instant_transitions = 50;
        assert_eq!(fixture.error().code, Code::ZeroTimeLoop);
    }
    let mut many =
        crowd("Classic", "set_size('G', 1)", "if member() == 1 then for _ = 1, 200 do start(output, 'child') end end");
    many.simulation.max_instant_transitions = 50;
    assert_eq!(many.run().0.internal_transitions, 401);
}

#[test]
fn runaway_breeding_names_the_group() {
    let mut fixture = crowd("Classic", "set_size('G', 1)", "while true do wait(s(1)) output('child') end");
    fixture.options.memory_limit_mib = 16;
    let error = fixture.error();
    assert!(error.code == Code::OutOfMemory && error.message.contains("members in the group \"G\""), "{error}");
}

/// The tables of those that left must leave the ledger too, or a new table at an old address would seem to be theirs.
#[test]
fn those_that_have_left_take_no_memory_and_own_no_tables() {
    for cycle in CYCLES {
        let mut fixture = Fixture::ron(&format!(
            r#"Atomic(name: "Cell", outputs: ["done"], parameters: [(name: "Gene", default: "{{}}")], statistics: [(name: "S")],
                constant_initialization: "gene = get_parameter('Gene')", state_initialization: "own = {{inner = {{1}}}} track('Cells', 1)",
                time_advance: "return duration(1, 's')", internal_transition: "own.inner[1] = {{}} output('done', own) set_neighbours({{1, 2}})",
                finalization: "set_statistic('S', own)"),
            Process(name: "Clock", outputs: ["child"], process: "put(store('S'), {{}}) start(receive) wait(duration(2, 's')) output('child') leave()"),
            Coupled(name: "Body", formalism: {cycle}, outputs: ["child"], initialization: "set_size('Cells', 2) set_parameter('Cells', 'Gene', {{1}})",
                components: [(name: "Cells", model: "Cell", group: true), (name: "Clock", model: "Clock")],
                links: [(from: (component: "Clock", port: "child"), to: (port: "child"))]),
            Coupled(name: "All", formalism: {cycle}, components: [(name: "G", model: "Body", group: true)], initialization: "set_size('G', 5)",
                links: [(from: (component: "G", port: "child"), to: (component: "G", port: "new"))])"#
        ))
        .until("4001 s");
        fixture.options.memory_limit_mib = 2;
        let (report, _) = fixture.run();
        assert_eq!(report.error(), None);
        assert_eq!(
            ["mean", "last"].map(|key| report.measure("G / Cells / Cells").unwrap().summary(key)),
            [Some(10.0); 2]
        );
    }
}

#[test]
fn one_member_may_not_change_the_table_of_another() {
    let error = Fixture::ron(
        r#"Atomic(name: "One", inputs: ["in"], outputs: ["out"], state_initialization: "t = {}", time_advance: "return duration(member(), 's')",
            internal_transition: "output('out', t)", external_transition: "local _, other = input() other.x = 1"),
        Coupled(name: "All", components: [(name: "G", model: "One", group: true)], initialization: "set_size('G', 2)",
            links: [(from: (component: "G", port: "out"), to: (component: "G", port: "in"))])"#,
    )
    .error();
    assert!(
        error.code == Code::ForeignTableWrite && error.message.contains("G[1]") && error.place.component == ["G[2]"],
        "{error}"
    );
}
