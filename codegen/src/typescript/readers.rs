//! The function that reads each named type.

use evolvent_registry::interface::{Body, Def, portable};
use evolvent_schema::{Decimal, Types};

use super::code::{self, Lines, function, string, strings, switch, when};
use super::module::Module;
use super::values::{Place, Walk, reader};
use crate::plan::{Test, listed_words};

impl Module<'_> {
    pub fn reader(&mut self, def: &Def) -> Lines {
        let export = if self.event.is_none() { "export " } else { "" };
        let (head, name) = (format!("{export}function {}", self.reader_name(def)), portable::type_name(def));
        let body = match &def.body {
            Body::Record { .. } => self.read_record(def),
            Body::Tuple => self.read_tuple(def),
            Body::Newtype => self.read(&def.slots[0].value, &Place::parameter()),
            Body::StringEnum | Body::ValueEnum => self.read_enum(def),
            Body::Union => self.read_union(def),
            Body::Tagged { tag, common } => {
                let body = self.read_tagged(def, tag, common);
                return function(&head, &[("value", "unknown"), ("at", "rt.Reader")], name, body);
            }
        };
        reader(&head, name, body)
    }

    fn read_record(&mut self, def: &Def) -> Lines {
        let Body::Record { tag, dependencies, .. } = &def.body else { return Lines::new() };
        let place = Place::parameter();
        // The unions around the record have read its tags.
        let tags = def.outer_tags.iter().map(|(name, _)| name).chain(tag.iter().map(|(name, _)| name));
        let mut cases: Vec<(String, Lines)> = tags.map(|name| (string(name), Lines::new())).collect();
        for slot in &def.slots {
            let mut body = self.read(&slot.value, &place.member());
            body.extend(self.newer_id(def, slot).map(|id| format!("at.noteNewer({});", string(&id))));
            body.extend(slot.is_required.then(|| "required++;".to_owned()));
            cases.push((string(&slot.key), body));
        }
        let each = switch("key", cases, self.undeclared(&def.rules, def.rest.as_ref(), &place));
        let mut walk = Walk { each, ..Walk::default() };
        let required: Vec<&String> = def.slots.iter().filter(|slot| slot.is_required).map(|slot| &slot.key).collect();
        if !required.is_empty() {
            walk.before.push("let required = 0;".into());
            let refuse = format!("throw rt.missing(object, {});", strings(&required));
            walk.after = when(&format!("required < {}", required.len()), vec![refuse]);
        }
        let depend = |(trigger, name): &(String, String)| {
            format!("rt.expectDependent(object, {}, {});", string(trigger), string(name))
        };
        walk.after.extend(dependencies.iter().map(depend));
        let checks = self.plan.own_checks(def);
        self.object(&place, &checks, walk)
    }

    fn read_tuple(&mut self, def: &Def) -> Lines {
        let place = Place::parameter();
        let cases = def.slots.iter().map(|slot| (slot.key.clone(), self.read(&slot.value, &place.item()))).collect();
        let each = switch("index", cases, self.read_rest(def.rest.as_ref(), &place.item()));
        let required = def.slots.iter().filter(|slot| slot.is_required).count();
        let refuse = format!("throw rt.miscount(\"minItems\", \"at least {required} items\", items.length);");
        let after = when(&format!("items.length < {required}"), Vec::from_iter((required > 0).then_some(refuse)));
        let mut checks = self.plan.own_checks(def);
        checks.retain(|check| !matches!(check.test, Test::MinItems(least) if least <= required as u64));
        self.array(&place, &checks, Walk { each, after, ..Walk::default() })
    }

    fn read_enum(&mut self, def: &Def) -> Lines {
        let (first, types, values) = match def.body {
            Body::StringEnum => {
                ("at.expectString(value);", Types::STRING, def.slots.iter().map(|slot| string(&slot.key)).collect())
            }
            _ => {
                ("result = at.json(value);", Types::ANY, def.slots.iter().map(|slot| listed_value(&slot.key)).collect())
            }
        };
        let (checks, listed) = (self.plan.own_checks(def), self.listed(values));
        let refuse = format!("throw rt.expected(\"enum\", {}, value);", string(&listed_words(def)));
        let is_unlisted = format!("at.reading === \"strict\" && !{listed}.has(value)");
        [vec![first.to_owned()], self.reader_checks(&checks, "value", types), when(&is_unlisted, vec![refuse])].concat()
    }
}

/// The expression for a value that is given as its normal JSON text.
pub fn listed_value(json: &str) -> String {
    match (Decimal::parse(json), serde_json::from_str(json)) {
        (Some(number), _) => code::number(number),
        (_, Ok(serde_json::Value::String(text))) => string(&text),
        _ if json.starts_with(['[', '{']) => format!("rt.parseExact({})", string(json)),
        _ => json.to_owned(),
    }
}
