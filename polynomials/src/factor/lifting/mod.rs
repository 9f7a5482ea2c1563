//! Hensel lifting: from coprime factors modulo an ideal, to factors modulo a power of it.
//!
//! Let `f = g*h + e` with a small error `e`. Then `g + (e/h mod g)` is a better factor. Every
//! lifting here takes that step for each factor, and starts from [`cofactor_inverse`]. They are
//! different algorithms because the error is best found in different ways.
//!
//! | Module | Ideal | A step gains | Why |
//! | --- | --- | --- | --- |
//! | [`p_adic`] | a prime | as much as is known | the precision is high, and long integers multiply fast |
//! | [`bivariate`] | a second variable | one power | the precision is only a degree, and no product is taken twice |
//! | [`sparse`] | each further variable | a variable | it interpolates bivariate lifts, and so stays sparse |

pub(super) mod bivariate;
pub(super) mod p_adic;
pub(super) mod sparse;

use krull_algebra_traits::{Result, Ring};

use crate::dense::Dense;

/// The inverse of `f/g` modulo its factor `g`, over a field. It is undefined unless they are coprime.
fn cofactor_inverse<F: Ring>(
    field: &F,
    f: &[F::Element],
    g: &[F::Element],
) -> Result<Vec<F::Element>> {
    let dense = Dense(field);
    dense.inverse_mod(&dense.div(f, g)?, g)
}
