require open Demo.Nat;

// If the last rule applied to `zero`, then `(λ x, x x) (λ x, x x)` would have a type.
sequential symbol T : ℕ → TYPE;
rule T zero ↪ ℕ with T _ ↪ T zero → ℕ;
