use egui::{Event, Modifiers, PointerButton};
use quadevs_kernel::Project;

use crate::timing::{frames, open, send};

/// 20,000 shapes that each glide 50 times: a million changes.
pub(crate) fn shapes() {
    for shape in ["circle", "triangle", "person"] {
        let story = format!(
            "for step = 0, 50 do
              for n = 1, 20000 do show(n, {{shape = '{shape}', x = math.random(300), y = math.random(150), over = duration(1, 's')}}) end
              wait(duration(1, 's'))
            end"
        );
        let text = format!(
            r#"Project(format: 2, simulations: [(name: "S", model: "M")], models: [Process(name: "M", process: "{story}")])"#
        );
        let mut user = open(&Project::from_ron(&text).unwrap());
        user.run();
        for step in ["Simulation tab Visualization", "Let the simulations fill the window", "Play"] {
            user.click(step);
        }
        assert!(user.sees("Picture with 20000 shapes in view"));
        frames(&format!("playing 20,000 gliding shapes: {shape}"), &mut user, |_, _| ());
        if shape == "circle" {
            user.wait();
            let slider = user.find("Time cursor").rect();
            frames("jumping about in their million changes", &mut user, |user, frame| {
                let pos = slider.lerp_inside([(frame * 37 % 100) as f32 / 100.0, 0.5]);
                for pressed in [true, false] {
                    send(
                        user,
                        Event::PointerButton {
                            pos,
                            button: PointerButton::Primary,
                            pressed,
                            modifiers: Modifiers::NONE,
                        },
                    );
                }
            });
        }
    }
}
