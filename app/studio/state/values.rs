//! The places where a parameter is given its value, and the edit that writes one there.

use std::sync::Arc;

use quadevs_kernel::NameList;

use super::document::Edit;

/// A parameter's value in the selected simulation or model.
#[derive(Clone)]
pub(crate) enum ValueSlot {
    Simulation {
        parameter: String,
    },
    Node {
        component: String,
        parameter: String,
    },
    /// By the parameter's position.
    Default(usize),
}

/// Empty `lua` takes the value away.
pub(crate) fn set_value(slot: ValueSlot, lua: String) -> Edit {
    Edit::new("setting the parameter", move |draft| {
        match slot {
            ValueSlot::Simulation { parameter } => {
                let values = &mut Arc::make_mut(&mut draft.project.simulations[draft.focus.simulation]).parameters;
                drop(if lua.trim().is_empty() { values.remove(&parameter) } else { values.insert(parameter, lua) });
            }
            ValueSlot::Node { component, parameter } => {
                Arc::make_mut(&mut draft.project.models[draft.focus.model]).set_handover(
                    NameList::Parameters,
                    &component,
                    &parameter,
                    &lua,
                )?;
            }
            ValueSlot::Default(position) => {
                Arc::make_mut(&mut draft.project.models[draft.focus.model]).parameters[position].default = lua
            }
        }
        Ok(())
    })
}
