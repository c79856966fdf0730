//! The outermost form of a Lua value, for controls that show and change it without running it.

use std::ops::Range;

use super::{Expression, Field, Kind, Node, StatementKind, parse_expression};
use crate::problem::Place;

/// How a value is written. A range is where a part of it stands in the source.
#[derive(Clone, Debug, PartialEq)]
pub enum Outline {
    /// A decimal number, with or without a minus.
    Number(f64),
    /// A text, with its escapes read.
    Text(String),
    /// A name, with its library: `math.huge`.
    Name(String),
    /// A call of a function that has a name.
    Call {
        /// With its library: `distribution.normal`.
        function: String,
        /// In order.
        arguments: Vec<Range<usize>>,
    },
    /// A table in which no value has a key. It may be empty.
    List(Vec<Range<usize>>),
    /// A table in which every value has a name.
    Record(Vec<(String, Range<usize>)>),
    /// Anything else, also what is not one value. So is a form with a comment, which writing it anew would lose.
    Other,
}

impl Outline {
    /// Reads it as a run would.
    pub fn of(source: &str) -> Self {
        let Ok(chunk) = parse_expression(source, &Place::default()) else { return Self::Other };
        let Some(StatementKind::Return(values)) = chunk.body.first().map(|only| &only.kind) else { return Self::Other };
        // `return 5;` is Lua, but `5;` cannot stand where a value does.
        if source.trim_end().ends_with(';') || has_type(source, &values[0]) {
            return Self::Other;
        }
        let outline = outline(&values[0]).unwrap_or(Self::Other);
        let parts = match &outline {
            Self::Call { arguments: parts, .. } | Self::List(parts) => parts.clone(),
            Self::Record(fields) => fields.iter().map(|(_, value)| value.clone()).collect(),
            Self::Text(_) => vec![span_of(&values[0])],
            Self::Number(_) | Self::Name(_) | Self::Other => Vec::new(),
        };
        if has_comment_between(source, &parts) { Self::Other } else { outline }
    }
}

/// The tree drops the type in `value :: type`, and does not know where it ends.
fn has_type(source: &str, value: &Expression) -> bool {
    let mut may_have_one = false;
    value.walk(|visit| may_have_one |= matches!(visit.node, Node::Read(Expression { kind: Kind::Parentheses(_), .. })));
    may_have_one && source.contains("::")
}

fn has_comment_between(source: &str, parts: &[Range<usize>]) -> bool {
    let starts = [0].into_iter().chain(parts.iter().map(|part| part.end));
    let ends = parts.iter().map(|part| part.start).chain([source.len()]);
    starts.zip(ends).any(|(start, end)| source.get(start..end).is_none_or(|gap| gap.contains("--")))
}

/// Where it stands in the source that was given to [`parse_expression`].
fn span_of(expression: &Expression) -> Range<usize> {
    let [start, end] = [expression.span.start, expression.span.end].map(|at| at.saturating_sub(super::RETURN.len()));
    start..end
}

fn outline(expression: &Expression) -> Option<Outline> {
    Some(match &expression.kind {
        Kind::Number(_) => Outline::Number(expression.as_number()?),
        Kind::Unary("-", operand) => Outline::Number(-operand.as_number()?),
        Kind::Text(..) => Outline::Text(expression.as_text()?.to_owned()),
        Kind::Call(function, arguments) => {
            Outline::Call { function: name(function)?, arguments: arguments.iter().map(span_of).collect() }
        }
        Kind::Table(fields) if fields.iter().all(|field| matches!(field, Field::Positional(_))) => {
            Outline::List(fields.iter().map(|field| span_of(field.value())).collect())
        }
        Kind::Table(fields) => Outline::Record(fields.iter().map(named).collect::<Option<_>>()?),
        _ => Outline::Name(name(expression)?),
    })
}

fn named(field: &Field) -> Option<(String, Range<usize>)> {
    match field {
        Field::Named(name, value) => Some((name.clone(), span_of(value))),
        Field::Keyed(key, value) => Some((key.as_text()?.to_owned(), span_of(value))),
        Field::Positional(_) => None,
    }
}

fn name(expression: &Expression) -> Option<String> {
    match expression.as_global_field() {
        Some((library, name)) => Some(format!("{library}.{name}")),
        None => expression.as_global().map(str::to_owned),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_of_expression_is_found_whole_as_a_part() {
        let forms = [
            "-1_000.5e-3",
            "'é, }'",
            "[==[a]]b]==]",
            "`{1}, {'}'}`",
            "a.b['c']",
            "a[1][f(2)]",
            "f(1, 2)",
            "f'x'",
            "f{1, 2}",
            "a:b(1).c",
            "(1 + 2)",
            "(f)(2)",
            "1 + 2 * (3)",
            "not (a)",
            "{1, {a = 2}; [3] = 4,}",
            "{}",
            "function(a, b) return a, b end",
            "if a then {1} else (2)",
            "{1, -- why\n2}",
        ];
        for form in forms {
            let source = format!(" g( {form} ,\r\n{form})");
            let Outline::Call { arguments, .. } = Outline::of(&source) else { panic!("{source}") };
            assert_eq!(Vec::from_iter(arguments.into_iter().map(|part| &source[part])), [form, form]);
            let source = format!("{{['é'] = {form}}}");
            assert_eq!(Outline::of(&source), Outline::Record(vec![("é".to_owned(), 10..10 + form.len())]));
        }
    }

    #[test]
    fn what_a_run_refuses_or_a_control_would_lose_is_left_as_lua() {
        for source in [
            "",
            "+5",
            "5;",
            "1, 2",
            "1 -- one",
            "{1, --[[2]] 3}",
            "'a' -- b",
            "'\\255'",
            "{1, a = 2}",
            "f(1) + 2",
            "f(a :: {b})",
        ] {
            assert_eq!(Outline::of(source), Outline::Other, "{source}");
        }
        assert_eq!(Outline::of(r#""a -- \"b\"""#), Outline::Text("a -- \"b\"".to_owned()));
        assert_eq!(Outline::of("- 1_0"), Outline::Number(-10.0));
    }
}
