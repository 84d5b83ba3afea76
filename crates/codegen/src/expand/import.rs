//! Kernels that call kernels of other blocks.
//!
//! A procedural macro sees only its own input. So an exported kernel comes with a `macro_rules!` of
//! the same name that holds its source, and a `use` is answered by calling that macro, which calls
//! `kernels!` again with the source in place of the `use`. A user's algebra is fetched likewise.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::atomic::{AtomicUsize, Ordering};

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::{Error, Result};

use crate::syntax::KernelItem;

fn is_punct(token: &TokenTree, symbol: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == symbol)
}

fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(name) if name == word)
}

/// The expansion that answers the first `use` of `body`, if it has one. `this` is the path of the
/// procedural macro, and `head` what its input starts with.
pub(super) fn first_use(
    this: &TokenStream,
    head: &TokenStream,
    body: &TokenStream,
) -> Option<Result<TokenStream>> {
    let tokens: Vec<_> = body.clone().into_iter().collect();
    let start = tokens.iter().position(|token| is_word(token, "use"))?;
    let mistake = || {
        let message =
            "expected `use path::kernel;`, `use path::kernel as name;` or `use path::{a, b};`";
        Some(Err(Error::new(tokens[start].span(), message)))
    };
    let Some(length) = tokens[start..].iter().position(|token| is_punct(token, ';')) else {
        return mistake();
    };
    let (before, after) = (&tokens[..start], &tokens[start + length + 1..]);
    let (path, alias) = match &tokens[start + 1..start + length] {
        [prefix @ .., TokenTree::Group(list)] if list.delimiter() == Delimiter::Brace => {
            let list: Vec<_> = list.stream().into_iter().collect();
            let each = list.split(|token| is_punct(token, ',')).filter(|one| !one.is_empty());
            let each = each.map(|one| quote!(use #(#prefix)* #(#one)*;));
            return Some(Ok(quote!(#this! { #head #(#before)* #(#each)* #(#after)* })));
        }
        [path @ .., keyword, TokenTree::Ident(alias)] if is_word(keyword, "as") => (path, alias),
        path @ [.., TokenTree::Ident(alias)] => (path, alias),
        _ => return mistake(),
    };
    Some(Ok(quote!(#(#path)*! { [#this] #alias { #head #(#before)* } { #(#after)* } })))
}

/// The macro that hands out an exported kernel of the block `body`.
pub(super) fn export(item: &KernelItem, algebra: &Ident, body: &TokenStream) -> TokenStream {
    // Every exported macro of a crate shares one namespace, and a `macro_rules!` may repeat a block.
    static EXPORTS: AtomicUsize = AtomicUsize::new(0);
    let mut hasher = DefaultHasher::new();
    (body.to_string(), EXPORTS.fetch_add(1, Ordering::Relaxed)).hash(&mut hasher);
    let (name, visibility) = (&item.name, &item.visibility);
    let hidden = format_ident!("__bladesmith_{name}_{:x}", hasher.finish());
    let is_public = matches!(visibility, syn::Visibility::Public(_));
    let export = is_public.then(|| quote!(#[macro_export]));
    quote! {
        #[doc(hidden)]
        #[allow(unused_macros, non_local_definitions)]
        #export
        macro_rules! #hidden {
            ([$($this:tt)*] $alias:ident { $($before:tt)* } { $($after:tt)* }) => {
                $($this)*! { $($before)* @ #name as $alias in #algebra { #body } $($after)* }
            };
        }
        #[doc(hidden)]
        #[allow(unused_imports)]
        #visibility use #hidden as #name;
    }
}

/// The macro inside a user's algebra that hands its declaration to `kernels!`.
pub(super) fn declaration(source: &TokenStream) -> TokenStream {
    quote! {
        #[allow(unused_macros)]
        macro_rules! __kernels {
            ([$($this:tt)*] $name:ident $($body:tt)*) => {
                $($this)*! { [$name] [$($this)*] $name { #source } $($body)* }
            };
        }
        pub(crate) use __kernels;
    }
}
