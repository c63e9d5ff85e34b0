//! Turns the published versions and their interfaces into what the lock stores.

use std::collections::HashSet;
use std::sync::Arc;

use evolvent_schema::{Constraint, Model, Place, Types, normal_text};

use super::definition::{CHECKS, DEFAULTS, Definition, MEMBERS, ORIGIN, REST, WHOLE, escape};
use super::digest::type_digest;
use super::entries::{Format, Lock, Published, pinned_names};
use super::portable::portable_definitions;
use crate::contents::Contents;
use crate::interface::{Body, Case, Def, Interface, Key, Rules, Scope, Slot, Ty, Use, rust};
use crate::parallel::in_batches;
use crate::{Contract, Edition, Language, Settings, Status};

impl Contents {
    /// Whether the version was published before the settings listed this language.
    pub fn predates(&self, contract: &Contract, language: Language) -> bool {
        self.lock.get(contract).is_some_and(|it| !it.records(language) || it.predates.contains(&language))
    }

    /// A lock that records every version that is not a draft.
    pub fn to_lock(&self, scope: Scope<'_>) -> Lock {
        let versions = in_batches(&self.events, &|events| {
            let contracts = events.iter().flat_map(|event| event.versions()).filter(|it| it.status != Status::Draft);
            contracts.map(|it| ((it.id.clone(), it.version.clone()), self.published(scope, it))).collect()
        });
        let types = self.types.iter().map(|it| (it.path.clone(), type_digest(scope.sources, it, Format::Two)));
        Lock {
            namespace: self.settings.namespace.clone(),
            standards: self.settings.standards.clone(),
            versions: versions.into_iter().collect(),
            types: types.collect(),
            unversioned_types: self.types.iter().filter(|it| it.has_plain_at()).map(|it| it.path.clone()).collect(),
            ..Lock::default()
        }
    }

    fn published(&self, scope: Scope<'_>, contract: &Contract) -> Published {
        let keys = Key::ALL.iter().filter_map(|key| Some((key.name().to_owned(), key.locked(contract)?.to_owned())));
        let mut published = Published {
            status: contract.status,
            digest: String::new(),
            names: pinned_names(contract),
            keys: keys.collect(),
            channels: contract.channels.clone(),
            definitions: Vec::new(),
            edition: scope.edition,
            portable: Vec::new(),
            predates: self.settings.portable_languages().filter(|it| self.predates(contract, *it)).collect(),
            is_from_format_1: self.lock.get(contract).is_some_and(|it| it.is_from_format_1),
            format_1_digest: None,
            skips: contract.skipped.clone(),
            place: Place::default(),
        };
        if contract.is_sound {
            let types = definitions(scope.model, &self.settings, contract, self.interface(scope, contract));
            published.definitions = types.into_iter().map(Arc::new).collect();
            if self.settings.portable_languages().next().is_some() {
                let interface = self.interface(self.scope_in(Edition::Portable, scope.model, scope.sources), contract);
                let types = portable_definitions(scope.model, &self.settings, contract, interface);
                published.portable = types.into_iter().map(Arc::new).collect();
            }
            published.digest = contract.digest(scope.model, Format::Two);
        }
        published
    }
}

/// One definition for each of the interface's types, in the same order.
pub(crate) fn definitions(
    model: &Model,
    settings: &Settings,
    contract: &Contract,
    interface: &Interface,
) -> Vec<Definition> {
    let mut definitions = neutral_definitions(model, interface);
    if settings.lists(Language::Rust) {
        for (index, (definition, def)) in definitions.iter_mut().zip(&interface.defs).enumerate() {
            let module = (index == 0).then(|| ("module", rust::module_name(settings, &contract.id)));
            let facts = module.into_iter().chain(rust_facts(def)).filter(|(_, value)| !value.is_empty());
            definition.add(Language::Rust.name(), facts.map(|(key, value)| (key.to_owned(), value)));
        }
    }
    definitions
}

/// The definitions without the facts of any language.
pub(super) fn neutral_definitions(model: &Model, interface: &Interface) -> Vec<Definition> {
    let mut taken = HashSet::new();
    let label = |def: &Def| {
        let wanted = def.hint.own.as_deref().filter(|_| !taken.is_empty()).unwrap_or(&def.hint.role);
        Case::Pascal.claim(&mut taken, &[if wanted.is_empty() { "Payload" } else { wanted }.to_owned()])
    };
    let recorder = Recorder { model, labels: interface.defs.iter().map(label).collect() };
    interface.defs.iter().enumerate().map(|(index, def)| recorder.neutral(index, def)).collect()
}

/// The fact that says where a type is defined.
pub(super) fn home(is_shared: bool) -> (&'static str, String) {
    ("home", if is_shared { "the module of shared types" } else { "the event's module" }.to_owned())
}

fn rust_facts(def: &Def) -> [(&'static str, String); 4] {
    let member =
        |slot: &Slot| if slot.rust.is_boxed { format!("Box({})", slot.rust.name) } else { slot.rust.name.clone() };
    let arguments = def.rust.arguments.iter().map(|&position| def.slots[position].rust.name.as_str());
    [
        ("name", def.rust.names.join(" ")),
        (MEMBERS, def.slots.iter().map(member).collect::<Vec<_>>().join(" ").trim().to_owned()),
        ("arguments", arguments.collect::<Vec<_>>().join(" ")),
        home(def.rust.is_shared),
    ]
}

struct Recorder<'m> {
    model: &'m Model,
    labels: Vec<String>,
}

impl Recorder<'_> {
    fn neutral(&self, index: usize, def: &Def) -> Definition {
        let mut definition = Definition { label: self.labels[index].clone(), kind: kind(def), ..Definition::default() };
        let keyed = || def.slots.iter().map(|slot| (escape(&slot.key), slot));
        let rest = || def.rest.iter().map(|rest| (REST.to_owned(), rest));
        let members = keyed().map(|(key, slot)| match def.body {
            Body::StringEnum | Body::ValueEnum => (key, String::new()),
            _ => (key, format!("{}{}", if slot.is_required { "" } else { "optional " }, self.ty(&slot.value))),
        });
        definition.add(MEMBERS, members.chain(rest().map(|(key, rest)| (key, self.ty(rest)))));
        let defaults = def.slots.iter().filter_map(|slot| Some((slot.default.as_ref()?, slot)));
        definition.add(DEFAULTS, defaults.map(|(default, slot)| (escape(&slot.key), normal_text(default))));
        let values = keyed().map(|(key, slot)| (key, &slot.value)).chain(rest());
        let checks = values.map(|(key, value)| (key, self.checks(value)));
        let checks = checks.chain([(WHOLE.to_owned(), self.own_checks(def))]);
        definition.add(CHECKS, checks.filter(|(_, text)| !text.is_empty()));
        definition.add(ORIGIN, def.scalar_file.clone().map(|file| (WHOLE.to_owned(), file)));
        definition
    }

    fn ty(&self, value: &Use) -> String {
        match &value.ty {
            Ty::Never => "never".to_owned(),
            Ty::Any | Ty::Foreign(_) => "any".to_owned(),
            Ty::Null => "null".to_owned(),
            Ty::Boolean => "boolean".to_owned(),
            Ty::Integer(integer) => integer.to_string(),
            Ty::Float => "f64".to_owned(),
            Ty::Text => "string".to_owned(),
            Ty::Uuid => "uuid".to_owned(),
            Ty::Timestamp => "timestamp".to_owned(),
            Ty::Nullable(inner) => format!("nullable {}", self.ty(inner)),
            Ty::List(inner) => format!("list of {}", self.ty(inner)),
            Ty::Map(inner) => format!("map of {}", self.ty(inner)),
            Ty::Named(index) => format!("<{}>", self.labels[*index]),
        }
    }

    fn checks(&self, value: &Use) -> String {
        let mut checks = self.rules(&value.rules, false);
        match &value.ty {
            Ty::Nullable(inner) => return self.checks(inner),
            Ty::List(inner) | Ty::Map(inner) => {
                checks.extend(Some(self.checks(inner)).filter(|it| !it.is_empty()).map(|it| format!("each ({it})")));
            }
            Ty::Any if value.rules.types != Types::ANY => checks.push(format!("type {}", value.rules.types)),
            _ => {}
        }
        checks.join(", ")
    }

    fn own_checks(&self, def: &Def) -> String {
        let mut checks = self.rules(&def.rules, matches!(def.body, Body::Union));
        if let Body::Record { dependencies, .. } = &def.body {
            checks.extend(dependencies.iter().map(|(first, second)| format!("{first:?} requires {second:?}")));
        }
        checks.sort();
        checks.join(", ")
    }

    /// The checks in an order that does not depend on the file's.
    fn rules(&self, rules: &Rules, is_union: bool) -> Vec<String> {
        use Constraint as C;
        let evaluated = rules.evaluated.iter().flat_map(|&node| self.model[node].constraints());
        let evaluated = evaluated.filter(|constraint| match constraint {
            C::AnyOf(_) | C::OneOf(_) => !is_union,
            C::Members(members) => !members.patterns.is_empty(),
            _ => !constraint.children().is_empty() && !matches!(constraint, C::Ref(_) | C::AllOf(_) | C::Items { .. }),
        });
        let simple = rules.keywords.iter().map(|keyword| &keyword.constraint);
        let mut checks: Vec<String> = simple.chain(evaluated).map(|it| self.model.keyword_text(it)).collect();
        let patterns = rules.closed.iter().flat_map(|(_, patterns)| patterns);
        checks.extend(patterns.map(|pattern| format!("names {:?}", pattern.source())));
        checks.sort();
        checks
    }
}

fn kind(def: &Def) -> String {
    match &def.body {
        Body::Record { is_open: true, .. } => "an open object".to_owned(),
        Body::Record { .. } if def.rest.is_none() => "a closed object".to_owned(),
        Body::Record { .. } => "an object".to_owned(),
        Body::Tuple => "a tuple".to_owned(),
        Body::Newtype if def.is_named_scalar => "a newtype".to_owned(),
        Body::Newtype => "a wrapper".to_owned(),
        Body::StringEnum => "an enum of strings".to_owned(),
        Body::ValueEnum => "an enum of values".to_owned(),
        Body::Tagged { tag, .. } => format!("a union on `{tag}`"),
        Body::Union => "a union".to_owned(),
    }
}
