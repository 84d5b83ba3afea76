use core::fmt;

/// Why an operation has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// An input is NaN or infinite, or the result is too large for the scalar type.
    NotFinite,
    /// The element is zero or a zero divisor, such as a null vector, to within rounding.
    NotInvertible,
    /// The element cannot be scaled to unit size: its norm is zero to within rounding.
    ZeroNorm,
    /// There is no principal square root or logarithm.
    NoPrincipalRoot,
    /// The value is not of the type it was narrowed to.
    NotOfType {
        /// The type asked for.
        expected: &'static str,
    },
    /// A direction, normal or axis has zero length.
    ZeroDirection,
    /// A radius or scale factor is zero or negative.
    NotPositive,
    /// The object, or its centre, lies at infinity.
    AtInfinity,
    /// The round object has a negative squared radius, so it has no real points.
    Imaginary,
    /// The matrix is not a rotation followed by a translation.
    NotRigid,
    /// The inputs do not single out one answer: coincident points, say, or a circle's centre
    /// projected onto the circle.
    Degenerate,
    /// Two slices that are walked together differ in length.
    LengthMismatch {
        /// The length of the first.
        expected: usize,
        /// The length of the other.
        found: usize,
    },
    /// A length, or a coefficient that holds one, is too small for the scalar type.
    Underflow,
    /// A vertex has no weight, a weight that is negative or not finite, or a weighted bone whose number
    /// is negative or beyond 2²⁹.
    BadInfluence {
        /// The vertex, counted from 0.
        vertex: usize,
    },
    /// A vertex gives weight to a bone that is not in the list.
    NoSuchBone {
        /// The vertex, counted from 0.
        vertex: usize,
        /// The bone that it names.
        bone: u32,
        /// How many bones there are.
        count: u32,
    },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NotFinite => "a number is NaN, infinite or too large",
            Self::NotInvertible => "no inverse: the element is zero, null or a zero divisor",
            Self::ZeroNorm => "the norm is zero",
            Self::NoPrincipalRoot => "there is no principal square root or logarithm",
            Self::NotOfType { expected } => return write!(f, "the value is not a `{expected}`"),
            Self::ZeroDirection => "a direction, normal or axis has zero length",
            Self::NotPositive => "a radius or scale factor is not positive",
            Self::AtInfinity => "the object or its centre lies at infinity",
            Self::Imaginary => "the object is imaginary: its squared radius is negative",
            Self::NotRigid => "the matrix is not a rotation followed by a translation",
            Self::Degenerate => "the inputs do not determine a single answer",
            Self::Underflow => "a number is too small for its floating-point type",
            Self::BadInfluence { vertex } => {
                return write!(
                    f,
                    "vertex {vertex} has no weight, or a bone or weight out of range"
                );
            }
            Self::NoSuchBone { vertex, bone, count } => {
                return write!(f, "vertex {vertex} names bone {bone}, but the list holds {count}");
            }
            Self::LengthMismatch { expected, found } => {
                return write!(f, "slices differ in length: {expected} and {found}");
            }
        })
    }
}

impl core::error::Error for Error {}
