//! Builds numbers, with exact decimal arithmetic.
//!
//! The facts give a range, steps that the number must or must not be a multiple of, and excluded values. A *grid* is
//! the set of multiples of a step.

use serde_json::{Number, Value};

use crate::inclusion::believable;
use crate::inclusion::logic::{Atom, Term};
use crate::inclusion::solver::{Gap, Hint, Outcome, Search, Solver};
use crate::inclusion::truth::is_before;
use crate::{Bound, Decimal, Types};

/// From this size on, validators that use `f64` may round a number to the other side of a bound.
const EXACT_IN_BINARY: i128 = 1 << 53;
/// How many points to try in each direction on a grid of round numbers.
const TRIES: usize = 24;

#[derive(Default)]
struct Demands {
    low: Option<Bound>,
    high: Option<Bound>,
    steps: Vec<Decimal>,
    avoided_steps: Vec<Decimal>,
    avoided: Vec<Decimal>,
}

/// The result of trying the points of a grid.
enum Walk {
    Found(Value),
    /// Every point within the range was refused.
    Exhausted,
    GaveUp,
}

impl Solver<'_, '_> {
    pub(super) fn build_number(&mut self, facts: &[Term], kind: Types, hint: Hint<'_>) -> Search {
        let demands = self.number_demands(facts, kind);
        self.spend(demands.avoided.len())?;
        let grid = demands.steps.iter().try_fold(None, |grid, &step| match grid {
            Some(grid) => least_common_multiple(grid, step).map(Some),
            None => Some(Some(step)),
        });
        if demands.is_plainly_empty(grid.flatten()) {
            return Ok(Outcome::Empty(Term::FALSE));
        }
        let wish = match hint.example {
            Some(Value::Number(example)) => example.into(),
            _ => believable::number(hint.name, kind == Types::FRACTION, hint.salt),
        };
        if let Some(value) = spell(wish, kind).filter(|_| demands.admit(wish)) {
            return Ok(Outcome::Found(value));
        }
        let start = demands.clamp(wish);
        let mut walk = Walk::GaveUp;
        if start.floor().saturating_abs() >= EXACT_IN_BINARY {
            walk = self.walk_round_numbers(&demands, start, kind)?;
        }
        if let (Walk::GaveUp, Some(Some(grid))) = (&walk, grid) {
            walk = self.walk(&demands, grid, start, kind, 4096 + demands.avoided.len())?;
        }
        if let Walk::GaveUp = walk {
            walk = self.walk_round_numbers(&demands, start, kind)?;
        }
        Ok(match walk {
            Walk::Found(value) => Outcome::Found(value),
            Walk::Exhausted => Outcome::Empty(Term::FALSE),
            Walk::GaveUp => Outcome::Unknown(Gap::Number),
        })
    }

    fn number_demands(&self, facts: &[Term], kind: Types) -> Demands {
        let mut demands = Demands::default();
        let whole = if kind == Types::FRACTION { &mut demands.avoided_steps } else { &mut demands.steps };
        whole.push(Decimal::from(1));
        let beyond = |bound: &Bound| Bound { limit: bound.limit, exclusive: !bound.exclusive };
        for &fact in facts {
            match (&self.logic.terms[fact], fact.is_positive()) {
                (Atom::Minimum(bound), true) => demands.raise(*bound),
                (Atom::Maximum(bound), false) => demands.raise(beyond(bound)),
                (Atom::Maximum(bound), true) => demands.lower(*bound),
                (Atom::Minimum(bound), false) => demands.lower(beyond(bound)),
                (Atom::MultipleOf(step), true) => demands.steps.push(*step),
                (Atom::MultipleOf(step), false) => demands.avoided_steps.push(*step),
                (Atom::Numbers(set), false) => demands.avoided.extend_from_slice(set),
                _ => {}
            }
        }
        demands.avoided.sort();
        demands
    }

    /// Tries ever smaller powers of ten as the grid, to find the roundest number.
    fn walk_round_numbers(&mut self, demands: &Demands, start: Decimal, kind: Types) -> Search<Walk> {
        let magnitude = |number: Decimal| number.exponent() + number.precision() as i32 - 1;
        let ends = demands.low.iter().chain(&demands.high).map(|end| end.limit).filter(|&end| end != Decimal::ZERO);
        let tiny = ends.map(magnitude).filter(|&power| power < -8);
        let top = if kind == Types::FRACTION { -1 } else { magnitude(start) };
        for power in [top].into_iter().chain(tiny).flat_map(|top| (top - 20..=top).rev()) {
            let mut grid = Some(Decimal::new(1, power));
            demands.steps.iter().for_each(|&step| grid = grid.and_then(|grid| least_common_multiple(grid, step)));
            if let Some(grid) = grid
                && let found @ Walk::Found(_) = self.walk(demands, grid, start, kind, TRIES)?
            {
                return Ok(found);
            }
        }
        Ok(Walk::GaveUp)
    }

    /// Tries the multiples of `grid` upwards from `start`, then downwards. `start` is in the range or on its boundary.
    fn walk(&mut self, demands: &Demands, grid: Decimal, start: Decimal, kind: Types, tries: usize) -> Search<Walk> {
        let Some(below) = quotient(start, grid) else {
            return Ok(Walk::GaveUp);
        };
        let exact = start.is_multiple_of(grid);
        let mut walk = Walk::Exhausted;
        for (first, direction) in [(below + i128::from(!exact), 1), (below, -1)] {
            for offset in 0.. {
                self.spend(2)?;
                let Some(point) = grid.mantissa().and_then(|step| step.checked_mul(first + direction * offset)) else {
                    walk = Walk::GaveUp;
                    break;
                };
                let point = Decimal::new(point, grid.exponent());
                if if direction > 0 { !demands.is_below_high(point) } else { !demands.is_above_low(point) } {
                    break;
                }
                let admitted = demands.admit(point);
                match spell(point, kind) {
                    Some(value) if admitted => return Ok(Walk::Found(value)),
                    None if admitted => walk = Walk::GaveUp,
                    _ => {}
                }
                if offset as usize >= tries || (admitted && offset as usize >= TRIES) {
                    walk = Walk::GaveUp;
                    break;
                }
            }
        }
        Ok(walk)
    }
}

impl Solver<'_, '_> {
    /// Whether the facts about numbers allow this one, which need not fit a `Value`.
    pub(super) fn admits_number(&self, facts: &[Term], number: Decimal) -> bool {
        facts.iter().all(|&fact| {
            let holds = match &self.logic.terms[fact] {
                Atom::Numbers(set) => set.binary_search(&number).is_ok(),
                Atom::Minimum(bound) => is_before(bound.limit, number, bound.exclusive),
                Atom::Maximum(bound) => is_before(number, bound.limit, bound.exclusive),
                Atom::MultipleOf(step) => number.is_multiple_of(*step),
                _ => return true,
            };
            holds == fact.is_positive()
        })
    }
}

impl Demands {
    fn raise(&mut self, bound: Bound) {
        if self.low.is_none_or(|low| is_before(low.limit, bound.limit, !bound.exclusive)) {
            self.low = Some(bound);
        }
    }

    fn lower(&mut self, bound: Bound) {
        if self.high.is_none_or(|high| is_before(bound.limit, high.limit, !bound.exclusive)) {
            self.high = Some(bound);
        }
    }

    fn is_above_low(&self, number: Decimal) -> bool {
        self.low.is_none_or(|low| is_before(low.limit, number, low.exclusive))
    }

    fn is_below_high(&self, number: Decimal) -> bool {
        self.high.is_none_or(|high| is_before(number, high.limit, high.exclusive))
    }

    fn admit(&self, number: Decimal) -> bool {
        self.is_above_low(number)
            && self.is_below_high(number)
            && self.steps.iter().all(|&step| number.is_multiple_of(step))
            && !self.avoided_steps.iter().any(|&step| number.is_multiple_of(step))
            && self.avoided.binary_search(&number).is_err()
    }

    fn is_plainly_empty(&self, grid: Option<Decimal>) -> bool {
        let on_avoided_grid = |step: &Decimal| self.avoided_steps.iter().any(|&avoided| step.is_multiple_of(avoided));
        self.steps.iter().chain(&grid).any(on_avoided_grid)
            || self.low.zip(self.high).is_some_and(|(low, high)| low.limit >= high.limit && !self.admit(low.limit))
    }

    fn clamp(&self, wish: Decimal) -> Decimal {
        let raised = self.low.map_or(wish, |low| wish.max(low.limit));
        self.high.map_or(raised, |high| raised.min(high.limit))
    }
}

/// The JSON value of this kind that is exactly `number`.
pub(super) fn spell(number: Decimal, kind: Types) -> Option<Value> {
    let spelt = match kind {
        Types::PLAIN_INTEGER => Number::from_i128(number.to_i128()?)?,
        _ => Number::from_f64(number.to_f64()).filter(|float| Decimal::from(float) == number)?,
    };
    Some(Value::Number(spelt)).filter(|value| Types::of(value) == kind)
}

/// Both numbers as whole multiples of one power of ten, and its exponent.
fn aligned(left: Decimal, right: Decimal) -> Option<(i128, i128, i32)> {
    let exponent = left.exponent().min(right.exponent());
    let scaled = |number: Decimal| Decimal::new(number.mantissa()?, number.exponent() - exponent).to_i128();
    Some((scaled(left)?, scaled(right)?, exponent))
}

/// `number / step`, rounded down. `None` if it is so large that adding to it could overflow.
fn quotient(number: Decimal, step: Decimal) -> Option<i128> {
    let scaled = Decimal::new(number.mantissa()?, number.exponent() - step.exponent()).floor();
    (scaled.unsigned_abs() < 1 << 126).then_some(scaled.div_euclid(step.mantissa()?))
}

fn least_common_multiple(left: Decimal, right: Decimal) -> Option<Decimal> {
    if let Some((multiple, _)) =
        [(left, right), (right, left)].into_iter().find(|(one, other)| one.is_multiple_of(*other))
    {
        return Some(multiple);
    }
    let (left, right, exponent) = aligned(left, right)?;
    let (mut divisor, mut rest) = (left, right);
    while rest != 0 {
        (divisor, rest) = (rest, divisor % rest);
    }
    Some(Decimal::new((left / divisor).checked_mul(right)?, exponent))
}
