//! From a flat query to the arguments of a function.

/// Calls the function of a module that belongs to a predicate, on the points of a flat query.
#[macro_export]
macro_rules! call {
    ($predicate:expr, $query:expr, [$orient2d:path, $orient3d:path, $incircle:path, $insphere:path] $(, $extra:expr)?) => {
        match $predicate {
            oracle::Predicate::Orient2d => $crate::apply!($orient2d, 2, $query, [a b c] $(, $extra)?),
            oracle::Predicate::Orient3d => $crate::apply!($orient3d, 3, $query, [a b c d] $(, $extra)?),
            oracle::Predicate::Incircle => $crate::apply!($incircle, 2, $query, [a b c d] $(, $extra)?),
            oracle::Predicate::Insphere => $crate::apply!($insphere, 3, $query, [a b c d e] $(, $extra)?),
        }
    };
}

/// Calls a function on the points of a flat query.
#[macro_export]
macro_rules! apply {
    ($function:expr, $dimension:literal, $query:expr, [$($p:ident)+] $(, $extra:expr)?) => {{
        let [$($p),+] = oracle::points::<$dimension, _>($query);
        $function($($p),+ $(, $extra)?)
    }};
}
