//! Signs with a status, one at a time and in batches.

use crate::{EpStatus, guarded, points};
use exact_predicates::arithmetic::{check_environment, in_default_environment};
use exact_predicates::{NonFinite, Sign, batch};

/// C's buffer may hold anything, so signs are found in one of our own, this many at a time.
const CHUNK: usize = 1024;

unsafe fn single<const D: usize, const K: usize>(
    pointers: [*const f64; K],
    sign: *mut i8,
    decide: impl FnOnce([[f64; D]; K]) -> Result<Sign, NonFinite>,
) -> EpStatus {
    let Some(points) = unsafe { points(pointers) }.filter(|_| !sign.is_null()) else {
        return EpStatus::NullPointer;
    };
    match guarded(move || decide(points)) {
        Some(Ok(found)) => {
            unsafe { sign.write(found as i8) };
            EpStatus::Ok
        }
        Some(Err(_)) => EpStatus::NotFinite,
        None => EpStatus::BadEnvironment,
    }
}

type Batch<const D: usize, const K: usize> =
    fn(&[[[f64; D]; K]], &mut [Sign]) -> Result<(), batch::Error>;

unsafe fn many<const D: usize, const K: usize>(
    queries: *const f64,
    count: usize,
    signs: *mut i8,
    done: *mut usize,
    decide: Batch<D, K>,
) -> EpStatus {
    let (mut start, mut status, mut found) = (0, EpStatus::Ok, [Sign::Zero; CHUNK]);
    if count > 0 && (queries.is_null() || signs.is_null()) {
        status = EpStatus::NullPointer;
    }
    while start < count && status == EpStatus::Ok {
        let mut len = CHUNK.min(count - start);
        let chunk = unsafe { std::slice::from_raw_parts(queries.add(start * D * K).cast(), len) };
        match guarded(|| decide(chunk, &mut found[..len])) {
            Some(Ok(())) => {}
            Some(Err(batch::Error::NonFinite { query, .. })) => {
                (len, status) = (query, EpStatus::NotFinite)
            }
            _ => (len, status) = (0, EpStatus::BadEnvironment),
        }
        unsafe { signs.add(start).copy_from_nonoverlapping(found.as_ptr().cast(), len) };
        start += len;
    }
    if !done.is_null() {
        unsafe { done.write(start) };
    }
    status
}

#[unsafe(no_mangle)]
extern "C" fn ep_check_environment() -> EpStatus {
    check_environment().map_or(EpStatus::BadEnvironment, |()| EpStatus::Ok)
}

macro_rules! signs {
    ($($name:ident $batch:ident: $predicate:ident $fallible:ident($($point:ident)+) in $dimension:literal;)+) => {$(
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $name($($point: *const f64),+, sign: *mut i8) -> EpStatus {
            unsafe { single::<$dimension, _>([$($point),+], sign, |[$($point),+]| exact_predicates::$fallible($($point),+)) }
        }

        #[unsafe(no_mangle)]
        unsafe extern "C" fn $batch(queries: *const f64, count: usize, signs: *mut i8, done: *mut usize) -> EpStatus {
            unsafe { in_default_environment(|| many::<$dimension, _>(queries, count, signs, done, batch::$predicate)) }
        }
    )+};
}

signs! {
    ep_orient2d ep_orient2d_batch: orient2d try_orient2d(a b c) in 2;
    ep_orient3d ep_orient3d_batch: orient3d try_orient3d(a b c d) in 3;
    ep_incircle ep_incircle_batch: incircle try_incircle(a b c d) in 2;
    ep_insphere ep_insphere_batch: insphere try_insphere(a b c d e) in 3;
}
