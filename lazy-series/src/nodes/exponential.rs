//! The exponential, and the Euler operator that drives it.

use krull_algebra_traits::internal::check_commutative;
use krull_algebra_traits::{Error, Extension, Result, Ring};
use krull_tps::internal::Exponential;

use crate::PowerSeries;
use crate::engine::{Advance, Bounds, Fresh, Operation, Step};
use crate::expression::{Expression, Function};

#[derive(Clone)]
struct Euler<R: Ring>(PowerSeries<R>);

#[derive(Clone)]
struct Exp<R: Ring> {
    argument: PowerSeries<R>,
    slope: PowerSeries<R>,
    state: Fresh<Exponential<R::Element>>,
}

impl<R: Ring> PowerSeries<R> {
    /// Each homogeneous part times its degree.
    fn euler(&self) -> Self {
        let bounds = Bounds { order: self.node.bounds.order.max(1), ..self.node.bounds };
        Self::from_operation(&self.ring, bounds, self.open, Euler(self.clone()))
    }

    /// The exponential of a series whose constant term is zero, over a commutative ring.
    ///
    /// The part of degree `d` divides by `d`, and evaluation fails where the ring cannot. A long
    /// range costs a few products, and a polynomial argument is linear in the output.
    ///
    /// ```
    /// # use krull_lazy_series::PowerSeriesRing;
    /// let [x] = PowerSeriesRing::new(krull_ground::Rationals, ["x"]).variables();
    /// assert_eq!(x.exp()?.truncate(3)?.to_string(), "1 + x + 1/2*x^2 + 1/6*x^3");
    /// # Ok::<(), krull_algebra_traits::Error>(())
    /// ```
    pub fn exp(&self) -> Result<Self> {
        check_commutative(self.ring.base(), "exp")?;
        let bounds = Bounds { unchecked: self.is_open(), ..Bounds::ANY };
        let operation =
            Exp { argument: self.clone(), slope: self.euler(), state: Fresh::default() };
        let exp = Self::from_operation(&self.ring, bounds, self.open, operation)
            .bounded(self.degrees.of_function());
        exp.checked_at_origin()
            .map(|exp| exp.expressed(|| Expression::apply(Function::Exp, self.expression()?)))
    }
}

impl<R: Ring> Operation<R> for Euler<R> {
    fn advance(&mut self, step: &mut Step<'_, R>) -> Advance<R> {
        let wanted = step.wanted.clone();
        let ready = step.need(&self.0, wanted.end);
        Ok(ready
            .then(|| (step.graded().euler(self.0.node.parts().slice(wanted.clone())), wanted.end)))
    }
}

impl<R: Ring> Operation<R> for Exp<R> {
    fn advance(&mut self, step: &mut Step<'_, R>) -> Advance<R> {
        let (graded, wanted) = (step.graded(), step.wanted.clone());
        if wanted.start == 0 {
            if !step.need(&self.argument, 1) {
                return Ok(None);
            }
            let (ring, constant) =
                (graded.ring(), graded.value_at_origin(self.argument.node.parts().all())?);
            if !ring.decide_zero(&constant)? {
                return Err(Error::undefined(format!(
                    "exp({}) is not in {ring:?}",
                    ring.display(&constant)
                )));
            }
            return Ok(Some((graded.constant(ring.one()), 1)));
        }
        if !step.need(&self.slope, wanted.end) {
            return Ok(None);
        }
        let next = self.state.next(graded, self.slope.node.parts().all(), &step.own(), wanted);
        next.map(Some).map_err(|error| error.context("exp has no part of that degree"))
    }
}
