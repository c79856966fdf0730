//! The values that stand for activities, resources and stores, and what can be read of them.

use super::Call;
use crate::lua::host::Host;
use crate::lua::library::add;
use crate::lua::library::arguments::give;
use crate::lua::vm::{Handle, HandleKind, Held, Item, Reference, Stack, native};
use crate::problem::{Code, Fallible, Problem};

pub(in crate::lua) fn handle_metatable(stack: Stack<'_>) -> Reference {
    let metatable = stack.push_table(0);
    add(stack, metatable, vec![(c"__index", native(read_field)), (c"__newindex", native(write_field))]);
    stack.push(Held::Boolean(false));
    stack.set_field(metatable, "__metatable");
    let reference = stack.reference(metatable.position);
    stack.pop(1);
    reference
}

impl Call<'_> {
    #[inline]
    pub(super) fn give_handle(self, kind: HandleKind, position: u32, number: u64) -> Fallible<i32> {
        let host = self.stage.host;
        let handle = Handle { kind, owner: host.instance.get(), position, number };
        self.stage.stack.push_handle(handle, host.processes.handle_metatable);
        Ok(1)
    }
}

fn read_field(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    let Item::Handle(handle) = stack.get(1) else { unreachable!("only handles have this metatable") };
    let process = host.process_of(handle.owner).unwrap_or_else(|| unreachable!("only a process makes handles"));
    let (process, position) = (process.borrow(), handle.position as usize);
    let field = if let Item::Text(field) = stack.get(2) { field } else { b"" };
    let number = match (handle.kind, field) {
        (HandleKind::Resource, b"capacity") => process.resources[position].capacity,
        (HandleKind::Resource, b"busy") => process.resources[position].busy,
        (HandleKind::Resource, b"waiting") => process.resources[position].line.len() as f64,
        (HandleKind::Store, b"capacity") => process.stores[position].capacity,
        (HandleKind::Store, b"count") => process.stores[position].items.len() as f64,
        (kind, _) => {
            let hint = match kind {
                HandleKind::Activity => {
                    "It can be given to join, first_of and interrupt. Keep what you need to know of it in a table."
                }
                HandleKind::Resource => {
                    "It has capacity, busy and waiting. To take it, write take(r) or use(r, duration)."
                }
                HandleKind::Store => "It has count and capacity. For its items, write put(s, item) and get(s).",
            };
            let message = format!("There is no field \"{}\" in {}.", String::from_utf8_lossy(field), kind.noun());
            return Err(Problem::new(Code::UnknownName, message, hint));
        }
    };
    give(stack, Held::Number(number))
}

fn write_field(_: &Host, stack: Stack<'_>) -> Fallible<i32> {
    let message = format!("Nothing can be assigned to a field of {}.", stack.get(1).noun());
    Err(Problem::new(
        Code::BadArgument,
        message,
        "Use set_capacity(r, n) for a capacity, and a table for data of your own.",
    ))
}
