//! From full_moon's lossless tree to ours: types and comments go, and each name finds its local.

use full_moon::ast;
use full_moon::ast::punctuated::Punctuated;
use full_moon::node::Node;
use full_moon::tokenizer::{StringLiteralQuoteType, TokenReference, TokenType};

use super::literal;
use super::{Block, Chunk, Expression, Field, Function, Kind, Local, LocalId, Statement, StatementKind};

/// Fails with the line of a form that this tree cannot hold.
type Lowered<T> = Result<T, usize>;

pub(super) fn chunk(tree: &ast::Ast) -> Lowered<Chunk> {
    let mut lowering = Lowering::default();
    let body = lowering.block(tree.nodes())?;
    Ok(Chunk { body, locals: lowering.locals })
}

#[derive(Default)]
struct Lowering {
    locals: Vec<Local>,
    in_scope: Vec<LocalId>,
    depth: usize,
}

fn line_of(node: &impl Node) -> usize {
    node.start_position().map_or(1, |position| position.line())
}

fn span_of(node: &impl Node) -> std::ops::Range<usize> {
    node.range().map_or(0..0, |(start, end)| start.bytes()..end.bytes())
}

fn text_of(token: &TokenReference) -> String {
    token.token().to_string()
}

fn operator(token: &TokenReference, suffix: &str) -> Lowered<&'static str> {
    const OPERATORS: [&str; 18] =
        ["+", "-", "*", "/", "//", "%", "^", "..", "==", "~=", "<", "<=", ">", ">=", "and", "or", "not", "#"];
    let text = text_of(token);
    OPERATORS.into_iter().find(|known| text.strip_suffix(suffix) == Some(known)).ok_or(line_of(token))
}

fn field_name(token: &TokenReference) -> Expression {
    Expression { line: line_of(token), span: 0..0, kind: Kind::Text(text_of(token).into()) }
}

fn string(token: &TokenReference) -> Lowered<Expression> {
    let bytes = match token.token_type() {
        TokenType::StringLiteral { literal, quote_type: StringLiteralQuoteType::Brackets, .. } => {
            literal::long(literal)
        }
        TokenType::StringLiteral { literal, .. } | TokenType::InterpolatedString { literal, .. } => {
            literal::unescape(literal)
        }
        _ => return Err(line_of(token)),
    };
    let span = token.token().start_position().bytes()..token.token().end_position().bytes();
    Ok(Expression { line: line_of(token), span, kind: Kind::Text(bytes) })
}

fn field_of(table: Expression, name: &TokenReference) -> Expression {
    let span = table.span.start..span_of(name).end;
    Expression { line: table.line, span, kind: Kind::Index(Box::new(table), Box::new(field_name(name))) }
}

impl Lowering {
    fn declare(&mut self, name: String) -> LocalId {
        self.locals.push(Local { name, is_counter: false, depth: self.depth });
        self.in_scope.push(self.locals.len() - 1);
        self.locals.len() - 1
    }

    fn declare_all(&mut self, names: &Punctuated<TokenReference>) -> Vec<LocalId> {
        names.iter().map(|name| self.declare(text_of(name))).collect()
    }

    fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.in_scope.len();
        let result = inside(self);
        self.in_scope.truncate(outer);
        result
    }

    fn name(&self, token: &TokenReference) -> Expression {
        let name = text_of(token);
        let local = self.in_scope.iter().rfind(|id| self.locals[**id].name == name);
        Expression {
            line: line_of(token),
            span: span_of(token),
            kind: local.map_or(Kind::Global(name), |id| Kind::Local(*id)),
        }
    }

    fn block(&mut self, block: &ast::Block) -> Lowered<Block> {
        self.scoped(|this| this.statements(block))
    }

    fn statements(&mut self, block: &ast::Block) -> Lowered<Block> {
        let mut statements = Vec::new();
        for statement in block.stmts() {
            let line = line_of(statement);
            statements.extend(self.statement(statement, line)?.map(|kind| Statement {
                line,
                span: span_of(statement),
                kind,
            }));
        }
        if let Some(last) = block.last_stmt() {
            let line = line_of(last);
            let kind = match last {
                ast::LastStmt::Break(_) => StatementKind::Break,
                ast::LastStmt::Continue(_) => StatementKind::Continue,
                ast::LastStmt::Return(statement) => StatementKind::Return(self.expressions(statement.returns())?),
                _ => return Err(line),
            };
            statements.push(Statement { line, span: span_of(last), kind });
        }
        Ok(statements)
    }

    fn statement(&mut self, statement: &ast::Stmt, line: usize) -> Lowered<Option<StatementKind>> {
        use ast::Stmt;
        Ok(Some(match statement {
            Stmt::Assignment(assignment) => {
                let targets =
                    assignment.variables().iter().map(|target| self.target(target)).collect::<Lowered<_>>()?;
                StatementKind::Assign(targets, self.expressions(assignment.expressions())?)
            }
            Stmt::CompoundAssignment(assignment) => StatementKind::Compound(
                self.target(assignment.lhs())?,
                operator(assignment.compound_operator().token(), "=")?,
                self.expression(assignment.rhs())?,
            ),
            Stmt::LocalAssignment(local) => self.local(local.names(), local.expressions())?,
            Stmt::ConstAssignment(local) => self.local(local.names(), local.expressions())?,
            Stmt::LocalFunction(local) => self.local_function(local.name(), local.body())?,
            Stmt::ConstFunction(local) => self.local_function(local.name(), local.body())?,
            Stmt::FunctionDeclaration(declaration) => {
                let method = declaration.name().method_name();
                let mut names = declaration.name().names().iter().chain(method);
                let first = self.name(names.next().ok_or(line)?);
                let target = self.assigned(names.fold(first, field_of));
                let function = self.function(declaration.body(), method.is_some())?;
                StatementKind::Assign(
                    vec![target],
                    vec![Expression { line, span: span_of(declaration), kind: Kind::Function(function) }],
                )
            }
            Stmt::FunctionCall(call) => StatementKind::Call(self.suffixed(call.prefix(), call.suffixes())?),
            Stmt::Do(statement) => StatementKind::Do(self.block(statement.block())?),
            Stmt::While(statement) => {
                StatementKind::While(self.expression(statement.condition())?, self.block(statement.block())?)
            }
            Stmt::Repeat(statement) => self.scoped(|this| {
                Lowered::Ok(StatementKind::Repeat(
                    this.statements(statement.block())?,
                    this.expression(statement.until())?,
                ))
            })?,
            Stmt::If(statement) => {
                let others =
                    statement.else_if().into_iter().flatten().map(|branch| (branch.condition(), branch.block()));
                let branches = std::iter::once((statement.condition(), statement.block())).chain(others);
                let branches = branches
                    .map(|(condition, body)| Ok((self.expression(condition)?, self.block(body)?)))
                    .collect::<Lowered<_>>()?;
                StatementKind::If(branches, statement.else_block().map_or(Ok(Vec::new()), |body| self.block(body))?)
            }
            Stmt::NumericFor(statement) => {
                let range =
                    self.expressions([statement.start(), statement.end()].into_iter().chain(statement.step()))?;
                self.scoped(|this| {
                    let counter = this.declare(text_of(statement.index_variable()));
                    this.locals[counter].is_counter = true;
                    Lowered::Ok(StatementKind::NumericFor(counter, range, this.block(statement.block())?))
                })?
            }
            Stmt::GenericFor(statement) => {
                let values = self.expressions(statement.expressions())?;
                self.scoped(|this| {
                    Lowered::Ok(StatementKind::GenericFor(
                        this.declare_all(statement.names()),
                        values,
                        this.block(statement.block())?,
                    ))
                })?
            }
            Stmt::TypeDeclaration(_)
            | Stmt::ExportedTypeDeclaration(_)
            | Stmt::TypeFunction(_)
            | Stmt::ExportedTypeFunction(_) => return Ok(None),
            _ => return Err(line),
        }))
    }

    fn local(
        &mut self,
        names: &Punctuated<TokenReference>,
        values: &Punctuated<ast::Expression>,
    ) -> Lowered<StatementKind> {
        let values = self.expressions(values)?;
        Ok(StatementKind::Local(self.declare_all(names), values))
    }

    fn local_function(&mut self, name: &TokenReference, body: &ast::FunctionBody) -> Lowered<StatementKind> {
        Ok(StatementKind::LocalFunction(self.declare(text_of(name)), self.function(body, false)?))
    }

    fn function(&mut self, body: &ast::FunctionBody, is_method: bool) -> Lowered<Function> {
        self.depth += 1;
        let function = self.scoped(|this| {
            let mut parameters = Vec::from_iter(is_method.then(|| this.declare("self".to_owned())));
            let mut has_varargs = false;
            for parameter in body.parameters() {
                match parameter {
                    ast::Parameter::Name(name) => parameters.push(this.declare(text_of(name))),
                    _ => has_varargs = true,
                }
            }
            Ok(Function { parameters, has_varargs, body: this.block(body.block())? })
        });
        self.depth -= 1;
        function
    }

    fn target(&mut self, variable: &ast::Var) -> Lowered<Expression> {
        let target = self.variable(variable)?;
        Ok(self.assigned(target))
    }

    fn assigned(&mut self, target: Expression) -> Expression {
        if let Kind::Local(id) = target.kind {
            self.locals[id].is_counter = false;
        }
        target
    }

    fn variable(&mut self, variable: &ast::Var) -> Lowered<Expression> {
        match variable {
            ast::Var::Name(name) => Ok(self.name(name)),
            ast::Var::Expression(path) => self.suffixed(path.prefix(), path.suffixes()),
            _ => Err(line_of(variable)),
        }
    }

    fn suffixed<'a>(
        &mut self,
        prefix: &ast::Prefix,
        suffixes: impl Iterator<Item = &'a ast::Suffix>,
    ) -> Lowered<Expression> {
        let mut value = match prefix {
            ast::Prefix::Name(name) => self.name(name),
            ast::Prefix::Expression(inner) => self.expression(inner)?,
            _ => return Err(line_of(prefix)),
        };
        for suffix in suffixes {
            let (line, start) = (value.line, value.span.start);
            value = match suffix {
                ast::Suffix::Index(ast::Index::Dot { name, .. }) => field_of(value, name),
                ast::Suffix::Index(ast::Index::Brackets { expression, brackets }) => {
                    let kind = Kind::Index(Box::new(value), self.boxed(expression)?);
                    Expression { line, span: start..span_of(brackets).end, kind }
                }
                ast::Suffix::Call(ast::Call::AnonymousCall(arguments)) => {
                    let kind = Kind::Call(Box::new(value), self.arguments(arguments)?);
                    Expression { line, span: start..span_of(arguments).end, kind }
                }
                ast::Suffix::Call(ast::Call::MethodCall(call)) => {
                    let kind = Kind::Method(Box::new(value), text_of(call.name()), self.arguments(call.args())?);
                    Expression { line: line_of(call.name()), span: start..span_of(call.args()).end, kind }
                }
                ast::Suffix::TypeInstantiation(_) => value,
                _ => return Err(line),
            };
        }
        Ok(value)
    }

    fn arguments(&mut self, arguments: &ast::FunctionArgs) -> Lowered<Vec<Expression>> {
        match arguments {
            ast::FunctionArgs::Parentheses { arguments, .. } => self.expressions(arguments),
            ast::FunctionArgs::String(token) => Ok(vec![string(token)?]),
            ast::FunctionArgs::TableConstructor(table) => Ok(vec![self.table(table)?]),
            _ => Err(line_of(arguments)),
        }
    }

    fn table(&mut self, table: &ast::TableConstructor) -> Lowered<Expression> {
        let fields = table.fields().iter().map(|field| match field {
            ast::Field::NoKey(value) => Ok(Field::Positional(self.expression(value)?)),
            ast::Field::NameKey { key, value, .. } => Ok(Field::Named(text_of(key), self.expression(value)?)),
            ast::Field::ExpressionKey { key, value, .. } => {
                Ok(Field::Keyed(self.expression(key)?, self.expression(value)?))
            }
            _ => Err(line_of(field)),
        });
        let kind = Kind::Table(fields.collect::<Lowered<_>>()?);
        Ok(Expression { line: line_of(table.braces().tokens().0), span: span_of(table.braces()), kind })
    }

    fn expressions<'a>(&mut self, list: impl IntoIterator<Item = &'a ast::Expression>) -> Lowered<Vec<Expression>> {
        list.into_iter().map(|expression| self.expression(expression)).collect()
    }

    fn boxed(&mut self, expression: &ast::Expression) -> Lowered<Box<Expression>> {
        self.expression(expression).map(Box::new)
    }

    fn expression(&mut self, expression: &ast::Expression) -> Lowered<Expression> {
        use ast::Expression as Source;
        let (line, kind) = match expression {
            Source::Var(variable) => return self.variable(variable),
            Source::FunctionCall(call) => return self.suffixed(call.prefix(), call.suffixes()),
            Source::TableConstructor(table) => return self.table(table),
            Source::String(token) => return string(token),
            Source::Number(token) => (line_of(token), Kind::Number(text_of(token))),
            Source::Symbol(token) => {
                let keyword = ["nil", "true", "false"].into_iter().find(|keyword| *keyword == text_of(token));
                (line_of(token), keyword.map_or(Kind::Varargs, Kind::Keyword))
            }
            Source::BinaryOperator { lhs, binop, rhs } => {
                let left = self.boxed(lhs)?;
                (left.line, Kind::Binary(left, operator(binop.token(), "")?, self.boxed(rhs)?))
            }
            Source::UnaryOperator { unop, expression } => {
                (line_of(unop.token()), Kind::Unary(operator(unop.token(), "")?, self.boxed(expression)?))
            }
            // Like parentheses, a type assertion keeps one value.
            Source::Parentheses { expression, .. } | Source::TypeAssertion { expression, .. } => {
                let inner = self.boxed(expression)?;
                (inner.line, Kind::Parentheses(inner))
            }
            Source::Function(function) => {
                (line_of(function.function_token()), Kind::Function(self.function(function.body(), false)?))
            }
            Source::IfExpression(choice) => {
                let others = choice
                    .else_if_expressions()
                    .into_iter()
                    .flatten()
                    .map(|branch| (branch.condition(), branch.expression()));
                let branches = std::iter::once((choice.condition(), choice.if_expression())).chain(others);
                let branches = branches
                    .map(|(condition, value)| Ok((self.expression(condition)?, self.expression(value)?)))
                    .collect::<Lowered<_>>()?;
                (line_of(choice.if_token()), Kind::If(branches, self.boxed(choice.else_expression())?))
            }
            Source::InterpolatedString(text) => {
                let mut pieces = Vec::new();
                for segment in text.segments() {
                    pieces.extend([string(&segment.literal)?, self.expression(&segment.expression)?]);
                }
                pieces.push(string(text.last_string())?);
                (pieces[0].line, Kind::Interpolation(pieces))
            }
            _ => return Err(line_of(expression)),
        };
        // full_moon ends `a[1]` before its last bracket, so what ends in an expression goes by ours.
        let mut span = span_of(expression);
        if let Kind::Binary(_, _, last) | Kind::Unary(_, last) | Kind::If(_, last) = &kind {
            span.end = last.span.end;
        }
        Ok(Expression { line, span, kind })
    }
}
