use quadevs_kernel::{Code, InputMessage, Tab, built_in_names};

use crate::fixture::{Fixture, shown};

#[test]
fn values_print_as_lua_with_no_address() {
    for (expression, wanted) in [
        ("10 / 2", "5"),
        ("0.1 + 0.2", "0.30000000000000004"),
        ("{1e21, 1e-7, 1 / 0}", "{1e+21, 1e-07, inf}"),
        ("{1, 2, b = {}, a = 'x', ['c d'] = true}", r#"{1, 2, a = "x", b = {}, ["c d"] = true}"#),
        ("`{ {1} } after {duration(1, 's')}`", "{1} after 1 second"),
        ("string.format('%s %d', {1}, 2)", "{1} 2"),
        ("print", "function"),
        ("utf8.len('é')", "1"),
    ] {
        assert_eq!(shown(expression), wanted);
    }
}

#[test]
fn json_keeps_every_key_and_number() {
    let value =
        Fixture::lua("result = {{}, 0 / 0, -1 / 0, duration('forever'), {[1] = 'a', ['1'] = 'b', [2] = 'c'}}").result();
    let wanted = r#"[[],"NaN","-inf",{"ticks":null,"text":"forever"},{"[1]":"a","2":"c","1":"b"}]"#;
    assert_eq!(serde_json::to_string(&value).unwrap(), wanted);
}

#[test]
fn nothing_reaches_outside_the_run() {
    assert_eq!(shown("{io, os, debug, require, load, loadstring, getfenv, setfenv, _G, coroutine, buffer}"), "{}");
    for code in ["math.pi = 3", "string.extra = 1", "getmetatable('').__index.len = nil"] {
        assert_eq!(Fixture::lua(code).error().code, Code::ConstantWrite, "{code}");
    }
}

#[test]
fn each_function_works_only_in_its_tabs_also_through_a_helper() {
    use Tab::*;
    let later = [ExternalTransition, InternalTransition, Finalization];
    let all = [
        ConstantInitialization,
        StateInitialization,
        TimeAdvance,
        ExternalTransition,
        InternalTransition,
        Finalization,
    ];
    for (call, allowed) in [
        ("input()", &[ExternalTransition][..]),
        ("output('out')", &[InternalTransition]),
        ("elapsed()", &later),
        ("remaining()", &later),
        ("total_elapsed()", &all),
        ("every(duration(1, 's'))", &[TimeAdvance]),
        ("set_elapsed(duration(0))", &[StateInitialization]),
        ("read_text('a.txt')", &[ConstantInitialization]),
        ("read_csv('a.txt')", &[ConstantInitialization]),
        ("set_statistic('Result', 1)", &[Finalization]),
        ("get_statistic('A', 'Result')", &[]),
        ("set_parameter('A', 'P', 1)", &[]),
    ] {
        for tab in all {
            let helper = format!("function helper() {call} end ");
            let code = all.map(|each| {
                let before = if each == ConstantInitialization { helper.as_str() } else { "" };
                let after = if each == TimeAdvance { "return duration(1, 's')" } else { "" };
                format!("{before}{}{after}", if each == tab { "pcall(helper) " } else { "" })
            });
            let tabs: Vec<_> = all.into_iter().zip(code.iter().map(String::as_str)).collect();
            let mut fixture = Fixture::tabs(&tabs).with_file("a.txt", "a").until("3 s");
            fixture.simulation.inputs.push(InputMessage::new("0", "in", "1"));
            let code = fixture.run().0.error().map(|problem| problem.code);
            assert_eq!(code, (!allowed.contains(&tab)).then_some(Code::WrongTab), "{call} in {tab}");
        }
    }
}

#[test]
fn a_model_may_use_a_function_name_for_its_own_variable() {
    assert_eq!(
        Fixture::lua("duration = duration(1, 's') input = 2 result = {duration, input}").result().to_string(),
        r#"{duration(1, "seconds"), 2}"#
    );
}

#[test]
fn an_error_in_a_script_names_the_file() {
    let script = "n += 1\nif n > 1 then error('twice') end\nreturn n";
    assert_eq!(Fixture::lua("n = 0 result = runscript('s.lua')").with_file("s.lua", script).result().to_string(), "1");
    let problem = Fixture::lua("n = 1 runscript('s.lua')").with_file("s.lua", script).error();
    assert_eq!(
        (problem.code, problem.place.file.as_deref(), problem.place.tab, problem.place.line),
        (Code::ModelError, Some("s.lua"), None, Some(2))
    );
}

#[test]
fn habits_from_other_languages_get_a_hint() {
    for (code, hint) in [
        ("goto done", "continue"),
        ("if a != b then end", "~="),
        ("x = 'open", "both ends"),
        ("x = 5 & 3", "bit32.band"),
        ("local x <const> = 1", "<const>"),
        ("größe = 'ok'", "a to z"),
        ("x = os.time()", "total_elapsed"),
    ] {
        let problem = Fixture::lua(code).error();
        assert!(problem.hint.as_ref().unwrap().contains(hint), "{problem}");
    }
}

#[test]
fn the_manual_names_everything_that_a_model_can_call() {
    let manual = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/functions.md")).unwrap();
    for name in built_in_names() {
        assert!(["`", "(", "."].iter().any(|end| manual.contains(&format!("`{name}{end}"))), "{name}");
    }
}

#[test]
fn a_nil_is_explained_by_its_likely_cause() {
    for (code, advice) in [
        ("local colours = {1} result = colors[1]", "Did you mean `colours`?"),
        ("do local row = {1} end result = row[1]", "inside a block that has ended"),
        ("grid = {{1}} result = grid[0][1]", "no row 0"),
    ] {
        let hint = Fixture::lua(code).run().0.error().unwrap().hint.clone().unwrap();
        assert!(hint.contains(advice), "{hint}");
    }
}

#[test]
fn a_list_that_is_sent_while_being_sorted_is_refused() {
    let sort = "local list = {3, 1, 2} table.sort(list, function(a, b) output('out', list) return a < b end)";
    let fixture = Fixture::tabs(&[(Tab::TimeAdvance, "return duration(1, 's')"), (Tab::InternalTransition, sort)]);
    assert_eq!(fixture.until("2 s").error().code, Code::SentTableWrite);
}

#[test]
fn a_name_added_since_format_1_exists_only_where_it_is_called_and_never_assigned() {
    assert_eq!(shown("every"), "nil");
    assert_eq!(Fixture::lua("every = (every or 0) + 1 result = every").result().to_string(), "1");
    assert_eq!(Fixture::lua("function every() return 2 end result = every()").result().to_string(), "2");
    let beat = (Tab::TimeAdvance, "return every(duration(2, 's'))");
    let assigned_in_script = Fixture::tabs(&[(Tab::ConstantInitialization, "runscript('s.lua')"), beat]);
    let hint = assigned_in_script.with_file("s.lua", "every = 5").error().hint.unwrap();
    assert!(hint.contains("assigns `every`"), "{hint}");

    let start = (Tab::ConstantInitialization, "before = every runscript('s' .. '.lua')");
    let with_unknown_script = |script: &str| {
        let tabs = [start, beat, (Tab::InternalTransition, "output('out', before)")];
        Fixture::tabs(&tabs).with_file("s.lua", script).until("4 s").messages()
    };
    assert_eq!(with_unknown_script(""), ["2 seconds out nil"]);
    assert_eq!(with_unknown_script("function every(d) return d * 1.5 end"), ["3 seconds out nil"]);
}

#[test]
fn a_carriage_return_alone_ends_a_line() {
    assert_eq!(Fixture::lua("result = 1 -- one\rresult = 2\r\n-- two\rresult += 1").result().to_string(), "3");
}

#[test]
fn deep_recursion_is_told_the_limit() {
    let hint = Fixture::lua("local function f(n) return n == 0 and 0 or 1 + f(n - 1) end f(22500)").error().hint;
    assert!(hint.unwrap().contains("20,000"));
    assert_eq!(
        shown("(function() local function f(n) return n == 0 and 0 or 1 + f(n - 1) end return f(19900) end)()"),
        "19900"
    );
}

#[test]
fn a_table_in_two_places_is_named_in_both() {
    let code = "herd = {{weight = 40}} pens = {north = {}} pens.north.first = herd[1]";
    let problem = Fixture::tabs(&[(Tab::StateInitialization, code)]).error();
    assert!(problem.message.starts_with("`herd[1]` and `pens.north.first` hold the same table"), "{problem}");
    assert!(problem.hint.unwrap().starts_with("If it is one thing, keep it in one place, and its index"));
}
