//! The statements that check one parsed value and give its typed form.

use evolvent_registry::interface::{Rules, Ty, Use, portable, scalar_of};
use evolvent_schema::shape::Integer;
use evolvent_schema::{Format, Types};

use super::checks::{is_not_of, past_bound};
use super::code::Code;
use super::literal::{self, string};
use super::module::Module;
use crate::plan::{Check, Test};

/// Where a value comes from and goes to.
#[derive(Clone)]
pub struct Place {
    /// The variable that holds it.
    source: &'static str,
    /// The expression for the number of arrays and objects around it.
    depth: &'static str,
    /// What it is assigned to. With `None` it is returned.
    target: Option<String>,
    /// The named scalar that it becomes.
    newtype: Option<String>,
    /// What the functions for its parts are named after.
    pub hint: String,
}

impl Place {
    /// The argument of a reading function, which returns it.
    pub fn result(hint: String) -> Place {
        Place { source: "data", depth: "depth", target: None, newtype: None, hint }
    }

    /// A member or an item, which goes into a field.
    pub fn field(class_hint: &str, field: &str) -> Place {
        let (target, hint) = (Some(format!("self.{field}")), format!("{class_hint}_{field}"));
        Place { source: "value", depth: "depth + 1", target, newtype: None, hint }
    }

    /// The whole payload, which goes into the field `value`.
    pub fn wrapped(hint: String) -> Place {
        Place { target: Some("self.value".into()), ..Place::result(hint) }
    }

    fn store(&self, expression: &str) -> String {
        let expression = self.newtype.as_ref().map_or(expression.to_owned(), |name| format!("{name}({expression})"));
        self.target.as_ref().map_or(format!("return {expression}"), |target| format!("{target} = {expression}"))
    }

    /// Stores the expression, and only then runs the checks.
    fn store_before(&self, expression: &str, checks: Code) -> Code {
        let is_kept = self.target.is_none() && !checks.is_empty();
        let mut code = Code::of(if is_kept { format!("result = {expression}") } else { self.store(expression) });
        code.append(checks);
        if is_kept {
            code.line("return result");
        }
        code
    }
}

/// Refuses a value that is not of this one type.
pub fn require_type(value: &str, types: Types) -> Code {
    let mut code = Code::default();
    code.when(is_not_of(value, types), format!("raise rt.mismatch(\"{types}\", {value})"));
    code
}

impl Module<'_> {
    pub fn read(&mut self, value: &Use, place: &Place) -> Code {
        if let (Some(scalar), Ty::Named(index)) = (scalar_of(self.defs, value), &value.ty) {
            let newtype = Some(portable::type_name(&self.defs[*index]).to_owned());
            return self.read(&scalar, &Place { newtype, ..place.clone() });
        }
        let Place { source, depth, .. } = *place;
        let mut checks = self.plan.checks(value);
        let (mut code, known, result) = match &value.ty {
            Ty::Never => return Code::of(format!("raise rt.expected(\"false\", \"no value\", {source})")),
            Ty::Null => (require_type(source, Types::NULL), Types::NONE, "None".into()),
            Ty::Boolean => (require_type(source, Types::BOOLEAN), Types::BOOLEAN, source.into()),
            Ty::Text => (require_type(source, Types::STRING), Types::STRING, source.into()),
            Ty::Integer(integer) => (self.read_integer(*integer, &checks, source), Types::NONE, source.into()),
            Ty::Float => (self.read_float(&checks, source), Types::NONE, source.into()),
            Ty::Uuid | Ty::Timestamp => {
                // Each of the two functions checks the type and the format.
                checks.pop_if(|check| matches!((&check.test, &value.ty), (Test::Format(Format::Uuid), Ty::Uuid)));
                let code = if checks.is_empty() { Code::default() } else { require_type(source, Types::STRING) };
                let function = if matches!(value.ty, Ty::Uuid) { "uuid" } else { "timestamp" };
                (code, Types::STRING, format!("rt.{function}({source})"))
            }
            Ty::Named(index) => {
                (Code::default(), Types::NONE, format!("{}({source}, reading, {depth})", self.named_reader(*index)))
            }
            Ty::Nullable(inner) => {
                let mut code = Code::default();
                code.when(format!("{source} is None"), place.store("None"));
                let inner = self.read(inner, place);
                if place.target.is_some() {
                    code.block("else", inner)
                } else {
                    code.append(inner)
                }
                return code;
            }
            Ty::Any | Ty::Foreign(_) => {
                let checks = self.checks(&checks, source, Types::ANY);
                return place.store_before(&format!("rt.raw({source}, reading, {depth})"), checks);
            }
            Ty::List(inner) => {
                let item = self.reader(inner, &format!("{}_item", place.hint));
                let checks = self.checks(&checks, source, Types::ARRAY);
                return place.store_before(&format!("rt.items({source}, {item}, reading, {depth})"), checks);
            }
            Ty::Map(inner) => {
                let entry = self.reader(inner, &format!("{}_entry", place.hint));
                let (closed, checks) = (self.closed(&value.rules), self.checks(&checks, source, Types::OBJECT));
                return place.store_before(&format!("rt.members({source}, {entry}, reading, {depth}{closed})"), checks);
            }
        };
        code.append(self.checks(&checks, source, known));
        code.line(place.store(&result));
        code
    }

    /// A function that reads the value. It is defined here, under a name like `hint`, unless there is one already.
    pub fn reader(&mut self, value: &Use, hint: &str) -> String {
        match value.ty {
            Ty::Named(index) if !self.defs[index].is_named_scalar => self.named_reader(index),
            Ty::Any if self.plan.checks(value).is_empty() => "rt.raw".into(),
            _ => {
                let name = self.claim(hint);
                let body = self.read(value, &Place::result(name.clone()));
                self.add_reader(&name, "Any", body);
                name
            }
        }
    }

    /// The last arguments of `rt.members`, for an object that forbids undeclared members.
    pub fn closed(&mut self, rules: &Rules) -> String {
        let Some((rule, patterns)) = &rules.closed else { return String::new() };
        match Vec::from_iter(patterns.iter().map(|pattern| self.pattern(pattern))) {
            patterns if patterns.is_empty() => format!(", closed={}", string(rule)),
            patterns => format!(", closed={}, patterns={}", string(rule), literal::tuple(patterns)),
        }
    }

    /// The checks see the number as it was written, and then it is rounded.
    fn read_float(&mut self, checks: &[Check], value: &str) -> Code {
        let mut thorough = Code::of(format!("rt.check_number({value})"));
        thorough.append(self.checks(checks, value, Types::NUMBER));
        thorough.line(format!("{value} = float({value})"));
        let mut doubts = vec![format!("type({value}) is not float")];
        for check in checks {
            let Some(fault) = past_bound(&check.test, value) else { return thorough };
            doubts.push(fault);
        }
        let mut code = Code::default();
        code.block(format!("if {}", doubts.join(" or ")), thorough);
        code
    }

    /// Where the checks are only bounds, one comparison proves most values valid and the checks run for the rest.
    fn read_integer(&mut self, integer: Integer, checks: &[Check], value: &str) -> Code {
        let width = format!("\"{}{}\"", if integer.signed { 'i' } else { 'u' }, integer.bits);
        let bits = integer.bits - u8::from(integer.signed);
        let (floor, ceiling) =
            (if integer.signed { format!("-(2**{bits})") } else { "0".into() }, format!("< 2**{bits}"));
        let mut thorough = Code::of(format!("{value} = rt.integer({value}, {width})"));
        thorough.append(self.checks(checks, value, Types::NUMBER));
        thorough.when(format!("not {floor} <= {value} {ceiling}"), format!("raise rt.past_range({value}, {width})"));
        let (widest, (mut least, mut most)) = (integer.ends(), integer.ends());
        for check in checks {
            match check.test {
                Test::Minimum(it) if let (Some(end), false) = (it.limit.to_i128(), it.exclusive) => {
                    least = least.max(end)
                }
                Test::Maximum(it) if let (Some(end), false) = (it.limit.to_i128(), it.exclusive) => {
                    most = most.min(end)
                }
                _ => return thorough,
            }
        }
        let floor = if least == widest.0 { floor } else { least.to_string() };
        let ceiling = if most == widest.1 { ceiling } else { format!("<= {most}") };
        let mut code = Code::default();
        code.block(format!("if type({value}) is not int or not {floor} <= {value} {ceiling}"), thorough);
        code
    }
}
