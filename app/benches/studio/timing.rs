use std::time::Duration;

use cpu_time::ThreadTime;
use quadevs_kernel::Project;

use crate::user::User;

const FRAMES: usize = 120;

/// Opens a project as a user would, from a file.
pub(crate) fn open(project: &Project) -> User {
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("benchmark.ron");
    project.save(&path).unwrap();
    User::of_file(&path)
}

/// Prints the time of the window's thread for a frame. `input` gives each frame its events.
pub(crate) fn frames(name: &str, user: &mut User, mut input: impl FnMut(&mut User, usize)) {
    // Only a screen reader asks for this tree, and the tests.
    let context = user.harness.ctx.clone();
    context.disable_accesskit();
    let mut times: Vec<Duration> = Vec::new();
    for frame in 0..FRAMES {
        input(user, frame);
        let mut raw = user.harness.input_mut().take();
        raw.screen_rect = Some(context.content_rect());
        let start = ThreadTime::now();
        let mut output = context.run_ui(raw, |ui| {
            let (studio, frame) = (user.harness.state_mut(), &mut eframe::Frame::_new_kittest());
            eframe::App::logic(studio, ui.ctx(), frame);
            eframe::App::ui(studio, ui, frame);
        });
        output.textures_delta.clear();
        std::hint::black_box(context.tessellate(output.shapes, output.pixels_per_point));
        times.push(start.elapsed());
    }
    context.enable_accesskit();
    times.sort();
    let milliseconds = |share: usize| times[(FRAMES - 1) * share / 100].as_secs_f64() * 1e3;
    println!("{name:58} median {:6.2} ms, 95% under {:6.2} ms", milliseconds(50), milliseconds(95));
}

/// An event for the next of [`frames`].
pub(crate) fn send(user: &mut User, event: egui::Event) {
    user.harness.input_mut().events.push(event);
}
