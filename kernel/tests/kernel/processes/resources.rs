use quadevs_kernel::Code;

use super::{said, story};

#[test]
fn pushing_out_takes_the_worst_and_latest_and_only_if_that_makes_room() {
    let setup = "r = resource('R', 4) function job(name, d, options) use(r, s(d), options) say(name) end
        start(job, 'a', 10, {priority = 5}) start(job, 'b', 10, {priority = 9}) start(job, 'c', 10, {priority = 5})
        start(job, 'd', 10, {priority = -1}) wait(s(2))";
    let pushed = said(&story(&format!("{setup} job('x', 3, {{amount = 2, preempt = true}})")));
    assert_eq!(pushed, ["5: x", "10: a", "10: d", "13: c", "13: b"]);
    let too_much = said(&story(&format!("{setup} job('x', 3, {{amount = 4, preempt = true}})")));
    assert_eq!(too_much, ["10: a", "10: b", "10: c", "10: d", "13: x"]);
}

#[test]
fn a_use_whose_time_is_up_is_neither_pushed_out_nor_paused() {
    for (blow, expected) in
        [("use(r, s(3), {priority = -1, preempt = true})", "5: end"), ("break_down(r, s(3))", "5: end")]
    {
        let code =
            format!("r = resource('R', 1) start(function() use(r, s(2)) say('job') end) wait(s(2)) {blow} say('end')");
        assert_eq!(said(&story(&code)), ["2: job", expected]);
    }
}

#[test]
fn a_pushed_out_use_has_no_more_patience_to_lose() {
    let code = "r = resource('R', 1) start(function() say(use(r, s(4), {patience = s(1)})) end)
        wait(s(2)) use(r, s(9), {priority = -1, preempt = true})";
    assert_eq!(said(&story(code)), ["13: true"]);
}

#[test]
fn breakdowns_overlap_and_an_interrupt_ends_one() {
    let code = "r = resource('R', 1) start(function() use(r, s(5)) say('job') end) wait(s(1))
        start(break_down, r, s(3)) wait(s(1)) local long = start(break_down, r, s(99)) wait(s(4)) interrupt(long)";
    assert_eq!(said(&story(code)), ["10: job"]);
}

#[test]
fn amounts_add_up_and_an_ending_gives_all_back() {
    let code = "r = resource('R', 5) join(start(function() take(r, {amount = 2}) take(r) release(r, 1) say(r.busy) wait(s(1)) end))
        say({r.busy, r.capacity, r.waiting})";
    assert_eq!(said(&story(code)), ["0: 2", "1: {0, 5, 0}"]);
}

#[test]
fn an_idle_or_boundless_resource_reports_only_what_makes_sense() {
    let (report, _) = story("resource('Idle', 2) use(resource('Road', math.huge), s(1)) store('S')").run();
    let names: Vec<&str> = report.measures.iter().map(|measure| measure.name.as_str()).collect();
    let expected = [
        "Idle busy",
        "Idle utilization",
        "Idle waiting",
        "Road busy",
        "Road gave up",
        "Road wait",
        "Road waiting",
        "S count",
    ];
    assert_eq!(names, expected);
}

#[test]
fn a_process_may_have_more_resources_than_a_model_may_have_measures() {
    let (report, _) =
        story("for i = 1, 400 do start(use, resource('M' .. i, 1), s(1)) end wait(s(2)) observe('Own', 1)").run();
    assert_eq!((report.error(), report.measures.len()), (None, 2001));
}

#[test]
fn a_putter_is_let_in_for_a_choosy_getter() {
    let code = "shelf = store('S', 1) put(shelf, 1) start(put, shelf, 2) start(put, shelf, 3)
        start(function() say(get(shelf, {where = function(n) return n == 2 end})) end) wait(s(1)) say(get(shelf)) say(shelf.count)";
    assert_eq!(said(&story(code)), ["1: 1", "1: 1", "1: 2"]);
}

#[test]
fn at_an_end_time_only_a_deadlock_is_stuck() {
    let setup = "x, y = resource('X', 1), resource('Y', 2) start(wait, s(99))
        function both(a, b, options) take(a, {amount = a.capacity}) wait(s(1))\ntake(b, options) wait(s(50)) end\n";
    for (code, is_stuck) in [
        ("start(both, x, y) start(both, y, x)", true),
        ("take(y, {amount = 3})", true),
        ("take(x) join(start(take, x))", true),
        ("start(both, x, y) start(both, y, x, {patience = s(60)})", false),
        ("start(both, x, y) start(both, x, y) join(start(both, x, y))", false),
        ("set_capacity(y, 0) take(y)", false),
    ] {
        let warnings = story(&format!("{setup}{code}")).until("10 s").warnings();
        assert_eq!(
            warnings.iter().map(|warning| warning.code).collect::<Vec<_>>(),
            Vec::from_iter(is_stuck.then_some(Code::Stuck)),
            "{code}"
        );
    }
    let warning = &story(&format!("{setup}start(both, x, y) start(both, y, x)")).until("10 s").warnings()[0];
    assert!(warning.message.contains("2 at line 3 of Process") && warning.place.line == Some(3), "{warning}");
}
