//! Prints a check of the plan as an `if` that raises.

use evolvent_schema::Types;

use super::code::Code;
use super::literal::{self, number, string};
use super::module::Module;
use crate::plan::{Check, Test};

/// The condition that a parsed value has one of the types, which are all of one kind.
pub fn is_of(value: &str, types: Types) -> String {
    match types {
        Types::NULL => format!("{value} is None"),
        Types::BOOLEAN => format!("type({value}) is bool"),
        Types::STRING => format!("type({value}) is str"),
        Types::ARRAY => format!("type({value}) is list"),
        Types::OBJECT => format!("type({value}) is dict"),
        Types::NUMBER => format!("type({value}) in rt.NUMBERS"),
        _ => {
            format!("rt.has_type({})", literal::list([value.to_owned()].into_iter().chain(literal::type_names(types))))
        }
    }
}

pub fn is_not_of(value: &str, types: Types) -> String {
    match is_of(value, types) {
        call if call.starts_with("rt.") => format!("not {call}"),
        comparison => comparison.replace(" is ", " is not ").replace(" in ", " not in "),
    }
}

/// The condition that a number is past a bound. `None` for any other test.
pub fn past_bound(test: &Test, value: &str) -> Option<String> {
    let (sign, bound) = match test {
        Test::Minimum(bound) => ('<', bound),
        Test::Maximum(bound) => ('>', bound),
        _ => return None,
    };
    Some(format!("{value} {sign}{} {}", if bound.exclusive { "=" } else { "" }, number(bound.limit)))
}

impl Module<'_> {
    /// The checks on the variable `value`, which is known to have one of the types `known`.
    pub fn checks(&mut self, checks: &[Check], value: &str, known: Types) -> Code {
        let mut code = Code::default();
        for check in checks.iter().filter(|check| check.applies_to().intersects(known)) {
            let (fault, statement) = self.check(check, value);
            let guard = (!check.applies_to().contains(known)).then(|| is_of(value, check.applies_to()));
            let is_enforced = check.is_limit.then(|| "reading != rt.NEWER".to_owned());
            match Vec::from_iter([guard, fault, is_enforced].into_iter().flatten()).join(" and ") {
                condition if condition.is_empty() => code.line(statement),
                condition => code.when(condition, statement),
            }
        }
        code
    }

    /// The condition under which a value is at fault, and what to do then. Some statements decide for themselves.
    fn check(&mut self, check: &Check, value: &str) -> (Option<String>, String) {
        let refusal = |function: &str, found: &str| {
            format!("raise rt.{function}({}, {}, {found})", string(check.rule), string(&check.expected))
        };
        let length = format!("len({value})");
        let counted = |function, sign, limit| (Some(format!("{length} {sign} {limit}")), refusal(function, &length));
        let fault = match &check.test {
            Test::Types(Types::NONE) => return (None, refusal("expected", value)),
            Test::Types(types) => is_not_of(value, *types),
            Test::Minimum(_) | Test::Maximum(_) => return (past_bound(&check.test, value), refusal("expected", value)),
            Test::MultipleOf(step) => format!("not rt.is_multiple({value}, {})", number(*step)),
            Test::Pattern(pattern) => format!("not {}({value})", self.pattern(pattern)),
            Test::Format(format) => format!("not rt.is_{}({value})", format.name().replace('-', "_")),
            // A string's length may be sensitive, and so is quoted as a value is.
            Test::MinLength(min) => return counted("expected", '<', min),
            Test::MaxLength(max) => return counted("expected", '>', max),
            Test::MinItems(min) | Test::MinProperties(min) => return counted("miscount", '<', min),
            Test::MaxItems(max) | Test::MaxProperties(max) => return counted("miscount", '>', max),
            Test::UniqueItems => return (None, format!("rt.check_unique({value})")),
            Test::Schema(id) => return (None, format!("{}({value}, reading)", super::schemas::name(*id))),
        };
        (Some(fault), refusal("expected", value))
    }
}
