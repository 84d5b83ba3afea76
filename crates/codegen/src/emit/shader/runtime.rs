//! The scalar functions that exp, log and the roots call in a shader.

use super::Target;

const WGSL: &str = include_str!("runtime.wgsl");
const GLSL: &str = include_str!("runtime.glsl");

/// The name of a function of the runtime, in the shaders of `algebra`.
pub(super) fn name(algebra: &str, function: &str) -> String {
    format!("{algebra}_rt_{function}")
}

/// The definitions of the functions that `code` calls, and of those that they call.
pub(super) fn definitions(target: Target, algebra: &str, code: &str) -> String {
    let source = if target == Target::Wgsl { WGSL } else { GLSL };
    let source = source.replace('\r', "").replace("ALGEBRA", algebra);
    let (functions, mut text) = (source.trim_end().split("\n\n").skip(1), String::new());
    for function in functions.collect::<Vec<_>>().into_iter().rev() {
        let call = function.split_inclusive('(').next().and_then(|head| head.rsplit(' ').next());
        if call.is_some_and(|call| code.contains(call) || text.contains(call)) {
            text = format!("\n{function}\n{text}");
        }
    }
    text
}
