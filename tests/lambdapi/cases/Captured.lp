require open Demo.Nat;

symbol x0 : ℕ;
symbol f : ℕ → ℕ;
rule f (succ _) ↪ f (succ x0);
