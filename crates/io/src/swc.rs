//! Neurons in SWC files: a row of `id type x y z radius parent` for each node.
//!
//! The `swc-neuron` crate is not used: it takes only UTF-8 with seven columns in the usual order and
//! spaces between them, while these files are also saved as spreadsheets, with headers.

mod layout;
#[cfg(feature = "raytrace")]
mod read;

pub(crate) use layout::{has_swc_name, looks_like_swc};
#[cfg(feature = "raytrace")]
pub use read::SwcFile;
