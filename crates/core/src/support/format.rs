use core::fmt;

use crate::{Element, Real, Scalar};

/// Writes `1 - 0.5 e12`, leaving out zeros. Format options apply to each number.
pub fn display<T: Real + fmt::Display, X: Element<T>>(
    x: &X,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    let mut is_first = true;
    for (index, blade) in X::BLADES.iter().enumerate() {
        let value = x.component(index);
        if value == T::zero() {
            continue;
        }
        f.write_str(match (is_first, value < T::zero()) {
            (true, true) => "-",
            (true, false) => "",
            (false, true) => " - ",
            (false, false) => " + ",
        })?;
        fmt::Display::fmt(&value.abs(), f)?;
        if blade.grade() > 0 {
            write!(f, " {}", blade.name())?;
        }
        is_first = false;
    }
    if is_first { fmt::Display::fmt(&T::zero(), f) } else { Ok(()) }
}

/// Writes every coefficient under its blade's name.
pub fn debug<T: Scalar, X: Element<T>>(x: &X, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let mut fields = f.debug_struct(X::NAME);
    for (index, blade) in X::BLADES.iter().enumerate() {
        let name = if blade.grade() == 0 { "scalar" } else { blade.name() };
        fields.field(name, &x.component(index));
    }
    fields.finish()
}
