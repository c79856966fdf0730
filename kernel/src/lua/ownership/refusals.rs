//! The words for each broken rule: what was done, why it is dangerous, and the mend.

use crate::lua::host::Host;
use crate::lua::vm::Site;
use crate::problem::{Code, Problem};
use crate::structure::InstanceId;
use crate::tab::Tab;

fn refuse(
    host: &Host,
    site: Option<Site>,
    code: Code,
    message: impl FnOnce(String) -> String,
    hint: &str,
) -> Box<Problem> {
    Problem::new(code, message(host.subject_of(site, "A table")), hint).at(host.place_of(site))
}

pub(super) fn constant_write(host: &Host, name: &str) -> Box<Problem> {
    let message = format!(
        "`{name}` is a constant, since initialization assigned it, and the rest of the model relies on it never changing."
    );
    let hint = format!(
        "If it should change, assign it in {} instead. If it is only a helper, write local before it in initialization.",
        host.model().tab_for_first_state()
    );
    Problem::new(Code::ConstantWrite, message, hint)
}

pub(super) fn variable_write_while_reading(tab: Tab, name: &str) -> Box<Problem> {
    Problem::new(
        Code::StateWrite,
        format!(
            "{tab} assigned the state variable `{name}`, but the state may change only in a transition, or it would change with no event."
        ),
        format!("Write local {name} = ... for a value that only this tab needs, or move the line to a transition."),
    )
}

pub(in crate::lua) fn constant_table_write(host: &Host, site: Option<Site>) -> Box<Problem> {
    let message =
        |subject| format!("{subject} cannot be changed: the table is constant, and other instances may be sharing it.");
    refuse(
        host,
        site,
        Code::ConstantWrite,
        message,
        "Change a copy(...) of it instead, or create the table in State Initialization.",
    )
}

pub(super) fn table_write_while_reading(host: &Host, site: Option<Site>) -> Box<Problem> {
    let tab = host.tab().unwrap_or(Tab::TimeAdvance);
    let message = |subject| {
        format!(
            "{subject} cannot be changed in {tab}: the table is part of the state, which would change with no event."
        )
    };
    refuse(
        host,
        site,
        Code::StateWrite,
        message,
        "Work on a local copy(...) of it, or move the change to a transition.",
    )
}

pub(super) fn sent_table_write(host: &Host, site: Option<Site>) -> Box<Problem> {
    let message = |subject| {
        format!(
            "{subject} cannot be changed: the table was just sent, and its receivers would see the change instead of what was sent."
        )
    };
    refuse(
        host,
        site,
        Code::SentTableWrite,
        message,
        "Make the change before calling output, or send copy(...) of the table.",
    )
}

pub(super) fn received_table_write(host: &Host, site: Option<Site>) -> Box<Problem> {
    let message = |subject| {
        format!(
            "{subject} cannot be changed yet: the table is in a message that is being delivered, and other receivers would see the change."
        )
    };
    refuse(
        host,
        site,
        Code::ReceivedTableWrite,
        message,
        "Change a copy(...) of it, or keep it now and change it in a later transition.",
    )
}

pub(super) fn foreign_table_write(host: &Host, site: Option<Site>, owner: InstanceId) -> Box<Problem> {
    let owner = host.run.population.full_name(owner);
    let message = |subject| {
        format!(
            "{subject} cannot be changed: the table is in the state of \"{owner}\", which would change without receiving a message."
        )
    };
    refuse(host, site, Code::ForeignTableWrite, message, "Change a copy(...) of the received table instead.")
}

pub(super) fn foreign_table_store(host: &Host, site: Option<Site>, owner: InstanceId) -> Box<Problem> {
    let owner = host.run.population.full_name(owner);
    let message = |subject| {
        format!(
            "{subject} keeps a table that is in the state of \"{owner}\", which could later change it with no message."
        )
    };
    refuse(
        host,
        site,
        Code::ForeignTableStore,
        message,
        "Keep copy(...) of it, make the variable local, or have the sender send a const(...) table.",
    )
}

/// `places` are where the state holds it, as far as they were found.
pub(super) fn shared_table(host: &Host, site: Option<Site>, places: &[String]) -> Box<Problem> {
    let message = |subject| {
        let what = match places {
            [first, second, ..] => format!("`{first}` and `{second}` hold the same table"),
            _ => format!("{subject} holds a table that the state also holds in another place"),
        };
        format!("{what}, so changing one would silently change the other.")
    };
    refuse(
        host,
        site,
        Code::SharedTable,
        message,
        "If it is one thing, keep it in one place, and its index or name in the other. If you mean two things, store copy(...) of it. A helper variable should be local, and a table that never changes can be const(...).",
    )
}

/// `action` is what cannot be done: "sent", "kept".
pub(super) fn circular_table(host: &Host, site: Option<Site>, action: &str) -> Box<Problem> {
    let message = |subject| format!("{subject} cannot be {action}: the table contains itself, so it has no end.");
    let hint = "Refer back by a name or an index instead of by the table itself. Define a class (Q.__index = Q) in Constant Initialization.";
    refuse(host, site, Code::CircularTable, message, hint)
}

pub(super) fn bad_key(host: &Host, site: Option<Site>, action: &str) -> Box<Problem> {
    let message = |subject| {
        format!(
            "{subject} cannot be {action}: a table or a function is used as a key, and the order of such keys differs from run to run."
        )
    };
    refuse(host, site, Code::BadKey, message, "Use a name or a number as the key, or keep the table local.")
}

/// `found` is "a function" or "a table with a metatable".
pub(super) fn unsendable(host: &Host, site: Option<Site>, found: &str) -> Box<Problem> {
    let subject = host.subject_of(site, "The value");
    let message = format!(
        "{subject} cannot be passed on: it is or holds {found}, through which the receiver could reach into this instance."
    );
    Problem::new(
        Code::UnsendableValue,
        message,
        "Pass plain data: numbers, text, booleans, durations and tables of them.",
    )
}

pub(in crate::lua) fn weak_table(host: &Host, site: Option<Site>) -> Box<Problem> {
    let message = |subject| {
        format!("{subject} cannot be weak (__mode), since results would depend on when memory is cleaned up.")
    };
    refuse(host, site, Code::WeakTable, message, "Use an ordinary table, and remove its entries yourself.")
}
