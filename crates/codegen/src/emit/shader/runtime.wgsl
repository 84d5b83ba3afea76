// The scalar functions of the runtime's `factors` module, in `f32`. A shader gets the ones it calls,
// with its algebra's name in place of `ALGEBRA`. Blank lines separate them, and each calls only
// earlier ones. A pair `p` stands for `p.x + p.y q`, where `q q = n`.

fn ALGEBRA_rt_sign(x: f32) -> f32 {
    return select(1.0, -1.0, x < 0.0);
}

fn ALGEBRA_rt_without_value(x: f32) -> f32 {
    return 0.0;
}

fn ALGEBRA_rt_significance(value: f32, magnitude: f32) -> f32 {
    return abs(value) - 1.1754944e-38 - magnitude * 9.536743e-7;
}

fn ALGEBRA_rt_drift(value: f32, terms: f32, growth: f32) -> f32 {
    return select(0.0, value, terms * growth * 4.7683716e-7 < abs(value));
}

fn ALGEBRA_rt_drifted(ideal: f32, actual: f32) -> f32 {
    return actual;
}

fn ALGEBRA_rt_times(a: vec2<f32>, b: vec2<f32>, n: f32) -> vec2<f32> {
    return vec2<f32>(a.x * b.x + a.y * b.y * n, a.x * b.y + a.y * b.x);
}

fn ALGEBRA_rt_invariants(s: f32, n: f32) -> vec2<f32> {
    let rho = sqrt(max(s * s - n, 0.0));
    if s < 0.0 {
        return vec2<f32>(rho, max(-n, 0.0) / (rho - s));
    }
    return vec2<f32>(rho, s + rho);
}

fn ALGEBRA_rt_sqrt(s: f32, n: f32) -> vec3<f32> {
    let sigma = ALGEBRA_rt_invariants(s, n).y;
    let scale = 1.0 / sqrt(2.0 * sigma);
    return vec3<f32>(sigma * scale, scale, sigma);
}

fn ALGEBRA_rt_inverse_sqrt(s: f32, n: f32) -> vec3<f32> {
    let both = ALGEBRA_rt_invariants(s, n);
    let scale = 1.0 / (both.x * sqrt(2.0 * both.y));
    return vec3<f32>(both.y * scale, -scale, both.y);
}

fn ALGEBRA_rt_rotor_exp(s: f32, n: f32) -> vec4<f32> {
    let one = vec2<f32>(1.0, 0.0);
    var square = vec2<f32>(s, 1.0);
    var halvings = 0;
    for (; halvings < 64 && abs(square.x) + square.y * sqrt(abs(n)) > 1.5; halvings++) {
        square *= 0.25;
    }
    var even = one;
    var odd = one;
    for (var k = 14.0; k > 0.0; k -= 2.0) {
        even = one + ALGEBRA_rt_times(even, square, n) / (k * (k - 1.0));
        odd = one + ALGEBRA_rt_times(odd, square, n) / (k * (k + 1.0));
    }
    for (; halvings > 0; halvings--) {
        let doubled = ALGEBRA_rt_times(even, even, n) + ALGEBRA_rt_times(ALGEBRA_rt_times(odd, odd, n), square, n);
        odd = ALGEBRA_rt_times(odd, even, n);
        even = doubled;
        square *= 4.0;
    }
    return vec4<f32>(even, odd);
}

fn ALGEBRA_rt_screw_exp(square: f32) -> vec3<f32> {
    let factors = ALGEBRA_rt_rotor_exp(-square, 0.0);
    return vec3<f32>(factors.x, factors.z, 2.0 * factors.w);
}

fn ALGEBRA_rt_rotor_log(s: f32, n: f32) -> vec2<f32> {
    let one = vec2<f32>(1.0, 0.0);
    var cosine = vec2<f32>(s, 1.0);
    var gain = one;
    for (var k = 0; k < 32 && abs(1.0 - cosine.x) + abs(cosine.y) * sqrt(abs(n)) > 0.1; k++) {
        let square = (one + cosine) * 0.5;
        let root = ALGEBRA_rt_inverse_sqrt(square.x, square.y * square.y * n);
        let scale = vec2<f32>(root.x, root.y * square.y);
        cosine = ALGEBRA_rt_times(square, scale, n);
        gain = ALGEBRA_rt_times(gain, scale, n);
    }
    var sum = one;
    for (var k = 7.0; k > 0.0; k -= 1.0) {
        sum = one + ALGEBRA_rt_times(sum, one - cosine, n) * (k / (2.0 * k + 1.0));
    }
    return ALGEBRA_rt_times(gain, sum, n);
}

fn ALGEBRA_rt_screw_log(cosine: f32, sine_squared: f32) -> vec2<f32> {
    let scale = ALGEBRA_rt_sign(cosine) / sqrt(sine_squared + cosine * cosine);
    return ALGEBRA_rt_rotor_log(cosine * scale, 0.0) * vec2<f32>(scale, scale * scale);
}
