//! Linear algebra on values: the ring that a matrix is handed to the library in.

use krull_algebra_traits::{Extension, Result, Ring, RingKind};
use krull_ground::{Integers, Rationals};
use krull_laurent_puiseux::PuiseuxSeriesRing;
use krull_lazy_series::{PowerSeries, PowerSeriesRing};
use krull_matrices::{FreeModule, Matrix, Vector};
use krull_polynomials::PolynomialRing;
use krull_upops::Eigenvalues;

use super::matrix::{Division, rows_of};
use super::{Entry, Values, attempt};
use crate::dynamic::{Case, Dynamic, view};
use crate::value::{Context, Kind, Setting, Value, with_ring};

/// A function of a series in one variable.
type Image<'a> = &'a dyn Fn(&PowerSeries<Dynamic>) -> Result<PowerSeries<Dynamic>>;

impl Context {
    /// The setting that holds all the entries.
    fn setting_of(&self, matrix: &Matrix<Values>) -> Result<Setting> {
        self.setting(matrix.rows().flatten().flat_map(|entry| &entry.0), &[])
    }

    pub fn rank(&self, matrix: &Value) -> Result<usize> {
        match self.for_elimination(matrix)? {
            Eliminand::Polynomials(matrix) => matrix.rank(),
            Eliminand::Values(matrix) => matrix.rank(),
        }
    }

    /// A basis of the kernel, as a list of lists.
    pub fn kernel(&self, matrix: &Value) -> Result<Value> {
        match self.for_elimination(matrix)? {
            Eliminand::Polynomials(matrix) => Value::try_list(
                matrix
                    .kernel()?
                    .iter()
                    .map(|v| Value::try_list(v.entries().iter().cloned().map(Value::polynomial))),
            ),
            Eliminand::Values(matrix) => Value::try_list(matrix.kernel()?.iter().map(list_of)),
        }
    }

    /// Over a domain, polynomials and power series are eliminated within their own kind.
    fn for_elimination(&self, matrix: &Value) -> Result<Eliminand> {
        let matrix = self.matrix(matrix)?;
        let setting = self.setting_of(&matrix)?;
        // Plain numbers cancel exactly, where Hensel codes would not.
        if self.ground().kind() < RingKind::Domain || setting.names().is_empty() {
            return Ok(Eliminand::Values(matrix));
        }
        let polynomial = |entry: &Entry| setting.polynomial(&entry.0.clone()?);
        if let Some(polynomials) = attempt(matrix.map_coefficients(&setting.0, polynomial))? {
            return Ok(Eliminand::Polynomials(polynomials));
        }
        Ok(Eliminand::Values(match over_series(&setting, &matrix)? {
            Some(_) => Values::with(self, Division::Exact).holding(&matrix)?,
            None => matrix,
        }))
    }

    /// The one solution of a linear system, as a list.
    pub fn solve_linear(&self, matrix: &Value, side: &[Value]) -> Result<Value> {
        let matrix = self.matrix(matrix)?;
        self.setting(side, &[])?;
        list_of(&self.preferring_units(|ring| {
            let entries = side.iter().map(|value| Entry(Ok(value.clone())));
            let side = FreeModule::new(ring.clone(), side.len()).from_entries(entries)?;
            ring.holding(&matrix)?.solve(&side)
        })?)
    }

    /// All the eigenvalues, over a larger coefficient ring if they need one.
    pub fn eigenvalues(&self, matrix: &Value) -> Result<Value> {
        let matrix = self.square_matrix(matrix, "an eigenvalue")?;
        self.growing(&self.setting_of(&matrix)?, &mut |setting| {
            let eigenvalues = match over_series(setting, &matrix)? {
                Some(series) if !is_exact(&matrix) => series.eigenvalues(),
                _ => over_grid(setting, &matrix)?.eigenvalues(),
            };
            Value::try_list(eigenvalues?.into_iter().map(Value::puiseux))
        })
    }

    /// A function of a matrix, over a larger coefficient ring if its value at the origin needs one.
    pub(super) fn matrix_function(&self, matrix: &Value, image: Image<'_>) -> Result<Value> {
        let matrix = self.square_matrix(matrix, "a function of a matrix")?;
        self.growing(&self.setting_of(&matrix)?, &mut |setting| {
            let Some(series) = over_series(setting, &matrix)? else {
                let grid = over_grid(setting, &matrix)?;
                let value = grid.ring().base().matrix_function(&grid, image)?;
                return rows_of(&value, |f| Value::puiseux(f.clone()));
            };
            let value = match setting.base() {
                Dynamic::Integers(_) => through_fractions(&series, image)?,
                _ => series.ring().base().matrix_function(&series, image)?,
            };
            rows_of(&value, |f| match setting.names() {
                [] => setting.base().constant(f.value_at_origin()?),
                _ => {
                    with_ring!(setting, |base| Ok(setting.series(base, &f.clone().into())?.into()))
                }
            })
        })
    }
}

enum Eliminand {
    Polynomials(Matrix<PolynomialRing<Dynamic>>),
    Values(Matrix<Values>),
}

type OfSeries = Matrix<PowerSeriesRing<Dynamic>>;

fn list_of(vector: &Vector<Values>) -> Result<Value> {
    Value::try_list(vector.entries().iter().map(|entry| entry.0.clone()))
}

/// Whether no entry is a lazy series.
fn is_exact(matrix: &Matrix<Values>) -> bool {
    matrix.rows().flatten().flat_map(|entry| &entry.0).all(|f| f.kind() == Some(Kind::Exact))
}

/// The matrix over power series, if its entries are known to be such.
fn over_series(setting: &Setting, matrix: &Matrix<Values>) -> Result<Option<OfSeries>> {
    let (base, mut entries) = (setting.base(), matrix.rows().flatten().flat_map(|entry| &entry.0));
    if entries.any(|f| f.kind() == Some(Kind::Puiseux)) {
        return Ok(None);
    }
    let series = |entry: &Entry| setting.series(base, &entry.0.clone()?);
    attempt(matrix.map_coefficients(&setting.series_ring(base), series))
}

fn over_grid(
    setting: &Setting,
    matrix: &Matrix<Values>,
) -> Result<Matrix<PuiseuxSeriesRing<Dynamic>>> {
    matrix.map_coefficients(&setting.puiseux_ring(), |entry| setting.puiseux(&entry.0.clone()?))
}

/// A function of a matrix over Z. Its value may be over Z though its own series is not, as that of
/// `sqrt(1 + 4*x*m)` is. Evaluation fails at the first fraction.
fn through_fractions(matrix: &OfSeries, image: Image<'_>) -> Result<OfSeries> {
    let (own, fractions) = (matrix.ring().base(), Rationals.dynamic());
    let ring = PowerSeriesRing::new(fractions.clone(), own.names());
    let up = |c: &_| Ok(Rationals::scalar(view(&Integers, c).clone().into()));
    let down = |c: &_| Integers.rational(view(&Rationals, c)).map(Integers::scalar);
    let embedded = matrix.map_coefficients(&ring, |f| Ok(f.embed(&fractions, up)))?;
    ring.matrix_function(&embedded, image)?
        .map_coefficients(own, |f| Ok(f.map_coefficients(own.base(), down)))
}
