//! The coprime factors that Hensel's lemma starts from, over rings whose polynomials have no gcds.
//!
//! Euclid's algorithm does not run there, so each factor comes with its part of Bézout's identity.

mod floats;
mod prime_powers;

pub(crate) use floats::over_floats;
pub(crate) use prime_powers::modulo_prime_power;

/// A monic factor of a polynomial in one variable that is coprime to its cofactor. The lists are
/// coefficients, from the constant term up.
#[derive(Clone, Debug)]
pub struct CoprimeFactor<E> {
    /// The factor.
    pub polynomial: Vec<E>,
    /// The inverse of the cofactor modulo the factor.
    pub inverse: Vec<E>,
    /// Whether it stands for one root in the ring, or modulo its prime, and not for conjugate ones.
    pub has_root: bool,
}

impl<E> CoprimeFactor<E> {
    /// The same factor with its coefficients in another type.
    pub fn map<F>(self, convert: impl Fn(E) -> F) -> CoprimeFactor<F> {
        CoprimeFactor {
            polynomial: self.polynomial.into_iter().map(&convert).collect(),
            inverse: self.inverse.into_iter().map(&convert).collect(),
            has_root: self.has_root,
        }
    }
}
