//! Making, taking and giving back resources.

use super::{Call, called, called_to_wait};
use crate::analysis::functions::process::{BREAK_DOWN, RELEASE, RESOURCE, SET_CAPACITY, TAKE, USE};
use crate::lua::host::Host;
use crate::lua::library::Functions;
use crate::lua::library::arguments::give;
use crate::lua::library::timetables::Timetable;
use crate::lua::vm::{HandleKind, Held, Item, Stack, native};
use crate::problem::{Code, Fallible, Problem};
use crate::process::{Request, ResourceId};
use crate::time::{Levels, Ticks};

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

    /// Gives a resource the capacity that the second argument says, from now on.
    fn set_capacity(self, make: impl FnOnce(f64) -> Fallible<ResourceId>) -> Fallible<ResourceId> {
        self.expect_no_more_than(2)?;
        let stack = self.stage.stack;
        let Some(timetable) = Timetable::at(stack, 2) else { return make(self.capacity(2, 0.0)?) };
        let capacity = |row| {
            timetable.push_value(Some(row));
            self.capacity(stack.top(), 0.0).inspect(|_| stack.pop(1))
        };
        let values = (0..timetable.rows).map(capacity).collect::<Fallible<_>>()?;
        let levels = Levels {
            times: (0..timetable.rows).map(|row| timetable.time(row)).collect(),
            values,
            period: timetable.period,
        };
        let resource = make(levels.at(self.stage.host.clock.get().now).0)?;
        self.stage.process.borrow_mut().follow(resource, levels);
        Ok(resource)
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
        let name = call.name()?;
        let position = call.set_capacity(|capacity| call.stage.process.borrow_mut().add_resource(&name, capacity))?;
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
        let resource = call.resource()?;
        call.stage.process.borrow_mut().stop_following(resource);
        call.set_capacity(|capacity| {
            call.stage.process.borrow_mut().set_capacity(resource, capacity).map(|()| resource)
        })
        .map(|_| 0)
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
