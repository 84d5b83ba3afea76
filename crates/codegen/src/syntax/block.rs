//! The body of `kernels!`.

use proc_macro2::Ident;
use syn::parse::{Parse, ParseStream};
use syn::{Result, Token, braced};

use super::KernelItem;

/// Kernels, and the ones they may call from other blocks.
#[derive(Default)]
pub(crate) struct KernelBlock {
    pub imports: Vec<Import>,
    pub kernels: Vec<KernelItem>,
}

/// What a `use` has become once the exported kernel's macro has answered:
/// `@ name as alias in algebra { its block }`.
pub(crate) struct Import {
    pub name: Ident,
    pub alias: Ident,
    pub algebra: Ident,
    pub block: KernelBlock,
}

impl Parse for KernelBlock {
    fn parse(input: ParseStream) -> Result<Self> {
        let mut block = Self::default();
        while !input.is_empty() {
            if input.parse::<Option<Token![@]>>()?.is_some() {
                let (name, _, alias) =
                    (input.parse()?, input.parse::<Token![as]>()?, input.parse()?);
                let content;
                let (_, algebra) = (input.parse::<Token![in]>()?, input.parse()?);
                braced!(content in input);
                block.imports.push(Import { name, alias, algebra, block: content.parse()? });
            } else if input.parse::<Option<Token![use]>>()?.is_some() {
                // The macro has replaced every `use`. For a shader, the kernel was added earlier.
                while input.parse::<Option<Token![;]>>()?.is_none() {
                    input.parse::<proc_macro2::TokenTree>()?;
                }
            } else {
                block.kernels.push(input.parse()?);
            }
        }
        Ok(block)
    }
}
