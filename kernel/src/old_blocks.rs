//! All the guessing about the ready blocks that are written in Lua.
//!
//! A project holds its own copies of them, which are plain atomic models and may be renamed or changed. Nothing in
//! the file marks one, so what it is has to be told from its ports, its parameters and its code. That is done only here.

use crate::problem::Place;
use crate::project::{Attachment, Link, LinkEnd, Model, ModelKind, NameList};
use crate::syntax::{self, Expression, Node};

const TO_TEAM: &str = "to team";
const FROM_TEAM: &str = "from team";
const ITEMS_IN: &str = "in";
const TEAM_IN: &str = "in";
const TEAM_OUT: &str = "out";
const FULL: &str = "full";
const HOLD: &str = "hold";
const BORN: &str = "born";

/// What every item has.
pub const OWN_FIELDS: [&str; 2] = ["id", BORN];

/// The position of the one of `originals` that `model` is a copy of.
///
/// A copy agrees with its original in two of three things: its name, its ports and parameters, and its text. So it
/// may be renamed or changed, while a model that only shares a name with one is not taken for it.
pub fn original_of<'a>(model: &Model, originals: impl IntoIterator<Item = &'a Model>) -> Option<usize> {
    if model.kind() != ModelKind::Atomic {
        return None;
    }
    // "Station 2" is named as a Station.
    let stem = model.name.trim_end_matches(|sign: char| sign.is_ascii_digit()).trim_end();
    let mut namesake = None;
    for (position, original) in originals.into_iter().enumerate() {
        let (has_name, has_interface) = (stem == original.name, has_interface_of(model, original));
        if (has_name || has_interface) && has_text_of(model, original) {
            return Some(position);
        }
        if has_name && has_interface {
            namesake = Some(position);
        }
    }
    namesake
}

/// It may have more.
fn has_interface_of(model: &Model, original: &Model) -> bool {
    let has_parameter = |name: &String| model.parameters.iter().any(|own| own.name == *name);
    original.inputs.iter().all(|port| model.inputs.contains(port))
        && original.outputs.iter().all(|port| model.outputs.contains(port))
        && original.parameters.iter().all(|parameter| has_parameter(&parameter.name))
}

/// Its description, or all of its code.
fn has_text_of(model: &Model, original: &Model) -> bool {
    model.description == original.description
        || original.tabs().iter().all(|tab| model.code(*tab) == original.code(*tab))
}

/// Whether it takes items at this input port: its code reads when something was `born`.
pub(crate) fn takes_items(model: &Model, port: &str) -> bool {
    port == ITEMS_IN && reads_field(model, BORN, |_| true)
}

/// Whether its inputs are signals, each of which replaces the one before: its code reads `signal.slope`.
pub(crate) fn takes_signals(model: &Model) -> bool {
    reads_field(model, "slope", |table| table == Some("signal"))
}

/// `is_wanted` is given the name of the table whose field it is.
fn reads_field(model: &Model, field: &str, is_wanted: impl Fn(Option<&str>) -> bool) -> bool {
    let sources = model.tabs().iter().map(|tab| model.code(*tab)).filter(|source| source.contains(field));
    let mut is_read = false;
    for chunk in sources.filter_map(|source| syntax::parse(source, &Place::default()).ok()) {
        chunk.walk(|visit| {
            if let Node::Read(Expression { kind: syntax::Kind::Index(table, key), .. }) = visit.node {
                is_read |= key.as_text() == Some(field) && is_wanted(chunk.describe(table).as_deref());
            }
        });
    }
    is_read
}

/// What a block does with a Team.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum TeamUse {
    /// A Station: it takes one and gives it back.
    Borrows,
    Takes,
    GivesBack,
}

impl TeamUse {
    pub(crate) fn of(model: &Model) -> Option<Self> {
        if model.is_coupled() || !model.outputs.iter().any(|port| port == TO_TEAM) {
            None
        } else if !model.inputs.iter().any(|port| port == FROM_TEAM) {
            Some(Self::GivesBack)
        } else if model.is_optional(NameList::Outputs, TO_TEAM) {
            Some(Self::Borrows)
        } else {
            Some(Self::Takes)
        }
    }
}

/// Whether a block asks its Team along it.
pub(crate) fn is_request(link: &Link) -> bool {
    link.from.port == TO_TEAM
}

/// Whether a Team answers a block along it.
pub fn is_answer(link: &Link) -> bool {
    link.to.port == FROM_TEAM
}

/// Whether it is neither for a Team nor a signal to hold back.
pub fn carries_items(link: &Link) -> bool {
    !is_request(link) && !is_answer(link) && link.to.port != HOLD
}

/// Whether the port is for a Team, so that a plain link does not mean it.
pub fn is_for_team(port: &str) -> bool {
    [TO_TEAM, FROM_TEAM].contains(&port)
}

/// The one port that this is meant to be linked with, if there is one.
pub fn answering_port(port: &str) -> Option<&'static str> {
    match port {
        FULL => Some(HOLD),
        HOLD => Some(FULL),
        _ => None,
    }
}

/// A node asks its Team along one link, and is answered along another. This is the other of such a pair.
pub fn partner(Link { from, to }: &Link) -> Option<Link> {
    let (from_port, to_port) = match (from.port.as_str(), to.port.as_str()) {
        (TO_TEAM, TEAM_IN) => (TEAM_OUT, FROM_TEAM),
        (TEAM_OUT, FROM_TEAM) => (TO_TEAM, TEAM_IN),
        _ => return None,
    };
    let joins_nodes = [from, to].iter().all(|end| matches!(end.attachment, Attachment::Component(_)));
    let back =
        Link::new(LinkEnd::new(to.attachment.clone(), from_port), LinkEnd::new(from.attachment.clone(), to_port));
    joins_nodes.then_some(back)
}
