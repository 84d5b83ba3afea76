//! The procedural macros behind `bladesmith::algebra!`, `kernels!` and `#[in_lanes]`.
//!
//! Use them through `bladesmith`, which supplies the path that each one starts with.

mod in_lanes;

use bladesmith_codegen::expand;
use proc_macro::TokenStream;

/// `algebra! { [path of bladesmith_core] declarations }`
#[proc_macro]
pub fn algebra(input: TokenStream) -> TokenStream {
    expand::algebra(input.into()).into()
}

/// `kernels! { [path of bladesmith_cga] cga; kernels }`, or the same for `pga`.
#[proc_macro]
pub fn kernels(input: TokenStream) -> TokenStream {
    expand::kernels(input.into()).into()
}

/// The attribute is built by `bladesmith-macros`, and needs the feature `macros`.
#[proc_macro_attribute]
pub fn in_lanes(arguments: TokenStream, item: TokenStream) -> TokenStream {
    in_lanes::expand(arguments, item)
}
