//! The only place that calls Z3. It uses nothing whose meaning differs between Z3 4.8 and today's.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use z3::ast::Bool;
use z3::{Context, Params, SatResult};

use super::circuit::{Circuit, Literal, TRUE};
use crate::search::Stop;

/// Z3 counts reading the clauses against its resource limit too.
const RESOURCES_PER_LITERAL: u32 = 40;
const RESOURCES_PER_CONFLICT: u32 = 2_000;
const POLL: Duration = Duration::from_millis(10);

pub(super) enum Reply {
    /// The value of each variable that the circuit lists as unknown, by its number.
    Model(Vec<bool>),
    Unsatisfiable,
    Unknown,
}

pub(super) struct Solver<'a> {
    solver: z3::Solver,
    circuit: &'a Circuit,
    atoms: Vec<[Bool; 2]>,
}

impl<'a> Solver<'a> {
    /// Z3 starts here, the first time that a thread needs it.
    pub fn new(circuit: &'a Circuit) -> Solver<'a> {
        let solver = z3::Solver::new_for_logic("QF_FD").unwrap_or_default();
        let atoms = (0..=circuit.variables).map(|variable| Bool::new_const(variable as u32));
        let this =
            Solver { solver, circuit, atoms: atoms.map(|atom| [atom.not(), atom]).collect() };
        for clause in
            circuit.clauses.split(|&literal| literal == 0).filter(|clause| !clause.is_empty())
        {
            this.add(clause);
        }
        this
    }

    pub fn add(&self, clause: &[Literal]) {
        let literals: Vec<&Bool> = clause
            .iter()
            .map(|&literal| &self.atoms[literal.unsigned_abs() as usize][usize::from(literal > 0)])
            .collect();
        self.solver.assert(Bool::or(&literals));
    }

    /// Conflicts and resources are Z3's own counts of work, so a run repeats. Only `stop` depends on the clock.
    pub fn check(&self, conflicts: u32, stop: Stop) -> Reply {
        let mut params = Params::new();
        let reading = RESOURCES_PER_LITERAL.saturating_mul(self.circuit.clauses.len() as u32);
        // Z3 would otherwise take SIGINT for itself, and the search would go on.
        params.set_bool("ctrl_c", false);
        params.set_u32("max_conflicts", conflicts);
        params.set_u32(
            "rlimit",
            reading.saturating_add(RESOURCES_PER_CONFLICT.saturating_mul(conflicts)),
        );
        self.solver.set_params(&params);
        let (context, done) = (Context::thread_local(), AtomicBool::new(false));
        let handle = context.handle();
        let result = std::thread::scope(|scope| {
            let watcher = scope.spawn(|| {
                while !done.load(Ordering::Acquire) {
                    if stop() {
                        handle.interrupt();
                    }
                    std::thread::park_timeout(POLL);
                }
            });
            let result = self.solver.check();
            done.store(true, Ordering::Release);
            watcher.thread().unpark();
            result
        });
        match result {
            _ if stop() => Reply::Unknown,
            SatResult::Sat => self.model().map_or(Reply::Unknown, Reply::Model),
            SatResult::Unsat => Reply::Unsatisfiable,
            SatResult::Unknown => Reply::Unknown,
        }
    }

    fn model(&self) -> Option<Vec<bool>> {
        let (model, mut values) = (self.solver.get_model()?, vec![false; self.atoms.len()]);
        for &variable in &self.circuit.unknowns {
            let value = model.get_const_interp(&self.atoms[variable as usize][1]);
            values[variable as usize] = value.and_then(|value| value.as_bool()).unwrap_or(false);
        }
        values[TRUE as usize] = true;
        Some(values)
    }
}
