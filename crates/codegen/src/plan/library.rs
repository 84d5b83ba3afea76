//! Finds the kernels that a block calls but does not define.

use std::collections::BTreeSet;

use syn::{Error, Result};

use super::{Kernel, Planner};
use crate::syntax::{Block, Expr, ExprKind, Import, KernelBlock, KernelItem};

type Names = BTreeSet<String>;

fn calls_in_block(block: &Block, names: &mut Names) {
    let all = block.bindings.iter().map(|binding| &binding.1).chain([&block.result]);
    all.for_each(|expr| calls(expr, names));
}

fn calls(expr: &Expr, names: &mut Names) {
    match &expr.kind {
        ExprKind::Number(_) | ExprKind::Name(_) => {}
        ExprKind::Call(name, parts) => {
            names.insert(name.to_string());
            parts.iter().for_each(|part| calls(part, names));
        }
        ExprKind::Tuple(parts) => parts.iter().for_each(|part| calls(part, names)),
        ExprKind::Part(whole, _) => calls(whole, names),
        ExprKind::Block(block) => calls_in_block(block, names),
    }
}

fn calls_in_kernel(item: &KernelItem, names: &mut Names) {
    item.facts.iter().for_each(|fact| calls(fact, names));
    calls_in_block(&item.body, names);
}

/// The items that `wanted` names and those that they call, so that no other is simplified.
fn needed<'a>(items: &'a [KernelItem], wanted: &Names) -> Vec<&'a KernelItem> {
    let (mut wanted, mut needed) = (wanted.clone(), Vec::new());
    for item in items.iter().rev() {
        if wanted.contains(&item.name.to_string()) {
            calls_in_kernel(item, &mut wanted);
            needed.insert(0, item);
        }
    }
    needed
}

impl Planner<'_> {
    /// The kernels of a block that stands outside the declaration. `earlier` may be called too.
    pub(crate) fn block(&self, block: &KernelBlock, earlier: &[Kernel]) -> Result<Vec<Kernel>> {
        self.items_of(block, &block.kernels.iter().collect::<Vec<_>>(), earlier)
    }

    fn items_of(
        &self,
        block: &KernelBlock,
        items: &[&KernelItem],
        earlier: &[Kernel],
    ) -> Result<Vec<Kernel>> {
        let mut called = Names::new();
        items.iter().for_each(|item| calls_in_kernel(item, &mut called));
        let exported = self.model.kernels.iter().filter(|item| {
            item.is_exported || matches!(item.visibility, syn::Visibility::Public(_))
        });
        let exported: Names = exported.map(|item| item.name.to_string()).collect();
        let wanted = &called & &exported;
        let mut outside = self.kernels(&needed(&self.model.kernels, &wanted), &[])?;
        outside.retain(|kernel| wanted.contains(&kernel.name));
        for import in
            block.imports.iter().filter(|import| called.contains(&import.alias.to_string()))
        {
            outside.push(self.import(import)?);
        }
        // A later name hides an earlier one.
        self.kernels(items, &earlier.iter().chain(&outside).collect::<Vec<_>>())
    }

    fn import(&self, Import { name, alias, algebra, block }: &Import) -> Result<Kernel> {
        if self.model.name != *algebra {
            let message =
                format!("`{name}` is a kernel of `{algebra}`, not of `{}`", self.model.name);
            return Err(Error::new(alias.span(), message));
        }
        let items = needed(&block.kernels, &[name.to_string()].into());
        let missing = || Error::new(alias.span(), format!("there is no kernel `{name}`"));
        let mut kernel = self.items_of(block, &items, &[])?.pop().ok_or_else(missing)?;
        kernel.name = alias.to_string();
        Ok(kernel)
    }
}
