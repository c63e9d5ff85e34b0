//! Helpers for writing values as Rust expressions.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

/// Writes an `Option` as an expression. `quote!` alone would write only its content.
pub fn option(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or(quote!(::core::option::Option::None), |value| quote!(::core::option::Option::Some(#value)))
}
