use bladesmith::{cga, pga};

fn readers(plane: pga::Plane<f64>, p: pga::Point<f64>, a: cga::Vector<f64>, b: cga::Vector<f64>) {
    let _ = ((plane | p) * plane).position();
    let _ = (a ^ b).undual().radius();
}

fn blends(a: pga::Motor<f32>, b: pga::Motor<f32>) {
    let _ = (a + b).transform_point([0.0; 3]);
    let _: pga::Motor<f32> = (a + b).into();
    let _ = pga::Motor::from(a + b);
}

fn operators(mut circle: cga::Circle<f64>, line: cga::Line<f32>) {
    circle += circle;
    let _ = circle * line;
    let _ = circle / cga::Infinity::<f64>::unit();
}

fn main() {}
