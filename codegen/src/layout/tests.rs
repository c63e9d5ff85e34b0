use quote::quote;

use super::items;

#[test]
fn items_read_as_people_write_them() {
    let text = r#"use self::A as B;
use ::evolvent::codec as rt;

/// A "thing", as in `a\b`.
///
#[derive(Clone, Debug)]
pub struct A {
    #[deprecated]
    pub r#type: Option<::std::collections::BTreeMap<String, Vec<u8>>>,
    _closed: (),
}

pub struct Pair(pub ::evolvent::Uuid, pub f64);

impl rt::Codec for A {
    fn read(reader: &mut rt::Reader<'_>, _: rt::Checks) -> rt::Result<Self> {
        let (Some(m0),) = (m0,) else { return Err(rt::incomplete()) };
        match LAYOUT.select(reader)? {
            0 => <Vec<A> as rt::Codec<_>>::read(reader, &[]).map(Self::A),
            _ => rt::via::<A, _>(&mut *value.0, -1.5, vec![1, 2]),
        }
    }

    pub fn a_function_with_a_long_name(
        the_first_argument: impl Into<String>,
        the_second_argument: BTreeMap<String, Value>,
    ) -> Self {
        let (
            mut m0, mut m1, mut m2, mut m3, mut m4, mut m5, mut m6, mut m7, mut m8, mut m9,
            mut m10, mut m11, mut m12,
        ) = start();
        Self { m0, _closed: () }
    }
}

impl ::core::cmp::Eq for A {}
rt::event!(
    AVeryLongNameOfAnEventThatDoesNotFitOnOneLineTogetherWithAllThatFollowsIt,
    THE_CONTRACT,
    100
);
"#;
    assert_eq!(items(text.parse().unwrap()), text);
}

#[test]
fn prose_never_leaves_its_comment() {
    let laid_out = |prose: &str| items(quote!(#[doc = #prose] struct A;));
    assert_eq!(laid_out(" a { "), "/// a { \nstruct A;\n");
    assert_eq!(laid_out(" \"] struct B; #[doc = \""), "/// \"] struct B; #[doc = \"\nstruct A;\n");
    assert_eq!(laid_out(" a\nstruct B;"), "#[doc = \" a\\nstruct B;\"]\nstruct A;\n");
    assert_eq!(laid_out(" \u{202e}"), "#[doc = \" \\u{202e}\"]\nstruct A;\n");
    assert_eq!(laid_out("/ a"), "#[doc = \"/ a\"]\nstruct A;\n");
}

/// The syntax tree, as an independent printer gives it.
fn essence(tokens: proc_macro2::TokenStream) -> String {
    let file: syn::File = syn::parse2(tokens).unwrap();
    prettyplease::unparse(&file)
}

#[test]
fn the_meaning_stays_at_any_length_of_line() {
    for length in 1..110 {
        let name = quote::format_ident!("{}", "a".repeat(length));
        let tokens = quote! {
            pub struct One(#[doc = " Prose."] pub #name);
            pub enum Two { #name(#name), }
            any! { enum Listed { #name(a::#name), B(#name, #name,) } }
            static THREE: [(#name,); 1] = [(#name,); 1];
            fn four(#name: &'static Foo<-1, [u8; 4], fn(#name) -> (#name)>) -> <#name as ::Trait>::Type {
                let (#name,) = (#name) * (1.0.max(#name[#name]), &[#name], &&#name, #name.0.0);
                if #name >= 1 && #name != 2 { #name } else { matches!(#name, #name | _) }
                match #name { #name => { call(#name) }, _ => Self { #name, ..#name } }
            }
        };
        let text = items(tokens.clone());
        assert_eq!(essence(text.parse().unwrap()), essence(tokens), "{text}");
    }
}
