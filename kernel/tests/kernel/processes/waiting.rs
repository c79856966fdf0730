use std::time::Duration;

use quadevs_kernel::{Checker, Code, InputMessage, Project, Tab};

use super::{said, story};
use crate::fixture::Fixture;

#[test]
fn an_activity_waits_at_any_depth() {
    for call in [
        "nap()",
        "runscript('nap.lua')",
        "({nap = nap}):nap()",
        "select(2, pcall(nap))",
        "select(2, xpcall(nap, error))",
        "select(3, pcall(pcall, runscript, 'nap.lua'))",
        "select(2, xpcall(error, nap))",
        "select(2, xpcall(function() wait(s(1)) error('x') end, function() wait(s(1)) return 7 end))",
        "select(2, xpcall(error, function() wait(s(2)) error(7) end))",
        "setmetatable({}, {__call = nap})()",
        "(function() for n in nap do return n end end)()",
    ] {
        let code = format!("function nap() wait(s(2)) return 7 end say(({call}))");
        assert_eq!(said(&story(&code).with_file("nap.lua", "wait(s(2)) return 7")), ["2: 7"], "{call}");
    }
}

#[test]
fn an_error_after_a_wait_is_caught_with_its_line_and_a_broken_rule_is_not() {
    let code = "say({pcall(function()\nwait(s(1))\nlocal t = nil + 1 end)})\nsay({pcall(function() wait(s(1)) error({1}) end)})";
    let caught = said(&story(code));
    assert!(caught[0].starts_with("1: {false, \"Process:3: attempt to perform"), "{caught:?}");
    assert_eq!(caught[1], "2: {false, {1}}");
    assert_eq!(story("pcall(function() wait(s(1)) wait(s(-1)) end)").error().code, Code::BadDuration);
}

#[test]
fn where_lua_cannot_wait_the_error_says_so() {
    for code in [
        "table.sort({2, 1}, function(a, b) wait(s(1)) return a < b end)",
        "local _ = setmetatable({}, {__index = function() wait(s(1)) end}).x",
        "string.gsub('a', 'a', function() pcall(wait, s(1)) end)",
        "tostring(setmetatable({}, {__tostring = function() take(resource('R', 1)) end}))",
        "wait_until(function() wait(s(1)) end)",
        "wait_until(function() return total_elapsed() > s(0) and say(1) end, {patience = s(5)})\n--",
        "local shelf = store('S') put(shelf, 1) get(shelf, {where = function() return put(shelf, 2) end})",
    ] {
        let error = story(&format!("start(wait, s(1)) {code}")).error();
        assert_eq!(error.code, Code::CannotWait, "{code}: {error}");
        assert_eq!(error.place.line, Some(1), "{code}");
    }
}

#[test]
fn an_error_names_its_line_and_the_line_that_started_its_activity() {
    let error = story("function f()\nwait(s(1))\nlocal x = nil + 1\nend\n\nstart(f)").error();
    assert_eq!((error.place.tab, error.place.line), (Some(Tab::Process), Some(3)));
    assert!(error.message.ends_with("started at line 6 of Process."), "{error}");
    let error = story("wait(s(1))\nstart(wait, 5)").error();
    assert_eq!((error.code, error.place.line), (Code::BadDuration, Some(2)));
}

#[test]
fn another_activitys_test_cannot_fail_in_secret() {
    let code = "shelf = store('S')\nstart(get, shelf, {where = function(item) return item.x.y end})\nwait(s(1)) pcall(put, shelf, {})";
    assert_eq!(story(code).error().place.line, Some(2));
}

#[test]
fn wrong_arguments_are_refused_at_their_line() {
    for (code, expected, words) in [
        ("wait(5)", Code::BadDuration, "duration(5,"),
        ("wait(distribution.normal(s(-9), s(1)))", Code::BadDuration, "truncated"),
        ("wait(distribution.uniform(1, 2))", Code::BadDuration, "no durations"),
        ("wait(5, 'minutes')", Code::BadDuration, "unit"),
        ("start(print(1))", Code::BadArgument, "start(patient, 3)"),
        ("first_of({})", Code::BadArgument, "one or more"),
        ("first_of({1})", Code::BadArgument, "Each in the list"),
        ("local a a = start(function() join(a) end)", Code::BadArgument, "its own end"),
        ("wait_until(true)", Code::BadArgument, "a function"),
        ("receive('inn')", Code::UnknownName, "\"in\""),
        ("resource('R', 1.5)", Code::BadArgument, "whole"),
        ("resource('R', 1) store('R')", Code::BadArgument, "already"),
        ("take(resource('R', 1), 2)", Code::BadArgument, "a table"),
        ("take(resource('R', 1), {amount = 0})", Code::BadArgument, "amount"),
        ("take(resource('R', 1), {priority = 0/0})", Code::BadArgument, "priority"),
        ("take(resource('R', 1), {s(1)})", Code::BadArgument, "no name"),
        ("take(store('S'))", Code::BadArgument, "a resource"),
        ("release(resource('R', 1))", Code::BadArgument, "nothing"),
        ("put(store('S'), nil)", Code::BadArgument, "item"),
        ("put(store('S'), 1, {where = print})", Code::BadArgument, "no option"),
        ("resource('R', 1).capacity = 2", Code::BadArgument, "set_capacity"),
        ("local _ = resource('R', 1).queue", Code::UnknownName, "waiting"),
        ("resource('R', 1) observe('R wait', s(1))", Code::BadMeasure, "by itself"),
        ("track('R busy', 1) resource('R', 1)", Code::BadMeasure, "by itself"),
        ("output('out', {resource('R', 1)})", Code::UnsendableValue, "a resource"),
        ("input()", Code::WrongTab, "receive()"),
        ("for _ in {[{}] = 1} do end", Code::BadKey, "list"),
        ("for _ in pairs({[start(print)] = 1}) do end", Code::BadKey, "list"),
        ("local _ = next({[{}] = 1})", Code::BadKey, "next(t) == nil"),
        ("local m = {} setmetatable({}, m) m['__' .. 'mode'] = 'k'", Code::WeakTable, ""),
        ("s = 1", Code::ConstantWrite, "Process"),
    ] {
        let error = story(&format!("wait(s(1))\n{code}")).error();
        assert_eq!((error.code, error.place.line), (expected, Some(2)), "{code}: {error}");
        assert!(error.to_string().contains(words), "{code}: {error}");
    }
}

#[test]
fn a_table_may_be_a_key_and_a_local_may_be_kept() {
    let code = "local n, set = 0, {} function count() n += 1 return n end
        say(next(set) == nil) set[set] = count() wait(s(1)) say({set[set], count(), not next(set)})";
    let fixture = story(code);
    assert_eq!(said(&fixture), ["0: true", "1: {1, 2, false}"]);
    assert_eq!(Checker::default().check(&fixture.project, &fixture.options.folder).problems, []);
}

#[test]
fn the_new_names_exist_only_in_processes_that_leave_them_alone() {
    let plain = Fixture::lua("result = {start == nil, store == nil} get = 1");
    assert_eq!(plain.result().to_string(), "{true, true}");
    assert!(Fixture::lua("wait(1)").error().hint.unwrap().contains("only in a process"));
    assert!(story("wait = s(1) wait(wait)").error().hint.unwrap().contains("another name"));
    let open = story("local file = 'a' .. '.lua' join(start(wait, s(1))) runscript(file)")
        .with_file("a.lua", "wait(s(1)) say(1)");
    assert_eq!(said(&open), ["2: 1"]);
}

#[test]
fn a_stop_and_the_memory_limit_hold_in_activities_and_tests() {
    for code in [
        "start(function() while true do pcall(function() while true do end end) end end)",
        "start(wait, s(1)) wait_until(function() while total_elapsed() > s(0) do end end)",
        "local shelf = store('S') put(shelf, 1) pcall(get, shelf, {where = function() while true do end end})",
    ] {
        let mut fixture = story(code);
        fixture.options.timeout = Some(Duration::from_millis(50));
        assert_eq!(fixture.error().code, Code::Timeout, "{code}");
    }
    for code in [
        "while true do start(wait, s(1)) end",
        "local shelf = store('S') while true do put(shelf, 1) end",
        "start(function() local t = {} while true do pcall(table.insert, t, {}) end end)",
        "start(wait, s(1)) wait_until(function() local t = {} while total_elapsed() > s(0) do t = {t} end end)",
    ] {
        let mut fixture = story(code);
        fixture.options.memory_limit_mib = 8;
        assert_eq!(fixture.error().code, Code::OutOfMemory, "{code}");
    }
}

#[test]
fn what_has_ended_takes_no_memory() {
    let code = "local desk, shelf, forever = resource('D', 1), store('S'), start(receive)
        for i = 1, 20000 do
          first_of({forever, start(function() put(shelf, {i}) use(desk, s(1), {patience = s(1e6)}) get(shelf) end)})
        end";
    let mut fixture = story(code);
    fixture.options.memory_limit_mib = 2;
    assert_eq!(fixture.warnings(), []);
}

#[test]
fn a_condition_keeps_its_place_and_its_patience_when_it_is_taken_away() {
    let code = "n = 0
        local function want(name, patience) say({name, wait_until(function() return n > 0 end, {patience = s(patience)})}) n = 0 end
        start(want, 'a', 9) start(want, 'b', 5) start(want, 'c', 9) start(want, 'd', 2)
        wait(s(1)) n = 1 wait(s(2)) n = 1";
    let expected =
        [r#"1: {"a", true}"#, r#"2: {"d", false, "timeout"}"#, r#"3: {"b", true}"#, r#"9: {"c", false, "timeout"}"#];
    assert_eq!(said(&story(code)), expected);
}

#[test]
fn each_kind_of_wait_can_be_interrupted() {
    for (wait, failure) in [
        ("wait(duration('forever'))", "false"),
        ("join(start(receive))", "false"),
        ("first_of({start(receive)})", "nil"),
        ("wait_until(function() end)", "false"),
        ("receive()", "nil"),
        ("take(resource('R', 0))", "false"),
        ("break_down(resource('R', 1), s(9))", "false"),
        ("get(store('S'))", "nil"),
        ("(function() local full = store('S', 1) put(full, 1) return put(full, 2) end)()", "false"),
    ] {
        let code = format!(
            "local a = start(function() local x, why = {wait} say(tostring(x) .. why[1]) end) wait(s(1)) interrupt(a, {{7}})"
        );
        assert_eq!(said(&story(&code)), [format!("1: {failure}7")], "{wait}");
    }
}

#[test]
fn the_longest_waiter_gets_each_message() {
    let mut fixture = story(
        "for i, port in {'in', false, 'in'} do start(function() say(i * select(2, receive(port or nil))) end) end",
    );
    fixture.simulation.inputs.extend(["1", "10", "100", "5"].map(|value| InputMessage::new("1 s", "in", value)));
    assert_eq!(said(&fixture), ["1: 1", "1: 20", "1: 300"]);
    assert!(fixture.warnings()[0].message.contains("1 message that came to \"in\""));
    assert_eq!(story("start(wait, s(9)) receive()").until("5 s").warnings(), []);
}

#[test]
fn two_processes_that_answer_each_other_at_once_are_a_loop() {
    for formalism in ["Classic", "Parallel"] {
        let mut fixture = Fixture::ron(&format!(
            r#"Process(name: "Echo", inputs: ["in"], outputs: ["out"], process: "while true do output('out') receive() end"),
            Coupled(name: "Both", formalism: {formalism}, components: [(name: "A", model: "Echo"), (name: "B", model: "Echo")], links: [
                (from: (component: "A", port: "out"), to: (component: "B", port: "in")),
                (from: (component: "B", port: "out"), to: (component: "A", port: "in"))])"#
        ));
        fixture.simulation.max_instant_transitions = 50;
        let error = fixture.error();
        assert_eq!((error.code, error.place.line), (Code::ZeroTimeLoop, Some(1)));
    }
}

#[test]
fn each_activity_draws_the_same_whatever_the_others_do() {
    let draws = |nurses: u32| {
        let code = format!(
            "local nurses = resource('N', {nurses})
            for i = 1, 20 do wait(random.exponential(s(1)))
              start(function() use(nurses, distribution.exponential(s(3))) say(i + math.random()) end) end"
        );
        let all = said(&story(&code));
        let mut values: Vec<String> = all.iter().map(|line| line.split_once(": ").unwrap().1.to_owned()).collect();
        values.sort();
        (values, all)
    };
    let (few, many) = (draws(1), draws(5));
    assert!(few.0 == many.0 && few.1 != many.1);
    let fractions: std::collections::BTreeSet<_> =
        few.0.iter().map(|value| &value.split_once('.').unwrap().1[..8]).collect();
    assert_eq!(fractions.len(), 20);
}

#[test]
fn a_process_is_saved_in_format_2_and_read_back() {
    let project = story("wait(s(1))").project;
    let text = project.to_ron();
    assert!(text.contains("format: 2") && text.contains("Process("));
    assert_eq!(Project::from_ron(&text).unwrap(), project);
}
