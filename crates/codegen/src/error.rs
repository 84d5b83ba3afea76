use std::fmt;

use proc_macro2::Span;

/// What is wrong with a declaration, or with a request made of it.
///
/// It displays one mistake on each line, as `line:column: message` where there is a place.
#[derive(Debug)]
pub struct Error {
    messages: Vec<String>,
}

impl Error {
    pub(crate) fn new(message: String) -> Self {
        Self { messages: vec![message] }
    }

    pub(crate) fn located(error: syn::Error) -> Self {
        Self {
            messages: error.into_iter().map(|one| format!("{}{one}", place(one.span()))).collect(),
        }
    }
}

#[cfg(feature = "locations")]
fn place(span: Span) -> String {
    format!("{}:{}: ", span.start().line, span.start().column + 1)
}

#[cfg(not(feature = "locations"))]
fn place(_: Span) -> String {
    String::new()
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.messages.join("\n"))
    }
}

impl std::error::Error for Error {}

/// Gathers mistakes, so that one compilation shows them all.
#[derive(Default)]
pub(crate) struct Mistakes(Option<syn::Error>);

impl Mistakes {
    pub(crate) fn add(&mut self, span: Span, message: impl fmt::Display) {
        self.note::<()>(Err(syn::Error::new(span, message)));
    }

    pub(crate) fn note<T>(&mut self, result: syn::Result<T>) -> Option<T> {
        result
            .map_err(|error| match &mut self.0 {
                Some(earlier) => earlier.combine(error),
                None => self.0 = Some(error),
            })
            .ok()
    }

    pub(crate) fn finish<T>(self, value: T) -> syn::Result<T> {
        self.0.map_or(Ok(value), Err)
    }
}

/// Names in backticks, for a message. A long list is cut short.
pub(crate) fn list(names: impl IntoIterator<Item = impl fmt::Display>) -> String {
    const MOST: usize = 64;
    let mut names: Vec<_> = names.into_iter().map(|name| format!("`{name}`")).collect();
    if names.len() > MOST {
        let more = names.len() - MOST;
        names.truncate(MOST);
        names.push(format!("{more} more"));
    }
    match names.split_last() {
        None => "none".to_owned(),
        Some((only, [])) => only.clone(),
        Some((last, rest)) => format!("{} and {last}", rest.join(", ")),
    }
}
