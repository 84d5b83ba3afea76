//! The notation of kernels: Rust's expressions and precedence, plus `~x` for the reverse.

use proc_macro2::{Ident, Span};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Error, Result, Token, braced, parenthesized};

use super::BladeSet;
use super::item::{blade_set, list, literal, name};

/// The deepest nesting of brackets.
pub(super) const MOST_DEPTH: usize = 48;

/// The longest chain of operations in one expression, which bounds the recursion over it.
const MOST_HEIGHT: usize = 160;

#[derive(Clone)]
pub(crate) struct Expr {
    pub span: Span,
    pub kind: ExprKind,
    height: usize,
}

#[derive(Clone)]
pub(crate) enum ExprKind {
    Number(f64),
    Name(Ident),
    /// Operators, methods and functions alike; a method's receiver comes first.
    Call(Ident, Vec<Expr>),
    Part(Box<Expr>, BladeSet),
    Tuple(Vec<Expr>),
    Block(Box<Block>),
}

#[derive(Clone)]
pub(crate) struct Block {
    pub bindings: Vec<(Pattern, Expr)>,
    pub result: Expr,
}

#[derive(Clone)]
pub(crate) enum Pattern {
    Name(Ident),
    Tuple(Span, Vec<Ident>),
}

fn too_deep(span: Span) -> Error {
    Error::new(span, "this expression is too long: name some of its parts with `let`")
}

fn node(span: Span, kind: ExprKind) -> Result<Expr> {
    let tallest = |all: &mut dyn Iterator<Item = &Expr>| all.map(|e| e.height).max().unwrap_or(0);
    let height = 1 + match &kind {
        ExprKind::Number(_) | ExprKind::Name(_) => 0,
        ExprKind::Call(_, parts) | ExprKind::Tuple(parts) => tallest(&mut parts.iter()),
        ExprKind::Part(whole, _) => whole.height,
        ExprKind::Block(block) => {
            tallest(&mut block.bindings.iter().map(|binding| &binding.1).chain([&block.result]))
        }
    };
    if height > MOST_HEIGHT { Err(too_deep(span)) } else { Ok(Expr { span, kind, height }) }
}

fn call(span: Span, function: &str, arguments: Vec<Expr>) -> Result<Expr> {
    node(span, ExprKind::Call(Ident::new(function, span), arguments))
}

/// `a == b`, as the expression `a - b`.
pub(super) fn equation(input: ParseStream) -> Result<Expr> {
    let left = binary(input, 1, 0)?;
    let span = input.span();
    input.parse::<Token![==]>()?;
    call(span, "sub", vec![left, binary(input, 1, 0)?])
}

pub(super) fn block(input: ParseStream, depth: usize) -> Result<Block> {
    let content;
    braced!(content in input);
    let mut bindings = Vec::new();
    while content.parse::<Option<Token![let]>>()?.is_some() {
        let pattern = if content.peek(syn::token::Paren) {
            let names;
            Pattern::Tuple(
                parenthesized!(names in content).span.join(),
                list(&names, Ident::parse_any)?,
            )
        } else {
            Pattern::Name(name(&content)?)
        };
        content.parse::<Token![=]>()?;
        bindings.push((pattern, binary(&content, 0, depth)?));
        content.parse::<Token![;]>()?;
    }
    let result = binary(&content, 0, depth)?;
    if content.is_empty() {
        Ok(Block { bindings, result })
    } else {
        Err(content.error("expected an operator, or the end of the block"))
    }
}

/// The next binary operator: its precedence, its length in tokens, its function, and whether the
/// function takes the operands the other way round.
fn operator(input: ParseStream) -> Option<(usize, usize, &'static str, bool)> {
    let (first, rest) = input.cursor().punct()?;
    let or_equal = rest.punct().is_some_and(|(second, _)| second.as_char() == '=');
    Some(match first.as_char() {
        symbol @ ('<' | '>') if or_equal => (0, 2, "at_most", symbol == '>'),
        symbol @ ('<' | '>') => (0, 1, "less_than", symbol == '>'),
        '|' => (1, 1, "inner", false),
        '^' => (2, 1, "outer", false),
        '&' => (3, 1, "regressive", false),
        '+' => (4, 1, "add", false),
        '-' => (4, 1, "sub", false),
        '*' => (5, 1, "geometric", false),
        '/' => (5, 1, "div", false),
        _ => return None,
    })
}

fn binary(input: ParseStream, lowest: usize, depth: usize) -> Result<Expr> {
    let mut left = unary(input, depth)?;
    while let Some((precedence, length, function, is_swapped)) = operator(input) {
        if precedence < lowest {
            break;
        }
        let span = input.span();
        for _ in 0..length {
            input.parse::<proc_macro2::Punct>()?;
        }
        let right = binary(input, precedence + 1, depth + 1)?;
        left =
            call(span, function, if is_swapped { vec![right, left] } else { vec![left, right] })?;
    }
    Ok(left)
}

fn unary(input: ParseStream, depth: usize) -> Result<Expr> {
    let span = input.span();
    if depth > 2 * MOST_DEPTH {
        return Err(too_deep(span));
    }
    let function = match input.cursor().punct().map(|(symbol, _)| symbol.as_char()) {
        Some('-') => "neg",
        Some('~') => "reverse",
        Some('!') => "not",
        _ => return postfix(input, depth + 1),
    };
    input.parse::<proc_macro2::Punct>()?;
    call(span, function, vec![unary(input, depth + 1)?])
}

fn arguments(input: ParseStream, depth: usize) -> Result<Vec<Expr>> {
    let content;
    parenthesized!(content in input);
    list(&content, |input| binary(input, 0, depth))
}

fn postfix(input: ParseStream, depth: usize) -> Result<Expr> {
    let mut value = primary(input, depth)?;
    while input.parse::<Option<Token![.]>>()?.is_some() {
        let method = name(input)?;
        let (span, mut all) = (method.span(), vec![value]);
        if input.parse::<Option<Token![::]>>()?.is_some() {
            input.parse::<Token![<]>()?;
            let blades = match method.to_string().as_str() {
                "grade" => BladeSet::Grades(vec![literal(input)?]),
                "part" => blade_set(input)?,
                _ => return Err(Error::new(span, "only `grade` and `part` take `::<..>`")),
            };
            input.parse::<Token![>]>()?;
            if let Some(extra) = arguments(input, depth)?.first() {
                return Err(Error::new(extra.span, format!("`{method}` takes no arguments")));
            }
            value = node(span, ExprKind::Part(Box::new(all.remove(0)), blades))?;
        } else {
            all.extend(arguments(input, depth)?);
            value = node(span, ExprKind::Call(method, all))?;
        }
    }
    Ok(value)
}

fn primary(input: ParseStream, depth: usize) -> Result<Expr> {
    let span = input.span();
    // A `macro_rules!` fragment arrives in an invisible group, which binds as brackets do.
    if let Some((inner, _, _)) = input.cursor().group(proc_macro2::Delimiter::None) {
        input.parse::<proc_macro2::TokenTree>()?;
        let parser = |input: ParseStream| binary(input, 0, depth);
        return syn::parse::Parser::parse2(parser, inner.token_stream());
    }
    if input.peek(syn::Lit) {
        node(span, ExprKind::Number(literal(input)?.value))
    } else if input.peek(syn::token::Paren) {
        let mut parts = arguments(input, depth)?;
        if parts.len() == 1 { Ok(parts.remove(0)) } else { node(span, ExprKind::Tuple(parts)) }
    } else if input.peek(syn::token::Brace) {
        node(span, ExprKind::Block(Box::new(block(input, depth)?)))
    } else if input.parse::<Option<Token![if]>>()?.is_some() {
        let (condition, then) = (binary(input, 0, depth)?, unary(input, depth)?);
        input.parse::<Token![else]>()?;
        if depth > 2 * MOST_DEPTH {
            return Err(too_deep(span));
        }
        call(span, "select", vec![condition, then, primary(input, depth + 1)?])
    } else if input.peek(syn::Ident) || input.peek(Token![self]) {
        let name = input.call(Ident::parse_any)?;
        if input.peek(syn::token::Paren) {
            node(span, ExprKind::Call(name, arguments(input, depth)?))
        } else {
            node(span, ExprKind::Name(name))
        }
    } else {
        Err(input.error("expected a number, a name, `(`, `{` or `if`"))
    }
}
