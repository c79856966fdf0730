//! Random clicks, drags and keys at the whole studio. It has no accessibility tree here, which makes it quick.

use std::collections::BTreeSet;
use std::sync::Arc;

use eframe::App;
use egui::{Context, Event, Key, Modifiers, OutputCommand, PointerButton, Pos2, RawInput, Rect, vec2};
use fastrand::Rng;
use quadevs_kernel::{Model, Project};

use super::{Setup, Studio};
use crate::figure::diagram::Target;
use crate::figure::diagram::tests::drawings::{parts, with_ports};
use crate::figure::diagram::tests::{assert_sound, targets};
use crate::studio::state::focus::ModelTab;
use crate::studio::views::composition::{CompositionView, Gesture};

const WINDOW: Rect = Rect::from_min_max(Pos2::ZERO, Pos2::new(1600.0, 1600.0));
const MOST_NODES: usize = 9;

struct Monkey {
    context: Context,
    studio: Studio,
    random: Rng,
    time: f64,
    clipboard: String,
}

impl Monkey {
    fn new(file: &std::path::Path, seed: u64) -> Self {
        let (context, setup) = (Context::default(), Setup { project: Some(file.to_owned()), ..Setup::default() });
        let studio = Studio::new(&eframe::CreationContext::_new_kittest(context.clone()), setup);
        let mut monkey = Self { context, studio, random: Rng::with_seed(seed), time: 0.0, clipboard: String::new() };
        (0..3).for_each(|_| monkey.rest());
        monkey
    }

    fn view(&self) -> &CompositionView {
        &self.studio.workspace.views.composition.diagram
    }

    fn frame(&mut self, events: Vec<Event>) {
        self.time += if self.random.u8(..4) == 0 { 0.05 } else { 0.5 };
        let input = RawInput { screen_rect: Some(WINDOW), time: Some(self.time), events, ..RawInput::default() };
        let mut output = self.context.run_ui(input, |ui| self.studio.ui(ui, &mut eframe::Frame::_new_kittest()));
        output.textures_delta.clear();
        for command in output.platform_output.commands {
            if let OutputCommand::CopyText(text) = command {
                self.clipboard = text;
            }
        }
    }

    /// Draws a frame, back at the diagram if a double click has led away.
    fn rest(&mut self) {
        let focus = &mut self.studio.workspace.focus;
        (focus.model, focus.model_tab) = (parts().len(), ModelTab::Composition);
        self.frame(Vec::new());
    }

    /// Mostly on something, with marks and menus the likeliest, so that links get made and finished.
    fn somewhere(&mut self) -> Pos2 {
        let view = &self.studio.workspace.views.composition.diagram;
        let (camera, diagram) = (&view.canvas.camera, &view.canvas.drawing.as_ref().unwrap().diagram);
        let mut targets = targets(diagram);
        let anchor = match (view.gesture, self.random.u8(..10)) {
            (Gesture::Choosing(menu), 1..) => Some(camera.transform * diagram.rect_of(menu.target())),
            (Gesture::Linking(_), 2..) | (_, 7..) => {
                targets.retain(|target| matches!(target, Target::Mark(_)));
                None
            }
            (_, 5 | 6) => {
                targets.retain(|target| matches!(target, Target::Model(_) | Target::Port(_)));
                None
            }
            _ => None,
        };
        let anywhere = diagram.frame.expand(60.0).lerp_inside([self.random.f32(), self.random.f32()]);
        let on_target = self.random.choice(targets).filter(|_| self.random.u8(..6) > 0);
        let point = camera.transform * on_target.map_or(anywhere, |target| diagram.rect_of(target).center());
        let in_menu = anchor.map(|anchor| anchor.left_bottom() + vec2(30.0, 12.0 + 150.0 * self.random.f32().powi(2)));
        camera.viewport.shrink(8.0).clamp(in_menu.unwrap_or(point))
    }

    fn any_keys(&mut self) -> Vec<Event> {
        let plain = [Key::Delete, Key::Escape, Key::Enter, Key::F2, Key::F, Key::Plus, Key::ArrowLeft, Key::ArrowDown];
        let has_room = self.view().canvas.drawing.as_ref().unwrap().diagram.nodes.len() < MOST_NODES;
        match self.random.u8(..20) {
            0..4 => key(Key::Z, Modifiers::COMMAND),
            4 => key(Key::Y, Modifiers::COMMAND),
            5 if !has_room => key(Key::A, Modifiers::COMMAND),
            5 | 6 if has_room => key(Key::D, Modifiers::COMMAND),
            7 | 8 => vec![Event::Copy],
            9 => vec![Event::Cut],
            10 | 11 if has_room => vec![Event::Paste(self.clipboard.clone())],
            12 => vec![Event::Text(self.random.alphabetic().to_string())],
            _ => key(self.random.choice(plain).unwrap(), Modifiers::NONE),
        }
    }

    fn act(&mut self) {
        let (here, there) = (self.somewhere(), self.somewhere());
        let click = vec![Event::PointerMoved(here), button(here, true), button(here, false)];
        let (keys, more_keys) = (self.any_keys(), self.any_keys());
        let frames = match self.random.u8(..20) {
            _ if self.view().naming.is_some() && self.random.bool() => {
                vec![
                    [vec![Event::Text(self.random.lowercase().to_string())], key(Key::Enter, Modifiers::NONE)].concat(),
                ]
            }
            0..12 => vec![click],
            12 => vec![[keys, click, more_keys].concat()],
            13 => vec![click[..2].to_vec(), vec![Event::PointerMoved(there)], vec![button(there, false)]],
            14 => vec![click[..2].to_vec(), vec![Event::PointerMoved(there)], keys, vec![button(there, false)]],
            _ => vec![keys],
        };
        frames.into_iter().for_each(|events| self.frame(events));
        self.rest();
        // A menu takes a frame to find its size.
        if matches!(self.view().gesture, Gesture::Choosing(_)) {
            self.rest();
        }
    }
}

fn button(pos: Pos2, pressed: bool) -> Event {
    Event::PointerButton { pos, button: PointerButton::Primary, pressed, modifiers: Modifiers::NONE }
}

fn key(key: Key, modifiers: Modifiers) -> Vec<Event> {
    [true, false].map(|pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers }).to_vec()
}

#[test]
fn random_input_keeps_the_diagram_sound_and_can_all_be_undone() {
    play(0..3);
}

#[test]
#[ignore = "needs a minute or two"]
fn so_do_five_thousand_more_actions() {
    play(3..23);
}

/// Each seed is a session of 250 actions.
fn play(seeds: std::ops::Range<u64>) {
    let (folder, mut project) = (tempfile::tempdir().unwrap(), Project::default());
    let file = folder.path().join("monkey.ron");
    project.models = parts();
    project.models.push(Arc::new(with_ports(Model::coupled("Whole"), 2)));
    project.save(&file).unwrap();
    let mut edits = BTreeSet::new();
    for seed in seeds {
        let mut monkey = Monkey::new(&file, seed);
        for _ in 0..250 {
            monkey.act();
            assert_sound(&monkey.view().canvas.drawing.as_ref().unwrap().diagram);
            edits.extend(monkey.studio.workspace.document.undo_label());
        }
        let edited = monkey.studio.project();
        assert_eq!(Project::from_ron(&edited.to_ron()).unwrap(), *edited, "seed {seed}");
        monkey.frame(key(Key::Escape, Modifiers::NONE));
        while monkey.studio.workspace.document.undo_label().is_some() {
            monkey.frame(vec![key(Key::Z, Modifiers::COMMAND); 20].concat());
        }
        assert_eq!(monkey.studio.project().to_ron(), std::fs::read_to_string(&file).unwrap(), "seed {seed}");
    }
    assert!(edits.len() >= 10, "the monkey made only these edits: {edits:?}");
}
