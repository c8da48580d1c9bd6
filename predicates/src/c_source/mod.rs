//! The form `c_source`: a formula as C and CUDA text. `stages.h` has the stages and their arguments, and
//! this writes the steps and the constants that they need. It is all inline, so that it is built only if used.

mod monomials;

use crate::arithmetic::float::power_of_two;
use crate::formula::expr::{Expr, Term};
use crate::formula::node::{Leaf, Node, Op};
use crate::formula::program::Program;
use core::fmt::{self, Formatter};
use monomials::{Monomials, ROW};
use std::format;
use std::string::String;
use std::vec::Vec;

/// Each argument's name, and those of its coordinates.
type Arguments = &'static [(&'static str, &'static [&'static str])];

struct Source {
    name: &'static str,
    arguments: Arguments,
    program: Program,
}

/// The text that defines `exact_<name>`. With `{:#}` it lacks the stages that all formulas share.
#[inline]
pub fn text<E: Expr>(_: Term<E>, name: &'static str, arguments: Arguments) -> impl fmt::Display {
    Source { name: name.trim_start_matches("r#"), arguments, program: E::PROGRAM }
}

#[inline]
fn list(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}

/// The most leaves and products in one term, and all the sums, any of which a compiler may move to it.
#[inline]
fn roundings(node: &Node) -> [u32; 2] {
    let Some((left, right)) = node.operands() else { return [1, 0] };
    let ([a, b], [c, d]) = (roundings(left), roundings(right));
    if matches!(node.op, Op::Mul(..)) { [a + c + 1, b + d] } else { [a.max(c), b + d + 1] }
}

impl Source {
    #[inline]
    fn coordinates(&self) -> Vec<&str> {
        self.arguments.iter().flat_map(|argument| argument.1).copied().collect()
    }

    #[inline]
    fn steps(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (steps, names) = (self.program.steps, self.coordinates());
        write!(f, "#define EXACT_STEPS_{}(STAGE)", self.name)?;
        let mut step =
            |kind: &str, name: &str, a: &dyn fmt::Display, b: &dyn fmt::Display, note: &str| {
                write!(f, " \\\n  STAGE({kind}, {name}, {a}, {b}){note}")
            };
        // An input that the formula does not read must be finite too.
        for i in (0..names.len()).filter(|i| self.program.root().inputs >> i & 1 == 0) {
            step("INPUT", &format!("unread{i}"), &i, &0, "")?;
        }
        if !self.program.root().homogeneous {
            step("ONE", "one", &0, &0, "")?;
        }
        for (place, own) in steps.iter().enumerate() {
            let name =
                &if place + 1 == steps.len() { "result".into() } else { format!("v{place}") };
            let mut operands = own.operands.map(|i| format!("v{i}"));
            match own.node.op {
                Op::Leaf(Leaf::Input(i)) => {
                    step("INPUT", name, &i, &0, &format!(" /* {} */", names[i]))
                }
                Op::Leaf(Leaf::Difference(i, j)) => {
                    step("DIFFERENCE", name, &i, &j, &format!(" /* {} - {} */", names[i], names[j]))
                }
                Op::Leaf(Leaf::Constant(n)) => step("CONSTANT", name, &n, &0, ""),
                Op::Mul(..) => step("MULTIPLY", name, &operands[0], &operands[1], ""),
                Op::Add(left, right) | Op::Sub(left, right) => {
                    let lower = &mut operands[usize::from(right.degree < left.degree)];
                    for power in 0..left.degree.abs_diff(right.degree) {
                        let raised = format!("{name}_{power}");
                        step("MULTIPLY", &raised, lower, &"one", "")?;
                        *lower = raised;
                    }
                    let kind = if matches!(own.node.op, Op::Add(..)) { "ADD" } else { "SUBTRACT" };
                    step(kind, name, &operands[0], &operands[1], "")
                }
            }?;
        }
        writeln!(f)
    }

    #[inline]
    fn stages(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (name, root, count) = (self.name, self.program.root(), self.coordinates().len());
        let (degree, size, has_one) =
            (root.degree, f64::from(root.size), u8::from(!root.homogeneous));
        let (most, factor) =
            (500 / degree, 1.0625 * f64::from(roundings(root).iter().sum::<u32>()) * f64::EPSILON);
        let floor = 8.0
            * size
            * root.weight as f64
            * f64::MIN_POSITIVE
            * power_of_two::<f64>((most * (degree - 1)) as i32);
        // A step's weight and sign are shared among its factors, and a difference takes one more bit.
        let nodes = self.program.steps.iter().map(|step| step.node);
        let spare = 1 + nodes
            .map(|node| (node.weight.ilog2() + 2).div_ceil(node.degree.max(1)))
            .fold(2, u32::max);
        let monomials = Monomials::of(self.program);
        let limbs = (53 * degree + monomials.bits() + 120).div_ceil(64) + 2;
        write!(
            f,
            "
EXACT_INLINE int exact_{name}_in_floats(const double *x, exact_word *bits) {{
  double leaves = -0.0;
  EXACT_STEPS_{name}(EXACT_FILTER)
  return exact_accept(bits, result, {factor:e} * result_size + {floor:e}, leaves, {most});
}}

EXACT_INLINE exact_word exact_{name}_in_limbs(const exact_word *x, int unit, int k, int is_long, int is_sign) {{
  EXACT_STEPS_{name}(EXACT_LIMBS)
  return is_sign ? exact_signum(result, {degree} * k) : EXACT_DO(exact_near, (result, {degree} * k, {degree} * unit));
}}

EXACT_CALLED exact_word exact_{name}_in_monomials(const exact_word *x) {{
  static const unsigned char text[][{ROW}] = {{
{monomials}}};
  exact_word sum[{limbs}], term[{limbs}];
  return exact_monomials((const unsigned char *)&text, x, sum, term, {limbs});
}}

EXACT_CALLED exact_word exact_{name}_in_integers(const exact_word *x, int is_sign) {{
  int unit;
  const int bits = exact_span(x, {count}, {has_one}, &unit) + {spare};
  if (bits <= 64 && EXACT_FIRST_STAGE <= 2) return exact_{name}_in_limbs(x, unit, 1, 0, is_sign);
  if (bits <= 128 && EXACT_FIRST_STAGE <= 3) return exact_{name}_in_limbs(x, unit, 2, 0, is_sign);
  if (EXACT_MOST_LIMBS > 2 && bits <= 64 * EXACT_MOST_LIMBS && EXACT_FIRST_STAGE <= 4)
    return exact_{name}_in_limbs(x, unit, bits > 192 ? (bits + 63) / 64 : 3, 1, is_sign);
  return exact_{name}_in_monomials(x);
}}

EXACT_INLINE exact_word exact_{name}_close_call(const exact_word *x, int is_sign) {{
  EXACT_STEPS_{name}(EXACT_ZEROS)
  return !exact_are_finite(x, {count}) ? EXACT_NAN : result && EXACT_FIRST_STAGE <= 1 ? 0 : exact_{name}_in_integers(x, is_sign);
}}
"
        )
    }

    /// A point is a pointer, and a lone number is a value.
    #[inline]
    fn entries(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (name, points) =
            (self.name, || self.arguments.iter().map(|argument| argument.1.len()).enumerate());
        let parameters = |kind: &str| {
            list(points().map(|(i, len)| {
                if len == 1 { format!("{kind} p{i}") } else { format!("const {kind} *p{i}") }
            }))
        };
        let inputs = |before: &str, after: &str| {
            let input = |i, len, axis| {
                if len == 1 {
                    format!("{before}p{i}{after}")
                } else {
                    format!("{before}p{i}[{axis}]{after}")
                }
            };
            list(points().flat_map(|(i, len)| (0..len).map(move |axis| input(i, len, axis))))
        };
        let (doubles, floats, count) =
            (parameters("double"), parameters("float"), self.coordinates().len());
        let (values, bits, passed) = (
            inputs("", ""),
            inputs("exact_bits(&", ")"),
            list(points().map(|(i, _)| format!("p{i}"))),
        );
        let mut start = 0;
        let widened = list(points().map(|(_, len)| {
            start += len;
            if len == 1 { format!("x[{}]", start - 1) } else { format!("x + {}", start - len) }
        }));
        write!(
            f,
            "
/* The bits of a float with the formula's sign, that is near its value. */
EXACT_INLINE exact_word exact_{name}_near({doubles}) {{
  const double x[] = {{{values}}};
  exact_word bits;
  if (EXACT_LIKELY(exact_{name}_in_floats(x, &bits))) return bits;
  const exact_word words[] = {{{bits}}};
  return exact_{name}_close_call(words, 0);
}}

/* -1, 1, or EXACT_UNSURE. */
EXACT_INLINE int exact_{name}_filter({doubles}) {{
  const double x[] = {{{values}}};
  exact_word bits;
  return exact_{name}_in_floats(x, &bits) ? (bits >> 63 ? -1 : 1) : EXACT_UNSURE;
}}

/* -1, 0, 1, or EXACT_NOT_FINITE. */
EXACT_INLINE int exact_{name}({doubles}) {{
  const int sign = exact_{name}_filter({passed});
  if (EXACT_LIKELY(sign != EXACT_UNSURE)) return sign;
  const exact_word words[] = {{{bits}}};
  return exact_sign(exact_{name}_close_call(words, 1));
}}
"
        )?;
        for suffix in ["", "_filter"] {
            write!(
                f,
                "
EXACT_INLINE int exact_{name}f{suffix}({floats}) {{
  const float narrow[] = {{{values}}};
  double x[{count}];
  exact_widen(x, narrow, {count});
  return exact_{name}{suffix}({widened});
}}
"
            )?;
        }
        Ok(())
    }
}

impl fmt::Display for Source {
    #[inline]
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if !f.alternate() {
            f.write_str(include_str!("stages.h"))?;
        }
        let names = list(self.arguments.iter().map(|argument| argument.0.into()));
        writeln!(f, "\n/* ==== {}({names}) ==== */\n", self.name)?;
        self.steps(f)?;
        self.stages(f)?;
        self.entries(f)
    }
}
