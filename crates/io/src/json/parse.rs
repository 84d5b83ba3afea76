//! Builds a [`Value`] with serde_json's parser. Its own tree would lose the order of keys and let
//! a repeated key silently replace the first.

use std::collections::HashSet;
use std::fmt;

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};

use super::Value;
use crate::error::quoted;
use crate::{Cause, Error, Input, Place, Result, limits};

const TOO_DEEP: &str = "arrays and objects are nested deeper than the limit";

pub(super) fn parse(input: &Input, text: &str) -> Result<Value> {
    let mut parser = serde_json::Deserializer::from_str(text);
    Builder { depth: 0 }
        .deserialize(&mut parser)
        .and_then(|value| parser.end().map(|()| value))
        .map_err(|error| explain(input, text, &error))
}

fn explain(input: &Input, text: &str, error: &serde_json::Error) -> Error {
    let message = error.to_string();
    let cause = message.rsplit_once(" at line ").map_or(message.as_str(), |(cause, _)| cause);
    let line = text.lines().nth(error.line().saturating_sub(1)).unwrap_or_default();
    // serde_json counts bytes; an editor counts characters.
    let before = line.char_indices().take_while(|(offset, _)| offset + 1 < error.column()).count();
    let place = Place::LineColumn(error.line(), before + 1);
    let rest: String = line.chars().skip(before).take(16).collect();
    let cause = if cause == TOO_DEEP {
        let cause = format!("{TOO_DEEP} of {}", limits::JSON_DEPTH);
        return Error::new(Cause::TooLarge, input.name(), place, cause);
    } else if error.is_eof() {
        "the JSON stops in the middle: the file is cut short, or a bracket is missing".to_owned()
    } else if error.is_data() {
        cause.to_owned()
    } else if rest.starts_with("NaN") || rest.starts_with("Infinity") {
        "NaN and Infinity are not finite numbers".to_owned()
    } else if rest.starts_with(['/', '#']) {
        "JSON does not allow comments".to_owned()
    } else {
        format!("not valid JSON: {cause}, at {}", quoted(&rest))
    };
    input.error(place, cause)
}

#[derive(Clone, Copy)]
struct Builder {
    depth: usize,
}

impl Builder {
    fn deeper<E: de::Error>(self) -> Result<Self, E> {
        if self.depth == limits::JSON_DEPTH {
            return Err(E::custom(TOO_DEEP));
        }
        Ok(Self { depth: self.depth + 1 })
    }
}

impl<'de> DeserializeSeed<'de> for Builder {
    type Value = Value;

    fn deserialize<D: de::Deserializer<'de>>(self, parser: D) -> Result<Value, D::Error> {
        parser.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Builder {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a JSON value")
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Value, E> {
        Ok(Value::Boolean(value))
    }

    fn visit_i64<E>(self, value: i64) -> Result<Value, E> {
        Ok(Value::Integer(value))
    }

    fn visit_u64<E>(self, value: u64) -> Result<Value, E> {
        Ok(i64::try_from(value).map_or(Value::Number(value as f64), Value::Integer))
    }

    fn visit_f64<E>(self, value: f64) -> Result<Value, E> {
        Ok(Value::Number(value))
    }

    fn visit_str<E>(self, value: &str) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<Value, A::Error> {
        let inner = self.deeper()?;
        let mut items = Vec::new();
        while let Some(item) = access.next_element_seed(inner)? {
            items.push(item);
        }
        Ok(Value::Array(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Value, A::Error> {
        // Searching a few keys is quicker than hashing them; searching many would be quadratic.
        const SEARCHED: usize = 16;
        let inner = self.deeper()?;
        let mut entries: Vec<(String, Value)> = Vec::new();
        let mut later_keys = HashSet::new();
        while let Some(key) = access.next_key::<String>()? {
            if entries.iter().take(SEARCHED).any(|(earlier, _)| *earlier == key)
                || (entries.len() >= SEARCHED && !later_keys.insert(key.clone()))
            {
                return Err(de::Error::custom(format!("the key {} appears twice", quoted(&key))));
            }
            entries.push((key, access.next_value_seed(inner)?));
        }
        Ok(Value::Object(entries))
    }
}
