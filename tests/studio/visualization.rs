use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use egui::{Event, Key, vec2};
use quadevs_kernel::Tab;

use super::messages::{each_second, stroke};
use super::user::User;

/// The colours in the middle of the four quarters of the frame on show, as it is exported.
fn quarters(user: &mut User, path: &Path) -> [[u8; 3]; 4] {
    user.click("Save this frame");
    user.click("Save as PNG…");
    user.fill("Path", &format!("{}\n", path.display()));
    let mut reader = png::Decoder::new(BufReader::new(File::open(path).unwrap())).read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    let size = reader.next_frame(&mut bytes).unwrap();
    let pixel =
        |(x, y): (u32, u32)| bytes.as_chunks().0[(size.height * y / 4 * size.width + size.width * x / 4) as usize];
    [(1, 1), (3, 1), (1, 3), (3, 3)].map(pixel)
}

#[test]
fn scrubbing_shows_the_frame_of_that_time_with_its_pixels() {
    let transition = "output('view', {{{n / 10, 0, 0}, {0, 1, 0}}, {{0, 0, 1}, {1, 1, 1}}}); output('n', n)";
    let (mut user, folder) = each_second(r#""view", "n""#, transition, 9);
    user.run();
    assert_eq!(user.read("Frame shown"), "Frame 9 of 9", "the first animation brings its tab forward");
    user.click("Time cursor");
    assert_eq!(
        [user.read("Time cursor"), user.read("Frame shown"), user.read("Value of n")],
        ["5 seconds", "Frame 5 of 9", "5"]
    );
    user.key(Key::ArrowLeft);
    assert_eq!(quarters(&mut user, &folder.path().join("4.png")), [[102, 0, 0], [0, 255, 0], [0, 0, 255], [255; 3]]);
    user.harness.event(Event::PointerMoved(user.find("Animation of view").rect().min + vec2(5.0, 5.0)));
    user.wait_until(|user| user.sees("Row 1, column 1: {0.4, 0, 0}"));

    let plot = user.find("Plot of n").rect();
    stroke(&mut user, &[plot.lerp_inside([0.2, 0.5])]);
    assert_eq!(user.read("Frame shown"), "Frame 2 of 9");
    user.click("Step forward");
    assert_eq!(user.read("Value of n"), "3");
    user.click("Play");
    let mut played = Vec::new();
    while user.sees("Pause") && played.len() < 100 {
        user.pause(0.05);
        played.push(user.read("Frame shown"));
    }
    played.dedup();
    assert!(played.ends_with(&[4, 5, 6, 7, 8, 9].map(|frame| format!("Frame {frame} of 9"))), "{played:?}");

    let path = folder.path().join("all.gif");
    user.click("Export the animation as GIF");
    user.fill("Path", &format!("{}\n", path.display()));
    assert_eq!(gif::Decoder::new(File::open(path).unwrap()).unwrap().into_iter().count(), 9);
}

#[test]
fn one_value_above_one_makes_every_frame_count_to_255() {
    let (mut user, folder) =
        each_second(r#""view""#, "output('view', {{{red = 1, green = 0, blue = (n - 1) * 200}}})", 2);
    user.run();
    assert_eq!(quarters(&mut user, &folder.path().join("2.png"))[0], [1, 0, 200]);
    user.click("Step back");
    assert_eq!(quarters(&mut user, &folder.path().join("1.png"))[0], [1, 0, 0]);
}

#[test]
fn a_heat_map_has_one_legend_for_the_run_and_a_wrong_frame_is_explained() {
    let transition = "output('map', {{-n, 0 / 0}, if n == 2 then {1} elseif n == 3 then {1, 'x'} else {0, 10 * n}})";
    let (mut user, folder) = each_second(r#""map""#, transition, 4);
    user.run();
    assert!(user.sees("Legend from -4 to 40"));
    assert!(user.sees("2 frames cannot be drawn. At 2 seconds: Row 2 has 1 cell, but row 1 has 2."));
    let [low, missing, _, high] = quarters(&mut user, &folder.path().join("map.png"));
    assert_eq!([low, missing, high], [[24, 20, 72], [128; 3], [250, 244, 160]]);
    user.click("Step back");
    assert!(user.sees("The frame at 3 seconds cannot be drawn"));
    assert!(user.sees(r#"Row 2, column 2 is "x", which is not a number."#));
}

#[test]
fn a_record_is_plotted_by_field_with_the_previous_run_behind_it() {
    let transition = "output('shop', {busy = n > 1, queue = n * 2, wait = duration(n * 30, 's'), who = 'me'})";
    let (mut user, _folder) = each_second(r#""shop""#, transition, 3);
    user.click("Simulation tab Visualization");
    assert!(user.sees("Press Run (F5)"));
    user.run();
    assert!(user.sees("Field busy of shop: 1") && user.sees("Field queue of shop: 6") && !user.sees("Field who"));
    assert!(
        user.sees("Field wait of shop: 1 min 30 s") && user.sees("Histogram of shop") && !user.sees("previous run")
    );
    user.write(Tab::InternalTransition, "output('shop', {queue = 7})");
    user.run();
    assert!(user.sees("Field queue of shop: 7") && user.sees("Plot of shop, with the previous run behind it"));
}

#[test]
fn a_heat_map_zooms_takes_a_range_and_its_film_gets_faster() {
    let (mut user, folder) =
        each_second(r#""heat""#, "output('heat', {{n, 0, 0, 0}, {0, 0, 0, 0}, {0, 0, 0, 0}, {0, 0, 0, 0}})", 200);
    user.run();
    let frame = user.find("Animation of heat").rect();
    user.harness.event(Event::PointerMoved(frame.min + vec2(1.0, 1.0)));
    user.harness.event(Event::Zoom(2.0));
    user.wait();
    user.harness.event(Event::PointerMoved(frame.max - vec2(2.0, 2.0)));
    user.wait();
    assert!(user.sees("Row 2, column 2: 0"), "{:?}", user.names());

    user.click("Set the range of the colours");
    user.fill("Lightest at", "500\n");
    assert!(user.sees("Legend from 0 to 500"));
    user.key(Key::Escape);

    let lengths = ["4×", "16×", "64×"].map(|speed| {
        let path = folder.path().join(format!("{speed}.gif"));
        for name in ["Speed of playing", speed, "Export the animation as GIF"] {
            user.click(name);
        }
        user.fill("Path", &format!("{}\n", path.display()));
        gif::Decoder::new(File::open(path).unwrap())
            .unwrap()
            .into_iter()
            .map(|frame| u32::from(frame.unwrap().delay))
            .sum::<u32>()
    });
    assert!(lengths[0] > 3 * lengths[1] && lengths[1] > 3 * lengths[2], "{lengths:?}");
}
