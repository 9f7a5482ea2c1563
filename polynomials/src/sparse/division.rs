//! Division by a set of polynomials, through one heap (Monagan and Pearce, "Sparse polynomial
//! division using a heap", 2011).
//!
//! The terms of `dividend - Σ quotient*divisor` are made one at a time, from the largest down. Each
//! term of a divisor but the leading one is a *row* that walks along that divisor's quotient. When
//! it reaches the end it waits for the next quotient term. The heap thus never holds more than the
//! divisors do.

use krull_algebra_traits::{Error, Result, Ring};

use super::{MonomialOrder, Monomials, Packing, ProductHeap, Terms};

/// What a division is for.
#[derive(Clone, Copy, PartialEq)]
enum Goal {
    Both,
    Remainder,
    ExactQuotient,
}

enum Outcome<E> {
    Done {
        quotients: Vec<Terms<E>>,
        remainder: Terms<E>,
    },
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
            Outcome::Done { quotients, remainder } => Ok((quotients, remainder)),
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
            Outcome::Done { remainder, .. } => Ok(remainder),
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
        if !self.is_empty() && exceeds_in_some_variable(&divisor.monomials, &self.monomials) {
            return Ok(None);
        }
        let order = MonomialOrder::GradedReverseLex;
        match self.divide_growing(ring, &[divisor], order, Goal::ExactQuotient)? {
            Outcome::Done { mut quotients, .. } => Ok(quotients.pop()),
            _ => Ok(None),
        }
    }

    /// Divides, and starts over in a wider packing whenever a degree outgrows the last.
    fn divide_growing(
        &self,
        ring: &impl Ring<Element = E>,
        divisors: &[&Self],
        order: MonomialOrder,
        goal: Goal,
    ) -> Result<Outcome<E>> {
        let mut degree = self.degree();
        for divisor in divisors {
            if divisor.is_empty() {
                return Err(Error::undefined("division by zero"));
            }
            degree = degree.max(divisor.degree());
        }
        loop {
            let packing = Packing::new(self.variables(), degree)?;
            let dividend = Sorted::new(self, order, packing);
            match Division::new(ring, divisors, order, packing).run(ring, &dividend, goal)? {
                Outcome::NeedsDegree(needed) => {
                    degree = needed.max(needed.saturating_add(needed / 2).min(Packing::MAX_DEGREE));
                }
                outcome => return Ok(outcome),
            }
        }
    }
}

fn exceeds_in_some_variable(a: &Monomials, b: &Monomials) -> bool {
    a.degrees().into_iter().zip(b.degrees()).any(|(a, b)| a > b)
}

/// A polynomial by descending keys.
struct Sorted<'a, E> {
    keys: Monomials,
    coefficients: Vec<&'a E>,
}

impl<'a, E> Sorted<'a, E> {
    fn new(terms: &'a Terms<E>, order: MonomialOrder, packing: Packing) -> Self {
        let (keys, indices) = order.keys(&terms.monomials, packing);
        Self { keys, coefficients: indices.iter().map(|&i| &terms.coefficients[i]).collect() }
    }
}

struct Divisor<'a, E> {
    terms: Sorted<'a, E>,
    /// The exponents of the leading term.
    leading: Vec<usize>,
    degree: usize,
    /// The inverse of the leading coefficient, if it is a unit.
    inverse: Option<E>,
    /// The quotient so far, by descending keys.
    quotient: Terms<E>,
    /// The rows that have reached the end of the quotient.
    waiting: Vec<usize>,
}

impl<E> Divisor<'_, E> {
    /// The coefficient of the quotient of a term by the leading term, if that divides it.
    fn divide_term(
        &self,
        ring: &impl Ring<Element = E>,
        exponents: &[usize],
        coefficient: &E,
        goal: Goal,
    ) -> Result<Option<E>> {
        if self.leading.iter().zip(exponents).any(|(leading, e)| leading > e) {
            return Ok(None);
        }
        if let Some(inverse) = &self.inverse {
            return Ok(Some(ring.mul(coefficient, inverse)));
        }
        match ring.div(coefficient, self.terms.coefficients[0]) {
            Ok(factor) => Ok(Some(factor)),
            Err(Error::Undefined(_)) => Ok(None),
            Err(stop @ (Error::Limit(_) | Error::Cancelled)) => Err(stop),
            // A doubt does not show that the division is inexact.
            Err(error) if goal == Goal::ExactQuotient => Err(error),
            Err(_) => Ok(None),
        }
    }

    /// The degree of the multiple of this divisor that leads with `exponents`.
    fn reach(&self, exponents: &[usize]) -> usize {
        let quotient = exponents.iter().zip(&self.leading).map(|(e, leading)| e - leading);
        quotient.fold(self.degree, usize::saturating_add)
    }
}

/// A term of a divisor, and the term of the quotient that it has reached.
#[derive(Clone, Copy)]
struct Row {
    divisor: usize,
    term: usize,
    column: usize,
}

/// A division in one packing.
struct Division<'a, E> {
    order: MonomialOrder,
    packing: Packing,
    divisors: Vec<Divisor<'a, E>>,
    rows: Vec<Row>,
    heap: ProductHeap,
}

impl<'a, E: Clone> Division<'a, E> {
    fn new(
        ring: &impl Ring<Element = E>,
        divisors: &[&'a Terms<E>],
        order: MonomialOrder,
        packing: Packing,
    ) -> Self {
        let (mut rows, mut states) = (Vec::new(), Vec::new());
        for (index, &divisor) in divisors.iter().enumerate() {
            let terms = Sorted::new(divisor, order, packing);
            let mut leading = vec![0; packing.variables()];
            order.read(packing, terms.keys.get(0), &mut leading);
            let first_row = rows.len();
            rows.extend((1..divisor.len()).map(|term| Row { divisor: index, term, column: 0 }));
            states.push(Divisor {
                inverse: ring.inverse(terms.coefficients[0]).ok(),
                terms,
                leading,
                degree: divisor.degree(),
                quotient: Terms::new(packing),
                waiting: (first_row..rows.len()).collect(),
            });
        }
        let heap = ProductHeap::descending(packing.words());
        Self { order, packing, divisors: states, rows, heap }
    }

    fn run(
        mut self,
        ring: &impl Ring<Element = E>,
        dividend: &Sorted<'_, E>,
        goal: Goal,
    ) -> Result<Outcome<E>> {
        let packing = self.packing;
        let mut remainder = Terms::new(packing);
        let (mut key, mut exponents) = (vec![0; packing.words()], vec![0; packing.variables()]);
        let (mut next, mut equal) = (0, Vec::new());
        'terms: loop {
            // The largest monomial that is left, in the dividend or among the products.
            let own = (next < dividend.coefficients.len()).then(|| dividend.keys.get(next));
            let Some(largest) = own.max(self.heap.peek()) else { break };
            key.copy_from_slice(largest);
            if self.heap.peek() == Some(&key) {
                self.heap.pop_into(&mut equal);
            }

            let mut coefficient = ring.dot(equal.iter().map(|&row| self.factors(row)));
            ring.neg_assign(&mut coefficient);
            if own == Some(&key) {
                ring.add_assign(&mut coefficient, dividend.coefficients[next]);
                next += 1;
            }
            remainder.poll_growth(1 + equal.len())?;
            self.advance(&equal);
            equal.clear();
            if ring.is_zero(&coefficient) {
                continue;
            }

            // The term goes to the first divisor that takes it, or else to the remainder.
            self.order.read(packing, &key, &mut exponents);
            for (index, divisor) in self.divisors.iter().enumerate() {
                if let Some(factor) = divisor.divide_term(ring, &exponents, &coefficient, goal)? {
                    let reach = divisor.reach(&exponents);
                    if reach > packing.max_degree() {
                        return Ok(Outcome::NeedsDegree(reach));
                    }
                    self.extend_quotient(index, &mut key, factor)?;
                    continue 'terms;
                }
            }
            if goal == Goal::ExactQuotient {
                return Ok(Outcome::Inexact);
            }
            remainder.push_packed(ring, &key, coefficient);
        }

        let mut quotients = Vec::new();
        if goal != Goal::Remainder {
            for divisor in self.divisors {
                quotients.push(from_keys(ring, divisor.quotient, self.order, &mut exponents));
            }
        }
        let remainder = from_keys(ring, remainder, self.order, &mut exponents);
        Ok(Outcome::Done { quotients, remainder })
    }

    /// The two coefficients of a row's current product.
    #[inline]
    fn factors(&self, row: usize) -> (&E, &E) {
        let Row { divisor, term, column } = self.rows[row];
        let divisor = &self.divisors[divisor];
        (&divisor.quotient.coefficients[column], divisor.terms.coefficients[term])
    }

    /// Moves each of `rows` to the next term of its quotient, or has it wait for one.
    #[inline]
    fn advance(&mut self, rows: &[usize]) {
        for &index in rows {
            let row = &mut self.rows[index];
            row.column += 1;
            let Divisor { terms, quotient, waiting, .. } = &mut self.divisors[row.divisor];
            if row.column < quotient.len() {
                self.heap.push(index, terms.keys.get(row.term), quotient.monomials.get(row.column));
            } else {
                waiting.push(index);
            }
        }
    }

    /// Appends to a divisor's quotient the term that cancels `key`, which is overwritten, and wakes
    /// the rows that wait for it.
    #[inline]
    fn extend_quotient(&mut self, divisor: usize, key: &mut [u64], coefficient: E) -> Result<()> {
        let Divisor { terms, quotient, waiting, .. } = &mut self.divisors[divisor];
        for (word, leading) in key.iter_mut().zip(terms.keys.get(0)) {
            *word -= leading;
        }
        quotient.poll_growth(0)?;
        quotient.monomials.push_packed(key);
        quotient.coefficients.push(coefficient);
        for row in waiting.drain(..) {
            self.heap.push(row, terms.keys.get(self.rows[row].term), key);
        }
        Ok(())
    }
}

/// The polynomial whose terms are given by descending keys. `exponents` is scratch space.
fn from_keys<R: Ring>(
    ring: &R,
    keyed: Terms<R::Element>,
    order: MonomialOrder,
    exponents: &mut [usize],
) -> Terms<R::Element> {
    let packing = keyed.packing();
    let mut terms = Terms::new(packing);
    for (key, coefficient) in keyed.monomials.iter().zip(keyed.coefficients).rev() {
        order.read(packing, key, exponents);
        terms.push(ring, exponents, coefficient);
    }
    terms.sorted(ring)
}
