//! Emits the items of one module: first the public types, then the code that reads and writes them.

use std::collections::{HashMap, HashSet};

use evolvent_registry::interface::rust::{PRELUDE, Shared};
use evolvent_registry::interface::{Body, Def};
use evolvent_registry::{Contract, Registry, Status};
use evolvent_schema::NodeId;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::ident::ident;
use super::{contract, descriptor, docs};
use crate::options::Options;

pub struct Module<'a> {
    pub registry: &'a Registry,
    pub options: &'a Options,
    pub defs: &'a [Def],
    /// The contract of the event, whose type is the first of `defs`. `None` in the module of shared types.
    pub event: Option<&'a Contract>,
    /// Whether this is a preview, which leaves out doc comments, attributes and private fields.
    pub is_outline: bool,
    /// Statics and trait impls. They go into one `const _` block, so that they add no names to the module.
    pub hidden: TokenStream,
    pub patterns: HashMap<String, Ident>,
    pub schemas: HashMap<NodeId, Ident>,
    /// The names of the types, with their aliases.
    pub names: HashSet<&'a str>,
    /// The prelude names that a type of this module shadows, with their full paths.
    pub shadowed: Vec<(&'static str, &'static str)>,
    /// The event's schema, if its types accept more than that does.
    narrower_schema: Option<NodeId>,
    statics: usize,
}

/// What one type adds to the module besides its declaration.
pub struct Impls {
    /// The items of its inherent impl.
    pub methods: TokenStream,
    /// The body of `read(reader)`.
    pub read: TokenStream,
    /// The body of `write(value, writer)`.
    pub write: TokenStream,
}

impl<'a> Module<'a> {
    pub fn new(registry: &'a Registry, options: &'a Options, defs: &'a [Def]) -> Self {
        let (hidden, patterns, schemas) = Default::default();
        let names: HashSet<&str> = defs.iter().flat_map(|def| &def.rust.names).map(String::as_str).collect();
        let shadowed = PRELUDE.into_iter().filter(|(name, _)| names.contains(name)).collect();
        Module {
            registry,
            options,
            defs,
            event: None,
            is_outline: false,
            hidden,
            patterns,
            schemas,
            names,
            shadowed,
            narrower_schema: None,
            statics: 0,
        }
    }

    pub fn of_event(self, contract: &'a Contract) -> Self {
        Module { event: Some(contract), ..self }
    }

    pub fn narrowed_to(self, narrower_schema: Option<NodeId>) -> Self {
        Module { narrower_schema, ..self }
    }

    pub fn has_conveniences(&self) -> bool {
        self.registry.settings().edition.has_conveniences()
    }

    /// Emits all items. `shared` has the shared types and the name of their module.
    pub fn items(mut self, shared: Option<(&Shared, &Ident)>) -> TokenStream {
        let (mut imports, mut visible) = (TokenStream::new(), TokenStream::new());
        for (index, def) in self.defs.iter().enumerate() {
            let name = ident(def.rust.name());
            if let Some((shared, module)) = shared.filter(|_| def.rust.is_shared) {
                let theirs = ident(shared.name_of(def));
                let rename = (theirs != name).then(|| quote!(as #name));
                imports.extend(quote!(pub use super::super::#module::#theirs #rename;));
            } else {
                visible.extend([self.declaration(index), self.impls(index)]);
            }
            let aliases = def.rust.names[1..].iter().map(|alias| ident(alias));
            imports.extend(quote!(#(pub use self::#name as #aliases;)*));
        }
        let hidden = self.hidden;
        let root = if self.event.is_some() { quote!(super::super) } else { quote!(super) };
        quote! {
            #imports
            #visible
            const _: () = {
                use #root::__evolvent::rt;
                #hidden
            };
        }
    }

    /// Emits only the struct and enum declarations, for a preview.
    pub fn outline(mut self) -> TokenStream {
        self.is_outline = true;
        (0..self.defs.len()).map(|index| self.declaration(index)).collect()
    }

    fn declaration(&self, index: usize) -> TokenStream {
        let def = &self.defs[index];
        let item = match def.body {
            Body::Record { .. } => self.record(def),
            Body::Tuple | Body::Newtype => self.tuple(def),
            _ => self.enumeration(def),
        };
        if self.is_outline {
            return item;
        }
        let contract = self.event.filter(|_| index == 0);
        let doc = match contract {
            Some(contract) => {
                let prose = contract.description.as_deref().or(def.prose.as_deref()).or(contract.name.as_deref());
                docs::prose(prose, &format!("The event {} {}.", docs::code(&contract.id), contract.version), true)
            }
            None => docs::prose(def.prose.as_deref(), &self.fallback_doc(def), false),
        };
        let (deprecated, derives) = (contract.and_then(|contract| self.deprecation(contract)), self.derives(def));
        quote!(#doc #deprecated #derives #item)
    }

    /// The doc comment of a type whose schema has no description.
    fn fallback_doc(&self, def: &Def) -> String {
        match &def.body {
            Body::Record { tag: Some((tag, _)), .. } => {
                format!("The members of one variant of a tagged union, without the tag {}.", docs::code(tag))
            }
            Body::Record { .. } => "A JSON object.".into(),
            Body::Tuple => "A JSON array with its own type at each position.".into(),
            Body::Newtype if def.is_named_scalar => "A value with a type of its own.".into(),
            Body::Newtype => "A recursive or deeply nested list or map, wrapped to give it a name.".into(),
            Body::StringEnum | Body::ValueEnum => "One of a fixed set of values.".into(),
            Body::Tagged { tag, .. } => format!("A tagged union: the member {} selects the variant.", docs::code(tag)),
            Body::Union => "An untagged union: the form of the value selects the variant.".into(),
        }
    }

    pub fn deprecation(&self, contract: &Contract) -> Option<TokenStream> {
        let notice = contract.deprecation.as_ref().map(|deprecation| deprecation.text());
        let mut note = notice.unwrap_or_else(|| format!("{contract} is deprecated"));
        if let Some(successor) = self.registry.successor(contract) {
            note += &format!(" (successor: {successor})");
        }
        (contract.status == Status::Deprecated).then(|| quote!(#[deprecated(note = #note)]))
    }

    fn impls(&mut self, index: usize) -> TokenStream {
        let def = &self.defs[index];
        let impls = match def.body {
            Body::Record { .. } => self.record_impls(def),
            Body::Tuple => self.tuple_impls(def),
            Body::Newtype => self.newtype_impls(def),
            Body::StringEnum => self.string_enum_impls(def),
            Body::ValueEnum => self.value_enum_impls(def),
            Body::Tagged { .. } => self.tagged_impls(def),
            Body::Union => self.union_impls(def),
        };
        let impls = match self.narrower_schema.filter(|_| index == 0) {
            Some(schema) => self.narrowed(impls, schema),
            None => impls,
        };
        let Impls { methods, read, write } = self.keeping_secrets(def, impls);
        let name = ident(def.rust.name());
        let serde = match self.event.filter(|_| index == 0) {
            Some(contract) => {
                let descriptor = descriptor::tokens(self.registry, contract);
                let limit = self.options.max_event_bytes.map(Literal::usize_unsuffixed).into_iter();
                let contract = contract::implementation(self.registry, contract, &name);
                quote! {
                    const THE_CONTRACT: ::evolvent::Descriptor<'static> = #descriptor;
                    rt::event!(#name, THE_CONTRACT #(, #limit)*);
                    #contract
                }
            }
            None => quote!(rt::serde_impls!(#name);),
        };
        let equality = self.float_impls(def);
        let checks = if def.is_named_scalar { quote!(checks) } else { quote!(_) };
        self.hidden.extend(quote! {
            impl rt::Codec for #name {
                fn read(reader: &mut rt::Reader<'_>, #checks: rt::Checks) -> rt::Result<Self> { #read }
                fn write(value: &Self, writer: &mut rt::Writer<'_>, #checks: rt::Checks) -> rt::Result<()> { #write }
            }
            #serde
            #equality
        });
        if methods.is_empty() { methods } else { quote!(impl #name { #methods }) }
    }

    /// Adds a static to the `const _` block, and returns its name.
    pub fn add_static(&mut self, prefix: &str, ty: TokenStream, value: TokenStream) -> Ident {
        self.statics += 1;
        let name = format_ident!("{prefix}_{}", self.statics);
        self.hidden.extend(quote!(static #name: #ty = #value;));
        name
    }
}
