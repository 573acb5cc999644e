require open Demo.Nat;

flag "eta_equality" on;
constant symbol P : (ℕ → ℕ) → TYPE;
constant symbol p : P succ;
symbol q : P (λ n, succ n) ≔ p;
