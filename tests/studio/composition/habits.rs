//! What people bring from other editors: dragging, selecting, keys and the clipboard.

use egui::{Event, Key, Modifiers, OutputCommand, vec2};

use super::{at_the_diagram, body, cells, composition, drag, is_selected, links, press_at, select};

#[test]
fn dragging_moves_swaps_and_links() {
    let mut user = at_the_diagram("bank", "Bank");
    let (from, to) = (body(&user, "Teller"), user.find("Place a node in column 4, row 1").rect().center());
    drag(&mut user, from, to);
    let (from, to) = (body(&user, "Teller"), body(&user, "Machine"));
    drag(&mut user, from, to);
    assert_eq!([cells(&user, "Bank")[1], cells(&user, "Bank")[3]], [("Machine", (3, 0)), ("Teller", (1, 0))]);

    for _ in 0..2 {
        let ends =
            ["Start a link to the output unpaid of the box", "Start a link from the output referred of node Machine"];
        let [from, to] = ends.map(|name| user.find(name).rect().center());
        drag(&mut user, from, to);
        assert_eq!(links(&user, "Bank")[11..], ["Machine.referred > unpaid"]);
    }
    assert!(user.sees("linked already"));
}

#[test]
fn copied_nodes_bring_the_links_between_them() {
    let mut user = at_the_diagram("bank", "Bank");
    let (from, to) = (user.find("Select node Machine lineup").rect().min - vec2(12.0, 12.0), body(&user, "Machine"));
    drag(&mut user, from, to);
    user.harness.event(Event::Copy);
    user.harness.step();
    let [OutputCommand::CopyText(text)] = &user.harness.output().platform_output.commands[..] else {
        panic!("no copy")
    };
    user.harness.event(Event::Paste(text.clone()));
    user.wait();
    assert_eq!(cells(&user, "Bank")[4..], [("Machine lineup 2", (2, 0)), ("Machine 2", (3, 0))]);
    let expected = ["Machine lineup 2.next > Machine 2.customer", "Machine 2.ready > Machine lineup 2.ready"];
    assert_eq!(links(&user, "Bank")[11..], expected);
    assert!(is_selected(&user, "Select node Machine 2") && !is_selected(&user, "Select node Machine"));

    user.key(Key::Delete);
    user.harness.event(Event::Paste("a shopping list".to_owned()));
    user.wait();
    assert!(user.sees("The clipboard holds no nodes") && !user.harness.state().is_edited());
}

#[test]
fn keys_typed_into_a_field_never_reach_the_diagram() {
    let mut user = at_the_diagram("bank", "Bank");
    user.click("Rename node Teller");
    [Key::Delete, Key::ArrowLeft, Key::Backspace].into_iter().for_each(|key| user.key(key));
    user.press(Modifiers::COMMAND, Key::D);
    user.key(Key::Escape);
    user.click("Simulation tab Main");
    user.click("End time");
    user.press(Modifiers::COMMAND, Key::A);
    user.key(Key::Delete);
    assert_eq!(cells(&user, "Bank")[3..], [("Teller", (3, 1))]);

    select(&mut user, "Teller");
    user.key(Key::ArrowUp);
    assert_eq!(cells(&user, "Bank")[3..], [("Teller", (3, 0))]);
    user.key(Key::Delete);
    assert_eq!(composition(&user, "Bank").components.len(), 3);
}

#[test]
fn a_double_click_opens_the_model_even_on_the_nodes_name() {
    let mut user = at_the_diagram("bank", "Experiment");
    let spot = user.find("Rename node System").rect().center();
    [true, false, true, false].into_iter().for_each(|pressed| press_at(&mut user, spot, pressed));
    user.wait();
    assert!(user.sees("Diagram of Bank") && !user.harness.state().is_edited());
}

#[test]
fn a_pinch_zooms_about_the_pointer_and_a_pause_names_the_click() {
    let mut user = at_the_diagram("bank", "Bank");
    let before = user.find("Rename node Machine").rect();
    user.harness.event(Event::PointerMoved(before.center()));
    user.harness.event(Event::Zoom(2.0));
    user.wait();
    let after = user.find("Rename node Machine").rect();
    assert!(after.center().distance(before.center()) < 0.5 && (after.width() - 2.0 * before.width()).abs() < 0.5);

    user.find("Change the number of node Machine").hover();
    user.wait();
    assert!(!user.sees("the lower number acts first"));
    user.pause(1.0);
    user.wait();
    assert!(user.sees("the lower number acts first"));
}
