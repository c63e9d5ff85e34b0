//! Describes how serde represents a Rust type in JSON, as a constant of the runtime's type `Form`.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use serde_derive_internals::ast::{Container, Data, Field, Style, Variant};
use serde_derive_internals::attr::TagType;
use serde_derive_internals::{Ctxt, Derive};
use syn::ext::IdentExt;
use syn::{DeriveInput, Error, Result, Type, parse_quote};

use crate::tokens::option;

/// The description of one Rust type.
pub struct Description {
    /// The impl of `Described`.
    pub implementation: TokenStream,
    /// The spans where a mismatch can be reported: first the type's name, then its variants and fields.
    pub sites: Vec<Span>,
}

pub fn of(input: &DeriveInput) -> Result<Description> {
    if let syn::Data::Union(data) = &input.data {
        return Err(Error::new_spanned(data.union_token, "a union has no form in JSON; use a struct or an enum"));
    }
    let context = Ctxt::new();
    let container = Container::from_ast(&context, input, Derive::Deserialize, &format_ident!("__private"));
    context.check()?;
    let container = container.ok_or_else(|| Error::new_spanned(&input.ident, "serde cannot derive for this type"))?;

    let mut describer = TypeDescriber { sites: vec![input.ident.span()] };
    let name = input.ident.unraw().to_string();
    let layout = describer.layout(&container, &name);
    let form = form(&format!("`{name}`"), quote!(Named(#layout)));

    let mut generics = input.generics.clone();
    for parameter in generics.type_params_mut() {
        parameter.bounds.push(parse_quote!(__check::Described<__Depth::Less>));
    }
    generics.params.push(parse_quote!(__Depth: __check::Depth));
    let (ident, (parameters, _, bounds), (_, arguments, _)) =
        (&input.ident, generics.split_for_impl(), input.generics.split_for_impl());
    let implementation = quote! {
        #[automatically_derived]
        impl #parameters __check::Described<__Depth> for #ident #arguments #bounds {
            const FORM: &'static __check::Form = #form;
        }
    };
    Ok(Description { implementation, sites: describer.sites })
}

/// Builds the `Form` of a type, and collects the spans that its errors can point at.
struct TypeDescriber {
    sites: Vec<Span>,
}

/// One member of a JSON object, or one flattened field.
struct Entry<'a> {
    label: &'a str,
    site: usize,
    /// `None` if flattened.
    name: Option<&'a str>,
    form: TokenStream,
}

impl TypeDescriber {
    fn site(&mut self, span: Span) -> usize {
        self.sites.push(span);
        self.sites.len() - 1
    }

    fn layout(&mut self, container: &Container<'_>, name: &str) -> TokenStream {
        let attributes = &container.attrs;
        let spelled = |ty: Option<&Type>| ty.map(|ty| ty.to_token_stream().to_string());
        match (attributes.type_from().or(attributes.type_try_from()), attributes.type_into(), &container.data) {
            (Some(from), into, _) if spelled(Some(from)) == spelled(into) => probe(from),
            (Some(_), _, _) | (_, Some(_), _) => opaque(),
            (_, _, Data::Struct(_, fields)) if attributes.transparent() => {
                fields.iter().find(|field| field.attrs.transparent()).map_or_else(opaque, unnamed)
            }
            (_, _, Data::Struct(Style::Struct, fields)) => {
                let mut entries = self.fields(container, name, fields);
                if let TagType::Internal { tag } = attributes.tag() {
                    entries.push(tag_entry(name, tag, &attributes.name().serialize_name().value));
                }
                record(container, name, &entries)
            }
            (_, _, Data::Struct(style, fields)) => positional(*style, fields),
            (_, _, Data::Enum(variants)) => self.enumeration(container, name, variants),
        }
    }

    fn fields(&mut self, container: &Container<'_>, owner: &str, fields: &[Field<'_>]) -> Vec<TokenStream> {
        let mut entries = Vec::new();
        for Field { attrs, ty, original, .. } in fields {
            let Some(ident) = &original.ident else { continue };
            let (label, site) = (format!("{owner}::{}", ident.unraw()), self.site(ident.span()));
            let has_default = !attrs.default().is_none() || !container.attrs.default().is_none();
            let conversion = match (attrs.deserialize_with(), attrs.serialize_with()) {
                (Some(_), Some(write)) if let Some(form) = known_module(&write.path) => {
                    quote!(Known(__check::Form::#form))
                }
                (Some(_), _) => quote!(Reading),
                (None, Some(_)) => quote!(Writing),
                (None, None) => quote!(None),
            };
            let read = Some(&attrs.name().deserialize_name().value).filter(|_| !attrs.skip_deserializing());
            let written = Some(&attrs.name().serialize_name().value).filter(|_| !attrs.skip_serializing());
            // A field that is read and written under different names counts as two members.
            for name in read.into_iter().chain(written.filter(|_| written != read)) {
                let is_hidden =
                    attrs.flatten() && (attrs.deserialize_with().is_some() || attrs.serialize_with().is_some());
                let form = if is_hidden { opaque() } else { probe(ty) };
                let entry = Entry { label: &label, site, name: Some(name.as_str()).filter(|_| !attrs.flatten()), form };
                entries.push(entry.tokens([read == Some(name), written == Some(name), has_default], &conversion));
            }
        }
        entries
    }

    fn enumeration(&mut self, container: &Container<'_>, name: &str, variants: &[Variant<'_>]) -> TokenStream {
        let tagging = match container.attrs.tag() {
            TagType::External => quote!(External),
            TagType::Internal { tag } | TagType::Adjacent { tag, .. } => quote!(Member(#tag)),
            TagType::None => quote!(Untagged),
        };
        let variants = variants.iter().filter(|it| !(it.attrs.skip_serializing() && it.attrs.skip_deserializing()));
        let variants: Vec<TokenStream> = variants.map(|variant| self.variant(container, name, variant)).collect();
        let label = format!("`{name}`");
        form(
            "an enum",
            quote!(Enum { label: #label, variants: &[#(#variants),*], tagging: __check::Tagging::#tagging }),
        )
    }

    fn variant(&mut self, container: &Container<'_>, owner: &str, variant: &Variant<'_>) -> TokenStream {
        let (attrs, site) = (&variant.attrs, self.site(variant.ident.span()));
        let label = format!("{owner}::{}", variant.ident.unraw());
        let tagging = if attrs.untagged() { &TagType::None } else { container.attrs.tag() };
        let word = &attrs.name().serialize_name().value;
        let form = match tagging {
            TagType::External if attrs.other() => form("a string", quote!(Text(::core::option::Option::None))),
            _ if attrs.other() => opaque(),
            _ => self.tagged(container, variant, &label, tagging),
        };
        let (label, word) =
            (format!("`{label}`"), option(Some(word).filter(|_| !attrs.other() && !matches!(tagging, TagType::None))));
        quote!(__check::Variant { label: #label, site: #site, word: #word, form: #form })
    }

    /// Describes a variant's whole JSON value, including its tag.
    fn tagged(
        &mut self,
        container: &Container<'_>,
        variant: &Variant<'_>,
        label: &str,
        tagging: &TagType,
    ) -> TokenStream {
        let word = variant.attrs.name().serialize_name().value.as_str();
        let is_converted = variant.attrs.serialize_with().is_some() || variant.attrs.deserialize_with().is_some();
        let has_fields = matches!(variant.style, Style::Struct) && !is_converted;
        let is_unit = matches!(variant.style, Style::Unit) && !is_converted;
        let mut fields = if has_fields { self.fields(container, label, &variant.fields) } else { Vec::new() };
        let content = match variant.style {
            _ if is_converted => opaque(),
            Style::Struct => record(container, label, &fields),
            style => positional(style, &variant.fields),
        };
        let holder =
            |name| Entry { label, site: 0, name, form: content.clone() }.tokens([true, true, false], &quote!(None));
        match tagging {
            TagType::None => return content,
            TagType::External if is_unit => return form("a string", quote!(Word(#word))),
            TagType::External => fields = vec![holder(Some(word))],
            TagType::Internal { .. } | TagType::Adjacent { .. } if is_unit => {}
            TagType::Internal { .. } if has_fields => {}
            TagType::Internal { .. } => fields = vec![holder(None)],
            TagType::Adjacent { content, .. } => fields = vec![holder(Some(content))],
        }
        if let TagType::Internal { tag } | TagType::Adjacent { tag, .. } = tagging {
            fields.push(tag_entry(label, tag, word));
        }
        record(container, label, &fields)
    }
}

impl Entry<'_> {
    fn tokens(&self, [is_read, is_written, has_default]: [bool; 3], conversion: &TokenStream) -> TokenStream {
        let Entry { site, form, .. } = self;
        let (label, name) = (format!("`{}`", self.label), option(self.name));
        quote!(__check::Field {
            label: #label,
            site: #site,
            name: #name,
            form: #form,
            is_read: #is_read,
            is_written: #is_written,
            has_default: #has_default,
            conversion: __check::Conversion::#conversion,
        })
    }
}

/// The form that a function writes, if it is in a module that `chrono`, `jiff`, `time` or `rust_decimal` has for
/// `#[serde(with)]`, and the path starts at that crate.
fn known_module(function: &syn::Path) -> Option<TokenStream> {
    let path: Vec<String> = function.segments.iter().map(|segment| segment.ident.to_string()).collect();
    match path.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["time", "serde", "rfc3339", ..] => Some(quote!(TIME_AS_DATE_TIME)),
        ["time", "serde", "timestamp", ..] => Some(quote!(TIME_AS_NUMBER)),
        ["jiff", "fmt", "serde", "timestamp", ..] => Some(quote!(JIFF_AS_NUMBER)),
        ["rust_decimal", "serde", "float" | "float_option", ..] => Some(quote!(DECIMAL_AS_NUMBER)),
        ["chrono", "serde", unit, ..] | ["chrono", "naive", "serde", unit, ..] if unit.starts_with("ts_") => {
            Some(quote!(CHRONO_AS_NUMBER))
        }
        ["rust_decimal", "serde", "str" | "str_option", ..] => Some(quote!(DECIMAL_AS_TEXT)),
        _ => None,
    }
}

fn tag_entry(label: &str, tag: &str, word: &str) -> TokenStream {
    let form = form("a string", quote!(Word(#word)));
    Entry { label, site: 0, name: Some(tag), form }.tokens([true, true, true], &quote!(None))
}

fn record(container: &Container<'_>, name: &str, entries: &[TokenStream]) -> TokenStream {
    let (label, denies_unknown) = (format!("`{name}`"), container.attrs.deny_unknown_fields());
    form("a struct", quote!(Record { label: #label, fields: &[#(#entries),*], denies_unknown: #denies_unknown }))
}

/// Describes a struct or a variant whose fields have no names.
fn positional(style: Style, fields: &[Field<'_>]) -> TokenStream {
    match (style, fields) {
        (Style::Newtype, [only]) => unnamed(only),
        (Style::Unit, _) => form("a unit, which is written as `null`", quote!(Unit)),
        _ => {
            let items = fields.iter().filter(|field| !field.attrs.skip_serializing()).map(unnamed);
            form("a tuple", quote!(Tuple(&[#(#items),*])))
        }
    }
}

fn unnamed(field: &Field<'_>) -> TokenStream {
    let is_converted = field.attrs.serialize_with().is_some() || field.attrs.deserialize_with().is_some();
    if is_converted { opaque() } else { probe(field.ty) }
}

fn form(name: &str, kind: TokenStream) -> TokenStream {
    quote!(&__check::Form { name: #name, kind: __check::Kind::#kind })
}

/// The form of a value that is only checked at run time.
fn opaque() -> TokenStream {
    quote!(__check::Form::OPAQUE)
}

/// The form of a field's type. The compiler finds it through traits, because a macro cannot resolve types.
fn probe(ty: &Type) -> TokenStream {
    quote!(__check::Form::best(__check::Probe::<#ty, __Depth>::FORM, __check::Probe::<#ty, __Depth>::OUTLINE))
}
