//! `#[in_lanes]`: keeps functions and closures inside the instruction set that lanes run with.
//!
//! It works on bare tokens, because parsing whole items would need syn's `full` feature, which every
//! user would pay for in build time.

use proc_macro::{Delimiter, Group, Ident, TokenStream, TokenTree};

pub fn expand(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let tokens: Vec<_> = item.clone().into_iter().collect();
    let mistake = if !arguments.is_empty() {
        "`in_lanes` takes no arguments"
    } else if !tokens.iter().any(|token| is_word(token, &["fn", "impl", "trait", "mod"])) {
        "`in_lanes` goes on a function, an `impl` block, a trait or a module"
    } else {
        return rewrite(item, &[], Delimiter::Brace);
    };
    code(&format!("::core::compile_error!({mistake:?});")).into_iter().chain(item).collect()
}

/// Rewrites the contents of one group, in which the type parameters `scalars` are in scope. The
/// body of an `impl` block or a trait comes with `Delimiter::None`.
fn rewrite(stream: TokenStream, scalars: &[Ident], delimiter: Delimiter) -> TokenStream {
    let tokens: Vec<_> = stream.into_iter().collect();
    let (mut done, mut rest) = (Vec::new(), &tokens[..]);
    while let [token, after @ ..] = rest {
        let is_named = matches!(after.first(), Some(TokenTree::Ident(_)));
        let used = if is_word(token, &["fn"]) && is_named {
            // Only a method sees the type parameters of what encloses it.
            function(rest, if delimiter == Delimiter::None { scalars } else { &[] }, &mut done)
        } else if is_word(token, &["impl", "trait"]) && starts_item(&done) {
            implementation(rest, &mut done)
        } else if let Some(length) = opaque_length(rest) {
            done.extend_from_slice(&rest[..length]);
            length
        } else if !scalars.is_empty() && starts_closure(token, done.last(), delimiter) {
            closure(rest, scalars, &mut done)
        } else {
            done.push(match token {
                TokenTree::Group(group) => {
                    refill(group, rewrite(group.stream(), scalars, group.delimiter()))
                }
                other => other.clone(),
            });
            1
        };
        rest = &rest[used..];
    }
    done.into_iter().collect()
}

/// The length of a macro call, a constant or a static at the start of `tokens`.
fn opaque_length(tokens: &[TokenTree]) -> Option<usize> {
    match tokens {
        [word, ..] if is_word(word, &["if", "while", "match", "return", "in"]) => None,
        [TokenTree::Ident(_), bang, TokenTree::Group(_), ..] if is_mark(bang, "!") => Some(3),
        [word, _, _, TokenTree::Group(_), ..] if is_word(word, &["macro_rules"]) => Some(4),
        [word, _, colon, ..] if is_word(word, &["const", "static"]) && is_mark(colon, ":") => {
            tokens.iter().position(|token| is_mark(token, ";"))
        }
        _ => None,
    }
}

/// Whether an item can follow `before`, where `impl` could otherwise start a type.
fn starts_item(before: &[TokenTree]) -> bool {
    before.last().is_none_or(|last| {
        matches!(last, TokenTree::Group(_))
            || is_mark(last, ";")
            || is_word(last, &["pub", "unsafe"])
    })
}

/// An item's header, and its body if it has one.
fn split_item(tokens: &[TokenTree]) -> (&[TokenTree], Option<&Group>) {
    let mut depth = 0;
    for (index, token) in tokens.iter().enumerate() {
        depth += angle_change(&tokens[..index], token);
        match body_of(token) {
            Some(body) if depth == 0 => return (&tokens[..index], Some(body)),
            _ if is_mark(token, ";") => return (&tokens[..index], None),
            _ => {}
        }
    }
    (tokens, None)
}

/// A block, or the invisible group in which a declarative macro passes one on.
fn body_of(token: &TokenTree) -> Option<&Group> {
    let TokenTree::Group(group) = token else { return None };
    let is_block = match group.delimiter() {
        Delimiter::None => group.stream().into_iter().next().is_some_and(|x| body_of(&x).is_some()),
        delimiter => delimiter == Delimiter::Brace,
    };
    is_block.then_some(group)
}

/// Each of these three rewrites what `tokens` start with, and returns how many it has used.
fn implementation(tokens: &[TokenTree], done: &mut Vec<TokenTree>) -> usize {
    let (header, body) = split_item(tokens);
    done.extend_from_slice(header);
    done.extend(body.map(|body| {
        refill(body, rewrite(body.stream(), &scalar_parameters(header), Delimiter::None))
    }));
    header.len() + usize::from(body.is_some())
}

fn function(tokens: &[TokenTree], inherited: &[Ident], done: &mut Vec<TokenTree>) -> usize {
    let (header, body) = split_item(tokens);
    let Some(body) = body else {
        done.extend_from_slice(header);
        return header.len();
    };
    let scalars = [inherited, &scalar_parameters(header)].concat();
    let mut contents = rewrite(body.stream(), &scalars, Delimiter::Brace);
    // What cannot be inlined enters the instruction set again.
    if !always_inline(done) || calls(body.stream(), &header[1].to_string()) {
        contents = entered(contents, &scalars);
    }
    done.extend_from_slice(header);
    let mut block = Group::new(Delimiter::Brace, contents);
    block.set_span(body.span());
    done.push(block.into());
    header.len() + 1
}

/// A closure is called from code that we cannot mark, such as `array::map`, so it always enters.
fn closure(tokens: &[TokenTree], scalars: &[Ident], done: &mut Vec<TokenTree>) -> usize {
    let (start, length) = (parameters_length(tokens), closure_length(tokens));
    let (head, body) = match tokens[start..length] {
        [ref arrow, ..] if is_mark(arrow, "-") && is_mark(&tokens[start + 1], ">") => {
            tokens[..length].split_at(length - 1)
        }
        _ => tokens[..length].split_at(start),
    };
    let body = match body {
        [TokenTree::Group(block)] if block.delimiter() == Delimiter::Brace => {
            rewrite(block.stream(), scalars, Delimiter::Brace)
        }
        _ => rewrite(body.iter().cloned().collect(), scalars, Delimiter::Parenthesis),
    };
    done.extend_from_slice(head);
    done.push(Group::new(Delimiter::Brace, entered(body, scalars)).into());
    length
}

/// Whether `token` opens a closure that is an argument or is assigned. Elsewhere it may be the inner
/// product or part of a pattern.
fn starts_closure(token: &TokenTree, before: Option<&TokenTree>, delimiter: Delimiter) -> bool {
    let is_list = delimiter == Delimiter::Parenthesis;
    is_mark(token, "|")
        && before.map_or(is_list, |before| {
            is_mark(before, if is_list { "=,&" } else { "=" }) || is_word(before, &["move"])
        })
}

fn parameters_length(tokens: &[TokenTree]) -> usize {
    tokens[1..].iter().position(|token| is_mark(token, "|")).map_or(tokens.len(), |last| last + 2)
}

/// Up to the next comma or semicolon that is not among type arguments or a closure's parameters.
fn closure_length(tokens: &[TokenTree]) -> usize {
    let (mut index, mut depth) = (parameters_length(tokens), 0);
    if let [dash, arrow, ..] = &tokens[index..]
        && is_mark(dash, "-")
        && is_mark(arrow, ">")
    {
        return (index + split_item(&tokens[index..]).0.len() + 1).min(tokens.len());
    }
    let start = index;
    while let Some(token) = tokens.get(index) {
        let before = &tokens[index - 1];
        if depth > 0 {
            depth += angle_change(&tokens[..index], token);
        } else if is_mark(token, ",;") {
            break;
        } else if is_mark(token, "<") && is_mark(before, ":|=+-*/^&!") {
            depth = 1;
        } else if is_mark(token, "|") && (index == start || is_word(before, &["move"])) {
            return index + closure_length(&tokens[index..]);
        }
        index += 1;
    }
    index
}

/// 1 for `<`, and -1 for a `>` that is not part of an arrow.
fn angle_change(before: &[TokenTree], token: &TokenTree) -> i32 {
    let is_arrow = before.last().is_some_and(|last| is_mark(last, "-"));
    i32::from(is_mark(token, "<")) - i32::from(is_mark(token, ">") && !is_arrow)
}

/// The type parameters that `header` bounds by `Scalar` or `Lanes`.
fn scalar_parameters(header: &[TokenTree]) -> Vec<Ident> {
    let (mut found, mut depth, mut bounded) = (Vec::new(), 0, None);
    let mut list_depth = 1;
    for (index, token) in header.iter().enumerate() {
        depth += angle_change(&header[..index], token);
        if is_word(token, &["where"]) {
            list_depth = 0;
        }
        let starts_bound = is_mark(token, "<,") || is_word(token, &["where"]);
        if depth < list_depth || (depth == list_depth && starts_bound) {
            bounded = match &header[index + 1..] {
                [TokenTree::Ident(name), TokenTree::Punct(colon), ..]
                    if starts_bound && colon.spacing() == proc_macro::Spacing::Alone =>
                {
                    (*colon == ':').then_some(name)
                }
                _ => None,
            };
        } else if depth == list_depth && is_word(token, &["Scalar", "Lanes"]) {
            found.extend(bounded.take().cloned());
        }
    }
    found
}

/// Marks the function whose attributes and qualifiers end `before`, unless it is `inline(never)`.
fn always_inline(before: &mut Vec<TokenTree>) -> bool {
    let is_qualifier = |token: &&TokenTree| match token {
        TokenTree::Group(group) => {
            matches!(group.delimiter(), Delimiter::Parenthesis | Delimiter::None)
        }
        other => !matches!(other, TokenTree::Punct(_)),
    };
    let mut end = before.len() - before.iter().rev().take_while(is_qualifier).count();
    let mut start = end;
    while let [.., hash, TokenTree::Group(attribute)] = &before[..start]
        && is_mark(hash, "#")
    {
        start -= 2;
        let words: Vec<_> = attribute.stream().into_iter().collect();
        if words.first().is_some_and(|word| is_word(word, &["inline"])) {
            if words.get(1).is_some_and(|how| how.to_string().contains("never")) {
                return false;
            }
            before.drain(start..start + 2);
            end -= 2;
        }
    }
    before.splice(end..end, code("#[inline(always)]"));
    true
}

/// Whether the function `name` is called in `stream`, other than as a method.
fn calls(stream: TokenStream, name: &str) -> bool {
    let tokens: Vec<_> = stream.into_iter().collect();
    tokens.iter().enumerate().any(|(index, token)| match token {
        TokenTree::Group(group) => calls(group.stream(), name),
        word => {
            let is_method = index > 0 && is_mark(&tokens[index - 1], ".");
            let is_called = tokens
                .get(index + 1)
                .is_some_and(|next| matches!(next, TokenTree::Group(_)) || is_mark(next, ":"));
            is_word(word, &[name]) && is_called && !is_method
        }
    })
}

/// `T::enter(#[inline(always)] || { body })`, for each of `scalars`.
fn entered(body: TokenStream, scalars: &[Ident]) -> TokenStream {
    scalars.iter().fold(body, |body, scalar| {
        let mut work = code("#[inline(always)] ||");
        work.extend([TokenTree::from(Group::new(Delimiter::Brace, body))]);
        let mut call = TokenStream::from(TokenTree::from(scalar.clone()));
        call.extend(code("::enter"));
        call.extend([TokenTree::from(Group::new(Delimiter::Parenthesis, work))]);
        call
    })
}

fn refill(group: &Group, contents: TokenStream) -> TokenTree {
    let mut refilled = Group::new(group.delimiter(), contents);
    refilled.set_span(group.span());
    refilled.into()
}

fn code(text: &str) -> TokenStream {
    text.parse().expect("the text is ours, and its brackets match")
}

fn is_word(token: &TokenTree, words: &[&str]) -> bool {
    matches!(token, TokenTree::Ident(word) if words.contains(&word.to_string().as_str()))
}

fn is_mark(token: &TokenTree, marks: &str) -> bool {
    matches!(token, TokenTree::Punct(mark) if marks.contains(mark.as_char()))
}
