//! The generated `AnyEvent`. The runtime's `any_event!` does the work, as it does for derived events.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// One variant of `AnyEvent`: the newest version of one major of an event.
pub(crate) struct Member {
    /// Such as `OrderPlacedV1`.
    pub variant: Ident,
    /// The event's type, as seen from the root of the generated code.
    pub path: TokenStream,
    pub doc: String,
}

pub(crate) fn any_event(members: &[Member]) -> TokenStream {
    let variants = members.iter().map(|Member { variant, path, doc }| {
        let doc = format!(" {}", doc.trim_start());
        quote! {
            #[doc = #doc]
            #variant(#path),
        }
    });
    quote! {
        ::evolvent::any_event! {
            #[doc = " Any event of the registry. `AnyEvent::decode` reads one from a message in any envelope."]
            #[derive(Clone, Debug, PartialEq)]
            #[non_exhaustive]
            pub enum AnyEvent {
                #(#variants)*
            }
        }
    }
}
