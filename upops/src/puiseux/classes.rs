//! Duval's rational Puiseux expansions. Rescaling the variable along with each ramification keeps
//! the coefficients in the smallest field that a branch has.

use krull_algebra_traits::internal::signed_power;
use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_laurent_puiseux::PuiseuxSeries;
use krull_polynomials::internal::{Packing, factor_dense};
use krull_polynomials::{Algebraic, AlgebraicField, Factoring};
use krull_runtime::poll;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive};

use super::Equation;
use super::equation::wild;
use super::repeated::Part;

/// A conjugacy class of roots, as the curve `x = scale * t^index`, `z = series(t)`. It stands for
/// `index` roots for each embedding of its field.
///
/// ```
/// use krull::prelude::*;
///
/// let [x, z] = UpopsRing::new(PowerSeriesRing::new(Rationals, ["x"]), "z").variables();
/// let branches = (z.pow(3) - x.pow(2)).branches()?;
/// assert_eq!((branches.len(), branches[0].index), (1, 3));
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Branch<K: Factoring> {
    /// The ramification index.
    pub index: usize,
    /// The constant that keeps the series over the branch's own field.
    pub scale: Algebraic<K::Element>,
    /// The root as a Laurent series in `t`, which has the name of the variable.
    pub series: PuiseuxSeries<AlgebraicField<K>>,
    /// How often each of its roots occurs.
    pub multiplicity: usize,
}

/// The `count` least roots `z` of `equation` continue `branch` by `monomial * z`.
struct Cluster<K: Factoring> {
    equation: Equation<AlgebraicField<K>>,
    count: usize,
    branch: Branch<K>,
    monomial: PuiseuxSeries<AlgebraicField<K>>,
    shared: usize,
}

impl<K: Factoring> Equation<K> {
    pub(super) fn classes(self, part: Part) -> Result<Vec<Branch<K>>> {
        if self.ring.names().len() != 1
            || !self.coefficients.iter().all(|c| c.ramification().is_one())
        {
            return Err(Error::undefined(
                "branches need coefficients that are Laurent series in one variable",
            ));
        }
        let field = AlgebraicField::new(self.ring.base().clone());
        let (ring, lifted) = (self.ring.over(field.clone()), field.clone());
        let lift = move |c: &K::Element| Ok(lifted.lift(c.clone()));
        let equation = Equation {
            ring: ring.clone(),
            coefficients: self.coefficients.iter().map(|c| c.embed(&field, lift.clone())).collect(),
        };
        let multiplicity = part.multiplicity;
        let branch = Branch { index: 1, scale: field.one(), series: ring.zero(), multiplicity };
        let (mut pending, mut branches) = (
            vec![Cluster {
                count: self.coefficients.len() - 1,
                equation,
                branch,
                monomial: ring.one(),
                shared: 0,
            }],
            Vec::new(),
        );
        while let Some(cluster) = pending.pop() {
            poll(usize::MAX)?;
            cluster.split(part, &mut pending, &mut branches)?;
        }
        Ok(branches)
    }
}

impl<K: Factoring> Cluster<K> {
    fn split(
        self,
        part: Part,
        pending: &mut Vec<Self>,
        branches: &mut Vec<Branch<K>>,
    ) -> Result<()> {
        let Self { equation, count, mut branch, monomial, shared } = self;
        let (centre, equation) = if shared > 0 {
            equation.recentred(count, shared, part)?
        } else {
            (equation.ring.zero(), equation)
        };
        let (polygon, field) = (equation.polygon(count)?, equation.ring.base());
        branch.series += &monomial * centre;
        branches.extend((polygon.zeros > 0).then(|| Branch {
            multiplicity: branch.multiplicity * polygon.zeros,
            ..branch.clone()
        }));
        if let Some((edge, _)) = &polygon.unresolved {
            branches.push(Branch {
                series: &branch.series
                    + &monomial
                        * equation.along(edge)?.simple_root(None)?.mul_monomial(&edge.exponents)?,
                ..branch.clone()
            });
        }
        for edge in &polygon.edges {
            // For the slope m/q, the edge's polynomial is one in z^q. With its root ξ and u*q - v*m = 1,
            // the substitution is x = ξ^v * t^q and z = t^m * (ξ^u + z').
            let (m, q) = (edge.exponents[0].numer(), edge.exponents[0].denom());
            let (bezout, index) =
                (q.extended_gcd(&-m), q.to_usize().ok_or_else(Packing::overflow)?);
            if let Some(p) =
                field.characteristic().filter(|p| p.is_positive() && q.is_multiple_of(p))
            {
                return Err(wild(&p));
            }
            for (factor, multiplicity) in factor_dense(
                field,
                &edge.coefficients.iter().step_by(index).cloned().collect::<Vec<_>>(),
            )? {
                let name = format!("a{}", field.generators().len() + 1);
                let (larger, root) = if factor.len() == 2 {
                    (field.clone(), field.neg(&factor[0]))
                } else {
                    field.adjoin_irreducible(factor, &name)
                };
                let (scale, start, power) = (
                    signed_power(&larger, &root, &bezout.y)?,
                    signed_power(&larger, &root, &bezout.x)?,
                    BigRational::from_integer(q.clone()),
                );
                let moved = |f: &PuiseuxSeries<AlgebraicField<K>>| {
                    f.embed(&larger, |c| Ok(c.clone())).reparametrized(&scale, &power)
                };
                let steep = super::Edge {
                    exponents: vec![&edge.exponents[0] * &power],
                    height: vec![&edge.height[0] * &power],
                    ..edge.clone()
                };
                let ring = equation.ring.over(larger.clone());
                let bounded = Equation {
                    ring: ring.clone(),
                    coefficients: equation.coefficients.iter().map(moved).collect::<Result<_>>()?,
                }
                .along(&steep)?;
                let (term, monomial) = (
                    if multiplicity == 1 {
                        bounded.simple_root(Some(&start))?
                    } else {
                        ring.lift(start)
                    },
                    moved(&monomial)?.mul_monomial(&steep.exponents)?,
                );
                let branch = Branch {
                    index: branch.index * index,
                    scale: larger.mul(&branch.scale, &larger.pow(&scale, branch.index as u64)?),
                    series: moved(&branch.series)? + &monomial * &term,
                    multiplicity: branch.multiplicity,
                };
                if multiplicity == 1 {
                    branches.push(branch);
                } else {
                    pending.push(Self {
                        equation: bounded.shifted(&term),
                        count: multiplicity,
                        branch,
                        monomial,
                        shared: if multiplicity == count { shared + 1 } else { 1 },
                    });
                }
            }
        }
        Ok(())
    }
}
