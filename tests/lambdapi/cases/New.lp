require open Demo.Nat;

symbol f : ℕ → ℕ;
