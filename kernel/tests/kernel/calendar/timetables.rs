use quadevs_kernel::{Code, Tab};

use crate::fixture::{Fixture, shown};

#[test]
fn a_timetable_is_a_value_that_can_be_copied_and_made_of_a_tables_rows() {
    let at = |timetable: &str, time: &str| shown(&format!("{{value_at({timetable}, time_of('{time}'))}}"));
    assert_eq!(
        at("copy(timetable({{'08:00', {a = 1}}, {'24:00', 0}}))", "08:00"),
        r#"{{a = 1}, duration(16, "hours")}"#
    );
    assert_eq!(at("timetable({{'Sun 22:00', 2}})", "Mon 00:00"), r#"{2, duration(166, "hours")}"#);
    assert_eq!(at("timetable({{'2 h', 5}, {duration(-1, 'h'), 4}})", "3 h"), r#"{5, duration("forever")}"#);
    assert_eq!(at("{1, 2}", "08:00"), r#"{{1, 2}, duration("forever")}"#);
    let code = "result = value_at(timetable(read_table('a', {columns = {'time', 'value'}})))";
    let from_file =
        Fixture::lua(code).with_file("a", "Time,Value (staff)\n8:00,3\n4:00 PM,1").starting("2026-03-02 15:59");
    assert_eq!(from_file.result().to_string(), "3");
}

#[test]
fn an_unsound_timetable_is_refused_with_its_row() {
    for (arguments, words) in [
        ("{}", "one or more rows"),
        ("{'08:00', 3}", "Row 1 of the timetable is text"),
        ("{{'08:00', 3}, {'16:00'}}", "Row 2 of the timetable has no value"),
        ("{{'08:00', '16:00', 3}}", "more than a time and a value"),
        ("{{8, 3}}", "has 8 as its time"),
        ("{{'08:00', 3}, {'Mon 09:00', 1}}", "but row 1 has a clock time"),
        ("{{'00:00', 3}, {'24:00', 1}}", "Rows 1 and 2"),
        ("{{'08:00', 3}}, duration(1, 'h')", "Only a timetable of durations"),
        ("{{duration(1, 'h'), 3}}, duration(1, 'h')", "outside its period"),
        ("{{duration(0), 3}}, duration(0)", "above zero"),
    ] {
        let problem = Fixture::lua(&format!("result = timetable({arguments})")).error();
        assert!(problem.code == Code::BadArgument && problem.message.contains(words), "{problem}");
    }
    assert_eq!(Fixture::lua("result = random.arrival(timetable({{'08:00', -1}}))").error().code, Code::BadArgument);
}

fn process(code: &str) -> Fixture {
    Fixture::ron(&format!(
        r##"Process(name: "P", time_resolution: "milliseconds", outputs: ["out"], process: r#"{code}"#)"##
    ))
}

#[test]
fn arrivals_follow_each_step_and_none_comes_while_the_rate_is_zero() {
    const DAYS: f64 = 400.0;
    let code = "local rate = timetable({{'08:00', 30}, {'08:10', 2}, {'12:00', 0}, {'13:00', 12}, {'17:00', 0}})
        while true do
          wait(random.arrival(rate))
          observe('At ' .. value_at(rate), 1)
        end";
    let (report, _) = process(code).starting("2026-03-02 09:17").until(&format!("{DAYS} days")).run();
    assert_eq!((report.error(), report.measure("At 0")), (None, None));
    for (rate, hours) in [(30.0, 1.0 / 6.0), (2.0, 23.0 / 6.0), (12.0, 4.0)] {
        let (count, expected) =
            (report.measure(&format!("At {rate}")).unwrap().summary("count").unwrap(), rate * hours * DAYS);
        assert!((count - expected).abs() < 3.0 * expected.sqrt(), "{count} at {rate}, against {expected}");
    }
}

#[test]
fn a_rare_arrival_passes_many_periods_at_once_and_none_is_forever() {
    let code = "local rate = timetable({{duration(0), 0}, {duration(1, 's'), 0.002}}, duration(2, 's'))
        for _ = 1, 4000 do
          local gap = random.arrival(rate)
          observe('Hours', in_units(gap, 'hours'))
          observe('Rate', (value_at(rate, gap)))
        end";
    let (report, _) = process(code).run();
    assert!((report.measure("Hours").unwrap().summary("mean").unwrap() - 1000.0).abs() < 50.0);
    assert_eq!(report.measure("Rate").unwrap().summary("min"), Some(0.002));
    for rate in
        ["timetable({{'08:00', 0}, {'09:00', 0}})", "timetable({{duration(-2, 'h'), 9}, {duration(0), 0}})", "1e-300"]
    {
        assert_eq!(shown(&format!("random.arrival({rate})")), "forever");
    }
}

#[test]
fn a_capacity_follows_its_timetable_until_it_is_set() {
    let code = "local desk = resource('Desk', timetable({{'08:00', 2}, {'09:00', 0}}))
        for number = 1, 7 do
          start(function() use(desk, duration(40, 'min')) output('out', number) end)
        end
        wait(time_of('08:00'))
        output('out', desk.capacity * 100)
        wait(duration(12, 'h'))
        set_capacity(desk, 1)
        wait(duration(1, 'day'))
        output('out', desk.capacity * 100)";
    let fixture = process(code).starting("2026-03-02 06:00");
    let expected = [(120, 200), (160, 1), (160, 2), (200, 3), (200, 4), (880, 5), (920, 6), (960, 7), (2280, 100)];
    let (report, messages) = fixture.run();
    let got: Vec<_> =
        messages.iter().map(|message| (message.time.ticks().unwrap() / 60_000, message.value.to_string())).collect();
    assert_eq!(got, expected.map(|(minutes, value)| (minutes, value.to_string())));
    // Two for 80 minutes, of which 20 are overtime, and then one for a day.
    assert_eq!(report.measure("Desk utilization").unwrap().summary("mean"), Some((160.0 + 120.0) / (160.0 + 1440.0)));
    assert_eq!(process("resource('Desk', timetable({{'08:00', 1.5}}))").error().code, Code::BadArgument);
}

#[test]
fn a_parameter_holds_each_row_of_a_timetable_to_its_range() {
    let with = |value: &str| {
        let mut fixture = Fixture::ron(
            r#"Atomic(name: "M", parameters: [(name: "Staff", accepts: WholeTimetable(min: "0", max: "9"))])"#,
        );
        std::sync::Arc::make_mut(&mut fixture.project.models[0])
            .set_code(Tab::ConstantInitialization, "staff = get_parameter('Staff')");
        fixture.simulation.parameters.insert("Staff".to_owned(), value.to_owned());
        fixture
    };
    assert_eq!([with("3").warnings(), with("timetable({{'08:00', 3}, {'16:00', 0}})").warnings()], [[], []]);
    for value in ["timetable({{'08:00', 3}, {'16:00', 10}})", "timetable({{'08:00', 0.5}})"] {
        let mut fixture = with(value);
        assert!(fixture.error().message.contains("but a row has"));
        fixture.project.simulations.push(fixture.simulation.into());
        assert_eq!(
            quadevs_kernel::Checker::default().check(&fixture.project, &fixture.options.folder).problems[0].code,
            Code::BadParameter
        );
    }
}
