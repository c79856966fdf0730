use quadevs_kernel::{Code, Date};

use super::{data, refused};
use crate::fixture::Fixture;

fn png(size: [u32; 2], colour: png::ColorType, depth: png::BitDepth, samples: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, size[0], size[1]);
    encoder.set_color(colour);
    encoder.set_depth(depth);
    let mut writer = encoder.write_header().unwrap();
    // With too few samples, the file has only its head.
    let _ = writer.write_image_data(samples);
    drop(writer);
    bytes
}

fn image(bytes: Vec<u8>) -> Fixture {
    Fixture::lua("result = read_image('log')").with_file("log", bytes)
}

#[test]
fn a_picture_is_rows_of_colours_over_white() {
    use png::BitDepth::{Eight, One, Sixteen};
    use png::ColorType::{Grayscale, Rgba};
    let rows = |bytes| image(bytes).result().to_string();
    assert_eq!(rows(png([1, 2], Rgba, Eight, &[255, 51, 0, 255, 9, 9, 9, 0])), "{{{1, 0.2, 0}}, {{1, 1, 1}}}");
    assert_eq!(rows(png([2, 1], Grayscale, One, &[0b0100_0000])), "{{{0, 0, 0}, {1, 1, 1}}}");
    assert_eq!(rows(png([1, 1], Grayscale, Sixteen, &[0x33, 0x33])), "{{{0.2, 0.2, 0.2}}}");
    // It is stored 32 wide with red on the left, and marked as turned to the right.
    let code = "local p = read_image('log') result = {#p, #p[1], math.round(p[1][16][1]), math.round(p[32][1][3])}";
    assert_eq!(Fixture::lua(code).with_file("log", data("turned.jpg")).result().to_string(), "{32, 16, 1, 1}");
}

#[test]
fn a_picture_that_is_damaged_or_too_large_is_refused() {
    let head = |side| png([side, side], png::ColorType::Grayscale, png::BitDepth::One, &[]);
    assert_eq!(image(head(30_000)).error().code, Code::TooLarge);
    refused(&image(head(10)), "damaged");
    refused(&image(data("turned.jpg")[..200].to_vec()), "damaged");
    refused(&image(b"GIF89a".to_vec()), "neither a PNG nor a JPEG");
    refused(&Fixture::lua("read_text('log')").with_file("log", data("turned.jpg")), "read_image");
}

/// A year with no leap day. The temperature is the month, the humidity the day, and the wind the hour.
fn year_of_weather() -> String {
    let mut text = "LOCATION,Nowhere\nCOMMENTS 1,\nDATA PERIODS,1,1,Data,Sunday, 1/ 1,12/31\n".to_owned();
    let days = (1..=12).flat_map(|month| (1..=31).map(move |day| (month, day)));
    for (month, day) in days.filter(|(month, day)| Date::of_day(1999, *month, *day).is_some()) {
        (1..=24).for_each(|hour| {
            text += &format!(
                "19{day:02},{month},{day},{hour},60,?,{month},0,{day},0,0,0,0,100,9999,20,0,0,0,0,0,{hour},0\n"
            )
        });
    }
    text
}

fn weather(text: &str, result: &str) -> Fixture {
    Fixture::lua(&format!("local rows = read_weather('log') result = {result}")).with_file("log", text)
}

#[test]
fn the_weathers_months_are_laid_on_the_twelve_from_the_start() {
    let (year, last) =
        (year_of_weather(), "{#rows, date(rows[#rows].time).day, rows[#rows].humidity, rows[#rows].wind_speed}");
    let first = weather(&year, "rows[1]").starting("2023-03-02").result().to_string();
    let expected = r#"{diffuse_horizontal = 20, global_horizontal = 100, humidity = 1, temperature = 3, time = duration(-1, "days"), wind_speed = 1}"#;
    assert_eq!(first, expected);
    assert_eq!(weather(&year, last).starting("2023-03-02").result().to_string(), "{8784, 29, 28, 24}");
    assert_eq!(weather(&year, last).result().to_string(), "{8760, 31, 31, 24}");
    assert_eq!(weather(&year, "1").warnings(), []);
    assert_eq!(weather(&year.replacen(",?,1,", ",?,99.9,", 1), "rows[1].temperature").result().to_string(), "nil");
}

#[test]
fn a_weather_file_that_is_not_whole_says_where() {
    let year = year_of_weather();
    assert_eq!(refused(&weather("a,b\n1,2", "1"), "DATA PERIODS"), Some(1));
    assert_eq!(refused(&weather(&year[..year.len() - 20], "1"), "has only"), Some(8763));
    assert_eq!(
        refused(&weather(&year.replacen("1,1,2,60", "1,1,1,60", 1), "1"), "same day and hour as row 4"),
        Some(5)
    );
    let with_gap: String = year.split_inclusive('\n').filter(|line| !line.starts_with("1902,1,2,")).collect();
    assert_eq!(weather(&with_gap, "1").warnings()[0].place.line, Some(28));
}

#[test]
fn a_column_of_the_weather_is_a_timetable_and_the_wrong_reader_points_to_it() {
    let (year, in_june) = (year_of_weather(), "value_at(timetable(rows, 'temperature'), time_of('2023-06-15'))");
    assert_eq!(weather(&year, in_june).starting("2023-03-02").result().to_string(), "6");
    assert!(weather(&year, "timetable(rows, 'heat')").error().message.contains("Row 1 of the timetable has no heat"));
    for reader in ["read_table", "read_csv"] {
        let error =
            Fixture::lua(&format!("result = {reader}('site.epw')")).with_file("site.epw", year.as_str()).error();
        assert!(error.hint.unwrap().contains("read_weather(\"site.epw\")") && error.place.line == Some(1));
    }
}
