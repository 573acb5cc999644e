require open Demo.Nat;

commutative symbol g : ℕ → ℕ → ℕ;
