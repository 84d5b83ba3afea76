//! Checks the `basis`, `metric` and `pseudoscalar` items.

use proc_macro2::{Ident, Span};
use syn::{Error, Result};

use super::basis::{Basis, MOST_VECTORS, Mask};
use crate::error::{Mistakes, list};
use crate::syntax::{Item, Number, Signature};

type Vectors = Vec<(Ident, Option<Number>)>;

pub(super) fn basis(module: &Ident, short: Option<Signature>, items: &[Item]) -> Result<Basis> {
    let vectors = vectors(module, short, items)?;
    let mut mistakes = Mistakes::default();
    for (k, (name, _)) in vectors.iter().enumerate() {
        if vectors[..k].iter().any(|earlier| earlier.0 == *name) {
            mistakes.add(name.span(), format!("there is already a basis vector `{name}`"));
        } else if name == "I" {
            mistakes.add(name.span(), "`I` is the name of the pseudoscalar");
        }
    }
    let metric = metric(&vectors, items, &mut mistakes);
    let length = mistakes.note(length(&vectors, &metric, items));
    let names = vectors.iter().map(|vector| vector.0.to_string()).collect();
    let mut basis = mistakes.finish(Basis::new(names, metric))?;
    basis.length = length.unwrap_or_default();
    for item in items {
        if let Item::Pseudoscalar { is_negated, blade: name } = item {
            let Some(blade) = basis.parse_blade(&name.text).filter(|b| b.mask == basis.all())
            else {
                let whole = basis.blade(basis.all()).name;
                let message =
                    format!("the pseudoscalar is `{whole}`, with its factors in any order");
                return Err(Error::new(name.span, message));
            };
            basis.pseudoscalar_sign = if *is_negated { -blade.sign } else { blade.sign };
        }
    }
    Ok(basis)
}

fn vectors(module: &Ident, short: Option<Signature>, items: &[Item]) -> Result<Vectors> {
    let mut all =
        short.map(numbered).into_iter().chain(items.iter().filter_map(|item| match item {
            Item::Basis(span, vectors) => Some((*span, vectors.clone())),
            Item::Signature(signature) => Some(numbered(*signature)),
            _ => None,
        }));
    let Some((span, vectors)) = all.next() else {
        let message =
            "this algebra has no basis: add `basis e1 = 1, e2 = 1;` or `basis Cl(3, 0, 1);`";
        return Err(Error::new(module.span(), message));
    };
    if let Some((span, _)) = all.next() {
        return Err(Error::new(span, "this algebra already has a basis"));
    }
    if !(1..=MOST_VECTORS).contains(&vectors.len()) {
        return Err(Error::new(span, format!("an algebra has 1 to {MOST_VECTORS} basis vectors")));
    }
    Ok(vectors)
}

fn numbered(Signature { span, counts }: Signature) -> (Span, Vectors) {
    let squares = counts.into_iter().zip([1.0, -1.0, 0.0]).flat_map(|(n, square)| vec![square; n]);
    let vector = |(k, value)| (Ident::new(&format!("e{k}"), span), Some(Number { span, value }));
    (span, (1..=MOST_VECTORS + 1).zip(squares).map(vector).collect())
}

fn metric(vectors: &Vectors, items: &[Item], mistakes: &mut Mistakes) -> Vec<Vec<f64>> {
    let size = vectors.len();
    let squares = vectors.iter().enumerate().filter_map(|(k, vector)| Some((k, k, vector.1?)));
    let mut entries: Vec<_> = squares.collect();
    let mut has_bad_matrix = false;
    for item in items {
        match item {
            Item::MetricEntries(listed) => {
                for (a, b, number) in listed {
                    let (i, j) =
                        (mistakes.note(index(vectors, a)), mistakes.note(index(vectors, b)));
                    entries.extend(i.zip(j).map(|(i, j)| (i, j, *number)));
                }
            }
            Item::MetricMatrix(span, rows) => {
                let bad_row = rows.iter().find(|row| row.1.len() != size).map(|row| row.0);
                if let Some(span) = bad_row.or((rows.len() != size).then_some(*span)) {
                    mistakes
                        .add(span, format!("the metric must have {size} rows of {size} numbers"));
                    has_bad_matrix = true;
                    continue;
                }
                for (i, row) in rows.iter().enumerate() {
                    entries.extend(row.1.iter().enumerate().map(|(j, number)| (i, j, *number)));
                }
            }
            _ => {}
        }
    }
    let mut metric = vec![vec![None; size]; size];
    for (i, j, Number { span, value }) in entries {
        let (a, b) = (&vectors[i].0, &vectors[j].0);
        match metric[i][j] {
            _ if value != 0.0 && !(1e-9..=1e9).contains(&value.abs()) => {
                mistakes.add(span, "a metric entry must be 0, or between 1e-9 and 1e9 in size");
                metric[i][j] = Some(0.0);
            }
            Some(earlier) if earlier != value && i == j => {
                mistakes.add(span, format!("`{a}` already squares to {earlier}"));
            }
            Some(earlier) if earlier != value => mistakes.add(
                span,
                format!("the metric must be symmetric: `{b}.{a}` is {earlier}, so `{a}.{b}` cannot be {value}"),
            ),
            _ => (metric[i][j], metric[j][i]) = (Some(value), Some(value)),
        }
    }
    for (k, (name, _)) in vectors.iter().enumerate() {
        if metric[k][k].is_none() && !has_bad_matrix {
            mistakes
                .add(name.span(), format!("give the square of this vector, as in `{name} = 1`"));
        }
    }
    metric.into_iter().map(|row| row.into_iter().map(Option::unwrap_or_default).collect()).collect()
}

/// The vectors of `metric length`. Products must keep powers of length, so each has a product only
/// with the other.
fn length(vectors: &Vectors, metric: &[Vec<f64>], items: &[Item]) -> Result<[Mask; 2]> {
    let mut masks = [0; 2];
    for item in items {
        let Item::MetricLength(length, inverse) = item else { continue };
        if masks != [0; 2] {
            return Err(Error::new(length.span(), "this algebra already has a length"));
        }
        let names = [Some(length), inverse.as_ref()];
        let slots =
            [Some(index(vectors, length)?), names[1].map(|x| index(vectors, x)).transpose()?];
        for side in 0..2 {
            let (Some(name), Some(k)) = (names[side], slots[side]) else { continue };
            let is_stray = |j: usize| metric[k][j] != 0.0 && slots[1 - side] != Some(j);
            if slots[0] == slots[1] || (0..vectors.len()).any(is_stray) {
                let message = format!(
                    "`{name}` must square to 0, and be orthogonal to every vector but the other one here"
                );
                return Err(Error::new(name.span(), message));
            }
            masks[side] = 1 << k;
        }
    }
    Ok(masks)
}

fn index(vectors: &Vectors, name: &Ident) -> Result<usize> {
    vectors.iter().position(|vector| vector.0 == *name).ok_or_else(|| {
        let known = list(vectors.iter().map(|vector| &vector.0));
        Error::new(name.span(), format!("unknown basis vector `{name}`; the vectors are {known}"))
    })
}
