//! The bodies of the procedural macros. Each input starts with a path in square brackets, because
//! a procedural macro has no `$crate` of its own.

mod import;

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::quote;
use syn::{Error, Result};

use crate::model::Model;
use crate::plan::Planner;
use crate::syntax::{Declaration, KernelBlock, parse_all, parse_one};
use crate::{CGA, PGA, emit};

/// Stands for the path until the text has become tokens.
const PLACEHOLDER: &str = "__bladesmith_algebra";

/// `[path of the runtime crate] declarations`
pub fn algebra(input: TokenStream) -> TokenStream {
    let expanded = split_path(input).and_then(|(runtime, rest)| {
        let declarations = parse_all::<Declaration>(rest.collect())?.into_iter();
        Ok(declarations
            .map(|one| module(&runtime, one).unwrap_or_else(Error::into_compile_error))
            .collect())
    });
    expanded.unwrap_or_else(Error::into_compile_error)
}

/// `[path of the algebra's module] [path of this macro] name; kernels`. The second path may be left
/// out where it is `bladesmith_macros::kernels`. For a user's algebra, its declaration comes back
/// in braces in place of the semicolon.
pub fn kernels(input: TokenStream) -> TokenStream {
    let expanded = split_path(input).and_then(|(path, rest)| {
        let mut rest = rest.peekable();
        let this = match rest.next_if(|token| matches!(token, TokenTree::Group(_))) {
            Some(this) => split_path(this.into())?.0,
            None => quote!(bladesmith_macros::kernels),
        };
        let (Some(name), Some(after)) = (rest.next(), rest.next()) else {
            return Err(Error::new(
                Span::call_site(),
                "expected the algebra, as in `cga;` or `pga;`",
            ));
        };
        let body = rest.collect();
        if let Some(call) = import::first_use(&this, &quote!([#path] [#this] #name #after), &body) {
            return call;
        }
        let declaration = match (name.to_string().as_str(), after) {
            (_, TokenTree::Group(declaration)) => declaration.stream(),
            ("cga", _) => crate::tokens(CGA)?,
            ("pga", _) => crate::tokens(PGA)?,
            _ => return Ok(quote!(#name::__kernels! { [#this] #name #body })),
        };
        let (model, block) =
            (Model::new(parse_one(declaration)?)?, parse_one::<KernelBlock>(body.clone())?);
        let kernels = Planner::new(&model).block(&block, &[])?;
        let mut code =
            substitute(crate::tokens(&emit::kernels(&model, &kernels, PLACEHOLDER))?, &path);
        let exported = block.kernels.iter().filter(|item| item.is_exported);
        code.extend(exported.map(|item| import::export(item, &model.name, &body)));
        Ok(code)
    });
    expanded.unwrap_or_else(Error::into_compile_error)
}

fn split_path(input: TokenStream) -> Result<(TokenStream, impl Iterator<Item = TokenTree>)> {
    let mut tokens = input.into_iter();
    match tokens.next() {
        Some(TokenTree::Group(path)) if path.delimiter() == Delimiter::Bracket => {
            Ok((path.stream(), tokens))
        }
        _ => Err(Error::new(Span::call_site(), "expected a path in square brackets first")),
    }
}

fn module(runtime: &TokenStream, declaration: Declaration) -> Result<TokenStream> {
    let visibility = quote::ToTokens::to_token_stream(&declaration.visibility);
    let kernels = import::declaration(&declaration.source);
    let model = Model::new(declaration)?;
    let emit::Module { root, children } = emit::module(&model, &Planner::new(&model).plan()?);
    // Parsing one string is three times faster than building the tokens piece by piece.
    let children: String =
        children.iter().map(|child| format!("{} {{\n{}}}\n", child.head, child.source)).collect();
    let (name, body) = (&model.name, crate::tokens(&(children + &root))?);
    let fallback = [format!("The algebra `{name}`.")];
    let docs = if model.docs.is_empty() { &fallback[..] } else { &model.docs };
    Ok(quote! {
        #(#[doc = #docs])*
        #[allow(dead_code, unused_imports, unreachable_pub, non_snake_case, non_camel_case_types)]
        #[allow(clippy::all, clippy::pedantic, clippy::nursery)]
        #visibility mod #name {
            use #runtime as rt;
            pub(crate) use #runtime as __runtime;
            #kernels
            #body
        }
    })
}

fn substitute(tokens: TokenStream, path: &TokenStream) -> TokenStream {
    let replace = |token| match token {
        TokenTree::Ident(name) if name == PLACEHOLDER => path.clone(),
        TokenTree::Group(group) => {
            TokenTree::from(Group::new(group.delimiter(), substitute(group.stream(), path))).into()
        }
        other => TokenStream::from(other),
    };
    tokens.into_iter().map(replace).collect()
}
