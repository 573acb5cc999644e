//! Small systems, one for each answer.

pub const NAT: &str = "symbol nat : Type; symbol 0 : nat; symbol s : nat -> nat;\n";

pub const TERMINATES: &str = "symbol nat : Type; symbol 0 : nat; symbol s pred : nat -> nat;
rule pred (s $x) --> $x;
rule pred 0 --> 0;
";

pub const LOOPS: &str = "symbol nat : Type; symbol 0 : nat; symbol s f : nat -> nat;
rule f $x --> f (s $x);
";

/// It terminates, but its type-level rules are not left-linear, so confluence is not proved.
pub const NEEDS_CONFLUENCE: &str = "symbol code : Type; symbol unit : Type;
symbol Same : code -> code -> Type;
rule Same $x $x --> unit;
symbol id : code -> code;
rule id $x --> $x;
";

pub const UNSUPPORTED: &str = "(format LCTRS) (theory Ints) (fun f (-> Int Int)) (rule (f x) x)";

pub const INVALID: &str = "symbol nat : Type;\nsymbol 0 : natural;\n";
