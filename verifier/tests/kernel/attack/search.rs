//! A search among the readings of a theory, led on by how far the kernel lets each get.

use std::collections::{BTreeMap, BinaryHeap};
use std::fmt;

use sizecert_verifier::workbench::Theory;
use sizecert_verifier::{Fault, Location, Reject, verify};

use super::reading::Reading;
use crate::forge::Forge;

/// The checks of universes, in the order in which the kernel makes them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Statement,
    Levels,
    Order,
    Data,
    Rules,
    Overlaps,
    Calls,
    Accepted,
}

pub struct Outcome {
    pub stage: Stage,
    pub reject: Option<Reject>,
}

impl Outcome {
    fn new(reject: Option<Reject>, has_meaning: bool) -> Outcome {
        let stage = reject.as_ref().map_or(Stage::Accepted, |it| stage(it, has_meaning));
        Outcome { stage, reject }
    }

    pub fn fault(&self) -> String {
        self.reject.as_ref().map_or(String::new(), |reject| format!("{:?}", reject.fault))
    }

    /// Within a stage, symbols and rules are checked in their order.
    pub fn progress(&self) -> (Stage, u32) {
        match self.reject.as_ref().and_then(|reject| reject.location.first()) {
            Some(&Location::Symbol(id) | &Location::Rule(id)) => (self.stage, id),
            _ => (self.stage, 0),
        }
    }
}

fn stage(reject: &Reject, has_meaning: bool) -> Stage {
    match (&reject.fault, reject.location.first()) {
        (Fault::Level, Some(Location::Rule(_))) => Stage::Levels,
        (Fault::TypesFirst | Fault::DataOrder, _) => Stage::Order,
        (Fault::Level | Fault::NotData, _) => Stage::Data,
        (Fault::NotJoined, _) => Stage::Overlaps,
        (Fault::CallCycle | Fault::CallGrows | Fault::SizeOrder, _) => Stage::Calls,
        (_, Some(Location::Rule(_))) if has_meaning => Stage::Rules,
        _ => Stage::Statement,
    }
}

/// The readings of one theory that have one set of decoders.
pub struct Search<'a> {
    forge: &'a Forge,
    /// The last statement.
    kernel: Theory,
    /// For each reading that was tried.
    pub outcomes: BTreeMap<Reading, Outcome>,
    /// How many whole certificates went to the verifier.
    pub forgeries: usize,
}

impl<'a> Search<'a> {
    /// Mends what the kernel rejects, always in the reading that got furthest, and then tries
    /// readings at random. Each of the two gets `most` turns.
    pub fn run(forge: &'a Forge, least: Reading, most: usize, seed: u64) -> Search<'a> {
        let kernel = forge.theory();
        let mut search = Search { forge, kernel, outcomes: BTreeMap::new(), forgeries: 0 };
        let mut open = BinaryHeap::from([((Stage::Statement, 0), least.clone())]);
        for _ in 0..most {
            open.retain(|(_, reading)| !search.outcomes.contains_key(reading));
            let Some((_, reading)) = open.pop() else { break };
            let Some(reading) = search.settle(reading) else { continue };
            let outcome = &search.outcomes[&reading];
            let Some(reject) = &outcome.reject else { return search };
            let repairs = reading.repairs(&mut search.kernel, reject).into_iter();
            open.extend(repairs.map(|repair| (outcome.progress(), repair)));
        }
        for turn in 0..most as u64 {
            search.attempt(&least.at_random(seed << 32 | turn));
        }
        search
    }

    pub fn furthest(&self) -> &Outcome {
        self.outcomes.values().max_by_key(|outcome| outcome.progress()).unwrap()
    }

    /// Raises each type that the kernel finds too low, while it can. None if that is nothing new.
    fn settle(&mut self, mut reading: Reading) -> Option<Reading> {
        loop {
            self.attempt(&reading)?;
            let reject = self.outcomes[&reading].reject.as_ref();
            match reject.and_then(|reject| reading.raised_for(&self.kernel, reject)) {
                Some(raised) => reading = raised,
                None => return Some(reading),
            }
        }
    }

    /// The kernel's check of the reading comes first, as it is quick. A whole certificate is forged
    /// if that passes, or fails at a new stage. None if the reading is not new.
    fn attempt(&mut self, reading: &Reading) -> Option<()> {
        (!self.outcomes.contains_key(reading)).then_some(())?;
        let reject = reading.check(&self.kernel).err();
        let has_meaning = reject.is_none();
        let mut outcome = Outcome::new(reject, has_meaning);
        if has_meaning || self.outcomes.values().all(|known| known.stage != outcome.stage) {
            self.forgeries += 1;
            let certificate = reading.impose(self.forge.clone(), &self.kernel).proof();
            outcome = Outcome::new(verify(&certificate.encode(), &[]).err(), has_meaning);
        }
        self.outcomes.insert(reading.clone(), outcome);
        Some(())
    }
}

impl fmt::Display for Search<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (readings, best) = (self.outcomes.len(), self.furthest());
        let place = best.reject.as_ref().and_then(|reject| self.forge.symbol_at(reject));
        write!(f, "{readings:>6} readings {:>4} forged  {:?}", self.forgeries, best.stage)?;
        place.map_or(Ok(()), |place| write!(f, ": {} at {place}", best.fault()))
    }
}
