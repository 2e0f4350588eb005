//! A goal in standard Prolog. Open brackets and operators wait in lists, so no depth overflows the stack.

use polytypic::deep::Deep;

use super::conjunction::{self, NoEquation};
use super::cursor::{Cursor, SyntaxError};
use super::token::{Kind, Token};
use super::{MAX_DEPTH, Sides, number};
use crate::operators::{EQUATION, Operator, PREFIX};
use crate::term::{CURLY, Notation, Symbol, Term};

pub struct Goal {
    /// Each with the offset where it begins.
    pub equations: Vec<(usize, Sides)>,
    pub has_full_stop: bool,
    pub end: usize,
    /// Why the goal does not go on in the next line.
    pub obstacle: Option<SyntaxError>,
}

/// Reads up to a full stop. If that fails, the goal ends with the last line that left it complete.
pub fn goal(start: Cursor) -> Result<Goal, SyntaxError> {
    let mut parser = Parser::new(start);
    let obstacle = match parser.goal() {
        Ok(goal) => return Ok(goal),
        Err(error) => error,
    };
    let Some(end) = parser.last_complete_line else { return Err(obstacle) };
    match Parser::new(Cursor { text: &start.text[..end], ..start }).goal() {
        Ok(goal) => Ok(Goal { obstacle: Some(obstacle), ..goal }),
        Err(error) => Err(error.or_further(Some(obstacle))),
    }
}

struct Operand {
    term: Deep<Term>,
    /// How deep it nests. A list is one level, however long.
    depth: usize,
}

impl Operand {
    fn leaf(term: Term) -> Self {
        Self { term: Deep::new(term), depth: 0 }
    }
}

/// An operator whose right operand is being read.
struct Waiting {
    left: Option<Operand>,
    operator: Operator,
    offset: usize,
}

enum Bracket {
    Arguments(Symbol, Notation),
    Items,
    /// A list, after its `|`.
    Tail,
    Round,
    Curly,
}

struct Open {
    bracket: Bracket,
    offset: usize,
    parts: Vec<Operand>,
    /// How many of the waiting operators are outside it.
    outside: usize,
}

struct Parser<'t> {
    next: Token<'t>,
    /// The offsets of the token before `next`.
    last: std::ops::Range<usize>,
    open: Vec<Open>,
    waiting: Vec<Waiting>,
    /// Where the last line ends that has no bracket open and no operand missing.
    last_complete_line: Option<usize>,
}

impl<'t> Parser<'t> {
    fn new(start: Cursor<'t>) -> Self {
        Self {
            next: Token::after(start),
            last: start.offset..start.offset,
            open: Vec::new(),
            waiting: Vec::new(),
            last_complete_line: None,
        }
    }

    fn goal(&mut self) -> Result<Goal, SyntaxError> {
        if matches!(self.next.kind, Kind::Name("?-")) && !self.next.has_arguments() {
            self.advance();
        }
        let mut equations = Vec::new();
        loop {
            let start = self.next.start;
            let term = self.term()?;
            let is_at_end = matches!(self.next.kind, Kind::FullStop | Kind::End);
            match conjunction::equations(term) {
                Ok(found) => equations.extend(found.into_iter().map(|sides| (start, sides))),
                Err(NoEquation::Operation(name)) => return Err(only_equations(start, &name)),
                Err(NoEquation::Other) => return Err(self.expected("`=`")),
            }
            if is_at_end {
                let has_full_stop = matches!(self.next.kind, Kind::FullStop);
                let end = if has_full_stop { self.next.end.offset } else { self.last.end };
                return Ok(Goal { equations, has_full_stop, end, obstacle: None });
            }
            if !self.eat(',') {
                return Err(self.expected("the end of the line, `,` or a full stop"));
            }
        }
    }

    /// One of the terms that a goal's commas part.
    fn term(&mut self) -> Result<Deep<Term>, SyntaxError> {
        loop {
            let mut finished = self.begin_operand()?;
            while let Some(operand) = finished.take() {
                self.note_complete_line();
                if let Some(operator) = self.next.infix().filter(|_| !self.is_at_separator()) {
                    self.infix(operand, operator)?;
                    break;
                }
                let part = self.apply_waiting(operand, |_| true)?;
                let Some(open) = self.open.pop() else { return Ok(part.term) };
                finished = self.end_part(open, part)?;
            }
        }
    }

    /// Reads a term without parts, or else a bracket or prefix operator, which then waits.
    fn begin_operand(&mut self) -> Result<Option<Operand>, SyntaxError> {
        let offset = self.next.start;
        if matches!(self.next.kind, Kind::Name("-")) && self.next.end.is_at_digit(10) {
            self.next.end.offset = offset;
            self.next.kind = Kind::Leaf(number::number(&mut self.next.end)?);
        }
        if !self.next.can_begin_term() {
            return Err(self.expected("a term"));
        }
        let named = |name: String| Symbol::Named(name.into());
        match self.advance() {
            Kind::Leaf(leaf) => Ok(Some(Operand::leaf(leaf))),
            Kind::Codes(text) => {
                let codes = text.chars().map(|letter| Term::Rational(u32::from(letter).to_string()));
                Ok(Some(Operand::leaf(Term::list(codes, Term::NIL))))
            }
            Kind::Quoted(name) => self.after_name(named(name), Notation::Plain),
            Kind::Name(name) => match PREFIX.get(name).filter(|&prefix| self.is_at_operand_of(prefix)) {
                Some(operator) => {
                    self.note_complete_line();
                    self.wait(Waiting { left: None, operator, offset }).map(|()| None)
                }
                None => self.after_name(named(name.to_owned()), Notation::Bare),
            },
            Kind::Punctuation('[') if self.eat(']') => self.after_name(Symbol::Nil, Notation::Bare),
            Kind::Punctuation('{') if self.eat('}') => {
                self.after_name(Symbol::Named(CURLY.into()), Notation::Bare)
            }
            Kind::Punctuation('[') => self.open(Bracket::Items),
            Kind::Punctuation('{') => self.open(Bracket::Curly),
            Kind::Bad(error) => Err(error),
            _ => self.open(Bracket::Round),
        }
    }

    fn after_name(&mut self, name: Symbol, notation: Notation) -> Result<Option<Operand>, SyntaxError> {
        if !self.is_at_arguments() {
            return Ok(Some(Operand::leaf(Term::Atom(name, notation))));
        }
        self.advance();
        if self.eat(')') {
            return Ok(Some(Operand::leaf(Term::Compound(name, Vec::new(), notation))));
        }
        self.open(Bracket::Arguments(name, notation))
    }

    fn open(&mut self, bracket: Bracket) -> Result<Option<Operand>, SyntaxError> {
        if self.open.len() == MAX_DEPTH {
            return Err(too_deep(self.next.start));
        }
        let (offset, outside) = (self.last.start, self.waiting.len());
        self.open.push(Open { bracket, offset, parts: Vec::new(), outside });
        Ok(None)
    }

    /// Reads what follows a part in brackets, and gives the whole if that closes them.
    fn end_part(&mut self, mut open: Open, part: Operand) -> Result<Option<Operand>, SyntaxError> {
        let (closer, expected) = match open.bracket {
            Bracket::Arguments(..) => (')', "`,` or `)`"),
            Bracket::Items => (']', "`,`, `|` or `]`"),
            Bracket::Tail => (']', "`]`"),
            Bracket::Round => (')', "an operator or `)`"),
            Bracket::Curly => ('}', "an operator or `}`"),
        };
        if self.eat(closer) {
            return close(open, part).map(Some);
        }
        match open.bracket {
            Bracket::Arguments(..) | Bracket::Items if self.eat(',') => {}
            Bracket::Items if self.eat('|') => open.bracket = Bracket::Tail,
            _ => return Err(self.expected(expected)),
        }
        open.parts.push(part);
        self.open.push(open);
        Ok(None)
    }

    fn infix(&mut self, operand: Operand, operator: Operator) -> Result<(), SyntaxError> {
        let left = self.apply_waiting(operand, |earlier| earlier.priority <= operator.left)?;
        self.wait(Waiting { left: Some(left), operator, offset: self.next.start })?;
        self.advance();
        Ok(())
    }

    fn wait(&mut self, waiting: Waiting) -> Result<(), SyntaxError> {
        let Waiting { operator: Operator { name, priority, .. }, offset, .. } = waiting;
        match self.waiting[self.outside()..].last().map(|earlier| earlier.operator) {
            Some(earlier) if priority > earlier.right => {
                let message = format!("`{name}` cannot follow `{}` without parentheses", earlier.name);
                Err(SyntaxError::new(offset, message))
            }
            None if self.open.is_empty() && priority > EQUATION => Err(only_equations(offset, name)),
            _ => {
                self.waiting.push(waiting);
                Ok(())
            }
        }
    }

    /// Gives the operators in the current bracket their operands, the last first, while they are `ready`.
    fn apply_waiting(
        &mut self,
        mut operand: Operand,
        ready: impl Fn(Operator) -> bool,
    ) -> Result<Operand, SyntaxError> {
        while self.waiting.len() > self.outside()
            && let Some(Waiting { left, operator, offset }) = self.waiting.pop_if(|last| ready(last.operator))
        {
            let parts = left.into_iter().chain([operand]).collect();
            operand = compound(Symbol::Named(operator.name.into()), parts, Notation::Sugared, offset)?;
        }
        Ok(operand)
    }

    fn outside(&self) -> usize {
        self.open.last().map_or(0, |open| open.outside)
    }

    /// Whether the next token is a `,` or `|` that is no operator here.
    fn is_at_separator(&self) -> bool {
        match self.open.last().map(|open| &open.bracket) {
            None | Some(Bracket::Arguments(..)) => self.next.is(','),
            Some(Bracket::Items | Bracket::Tail) => self.next.is(',') || self.next.is('|'),
            Some(Bracket::Round | Bracket::Curly) => false,
        }
    }

    fn is_at_arguments(&self) -> bool {
        self.next.is('(') && self.next.start == self.last.end
    }

    /// Whether the `prefix` just read has an operand. In `- = a` and `f(-)` it is an atom.
    fn is_at_operand_of(&self, prefix: Operator) -> bool {
        let may_be_prefix = matches!(self.next.kind, Kind::Name(name) if PREFIX.get(name).is_some());
        let is_at_infix = self.next.infix().is_some_and(|infix| {
            let after = Token::after(self.next.end);
            // In `\+ mod - 1`, the atom is `mod`.
            after.can_begin_term() && (prefix.priority < infix.priority || after.infix().is_none())
        });
        let is_operand = may_be_prefix || self.next.has_arguments() || !is_at_infix;
        self.next.can_begin_term() && !self.is_at_arguments() && is_operand
    }

    fn is_at_line_break(&self) -> bool {
        self.next.end.text[self.last.end..self.next.start].contains('\n')
    }

    fn note_complete_line(&mut self) {
        if self.open.is_empty() && self.is_at_line_break() {
            self.last_complete_line = Some(self.last.end);
        }
    }

    fn advance(&mut self) -> Kind<'t> {
        self.last = self.next.start..self.next.end.offset;
        let following = Token::after(self.next.end);
        std::mem::replace(&mut self.next, following).kind
    }

    fn eat(&mut self, punctuation: char) -> bool {
        self.next.is(punctuation).then(|| self.advance()).is_some()
    }

    fn expected(&self, what: &str) -> SyntaxError {
        let text = self.next.end.text;
        let (last, next) = (&text[self.last.clone()], &text[self.next.start..self.next.end.offset]);
        if last.contains('\n') && last.starts_with(['\'', '"', '`']) {
            return SyntaxError::new(self.last.start, "this quote is never closed in its line");
        }
        let found = || {
            let excerpt: String = next.chars().take_while(|&letter| letter != '\n').take(20).collect();
            if excerpt.contains('\'') { excerpt } else { format!("'{excerpt}'") }
        };
        let (offset, problem) = match &self.next.kind {
            Kind::Bad(error) => return error.clone(),
            Kind::End => (self.last.end, "the line ends".to_owned()),
            _ if self.is_at_line_break() => {
                (self.last.end, format!("the line ends, and the next begins with {}", found()))
            }
            _ => (self.next.start, format!("found {}{}", found(), self.hint(last))),
        };
        SyntaxError::new(offset, format!("expected {what}, but {problem}"))
    }

    fn hint(&self, last: &str) -> &'static str {
        let is_adjacent = self.last.end == self.next.start;
        match self.next.kind {
            Kind::Punctuation('(') if !is_adjacent && last.starts_with(char::is_lowercase) => {
                "; no space may come before the arguments"
            }
            Kind::Punctuation('{') if is_adjacent => "; dicts are not supported",
            Kind::Name(".") => "; a full stop needs a space after it, and dicts are not supported",
            Kind::Name(name) if name.starts_with('=') => "; put a space after the operator",
            _ => "",
        }
    }
}

fn close(Open { bracket, offset, mut parts, .. }: Open, last: Operand) -> Result<Operand, SyntaxError> {
    let is_tail = matches!(bracket, Bracket::Tail);
    match bracket {
        Bracket::Round => Ok(last),
        Bracket::Curly => compound(Symbol::Named(CURLY.into()), vec![last], Notation::Sugared, offset),
        Bracket::Arguments(name, notation) => {
            parts.push(last);
            compound(name, parts, notation, offset)
        }
        Bracket::Items | Bracket::Tail => {
            parts.push(last);
            nest(parts, offset, |mut items| {
                let tail = items.pop_if(|_| is_tail).unwrap_or(Term::NIL);
                Term::list(items.into_iter(), tail)
            })
        }
    }
}

fn compound(
    name: Symbol,
    parts: Vec<Operand>,
    notation: Notation,
    offset: usize,
) -> Result<Operand, SyntaxError> {
    nest(parts, offset, |arguments| Term::Compound(name, arguments, notation))
}

/// The limit is on the parts, so that the `=` of an equation does not count.
fn nest(
    parts: Vec<Operand>,
    offset: usize,
    build: impl FnOnce(Vec<Term>) -> Term,
) -> Result<Operand, SyntaxError> {
    let deepest = parts.iter().map(|part| part.depth).max().unwrap_or(0);
    if deepest > MAX_DEPTH {
        return Err(too_deep(offset));
    }
    let term = build(parts.into_iter().map(|part| part.term.into_inner()).collect());
    Ok(Operand { term: Deep::new(term), depth: deepest + 1 })
}

fn too_deep(offset: usize) -> SyntaxError {
    SyntaxError::new(offset, format!("terms may nest at most {MAX_DEPTH} deep"))
}

fn only_equations(offset: usize, name: &str) -> SyntaxError {
    SyntaxError::new(offset, format!("expected `=`, but found `{name}`; only equations can be solved"))
}
