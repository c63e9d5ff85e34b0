//! Runs the solver on one goal. The first pass looks for a small value on the caller's stack. Later passes allow large
//! values or use a large stack, if needed.

use std::thread;

use serde_json::Value;

use super::logic::{Logic, Map, Term};
use super::solver::{Gap, Hint, Limits, Outcome, Search, Solver, Stop};
use super::text::Machines;

/// The most steps that one pass may take.
pub const BUDGET: u64 = 2_000_000;
/// The recursion depth that fits on any thread's stack, even in a debug build.
const SHALLOW_FRAMES: u32 = 64;
/// The recursion depth on a dedicated thread, and that thread's stack size. Most of the stack is never touched.
const DEEP_FRAMES: u32 = 10_000;
pub const DEEP_STACK: usize = 256 << 20;
/// A string, array or object of this length is used only if there is no shorter one.
const LARGE: u64 = 200;
/// The deepest nesting that JSON parsers commonly accept.
const MAX_NESTING: u32 = 127;

/// The goal, and what its value should look like.
#[derive(Clone, Copy)]
pub struct Task<'a, 'm> {
    pub goal: Term,
    pub hint: Hint<'a>,
    pub sampling: Option<&'a Map<&'m str, &'m Value>>,
}

struct Pass {
    result: Search,
    skipped_large: bool,
    recursed: bool,
}

/// The caches that all searches share.
pub struct Engine<'m> {
    pub logic: Logic<'m>,
    pub machines: Machines,
    /// The stack size of the dedicated thread.
    pub deep_stack: usize,
    /// Why that thread could not start.
    pub failure: Option<std::io::Error>,
}

impl<'m> Engine<'m> {
    pub fn run(&mut self, task: Task<'_, 'm>) -> Search {
        let mut limits = Limits { steps: BUDGET, frames: SHALLOW_FRAMES, size: LARGE, depth: u32::MAX };
        let mut pass = self.pass(task, &mut limits);
        if pass.skipped_large && !matches!(pass.result, Ok(Outcome::Found(_) | Outcome::Empty(_))) {
            limits.size = u64::MAX;
            pass = self.pass(task, &mut limits);
        }
        let Ok(Outcome::Found(value)) = &pass.result else {
            return pass.result;
        };
        // Depth-first search through a recursive schema can find a needlessly deep value, so look for a shallower one.
        let found_depth = nesting(value);
        if found_depth > MAX_NESTING || (pass.recursed && task.sampling.is_none()) {
            for depth in [3, 5, 8, 16, MAX_NESTING].into_iter().take_while(|&depth| depth < found_depth) {
                let result = self.pass(task, &mut Limits { depth, steps: BUDGET / 4, ..limits }).result;
                if matches!(&result, Ok(Outcome::Found(value)) if nesting(value) <= MAX_NESTING) {
                    return result;
                }
            }
        }
        if found_depth > MAX_NESTING {
            let Ok(Outcome::Found(value)) = pass.result else { return pass.result };
            dismantle(value);
            return Ok(Outcome::Unknown(Gap::Deep));
        }
        pass.result
    }

    /// Runs one pass. If the stack is too small, it retries on a large one, which later passes then use too.
    fn pass(&mut self, task: Task<'_, 'm>, limits: &mut Limits) -> Pass {
        if limits.frames == SHALLOW_FRAMES {
            let pass = self.pass_here(task, *limits);
            if !matches!(pass.result, Err(Stop::Stack)) {
                return pass;
            }
            limits.frames = DEEP_FRAMES;
        }
        let limits = *limits;
        let builder = thread::Builder::new().stack_size(self.deep_stack);
        let pass = thread::scope(|scope| {
            let worker = builder.spawn_scoped(scope, || self.pass_here(task, limits));
            worker.map(|worker| worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        });
        pass.unwrap_or_else(|cause| {
            self.failure = Some(cause);
            Pass { result: Err(Stop::Stack), skipped_large: false, recursed: false }
        })
    }

    fn pass_here(&mut self, task: Task<'_, 'm>, limits: Limits) -> Pass {
        let mut solver = Solver::new(&mut self.logic, &mut self.machines, limits);
        solver.sampling = task.sampling;
        let result = solver.solve(task.goal, task.hint);
        Pass { result, skipped_large: solver.skipped_large, recursed: solver.recursed }
    }
}

/// The nesting depth of `value`.
fn nesting(value: &Value) -> u32 {
    let (mut pending, mut deepest) = (vec![(value, 0)], 0);
    while let Some((value, depth)) = pending.pop() {
        deepest = deepest.max(depth + u32::from(value.is_array() || value.is_object()));
        match value {
            Value::Array(items) => pending.extend(items.iter().map(|item| (item, depth + 1))),
            Value::Object(members) => pending.extend(members.values().map(|member| (member, depth + 1))),
            _ => {}
        }
    }
    deepest
}

/// Drops a value iteratively, because the recursive `Drop` could overflow the stack.
fn dismantle(value: Value) {
    let mut pending = vec![value];
    while let Some(value) = pending.pop() {
        match value {
            Value::Array(items) => pending.extend(items),
            Value::Object(members) => pending.extend(members.into_values()),
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use crate::inclusion::{Checker, Verdict};
    use crate::{Model, Reading};

    #[test]
    fn a_thread_that_cannot_start_is_told_apart_from_a_hard_question() {
        let mut model = Model::default();
        let [old, new] = ["string", "integer"].map(|leaf| {
            let link = |to: usize| json!({"$ref": format!("#/$defs/d{to}")});
            let level = |at: usize| json!({"type": "object", "required": ["a"], "properties": {"a": link(at + 1)}});
            let mut levels: serde_json::Map<_, _> = (0..100).map(|at| (format!("d{at}"), level(at))).collect();
            levels.insert("d100".into(), json!({"type": leaf}));
            model.add_json(&json!({"$ref": "#/$defs/d0", "$defs": levels})).unwrap()
        });
        let mut checker = Checker::new(&model);
        assert!(matches!(checker.includes(old, new, Reading::Strict, &[]), Verdict::Breaking(_)));
        assert!(checker.take_failure().is_none());
        let mut starved = Checker::new(&model);
        starved.engine.deep_stack = usize::MAX / 4;
        starved.includes(old, new, Reading::Strict, &[]);
        assert!(starved.take_failure().is_some());
    }
}
