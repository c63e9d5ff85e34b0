//! Writes a program that uses every name, field, variant, method and trait of some generated code.

use std::collections::HashMap;

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::punctuated::Punctuated;
use syn::{Expr, Fields, FnArg, ImplItem, Item, ItemImpl, Stmt, Token, UseTree, Visibility};

/// The program's text, to be included beside that code or a later version of it.
pub fn using_all_of(generated: &str) -> String {
    let file = syn::parse_file(generated).unwrap();
    let top: HashMap<&Ident, &[Item]> = modules(&file.items).collect();
    let mut program = TokenStream::new();
    for (event, majors) in modules(&file.items) {
        for (major, items) in modules(majors) {
            let (uses, name) = (event_module(items, &top), format_ident!("uses_{event}_{major}"));
            let imports = public_names(items);
            assert!(!imports.is_empty() && !uses.is_empty(), "nothing to use in {event}::{major}");
            program.extend(quote!(mod #name { use super::#event::#major::{#(#imports),*}; #uses }));
        }
    }
    prettyplease::unparse(&syn::parse2(program).unwrap())
}

fn modules(items: &[Item]) -> impl Iterator<Item = (&Ident, &[Item])> {
    items.iter().filter_map(|item| match item {
        Item::Mod(module) => Some((&module.ident, module.content.as_ref()?.1.as_slice())),
        _ => None,
    })
}

fn public_names(items: &[Item]) -> Vec<Ident> {
    let declared = items.iter().filter_map(|item| match item {
        Item::Struct(item) => Some(item.ident.clone()),
        Item::Enum(item) => Some(item.ident.clone()),
        Item::Type(item) => Some(item.ident.clone()),
        _ => None,
    });
    declared.chain(reexports(items).map(|(.., local)| local.clone())).collect()
}

/// The module, the name there and the name here.
fn reexports(items: &[Item]) -> impl Iterator<Item = (&Ident, &Ident, &Ident)> {
    fn last<'a>(module: &'a Ident, tree: &'a UseTree) -> (&'a Ident, &'a Ident, &'a Ident) {
        match tree {
            UseTree::Path(path) => last(&path.ident, &path.tree),
            UseTree::Name(name) => (module, &name.ident, &name.ident),
            UseTree::Rename(name) => (module, &name.ident, &name.rename),
            _ => panic!("an import that this test cannot follow"),
        }
    }
    items.iter().filter_map(|item| match item {
        Item::Use(item) if is_public(&item.vis) => match &item.tree {
            UseTree::Path(path) => Some(last(&path.ident, &path.tree)),
            _ => None,
        },
        _ => None,
    })
}

/// Shared types are used by the names that the event's module gives them.
fn event_module(items: &[Item], top: &HashMap<&Ident, &[Item]>) -> TokenStream {
    let mut uses = uses_of(items, &|_| true);
    let shared: Vec<_> = reexports(items).filter(|(module, ..)| top.contains_key(module)).collect();
    if let Some((module, ..)) = shared.first() {
        let names = shared.iter().map(|(_, theirs, local)| (theirs.to_string(), local.to_token_stream())).collect();
        uses.extend(renamed(uses_of(top[module], &|name| shared.iter().any(|(_, theirs, _)| *theirs == name)), &names));
    }
    uses
}

fn uses_of(items: &[Item], is_wanted: &dyn Fn(&Ident) -> bool) -> TokenStream {
    let uses = items.iter().map(|item| match item {
        Item::Struct(item) if is_wanted(&item.ident) => {
            let (name, derives) = (&item.ident, derives(&item.ident, &item.attrs));
            let arm = arm(quote!(#name), &item.fields);
            quote!(#derives const _: fn(#name) = |value| match value { #arm };)
        }
        Item::Enum(item) if is_wanted(&item.ident) => {
            let (name, derives) = (&item.ident, derives(&item.ident, &item.attrs));
            let arms =
                item.variants.iter().map(|syn::Variant { ident, fields, .. }| arm(quote!(#name::#ident), fields));
            quote!(#derives const _: fn(#name) = |value| match value { #(#arms)* _ => {} };)
        }
        Item::Impl(item) => match syn::parse2::<Ident>(item.self_ty.to_token_stream()) {
            Ok(name) if is_wanted(&name) => implementation(&name, item),
            _ => quote!(),
        },
        Item::Macro(item) => match macro_bounds(&item.mac) {
            Some((name, bounds)) if is_wanted(&name) => implements(&name, bounds),
            _ => quote!(),
        },
        Item::Const(item) if let Expr::Block(block) = &*item.expr => {
            let items = block.block.stmts.iter().filter_map(|statement| match statement {
                Stmt::Item(item) => Some(item.clone()),
                Stmt::Macro(call) => Some(syn::parse_quote!(#call)),
                _ => None,
            });
            hidden_uses(&items.collect::<Vec<_>>(), is_wanted)
        }
        _ => quote!(),
    });
    uses.collect()
}

/// The structs in a `const _` block have no path. Each holds the required members of a type, which is made by name.
fn hidden_uses(items: &[Item], is_wanted: &dyn Fn(&Ident) -> bool) -> TokenStream {
    let structs = items.iter().filter_map(|item| if let Item::Struct(item) = item { Some(item) } else { None });
    let structs: HashMap<&Ident, &Fields> = structs.map(|item| (&item.ident, &item.fields)).collect();
    let mut uses = uses_of(items, &|name| !structs.contains_key(name) && is_wanted(name));
    let mut found = 0;
    for item in items {
        let Item::Impl(ItemImpl { trait_: Some((path, _)), self_ty, items, .. }) = item else { continue };
        let Some(ImplItem::Type(required)) = items.first().filter(|_| last_name(path) == "HasRequired") else {
            continue;
        };
        let [name, required] = [self_ty, &required.ty].map(|ty| syn::parse2::<Ident>(ty.to_token_stream()).unwrap());
        let (fields, types): (Vec<_>, Vec<_>) = structs[&required].iter().map(|it| (&it.ident, &it.ty)).unzip();
        found += 1;
        uses.extend(is_wanted(&name).then(|| {
            quote!(const _: fn(#(#types),*) -> #name = |#(#fields),*| ::evolvent::Required::<#name> { #(#fields),* }.build();)
        }));
    }
    assert_eq!(found, structs.len(), "a hidden struct that this test does not use");
    uses
}

fn last_name(path: &syn::Path) -> String {
    path.segments.last().unwrap().ident.to_string()
}

/// The type for which one of the runtime's macros implements traits, and those traits.
fn macro_bounds(call: &syn::Macro) -> Option<(Ident, TokenStream)> {
    let arguments = call.parse_body_with(Punctuated::<syn::Type, Token![,]>::parse_terminated).ok()?;
    let mut arguments = arguments.iter().map(ToTokens::to_token_stream);
    let name: Ident = syn::parse2(arguments.next()?).ok()?;
    let bounds = match last_name(&call.path).as_str() {
        "text_impls" => quote!(::std::fmt::Display + AsRef<str>),
        "order_impls" => quote!(::std::cmp::Ord),
        "newtype_impls" => {
            let inner = arguments.next()?;
            let bounds = arguments.map(|listed| match listed.to_string().as_str() {
                "From" | "Into" | "AsRef" => quote!(::std::convert::#listed<#inner>),
                "Text" => quote!(::std::convert::AsRef<str> + ::std::borrow::Borrow<str>),
                "Display" => quote!(::std::fmt::Display),
                "FromStr" => quote!(::std::str::FromStr),
                _ => listed,
            });
            quote!(#(#bounds)+*)
        }
        _ => return None,
    };
    Some((name, bounds))
}

/// A `match` arm that gives each public field its exact type.
fn arm(path: TokenStream, fields: &Fields) -> TokenStream {
    let is_variant = path.clone().into_iter().count() > 1;
    let public: Vec<_> = fields.iter().filter(|field| is_variant || is_public(&field.vis)).collect();
    let locals: Vec<_> = (0..public.len()).map(|index| format_ident!("field{index}")).collect();
    let (names, types) = (public.iter().map(|field| &field.ident), public.iter().map(|field| &field.ty));
    let pattern = match fields {
        Fields::Named(_) => quote!({ #(#names: #locals,)* .. }),
        Fields::Unnamed(_) => quote!((#(#locals),*)),
        Fields::Unit => quote!(),
    };
    quote!(#path #pattern => { #(let _: #types = #locals;)* })
}

fn derives(name: &Ident, attributes: &[syn::Attribute]) -> TokenStream {
    let lists = attributes.iter().filter(|attribute| attribute.path().is_ident("derive"));
    let traits =
        lists.flat_map(|list| list.parse_args_with(Punctuated::<syn::Path, Token![,]>::parse_terminated).unwrap());
    let bounds = traits.map(|path| match path.get_ident().map(Ident::to_string).as_deref() {
        Some("Debug") => quote!(::std::fmt::Debug),
        Some("Hash") => quote!(::std::hash::Hash),
        _ => quote!(#path),
    });
    implements(name, quote!(#(#bounds)+*))
}

fn implements(name: &Ident, bounds: TokenStream) -> TokenStream {
    quote!(const _: () = { fn implements() where #name: #bounds {} };)
}

fn implementation(name: &Ident, item: &ItemImpl) -> TokenStream {
    if let Some((path, _)) = &item.trait_ {
        let is_support = path.segments[0].ident == "rt";
        return if is_support { quote!() } else { implements(name, quote!(#path)) };
    }
    let uses = item.items.iter().map(|item| match item {
        ImplItem::Fn(method) if is_public(&method.vis) => call(&method.sig),
        ImplItem::Const(syn::ImplItemConst { vis, ident, ty, .. }) if is_public(vis) => {
            quote!(const _: #ty = Self::#ident;)
        }
        _ => quote!(),
    });
    let names = [("Self".to_owned(), quote!(#name))];
    renamed(uses.collect(), &names.into())
}

/// A function with the method's signature that calls it.
fn call(syn::Signature { ident, generics, inputs, output, .. }: &syn::Signature) -> TokenStream {
    let arguments: Vec<_> = (0..inputs.len()).map(|index| format_ident!("argument{index}")).collect();
    let types = inputs.iter().map(|input| match input {
        FnArg::Typed(typed) => typed.ty.to_token_stream(),
        FnArg::Receiver(receiver) => match receiver.to_token_stream().to_string().as_str() {
            "& self" => quote!(&Self),
            "& mut self" => quote!(&mut Self),
            _ => quote!(Self),
        },
    });
    quote!(const _: () = { fn call #generics(#(#arguments: #types),*) #output { Self::#ident(#(#arguments),*) } };)
}

/// Replaces the names that start a path.
fn renamed(tokens: TokenStream, names: &HashMap<String, TokenStream>) -> TokenStream {
    let mut colons = 0;
    let tokens = tokens.into_iter().map(|token| {
        let is_in_path = colons >= 2;
        colons = if matches!(&token, TokenTree::Punct(punct) if punct.as_char() == ':') { colons + 1 } else { 0 };
        match token {
            TokenTree::Group(group) => {
                Group::new(group.delimiter(), renamed(group.stream(), names)).into_token_stream()
            }
            TokenTree::Ident(ident) if !is_in_path && names.contains_key(&ident.to_string()) => {
                names[&ident.to_string()].clone()
            }
            other => other.into(),
        }
    });
    tokens.collect()
}

fn is_public(visibility: &Visibility) -> bool {
    matches!(visibility, Visibility::Public(_))
}
