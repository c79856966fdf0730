//! Starting activities, waiting for time, for each other, for conditions and for messages.

use smallvec::SmallVec;

use super::{Call, called, called_to_wait};
use crate::analysis::functions::process::{FIRST_OF, INTERRUPT, JOIN, RECEIVE, START, WAIT, WAIT_UNTIL};
use crate::lua::host::Host;
use crate::lua::library::arguments::give;
use crate::lua::library::{Functions, number_or_nil};
use crate::lua::process::BYTES_PER_VALUE;
use crate::lua::vm::{Handle, HandleKind, Held, Item, Slot, Stack, native};
use crate::problem::{Code, Fallible, Problem};
use crate::process::{ActivityId, Received};
use crate::project::NameList;

pub(super) fn globals() -> Functions {
    vec![
        (c"wait", native(wait)),
        (c"start", native(|host, stack| start(host, stack, true))),
        (c"start_unseen", native(|host, stack| start(host, stack, false))),
        (c"join", native(join)),
        (c"first_of", native(first_of)),
        (c"interrupt", native(interrupt)),
        (c"wait_until", native(wait_until)),
        (c"receive", native(receive)),
    ]
}

impl Call<'_> {
    /// The activity at `position`, or `None` if it has ended.
    fn living(self, position: i32) -> Fallible<Option<ActivityId>> {
        let Handle { position, number, .. } = self.handle(position, HandleKind::Activity)?;
        Ok((self.stage.process.borrow().activity(position).number == number).then_some(position))
    }

    /// As [`Self::living`], for one whose end is to be waited for.
    fn awaited(self, position: i32) -> Fallible<Option<ActivityId>> {
        match self.living(position)? {
            Some(id) if id == self.activity => Err(Problem::new(
                Code::BadArgument,
                "An activity cannot wait for its own end.",
                "Give it another activity.",
            )),
            other => Ok(other),
        }
    }
}

fn wait(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    called_to_wait(host, stack, &WAIT, "wait(duration(5, \"minutes\"))", |call| {
        let time = call.duration(1, "The time to wait")?;
        call.expect_no_more_than(1)?;
        call.stage.process.borrow_mut().wait_for_time(call.activity, time);
        call.wait(false)
    })
}

/// The compiler knows when nothing keeps the result, which saves making it.
#[inline(always)]
fn start(host: &Host, stack: Stack<'_>, has_result: bool) -> Fallible<i32> {
    called(host, stack, &START, "start(patient, 3): the function's name, and then its arguments", |call| {
        if !matches!(stack.get(1), Item::Function) {
            return Err(call.refuse(1, "What is started", "a function"));
        }
        let (position, number) = call.stage.start_another()?;
        if has_result { call.give_handle(HandleKind::Activity, position, number) } else { Ok(0) }
    })
}

fn join(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    called_to_wait(host, stack, &JOIN, "join(activity)", |call| {
        let (other, options) = (call.awaited(1)?, call.options(2, &[])?);
        let Some(other) = other else { return give(stack, Held::Boolean(true)) };
        call.stage.process.borrow_mut().wait_for_ending(call.activity, &[other], true, options.patience);
        call.wait(false)
    })
}

fn first_of(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    called_to_wait(host, stack, &FIRST_OF, "first_of({one, another}, options)", |call| {
        let list = stack.table(1).filter(|list| stack.length(*list) > 0);
        let list = list.ok_or_else(|| call.refuse(1, "The first argument", "a list of one or more activities"))?;
        let options = call.options(2, &[])?;
        let read = |index: i32| {
            stack.push_element(list, index);
            call.awaited(-1).inspect(|_| stack.pop(1))
        };
        let all: SmallVec<[_; 4]> = (1..=stack.length(list) as i32).map(read).collect::<Fallible<_>>()?;
        if let Some(ended) = all.iter().position(Option::is_none) {
            stack.push_element(list, ended as i32 + 1);
            return Ok(1);
        }
        // The list may be changed in the meantime.
        call.stage.keep(call.activity, stack.hold_slot(stack.push_clone(list).position));
        let all: SmallVec<[_; 4]> = all.into_iter().flatten().collect();
        call.stage.process.borrow_mut().wait_for_ending(call.activity, &all, false, options.patience);
        call.wait(true)
    })
}

fn interrupt(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    called(host, stack, &INTERRUPT, "interrupt(activity, reason)", |call| {
        call.expect_no_more_than(2)?;
        let other = call.living(1)?.filter(|other| call.stage.process.borrow().can_interrupt(*other));
        if let Some(other) = other {
            match stack.get(2) {
                Item::Nil => stack.push_text("interrupted"),
                _ => stack.push_copy(2),
            }
            call.stage.keep(other, stack.hold_slot(-1));
            call.stage.process.borrow_mut().interrupt(other)?;
        }
        give(stack, Held::Boolean(other.is_some()))
    })
}

fn wait_until(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    called_to_wait(host, stack, &WAIT_UNTIL, "wait_until(function() return count > 0 end)", |call| {
        if !matches!(stack.get(1), Item::Function) {
            return Err(call.refuse(1, "The test", "a function, so that it can be tried again"));
        }
        let options = call.options(2, &[])?;
        call.stage.keep(call.activity, stack.hold_slot(1));
        if call.stage.passes(call.activity, None)? {
            call.stage.keep(call.activity, Slot::NIL);
            return give(stack, Held::Boolean(true));
        }
        call.stage.process.borrow_mut().wait_for_condition(call.activity, options.patience);
        call.wait(false)
    })
}

fn receive(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    called_to_wait(host, stack, &RECEIVE, "receive(port, options)", |call| {
        let port = match stack.get(1) {
            Item::Nil => None,
            Item::Text(name) => Some(host.model().find(NameList::Inputs, &String::from_utf8_lossy(name))? as u32),
            _ => return Err(call.refuse(1, "The port", "its name in quotes, or nil for any")),
        };
        let options = call.options(2, &[])?;
        let oldest = call.stage.process.borrow_mut().inbox.take(port);
        let Some(Received { port, value, sender }) = oldest else {
            call.stage.process.borrow_mut().wait_for_message(call.activity, port, options.patience);
            return call.wait(true);
        };
        host.memory.count_outside(-BYTES_PER_VALUE);
        stack.push_all([call.stage.port_name(port), value, number_or_nil(sender).into()]);
        stack.release(value);
        Ok(3)
    })
}
