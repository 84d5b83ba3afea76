//! Reads two lists of isometries, 7 numbers each. Prints the nanoseconds for one product, then
//! where each product takes a probe point.

#[path = "../../src/timing.rs"]
#[allow(dead_code, reason = "shared with the main comparisons")]
mod timing;
#[path = "../../src/rows/wide.rs"]
mod wide;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let text = std::io::read_to_string(std::io::stdin())?;
    let numbers: Vec<f32> = text.split_whitespace().map(str::parse).collect::<Result<_, _>>()?;
    let (a, b) = numbers.as_chunks().0.split_at(numbers.len() / 14);
    let (a, b) = (wide::pack(a), wide::pack(b));
    let mut out = a.clone();
    println!("{}", timing::best(8 * a.len(), || timing::each(&a, &b, &mut out, |a, b| *a * *b)));
    wide::probe(&out).iter().flatten().for_each(|x| println!("{x}"));
    Ok(())
}
