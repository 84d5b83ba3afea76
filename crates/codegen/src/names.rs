//! Names that generated code needs for itself.

use std::collections::HashSet;

use crate::model::Operator;

const TYPES: &[&str] = &[
    "Basis", "I", "K", "Mask", "None", "Option", "Rhs", "Some", "FnMut", "Scalar", "T", "U", "X",
    "all", "even", "grade", "odd", "rt", "same", "f32", "f64", "bool", "usize", "u16", "str",
];

const METHODS: &[&str] = &[
    "cast",
    "complement",
    "conjugate",
    "dual",
    "exp",
    "from_array",
    "grade",
    "identity",
    "inverse",
    "involute",
    "log",
    "narrow",
    "norm",
    "normalize",
    "part",
    "reverse",
    "scalar",
    "sqrt",
    "to_array",
    "uncomplement",
    "undual",
    "zero",
];

pub(crate) fn is_keyword(name: &str) -> bool {
    name == "gen" || syn::parse_str::<syn::Ident>(name).is_err()
}

pub(crate) fn is_reserved_type(name: &str) -> bool {
    TYPES.contains(&name)
}

/// Whether a blade of this name could not have an accessor.
pub(crate) fn is_reserved_method(name: &str) -> bool {
    let could_be_word = name.bytes().all(|byte| !byte.is_ascii_digit());
    could_be_word
        && (METHODS.contains(&name) || Operator::named(name).is_some() || is_keyword(name))
}

/// `ScalarPlus4` becomes `scalar_plus4`.
pub(crate) fn snake_case(name: &str) -> String {
    let mut snake = String::new();
    for letter in name.chars() {
        if letter.is_ascii_uppercase() && !snake.is_empty() && !snake.ends_with('_') {
            snake.push('_');
        }
        snake.push(letter.to_ascii_lowercase());
    }
    snake
}

/// `left_contraction` becomes `LeftContraction`.
pub(crate) fn camel_case(name: &str) -> String {
    name.split('_')
        .filter(|word| !word.is_empty())
        .map(|word| word[..1].to_ascii_uppercase() + &word[1..])
        .collect()
}

/// Hands out names that differ from each other.
#[derive(Default)]
pub(crate) struct Namer(HashSet<String>);

impl Namer {
    pub(crate) fn avoiding<'a>(taken: impl IntoIterator<Item = &'a str>) -> Self {
        Self(taken.into_iter().map(str::to_owned).collect())
    }

    pub(crate) fn claim(&mut self, mut name: String) -> String {
        while !self.0.insert(name.clone()) {
            name.push('_');
        }
        name
    }
}
