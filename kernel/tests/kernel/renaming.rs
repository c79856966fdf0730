use quadevs_kernel::{Checker, Code, InputMessage, NameList, Problem, Simulation, Tab};

use crate::fixture::Fixture;

/// Everything is named "x", so a rename that takes too much or too little breaks it.
const MODELS: &str = r##"
    Atomic(name: "Part", inputs: ["x"], outputs: ["x"], parameters: [(name: "x")], statistics: [(name: "x")],
        constant_initialization: "--[[ größe 数 ]] k = get_parameter 'x'",
        state_initialization: "n = 0",
        time_advance: "return duration(2, 's')",
        external_transition: "local port, value = input() if 'x' == port then n += value end",
        internal_transition: r#"output([[x]], "x" .. n * k) -- output("x")"#,
        finalization: "set_statistic('\\120', n)"),
    Coupled(name: "Top", inputs: ["x"], outputs: ["x"], parameters: [(name: "x")], statistics: [(name: "x")],
        components: [(name: "x", model: "Part")],
        links: [(from: (port: "x"), to: (component: "x", port: "x")), (from: (component: "x", port: "x"), to: (port: "x"))],
        initialization: "set_parameter('x', 'x', get_parameter('x')) set_elapsed('x', duration(1, 's'))",
        finalization: "set_statistic('x', get_statistic('x', 'x'))")"##;

fn rename(fixture: &mut Fixture, model: usize, list: NameList, name: &str) -> Vec<Problem> {
    fixture.project.simulations = vec![fixture.simulation.clone().into()];
    let warnings = fixture.project.rename_in_model(model, list, 0, name, &fixture.options.folder).unwrap();
    fixture.simulation = Simulation::clone(&fixture.project.simulations[0]);
    warnings
}

#[test]
fn each_kind_of_name_takes_its_uses_along() {
    use NameList::*;
    for (model, lists) in [
        (0, &[Inputs, Outputs, Parameters, Statistics][..]),
        (1, &[Inputs, Outputs, Parameters, Statistics, Components]),
    ] {
        for list in lists {
            let mut fixture = Fixture::ron(MODELS).until("5 s");
            fixture.simulation.parameters.insert("x".to_owned(), "10".to_owned());
            fixture.simulation.inputs.push(InputMessage::new("2 s", "x", "3"));
            let name = "né \"w\" \\ ]]";
            assert_eq!(rename(&mut fixture, model, *list, name), []);
            assert_eq!(fixture.project.models[model].names(*list), [name]);
            assert_eq!(Checker::default().check(&fixture.project, &fixture.options.folder).problems, [], "{list:?}");
            let (report, messages) = fixture.run();
            let values = messages.iter().map(|message| &message.value).chain([&report.statistics[0].1]);
            assert_eq!(
                values.map(|value| value.to_plain_text()).collect::<Vec<_>>(),
                ["x0", "3", "x30", "3"],
                "{list:?}"
            );
            assert!(
                fixture.project.models[0].code(Tab::InternalTransition).ends_with(r#""x" .. n * k) -- output("x")"#)
            );
        }
    }
}

#[test]
fn what_cannot_be_followed_is_left_and_reported() {
    for (list, tab, code, line) in [
        (NameList::Outputs, Tab::InternalTransition, "\noutput('o' .. 'ut')", Some(2)),
        (NameList::Outputs, Tab::InternalTransition, "output('out'", None),
        (NameList::Outputs, Tab::InternalTransition, "runscript('s.lua')", Some(3)),
        (NameList::Inputs, Tab::ExternalTransition, "local port = input()\nhandlers[port]()", Some(2)),
        (NameList::Inputs, Tab::InternalTransition, "if last_port == 'in' then end", Some(1)),
        (NameList::Inputs, Tab::ExternalTransition, "print('in') x.y = 1\nok = table.find({'in'}, (input()))", Some(2)),
        (NameList::Inputs, Tab::ConstantInitialization, "runscript('s.lua')", Some(2)),
    ] {
        let mut fixture = Fixture::tabs(&[(tab, code)])
            .with_file("s.lua", "\nfunction is_in(port) return port == 'in' end\noutput('out')");
        let warnings = rename(&mut fixture, 0, list, "new");
        let found: Vec<_> =
            warnings.iter().map(|warning| (warning.code, warning.is_warning, warning.place.line)).collect();
        assert_eq!(found, [(Code::NotRenamed, true, line)], "{code}");
        assert_eq!(fixture.project.models[0].code(tab), code);
    }
}

#[test]
fn a_renamed_model_keeps_its_users_and_a_refused_name_changes_nothing() {
    let mut project = Fixture::ron(MODELS).project;
    project.simulations.push(Simulation::new("Alone", "Part").into());
    let before = project.clone();
    assert_eq!(project.rename_model(0, "Top").unwrap_err().code, Code::BadName);
    assert_eq!(
        project.rename_in_model(0, NameList::Inputs, 0, " ", &Default::default()).unwrap_err().code,
        Code::BadName
    );
    assert_eq!(project.move_model(1, 0).unwrap_err().code, Code::BadStructure);
    assert_eq!(project, before);
    project.rename_model(0, "Piece").unwrap();
    assert_eq!((project.models_using(0), project.simulations_of(0)), (vec![1], vec![0]));
}
