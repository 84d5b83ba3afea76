//! The scalar trait, SIMD lanes and product traits that every generated algebra builds on.
