//! Which parts of a recording belong to the links and nodes of one diagram.

use quadevs_kernel::{Attachment, LinkEnd, MeasureKind, Model, Project};

use crate::results::recording::{Recording, Track};

/// A link that carries the messages of more senders shows those of the first.
const MOST_SOURCES: usize = 256;

/// A level of a node. The numbers are positions among the recording's measures.
pub(super) enum Level {
    Line(usize),
    /// How many are busy, and the share that says out of how many.
    Servers(usize, Option<usize>),
    Other(usize),
}

#[derive(Default)]
pub(super) struct NodeActivity {
    /// Each with its name.
    pub(super) measures: Vec<(usize, String)>,
    pub(super) levels: Vec<Level>,
    /// The stream of a group's size.
    pub(super) size: Option<usize>,
}

pub(super) struct Activity {
    /// For each link, the streams whose messages it carries.
    pub(super) links: Vec<Vec<usize>>,
    pub(super) nodes: Vec<NodeActivity>,
}

fn model_at<'a>(project: &'a Project, top: &str, path: &[String]) -> Option<&'a Model> {
    path.iter().try_fold(project.model(top)?, |model, name| {
        project.model(&model.composition()?.components[model.component_in_path(name)?].model)
    })
}

/// The names that lead from `top` to a use of `wanted`: `preferred` if that does, and otherwise the first.
pub(super) fn path_to(project: &Project, top: &str, wanted: &str, preferred: &[String]) -> Option<Vec<String>> {
    if model_at(project, top, preferred).is_some_and(|model| model.name == wanted) {
        return Some(preferred.to_vec());
    }
    let (mut pending, mut seen) = (vec![(top, Vec::new())], std::collections::BTreeSet::new());
    while let Some((name, path)) = pending.pop() {
        if name == wanted {
            return Some(path);
        }
        let inside = project.model(name).and_then(Model::composition).filter(|_| seen.insert(name));
        let parts = inside.into_iter().flat_map(|inside| inside.components.iter().rev());
        pending.extend(parts.map(|part| (part.model.as_str(), [&path[..], std::slice::from_ref(&part.name)].concat())));
    }
    None
}

impl Activity {
    /// Of the coupled instance that `path` leads to from the model `top`.
    pub(super) fn new(project: &Project, top: &str, path: &[String], recording: &Recording) -> Option<Self> {
        let inside = model_at(project, top, path)?.composition()?;
        let links = inside.links.iter().map(|link| sources(project, top, path, &link.from, recording)).collect();
        let node = |name: &String| {
            let own = [path, std::slice::from_ref(name)].concat();
            let prefix = own.join(" / ") + " / ";
            let named = recording
                .measures
                .iter()
                .enumerate()
                .filter_map(|(position, track)| Some((position, track.port.strip_prefix(&prefix)?)));
            let measures: Vec<(usize, String)> = named.map(|(position, name)| (position, name.to_owned())).collect();
            NodeActivity {
                levels: levels(&measures, &recording.measures),
                measures,
                size: recording.traffic.find(&(own, None)),
            }
        };
        Some(Self { links, nodes: inside.components.iter().map(|component| node(&component.name)).collect() })
    }
}

/// Follows a link's start back through coupled models, to the atomic nodes and the top model's inputs that send along it.
fn sources(project: &Project, top: &str, path: &[String], start: &LinkEnd, recording: &Recording) -> Vec<usize> {
    let (mut pending, mut found, mut steps) = (vec![(path.to_vec(), start.clone())], Vec::new(), 0);
    while let Some((mut path, LinkEnd { attachment, port, .. })) =
        pending.pop().filter(|_| found.len() < MOST_SOURCES && steps < 16 * MOST_SOURCES)
    {
        steps += 1;
        // The port, as an end of the links that lead to it.
        let arrival = match attachment {
            Attachment::Component(node) => {
                path.extend(
                    model_at(project, top, &path)
                        .and_then(|model| Some(model.composition()?.components.get(node)?.name.clone())),
                );
                Some(Attachment::Boundary)
            }
            _ => path
                .pop()
                .and_then(|name| model_at(project, top, &path)?.component_in_path(&name))
                .map(Attachment::Component),
        };
        match arrival.zip(model_at(project, top, &path).and_then(Model::composition)) {
            Some((arrival, inside)) => {
                let feeds = inside.links.iter().filter(|link| link.to.attachment == arrival && link.to.port == port);
                pending.extend(feeds.map(|link| (path.clone(), link.from.clone())));
            }
            None => found.extend(recording.traffic.find(&(path, Some(port)))),
        }
    }
    found
}

/// Told apart by their names, which are those that the ready blocks and the resources of processes give them.
fn levels(measures: &[(usize, String)], tracks: &[Track]) -> Vec<Level> {
    let of_kind = |kind| {
        measures.iter().filter(move |(track, name)| tracks[*track].measure == Some(kind) && !name.contains(" / "))
    };
    let level = |(track, name): &(usize, String)| {
        let name = name.to_lowercase();
        match name.strip_suffix("busy") {
            _ if tracks[*track].fields.iter().any(|field| field.is_duration || field.series.has_fractions) => {
                Level::Other(*track)
            }
            Some(stem) => {
                let share = of_kind(MeasureKind::Share)
                    .find(|(_, other)| other.to_lowercase().starts_with(&format!("{stem}utili")));
                Level::Servers(*track, share.map(|(share, _)| *share))
            }
            None if name.split(' ').any(|word| ["waiting", "queue", "line"].contains(&word)) => Level::Line(*track),
            None => Level::Other(*track),
        }
    };
    let mut levels: Vec<Level> = of_kind(MeasureKind::Level).map(level).collect();
    levels.sort_by_key(|level| match level {
        Level::Line(_) => 0,
        Level::Servers(..) => 1,
        Level::Other(_) => 2,
    });
    levels
}
