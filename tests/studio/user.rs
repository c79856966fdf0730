//! Someone at the window. Each action waits until the studio has caught up with it.

use std::path::Path;
use std::time::{Duration, Instant};

use egui::{Key, Modifiers};
use egui_kittest::kittest::NodeT;
use egui_kittest::{Harness, Node};
use quadevs::studio::{Setup, Studio};
use quadevs_kernel::{Project, Tab};

use super::camera::Camera;

pub(crate) struct User {
    pub(crate) harness: Harness<'static, Studio>,
    pub(crate) clicks: usize,
    pub(super) camera: Camera,
}

impl User {
    pub(crate) fn with(setup: Setup, size: [f32; 2], scale: f32) -> Self {
        let camera = Camera::default();
        let builder = Harness::builder()
            .renderer(camera.clone())
            .with_size(size)
            .with_pixels_per_point(scale)
            .with_step_dt(1.0 / 60.0)
            .with_max_steps(200);
        let mut user =
            Self { harness: builder.build_eframe(|creation| Studio::new(creation, setup)), clicks: 0, camera };
        user.wait();
        user
    }

    pub(crate) fn at_the_start() -> Self {
        Self::with(Setup::default(), [1280.0, 800.0], 1.0)
    }

    pub(crate) fn of_example(name: &str) -> Self {
        let mut user = Self::at_the_start();
        user.click(name);
        user.skip_the_first_lesson()
    }

    pub(crate) fn of_file(path: &Path) -> Self {
        Self::with(Setup { project: Some(path.to_owned()), ..Setup::default() }, [1280.0, 800.0], 1.0)
            .skip_the_first_lesson()
    }

    /// Most tasks need the tutorial's small models, whose code can be taken in at a glance.
    pub(crate) fn skip_the_first_lesson(mut self) -> Self {
        if self.sees("Diagram of Post office") {
            for name in ["Atomic model Greeter", "Simulation Greetings", "Simulation tab Messages"] {
                self.click(name);
            }
        }
        self
    }

    pub(crate) fn project(&self) -> &Project {
        self.harness.state().project()
    }

    pub(crate) fn code(&self, model: &str, tab: Tab) -> &str {
        self.project().model(model).unwrap().code(tab)
    }

    /// Draws frames until `is_done`. The limit only turns a hang into a failure.
    #[track_caller]
    pub(crate) fn wait_until(&mut self, is_done: impl Fn(&Self) -> bool) {
        let start = Instant::now();
        self.harness.step();
        while !is_done(self) {
            assert!(start.elapsed() < Duration::from_secs(120), "it never happened; on screen: {:?}", self.names());
            std::thread::sleep(Duration::from_millis(10));
            self.harness.step();
        }
        self.harness.run_steps(3);
    }

    pub(crate) fn wait(&mut self) {
        self.wait_until(|user| !user.harness.state().is_busy());
    }

    /// The name of everything on screen; a plain label goes by its text.
    pub(crate) fn names(&self) -> Vec<String> {
        self.harness.root().children_recursive().filter_map(|node| name_of(&node)).collect()
    }

    pub(crate) fn sees(&self, part_of_name: &str) -> bool {
        self.names().iter().any(|name| name.contains(part_of_name))
    }

    /// The control of that name, or else the first whose name starts so. Of equals, the topmost is last.
    #[track_caller]
    pub(crate) fn find(&self, name: &str) -> Node<'_> {
        let exact =
            self.harness.root().children_recursive().filter(|node| name_of(node).as_deref() == Some(name)).last();
        let similar = || {
            self.harness
                .root()
                .children_recursive()
                .find(|node| name_of(node).is_some_and(|whole| whole.starts_with(name)))
        };
        exact.or_else(similar).unwrap_or_else(|| panic!("no \"{name}\" among {:#?}", self.names()))
    }

    /// The text of a field, or of a named label.
    #[track_caller]
    pub(crate) fn read(&self, name: &str) -> String {
        self.find(name).value().unwrap_or_default()
    }

    #[track_caller]
    pub(crate) fn click(&mut self, name: &str) {
        self.find(name).click();
        self.clicks += 1;
        self.wait();
        // Otherwise the next click on the same spot would be a double one.
        self.pause(0.7);
    }

    #[track_caller]
    pub(crate) fn scroll_to(&mut self, name: &str) {
        self.find(name).scroll_to_me();
        self.pause(1.0);
        self.wait();
    }

    /// Lets the window's clock run on.
    pub(crate) fn pause(&mut self, seconds: f64) {
        self.harness.input_mut().time = Some(self.harness.ctx.time() + seconds);
        self.harness.step();
    }

    pub(crate) fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.harness.key_press_modifiers(modifiers, key);
        self.wait();
    }

    pub(crate) fn key(&mut self, key: Key) {
        self.press(Modifiers::NONE, key);
    }

    /// Types where the cursor is. A line break is the Enter key.
    pub(crate) fn type_text(&mut self, text: &str) {
        for (index, line) in text.split('\n').enumerate() {
            if index > 0 {
                self.harness.key_press(Key::Enter);
            }
            self.harness.event(egui::Event::Text(line.to_owned()));
        }
        self.wait();
    }

    /// Replaces all that a field holds.
    #[track_caller]
    pub(crate) fn fill(&mut self, name: &str, text: &str) {
        self.click(name);
        self.press(Modifiers::COMMAND, Key::A);
        if text.is_empty() { self.key(Key::Backspace) } else { self.type_text(text) }
    }

    /// Replaces the code in a tab of the selected model.
    pub(crate) fn write(&mut self, tab: Tab, code: &str) {
        self.click(&format!("Model tab {tab}"));
        self.fill(&format!("Code of {tab}"), code);
    }

    pub(crate) fn run(&mut self) {
        self.key(Key::F5);
    }

    pub(crate) fn undo(&mut self) {
        self.press(Modifiers::COMMAND, Key::Z);
    }
}

fn name_of(node: &Node<'_>) -> Option<String> {
    let node = node.accesskit_node();
    node.label().or_else(|| node.value().filter(|_| node.role() == egui::accesskit::Role::Label))
}

/// Changes the saved tutorial's greeting to "Hi", as another program would.
pub(crate) fn change_on_disk(path: &Path) {
    std::fs::write(path, std::fs::read_to_string(path).unwrap().replace("Good morning", "Hi")).unwrap();
}

/// Writes an example's files to a new folder, and returns that with the project's path.
pub(crate) fn saved_example(name: &str) -> (tempfile::TempDir, std::path::PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    for entry in Path::new(env!("CARGO_MANIFEST_DIR")).join("examples").join(name).read_dir().unwrap() {
        let entry = entry.unwrap();
        std::fs::copy(entry.path(), folder.path().join(entry.file_name())).unwrap();
    }
    let path = folder.path().join(format!("{name}.ron"));
    (folder, path)
}
