//! The categories of the termination competition, which say what is asked about a file's rules.

use std::fmt;
use std::str::FromStr;

use crate::Source;
use crate::characters::run_end;
use crate::fault::{Fault, Result, cite};

/// A category for which termination under every strategy is a right YES.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Category {
    name: &'static str,
    pub(crate) question: Question,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Question {
    /// Termination of the rules as the file gives them.
    Termination,
    /// The same, where the competition says that no equality is modulo eta.
    WithoutEta,
    /// Only some reductions count.
    Under(&'static str),
    /// Only reductions count, and the evaluation of a condition may go on for ever.
    ReductionsAlone,
}

pub(crate) const INNERMOST: &str = "innermost";
pub(crate) const OUTERMOST: &str = "outermost";
pub(crate) const CONTEXT_SENSITIVE: &str = "context-sensitive";

/// A relative problem is among them because the readers refuse a weak rule, and without one it is
/// a standard problem.
const CATEGORIES: [(&str, Question); 14] = [
    ("TRS_Standard", Question::Termination),
    ("SRS_Standard", Question::Termination),
    ("TRS_Relative", Question::Termination),
    ("SRS_Relative", Question::Termination),
    ("TRS_Equational", Question::Termination),
    ("TRS_Conditional", Question::Termination),
    ("TRS_Conditional_Operational_Termination", Question::Termination),
    ("TRS_Conditional_Termination", Question::ReductionsAlone),
    ("TRS_Innermost", Question::Under(INNERMOST)),
    ("TRS_Outermost", Question::Under(OUTERMOST)),
    ("TRS_Contextsensitive", Question::Under(CONTEXT_SENSITIVE)),
    ("Higher_Order_Rewriting", Question::WithoutEta),
    ("Higher_Order_Rewriting_Union_Beta", Question::WithoutEta),
    ("HRS_Union_Beta", Question::WithoutEta),
];

impl Category {
    /// The name that `--category` takes.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// The category of the folder that a file's `@xtcfilename` remark names.
    pub(crate) fn of_remark(text: &str) -> Result<Option<Category>> {
        const MARK: &str = "@xtcfilename";
        let Some(offset) = text.find(MARK) else { return Ok(None) };
        let start = offset + MARK.len();
        let path = &text[start..run_end(text, start, |c| c != '\n')];
        let folders = path.rsplit_once(['/', '\\']).map_or("", |(folders, _)| folders);
        for folder in folders.split(['/', '\\']) {
            if let Ok(category) = folder.parse() {
                return Ok(Some(category));
            }
            let asks = |word| letters(folder).contains(word);
            if ["complexity", "srscycle", "cyclerewriting"].into_iter().any(asks) {
                let folder = cite(folder.trim_start_matches([' ', '"']));
                let message = format!("the category {folder} is not supported");
                return Err(Fault::unsupported(offset, message));
            }
            // Other collections name a strategy in their own ways, as in `Integer_TRS_Innermost`.
            if let Some(strategy) =
                ["innermost", "outermost", "contextsensitive"].into_iter().find(|&s| asks(s))
            {
                return Ok(format!("TRS_{strategy}").parse().ok());
            }
        }
        Ok(None)
    }
}

impl Source {
    /// As [`Source::set_category`], if a category is given.
    pub fn in_category(mut self, category: Option<Category>) -> Source {
        if let (Some(file), Some(_)) = (self.files.first_mut(), category) {
            file.usage.category = category;
        }
        self
    }
}

/// The competition writes both `TRS_Contextsensitive` and `TRS Context Sensitive`.
fn letters(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

impl FromStr for Category {
    type Err = UnknownCategory;

    fn from_str(name: &str) -> std::result::Result<Category, UnknownCategory> {
        let wanted = letters(name);
        let found = CATEGORIES.into_iter().find(|(name, _)| letters(name) == wanted);
        found.map(|(name, question)| Category { name, question }).ok_or(UnknownCategory)
    }
}

/// A name of no category, or of one that asks another question, such as complexity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnknownCategory;

impl fmt::Display for UnknownCategory {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = CATEGORIES.map(|(name, _)| name);
        write!(f, "the supported categories are {}", names.join(", "))
    }
}

impl std::error::Error for UnknownCategory {}
