//! A recursive descent parser that reads one statement at a time.

use krull::Error;

use super::lexer::{Bracket, Lexer, Token};
use super::{Node, Span, Statement, Tree};
use crate::failure::{Failure, Outcome};

/// The deepest nesting of brackets, signs and powers.
const MAX_DEPTH: usize = 1000;

pub struct Parser<'a> {
    lexer: Lexer<'a>,
    token: Token,
    span: Span,
    depth: usize,
}

impl<'a> Parser<'a> {
    pub fn new(source: &'a str) -> Self {
        Self {
            lexer: Lexer::new(source),
            token: Token::Separator,
            span: Span { start: 0 },
            depth: 0,
        }
    }

    /// The next statement. Nothing past its end is read, so a later error cannot stop it.
    pub fn statement(&mut self) -> Outcome<Option<Statement>> {
        while self.eat(&Token::Separator)? {}
        if self.token == Token::End {
            return Ok(None);
        }
        let statement = match self.binding()? {
            Tree { node: Node::Binding(name, value), .. } => {
                Statement { target: Some(name), value: *value }
            }
            value => Statement { target: None, value },
        };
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
        Err(Failure::syntax(message, self.span))
    }

    fn deepen(&mut self) -> Outcome<()> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(Failure::from(Error::limit(format!(
                "the nesting is deeper than {MAX_DEPTH} levels"
            )))
            .at(self.span));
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
                    if crate::functions::find(name).is_some() =>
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
                _ => Node::Index(Box::new([tree, self.enclosed(Bracket::Square, span)?])),
            };
            tree = Tree { node, span };
        }
        Ok(tree)
    }

    fn atom(&mut self) -> Outcome<Tree> {
        let span = self.span;
        if !matches!(self.token, Token::Number(_) | Token::Name(_) | Token::Open(_)) {
            return self.fail("a value is missing here");
        }
        let node = match self.advance()? {
            Token::Number(n) => Node::Number(Box::new(n)),
            Token::Name(name) if self.token == Token::Open(Bracket::Round) => {
                let open = self.span;
                self.advance()?;
                Node::Call(name, self.items(Bracket::Round, open)?)
            }
            Token::Name(name) => Node::Name(name),
            Token::Open(Bracket::Square) => Node::List(self.items(Bracket::Square, span)?),
            _ => return self.enclosed(Bracket::Round, span),
        };
        Ok(Tree { node, span })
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
            Token::End => Err(Failure::syntax("this bracket is never closed", open)),
            _ => self.fail(if bracket == Bracket::Round {
                "`)` is missing here"
            } else {
                "`]` is missing here"
            }),
        }
    }
}

/// One item, or the node that `join` makes of several.
fn flat(mut items: Vec<Tree>, join: fn(Vec<Tree>) -> Node) -> Tree {
    match items.get(1) {
        Some(&Tree { span, .. }) => Tree { node: join(items), span },
        None => items.swap_remove(0),
    }
}
