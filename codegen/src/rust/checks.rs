//! Emits the schema keywords that a Rust type cannot express, as static data that the runtime checks.

use evolvent_registry::interface::{Body, Def, Rules, Ty, Use, scalar_of};
use evolvent_schema::shape::Integer;
use evolvent_schema::{Bound, Constraint, Format, NodeId, Pattern, Types};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::ident::ident;
use super::module::Module;
use super::pattern;

impl Module<'_> {
    /// The checks on a value at one place of use, as an expression for the initializer of a static.
    pub fn checks(&mut self, value: &Use) -> TokenStream {
        let checks = self.list(value);
        quote!(&[#(#checks),*])
    }

    /// As [`Self::checks`], for use in a function body. The list goes into a static of its own.
    pub fn static_checks(&mut self, value: &Use) -> TokenStream {
        let checks = self.list(value);
        if checks.is_empty() {
            return quote!(&[]);
        }
        let name = self.add_static("CHECKS", quote!(rt::Checks), quote!(&[#(#checks),*]));
        quote!(#name)
    }

    /// The checks on a struct or enum itself, which apply wherever it is used.
    pub fn own_checks(&mut self, def: &Def) -> TokenStream {
        let read_as = if matches!(def.body, Body::ValueEnum) { Ty::Any } else { Ty::Null };
        let checks = self.combine(&def.rules, &read_as, def.rest.as_ref());
        quote!(&[#(#checks),*])
    }

    fn list(&mut self, value: &Use) -> Vec<TokenStream> {
        match &value.ty {
            _ if let Some(scalar) = scalar_of(self.defs, value) => self.list(&scalar),
            Ty::Nullable(inner) => self.list(inner),
            Ty::List(inner) | Ty::Map(inner) => self.combine(&value.rules, &value.ty, Some(inner)),
            ty => self.combine(&value.rules, ty, None),
        }
    }

    fn combine(&mut self, rules: &Rules, ty: &Ty, each: Option<&Use>) -> Vec<TokenStream> {
        let each = each.map(|each| self.list(each)).filter(|each| !each.is_empty());
        let mut checks = Vec::from_iter(each.map(|each| quote!(Each(&[#(#each),*]))));
        let type_says_less = match ty {
            Ty::Any | Ty::Foreign(_) => rules.types != Types::ANY,
            Ty::Integer(_) => rules.types == Types::PLAIN_INTEGER,
            _ => false,
        };
        if type_says_less {
            let types = type_list(rules.types);
            checks.push(quote!(Types(#types)));
        }
        if let Some((keyword, patterns)) = &rules.closed {
            let patterns: Vec<_> = patterns.iter().map(|pattern| self.pattern(pattern)).collect();
            checks.push(quote!(Closed(#keyword, &[#(&#patterns),*])));
        }
        checks.extend(rules.keywords.iter().filter_map(|keyword| self.keyword(&keyword.constraint, ty)));
        for &node in &rules.evaluated {
            let schema = self.schema(node);
            checks.push(quote!(Schema(&#schema)));
        }
        checks.into_iter().map(|check| quote!(rt::Check::#check)).collect()
    }

    /// The check for one keyword. `None` if the Rust type already enforces it, or if every value passes.
    fn keyword(&mut self, constraint: &Constraint, ty: &Ty) -> Option<TokenStream> {
        let count = |name: &str, count: &u64| {
            let (name, count) = (ident(name), Literal::u64_unsuffixed(*count));
            quote!(#name(#count))
        };
        Some(match (constraint, ty) {
            (Constraint::MinLength(0) | Constraint::MinItems(0) | Constraint::MinProperties(0), _) => return None,
            (Constraint::Format(Format::Uuid), Ty::Uuid) | (Constraint::Format(Format::DateTime), Ty::Timestamp) => {
                return None;
            }
            (Constraint::Minimum(_) | Constraint::Maximum(_), Ty::Integer(_))
                if let Some(check) = integer_bound(constraint) =>
            {
                check
            }
            (Constraint::Minimum(bound), _) => limit("Minimum", bound),
            (Constraint::Maximum(bound), _) => limit("Maximum", bound),
            (Constraint::MultipleOf(step), _) => {
                let step = if step.mantissa().is_some() { *step } else { step.shortened() };
                let (digits, exponent) =
                    (Literal::i128_unsuffixed(step.mantissa()?), Literal::i32_unsuffixed(step.exponent()));
                quote!(MultipleOf(#digits, #exponent))
            }
            (Constraint::Pattern(pattern), _) => {
                let pattern = self.pattern(pattern);
                quote!(Pattern(&#pattern))
            }
            (Constraint::Format(format), _) => {
                let format = ident(&format!("{format:?}"));
                quote!(Format(rt::Format::#format))
            }
            (Constraint::MinLength(min), _) => count("MinLength", min),
            (Constraint::MaxLength(max), _) => count("MaxLength", max),
            (Constraint::MinItems(min), _) => count("MinItems", min),
            (Constraint::MaxItems(max), _) => count("MaxItems", max),
            (Constraint::MinProperties(min), _) => count("MinProperties", min),
            (Constraint::MaxProperties(max), _) => count("MaxProperties", max),
            (Constraint::UniqueItems, _) => quote!(UniqueItems),
            (other, _) => {
                let message = format!("Evolvent has no check for `{}`", other.keyword());
                quote!(Each(compile_error!(#message)))
            }
        })
    }

    fn pattern(&mut self, pattern: &Pattern) -> Ident {
        if !self.patterns.contains_key(pattern.source()) {
            let name = self.add_static("PATTERN", quote!(rt::Pattern), pattern::tokens(pattern));
            self.patterns.insert(pattern.source().to_owned(), name);
        }
        self.patterns[pattern.source()].clone()
    }

    /// The name of a static with this schema as JSON, for keywords that need the runtime's general evaluator.
    pub fn schema(&mut self, node: NodeId) -> Ident {
        if !self.schemas.contains_key(&node) {
            let json = self.registry.model().bundle_bare(node);
            let name = self.add_static("SCHEMA", quote!(rt::Schema), quote!(rt::Schema::exact(#json)));
            self.schemas.insert(node, name);
        }
        self.schemas[&node].clone()
    }
}

/// The bound as a comparison of integers. `None` if it lies at the ends of `i128`, to which it may have been clamped.
fn integer_bound(constraint: &Constraint) -> Option<TokenStream> {
    let (check, end) = match Integer::range([constraint]) {
        (Some(least), _) => (quote!(AtLeast), least),
        (_, greatest) => (quote!(AtMost), greatest?),
    };
    (i128::MIN + 2..=i128::MAX - 2).contains(&end).then_some(())?;
    let (end, keyword) = (Literal::i128_unsuffixed(end), constraint.keyword());
    Some(quote!(#check(#end, #keyword)))
}

fn limit(end: &str, bound: &Bound) -> TokenStream {
    let name = ident(&format!("{}{end}", if bound.exclusive { "Exclusive" } else { "" }));
    let (nearest, exact) = (float(bound.limit.to_f64()), bound.limit.to_string());
    quote!(#name(rt::Limit(#nearest, #exact)))
}

/// The shortest literal for a float.
pub fn float(value: f64) -> TokenStream {
    format!("{:?}", value.clamp(f64::MIN, f64::MAX)).parse().unwrap_or_default()
}

pub fn type_list(mut types: Types) -> TokenStream {
    let known = [
        ("NULL", Types::NULL),
        ("BOOLEAN", Types::BOOLEAN),
        ("NUMBER", Types::NUMBER),
        ("INTEGER", Types::INTEGER),
        ("PLAIN_INTEGER", Types::PLAIN_INTEGER),
        ("STRING", Types::STRING),
        ("ARRAY", Types::ARRAY),
        ("OBJECT", Types::OBJECT),
    ];
    let names = known.into_iter().filter_map(|(name, part)| {
        let is_listed = types.contains(part);
        types = if is_listed { types & !part } else { types };
        is_listed.then(|| ident(name))
    });
    quote!(&[#(rt::Types::#names),*])
}
