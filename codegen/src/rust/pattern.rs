//! Emits a pattern. A simple one is given as runs, so that matching it needs no regular expression engine.

use evolvent_schema::{Pattern, Run};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// An expression of the type `rt::Pattern`.
pub fn tokens(pattern: &Pattern) -> TokenStream {
    let source = pattern.source();
    let Some(runs) = pattern.runs() else { return quote!(rt::Pattern::new(#source)) };
    let runs = runs.iter().map(|Run { ranges, min, max }| {
        let ends = Literal::byte_string(&ranges.iter().flat_map(|&(first, last)| [first, last]).collect::<Vec<u8>>());
        let (min, max) = (Literal::u32_unsuffixed(*min), max.map(Literal::u32_unsuffixed));
        let max = max.map_or(quote!(usize::MAX), |max| quote!(#max));
        quote!(rt::Run::new(#ends, #min, #max))
    });
    quote!(rt::Pattern::simple(#source, &[#(#runs),*]))
}
