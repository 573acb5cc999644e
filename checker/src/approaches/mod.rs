//! The whole search. `table` lists the approaches to termination. Each gets the cheap methods, then
//! the solver a round at a time, while the search for a loop runs beside them. At most one of those
//! two can succeed, so their race does not decide which certificate is written.

mod prepare;
mod reports;
mod shortcut;
mod table;

use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use sizecert_certs::{Certificate, Decrease, Layer};
use sizecert_syntax::{Diagnostic, Source};
use sizecert_verifier::{Method, Reject};

use crate::assumptions::confluence;
use crate::loops::{self, Effort};
use crate::prove::{Goal, Options};
use crate::report::{Cause, Obstacle, Report};
use crate::rework::{Problem, unravel};
use crate::search::{Search, Stop};
use crate::typing::{Elaboration, Halt, out_of_time};
use prepare::{Prepared, Preparer};
use table::TABLE;

/// The full search for a loop goes one length further for each of these in the time limit.
const SECONDS_PER_LOOP_SEARCH: u64 = 20;
/// In slots. Past this even the cheap sizes may use up the time, so the quick look for a loop goes first.
const LARGE_SYSTEM: u64 = 50_000;
/// Most proofs that need the solver are found within this time, and then no core is spent on loops.
const HEAD_START: Duration = Duration::from_millis(200);

type Found = Result<Certificate, Report>;
type Sizes = Result<(Vec<Layer>, Vec<Decrease>), Reject>;

/// How the search ends, before the outlines are free to be read again.
enum End {
    Loop(Box<Certificate>),
    /// The approach that succeeded.
    Sizes(usize, Sizes),
    /// The obstacles of each approach that got as far as a search.
    Stuck(Vec<(usize, Vec<Obstacle>)>),
}

/// The error is for a source that is ill typed, or has a hint that makes no sense.
pub(crate) fn search(
    source: &Source,
    options: &Options,
    deadline: Instant,
) -> Result<Found, Diagnostic> {
    options.announce("checking types");
    let decided = AtomicBool::new(false);
    let stop = || Instant::now() >= deadline || decided.load(Ordering::Relaxed);
    let preparer = Preparer {
        options,
        deadline,
        has_untyped_rules: unravel::has_conditions(&source.statement),
    };
    let wants_sizes = options.goal != Goal::Nontermination && options.allows(Method::Sizes);
    if let Some(proof) = wants_sizes.then(|| shortcut::prove(source, &preparer, &stop)).flatten() {
        return Ok(Ok(proof));
    }
    let mut confluent = None;
    let mut confluent =
        |theory: &mut _| *confluent.get_or_insert_with(|| confluence::is_provable(theory));
    let elaboration = match Elaboration::new(source, deadline, &mut confluent) {
        Ok(elaboration) => Ok(elaboration),
        Err(Halt::Invalid(diagnostic)) => return Err(diagnostic),
        Err(Halt::Obstacle(obstacle)) => Err(obstacle),
    };
    let driver = Driver { source, options, preparer, stop: &stop, decided: &decided };
    if !wants_sizes {
        return Ok(elaboration.and_then(|it| driver.only_loops(&it)).map_err(reports::of_one));
    }
    driver.run(elaboration)
}

struct Driver<'a> {
    source: &'a Source,
    options: &'a Options,
    preparer: Preparer<'a>,
    stop: Stop<'a>,
    /// Set by whichever of the two searches succeeds, to stop the other.
    decided: &'a AtomicBool,
}

/// The approaches that have been started, and room for the others.
struct Running<'a> {
    rooms: Vec<Option<&'a mut Option<Prepared>>>,
    searches: Vec<Attempt<'a>>,
}

struct Attempt<'a> {
    approach: usize,
    search: Search<'a>,
    is_alive: bool,
    /// A proof that rests on an assumption waits for the approaches that need none.
    assumes: bool,
}

impl<'d> Driver<'d> {
    /// Under a strategy, a loop of the rules need not be one that the user can run.
    fn wants_loops(&self) -> bool {
        let allowed = self.options.allows(Method::Loop) && self.source.strategy().is_none();
        allowed && self.options.goal != Goal::Termination
    }

    fn full_effort(&self) -> Effort {
        let scale = self.options.timeout.as_secs() / SECONDS_PER_LOOP_SEARCH;
        Effort::Full { scale: scale.clamp(1, 1 << 20) as u32 }
    }

    fn only_loops(&self, elaboration: &Elaboration) -> Result<Certificate, Obstacle> {
        self.options.announce("looking for a loop");
        let found = self
            .wants_loops()
            .then(|| loops::find(self.source, elaboration, self.full_effort(), self.stop));
        let message = match (found, self.source.strategy()) {
            (Some(Some(certificate)), _) => return Ok(certificate),
            _ if (self.stop)() => return Err(out_of_time(self.source)),
            (Some(None), _) => "no loop was found".into(),
            (None, Some(strategy)) => {
                format!("no loop is looked for, since the source is run under: {strategy}")
            }
            (None, None) => "no method that --only allows can answer this".into(),
        };
        Err(Obstacle::in_file(self.source, Cause::NoLoop, message))
    }

    fn run(&self, mut elaboration: Result<Elaboration, Obstacle>) -> Result<Found, Diagnostic> {
        self.options.announce("looking for sizes");
        let filled = elaboration.as_ref().map_or(&self.source.statement, Elaboration::statement);
        let mut base = Problem::new(self.source, filled.clone());
        let mut rooms: Vec<Option<Prepared>> = TABLE.iter().map(|_| None).collect();
        if self.preparer.has_untyped_rules {
            match unravel::unravel(&base) {
                Ok(unravelled) => base = unravelled,
                Err(obstacle) => rooms[0] = Some(Prepared::blocked(base.clone(), obstacle)),
            }
        }
        // The first approach takes over the source's own elaboration if it can.
        let is_as_written = elaboration.as_mut().is_ok_and(|it| {
            !self.preparer.has_untyped_rules && table::needs_no_reworking(&base, &mut it.kernel)
        });
        let mut for_loops = None;
        match elaboration {
            Ok(elaboration) if is_as_written => {
                let problem = Problem::new(self.source, self.source.statement.clone());
                rooms[0] = Some(self.preparer.outline(problem, elaboration));
            }
            Ok(elaboration) => for_loops = Some(elaboration),
            Err(obstacle) => rooms[0] = Some(Prepared::blocked(base.clone(), obstacle)),
        }
        if rooms[0].is_none() {
            rooms[0] = self.preparer.build(&TABLE[0], &base)?;
        }
        if let Some(Prepared { outline: Ok(outline), .. }) =
            rooms[0].as_ref().filter(|_| self.wants_loops())
            && outline.slots > LARGE_SYSTEM
        {
            let elaboration = for_loops.get_or_insert_with(|| outline.elaboration.unsized_copy());
            if let Some(certificate) =
                loops::find(self.source, elaboration, Effort::Quick, self.stop)
            {
                return Ok(Ok(certificate));
            }
        }
        let end = {
            let mut running =
                Running { rooms: rooms.iter_mut().map(Some).collect(), searches: vec![] };
            self.race(&base, &mut running, for_loops, is_as_written)?
        };
        Ok(match end {
            End::Loop(certificate) => Ok(*certificate),
            End::Sizes(approach, sizes) => {
                let sizes = sizes.map_err(|reject| Obstacle::refused(self.source, &reject));
                let prepared = rooms.swap_remove(approach).expect("the approach was prepared");
                sizes
                    .and_then(|(layers, steps)| prepared.certificate(layers, steps))
                    .map_err(reports::of_one)
            }
            End::Stuck(obstacles) => {
                Err(reports::best(self.source, rooms, obstacles, (self.stop)()))
            }
        })
    }

    /// The cheap methods on the first approach, a quick look for a loop, then all the rest.
    fn race<'a>(
        &self,
        base: &Problem,
        running: &mut Running<'a>,
        for_loops: Option<Elaboration>,
        is_as_written: bool,
    ) -> Result<End, Diagnostic>
    where
        'd: 'a,
    {
        self.start(0, base, running)?;
        if let Some(end) = running.take_success(false) {
            return Ok(end);
        }
        let copy = || {
            running.searches.first_mut().filter(|_| is_as_written).map(|it| it.search.elaboration())
        };
        let Some(elaboration) = self.wants_loops().then(|| for_loops.or_else(copy)).flatten()
        else {
            return self.rounds(base, running);
        };
        if let Some(certificate) = loops::find(self.source, &elaboration, Effort::Quick, self.stop)
        {
            return Ok(End::Loop(certificate.into()));
        }
        let (source, effort, stop, decided) =
            (self.source, self.full_effort(), self.stop, self.decided);
        thread::scope(|scope| {
            let finder = scope.spawn(move || {
                thread::park_timeout(HEAD_START);
                let found = loops::find(source, &elaboration, effort, stop);
                found.inspect(|_| decided.store(true, Ordering::Relaxed))
            });
            let end = self.rounds(base, running);
            decided.fetch_or(!matches!(end, Ok(End::Stuck(_))), Ordering::Relaxed);
            finder.thread().unpark();
            self.options.announce("looking for a loop");
            let found = finder.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            found.map_or(end, |certificate| Ok(End::Loop(certificate.into())))
        })
    }

    fn rounds<'a>(&self, base: &Problem, running: &mut Running<'a>) -> Result<End, Diagnostic>
    where
        'd: 'a,
    {
        let mut round = 0;
        loop {
            for (index, approach) in TABLE.iter().enumerate() {
                let is_due =
                    round >= approach.waits(self.source.statement.calculus) || !running.is_alive();
                if is_due && !(self.stop)() {
                    self.start(index, base, running)?;
                }
                let attempt =
                    running.searches.iter_mut().find(|it| it.approach == index && it.lacks(round));
                if let Some(attempt) = attempt {
                    attempt.is_alive =
                        attempt.search.next_round() && !attempt.search.has_succeeded();
                }
                if let Some(end) = running.take_success(false) {
                    return Ok(end);
                }
            }
            let has_waited = round >= 2 || !running.is_alive();
            if let Some(end) = running.take_success(has_waited || (self.stop)()) {
                return Ok(end);
            }
            if (self.stop)() || !running.is_alive() && running.rooms.iter().all(Option::is_none) {
                break;
            }
            // Early rounds cost least, so those that started late catch up before any goes on.
            if !running.searches.iter().any(|attempt| attempt.lacks(round)) {
                round += 1;
            }
        }
        let searches = running.searches.iter_mut();
        Ok(End::Stuck(searches.map(|it| (it.approach, it.search.obstacles())).collect()))
    }

    /// Prepares an approach and runs the cheap methods, unless that has been done.
    fn start<'a>(
        &self,
        index: usize,
        base: &Problem,
        running: &mut Running<'a>,
    ) -> Result<(), Diagnostic>
    where
        'd: 'a,
    {
        let Some(room) = running.rooms[index].take() else { return Ok(()) };
        let is_conditional = unravel::has_conditions(base.statement());
        if index > 0 && !is_conditional && self.options.allows(TABLE[index].method) {
            *room = self.preparer.build(&TABLE[index], base)?;
        }
        let Some(Prepared { problem, outline: Ok(outline), .. }) = room else { return Ok(()) };
        let assumes = !problem.assumptions.is_empty() || !outline.assumptions.is_empty();
        match Search::start(&problem.source, outline, self.stop) {
            Ok(search) => {
                let is_alive = search.has_hope() && !search.has_succeeded();
                running.searches.push(Attempt { approach: index, search, is_alive, assumes });
            }
            // A hint that makes sense of the source may stand where a later approach has no size.
            Err(error) if index == 0 => return Err(error),
            Err(_) => {}
        }
        Ok(())
    }
}

impl Attempt<'_> {
    fn lacks(&self, round: u32) -> bool {
        self.is_alive && self.search.rounds() <= round
    }
}

impl Running<'_> {
    fn is_alive(&self) -> bool {
        self.searches.iter().any(|attempt| attempt.is_alive)
    }

    fn take_success(&mut self, may_assume: bool) -> Option<End> {
        let is_done = |it: &Attempt| it.search.has_succeeded() && (may_assume || !it.assumes);
        let attempt = self.searches.remove(self.searches.iter().position(is_done)?);
        Some(End::Sizes(attempt.approach, attempt.search.finish()))
    }
}
