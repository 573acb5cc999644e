require open Demo.Nat;

symbol sum : (ℕ → ℕ) → ℕ;
symbol f [start : ℕ] : ℕ → ℕ → ℕ;
rule f zero _ ↪ zero
with @f $start (succ $pred) $unused ↪ sum (λ index, @f $start (index + twice $pred) zero);
