//! Legal models that nearly always mean something else.

use quadevs_kernel::Tab::{self, *};
use quadevs_kernel::{Checker, Code, Execution, Factor, InputMessage, Plan, Problem};

use crate::fixture::Fixture;

fn codes(problems: &[Problem]) -> Vec<Code> {
    problems.iter().map(|problem| problem.code).filter(|code| *code != Code::UnlinkedPort).collect()
}

fn checked(fixture: &Fixture) -> Vec<Code> {
    let mut project = fixture.project.clone();
    project.simulations.push(fixture.simulation.clone().into());
    codes(&Checker::default().check(&project, &fixture.options.folder).problems)
}

fn with_inputs(mut fixture: Fixture, times: &[&str]) -> Fixture {
    fixture.simulation.inputs = times.iter().map(|time| InputMessage::new(*time, "in", "1")).collect();
    fixture.until("16 s")
}

fn beats(tabs: &[(Tab, &str)], times: &[&str]) -> Vec<i64> {
    let tabs = [&[(InternalTransition, "output('out')")], tabs].concat();
    output_seconds(&with_inputs(Fixture::tabs(&tabs), times))
}

fn output_seconds(fixture: &Fixture) -> Vec<i64> {
    assert_eq!(fixture.warnings(), []);
    let outputs = fixture.run().1.into_iter().filter(|message| &*message.port == "out");
    outputs.map(|message| message.time.ticks().unwrap() / 1000).collect()
}

#[test]
fn messages_do_not_disturb_a_beat() {
    let beat = (TimeAdvance, "return every(duration(5, 's'))");
    assert_eq!(beats(&[beat], &["0", "3 s", "3 s", "4 s", "10 s", "10 s"]), [5, 10, 15]);
    assert_eq!(beats(&[beat, (StateInitialization, "set_elapsed(duration(3, 's'))")], &["1 s"]), [2, 7, 12]);
    let helper = (ConstantInitialization, "function step() return every(duration(7, 's')) end");
    assert_eq!(beats(&[helper, (TimeAdvance, "return math.min(step(), duration(9, 's'))")], &["3 s"]), [7, 14]);
}

#[test]
fn only_a_wait_that_every_gave_is_kept() {
    let count = [(StateInitialization, "n = 0"), (ExternalTransition, "n += 1")];
    // The second wait ends when the first would have, but it is not from `every`.
    let between = (TimeAdvance, "return if n == 1 then duration(3, 's') else every(duration(5, 's'))");
    assert_eq!(beats(&[count[0], count[1], between], &["2 s", "4 s"]), [9, 14]);
    let passed_over =
        (TimeAdvance, "local beat = every(duration(5, 's')) return if n == 0 then duration(9, 's') else beat");
    assert_eq!(beats(&[count[0], count[1], passed_over], &["2 s"]), [7, 12]);
}

#[test]
fn a_beat_goes_on_after_a_confluent_transition() {
    for confluent in ["", "local _ = inputs()"] {
        let model = format!(
            r#"Atomic(name: "M", formalism: Parallel, time_resolution: "ms", inputs: ["in"], outputs: ["out"],
            time_advance: "return every(duration(5, 's'))", output: "output('out')", confluent_transition: "{confluent}")"#
        );
        assert_eq!(output_seconds(&with_inputs(Fixture::ron(&model), &["5 s", "7 s"])), [5, 10, 15]);
    }
}

#[test]
fn a_restart_is_reported_once_and_only_where_the_wait_is_fixed() {
    let constants = "period = duration(5, 's') function fixed() return period end function kept() return left end
        local shapes = {} function shapes.kept() return left end library = shapes";
    let warnings = |time_advance: &str, times: &[&str]| {
        let tabs =
            [(ConstantInitialization, constants), (StateInitialization, "left = period"), (TimeAdvance, time_advance)];
        with_inputs(Fixture::tabs(&tabs), times).warnings()
    };
    for fixed in ["return period", "local d = fixed()\nreturn d * 2", "return duration(1, 'min')"] {
        let [warning] = &warnings(fixed, &["3 s", "4 s"])[..] else { panic!("{fixed}") };
        assert_eq!((warning.code, warning.place.tab), (Code::RestartedWait, Some(TimeAdvance)));
        assert_eq!(warning.place.line, Some(fixed.lines().count()));
    }
    for meant in [
        "return left",
        "return kept()",
        "return library.kept()",
        "return period + total_elapsed() * 0",
        "return period * math.random(1, 1)",
        "return random.uniform(period, period)",
        "return duration('forever')",
    ] {
        assert_eq!(warnings(meant, &["3 s"]), [], "{meant}");
    }
    assert_eq!(warnings("return period", &["0"]), []);
}

#[test]
fn an_assignment_that_misses_by_a_letter_is_reported_by_run_and_check() {
    for (assigned, read, is_slip) in [
        ("ab", "AB", true),
        ("totl", "total", true),
        ("lenght", "length", true),
        ("heat", "heap", true),
        ("sum", "sun", false),
        ("room1", "room2", false),
        ("inside", "outside", false),
    ] {
        let (start, end) = (format!("{read} = 0\n{assigned} = 1"), format!("set_statistic('Result', {read})"));
        let fixture = Fixture::tabs(&[(StateInitialization, &start), (Finalization, &end)]);
        let (warnings, wanted) = (fixture.warnings(), Vec::from_iter(is_slip.then_some(Code::MisspeltName)));
        assert_eq!((codes(&warnings), checked(&fixture)), (wanted.clone(), wanted), "{assigned}");
        assert!(warnings.iter().all(|each| each.place.line == Some(2) && each.hint.as_ref().unwrap().contains(read)));
    }
}

fn shop(of_desk: &str, of_shop: &str) -> Fixture {
    let mut fixture = Fixture::ron(&format!(
        r#"Atomic(name: "Desk", parameters: [(name: "Clerks", default: "1")], constant_initialization: "{of_desk}"),
        Coupled(name: "Shop", parameters: [(name: "Staff", default: "1"), (name: "Open", default: "true")],
            components: [(name: "Till", model: "Desk")], initialization: "{of_shop}")"#
    ));
    fixture.simulation.parameters.insert("Staff".to_owned(), "2".to_owned());
    fixture
}

#[test]
fn a_value_that_reaches_no_reader_is_reported() {
    let (read, hand_on) = ("n = get_parameter('Clerks')", "set_parameter('Till', 'Clerks', get_parameter('Staff'))");
    for fixture in [shop(read, ""), shop("", hand_on)] {
        let [warning] = &fixture.warnings()[..] else { panic!() };
        assert!(warning.hint.as_ref().unwrap().contains("\"Clerks\" of the node \"Till\""), "{warning}");
        assert_eq!((warning.code, checked(&fixture)), (Code::UnusedParameter, vec![Code::UnusedParameter]));
    }
    for fixture in [shop(read, hand_on), shop("", "local name = 'Staff' print(get_parameter(name))")] {
        assert_eq!((fixture.warnings(), checked(&fixture)), (vec![], vec![]));
    }
}

fn experiment_warnings(mut fixture: Fixture, parameter: &str, values: &str) -> Vec<Code> {
    fixture.simulation.experiment.vary.push(Factor::new(parameter, values));
    let plan = Plan::new(&fixture.project, &fixture.simulation, &fixture.options).unwrap();
    codes(&plan.execute(&Execution::default(), &mut ()).unwrap().warnings)
}

#[test]
fn an_experiment_reports_a_parameter_only_if_no_run_reads_it() {
    let sometimes = || shop("", "if get_parameter('Open') then n = get_parameter('Staff') end");
    assert_eq!(experiment_warnings(sometimes(), "Open", "{false, true, false}"), []);
    assert_eq!(experiment_warnings(sometimes(), "Open", "{false}"), [Code::UnusedParameter]);
}

#[test]
fn a_duration_that_the_resolution_changes_is_reported() {
    let [warning] = &Fixture::lua("\nresult = duration(400, 'us')").warnings()[..] else { panic!() };
    assert_eq!((warning.code, warning.place.line), (Code::RoundedTime, Some(2)));
    assert!(warning.hint.as_ref().unwrap().contains("to microseconds"), "{warning}");
    for (tab, code, in_run, in_check) in [
        (InternalTransition, "x = duration(1.4, 'ms')", 1, 1),
        (ConstantInitialization, "for i = 1, 3 do x = duration(i * 400, 'us') end", 1, 0),
        (ConstantInitialization, "x = duration(400, 'us', 'floor')", 0, 0),
        (ConstantInitialization, "x = duration(100.4, 'ms')", 0, 0),
        (StateInitialization, "local n = 400 x = duration(n, 'us')", 0, 0),
    ] {
        let fixture = Fixture::tabs(&[(tab, code)]);
        assert_eq!((fixture.warnings().len(), checked(&fixture).len()), (in_run, in_check), "{code}");
    }
    let mut given = shop("", "n = get_parameter('Staff') get_parameter('Open')");
    assert_eq!(
        experiment_warnings(shop("", "n = get_parameter('Staff')"), "Staff", "{duration(1000.4, 'us')}"),
        [Code::RoundedTime]
    );
    given.simulation.parameters.insert("Staff".to_owned(), "duration(400, 'ns')".to_owned());
    assert_eq!((codes(&given.warnings()), checked(&given)), (vec![Code::RoundedTime], vec![Code::RoundedTime]));
}

#[test]
fn a_loop_over_keys_with_no_order_is_reported() {
    let warnings = |subject: &str| {
        let code = format!(
            "local set, list = {{[{{}}] = 1}}, {{{{}}}} local each = function() return table.remove(list) end for key in {subject} do end"
        );
        codes(&Fixture::lua(&code).warnings())
    };
    ["set", "pairs(set)", "next, set"].into_iter().for_each(|subject| assert_eq!(warnings(subject), [Code::BadKey]));
    ["list", "each"].into_iter().for_each(|subject| assert_eq!(warnings(subject), []));
}

#[test]
fn check_refuses_what_only_compiling_finds() {
    let locals: String = (0..197).map(|index| format!("local a{index} = math.random()\n")).collect();
    let fixture = Fixture::tabs(&[(InternalTransition, &locals)]);
    assert_eq!((fixture.error().code, checked(&fixture)), (Code::TooLarge, vec![Code::TooLarge]));
}

#[test]
fn a_zero_time_loop_names_its_members_and_no_listener() {
    let link = |from: &str, to: &str| {
        format!(r#"(from: (component: "{from}", port: "out"), to: (component: "{to}", port: "in")),"#)
    };
    let links = [link("A", "B"), link("B", "A"), link("A", "Ear"), link("B", "Ear"), link("Ear", "Pen")].concat();
    let components: String =
        ["Pen", "Ear", "A", "B"].map(|name| format!(r#"(name: "{name}", model: "Echo"),"#)).concat();
    let mut fixture = Fixture::ron(&format!(
        r#"Atomic(name: "Echo", formalism: Parallel, inputs: ["in"], outputs: ["out"], state_initialization: "wait = duration(0)",
            time_advance: "return wait", output: "output('out')", external_transition: "wait = duration(0)",
            internal_transition: "wait = duration('forever')"),
        Coupled(name: "Room", formalism: Parallel, components: [{components}], links: [{links}])"#
    ));
    fixture.simulation.max_instant_transitions = 500;
    let problem = fixture.error();
    assert!(problem.message.contains(", \"A\" and \"B\" still") && problem.place.component == ["A"], "{problem}");
}

#[test]
fn garbage_is_collected_before_memory_is_refused() {
    let mut fixture = Fixture::tabs(&[
        (StateInitialization, "notes = {} for i = 1, 7000 do notes[i] = string.rep('n', 900) .. i end"),
        (TimeAdvance, "return duration(1, 's')"),
        (InternalTransition, "local line = string.rep('-', 3000) .. tostring(total_elapsed())"),
    ]);
    fixture.options.memory_limit_mib = 10;
    let mut fixture = fixture.until("10000 s");
    assert_eq!(fixture.run().0.error(), None);
    fixture.options.memory_limit_mib = 6;
    assert_eq!(fixture.error().code, Code::OutOfMemory);
}
