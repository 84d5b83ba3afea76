//! Typed access to a parsed file, with errors that give the path.

use std::path::PathBuf;

use super::Value;
use crate::error::{nearest, quoted};
use crate::input::SizeLimit;
use crate::{Cause, Error, Input, MeshFormat, Place, Result, Warnings};

/// A parsed JSON file.
#[derive(Clone, Debug)]
pub struct Document {
    file: PathBuf,
    value: Value,
}

impl Document {
    /// Parses a file in any encoding. A syntax error or a repeated key gives its line and column.
    pub fn read(input: &Input, warnings: &mut Warnings) -> Result<Self> {
        let named = MeshFormat::from_extension(&input.extension());
        let is_other = named.is_some_and(|format| format != MeshFormat::Json);
        if is_other && !input.opening().starts_with(['{', '[']) {
            let message = "JSON is needed here, not a mesh or a table";
            return Err(Error::new(Cause::UnknownFormat, input.name(), Place::File, message));
        }
        input.ignore_columns(warnings);
        Self::parse(input, warnings)
    }

    /// The same, whatever the file is called.
    pub(crate) fn parse(input: &Input, warnings: &mut Warnings) -> Result<Self> {
        let text = input.text_within(SizeLimit::JSON)?;
        let value = super::parse::parse(input, text.as_str())?;
        text.check_names(input, warnings);
        Ok(Self { file: input.name().to_owned(), value })
    }

    /// The outermost value, unchecked: for finding out what kind of file this is.
    pub fn top(&self) -> Node<'_> {
        Node { document: self, value: &self.value }
    }

    /// The outermost object, which may have the `known` keys, a `name` and `"version": 1`.
    pub fn root(&self, known: &[&str], warnings: &mut Warnings) -> Result<Node<'_>> {
        let top = self.top();
        if let Some(version) = top.optional("version")
            && version.number()? != 1.0
        {
            return Err(version.error("only version 1 of this format can be read"));
        }
        top.optional("name").map(Node::text).transpose()?;
        top.with_keys(&[known, &["version", "name"]].concat(), warnings)
    }
}

/// A value in a [`Document`]. Keys and keywords match in either case.
#[derive(Clone, Copy, Debug)]
pub struct Node<'a> {
    document: &'a Document,
    value: &'a Value,
}

impl<'a> Node<'a> {
    /// The value itself.
    pub fn value(self) -> &'a Value {
        self.value
    }

    /// The path to this value. It is searched for here, so that reading pays nothing for it.
    pub(crate) fn place(self) -> Place {
        let path = self.document.value.path_to(&|value| std::ptr::eq(value, self.value));
        path.filter(|path| !path.is_empty()).map_or(Place::File, Place::Path)
    }

    /// An error at this value.
    pub fn error(self, cause: impl Into<String>) -> Error {
        Error::new(Cause::Invalid, &self.document.file, self.place(), cause)
    }

    /// Adds a warning at this value.
    pub fn warn(self, message: impl Into<String>, warnings: &mut Warnings) {
        warnings.push_with(&self.document.file, || self.place(), message.into());
    }

    fn expected(self, wanted: &str) -> Error {
        let found = match self.value {
            Value::Null => "null".to_owned(),
            Value::Boolean(value) => value.to_string(),
            Value::Integer(value) => value.to_string(),
            Value::Number(value) => format!("{value:?}"),
            Value::Text(text) => format!("the text {}", quoted(text)),
            Value::Array(items) => format!("an array of {}", items.len()),
            Value::Object(_) => "an object".to_owned(),
        };
        self.error(format!("expected {wanted}, found {found}"))
    }

    fn child(self, value: &'a Value) -> Self {
        Self { value, ..self }
    }

    /// The keys and values of an object, in the file's order.
    pub fn entries(self) -> Result<impl ExactSizeIterator<Item = (&'a str, Node<'a>)> + Clone> {
        let Value::Object(entries) = self.value else {
            return Err(self.expected("an object"));
        };
        Ok(entries.iter().map(move |(key, value)| (key.as_str(), self.child(value))))
    }

    /// Checks that this is an object, and warns of each key that is not among the `known`.
    pub fn with_keys(self, known: &[&str], warnings: &mut Warnings) -> Result<Self> {
        for (key, _) in self.entries()? {
            if known.contains(&key) {
                continue;
            }
            let advice = match known.iter().find(|name| name.eq_ignore_ascii_case(key)) {
                Some(name) if self.find(name).is_some_and(|(used, _)| used == key) => continue,
                Some(name) => format!("`{name}` is given already"),
                None => match nearest(key, known.iter().copied()) {
                    Some(name) => format!("did you mean `{name}`?"),
                    None => format!("the keys here are {}", known.join(", ")),
                },
            };
            self.warn(format!("unknown key {} is ignored; {advice}", quoted(key)), warnings);
        }
        Ok(self)
    }

    fn find(self, key: &str) -> Option<(&'a str, Self)> {
        let Value::Object(entries) = self.value else {
            return None;
        };
        let exact = entries.iter().find(|(name, _)| name == key);
        let entry =
            exact.or_else(|| entries.iter().find(|(name, _)| name.eq_ignore_ascii_case(key)));
        entry.map(|(name, value)| (name.as_str(), self.child(value)))
    }

    /// The value under `key`, unless it is absent or `null`.
    pub fn optional(self, key: &str) -> Option<Self> {
        self.find(key).map(|(_, node)| node).filter(|node| !matches!(node.value, Value::Null))
    }

    /// The value under `key`.
    pub fn required(self, key: &str) -> Result<Self> {
        if let Some((_, node)) = self.find(key) {
            return Ok(node);
        }
        Err(self.error(match nearest(key, self.entries()?.map(|(name, _)| name)) {
            Some(name) => {
                format!("the key `{key}` is missing; is {} meant to be it?", quoted(name))
            }
            None => format!("the key `{key}` is missing"),
        }))
    }

    /// The items of an array.
    pub fn items(self) -> Result<impl ExactSizeIterator<Item = Node<'a>> + Clone> {
        let Value::Array(items) = self.value else {
            return Err(self.expected("an array"));
        };
        Ok(items.iter().map(move |item| self.child(item)))
    }

    /// An array, with each item read by `read`.
    pub fn list<T>(self, read: impl FnMut(Self) -> Result<T>) -> Result<Vec<T>> {
        self.items()?.map(read).collect()
    }

    /// A number, which is always finite.
    pub fn number(self) -> Result<f64> {
        match *self.value {
            Value::Integer(value) => Ok(value as f64),
            Value::Number(value) => Ok(value),
            _ => Err(self.expected("a number")),
        }
    }

    /// A number above zero.
    pub fn positive(self) -> Result<f64> {
        let value = self.number()?;
        if value > 0.0 { Ok(value) } else { Err(self.expected("a number above zero")) }
    }

    /// A whole number from 0 to `u32::MAX`, with or without a `.0`.
    pub fn count(self) -> Result<usize> {
        let value = self.number()?;
        if f64::from(value as u32) != value {
            return Err(self.expected(&format!("a whole number from 0 to {}", u32::MAX)));
        }
        Ok(value as usize)
    }

    /// An array of exactly `N` numbers.
    pub fn numbers<const N: usize>(self) -> Result<[f64; N]> {
        self.array("numbers", 0.0, Self::number)
    }

    /// An array of `ROWS` arrays of `COLUMNS` numbers.
    pub fn matrix<const ROWS: usize, const COLUMNS: usize>(self) -> Result<[[f64; COLUMNS]; ROWS]> {
        self.array("rows", [0.0; COLUMNS], Self::numbers)
    }

    fn array<T: Copy, const N: usize>(
        self,
        of: &str,
        blank: T,
        read: impl Fn(Self) -> Result<T>,
    ) -> Result<[T; N]> {
        if !matches!(self.value, Value::Array(items) if items.len() == N) {
            return Err(self.expected(&format!("an array of {N} {of}")));
        }
        let mut values = [blank; N];
        for (value, item) in values.iter_mut().zip(self.items()?) {
            *value = read(item)?;
        }
        Ok(values)
    }

    /// `true` or `false`.
    pub fn boolean(self) -> Result<bool> {
        match *self.value {
            Value::Boolean(value) => Ok(value),
            _ => Err(self.expected("true or false")),
        }
    }

    /// A string.
    pub fn text(self) -> Result<&'a str> {
        match self.value {
            Value::Text(text) => Ok(text),
            _ => Err(self.expected("text in quotes")),
        }
    }

    /// What `choices` pairs with this keyword. An unknown one is an error that lists them.
    pub fn choice<T: Copy>(self, choices: &[(&str, T)]) -> Result<T> {
        let word = self.text()?.trim();
        if let Some((_, value)) = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(word)) {
            return Ok(*value);
        }
        let names: Vec<&str> = choices.iter().map(|(name, _)| *name).collect();
        let guess = nearest(word, names.iter().copied());
        let guess = guess.map_or(String::new(), |name| format!("; did you mean `{name}`?"));
        Err(self.error(format!("{} is not one of {}{guess}", quoted(word), names.join(", "))))
    }
}
