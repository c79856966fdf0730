//! Values that cross between Lua and the rest: observers, results and other simulators.

use super::library::{draw_seed, give_parameter, push_parameter};
use super::runtime::Runtime;
use super::snapshot::{push_value, snapshot};
use super::vm::{Held, Slot};
use crate::engine::MessageId;
use crate::measure::Measure;
use crate::problem::Fallible;
use crate::structure::{InstanceId, TOP};
use crate::time::Ticks;
use crate::value::Value;

impl Runtime {
    pub(crate) fn message(&self, message: MessageId) -> Fallible<Value> {
        self.value(self.host.post.value_of(message).0)
    }

    pub(crate) fn statistic(&self, id: InstanceId, position: usize) -> Fallible<Value> {
        self.value(self.host.features.statistics.get(id, position).into())
    }

    fn value(&self, value: Slot) -> Fallible<Value> {
        if let Some(number) = value.as_number() {
            return Ok(Value::Number(number));
        }
        self.protect(|host, stack| {
            stack.push(value);
            snapshot(host, stack, -1)
        })
    }

    fn hold(&self, value: &Value) -> Fallible<Held> {
        self.protect(|_, stack| {
            push_value(stack, value);
            Ok(stack.hold(1, stack.get(1)))
        })
    }

    /// Posts a message from outside Lua. Each receiver gets its own copy.
    pub(crate) fn post(&self, port: u32, value: &Value) -> Fallible<()> {
        self.protect(|host, stack| {
            push_value(stack, value);
            host.post.send(host, stack, port, 1, true)
        })
    }

    pub(crate) fn set_top_parameter(&self, position: usize, value: &Value) -> Fallible<()> {
        self.protect(|host, stack| {
            push_value(stack, value);
            give_parameter(host, stack, TOP, position)
        })
    }

    /// As if the run ended `now`.
    pub(crate) fn measures(&self, now: Ticks) -> Vec<Measure> {
        self.host.features.measures.report(now)
    }

    pub(crate) fn set_statistic(&self, id: InstanceId, position: usize, value: &Value) -> Fallible<()> {
        let value = self.hold(value)?;
        self.host.features.statistics.set(self.vm.stack(), id, position, value);
        Ok(())
    }

    /// Starts an instance that lives outside Lua. Returns its seed, and the value of each of its parameters.
    pub(crate) fn start_foreign(&self, id: InstanceId) -> Fallible<(u32, Vec<Value>)> {
        self.add_instance(id, Ticks::ZERO)?;
        let value = |position: usize| {
            self.protect(|host, stack| {
                push_parameter(host, stack, position)
                    .and_then(|_| snapshot(host, stack, -1))
                    .map_err(|problem| host.locate(problem, None))
            })
        };
        let parameters = (0..self.host.model().parameters.len()).map(value).collect::<Fallible<_>>()?;
        Ok((draw_seed(&self.host), parameters))
    }
}
