//! Values as text that reads back.

use krull::{Extension, Factored, PolynomialRing, Result, Ring};
use krull_algebra_traits::internal::{poll, reserve};
use krull_polynomials::internal::{SumWriter, monomial_text, needs_brackets};

use super::{Coefficients, Context, Object, Value, with_object};

impl Context {
    pub fn text(&self, value: &Value) -> Result<String> {
        poll(16)?;
        Ok(match value {
            Value::Nothing => String::new(),
            Value::Truth(truth) => truth.to_string(),
            Value::Infinity => "inf".into(),
            Value::Number(n) if n.is_ordinary => n.value.to_string(),
            Value::List { items, .. } => {
                let items = items.iter().map(|item| self.text(item)).collect::<Result<Vec<_>>>()?;
                reserve(2 * items.iter().map(String::len).sum::<usize>())?;
                format!("[{}]", items.join(", "))
            }
            _ => with_object!(self, value, |object| self.object_text(object)?),
        })
    }

    fn object_text<R: Coefficients>(&self, object: &Object<R>) -> Result<String> {
        match object {
            Object::Exact(f) => exact_text(&f.convert(&PolynomialRing::new(
                object.base().clone(),
                self.ordered(object.names()),
            ))?),
            Object::Series(_) => object.series(self)?.try_to_string(),
            Object::Upops(f) => f
                .coefficients()
                .iter()
                .try_for_each(|c| c.try_to_string().map(drop))
                .map(|()| f.to_string()),
        }
    }
}

/// A sum of terms, with negative exponents if need be, or else a quotient of two such sums.
fn exact_text<R: Coefficients>(f: &Factored<R>) -> Result<String> {
    let (numerator, denominator, base) = (f.numerator()?, f.denominator()?, f.ring().base());
    let mut terms = denominator.terms();
    let Some((shift, _)) = terms.next().filter(|(_, c)| terms.len() == 0 && base.is_one(c)) else {
        let (top, bottom) = (numerator.to_string(), denominator.to_string());
        let top = if needs_brackets(&top) { format!("({top})") } else { top };
        return Ok(if bottom.chars().all(char::is_alphanumeric) {
            format!("{top}/{bottom}")
        } else {
            format!("{top}/({bottom})")
        });
    };
    let mut text = String::new();
    let mut sum = SumWriter::new(&mut text);
    for (exponents, c) in numerator.terms() {
        poll(16)?;
        let exponents = exponents.iter().zip(&shift).map(|(&e, &shift)| e as i64 - shift as i64);
        // Writing to a string cannot fail.
        let _ = sum.term(base.display(c), &monomial_text(f.ring().names(), exponents));
    }
    let _ = sum.finish();
    Ok(text)
}
