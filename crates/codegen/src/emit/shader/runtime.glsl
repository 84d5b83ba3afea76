// The functions of runtime.wgsl, in GLSL.

float ALGEBRA_rt_sign(float x) {
    return x < 0.0 ? -1.0 : 1.0;
}

float ALGEBRA_rt_without_value(float x) {
    return 0.0;
}

float ALGEBRA_rt_significance(float value, float magnitude) {
    return abs(value) - 1.1754944e-38 - magnitude * 9.536743e-7;
}

float ALGEBRA_rt_drift(float value, float terms, float growth) {
    return terms * growth * 4.7683716e-7 < abs(value) ? value : 0.0;
}

float ALGEBRA_rt_drifted(float ideal, float actual) {
    return actual;
}

vec2 ALGEBRA_rt_times(vec2 a, vec2 b, float n) {
    return vec2(a.x * b.x + a.y * b.y * n, a.x * b.y + a.y * b.x);
}

vec2 ALGEBRA_rt_invariants(float s, float n) {
    float rho = sqrt(max(s * s - n, 0.0));
    if (s < 0.0) {
        return vec2(rho, max(-n, 0.0) / (rho - s));
    }
    return vec2(rho, s + rho);
}

vec3 ALGEBRA_rt_sqrt(float s, float n) {
    float sigma = ALGEBRA_rt_invariants(s, n).y;
    float scale = 1.0 / sqrt(2.0 * sigma);
    return vec3(sigma * scale, scale, sigma);
}

vec3 ALGEBRA_rt_inverse_sqrt(float s, float n) {
    vec2 both = ALGEBRA_rt_invariants(s, n);
    float scale = 1.0 / (both.x * sqrt(2.0 * both.y));
    return vec3(both.y * scale, -scale, both.y);
}

vec4 ALGEBRA_rt_rotor_exp(float s, float n) {
    vec2 one = vec2(1.0, 0.0);
    vec2 square = vec2(s, 1.0);
    int halvings = 0;
    for (; halvings < 64 && abs(square.x) + square.y * sqrt(abs(n)) > 1.5; halvings++) {
        square *= 0.25;
    }
    vec2 even = one;
    vec2 odd = one;
    for (float k = 14.0; k > 0.0; k -= 2.0) {
        even = one + ALGEBRA_rt_times(even, square, n) / (k * (k - 1.0));
        odd = one + ALGEBRA_rt_times(odd, square, n) / (k * (k + 1.0));
    }
    for (; halvings > 0; halvings--) {
        vec2 doubled = ALGEBRA_rt_times(even, even, n) + ALGEBRA_rt_times(ALGEBRA_rt_times(odd, odd, n), square, n);
        odd = ALGEBRA_rt_times(odd, even, n);
        even = doubled;
        square *= 4.0;
    }
    return vec4(even, odd);
}

vec3 ALGEBRA_rt_screw_exp(float square) {
    vec4 factors = ALGEBRA_rt_rotor_exp(-square, 0.0);
    return vec3(factors.x, factors.z, 2.0 * factors.w);
}

vec2 ALGEBRA_rt_rotor_log(float s, float n) {
    vec2 one = vec2(1.0, 0.0);
    vec2 cosine = vec2(s, 1.0);
    vec2 gain = one;
    for (int k = 0; k < 32 && abs(1.0 - cosine.x) + abs(cosine.y) * sqrt(abs(n)) > 0.1; k++) {
        vec2 square = (one + cosine) * 0.5;
        vec3 root = ALGEBRA_rt_inverse_sqrt(square.x, square.y * square.y * n);
        vec2 scale = vec2(root.x, root.y * square.y);
        cosine = ALGEBRA_rt_times(square, scale, n);
        gain = ALGEBRA_rt_times(gain, scale, n);
    }
    vec2 sum = one;
    for (float k = 7.0; k > 0.0; k -= 1.0) {
        sum = one + ALGEBRA_rt_times(sum, one - cosine, n) * (k / (2.0 * k + 1.0));
    }
    return ALGEBRA_rt_times(gain, sum, n);
}

vec2 ALGEBRA_rt_screw_log(float cosine, float sine_squared) {
    float scale = ALGEBRA_rt_sign(cosine) / sqrt(sine_squared + cosine * cosine);
    return ALGEBRA_rt_rotor_log(cosine * scale, 0.0) * vec2(scale, scale * scale);
}
