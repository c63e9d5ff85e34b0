//! The plan's checks as statements, in a reader or in a compiled schema.

use evolvent_schema::{Bound, Decimal, Pattern, Types};

use super::code::{self, Lines, string, when};
use super::module::Module;
use super::schemas::schema_name;
use crate::plan::{self, Check, Dialect, Test};

/// For a regular expression with the `u` flag.
const DIALECT: Dialect = Dialect {
    end: "$",
    escape: |char| format!("\\u{{{:x}}}", u32::from(char)),
    // The group keeps a digit that follows out of the number.
    back_reference: |group| format!("(?:\\{group})"),
};

/// The kind of function that a check is printed in.
#[derive(Clone, Copy)]
pub struct Host {
    /// The expression for the reading.
    pub reading: &'static str,
    /// The keyword that leaves with a fault.
    pub exit: &'static str,
}

pub const READER: Host = Host { reading: "at.reading", exit: "throw" };
pub const SCHEMA: Host = Host { reading: "reading", exit: "return" };

/// A check, without the test for the type that it applies to.
pub enum Printed {
    Statements(Lines),
    /// An expression that gives a fault or `undefined`.
    Outcome(String),
}

impl Module<'_> {
    /// Checks the variable `value` of a reader, which is known to have one of the types `known`.
    pub fn reader_checks(&mut self, checks: &[Check], value: &str, mut known: Types) -> Lines {
        let mut lines = Lines::new();
        for check in checks {
            if known.intersects(check.applies_to()) {
                let body = match self.check(check, value, READER) {
                    Printed::Statements(lines) => lines,
                    Printed::Outcome(outcome) => vec![format!("rt.raise({outcome});")],
                };
                lines.extend(only_for(check.applies_to(), known, value, body));
            }
            if let Test::Types(types) = check.test {
                known = known & types;
            }
        }
        lines
    }

    pub fn check(&mut self, check: &Check, value: &str, host: Host) -> Printed {
        let members = format!("Object.keys({value}).length");
        let (is_refused, count) = match &check.test {
            Test::Schema(id) => return Printed::Outcome(format!("{}({value}, {})", schema_name(*id), host.reading)),
            Test::UniqueItems => return Printed::Outcome(format!("rt.uniqueItems({value})")),
            Test::Types(types) => (lacks_type(*types, value), None),
            Test::Minimum(bound) => (self.past(value, bound, "<"), None),
            Test::Maximum(bound) => (self.past(value, bound, ">"), None),
            Test::MultipleOf(step) => (format!("!rt.isMultiple({value}, {})", self.number(*step)), None),
            Test::MinLength(min) => (format!("rt.isShorter({value}, {min})"), None),
            Test::MaxLength(max) => (format!("rt.isLonger({value}, {max})"), None),
            Test::Pattern(pattern) => (format!("!{}.test({value})", self.pattern(pattern)), None),
            Test::Format(format) => (format!("!rt.is{format:?}({value})"), None),
            Test::MinItems(min) => (format!("{value}.length < {min}"), Some(format!("{value}.length"))),
            Test::MaxItems(max) => (format!("{value}.length > {max}"), Some(format!("{value}.length"))),
            Test::MinProperties(min) => (format!("{members} < {min}"), Some(members)),
            Test::MaxProperties(max) => (format!("{members} > {max}"), Some(members)),
        };
        let words = format!("{}, {}", string(check.rule), string(&check.expected));
        let fault = match (count, &check.test) {
            (Some(count), _) => format!("rt.miscount({words}, {count})"),
            (_, Test::MinLength(_) | Test::MaxLength(_)) => format!("rt.expected({words}, rt.length({value}))"),
            _ => format!("rt.expected({words}, {value})"),
        };
        let exit = vec![format!("{} {fault};", host.exit)];
        Printed::Statements(match &check.test {
            Test::Types(Types::NONE) if host.exit == "return" => exit,
            _ if check.is_limit => when(&format!("{is_refused} && {} !== \"newer\"", host.reading), exit),
            _ => when(&is_refused, exit),
        })
    }

    fn past(&mut self, value: &str, bound: &Bound, operator: &str) -> String {
        format!(
            "rt.compare({value}, {}) {operator}{} 0",
            self.number(bound.limit),
            if bound.exclusive { "=" } else { "" }
        )
    }

    fn number(&mut self, number: Decimal) -> String {
        match code::is_plain_number(number) {
            true => code::number(number),
            false => self.helper("limit", |name| vec![format!("const {name} = {};", code::number(number))]),
        }
    }

    pub fn pattern(&mut self, pattern: &Pattern) -> String {
        let spelt = Some(plan::spell(pattern, &DIALECT)).filter(|spelt| !spelt.is_empty());
        self.helper("pattern", |name| vec![format!("const {name} = /{}/u;", spelt.as_deref().unwrap_or("(?:)"))])
    }

    /// The name of a set of these values.
    pub fn listed(&mut self, values: Vec<String>) -> String {
        self.helper("listed", |name| code::list(&format!("const {name} = new rt.Listed(["), values.clone(), "]);"))
    }
}

/// Runs `body` only for values of the types `wanted`, unless all values here have those.
pub fn only_for(wanted: Types, known: Types, value: &str, body: Lines) -> Lines {
    if wanted.contains(known) { body } else { when(&has_type(wanted, value), body) }
}

fn type_tests(types: Types, value: &str) -> Vec<(String, String)> {
    let call = |function: &str| (format!("{function}({value})"), format!("!{function}({value})"));
    let is = |left: String, right: &str| (format!("{left} === {right}"), format!("{left} !== {right}"));
    let tests = types.names().into_iter().map(|name| match name {
        "object" => call("rt.isObject"),
        "array" => call("Array.isArray"),
        "number" => call("rt.isNumber"),
        "integer" => call("rt.isInteger"),
        "null" => is(value.to_owned(), "null"),
        _ => is(format!("typeof {value}"), &string(name)),
    });
    tests.collect()
}

/// Tests with `||` between them.
pub fn has_type(types: Types, value: &str) -> String {
    let tests: Vec<String> = type_tests(types, value).into_iter().map(|(test, _)| test).collect();
    if tests.is_empty() { format!("{value} === undefined") } else { tests.join(" || ") }
}

/// Tests with `&&` between them.
pub fn lacks_type(types: Types, value: &str) -> String {
    let tests: Vec<String> = type_tests(types, value).into_iter().map(|(_, test)| test).collect();
    if tests.is_empty() { format!("{value} !== undefined") } else { tests.join(" && ") }
}
