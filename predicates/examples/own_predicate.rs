//! The test at the heart of a sweep line: which of two segments is higher at a given x?
//!
//! `cargo run --example own_predicate`

exact_predicates::predicate! {
    /// Positive if the line `ab` is above the line `cd` at `x`. Both must run from left to right.
    fn above, try_above(at: [x], a: [ax, ay], b: [bx, by], c: [cx, cy], d: [dx, dy]) {
        // Each height is a fraction. The widths are positive, so multiplying by both keeps the sign.
        let (first_width, second_width) = (bx - ax, dx - cx);
        let first = ay * first_width + (by - ay) * (x - ax);
        let second = cy * second_width + (dy - cy) * (x - cx);
        first * second_width - second * first_width
    }
}

fn main() -> Result<(), exact_predicates::NonFinite> {
    let [a, b, c, d] = [[0.0, 0.0], [0.6, 0.6], [0.0, 0.6], [0.6, 0.0]];
    for x in [0.1, 0.29999999999999993, 0.3, 0.1 + 0.2] {
        let decision = above::explain(x, a, b, c, d)?;
        println!("at x = {x}: {:?}, decided by {:?}", decision.sign, decision.stage);
    }
    println!(
        "plain floats err by at most {:e} of the magnitude",
        above::analysis().relative_error()
    );
    Ok(())
}
