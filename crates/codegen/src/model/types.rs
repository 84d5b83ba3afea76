//! Checks the `type`, `object`, `versor` and `group` items.

use std::collections::BTreeSet;

use proc_macro2::{Ident, Span};
use syn::{Error, Result};

use super::{Basis, Blade, Mask, Model, grade};
use crate::error::{Mistakes, list};
use crate::names;
use crate::syntax::{BladeName, BladeSet, Expr, Item, Kind, Number, TypeItem};

pub(crate) type TypeId = usize;

const MOST_BLADES: usize = 256;
const MOST_TYPES: usize = 100;

pub(crate) struct Type {
    pub docs: Vec<String>,
    pub name: String,
    pub kind: Kind,
    pub blades: Vec<Blade>,
    mask_set: BTreeSet<Mask>,
    pub(super) layout: TypeId,
    pub is_also: Vec<TypeId>,
    /// Expressions in `self` that are zero.
    pub facts: Vec<Expr>,
}

impl Type {
    pub(super) fn scalar(basis: &Basis) -> Self {
        Self::new(&Ident::new("Scalar", Span::call_site()), Kind::General, vec![basis.blade(0)])
    }

    fn new(name: &Ident, kind: Kind, blades: Vec<Blade>) -> Self {
        Self {
            docs: Vec::new(),
            name: name.to_string(),
            kind,
            mask_set: blades.iter().map(|blade| blade.mask).collect(),
            blades,
            layout: 0,
            is_also: Vec::new(),
            facts: Vec::new(),
        }
    }

    pub(crate) fn masks(&self) -> Vec<Mask> {
        self.mask_set.iter().copied().collect()
    }

    pub(crate) fn holds(&self, masks: &[Mask]) -> bool {
        masks.len() <= self.blades.len() && masks.iter().all(|mask| self.mask_set.contains(mask))
    }

    pub(crate) fn grades(&self) -> BTreeSet<usize> {
        self.mask_set.iter().map(|&mask| grade(mask)).collect()
    }

    /// 0 if every blade is even, 1 if every blade is odd.
    pub(crate) fn parity(&self) -> Option<usize> {
        let first = grade(self.blades.first()?.mask) % 2;
        self.mask_set.iter().all(|&mask| grade(mask) % 2 == first).then_some(first)
    }
}

impl Model {
    /// Whether the standard types are cheap in any metric, and each blade can have its accessor.
    pub(super) fn suits_standard_types(&self) -> bool {
        let is_reserved = |mask| names::is_reserved_method(&self.basis.blade(mask).name);
        self.basis.dimension() <= 5 && !(1..=self.basis.all()).any(is_reserved)
    }

    /// The types of the short form: each grade, the even and odd parts, everything, and the rotors.
    pub(super) fn add_standard_types(&mut self, span: Span) -> Result<()> {
        let n = self.basis.dimension();
        if 1 << n > MOST_BLADES {
            let message = format!(
                "the short form has a `Multivector` of all {} blades, and a type holds at most \
                 {MOST_BLADES}: use the long form, and declare only the types you need",
                1 << n
            );
            return Err(Error::new(span, message));
        }
        let mut add = |name: &str, kind, doc: &str, grades: &mut dyn Iterator<Item = usize>| {
            let masks = grades.flat_map(|grade| self.basis.masks_of_grade(grade));
            let blades = masks.map(|mask| self.basis.blade(mask)).collect();
            let mut standard = Type::new(&Ident::new(name, span), kind, blades);
            standard.docs.push(doc.to_owned());
            self.types.push(standard);
        };
        for k in 1..=n {
            let name = match k {
                1 => "Vector".to_owned(),
                2 => "Bivector".to_owned(),
                _ if k == n => "Pseudoscalar".to_owned(),
                3 => "Trivector".to_owned(),
                4 => "Quadvector".to_owned(),
                _ => format!("Grade{k}"),
            };
            add(&name, Kind::General, &format!("Any element of grade {k}."), &mut (k..=k));
        }
        if n > 1 {
            add("Even", Kind::General, "Any element of even grades.", &mut (0..=n).step_by(2));
            add("Rotor", Kind::Versor, "An even versor with `R ~R = 1`.", &mut (0..=n).step_by(2));
        }
        if n > 2 {
            add("Odd", Kind::General, "Any element of odd grades.", &mut (1..=n).step_by(2));
        }
        add("Multivector", Kind::General, "Any element.", &mut (0..=n));
        Ok(())
    }

    pub(super) fn add_types(&mut self, items: &[Item], mistakes: &mut Mistakes) {
        let mut added = Vec::new();
        for item in items {
            match item {
                Item::Type(item) if self.types.len() > MOST_TYPES => {
                    return mistakes.add(
                        item.name.span(),
                        format!("an algebra has at most {MOST_TYPES} types"),
                    );
                }
                Item::Type(item) if mistakes.note(self.check_new_name(&item.name)).is_some() => {
                    added.push((self.types.len(), item));
                    let new = self.new_type(item, mistakes);
                    self.types.push(new);
                }
                Item::Group(name, members)
                    if mistakes.note(self.check_new_name(name)).is_some() =>
                {
                    let members = mistakes.note(self.select(members)).unwrap_or_default();
                    self.groups.push((name.clone(), members));
                }
                _ => {}
            }
        }
        for (id, item) in added {
            let wider = item.is_also.iter().filter_map(|name| mistakes.note(self.wider(id, name)));
            self.types[id].is_also = wider.collect();
        }
        for id in self.declared() {
            let alike =
                self.declared().filter(|&other| self.types[other].blades == self.types[id].blades);
            let first = alike.min_by_key(|&other| self.types[other].kind != Kind::General);
            self.types[id].layout = first.unwrap_or(id);
        }
    }

    fn check_new_name(&self, name: &Ident) -> Result<()> {
        let problem = if names::is_reserved_type(&name.to_string()) {
            "is reserved"
        } else if self.select(std::slice::from_ref(name)).is_ok() {
            "is already declared"
        } else {
            return Ok(());
        };
        Err(Error::new(name.span(), format!("the name `{name}` {problem}")))
    }

    fn new_type(&self, item: &TypeItem, mistakes: &mut Mistakes) -> Type {
        let (name, span) = (&item.name, item.name.span());
        let mut blades: Vec<Blade> = Vec::new();
        let mut is_whole = true;
        for set in &item.blades {
            let listed = mistakes.note(self.blades(set));
            is_whole &= listed.is_some();
            for blade in listed.into_iter().flatten() {
                if blades.len() <= MOST_BLADES
                    && blades.iter().all(|earlier| earlier.mask != blade.mask)
                {
                    blades.push(blade);
                }
            }
        }
        let mut new = Type::new(name, item.kind, blades);
        (new.docs, new.facts) = (item.docs.clone(), item.facts.clone());
        if new.blades.len() > MOST_BLADES {
            mistakes.add(span, too_many_blades());
        } else if is_whole && new.blades.iter().all(|blade| blade.mask == 0) {
            mistakes.add(
                span,
                format!("`{name}` needs a blade besides `1`; scalars are plain numbers"),
            );
        } else if is_whole && item.kind == Kind::Versor && new.parity().is_none() {
            mistakes.add(span, "the blades of a versor must be all even or all odd");
        } else if let Some(blade) =
            new.blades.iter().find(|blade| names::is_reserved_method(&blade.name))
        {
            mistakes.add(
                span,
                format!("the blade `{}` has a reserved name: rename the basis vectors", blade.name),
            );
        } else if let (Kind::General, Some(fact)) = (item.kind, item.facts.first()) {
            mistakes.add(
                fact.span,
                "a `type` takes any coefficients: declare an `object` to make a promise",
            );
        }
        new
    }

    fn wider(&self, id: TypeId, name: &Ident) -> Result<TypeId> {
        let wider = self.find_type(name)?;
        let missing: Vec<_> =
            self.types[id].mask_set.difference(&self.types[wider].mask_set).copied().collect();
        if !missing.is_empty() {
            return Err(Error::new(
                name.span(),
                format!("`{name}` lacks {}", self.list_blades(&missing)),
            ));
        }
        if wider == id
            || self.types[wider].kind == Kind::General
            || self.types[id].kind == Kind::General
        {
            return Err(Error::new(name.span(), "`:` relates two different objects or versors"));
        }
        if self.types[wider].is_also.contains(&id) {
            return Err(Error::new(name.span(), "two types cannot each be a kind of the other"));
        }
        Ok(wider)
    }

    pub(crate) fn find_type(&self, name: &Ident) -> Result<TypeId> {
        self.types.iter().position(|known| *name == known.name).ok_or_else(|| {
            let known = list(self.types.iter().map(|known| &known.name));
            Error::new(name.span(), format!("unknown type `{name}`; the types are {known}"))
        })
    }

    /// The types that a list of types and groups stands for.
    pub(super) fn select(&self, names: &[Ident]) -> Result<Vec<TypeId>> {
        let (mut selected, mut mistakes) = (BTreeSet::new(), Mistakes::default());
        for name in names {
            match self.groups.iter().find(|group| group.0 == *name) {
                Some((_, members)) => selected.extend(members),
                None if name == "all" => selected.extend(self.declared()),
                None if name == "Scalar" => {
                    mistakes.add(name.span(), "every type works with scalars already")
                }
                None => selected.extend(mistakes.note(self.find_type(name))),
            }
        }
        mistakes.finish(selected.into_iter().collect())
    }

    pub(crate) fn find_blade(&self, BladeName { span, text }: &BladeName) -> Result<Blade> {
        self.basis.parse_blade(text).ok_or_else(|| {
            let choices = if self.basis.dimension() <= 5 {
                let masks = (0..=self.basis.dimension()).flat_map(|k| self.basis.masks_of_grade(k));
                format!(
                    "the blades are {}, with factors in any order",
                    self.list_blades(&masks.collect::<Vec<_>>())
                )
            } else {
                let (vectors, example) = (list(&self.basis.vectors), self.basis.blade(0b111).name);
                format!("the basis vectors are {vectors}, and they join as in `{example}`")
            };
            Error::new(*span, format!("unknown blade `{text}`; {choices}"))
        })
    }

    pub(crate) fn grade_number(&self, &Number { span, value }: &Number) -> Result<usize> {
        let n = self.basis.dimension();
        let found = (0..=n).find(|&k| k as f64 == value);
        found.ok_or_else(|| Error::new(span, format!("the grades are 0 to {n}")))
    }

    pub(crate) fn blades(&self, set: &BladeSet) -> Result<Vec<Blade>> {
        let n = self.basis.dimension();
        let grades: Vec<usize> = match set {
            BladeSet::List(_, names) => return self.listed_blades(names),
            BladeSet::Grades(grades) => {
                grades.iter().map(|k| self.grade_number(k)).collect::<Result<_>>()?
            }
            BladeSet::Named(name) if name == "even" => (0..=n).step_by(2).collect(),
            BladeSet::Named(name) if name == "odd" => (1..=n).step_by(2).collect(),
            BladeSet::Named(name) if name == "all" => (0..=n).collect(),
            BladeSet::Named(name) => return Ok(self.types[self.find_type(name)?].blades.clone()),
        };
        let count = |k: usize| (0..k).fold(1, |count, j| count * (n - j) / (j + 1));
        if grades.iter().map(|&k| count(k)).sum::<usize>() > MOST_BLADES {
            return Err(Error::new(set.span(), too_many_blades()));
        }
        let mut seen = BTreeSet::new();
        let masks = grades
            .into_iter()
            .filter(|&k| seen.insert(k))
            .flat_map(|k| self.basis.masks_of_grade(k));
        Ok(masks.map(|mask| self.basis.blade(mask)).collect())
    }

    fn listed_blades(&self, names: &[BladeName]) -> Result<Vec<Blade>> {
        let (mut blades, mut mistakes) = (Vec::<Blade>::new(), Mistakes::default());
        if let Some(extra) = names.get(MOST_BLADES) {
            return Err(Error::new(extra.span, too_many_blades()));
        }
        for name in names {
            let Some(blade) = mistakes.note(self.find_blade(name)) else { continue };
            match blades.iter().find(|earlier| earlier.mask == blade.mask) {
                Some(earlier) => mistakes
                    .add(name.span, format!("this blade is already listed, as `{}`", earlier.name)),
                None => blades.push(blade),
            }
        }
        mistakes.finish(blades)
    }
}

fn too_many_blades() -> String {
    format!(
        "a type holds at most {MOST_BLADES} blades: list only the ones you use, as in `[e1, e2]`"
    )
}
