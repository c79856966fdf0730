use quadevs_kernel::{Checker, Code, Goal, NameList, Study, Tab};

use crate::fixture::Fixture;

fn clinic(formalism: &str, paths: &[&str]) -> Fixture {
    let mut fixture = Fixture::ron(&format!(
        r#"Atomic(name: "Source", outputs: ["out"], state_initialization: "sent = 0 line = {{}}", time_advance: "return duration(1, 's')",
            internal_transition: "sent += 1 table.insert(line, random.integer(1, 9)) observe('n', sent) output('out', sent)"),
        Atomic(name: "Sink", inputs: ["in"]),
        Coupled(name: "Ward", formalism: {formalism}, inputs: ["dead end"], outputs: ["out"], components: [(name: "Door", model: "Source")],
            links: [(from: (component: "Door", port: "out"), to: (port: "out"))]),
        Coupled(name: "Top", formalism: {formalism}, statistics: [(name: "Result")],
            components: [(name: "A / B", model: "Ward"), (name: "C", model: "Ward"), (name: "End", model: "Sink")],
            links: [(from: (component: "A / B", port: "out"), to: (component: "End", port: "in")), (from: (component: "A / B", port: "out"), to: (component: "C", port: "dead end"))],
            finalization: "set_statistic('Result', get_measure('C', 'Door / n').max)")"#
    ))
    .until("2.5 s");
    let find = |path: &&str| fixture.project.find_probe(&fixture.simulation, path, &fixture.options.folder).unwrap();
    fixture.simulation.probes = paths.iter().map(find).collect();
    fixture
}

#[test]
fn any_port_or_variable_can_be_watched_and_the_run_stays_the_same() {
    for formalism in ["Classic", "Parallel"] {
        let plain = clinic(formalism, &[]).run().0;
        for path in ["A / B / Door / out", "A / B / out", "C / out", "End / in", "C / dead end"] {
            let fixture = clinic(formalism, &[path]);
            assert_eq!(fixture.messages(), [format!("1 second {path} 1"), format!("2 seconds {path} 2")]);
            assert_eq!(fixture.run().0, plain);
        }
        let fixture = clinic(formalism, &["C / Door / #line + 0 * math.random()", "C / Door / sent > 0"]);
        let values: Vec<String> = fixture.run().1.iter().map(|message| message.value.to_string()).collect();
        assert_eq!(values, ["0", "false", "1", "true", "2"]);
        assert_eq!(fixture.run().0, plain);
    }
}

#[test]
fn a_wrong_path_is_refused_and_a_probe_that_is_lost_only_warns() {
    let mut fixture = clinic("Classic", &["C / Door / out", "C / Door / sent"]);
    let refusal =
        fixture.project.find_probe(&fixture.simulation, "C / Dor / out", &fixture.options.folder).unwrap_err();
    assert!(refusal.hint.unwrap().starts_with("Did you mean \"Door\"?"));

    fixture.simulation.probes.iter_mut().for_each(|probe| probe.name.push('x'));
    fixture.project.simulations.push(fixture.simulation.clone().into());
    let found = Checker::default().check(&fixture.project, &fixture.options.folder).problems;
    for warnings in [fixture.warnings(), found] {
        assert_eq!(
            warnings.iter().filter(|warning| warning.code == Code::UnknownName && warning.is_warning).count(),
            2
        );
    }
}

#[test]
fn probes_goals_and_titles_in_code_follow_a_rename() {
    let Fixture { mut project, mut simulation, options } = clinic("Classic", &["C / Door / out"]);
    simulation.experiment.study = Study::Search(Goal::new("A / B / Door / n / p95"));
    project.simulations.push(simulation.into());
    project.rename_in_model(2, NameList::Components, 0, "Gate", &options.folder).unwrap();
    project.rename_in_model(3, NameList::Components, 1, "D", &options.folder).unwrap();
    project.rename_in_model(0, NameList::Outputs, 0, "leaves", &options.folder).unwrap();
    assert_eq!(project.probe_titles(&project.simulations[0]), ["D / Gate / leaves"]);
    assert_eq!(project.simulations[0].experiment.study, Study::Search(Goal::new("A / B / Gate / n / p95")));
    assert!(project.models[3].code(Tab::Finalization).contains(r#"get_measure("D", "Gate / n")"#));
}
