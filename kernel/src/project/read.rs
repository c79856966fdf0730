//! Reads formats 1 and 2. These types mirror the file, so that the document's own types can grow.

use std::io;
use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::de::Error;
use serde::{Deserialize, Deserializer};

use super::accepts::{Accepts, Bounds};
use super::model::NameList;
use super::read_errors::{bad_project, explain};
use super::read_simulation::SimulationFile;
use super::{
    Attachment, Component, Composition, FORMAT, Formalism, Link, LinkEnd, Model, Parameter, Project, Statistic,
};
use crate::files::{decode_unicode, read_limited, too_large};
use crate::problem::{Code, Problem};
use crate::tab::Tab;
use crate::time::Unit;

impl Project {
    /// Reads a project file, in UTF-8 or UTF-16.
    ///
    /// # Errors
    /// `bad-project`, with the line and column where there is one, or `too-large`.
    pub fn load(path: &Path) -> Result<Self, Box<Problem>> {
        let name = path.display().to_string();
        let bytes = read_limited(path).map_err(|error| match error.kind() {
            io::ErrorKind::FileTooLarge => too_large(&name),
            _ => Problem::new(
                Code::BadProject,
                format!("{name} cannot be read: {error}."),
                "Give the path of a project's .ron file.",
            ),
        })?;
        let text = decode_unicode(&bytes).map_err(|at| {
            bad_project("The file is not UTF-8 or UTF-16 text.".to_owned(), "Save it as UTF-8.", at.line, at.column)
        });
        text.and_then(|text| Self::from_ron(&text)).map_err(|mut problem| {
            problem.place.file = Some(name);
            problem
        })
    }

    /// Reads a project from the text of its file.
    ///
    /// # Errors
    /// `bad-project`, with the line and column.
    pub fn from_ron(text: &str) -> Result<Self, Box<Problem>> {
        let options = ron::Options::default().with_default_extension(ron::extensions::Extensions::IMPLICIT_SOME);
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        let file: ProjectFile = options.from_str(text).map_err(|error| explain(&error, text))?;
        Ok(Self {
            description: file.description,
            models: file.models.into_iter().map(|model| Arc::new(model.0)).collect(),
            simulations: file.simulations.into_iter().map(|simulation| Arc::new(simulation.into())).collect(),
        })
    }
}

#[derive(Deserialize)]
#[serde(rename = "Project", deny_unknown_fields)]
struct ProjectFile {
    #[serde(rename = "format", deserialize_with = "known_format")]
    _format: (),
    #[serde(default)]
    description: String,
    #[serde(default)]
    models: Vec<ReadModel>,
    #[serde(default)]
    simulations: Vec<SimulationFile>,
}

fn known_format<'de, D: Deserializer<'de>>(deserializer: D) -> Result<(), D::Error> {
    match u32::deserialize(deserializer)? {
        1..=FORMAT => Ok(()),
        0 => Err(D::Error::custom("There is no format 0")),
        newer => Err(D::Error::custom(format!(
            "It is in format {newer}, which is newer than this program's format {FORMAT}, so it needs a newer QuaDEVS"
        ))),
    }
}

pub(super) fn resolution<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Unit>, D::Error> {
    match Option::<String>::deserialize(deserializer)?.as_deref() {
        None | Some("" | "N/A") => Ok(None),
        Some(name) => {
            Unit::named(name).map(Some).ok_or_else(|| D::Error::custom(format!("\"{name}\" is not a unit of time")))
        }
    }
}

/// All kinds have the common fields; serde's `flatten` would let unknown ones through.
macro_rules! model_file {
    ($($kind:ident $make:ident { $($code:ident $tab:ident),* } { $($extra:ident: $type:ty),* } |$model:ident| $finish:block)*) => {
        #[derive(Deserialize)]
        #[serde(rename = "Model", deny_unknown_fields)]
        enum ModelFile {
            $($kind {
                name: String,
                #[serde(default)]
                description: String,
                #[serde(default, deserialize_with = "resolution")]
                time_resolution: Option<Unit>,
                #[serde(default)]
                inputs: Vec<String>,
                #[serde(default)] outputs: Vec<String>,
                #[serde(default)] optional_inputs: Vec<String>,
                #[serde(default)] optional_outputs: Vec<String>,
                #[serde(default)]
                parameters: Vec<ParameterFile>,
                #[serde(default)]
                statistics: Vec<StatisticFile>,
                $(#[serde(default)] $code: String,)*
                $(#[serde(default)] $extra: $type,)*
            },)*
        }

        impl TryFrom<ModelFile> for ReadModel {
            type Error = String;

            fn try_from(file: ModelFile) -> Result<Self, String> {
                match file {
                    $(ModelFile::$kind { name, description, time_resolution, inputs, outputs, optional_inputs, optional_outputs,
                        parameters, statistics, $($code,)* $($extra,)* } => {
                        let mut model = Model::$make(name);
                        (model.description, model.time_resolution) = (description, time_resolution);
                        (model.inputs, model.outputs) = (inputs, outputs);
                        mark_optional(&mut model, NameList::Inputs, &optional_inputs)?;
                        mark_optional(&mut model, NameList::Outputs, &optional_outputs)?;
                        model.parameters = parameters.into_iter().map(Parameter::from).collect();
                        model.statistics = statistics.into_iter().map(Statistic::from).collect();
                        let $model = &mut model;
                        $finish
                        $(model.set_code(Tab::$tab, $code);)*
                        Ok(Self(model))
                    })*
                }
            }
        }
    };
}

model_file! {
    Atomic atomic {
        constant_initialization ConstantInitialization, state_initialization StateInitialization,
        time_advance TimeAdvance, external_transition ExternalTransition,
        output Output, internal_transition InternalTransition,
        confluent_transition ConfluentTransition, finalization Finalization
    } { formalism: Formalism } |model| { model.set_formalism(formalism); }
    Coupled coupled { initialization Initialization, finalization Finalization }
    { formalism: Formalism, components: Vec<ComponentFile>, links: Vec<LinkFile>, grid: Option<(u32, u32)> } |model| {
        model.set_formalism(formalism);
        if let Some(inside) = model.composition_mut() {
            *inside = composition(components, links, grid)?;
        }
    }
    Process process { constant_initialization ConstantInitialization, process Process, finalization Finalization } {} |_model| {}
    Program program {} { command: Vec<String> } |model| {
        if let Some(words) = model.command_mut() {
            *words = command;
        }
    }
}

#[derive(Deserialize)]
#[serde(try_from = "ModelFile")]
struct ReadModel(Model);

fn mark_optional(model: &mut Model, list: NameList, ports: &[String]) -> Result<(), String> {
    for port in ports {
        model
            .find(list, port)
            .map_err(|_| format!("The optional {} \"{port}\" is not among this model's", list.noun()))?;
        model.set_optional(list, port, true);
    }
    Ok(())
}

/// The kinds with a range have the fields of [`Bounds`].
macro_rules! accepts_file {
    ($($ranged:ident)*) => {
        #[derive(Deserialize)]
        #[serde(rename = "Accepts", deny_unknown_fields)]
        enum AcceptsFile {
            $($ranged {
                #[serde(default)] min: String,
                #[serde(default)] above: String,
                #[serde(default)] max: String,
                #[serde(default)] unit: String,
            },)*
            Choice(Vec<String>),
            Boolean,
            Text,
            File,
            Field,
            Fields,
            Shares,
            List,
        }

        impl From<AcceptsFile> for Accepts {
            fn from(file: AcceptsFile) -> Self {
                match file {
                    $(AcceptsFile::$ranged { min, above, max, unit } => Self::$ranged(Bounds { min, above, max, unit }),)*
                    AcceptsFile::Choice(choices) => Self::Choice(choices),
                    AcceptsFile::Boolean => Self::Boolean,
                    AcceptsFile::Text => Self::Text,
                    AcceptsFile::File => Self::File,
                    AcceptsFile::Field => Self::Field,
                    AcceptsFile::Fields => Self::Fields,
                    AcceptsFile::Shares => Self::Shares,
                    AcceptsFile::List => Self::List,
                }
            }
        }
    };
}

accepts_file!(Number Whole Duration Distribution DistributionOrField Timetable WholeTimetable);

#[derive(Deserialize)]
#[serde(rename = "Parameter", deny_unknown_fields)]
struct ParameterFile {
    name: String,
    #[serde(default)]
    default: Option<String>,
    #[serde(default)]
    accepts: Option<AcceptsFile>,
    #[serde(default)]
    description: String,
}

impl From<ParameterFile> for Parameter {
    fn from(file: ParameterFile) -> Self {
        let (default, accepts) =
            (file.default.unwrap_or_default(), file.accepts.map(Accepts::from).unwrap_or_default());
        Self { name: file.name, default, accepts, description: file.description }
    }
}

#[derive(Deserialize)]
#[serde(rename = "Statistic", deny_unknown_fields)]
struct StatisticFile {
    name: String,
    #[serde(default)]
    description: String,
}

impl From<StatisticFile> for Statistic {
    fn from(file: StatisticFile) -> Self {
        Self { name: file.name, description: file.description }
    }
}

#[derive(Deserialize)]
#[serde(rename = "Component", deny_unknown_fields)]
struct ComponentFile {
    name: String,
    /// What links call it while it has no name of its own.
    #[serde(default)]
    id: Option<u32>,
    model: String,
    #[serde(default)]
    cell: Option<(u32, u32)>,
    #[serde(default)]
    group: bool,
}

#[derive(Deserialize)]
#[serde(rename = "Link", deny_unknown_fields)]
struct LinkFile {
    from: EndFile,
    to: EndFile,
}

#[derive(Deserialize)]
#[serde(rename = "End", deny_unknown_fields)]
struct EndFile {
    #[serde(default)]
    component: Option<String>,
    #[serde(default)]
    id: Option<u32>,
    port: String,
}

fn composition(
    components: Vec<ComponentFile>,
    links: Vec<LinkFile>,
    grid: Option<(u32, u32)>,
) -> Result<Composition, String> {
    // Reversed, so that the first of two equal names wins.
    let numbered = || components.iter().enumerate().rev();
    let by_name: FxHashMap<&str, usize> = numbered()
        .filter(|(_, component)| !component.name.is_empty())
        .map(|(index, component)| (component.name.as_str(), index))
        .collect();
    let mut by_id = FxHashMap::default();
    if numbered().any(|(index, component)| component.id.is_some_and(|id| by_id.insert(id, index).is_some())) {
        return Err("Two components of this model have the same id".to_owned());
    }
    let end = |file: EndFile| {
        let attachment = match (file.component, file.id) {
            (None, None) => Attachment::Boundary,
            (Some(name), None) => {
                by_name.get(name.as_str()).map_or(Attachment::Unknown(name), |index| Attachment::Component(*index))
            }
            (None, Some(id)) => Attachment::Component(
                *by_id.get(&id).ok_or(format!("A link of this model leads to the id {id}, which no component has"))?,
            ),
            (Some(_), Some(_)) => return Err("A link's end in this model has both a component and an id".to_owned()),
        };
        Ok(LinkEnd::new(attachment, file.port))
    };
    let links =
        links.into_iter().map(|link| Ok(Link::new(end(link.from)?, end(link.to)?))).collect::<Result<_, String>>()?;
    let components = components
        .into_iter()
        .map(|file| Component { name: file.name, model: file.model, cell: file.cell, is_group: file.group })
        .collect();
    Ok(Composition { components, links, grid })
}
