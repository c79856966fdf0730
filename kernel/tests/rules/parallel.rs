use std::sync::Arc;

use quadevs_kernel::{
    Checker, Code, Folder, Formalism, InputMessage, Model, NameList, Observer, Project, Run, Tab, Transition,
};

use crate::devstone::{DevStone, Shape};
use crate::fixture::Fixture;

fn parallel(tabs: &[(Tab, &str)]) -> Fixture {
    let mut fixture = Fixture::tabs(tabs).until("3 s");
    let model = Arc::make_mut(&mut fixture.project.models[0]);
    model.set_formalism(Formalism::Parallel);
    model.set_code(Tab::TimeAdvance, "return duration(2, 's')");
    fixture.simulation.inputs.extend(["{1}", "2"].map(|value| InputMessage::new("2 s", "in", value)));
    fixture
}

#[test]
fn devstone_gives_the_known_counts() {
    let shapes = [Shape::Li, Shape::Hi, Shape::Ho, Shape::HoMod];
    let kinds = shapes.iter().flat_map(|shape| [(*shape, true), (*shape, false)]);
    for (shape, is_parallel) in kinds.filter(|kind| *kind != (Shape::HoMod, false)) {
        for (width, depth) in [(2, 1), (2, 5), (4, 3), (7, 4), (10, 6)] {
            let stone = DevStone { shape, is_parallel, width, depth };
            let project = Project::from_ron(&stone.to_ron()).unwrap();
            let report = Run::start(&project, &project.simulations[0], &Default::default()).finish(&mut ());
            assert_eq!(
                [report.internal_transitions, report.external_transitions],
                [stone.transitions(); 2],
                "{stone:?}"
            );
        }
    }
}

#[derive(Default)]
struct Steps(Vec<String>);

impl Observer for Steps {
    fn transition(&mut self, transition: Transition<'_>) {
        self.0.push(format!("{} {}", transition.component()[0], transition.kind()));
    }
}

#[test]
fn one_step_is_one_transition_under_both_cycles() {
    for (formalism, expected) in [
        ("Parallel", "c internal, p confluent, c external, c external"),
        ("Classic", "p internal, c external, c external"),
    ] {
        let fixture = Fixture::ron(&format!(
            r#"Atomic(name: "P", formalism: Parallel, inputs: ["in"], outputs: ["out"], time_advance: "return duration(1, 's')",
                output: "output('out', 1) output('out', 2)"),
            Atomic(name: "C", inputs: ["in"], outputs: ["out"], time_advance: "return duration(1, 's')",
                internal_transition: "output('out', 1)"),
            Coupled(name: "Top", formalism: {formalism}, components: [(name: "p", model: "P"), (name: "c", model: "C")], links: [
                (from: (component: "p", port: "out"), to: (component: "c", port: "in")),
                (from: (component: "c", port: "out"), to: (component: "p", port: "in"))])"#
        ))
        .until("2 s");
        let (mut run, mut steps, mut count) =
            (Run::start(&fixture.project, &fixture.simulation, &fixture.options), Steps::default(), 0);
        while run.advance(1, &mut steps) {
            count += 1;
            assert_eq!(steps.0.len(), count);
        }
        assert_eq!(steps.0.join(", "), expected);
    }
}

#[test]
fn a_bag_is_the_receivers_own_for_the_whole_transition() {
    let confluent = "local before = #inputs() inputs()[1].value[1] = 5 table.remove(inputs())
        result = {before, #inputs(), inputs(), elapsed(), remaining()}";
    let fixture =
        parallel(&[(Tab::ConfluentTransition, confluent), (Tab::Finalization, "set_statistic('Result', result)")]);
    let expected = r#"{2, 1, {{port = "in", value = {5}}}, duration(2, "seconds"), duration(0, "seconds")}"#;
    assert_eq!(fixture.result().to_string(), expected);
    assert_eq!(fixture.messages(), ["2 seconds in {1}", "2 seconds in 2"]);
}

#[test]
fn the_tab_rules_hold_in_a_parallel_model_and_check_knows_them() {
    for (tab, code, expected, words) in [
        (Tab::Output, "n = 1", Code::StateWrite, "Output"),
        (Tab::Output, "inputs()", Code::WrongTab, "External Transition or Confluent Transition"),
        (Tab::ConfluentTransition, "output('out', 1)", Code::WrongTab, "only in Output."),
        (Tab::ExternalTransition, "local _, value = input()", Code::WrongTab, "a Parallel model"),
        (Tab::Output, "output('oot', 1)", Code::UnknownName, "oot"),
    ] {
        let fixture = parallel(&[(tab, code)]);
        let found = Checker::default().check(&fixture.project, &Folder::default()).problems.remove(0);
        for problem in [fixture.error(), found] {
            assert_eq!((problem.code, problem.place.tab, problem.place.line), (expected, Some(tab), Some(1)));
            assert!(problem.message.contains(words), "{problem}");
        }
    }
    let through_helper = parallel(&[
        (Tab::StateInitialization, "t = {} function change() t.x = 1 end"),
        (Tab::Output, "output('out', t) change()"),
    ]);
    assert!(through_helper.error().message.contains("cannot be changed in Output"));
    assert_eq!(Fixture::tabs(&[(Tab::Finalization, "inputs()")]).error().code, Code::WrongTab);
}

#[test]
fn a_parallel_loop_in_zero_time_and_a_clock_past_its_range_are_errors() {
    let mut fixture = parallel(&[]).until("forever");
    fixture.simulation.max_instant_transitions = 50;
    for (time_advance, expected) in [("duration(0)", Code::ZeroTimeLoop), ("duration('maximum')", Code::TimeOverflow)] {
        Arc::make_mut(&mut fixture.project.models[0]).set_code(Tab::TimeAdvance, format!("return {time_advance}"));
        assert_eq!(fixture.error().code, expected);
    }
}

#[test]
fn switching_the_formalism_loses_no_code_and_renaming_reaches_it() {
    let bag = "for _, m in ipairs(inputs()) do if m.port == 'in' then n = 'in' end end";
    let mut project = parallel(&[(Tab::Output, "output('out', 1)"), (Tab::ConfluentTransition, bag)]).project;
    assert_eq!(Project::from_ron(&project.to_ron()).unwrap(), project);
    Arc::make_mut(&mut project.models[0]).set_formalism(Formalism::Classic);
    assert!(!project.models[0].tabs().contains(&Tab::Output));
    let problems = Checker::default().check(&project, &Folder::default()).problems;
    assert!(
        problems.len() == 2 && problems.iter().all(|problem| problem.code == Code::UnusedTab && problem.is_warning)
    );
    project.rename_in_model(0, NameList::Outputs, 0, "up", &Folder::default()).unwrap();
    project.rename_in_model(0, NameList::Inputs, 0, "down", &Folder::default()).unwrap();

    let mut model = Model::clone(&Project::from_ron(&project.to_ron()).unwrap().models[0]);
    assert_eq!(model.formalism(), Formalism::Classic);
    model.set_formalism(Formalism::Parallel);
    assert_eq!(model.tabs().len(), 8);
    assert_eq!(model.code(Tab::Output), "output(\"up\", 1)");
    assert_eq!(model.code(Tab::ConfluentTransition), bag.replacen("'in'", "\"down\"", 1));
}
