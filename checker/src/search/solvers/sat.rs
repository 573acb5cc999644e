//! BatSat, a port of MiniSat, for clauses alone.

use batsat::{Callbacks, ClauseKind, Lit, SolverInterface, SolverOpts, Var, lbool};

use super::{Failure, Formula, Literal, Model, Reply, Solver};
use crate::search::Stop;

/// How many conflicts pass between two looks at the clock.
const POLL: u32 = 16;
/// In conflicts. Most queries take a few thousand, for which the usual 100 is too patient.
const FIRST_RESTART: i32 = 25;

pub(super) struct Sat<'a> {
    solver: batsat::Solver<Allowance<'a>>,
    variables: Vec<Var>,
    clause: Vec<Lit>,
}

/// The work that one check has left. It is counted in conflicts, so a run repeats.
struct Allowance<'a> {
    conflicts: u32,
    stop: Stop<'a>,
}

impl Callbacks for Allowance<'_> {
    fn on_new_clause(&mut self, _: &[Lit], kind: ClauseKind) {
        if matches!(kind, ClauseKind::Learnt) {
            self.conflicts = self.conflicts.saturating_sub(1);
            if self.conflicts.is_multiple_of(POLL) && (self.stop)() {
                self.conflicts = 0;
            }
        }
    }

    fn stop(&self) -> bool {
        self.conflicts == 0
    }
}

impl<'a> Sat<'a> {
    pub fn new(formula: Formula, stop: Stop<'a>) -> Sat<'a> {
        let allowance = Allowance { conflicts: 0, stop };
        let options = SolverOpts { restart_first: FIRST_RESTART, ..SolverOpts::default() };
        let mut solver = batsat::Solver::new(options, allowance);
        let variables = (0..=formula.variables).map(|_| solver.new_var_default()).collect();
        let mut this = Sat { solver, variables, clause: vec![] };
        formula.each_clause().for_each(|clause| this.add(clause));
        this
    }
}

impl Solver for Sat<'_> {
    fn add(&mut self, clause: &[Literal]) {
        let translate = |&literal: &Literal| {
            Lit::new(self.variables[literal.unsigned_abs() as usize], literal > 0)
        };
        self.clause.clear();
        self.clause.extend(clause.iter().map(translate));
        self.solver.add_clause_reuse(&mut self.clause);
    }

    fn check(&mut self, conflicts: u32) -> Result<Reply, Failure> {
        self.solver.cb_mut().conflicts = conflicts;
        let result = self.solver.solve_limited(&[]);
        if result != lbool::TRUE {
            return Ok(if result == lbool::FALSE { Reply::Unsatisfiable } else { Reply::Unknown });
        }
        let holds = |&variable: &Var| self.solver.value_var(variable) == lbool::TRUE;
        let booleans = self.variables.iter().map(holds).collect();
        Ok(Reply::Model(Model { booleans, integers: vec![] }))
    }
}
