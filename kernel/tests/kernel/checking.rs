use quadevs_kernel::Tab::*;
use quadevs_kernel::{Checker, InputMessage};

use crate::fixture::Fixture;

/// Each as "error wrong-tab 2", with its line if it has one.
fn problems(mut fixture: Fixture) -> Vec<String> {
    fixture.project.simulations.push(fixture.simulation.into());
    let problems = Checker::default().check(&fixture.project, &fixture.options.folder).problems;
    let describe = |problem: &quadevs_kernel::Problem| {
        assert!(problem.hint.is_some(), "{problem}");
        let line = problem.place.line.map(|line| format!(" {line}")).unwrap_or_default();
        format!("{} {}{line}", if problem.is_warning { "warning" } else { "error" }, problem.code)
    };
    problems.iter().map(describe).collect()
}

#[test]
fn what_is_sure_to_fail_is_an_error_and_what_may_be_harmless_a_warning() {
    for (tab, code, wanted) in [
        (InternalTransition, "\nif then", "error syntax 2"),
        (ExternalTransition, "output('out')", "error wrong-tab 1"),
        (ExternalTransition, "if n > 9 then\noutput('out') end", "warning wrong-tab 2"),
        (InternalTransition, "output('otu')", "error unknown-name 1"),
        (InternalTransition, "if n > 9 then return end\noutput('otu')", "warning unknown-name 2"),
        (ExternalTransition, "local port = input()\nif port == 'inn' then end", "warning unknown-name 2"),
        (InternalTransition, "n = m", "warning never-assigned 1"),
        (InternalTransition, "limit += 1", "error constant-write 1"),
        (InternalTransition, "if n > 9 then limit = 1 end", "warning constant-write 1"),
        (TimeAdvance, "n = 1\nreturn duration(0)", "error state-write 1"),
        (TimeAdvance, "return 5", "error bad-time-advance 1"),
        (TimeAdvance, "return duration(5)", "error bad-duration 1"),
        (TimeAdvance, "return duration(5, 'sconds')", "error bad-duration 1"),
        (InternalTransition, "if elapsed() == 0 then end", "warning bad-duration 1"),
        (InternalTransition, "local c = 0\nf = function() c += 1 end", "warning captured-local 2"),
        (InternalTransition, "runscript('missing.lua')", "error file-access 1"),
        (ConstantInitialization, "rows = read_csv('missing.csv')", "error file-access 1"),
        (InternalTransition, "limit.high[1] = 1", "error constant-write 1"),
        (TimeAdvance, "return '5'", "error bad-time-advance 1"),
        (TimeAdvance, "return duration('forevr')", "error bad-duration 1"),
        (TimeAdvance, "return duration(1, 's', 'up')", "error bad-duration 1"),
        (InternalTransition, "local half = elapsed() / 2 if half == 0 then end", "warning bad-duration 1"),
        (InternalTransition, "n = random.expo(1)", "warning never-assigned 1"),
    ] {
        let fixture =
            Fixture::tabs(&[(ConstantInitialization, "limit = 5"), (StateInitialization, "n = 0"), (tab, code)]);
        assert_eq!(problems(fixture), [wanted], "{code}");
    }
}

#[test]
fn a_local_is_followed_into_a_kept_function_by_any_way() {
    let helpers = "function keep(f) todo = f end function later(_, f) keep(f) end function now(f) f() end
        Queue = {} function Queue:push(f) table.insert(self, f) end";
    for (code, is_kept) in [
        ("later(1, function() c += 1 end)", true),
        ("q:push(function() c += 1 end)", true),
        ("setmetatable(q, {__index = function() c += 1 end})", true),
        ("g = if c > 0 then function() c += 1 end else nil", true),
        ("local f f = function() c += 1 end g = f", true),
        ("now(function() c += 1 end)", false),
        ("later(function() c += 1 end, 1)", false),
        ("table.sort(q, function(a, b) c += 1 return a < b end)", false),
    ] {
        let code = format!("local c = 0 q = {{}} {code}");
        let found = problems(Fixture::tabs(&[(ConstantInitialization, helpers), (InternalTransition, &code)]));
        assert_eq!(found, ["warning captured-local 1"][..usize::from(is_kept)], "{code}");
    }
}

#[test]
fn just_the_real_members_of_the_libraries_are_known() {
    let listing = "result = '' for name, library in {math = math, string = string, table = table, bit32 = bit32, utf8 = utf8, random = random} do
        for member in library do result ..= `print({name}.{member}) ` end end";
    assert_eq!(
        problems(Fixture::lua(&format!("result = 1 {}", Fixture::lua(listing).result().to_plain_text()))),
        [""; 0]
    );
    let hint = Fixture::lua("result = random.expo(1)").error().hint.unwrap();
    assert!(hint.contains("Did you mean `random.exponential`?"), "{hint}");
}

#[test]
fn a_parameter_with_no_default_has_to_be_set() {
    for (initialization, wanted) in [
        ("set_parameter('A', 'P', 1)", 1),
        ("set_parameter('A', 'P', 1) set_parameter('B', 'P', 1)", 0),
        ("for _, name in {'A', 'B'} do set_parameter(name, 'P', 1) end", 0),
    ] {
        let fixture = Fixture::ron(&format!(
            r#"Atomic(name: "Part", parameters: [(name: "P")]), Coupled(name: "Top", initialization: "{initialization}",
            components: [(name: "A", model: "Part"), (name: "B", model: "Part")])"#
        ));
        assert_eq!(problems(fixture), ["warning missing-parameter"][..wanted]);
    }
}

#[test]
fn sound_code_raises_nothing() {
    for tabs in [
        &[(ConstantInitialization, "function send(v) output('out', v) end"), (InternalTransition, "send(1)")][..],
        &[(ConstantInitialization, "function output() end"), (ExternalTransition, "output('anything')")],
        &[(InternalTransition, "local d = elapsed() d = in_units(d, 's') if d > 0 then end")],
        &[(InternalTransition, "print(later)"), (Finalization, "later = 1")],
        &[(ConstantInitialization, "if math.random() > 2 then n = 1 end"), (InternalTransition, "n = 2")],
        &[(ConstantInitialization, "local k = 2 function double(x) return k * x end")],
        &[(ConstantInitialization, "runscript('s.lua')"), (InternalTransition, "print(from_script)")],
    ] {
        assert_eq!(problems(Fixture::tabs(tabs).with_file("s.lua", "from_script = 1")), [""; 0], "{tabs:?}");
    }
}

#[test]
fn structures_and_settings_are_checked() {
    let mut fixture = Fixture::ron(
        r#"Atomic(name: "Part", inputs: ["in"], time_resolution: "seconds", parameters: [(name: "P", default: "1 +")]),
        Coupled(name: "Draft", components: [(name: "A", model: "Missing")]),
        Coupled(name: "Top", parameters: [(name: "Q")], components: [(name: "A", model: "Part")])"#,
    )
    .until("1.5 s");
    fixture.simulation.inputs.push(InputMessage::new("1 s", "nowhere", "1"));
    let wanted = [
        "error syntax",
        "error bad-structure",
        "warning unlinked-port",
        "warning rounded-time",
        "error unknown-name",
        "warning missing-parameter",
    ];
    assert_eq!(problems(fixture), wanted);
}

#[test]
fn variables_are_listed_as_constants_or_state() {
    let fixture = Fixture::tabs(&[
        (ConstantInitialization, "local a = 1 b = 2 function c() d = 1 end"),
        (InternalTransition, "e = 1"),
    ]);
    let variables = Checker::default().check(&fixture.project, &fixture.options.folder).variables;
    assert_eq!((variables[0].constants.concat(), variables[0].state.concat()), ("bc".to_owned(), "de".to_owned()));
}

#[test]
fn a_built_name_stands_for_the_files_that_fit_it() {
    let names = ["week1.csv", "week12.csv", "other.csv", "week1.txt", "weeks/1.csv"];
    let folder = quadevs_kernel::Folder::in_memory(names.map(|name| (name.to_owned(), Vec::new())));
    for (name, expected) in [
        ("'week' .. n .. '.csv'", &["week1.csv", "week12.csv"][..]),
        ("`./weeks/{n}.csv`", &["weeks/1.csv"]),
        ("string.format('week%02d.txt', n)", &["week1.txt"]),
        ("n .. '.csv'", &["other.csv", "week1.csv", "week12.csv"]),
        ("'a.txt') print(n .. '.csv'", &[]),
    ] {
        let fixture = Fixture::tabs(&[(ConstantInitialization, &format!("n = 1 read_text({name})"))]);
        let findings = Checker::default().check(&fixture.project, &folder);
        assert_eq!(Vec::from_iter(&findings.likely_files), expected, "{name}");
    }
}
