//! What the program knows of the ready models beyond their code: their shelves, their icons, and what a node of
//! one says. They are known by name, so a copy that has been changed still counts.

use std::collections::BTreeSet;
use std::sync::Arc;

use egui_phosphor::regular as icons;
use quadevs_kernel::{Attachment, Code, Handover, Model, NameList, Place, Problem, Project, Unit};

use crate::figure::diagram::Badge;
use crate::literal;
use crate::wording::{brief_number, brief_time, counted};

pub(crate) struct Shelf {
    pub(crate) title: &'static str,
    pub(crate) icon: &'static str,
    /// Each with its icon.
    pub(crate) models: &'static [(&'static str, &'static str)],
}

pub(crate) const SHELVES: [Shelf; 2] = [
    Shelf {
        title: "Things that flow",
        icon: icons::FLOW_ARROW,
        models: &[
            ("Arrivals", icons::SIGN_IN),
            ("Station", icons::QUEUE),
            ("Exit", icons::SIGN_OUT),
            ("Split", icons::ARROWS_SPLIT),
            ("Team", icons::USERS_THREE),
            ("Set", icons::TAG),
            ("Take", icons::HAND_GRABBING),
            ("Give back", icons::HAND_PALM),
            ("Batch", icons::PACKAGE),
            ("Unbatch", icons::DOTS_NINE),
            ("Replay", icons::ROWS),
        ],
    },
    Shelf {
        title: "Signals",
        icon: icons::WAVE_SINE,
        models: &[
            ("Clock", icons::CLOCK),
            ("Timetable", icons::CALENDAR_DOTS),
            ("Time-weighted statistics", icons::GAUGE),
            ("Integrator", icons::STEPS),
            ("Second-order integrator", icons::CHART_LINE_UP),
            ("Sum", icons::SIGMA),
            ("Gain", icons::TRIANGLE),
            ("Product", icons::ASTERISK),
            ("Threshold", icons::WAVE_SQUARE),
            ("Sampler", icons::EYEDROPPER),
        ],
    },
];

/// The ready model that this is a copy of, with its icon. "Station 2" is a Station.
fn original(model: &Model) -> Option<(&'static str, &'static str)> {
    let stem = model.name.trim_end_matches(|sign: char| sign.is_ascii_digit()).trim_end();
    let is_like_one = model.composition().is_none() && !model.is_process() && model.command().is_none();
    SHELVES.iter().flat_map(|shelf| shelf.models).copied().find(|(name, _)| *name == stem && is_like_one)
}

pub(crate) fn icon_of(model: &Model) -> Option<&'static str> {
    original(model).map(|(_, icon)| icon)
}

/// The parameters that, once given, leave this one with no use.
pub(crate) fn rivals(model: &Model, parameter: &str) -> &'static [&'static str] {
    match (original(model).map(|(name, _)| name), parameter) {
        (Some("Arrivals"), "Gap") => &["Rate"],
        (Some("Split"), "Shares") => &["Field", "Values", "In turn"],
        (Some("Split"), "Field" | "Values") => &["Shares", "In turn"],
        (Some("Split"), "In turn") => &["Shares", "Field", "Values"],
        _ => &[],
    }
}

/// What a measure of a ready model counts.
pub(crate) fn meaning(model: &Model, measure: &str) -> Option<&'static str> {
    Some(match (original(model)?.0, measure) {
        ("Station", "Wait") => "How long an item waits until its work begins.",
        ("Station", "Left") => {
            "1 for each item that gives up or finds no room, else 0. The mean is the share that is lost."
        }
        ("Take", "Wait") => "How long an item waits for one of the Team.",
        ("Batch", "Wait") => "How long an item waits for its batch to leave.",
        ("Station", "Busy") => "How many items are in service, also during a failure or while they are held.",
        ("Station", "Utilization") => {
            "The share of the servers' time on duty that they hold an item, also during a failure."
        }
        (_, "Waiting") => "How many are in the line.",
        (_, "Busy") => "How many are at work.",
        (_, "Utilization") => "The share of the time on duty that is spent at work; 1 is always.",
        ("Exit", "Time in system") => {
            "From an item's arrival until it leaves here. A batch counts once, from its first item."
        }
        _ => return None,
    })
}

/// A node's parameters by name, each as Lua: what a plain line gives it, or else its default.
struct Values<'a>(Vec<(&'a str, String)>);

/// For each node of `model` that is a ready model.
fn values<'a>(model: &'a Model, above: &'a [Arc<Model>]) -> Vec<Option<(&'a Model, Values<'a>)>> {
    let components = model.composition().map_or(&[][..], |inside| &inside.components);
    let part = |name: &str| above.iter().find(|part| part.name == name).filter(|part| original(part).is_some());
    let parts: Vec<Option<&Model>> = components.iter().map(|each| part(&each.model).map(Arc::as_ref)).collect();
    let wanted = components.iter().zip(&parts).flat_map(|(each, part)| {
        part.iter().flat_map(|part| &part.parameters).map(|parameter| (each.name.as_str(), parameter.name.as_str()))
    });
    let mut handovers = model.handovers_of_many(NameList::Parameters, wanted).unwrap_or_default().into_iter();
    let mut of_part = |part: &'a Model| {
        let lua = part.parameters.iter().map(|parameter| match handovers.next() {
            Some(Handover::Plain(lua)) => (parameter.name.as_str(), lua),
            Some(Handover::Absent) => (parameter.name.as_str(), parameter.default.clone()),
            _ => (parameter.name.as_str(), "code".to_owned()),
        });
        (part, Values(lua.collect()))
    };
    parts.iter().map(|part| part.map(&mut of_part)).collect()
}

impl Values<'_> {
    fn lua(&self, name: &str) -> Option<&str> {
        self.0.iter().find(|(each, lua)| *each == name && lua != "nil").map(|(_, lua)| lua.as_str())
    }

    /// In a word or two. What only a run can tell goes by where it comes from.
    fn brief(&self, name: &str) -> Option<String> {
        let lua = self.lua(name)?;
        let exposed = literal::arguments(lua, "get_parameter").and_then(|arguments| literal::text(arguments[0]));
        let seconds = literal::duration(lua).map(|time| time.in_units(Unit::SECONDS));
        let mean = literal::chance(lua).map(|chance| chance.family.mean(&chance.values));
        (literal::number(lua).map(|number| if number.is_finite() { brief_number(number) } else { "∞".to_owned() }))
            .or(seconds.map(brief_time))
            .or(mean.map(|mean| format!("~{}", rough_time(mean))))
            .or(literal::text(lua).map(str::to_owned))
            .or(exposed.map(|name| format!("‹{name}›")))
            .or(lua.starts_with("timetable(").then(|| "by timetable".to_owned()))
    }

    /// "2 servers".
    fn count(&self, name: &str, noun: &str) -> Option<String> {
        match literal::number(self.lua(name)?) {
            Some(count) if count.is_finite() && count >= 0.0 && count.fract() == 0.0 => {
                Some(counted(count as u64, noun))
            }
            Some(f64::INFINITY) => Some("delay".to_owned()),
            _ => self.brief(name).map(|words| words.replace("by timetable", "shifts")),
        }
    }

    fn field_names(&self) -> impl Iterator<Item = &str> {
        self.lua("Fields").and_then(literal::fields).into_iter().flatten().map(|(name, _)| name)
    }

    fn caption(&self, ready: &str) -> Option<String> {
        let with = |name: &str, before: &str, after: &str| {
            let words = self.brief(name)?;
            Some(if words.starts_with("by ") { words } else { format!("{before}{words}{after}") })
        };
        let parts = match ready {
            "Arrivals" if self.lua("Rate").is_some() => vec![with("Rate", "", " an hour")],
            "Arrivals" => vec![with("Gap", "every ", "")],
            "Station" => {
                let can_fail = self.lua("Time between failures").is_some_and(|lua| !lua.contains("forever"));
                vec![self.count("Servers", "server"), self.brief("Time"), can_fail.then(|| "fails".to_owned())]
            }
            "Team" => vec![self.count("Size", "member")],
            "Set" => vec![Some(Vec::from_iter(self.field_names()).join(", "))],
            "Split" => vec![self.shares().or(with("Field", "by ", "")).or(with("In turn", "", " in turn"))],
            "Take" => vec![with("Priority", "by ", "")],
            "Batch" => vec![with("Size", "of ", "")],
            "Replay" => vec![self.brief("File")],
            "Clock" | "Sampler" => vec![with("Period", "every ", "")],
            "Timetable" => vec![self.brief("Value")],
            "Integrator" | "Second-order integrator" => vec![with("Initial value", "from ", "")],
            "Gain" => vec![with("Gain", "× ", "")],
            "Threshold" => vec![with("Lower", "off at ", ""), with("Upper", "on at ", "")],
            _ => Vec::new(),
        };
        Some(Vec::from_iter(parts.into_iter().flatten()).join(" · ")).filter(|caption| !caption.is_empty())
    }

    fn shares(&self) -> Option<String> {
        let shares = literal::percentages(self.lua("Shares")?)?;
        Some(Vec::from_iter(shares.into_iter().map(|share| format!("{share:.0}"))).join(" / ") + "%")
    }
}

/// In one unit, to two digits.
fn rough_time(seconds: f64) -> String {
    let unit = crate::wording::unit_for(seconds);
    let count: f64 = format!("{:.1e}", seconds / crate::wording::seconds_in(unit)).parse().unwrap_or_default();
    format!("{} {}", brief_number(count), crate::wording::short_name(unit.name()))
}

/// For each node of a coupled model.
pub(crate) fn badges(model: &Model, above: &[Arc<Model>]) -> Vec<Option<Badge>> {
    let badge = |(part, values): (&Model, Values<'_>)| {
        original(part).map(|(name, icon)| Badge { icon, caption: values.caption(name) })
    };
    values(model, above).into_iter().map(|node| node.and_then(badge)).collect()
}

/// The fields that the blocks before a node give to its items.
pub(crate) fn fields_before(model: &Model, above: &[Arc<Model>], node: usize) -> Vec<String> {
    let links = model.composition().map_or(&[][..], |inside| &inside.links);
    let (mut before, mut pending) = (BTreeSet::new(), vec![node]);
    while let Some(node) = pending.pop() {
        for link in links.iter().filter(|link| link.to.attachment == Attachment::Component(node)) {
            if let Attachment::Component(source) = link.from.attachment
                && !["from team", "hold"].contains(&link.to.port.as_str())
                && before.insert(source)
            {
                pending.push(source);
            }
        }
    }
    let values = values(model, above);
    let names =
        before.into_iter().filter_map(|node| values.get(node)?.as_ref()).flat_map(|(_, values)| values.field_names());
    Vec::from_iter(names.map(str::to_owned).collect::<BTreeSet<_>>())
}

/// What a ready model itself reports is mended at its node, not in its code. `top` is the model that ran.
pub(crate) fn moved_to_its_node(project: &Project, top: &str, problem: &Problem) -> Problem {
    let at_node = || {
        original(project.model(problem.place.model.as_ref()?)?)?;
        let (last, path) = problem.place.component.split_last()?;
        let step = |model: &Model, name: &String| {
            project.model(&model.composition()?.components[model.component_in_path(name)?].model)
        };
        let owner = path.iter().try_fold(project.model(top)?, step)?;
        let mut place = Place::default();
        (place.model, place.node) = (Some(owner.name.clone()), Some(owner.component_in_path(last)?));
        (place.component, place.time) = (problem.place.component.clone(), problem.place.time);
        Some(place)
    };
    let mut moved = problem.clone();
    if let (Code::ModelError | Code::ModelWarning, Some(place)) = (problem.code, at_node()) {
        (moved.place, moved.hint) = (place, None);
    }
    moved
}
