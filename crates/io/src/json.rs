//! JSON files: reading with errors that say where, and writing at full precision. It is shared
//! with the command line, and is not public API.
//!
//! ```
//! use bladesmith::io::json::Document;
//! use bladesmith::io::{Input, Warnings};
//!
//! let mut warnings = Warnings::new();
//! let input = Input::from_bytes("rays.json", r#"{"rays": [{"origin": [0, 1, "2"]}], "nmae": ""}"#);
//! let document = Document::read(&input, &mut warnings)?;
//! let root = document.root(&["rays"], &mut warnings)?;
//! let ray = root.required("rays")?.items()?.next().unwrap();
//! let origin = ray.with_keys(&["origin"], &mut warnings)?.required("origin")?;
//! assert_eq!(
//!     origin.numbers::<3>().unwrap_err().to_string(),
//!     "rays.json, at rays[0].origin[2]: expected a number, found the text `2`"
//! );
//! assert_eq!(
//!     warnings.iter().next().unwrap().message(),
//!     "unknown key `nmae` is ignored; did you mean `name`?"
//! );
//! # Ok::<(), bladesmith::io::Error>(())
//! ```

mod node;
mod parse;
mod value;

pub use node::{Document, Node};
pub use value::Value;
