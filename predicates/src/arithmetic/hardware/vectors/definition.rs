//! Makes a vector type from the instructions of one set.

macro_rules! vector {
    ($name:ident($register:ty; $len:literal) {
        arithmetic: $add:expr, $sub:expr, $mul:expr, $div:expr;
        splat: $splat:expr; larger: $larger:expr; smaller: $smaller:expr; and: $and:expr;
        halve_bits: $halve_bits:expr;
        exceeds: |$a:ident, $b:ident| $exceeds:expr;
        transpose: |$pair:ident| $transpose:expr;
        $(magnitude: $magnitude:expr;)?
        $(features: $features:literal;)?
        $(fused: $mul_add:expr, $mul_sub:expr;)?
    }) => {
        #[derive(Clone, Copy)]
        struct $name($register);

        vector!(@operators $name: Add add $add, Sub sub $sub, Mul mul $mul, Div div $div);

        // SAFETY, for each block: see the top of `mod.rs`.
        impl Lanes for $name {
            type Float = f64;

            #[inline(always)]
            fn splat(self, value: f64) -> Self {
                Self(unsafe { $splat(value) })
            }

            #[inline(always)]
            #[allow(unreachable_code)]
            fn magnitude(self) -> Self {
                $(return Self(unsafe { $magnitude(self.0) });)?
                Self(unsafe { $and(self.0, $splat(f64::from_bits(u64::MAX >> 1))) })
            }

            #[inline(always)]
            fn larger(self, other: Self) -> Self {
                Self(unsafe { $larger(self.0, other.0) })
            }

            #[inline(always)]
            fn smaller(self, other: Self) -> Self {
                Self(unsafe { $smaller(self.0, other.0) })
            }

            $(
                const FUSES: bool = true;

                #[inline(always)]
                fn times_plus(self, factor: Self, addend: Self) -> Self {
                    Self(unsafe { $mul_add(self.0, factor.0, addend.0) })
                }

                #[inline(always)]
                fn plus_products(self, [a, b]: [Self; 2], [c, d]: [Self; 2]) -> Self {
                    Self(unsafe { $mul_add(a.0, b.0, $mul_add(c.0, d.0, self.0)) })
                }
            )?

            /// Shifting the bits halves the exponent and its bias.
            #[inline(always)]
            fn rough_root(self) -> Self {
                Self(unsafe { $halve_bits(self.0) }).binade() * self.splat(f64::from_bits(1535 << 52))
            }
        }

        impl Vector for $name {
            const LEN: usize = $len;
            type Array = [f64; $len];

            #[inline(always)]
            fn transpose(self, $pair: impl Fn(usize) -> [f64; 2]) -> [Self; 2] {
                let [first, second] = unsafe { $transpose };
                [Self(first), Self(second)]
            }

            #[inline(always)]
            fn exceeds(self, other: Self) -> u32 {
                let ($a, $b) = (self.0, other.0);
                (unsafe { $exceeds }) as u32
            }

            #[inline(always)]
            #[allow(unreachable_code)]
            fn two_product(self, other: Self) -> (Self, Self) {
                $(
                    let product = self * other;
                    return (product, Self(unsafe { $mul_sub(self.0, other.0, product.0) }));
                )?
                crate::arithmetic::float::lanewise::two_product_dekker(self, other)
            }

            #[inline(always)]
            fn binade(self) -> Self {
                Self(unsafe { $and(self.0, $splat(f64::INFINITY)) })
            }

            #[inline(always)]
            fn load(self, floats: &[f64]) -> Self {
                let lanes = *floats.first_chunk().expect("there is one for each lane");
                // SAFETY: the sizes are equal.
                Self(unsafe { core::mem::transmute::<[f64; $len], $register>(lanes) })
            }

            #[inline(always)]
            fn out_of_line<T>(self, job: impl FnOnce() -> T) -> T {
                #[inline(never)]
                $(#[target_feature(enable = $features)])?
                unsafe fn run<T>(job: impl FnOnce() -> T) -> T {
                    job()
                }
                // With a target feature, the attribute alone does not stop the inlining.
                let run: unsafe fn(_) -> T = core::hint::black_box(run);
                unsafe { run(job) }
            }

            #[inline(always)]
            fn to_array(self) -> [f64; $len] {
                // SAFETY: the sizes are equal, and any bits are floats.
                unsafe { core::mem::transmute::<$register, [f64; $len]>(self.0) }
            }
        }
    };
    (@operators $name:ident: $($operator:ident $method:ident $intrinsic:expr),+) => {$(
        impl $operator for $name {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(unsafe { $intrinsic(self.0, other.0) })
            }
        }
    )+};
}

/// Defines the `Set` of a target that has just one, given its first vector.
#[cfg(not(vectors = "x86"))]
macro_rules! only_set {
    ($zero:expr) => {
        #[derive(Clone, Copy, Debug)]
        pub struct Set;

        pub const SETS: &[Set] = &[Set];

        /// Nothing calls it on this target.
        #[inline]
        pub unsafe fn avx2_zero() -> impl Vector {
            $zero
        }

        impl Set {
            pub fn is_present(self) -> bool {
                true
            }

            #[inline]
            pub unsafe fn run<J: Job>(self, job: J) -> J::Output {
                job.run($zero)
            }
        }
    };
}
