//! Translates schemas to terms.

use super::{Atom, Link, Map, Mode, Symbol, Term, Terms, order};

use crate::{Constraint, Format, Members, Model, NodeId, Pattern, Types};

/// The maximum length of a host name. The format's grammar does not enforce it, so it is a separate term.
const HOSTNAME_LENGTH: u64 = 253;

/// A model, with the terms of the schemas that have been translated so far.
pub struct Logic<'m> {
    pub model: &'m Model,
    pub terms: Terms,
    pub patterns: Map<Symbol, Pattern>,
    translated: Map<NodeId, [Term; 4]>,
    /// The terms of each cycle's schemas.
    cycles: Map<Term, Vec<[Term; 4]>>,
    /// The mutually recursive schemas that are being translated, if any.
    links: Map<NodeId, Link>,
}

impl<'m> Logic<'m> {
    pub fn new(model: &'m Model) -> Self {
        let (patterns, translated, cycles, links) = Default::default();
        Logic { model, terms: Terms::new(), patterns, translated, cycles, links }
    }

    /// The term of a schema, which is translated now if it is new.
    pub fn schema(&mut self, id: NodeId, mode: Mode) -> Term {
        if !self.translated.contains_key(&id) {
            for group in order::groups(self.model, id, |id| self.translated.contains_key(&id)) {
                self.translate_group(group);
            }
        }
        self.term(id, mode)
    }

    /// The term for the values that a writer of this schema may write.
    pub fn writer(&mut self, id: NodeId) -> Term {
        self.schema(id, Mode::Strict);
        self.written(id)
    }

    /// The strict term for one keyword of the schema `owner`.
    pub fn keyword(&mut self, owner: NodeId, constraint: &Constraint) -> Term {
        for child in constraint.children() {
            self.schema(child, Mode::Strict);
        }
        let mut parts = Vec::new();
        self.constraint(owner, constraint, Mode::Strict, &mut parts);
        self.terms.all(parts)
    }

    /// The term of a schema that has been translated.
    pub(super) fn term(&self, id: NodeId, mode: Mode) -> Term {
        self.translated[&id][mode as usize]
    }

    /// The term that `Atom::Later` stands for.
    pub fn unfold(&self, link: Link, mode: Mode) -> Term {
        self.cycles[&link.cycle][link.position][mode as usize]
    }

    /// The term of a subschema for a member, an item or a name. If it is recursive, this is an `Atom::Later`.
    pub(super) fn part(&mut self, id: NodeId, mode: Mode) -> Term {
        if !self.links.contains_key(&id) {
            return self.term(id, mode);
        }
        let link = self.links[&self.model.resolve(id)];
        let later = self.terms.atom(Atom::Later(link, mode));
        if matches!(mode, Mode::Strict | Mode::Guide) {
            return later;
        }
        let strict = self.terms.atom(Atom::Later(link, Mode::Strict));
        self.terms.relaxed(strict, later)
    }

    /// A recursive group is translated twice. The first translation uses placeholder links, and serves as the group's
    /// identity in the second. So two copies of a recursive schema get the same terms.
    fn translate_group(&mut self, mut group: Vec<NodeId>) {
        if let [only] = *group
            && !self.model[only].constraints().any(|constraint| constraint.children().contains(&only))
        {
            return self.translate(only);
        }
        group.sort();
        let outline = self.translate_cycle(&group, Term::TRUE);
        let cycle = self.terms.atom(Atom::Cycle(outline.as_flattened().into()));
        let terms = self.translate_cycle(&group, cycle);
        self.cycles.insert(cycle, terms);
    }

    fn translate_cycle(&mut self, group: &[NodeId], cycle: Term) -> Vec<[Term; 4]> {
        self.links.extend(group.iter().enumerate().map(|(position, &id)| (id, Link { cycle, position })));
        for id in order::in_place(self.model, group, |id| self.links.contains_key(&id)) {
            self.translate(id);
        }
        self.links.clear();
        group.iter().map(|id| self.translated[id]).collect()
    }

    fn translate(&mut self, id: NodeId) {
        let strict = self.read(id, Mode::Strict);
        let is_plain = |constraint: &Constraint| matches!(constraint, Constraint::Type(_) | Constraint::Format(_));
        let terms = if self.model[id].constraints().all(is_plain) {
            [strict, strict, strict, Term::TRUE]
        } else {
            let [tolerant, newer] = [Mode::Tolerant, Mode::Newer].map(|mode| {
                let wide = self.read(id, mode);
                self.terms.relaxed(strict, wide)
            });
            [strict, tolerant, newer, self.guide(id)]
        };
        self.translated.insert(id, terms);
    }

    fn read(&mut self, id: NodeId, mode: Mode) -> Term {
        let (model, mut parts) = (self.model, Vec::new());
        for constraint in model[id].constraints() {
            self.constraint(id, constraint, mode, &mut parts);
        }
        self.terms.all(parts)
    }

    fn constraint(&mut self, owner: NodeId, constraint: &Constraint, mode: Mode, parts: &mut Vec<Term>) {
        if let Some(atom) = limit(constraint) {
            parts.extend((mode != Mode::Newer).then(|| self.terms.atom(atom)));
            return;
        }
        match constraint {
            Constraint::Never => parts.push(Term::FALSE),
            Constraint::Type(types) => parts.push(self.terms.of_type(*types)),
            Constraint::Enum(choices) if mode != Mode::Strict => {
                parts.push(self.terms.of_type(self.model.unknown_value_types(owner, choices)));
            }
            Constraint::Enum(choices) => parts.push(self.terms.among(choices.iter().map(|choice| &choice.value))),
            Constraint::Pattern(pattern) if mode != Mode::Newer => parts.push(self.pattern(pattern)),
            Constraint::Format(format) => parts.push(self.format(*format)),
            Constraint::Items { prefix, rest } => self.items(prefix, *rest, mode, parts),
            Constraint::UniqueItems => parts.push(self.terms.atom(Atom::Unique)),
            Constraint::Contains { schema, min, max, .. } => {
                let (counted, strict) = (self.part(*schema, mode), self.part(*schema, Mode::Strict));
                parts.push(self.terms.atom(Atom::CountAtLeast(*min, counted)));
                parts.extend(max.map(|max| self.terms.atom(Atom::CountAtMost(max, strict))));
            }
            Constraint::UnevaluatedItems(schema) => parts.push(self.unevaluated_items(owner, *schema, mode)),
            Constraint::Members(members) => self.members(members, mode, parts),
            Constraint::Required(names) => parts.extend(names.iter().map(|name| self.has(&name.name))),
            Constraint::PropertyNames(schema) => {
                let names = !self.part(*schema, mode);
                parts.push(self.terms.atom(Atom::Each { names, value: Term::FALSE }));
            }
            Constraint::DependentRequired { trigger, names } => {
                let absent = !self.present(trigger);
                for name in names {
                    let has = self.has(&name.name);
                    parts.push(self.terms.any([absent, has]));
                }
            }
            Constraint::DependentSchema { trigger, schema } => {
                let either = [!self.present(trigger), self.term(*schema, mode)];
                parts.push(self.terms.any(either));
            }
            Constraint::UnevaluatedProperties(schema) if !self.is_forgiven(*schema, mode) => {
                parts.push(self.unevaluated_members(owner, *schema, mode));
            }
            Constraint::Ref(schema) => parts.push(self.term(*schema, mode)),
            Constraint::AllOf(schemas) => parts.extend(self.each(schemas, mode)),
            Constraint::AnyOf(branches) => parts.push(self.union(branches, false, mode)),
            Constraint::OneOf(branches) => parts.push(self.union(branches, true, mode)),
            Constraint::Not(schema) => parts.push(!self.term(*schema, Mode::Strict)),
            Constraint::If { condition, then, otherwise } => {
                let condition = self.term(*condition, Mode::Strict);
                for (excuse, branch) in [(!condition, then), (condition, otherwise)] {
                    parts.extend(branch.map(|branch| self.terms.any([excuse, self.term(branch, mode)])));
                }
            }
            _ => {}
        }
    }

    fn each(&self, schemas: &[NodeId], mode: Mode) -> Vec<Term> {
        schemas.iter().map(|&schema| self.term(schema, mode)).collect()
    }

    fn has(&mut self, name: &str) -> Term {
        let name = self.terms.symbol(name);
        self.terms.atom(Atom::Has(name))
    }

    pub(super) fn present(&mut self, name: &str) -> Term {
        let name = self.terms.symbol(name);
        self.terms.present(name)
    }

    /// Whether `schema` is the `false` that closes an object, and `mode` tolerates unknown members anyway.
    fn is_forgiven(&self, schema: NodeId, mode: Mode) -> bool {
        mode != Mode::Strict && self.model.is_false(schema)
    }

    fn format(&mut self, format: Format) -> Term {
        let mut parts = vec![self.terms.atom(Atom::Format(format))];
        if format == Format::Hostname {
            parts.push(self.terms.atom(Atom::AtMost(Types::STRING, HOSTNAME_LENGTH)));
        }
        self.terms.all(parts)
    }

    pub(super) fn pattern(&mut self, pattern: &Pattern) -> Term {
        let source = self.terms.symbol(pattern.source());
        self.patterns.entry(source).or_insert_with(|| pattern.clone());
        self.terms.atom(Atom::Pattern(source))
    }

    /// The term for a member or an item. In a guide, it describes the values that the writer may write there.
    pub(super) fn inner(&mut self, schema: NodeId, mode: Mode) -> Term {
        if mode != Mode::Guide {
            return self.part(schema, mode);
        }
        match (self.part(schema, Mode::Strict), self.part(schema, Mode::Guide)) {
            (_, Term::TRUE) => Term::TRUE,
            (strict, guide) => self.terms.atom(Atom::Written { strict, guide }),
        }
    }

    pub(super) fn items(&mut self, prefix: &[NodeId], rest: Option<NodeId>, mode: Mode, parts: &mut Vec<Term>) {
        for (index, &schema) in (0..).zip(prefix) {
            let item = self.inner(schema, mode);
            parts.push(self.terms.atom(Atom::Item(index, item)));
        }
        if let Some(schema) = rest {
            let item = self.inner(schema, mode);
            parts.push(self.terms.atom(Atom::Rest(prefix.len() as u64, item)));
        }
    }

    pub(super) fn members(&mut self, members: &Members, mode: Mode, parts: &mut Vec<Term>) {
        let mut named = Vec::with_capacity(members.properties.len());
        for property in &members.properties {
            let name = self.terms.symbol(&property.name);
            let value = self.inner(property.schema, mode);
            let mut member = self.terms.atom(Atom::Member(name, value));
            if let Atom::Relaxed { strict, .. } = self.terms[value] {
                let strict = self.terms.atom(Atom::Member(name, strict));
                member = self.terms.relaxed(strict, member);
            }
            parts.push(member);
            named.push(name);
        }
        let mut others = Vec::new();
        for (pattern, schema) in &members.patterns {
            let (names, value) = (self.pattern(pattern), self.inner(*schema, mode));
            parts.push(self.terms.atom(Atom::Each { names, value }));
            others.push(!names);
        }
        if let Some(schema) = members.additional.filter(|&schema| !self.is_forgiven(schema, mode)) {
            others.push(!self.terms.strings(named));
            let (names, value) = (self.terms.all(others), self.inner(schema, mode));
            parts.push(self.terms.atom(Atom::Each { names, value }));
        }
    }

    fn union(&mut self, branches: &[NodeId], exclusive: bool, mode: Mode) -> Term {
        let accepted = self.each(branches, mode);
        let some = self.terms.any(accepted.clone());
        let may_overlap = exclusive && !self.model.differ_in_a_constant(branches);
        let several = if may_overlap { self.terms.several(&self.each(branches, Mode::Strict)) } else { Term::FALSE };
        let needs_tag = several != Term::FALSE || mode != Mode::Strict;
        let Some(discriminator) = needs_tag.then(|| self.model.discriminator(branches)).flatten() else {
            return self.terms.all([some, !several]);
        };
        let terms = &mut self.terms;
        let tag = terms.symbol(&discriminator.tag);
        let tagged_by = |terms: &mut Terms, values: Term| !terms.atom(Atom::Member(tag, !values));
        let string = terms.of_type(Types::STRING);
        let tagged = tagged_by(terms, string);
        if mode == Mode::Strict {
            // Branches have different tags, so an object with a tag cannot match two. That saves checking each pair.
            let always_tagged = discriminator.is_required && terms.may(several) == Types::OBJECT;
            let apart = if always_tagged { Term::TRUE } else { terms.any([tagged, !several]) };
            return terms.all([some, apart]);
        }
        let (mut cases, mut unknown) = (vec![terms.all([!tagged, some, !several])], vec![string]);
        for (values, branch) in discriminator.values.iter().zip(accepted) {
            let symbols: Vec<Symbol> = values.iter().map(|value| terms.symbol(value)).collect();
            let values = terms.strings(symbols);
            let own = tagged_by(terms, values);
            cases.push(terms.all([own, branch]));
            unknown.push(!values);
        }
        let unknown = terms.all(unknown);
        cases.push(tagged_by(terms, unknown));
        terms.any(cases)
    }
}

/// The atom of a bound or a size, which a newer minor may have relaxed.
fn limit(constraint: &Constraint) -> Option<Atom> {
    Some(match *constraint {
        Constraint::Minimum(bound) => Atom::Minimum(bound),
        Constraint::Maximum(bound) => Atom::Maximum(bound),
        Constraint::MultipleOf(step) => Atom::MultipleOf(step),
        Constraint::MinLength(size) => Atom::AtLeast(Types::STRING, size),
        Constraint::MaxLength(size) => Atom::AtMost(Types::STRING, size),
        Constraint::MinItems(size) => Atom::AtLeast(Types::ARRAY, size),
        Constraint::MaxItems(size) => Atom::AtMost(Types::ARRAY, size),
        Constraint::MinProperties(size) => Atom::AtLeast(Types::OBJECT, size),
        Constraint::MaxProperties(size) => Atom::AtMost(Types::OBJECT, size),
        _ => return None,
    })
}
