//! Visits every statement and expression of a chunk, in source order.

use super::{Block, Chunk, Expression, Field, Function, Kind, Statement, StatementKind};

#[derive(Clone, Copy)]
pub(crate) enum Node<'a> {
    Statement(&'a Statement),
    /// An expression whose value is used.
    Read(&'a Expression),
    /// The target of an assignment.
    Target(&'a Expression),
}

#[derive(Clone, Copy)]
pub(crate) struct Visit<'a> {
    pub(crate) node: Node<'a>,
    /// How many functions enclose it.
    pub(crate) depth: usize,
    /// Running the chunk might not reach it.
    pub(crate) is_conditional: bool,
}

impl Chunk {
    pub(crate) fn walk<'a>(&'a self, mut visit: impl FnMut(Visit<'a>)) {
        Walker::new(&mut visit).block(&self.body);
    }
}

impl Statement {
    /// Visits it, and all that is inside it.
    pub(crate) fn walk<'a>(&'a self, mut visit: impl FnMut(Visit<'a>)) {
        Walker::new(&mut visit).statement(self);
    }
}

impl Expression {
    /// Visits it, and all that is inside it.
    pub(crate) fn walk<'a>(&'a self, mut visit: impl FnMut(Visit<'a>)) {
        Walker::new(&mut visit).read(self);
    }
}

impl Function {
    pub(crate) fn walk<'a>(&'a self, mut visit: impl FnMut(Visit<'a>)) {
        Walker::new(&mut visit).function(self);
    }
}

struct Walker<'a, 'v> {
    visit: &'v mut dyn FnMut(Visit<'a>),
    depth: usize,
    branches: usize,
    may_have_returned: bool,
}

impl<'a, 'v> Walker<'a, 'v> {
    fn new(visit: &'v mut dyn FnMut(Visit<'a>)) -> Self {
        Self { visit, depth: 0, branches: 0, may_have_returned: false }
    }

    fn branch(&mut self, inside: impl FnOnce(&mut Self)) {
        self.branches += 1;
        inside(self);
        self.branches -= 1;
    }

    fn announce(&mut self, node: Node<'a>) {
        (self.visit)(Visit {
            node,
            depth: self.depth,
            is_conditional: self.depth + self.branches > 0 || self.may_have_returned,
        });
    }

    fn block(&mut self, block: &'a Block) {
        block.iter().for_each(|statement| self.statement(statement));
    }

    fn function(&mut self, function: &'a Function) {
        self.depth += 1;
        self.block(&function.body);
        self.depth -= 1;
    }

    fn reads(&mut self, expressions: &'a [Expression]) {
        expressions.iter().for_each(|expression| self.read(expression));
    }

    fn target(&mut self, target: &'a Expression) {
        self.announce(Node::Target(target));
        self.children(target);
    }

    fn statement(&mut self, statement: &'a Statement) {
        self.announce(Node::Statement(statement));
        match &statement.kind {
            StatementKind::Local(_, values) => self.reads(values),
            StatementKind::Return(values) => {
                self.reads(values);
                self.may_have_returned |= self.depth == 0;
            }
            StatementKind::LocalFunction(_, function) => self.function(function),
            StatementKind::Assign(targets, values) => {
                targets.iter().for_each(|target| self.target(target));
                self.reads(values);
            }
            StatementKind::Compound(target, _, operand) => {
                self.announce(Node::Target(target));
                self.read(target);
                self.read(operand);
            }
            StatementKind::Call(call) => self.read(call),
            StatementKind::Do(body) => self.block(body),
            StatementKind::While(condition, body) => {
                self.read(condition);
                self.branch(|this| this.block(body));
            }
            StatementKind::Repeat(body, condition) => self.branch(|this| {
                this.block(body);
                this.read(condition);
            }),
            StatementKind::If(branches, otherwise) => self.branch(|this| {
                for (condition, body) in branches {
                    this.read(condition);
                    this.block(body);
                }
                this.block(otherwise);
            }),
            StatementKind::NumericFor(_, values, body) | StatementKind::GenericFor(_, values, body) => {
                self.reads(values);
                self.branch(|this| this.block(body));
            }
            StatementKind::Break | StatementKind::Continue => (),
        }
    }

    fn read(&mut self, expression: &'a Expression) {
        self.announce(Node::Read(expression));
        self.children(expression);
    }

    fn children(&mut self, expression: &'a Expression) {
        match &expression.kind {
            Kind::Keyword(_) | Kind::Number(_) | Kind::Text(..) | Kind::Varargs | Kind::Local(_) | Kind::Global(_) => {}
            Kind::Binary(left, "and" | "or", right) => {
                self.read(left);
                self.branch(|this| this.read(right));
            }
            Kind::Index(left, right) | Kind::Binary(left, _, right) => {
                self.read(left);
                self.read(right);
            }
            Kind::Call(first, arguments) | Kind::Method(first, _, arguments) => {
                self.read(first);
                self.reads(arguments);
            }
            Kind::Function(function) => self.function(function),
            Kind::Table(fields) => {
                for field in fields {
                    if let Field::Keyed(key, _) = field {
                        self.read(key);
                    }
                    self.read(field.value());
                }
            }
            Kind::Unary(_, inner) | Kind::Parentheses(inner) => self.read(inner),
            Kind::If(branches, otherwise) => self.branch(|this| {
                for (condition, value) in branches {
                    this.read(condition);
                    this.read(value);
                }
                this.read(otherwise);
            }),
            Kind::Interpolation(pieces) => self.reads(pieces),
        }
    }
}
