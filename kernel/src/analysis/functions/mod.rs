//! The one table of what a model can call, behind the tab rules, `check` and highlighting.

pub(crate) mod groups;
pub(crate) mod process;

use process::is_of_process;

use crate::problem::{Code, Problem, distance, nearest};
use crate::project::{Formalism, Model, ModelKind};
use crate::tab::Tab;

/// A function that QuaDEVS adds to Lua, and the tabs that may call it (none listed: any).
pub(crate) struct ModelFunction {
    pub(crate) name: &'static str,
    tabs: &'static [Tab],
    /// What to do when it is called elsewhere.
    mend: &'static str,
}

/// The names added since format 1, whose models may use them for variables of their own.
/// Each exists only in a model that calls or indexes it, and never assigns it.
const ADDED_NAMES: &[&str] = &[
    EVERY.name,
    OBSERVE.name,
    TRACK.name,
    GET_MEASURE.name,
    SHOW.name,
    HIDE.name,
    "distribution",
    "draw",
    "is_linked",
    "warn",
    "date",
    "time_of",
    "timetable",
    "value_at",
    READ_TABLE.name,
    READ_WEATHER.name,
    READ_IMAGE.name,
];

/// Whether the function reads the file that its first argument names.
pub(crate) fn reads_data(name: &str) -> bool {
    [READ_CSV, READ_TEXT, READ_TABLE, READ_WEATHER, READ_IMAGE].iter().any(|function| function.name == name)
}

const fn anywhere(name: &'static str) -> ModelFunction {
    ModelFunction { name, tabs: &[], mend: "" }
}

const INITIALIZATIONS: &[Tab] = &[Tab::ConstantInitialization, Tab::Initialization];
const AFTER_THE_START: &[Tab] =
    &[Tab::ExternalTransition, Tab::Output, Tab::InternalTransition, Tab::ConfluentTransition, Tab::Finalization];
const KEEP_AS_CONSTANT: &str = "Call it there and assign the result to a variable, which every other tab can read.";
const KEEP_AS_STATE: &str = "Call it in a transition and keep the result in a state variable.";

pub(crate) const INPUT: ModelFunction = ModelFunction {
    name: "input",
    tabs: &[Tab::ExternalTransition],
    mend: "Call it in External Transition and keep what you need in a state variable.",
};
pub(crate) const INPUTS: ModelFunction = ModelFunction {
    name: "inputs",
    tabs: &[Tab::ExternalTransition, Tab::ConfluentTransition],
    mend: "Call it there and keep what you need in a state variable.",
};
pub(crate) const OUTPUT: ModelFunction = ModelFunction {
    name: "output",
    tabs: &[Tab::InternalTransition, Tab::Output, Tab::Process],
    mend: "To answer at once, keep the value in a state variable, return duration(0) from Time Advance, and send it from there.",
};
pub(crate) const ELAPSED: ModelFunction = ModelFunction { name: "elapsed", tabs: AFTER_THE_START, mend: KEEP_AS_STATE };
pub(crate) const REMAINING: ModelFunction =
    ModelFunction { name: "remaining", tabs: AFTER_THE_START, mend: KEEP_AS_STATE };
pub(crate) const GET_PARAMETER: ModelFunction =
    ModelFunction { name: "get_parameter", tabs: INITIALIZATIONS, mend: KEEP_AS_CONSTANT };
pub(crate) const READ_CSV: ModelFunction =
    ModelFunction { name: "read_csv", tabs: INITIALIZATIONS, mend: KEEP_AS_CONSTANT };
pub(crate) const READ_TEXT: ModelFunction =
    ModelFunction { name: "read_text", tabs: INITIALIZATIONS, mend: KEEP_AS_CONSTANT };
pub(crate) const READ_TABLE: ModelFunction = ModelFunction { name: "read_table", ..READ_CSV };
pub(crate) const READ_WEATHER: ModelFunction = ModelFunction { name: "read_weather", ..READ_CSV };
pub(crate) const READ_IMAGE: ModelFunction = ModelFunction { name: "read_image", ..READ_CSV };
pub(crate) const SET_PARAMETER: ModelFunction = ModelFunction {
    name: "set_parameter",
    tabs: &[Tab::Initialization],
    mend: "Parameters are set once, by the coupled model that holds the component. Later, send it a message.",
};
pub(crate) const GET_STATISTIC: ModelFunction = ModelFunction {
    name: "get_statistic",
    tabs: &[Tab::Finalization],
    mend: "Only a coupled model's Finalization can read its components' statistics.",
};
pub(crate) const SET_STATISTIC: ModelFunction = ModelFunction {
    name: "set_statistic",
    tabs: &[Tab::Finalization],
    mend: "Keep the value in a state variable, and call set_statistic in Finalization.",
};
pub(crate) const SET_ELAPSED: ModelFunction = ModelFunction {
    name: "set_elapsed",
    tabs: &[Tab::StateInitialization, Tab::Initialization],
    mend: "Move the call to State Initialization, or to the Initialization of the coupled model.",
};

pub(crate) const EVERY: ModelFunction = ModelFunction {
    name: "every",
    tabs: &[Tab::TimeAdvance],
    mend: "Keep the period in a variable, and write return every(period) in Time Advance.",
};

const WHERE_STATE_CHANGES: &[Tab] = &[
    Tab::StateInitialization,
    Tab::ExternalTransition,
    Tab::InternalTransition,
    Tab::ConfluentTransition,
    Tab::Process,
    Tab::Finalization,
];
const MEASURE_THERE: &str = "Move the call to the tab in which the value changes.";
pub(crate) const OBSERVE: ModelFunction =
    ModelFunction { name: "observe", tabs: WHERE_STATE_CHANGES, mend: MEASURE_THERE };
pub(crate) const TRACK: ModelFunction = ModelFunction { name: "track", tabs: WHERE_STATE_CHANGES, mend: MEASURE_THERE };
pub(crate) const GET_MEASURE: ModelFunction = ModelFunction {
    name: "get_measure",
    tabs: &[Tab::Finalization],
    mend: "A measure can be read only at the end: get_measure(name) for a model's own, and get_measure(component, name) in a coupled model.",
};

pub(crate) const SHOW: ModelFunction = ModelFunction {
    name: "show",
    tabs: &[
        Tab::Initialization,
        Tab::StateInitialization,
        Tab::ExternalTransition,
        Tab::InternalTransition,
        Tab::ConfluentTransition,
        Tab::Process,
        Tab::Finalization,
    ],
    mend: "Move the call to State Initialization, or to the tab in which the shape changes.",
};
pub(crate) const HIDE: ModelFunction = ModelFunction { name: "hide", ..SHOW };

const MODEL_FUNCTIONS: &[ModelFunction] = &[
    SHOW,
    HIDE,
    OBSERVE,
    TRACK,
    GET_MEASURE,
    anywhere("draw"),
    anywhere("is_linked"),
    anywhere("warn"),
    EVERY,
    INPUT,
    INPUTS,
    OUTPUT,
    ELAPSED,
    REMAINING,
    GET_PARAMETER,
    READ_CSV,
    READ_TEXT,
    READ_TABLE,
    READ_WEATHER,
    READ_IMAGE,
    anywhere("date"),
    anywhere("time_of"),
    anywhere("timetable"),
    anywhere("value_at"),
    SET_PARAMETER,
    GET_STATISTIC,
    SET_STATISTIC,
    SET_ELAPSED,
    anywhere("duration"),
    anywhere("in_units"),
    anywhere("total_elapsed"),
    anywhere("const"),
    anywhere("copy"),
    anywhere("runscript"),
];

/// The rest of what a model can see. Nothing here reaches outside the run.
const LUA_NAMES: &[&str] = &[
    "_VERSION",
    "assert",
    "bit32",
    "distribution",
    "error",
    "getmetatable",
    "ipairs",
    "math",
    "next",
    "pairs",
    "pcall",
    "print",
    "random",
    "rawequal",
    "rawget",
    "rawlen",
    "rawset",
    "select",
    "setmetatable",
    "string",
    "table",
    "tonumber",
    "tostring",
    "type",
    "typeof",
    "unpack",
    "utf8",
    "xpcall",
];

const LIBRARIES: &[(&str, &str)] = &[
    (
        "bit32",
        "arshift band bnot bor btest bxor byteswap countlz countrz extract lrotate lshift replace rrotate rshift",
    ),
    (
        "math",
        "abs acos asin atan atan2 ceil clamp cos cosh deg e exp floor fmod frexp huge isfinite isinf isnan ldexp \
         lerp log log10 map max min modf nan noise phi pi pow rad random randomseed round sign sin sinh sqrt sqrt2 \
         tan tanh tau",
    ),
    (
        "random",
        "arrival bernoulli choice empirical exponential gamma integer lognormal normal pert poisson shuffled triangular \
         uniform weibull",
    ),
    (
        "distribution",
        "bernoulli choice empirical exponential gamma integer lognormal normal pert poisson triangular truncated \
         uniform weibull",
    ),
    ("string", "byte char find format gmatch gsub len lower match pack packsize rep reverse split sub unpack upper"),
    (
        "table",
        "clear clone concat create find foreach foreachi freeze getn insert isfrozen maxn move pack remove sort \
         unpack",
    ),
    ("utf8", "char charpattern codepoint codes len offset"),
];

/// What to do about `library.name`, if the library has no such member.
pub(crate) fn advice_for_member(library: &str, name: &str) -> Option<String> {
    let members = LIBRARIES.iter().find(|(known, _)| *known == library)?.1.split(' ');
    let is_near = |near: &&str| near.starts_with(name) || distance(name, near) <= name.len().div_ceil(3);
    match nearest(name, members.clone().filter(is_near)) {
        Some(near) if near == name => None,
        Some(near) => Some(format!("Did you mean `{library}.{near}`?")),
        None => Some(format!("It has {}.", members.collect::<Vec<_>>().join(", "))),
    }
}

/// Every name that has a meaning before a model assigns it. [`Model::has_built_in`] tells those of one model.
pub fn built_in_names() -> impl Iterator<Item = &'static str> {
    model_functions().map(|function| function.name).chain(LUA_NAMES.iter().copied())
}

pub(crate) fn model_functions() -> impl Iterator<Item = &'static ModelFunction> {
    MODEL_FUNCTIONS.iter().chain(process::ALL).chain(groups::ALL)
}

/// The built-in names that every model has, as in format 1.
pub(crate) fn original_names() -> impl Iterator<Item = &'static str> {
    built_in_names().filter(|name| !is_added(name))
}

pub(crate) fn is_original(name: &str) -> bool {
    !is_added(name) && built_in_names().any(|known| known == name)
}

pub(crate) fn is_added(name: &str) -> bool {
    ADDED_NAMES.contains(&name) || is_of_process(name) || groups::ALL.iter().any(|function| function.name == name)
}

impl ModelFunction {
    /// `None` is an expression: a parameter's value or an input message.
    #[inline(always)]
    pub(crate) fn allows(&self, tab: Option<Tab>, formalism: Formalism) -> bool {
        let is_parallel = formalism == Formalism::Parallel;
        let suits_formalism = match self.name {
            "input" | "sender" => !is_parallel,
            "inputs" => is_parallel,
            "output" | "output_to" => is_parallel == (tab == Some(Tab::Output)),
            _ => true,
        };
        suits_formalism && (self.tabs.is_empty() || tab.is_some_and(|tab| self.tabs.contains(&tab)))
    }

    /// For a function of coupled models, in the tab of the same name of an atomic one.
    pub(crate) fn wrong_kind(&self) -> Box<Problem> {
        Problem::new(
            Code::WrongTab,
            format!("{}() cannot be called in an atomic model, which has no components.", self.name),
            self.mend,
        )
    }

    #[cold]
    pub(crate) fn wrong_tab(&self, tab: Option<Tab>, model: &Model) -> Box<Problem> {
        let formalism = model.formalism();
        // A line may stand in the wrong model, so a coupled model's tabs and an atomic one's count for both.
        let kinds: &[ModelKind] = match model.kind() {
            ModelKind::Process => &[ModelKind::Process],
            ModelKind::Atomic | ModelKind::Coupled | ModelKind::Program => &[ModelKind::Atomic, ModelKind::Coupled],
        };
        let is_shown = |tab: &Tab| kinds.iter().any(|kind| kind.tabs(formalism).contains(tab));
        let allowed = self.tabs.iter().filter(|tab| is_shown(tab) && self.allows(Some(**tab), formalism));
        let allowed: Vec<&str> = allowed.map(|tab| tab.name()).collect();
        if model.is_process()
            && (allowed.is_empty() || ["output", "output_to", "elapsed", "remaining"].contains(&self.name))
        {
            let hint = match self.name {
                "input" | "inputs" => "Write local port, value = receive().",
                "sender" => "Write local port, value, from = receive().",
                "output" | "output_to" => "Send it from the Process tab.",
                "every" => "Write a loop around wait(period).",
                "elapsed" | "remaining" | "set_elapsed" => "Keep total_elapsed() in a local, and subtract it later.",
                _ => self.mend,
            };
            let here = tab.filter(|_| !allowed.is_empty()).map_or(String::new(), |tab| format!("the {tab} tab of "));
            return Problem::new(Code::WrongTab, format!("{}() cannot be called in {here}a process.", self.name), hint);
        }
        if allowed.is_empty() {
            let hint = match formalism {
                Formalism::Classic => "Write local port, value = input(), or make the model's formalism Parallel.",
                Formalism::Parallel => {
                    "Its messages come in a bag: for _, m in inputs() do ... m.port, m.value, m.sender ... end."
                }
            };
            let message = format!("{}() cannot be called in a {} model.", self.name, formalism.name());
            return Problem::new(Code::WrongTab, message, hint);
        }
        let here = tab.map_or("an expression", Tab::name);
        let message = format!("{}() cannot be called in {here}, only in {}.", self.name, allowed.join(" or "));
        Problem::new(Code::WrongTab, message, self.mend)
    }
}

impl Model {
    /// Whether `name` is built in for this kind of model. Only a process has `wait`, `start` and their like.
    pub fn has_built_in(&self, name: &str) -> bool {
        built_in_names().any(|known| known == name) && (self.is_process() || !is_of_process(name))
    }

    /// Whether code in this tab may call the built-in `function`.
    pub fn may_call(&self, tab: Tab, function: &str) -> bool {
        let lacks_components = function == GET_STATISTIC.name && !self.is_coupled();
        !lacks_components
            && model_functions().all(|each| each.name != function || each.allows(Some(tab), self.formalism()))
    }
}
