//! The command line, and its help.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};
use sizecert_syntax::Format;

use crate::archive::Archive;
use crate::system::settings::{Resources, Search};

const EXAMPLES: &str = "\
Examples:
  sizecert prove sort.cac -o sort.cert          search, and keep the proof
  sizecert-verify sort.cert --source sort.cac   recheck it with the small verifier
  sizecert explain sort.cert --html sort.html   read it
  sizecert archive theories                     certify a whole library";

const PROVE: &str = "\
Examples:
  sizecert prove sort.cac -o sort.cert
  sizecert prove theory.dk -I lib --timeout 10
  sizecert prove Nat.lp                 through $LAMBDAPI, or lambdapi on the PATH
  lambdapi check --termination=\"sizecert prove - --exit-zero\" theory.lp

First line and exit code:
  YES      0   every well-typed term is strongly normalizing
  NO       1   some well-typed term loops
  MAYBE    3   no proof was found; the report says what is in the way
  nothing  2   bad usage, or an unreadable or invalid source
  nothing  4   the search crashed";

const BATCH: &str = "\
Examples:
  sizecert batch problems --timeout 10 --certs proofs
  sizecert batch problems --known known.tsv --json > results.json
  sizecert batch problems --shard 2/8

Exit code: 0; 1 if an answer is against --known or a certificate is rejected; 4 if a search crashed.";

const EXPLAIN: &str = "\
Examples:
  sizecert explain sort.cert
  sizecert explain sort.cert --source sort.cac
  sizecert explain sort.cert --html sort.html

A certificate that does not hold, or is about another source, gives REJECTED and exit code 1.";

const ARCHIVE: &str = "\
Examples:
  sizecert archive theories            prove what is new or changed
  sizecert archive theories --check    only say whether anything is
  sizecert-verify --archive theories   recheck it all, with no search

Exit code: 0 if each source is certified; 3 if some is MAYBE; 1 if --check finds a change;
2 if a source is invalid; 4 if a search crashed.";

/// Proves that rewrite systems terminate, and writes certificates that sizecert-verify rechecks
#[derive(Parser)]
#[command(name = "sizecert", version, after_help = EXAMPLES)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Search for a proof that a system terminates, or for a loop
    #[command(after_help = PROVE)]
    Prove(Prove),
    /// Try many problems, each under its own limits
    #[command(after_help = BATCH)]
    Batch(Batch),
    /// Verify a certificate, and show its proof
    #[command(after_help = EXPLAIN)]
    Explain(Explain),
    /// Write a certificate as JSON, on standard output
    #[command(after_help = "Example:\n  sizecert export sort.cert > sort.json")]
    Export(Export),
    /// Turn the JSON form into a certificate, without verifying it
    #[command(after_help = "Example:\n  sizecert import sort.json -o sort.cert")]
    Import(Import),
    /// Certify each source in a folder, and keep the certificates beside them
    #[command(after_help = ARCHIVE)]
    Archive(Archive),
    /// Write a completion script for a shell
    #[command(after_help = "Example:\n  source <(sizecert completions bash)")]
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub(crate) struct Prove {
    /// The source, or - for standard input
    pub file: PathBuf,
    /// Write the certificate to CERT
    #[arg(short, long, value_name = "CERT")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub search: Search,
    /// cac, xtc, ari, trs or dk [default: by extension, then by content]
    #[arg(long)]
    pub format: Option<Format>,
    /// Keep the exports of a .lp file in DIR: its certificate is about them
    #[arg(long, value_name = "DIR")]
    pub exports: Option<PathBuf>,
    /// List every obstacle and function of a long report
    #[arg(long)]
    pub full: bool,
    /// Write one JSON object
    #[arg(long)]
    pub json: bool,
    /// Exit 0 for YES, NO and MAYBE alike
    #[arg(long)]
    pub exit_zero: bool,
    /// For `batch` and `archive`, which must tell an invalid source from any other failure
    #[arg(long, hide = true)]
    pub trial: bool,
    /// For `archive`: read FILE with the source, as one system
    #[arg(long, hide = true, value_name = "FILE")]
    pub with: Vec<PathBuf>,
    /// For `archive`: a certificate for an earlier state of the system
    #[arg(long, hide = true, value_name = "CERT")]
    pub earlier: Option<PathBuf>,
}

#[derive(Args)]
pub(crate) struct Batch {
    /// Sources, and folders to search for them
    #[arg(value_name = "PATH", required = true)]
    pub paths: Vec<PathBuf>,
    #[command(flatten)]
    pub search: Search,
    #[command(flatten)]
    pub resources: Resources,
    /// Fail on an answer against this table of paths and YES, NO, OPEN or SUSPECT
    #[arg(long, value_name = "TSV")]
    pub known: Option<PathBuf>,
    /// Keep the certificates in DIR
    #[arg(long, value_name = "DIR")]
    pub certs: Option<PathBuf>,
    /// Take only the I-th of N shares of the problems, counting from 1
    #[arg(long, value_name = "I/N", value_parser = shard)]
    pub shard: Option<Shard>,
    /// Write one JSON object
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub(crate) struct Explain {
    /// The certificate, or - for standard input
    #[arg(value_name = "CERT")]
    pub certificate: PathBuf,
    /// Check that what was proved is the system in FILE, and write in its names and syntax
    #[arg(long, value_name = "FILE")]
    pub source: Option<PathBuf>,
    /// The source's format: cac, xtc, ari, trs or dk [default: by extension, then by content]
    #[arg(long, requires = "source")]
    pub format: Option<Format>,
    /// Also look for imports in DIR
    #[arg(short = 'I', long, value_name = "DIR", requires = "source")]
    pub include: Vec<PathBuf>,
    /// Write one page, with the call graph and every step, to FILE
    #[arg(long, value_name = "FILE")]
    pub html: Option<PathBuf>,
    /// Write one JSON object
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub(crate) struct Export {
    /// The certificate, or - for standard input
    #[arg(value_name = "CERT")]
    pub certificate: PathBuf,
    /// Changes nothing: the output is always JSON
    #[arg(long = "json")]
    _json: bool,
}

#[derive(Args)]
pub(crate) struct Import {
    /// What export or another producer wrote, or - for standard input
    #[arg(value_name = "JSON")]
    pub file: PathBuf,
    /// Write the certificate to CERT
    #[arg(short, long, value_name = "CERT")]
    pub output: PathBuf,
    /// Write the certificate's size and hash as one JSON object
    #[arg(long)]
    pub json: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Shard {
    /// From 0.
    pub index: usize,
    pub count: usize,
}

fn shard(text: &str) -> Result<Shard, &'static str> {
    let numbers = text.split_once('/').and_then(|(i, n)| i.parse().ok().zip(n.parse().ok()));
    match numbers {
        Some((index, count)) if (1..=count).contains(&index) => {
            Ok(Shard { index: index - 1, count })
        }
        _ => Err("expected I/N with I from 1 to N, such as 2/8"),
    }
}
