use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream, Parser};
use syn::spanned::Spanned;
use syn::{Error, Result, Token, braced, bracketed, parenthesized};

use super::expression::{self, MOST_DEPTH};
use super::{
    BladeName, BladeSet, Declaration, FormulaItem, Item, KernelItem, Kind, Number, RuleItem,
    Signature, TypeItem,
};

/// Parses `tokens` to their end as a list of `T`.
pub(crate) fn parse_all<T: Parse>(tokens: TokenStream) -> Result<Vec<T>> {
    check_nesting(tokens.clone(), 0)?;
    repeated.parse2(tokens)
}

/// Parses `tokens` as one `T`.
pub(crate) fn parse_one<T: Parse>(tokens: TokenStream) -> Result<T> {
    check_nesting(tokens.clone(), 0)?;
    syn::parse2(tokens)
}

/// syn walks groups recursively, so depth has to be bounded before it sees them.
fn check_nesting(tokens: TokenStream, depth: usize) -> Result<()> {
    tokens.into_iter().try_for_each(|token| match token {
        TokenTree::Group(group) if depth == MOST_DEPTH => {
            Err(Error::new(group.span(), format!("brackets nest more than {MOST_DEPTH} deep")))
        }
        TokenTree::Group(group) => check_nesting(group.stream(), depth + 1),
        _ => Ok(()),
    })
}

fn repeated<T: Parse>(input: ParseStream) -> Result<Vec<T>> {
    let mut items = Vec::new();
    while !input.is_empty() {
        items.push(input.parse()?);
    }
    Ok(items)
}

/// Items separated by commas, up to the end of a bracket.
pub(super) fn list<T>(
    input: ParseStream,
    mut item: impl FnMut(ParseStream) -> Result<T>,
) -> Result<Vec<T>> {
    let mut items = Vec::new();
    while !input.is_empty() {
        items.push(item(input)?);
        if !input.is_empty() {
            input.parse::<Token![,]>()?;
        }
    }
    Ok(items)
}

/// One or more items separated by commas.
fn series<T>(input: ParseStream, item: impl Fn(ParseStream) -> Result<T>) -> Result<Vec<T>> {
    let mut items = vec![item(input)?];
    while input.parse::<Option<Token![,]>>()?.is_some() {
        if input.peek(Token![;]) || input.peek(syn::token::Brace) {
            break;
        }
        items.push(item(input)?);
    }
    Ok(items)
}

/// A name that can stand in generated code as it is.
pub(super) fn name(input: ParseStream) -> Result<Ident> {
    let name: Ident = input.parse()?;
    if name.to_string().chars().all(|c| c.is_ascii_alphanumeric() || c == '_') {
        Ok(name)
    } else {
        Err(Error::new(name.span(), "use only ASCII letters, digits and `_` in this name"))
    }
}

fn word(input: ParseStream, expected: &str) -> Result<Span> {
    match input.call(Ident::parse_any) {
        Ok(found) if found == expected => Ok(found.span()),
        Ok(found) => Err(Error::new(found.span(), format!("expected `{expected}`"))),
        Err(error) => Err(Error::new(error.span(), format!("expected `{expected}`"))),
    }
}

fn peek_word(input: ParseStream, expected: &str) -> bool {
    input.cursor().ident().is_some_and(|(found, _)| found == expected)
}

pub(super) fn literal(input: ParseStream) -> Result<Number> {
    let (span, digits) = match input.parse() {
        Ok(syn::Lit::Int(int)) => (int.span(), int.base10_digits().to_owned()),
        Ok(syn::Lit::Float(float)) => (float.span(), float.base10_digits().to_owned()),
        Ok(other) => return Err(Error::new(other.span(), "expected a number")),
        Err(error) => return Err(Error::new(error.span(), "expected a number")),
    };
    match digits.parse::<f64>() {
        Ok(value) if value.is_finite() => Ok(Number { span, value }),
        _ => Err(Error::new(span, "this number is too large")),
    }
}

/// `1`, `-0.5` or `1/2`.
fn number(input: ParseStream) -> Result<Number> {
    let mut number = literal(input)?;
    if input.parse::<Option<Token![/]>>()?.is_some() {
        number.value /= literal(input)?.value;
    }
    if number.value.is_finite() {
        Ok(number)
    } else {
        Err(Error::new(number.span, "division by zero"))
    }
}

fn blade_name(input: ParseStream) -> Result<BladeName> {
    let span = input.span();
    let text = match input.parse::<Option<syn::LitInt>>()? {
        Some(one) => one.to_string(),
        None => input
            .call(Ident::parse_any)
            .map_err(|_| Error::new(span, "expected a blade or `1`"))?
            .to_string(),
    };
    Ok(BladeName { span, text })
}

/// A name, or a bracketed list of them.
fn names(input: ParseStream) -> Result<Vec<Ident>> {
    if !input.peek(syn::token::Bracket) {
        return Ok(vec![name(input)?]);
    }
    let content;
    bracketed!(content in input);
    list(&content, name)
}

pub(super) fn blade_set(input: ParseStream) -> Result<BladeSet> {
    let content;
    if input.peek(syn::token::Bracket) {
        let span = bracketed!(content in input).span.join();
        return Ok(BladeSet::List(span, list(&content, blade_name)?));
    }
    let name = name(input)?;
    if name != "grade" {
        return Ok(BladeSet::Named(name));
    }
    parenthesized!(content in input);
    Ok(BladeSet::Grades(series(&content, literal)?))
}

fn signature(input: ParseStream) -> Result<Signature> {
    let (span, content) = (word(input, "Cl")?, input);
    let inner;
    parenthesized!(inner in content);
    let mut counts = list(&inner, |input| input.parse::<syn::LitInt>()?.base10_parse::<u16>())?;
    if !(1..=3).contains(&counts.len()) {
        return Err(Error::new(span, "expected `Cl(positive, negative, null)`"));
    }
    counts.resize(3, 0);
    Ok(Signature { span, counts: [counts[0].into(), counts[1].into(), counts[2].into()] })
}

#[derive(Default)]
struct Attributes {
    docs: Vec<String>,
    tuned: Option<Ident>,
    is_exported: bool,
}

fn attributes(input: ParseStream) -> Result<Attributes> {
    let mut found = Attributes::default();
    for attribute in input.call(syn::Attribute::parse_outer)? {
        if let syn::Meta::NameValue(pair) = &attribute.meta
            && pair.path.is_ident("doc")
            && let syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(text), .. }) = &pair.value
        {
            let text = text.value().replace("\r\n", "\n");
            let lines = text.split(['\n', '\r']);
            found.docs.extend(lines.map(|line| line.strip_prefix(' ').unwrap_or(line).to_owned()));
        } else if attribute.path().is_ident("tuned") {
            found.tuned = Some(attribute.parse_args()?);
        } else if attribute.path().is_ident("export") {
            found.is_exported = true;
        } else {
            let message = "only doc comments and `#[export]` are allowed here";
            return Err(Error::new(attribute.path().span(), message));
        }
    }
    Ok(found)
}

impl Parse for Declaration {
    fn parse(input: ParseStream) -> Result<Self> {
        let mut start = input.cursor();
        let docs = attributes(input)?.docs;
        let visibility = input.parse()?;
        input.parse::<Token![mod]>()?;
        let name = name(input)?;
        let short = input.parse::<Option<Token![=]>>()?.map(|_| signature(input)).transpose()?;
        let mut items = Vec::new();
        if short.is_none() || input.peek(syn::token::Brace) {
            let content;
            braced!(content in input);
            items = repeated(&content)?;
        } else if !input.is_empty() {
            input.parse::<Token![;]>()?;
        }
        let mut source = TokenStream::new();
        while let Some((token, next)) = start.token_tree().filter(|_| start < input.cursor()) {
            source.extend([token]);
            start = next;
        }
        Ok(Self { docs, visibility, name, short, items, source })
    }
}

impl Parse for KernelItem {
    fn parse(input: ParseStream) -> Result<Self> {
        kernel(input, attributes(input)?)
    }
}

impl Parse for Item {
    fn parse(input: ParseStream) -> Result<Self> {
        let attributes = attributes(input)?;
        if input.peek(Token![pub]) || input.peek(Token![fn]) {
            return kernel(input, attributes).map(Self::Kernel);
        }
        let span = input.span();
        let keyword = input.call(Ident::parse_any).map(|word| word.to_string());
        let item = match keyword.as_deref().unwrap_or_default() {
            "basis" => basis(input, span)?,
            "metric" => metric(input)?,
            "pseudoscalar" => Self::Pseudoscalar {
                is_negated: input.parse::<Option<Token![-]>>()?.is_some(),
                blade: blade_name(input)?,
            },
            "type" => type_item(input, attributes.docs, Kind::General)?,
            "object" => type_item(input, attributes.docs, Kind::Object)?,
            "versor" => type_item(input, attributes.docs, Kind::Versor)?,
            "group" => {
                let name = name(input)?;
                input.parse::<Token![=]>()?;
                Self::Group(name, names(input)?)
            }
            "rule" => rule(input, attributes.tuned)?,
            "generate" => generate(input)?,
            "formula" => return formula(input),
            _ => {
                let expected = "expected `basis`, `metric`, `pseudoscalar`, `type`, `object`, \
                                `versor`, `group`, `rule`, `generate`, `formula` or `fn`";
                return Err(Error::new(span, expected));
            }
        };
        input.parse::<Token![;]>()?;
        Ok(item)
    }
}

fn basis(input: ParseStream, span: Span) -> Result<Item> {
    if peek_word(input, "Cl") && input.peek2(syn::token::Paren) {
        return signature(input).map(Item::Signature);
    }
    let vector = |input: ParseStream| {
        let name = name(input)?;
        Ok((name, input.parse::<Option<Token![=]>>()?.map(|_| number(input)).transpose()?))
    };
    Ok(Item::Basis(span, series(input, vector)?))
}

fn metric(input: ParseStream) -> Result<Item> {
    if peek_word(input, "length") && !input.peek2(Token![.]) {
        word(input, "length")?;
        let length = name(input)?;
        let inverse = input.parse::<Option<Token![/]>>()?.map(|_| name(input)).transpose()?;
        return Ok(Item::MetricLength(length, inverse));
    }
    if input.peek(syn::token::Bracket) {
        let rows;
        let span = bracketed!(rows in input).span.join();
        let row = |input: ParseStream| {
            let row;
            Ok((bracketed!(row in input).span.join(), list(&row, number)?))
        };
        return Ok(Item::MetricMatrix(span, list(&rows, row)?));
    }
    let entry = |input: ParseStream| {
        let first = name(input)?;
        input.parse::<Token![.]>()?;
        let second = name(input)?;
        input.parse::<Token![=]>()?;
        Ok((first, second, number(input)?))
    };
    series(input, entry).map(Item::MetricEntries)
}

fn facts(input: ParseStream) -> Result<Vec<super::Expr>> {
    match input.parse::<Option<Token![where]>>()? {
        Some(_) => series(input, expression::equation),
        None => Ok(Vec::new()),
    }
}

fn type_item(input: ParseStream, docs: Vec<String>, kind: Kind) -> Result<Item> {
    let name = name(input)?;
    let is_also = input.parse::<Option<Token![:]>>()?.map(|_| names(input)).transpose()?;
    input.parse::<Token![=]>()?;
    let mut blades = vec![blade_set(input)?];
    while input.parse::<Option<Token![+]>>()?.is_some() {
        blades.push(blade_set(input)?);
    }
    let is_also = is_also.unwrap_or_default();
    Ok(Item::Type(TypeItem { docs, kind, name, is_also, blades, facts: facts(input)? }))
}

fn rule(input: ParseStream, tuned: Option<Ident>) -> Result<Item> {
    let (operator, operands) = if input.peek(syn::Ident) && input.peek2(syn::token::Paren) {
        let (operator, content);
        operator = name(input)?;
        parenthesized!(content in input);
        (operator, list(&content, names)?)
    } else {
        let left = names(input)?;
        let span = input.span();
        let symbol = input.parse::<proc_macro2::Punct>().map(|symbol| symbol.as_char());
        let operator = match symbol {
            Ok('*') => "geometric",
            Ok('^') => "outer",
            Ok('|') => "inner",
            Ok('&') => "regressive",
            _ => return Err(Error::new(span, "expected `*`, `^`, `|` or `&`")),
        };
        (Ident::new(operator, span), vec![left, names(input)?])
    };
    input.parse::<Token![=]>()?;
    Ok(Item::Rule(RuleItem { tuned, operator, operands, result: name(input)? }))
}

fn generate(input: ParseStream) -> Result<Item> {
    let operators = series(input, name)?;
    if input.parse::<Option<Token![for]>>()?.is_none() {
        return Ok(Item::Generate { operators, pairs: None });
    }
    let left = names(input)?;
    let right = if input.peek(Token![;]) {
        left.clone()
    } else {
        word(input, "with").and_then(|_| names(input))?
    };
    Ok(Item::Generate { operators, pairs: Some([left, right]) })
}

fn parameters<T>(
    input: ParseStream,
    kind: impl Fn(ParseStream) -> Result<T>,
) -> Result<Vec<(Ident, T)>> {
    let content;
    parenthesized!(content in input);
    list(&content, |input| {
        let name = name(input)?;
        input.parse::<Token![:]>()?;
        Ok((name, kind(input)?))
    })
}

fn formula(input: ParseStream) -> Result<Item> {
    let operator = name(input)?;
    let Ok(operands) = parameters(input, names)?.try_into() else {
        return Err(Error::new(operator.span(), "a formula takes two operands"));
    };
    Ok(Item::Formula(FormulaItem { operator, operands, body: expression::block(input, 0)? }))
}

fn kernel(input: ParseStream, attributes: Attributes) -> Result<KernelItem> {
    let Attributes { docs, tuned, is_exported } = attributes;
    let visibility = input.parse()?;
    input.parse::<Token![fn]>()?;
    let name = name(input)?;
    let parameters = parameters(input, blade_set)?;
    let results = match input.parse::<Option<Token![->]>>()? {
        Some(_) if input.peek(syn::token::Paren) => {
            let content;
            parenthesized!(content in input);
            Some(series(&content, blade_set)?)
        }
        Some(_) => Some(vec![blade_set(input)?]),
        None => None,
    };
    let facts = facts(input)?;
    let body = expression::block(input, 0)?;
    Ok(KernelItem { docs, tuned, is_exported, visibility, name, parameters, results, facts, body })
}
