//! What parameters accept, and ports that need no link.

use quadevs_kernel::{Checker, Code, NameList, Problem, Project, Tab};

use crate::fixture::Fixture;

fn checked(fixture: &Fixture) -> Vec<Problem> {
    let mut project = fixture.project.clone();
    project.simulations.push(fixture.simulation.clone().into());
    Checker::default().check(&project, &fixture.options.folder).problems
}

#[test]
fn each_kind_takes_what_fits_and_refuses_the_rest() {
    let kinds: &[(&str, &[&str], &[&str])] = &[
        (
            r#"Number(min: "0", max: "1")"#,
            &["0", "1", "1 / 3"],
            &["-0.1", "1.01", "0 / 0", "'1'", "nil", "duration(0)"],
        ),
        (r#"Number(above: "0")"#, &["1e-300"], &["0", "math.huge", "distribution.uniform(1, 2)"]),
        (r#"Whole(min: "1", max: "math.huge")"#, &["1", "math.huge"], &["0", "1.5", "true"]),
        (
            r#"Duration(max: "6 s")"#,
            &["duration(0)", "duration(0.1, 'min')"],
            &["5", "duration(7, 's')", "-duration(1, 's')", "duration('forever')"],
        ),
        (
            r#"Duration(above: "0")"#,
            &["duration('forever')"],
            &["duration(0)", "distribution.exponential(duration(1, 's'))"],
        ),
        (
            "Distribution()",
            &["duration(0)", "distribution.gamma(2, duration(1, 's'))", "distribution.choice({duration(0)})"],
            &["distribution.exponential(5)", "{}", "5"],
        ),
        (r#"Choice(["gas", "wood"])"#, &["'gas'"], &["'Gas'", "1"]),
        ("Boolean", &["false"], &["0", "'true'"]),
        ("Text", &["''"], &["1"]),
        ("File", &["'here.csv'"], &["'gone.csv'", "'../here.csv'", "1"]),
    ];
    for (accepts, fit, unfit) in kinds {
        let model = format!(
            r#"Atomic(name: "M", parameters: [(name: "p", accepts: {accepts})], constant_initialization: "p = get_parameter('p')")"#
        );
        let mut fixture = Fixture::ron(&model).with_file("here.csv", "a");
        for (value, fits) in fit.iter().map(|value| (value, true)).chain(unfit.iter().map(|value| (value, false))) {
            fixture.simulation.parameters.insert("p".to_owned(), (*value).to_owned());
            let error = fixture.run().0.error().map(|error| (error.code, error.place.to_string()));
            assert_eq!(
                error,
                (!fits).then(|| (Code::BadParameter, r#"simulation "Test", parameter "p""#.to_owned())),
                "{accepts} {value}"
            );
            assert!(!fits || checked(&fixture).is_empty(), "{accepts} {value}");
        }
    }
}

#[test]
fn a_wrong_value_is_placed_where_it_was_written() {
    let place = |default: &str, middle: &str, top: &str, given: Option<&str>| {
        let mut fixture = Fixture::ron(&format!(
            r#"Atomic(name: "Part", parameters: [(name: "p", default: "{default}", accepts: Whole())], constant_initialization: "p = get_parameter('p')"),
            Coupled(name: "Middle", parameters: [(name: "q", default: "0.5")], components: [(name: "A", model: "Part")], initialization: "{middle}"),
            Coupled(name: "Top", parameters: [(name: "r", default: "1")], components: [(name: "B", model: "Middle")], initialization: "{top}")"#
        ));
        fixture.simulation.parameters.extend(given.map(|given| ("r".to_owned(), given.to_owned())));
        let Problem { code, place, .. } = fixture.error();
        assert_eq!(code, Code::BadParameter);
        let is_foreseen = checked(&fixture)
            .iter()
            .any(|found| (found.code, found.place.line, found.place.node) == (code, place.line, place.node));
        (place.model.or(place.simulation).unwrap(), place.line, place.node, is_foreseen)
    };
    let (exposed, exposed_again) =
        ("set_parameter('A', 'p', get_parameter('q'))", "set_parameter('B', 'q', get_parameter('r'))");
    assert_eq!(place("0.5", "", "", None), ("Part".to_owned(), None, None, true));
    assert_eq!(place("1", "\\nset_parameter('A', 'p', 0.5)", "", None), ("Middle".to_owned(), Some(2), Some(0), true));
    assert_eq!(
        place("1", "for i = 1, 2 do\\nset_parameter('A', 'p', 1 / i) end", "", None),
        ("Middle".to_owned(), Some(2), None, false)
    );
    assert_eq!(place("1", exposed, "", None), ("Middle".to_owned(), None, None, false));
    assert_eq!(place("1", exposed, "set_parameter('B', 'q', 1.5)", None), ("Top".to_owned(), Some(1), Some(0), false));
    assert_eq!(place("1", exposed, exposed_again, Some("1.5")), ("Test".to_owned(), None, None, false));
}

#[test]
fn a_declaration_that_nothing_can_meet_is_an_error() {
    for accepts in [r#"Number(min: "2", max: "1")"#, r#"Number(min: "1,5")"#, r#"Duration(max: "5")"#, "Choice([])"] {
        let fixture = Fixture::ron(&format!(
            r#"Atomic(name: "M", parameters: [(name: "p", default: "nil", accepts: {accepts})])"#
        ));
        assert_eq!(
            (fixture.error().code, checked(&fixture)[0].code),
            (Code::BadParameter, Code::BadParameter),
            "{accepts}"
        );
    }
}

#[test]
fn a_project_is_saved_in_the_oldest_format_that_holds_it() {
    let mut project = Project::from_ron(
        r#"Project(format: 2, models: [Atomic(name: "M", inputs: ["in"], optional_inputs: ["in"])])"#,
    )
    .unwrap();
    project.rename_in_model(0, NameList::Inputs, 0, "hold", &Default::default()).unwrap();
    assert!(project.to_ron().contains("format: 2,") && project.to_ron().contains(r#"optional_inputs: ["hold"]"#));
    std::sync::Arc::make_mut(&mut project.models[0]).set_optional(NameList::Inputs, "hold", false);
    assert!(project.to_ron().contains("format: 1,"));
}

#[test]
fn a_port_is_linked_only_if_a_message_can_get_through() {
    let mut fixture = Fixture::ron(
        r#"Atomic(name: "Part", inputs: ["in", "dead"], outputs: ["out", "lost", "spare"], optional_outputs: ["spare"], statistics: [(name: "s")],
            finalization: "set_statistic('s', {is_linked('in'), is_linked('dead'), is_linked('out'), is_linked('lost'), is_linked('spare')})"),
        Coupled(name: "Box", inputs: ["in", "dead"], outputs: ["out", "lost"], statistics: [(name: "s")], components: [(name: "P", model: "Part")],
            links: [(from: (port: "in"), to: (component: "P", port: "in")), (from: (port: "dead"), to: (component: "P", port: "dead")),
                (from: (component: "P", port: "out"), to: (port: "out")), (from: (component: "P", port: "lost"), to: (port: "lost"))],
            finalization: "set_statistic('s', get_statistic('P', 's'))"),
        Coupled(name: "Hollow", inputs: ["in"], outputs: ["out"]), Atomic(name: "Sink", inputs: ["in"]),
        Coupled(name: "Top", inputs: ["in"], statistics: [(name: "Result")],
            components: [(name: "B", model: "Box"), (name: "H", model: "Hollow"), (name: "S", model: "Sink")],
            links: [(from: (port: "in"), to: (component: "B", port: "in")), (from: (component: "H", port: "out"), to: (component: "B", port: "dead")),
                (from: (component: "B", port: "out"), to: (component: "S", port: "in")), (from: (component: "B", port: "lost"), to: (component: "H", port: "in"))],
            finalization: "set_statistic('Result', get_statistic('B', 's'))")"#,
    );
    assert_eq!(fixture.result().to_string(), "{true, false, true, false, false}");
    assert!(checked(&fixture).iter().all(|problem| problem.place.model.as_deref() == Some("Hollow")));

    fixture.project.rename_in_model(0, NameList::Inputs, 1, "idle", &Default::default()).unwrap();
    assert!(fixture.project.models[0].code(Tab::Finalization).contains(r#"is_linked("idle")"#));
    assert_eq!(Fixture::lua("result = is_linked('of')").error().code, Code::UnknownName);
}
