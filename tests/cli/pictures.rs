//! Pictures of shapes, read back from the files.

use std::fs;

use super::Scratch;

/// A black frame from 0 to 100 each way, and a process that draws in it.
fn drawing(story: &str) -> Scratch {
    let story = format!(
        "local function s(n) return duration(n, 's') end
        show('frame', {{shape = 'line', points = {{{{0, 0}}, {{100, 0}}, {{100, 100}}, {{0, 100}}, {{0, 0}}}}, colour = 'blue'}})
        {story}"
    );
    Scratch::new(&format!(
        r#"Project(format: 2, simulations: [(name: "S", model: "M", end_time: "20 s")], models: [Process(name: "M", process: {story:?})])"#
    ))
}

/// The middle of the red pixels at that time, in the model's units.
fn red_at(scratch: &Scratch, time: &str) -> Option<[f64; 2]> {
    let path = scratch.beside("picture.png");
    scratch.command("run", &["--picture", &path, "--at", time]).says(0, "");
    let mut reader = png::Decoder::new(std::io::Cursor::new(fs::read(path).unwrap())).read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    let width = reader.next_frame(&mut bytes).unwrap().width as usize;
    let box_of = |colour: [u8; 3]| {
        let places = bytes
            .chunks(3)
            .enumerate()
            .filter(|(_, pixel)| *pixel == colour)
            .map(|(index, _)| [index % width, index / width].map(|at| at as f64));
        places.map(|at| [at, at]).reduce(|[low, high], [at, _]| {
            [[0, 1].map(|axis| low[axis].min(at[axis])), [0, 1].map(|axis| high[axis].max(at[axis]))]
        })
    };
    let ([near, far], [low, high]) = (box_of([0, 0, 255]).unwrap(), box_of([255, 0, 0])?);
    Some([0, 1].map(|axis| ((low[axis].midpoint(high[axis]) - near[axis]) / (far[axis] - near[axis]) * 100.0).round()))
}

#[test]
fn a_glide_is_seen_part_way_also_when_another_interrupts_it() {
    let scratch = drawing(
        "show(1, {x = 10, y = 10, size = 4, colour = 'red'}) show(1, {x = 90, y = 50, over = s(8)})
        wait(s(4)) show(1, {x = 10, over = s(8)}) wait(s(10)) hide(1) wait(s(1)) show(1, {x = 70, y = 70, colour = {1, 0, 0}, size = 3, over = s(5)})",
    );
    // The second glide turns x round, and leaves y on its way.
    for (time, place) in [("2 s", [30.0, 20.0]), ("6 s", [40.0, 40.0]), ("10 s", [20.0, 50.0]), ("16 s", [70.0, 70.0])]
    {
        assert_eq!(red_at(&scratch, time), Some(place), "{time}");
    }
    assert_eq!(red_at(&scratch, "14.5 s"), None);
    scratch
        .command("run", &["--picture", &scratch.beside("late.svg"), "--at", "21 s"])
        .says(1, "no picture at 21 seconds");
}

#[test]
fn labels_stay_text_and_watching_changes_nothing() {
    let scratch = drawing(
        "for n = 1, 5 do show(n, {x = random.uniform(0, 99), text = '<b>&\"\\0', legend = '</svg>', info = {n}}) wait(s(1)) end",
    );
    let (svg, gif) = (scratch.beside("picture.svg"), scratch.beside("film.gif"));
    let [plain, watched] = [&["--json"][..], &["--json", "--picture", &svg, "--animation", &gif]]
        .map(|flags| scratch.command("run", flags).json());
    assert_eq!(plain, watched);
    let text = fs::read_to_string(svg).unwrap();
    assert!(
        text.matches(">&lt;b&gt;&amp;&quot; </text>").count() == 5 && text.matches("</svg>").count() == 1,
        "{text}"
    );
    let frames = gif::DecodeOptions::new().read_info(fs::File::open(gif).unwrap()).unwrap().into_iter();
    assert_eq!(frames.count(), 100);
}

#[test]
fn a_wrong_field_is_refused_at_its_line_watched_or_not() {
    for (fields, words) in [
        ("colur = 'red'", "Did you mean \"colour\"?"),
        ("colour = 'gren'", "Did you mean \"green\"?"),
        ("shape = 'persn'", "Did you mean \"person\"?"),
        ("colour = '#12345'", "six hexadecimal digits"),
        ("colour = {1, 2}", "three numbers"),
        ("x = 0 / 0", "division by zero"),
        ("x = '3'", "no quotes"),
        ("size = -1", "0 or more"),
        ("opacity = 50", "from 0 to 1"),
        ("over = 5", "duration"),
        ("points = {1, 2}", "Point 1"),
        ("cells = {{1, 2}, {3, 'red'}}", "row 2, column 2"),
        ("3, 4", "name of a field"),
    ] {
        let scratch = drawing(&format!("show(1, {{{fields}}})"));
        for flags in [&["--json"][..], &["--json", "--picture", &scratch.beside("p.svg")]] {
            let error = &scratch.command("run", flags).json()["error"];
            assert!(
                error["code"] == "bad-argument"
                    && error["line"] == 3
                    && error.to_string().contains(&words.replace('"', "\\\"")),
                "{error}"
            );
        }
    }
}

#[test]
fn an_image_keeps_to_the_projects_folder() {
    let scratch = drawing("show(1, {shape = 'image', file = 'floor.png', x = 50, y = 50, size = 80})");
    let mut encoder = png::Encoder::new(fs::File::create(scratch.beside("floor.png")).unwrap(), 2, 1);
    encoder.set_color(png::ColorType::Rgb);
    encoder.write_header().unwrap().write_image_data(&[255, 0, 0, 0, 0, 0]).unwrap();
    assert_eq!(red_at(&scratch, "0 s"), Some([30.0, 50.0]));
    scratch.command("run", &["--picture", &scratch.beside("floor.png")]).says(2, "a file that the project");
    let error = &drawing("show(1, {file = '../floor.png'})").command("run", &["--json"]).json()["error"];
    assert!(error["code"] == "file-access" && error["line"] == 3, "{error}");
}

#[test]
fn a_picture_that_cannot_be_drawn_says_why() {
    let scratch =
        drawing("show(1, {picture = 'Yard'}) for n = 1, 1e5 do show(n + 1, {x = n}) hide(n + 1) wait(s(1e-4)) end");
    let path = scratch.beside("p.svg");
    scratch.command("run", &["--picture", &scratch.beside("p.jpg")]).says(2, "must end in .svg or .png");
    scratch.command("run", &["--picture", &path, "--at", "soon"]).says(2, "--at");
    scratch.command("run", &["--picture", &path, "--picture-name", "Garden", "--end", "1 ms"]).says(1, "\"Yard\"");
    scratch.command("run", &["--picture", &path, "--memory-limit", "8"]).says(1, "left out the shapes from");
    assert!(!std::path::Path::new(&path).exists());
}
