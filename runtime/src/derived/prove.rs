//! Checks JSON text against a plan, in one pass that builds no values.

use std::borrow::Cow;

use evolvent_schema::Types;

use super::MAX_DEPTH;
use super::objects::{Guess, Member, Members, ObjectRule};
use super::plan::{self, Node, Object, Plan};
use crate::json::{NumberToken, Scanner, is_exact_as_float};

/// `true` if `text` is well-formed and valid. `false` only means that the plan could not prove it.
pub fn proves(plan: &Plan, text: &str) -> bool {
    let mut pass = Pass { plan, scanner: Scanner::new(text), undeclared: Vec::new() };
    pass.value(plan.root, 0).is_some() && pass.scanner.end().is_ok()
}

/// Each method returns `None` at the first thing that it cannot prove.
struct Pass<'a> {
    plan: &'a Plan,
    scanner: Scanner<'a>,
    /// A stack of the undeclared member names in the open objects, to detect duplicates.
    undeclared: Vec<Cow<'a, str>>,
}

impl Pass<'_> {
    #[inline(always)]
    fn value(&mut self, node: usize, depth: usize) -> Option<()> {
        let node = &self.plan.nodes[node];
        match self.scanner.peek() {
            b'"' => node.proves_text(&self.scanner.string().ok()?).then_some(()),
            b'{' | b'[' if depth == MAX_DEPTH => None,
            b'{' => self.object(node, depth + 1),
            b'[' => self.array(node, depth + 1),
            b'-' | b'0'..=b'9' => self.number(node),
            first => {
                self.scanner.skip(0).ok()?;
                node.proves.intersects(if first == b'n' { Types::NULL } else { Types::BOOLEAN }).then_some(())
            }
        }
    }

    #[inline(always)]
    fn number(&mut self, node: &Node) -> Option<()> {
        let start = self.scanner.at;
        let number = self.scanner.number().ok()?;
        let is_short = self.scanner.at - start <= f64::DIGITS as usize;
        match number {
            NumberToken { is_negative: false, digits: Some(digits), scale: 0 } => node.proves_integer(digits.into()),
            NumberToken { scale: 1.., .. } if is_short && let Some(float) = number.to_short_float() => {
                node.proves_float(float)
            }
            _ => proves_number(node, &self.scanner.text[start..self.scanner.at]),
        }
        .then_some(())
    }

    fn array(&mut self, node: &Node, depth: usize) -> Option<()> {
        node.proves.intersects(Types::ARRAY).then_some(())?;
        let (start, mut count) = (self.scanner.at, 0);
        let mut more = self.scanner.enter(b']');
        while more {
            self.value(node.array.item(count), depth)?;
            count += 1;
            more = self.scanner.has_next(b']').ok()?;
        }
        node.array.proves(&self.scanner.text.as_bytes()[start..self.scanner.at], count).then_some(())
    }

    fn object(&mut self, node: &Node, depth: usize) -> Option<()> {
        node.proves.intersects(Types::OBJECT).then_some(())?;
        match &node.object {
            Object::Record(record) => self.record(record, depth),
            Object::Tagged(tag, cases) => {
                let start = self.scanner.at;
                let case = self.case(tag, cases)?;
                self.scanner.at = start;
                self.object(&self.plan.nodes[case], depth)
            }
        }
    }

    fn case(&mut self, tag: &str, cases: &[(String, usize)]) -> Option<usize> {
        let mut more = self.scanner.enter(b'}');
        while more {
            let (name, value) = (self.scanner.name().ok()?, self.scanner.value().ok()?);
            if name == tag {
                return Some(plan::case(cases, &value.as_str()?));
            }
            more = self.scanner.has_next(b'}').ok()?;
        }
        None
    }

    /// Reads a name that was not the `guess`, and returns its member if it has one, and the plan node for its value.
    #[inline(never)]
    fn name<'r>(&mut self, record: &'r ObjectRule, guess: &Guess) -> Option<(Option<&'r Member>, usize)> {
        let name = self.scanner.name().ok()?;
        let Some(member) = record.member(&name) else {
            let node = record.other(&name);
            self.undeclared.push(name);
            return Some((None, node));
        };
        guess.learn(member);
        Some((Some(member), member.node))
    }

    fn record(&mut self, record: &ObjectRule, depth: usize) -> Option<()> {
        let (mut members, outer) = (Members::new(record), self.undeclared.len());
        let (mut more, mut guess) = (self.scanner.enter(b'}'), &record.first);
        while more {
            self.scanner.peek();
            let (member, node) = match guess.among(record) {
                Some(member) if member.key.eat(&mut self.scanner) => (Some(member), member.node),
                _ => self.name(record, guess)?,
            };
            members.add(member).then_some(())?;
            guess = member.map_or(guess, |member| &member.next);
            self.value(node, depth)?;
            more = self.scanner.has_next(b'}').ok()?;
        }
        if self.undeclared.len() > outer {
            let names = &mut self.undeclared[outer..];
            names.sort_unstable();
            names.windows(2).all(|pair| pair[0] != pair[1]).then_some(())?;
            self.undeclared.truncate(outer);
        }
        members.are_complete().then_some(())
    }
}

#[inline(never)]
fn proves_number(node: &Node, text: &str) -> bool {
    match text {
        // To `serde_json` this is a float, which does not deserialize into a Rust integer.
        "-0" => false,
        _ => match text.parse::<u64>().map(i128::from).or_else(|_| text.parse::<i64>().map(i128::from)) {
            Ok(integer) => node.proves_integer(integer),
            Err(_) if is_exact_as_float(text.as_bytes()) => text.parse().is_ok_and(|float| node.proves_float(float)),
            Err(_) => text.parse().is_ok_and(|float| node.proves_any_near(float)),
        },
    }
}
