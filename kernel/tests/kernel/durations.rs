use quadevs_kernel::{Code, Duration, Unit};

use crate::fixture::{Fixture, shown};

#[test]
fn durations_calculate_and_print_by_value() {
    for (expression, wanted) in [
        ("duration(1.1, 'seconds', 'ceil')", "1.1 seconds"),
        ("duration(90, 'min') + duration(0.5, 'Hour')", "2 hours"),
        ("duration(1, '1e-3 seconds') == duration('minimum')", "true"),
        ("duration(-2.5, 'ms')", "-2 milliseconds"),
        (
            "duration(2.5, 'ms', 'halfeven') .. ' and ' .. duration(2.5, 'ms', 'halfodd')",
            "2 milliseconds and 3 milliseconds",
        ),
        ("duration(5, 'ms') / 2", "3 milliseconds"),
        ("-duration(7, 's') % duration(3, 's')", "2 seconds"),
        ("duration(7, 's') // duration(2, 's')", "3"),
        ("duration(7, 's') / duration('forever')", "0"),
        ("2 * duration(math.huge, 's') - duration(1, 's')", "forever"),
        ("in_units(duration(90, 's'), 'minutes')", "1.5"),
        ("math.max(duration(0), duration(-1, 's'), duration(3, 'd'))", "3 days"),
        ("duration(0) == 0", "false"),
        ("({[duration(1, 's')] = 'found'})[duration(1000, 'ms')]", "found"),
    ] {
        assert_eq!(shown(expression), wanted, "{expression}");
    }
}

#[test]
fn a_calculation_with_no_answer_is_refused() {
    let error =
        |expression: &str| Fixture::lua(&format!("local never = duration('forever')\nx = {expression}")).error();
    for expression in [
        "duration(5)",
        "duration(1, 'weeks')",
        "duration(1, 's', 'up')",
        "duration(0 / 0, 's')",
        "duration(1, 's') + 1",
        "duration(1, 's') > 0",
        "-never",
        "never - never",
        "never * 0",
        "duration(1, 's') / 0",
        "never / duration(0)",
        "math.min(never, 1)",
    ] {
        let problem = error(expression);
        assert_eq!((problem.code, problem.place.line), (Code::BadDuration, Some(2)), "{expression}");
    }
    assert_eq!(error("duration('maximum') + duration('minimum')").code, Code::TimeOverflow);
    assert_eq!(error("duration(1, 'megayears')").code, Code::TimeOverflow);
}

#[test]
fn a_written_time_is_read_exactly_or_refused_with_its_cause() {
    for (text, ticks) in
        [("0", Some(0)), (" 1.5h ", Some(5400)), ("1e2 Minutes", Some(6000)), (".5 s", Some(1)), ("Forever", None)]
    {
        assert_eq!(Duration::parse(text, Unit::SECONDS).unwrap().ticks(), ticks, "{text}");
    }
    for (text, cause) in [
        ("10", "no unit"),
        ("-1 s", "before the start"),
        ("1,5 hours", "decimals take a point"),
        ("1:30", "not a time"),
        ("5 minuts", "Did you mean \"minutes\""),
        ("2 weeks", "Use one unit"),
        ("30 minutes 1 hour", "Use one unit"),
    ] {
        let problem = Duration::parse(text, Unit::SECONDS).unwrap_err();
        assert!(problem.code == Code::BadDuration && problem.to_string().contains(cause), "{problem}");
    }
}
