//! The rows that say what each operator gives for each pair of types, and the basis constants.

use std::collections::{BTreeMap, HashMap};

use super::{add_line, join};
use crate::model::{Blade, Model, Operator, SCALAR, TypeId};
use crate::names::camel_case;
use crate::plan::{BladeProducts, Code, Plan, Room};

/// The source of the module `pairs`, and for each type the line that points into it.
pub(super) fn rows(model: &Model, plan: &Plan) -> (String, Vec<String>) {
    let (mut cells, mut numbers, mut text) = (BTreeMap::new(), HashMap::new(), String::new());
    let mut lines = vec![String::new(); model.types.len()];
    for a in model.declared() {
        let mut rows = Vec::new();
        for operator in Operator::all() {
            let all = (0..model.types.len()).map(|b| plan.operations.get(&(a, operator, b)));
            let row = join(all.map(|operation| {
                match operation.map(|one| (one.result, &one.code)) {
                    Some((result, &Code::Table(room))) => cells
                        .entry((result, room))
                        .or_insert_with(|| cell_name(model, result, room))
                        .clone(),
                    _ => "Absent".to_owned(),
                }
            }));
            let (next, method) = (numbers.len(), operator.name());
            let number = *numbers.entry(row).or_insert_with_key(|row| {
                add_line!(text, "\n/// `{method}` of `{}`, and the like.", model.types[a].name);
                add_line!(text, "pub enum Row{next} {{}}");
                add_line!(
                    text,
                    "#[rustfmt::skip]\nimpl Row for Row{next} {{ type Cells = ({row}); }}"
                );
                next
            });
            rows.push(format!("{} = Row{number}", camel_case(method)));
        }
        lines[a] = format!("operand!({} has rows {});\n", model.types[a].name, join(rows));
    }
    let columns = model.types.iter().map(|declared| format!(" With{}", declared.name));
    let mut head = "use super::rt;\nuse rt::support::pairs as cell;\n\n".to_owned();
    add_line!(head, "rt::support::columns!({});\n", columns.collect::<String>().trim_start());
    add_line!(head, "type Absent = cell::Absent;");
    for ((result, Room { terms, half }), name) in cells {
        let result = match result {
            SCALAR => "f32".to_owned(),
            _ => format!("super::{}<f32>", model.types[result].name),
        };
        match half {
            Some(half) => {
                add_line!(head, "type {name} = cell::Sandwich<{result}, {terms}, {half}>;")
            }
            None => add_line!(head, "type {name} = cell::Terms<{result}, {terms}>;"),
        }
    }
    (head + &text + &metric(model, &plan.blade_products), lines)
}

fn cell_name(model: &Model, result: TypeId, Room { terms, half }: Room) -> String {
    let half = half.map(|half| format!("Via{half}")).unwrap_or_default();
    format!("{}In{terms}{half}", model.types[result].name)
}

fn metric(model: &Model, products: &BladeProducts) -> String {
    let number = |x: &f64| format!("{x:?}");
    let products = match products {
        BladeProducts::Orthogonal(squares) => {
            format!("Orthogonal(&[{}])", join(squares.iter().map(number)))
        }
        BladeProducts::Listed(starts, terms) => format!(
            "Listed {{\nstarts: &[{}],\nmasks: &[{}],\nfactors: &[{}],\n}}",
            join(starts),
            join(terms.iter().map(|term| term.0)),
            join(terms.iter().map(|term| number(&term.1)))
        ),
        BladeProducts::Unlisted => "Orthogonal(&[])".to_owned(),
    };
    format!(
        "\nimpl cell::Metric for super::Basis {{\nconst IS_DEGENERATE: bool = {};\n\
         const PRODUCTS: cell::BladeProducts = cell::BladeProducts::{products};\n}}\n",
        model.basis.is_degenerate()
    )
}

/// The source of a module of constants: each blade that a general type holds, by its plain name and
/// by those that the types use, and the pseudoscalar.
pub(super) fn basis(model: &Model, float: &str) -> String {
    let mut blades: Vec<Blade> = Vec::new();
    let stored =
        model.types.iter().flat_map(|declared| &declared.blades).filter(|blade| blade.mask != 0);
    blades.extend(stored.flat_map(|blade| [model.basis.blade(blade.mask), blade.clone()]));
    blades.sort_by_key(|blade| {
        (blade.mask.count_ones(), !blade.mask.reverse_bits(), blade.name.clone())
    });
    blades.dedup();
    blades.retain(|blade| blade.name != "I" && !crate::names::is_keyword(&blade.name));
    let (mask, sign) = (model.basis.all(), model.basis.pseudoscalar_sign);
    blades.push(Blade { name: "I".to_owned(), mask, sign });
    let mut text = String::new();
    for Blade { name, mask, sign } in blades {
        let Some(holder) = model.narrowest(&[mask]).map(|id| &model.types[id]) else { continue };
        let slot = holder.blades.iter().position(|blade| blade.mask == mask).unwrap_or_default();
        let (path, sign) = (format!("super::{}", holder.name), sign * holder.blades[slot].sign);
        let what =
            if name == "I" { "The pseudoscalar".to_owned() } else { format!("The blade `{name}`") };
        add_line!(
            text,
            "/// {what}.\npub const {name}: {path}<{float}> = {path}(super::rt::support::constant({slot}, {sign}));"
        );
    }
    text
}
