//! Z3, for clauses with integer arithmetic. Every call is checked, so that an error in Z3, such as
//! running out of memory, ends one query and not the program.

use std::ffi::{CStr, CString};
use std::fmt::Write;
use std::ptr::null_mut;
use std::sync::atomic::{AtomicBool, AtomicPtr, Ordering};
use std::time::Duration;

use super::library::{Handle, Library, library};
use super::{Failure, Formula, Literal, Model, Reply, Solver, atom};
use crate::search::Stop;

/// Z3 counts reading the formula against its resource limit too.
const RESOURCES_PER_LITERAL: u32 = 40;
const RESOURCES_PER_CONFLICT: u32 = 2_000;
const POLL: Duration = Duration::from_millis(10);

/// Calls a function of Z3 in a context, and gives its result unless Z3 reports an error.
macro_rules! call {
    ($context:expr, $function:ident $(, $argument:expr)*) => {{
        let context: &Context = $context;
        // SAFETY: each handle comes from a call in this context that reported no error, and a
        // context of this kind keeps its terms until it is deleted.
        let result = unsafe { (context.library.$function)(context.handle $(, $argument)*) };
        context.status().map(|()| result)
    }};
}

/// It owns all that is made in it.
struct Context {
    library: &'static Library,
    handle: Handle,
}

impl Context {
    fn new() -> Result<Context, Failure> {
        let library = library()?;
        // SAFETY: a null configuration stands for the default one.
        let handle = unsafe { (library.Z3_mk_context)(null_mut()) };
        if handle.is_null() {
            return Err(Failure("Z3 had too little memory to start".into()));
        }
        let context = Context { library, handle };
        // The default handler exits.
        call!(&context, Z3_set_error_handler, None)?;
        Ok(context)
    }

    fn status(&self) -> Result<(), Failure> {
        // SAFETY: the context is alive, and its message is copied before the next call.
        let message = unsafe {
            match (self.library.Z3_get_error_code)(self.handle) {
                0 => return Ok(()),
                code => CStr::from_ptr((self.library.Z3_get_error_msg)(self.handle, code)),
            }
        };
        Err(Failure(format!("Z3 failed ({})", message.to_string_lossy().trim())))
    }

    fn symbol(&self, name: &str) -> Result<Handle, Failure> {
        let name = c_string(name);
        call!(self, Z3_mk_string_symbol, name.as_ptr())
    }

    /// The variables whose names are `prefix` and a number below `count`.
    fn variables(&self, prefix: char, count: usize, sort: Handle) -> Result<Vec<Handle>, Failure> {
        let variable = |number| {
            let name = self.symbol(&format!("{prefix}{number}"))?;
            call!(self, Z3_mk_const, name, sort)
        };
        (0..count).map(variable).collect()
    }
}

impl Drop for Context {
    fn drop(&mut self) {
        // SAFETY: no handle of the context outlives it.
        unsafe { (self.library.Z3_del_context)(self.handle) }
    }
}

pub(super) struct Z3<'a> {
    context: Context,
    solver: Handle,
    booleans: Vec<Handle>,
    integers: Vec<Handle>,
    /// The clauses that have been added since the last check.
    added: Vec<Vec<Literal>>,
    /// The resources that reading the formula may take.
    reading: u32,
    stop: Stop<'a>,
}

impl<'a> Z3<'a> {
    pub fn new(formula: Formula, stop: Stop<'a>) -> Result<Z3<'a>, Failure> {
        let context = Context::new()?;
        let solver = call!(&context, Z3_mk_simple_solver)?;
        call!(&context, Z3_solver_inc_ref, solver)?;
        let script = c_string(&script(formula));
        call!(&context, Z3_solver_from_string, solver, script.as_ptr())?;
        let boolean = call!(&context, Z3_mk_bool_sort)?;
        let booleans = context.variables('b', formula.variables as usize + 1, boolean)?;
        let integer = call!(&context, Z3_mk_int_sort)?;
        let integers = context.variables('k', formula.integers, integer)?;
        let length = formula.clauses.len() + formula.arithmetic.len() / 4;
        let reading = RESOURCES_PER_LITERAL.saturating_mul(length as u32);
        Ok(Z3 { context, solver, booleans, integers, added: vec![], reading, stop })
    }

    fn assert(&self, clause: &[Literal]) -> Result<(), Failure> {
        let term = |&literal: &Literal| {
            let variable = self.booleans[literal.unsigned_abs() as usize];
            if literal > 0 { Ok(variable) } else { call!(&self.context, Z3_mk_not, variable) }
        };
        let terms = clause.iter().map(term).collect::<Result<Vec<_>, _>>()?;
        let clause = call!(&self.context, Z3_mk_or, terms.len() as u32, terms.as_ptr())?;
        call!(&self.context, Z3_solver_assert, self.solver, clause)
    }

    fn allow(&self, conflicts: u32) -> Result<(), Failure> {
        let context = &self.context;
        let parameters = call!(context, Z3_mk_params)?;
        call!(context, Z3_params_inc_ref, parameters)?;
        // Z3 would otherwise take SIGINT for itself, and the search would go on.
        let name = context.symbol("ctrl_c")?;
        call!(context, Z3_params_set_bool, parameters, name, false)?;
        let resources = RESOURCES_PER_CONFLICT.saturating_mul(conflicts);
        let resources = resources.saturating_add(self.reading);
        for (name, value) in [("max_conflicts", conflicts), ("rlimit", resources)] {
            let name = context.symbol(name)?;
            call!(context, Z3_params_set_uint, parameters, name, value)?;
        }
        call!(context, Z3_solver_set_params, self.solver, parameters)
    }

    /// 1 if satisfiable, -1 if not, and 0 if unknown. Another thread watches the clock.
    fn run(&self) -> Result<i32, Failure> {
        let (stop, interrupt) = (self.stop, self.context.library.Z3_interrupt);
        let context = AtomicPtr::new(self.context.handle);
        let done = AtomicBool::new(false);
        let watch = || {
            while !done.load(Ordering::Acquire) {
                if stop() {
                    // SAFETY: Z3 lets another thread call this, and the context outlives the scope.
                    unsafe { interrupt(context.load(Ordering::Relaxed)) };
                }
                std::thread::park_timeout(POLL);
            }
        };
        std::thread::scope(|scope| {
            let watcher = std::thread::Builder::new().spawn_scoped(scope, watch);
            let watcher =
                watcher.map_err(|error| Failure(format!("Z3 got no thread ({error})")))?;
            let result = call!(&self.context, Z3_solver_check, self.solver);
            done.store(true, Ordering::Release);
            watcher.thread().unpark();
            result
        })
    }

    fn model(&self) -> Result<Model, Failure> {
        let context = &self.context;
        let model = call!(context, Z3_solver_get_model, self.solver)?;
        call!(context, Z3_model_inc_ref, model)?;
        let value = |variable: Handle| {
            let mut value = variable;
            call!(context, Z3_model_eval, model, variable, true, &mut value).map(|_| value)
        };
        let boolean = |&variable: &Handle| {
            let value = value(variable)?;
            Ok(call!(context, Z3_get_bool_value, value)? == 1)
        };
        let integer = |&variable: &Handle| {
            let (value, mut number) = (value(variable)?, 0);
            call!(context, Z3_get_numeral_int64, value, &mut number).map(|_| number)
        };
        Ok(Model {
            booleans: self.booleans.iter().map(boolean).collect::<Result<_, _>>()?,
            integers: self.integers.iter().map(integer).collect::<Result<_, _>>()?,
        })
    }
}

impl Solver for Z3<'_> {
    fn add(&mut self, clause: &[Literal]) {
        self.added.push(clause.to_vec());
    }

    fn check(&mut self, conflicts: u32) -> Result<Reply, Failure> {
        for clause in std::mem::take(&mut self.added) {
            self.assert(&clause)?;
        }
        self.allow(conflicts)?;
        let result = self.run();
        if (self.stop)() {
            return Ok(Reply::Unknown);
        }
        Ok(match result? {
            1 => Reply::Model(self.model()?),
            -1 => Reply::Unsatisfiable,
            _ => Reply::Unknown,
        })
    }
}

fn script(formula: Formula) -> String {
    let mut script = String::new();
    for variable in 1..=formula.variables {
        _ = writeln!(script, "(declare-const b{variable} Bool)");
    }
    for variable in 0..formula.integers {
        _ = writeln!(script, "(declare-const k{variable} Int)");
    }
    for clause in formula.each_clause() {
        let atoms: Vec<String> = clause.iter().copied().map(atom).collect();
        _ = writeln!(script, "(assert (or {}))", atoms.join(" "));
    }
    script + formula.arithmetic
}

fn c_string(text: &str) -> CString {
    CString::new(text).expect("the search writes no null character")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(arithmetic: &str) -> Result<Reply, Failure> {
        let formula = Formula { variables: 2, clauses: &[1, 0], integers: 1, arithmetic };
        let mut solver = Z3::new(formula, &|| false)?;
        solver.add(&[-1, -2]);
        solver.check(100)
    }

    #[test]
    fn a_model_has_both_kinds_of_variable() {
        let Ok(Reply::Model(model)) = check("(assert (= k0 (ite b2 7 (- 101))))") else {
            panic!("no model")
        };
        assert!(model.holds(1) && model.holds(-2));
        assert_eq!(model.integers, [-101]);
        assert!(matches!(check("(assert b2)"), Ok(Reply::Unsatisfiable)));
    }

    #[test]
    fn an_error_in_z3_is_a_failure() {
        let Err(Failure(message)) = check("(assert k7)") else { panic!("no failure") };
        assert!(message.starts_with("Z3 failed") && message.contains("k7"), "{message}");
    }
}
