//! A generated type as a fixed-length list of its coefficients.

use core::fmt;
use core::marker::PhantomData;

use serde::de::{Error, IgnoredAny, SeqAccess, Visitor};
use serde::ser::SerializeTuple;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Element, Real};

/// Writes the coefficients in storage order.
pub fn serialize<T: Serialize, S: Serializer>(
    coefficients: &[T],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let mut tuple = serializer.serialize_tuple(coefficients.len())?;
    coefficients.iter().try_for_each(|coefficient| tuple.serialize_element(coefficient))?;
    tuple.end()
}

/// Reads the coefficients, and checks the type's promise.
pub fn deserialize<'de, T: Real + Deserialize<'de>, X: Element<T>, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<X, D::Error> {
    deserializer.deserialize_tuple(X::COUNT, Coefficients(PhantomData))
}

struct Coefficients<T, X>(PhantomData<(T, X)>);

impl<'de, T: Real + Deserialize<'de>, X: Element<T>> Visitor<'de> for Coefficients<T, X> {
    type Value = X;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the {} coefficients of a `{}`", X::COUNT, X::NAME)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<X, A::Error> {
        let mut x = X::filled(T::zero());
        for index in 0..X::COUNT {
            *x.component_mut(index) =
                items.next_element()?.ok_or_else(|| Error::invalid_length(index, &self))?;
        }
        if items.next_element::<IgnoredAny>()?.is_some() {
            return Err(Error::invalid_length(X::COUNT + 1, &self));
        }
        crate::support::rounding::stored(x).map_err(Error::custom)
    }
}
