//! Offsets an outline of lines and arcs, as for a cutter's path, and draws it:
//! `cargo run --release --features real --example offset -- offset.svg`.
//!
//! Each piece moves outward along its normal. Where neighbours then part, a fillet around their old
//! corner joins them. Where they overlap, both are cut where they meet. Every join is then a
//! tangency or a crossing, and a CAD kernel must know which. Plain floats often do not.

use exact_predicates::Sign;
use exact_predicates::real::{
    Circle, Contact, Real, circle_circle, line_circle, line_line, orient2d,
};
use std::array::from_fn;
use std::fmt::Write;

type Point = [Real; 2];

/// A line, or an arc of at most half a turn that runs counterclockwise around its centre.
#[derive(Clone)]
struct Piece {
    from: Point,
    to: Point,
    centre: Option<Point>,
}

fn squared_distance(a: &Point, b: &Point) -> Real {
    (0..2).map(|i| (&a[i] - &b[i]) * (&a[i] - &b[i])).sum()
}

impl Piece {
    fn circle(&self) -> Option<Circle> {
        let centre = self.centre.clone()?;
        Some(Circle { squared_radius: squared_distance(&centre, &self.from), centre })
    }

    /// The outline runs counterclockwise, so outward is to the right.
    fn offset(&self, distance: &Real) -> Self {
        let moved = |end: &Point| {
            let normal = match &self.centre {
                Some(centre) => from_fn(|i| &end[i] - &centre[i]),
                None => [&self.to[1] - &self.from[1], &self.from[0] - &self.to[0]],
            };
            let factor = distance / squared_distance(&normal, &Point::default()).sqrt();
            from_fn(|i| &end[i] + &normal[i] * &factor)
        };
        Self { from: moved(&self.from), to: moved(&self.to), centre: self.centre.clone() }
    }

    /// What the whole lines or circles of two pieces have in common.
    fn contact(&self, other: &Self) -> Option<Contact> {
        match (self.circle(), other.circle()) {
            (Some(first), Some(second)) => circle_circle(&first, &second),
            (Some(circle), None) => line_circle(&other.from, &other.to, &circle),
            (None, Some(circle)) => line_circle(&self.from, &self.to, &circle),
            (None, None) => line_line(&self.from, &self.to, &other.from, &other.to)
                .map(|at| Contact::Crossing([at.clone(), at])),
        }
    }

    /// Whether the same discriminant is zero in floats, even on the nearest floats to the true points.
    fn touches_in_floats(&self, other: &Self) -> bool {
        let (arc, other) = if self.centre.is_some() { (self, other) } else { (other, self) };
        let floats = |point: &Point| point.each_ref().map(Real::round);
        let Some(circle) = arc.circle() else { return false };
        let ([x, y], r) = (floats(&circle.centre), circle.squared_radius.round());
        if let Some(second) = other.circle() {
            let [u, v] = floats(&second.centre);
            let length = (u - x).powi(2) + (v - y).powi(2);
            return 4.0 * length * r == (length + r - second.squared_radius.round()).powi(2);
        }
        let ([ax, ay], [bx, by]) = (floats(&other.from), floats(&other.to));
        r * ((bx - ax).powi(2) + (by - ay).powi(2))
            == ((bx - ax) * (y - ay) - (by - ay) * (x - ax)).powi(2)
    }
}

fn offset(outline: &[Piece], distance: &Real) -> Vec<Piece> {
    let (mut moved, mut fillets): (Vec<Piece>, _) =
        (outline.iter().map(|piece| piece.offset(distance)).collect(), Vec::new());
    for (i, Piece { to: corner, .. }) in outline.iter().enumerate() {
        let next = (i + 1) % outline.len();
        let (end, start) = (moved[i].to.clone(), moved[next].from.clone());
        let turn = orient2d(corner, &end, &start);
        fillets.push((turn == Sign::Positive).then(|| Piece {
            from: end,
            to: start,
            centre: Some(corner.clone()),
        }));
        if turn == Sign::Negative {
            let Some(Contact::Crossing(points)) = moved[i].contact(&moved[next]) else {
                panic!("the offset is too large")
            };
            let [cut, _] =
                if squared_distance(&points[0], corner) < squared_distance(&points[1], corner) {
                    points
                } else {
                    [1, 0].map(|i| points[i].clone())
                };
            (moved[i].to, moved[next].from) = (cut.clone(), cut);
        }
    }
    moved
        .into_iter()
        .zip(fillets)
        .flat_map(|(piece, fillet)| [Some(piece), fillet])
        .flatten()
        .collect()
}

/// A bracket with a rounded end, a boss and a notch, as a drawing would give it.
fn bracket() -> Vec<Piece> {
    let point = |text: &str| {
        from_fn(|i| text.split(',').nth(i).and_then(|x| x.parse().ok()).expect("a decimal"))
    };
    let steps = [
        "0,0",
        "3.1,0",
        "3.7,1.3",
        "4.6,0.1",
        "8.2,0.1 8.2,1.3",
        "8.2,2.5",
        "6.3,2.9 5.1,3.4",
        "3.9,3.9",
        "1.9,2.7 1.1,3.3",
        "0.3,3.9",
    ];
    let piece = |(i, step): (usize, &&str)| {
        let start = |step: &str| point(step.split(' ').next().unwrap_or(step));
        Piece {
            from: start(step),
            to: start(steps[(i + 1) % steps.len()]),
            centre: step.split(' ').nth(1).map(point),
        }
    };
    steps.iter().enumerate().map(piece).collect()
}

fn path(pieces: &[Piece]) -> String {
    let step = |piece: &Piece| match piece.circle() {
        Some(circle) => format!(
            "A{0:.4} {0:.4} 0 0 1 {1:.4} {2:.4}",
            circle.squared_radius.sqrt(),
            piece.to[0],
            piece.to[1]
        ),
        None => format!("L{:.4} {:.4}", piece.to[0], piece.to[1]),
    };
    format!(
        "M{:.4} {:.4}{}Z",
        pieces[0].from[0],
        pieces[0].from[1],
        pieces.iter().map(step).collect::<String>()
    )
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (outline, mut tangent, mut missed) = (bracket(), 0, 0);
    let mut svg = format!("<path d='{}' fill='#dde5ee' stroke='#345'/>\n", path(&outline));
    for distance in ["0.15", "0.3", "0.45"] {
        let pieces = offset(&outline, &distance.parse()?);
        writeln!(svg, "<path d='{}' fill='none' stroke='#3b6fb6'/>", path(&pieces))?;
        for (piece, next) in pieces.iter().zip(pieces.iter().cycle().skip(1)) {
            assert_eq!(piece.to, next.from, "the path is closed exactly");
            if let Some(Contact::Touching(at)) = piece.contact(next) {
                assert_eq!(at, piece.to, "pieces touch just where they join");
                let is_missed = !piece.touches_in_floats(next);
                (tangent, missed) = (tangent + 1, missed + usize::from(is_missed));
                writeln!(
                    svg,
                    "<circle cx='{:.4}' cy='{:.4}' r='0.05' fill='{}'/>",
                    at[0],
                    at[1],
                    if is_missed { "#d6604d" } else { "#345" }
                )?;
            }
        }
    }
    println!("{tangent} joins are tangent, and plain floats get {missed} of them wrong");
    if let Some(name) = std::env::args().nth(1) {
        let start =
            "<svg xmlns='http://www.w3.org/2000/svg' viewBox='-0.7 -5.4 10.8 6.1' width='720'>";
        let ground = "<rect x='-1' y='-6' width='12' height='7' fill='white'/>";
        std::fs::write(
            name,
            format!(
                "{start}\n{ground}\n<g transform='scale(1 -1)' stroke-width='0.02'>\n{svg}</g></svg>\n"
            ),
        )?;
    }
    Ok(())
}
