//! Finds a row's value in the interface, which decides its types, its listed values and its required members.

use std::collections::{HashMap, HashSet};

use evolvent_registry::interface::{Body, Def, Interface, Slot, Ty, Use};
use evolvent_schema::{Literal, NodeId, Types, normal_text};

/// One value of an interface.
#[derive(Clone, Copy)]
pub(super) struct Typed<'r> {
    interface: &'r Interface,
    value: &'r Use,
    /// The member that has this value, if it is one.
    pub member: Option<&'r Slot>,
}

impl<'r> Typed<'r> {
    pub fn payload(interface: &'r Interface) -> Typed<'r> {
        Typed { interface, value: &interface.payload, member: None }
    }

    fn at(self, value: &'r Use) -> Typed<'r> {
        Typed { value, member: None, ..self }
    }

    pub fn types(self) -> Types {
        self.value.rules.types
    }

    /// The type inside any wrapper and option.
    fn bare(self) -> &'r Use {
        let value = self.interface.unwrapped(self.value);
        if let Ty::Nullable(inner) = &value.ty { self.interface.unwrapped(inner) } else { value }
    }

    fn def(self) -> Option<&'r Def> {
        self.interface.def_of(self.bare())
    }

    /// The variants, if it is a union.
    fn variants(self) -> impl Iterator<Item = Typed<'r>> {
        let union = self.def().filter(|def| matches!(def.body, Body::Tagged { .. } | Body::Union));
        union.into_iter().flat_map(|def| &def.slots).map(move |slot| self.at(&slot.value))
    }

    /// The one variant that has these types, or else the value itself.
    fn within(self, types: Types) -> Typed<'r> {
        let mut fitting = self.variants().filter(|variant| variant.types().intersects(types));
        fitting.next().filter(|_| fitting.next().is_none()).unwrap_or(self)
    }

    /// The members, if its objects are all of one record type.
    pub fn members(self) -> HashMap<&'r str, Typed<'r>> {
        let record = self.within(Types::OBJECT).def().filter(|def| matches!(def.body, Body::Record { .. }));
        let slots = record.into_iter().flat_map(|def| &def.slots);
        slots.map(|slot| (slot.key.as_str(), Typed { member: Some(slot), ..self.at(&slot.value) })).collect()
    }

    /// Whether each of its objects has this member, in whichever variant.
    pub fn requires(self, name: &str) -> bool {
        let Some(def) = self.def() else { return false };
        match &def.body {
            Body::Record { tag: Some((tag, _)), .. } | Body::Tagged { tag, .. } if tag == name => true,
            _ if def.outer_tags.iter().any(|(tag, _)| tag == name) => true,
            Body::Record { .. } => def.slot(name).is_some_and(|slot| slot.is_required),
            _ => {
                let mut objects = self.variants().filter(|it| it.types().intersects(Types::OBJECT)).peekable();
                objects.peek().is_some() && objects.all(|variant| variant.requires(name))
            }
        }
    }

    /// The item of a tuple at `position`. For `None`, the items of a list or the further items of a tuple.
    pub fn item(self, position: Option<usize>) -> Option<Typed<'r>> {
        let array = self.within(Types::ARRAY);
        let tuple = array.def().filter(|def| matches!(def.body, Body::Tuple));
        Some(self.at(match (&array.bare().ty, position) {
            (Ty::List(item), None) => item,
            (_, None) => tuple?.rest.as_ref()?,
            (_, Some(position)) => &tuple?.slots.get(position)?.value,
        }))
    }

    /// The values of a map.
    pub fn entries(self) -> Option<Typed<'r>> {
        if let Ty::Map(values) = &self.within(Types::OBJECT).bare().ty { Some(self.at(values)) } else { None }
    }

    /// The variant that each schema belongs to, at any depth of unions. `None` for a schema of several variants.
    pub fn variants_by_schema(self) -> HashMap<NodeId, Option<Typed<'r>>> {
        let mut found = HashMap::new();
        let mut level = vec![self];
        while !level.is_empty() {
            level = level.into_iter().flat_map(Typed::variants).collect();
            // Unions can share a union as a variant, and so reach its variants in many ways.
            let mut seen = HashSet::new();
            level.retain(|variant| seen.insert(std::ptr::from_ref(variant.value)));
            let mut nearest: HashMap<NodeId, Option<Typed<'r>>> = HashMap::new();
            for &variant in &level {
                for &schema in variant.value.schemas.iter().filter(|schema| !found.contains_key(*schema)) {
                    // A branch with several tags is several variants of one type.
                    let named = variant.value.named();
                    let is_same = |other: &Typed<'_>| named.is_some() && other.value.named() == named;
                    nearest.entry(schema).and_modify(|other| *other = other.filter(is_same)).or_insert(Some(variant));
                }
            }
            found.extend(nearest);
        }
        found
    }

    /// A test for whether a value is one of those listed, if it is an enum. `null` is never among them.
    pub fn listed(self) -> Option<impl Fn(&Literal) -> bool> {
        let def = self.def().filter(|def| matches!(def.body, Body::StringEnum | Body::ValueEnum))?;
        let slots = def.slots_by_key();
        Some(move |value: &Literal| match def.body {
            Body::StringEnum => value.as_str().is_some_and(|text| slots.contains_key(text)),
            _ => slots.contains_key(normal_text(value).as_str()),
        })
    }
}
