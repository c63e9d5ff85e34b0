//! Builds arrays. It first finds a *plan*, a goal for each item that together meet the counts, then solves the goals.

use std::collections::VecDeque;

use serde_json::Value;

use crate::Types;
use crate::inclusion::logic::{Atom, Flags, Map, Set, Sizes, Term, fingerprint};
use crate::inclusion::solver::{Failures, Gap, Hint, Outcome, Search, Solver};

/// No array is built with this many items.
const MAX_ITEMS: u64 = 1 << 17;
/// How many of an example's items are kept, if the schema does not describe more by position.
const LIFELIKE_ITEMS: usize = 2;

/// The number of items, from index `from` on, that satisfy `term` must be within `sizes`.
#[derive(Clone, Copy)]
struct Count {
    from: u64,
    term: Term,
    sizes: Sizes,
}

#[derive(Default)]
struct Demands {
    at: Vec<(u64, Term)>,
    from: Vec<(u64, Term)>,
    counts: Vec<Count>,
    /// `Some(true)` if the items must all differ, `Some(false)` if two must be equal.
    unique: Option<bool>,
    /// All items from this index on have the same constraints.
    tail: u64,
}

/// A goal for one item, and the counts that it adds to.
#[derive(Clone)]
struct Slot {
    goal: Term,
    counted: Vec<bool>,
}

/// A plan for the first `length` items.
struct Partial {
    /// Its last entry in the tree of plans.
    last: Option<usize>,
    length: u64,
    counts: Vec<u64>,
    /// The order of the items in the tail does not matter, so their slots are tried only in ascending order.
    first_slot: usize,
}

impl Solver<'_, '_> {
    pub(super) fn build_array(&mut self, facts: &[Term], mut sizes: Sizes, hint: Hint<'_>) -> Search {
        let demands = self.array_demands(facts, &mut sizes);
        if sizes.min > sizes.max {
            return Ok(Outcome::Empty(Term::FALSE));
        }
        if sizes.min >= self.limits.size.min(MAX_ITEMS) {
            // The array is too long to build. But if its first items are impossible, so is the whole array.
            let start = Sizes { min: sizes.min.min(demands.tail + 1), ..sizes };
            let demands = Demands { unique: None, ..demands };
            return Ok(match self.plan(&demands, start, true, hint)? {
                empty @ Outcome::Empty(_) => empty,
                _ => self.too_large(),
            });
        }
        let mut outcome = self.plan(&demands, sizes, true, hint)?;
        if demands.unique.is_some() && !matches!(outcome, Outcome::Found(_)) {
            outcome = self.plan(&demands, sizes, false, hint)?;
        }
        let lifelike = match hint.example {
            Some(Value::Array(example)) => example.len().min(LIFELIKE_ITEMS.max(demands.tail as usize)) as u64,
            _ if self.sampling.is_some() && hint.depth < 5 => demands.tail.max(1 + hint.pick(LIFELIKE_ITEMS) as u64),
            _ => 0,
        };
        let min = lifelike.min(sizes.max);
        if matches!(&outcome, Outcome::Found(Value::Array(items)) if (items.len() as u64) < min)
            && let fuller @ Outcome::Found(_) = self.plan(&demands, Sizes { min, ..sizes }, true, hint)?
        {
            return Ok(fuller);
        }
        Ok(outcome)
    }

    fn array_demands(&self, facts: &[Term], sizes: &mut Sizes) -> Demands {
        let mut demands = Demands::default();
        for &fact in facts {
            let mut count = |from, term, min, max| demands.counts.push(Count { from, term, sizes: Sizes { min, max } });
            match (&self.logic.terms[fact], fact.is_positive()) {
                (&Atom::Item(index, item), positive) => {
                    demands.at.push((index, item.signed(positive)));
                    sizes.min = sizes.min.max(if positive { 0 } else { index + 1 });
                }
                (&Atom::Rest(index, item), true) => demands.from.push((index, item)),
                (&Atom::Rest(index, item), false) => count(index, !item, 1, u64::MAX),
                (&Atom::CountAtLeast(least, item), true) => count(0, item, least, u64::MAX),
                (&Atom::CountAtLeast(least, item), false) => count(0, item, 0, least - 1),
                (&Atom::CountAtMost(most, item), true) => count(0, item, 0, most),
                (&Atom::CountAtMost(most, item), false) => count(0, item, most.saturating_add(1), u64::MAX),
                (Atom::Unique, positive) => {
                    demands.unique = Some(positive);
                    sizes.min = sizes.min.max(if positive { 0 } else { 2 });
                }
                _ => {}
            }
        }
        let starts = demands.from.iter().map(|&(from, _)| from).chain(demands.counts.iter().map(|count| count.from));
        demands.tail = demands.at.iter().map(|(index, _)| index + 1).chain(starts).max().unwrap_or(0);
        demands
    }

    /// Tries plans, shortest first. With `merge`, only the first plan that reaches each combination of counts is kept.
    /// That loses no solution unless items must differ or repeat.
    fn plan(&mut self, demands: &Demands, sizes: Sizes, merge: bool, hint: Hint<'_>) -> Search {
        let settled = demands.tail.max(sizes.min);
        // A longer array would have an item that no constraint needs.
        let needed = demands.counts.iter().fold(settled, |sum, count| sum.saturating_add(count.sizes.min));
        let longest = sizes.max.min(needed.saturating_add(if demands.unique == Some(false) { 2 } else { 0 }));
        let (mut tree, mut slots) = (Vec::<(Option<usize>, Term)>::new(), Vec::<Vec<Slot>>::new());
        let (mut failures, mut seen) = (Failures::default(), Set::default());
        let mut queue =
            VecDeque::from([Partial { last: None, length: 0, counts: vec![0; demands.counts.len()], first_slot: 0 }]);
        while let Some(partial) = queue.pop_front() {
            let reached = demands.counts.iter().zip(&partial.counts).all(|(count, &sum)| sum >= count.sizes.min);
            if reached && partial.length >= sizes.min {
                let path = std::iter::successors(partial.last, |&entry| tree[entry].0);
                let mut goals: Vec<Term> = path.map(|entry| tree[entry].1).collect();
                goals.reverse();
                if let Some(value) = failures.sift(self.realize(&goals, demands.unique, hint)?) {
                    return Ok(Outcome::Found(value));
                }
                // Adding items cannot help, unless two have to be equal.
                if merge || demands.unique != Some(false) {
                    continue;
                }
            }
            if partial.length >= longest {
                continue;
            }
            let position = partial.length.min(demands.tail) as usize;
            if position == slots.len() {
                slots.push(self.slots(demands, position as u64, &mut failures, hint)?);
            }
            for (index, slot) in slots[position].iter().enumerate().skip(partial.first_slot) {
                self.spend(2 + slot.counted.len())?;
                let Some(counts) = add(&demands.counts, &partial.counts, slot) else { continue };
                let length = partial.length + 1;
                if !merge || seen.insert((length.min(settled), counts.clone())) {
                    let first_slot = if !merge && partial.length >= demands.tail { index } else { 0 };
                    queue.push_back(Partial { last: Some(tree.len()), length, counts, first_slot });
                    tree.push((partial.last, slot.goal));
                }
            }
        }
        Ok(failures.outcome(&mut self.logic.terms))
    }

    /// The satisfiable goals for the item at `position`. For a count with no maximum, an uncounted item may still
    /// match.
    fn slots(
        &mut self,
        demands: &Demands,
        position: u64,
        failures: &mut Failures,
        hint: Hint<'_>,
    ) -> Search<Vec<Slot>> {
        self.spend(demands.at.len() / 4)?;
        let own = demands.at.iter().filter(|(index, _)| *index == position);
        let parts: Vec<Term> =
            own.chain(demands.from.iter().filter(|(from, _)| *from <= position)).map(|&(_, part)| part).collect();
        let mut pending = vec![Slot { goal: self.logic.terms.all(parts), counted: Vec::new() }];
        let (mut sure, mut unsure) = (Vec::new(), Vec::new());
        while let Some(slot) = pending.pop() {
            let outcome = self.solve(slot.goal, self.item_hint(hint, position as usize))?;
            match (demands.counts.get(slot.counted.len()), outcome) {
                // Prune only if no names are blocked: a `contains` may still declare a blocked member.
                (_, Outcome::Empty(Term::FALSE)) => {}
                (None, empty @ Outcome::Empty(_)) => drop(failures.sift(empty)),
                (None, Outcome::Found(_)) => sure.push(slot),
                (None, Outcome::Unknown(_)) => unsure.push(slot),
                (Some(count), _) => {
                    let applies = count.from <= position;
                    let uncounted = if applies && count.sizes.max < u64::MAX { !count.term } else { Term::TRUE };
                    for (part, counted) in applies.then_some((count.term, true)).into_iter().chain([(uncounted, false)])
                    {
                        let goal = self.logic.terms.all([slot.goal, part]);
                        pending.push(Slot { goal, counted: [&slot.counted[..], &[counted]].concat() });
                    }
                }
            }
        }
        sure.append(&mut unsure);
        Ok(sure)
    }

    fn item_hint<'h>(&self, hint: Hint<'h>, index: usize) -> Hint<'h> {
        let example = hint.example.and_then(|example| example.get(index));
        let varied = self.sampling.is_some() && index < LIFELIKE_ITEMS;
        let salt = if varied { fingerprint((hint.salt, index)) } else { hint.salt };
        Hint { example, salt, depth: hint.depth + 1, ..hint }
    }

    fn realize(&mut self, goals: &[Term], unique: Option<bool>, hint: Hint<'_>) -> Search {
        let mut items = Vec::with_capacity(goals.len());
        for (index, &goal) in goals.iter().enumerate() {
            match self.solve(goal, self.item_hint(hint, index))? {
                Outcome::Found(item) => items.push(item),
                failure => return Ok(failure),
            }
        }
        match unique {
            None => Ok(Outcome::Found(items.into())),
            Some(true) => self.make_distinct(goals, items, hint),
            Some(false) => self.make_repeat(goals, items, hint),
        }
    }

    /// Makes two of the items equal.
    fn make_repeat(&mut self, goals: &[Term], mut items: Vec<Value>, hint: Hint<'_>) -> Search {
        let (mut failures, mut tried) = (Failures::default(), Set::default());
        for (first, second) in (1..goals.len()).flat_map(|second| (0..second).map(move |first| (first, second))) {
            self.spend(1)?;
            let pair = [goals[first], goals[second]];
            if !tried.insert(pair) {
                continue;
            }
            let both = self.logic.terms.all(pair);
            if let Some(item) = failures.sift(self.solve(both, self.item_hint(hint, first))?) {
                (items[first], items[second]) = (item.clone(), item);
                return Ok(Outcome::Found(items.into()));
            }
            // `1` equals `1.0`, so two items could be equal even though no single value meets both goals.
            let terms = &self.logic.terms;
            let shared = |types| pair.iter().all(|&goal| terms.may(goal).intersects(types));
            let spelt = pair.iter().any(|&goal| terms.has(goal, Flags::SPELLING));
            if spelt && [Types::INTEGER, Types::ARRAY, Types::OBJECT].into_iter().any(shared) {
                failures.sift(Outcome::Unknown(Gap::Repeats));
            }
        }
        Ok(failures.outcome(&mut self.logic.terms))
    }

    /// Gives the items distinct values by bipartite matching (augmenting paths). Values are generated on demand.
    fn make_distinct(&mut self, goals: &[Term], items: Vec<Value>, hint: Hint<'_>) -> Search {
        let mut matching = Matching::default();
        let mut failures = Failures::default();
        for (index, item) in items.into_iter().enumerate() {
            let constant = self.logic.terms.constant(&item);
            if matching.claim(constant, index) {
                matching.draw(goals[index], constant, item);
            } else if !self.augment(goals, index, &mut matching, &mut Set::default(), &mut failures, hint)? {
                return Ok(failures.outcome(&mut self.logic.terms));
            }
        }
        let mut items = vec![Value::Null; goals.len()];
        for (constant, index) in matching.owners {
            items[index] = matching.values.remove(&(goals[index], constant)).unwrap_or_default();
        }
        Ok(Outcome::Found(items.into()))
    }

    fn augment(
        &mut self,
        goals: &[Term],
        index: usize,
        matching: &mut Matching,
        visited: &mut Set<Term>,
        failures: &mut Failures,
        hint: Hint<'_>,
    ) -> Search<bool> {
        let goal = goals[index];
        if !visited.insert(goal) {
            return Ok(false);
        }
        let item_hint = Hint { example: None, depth: hint.depth + 1, ..hint };
        while let Some(value) =
            failures.sift(self.solve_another(goal, matching.drawn.entry(goal).or_default(), item_hint)?)
        {
            let constant = self.logic.terms.constant(&value);
            matching.draw(goal, constant, value);
            if matching.claim(constant, index) {
                return Ok(true);
            }
        }
        // Every value for this goal is taken, so try to move another item to a different value.
        for constant in matching.drawn[&goal].clone() {
            self.spend(1)?;
            let owner = matching.owners[&constant];
            if self.nested(|solver| solver.augment(goals, owner, matching, visited, failures, hint))? {
                matching.owners.insert(constant, index);
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// The state of the matching. Values are identified by their constant terms.
#[derive(Default)]
struct Matching {
    owners: Map<Term, usize>,
    /// The constants found so far for each goal.
    drawn: Map<Term, Vec<Term>>,
    values: Map<(Term, Term), Value>,
}

impl Matching {
    /// Gives the value to the item, unless another has it.
    fn claim(&mut self, constant: Term, index: usize) -> bool {
        *self.owners.entry(constant).or_insert(index) == index
    }

    fn draw(&mut self, goal: Term, constant: Term, value: Value) {
        self.drawn.entry(goal).or_default().push(constant);
        self.values.insert((goal, constant), value);
    }
}

/// The counts after adding an item, or `None` if one exceeds its maximum. A count with no maximum stops at its minimum.
fn add(counts: &[Count], sums: &[u64], slot: &Slot) -> Option<Vec<u64>> {
    let add = |((count, sum), &counted): ((&Count, &u64), &bool)| match (sum + u64::from(counted), count.sizes) {
        (sum, Sizes { min, max: u64::MAX }) => Some(sum.min(min)),
        (sum, Sizes { max, .. }) => (sum <= max).then_some(sum),
    };
    counts.iter().zip(sums).zip(&slot.counted).map(add).collect()
}
