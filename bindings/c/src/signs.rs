//! Signs with a status, one at a time and in batches.

use crate::{EpStatus, guarded, points};
use exact_predicates::arithmetic::check_environment;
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
    match guarded(|| decide(points)) {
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

/// Whether this thread rounds once, to nearest, with gradual underflow. Otherwise no result can be
/// trusted. Linking with `-ffast-math` is the usual cause.
#[unsafe(no_mangle)]
pub extern "C" fn ep_check_environment() -> EpStatus {
    check_environment().map_or(EpStatus::BadEnvironment, |()| EpStatus::Ok)
}

/// Stores the sign of `orient2d`: -1, 0 or 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ep_orient2d(
    a: *const f64,
    b: *const f64,
    c: *const f64,
    sign: *mut i8,
) -> EpStatus {
    unsafe { single::<2, _>([a, b, c], sign, |[a, b, c]| exact_predicates::try_orient2d(a, b, c)) }
}

/// `ep_orient2d` of `count` queries, each 6 doubles in a row.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ep_orient2d_batch(
    queries: *const f64,
    count: usize,
    signs: *mut i8,
    done: *mut usize,
) -> EpStatus {
    unsafe { many::<2, _>(queries, count, signs, done, batch::orient2d) }
}

/// Stores the sign of `orient3d`: -1, 0 or 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ep_orient3d(
    a: *const f64,
    b: *const f64,
    c: *const f64,
    d: *const f64,
    sign: *mut i8,
) -> EpStatus {
    unsafe {
        single::<3, _>([a, b, c, d], sign, |[a, b, c, d]| {
            exact_predicates::try_orient3d(a, b, c, d)
        })
    }
}

/// `ep_orient3d` of `count` queries, each 12 doubles in a row.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ep_orient3d_batch(
    queries: *const f64,
    count: usize,
    signs: *mut i8,
    done: *mut usize,
) -> EpStatus {
    unsafe { many::<3, _>(queries, count, signs, done, batch::orient3d) }
}

/// Stores the sign of `incircle`: -1, 0 or 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ep_incircle(
    a: *const f64,
    b: *const f64,
    c: *const f64,
    d: *const f64,
    sign: *mut i8,
) -> EpStatus {
    unsafe {
        single::<2, _>([a, b, c, d], sign, |[a, b, c, d]| {
            exact_predicates::try_incircle(a, b, c, d)
        })
    }
}

/// `ep_incircle` of `count` queries, each 8 doubles in a row.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ep_incircle_batch(
    queries: *const f64,
    count: usize,
    signs: *mut i8,
    done: *mut usize,
) -> EpStatus {
    unsafe { many::<2, _>(queries, count, signs, done, batch::incircle) }
}

/// Stores the sign of `insphere`: -1, 0 or 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ep_insphere(
    a: *const f64,
    b: *const f64,
    c: *const f64,
    d: *const f64,
    e: *const f64,
    sign: *mut i8,
) -> EpStatus {
    unsafe {
        single::<3, _>([a, b, c, d, e], sign, |[a, b, c, d, e]| {
            exact_predicates::try_insphere(a, b, c, d, e)
        })
    }
}

/// `ep_insphere` of `count` queries, each 15 doubles in a row.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ep_insphere_batch(
    queries: *const f64,
    count: usize,
    signs: *mut i8,
    done: *mut usize,
) -> EpStatus {
    unsafe { many::<3, _>(queries, count, signs, done, batch::insphere) }
}
