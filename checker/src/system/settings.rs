//! The flags that `prove`, `batch` and `archive` share.

use std::num::{NonZeroU32, NonZeroUsize};
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueEnum};
use sizecert_certs::Assumption;
use sizecert_syntax::{Category, ReadOptions, Source};
use sizecert_verifier::input::{parser, require_only};
use sizecert_verifier::{Method, Verdict, Verified, describe};

#[derive(Args, Clone)]
pub(crate) struct Search {
    /// The time limit for one source
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    pub timeout: Duration,
    /// What to search for
    #[arg(long, value_enum, default_value = "both")]
    pub goal: Goal,
    /// Let a proof rest on these; its certificate says so
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    #[arg(value_parser = parser(Assumption::ALL, Assumption::name))]
    pub assume: Vec<Assumption>,
    /// Let a proof use no method but these
    #[arg(long, value_name = "METHOD,...", value_delimiter = ',')]
    #[arg(value_parser = parser(Method::ALL, Method::name))]
    pub only: Option<Vec<Method>>,
    /// The competition's category, such as TRS_Innermost. Under a strategy, NO is withheld
    #[arg(long, value_name = "NAME")]
    pub category: Option<Category>,
    /// Also look for imports in DIR
    #[arg(short = 'I', long, value_name = "DIR")]
    pub include: Vec<PathBuf>,
}

#[derive(Args)]
pub(crate) struct Resources {
    /// How many sources to try at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// The limit on resident memory for one source
    #[arg(long, value_name = "MiB", default_value = "4096")]
    pub memory: NonZeroU32,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Goal {
    Both,
    Termination,
    Nontermination,
}

impl Search {
    pub fn read_options(&self) -> ReadOptions {
        ReadOptions { format: None, include: self.include.clone() }
    }

    pub fn categorize(&self, source: Source) -> Source {
        source.in_category(self.category)
    }

    /// The flags that say what a proof may be, as they are written.
    pub fn restrictions(&self) -> Vec<String> {
        let category = self.category.map(|category| format!("--category={}", category.name()));
        let only =
            Method::ALL.iter().filter(|method| self.only.iter().flatten().any(|it| it == *method));
        category.into_iter().chain(only.map(|method| format!("--only={}", method.name()))).collect()
    }

    /// Why these flags do not accept a certificate that holds for `source` with others.
    pub fn objection(&self, verified: &Verified, source: &Source) -> Option<String> {
        if verified.verdict == Verdict::No
            && let Some(strategy) = self.categorize(source.clone()).strategy()
        {
            return Some(format!(
                "its loop does not count, since the source is run under: {strategy}"
            ));
        }
        let mut lacking = verified.certificate.assumptions.clone();
        lacking.retain(|assumption| !self.assume.contains(assumption));
        let names = describe::assumption_names(&lacking).join(",");
        let lacking =
            (!lacking.is_empty()).then(|| format!("its certificate needs --assume {names}"));
        lacking.or(require_only(verified, self.only.as_deref()).err())
    }
}

impl Resources {
    pub fn memory_bytes(&self) -> u64 {
        u64::from(self.memory.get()) << 20
    }
}

impl Goal {
    pub fn name(self) -> &'static str {
        match self {
            Goal::Both => "both",
            Goal::Termination => "termination",
            Goal::Nontermination => "nontermination",
        }
    }
}

impl From<Goal> for sizecert::Goal {
    fn from(goal: Goal) -> sizecert::Goal {
        match goal {
            Goal::Both => sizecert::Goal::Both,
            Goal::Termination => sizecert::Goal::Termination,
            Goal::Nontermination => sizecert::Goal::Nontermination,
        }
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    // Some thirty years, so that adding it to a time cannot overflow.
    const FOREVER: f64 = 1e9;
    match text.parse::<f64>() {
        Ok(seconds) if seconds > 0.0 => Ok(Duration::from_secs_f64(seconds.clamp(1e-6, FOREVER))),
        _ => Err("expected a number of seconds above 0, such as 10 or 0.5"),
    }
}
