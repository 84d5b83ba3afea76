//! Serves ultraviolet's products. The task is two lists of isometries, 7 numbers each, and the
//! result is where each product takes a probe point.

#[path = "../../src/timing.rs"]
#[allow(dead_code, reason = "shared with the main comparisons")]
mod timing;
#[path = "../../src/rows/wide.rs"]
mod wide;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut text = String::new();
    std::io::stdin().read_line(&mut text)?;
    let numbers: Vec<f32> = text.split_whitespace().map(str::parse).collect::<Result<_, _>>()?;
    let (a, b) = numbers.as_chunks().0.split_at(numbers.len() / 14);
    let (a, b) = (wide::pack(a), wide::pack(b));
    let mut out = a.clone();
    timing::each(&a, &b, &mut out, |a, b| *a * *b);
    println!("{{\"x8\": {:?}}}", wide::probe(&out));
    timing::serve(|_| timing::each(&a, &b, &mut out, |a, b| *a * *b))
}
