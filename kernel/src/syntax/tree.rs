use std::ops::Range;

/// A tab, a script or an expression.
#[derive(Debug, Default)]
pub(crate) struct Chunk {
    pub(crate) body: Block,
    pub(crate) locals: Vec<Local>,
}

/// A position in [`Chunk::locals`].
pub(crate) type LocalId = usize;

#[derive(Debug)]
pub(crate) struct Local {
    pub(crate) name: String,
    /// The counter of a numeric `for`, never assigned: always a number.
    pub(crate) is_counter: bool,
    /// How many functions enclose its declaration.
    pub(crate) depth: usize,
}

pub(crate) type Block = Vec<Statement>;

#[derive(Debug)]
pub(crate) struct Statement {
    pub(crate) line: usize,
    /// Where it stands in the source.
    pub(crate) span: Range<usize>,
    pub(crate) kind: StatementKind,
}

#[derive(Debug)]
pub(crate) enum StatementKind {
    Local(Vec<LocalId>, Vec<Expression>),
    LocalFunction(LocalId, Function),
    /// Also `function name() end`.
    Assign(Vec<Expression>, Vec<Expression>),
    /// The target, the operator without its `=`, and the operand.
    Compound(Expression, &'static str, Expression),
    Call(Expression),
    Do(Block),
    While(Expression, Block),
    Repeat(Block, Expression),
    If(Vec<(Expression, Block)>, Block),
    NumericFor(LocalId, Vec<Expression>, Block),
    GenericFor(Vec<LocalId>, Vec<Expression>, Block),
    Return(Vec<Expression>),
    Break,
    Continue,
}

#[derive(Debug)]
pub(crate) struct Function {
    pub(crate) parameters: Vec<LocalId>,
    pub(crate) has_varargs: bool,
    pub(crate) body: Block,
}

#[derive(Debug)]
pub(crate) struct Expression {
    pub(crate) line: usize,
    /// Where it stands in the source. Empty for the `name` of `table.name`, which is a text that has no quotes.
    pub(crate) span: Range<usize>,
    pub(crate) kind: Kind,
}

#[derive(Debug)]
pub(crate) enum Kind {
    /// `nil`, `true` or `false`.
    Keyword(&'static str),
    Number(String),
    Text(Vec<u8>),
    Varargs,
    Local(LocalId),
    /// A name that is not local: a variable of the instance, or built in.
    Global(String),
    Index(Box<Expression>, Box<Expression>),
    Call(Box<Expression>, Vec<Expression>),
    Method(Box<Expression>, String, Vec<Expression>),
    Function(Function),
    Table(Vec<Field>),
    Binary(Box<Expression>, &'static str, Box<Expression>),
    Unary(&'static str, Box<Expression>),
    Parentheses(Box<Expression>),
    If(Vec<(Expression, Expression)>, Box<Expression>),
    /// The pieces of an interpolated string.
    Interpolation(Vec<Expression>),
}

#[derive(Debug)]
pub(crate) enum Field {
    Positional(Expression),
    Named(String, Expression),
    Keyed(Expression, Expression),
}

impl Field {
    pub(crate) fn value(&self) -> &Expression {
        let (Self::Positional(value) | Self::Named(_, value) | Self::Keyed(_, value)) = self;
        value
    }
}

impl Expression {
    pub(crate) fn as_text(&self) -> Option<&str> {
        match &self.kind {
            Kind::Text(bytes) => std::str::from_utf8(bytes).ok(),
            _ => None,
        }
    }

    /// The value of a decimal literal.
    pub(crate) fn as_number(&self) -> Option<f64> {
        match &self.kind {
            Kind::Number(text) => text.replace('_', "").parse().ok(),
            _ => None,
        }
    }

    pub(crate) fn as_global(&self) -> Option<&str> {
        match &self.kind {
            Kind::Global(name) => Some(name),
            _ => None,
        }
    }

    /// The name and arguments of a call such as `output(...)`.
    pub(crate) fn as_global_call(&self) -> Option<(&str, &[Self])> {
        match &self.kind {
            Kind::Call(function, arguments) => Some((function.as_global()?, arguments)),
            _ => None,
        }
    }

    /// The two names in `math.floor`.
    pub(crate) fn as_global_field(&self) -> Option<(&str, &str)> {
        match &self.kind {
            Kind::Index(table, key) => Some((table.as_global()?, key.as_text()?)),
            _ => None,
        }
    }

    /// The variable that `name`, `name.field` or `name[key]` starts from.
    pub(crate) fn root(&self) -> Option<&str> {
        if let Kind::Index(table, _) = &self.kind { table.root() } else { self.as_global() }
    }

    pub(crate) fn may_give_many_values(&self) -> bool {
        matches!(self.kind, Kind::Call(..) | Kind::Method(..) | Kind::Varargs)
    }
}

impl Chunk {
    /// A variable or a path into one as its author would name it: `queue[i].items`.
    pub(crate) fn describe(&self, expression: &Expression) -> Option<String> {
        Some(match &expression.kind {
            Kind::Local(id) => self.locals[*id].name.clone(),
            Kind::Global(name) => name.clone(),
            Kind::Index(table, key) => {
                let table = self.describe(table)?;
                match (&key.kind, key.as_text()) {
                    (_, Some(name)) if crate::value::is_identifier(name) => format!("{table}.{name}"),
                    (Kind::Number(number), _) => format!("{table}[{number}]"),
                    _ => format!("{table}[{}]", self.describe(key).as_deref().unwrap_or("...")),
                }
            }
            _ => return None,
        })
    }
}
