use proptest::prelude::*;
use quadevs_kernel::{Code, Date, Duration, InputMessage, Project, Tab, Unit};

use crate::fixture::{Fixture, seeded, shown};

#[test]
fn a_spelling_that_works_in_one_place_works_in_all() {
    for spelling in [
        "2026-03-13 20:30",
        "2026-03-13T20:30:00.000",
        "2026/03/13 8:30 PM",
        "13.03.2026 20:30",
        "13/3/2026 20:30",
        "3/13/2026 8:30\u{202f}pm",
        "13 Mar 2026 20:30",
        "Friday, March 13th, 2026, 8:30 p.m.",
        "2026-03-13T20:30:00+01:00",
        "20:30",
        "Fri 20:30",
        "14 h 30 min",
    ] {
        let code = format!("result = {{time_of('{spelling}'), read_table('a')[1].time}}");
        let mut fixture =
            Fixture::lua(&code).with_file("a", format!("time;n\n{spelling};1")).starting("13 March 2026 6 AM");
        fixture.simulation.inputs.push(InputMessage::new(spelling, "in", "1"));
        assert_eq!(fixture.messages(), ["870 minutes in 1"], "{spelling}");
        let is_date = spelling.contains("2026");
        assert_eq!(
            fixture.result().to_string().matches("duration(870, \"minutes\")").count(),
            1 + usize::from(is_date),
            "{spelling}"
        );
        assert_eq!(fixture.until(spelling).run().0.end.unwrap().to_string(), "870 minutes");
        assert_eq!(
            spelling.parse::<Date>().ok().map(|date| date.to_string()),
            is_date.then(|| "2026-03-13 20:30".to_owned())
        );
    }
    assert_eq!(shown("time_of('2001-01-01 24:00')"), "1 day");
    assert_eq!(shown("time_of('12:15 AM') .. time_of('12:15 PM')"), "15 minutes735 minutes");
    assert_eq!(shown("date(time_of('08:30:15.25')).second"), "15.25");
}

#[test]
fn a_date_that_is_impossible_or_doubtful_is_refused() {
    for text in [
        "2026-02-29",
        "2026-13-01",
        "1900-02-29",
        "2026-03-02 24:01",
        "08:60",
        "13:00 PM",
        "03/02/2026",
        "2/3/26",
        "Tue 2 Mar 2026",
        "soon",
        "",
        "2026-03-02 8",
    ] {
        assert_eq!(Fixture::lua(&format!("result = time_of('{text}')")).error().code, Code::BadDate, "{text}");
    }
    assert_eq!(Fixture::lua("result = date(nothing)").error().code, Code::BadArgument);
    let problem = Fixture::lua("").starting("2026-02-30").error();
    assert!(problem.code == Code::BadDate && problem.message.starts_with("The start"));
    let problem = Fixture::lua("").starting("2026-03-02 09:00").until("08:00").error();
    assert!(problem.code == Code::BadDate && problem.message.contains("before the start"));
}

#[test]
fn a_date_with_no_start_and_dates_in_two_zones_get_a_warning() {
    let codes = |fixture: Fixture| fixture.warnings().iter().map(|warning| warning.code).collect::<Vec<_>>();
    assert_eq!(codes(Fixture::lua("result = time_of('2026-03-02')")), [Code::BadDate]);
    assert_eq!(codes(Fixture::lua("").until("2026-03-02")), [Code::BadDate]);
    assert_eq!(codes(Fixture::lua("result = time_of('2001-03-02')")), []);
    let two_zones = "result = time_of('2026-03-29T03:00+02:00') - time_of('2026-03-29T01:00+01:00')";
    assert_eq!(codes(Fixture::lua(two_zones).starting("2026-03-29")), [Code::BadDate]);
}

#[test]
fn the_warm_up_may_be_a_date_and_the_start_needs_format_2() {
    let tabs =
        [(Tab::TimeAdvance, "return duration(1, 'h')"), (Tab::InternalTransition, "observe('Hour', date().hour)")];
    let mut fixture = Fixture::tabs(&tabs).starting("2026-03-02 06:00").until("12:00");
    "2026-03-02 09:00".clone_into(&mut fixture.simulation.warm_up);
    assert_eq!(fixture.run().0.measure("Hour").unwrap().summary("mean"), Some(10.0));
    fixture.simulation.warm_up.clear();
    fixture.project.simulations.push(fixture.simulation.into());
    assert!(fixture.project.to_ron().contains("format: 2"));
    assert_eq!(Project::from_ron(&fixture.project.to_ron()).unwrap(), fixture.project);
}

#[test]
fn an_old_model_keeps_its_own_variable_named_date() {
    assert_eq!(Fixture::lua("result = date == nil date = 5").result().to_string(), "true");
}

proptest! {
    #![proptest_config(seeded(300))]
    #[test]
    fn a_date_reads_back_as_it_prints_and_days_follow_each_other(milliseconds in -60_000_000_000_000_i64..250_000_000_000_000) {
        let unit: Unit = "ms".parse().unwrap();
        let date = Date::default().after(Duration::from_ticks(milliseconds, unit));
        prop_assert_eq!(date.to_string().parse(), Ok(date));
        prop_assert_eq!(date.since(Date::default(), unit).unwrap().ticks(), Some(milliseconds));
        let (today, tomorrow) = (date.parts(), date.after(Duration::from_ticks(86_400_000, unit)).parts());
        prop_assert_eq!(tomorrow.weekday, today.weekday % 7 + 1);
        prop_assert!(tomorrow.day == today.day + 1 || tomorrow.day == 1 && Date::of_day(today.year, today.month, today.day + 1).is_none());
    }
}
