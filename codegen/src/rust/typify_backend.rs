//! The backend that lets typify generate the payload types. They are validated at run time, as derived types are.

use std::collections::{HashMap, HashSet};
use std::thread;

use evolvent_registry::{Contract, Finding, Registry, Report, parallel};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use serde_json::{Map, Value};
use typify::{TypeSpace, TypeSpaceSettings};

use super::ident::ident;
use super::module::Module;
use super::print::Printer;
use super::{descriptor, docs};
use crate::error::Error;
use crate::options::Options;
use crate::selected::Selected;

/// typify recurses once for each level of a schema, in large frames.
const STACK_BYTES: usize = 64 << 20;

/// Generates the whole file with typify's payload types.
pub fn file(
    registry: &Registry,
    options: &Options,
    versions: &[Selected<'_>],
    print: Printer,
) -> Result<String, Error> {
    if !options.all_replacements().is_empty() {
        return Err(Error::other(
            "`time_crate`, `replace_format` and `replace_type` do not work with `typify`, which picks its own types",
        ));
    }
    let (mut sources, mut findings) = (HashMap::new(), Vec::new());
    for (version, outcome) in versions.iter().zip(parallel::map(versions, &|version| types(registry, options, version)))
    {
        match outcome {
            Ok(source) => _ = sources.insert(&version.contract.path, source),
            Err(cause) => findings.push(refusal(registry, version.contract, &cause)),
        }
    }
    Error::if_errors(Report::new(findings))?;
    super::assemble(registry, options, versions, vec![super::revision::module(None)], print, &|version| {
        let types = sources[&version.contract.path].parse::<TokenStream>().map_err(Error::invalid_rust)?;
        let event = event(registry, options, version);
        Ok(quote! {
            #![allow(missing_docs, irrefutable_let_patterns, clippy::all, rustdoc::all)]
            #types
            #event
        })
    })
}

fn refusal(registry: &Registry, contract: &Contract, cause: &str) -> Finding {
    Finding::error("typify-failed", format!("typify cannot make types for {contract}"))
        .at(registry.locate(contract.place_of("/payload")))
        .note(cause.lines().next().unwrap_or_default().chars().take(300).collect::<String>())
        .help("Evolvent's own generator takes this schema; `only` can leave the event to a second `Builder`")
        .about(contract)
}

/// The payload's types as text, because tokens cannot leave their thread.
fn types(registry: &Registry, options: &Options, version: &Selected<'_>) -> Result<String, String> {
    let mut schema = registry.model().bundle(version.contract.payload);
    for_typify(&mut schema);
    let mut schema = if let Value::Object(keywords) = schema { keywords } else { Map::new() };
    schema.insert("title".into(), version.interface.rust_name().into());
    if let Some(description) = &version.contract.description {
        schema.insert("description".into(), docs::sanitize(description).join("\n").into());
    }
    // A separate thread catches typify's panics. Its name identifies the contract even after a stack overflow.
    let thread = thread::Builder::new().name(format!("typify on {}", version.contract)).stack_size(STACK_BYTES);
    thread::scope(|scope| {
        let running = thread.spawn_scoped(scope, || run(registry, options, version, schema.into()));
        running.map_err(|cause| cause.to_string())?.join().unwrap_or_else(|panic| {
            let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            Err(format!("it panicked: {}", message.unwrap_or("with no message")))
        })
    })
}

fn run(registry: &Registry, options: &Options, version: &Selected<'_>, schema: Value) -> Result<String, String> {
    let mut settings = TypeSpaceSettings::default();
    for derive in options.derives.iter().map(String::as_str).chain(["PartialEq"]) {
        settings.with_derive(derive.to_owned());
    }
    let mut space = TypeSpace::new(&settings);
    let schema = serde_json::from_value(schema).map_err(|cause| format!("it cannot read the schema: {cause}"))?;
    let root = space.add_root_schema(schema).map_err(|cause| cause.to_string())?.ok_or("it made no type")?;
    let root = space.get_type(&root).map_err(|cause| cause.to_string())?.name();

    let mut file: syn::File =
        syn::parse2(space.to_stream()).map_err(|cause| format!("it wrote invalid Rust: {cause}"))?;
    let mut names = HashSet::new();
    for item in &mut file.items {
        let (syn::Item::Struct(syn::ItemStruct { ident, attrs, .. })
        | syn::Item::Enum(syn::ItemEnum { ident, attrs, .. })) = item
        else {
            continue;
        };
        if !names.insert(ident.to_string()) {
            return Err(format!("it names two types `{ident}`"));
        }
        let deprecation = Module::new(registry, options, &[]).deprecation(version.contract).filter(|_| *ident == root);
        attrs.extend(deprecation.map(|deprecation| syn::parse_quote!(#deprecation)));
    }
    if !names.contains(&root)
        || (root != version.interface.rust_name() && names.contains(version.interface.rust_name()))
    {
        return Err(format!(
            "it gives the payload no type of its own that could be named `{}`",
            version.interface.rust_name()
        ));
    }
    // typify's Pascal case can differ from ours, so add an alias.
    let (ours, theirs) = (ident(version.interface.rust_name()), ident(&root));
    file.items.extend((ours != theirs).then(|| syn::parse_quote!(pub use self::#theirs as #ours;)));
    Ok(file.into_token_stream().to_string())
}

/// Rewrites tuples in the syntax of draft 7, which typify reads, and keeps descriptions from becoming doctests.
fn for_typify(schema: &mut Value) {
    let Value::Object(keywords) = schema else { return };
    for (keyword, value) in keywords.iter_mut() {
        match (keyword.as_str(), value) {
            ("description", Value::String(prose)) => *prose = docs::sanitize(prose).join("\n"),
            ("title", Value::String(title)) => {
                *title = title.split_whitespace().collect::<Vec<_>>().join(" ").replace(['`', '~'], "")
            }
            ("const" | "enum" | "default" | "examples", _) => {}
            ("properties" | "patternProperties" | "dependentSchemas" | "$defs", Value::Object(named)) => {
                named.values_mut().for_each(for_typify);
            }
            (_, Value::Array(schemas)) => schemas.iter_mut().for_each(for_typify),
            (_, other) => for_typify(other),
        }
    }
    if let Some(prefix) = keywords.remove("prefixItems") {
        let length = prefix.as_array().map_or(0, Vec::len);
        if let Some(rest) = keywords.insert("items".into(), prefix) {
            if rest == false {
                keywords.entry("maxItems").or_insert(length.into());
            }
            keywords.insert("additionalItems".into(), rest);
        }
    }
}

fn event(registry: &Registry, options: &Options, version: &Selected<'_>) -> TokenStream {
    let (name, descriptor) = (ident(version.interface.rust_name()), descriptor::tokens(registry, version.contract));
    let schema = registry.model().bundle_bare(version.contract.payload);
    let limit = options.max_event_bytes.map(|bytes| quote!(const MAX_BYTES: usize = #bytes;));
    let contract = super::contract::implementation(registry, version.contract, &name);
    quote! {
        const _: () = {
            #contract

            static SCHEMA: ::evolvent::derived::Schema = ::evolvent::derived::Schema::new(
                <#name as ::evolvent::Event>::DESCRIPTOR,
                || ::core::convert::From::from(#schema),
            );

            impl ::evolvent::Event for #name {
                const DESCRIPTOR: &'static ::evolvent::Descriptor<'static> = &#descriptor;
                #limit

                fn read_json(json: &[u8], reading: ::evolvent::Reading) -> ::core::result::Result<Self, ::evolvent::Error> {
                    SCHEMA.read(json, reading)
                }

                fn write_json(&self, out: &mut ::std::vec::Vec<u8>) -> ::core::result::Result<(), ::evolvent::Error> {
                    SCHEMA.write(self, out)
                }

                fn validate(&self) -> ::core::result::Result<(), ::evolvent::Error> {
                    SCHEMA.validate(self)
                }
            }
        };
    }
}
