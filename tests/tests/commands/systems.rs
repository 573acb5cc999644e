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
/// And it is polymorphic, so it has no universes.
pub const NEEDS_CONFLUENCE: &str = "symbol code : Type; symbol unit : Type;
symbol Same : code -> code -> Type;
rule Same $x $x --> unit;
symbol id : code -> code;
rule id $x --> $x;
symbol same : (A : Type) -> A -> A;
";

/// It loops, but not innermost.
pub const NOT_INNERMOST: &str = "(format TRS) (fun f 1) (fun a 0) (fun b 0)
    (rule (f a) (f a)) (rule a b)";

pub const UNSUPPORTED: &str = "(format LCTRS) (theory Ints) (fun f (-> Int Int)) (rule (f x) x)";

pub const INVALID: &str = "symbol nat : Type;\nsymbol 0 : natural;\n";

/// A system that keeps the solver busy for minutes.
pub fn long_search() -> String {
    let rules = (0..10).map(|n| {
        let (next, third) = ((n + 1) % 10, (n + 3) % 10);
        format!(
            "f{n}(s(x),y,z) -> f{next}(h(p(x,y)),t(z,x),p(y,z))
             f{n}(x,s(y),z) -> f{third}(t(y,z),h(x),s(z))\n"
        )
    });
    let arithmetic = "p(0,y) -> y  p(s(x),y) -> s(p(x,y))  t(0,y) -> 0  t(s(x),y) -> p(y,t(x,y))
        h(0) -> 0  h(s(0)) -> 0  h(s(s(x))) -> s(h(x))";
    format!("(VAR x y z) (RULES {} {arithmetic})", String::from_iter(rules))
}
