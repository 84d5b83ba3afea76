/// Compares coefficient by coefficient.
#[doc(hidden)]
#[macro_export]
macro_rules! __approx {
    ($name:ident) => {
        const _: () = {
            use $crate::support::interop::approx::{AbsDiffEq, RelativeEq, UlpsEq};

            impl<T: AbsDiffEq<Epsilon: ::core::clone::Clone>> AbsDiffEq for $name<T> {
                type Epsilon = T::Epsilon;

                fn default_epsilon() -> T::Epsilon {
                    T::default_epsilon()
                }

                fn abs_diff_eq(&self, other: &Self, epsilon: T::Epsilon) -> bool {
                    self.0[..].abs_diff_eq(&other.0[..], epsilon)
                }
            }

            impl<T: RelativeEq<Epsilon: ::core::clone::Clone>> RelativeEq for $name<T> {
                fn default_relative_epsilon() -> T::Epsilon {
                    T::default_relative_epsilon()
                }

                fn default_max_relative() -> T::Epsilon {
                    T::default_max_relative()
                }

                fn relative_eq(
                    &self,
                    other: &Self,
                    epsilon: T::Epsilon,
                    max_relative: T::Epsilon,
                ) -> bool {
                    self.0[..].relative_eq(&other.0[..], epsilon, max_relative)
                }
            }

            impl<T: UlpsEq<Epsilon: ::core::clone::Clone>> UlpsEq for $name<T> {
                fn default_max_ulps() -> u32 {
                    T::default_max_ulps()
                }

                fn ulps_eq(&self, other: &Self, epsilon: T::Epsilon, max_ulps: u32) -> bool {
                    self.0[..].ulps_eq(&other.0[..], epsilon, max_ulps)
                }
            }
        };
    };
}

/// Reads and writes the list of coefficients.
#[doc(hidden)]
#[macro_export]
macro_rules! __serde {
    ($name:ident) => {
        const _: () = {
            use $crate::support::interop::{sequence, serde};

            impl<T: serde::Serialize> serde::Serialize for $name<T> {
                fn serialize<U: serde::Serializer>(&self, serializer: U) -> ::core::result::Result<U::Ok, U::Error> {
                    sequence::serialize(&self.0, serializer)
                }
            }

            impl<'de, T: $crate::Real + serde::Deserialize<'de>> serde::Deserialize<'de> for $name<T> {
                fn deserialize<U: serde::Deserializer<'de>>(deserializer: U) -> ::core::result::Result<Self, U::Error> {
                    sequence::deserialize::<T, Self, U>(deserializer)
                }
            }
        };
    };
}
