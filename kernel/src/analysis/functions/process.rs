//! The functions that exist only in processes.

use super::ModelFunction;
use crate::tab::Tab;

const fn of_process(name: &'static str) -> ModelFunction {
    let mend = "Move the call to the Process tab. A function that is written elsewhere may be called from there.";
    ModelFunction { name, tabs: &[Tab::Process], mend }
}

pub(crate) const WAIT: ModelFunction = of_process("wait");
pub(crate) const START: ModelFunction = of_process("start");
pub(crate) const JOIN: ModelFunction = of_process("join");
pub(crate) const FIRST_OF: ModelFunction = of_process("first_of");
pub(crate) const INTERRUPT: ModelFunction = of_process("interrupt");
pub(crate) const WAIT_UNTIL: ModelFunction = of_process("wait_until");
pub(crate) const RECEIVE: ModelFunction = of_process("receive");
pub(crate) const RESOURCE: ModelFunction = of_process("resource");
pub(crate) const TAKE: ModelFunction = of_process("take");
pub(crate) const RELEASE: ModelFunction = of_process("release");
pub(crate) const USE: ModelFunction = of_process("use");
pub(crate) const SET_CAPACITY: ModelFunction = of_process("set_capacity");
pub(crate) const BREAK_DOWN: ModelFunction = of_process("break_down");
pub(crate) const STORE: ModelFunction = of_process("store");
pub(crate) const PUT: ModelFunction = of_process("put");
pub(crate) const GET: ModelFunction = of_process("get");

pub(super) const ALL: &[ModelFunction] = &[
    WAIT,
    START,
    JOIN,
    FIRST_OF,
    INTERRUPT,
    WAIT_UNTIL,
    RECEIVE,
    RESOURCE,
    TAKE,
    RELEASE,
    USE,
    SET_CAPACITY,
    BREAK_DOWN,
    STORE,
    PUT,
    GET,
];

pub(crate) fn is_of_process(name: &str) -> bool {
    ALL.iter().any(|function| function.name == name)
}
