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
        Item::Macro(item) if item.mac.path.segments.last().is_some_and(|last| last.ident == "text_impls") => {
            let name: Ident = item.mac.parse_body().unwrap();
            if is_wanted(&name) { implements(&name, quote!(::std::fmt::Display + AsRef<str>)) } else { quote!() }
        }
        Item::Const(item) if let Expr::Block(block) = &*item.expr => {
            let items = block.block.stmts.iter().filter_map(|statement| match statement {
                Stmt::Item(item) => Some(item.clone()),
                Stmt::Macro(call) => Some(syn::parse_quote!(#call)),
                _ => None,
            });
            uses_of(&items.collect::<Vec<_>>(), is_wanted)
        }
        _ => quote!(),
    });
    uses.collect()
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
