//! The problems, as a user of the library writes them and as calculator programs.

use krull::Result;
use krull::prelude::*;

const P30: u64 = 998_244_353;
const P61: u64 = (1 << 61) - 1;

/// A problem, and the degree to which it is solved.
pub const CASES: [(Problem, usize); 16] = [
    (Problem::Inverse2, 1500),
    (Problem::Inverse3, 200),
    (Problem::Weierstrass(5), 100),
    (Problem::Weierstrass(9), 100),
    (Problem::Hensel(3), 1500),
    (Problem::Hensel(4), 700),
    (Problem::Hensel(8), 250),
    (Problem::Fubini(None), 2000),
    (Problem::Bell(None), 2000),
    (Problem::Fubini(Some(P30)), 1_000_000),
    (Problem::Bell(Some(P30)), 1_000_000),
    (Problem::Bell(Some(P61)), 1_000_000),
    (Problem::Dense(P30), 1000),
    (Problem::Trees(P30), 500_000),
    (Problem::Fateman, 26),
    (Problem::Milnor, 21),
];

/// The number in a variant is a degree in `z`, or a modulus.
#[derive(Clone, Copy, PartialEq)]
pub enum Problem {
    Inverse2,
    Inverse3,
    Weierstrass(u64),
    Hensel(u64),
    Fubini(Option<u64>),
    Bell(Option<u64>),
    Dense(u64),
    Trees(u64),
    Fateman,
    Milnor,
}

impl Problem {
    /// The name and the parameter that `flint.c` takes.
    pub fn arguments(self) -> (&'static str, u64) {
        match self {
            Self::Inverse2 => ("inverse-2", 0),
            Self::Inverse3 => ("inverse-3", 0),
            Self::Weierstrass(k) => ("weierstrass", k),
            Self::Hensel(k) => ("hensel", k),
            Self::Fubini(p) => ("fubini", p.unwrap_or(0)),
            Self::Bell(p) => ("bell", p.unwrap_or(0)),
            Self::Dense(p) => ("dense", p),
            Self::Trees(p) => ("trees", p),
            Self::Fateman => ("fateman", 0),
            Self::Milnor => ("milnor", 0),
        }
    }

    pub fn ring(self) -> String {
        match self {
            Self::Fubini(Some(p)) | Self::Bell(Some(p)) | Self::Dense(p) | Self::Trees(p) => {
                format!("Z/{p}")
            }
            Self::Fateman => "Z".into(),
            _ => "Q".into(),
        }
    }

    /// What is expanded or factored, in the calculator's language.
    pub fn formula(self, n: usize) -> String {
        let join = |terms: Vec<String>, sign| terms.join(sign);
        match self {
            Self::Inverse2 => "1/series(1+x+y)".into(),
            Self::Inverse3 => "1/series(1+x+y+w)".into(),
            Self::Weierstrass(k) => {
                let middle = join((2..k).map(|i| format!("z^{i}")).collect(), "+");
                format!("weierstrass(z^{k}/(1+x+y)+{middle}+y*z+x, z)")
            }
            Self::Hensel(k) => {
                let origin = join((1..=k).map(|i| format!("(z-{i})")).collect(), "*");
                format!("hensel({origin}+x*(z^{}+z), z)", k - 1)
            }
            Self::Fubini(_) => "1/(2-exp(x))".into(),
            Self::Bell(_) => "exp(exp(x)-1)".into(),
            Self::Dense(_) => "1/(2-exp(x+y+x*y))".into(),
            Self::Trees(_) => "fix(T, x*exp(T))".into(),
            Self::Fateman => format!("expand((1+x+y+z+w)^{n})"),
            Self::Milnor => format!("x*y*z*(x+y+z)^2+(x+y+z)^3+x^{n}+y^{n}+z^{n}"),
        }
    }

    /// The calculator program.
    pub fn program(self, n: usize) -> String {
        let (f, half) = (self.formula(n), n / 2);
        let answer = match self {
            Self::Fateman => return format!("f = {f}; coeff(expand(f*(f+1)), (x*y*z*w)^{half})"),
            Self::Milnor => return format!("milnor({f})"),
            Self::Inverse2 | Self::Dense(_) => format!("coeff(f, (x*y)^{half})"),
            Self::Inverse3 => format!("coeff(f, x^{half}*(y*w)^{})", n / 4),
            Self::Weierstrass(_) => format!("coeff(f[1], (x*y)^{half})"),
            Self::Hensel(k) => format!("sum(coeff(f[i], x^{n})^2, i, 1, {k})"),
            Self::Fubini(_) | Self::Bell(_) | Self::Trees(_) => format!("coeff(f, x^{n})"),
        };
        format!("f = {f}; update(f, {n}); {answer}")
    }

    /// The answer, from the library.
    pub fn solve(self, n: usize) -> Result<String> {
        let space = |names: &[&str]| PowerSeriesRing::new(Rationals, names.iter().copied());
        match self {
            Self::Inverse2 => {
                let [x, y] = space(&["x", "y"]).variables();
                answer(1 / (1 + x + y), &[n / 2; 2])
            }
            Self::Inverse3 => {
                let [x, y, w] = space(&["x", "y", "w"]).variables();
                answer(1 / (1 + x + y + w), &[n / 2, n / 4, n / 4])
            }
            Self::Weierstrass(k) => {
                let ring = space(&["x", "y"]);
                let [x, y] = ring.variables();
                let (top, middle) = (1 / (1 + &x + &y), (2..k).map(|_| ring.one()));
                let coefficients: Vec<_> = [x, y].into_iter().chain(middle).chain([top]).collect();
                let f = UpopsRing::new(ring, "z").from_coefficients(coefficients)?;
                let (p, unit) = f.weierstrass_preparation()?;
                p.update(n).and_then(|()| unit.update(n))?;
                answer(p.coefficient(0), &[n / 2; 2])
            }
            Self::Hensel(k) => {
                let ring = UpopsRing::new(space(&["x"]), "z");
                let ([x], z) = (ring.base().variables(), ring.generator());
                let origin = (1..=k as i64).fold(ring.one(), |product, i| product * (&z - i));
                let factors = (origin + x * (z.pow(k - 1) + z)).hensel_factorization()?;
                let roots: Vec<_> = factors.iter().map(|factor| factor.coefficient(0)).collect();
                PowerSeries::update_all(&roots, n)?;
                let last =
                    roots.iter().map(|root| root.coefficient(&[n])).collect::<Result<Vec<_>>>()?;
                Ok(Rationals.dot(last.iter().zip(&last)).to_string())
            }
            Self::Fubini(None) | Self::Bell(None) => self.in_one_variable(Rationals, n),
            Self::Fubini(Some(p)) | Self::Bell(Some(p)) | Self::Trees(p) => {
                self.in_one_variable(IntegersMod::new(p)?, n)
            }
            Self::Dense(p) => {
                let [x, y] = PowerSeriesRing::new(IntegersMod::new(p)?, ["x", "y"]).variables();
                answer(1 / (2 - (&x + &y + x * y).exp()?), &[n / 2; 2])
            }
            Self::Fateman => {
                let [x, y, z, w] = PolynomialRing::new(Integers, ["x", "y", "z", "w"]).variables();
                let f = (1 + x + y + z + w).pow(n as u64)?;
                Ok((&f * (&f + 1)).coefficient(&[n / 2; 4])?.to_string())
            }
            Self::Milnor => {
                let f = space(&["x", "y", "z"]).parse(&self.formula(n))?;
                Ok(Ideal::jacobian(&f)?.colength()?.map_or("inf".into(), |count| count.to_string()))
            }
        }
    }

    fn in_one_variable<R: Ring>(self, base: R, n: usize) -> Result<String> {
        let ring = PowerSeriesRing::new(base, ["x"]);
        let [x] = ring.variables();
        let f = match self {
            Self::Fubini(_) => 1 / (2 - x.exp()?),
            Self::Bell(_) => (x.exp()? - 1).exp()?,
            _ => ring.fix(|t| Ok(x * t.exp()?))?,
        };
        answer(f, &[n])
    }
}

/// One coefficient. Like the other programs, this leaves the freeing of memory to the system.
fn answer<R: Ring>(f: PowerSeries<R>, exponents: &[usize]) -> Result<String> {
    let f = std::mem::ManuallyDrop::new(f);
    Ok(f.ring().base().display(&f.coefficient(exponents)?).to_string())
}
