//! What could follow the text before the cursor.

use quadevs_kernel::{Model, NameList, Project, Tab, Unit, Variables, built_in_names};

use crate::studio::state::reference::functions;
use crate::studio::widgets::lua::{KEYWORDS, Token, is_word_byte, tokens};

/// The functions of Lua's libraries that models use most. The reference has the rest.
const LIBRARY: [(&str, &str); 17] = [
    ("math.abs(x)", "The size of x, without its sign."),
    ("math.ceil(x)", "The whole number at or above x."),
    ("math.clamp(x, low, high)", "x, kept between low and high."),
    ("math.cos(x)", "The cosine of x, in radians."),
    ("math.exp(x)", "e to the power x."),
    ("math.floor(x)", "The whole number at or below x."),
    ("math.log(x)", "The natural logarithm."),
    ("math.max(a, b)", "The greatest of some numbers or durations."),
    ("math.min(a, b)", "The least of some numbers or durations."),
    ("math.round(x)", "The nearest whole number."),
    ("math.sin(x)", "The sine of x, in radians."),
    ("math.sqrt(x)", "The square root."),
    ("string.format(pattern, ...)", "Text from a pattern such as \"%.2f\"."),
    ("table.find(list, value)", "The value's position in the list, or nil."),
    ("table.insert(list, value)", "Adds the value at the end of the list."),
    ("table.remove(list, position)", "Takes an item out and returns it; 1 is the first."),
    ("table.sort(list, is_before)", "Sorts the list in place."),
];

const OPTIONS: [(&str, &str); 5] = [
    ("patience", "How long to wait at most."),
    ("priority", "Lower goes first; 0 if left out."),
    ("amount", "How much to take; 1 if left out."),
    ("preempt", "If true, it may push out uses of a worse priority."),
    ("where", "A function that accepts an item."),
];

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Suggestion {
    /// What replaces the typed part.
    pub(super) text: String,
    pub(super) label: String,
    pub(super) help: String,
}

/// Whose code it is. A script has no model or tab of its own.
#[derive(Clone, Copy)]
pub(super) struct Vocabulary<'a> {
    pub(super) project: &'a Project,
    pub(super) owner: Option<(&'a Model, Tab)>,
    pub(super) variables: Option<&'a Variables>,
}

fn named(name: &str, help: &str) -> Suggestion {
    Suggestion { text: name.to_owned(), label: name.to_owned(), help: help.to_owned() }
}

fn function(call: &str, help: &str) -> Suggestion {
    let (name, arguments) = call.split_once('(').unwrap_or((call, ""));
    Suggestion {
        text: format!("{name}({}", if arguments == ")" { ")" } else { "" }),
        label: call.to_owned(),
        help: help.to_owned(),
    }
}

impl Vocabulary<'_> {
    /// How many bytes at the end of `line` a suggestion replaces, and the suggestions. `line` ends at the cursor.
    pub(super) fn suggest(&self, line: &str, was_asked: bool) -> (usize, Vec<Suggestion>) {
        let last = tokens(line).last();
        let (typed, mut all) = match last {
            Some((Token::Comment, _)) => return (0, Vec::new()),
            Some((Token::Text, range)) => {
                let (quote, typed) = line[range.clone()].split_at(1);
                if !matches!(quote, "\"" | "'") || typed.ends_with(quote) {
                    return (0, Vec::new());
                }
                let mut names = self.names_in_quotes(line[..range.start].trim_end());
                names.iter_mut().for_each(|name| {
                    name.text = name.text.replace('\\', "\\\\").replace(quote, &format!("\\{quote}")) + quote
                });
                (typed, names)
            }
            _ if let Some(options) = self.options(line) => options,
            _ => {
                let start = line.bytes().rposition(|byte| !is_word_byte(byte) && byte != b'.').map_or(0, |at| at + 1);
                let typed = line[start..].rsplit("..").next().unwrap_or_default();
                let is_new_name =
                    ["local", "function", "for"].iter().any(|word| line[..start].trim_end().ends_with(word))
                        || line[..start].ends_with(':');
                let is_wanted = was_asked || typed.len() >= 2 && !KEYWORDS.contains(&typed) && !is_new_name;
                (typed, if is_wanted { self.words() } else { Vec::new() })
            }
        };
        let lower = typed.to_lowercase();
        all.retain(|suggestion| suggestion.label.to_lowercase().starts_with(&lower) && suggestion.text != typed);
        (typed.len(), all)
    }

    /// Where the name of an option of a process's function is due: what has been typed of it, and all of them.
    fn options<'l>(&self, line: &'l str) -> Option<(&'l str, Vec<Suggestion>)> {
        let (before, typed) = line.split_at(line.bytes().rposition(|byte| !is_word_byte(byte))? + 1);
        let brace =
            before.rfind('{').filter(|at| !before[*at..].contains('}') && before.trim_end().ends_with(['{', ',']))?;
        let (callee, earlier) = open_call(&line[..brace]).filter(|_| self.is_of_process())?;
        let count = match (callee, earlier.len()) {
            ("take", 1) | ("use", 2) => 4,
            ("get" | "receive" | "wait_until" | "first_of" | "join", 1) | ("put", 2) => 1,
            _ => return None,
        };
        let options = OPTIONS[..count].iter().chain(OPTIONS.last().filter(|_| callee == "get"));
        Some((
            typed,
            options.map(|(name, help)| Suggestion { text: format!("{name} = "), ..named(name, help) }).collect(),
        ))
    }

    /// A script could be a process's.
    pub(super) fn is_of_process(&self) -> bool {
        self.owner.is_none_or(|(model, _)| model.is_process())
    }

    fn words(&self) -> Vec<Suggestion> {
        let mut words = Vec::new();
        if let Some(variables) = self.variables {
            words.extend(variables.state.iter().map(|name| named(name, "A state variable.")));
            words.extend(variables.constants.iter().map(|name| named(name, "A constant.")));
        }
        let allowed =
            functions().iter().filter(|known| self.owner.is_none_or(|(model, tab)| model.may_call(tab, known.name)));
        words.extend(allowed.map(|known| function(known.call, &known.summary)));
        words.extend(LIBRARY.map(|(call, help)| function(call, help)));
        let is_described =
            |name: &str| functions().iter().any(|known| known.name.split('.').next() == Some(name)) || name == "string";
        words.extend(built_in_names().filter(|name| !is_described(name)).map(|name| named(name, "As in Lua.")));
        words
    }

    /// `before` ends just before the opening quote.
    fn names_in_quotes(&self, before: &str) -> Vec<Suggestion> {
        let (callee, earlier) = open_call(before).unwrap_or_default();
        let own = self.owner.map(|(model, _)| model);
        let part = || {
            let name = earlier.first()?.trim().trim_matches(['"', '\'']);
            self.project.model(&own?.composition()?.components.iter().find(|component| component.name == name)?.model)
        };
        let is_comparison = before.ends_with("==") || before.ends_with("~=");
        let (model, list) = match (callee, earlier.len()) {
            _ if is_comparison && before[..before.len() - 2].trim_end().ends_with("port") => (own, NameList::Inputs),
            _ if !before.ends_with(['(', ',']) => return Vec::new(),
            ("set_size" | "set_grid" | "set_neighbours", 0) => (own, NameList::Components),
            ("output", 0) | ("output_to", 1) => (own, NameList::Outputs),
            ("receive", 0) => (own, NameList::Inputs),
            ("get_parameter", 0) => (own, NameList::Parameters),
            ("set_statistic", 0) => (own, NameList::Statistics),
            ("set_parameter" | "get_statistic" | "get_measure" | "set_elapsed", 0) => (own, NameList::Components),
            ("is_linked", 0) => {
                let ports = own.into_iter().flat_map(|model| model.inputs.iter().chain(&model.outputs));
                return ports.map(|port| named(port, "A port of this model.")).collect();
            }
            ("set_parameter", 1) => (part(), NameList::Parameters),
            ("get_statistic", 1) => (part(), NameList::Statistics),
            ("duration", 0) => {
                return vec![
                    named("forever", "Never."),
                    named("minimum", "One tick."),
                    named("maximum", "The longest finite duration."),
                ];
            }
            ("duration" | "in_units", 1) => {
                let usual = ["seconds", "minutes", "hours", "days"];
                let others = Unit::all().map(Unit::name).filter(|name| !usual.contains(name));
                return usual.into_iter().chain(others).map(|name| named(name, "A unit of time.")).collect();
            }
            _ => return Vec::new(),
        };
        model.map(|model| declared(model, list)).unwrap_or_default()
    }
}

fn declared(model: &Model, list: NameList) -> Vec<Suggestion> {
    let describe = |(position, name): (usize, &str)| {
        let description = match list {
            NameList::Parameters => &model.parameters[position].description,
            NameList::Statistics => &model.statistics[position].description,
            _ => "",
        };
        named(
            name,
            &if description.is_empty() {
                format!("The {} of \"{}\".", list.noun(), model.name)
            } else {
                description.to_owned()
            },
        )
    };
    model.names(list).into_iter().enumerate().map(describe).collect()
}

/// The innermost call that is still open at the end of `code`, with the arguments that are complete.
fn open_call(code: &str) -> Option<(&str, Vec<&str>)> {
    // For each open bracket: the name before it, its complete arguments, and where the next one starts.
    let mut open: Vec<(&str, Vec<&str>, usize)> = Vec::new();
    let mut name = "";
    for (token, range) in tokens(code) {
        for (at, sign) in code[range.clone()].match_indices(['(', '{', ')', '}', ',']).filter(|_| token == Token::Other)
        {
            let after = range.start + at + 1;
            match (sign, open.last_mut()) {
                ("(" | "{", _) => open.push((if sign == "(" && at == 0 { name } else { "" }, Vec::new(), after)),
                (",", Some((_, arguments, start))) => arguments.push(&code[std::mem::replace(start, after)..after - 1]),
                (",", None) => (),
                _ => drop(open.pop()),
            }
        }
        name = if token == Token::Name { &code[range] } else { "" };
    }
    open.pop().map(|(name, arguments, _)| (name, arguments))
}
