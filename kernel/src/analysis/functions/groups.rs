//! The functions of groups and their members.

use super::{ModelFunction, OUTPUT, anywhere};
use crate::tab::Tab;

const fn of_initialization(name: &'static str) -> ModelFunction {
    let mend = "The coupled model that holds the group sets how it starts. Later, send messages to its port \"new\", and let members call leave().";
    ModelFunction { name, tabs: &[Tab::Initialization], mend }
}

pub(crate) const SET_SIZE: ModelFunction = of_initialization("set_size");
pub(crate) const SET_GRID: ModelFunction = of_initialization("set_grid");
pub(crate) const SET_NEIGHBOURS: ModelFunction = ModelFunction {
    name: "set_neighbours",
    tabs: &[
        Tab::Initialization,
        Tab::ExternalTransition,
        Tab::InternalTransition,
        Tab::ConfluentTransition,
        Tab::Process,
    ],
    mend: "To give a member its first neighbours, write set_neighbours(group, member, list) in the Initialization of the coupled model.",
};
pub(crate) const LEAVE: ModelFunction = ModelFunction {
    name: "leave",
    tabs: &[Tab::ExternalTransition, Tab::InternalTransition, Tab::ConfluentTransition, Tab::Process],
    mend: "Let Time Advance return duration(0), and call it in Internal Transition.",
};
pub(crate) const OUTPUT_TO: ModelFunction = ModelFunction { name: "output_to", ..OUTPUT };
pub(crate) const SENDER: ModelFunction = ModelFunction {
    name: "sender",
    tabs: &[Tab::ExternalTransition],
    mend: "Call it in External Transition, and keep the number in a state variable.",
};

pub(super) const ALL: &[ModelFunction] = &[
    SET_SIZE,
    SET_GRID,
    SET_NEIGHBOURS,
    LEAVE,
    OUTPUT_TO,
    SENDER,
    anywhere("member"),
    anywhere("neighbours"),
    anywhere("random_neighbour"),
    anywhere("group_size"),
];
