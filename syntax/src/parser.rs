//! A recursive descent parser that reads one statement at a time.

use krull_algebra_traits::Error;
use num_bigint::Sign;

use crate::lexer::{Bracket, Lexer, Printed, Token, Typed};
use crate::{Name, Node, Outcome, Span, Statement, Tree};

/// The deepest nesting in printed text. Its lexer stops brackets well before.
const PRINTED_DEPTH: usize = 400;

/// A text that is being read.
pub struct Parser<'a> {
    lexer: Lexer<'a>,
    max_depth: usize,
}

impl<'a> Parser<'a> {
    /// The reader of a program as people type it, in which brackets, signs and powers nest at most
    /// `max_depth` levels deep.
    pub fn new(source: &'a str, max_depth: usize) -> Self {
        Self { lexer: Lexer::Typed(Typed::new(source)), max_depth }
    }

    /// The one formula in `source`, as a ring prints it. Each operand is a [`Node::Name`].
    pub fn printed(source: &'a str) -> Outcome<Tree> {
        let lexer = Lexer::Printed(Printed::new(source));
        let statement = Self { lexer, max_depth: PRINTED_DEPTH }.statement(&|_| false)?;
        let empty = || Span { start: 0 }.unreadable("a value is missing here");
        Ok(statement.ok_or_else(empty)?.value)
    }

    /// The next statement. Nothing past its end is read, so a later error cannot stop it.
    ///
    /// `is_function` tells the names that are functions, so that `sin x` and `sin^2(x)` are not
    /// taken for products.
    pub fn statement(&mut self, is_function: &dyn Fn(&str) -> bool) -> Outcome<Option<Statement>> {
        let (token, span) = (Token::Separator, Span { start: 0 });
        let Self { lexer, max_depth } = self;
        Descent { lexer, is_function, token, span, depth: 0, max_depth: *max_depth }.statement()
    }
}

/// The reading of one statement, with a method for each level of the grammar.
struct Descent<'p, 'a> {
    lexer: &'p mut Lexer<'a>,
    is_function: &'p dyn Fn(&str) -> bool,
    /// The next token, and its place.
    token: Token,
    span: Span,
    depth: usize,
    max_depth: usize,
}

impl Descent<'_, '_> {
    fn statement(&mut self) -> Outcome<Option<Statement>> {
        while self.eat(&Token::Separator)? {}
        if self.token == Token::End {
            return Ok(None);
        }
        let left = self.expression()?;
        let (target, parameters) = match (&left.node, &self.token) {
            (Node::Name(name), Token::Equals) => (Some(name.clone()), None),
            (Node::Call(name, arguments), Token::Equals) => {
                (Some(name.clone()), Some(parameters(arguments)?))
            }
            (_, Token::Equals) => {
                return self
                    .fail("only a name, or a function of names, can stand to the left of `=`");
            }
            _ => (None, None),
        };
        let value = if self.eat(&Token::Equals)? { self.expression()? } else { left };
        let statement = Statement { target, parameters, value };
        match self.token {
            Token::Separator | Token::End => Ok(Some(statement)),
            Token::Close(_) => self.fail("this bracket closes nothing"),
            Token::Comma => {
                self.fail("a comma belongs inside brackets; a decimal is written with a point")
            }
            _ => self.fail("the statement should end here"),
        }
    }

    fn advance(&mut self) -> Outcome<Token> {
        let (token, span) = self.lexer.next()?;
        self.span = span;
        Ok(std::mem::replace(&mut self.token, token))
    }

    fn eat(&mut self, wanted: &Token) -> Outcome<bool> {
        let found = self.token == *wanted;
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    fn fail<T>(&self, message: &str) -> Outcome<T> {
        Err(self.span.unreadable(message))
    }

    fn deepen(&mut self) -> Outcome<()> {
        self.depth += 1;
        if self.depth > self.max_depth {
            let cause = format!("the nesting is deeper than {} levels", self.max_depth);
            return Err(self.span.blame(Error::limit(cause)));
        }
        Ok(())
    }

    fn binding(&mut self) -> Outcome<Tree> {
        let left = self.expression()?;
        match (&left.node, &self.token) {
            (Node::Name(name), Token::Equals) => {
                self.advance()?;
                Ok(Tree {
                    node: Node::Binding(name.clone(), Box::new(self.expression()?)),
                    span: left.span,
                })
            }
            (_, Token::Equals) => self.fail("only a name can stand to the left of `=`"),
            _ => Ok(left),
        }
    }

    fn expression(&mut self) -> Outcome<Tree> {
        let (tree, span, mut definitions) = (self.sum()?, self.span, Vec::new());
        while self.eat(if definitions.is_empty() { &Token::Where } else { &Token::And })? {
            match self.advance()? {
                Token::Name(name) if self.eat(&Token::Equals)? => {
                    definitions.push((name, self.sum()?));
                }
                _ => return self.fail("`name = value` is needed here"),
            }
        }
        Ok(if definitions.is_empty() {
            tree
        } else {
            Tree { node: Node::Where(Box::new(tree), definitions), span }
        })
    }

    fn sum(&mut self) -> Outcome<Tree> {
        let mut terms = vec![self.product()?];
        while matches!(self.token, Token::Plus | Token::Minus) {
            let (span, sign) = (self.span, self.advance()?);
            let term = self.product()?;
            terms.push(if sign == Token::Minus {
                Tree { node: Node::Negative(Box::new(term)), span }
            } else {
                term
            });
        }
        Ok(flat(terms, Node::Sum))
    }

    fn product(&mut self) -> Outcome<Tree> {
        let mut factors = vec![self.signed()?];
        loop {
            let span = self.span;
            let factor = match (&self.token, factors.last().map(|last| &last.node)) {
                (Token::Times | Token::Over, _) => match (self.advance()?, self.signed()?) {
                    (Token::Over, divisor) => Tree { node: Node::Divisor(Box::new(divisor)), span },
                    (_, factor) => factor,
                },
                (Token::Name(_) | Token::Open(Bracket::Round), Some(Node::Divisor(_))) => {
                    return self.fail("this is ambiguous: `1/2x` could be `1/2*x` or `1/(2*x)`; write one of those");
                }
                (Token::Name(_) | Token::Number(_), Some(Node::Name(name)))
                    if (self.is_function)(name) =>
                {
                    return self.fail(&format!("the argument of `{name}` needs brackets"));
                }
                (Token::Name(_) | Token::Open(Bracket::Round), _) => self.signed()?,
                (Token::Number(_), _) => {
                    return self.fail("an operator is missing before this number");
                }
                _ => return Ok(flat(factors, Node::Product)),
            };
            factors.push(factor);
        }
    }

    /// A power binds tighter than a sign, and groups to the right.
    fn signed(&mut self) -> Outcome<Tree> {
        let (depth, span) = (self.depth, self.span);
        self.deepen()?;
        let tree = if self.eat(&Token::Minus)? {
            Tree { node: Node::Negative(Box::new(self.signed()?)), span }
        } else if self.eat(&Token::Plus)? {
            self.signed()?
        } else {
            let (base, span) = (self.postfix()?, self.span);
            match self.eat(&Token::Caret)? {
                true => Tree { node: Node::Power(Box::new([base, self.signed()?])), span },
                false => base,
            }
        };
        self.depth = depth;
        Ok(tree)
    }

    fn postfix(&mut self) -> Outcome<Tree> {
        let mut tree = self.atom()?;
        while matches!(
            self.token,
            Token::Superscript(_) | Token::Bang | Token::Open(Bracket::Square)
        ) {
            self.deepen()?;
            let span = self.span;
            let node = match self.advance()? {
                Token::Superscript(n) => Node::Power(Box::new([
                    tree,
                    Tree { node: Node::Number(Box::new(n.into())), span },
                ])),
                Token::Bang if self.token == Token::Bang => {
                    return self.fail("`!!` is ambiguous; write `(n!)!` for a repeated factorial");
                }
                Token::Bang => Node::Call("factorial".into(), vec![tree]),
                _ => Node::Index(Box::new([tree, self.index(span)?])),
            };
            tree = Tree { node, span };
        }
        Ok(tree)
    }

    /// What stands between the brackets of `list[i]`, or of `m[i, j]`, where it is a list.
    fn index(&mut self, open: Span) -> Outcome<Tree> {
        let mut indices = vec![self.expression()?];
        while self.eat(&Token::Comma)? {
            indices.push(self.expression()?);
        }
        self.close(Bracket::Square, open).map(|()| flat(indices, Node::List))
    }

    fn atom(&mut self) -> Outcome<Tree> {
        let span = self.span;
        if !matches!(self.token, Token::Number(_) | Token::Name(_) | Token::Open(_)) {
            return self.fail("a value is missing here");
        }
        let node = match self.advance()? {
            Token::Number(n) => Node::Number(Box::new(n)),
            Token::Name(name) if self.token == Token::Open(Bracket::Round) => self.call(name)?,
            Token::Name(name) if self.is_raised_call(&name)? => self.raised_call(name, span)?,
            Token::Name(name) => Node::Name(name),
            Token::Open(Bracket::Square) => Node::List(self.items(Bracket::Square, span)?),
            _ => return self.enclosed(Bracket::Round, span),
        };
        Ok(Tree { node, span })
    }

    fn call(&mut self, function: Name) -> Outcome<Node> {
        let open = self.span;
        self.advance()?;
        Ok(Node::Call(function, self.items(Bracket::Round, open)?))
    }

    /// Whether `name` is a function, and an exponent stands between it and an argument.
    fn is_raised_call(&self, name: &str) -> Outcome<bool> {
        if !matches!(self.token, Token::Caret | Token::Superscript(_)) || !(self.is_function)(name)
        {
            return Ok(false);
        }
        let mut ahead = self.lexer.clone();
        let mut is_in_exponent = self.token == Token::Caret;
        let mut depth = 0usize;
        while is_in_exponent {
            match ahead.next()?.0 {
                Token::Open(_) => depth += 1,
                Token::Close(_) => depth = depth.saturating_sub(1),
                Token::Plus | Token::Minus => continue,
                Token::End | Token::Separator => return Ok(false),
                _ => {}
            }
            is_in_exponent = depth > 0;
        }
        Ok(matches!(ahead.next()?.0, Token::Open(Bracket::Round) | Token::Name(_)))
    }

    /// `sin^2(x)`, which is `sin(x)^2`. With other exponents, books mean an inverse or a derivative.
    fn raised_call(&mut self, function: Name, span: Span) -> Outcome<Node> {
        let place = self.span;
        self.eat(&Token::Caret)?;
        let exponent = match self.advance()? {
            Token::Superscript(n) if n.sign() == Sign::Plus => n.into(),
            Token::Number(n) if n.is_integer() => n,
            _ => {
                return Err(place.unreadable(format!(
                    "this is ambiguous: for a power, write `{function}(...)^n`; \
                     an inverse function has a name of its own"
                )));
            }
        };
        if self.token != Token::Open(Bracket::Round) {
            return self.fail(&format!("the argument of `{function}` needs brackets"));
        }
        let base = Tree { node: self.call(function)?, span };
        Ok(Node::Power(Box::new([base, Tree { node: Node::Number(exponent.into()), span: place }])))
    }

    fn enclosed(&mut self, bracket: Bracket, open: Span) -> Outcome<Tree> {
        let tree = self.expression()?;
        self.close(bracket, open).map(|()| tree)
    }

    fn items(&mut self, bracket: Bracket, open: Span) -> Outcome<Vec<Tree>> {
        let mut items = Vec::new();
        while self.token != Token::Close(bracket) {
            items.push(self.binding()?);
            if !self.eat(&Token::Comma)? {
                break;
            }
        }
        self.close(bracket, open).map(|()| items)
    }

    fn close(&mut self, bracket: Bracket, open: Span) -> Outcome<()> {
        match self.token {
            Token::Close(found) if found == bracket => self.advance().map(drop),
            Token::End => Err(open.unreadable("this bracket is never closed")),
            _ => self.fail(if bracket == Bracket::Round {
                "`)` is missing here"
            } else {
                "`]` is missing here"
            }),
        }
    }
}

/// The names on the left of `f(t, u) = body`.
fn parameters(arguments: &[Tree]) -> Outcome<Vec<Name>> {
    let mut names = Vec::new();
    for argument in arguments {
        match &argument.node {
            Node::Name(name) if !names.contains(name) => names.push(name.clone()),
            _ => return Err(argument.span.unreadable("each parameter needs a name of its own")),
        }
    }
    Ok(names)
}

/// One item, or the node that `join` makes of several.
fn flat(mut items: Vec<Tree>, join: fn(Vec<Tree>) -> Node) -> Tree {
    match items.get(1) {
        Some(&Tree { span, .. }) => Tree { node: join(items), span },
        None => items.swap_remove(0),
    }
}
