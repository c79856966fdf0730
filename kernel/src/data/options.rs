//! The options of `read_table`.

use encoding_rs::Encoding;

use crate::calendar::Order;
use crate::problem::{Code, Fallible, Problem, nearest};
use crate::value::Value;

const NAMES: [&str; 6] = ["columns", "text", "dates", "sheet", "header", "encoding"];

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct TableOptions {
    pub(super) columns: Option<Vec<String>>,
    pub(super) text: Vec<String>,
    pub(super) dates: Option<Order>,
    /// A name, or a whole number from 1.
    pub(crate) sheet: Option<Value>,
    pub(super) header: Option<usize>,
    pub(super) encoding: Option<&'static Encoding>,
}

impl TableOptions {
    /// From the second argument of the call.
    pub(crate) fn new(given: &Value) -> Fallible<Self> {
        let mut options = Self::default();
        match given {
            Value::Nil => (),
            Value::List(items) if items.is_empty() => (),
            Value::Table(entries) => {
                entries.iter().try_for_each(|(name, value)| options.set(&name.to_plain_text(), value))?;
            }
            _ => {
                let hint = "Write them as in read_table(\"log.csv\", {columns = {\"time\", \"value\"}}).";
                return Err(Problem::new(
                    Code::BadArgument,
                    "The options of read_table must be a table of names and values.",
                    hint,
                ));
            }
        }
        Ok(options)
    }

    fn set(&mut self, name: &str, value: &Value) -> Fallible<()> {
        let refuse = |wanted: &str, example: &str| {
            let shown: String = value.to_string().chars().take(60).collect();
            let message = format!("The option {name} must be {wanted}, but it is {shown}.");
            Problem::new(Code::BadArgument, message, format!("Write {name} = {example}."))
        };
        let names = || names_in(value).ok_or_else(|| refuse("a list of columns' names", "{\"time\", \"value\"}"));
        let is_count = matches!(value, Value::Number(number) if (1.0..1e9).contains(number) && number.fract() == 0.0);
        match (name, value) {
            ("columns", _) => self.columns = Some(names()?).filter(|names| !names.is_empty()),
            ("text", _) => self.text = names()?,
            ("dates", Value::Text(order)) if &**order == "day first" => self.dates = Some(Order::DayFirst),
            ("dates", Value::Text(order)) if &**order == "month first" => self.dates = Some(Order::MonthFirst),
            ("dates", _) => return Err(refuse("\"day first\" or \"month first\"", "\"day first\"")),
            ("sheet", _) if is_count || matches!(value, Value::Text(_)) => self.sheet = Some(value.clone()),
            ("sheet", _) => return Err(refuse("a sheet's name, or its number from 1", "\"March\"")),
            ("header", Value::Number(row)) if is_count => self.header = Some(*row as usize),
            ("header", _) => return Err(refuse("a row's number, from 1", "3")),
            ("encoding", Value::Text(label)) if let Some(encoding) = code_page(label) => self.encoding = Some(encoding),
            ("encoding", _) => {
                return Err(refuse("the name of a code page", "\"shift_jis\", \"windows-1250\" or \"macintosh\""));
            }
            _ => {
                let hint =
                    format!("Did you mean {}? It has {}.", nearest(name, NAMES).unwrap_or_default(), NAMES.join(", "));
                return Err(Problem::new(Code::BadArgument, format!("read_table has no option \"{name}\"."), hint));
            }
        }
        Ok(())
    }
}

fn names_in(value: &Value) -> Option<Vec<String>> {
    let name = |item: &Value| matches!(item, Value::Text(_)).then(|| item.to_plain_text());
    if let Value::List(items) = value { items.iter().map(name).collect() } else { Some(vec![name(value)?]) }
}

fn code_page(label: &str) -> Option<&'static Encoding> {
    // Python's names, which the web's list lacks.
    let label = match label.to_ascii_lowercase().replace('_', "-").as_str() {
        "cp932" => "shift_jis".to_owned(),
        "cp936" => "gbk".to_owned(),
        "cp949" => "euc-kr".to_owned(),
        "mac-roman" => "macintosh".to_owned(),
        "latin-1" => "latin1".to_owned(),
        other => other.to_owned(),
    };
    Encoding::for_label_no_replacement(label.as_bytes())
}
