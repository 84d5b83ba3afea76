//! A JSON tree, and how it is written. serde_json's own writer would turn NaN into `null`, and puts
//! either everything on one line or each number on its own.

use std::io::{self, Write};

use crate::{Output, Result, number};

/// A JSON value. Objects keep the order of their keys.
///
/// ```
/// use bladesmith::io::json::Value;
///
/// let hit = Value::object([("distance", 2.5.into()), ("point", [0.0, 1.0, 2.0].into())]);
/// let hits = Value::object([("hits", vec![Some(hit), None].into())]);
/// hits.write(&bladesmith::io::Output::stdout())?;
/// # Ok::<(), bladesmith::io::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// `null`.
    Null,
    /// `true` or `false`.
    Boolean(bool),
    /// A number written without a fraction.
    Integer(i64),
    /// Any other number.
    Number(f64),
    /// A string.
    Text(String),
    /// An array.
    Array(Vec<Value>),
    /// An object.
    Object(Vec<(String, Value)>),
}

impl Value {
    /// An object with these entries, in this order.
    pub fn object<'a>(entries: impl IntoIterator<Item = (&'a str, Value)>) -> Self {
        Self::Object(entries.into_iter().map(|(key, value)| (key.to_owned(), value)).collect())
    }

    /// Writes the value with each record or row on a line of its own. JSON has no NaN or infinity,
    /// so one of those is an error and nothing is written.
    pub fn write(&self, output: &Output) -> Result<()> {
        if let Some(path) = self.path_to(&|v| matches!(v, Self::Number(x) if !x.is_finite())) {
            return Err(output.error(format!("the result is not a finite number at {path}")));
        }
        output.write(|out| {
            self.write_nested(out, 0)?;
            out.write_all(b"\n")
        })
    }

    /// The path to the first value that `wanted` accepts, such as `objects[2].radius`.
    pub(super) fn path_to(&self, wanted: &dyn Fn(&Value) -> bool) -> Option<String> {
        if wanted(self) {
            return Some(String::new());
        }
        let joined = |step: &str, rest: String| {
            let dot = if rest.is_empty() || rest.starts_with('[') { "" } else { "." };
            format!("{step}{dot}{rest}")
        };
        self.children().enumerate().find_map(|(index, (key, child))| {
            let rest = child.path_to(wanted)?;
            Some(joined(key.unwrap_or(&format!("[{index}]")), rest))
        })
    }

    fn children(&self) -> impl Iterator<Item = (Option<&str>, &Value)> {
        let (items, entries): (&[_], &[_]) = match self {
            Self::Array(items) => (items, &[]),
            Self::Object(entries) => (&[], entries),
            _ => (&[], &[]),
        };
        let entries = entries.iter().map(|(key, value)| (Some(key.as_str()), value));
        items.iter().map(|item| (None, item)).chain(entries)
    }

    pub(crate) fn write_nested(&self, out: &mut dyn Write, depth: usize) -> io::Result<()> {
        let (open, close) = match self {
            Self::Null => return out.write_all(b"null"),
            Self::Boolean(value) => return write!(out, "{value}"),
            Self::Integer(value) => return write!(out, "{value}"),
            Self::Number(value) => return number::write(out, *value),
            Self::Text(text) => return Ok(serde_json::to_writer(out, text)?),
            Self::Array(_) => (b"[", b"]"),
            Self::Object(_) => (b"{", b"}"),
        };
        let is_container = |value: &Value| matches!(value, Self::Array(_) | Self::Object(_));
        let one_a_line = depth < 2 && self.children().any(|(_, child)| is_container(child));
        out.write_all(open)?;
        for (index, (key, child)) in self.children().enumerate() {
            if index > 0 {
                out.write_all(if one_a_line { b"," } else { b", " })?;
            }
            if one_a_line {
                out.write_all(&b"\n    "[..3 + 2 * depth])?;
            }
            if let Some(key) = key {
                serde_json::to_writer(&mut *out, key)?;
                out.write_all(b": ")?;
            }
            child.write_nested(out, depth + 1)?;
        }
        if one_a_line {
            out.write_all(&b"\n  "[..1 + 2 * depth])?;
        }
        out.write_all(close)
    }
}

macro_rules! convert {
    ($($source:ty => |$value:ident| $result:expr;)*) => {$(
        impl From<$source> for Value {
            fn from($value: $source) -> Self {
                $result
            }
        }
    )*};
}

convert! {
    bool => |value| Self::Boolean(value);
    i64 => |value| Self::Integer(value);
    u32 => |value| Self::Integer(value.into());
    usize => |value| i64::try_from(value).map_or(Self::Number(value as f64), Self::Integer);
    f64 => |value| Self::Number(value);
    &str => |value| Self::Text(value.to_owned());
    String => |value| Self::Text(value);
}

impl<T: Into<Value>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::Array(items.into_iter().map(Into::into).collect())
    }
}

impl<T: Into<Value>, const N: usize> From<[T; N]> for Value {
    fn from(items: [T; N]) -> Self {
        Self::from_iter(items)
    }
}

impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(items: Vec<T>) -> Self {
        Self::from_iter(items)
    }
}

impl<T: Into<Value> + Clone> From<&[T]> for Value {
    fn from(items: &[T]) -> Self {
        items.iter().cloned().collect()
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}
