//! Making, taking and giving back resources.

use super::{Call, called, called_to_wait};
use crate::analysis::functions::process::{BREAK_DOWN, RELEASE, RESOURCE, SET_CAPACITY, TAKE, USE};
use crate::lua::host::Host;
use crate::lua::library::Functions;
use crate::lua::library::arguments::give;
use crate::lua::vm::{HandleKind, Held, Item, Stack, native};
use crate::problem::{Code, Fallible, Problem};
use crate::process::{Request, ResourceId};
use crate::time::Ticks;

pub(super) fn globals() -> Functions {
    vec![
        (c"resource", native(resource)),
        (c"take", native(take)),
        (c"release", native(release)),
        (c"use", native(use_for)),
        (c"set_capacity", native(set_capacity)),
        (c"break_down", native(break_down)),
    ]
}

impl Call<'_> {
    #[inline]
    fn resource(self) -> Fallible<ResourceId> {
        Ok(self.handle(1, HandleKind::Resource)?.position)
    }

    #[inline]
    fn ask(self, resource: ResourceId, work: Option<Ticks>) -> Fallible<i32> {
        let options = self.options(if work.is_some() { 3 } else { 2 }, &["amount", "priority", "preempt"])?;
        let request = Request::new(resource, options.amount, options.priority, work, options.preempt);
        let has_to_wait = self.stage.process.borrow_mut().ask(self.activity, request, options.patience)?;
        if has_to_wait { self.wait(false) } else { give(self.stage.stack, Held::Boolean(true)) }
    }
}

fn resource(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    called(host, stack, &RESOURCE, "resource(\"Nurses\", 3)", |call| {
        let (name, capacity) = (call.name()?, call.capacity(2, 0.0)?);
        call.expect_no_more_than(2)?;
        let position = call.stage.process.borrow_mut().add_resource(&name, capacity)?;
        call.give_handle(HandleKind::Resource, position, 0)
    })
}

fn take(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    called_to_wait(host, stack, &TAKE, "take(resource, options)", |call| call.ask(call.resource()?, None))
}

fn use_for(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    called_to_wait(host, stack, &USE, "use(resource, duration, options)", |call| {
        call.ask(call.resource()?, Some(call.duration(2, "The time of the use")?))
    })
}

fn release(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    called(host, stack, &RELEASE, "release(resource, amount)", |call| {
        let resource = call.resource()?;
        call.expect_no_more_than(2)?;
        let held = call.stage.process.borrow().held(call.activity, resource);
        let amount = if let Item::Nil = stack.get(2) { held } else { call.amount(2)? };
        let mut process = call.stage.process.borrow_mut();
        if held > 0.0 && amount <= held {
            return process.release(call.activity, resource, amount).map(|()| 0);
        }
        let name = &process.resources[resource as usize].name;
        let message = match held {
            0.0 => format!("This activity holds nothing of \"{name}\", so it cannot release any."),
            _ => format!("This activity holds {held} of \"{name}\", so it cannot release {amount}."),
        };
        let hint = "An activity releases only what it has got by take, and only if take returned true. use releases by itself.";
        Err(Problem::new(Code::BadArgument, message, hint))
    })
}

fn set_capacity(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    called(host, stack, &SET_CAPACITY, "set_capacity(resource, 2)", |call| {
        let (resource, capacity) = (call.resource()?, call.capacity(2, 0.0)?);
        call.expect_no_more_than(2)?;
        call.stage.process.borrow_mut().set_capacity(resource, capacity).map(|()| 0)
    })
}

fn break_down(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    called_to_wait(host, stack, &BREAK_DOWN, "break_down(resource, duration)", |call| {
        let (resource, time) = (call.resource()?, call.duration(2, "The time of the breakdown")?);
        call.expect_no_more_than(2)?;
        call.stage.process.borrow_mut().break_down(call.activity, resource, time);
        call.wait(false)
    })
}
