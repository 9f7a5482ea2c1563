//! Seeded random formulas in `x` and `y`, many with a first irregular term that comes late.

use krull_algebra_traits::internal::Random;

/// A degree past that of any quick look at a series.
const LATE: usize = 9;

pub struct Formulas {
    random: Random,
    /// Whether every coefficient is positive, so that no root meets a cut.
    pub is_positive: bool,
    /// Whether there are only the four operations.
    pub is_rational: bool,
}

impl Formulas {
    pub fn new(seed: u64) -> Self {
        Self { random: Random::new(seed), is_positive: false, is_rational: false }
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.random.below(bound)
    }

    pub fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.below(choices.len())]
    }

    fn sign(&mut self) -> &'static str {
        if self.is_positive { "+" } else { self.pick(&["+", "+", "-"]) }
    }

    fn monomial(&mut self, degree: usize) -> String {
        let in_x = [0, degree, self.below(degree + 1)][self.below(3)];
        format!("x^{in_x}*y^{}", degree - in_x)
    }

    fn late_monomial(&mut self) -> String {
        let degree = LATE + self.below(4);
        self.monomial(degree)
    }

    /// A polynomial of at least this order, in braces so that a route can wrap it.
    fn polynomial(&mut self, order: usize) -> String {
        let mut text = self.monomial(order);
        for _ in 0..self.below(3) {
            let degree = order + 1 + self.below(2);
            text += &format!(" {} {}*{}", self.sign(), 1 + self.below(3), self.monomial(degree));
        }
        format!("{{{text}}}")
    }

    fn divisor(&mut self) -> String {
        match self.below(4) {
            0 => format!("{{x {} y}}", self.sign()),
            1 => format!("{{y {} {}}}", self.sign(), self.late_monomial()),
            _ => {
                let order = self.below(3);
                self.polynomial(order)
            }
        }
    }

    pub fn formula(&mut self, depth: usize) -> String {
        if depth == 0 {
            let order = self.below(3);
            return self.polynomial(order);
        }
        let f = self.formula(depth - 1);
        match self.below(if self.is_rational { 5 } else { 10 }) {
            0 => format!("({f} {} {})", self.sign(), self.formula(depth - 1)),
            1 => format!("({f}*{})", self.formula(depth - 1)),
            2 => format!("({f}/{})", self.divisor()),
            3 => {
                let divisor = self.divisor();
                format!("(({f}*{divisor} + {{{}}})/{divisor})", self.late_monomial())
            }
            4 => {
                let divisor = self.divisor();
                format!("(({f}*{divisor})/{divisor})")
            }
            5 => format!("exp({}*{f})", self.polynomial(1)),
            6 => format!("log(1 + {}*{f})", self.polynomial(1)),
            7 => {
                format!("(1 + {}*{f})^({})", self.polynomial(1), self.pick(&["1/2", "-1/2", "2/3"]))
            }
            8 => format!("({f}*sqrt({{x + y}}^2 + {{{}}}))", self.late_monomial()),
            _ => format!("({f}*sqrt({}))", self.pick(&["{x}", "{x + y}", "{y + x^2}", "{x*y}"])),
        }
    }

    /// A term in `k` whose order passes 8 for good by `k = 12`, and may dip on the way.
    pub fn term(&mut self) -> String {
        let exponent = self.pick(&[
            "k",
            "2*k-3",
            "(k-5)^2",
            "k*(k+1)/2",
            "k^2-7*k+9",
            "2^k",
            "k+(-1)^k",
            "3*k/2",
        ]);
        let coefficient = self.pick(&["1", "k", "(-1)^k", "1/(k+1)", "1/2^k", "(k-4)"]);
        let factor = self.pick(&[
            "1",
            "(1+x)^k",
            "1/(1-x^(k+1))",
            "exp(k*x)",
            "1/(x+k+1)",
            "sqrt(1+x^(k+1))",
            "(1+y)",
        ]);
        format!("{coefficient}*x^({exponent})*{factor}")
    }
}

/// `formula` with its polynomials exact.
pub fn exact(formula: &str) -> String {
    formula.replace('{', "(").replace('}', ")")
}

/// `formula` with its polynomials as lazy series.
pub fn lazy(formula: &str) -> String {
    formula.replace('{', "series(").replace('}', ")")
}
