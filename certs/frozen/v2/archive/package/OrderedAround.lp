require open Demo.Nat;

// It loops, and the order of the rules of `pick` has no part in that.
sequential symbol pick : ℕ → ℕ;
rule pick zero ↪ zero with pick _ ↪ pick zero;

sequential symbol f : ℕ → ℕ;
rule f zero ↪ zero with f (succ $n) ↪ f (succ (succ $n));
