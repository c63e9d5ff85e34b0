//! Fills in the fields or variants of each kind of type.

use evolvent_schema::shape::{self, EnumValue, Kind, Openness, Parts, Shape};
use evolvent_schema::{Place, Reading, Types, normal_text};

use super::case::Case;
use super::graph::Graph;
use super::labels;
use super::model::{Body, Hint, Rules, Slot, Ty, Use};

fn hint(parent: usize, role: &str, needs_parent: bool) -> Hint {
    Hint { role: Case::Pascal.natural(role), needs_parent, parent, ..Hint::default() }
}

impl<'r> Graph<'r> {
    pub fn fill(&mut self, index: usize, shape: Shape<'r>) {
        self.defs[index].rules = self.rules(&shape);
        let (body, slots) = match shape.kind {
            Kind::Record(record) => self.record(index, record),
            Kind::Tuple(tuple) => (Body::Tuple, self.tuple(index, &tuple)),
            Kind::Enum(values) => self.enumeration(&values, shape.types),
            Kind::Tagged(union) => self.tagged(index, union),
            Kind::Union(variants) => (Body::Union, self.variants(index, &variants)),
            _ => return,
        };
        (self.defs[index].body, self.defs[index].slots) = (body, slots);
    }

    fn record(&mut self, index: usize, record: shape::RecordShape<'r>) -> (Body, Vec<Slot>) {
        let slots: Vec<Slot> = record.members.iter().map(|member| self.field(index, member)).collect();
        if record.others.openness != Openness::Closed {
            self.defs[index].rest = Some(self.value(&record.others.values, hint(index, "extra", true)));
        }
        self.defs[index].outer_tags = record.outer_tags;
        // The union is defined before its variants, and knows their tags.
        let union = &self.defs[self.defs[index].hint.parent];
        let values = union.slots.iter().filter(|slot| slot.value.named() == Some(index)).map(|slot| slot.key.clone());
        (
            Body::Record {
                tag: record.tag.map(|tag| (tag, values.collect())),
                dependencies: record
                    .dependencies
                    .iter()
                    .map(|&(first, second)| (first.into(), second.into()))
                    .collect(),
                is_open: record.others.openness == Openness::Open,
            },
            slots,
        )
    }

    fn field(&mut self, parent: usize, member: &shape::Member<'r>) -> Slot {
        let model = self.model;
        let shape = self.shape(&member.parts);
        let notes = || shape.nodes.iter().map(|&node| model[node].notes());
        let is_valid = |value: &&evolvent_schema::Literal| {
            member.parts.nodes().iter().all(|&node| model.accepts(node, *value, Reading::Strict))
        };
        let default = notes().filter_map(|notes| Some(&notes.default.as_ref()?.0)).find(is_valid);
        let pin = self.pin(member.parts.nodes(), Case::Snake);
        let slot = Slot {
            is_required: member.required.is_some(),
            required_at: member.required,
            is_deprecated: notes().any(|notes| notes.deprecated),
            prose: self.prose(&shape.nodes),
            default: default.filter(|_| member.required.is_none()).cloned(),
            ..Slot::new(
                member.name,
                self.shaped(&member.parts, shape, hint(parent, member.name, false), 0),
                member.place,
            )
        };
        slot.pinned(pin)
    }

    fn tuple(&mut self, index: usize, tuple: &shape::Tuple) -> Vec<Slot> {
        self.defs[index].rest = tuple.rest.as_ref().map(|rest| self.value(rest, hint(index, "rest", true)));
        let items = tuple.items.iter().enumerate().map(|(position, parts)| {
            let value = self.value(parts, hint(index, &format!("item{position}"), true));
            Slot {
                is_required: position < tuple.required,
                prose: self.prose(parts.nodes()),
                ..Slot::new(&position.to_string(), value, self.place_of(index, parts))
            }
        });
        items.collect()
    }

    fn enumeration(&mut self, values: &[EnumValue<'r>], types: Types) -> (Body, Vec<Slot>) {
        let is_strings = types == Types::STRING;
        let slots = values.iter().map(|&EnumValue { value, branch, place }| {
            // A variant is named after the rounded number, so that its name is the same in every release.
            let label = value.as_str().map_or_else(|| normal_text(value.nearest()), str::to_owned);
            let key = if is_strings { label.clone() } else { normal_text(value) };
            let nodes = branch.map(|branch| self.model.conjuncts(branch)).unwrap_or_default();
            let slot = Slot {
                label: if value.is_object() || value.is_array() { Types::of(value).to_string() } else { label },
                prose: self.prose(&nodes),
                ..Slot::new(
                    &key,
                    Use { ty: Ty::Null, is_wide: false, rules: Rules::of_types(types), schemas: Vec::new(), place },
                    place,
                )
            };
            slot.pinned(self.pin(&nodes, Case::Pascal))
        });
        (if is_strings { Body::StringEnum } else { Body::ValueEnum }, slots.collect())
    }

    fn tagged(&mut self, index: usize, union: shape::Tagged) -> (Body, Vec<Slot>) {
        let mut slots = Vec::new();
        for case in &union.cases {
            let role = case.values.iter().min().map_or("", String::as_str);
            let value = self.value(&case.parts, hint(index, role, false));
            let nodes = self.branch_nodes(&case.parts);
            let (pin, prose) = (self.pin(&nodes, Case::Pascal).filter(|_| case.values.len() == 1), self.prose(&nodes));
            let place = self.place_of(index, &case.parts);
            let slot = |tag: &String| Slot { prose: prose.clone(), ..Slot::new(tag, value.clone(), place) };
            slots.extend(case.values.iter().map(|tag| slot(tag).pinned(pin.clone())));
        }
        self.check_embeddable(&union.common);
        self.defs[index].outer_tags = union.outer_tags;
        (Body::Tagged { tag: union.tag, common: union.common }, slots)
    }

    fn variants(&mut self, parent: usize, variants: &[shape::Variant]) -> Vec<Slot> {
        let labels = match self.scope.edition.names_branches_apart() {
            true => labels::telling(self.model, variants, &|node| self.own_name(node)),
            false => vec![None; variants.len()],
        };
        variants.iter().zip(labels).map(|(variant, telling)| self.variant(parent, variant, telling)).collect()
    }

    fn variant(&mut self, parent: usize, variant: &shape::Variant, telling: Option<String>) -> Slot {
        let nodes = if variant.branch.is_some() { self.branch_nodes(&variant.parts) } else { Vec::new() };
        let label = nodes.iter().find_map(|&node| self.own_name(node)).or(telling).unwrap_or_else(|| {
            let words: Vec<&str> = variant.key.split_whitespace().take(3).collect();
            match variant.key.chars().next() {
                None | Some(' ') => format!("{} {}", variant.types, variant.key),
                Some(_) => words.join(" "),
            }
        });
        self.check_embeddable(variant.branch.as_slice());
        let value = self.value(&variant.parts, hint(parent, &label, true));
        let (pin, prose) = (self.pin(&nodes, Case::Pascal), self.prose(&nodes));
        let place = self.place_of(parent, &variant.parts);
        Slot { label, prose, branch: variant.branch, ..Slot::new(&variant.key, value, place) }.pinned(pin)
    }

    /// Where the last of these schemas starts, or else the type that holds the value.
    fn place_of(&self, parent: usize, parts: &Parts) -> Place {
        parts.nodes().last().map_or(self.defs[parent].place, |&node| self.model[node].place)
    }

    /// The union branch that a variant comes from, and the target of its `$ref`.
    fn branch_nodes(&self, parts: &Parts) -> Vec<evolvent_schema::NodeId> {
        parts.nodes().last().map(|&branch| vec![branch, self.model.resolve(branch)]).unwrap_or_default()
    }
}
