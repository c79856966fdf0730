use egui::Key;
use quadevs_kernel::Tab;

use super::user::User;

fn model_names(user: &User) -> Vec<&str> {
    let names = user.project().models.iter().map(|model| model.name.as_str());
    names.skip_while(|name| *name != "Greeter").collect()
}

#[test]
fn a_move_that_would_break_the_order_is_refused_with_the_reason() {
    let mut user = User::of_example("tutorial");
    user.click("Atomic model Processor");
    user.click("Move the model down");
    assert!(user.sees("\"Workshop\" uses \"Processor\", so it must stay below it."));
    assert!(!user.harness.state().is_edited());
    user.click("Move the model up");
    assert_eq!(model_names(&user), ["Greeter", "Processor", "Generator", "Workshop", "Bakery"]);
}

#[test]
fn deleting_a_model_in_use_says_who_uses_it() {
    let mut user = User::of_example("tutorial");
    user.click("Atomic model Generator");
    user.click("Delete the model");
    assert!(user.sees("the model \"Workshop\"") && user.sees("the simulation \"Numbered jobs\""));
    user.key(Key::Escape);
    assert_eq!(model_names(&user).len(), 5);
    user.click("Delete the model");
    user.click("Delete");
    assert_eq!(model_names(&user), ["Greeter", "Processor", "Workshop", "Bakery"]);
    assert!(user.sees("2 errors"));
}

#[test]
fn a_rename_carries_its_uses_along_and_a_refused_one_changes_nothing() {
    let mut user = User::of_example("tutorial");
    user.click("Atomic model Generator");
    user.click("Rename the model");
    user.type_text("Processor\n");
    assert!(user.sees("Another model is already named \"Processor\"."));
    assert!(!user.harness.state().is_edited());

    user.fill("Name of the model", "注文\n");
    // F5 takes a name that is still being typed.
    user.click("Simulation A working day");
    user.fill("Name of output port 1", "order");
    user.run();
    assert!(user.code("注文", Tab::InternalTransition).contains("output(\"order\", made)"));
    assert!(user.read("Status of the run").starts_with("Reached the end time"));

    user.write(Tab::InternalTransition, "output(\"ord\" .. \"er\", 1)");
    user.click("Model tab Main");
    user.fill("Name of output port 1", "job\n");
    assert!(user.sees("not-renamed: \"order\" is now \"job\", but this line builds a name at run time"));
}

#[test]
fn a_long_list_filters() {
    let mut user = User::of_example("tutorial");
    assert!(!user.sees("Filter the models"));
    (0..9).for_each(|_| user.click("Copy the model"));
    user.fill("Filter the models", "greeter 1");
    let rows: Vec<String> = user.names().into_iter().filter(|name| name.starts_with("Atomic model")).collect();
    assert_eq!(rows, ["Atomic model Greeter 10"]);
}
