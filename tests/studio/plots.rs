//! Zooming and reading plots.

use egui::{Event, Key, Modifiers, PointerButton, Pos2, Rect, Shape};

use super::experiments::{choose, enter, shop};
use super::messages::{each_second, stroke};
use super::user::User;
use crate::cli::Scratch;

/// `up` counts from 1 to 999 and `down` the other way, one a second.
fn two_plots() -> (User, tempfile::TempDir) {
    let (mut user, folder) = each_second(r#""up", "down""#, "output('up', n); output('down', 1000 - n)", 999);
    user.run();
    user.click("Simulation tab Visualization");
    (user, folder)
}

fn place(user: &User, control: &str, shares: [f32; 2]) -> Pos2 {
    user.find(control).rect().lerp_inside(shares)
}

fn drag(user: &mut User, control: &str, from: [f32; 2], to: [f32; 2]) {
    let (from, to) = (place(user, control, from), place(user, control, to));
    stroke(user, &[from, from.lerp(to, 0.5), to]);
}

fn press(user: &mut User, pos: Pos2, button: PointerButton, pressed: bool) {
    user.harness.event(Event::PointerMoved(pos));
    user.harness.event(Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE });
}

fn double_click(user: &mut User, control: &str) {
    let pos = place(user, control, [0.5, 0.5]);
    for pressed in [true, false, true, false] {
        press(user, pos, PointerButton::Primary, pressed);
    }
    user.wait();
    user.pause(0.7);
}

fn point_at(user: &mut User, control: &str, shares: [f32; 2]) {
    user.harness.event(Event::PointerMoved(place(user, control, shares)));
    user.wait();
}

/// The seconds at a share of the plot's width, as its reading tells them.
fn second_at(user: &mut User, port: &str, share: f32) -> f64 {
    point_at(user, &format!("Plot of {port}"), [share, 0.7]);
    let value = user.names().iter().find_map(|name| name.split_once(&format!("\n{port}: "))?.1.parse::<f64>().ok());
    if port == "up" { value.unwrap() } else { 1000.0 - value.unwrap() }
}

#[track_caller]
fn assert_shows(user: &mut User, [start, end]: [f64; 2]) {
    for (port, share) in [("up", 0.1), ("up", 0.9), ("down", 0.1), ("down", 0.9)] {
        let (seen, wanted) = (second_at(user, port, share), start + f64::from(share) * (end - start));
        assert!((seen - wanted).abs() < 3.0, "{port}: {seen} in place of {wanted}");
    }
}

/// The texts that are painted within a rectangle.
fn texts_in(user: &User, rect: Rect) -> Vec<String> {
    let shapes = user.harness.output().shapes.iter();
    let texts = shapes.filter_map(|clipped| if let Shape::Text(text) = &clipped.shape { Some(text) } else { None });
    let inside = texts.filter(|text| rect.contains(text.visual_bounding_rect().center()));
    inside.map(|text| text.galley.text().to_owned()).collect()
}

fn heights_of(user: &User, plot: &str) -> Vec<f64> {
    let axis = user.find(&format!("Vertical axis: {plot}")).rect();
    texts_in(user, axis).iter().filter_map(|text| text.parse().ok()).collect()
}

fn saved_svg(user: &mut User, menu: &str, path: &std::path::Path) -> String {
    user.click(menu);
    user.click("Save as SVG…");
    user.fill("Path", &format!("{}\n", path.display()));
    std::fs::read_to_string(path).unwrap()
}

#[test]
fn a_box_zooms_the_time_of_every_plot_and_a_double_click_shows_all() {
    let (mut user, folder) = two_plots();
    let (whole, cursor) = (heights_of(&user, "Plot of up"), user.read("Time cursor"));
    drag(&mut user, "Plot of up", [0.2, 0.75], [0.4, 0.55]);
    assert_shows(&mut user, [200.0, 400.0]);
    let heights = heights_of(&user, "Plot of up");
    assert!(heights.len() > 1 && heights.iter().all(|height| (200.0..450.0).contains(height)), "{heights:?}");
    assert_eq!(heights_of(&user, "Plot of down"), whole);
    let svg = saved_svg(&mut user, "Save the plot of up", &folder.path().join("up.svg"));
    assert!(svg.contains(">300<") && svg.contains(">5 min<") && !svg.contains(">1000<") && !svg.contains(">10 min<"));

    double_click(&mut user, "Plot of down");
    assert_shows(&mut user, [0.0, 1000.0]);
    assert_eq!((heights_of(&user, "Plot of up"), user.read("Time cursor")), (whole, cursor));
}

#[test]
fn a_flat_box_zooms_only_time_even_if_it_ends_outside_and_the_view_stays_within_the_run() {
    let (mut user, _folder) = two_plots();
    let whole = heights_of(&user, "Plot of up");
    drag(&mut user, "Plot of up", [0.8, 0.5], [1.1, 0.51]);
    assert_shows(&mut user, [800.0, 1000.0]);
    assert_eq!(heights_of(&user, "Plot of up"), whole);

    let mut pull = |from: f32, to: f32, expected: [f64; 2]| {
        for (share, pressed) in [(from, true), (to, false)] {
            let pos = place(&user, "Plot of up", [share, 0.5]);
            press(&mut user, pos, PointerButton::Secondary, pressed);
        }
        user.wait();
        assert_shows(&mut user, expected);
    };
    pull(0.25, 0.75, [700.0, 900.0]);
    pull(0.9, 0.1, [800.0, 1000.0]);

    let middle = place(&user, "Plot of up", [0.5, 0.5]);
    stroke(&mut user, &[middle]);
    user.wait();
    assert_eq!(user.read("Value of up"), "900", "a single click still moves the cursor");
    user.click("See all: Plot of up");
    assert_shows(&mut user, [0.0, 1000.0]);
}

#[test]
fn dragging_an_axis_zooms_that_axis_alone() {
    let (mut user, _folder) = two_plots();
    let whole = heights_of(&user, "Plot of up");
    drag(&mut user, "Vertical axis: Plot of up", [0.5, 0.5], [0.5, 0.95]);
    let heights = heights_of(&user, "Plot of up");
    assert!(heights.iter().all(|height| (100.0..900.0).contains(height)) && heights != whole, "{heights:?}");
    assert_shows(&mut user, [0.0, 1000.0]);

    drag(&mut user, "Horizontal axis: Plot of down", [0.5, 0.5], [0.6, 0.5]);
    let (early, late) = (second_at(&mut user, "up", 0.1), second_at(&mut user, "up", 0.9));
    assert!(early > 200.0 && (early + late - 1000.0).abs() < 6.0, "{early} {late}");
    assert_eq!(heights_of(&user, "Plot of up"), heights);
    user.click("Show the whole run");
    assert_eq!(heights_of(&user, "Plot of up"), whole);
}

#[test]
fn a_reading_tells_what_is_drawn_at_the_time_that_it_names() {
    let (mut user, _folder) = each_second(r#""up", "spike""#, "output('up', n); output('spike', n == 10000)", 19_999);
    user.run();
    user.click("Simulation tab Visualization");
    point_at(&mut user, "Plot of spike", [0.5, 0.5]);
    assert!(user.sees("\nspike: 0 to 1") && user.sees("range of the values"));

    drag(&mut user, "Plot of up", [0.1, 0.5], [0.15, 0.5]);
    point_at(&mut user, "Plot of up", [0.4321, 0.5]);
    let reading = user.names().into_iter().find(|name| name.contains("\nup: ")).unwrap();
    let (time, value) = reading.split_once("\nup: ").unwrap();
    let time = quadevs_kernel::Duration::parse(time, quadevs_kernel::Unit::SECONDS).unwrap();
    assert_eq!(time.ticks(), value.parse().ok());
    assert!(!user.sees("range of the values"));
}

#[test]
fn the_pointers_time_is_marked_in_the_other_plots() {
    let (mut user, _folder) = two_plots();
    let (other, x) = (user.find("Plot of up").rect(), place(&user, "Plot of down", [0.437, 0.5]).x);
    let is_marked = |user: &User| {
        user.harness.output().shapes.iter().any(|clipped| match &clipped.shape {
            Shape::LineSegment { points, .. } => {
                (points[0].x - x).abs() < 1.0 && other.contains(points[0].lerp(points[1], 0.5))
            }
            _ => false,
        })
    };
    assert!(!is_marked(&user));
    point_at(&mut user, "Plot of down", [0.437, 0.5]);
    assert!(is_marked(&user));
}

#[test]
fn the_legend_of_a_comparison_hides_a_design_also_in_the_file() {
    let scratch = Scratch::new(
        r#"Project(format: 2, models: [Process(name: "P", parameters: [(name: "Base", default: "0")],
            constant_initialization: "base = get_parameter('Base')",
            process: "while true do track('Level', base + math.random()) wait(duration(1, 'h')) end")],
        simulations: [(name: "Low", model: "P", end_time: "1 day"),
            (name: "High", model: "P", end_time: "1 day", parameters: {"Base": "10"})])"#,
    );
    let mut user = User::of_file(&scratch.project);
    for name in ["Simulation tab Compare", "Compare High", "Start comparing", "Comparison tab Plots"] {
        user.click(name);
    }
    point_at(&mut user, "Comparison of Level", [0.5, 0.5]);
    assert!(user.sees("\nLow: 0.") && user.sees("\nHigh: 10.") && user.sees("Mean of 30 runs over each 10 min"));
    assert!(user.sees(" (10.") && user.sees(" to 10."), "the reading has the interval");
    user.click("Hide High: Comparison of Level");
    point_at(&mut user, "Comparison of Level", [0.5, 0.5]);
    assert!(user.sees("\nLow: 0.") && !user.sees("\nHigh: "));
    let svg = saved_svg(&mut user, "Save the comparison of Level", scratch.beside("level.svg").as_ref());
    assert!(svg.contains(">Low<") && !svg.contains(">High<"));

    user.click("Show High: Comparison of Level");
    drag(&mut user, "Comparison of Level", [0.5, 0.5], [0.75, 0.5]);
    let times = texts_in(&user, user.find("Horizontal axis: Comparison of Level").rect());
    assert!(times.contains(&"15 h".to_owned()) && !times.contains(&"6 h".to_owned()), "{times:?}");
}

#[test]
fn an_experiments_plot_zooms_until_another_result_is_chosen() {
    let (_scratch, mut user) = shop();
    enter(&mut user, "Replications", "20");
    user.press(Modifiers::COMMAND, Key::E);
    choose(&mut user, "Statistic to plot", "Luck");
    drag(&mut user, "Histogram of Luck", [0.02, 0.5], [0.3, 0.5]);
    let axis = user.find("Horizontal axis: Histogram of Luck").rect();
    let marks: Vec<f64> = texts_in(&user, axis).iter().filter_map(|text| text.parse().ok()).collect();
    assert!(marks.len() > 1 && marks.iter().all(|mark| *mark < 400.0), "{marks:?}");
    assert!(user.sees("See all: Histogram of Luck"));
    choose(&mut user, "Statistic to plot", "Cost");
    assert!(user.sees("Histogram of Cost") && !user.sees("See all"));
}

#[test]
fn a_box_on_a_heat_map_takes_whole_cells_with_their_labels() {
    let (_scratch, mut user) = shop();
    choose(&mut user, "Role of Size", "Between");
    choose(&mut user, "Role of Colour", "Between");
    user.click("Run experiment");
    choose(&mut user, "Statistic to plot", "Cost");
    drag(&mut user, "Heat map of Cost", [0.48, 0.2], [0.52, 0.8]);
    let across = texts_in(&user, user.find("Horizontal axis: Heat map of Cost").rect());
    assert_eq!(across.iter().filter(|text| text.parse::<f64>().is_ok()).count(), 2, "{across:?}");
    point_at(&mut user, "Heat map of Cost", [0.3, 0.5]);
    assert!(user.names().iter().any(|name| name.starts_with("Cost: ") && name.contains("\nSize: ")));
}
