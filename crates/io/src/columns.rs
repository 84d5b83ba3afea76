//! Names for the columns of a table, given by the caller.

use std::collections::HashSet;
use std::str::FromStr;

use crate::error::quoted;
use crate::rows::plain_name;
use crate::{Cause, Error, Result};

/// The names of a table's columns, from the first on, separated by commas or spaces. They mean what
/// they would in a header, and take the place of one. `_` leaves a column without a name.
///
/// ```
/// use bladesmith::io::{Input, Mesh, Warnings};
///
/// let input = Input::from_bytes("scan.txt", "7 1 2 3 0 0 1");
/// let input = input.with_columns("_,x,y,z,r,g,b".parse()?);
/// let cloud = Mesh::read(&input, &mut Warnings::new())?;
/// assert_eq!(cloud.positions(), [[1.0, 2.0, 3.0]]);
/// assert_eq!(cloud.colors().unwrap(), [[0.0, 0.0, 1.0]]);
/// # Ok::<(), bladesmith::io::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Columns {
    names: Vec<String>,
}

impl Columns {
    /// The names as they were given, with an empty one for each `_`.
    pub(crate) fn names(&self) -> &[String] {
        &self.names
    }

    pub(crate) fn plain_names(&self) -> Vec<String> {
        self.names.iter().map(|name| plain_name(name)).collect()
    }
}

impl FromStr for Columns {
    type Err = Error;

    /// # Errors
    /// A name repeats, or the position, the normal or the colour is not named in full.
    fn from_str(text: &str) -> Result<Self> {
        let name = |word: &str| if word.trim() == "_" { "" } else { word.trim() }.to_owned();
        let columns = Self {
            names: match text.contains(',') {
                true => text.split(',').map(name).collect(),
                false => text.split_whitespace().map(name).collect(),
            },
        };
        let (plain, mut seen) = (columns.plain_names(), HashSet::new());
        let repeat = plain.iter().find(|name| !name.is_empty() && !seen.insert(*name));
        let flaw = repeat.map(|name| format!("two columns are named {}", quoted(name)));
        match flaw.or_else(|| crate::mesh::incomplete_field(&plain)) {
            Some(cause) => Err(Error::without_file(Cause::Invalid, cause)),
            None => Ok(columns),
        }
    }
}
