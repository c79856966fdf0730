//! Receiving and sending messages.

use std::cell::{Cell, RefCell};

use super::Functions;
use super::arguments::{Arguments, give};
use super::groups::number_or_nil;
use super::model::declared;
use crate::analysis::functions::groups::SENDER;
use crate::analysis::functions::{INPUT, INPUTS, OUTPUT};
use crate::engine::Delivery;
use crate::lua::host::Host;
use crate::lua::vm::{Held, Item, Reference, Slot, Stack, native};
use crate::problem::{Code, Fallible, Problem};
use crate::project::NameList;
use crate::structure::Number;

/// What the running instance is receiving.
pub(in crate::lua) struct Inbox {
    /// A Classic instance's message: the name of the port, and the value.
    message: Cell<[Slot; 2]>,
    /// The member that it came out of, or 0.
    sender: Cell<Number>,
    /// A Parallel instance's messages, unless its code only counts them.
    bag: RefCell<Vec<Delivery>>,
    bag_length: Cell<usize>,
    /// The list that `inputs` made of the bag.
    bag_table: Cell<Option<Reference>>,
    /// The keys of an entry in that list: "port", "value" and "sender".
    entry_keys: [Slot; 3],
}

impl Inbox {
    pub(super) fn new(stack: Stack<'_>) -> Self {
        let entry_keys = ["port", "value", "sender"].map(|key| {
            stack.push_text(key);
            let key = stack.reference(-1);
            stack.pop(1);
            key.into()
        });
        Self {
            message: Cell::new([Slot::NIL; 2]),
            sender: Cell::new(0),
            bag: RefCell::default(),
            bag_length: Cell::new(0),
            bag_table: Cell::new(None),
            entry_keys,
        }
    }

    #[inline(always)]
    pub(in crate::lua) fn receive(&self, port_and_value: [Slot; 2], sender: Number) {
        self.message.set(port_and_value);
        self.sender.set(sender);
    }

    /// The messages are kept only if the model's code lists them.
    #[inline(always)]
    pub(in crate::lua) fn receive_bag(&self, bag: &[Delivery], is_listed: bool) {
        self.bag_length.set(bag.len());
        if is_listed {
            bag.clone_into(&mut self.bag.borrow_mut());
        }
    }

    #[inline(always)]
    pub(in crate::lua) fn release_bag(&self, stack: Stack<'_>) {
        if let Some(list) = self.bag_table.take() {
            stack.release(list);
        }
    }
}

pub(super) fn globals() -> Functions {
    vec![
        (c"input", native(input)),
        (c"inputs", native(inputs)),
        (c"count_inputs", native(count_inputs)),
        (c"sender", native(sender)),
        (c"output", native(output)),
        (c"send", native(send)),
        (c"is_linked", native(is_linked)),
    ]
}

fn input(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    host.permit(&INPUT)?;
    stack.push_all(host.features.inbox.message.get());
    Ok(2)
}

/// Each call in one transition gives the same list.
fn inputs(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    host.permit(&INPUTS)?;
    let inbox = &host.features.inbox;
    if let Some(known) = inbox.bag_table.get() {
        return give(stack, Held::Object(known));
    }
    let (bag, names) = (inbox.bag.borrow(), &host.loaded_model(host.instance.get()).input_names);
    let list = stack.push_table(bag.len());
    for (index, delivery) in (1..).zip(bag.iter()) {
        let entry = stack.push_record(2);
        stack.push_all([inbox.entry_keys[0], names[delivery.port as usize].into()]);
        stack.raw_set(entry);
        stack.push(inbox.entry_keys[1]);
        host.post.push_received(host, stack, delivery.message)?;
        stack.raw_set(entry);
        if delivery.sender != 0 {
            stack.push_all([inbox.entry_keys[2], number_or_nil(delivery.sender).into()]);
            stack.raw_set(entry);
        }
        stack.set_element(list, index);
    }
    inbox.bag_table.set(Some(stack.reference(list.position)));
    Ok(1)
}

/// `#inputs()`, which needs no list.
fn count_inputs(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    host.permit(&INPUTS)?;
    let inbox = &host.features.inbox;
    let count = match inbox.bag_table.get() {
        Some(list) => stack.length(stack.push_table_reference(list)),
        None => inbox.bag_length.get(),
    };
    give(stack, Held::Number(count as f64))
}

fn sender(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    host.permit(&SENDER)?;
    give(stack, number_or_nil(host.features.inbox.sender.get()))
}

fn output(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    host.permit(&OUTPUT)?;
    host.refuse_in_test(&OUTPUT)?;
    let port = declared(host, host.instance.get(), NameList::Outputs, Arguments(stack, "output(port, value)"), 1)?;
    host.send(stack, port as u32, 2).map(|()| 0)
}

/// `output` with a port that the compiler has looked up.
fn send(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    host.permit(&OUTPUT)?;
    host.refuse_in_test(&OUTPUT)?;
    let Item::Number(port) = stack.get(1) else { unreachable!("only generated code calls this") };
    host.send(stack, port as u32, 2).map(|()| 0)
}

fn is_linked(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    let (model, name) = (host.model(), Arguments(stack, "is_linked(port)").text(1)?);
    let top_counts = match stack.get(2) {
        Item::Nil => true,
        Item::Text(b"inside") => false,
        _ => {
            let hint = "Leave it out, or write \"inside\" to count only links to other instances.";
            return Err(Problem::new(Code::BadArgument, "is_linked cannot use its second argument.", hint));
        }
    };
    let sides = [(true, &model.inputs), (false, &model.outputs)].into_iter();
    let ports = sides.filter_map(|(is_input, ports)| Some((is_input, ports.iter().position(|port| *port == name)?)));
    let answers = ports.map(|(is_input, port)| {
        host.run.population.structure().is_linked(host.instance.get(), is_input, port as u32, top_counts)
    });
    let known = || model.inputs.iter().chain(&model.outputs).map(String::as_str);
    let answer = answers.max().ok_or_else(|| Problem::unknown_name("port", &name, &model.name, known()))?;
    give(stack, Held::Boolean(answer))
}
