//! Parallel models, programs and real time, at the window.

use egui::Key;
use quadevs_kernel::{Formalism, Tab};

use super::user::User;

fn user_of(project: &str) -> (User, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("project.ron");
    std::fs::write(&path, project).unwrap();
    (User::of_file(&path), folder)
}

#[test]
fn only_a_parallel_model_has_the_extra_tabs_and_switching_loses_no_code() {
    let (mut user, _folder) = user_of(r#"Project(format: 1, models: [Atomic(name: "M", outputs: ["out"])])"#);
    let choose = |user: &mut User, formalism: &str| {
        ["Model tab Main", "Formalism", formalism].into_iter().for_each(|name| user.click(name));
    };
    assert!(!user.sees("Model tab Output") && !user.sees("Confluent"));
    choose(&mut user, "Parallel:");
    user.write(Tab::Output, "output('out', 1)");
    choose(&mut user, "Classic:");
    assert!(!user.sees("Model tab Output") && user.sees("The code in Output never runs"));
    choose(&mut user, "Parallel:");
    assert!(user.sees("Model tab Confluent Transition"));
    assert_eq!(
        (user.project().models[0].formalism(), user.code("M", Tab::Output)),
        (Formalism::Parallel, "output('out', 1)")
    );
}

#[cfg(unix)]
#[test]
fn a_program_starts_only_after_its_command_has_been_agreed_to() {
    let (mut user, folder) = user_of(r#"Project(format: 1, simulations: [(name: "S", model: "Simulator")])"#);
    let script = r#"echo >> starts; read a; echo '{"next": null}'; read b; echo '{"statistics": {}}'"#;
    std::fs::write(folder.path().join("my plant.sh"), script).unwrap();
    let starts = || std::fs::read_to_string(folder.path().join("starts")).unwrap_or_default().len();
    user.click("Create a model");
    user.click("Program");
    assert!(user.sees("has no command"));
    user.fill("Command", "sh");
    user.click("Add an argument");
    user.type_text("my plant.sh");
    assert_eq!(user.project().models[0].command().unwrap(), ["sh", "my plant.sh"]);

    user.run();
    assert!(user.sees("sh \"my plant.sh\""));
    user.key(Key::Enter);
    user.key(Key::Escape);
    assert_eq!(starts(), 0);
    user.run();
    user.click("Allow and run");
    user.run();
    assert_eq!(starts(), 2);

    user.click("Add an argument");
    user.type_text("--fast");
    user.run();
    assert!(user.sees("sh \"my plant.sh\" --fast"));
    assert_eq!(starts(), 2);
}

#[test]
fn messages_sent_into_a_paced_run_can_be_kept_and_repeat_it() {
    let (mut user, _folder) = user_of(
        r#"Project(format: 1, simulations: [(name: "S", model: "M")], models: [
            Atomic(name: "M", inputs: ["in"], external_transition: "print('got', select(2, input()), 'after', elapsed())")])"#,
    );
    user.click("Simulation tab Options");
    user.fill("Real-time pace", "60\n");
    user.harness.key_press(Key::F5);
    user.wait_until(|user| user.sees("Value to send"));
    let send = |user: &mut User, value: &str, answer: &str| {
        user.find("Value to send").focus();
        user.harness.run_steps(2);
        user.harness.key_press_modifiers(egui::Modifiers::COMMAND, Key::A);
        user.harness.event(egui::Event::Text(value.to_owned()));
        user.harness.key_press(Key::Enter);
        user.wait_until(|user| user.sees(answer));
    };
    send(&mut user, "warm", "put it in quotes");
    send(&mut user, "21", "after");
    assert!(user.sees("Sent 21 into in at") && !user.sees("put it in quotes"));
    user.click("Stop");
    let printed = |user: &User| user.names().into_iter().find(|name| name.contains("got")).unwrap();
    let live = printed(&user);

    user.click("Simulation tab Messages");
    user.click("Mark of input in");
    assert!(user.sees("To change it, choose Keep as inputs") && !user.harness.state().is_edited());
    user.click("Dismiss");
    user.click("Keep as inputs");
    user.click("Simulation tab Options");
    assert_eq!(user.project().simulations[0].inputs.len(), 1);
    assert!(!user.sees("Keep as inputs") && !user.sees("Stale"));
    user.fill("Real-time pace", "");
    user.run();
    assert_eq!(printed(&user), live);
}
