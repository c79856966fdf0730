use quadevs_kernel::{Code, InputMessage};

use super::{LOG, refused, table};

fn log(times: [&str; 3]) -> String {
    let [first, second, third] = times;
    format!(
        "Time;Shift;Room;Power (kW);Load\n{first};8:00;Bu\u{308}ro;1,5;5%\n{second};4:30:15 PM;Hall\u{a0};n/a;12,5 %\n{third};12 AM;Hall;−2;100%\n"
    )
}

#[test]
fn one_log_gives_the_same_rows_in_each_spelling() {
    for times in [
        ["2026-03-02 08:30", "2026-03-02T20:00:15", "2026-03-13"],
        ["2026/03/02 08:30", "2026/03/02 20:00:15", "2026/03/12 24:00"],
        ["02.03.2026 08:30", "02.03.2026 20:00:15", "13.03.2026 00:00"],
        ["2 Mar 2026 8:30 AM", "02-Mar-2026 8:00:15 PM", "Mar 13, 2026 12:00 AM"],
        ["02/03/2026 08:30", "02/03/2026 20:00:15", "13/03/2026"],
        ["3/2/2026 8:30", "3/2/2026 20:00:15", "3/13/2026"],
        ["2026-03-02T08:30+01:00", "2026-03-02T19:00:15Z", "2026-03-13 01:00:00 +0200"],
    ] {
        let fixture = table(log(times), "nil");
        assert_eq!((fixture.result().to_string(), fixture.warnings()), (LOG.to_owned(), vec![]), "{times:?}");
    }
    let short = log(["3/2/26 8:30", "3/2/26 20:00:15", "3/13/26"]);
    assert_eq!(table(short.as_str(), "{dates = 'month first'}").result().to_string(), LOG);
    assert_eq!(refused(&table(short, "nil"), "the year could be"), Some(2));
}

#[test]
fn nothing_is_guessed_about_dates() {
    let open = "day,n\n03/02/2026,1\n04/02/2026,2";
    assert_eq!(refused(&table(open, "nil"), r#"dates = "day first" or dates = "month first""#), Some(2));
    assert!(table(open, "{dates = 'month first'}").result().to_string().contains("duration(31, \"days\")"));
    assert_eq!(refused(&table("day,n\n13/02/2026,1\n02/14/2026,2", "nil"), "the other way round"), Some(3));
    assert_eq!(refused(&table("day,n\n2026-02-28,1\n2026-02-29,2", "nil"), "not a day of the calendar"), Some(3));
    assert_eq!(refused(&table("day,n\n2026-03-02T08:00Z,1\n2026-03-02T09:00,2", "nil"), "no time zone"), Some(3));
    assert!(table("time,n\n46083.35,1", "nil").warnings()[0].message.contains("count of days"));
    assert_eq!(refused(&table("2026-03-02,a\n2026-03-03,b", "nil"), "seems to be data"), Some(1));
    assert_eq!(refused(&table("day,n\n2026-04-05 06:00,1", "nil").starting(""), "\"2026-04-05 06:00\""), Some(2));
}

#[test]
fn a_column_has_one_type() {
    let rooms = "room,size\n101,5\n102,6\nB3,7";
    assert_eq!(refused(&table(rooms, "nil"), r#"text = {"room"}"#), Some(4));
    assert_eq!(refused(&table("room,who\nB3,A\n101,B\n102,C", "nil"), r#"text = {"room"}"#), Some(2));
    assert_eq!(refused(&table("a,b\n1,2\n<0.5,3\n2,4", "nil"), "\"<0.5\" under \"a\""), Some(3));
    let rows = |text: &str, options| table(text, options).result().to_string();
    assert_eq!(
        rows(rooms, "{text = {'Room'}, columns = {'room'}}"),
        r#"{{room = "101"}, {room = "102"}, {room = "B3"}}"#
    );
    assert_eq!(
        rows("a,b,c,d\nNA,NA,007,TRUE\n#DIV/0!,Chad,130,false\n3,-,,", "nil"),
        r#"{{b = "NA", c = "007", d = true}, {b = "Chad", c = "130", d = false}, {a = 3, b = "-"}}"#
    );
    // Thousands in a column that nobody asked for are no fault.
    assert_eq!(rows("a,b\n\"1,234.5\",2", "{columns = {'b'}}"), "{{b = 2}}");
}

#[test]
fn units_totals_and_a_repeated_header_are_never_data() {
    for (text, line) in [
        ("room,area\n,m2\nHall,5\nLab,6", 2),
        ("room,area\n-,-\nHall,5\nLab,6", 2),
        ("room,area\n(name),[m²]\nHall,5\nLab,6", 2),
        ("room,area\nHall,5\nroom,area\nLab,6", 3),
        ("room,area\nHall,5\nSubtotal,5\nLab,6\nGrand total:,11", 3),
        ("room,area\nHall,5\nLab,6\n,11", 4),
        ("room,area\nHall,5\nLab,6\nTotal of both,11\nAverage,5.5", 4),
    ] {
        let fixture = table(text, "nil");
        assert_eq!(fixture.result().to_string(), r#"{{area = 5, room = "Hall"}, {area = 6, room = "Lab"}}"#, "{text}");
        let warnings = fixture.warnings();
        assert_eq!(
            Vec::from_iter(warnings.iter().map(|warning| (warning.code, warning.place.line))),
            [(Code::BadData, Some(line))],
            "{text}"
        );
    }
    let ratings = table("rating,count\nGood,5\nPoor,9\nAverage,6", "nil");
    assert!(ratings.warnings().is_empty() && ratings.result().to_string().contains("Average"));
}

#[test]
fn options_choose_the_columns_the_header_and_the_code_page() {
    let text = "Site,North,2026\nMeter,7,x\n Date  Time ,POWER [kW],Note\n2026-03-03,4,ok";
    let asked = table(text, "{header = 3, columns = {'date_time', 'power'}}");
    assert_eq!(asked.result().to_string(), r#"{{date_time = duration(1, "days"), power = 4}}"#);
    assert_eq!(refused(&table(text, "{header = 3, columns = {'watts'}}"), r#""POWER [kW]" and "Note""#), Some(3));
    assert_eq!(refused(&table(text, "{header = 9}"), "is empty"), Some(9));
    assert_eq!(refused(&table("T (in),T (out)\n1,2", "{columns = {'t'}}"), "could mean each"), Some(1));
    let japanese = b"city,n\n\x93\x8c\x8b\x9e\x93\x73,1".to_vec();
    assert_eq!(table(japanese, "{encoding = 'shift_jis'}").result().to_string(), r#"{{city = "東京都", n = 1}}"#);
    for options in ["{colums = {'a'}}", "{dates = 'day'}", "{encoding = 'klingon'}", "{header = 0}", "{'a'}", "5"] {
        assert_eq!(table("a\n1", options).error().code, Code::BadArgument, "{options}");
    }
}

#[test]
fn pasted_rows_are_inputs_with_or_without_a_header() {
    let pasted = |text: &str| {
        InputMessage::from_pasted(text, "first")
            .map(|all| Vec::from_iter(all.into_iter().map(|each| [each.time, each.port, each.value].join("|"))))
    };
    assert_eq!(
        pasted("13/03/2026 8:00\t1,5\r\n02/04/2026 9:00\t2\r\n").unwrap(),
        ["2026-03-13 08:00|first|1.5", "2026-04-02 09:00|first|2"]
    );
    assert_eq!(pasted("08:30\tjob\tos.exit()").unwrap(), ["08:30|job|\"os.exit()\""]);
    assert_eq!(pasted("time (min)\ta\tb\n5\t\t7").unwrap(), ["5 minutes|b|7"]);
    assert_eq!(pasted("08:30\t1\n9\t2").unwrap_err().place.line, Some(2));
}
