//! Checks that a ring obeys its laws, and that its fast paths agree with their definitions.
//!
//! Give a few varied elements; the kit tries every pair and triple of them, with 0 and 1 added.
//! Two sides agree unless [`decide_zero`](AbelianGroup::decide_zero) refutes their difference, so
//! lazy series are compared up to the search bound and Hensel codes up to their precision.
//!
//! ```
//! use krull::prelude::*;
//! use krull::laws;
//!
//! # #[derive(Clone, Debug, PartialEq)]
//! # struct Booleans;
//! # impl AbelianGroup for Booleans {
//! #     type Element = bool;
//! #     fn zero(&self) -> bool { false }
//! #     fn add(&self, a: &bool, b: &bool) -> bool { a ^ b }
//! #     fn neg(&self, a: &bool) -> bool { *a }
//! #     fn is_zero(&self, a: &bool) -> bool { !a }
//! # }
//! # impl Ring for Booleans {
//! #     fn one(&self) -> bool { true }
//! #     fn mul(&self, a: &bool, b: &bool) -> bool { a & b }
//! # }
//! laws::check_ring(&Booleans, &[false, true]).unwrap();
//! ```

use std::fmt;

use num_bigint::BigInt;

use crate::random::Random;
use crate::{AbelianGroup, Error, EuclideanDomain, Field, Multiplication, RModule, Ring, RingKind};

/// A law that failed, with the elements that broke it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violation {
    law: &'static str,
    witness: String,
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the law `{}` fails for {}", self.law, self.witness)
    }
}

impl std::error::Error for Violation {}

type Verdict = Result<(), Violation>;

/// Judges laws on the elements in `witness`.
struct Judge<'a, G> {
    group: &'a G,
    witness: &'a dyn fmt::Debug,
}

impl<G: AbelianGroup> Judge<'_, G> {
    fn holds(&self, law: &'static str, holds: bool) -> Verdict {
        if holds { Ok(()) } else { Err(Violation { law, witness: format!("{:?}", self.witness) }) }
    }

    fn equal(&self, law: &'static str, a: &G::Element, b: &G::Element) -> Verdict {
        let verdict = self.group.decide_zero(&self.group.add(a, &self.group.neg(b)));
        self.holds(
            law,
            matches!(verdict, Ok(true) | Err(Error::Undecided(_) | Error::Precision(_))),
        )
    }

    fn succeeds<T>(&self, law: &'static str, result: crate::Result<T>) -> Result<T, Violation> {
        result.map_err(|error| Violation { law, witness: format!("{:?}: {error}", self.witness) })
    }

    fn non_zero(&self, a: &G::Element) -> bool {
        self.group.decide_zero(a) == Ok(false)
    }
}

fn pairs<T>(items: &[T]) -> impl Iterator<Item = (&T, &T)> {
    items.iter().flat_map(move |a| items.iter().map(move |b| (a, b)))
}

fn updated<T: Clone>(value: &T, update: impl FnOnce(&mut T)) -> T {
    let mut value = value.clone();
    update(&mut value);
    value
}

/// Checks the laws of an abelian group on `samples`.
pub fn check_group<G: AbelianGroup>(group: &G, samples: &[G::Element]) -> Verdict {
    let (g, zero) = (group, group.zero());
    Judge { group, witness: &zero }.holds("0 is certainly zero", g.is_zero(&zero))?;
    for (a, b) in pairs(samples) {
        let (judge, sum) = (Judge { group, witness: &(a, b) }, g.add(a, b));
        judge.holds("the group contains a and a + b", g.contains(a) && g.contains(&sum))?;
        judge.holds("is_zero implies decide_zero", !(g.is_zero(a) && judge.non_zero(a)))?;
        judge.equal("a + 0 = a", &g.add(a, &zero), a)?;
        judge.equal("a + b = b + a", &sum, &g.add(b, a))?;
        judge.equal("(a + b) - b = a", &g.sub(&sum, b), a)?;
        judge.equal("add_assign is add", &updated(a, |a| g.add_assign(a, b)), &sum)?;
        judge.equal("sub_assign is sub", &updated(&sum, |sum| g.sub_assign(sum, b)), a)?;
        judge.equal("neg_assign is neg", &updated(a, |a| g.neg_assign(a)), &g.neg(a))?;
        for c in samples {
            let judge = Judge { group, witness: &(a, b, c) };
            judge.equal("(a + b) + c = a + (b + c)", &g.add(&sum, c), &g.add(a, &g.add(b, c)))?;
        }
    }
    Ok(())
}

/// Checks the ring laws, what [`Ring::kind`] promises, and every fast path, on `samples`.
///
/// ```
/// use krull::prelude::*;
/// use krull::laws;
///
/// laws::check_ring(&IntegersMod::new(12)?, &[3, 4, 11]).unwrap();
/// # Ok::<(), krull::Error>(())
/// ```
pub fn check_ring<R: Ring>(ring: &R, samples: &[R::Element]) -> Verdict {
    let (r, one) = (ring, ring.one());
    let samples = [samples, &[r.zero(), one.clone()]].concat();
    check_group(ring, &samples)?;
    for (a, b) in pairs(&samples) {
        let (judge, ab) = (Judge { group: ring, witness: &(a, b) }, r.mul(a, b));
        if r.kind() >= RingKind::Commutative {
            judge.equal("a*b = b*a", &ab, &r.mul(b, a))?;
        }
        if r.kind() >= RingKind::Domain && judge.non_zero(a) && judge.non_zero(b) {
            judge.holds("a domain has no zero divisors", r.decide_zero(&ab) != Ok(true))?;
        }
        if let Ok(quotient) = r.div(&ab, b) {
            judge.equal("div(a*b, b) = a", &quotient, a)?;
        }
        if let Ok(quotient) = r.left_div(&ab, a) {
            judge.equal("left_div(a*b, a) = b", &quotient, b)?;
        }
        for c in &samples {
            let (judge, sum) = (Judge { group: ring, witness: &(a, b, c) }, r.add(b, c));
            judge.equal("(a*b)*c = a*(b*c)", &r.mul(&ab, c), &r.mul(a, &r.mul(b, c)))?;
            judge.equal("a*(b + c) = a*b + a*c", &r.mul(a, &sum), &r.add(&ab, &r.mul(a, c)))?;
            let expanded = r.add(&r.mul(b, a), &r.mul(c, a));
            judge.equal("(b + c)*a = b*a + c*a", &r.mul(&sum, a), &expanded)?;
            judge.equal(
                "add_mul is c + a*b",
                &updated(c, |c| r.add_mul(c, a, b)),
                &r.add(c, &ab),
            )?;
        }
    }
    samples.iter().try_for_each(|a| check_element(ring, a))?;
    check_denominators(ring, &samples)?;
    check_products(ring, &samples)
}

fn check_element<R: Ring>(r: &R, a: &R::Element) -> Verdict {
    let (judge, one) = (Judge { group: r, witness: a }, r.one());
    judge.equal("1*a = a", &r.mul(&one, a), a)?;
    judge.equal("a*1 = a", &r.mul(a, &one), a)?;
    if r.is_one(a) {
        judge.equal("is_one implies a = 1", a, &one)?;
    }
    let (triple, three) = (r.add(a, &r.add(a, a)), BigInt::from(3));
    judge.equal("integer(-3)*a = -(a + a + a)", &r.mul(&r.integer(-3), a), &r.neg(&triple))?;
    if let Some(n) = r.preimage(a) {
        judge.equal("preimage leads back", &r.big_integer(&n), a)?;
    }
    judge.equal("big_integer is integer", &r.big_integer(&three), &r.integer(3))?;
    judge.equal("mul_integer(a, 3) = a + a + a", &r.mul_integer(a, &three), &triple)?;
    if let Ok(third) = r.div_integer(&triple, &three) {
        judge.equal("div_integer(3*a, 3) = a", &third, a)?;
    }
    judge.equal(
        "a^3 = a*a*a",
        &judge.succeeds("a^3 exists", r.pow(a, 3))?,
        &r.mul(a, &r.mul(a, a)),
    )?;
    if let Some(characteristic) = r.characteristic() {
        judge.equal("the characteristic kills a", &r.mul_integer(a, &characteristic), &r.zero())?;
    }
    match r.inverse(a) {
        Ok(inverse) => {
            judge.equal("a * inverse(a) = 1", &r.mul(a, &inverse), &one)?;
            judge.equal("inverse(a) * a = 1", &r.mul(&inverse, a), &one)
        }
        Err(_) => judge
            .holds("a field inverts non-zero a", r.kind() < RingKind::Field || !judge.non_zero(a)),
    }
}

fn check_denominators<R: Ring>(r: &R, samples: &[R::Element]) -> Verdict {
    if !r.has_denominators() {
        return Ok(());
    }
    let judge = Judge { group: r, witness: &samples };
    let mut denominator = r.common_denominator(samples.iter()) * 6;
    let mut numerators: Vec<_> = samples.iter().map(|a| r.mul_integer(a, &denominator)).collect();
    r.cancel(&mut numerators, &mut denominator);
    let left = r.common_denominator(numerators.iter());
    judge.holds("numerators have no denominator", left == BigInt::from(1))?;
    samples.iter().zip(&numerators).try_for_each(|(a, numerator)| {
        judge.equal("cancel keeps each fraction", &r.mul_integer(a, &denominator), numerator)
    })
}

fn check_products<R: Ring>(r: &R, samples: &[R::Element]) -> Verdict {
    let judge = Judge { group: r, witness: &samples };
    // Long enough to pass the cutoffs of the fast algorithms, where the ring has any.
    let n = if r.multiplication() == Multiplication::Schoolbook { 6 } else { 90 };
    let mut random = Random::new(1);
    let mut pick = |_| samples[random.below(samples.len())].clone();
    let (a, b): (Vec<_>, Vec<_>) = ((0..n).map(&mut pick).collect(), (1..n).map(pick).collect());
    let mut product = vec![r.zero(); 2 * n];
    for (i, j) in (0..a.len()).flat_map(|i| (0..b.len()).map(move |j| (i, j))) {
        product[i + j] = r.add(&product[i + j], &r.mul(&a[i], &b[j]));
    }
    let dot = r.dot(a.iter().zip(b.iter().rev()));
    judge.equal("dot is the sum of the products", &dot, &product[b.len() - 1])?;
    for window in [0..2 * n, 0..n, n / 2..n + 1] {
        let law = "convolve is the schoolbook product";
        let fast = judge.succeeds(law, r.mul_window(&a, &b, window.clone()))?;
        judge.holds(law, fast.len() == window.len())?;
        fast.iter().zip(&product[window]).try_for_each(|(a, b)| judge.equal(law, a, b))?;
    }
    Ok(())
}

/// Checks [`check_ring`], division with remainder and Bézout's identity on `samples`.
pub fn check_euclidean_domain<R: EuclideanDomain>(ring: &R, samples: &[R::Element]) -> Verdict {
    check_ring(ring, samples)?;
    for (a, b) in pairs(samples) {
        let (r, judge) = (ring, Judge { group: ring, witness: &(a, b) });
        judge.holds("kind is at least Domain", r.kind() >= RingKind::Domain)?;
        if !judge.non_zero(b) {
            judge.holds("division by zero fails", r.div_rem(a, b).is_err())?;
            continue;
        }
        let (q, remainder) = judge.succeeds("div_rem exists", r.div_rem(a, b))?;
        judge.equal("a = q*b + r", &r.add(&r.mul(&q, b), &remainder), a)?;
        let bezout = judge.succeeds("extended_gcd exists", r.extended_gcd(a, b))?;
        let combination = r.add(&r.mul(&bezout.s, a), &r.mul(&bezout.t, b));
        judge.equal("gcd = s*a + t*b", &combination, &bezout.gcd)?;
        judge.equal("both gcds agree", &judge.succeeds("gcd exists", r.gcd(a, b))?, &bezout.gcd)?;
        for multiple in [a, b] {
            let (_, rest) = judge.succeeds("the gcd is not 0", r.div_rem(multiple, &bezout.gcd))?;
            judge.equal("the gcd divides a and b", &rest, &r.zero())?;
        }
    }
    Ok(())
}

/// Checks [`check_euclidean_domain`], and that every non-zero sample is a unit.
pub fn check_field<F: Field>(field: &F, samples: &[F::Element]) -> Verdict {
    Judge { group: field, witness: field }
        .holds("kind is Field", field.kind() == RingKind::Field)?;
    check_euclidean_domain(field, samples)
}

/// Checks the laws of a left module on `scalars` and `vectors`.
pub fn check_module<R: Ring, M: RModule<R>>(
    module: &M,
    scalars: &[R::Element],
    vectors: &[M::Element],
) -> Verdict {
    check_group(module, vectors)?;
    let (m, r) = (module, module.scalars());
    for ((a, b), (v, w)) in pairs(scalars).flat_map(|ab| pairs(vectors).map(move |vw| (ab, vw))) {
        let judge = Judge { group: module, witness: &(a, b, v, w) };
        let (av, bv) = (m.scale(a, v), m.scale(b, v));
        judge.equal("1·v = v", &m.scale(&r.one(), v), v)?;
        judge.equal("(a*b)·v = a·(b·v)", &m.scale(&r.mul(a, b), v), &m.scale(a, &bv))?;
        judge.equal("(a + b)·v = a·v + b·v", &m.scale(&r.add(a, b), v), &m.add(&av, &bv))?;
        let expanded = m.add(&av, &m.scale(a, w));
        judge.equal("a·(v + w) = a·v + a·w", &m.scale(a, &m.add(v, w)), &expanded)?;
    }
    Ok(())
}
