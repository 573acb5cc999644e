require open Demo.Nat;

sequential symbol f : ℕ → ℕ;
rule f zero ↪ zero with f _ ↪ f zero;
