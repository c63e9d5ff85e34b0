//! The checks that need no subschema, with the rule and the words of each refusal.

use evolvent_registry::interface::{Body, Def, Rules, Ty, Use};
use evolvent_schema::shape::Integer;
use evolvent_schema::{Bound, Constraint, Decimal, Format, Measure, Pattern, Types, one_of};

use super::{Plan, SchemaId};

/// One check on a value. A test of one JSON type passes values of the other types.
#[derive(Clone, Debug)]
pub struct Check {
    pub test: Test,
    pub rule: &'static str,
    /// The message is `expected {expected}, found {found}`. A length or a count finds that number, and any other test
    /// an excerpt of the value. Empty for `UniqueItems` and `Schema`, which have their own words.
    pub expected: String,
    /// Whether a newer minor may have relaxed it, so that the newer reading skips it.
    pub is_limit: bool,
}

#[derive(Clone, Debug)]
pub enum Test {
    /// The value has one of these types. Numbers are `NUMBER` or `INTEGER`, since parsers do not tell `1.0` from `1`.
    Types(Types),
    Minimum(Bound),
    Maximum(Bound),
    MultipleOf(Decimal),
    MinLength(u64),
    MaxLength(u64),
    Pattern(Pattern),
    Format(Format),
    MinItems(u64),
    MaxItems(u64),
    UniqueItems,
    MinProperties(u64),
    MaxProperties(u64),
    /// The schema accepts the value in the current reading.
    Schema(SchemaId),
}

impl Check {
    /// `None` for a keyword that has subschemas or names, or that every value passes.
    pub(super) fn of(constraint: &Constraint) -> Option<Check> {
        use Constraint as C;
        let counted = |test, measure: Measure<'_>| Some((test, measure_words(constraint, measure)));
        let plain = |test| counted(test, Measure::Other);
        let (test, expected) = match constraint {
            C::MinLength(0) | C::MinItems(0) | C::MinProperties(0) | C::Type(Types::ANY) => None,
            C::Never => plain(Test::Types(Types::NONE)),
            C::Type(types) => plain(Test::Types(without_spelling(*types))),
            C::Minimum(bound) => plain(Test::Minimum(*bound)),
            C::Maximum(bound) => plain(Test::Maximum(*bound)),
            C::MultipleOf(step) => plain(Test::MultipleOf(*step)),
            C::Pattern(pattern) => plain(Test::Pattern(pattern.clone())),
            C::Format(format) => plain(Test::Format(*format)),
            C::MinLength(min) => counted(Test::MinLength(*min), Measure::Text("")),
            C::MaxLength(max) => counted(Test::MaxLength(*max), Measure::Text("")),
            C::MinItems(min) => counted(Test::MinItems(*min), Measure::Items(0)),
            C::MaxItems(max) => counted(Test::MaxItems(*max), Measure::Items(0)),
            C::MinProperties(min) => counted(Test::MinProperties(*min), Measure::Members(0)),
            C::MaxProperties(max) => counted(Test::MaxProperties(*max), Measure::Members(0)),
            C::UniqueItems => Some((Test::UniqueItems, String::new())),
            _ => None,
        }?;
        Some(Check { test, rule: constraint.keyword(), expected, is_limit: constraint.is_limit() })
    }

    /// The values that the test looks at. All others pass.
    pub fn applies_to(&self) -> Types {
        match self.test {
            Test::Minimum(_) | Test::Maximum(_) | Test::MultipleOf(_) => Types::NUMBER,
            Test::MinLength(_) | Test::MaxLength(_) | Test::Pattern(_) | Test::Format(_) => Types::STRING,
            Test::MinItems(_) | Test::MaxItems(_) | Test::UniqueItems => Types::ARRAY,
            Test::MinProperties(_) | Test::MaxProperties(_) => Types::OBJECT,
            Test::Types(_) | Test::Schema(_) => Types::ANY,
        }
    }
}

impl Plan<'_> {
    /// The checks at one place of use, in order. A list's items, a map's values and a nullable type's inner value have
    /// their own. A `Uuid`'s last check is its format. A `Timestamp`'s format is left to its reader, which comes last.
    pub fn checks(&mut self, value: &Use) -> Vec<Check> {
        match value.ty {
            Ty::Nullable(_) => Vec::new(),
            _ => self.combine(&value.rules, &value.ty),
        }
    }

    /// The checks on a named type itself, which apply wherever it is used.
    pub fn own_checks(&mut self, def: &Def) -> Vec<Check> {
        self.combine(&def.rules, if matches!(def.body, Body::ValueEnum) { &Ty::Any } else { &Ty::Null })
    }

    fn combine(&mut self, rules: &Rules, ty: &Ty) -> Vec<Check> {
        let types = matches!(ty, Ty::Any | Ty::Foreign(_)).then_some(Constraint::Type(rules.types));
        let mut checks = Vec::from_iter(types.as_ref().and_then(Check::of));
        checks.extend(rules.keywords.iter().filter_map(|keyword| match (&keyword.constraint, ty) {
            (Constraint::Format(Format::Uuid), Ty::Uuid) | (Constraint::Format(Format::DateTime), Ty::Timestamp) => {
                None
            }
            (bound @ (Constraint::Minimum(_) | Constraint::Maximum(_)), Ty::Integer(_)) => integer_bound(bound),
            (constraint, _) => Check::of(constraint),
        }));
        for &node in &rules.evaluated {
            let test = Test::Schema(self.schema(node));
            checks.push(Check { test, rule: "", expected: String::new(), is_limit: false });
        }
        checks.extend(matches!(ty, Ty::Uuid).then(|| Check::of(&Constraint::Format(Format::Uuid))).flatten());
        checks
    }
}

/// What an enum or a tagged union expects, as in `one of "a", "b"`.
pub fn listed_words(def: &Def) -> String {
    let mut keys: Vec<&str> = def.slots.iter().map(|slot| slot.key.as_str()).collect();
    if !matches!(def.body, Body::Tagged { .. }) {
        keys.sort_unstable();
    }
    let is_json = matches!(def.body, Body::ValueEnum);
    one_of(keys.into_iter().map(|key| if is_json { key.to_owned() } else { format!("{key:?}") }))
}

/// A bound on an integer is worded by the last integer that it allows.
fn integer_bound(constraint: &Constraint) -> Option<Check> {
    let inclusive = |end: i128| Bound { limit: end.into(), exclusive: false };
    let is_unclamped = |end: i128| (i128::MIN + 2..=i128::MAX - 2).contains(&end);
    let whole = match Integer::range([constraint]) {
        (Some(least), _) if is_unclamped(least) => Constraint::Minimum(inclusive(least)),
        (_, Some(greatest)) if is_unclamped(greatest) => Constraint::Maximum(inclusive(greatest)),
        _ => return Check::of(constraint),
    };
    Check::of(&whole).map(|check| Check { rule: constraint.keyword(), ..check })
}

/// What a constraint expects, cut from the refusal that the table of scalar checks words.
pub(super) fn measure_words(constraint: &Constraint, measure: Measure<'_>) -> String {
    let refusal = constraint.refusal(measure, "");
    let expected = refusal.rsplit_once(", found ").map_or(&*refusal, |(expected, _)| expected);
    expected.strip_prefix("expected ").unwrap_or(expected).to_owned()
}

/// The types with numbers told apart only by their values.
pub(super) fn without_spelling(types: Types) -> Types {
    match types {
        _ if types.intersects(Types::FRACTION) => types | Types::NUMBER,
        _ if types.intersects(Types::INTEGER) => types | Types::INTEGER,
        _ => types,
    }
}
