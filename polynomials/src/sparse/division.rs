//! Division by a set of polynomials, through one heap.
//!
//! Each term of a divisor but the leading one walks along that divisor's quotient. When it reaches
//! the end it waits for the next quotient term. The heap thus never holds more than the divisors do.

use krull_algebra_traits::{Error, Result, Ring};

use super::heap::ProductHeap;
use super::{Monomials, Packing, Terms};

/// An order on monomials, in which earlier variables are larger.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MonomialOrder {
    /// By the first exponent that differs.
    Lex,
    /// By total degree, and then [`Lex`](Self::Lex).
    GradedLex,
    /// By total degree, and then the smaller last exponent that differs.
    GradedReverseLex,
}

impl MonomialOrder {
    /// Turns exponents into fields that add like them and compare in this order.
    fn encode(self, fields: &mut [usize]) {
        match self {
            Self::Lex => {}
            Self::GradedLex => {
                let degree = fields.iter().sum();
                fields.rotate_right(fields.len().min(1));
                fields.iter_mut().take(1).for_each(|first| *first = degree);
            }
            Self::GradedReverseLex => {
                (1..fields.len()).for_each(|i| fields[i] += fields[i - 1]);
                fields.reverse();
            }
        }
    }

    fn decode(self, fields: &mut [usize]) {
        match self {
            Self::GradedLex if !fields.is_empty() => {
                fields[0] -= fields[1..].iter().sum::<usize>();
                fields.rotate_left(1);
            }
            Self::GradedReverseLex => {
                fields.reverse();
                (1..fields.len()).rev().for_each(|i| fields[i] -= fields[i - 1]);
            }
            _ => {}
        }
    }
}

/// A polynomial by descending monomials, packed for an order.
struct Sorted<'a, E> {
    keys: Monomials,
    coefficients: Vec<&'a E>,
}

impl<'a, E: Clone> Sorted<'a, E> {
    fn new(terms: &'a Terms<E>, order: MonomialOrder, packing: Packing) -> Self {
        let (mut unsorted, mut fields) = (Monomials::new(packing), vec![0; terms.variables()]);
        terms.monomials.for_each(|_, exponents| {
            fields.copy_from_slice(exponents);
            order.encode(&mut fields);
            unsorted.push_fields(&fields);
        });
        let (mut keys, indices) = (Monomials::new(packing), unsorted.sorting());
        indices.iter().rev().for_each(|&i| keys.push_packed(unsorted.get(i)));
        Self { keys, coefficients: indices.iter().rev().map(|&i| &terms.coefficients[i]).collect() }
    }
}

struct Divisor<'a, E> {
    terms: Sorted<'a, E>,
    leading: Vec<usize>,
    degree: usize,
    /// The inverse of the leading coefficient, if it is a unit.
    inverse: Option<E>,
    quotient: Terms<E>,
    waiting: Vec<usize>,
}

/// What a division is for.
#[derive(Clone, Copy, PartialEq)]
enum Goal {
    Both,
    Remainder,
    ExactQuotient,
}

enum Outcome<E> {
    Done(Vec<Terms<E>>, Terms<E>),
    Inexact,
    /// In lex order, degrees can grow past any bound known beforehand.
    NeedsDegree(usize),
}

impl<E: Clone> Terms<E> {
    /// Quotients and a remainder with `self = Σ quotient*divisor + remainder`. Each term goes to
    /// the first divisor whose leading term divides it.
    pub fn divide(
        &self,
        ring: &impl Ring<Element = E>,
        divisors: &[&Self],
        order: MonomialOrder,
    ) -> Result<(Vec<Self>, Self)> {
        match self.divide_growing(ring, divisors, order, Goal::Both)? {
            Outcome::Done(quotients, remainder) => Ok((quotients, remainder)),
            _ => unreachable!("only an exact division gives up"),
        }
    }

    /// The remainder of [`divide`](Self::divide).
    pub fn remainder(
        &self,
        ring: &impl Ring<Element = E>,
        divisors: &[&Self],
        order: MonomialOrder,
    ) -> Result<Self> {
        match self.divide_growing(ring, divisors, order, Goal::Remainder)? {
            Outcome::Done(_, remainder) => Ok(remainder),
            _ => unreachable!("only an exact division gives up"),
        }
    }

    /// The quotient over a domain, if `divisor` divides `self`.
    pub fn exact_div(&self, ring: &impl Ring<Element = E>, divisor: &Self) -> Result<Option<Self>> {
        if divisor.degree() == 0 && divisor.len() == 1 {
            return match self.try_map(ring, |c| ring.div(c, &divisor.coefficients[0])) {
                Err(Error::Undefined(_)) => Ok(None),
                quotient => quotient.map(Some),
            };
        }
        if !self.is_empty()
            && divisor
                .monomials
                .degrees()
                .iter()
                .zip(self.monomials.degrees())
                .any(|(&d, own)| d > own)
        {
            return Ok(None);
        }
        Ok(
            match self.divide_growing(
                ring,
                &[divisor],
                MonomialOrder::GradedReverseLex,
                Goal::ExactQuotient,
            )? {
                Outcome::Done(mut quotients, _) => quotients.pop(),
                _ => None,
            },
        )
    }

    fn divide_growing(
        &self,
        ring: &impl Ring<Element = E>,
        divisors: &[&Self],
        order: MonomialOrder,
        goal: Goal,
    ) -> Result<Outcome<E>> {
        if divisors.iter().any(|divisor| divisor.is_empty()) {
            return Err(Error::undefined("division by zero"));
        }
        let mut degree =
            divisors.iter().map(|divisor| divisor.degree()).fold(self.degree(), usize::max);
        loop {
            match self.divide_within(
                ring,
                divisors,
                order,
                goal,
                Packing::new(self.variables(), degree)?,
            )? {
                Outcome::NeedsDegree(needed) => {
                    degree = needed.max(needed.saturating_add(needed / 2).min(Packing::MAX_DEGREE));
                }
                outcome => return Ok(outcome),
            }
        }
    }

    fn divide_within(
        &self,
        ring: &impl Ring<Element = E>,
        divisors: &[&Self],
        order: MonomialOrder,
        goal: Goal,
        packing: Packing,
    ) -> Result<Outcome<E>> {
        let (dividend, mut exponents) =
            (Sorted::new(self, order, packing), vec![0; self.variables()]);
        let read = |key: &[u64], exponents: &mut [usize]| {
            packing.unpack_fields(key, exponents);
            order.decode(exponents);
        };
        // A row is a divisor, one of its terms, and the quotient term that this has reached.
        let (mut rows, mut states) = (Vec::new(), Vec::new());
        for (index, &divisor) in divisors.iter().enumerate() {
            let (terms, first) = (Sorted::new(divisor, order, packing), rows.len());
            read(terms.keys.get(0), &mut exponents);
            rows.extend((1..divisor.len()).map(|term| (index, term, 0)));
            let (leading, inverse) = (exponents.clone(), ring.inverse(terms.coefficients[0]).ok());
            states.push(Divisor {
                terms,
                leading,
                degree: divisor.degree(),
                inverse,
                quotient: Self::new(packing),
                waiting: (first..rows.len()).collect(),
            });
        }
        let (mut heap, mut remainder) =
            (ProductHeap::descending(packing.words()), Self::new(packing));
        let (mut next, mut key, mut equal) = (0, vec![0; packing.words()], Vec::new());
        loop {
            let own = (next < self.len()).then(|| dividend.keys.get(next));
            let Some(largest) = own.max(heap.peek()) else { break };
            key.copy_from_slice(largest);
            if heap.peek() == Some(&key) {
                heap.pop_into(&mut equal);
            }
            let factors = |&row: &usize| {
                let (divisor, term, column): (usize, usize, usize) = rows[row];
                (
                    &states[divisor].quotient.coefficients[column],
                    states[divisor].terms.coefficients[term],
                )
            };
            let mut c = ring.dot(equal.iter().map(factors));
            ring.neg_assign(&mut c);
            if own == Some(&key) {
                ring.add_assign(&mut c, dividend.coefficients[next]);
                next += 1;
            }
            remainder.poll_growth(1 + equal.len())?;
            for row in equal.drain(..) {
                rows[row].2 += 1;
                let ((_, term, column), divisor) = (rows[row], &mut states[rows[row].0]);
                match column < divisor.quotient.len() {
                    true => heap.push(
                        row,
                        divisor.terms.keys.get(term),
                        divisor.quotient.monomials.get(column),
                    ),
                    false => divisor.waiting.push(row),
                }
            }
            if ring.is_zero(&c) {
                continue;
            }
            read(&key, &mut exponents);
            let candidates = states
                .iter_mut()
                .filter(|divisor| divisor.leading.iter().zip(&exponents).all(|(l, e)| l <= e));
            let mut found = None;
            for divisor in candidates {
                let factor = match &divisor.inverse {
                    Some(inverse) => ring.mul(&c, inverse),
                    None => match ring.div(&c, divisor.terms.coefficients[0]) {
                        Ok(factor) => factor,
                        Err(Error::Undefined(_)) => continue,
                        // A doubt does not show that the division is inexact.
                        Err(error) if goal == Goal::ExactQuotient => return Err(error),
                        Err(_) => continue,
                    },
                };
                found = Some((factor, divisor));
                break;
            }
            let Some((factor, divisor)) = found else {
                if goal == Goal::ExactQuotient {
                    return Ok(Outcome::Inexact);
                }
                remainder.push_packed(ring, &key, c);
                continue;
            };
            let reach = exponents
                .iter()
                .zip(&divisor.leading)
                .map(|(e, l)| e - l)
                .fold(divisor.degree, usize::saturating_add);
            if reach > packing.max_degree() {
                return Ok(Outcome::NeedsDegree(reach));
            }
            key.iter_mut()
                .zip(divisor.terms.keys.get(0))
                .for_each(|(word, leading)| *word -= leading);
            divisor.quotient.poll_growth(0)?;
            divisor.quotient.monomials.push_packed(&key);
            divisor.quotient.coefficients.push(factor);
            divisor
                .waiting
                .drain(..)
                .for_each(|row| heap.push(row, divisor.terms.keys.get(rows[row].1), &key));
        }
        let mut restore = |keyed: Self| {
            let mut terms = Self::new(packing);
            for (key, c) in keyed.monomials.iter().zip(keyed.coefficients).rev() {
                read(key, &mut exponents);
                terms.push(ring, &exponents, c);
            }
            terms.sorted(ring)
        };
        let wanted = states.into_iter().filter(|_| goal != Goal::Remainder);
        let quotients = wanted.map(|divisor| restore(divisor.quotient)).collect();
        Ok(Outcome::Done(quotients, restore(remainder)))
    }
}
